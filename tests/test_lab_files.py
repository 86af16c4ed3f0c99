"""Each file is read back by an outside reader and played on an outside simulator.

The signs and clocks of the readers are stated here, not taken from the product.
"""

import hashlib
import math
import re
from functools import cache
from itertools import groupby

import jcamp
import numpy as np
import pypulseq
import pytest
import qutip

from twospin_sym import shaped_pulse
from twospin_sym.control.bands.design import design
from twospin_sym.lab import band_design


def settings(text):
    duration, peak = re.search(r"Duration: (\S+) us; Peak field: (\S+) Hz", text).groups()
    return float(duration) * 1e-6, float(peak)


def read_csv(path, shape):
    assert path.read_text().startswith("start_s,duration_s,amplitude_hz,phase_deg\n")
    start, length, amplitude, phase = np.loadtxt(path, delimiter=",", skiprows=1).T
    assert start == pytest.approx(np.cumsum(length) - length, abs=1e-15)
    return length.sum(), amplitude, phase


def read_simpson(path, shape):
    return shape.duration_s, *np.loadtxt(path, comments=None).T


def read_varian(path, shape):
    duration, peak = settings(path.read_text())
    phase, amplitude, count = np.loadtxt(path).T
    assert (amplitude.max(), set(count)) == (1023, {1})
    ticks = round(duration / len(phase) / 12.5e-9)  # the console rounds each slice to its clock
    assert ticks * 12.5e-9 >= 50e-9
    return ticks * 12.5e-9 * len(phase), amplitude / 1023 * peak, phase


def read_bruker(path, shape):
    data = jcamp.readfile(str(path))
    duration, peak = settings(data["$shape_parameters"])
    amplitude, phase = data["x"], data["y"]
    assert (data["npoints"], data["maxx"]) == (len(amplitude), 100)
    assert (data["minx"], data["miny"], data["maxy"]) == (min(amplitude), min(phase), max(phase))
    assert 0 <= min(phase) <= max(phase) < 360
    nominal_flip = 360 * peak * duration * data["$shape_integfac"]
    assert nominal_flip == pytest.approx(data["$shape_totrot"])
    return duration, amplitude / 100 * peak, phase


def load_pulseq(path, **system):
    sequence = pypulseq.Sequence(pypulseq.Opts(**system))
    sequence.read(str(path))
    assert sequence.check_timing() == (True, [])
    return sequence


def read_pulseq(path, shape):
    rf = load_pulseq(path).get_block(1).rf
    dwell = round(2 * rf.t[0] / 1e-6) * 1e-6
    assert rf.t == pytest.approx((np.arange(len(rf.t)) + 0.5) * dwell)
    return dwell * len(rf.t), abs(rf.signal), np.angle(rf.signal, deg=True)


READERS = {
    "csv": read_csv,
    "simpson": read_simpson,
    "varian": read_varian,
    "bruker": read_bruker,
    "pulseq": read_pulseq,
}


def propagator(duration, amplitude, phase, offset):
    """H = 2π(ν Sz + A cos φ Sx + A sin φ Sy)."""
    sx, sy, sz = qutip.jmat(0.5)
    total = qutip.qeye(2)
    for (hertz, angle), run in groupby(zip(amplitude, np.radians(phase), strict=True)):
        hamiltonian = offset * sz + hertz * math.cos(angle) * sx + hertz * math.sin(angle) * sy
        length = duration / len(phase) * len(list(run))
        total = (-2j * math.pi * length * hamiltonian).to("dense").expm() @ total
    return total


def bloch_vector(unitary):
    state = unitary @ qutip.basis(2, 0)
    return np.array([2 * qutip.expect(spin, state) for spin in qutip.jmat(0.5)])


def play(*file_and_offset):
    return bloch_vector(propagator(*file_and_offset))


def polar_angles(file, sign, offsets):
    duration, amplitude, phase = file
    ends = np.array([play(duration, amplitude, sign * phase, hz) for hz in offsets])
    return np.degrees(np.arctan2(np.hypot(ends[:, 0], ends[:, 1]), ends[:, 2]))


@pytest.mark.parametrize(
    ("format", "sign"),
    [("csv", 1), ("simpson", -1), ("varian", 1), ("bruker", -1), ("pulseq", 1)],
)
@pytest.mark.parametrize(
    ("target", "spare", "b1", "flip", "chosen_sign"),
    [(2400, -800, 1500, 90, None), (-800, 2400, 4000, 180, 1), (300, 2700, 6000, 60, -1)],
)
def test_the_file_does_what_is_reported(
    tmp_path, format, sign, target, spare, b1, flip, chosen_sign
):
    shape = shaped_pulse(target, spare, b1, flip, format=format, phase_sign=chosen_sign)
    shape.write(path := tmp_path / "shape")
    duration, amplitude, phase = READERS[format](path, shape)
    assert duration == pytest.approx(shape.duration_s, rel=1e-9)
    assert amplitude.max() == pytest.approx(shape.peak_hz, rel=1e-12)
    assert amplitude.max() <= b1 * (1 + 1e-15)
    played = (chosen_sign or sign) * phase
    ends = np.array([play(duration, amplitude, played, hz) for hz in (target, spare)])
    assert ends == pytest.approx(shape.end_states, abs=1e-8)
    assert ends[:, 2] == pytest.approx([math.cos(math.radians(flip)), 1], abs=1e-4)


@pytest.mark.parametrize(
    ("format", "nucleus", "sign", "flip"),
    [
        ("bruker", "13C", -1, 90),
        ("bruker", "15N", -1, 90),
        ("simpson", "13C", -1, 90),
        ("simpson", "15N", 1, 90),
        ("varian", "13C", 1, 180),
        ("varian", "15N", 1, 180),
    ],
)
def test_the_default_file_selects_the_target_on_its_reader(tmp_path, format, nucleus, sign, flip):
    scale = {"carrier": "176ppm", "spectrometer": "150.9MHz", "nucleus": nucleus}
    shape = shaped_pulse("176ppm", "56ppm", "12us", flip, format=format, **scale)
    shape.write(path := tmp_path / "shape")
    angles = polar_angles(READERS[format](path, shape), sign, [0, -120 * 150.9])
    assert angles == pytest.approx([flip, 0], abs=0.01)
    assert shape.flip_error_deg == pytest.approx(abs(angles - [flip, 0]).max(), abs=1e-6)


def test_varian_has_the_stock_header(tmp_path):
    shaped_pulse(1200, -400, 1000, 60, format="varian").write(path := tmp_path / "a.RF")
    keys = dict(re.findall(r"^# ([A-Z]+) +(\S+)$", path.read_text(), re.MULTILINE))
    assert keys.keys() == {"TYPE", "MODULATION", "EXCITEWIDTH", "INVERTWIDTH", "INTEGRAL"}
    duration, peak = settings(path.read_text())
    assert 360 * peak * duration * float(keys["INTEGRAL"]) == pytest.approx(60)


@pytest.mark.filterwarnings("ignore:to fit")
@pytest.mark.parametrize("options", [{}, {"points": 300}, {"raster": "25ns"}])
def test_varian_has_no_slice_under_50_ns(tmp_path, options):
    shape = shaped_pulse("30kHz", "-30kHz", "80kHz", format="varian", **options)
    shape.write(path := tmp_path / "a.RF")
    assert shape.slice_s == pytest.approx(50e-9)
    assert polar_angles(read_varian(path, shape), 1, [3e4, -3e4]) == pytest.approx(
        [90, 0], abs=0.05
    )


def test_a_raster_off_the_varian_clock_draws_a_warning():
    with pytest.warns(UserWarning, match="clock of 12.5 ns"):
        shaped_pulse(1200, -400, 1000, format="varian", raster="1.33us")


@pytest.mark.parametrize("format", ["bruker", "varian", "pulseq"])
def test_a_title_stays_one_line_of_text(tmp_path, format):
    shape = shaped_pulse(1000, -1000, 2000, format=format)
    shape.write(plain := tmp_path / "plain", title="plain")
    shape.write(odd := tmp_path / "odd", title="é\r\n###END=\u2028$$ 5%\x00\n\n[RF] " + "x" * 200)
    lines = odd.read_text(encoding="ascii").splitlines()
    assert len(lines) == len(plain.read_text().splitlines())
    assert sum("e #END= $ 5%? [RF] xxx" in line for line in lines) == 1
    assert len(READERS[format](odd, shape)[1]) == shape.points


def test_pulseq_lowers_the_field_to_fill_its_raster(tmp_path):
    with pytest.warns(UserWarning, match="stretched"):
        shape = shaped_pulse("5kHz", "-5kHz", "5kHz", format="pulseq")
    assert shape.shortest_s == pytest.approx(1.9247039167030776 / (2 * math.pi * 5000))
    assert (shape.points, shape.duration_s) == (70, 70e-6)
    assert shape.peak_hz < 4500
    assert shape.error < 1e-4


@pytest.mark.filterwarnings("ignore:to fit")
@pytest.mark.parametrize("points", [200, 128, 101])
def test_pulseq_takes_any_number_of_points(tmp_path, points):
    shape = shaped_pulse(100, -100, 100, format="pulseq", points=points)
    shape.write(path := tmp_path / "pulse.seq")
    duration, amplitude, _ = read_pulseq(path, shape)
    assert (len(amplitude), duration) == (points, pytest.approx(shape.duration_s))
    assert shape.error < 1e-4


@pytest.mark.filterwarnings("ignore:to fit", "ignore:as written")
@pytest.mark.parametrize("points", [2, 4, 5, 6])
def test_pulseq_plays_the_fewest_points(tmp_path, points):
    shape = shaped_pulse(1000, -1000, 5000, format="pulseq", points=points)
    shape.write(path := tmp_path / "pulse.seq")
    assert play(*read_pulseq(path, shape), 1000) == pytest.approx(shape.end_states[0], abs=1e-8)


@pytest.mark.parametrize("version", ["1.5", "1.4"])
@pytest.mark.parametrize(
    ("raster", "dead_us", "ringdown_us"), [(1, 100, 30), (2, 72, 20), (3, 100.5, 33), (7, 0, 1)]
)
def test_pulseq_suits_the_scanner(tmp_path, version, raster, dead_us, ringdown_us):
    times = {"raster": f"{raster}us", "dead_time": f"{dead_us}us", "ringdown": f"{ringdown_us}us"}
    shape = shaped_pulse(0, -440, 200, format="pulseq", pulseq_version=version, **times)
    shape.write(path := tmp_path / "pulse.seq")
    sequence = load_pulseq(path, rf_dead_time=dead_us * 1e-6, rf_ringdown_time=ringdown_us * 1e-6)
    assert f"major 1\nminor {version[-1]}\n" in path.read_text()
    assert sequence.rf_raster_time == 1e-6
    assert np.diff(sequence.get_block(1).rf.t) == pytest.approx(raster * 1e-6)
    spare_time = sequence.block_durations[1] - shape.duration_s - (dead_us + ringdown_us) * 1e-6
    assert -1e-12 < spare_time < 11e-6
    angles = polar_angles(read_pulseq(path, shape), 1, [0, -440])
    assert angles == pytest.approx([90, 0], abs=0.01)
    signed, _ = path.read_bytes().split(b"\n[SIGNATURE]")
    assert hashlib.md5(signed).hexdigest() == sequence.signature_value


@pytest.mark.parametrize(("b1", "flip"), [(3000, 90), (1000, 90), (4000, 60)])
def test_the_pulseq_center_is_where_the_phase_starts_to_run(tmp_path, b1, flip):
    shape = shaped_pulse(500, -1500, b1, flip, format="pulseq", dead_time="100us")
    shape.write(path := tmp_path / "pulse.seq")
    file = read_pulseq(path, shape)
    below, above = (complex(*play(*file, hz)[:2]) for hz in (499.5, 500.5))
    running = np.angle(above / below) / (2 * math.pi)
    center = load_pulseq(path).get_block(1).rf.center
    assert center == pytest.approx(file[0] - running, abs=2e-9)
    assert abs(center / file[0] - 0.5) > 0.05


@pytest.mark.parametrize(("flip", "part"), [(180, 0.5), (175, 0)])
def test_the_pulseq_center_stays_in_the_pulse(tmp_path, flip, part):
    shape = shaped_pulse(500, -1500, 1000, flip, format="pulseq")
    shape.write(path := tmp_path / "pulse.seq")
    assert load_pulseq(path).get_block(1).rf.center == pytest.approx(part * shape.duration_s)
    assert ("the file holds its start" in shape.summary()) == (part == 0)
    assert (float(shape.document()["center_s"]) < 0) == (part == 0)


# Off the carrier and lopsided, so that a wrong sign or origin of the phase shows.
BANDS = {
    "angle": (["100..400Hz:flip=60"], ["1.3..2kHz"]),
    "vector": (["100..400Hz:flip=inversion"], ["-2.5kHz"]),
    "rotation": (["100..400Hz:flip=inversion"], []),
}
SIGNS = {"csv": 1, "varian": 1, "bruker": -1, "pulseq": 1}


def miss_deg(unitary, flip_deg, goal):
    hard = (-1j * math.radians(flip_deg) * qutip.jmat(0.5, "x")).expm()
    if goal == "rotation":
        return math.degrees(2 * math.acos(min(1, abs((hard.dag() @ unitary).tr()) / 2)))
    x, y, z = bloch_vector(hard.dag() @ unitary if goal == "vector" else unitary)
    return abs(math.degrees(math.atan2(math.hypot(x, y), z)) - (flip_deg if goal == "angle" else 0))


def assert_guaranteed(shape, path, sign):
    shape.write(path)
    duration, amplitude, phase = READERS[shape.format](path, shape)
    told = shape.document()
    assert duration == pytest.approx(float(told["duration_s"]), rel=1e-12)
    assert amplitude.max() <= float(told["b1_hz"]) * (1 + 1e-15)
    error = float(told["b1_error"])
    for band in told["bands"]:
        goal = told["goal"] if band["role"] == "target" else "angle"
        worst = max(
            miss_deg(
                propagator(duration, scale * amplitude, sign * phase, offset),
                float(band["flip_deg"]),
                goal,
            )
            for offset in set(np.linspace(float(band["low_hz"]), float(band["high_hz"]), 3))
            for scale in {1 - error, 1 + error}
        )
        guaranteed = float(band["guaranteed_error_deg"])
        assert 0.5 * guaranteed < worst <= guaranteed <= float(band["tolerance_deg"] or 180)


@cache
def designed(problem, duration):
    """Ten slices of 100 µs suit every clock, so one search serves all formats."""

    class TenSlices:
        def timing(self, duration, slices):
            return duration, 10

        def rounded(self, fields):
            return fields

    return design(problem, TenSlices(), duration=duration)


def for_bands(monkeypatch, goal, **options):
    monkeypatch.setattr(band_design, "design", lambda x, _, duration, **__: designed(x, duration))
    return shaped_pulse(*BANDS[goal], 1500, goal=goal, b1_error="5%", duration="1ms", **options)


@pytest.mark.parametrize("goal", BANDS)
@pytest.mark.parametrize(
    ("format", "nucleus"),
    [*((name, "15N") for name in READERS), ("simpson", "13C"), ("bruker", "13C")],
)
def test_the_guarantee_holds_for_the_file(tmp_path, monkeypatch, goal, format, nucleus):
    shape = for_bands(monkeypatch, goal, format=format, nucleus=nucleus)
    assert max(shape.guaranteed_error_deg) < 10
    assert_guaranteed(shape, tmp_path / "shape", SIGNS.get(format, 1 if nucleus == "15N" else -1))


@pytest.mark.parametrize("format", ["varian", "pulseq", "bruker"])
@pytest.mark.filterwarnings("ignore:to fit 60 points")  # a Pulseq block has steps of 10 µs
def test_the_shortest_pulse_for_a_band_suits_the_clock(tmp_path, format):
    shape = shaped_pulse("-1..2kHz", b1="4.3kHz", tolerance=4, format=format)
    assert_guaranteed(shape, tmp_path / "shape", SIGNS[format])
    assert shape.lower_bound_s < shape.duration_s < 1.3 * shape.lower_bound_s
    assert format != "pulseq" or shape.slice_s == pytest.approx(1e-6)


@pytest.mark.parametrize(
    ("goal", "mode", "kind", "width", "use"),
    [
        ("angle", "Excitation", "Excitation", "EXCITEWIDTH", "excitation"),
        ("vector", "Inversion", "Inversion", "INVERTWIDTH", "inversion"),
        ("rotation", "Universal", "Refocussing", "INVERTWIDTH", "refocusing"),
    ],
)
def test_the_headers_describe_the_band(tmp_path, monkeypatch, goal, mode, kind, width, use):
    for format in ("bruker", "varian", "pulseq"):
        for_bands(monkeypatch, goal, format=format).write(tmp_path / format)
    bruker = jcamp.readfile(str(tmp_path / "bruker"))
    records = [bruker[f"$shape_{key}"] for key in ("exmode", "type", "bwfac", "totrot")]
    assert records == [mode, kind, 0.3, 60 if goal == "angle" else 180]
    widths = dict(re.findall(r"# (\w+WIDTH) +(\S+)", (tmp_path / "varian").read_text()))
    assert widths == {"EXCITEWIDTH": "-1.0", "INVERTWIDTH": "-1.0", width: "0.3"}
    rf = load_pulseq(tmp_path / "pulseq").get_block(1).rf
    assert rf.use == use
    assert goal != "rotation" or rf.center == pytest.approx(0.5e-3, rel=0.05)
