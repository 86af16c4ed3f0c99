import json
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy as np
import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from twospin_sym.cli import main
from twospin_sym.generated.numpy.quartic import quartic
from twospin_sym.generated.numpy.table1 import table1_complex, table1_real

REFERENCE = json.loads((Path(__file__).parent / "data" / "integrals.json").read_text())
INTEGRALS = ("time_integral", "phase_integral")
BORDER = "sqrt(6)/16"  # at ω = r₀ = 1, where γ₁ = γ₂ = −4
mp = mpmath.MPContext()
mp.dps = 150


def run(omega, r0, s, *options):
    return CliRunner().invoke(main, ["table1", "--omega", omega, "--r0", r0, "--s", s, *options])


def table(*arguments):
    result = run(*arguments, "--json")
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def numbers(document):
    """Every real number of the output, by its path."""
    for key, value in document.items():
        if isinstance(value, dict):
            yield from ((f"{key}.{path}", x) for path, x in numbers(value))
        elif isinstance(value, str) and key not in ("column", "relative_error_bound"):
            yield key, value


def error(text, true):
    return abs(mp.mpf(text) / mp.mpf(true) - 1)


@pytest.mark.parametrize("row", REFERENCE, ids=lambda row: "-".join(list(row.values())[:3]))
def test_it_reproduces_the_reference(row):
    limits = [x for key in ("from", "to") if key in row for x in (f"--{key}", row[key])]
    found = table(row["omega"], row["r0"], row["s"], *limits)
    assert found["column"] == row["column"]
    for key in ("beta1", "beta2", *INTEGRALS):
        assert error(found[key], row[key]) < 1e-40


@pytest.mark.parametrize(
    "arguments",
    [
        ("1", "0.7", "1e-12"),
        ("0.3", "0.7", "-1e-12"),
        ("1", "0.7", "1e-150", "--from", "1", "--to", "2"),
        ("1", "sqrt(2)-1e-30", "1e-20"),
        ("sqrt(2)/2", "1", "1e-30"),  # E = 0
        ("1", "1", "1-1e-40"),
        ("1", "1", BORDER),
        ("1", "1", f"{BORDER}+1e-60"),
        ("1", "1", f"{BORDER}-1e-60"),
        ("2", "1e-9", "1e-9"),
        ("1e-6", "1", "0.5"),
        ("1e4", "0.5", "sqrt(7)/4", "--to", "2"),  # the rim, where 1/r₀ is a root
        ("1", "0.9", "0.3", "--from", "0.75264929099994666638676434102443410909766031"),
        ("1", "0.9", "0.3", "--from", "2", "--to", "2+1e-300"),
        ("pi", "sin(1)", "1/3", "--from", "pi/2", "--to", "1"),
    ],
    ids=" ".join,
)
def test_every_digit_is_right_in_the_hard_places(arguments):
    short, long = (table(*arguments, "--digits", digits) for digits in ("20", "60"))
    truth = dict(numbers(long))
    for key, text in numbers(short):
        true = mp.mpf(truth[key])
        assert mp.mpf(text) == mp.mpf(mp.nstr(true, 20)), key
        if true and not key.startswith(("as_printed", "quadrature")):
            assert error(text, true) <= mp.mpf(short["relative_error_bound"]) <= 5.1e-20
    for key in INTEGRALS:
        assert mp.mpf(long[key]) != 0
        assert long["quadrature"][key]["value"] == long[key]


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.integers(-20, 20), st.integers(1, 141), st.integers(-99, 99).filter(bool))
def test_quadrature_agrees_and_the_printed_table_fails_only_where_known(power, hundredths, share):
    r0 = Fraction(hundredths, 100)
    s = f"{share}/100*sqrt({r0**2 * (2 - r0**2)})"
    found = table(f"1.5**{power}", str(r0), s, "--digits", "30")
    assert [x["digits_of_agreement"] for x in found["quadrature"].values()] == [30, 30]
    time, phase = found["as_printed"].values()
    assert (time["digits_of_agreement"], time["same_sign"]) == (30, False)
    assert (phase["digits_of_agreement"] == 30) == phase["same_sign"] == (found["column"] == "real")


def test_the_column_is_decided_exactly():
    below, on, above = (table("1", "1", BORDER + shift) for shift in ("-1e-200", "", "+1e-200"))
    assert [x["column"] for x in (below, on, above)] == ["real", "real", "complex"]
    assert (on["lambda2"], on["as_printed"]) == (None, None)
    assert mp.mpf(on["gamma1"]["real"]) == mp.mpf(on["gamma2"]["real"]) == -4
    assert mp.mpf(below["lambda2"]) > 1e190
    assert mp.mpf(above["lambda2"]) < -1e190
    assert below["time_integral"] == on["time_integral"] == above["time_integral"]
    assert "infinite" in run("1", "1", BORDER).stdout


def test_limits_may_be_swapped_equal_or_at_a_root():
    point = ("1", "1", BORDER)
    roots = ("4-4*sqrt(6)/3", "4+4*sqrt(6)/3")
    whole = table(*point)
    assert table(*point, "--from", roots[0], "--to", roots[1]) == whole
    backwards = table(*point, "--from", roots[1], "--to", roots[0])
    for key in INTEGRALS:
        assert backwards[key] == f"-{whole[key]}"
        for limits in (("--from", "2", "--to", "4/2"), ("--to", roots[0])):
            assert mp.mpf(table(*point, *limits)[key]) == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("0", "1", "0.5"), "must be above 0"),
        (("1", "1.5", "0.5"), "at most sqrt(2)"),
        (("1", "-1", "0.5"), "at most sqrt(2)"),
        (("1", "0.5", "sqrt(7)/4+1e-100"), "and 0.6614378"),
        (("1", "1", "0"), "Table 2"),
        (("1", "1", "-1"), "r = 1 and α = ωst"),
        (("1", "0.9", "0.3", "--to", "4.1"), "[0.75264929"),
        (("1", "3/10", "0.1", "--from", "-3"), "outside"),  # P > 0 there too, between the γ
        (("1", "1", BORDER, "--from", "4-4*sqrt(6)/3-1e-90"), "outside"),
        (("nan", "1", "0.5"), "omega"),
        (("1", "9**9**9**9", "0.5"), "r0"),
        (("1", "1", "0.5", "--digits", "10001"), "10000"),
    ],
)
def test_bad_input_names_its_cause(arguments, cause):
    result = run(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr


def test_the_command_does_not_import_sympy():
    line = [sys.executable, "-X", "importtime", "-m", "twospin_sym", "table1"]
    line += ["--omega", "1", "--r0", "0.9", "--s", "0.3"]
    finished = subprocess.run(line, capture_output=True, text=True, check=True)
    assert "flint" in finished.stderr
    assert "sympy" not in finished.stderr


@pytest.mark.parametrize("row", [row for row in REFERENCE if row["s"] != "1e-6"])
def test_numpy_gives_the_table_from_the_roots(row):
    A, B, C, discriminant = quartic(*(float(row[key]) for key in ("omega", "r0", "s")))
    beta1, beta2 = np.sort(np.roots([-1, 0, A, B, -C]).real)[2:]
    column = table1_complex if discriminant < 0 else table1_real
    found = column(beta1, beta2, C, float(row.get("from", beta1)), float(row.get("to", beta2)))
    for key in INTEGRALS:
        assert getattr(found, key) == pytest.approx(float(row[key]), rel=1e-12)


def test_long_work_is_announced_on_standard_error(monkeypatch):
    assert not run("1", "0.9", "0.3").stderr
    monkeypatch.setattr("twospin_sym.cli.common._MANY_DIGITS", 10)
    assert "50 digits" in run("1", "0.9", "0.3").stderr
