"""`twospin extremal` and `twospin solve`."""

import csv
import json
import os
import subprocess
import sys
from functools import partial

import numpy as np
import pytest
from click.testing import CliRunner

from twospin_sym import Extremal, solve
from twospin_sym.cli import main
from twospin_sym.control import exclusion
from twospin_sym.control.extremal import balls
from twospin_sym.plots import trajectory

EXTREMAL = "extremal --omega 1 --r0 0.9 --s 0.3"


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(line):
    return CliRunner().invoke(main, line.split(), catch_exceptions=False)


def test_extremal_prints_exactly_the_asked_digits():
    result = json.loads(run(f"{EXTREMAL} --at 0.4 --digits 30 --json").stdout)
    assert result["r"] == "0.455224067331603248211575046853"
    assert result["M2"][0] == "0.0350402939729816748501920527800"
    assert result["returns"][1] == result["period"]


def test_extremal_by_angles_at_a_negative_time():
    result = json.loads(run("extremal --omega 1 --phi1 pi/5 --phi2 3*pi/4 --at -2 --json").stdout)
    expected = Extremal(1, result["r0"], result["s"], result["rising"]).at(-2)
    assert list(map(float, result["M1"])) == pytest.approx(expected.M1)


def test_the_singular_point_is_named():
    result = run("extremal --omega 1/2 --r0 sqrt(2)/2 --s 0 --at 1 --json")
    assert json.loads(result.stdout)["period"] is None
    assert "not unique" in result.stderr


@pytest.mark.parametrize("digits", ["", "--digits 20"])
@pytest.mark.parametrize("command", [f"{EXTREMAL} --at 2", "solve --omega 0.2"])
def test_trajectory_files(tmp_path, command, digits):
    assert run(f"{command} --csv a.csv --points 5 {digits}").exit_code == 0
    table = np.genfromtxt(tmp_path / "a.csv", delimiter=",", names=True)
    source = Extremal(1, 0.9, 0.3) if "extremal" in command else solve(0.2)
    assert table["z1"] == pytest.approx(source.at(table["t"]).M1[:, 2], abs=1e-13)
    assert table["t"][-1] == pytest.approx(getattr(source, "t_f", 2))


def test_plots(tmp_path):
    run(f"{EXTREMAL} --at 3 --plot a.png")
    run("solve --omega 0.2 --plot b.pdf --digits 20")
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    assert (tmp_path / "b.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("options", "kind", "t_f", "claim"),
    [
        ("--omega 1 --flip excitation", "regular", "1.92470391670", "within 2.0 % of"),
        ("--omega 0.5 --flip inversion", "singular", "4.30913162527", "proved"),
        ("--omega sqrt(15)/2", "regular", "1.57079632679", "proved"),
    ],
)
def test_solve_says_what_is_known(options, kind, t_f, claim):
    result = json.loads(run(f"solve {options} --digits 12 --json").stdout)
    assert (result["kind"], result["t_f"]) == (kind, t_f)
    assert result["optimality"].startswith(claim)
    assert result["lower_bound"] == (t_f if claim == "proved" else "1.88649750169")


def test_within_shows_progress_and_keeps_it_out_of_the_result():
    result = run("solve --omega 1 --within 1e-2 --json")
    found = json.loads(result.stdout)
    assert (result.exit_code, "Excluding faster extremals" in result.stderr) == (0, True)
    assert 0.99 <= float(found["lower_bound"]) / float(found["t_f"]) < 1


def test_within_0_closes_the_gap():
    found = json.loads(run("solve --omega 2 --within 0 --digits 25 --json").stdout)
    assert (found["optimality"][:6], found["lower_bound"]) == ("proved", found["t_f"])


def test_a_spent_budget_fails_with_the_bound_that_was_proved(monkeypatch):
    monkeypatch.setattr(exclusion, "exclude", partial(exclusion.exclude, budget=100_000))
    result = run("solve --omega 1 --within 1e-9 --json")
    found = json.loads(result.stdout)
    assert result.exit_code == 1
    assert f"no pulse is shorter than {found['lower_bound']}" in result.stderr
    assert solve(1).lower_bound <= float(found["lower_bound"]) < float(found["t_f"]) * (1 - 1e-9)


def test_all_states_its_time_limit():
    assert "1 slower extremal found up to t = 6" in run("solve --omega 1 --all --up-to 6").stdout


def test_sweep():
    rows = list(
        csv.DictReader(run("solve --omega 0.2 --sweep-to 1 --points 3").stdout.splitlines())
    )
    assert [(row["omega"], row["kind"]) for row in rows] == [
        ("0.2", "singular"),
        ("0.6", "regular"),
        ("1.0", "regular"),
    ]
    assert float(rows[2]["t_f"]) == solve(1).t_f


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("extremal --omega 1 --r0 1 --at 1", "either --r0 and --s"),
        (f"{EXTREMAL} --phi1 1 --at 1", "either --r0 and --s"),
        (f"{EXTREMAL} --at 9**9**9**9", "exponent"),
        (f"{EXTREMAL} --at 1 --digits 10001", "10000"),
        (f"{EXTREMAL} --at 1 --csv a.csv --plot a.gif", ".png"),
        (f"{EXTREMAL} --at 1 --csv missing/a.csv", "no folder"),
        (f"{EXTREMAL} --at 1e400", "too large"),
        (f"{EXTREMAL} --at 1e400 --digits 5 --csv a.csv --plot a.png", "drawn in doubles"),
        (f"{EXTREMAL} --at 1 --points 5", "goes with"),
        ("solve --omega 1 --points 5", "goes with"),
        ("solve --omega 1 --csv -", "name of a file"),
        ("solve --omega 1 --all --up-to 1", "time limit"),
        ("solve --omega 1 --within -1e-3", "0 or more and below 1"),
        ("solve --omega 0.2 --within 1", "0 or more and below 1"),
        ("solve --omega 1 --within nan", "cannot read within"),
        ("solve --omega 1 --within 0.1 --sweep-to 2", "does not go with"),
        ("solve --omega 0", "no selective pulse"),
        ("solve --omega 1 --flip 200", "at most 180"),
        ("solve --omega 1 --all --up-to 1000", "time limit"),
        ("solve --omega 1 --sweep-to 1e5 --csv a.csv", "out of range"),
    ],
)
def test_bad_input(tmp_path, line, cause):
    result = run(line)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr
    assert not list(tmp_path.iterdir())


def test_numeric_commands_never_import_sympy():
    lines = [f"{EXTREMAL} --at 1 --digits 20", "solve --omega 1 --digits 20"]
    script = (
        "import sys; from twospin_sym.cli import main\n"
        f"for line in {lines}: main(line.split(), standalone_mode=False)\n"
        "sys.exit('sympy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0


def test_a_long_pause_does_not_hide_the_arcs_in_a_plot(monkeypatch):
    paths, draw = [], trajectory.draw_trajectory
    monkeypatch.setattr(
        trajectory, "draw_trajectory", lambda *given: paths.append(given[1].M2) or draw(*given)
    )
    assert run("solve --omega 1e-6 --plot a.png").stderr == ""
    assert np.linalg.norm(np.diff(paths[0], axis=0), axis=1).max() < 0.01


def test_long_times_in_doubles_get_a_warning():
    assert "off by 0.1; use --digits" in run(f"{EXTREMAL} --at 1e10").stderr
    assert run(f"{EXTREMAL} --at 1e10 --digits 5").stderr == ""


def test_help_survives_a_stream_without_greek_letters():
    command = [sys.executable, "-m", "twospin_sym", "solve", "--help"]
    done = subprocess.run(
        command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"}
    )
    assert "ω" in done.stdout.decode()


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no device that is always full")
def test_a_full_disk_is_an_error_without_a_traceback():
    command = [sys.executable, "-m", "twospin_sym", "solve", "--omega", "1"]
    with open("/dev/full", "w") as full:
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode != 0
    assert done.stderr.startswith("Error: cannot write the output")
    assert "Traceback" not in done.stderr


def test_a_plot_at_a_large_offset_is_not_redone_in_balls(monkeypatch):
    calls, state = [], balls.state
    monkeypatch.setattr(balls, "state", lambda *given: calls.append(given) or state(*given))
    run("extremal --omega 1e5 --r0 0.9 --s 0.3 --at 1 --plot a.png --points 50")
    assert len(calls) == 1  # the printed state
