import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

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
    assert spaced.exit_code == 0
    assert spaced.stdout == run(f"{USUAL} --json").stdout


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
    assert float(document["peak_hz"]) == amplitude.max()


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


@pytest.mark.parametrize(("b1", "panels"), [(5000, 4), (20, 5)])
def test_the_picture_marks_both_spins(b1, panels):
    figure = plot_pulse(shaped_pulse(1200, -400, b1))
    assert len(figure.axes) == panels
    marked = {text.get_text(): text.xy[0] for axes in figure.axes for text in axes.texts}
    assert marked == {"target": 1200, "spare": -400}


def test_a_distant_spin_is_labelled_with_its_whole_offset():
    figure = plot_pulse(shaped_pulse(0, "1MHz", 600))
    figure.draw_without_rendering()
    assert "1000000" in [label.get_text() for label in figure.axes[3].get_xticklabels()]


def test_a_plain_export_loads_no_slow_library():
    line = [sys.executable, "-X", "importtime", "-m", "twospin_sym", *USUAL.split(), "-o", "a.RF"]
    imports = subprocess.run(line, capture_output=True, text=True, check=True).stderr
    loaded = {row.split("|")[-1].strip() for row in imports.splitlines()}
    assert "numpy" in loaded
    assert not loaded & {"sympy", "matplotlib", "pypulseq"}
