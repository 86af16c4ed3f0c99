import math

import numpy as np
import pytest

from twospin_sym import InputError
from twospin_sym.control.propagation import propagate
from twospin_sym.lab.request import read_request
from twospin_sym.lab.units import quantity, time_text


def request(target="1kHz", spare="-1kHz", b1="1kHz", flip=90, spectrometer=None, carrier=None):
    return read_request(target, spare, b1, flip, spectrometer, carrier)


@pytest.mark.parametrize(
    ("typed", "value", "unit"),
    [
        ("1.2 kHz", 1200, "Hz"),
        ("1.2khz", 1200, "Hz"),
        ("1.2\u00a0KHZ ", 1200, "Hz"),
        ("-400Hz", -400, "Hz"),
        ("−400", -400, "Hz"),
        ("–400 Hz", -400, "Hz"),
        ("+1e3", 1000, "Hz"),
        ("1e-3MHz", 1000, "Hz"),
        (250.5, 250.5, "Hz"),
        ("100*pi", 100 * math.pi, "Hz"),
        ("100/pi", 100 / math.pi, "Hz"),
        ("2*pi*50 rad/s", 50, "Hz"),
        ("100*pi rad / s", 50, "Hz"),
        ("sqrt(15) kHz", 1000 * math.sqrt(15), "Hz"),
        ("25us", 25e-6, "s"),
        ("25 usec", 25e-6, "s"),
        ("2msec", 2e-3, "s"),
        ("25 \u00b5s", 25e-6, "s"),
        ("25 \u03bcs", 25e-6, "s"),
        ("4.7ppm", 4.7, "ppm"),
    ],
)
def test_quantities_are_read_as_typed(typed, value, unit):
    read = quantity(typed, "it", "Hz", "s", "ppm")
    assert (float(read.value), read.unit) == (pytest.approx(value, rel=1e-15), unit)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"target": "1,200"}, "ambiguous: a comma"),
        ({"target": "5mHz"}, "ambiguous: write MHz"),
        ({"target": "1.2k"}, "unknown unit 'k'"),
        ({"target": "3 furlongs"}, "unknown unit"),
        ({"target": "25us"}, "wrong kind of unit"),
        ({"target": "kHz"}, "cannot read target"),
        ({"target": "nan"}, "cannot read target"),
        ({"target": math.inf}, "not finite"),
        ({"target": "1e400"}, "out of range"),
        ({"target": "-1000 Hz"}, "equal offsets"),
        ({"target": "2ppm"}, "spectrometer frequency"),
        ({"target": "2ppm", "spectrometer": "600"}, "600MHz"),
        ({"target": "2ppm", "spectrometer": "600MHz", "carrier": "4.7"}, "no unit; use ppm"),
        ({"spectrometer": "600MHz", "carrier": "4.7ppm"}, "from the carrier already"),
        ({"flip": "1e-400"}, "flip angle of at least"),
        ({"b1": 0}, "above zero"),
        ({"b1": "-25us"}, "above zero"),
        ({"b1": "0.01"}, r"from 0\.1 to 1e\+09 Hz"),
    ],
)
def test_refusals_name_their_cause(arguments, cause):
    with pytest.raises(InputError, match=cause):
        request(**arguments)


def test_shifts_count_from_the_carrier_and_a_hard_pulse_gives_the_field():
    read = request("3.7ppm", "300 Hz", "25us", spectrometer="600MHz", carrier="4.7ppm")
    assert (read.offsets_hz, read.b1_hz) == ((-600, 300), 10_000)


def test_times_print_in_a_fitting_unit():
    assert [time_text(t) for t in (2, 1.5e-3, 1e-6, 25e-9)] == ["2 s", "1.5 ms", "1 µs", "25 ns"]


@pytest.mark.parametrize(("b1", "flip"), [(5000, 90), (517, 90), (516, 90), (40, 180), (70, 33)])
def test_the_rectangular_pulse_is_the_shortest_that_spares(b1, flip):
    length, field = request(b1=b1, flip=flip).rectangular_pulse()
    assert field <= b1
    target, spare = propagate([[field, 0]], 2 * np.pi * length, [0, 2000])[:, 2]
    assert (target, spare) == pytest.approx((math.cos(math.radians(flip)), 1), abs=1e-12)
    # No faster pulse within the limit completes a turn of the spared spin.
    turns = [flip / 360 * math.hypot(1, 2000 / strength) for strength in (b1, field)]
    assert turns[1] - turns[0] < 1


def test_at_a_resonant_offset_the_rectangular_pulse_has_the_full_field():
    assert request("sqrt(15) kHz", 0).rectangular_pulse() == pytest.approx((250e-6, 1000))
