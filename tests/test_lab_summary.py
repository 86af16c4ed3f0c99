"""What the summary tells the user, against SciPy's rotations."""

import math
import re

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from twospin_sym import shaped_pulse, solve
from twospin_sym.lab.response import Neighbourhood


def rotation(lengths, amplitudes, phases_deg, offset):
    """Under H = 2π(ν Sz + A cos φ Sx + A sin φ Sy)."""
    field = np.asarray(amplitudes) * np.exp(1j * np.radians(phases_deg))
    axes = np.column_stack([field.real, field.imag, np.full(len(field), offset)])
    total = np.eye(3)
    for step in Rotation.from_rotvec(2 * np.pi * axes * np.reshape(lengths, (-1, 1))).as_matrix():
        total = step @ total
    return total


def rotation_of(shape, offset):
    return rotation(shape.slice_s, shape.amplitude_hz, shape.phase_sign * shape.phase_deg, offset)


def polar_deg(matrix):
    return math.degrees(math.atan2(math.hypot(*matrix[:2, 2]), matrix[2, 2]))


@pytest.mark.parametrize(("target", "spare"), [(700, 100), (-300, 100)])
@pytest.mark.parametrize(("format", "sign"), [("bruker", -1), ("varian", 1)])
def test_the_hard_pulses_need_no_shape_file(target, spare, format, sign):
    shape = shaped_pulse(target, spare, 2000, 70, format=format)
    told = {key: float(value) for key, value in shape.document()["hard_pulses"].items()}
    lengths = told["length_s"], told["delay_s"], told["length_s"]
    sequence = lengths, [2000, 0, 2000], [0, 0, sign * told["second_phase_deg"]]
    angles = [polar_deg(rotation(*sequence, hz - told["carrier_hz"])) for hz in (target, spare)]
    assert angles == pytest.approx([70, 0], abs=1e-9)
    assert f"at phase {told['second_phase_deg']:.0f}°" in shape.summary()


def test_a_regular_pulse_has_no_hard_pulses():
    assert shaped_pulse(1200, -400, 1000).document()["hard_pulses"] is None


@pytest.mark.parametrize(
    ("b1", "format", "verdict"),
    [
        (5000, "bruker", "proved"),
        ("2000/sqrt(15)", "csv", "proved"),
        (1000, "csv", "within 2 % of the fastest (proved); a search"),
        (3000, "pulseq", "within 2.1 % of the fastest (proved); only the raster"),
    ],
)
def test_the_bound_is_given_in_laboratory_time(b1, format, verdict):
    shape = shaped_pulse(1000, -1000, b1, format=format)
    document, summary = shape.document(), shape.summary()
    assert document["optimality"].startswith(verdict)
    assert document["optimality"] in summary
    bound = solve(document["omega"]).lower_bound / (2 * math.pi * float(document["b1_hz"]))
    assert (
        float(document["lower_bound_s"]) == shape.lower_bound_s == pytest.approx(bound, rel=1e-12)
    )
    printed_us = float(re.search(r"lower bound +(\S+) µs", summary)[1])
    assert bound * (1 - 1e-6) < printed_us * 1e-6 <= shape.lower_bound_s <= shape.duration_s


def test_the_power_is_stated_against_the_hard_pulse():
    assert abs(float(shaped_pulse(1200, -400, "250us").document()["power_db"])) < 1e-8
    summary = shaped_pulse(1200, -400, 1000, hard_pulse="25us").summary()
    assert "-20.000 dB at the peak, against a hard 90° pulse of 25 µs" in summary


@pytest.mark.parametrize(
    ("b1", "flip", "points"), [(1000, 90, None), (9000, 180, 3001), (300, 10, 1500)]
)
def test_a_line_first_misses_by_5_degrees_at_its_leeway(b1, flip, points):
    shape = shaped_pulse(1200, -400, b1, flip, format="bruker", points=points)
    document = shape.document()
    for spin, offset, goal in (("target", 1200, flip), ("spare", -400, 0)):
        for side, leeway in zip((-1, 1), document[f"{spin}_leeway_hz"], strict=True):
            edge = offset + side * float(leeway or 12 / shape.duration_s)
            inside = shape.simulate(np.linspace(offset, edge, 40))[:, 2].clip(-1, 1)
            assert abs(np.degrees(np.arccos(inside)) - goal).max() < 5.001
            miss = abs(polar_deg(rotation_of(shape, edge)) - goal)
            assert miss == pytest.approx(5, abs=1e-3) if leeway else miss < 5


def test_a_leeway_beyond_the_search_is_called_so():
    shape = shaped_pulse(0, "20kHz", 50)
    assert shape.document()["spare_leeway_hz"] == [None, None]
    assert "over 2400 Hz below or over 2400 Hz above" in shape.summary()


@pytest.mark.parametrize("sign", [1, -1])
def test_the_spared_spin_turns_as_reported(sign):
    shape = shaped_pulse(1200, -400, 1000, phase_sign=sign)
    x, y, _ = rotation_of(shape, -400)[:, 0]
    turned = float(shape.document()["spare_rotation_deg"])
    assert turned == pytest.approx(math.degrees(math.atan2(y, x)), abs=1e-6)


def test_a_distant_spin_gains_the_bloch_siegert_shift():
    shape = shaped_pulse(0, 5000, 100)
    shift_hz = 100**2 / (2 * 5000)
    gained = float(shape.document()["spare_gain_deg"])
    assert gained == pytest.approx(360 * shift_hz * shape.duration_s, rel=0.02)


@pytest.mark.parametrize("format", ["bruker", "simpson", "pulseq"])
@pytest.mark.parametrize("b1", [1000, 5000])
@pytest.mark.parametrize("console", ["cp1252", "cp437"])
def test_the_summary_prints_on_a_windows_console(format, b1, console):
    summary = shaped_pulse("2ppm", "-1ppm", b1, format=format, spectrometer="600MHz").summary()
    assert summary.encode(console).decode(console) == summary


@pytest.mark.parametrize(("spare", "b1"), [(-400, 1000), (1100, 10_000), (-9000, 100)])
def test_the_drawn_profile_is_the_simulated_one(spare, b1):
    shape = shaped_pulse(1200, spare, b1, points=3001, phase_sign=-1)
    detunings = np.linspace(-12, 12, 41) / shape.duration_s
    simulated = shape.simulate(1200 + detunings, 1.1)
    assert Neighbourhood(shape, 1200, 1.1).states(detunings) == pytest.approx(simulated, abs=1e-2)
