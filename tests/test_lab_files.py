"""Each file is read back by an outside reader and played on an outside simulator."""

import math
import re

import jcamp
import numpy as np
import pypulseq
import pytest
import qutip

from twospin_sym import InputError, shaped_pulse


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
    return duration, amplitude / 1023 * peak, phase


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


def read_pulseq(path, shape):
    sequence = pypulseq.Sequence()
    sequence.read(str(path))
    rf, duration = sequence.get_block(1).rf, sequence.block_durations[1]
    assert rf.t == pytest.approx((np.arange(len(rf.t)) + 0.5) * duration / len(rf.t))
    return duration, abs(rf.signal), np.angle(rf.signal, deg=True)


READERS = {
    "csv": read_csv,
    "simpson": read_simpson,
    "varian": read_varian,
    "bruker": read_bruker,
    "pulseq": read_pulseq,
}


def play(duration, amplitude, phase, offset):
    """H = 2π(ν Sz + A cos φ Sx + A sin φ Sy)."""
    sx, sy, sz = qutip.jmat(0.5)
    state = qutip.basis(2, 0)
    for hertz, angle in zip(amplitude, np.radians(phase), strict=True):
        hamiltonian = offset * sz + hertz * math.cos(angle) * sx + hertz * math.sin(angle) * sy
        state = (-2j * math.pi * duration / len(phase) * hamiltonian).to("dense").expm() @ state
    return [2 * qutip.expect(spin, state) for spin in (sx, sy, sz)]


@pytest.mark.parametrize("format", READERS)
@pytest.mark.parametrize(
    ("target", "spare", "b1", "flip", "sign"),
    [(2400, -800, 1500, 90, 1), (-800, 2400, 4000, 180, 1), (300, 2700, 6000, 60, -1)],
)
def test_the_file_does_what_is_reported(tmp_path, format, target, spare, b1, flip, sign):
    shape = shaped_pulse(target, spare, b1, flip, format=format, phase_sign=sign)
    shape.write(path := tmp_path / "shape")
    duration, amplitude, phase = READERS[format](path, shape)
    assert duration == pytest.approx(shape.duration_s, rel=1e-9)
    assert amplitude.max() == pytest.approx(shape.peak_hz, rel=1e-12)
    assert amplitude.max() <= b1 * (1 + 1e-15)
    ends = np.array([play(duration, amplitude, sign * phase, hz) for hz in (target, spare)])
    assert ends == pytest.approx(shape.end_states, abs=1e-8)
    assert ends[:, 2] == pytest.approx([math.cos(math.radians(flip)), 1], abs=1e-4)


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


def test_a_missing_pypulseq_is_named(monkeypatch):
    monkeypatch.setattr("twospin_sym.lab.formats.find_spec", lambda name: None)
    with pytest.raises(InputError, match="pip install pypulseq"):
        shaped_pulse(1000, -1000, 1000, format="pulseq")
