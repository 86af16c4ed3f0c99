import math

import numpy as np
import pytest

from twospin_sym import InputError, shaped_pulse
from twospin_sym.control.propagation import propagate
from twospin_sym.lab.reading import read_request
from twospin_sym.lab.units import hertz_text, quantity, time_text


def request(
    target="1kHz", spare="-1kHz", b1="1kHz", flip=90, spectrometer=None, carrier=None, **more
):
    return read_request(target, spare, b1, flip, spectrometer, carrier, **more)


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
        ("2*pi*20 Mrad/s", 20e6, "Hz"),
        ("1000/(2*pi) Hz", 500 / math.pi, "Hz"),
        ("1000*sin(pi/6) Hz", 500, "Hz"),
        ("(4.7-3.7)*600", 600, "Hz"),
        ("1000/3", 1000 / 3, "Hz"),
        ("1E-3 kHz", 1, "Hz"),
        ("250ps", 250e-12, "s"),
        ("2.4 GS/s", 2.4e9, "S/s"),
        ("500MSa/s", 5e8, "S/s"),
        ("1gsps", 1e9, "S/s"),
        ("14.1 tesla", 14.1, "T"),
        ("15 \u03bcT", 15e-6, "T"),
        ("0.2G", 20e-6, "T"),
        ("150 mGauss", 15e-6, "T"),
    ],
)
def test_quantities_are_read_as_typed(typed, value, unit):
    read = quantity(typed, "it", "Hz", "s", "ppm", "T", "S/s")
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
        *(
            ({"spare": typed}, "a range or a list")
            for typed in (
                "50-60ppm",
                "50–60 ppm",
                "(50–60) ppm",
                "50ppm-60ppm",
                "-5e-1−1e3",
                "9 +12",
            )
        ),
        *(({"spare": typed}, "spread") for typed in ("56+-10ppm", "56+/-10", "56±10", "+-900")),
        *(
            ({"b1": typed}, "angular frequency")
            for typed in ("2*pi*20MHz", "2π×20 MHz", "40*pi MHz", "(2*pi)*500", "500*2*pi")
        ),
        *(({"b1": typed}, "angular") for typed in ("6.28*20MHz", "2*3.1416*20 MHz")),
        ({"spare": "176/5.6ppm"}, "two shifts"),
        *(({"spare": typed}, "two values") for typed in ("176/56ppm", "900/1200", "1200/-900Hz")),
        ({"flip": "90/180"}, "two values"),
        ({"b1": "10/20us"}, "two values"),
        ({"b1": "1.5T", "nucleus": "1H"}, "the magnet's field"),
        ({"flip": "90+-5"}, "spread"),
        ({"flip": "100-80deg"}, "a range"),
        ({"b1": "1/25us"}, "divisor"),
        ({"b1": "5mrad/s"}, "ambiguous: write Mrad/s"),
        ({"target": "600.001MHz", "spectrometer": "600MHz"}, "absolute frequency"),
        ({"b1": "15uT"}, "needs the nucleus"),
        ({"magnet": "14.1T"}, "needs the nucleus"),
        ({"magnet": "600", "nucleus": "1H"}, "no unit"),
        ({"magnet": "600T", "nucleus": "1H"}, "above 100 T"),
        ({"magnet": "0T", "nucleus": "1H"}, "above zero"),
        ({"magnet": "3T", "spectrometer": "128MHz", "nucleus": "1H"}, "not both"),
        ({"spectrometer": "600MHz", "nucleus": "13C"}, "needs 56 T, more than 35 T"),
        *(({"nucleus": typed}, "unknown nucleus") for typed in ("12C", "N", "1C3", "", 13)),
        ({"hard_pulse": "10"}, "no unit"),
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


@pytest.mark.parametrize(
    ("spellings", "megahertz"),
    [
        (["1H", "H1", "h", "proton", "¹H"], 600.13),
        (["2H", "D", "deuterium"], 92.124),
        (["13C", "c13", "C-13", "¹³C", "^13C", "carbon", "Carbon-13"], 150.903),
        (["15N", "N15", "nitrogen 15"], 60.834),
        (["19F", "F"], 564.686),
        (["31P", "P31"], 242.937),
    ],
)
def test_the_magnet_gives_the_frequency_of_the_nucleus(spellings, megahertz):
    for nucleus in spellings:
        for magnet in ("600.13MHz", "14.09501T"):
            read = request("1ppm", nucleus=nucleus, magnet=magnet)
            assert read.offsets_hz[0] == pytest.approx(megahertz, abs=1e-3)


def test_a_field_in_tesla_or_gauss_follows_the_nucleus():
    assert float(request(b1="10uT", nucleus="1H").b1_hz) == pytest.approx(425.77, abs=0.01)
    assert float(request(b1="1G", nucleus="15N").b1_hz) == pytest.approx(431.6, abs=0.1)


def test_a_bare_number_beside_shifts_draws_a_warning():
    with pytest.warns(UserWarning, match="target = 176 has no unit and was read as Hz"):
        shaped_pulse("176", "56ppm", "12us", spectrometer="150.9MHz")
    assert not request("0", 176, spectrometer="150.9MHz").doubts


def test_frequencies_print_without_a_power_of_ten():
    printed = [hertz_text(hz, 5) for hz in (-0.0, -18108, 123_456, 19_569_000, 5e9)]
    assert printed == ["0 Hz", "-18108 Hz", "123.46 kHz", "19.569 MHz", "5 GHz"]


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


def test_plain_fractions_are_worked_out_in_silence_and_bracketed_sums_with_a_doubt():
    plain = request(target="1000/3", spare="-1/16 kHz", flip="180/2")
    assert (plain.target_hz * 3, plain.spare_hz * 2, plain.doubts) == (1000, -125, ())
    bracketed = request(target="(3.9-4.7)ppm", spectrometer="600MHz")
    assert bracketed.target_hz == -480
    assert "arithmetic" in bracketed.doubts[0]


def test_a_field_above_that_of_the_hard_pulse_is_doubted():
    assert "above the field of the stated hard pulse" in request(hard_pulse="10ms").doubts[0]
    assert request(hard_pulse="250us").doubts == ()
