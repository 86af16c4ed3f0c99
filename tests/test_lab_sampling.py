import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from twospin_sym import InputError, shaped_pulse, solve
from twospin_sym.lab.sampling import Antiderivative

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
THRESHOLD = math.sin(math.pi / 8)


def test_integrals_are_right_across_a_jump_and_a_sudden_swing():
    edges, at, width = np.linspace(0, 1, 8), 0.3141, 1e-7
    jump = Antiderivative(lambda t: (t > at) + 0j, 1, pieces=5)
    assert jump(edges) == pytest.approx(np.maximum(edges - at, 0), abs=1e-10)
    swing = Antiderivative(lambda t: (t - at) / np.hypot(t - at, width) + 0j, 1, pieces=5)
    assert swing(edges) == pytest.approx(np.hypot(edges - at, width) - at, abs=1e-8)


@pytest.mark.parametrize(
    ("omega", "centre"), [(1, 0), (1, -4), (0.2, 0), (0.2, 3), (THRESHOLD + 1e-4, 0), (6, 0)]
)
@pytest.mark.parametrize("points", [1001, 4003, 16_001])
def test_the_error_falls_as_the_square_of_the_slice(omega, centre, points):
    shape = shaped_pulse(1000 * (centre + omega), 1000 * (centre - omega), 1000, points=points)
    t_f = solve(omega).t_f
    assert shape.duration_s == pytest.approx(t_f / (2000 * math.pi), rel=1e-11)
    fastest_rate = 1 + abs(centre) + omega
    assert shape.error < 0.3 * (fastest_rate * t_f / points) ** 2


@settings(derandomize=True, max_examples=15, deadline=None, database=None)
@given(
    log_omega=st.floats(-2, 1.3),
    centre=st.floats(-20, 20),
    order=st.sampled_from([1, -1]),
    log_flip=st.floats(-1, math.log10(180)),
)
def test_the_default_points_meet_the_tolerance(log_omega, centre, order, log_flip):
    half, flip = order * 10**log_omega, min(10**log_flip, 180)
    shape = shaped_pulse(700 * (centre + half), 700 * (centre - half), 700, flip, format="bruker")
    assert shape.error <= 1e-4
    assert shape.flip_error_deg <= min(0.05, flip / 1000)
    assert shape.amplitude_hz.max() <= 700


@pytest.mark.parametrize(
    ("target", "spare", "b1"),
    [("0.001", "-0.001", 1000), (0, 1, "25us"), ("100.5kHz", "100kHz", 300), (0, "20kHz", 50)],
)
def test_extreme_offsets_meet_the_tolerance(target, spare, b1):
    assert shaped_pulse(target, spare, b1, format="bruker").error <= 1e-4


def test_a_limit_with_many_digits_is_not_rounded_up():
    limit = 1000 * (1 - 1e-9)
    assert shaped_pulse(100, -100, limit, format="bruker", points=50_000).peak_hz <= limit


def test_too_few_points_draw_a_warning():
    with pytest.warns(UserWarning, match="16 points.*use more points"):
        shaped_pulse(1200, -400, 1000, points=16)


def test_a_coarse_raster_draws_a_warning():
    with pytest.warns(UserWarning, match="raster is too coarse"):
        shaped_pulse(1200, -400, 1000, raster="20us")


def test_a_small_flip_is_judged_by_its_angle():
    with (
        pytest.warns(UserWarning, match="stretched"),
        pytest.warns(UserWarning, match="by 0.12°, which is 12 % of the flip"),
    ):
        shape = shaped_pulse("183.3ppm", "171ppm", 1000, 1, spectrometer="32.13MHz", raster="50us")
    assert shape.error < 1e-4
    assert shape.flip_error_deg == pytest.approx(1 - 0.8826, abs=1e-4)


def test_no_points_are_added_where_the_digits_of_the_file_are_to_blame():
    with pytest.warns(UserWarning, match="digits of a varian file"):
        shape = shaped_pulse("0.003", "-0.002", 1000, "0.001", format="varian")
    assert shape.points < 100_000


def test_the_raster_may_be_a_sample_rate():
    shape = shaped_pulse(0, "50MHz", "20MHz", raster="9.6GS/s")
    assert shape.duration_s == pytest.approx(shape.points / 9.6e9, rel=1e-14)


def test_a_long_stretch_draws_a_warning():
    with pytest.warns(UserWarning, match="stretched from 306.326 µs to 1 ms"):
        shape = shaped_pulse(1000, -1000, 1000, raster="1us", points=1000)
    assert shape.error < 1e-4


def test_slices_lie_on_a_chosen_raster():
    shape = shaped_pulse(300, -100, 1000, raster="12.5ns")
    assert shape.slice_s / 12.5e-9 == pytest.approx(round(shape.slice_s / 12.5e-9), abs=1e-9)
    assert 1 <= shape.duration_s / shape.shortest_s < 1.005
    assert shape.error < 1e-5


def test_a_pulse_that_fits_the_raster_is_not_stretched():
    shape = shaped_pulse("sqrt(15) kHz", 0, 1000, raster="0.5us", points=500)
    assert (shape.duration_s, shape.peak_hz) == (250e-6, pytest.approx(1000))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"points": 10_000_001}, "points"),
        ({"points": 100.0}, "whole number"),
        ({"target": "1GHz", "spare": "1.000001GHz", "b1": 100}, "ten million"),
        ({"phase_sign": 0}, "phase sign"),
        ({"format": "jeol"}, "unknown format"),
        ({"raster": "0us"}, "above zero"),
        ({"raster": "1s", "points": 1000}, "raster stretches"),
        ({"raster": "25"}, "no unit"),
        ({"raster": "1/2GHz"}, "divisor"),
        ({"raster": "2Mrad/s"}, "no sample rate"),
        ({"raster": "2.5us", "format": "pulseq"}, "whole number of microseconds"),
        ({"dead_time": "100", "format": "pulseq"}, "no unit"),
        ({"ringdown": "-1us", "format": "pulseq"}, "from 0 to 1 s"),
        ({"pulseq_version": "1.3", "format": "pulseq"}, "1.4 or 1.5"),
        ({"dead_time": "100us"}, "for pulseq files"),
    ],
)
def test_bad_input_is_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        shaped_pulse(**{"target": 1000, "spare": -1000, "b1": 1000, **arguments})
