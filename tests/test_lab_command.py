import decimal
import json
import re
import subprocess
import sys
from pathlib import Path

import flint
import matplotlib
import mpmath
import numpy as np
import pytest
from click.testing import CliRunner
from matplotlib.text import Text

from twospin_sym import InputError, plot_pulse, shaped_pulse
from twospin_sym.cli import main
from twospin_sym.lab.shape import Shape

USUAL = "pulse --target 1.2kHz --spare -400Hz --b1 1kHz"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(line):
    return CliRunner().invoke(main, line)


def test_units_may_follow_a_space_without_quotes():
    spaced = run("pulse --target=1.2 kHz --spare -400 Hz --b1 250 µs --flip 90 deg --json")
    document = json.loads(spaced.stdout)
    asked = [float(document[key]) for key in ("target_hz", "spare_hz", "b1_hz", "flip_deg")]
    assert asked == [1200, -400, 1000, 90]


def test_the_summary_repeats_bare_numbers_with_their_unit():
    text = run("pulse --target 1000 --spare -1000 --b1 1000 --phase-sign -1").stdout
    assert "-1000 Hz from the carrier" in text
    assert "306.3261423 µs" in text
    assert "resonant with a negative offset" in text
    assert "177.8 µs (36.7 %) against" in text


def test_the_json_describes_the_file():
    document = json.loads(run(f"{USUAL} -o pulse.csv --json").stdout)
    _, lengths, amplitude, _ = np.loadtxt("pulse.csv", delimiter=",", skiprows=1).T
    assert document["points"] == len(lengths)
    assert float(document["duration_s"]) == pytest.approx(lengths.sum(), rel=1e-13)
    assert float(document["peak_hz"]) == pytest.approx(amplitude.max(), rel=1e-12)


def test_warnings_go_to_standard_error():
    result = run(f"{USUAL} --points 8 --json")
    assert float(json.loads(result.stdout)["error"]) > 1e-4
    assert result.stderr.startswith("Warning: as written, with 8 points")


def test_only_force_replaces_a_file():
    Path("pulse.csv").write_text("mine")
    assert "--force" in run(f"{USUAL} -o pulse.csv").stderr
    assert Path("pulse.csv").read_text() == "mine"
    assert run(f"{USUAL} -o pulse.csv --force").exit_code == 0
    assert Path("pulse.csv").read_text().startswith("start_s")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("-o shape.csv --plot missing/picture.png", "no folder"),
        ("-o missing/shape.csv --plot picture.png", "no folder"),
        ("-o shape.csv --plot picture.doc", "must end in"),
        ("-o both.png --plot ./both.png --format csv", "cannot both"),
        ("-o shape", "--format"),
        ("-o - --format csv", "name of a file"),
        ("-o shape.csv --phase-sign up", "phase sign"),
        ("-o shape.csv --b1 1 200", "unexpected '200'"),
        ("-o shape.csv --b1 900 +1200", "a range or a list"),
        ("-o shape.csv --b1 1200 -900", "a range or a list"),
    ],
)
def test_a_refusal_leaves_no_file(options, cause):
    result = run(f"{USUAL} {options}")
    assert result.exit_code == 2
    assert cause in result.stderr
    assert not list(Path().iterdir())


def test_a_shape_that_cannot_be_written_takes_its_picture_with_it(monkeypatch):
    def disk_full(*arguments, **keywords):
        raise InputError("no space left")

    monkeypatch.setattr(Shape, "write", disk_full)
    assert run(f"{USUAL} -o shape.csv --plot picture.svg").exit_code == 2
    assert not list(Path().iterdir())


@pytest.mark.parametrize(("b1", "windows"), [(5000, 1), (20, 2)])
def test_the_picture_marks_both_spins(b1, windows):
    figure = plot_pulse(shaped_pulse(1200, -400, b1))
    assert sum(axes.get_xlabel().startswith("offset") for axes in figure.axes) == windows
    assert {"final $M_z$", "final $M_{xy}$"} <= {axes.get_ylabel() for axes in figure.axes}
    marked = {text.get_text(): text.xy[0] for axes in figure.axes for text in axes.texts}
    assert marked == {"target": 1200, "spare": -400}


def words_of(figure):
    figure.draw_without_rendering()
    return [text.get_text() for text in figure.findobj(Text)]


def test_a_distant_spin_is_labelled_with_its_whole_offset():
    assert "1000000" in words_of(plot_pulse(shaped_pulse(0, "1MHz", 600)))


def test_the_picture_has_units_that_suit_the_size():
    words = words_of(plot_pulse(shaped_pulse(0, "50MHz", "19.569MHz")))
    assert {"amplitude (MHz)", "time (ns)", "offset from the carrier (MHz)"} <= set(words)
    assert not [word for word in words if re.search(r"\de", word)]


def test_the_picture_has_a_falling_ppm_axis():
    figure = plot_pulse(shaped_pulse("3ppm", "2ppm", 500, carrier="4ppm", spectrometer="600MHz"))
    assert "shift (ppm)" in words_of(figure)
    (profile,) = [axes for axes in figure.axes if axes.child_axes]
    left, right = profile.get_xlim()
    assert left > right
    assert profile.child_axes[0].get_xlim() == pytest.approx((4 + left / 600, 4 + right / 600))


def test_the_picture_of_two_lines_stays_near_them():
    shape = shaped_pulse("176ppm", "56ppm", "12us", carrier="176ppm", spectrometer="150MHz")
    figure = plot_pulse(shape)
    figure.draw_without_rendering()
    (profile,) = [axes for axes in figure.axes if axes.child_axes]
    assert profile.child_axes[0].get_xlim() == pytest.approx((236, -4))


def test_no_global_setting_changes_the_result(monkeypatch):
    def outcome():
        shape = shaped_pulse("sqrt(2)ppm", -100, "2000*pi rad/s", 70, **options)
        plot_pulse(shape, "picture.svg", force=True)
        shape.write("pulse.seq", force=True)
        return shape.summary()

    options = {"format": "pulseq", "nucleus": "13C", "magnet": "14.1T"}
    usual = outcome()
    monkeypatch.setattr(flint.ctx, "prec", 8)
    monkeypatch.setitem(decimal.DefaultContext.traps, decimal.Inexact, True)
    monkeypatch.setattr(decimal.DefaultContext, "rounding", decimal.ROUND_UP)
    with (
        mpmath.workprec(8),
        np.errstate(all="raise"),
        decimal.localcontext(prec=2),
        matplotlib.rc_context({"backend": "module://missing"}),
    ):
        assert outcome() == usual


@pytest.mark.parametrize("format", ["varian", "pulseq"])
def test_a_plain_export_loads_no_slow_library(format):
    line = [sys.executable, "-X", "importtime", "-m", "twospin_sym", *USUAL.split(), "-o", "a"]
    line += ["--format", format]
    imports = subprocess.run(line, capture_output=True, text=True, check=True).stderr
    loaded = {row.split("|")[-1].strip() for row in imports.splitlines()}
    assert "numpy" in loaded
    assert not loaded & {"sympy", "matplotlib", "pypulseq"}
