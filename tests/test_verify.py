"""`twospin verify`, `generate` and `derive` on the paper."""

import json
import multiprocessing
import os
import re
import shutil
import subprocess
import sys
import time
from concurrent.futures import BrokenExecutor
from functools import cache
from pathlib import Path

import numpy as np
import pytest
import sympy as sp
from click.testing import CliRunner

import twospin_sym
from twospin_sym import sources
from twospin_sym.checks import numeric, targets
from twospin_sym.checks.workers import workers
from twospin_sym.cli import main, verify
from twospin_sym.codegen.latex import fragment
from twospin_sym.control import compiled
from twospin_sym.derivations import TOPICS
from twospin_sym.generated.numpy.extremal_motion import state_of_extremal
from twospin_sym.symbolic import Derivation
from twospin_sym.symbolic.text.latex_text import escaped
from twospin_sym.symbolic.text.typeset import breakable


def twospin(*arguments):
    return CliRunner().invoke(main, arguments, catch_exceptions=False)


def test_everything_verifies(monkeypatch):
    monkeypatch.setattr(verify, "verify_paper", once := cache(verify.verify_paper))
    report = json.loads(twospin("verify", "--json", "--digits", "15").stdout)
    assert report["failures"] == []
    assert (report["ok"], report["fresh"], list(report["topics"])) == (True, True, list(TOPICS))
    assert report["c_checked"] == bool(targets.compiler())
    assert report["path_in_use"] == compiled.path_in_use()
    assert report["warnings"] == []
    unseen = [x for x in report["claims"] if x["status"] == "proved" and not x["points"]]
    assert report["judged"] == report["steps"]["proved"] - len(unseen)
    for claim in unseen:  # an empty domain, or one of paths
        says_so = any("not seen by the judge" in x["words"] for x in claim["hypotheses"])
        assert claim["statement"] is None or says_so, claim["step"]
    assert {"confirmed", "misprint"} <= {finding["verdict"] for finding in report["audit"]}

    scans = {scan["formula"]: scan for scan in report["scans"]}
    assert {"potential", "table1_complex", "state_of_extremal"} <= scans.keys()
    assert all(scan["points"] >= 20 for scan in scans.values())
    assert all(("c" in scan["targets"]) == report["c_checked"] for scan in scans.values())
    assert "formula" in {loss["cause"] for loss in scans["table1_complex"]["losses"]}
    losses = [x for x in scans["state_of_extremal"]["losses"] if x["output"] != "doubt"]
    assert losses
    for loss in losses:  # the formula's own estimate of its error must not miss one
        inputs = {name: float(x) for name, x in loss["inputs"].items()}
        error = abs(float(loss["computed"]) - float(loss["exact"]))
        with np.errstate(all="ignore"):
            trusted = state_of_extremal(**inputs).doubt <= 1
        assert not trusted or error <= 1e-11 * (1 + abs(inputs["t"]))

    brief, whole = (twospin("verify", "--digits", "15", *x).stdout for x in ([], ["--verbose"]))
    assert once.cache_info().misses == 1
    assert len(brief.splitlines()) <= 40
    assert max(map(len, brief.splitlines())) <= 80
    assert all(x["step"] in " ".join(brief.split()) for x in report["argued"])
    assert f"numpy {min(x['digits'].get('numpy', 99) for x in report['checks'])}," in brief
    assert all(x in whole for x in [*TOPICS, *(check["route"] for check in report["checks"])])
    once(15, verify.progress).warnings += (warnings := [f"warning {n}." for n in range(50)])
    assert all(x in twospin("verify", "--digits", "15").stdout for x in warnings[::49])


def test_an_edit_of_the_generated_code_fails_both_as_stale_and_as_wrong(tmp_path, monkeypatch):
    root = shutil.copytree(sources.GENERATED, tmp_path / "generated")
    monkeypatch.setattr(sources, "GENERATED", root)
    monkeypatch.setattr(numeric, "route_modules", lambda: ["twospin_sym.checks.routes.pulses"])
    path = root / "numpy" / "constant_pulse.py"
    path.write_text(path.read_text("utf-8").replace("np.sin(", "np.tan("), "utf-8")
    (root / "flint" / "constant_pulse.py").write_text("(")
    (root / "notes.txt").write_text("")
    monkeypatch.setattr(compiled, "faults", lambda: ["the compiled extension is stale"])
    result = twospin("verify", "--digits", "15")
    assert result.exit_code == 1
    for failure in (
        "generated/numpy/constant_pulse.py: stale",
        "generated/notes.txt: orphan",
        "the compiled extension is stale",
        "constant_pulse in numpy: ",
        "constant_pulse in flint: SyntaxError",
    ):
        assert failure in result.stdout


def test_missing_code_is_listed_and_not_checked(tmp_path, monkeypatch):
    monkeypatch.setattr(sources, "GENERATED", tmp_path)
    monkeypatch.setattr(numeric, "route_modules", lambda: ["twospin_sym.checks.routes.potential"])
    result = twospin("verify", "--digits", "15")
    assert result.exit_code == 1
    assert "run `twospin generate`" in result.stdout
    assert all(
        line.endswith(": missing") for line in result.stdout.split("FAILED\n")[1].splitlines()
    )


def test_a_worker_that_dies_leaves_no_one_waiting():
    with workers() as pool:
        pending = [pool.submit(os._exit, 1), pool.submit(time.sleep, 600)]
        with pytest.raises(BrokenExecutor):
            pending[1].result()


def test_leaving_early_ends_the_workers():
    before = multiprocessing.active_children()
    with workers() as pool:
        pool.submit(time.sleep, 600)
    assert multiprocessing.active_children() == before


@pytest.fixture
def package(tmp_path):
    """A copy that a Python started in `tmp_path` imports."""
    source, unwanted = Path(twospin_sym.__file__).parent, shutil.ignore_patterns("__pycache__")
    return shutil.copytree(source, tmp_path / "twospin_sym", ignore=unwanted)


@pytest.mark.parametrize("content", [None, "", "(", "undefined"])
def test_a_command_on_broken_code_names_the_remedy(package, content):
    path = package / "generated" / "flint" / "table1.py"
    path.unlink() if content is None else path.write_text(content)
    command = [
        sys.executable,
        "-m",
        "twospin_sym",
        *["table1", "--omega", "1", "--r0", "1", "--s", "0.3"],
    ]
    result = subprocess.run(command, capture_output=True, text=True, cwd=package.parent)
    assert result.returncode == 1
    assert re.fullmatch(r"Error: generated/ is .* run `twospin generate` .*\n", result.stderr)


def test_generate_rebuilds_a_broken_folder_byte_for_byte(package, tmp_path):
    shutil.rmtree(package / "generated")
    (package / "generated").mkdir()
    (package / "generated" / "__init__.py").write_text("(")
    subprocess.run([sys.executable, "-m", "twospin_sym", "generate"], check=True, cwd=tmp_path)
    for path in sources.GENERATED.rglob("*"):
        if path.is_file() and "__pycache__" not in path.parts:
            rebuilt = package / "generated" / path.relative_to(sources.GENERATED)
            assert rebuilt.read_bytes() == path.read_bytes(), path


@pytest.mark.skipif(not targets.compiler(), reason="there is no C compiler")
def test_the_c_compiles_without_a_warning(tmp_path):
    source = sources.GENERATED / "c" / "twospin.c"
    assert targets.compiled(source, tmp_path, [*targets.C_FLAGS, "-Werror"]).twospin_table1_real


def test_the_document_has_every_topic_and_the_errata_in_plain_latex():
    latex = twospin("derive", "--format", "latex").stdout
    assert latex.count(r"\section{") == len(TOPICS) + 1
    assert "Eq. 14" in latex[latex.index(r"\section{Errata}") :]
    assert latex.isascii()
    assert not re.search(r"\\mathrm\{U[0-9A-F]{4}\}", latex)  # a character with no LaTeX form
    bare = re.sub(r"\\[\\{}$]", "", latex)
    assert (bare.count("{"), bare.count("$") % 2) == (bare.count("}"), 0)
    assert len(re.findall(r"\\left\b", latex)) == len(re.findall(r"\\right\b", latex))


def test_one_topic_is_shown_alone():
    text = twospin("derive", "pole_lemma").stdout
    assert "The lemma (Eq. 18) [proved with a certificate: " in text
    assert "premise" not in text


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("β₁ ≤ r₀²", r"$\beta {}_{1}$ $\le$ r${}_{0} {}^{2}$"),
        (r"\input{x} 5% $", r"\textbackslash{}input\{x\} 5\% \$"),
        ("Möbius ψ̇", r"M\"{o}bius $\dot{\psi}$"),
    ],
)
def test_text_stays_text_in_latex(text, latex):
    assert escaped(text) == latex


def test_an_output_is_told_from_an_input_of_its_name():
    x, words = sp.symbols("x gap_sum_t")
    latex = fragment([Derivation("A").export("step", [x, words], {"x": x + words})])
    assert r"x^{\mathrm{out}} = \mathrm{gap}_{\mathrm{sum}\,t} + x" in latex


def test_what_is_too_wide_for_a_line_is_opened_up():
    x, long = sp.Symbol("x"), sum(sp.symbols("a:40"))
    assert breakable(x / sp.sqrt(x + 1)) == r"\frac{x}{\sqrt{x + 1}}"
    for wide in (x / long, sp.sqrt(long), sp.atan(long), sp.Matrix([long, x]), sp.exp(long)):
        assert not re.search(r"\\(frac|sqrt|left|begin)|\^\{a", breakable(wide))
    assert breakable(sp.Derivative(long, x)).startswith(r"\frac{d}{d x}\Bigl(")
    assert r"\left(x > 0 \vee x < -1\right)" in breakable((long > 0) & ((x > 0) | (x < -1)))
