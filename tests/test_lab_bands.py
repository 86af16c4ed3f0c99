"""Requests for bands, and what is told of their pulses. test_lab_files.py plays the files."""

import json
import math
import pickle
import re
from fractions import Fraction
from functools import partial
from itertools import cycle
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

from twospin_sym import InputError, plot_pulse, shaped_pulse
from twospin_sym.cli import common, main
from twospin_sym.control.bands.design import Design, NotFoundError
from twospin_sym.lab import band_design
from twospin_sym.lab.formats import Csv, read_format
from twospin_sym.lab.medium import FileMedium
from twospin_sym.lab.reading import read_request
from twospin_sym.lab.response import errors_deg

HARD = "pulse --target -100..100Hz --b1 1kHz -o shape.csv"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def hard_pulse(monkeypatch):
    """In place of the search: a quarter turn at phase 0, whatever was asked."""
    found = Design(np.ones(4, complex), math.pi / 2, (0.0,))
    monkeypatch.setattr(band_design, "design", lambda *_, **__: found)
    return found


@pytest.fixture(scope="module")
def shape():
    setup = {"carrier": "4ppm", "spectrometer": "500MHz", "b1_error": "2%", "tolerance": 6}
    return shaped_pulse("3.9..4.1ppm", "7ppm:tolerance=4", 1000, smooth=True, **setup)


def run(line):
    return CliRunner().invoke(main, line)


def request(target, spare=None, **options):
    return read_request(target, spare, 1000, 90, "100MHz", None, **options)


@pytest.mark.parametrize(
    ("typed", "edges"),
    [
        ("1ppm..2ppm", (100, 200)),
        ("2..1 ppm", (100, 200)),
        ("-1.5..-.5kHz", (-1500, -500)),
        ("−2 kHz .. 500 Hz", (-2000, 500)),
        ("-400Hz..400", (-400, 400)),
        ("1ppm..-50Hz", (-50, 100)),
        ("100..0kHz", (0, 100_000)),
        ("2*pi*50..2*pi*60 rad/s", (50, 60)),
        ("1000/4..1e3", (250, 1000)),
        ("5..5", (5, 5)),
    ],
)
def test_bands_are_read_as_typed(typed, edges):
    assert request(typed).bands[0].edges_hz == pytest.approx(edges, rel=1e-15)


def test_a_band_may_have_its_own_flip_and_tolerance():
    read = request(
        ["1..2: Tolerance = 3° :flip=inversion", 50], ("7:tolerance=1/2", 9), tolerance=4
    )
    assert [band[2:] for band in read.bands] == [(180, 3), (90, 4), (0, 0.5), (0, 4)]


@pytest.mark.parametrize("typed", ["5%", "5 %", "±5%", "+-5%", "0.05", 0.05])
def test_the_error_of_the_field_is_a_percentage_or_a_part(typed):
    assert request(0, b1_error=typed).b1_error == 0.05


@pytest.mark.parametrize(
    ("target", "spare", "options", "tolerance"),
    [
        ("0:flip=30", [500], {"goal": "angle", "b1_error": "0%"}, "two lines"),
        ("0..1", 500, {}, 2),
        ("0:flip=5", None, {}, 0.5),
        (0, [500, 600], {}, 2),
        (0, "500:tolerance=1", {}, 2),
        (0, 500, {"b1_error": "1%"}, 2),
        (0, 500, {"goal": "vector"}, 2),
        (0, 500, {"smooth": True}, 2),
        (0, 500, {"duration": "1ms"}, None),
        (0, "500:tolerance=1", {"duration": "1ms"}, 2),
    ],
)
def test_all_but_two_exact_lines_are_a_problem_of_bands(target, spare, options, tolerance):
    read = request(target, spare, **options)
    assert ("two lines" if read.is_two_lines else read.bands[0].tolerance_deg) == tolerance


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--spare 50-60ppm", "a band as 50ppm..60ppm"),
        ("--spare -900Hz–1e3", "a band as -900Hz..1e3Hz"),
        ("--spare 50:60", "a band as 50..60"),
        *((f"--spare {typed}", "two ends") for typed in ("500..", "..500", "5...7", "1..2..3")),
        ("--spare 1kHz..2", "second end a unit"),
        ("--spare 500..2kHz", "first end a unit"),
        ("--spare 1ms..2ms", "wrong kind of unit"),
        ("--spare 500:flip=5", "takes :tolerance=DEG"),
        ("--target 500:tol=5", "takes :flip=DEG and :tolerance=DEG"),
        ("--target 500:flip=", "one value"),
        ("--target 500:flip=5:flip=6", "one value"),
        ("--target 500:flip=200", "at most 180°"),
        ("--spare 50..500", "overlap at 50 Hz to 100 Hz"),
        ("--spare 100..500", "overlap at 100 Hz"),
        ("--target 0:flip=30", "ask for 90° and 30°"),
        ("--tolerance 0", "above 0°"),
        ("--tolerance 1-2", "a range"),
        ("--tolerance 90", "no pulse is needed"),
        ("--tolerance 0.005 --format varian", "digits of a varian file"),
        ("--tolerance 0.01 --b1-error 30%", "b1 error of 30 %"),
        ("--b1-error 5", "as in 5%"),
        ("--b1-error 100%", "from 0 to 50 %"),
        ("--b1-error -5%", "from 0 to 50 %"),
        ("--goal phase", "unknown goal"),
        ("--duration 100", "no unit"),
        ("--duration 240us --tolerance 2", "shorter than 244.4444 µs meets these tolerances"),
        ("--duration 100us", "errs by less than 22.5°"),
        ("--points 1009", "round number"),
        (" ".join(f"--spare {1000 + hz}" for hz in range(64)), "1 to 64 bands"),
        ("--target 200..900kHz", "narrow the bands, or use a stronger field"),
        ("--spare 100.001..900", "gap of 0.001 Hz between target -100 Hz to 100 Hz and spare"),
        ("--spare 5kHz --target -100.01:flip=30", "gap of 0.01 Hz between"),
        ("--target -750..0 --raster 5ms", "target -750 Hz to 0 Hz drift 1.25 turns apart"),
        ("--raster 1s --duration 1ms", "raster is too coarse"),
        ("--raster 1ms --points 1000", "last at least 1 s; leave the number of points out"),
    ],
    ids=lambda text: text[:30],
)
def test_a_bad_request_is_refused_before_any_search(monkeypatch, options, cause):
    monkeypatch.delattr(band_design, "design")
    result = run(f"{HARD} {options}")
    assert (result.exit_code, list(Path().iterdir())) == (2, [])
    assert cause in result.stderr


def test_python_needs_a_target_and_a_field():
    with pytest.raises(InputError, match="at least one target"):
        shaped_pulse([], 500, 1000)
    with pytest.raises(InputError, match="field limit"):
        shaped_pulse("0..100")


@pytest.mark.usefixtures("hard_pulse")
def test_python_takes_no_text_for_a_switch_and_no_pair_for_a_band():
    with pytest.raises(InputError, match=r'as in "0\.\.500"'):
        shaped_pulse([(0, 500)], None, "2kHz")
    with pytest.raises(InputError, match="smooth must be True or False, not 'no'"):
        shaped_pulse("0..100", b1=1000, smooth="no")
    shape = shaped_pulse("0..100", b1=1000, smooth=np.False_)
    for save in (shape.write, partial(plot_pulse, shape)):
        with pytest.raises(InputError, match="force must be"):
            save("kept.png", force="no")


@pytest.mark.usefixtures("hard_pulse")
def test_a_fixed_duration_gives_its_error_unless_that_misses_a_tolerance():
    line = "pulse --target -100 Hz .. 100 Hz --b1 1kHz --b1-error 5 % --duration 250 us -o a.csv"
    refused = run(f"{line} --tolerance 4")
    assert (refused.exit_code, list(Path().iterdir())) == (2, [])  # the area is too small
    missed = run(f"{line} --tolerance 4.55")
    assert (missed.exit_code, list(Path().iterdir())) == (1, [])
    (band,) = json.loads(run(f"{line} --json").stdout)["bands"]
    assert band["tolerance_deg"] is None
    assert f"100 Hz: {band['guaranteed_error_deg']}° (tolerance 4.55°)" in missed.stderr
    advice = re.search(r"--tolerance [\d.]+", missed.stderr)[0]
    assert run(f"{line} {advice} --force").exit_code == 0


def test_a_failed_search_says_how_near_it_came(monkeypatch, hard_pulse):
    def fail(*_, **__):
        raise NotFoundError("nothing", hard_pulse)

    monkeypatch.setattr(band_design, "design", fail)
    result = run(f"{HARD} --spare 0.5..2kHz --plot picture.png")
    assert (result.exit_code, list(Path().iterdir())) == (1, [])
    assert re.search(r"of 250 µs.*\n.*\n  spare 500 Hz to 2000 Hz: 86\.99°", result.stderr)


@pytest.mark.usefixtures("hard_pulse")
@pytest.mark.parametrize(
    ("options", "advice"),
    [
        ("", "narrow the bands"),
        (
            "--spare 2kHz --b1-error 1%",
            "widen the gaps, or narrow the bands, or lower the b1 error",
        ),
        ("--points 4", "leave the number of points out, or narrow the bands"),
        ("--raster 62.5us", "use a finer raster, or narrow the bands"),
    ],
)
def test_a_failure_advises_only_what_can_help(options, advice):
    assert f"For a better one, {advice}.\n" in run(f"{HARD} --target 900 {options}").stderr


def test_points_on_a_raster_warn_of_their_stretch():
    line = "pulse --target 0 --b1 1kHz --raster 1us --points"
    result = run(f"{line} 400")
    assert re.search(r"from 244\.\d+ µs to 400 µs; leave the number of points out", result.stderr)
    assert "400 µs, stretched to the raster from 244." in result.stdout
    assert "shortest found on this raster" in result.stdout
    assert "stretched from" not in run(f"{line} 250").stderr


def test_each_search_has_its_own_name_in_a_log(monkeypatch):
    def two_searches(*_, duration, track, **__):
        assert [*track(range(2)), *track(range(2))] == [0, 1, 0, 1]
        return Design(np.array([0, 1, 1, 0]) + 0j, duration, (0.0,))

    monkeypatch.setattr(band_design, "design", two_searches)
    monkeypatch.setattr(common, "_SECONDS_BETWEEN_LOG_LINES", 0)
    lines = run(f"{HARD} --smooth --duration 500us").stderr.splitlines()
    assert len(set(lines)) == len(lines) == 8
    assert lines[2] == "Designing the pulse, search 2: 0 of 2"
    assert lines[5] == "Comparing with no smoothing, search 1: 1 of 2"


@pytest.mark.usefixtures("hard_pulse")
def test_an_interrupt_leaves_no_file(monkeypatch):
    def interrupted(*_):
        yield "start_s"
        raise KeyboardInterrupt

    monkeypatch.setattr(Csv, "text", interrupted)
    assert "Aborted" in run(f"{HARD} --plot picture.svg").stderr
    assert not list(Path().iterdir())


@pytest.mark.parametrize(
    ("format", "tick", "points"),
    [
        ("bruker", None, None),
        ("bruker", "1e-7", 1000),
        ("varian", None, None),
        ("varian", None, 7),
        ("pulseq", None, None),
        ("pulseq", "3e-6", None),
    ],
)
def test_a_file_holds_the_timing_that_it_offers(format, tick, points):
    asked, reader = request("0..1"), read_format(format)
    medium = FileMedium(asked, reader, reader.raster(tick and Fraction(tick)), points)
    for wanted, usual in zip(np.geomspace(1e-3, 300, 23), cycle([128, 896])):
        duration, slices = medium.timing(wanted, usual)
        assert duration >= wanted * (1 - 2e-9)
        assert points or wanted < 5 or duration < 1.02 * wanted + 0.1
        assert medium.timing(duration, 200)[0] == pytest.approx(duration, rel=1e-14)
        count = slices * medium.repeats(seconds := medium.seconds(duration), slices)
        assert count == (points or count)
        if medium.raster:
            ticks = seconds / count / medium.raster.tick_s
            assert ticks == pytest.approx(round(ticks), rel=1e-12)


def test_the_summary_and_the_json_tell_the_same(shape):
    told, summary = shape.document(), shape.summary()
    assert [band["role"] for band in told["bands"]] == ["target", "spare"]
    for band, most in zip(told["bands"], (6, 4), strict=True):
        error = float(band["guaranteed_error_deg"])
        assert error <= most
        assert f"guaranteed error {error:g}° (tolerance {most}°)" in summary
    ratio = float(re.search(r"shortest found, (\S+) times", summary)[1])
    assert 0 <= ratio - float(told["duration_s"]) / float(told["lower_bound_s"]) < 0.01
    assert float(told["energy"]) == pytest.approx(np.mean(shape.amplitude_hz**2) / 1000**2)
    assert summary.encode("cp437").decode("cp437") == summary


def test_a_smooth_pulse_has_its_ends_at_zero_and_states_its_cost(shape):
    told = shape.document()
    assert shape.amplitude_hz[[0, -1]].max() < 0.05 * shape.peak_hz
    steps = abs(np.diff(shape.amplitude_hz * np.exp(1j * np.radians(shape.phase_deg))))
    assert steps.max() <= float(told["slew_hz_per_s"]) * shape.slice_s * (1 + 1e-12) < 500
    cost = 100 * (shape.duration_s / float(told["unsmoothed_s"]) - 1)
    assert f"costs {cost:.1f} %" in shape.summary()


@pytest.mark.parametrize(
    ("options", "row_s"),
    [
        ({"format": "pulseq"}, 1e-6),
        ({"format": "pulseq", "points": 4}, 1e-6),
        ({"points": 40}, 1e-5),
    ],
)
def test_the_slew_is_that_of_the_rows_of_the_file(monkeypatch, options, row_s):
    found = Design(np.array([0, 1, 1, 0]) + 0j, 0.8 * math.pi, (0.0,))
    monkeypatch.setattr(band_design, "design", lambda *_, **__: found)
    shape = shaped_pulse(0, b1=1000, duration="400us", smooth=True, **options)
    assert float(shape.document()["slew_hz_per_s"]) == pytest.approx(1000 / row_s)
    assert "steps by at most 1000 Hz" in shape.summary()


@pytest.mark.parametrize(
    ("format", "tick", "points"), [("pulseq", None, None), ("bruker", Fraction(25, 10**9), 1000)]
)
def test_a_smooth_pulse_is_designed_on_every_point(format, tick, points):
    reader = read_format(format)
    medium = FileMedium(request("0..1", smooth=True), reader, reader.raster(tick), points)
    for wanted in (0.7, 3.9, 20, 250):
        duration, slices = medium.timing(wanted, 128)
        assert medium.repeats(medium.seconds(duration), slices) == 1


@pytest.mark.usefixtures("hard_pulse")
def test_the_simulated_rows_agree_with_the_formula_for_a_hard_pulse():
    shape = shaped_pulse(["-800..800", 0], b1=1000, tolerance=30, format="bruker")
    band, line = shape.document()["bands"]
    offsets = np.linspace(-0.8, 0.8, 999)
    rate = np.hypot(1, offsets)
    phases = np.degrees(np.arctan(offsets / rate * np.tan(rate * np.pi / 4)))
    left = phases - offsets * (offsets @ phases) / (offsets @ offsets)
    assert float(band["simulated_phase_spread_deg"]) == pytest.approx(np.ptp(phases))
    assert float(band["simulated_phase_residual_deg"]) == pytest.approx(np.ptp(left), rel=0.02)
    assert line["simulated_phase_spread_deg"] is None
    assert float(line["simulated_error_deg"]) == pytest.approx(4.5)
    assert re.search(r"field ±5 % +target errs .*not guaranteed", shape.summary())
    assert shape.summary().count(f"its phase varies by {np.ptp(phases):.1f}°") == 1


def test_at_a_fixed_duration_smoothness_costs_accuracy(monkeypatch):
    def stand_in(*_, duration, smooth=False, **__):
        return Design(np.array([0, 1, 1, 0]) + 0j, duration, (0.0 if smooth else 0.01,))

    monkeypatch.setattr(band_design, "design", stand_in)
    shape = shaped_pulse(np.array(0.0), b1=1000, duration="400us", smooth=True)
    assert "the largest error is 18.01°, and 0.573° was found without" in shape.summary()


def test_unlisted_offsets_are_disturbed_as_told(shape):
    gaps = [{key: float(x) for key, x in gap.items()} for gap in shape.document()["unlisted"]]
    assert [gap["high_hz"] for gap in gaps[:2]] == [-50, 1500]
    assert [gap["low_hz"] for gap in gaps[1:]] == [50, 1500]
    for gap in gaps:
        mz = shape.simulate([gap["at_hz"], *np.linspace(gap["low_hz"], gap["high_hz"], 500)])[:, 2]
        assert np.degrees(np.arccos([mz[0], mz.min()])) == pytest.approx(gap["turn_deg"], abs=0.5)


def test_a_shape_for_bands_can_be_pickled(shape):
    stored = pickle.dumps(shape)
    assert b"twospin_sym.lab" not in stored
    assert pickle.loads(stored).document() == shape.document()
    assert pickle.loads(stored).summary() == shape.summary()


def test_the_picture_shades_the_bands_and_stays_near_them(shape):
    (profile,) = [axes for axes in plot_pulse(shape).axes if axes.child_axes]
    assert profile.get_xlim() == pytest.approx((1810, -360))
    assert [(x.get_width(), x.get_linewidth()) for x in profile.patches] == [(100, 0)]  # no line
    assert [line.get_label() for line in profile.lines][1:3] == ["field −2 %", "field +2 %"]


@pytest.mark.usefixtures("hard_pulse")
def test_the_picture_names_each_curve_against_the_field():
    curves = plot_pulse(shaped_pulse(["0..50", 100], b1=1000)).axes[-1].lines
    assert {x.get_label() for x in curves} == {"target 0 Hz to 50 Hz", "target 100 Hz"}
    assert len({x.get_color() for x in curves}) == 2


@pytest.mark.usefixtures("hard_pulse")
@pytest.mark.parametrize("goal", ["angle", "vector", "rotation"])
def test_the_drawn_errors_reach_the_guarantee(goal):
    shape = shaped_pulse("0..300", b1=1000, goal=goal, tolerance=30, format="bruker")
    drawn = errors_deg(shape, shape.request.bands[0], np.linspace(0, 300, 31), 1).max()
    assert drawn <= shape.guaranteed_error_deg[0] < drawn + 0.02
