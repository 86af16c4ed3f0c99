"""`twospin derive`, `generate` and `verify` on a user's script."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from twospin_sym.checks import recheck, targets
from twospin_sym.cli import main

EXAMPLES = Path(__file__).parents[1] / "docs" / "examples"
EVERY_OPERATION = Path(__file__).parent / "data" / "every_operation.py"
SCRIPT = """\
import sympy as sp
from twospin_sym.symbolic import Case, Derivation

derivation = Derivation("An arc")
print("chatter")
x = sp.Symbol("lambda", positive=True)
area = derivation.prove_antiderivative("The area", 1 / (1 + x**2), x, sp.atan(x))
derivation.check_positive("Below its tangent", x - area, at=[{x: 1}, {x: 2}])
formula = derivation.export("area", [x], {"gamma": area})

@derivation.check(formula, "quadrature")
def cases(ctx, rng):
    yield Case({"lambda": 2}, {"gamma": ctx.quad(lambda t: 1 / (1 + t**2), [0, 2])})
    print("more chatter")
"""


@pytest.fixture(autouse=True)
def script(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", sys.path.copy())
    Path("my.py").write_text(SCRIPT)


def twospin(*arguments, status=0):
    result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def edit(old, new):
    assert old in SCRIPT
    Path("my.py").write_text(SCRIPT.replace(old, new))


def contents(root):
    files = (path for path in Path(root).rglob("*") if path.is_file())
    return {path.relative_to(root).as_posix(): path.read_bytes() for path in files}


def test_verify_reports_proofs_sampled_signs_and_digits():
    report = json.loads(twospin("verify", "my.py", "--json", "--digits", 30).stdout)
    assert report["ok"]
    assert report["steps"] == {"proved": 1, "numerical": 1, "premises": 0, "definitions": 0}
    assert report["numerical_only"] == [{"topic": "my", "step": "Below its tangent"}]
    (check,) = report["checks"]
    assert check["digits"]["flint"] >= 30
    assert ("c" in check["digits"]) == report["c_checked"] == bool(targets.compiler())
    assert "my: Below its tangent" in twospin("verify", "my.py").stdout


@pytest.mark.parametrize(("sign", "ok"), [("", True), ("-", False)])
def test_a_small_output_is_judged_by_its_own_size(sign, ok):
    small = SCRIPT.replace(": area}", ": area / 10**34}").replace("1 / (1 + t", f"{sign}1 / (1 + t")
    Path("my.py").write_text(small.replace("[0, 2])", "[0, 2]) / 10**34"))
    report = json.loads(twospin("verify", "my.py", "--json", status=int(not ok)).stdout)
    assert (report["checks"][0]["digits"]["numpy"] >= 10) == ok


def test_without_a_compiler_verify_says_so(monkeypatch):
    monkeypatch.setenv("CC", "no-such-compiler")
    assert "C was not checked" in twospin("verify", "my.py").stdout


@pytest.mark.parametrize(
    ("old", "new", "failure"),
    [
        ("sp.atan(x))", "sp.atan(2 * x))", "my.py:7: step 'The area' fails: the residual is"),
        (
            "[0, 2]",
            "[1e-30, 2]",
            "area in flint: gamma agrees with quadrature to 30 digits, not 50",
        ),
        ("[0, 2]", "[1e-9, 2]", "area in numpy"),
        ('"gamma": area', '"gamma": area, "y1": x', "area: no check covers y1"),
        ("2])})", "2])}, doubles=False)", "no check covers gamma in doubles"),
        ('{"lambda": 2}', '{"x": 2}', "no value for the input lambda"),
        ('{"gamma": ctx', '{"beta": ctx', "expects beta, which is not an output"),
        ("    yield", "    _ =", "expects nothing"),
    ],
)
def test_verify_fails_and_says_why(old, new, failure):
    edit(old, new)
    report = json.loads(twospin("verify", "my.py", "--json", status=1).stdout)
    assert not report["ok"]
    assert failure in "\n".join(report["failures"])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("sp.atan", "sp.arctan", "my.py:7: AttributeError"),
        ("import sympy as sp", "import sympy as", "my.py:1: SyntaxError"),
        ("ctx.quad", "ctx.quadrature", "my.py:13: AttributeError"),
        ('"gamma": area', '"gamma": 0.5 * area', "my.py:9: formula area: gamma holds a float"),
        ('"gamma": area', '"gamma": sp.zeta(x)', "my.py:9: formula area: no code can be generated"),
        ('"gamma": area', '"gamma": "area"', "my.py:9: SympifyError"),
        ('print("chatter")', "exit(0)", "my.py:5: SystemExit"),
        ('{"lambda": 2}', '{"lambda": x}', "my.py: TypeError"),
        (SCRIPT, "", "my.py has no derivation"),
        (SCRIPT[SCRIPT.index("print") :], "", "my.py states no step"),
    ],
)
def test_an_error_is_reported_at_the_users_line(old, new, message):
    edit(old, new)
    assert twospin("verify", "my.py", status=2).stderr.split("Error: ", 1)[1].startswith(message)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["derive", "absent.py"], "cannot read absent.py"),
        (["derive", "tabel1"], "table1"),
        (["generate", "my.py"], "--out DIR"),
        (["generate", "my.py", "--out", "my.py"], "is a file"),
        (["generate", "my.py", "--out", "my.py/code"], "cannot write"),
        (["verify", "--digits", "0"], "not in the range"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    assert message in twospin(*arguments, status=2).stderr


def test_derive_gives_text_a_document_and_certificates():
    assert twospin("derive", "my.py").stdout.startswith("An arc\n======\n\nThe area [proved]")
    latex = twospin("derive", "my.py", "--format", "latex").stdout
    assert latex.startswith(r"\documentclass")
    assert r"\arctan{\left(\lambda \right)}" in latex
    Path("proofs.json").write_text(twospin("derive", "my.py", "--format", "json").stdout, "utf-8")
    assert recheck.main("proofs.json") == 0


def test_check_finds_stale_missing_and_orphan_files_and_generate_mends_them():
    twospin("generate", "my.py", "--out", "code")
    fresh = contents("code")
    Path("code/numpy/old.py").write_bytes(fresh["numpy/my.py"])
    Path("code/flint/my.py").write_bytes(fresh["flint/my.py"] + b"(")
    Path("code/c/my.h").unlink()
    report = twospin("generate", "my.py", "--out", "code", "--check", status=1).stderr
    for line in ("orphan: numpy/old.py", "stale: flint/my.py", "missing: c/my.h"):
        assert line in report
    twospin("generate", "my.py", "--out", "code")
    assert contents("code") == fresh


def test_the_users_files_and_another_scripts_code_are_left_alone():
    Path("code/numpy").mkdir(parents=True)
    for name in ("__init__.py", "notes.txt", "numpy/mine.py"):
        Path("code", name).write_text("mine")
    Path("other.py").write_text(SCRIPT)
    twospin("generate", "other.py", "--out", "code")
    before = contents("code")
    twospin("generate", "my.py", "--out", "code")
    assert before.items() < contents("code").items()
    twospin("generate", "other.py", "--out", "code", "--check")
    Path("code/c/my.c").write_text("mine")
    assert "not a generated file" in twospin("generate", "my.py", "--out", "code", status=2).stderr
    assert Path("code/c/my.c").read_text() == "mine"


def test_a_failed_run_leaves_the_old_files_whole():
    twospin("generate", "my.py", "--out", "code")
    Path("code/numpy/my.py").unlink()
    Path("code/numpy/my.py").mkdir()  # the last file to be written cannot be
    before = contents("code")
    edit('"gamma": area', '"gamma": 2 * area')
    twospin("generate", "my.py", "--out", "code", status=2)
    assert contents("code") == before


def test_the_hash_seed_changes_no_byte():
    for seed in "12":
        command = [sys.executable, "-m", "twospin_sym", "generate", EVERY_OPERATION, "--out", seed]
        subprocess.run(command, check=True, env=os.environ | {"PYTHONHASHSEED": seed})
    assert contents("1") == contents("2")


@pytest.mark.parametrize("example", ["unequal_offsets", "spherical_pendulum"])
def test_a_shipped_example_verifies(example):
    result = twospin("verify", EXAMPLES / f"{example}.py", "--json", "--digits", 12)
    report = json.loads(result.stdout)
    assert list(report["topics"]) == [example]  # and not those of the paper that it imports
    assert report["steps"]["proved"] > 5
    assert report["checks"]
