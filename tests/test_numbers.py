"""Exact inputs, certified digits, and the other kinds of number."""

import copy
import math
import multiprocessing
import os
import pickle
import sys
import threading
from decimal import Decimal
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
from flint import arb
from hypothesis import given, settings
from hypothesis import strategies as st

from twospin_sym import InputError, PrecisionError
from twospin_sym.cli.common import print_rows
from twospin_sym.files import written_whole
from twospin_sym.numbers import jet
from twospin_sym.numbers.digits import decimal_text, narrow_balls, to_text
from twospin_sym.numbers.parser import exact
from twospin_sym.numbers.precision import working_precision
from twospin_sym.numbers.results import rounded, to_digits

seeded = settings(derandomize=True, deadline=None, max_examples=60)


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("0.2", Fraction(1, 5)),
        (" 1 / 5 ", Fraction(1, 5)),
        ("−2^2", -4),
        ("2**-2**2", Fraction(1, 16)),
        ("1E-3 + .5", Fraction(501, 1000)),
        ("sqrt(9/4)", Fraction(3, 2)),
        ("0.5*π/pi", Fraction(1, 2)),
        (Decimal("1.25"), Fraction(5, 4)),
        (0.1, Fraction(0.1)),
        (mpmath.mpf(-0.375), Fraction(-3, 8)),
        pytest.param("0." + "3" * 9000, Fraction(10**9000 // 3, 10**9000), id="9000 digits"),
    ],
)
def test_typed_numbers_are_exact(typed, value):
    assert exact(typed, "x").rational == value


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("9**9**9**9", "exponent"),
        ("(10**999)**999", "too many digits"),
        ("1e999999999", "1e1000"),
        ("1e-1001", "1e-1000"),
        ("(" * 500 + "1" + ")" * 500, "more than 120"),
        ("__import__('os')", "unexpected"),
        ("nan", "finite"),
        (float("inf"), "not finite"),
        ("1,5", "point"),
        ("2pi", "unexpected 'pi'"),
        ("(1", "missing"),
        ("", "missing"),
        ("1/(sqrt(2)**2 - 2)", "division by zero"),
        ("tan(pi/2)", "division by zero"),
        ("sqrt(-1)", "not real"),
        (1j, "not a real number"),
        (None, "not a real number"),
    ],
)
def test_bad_numbers_are_refused_with_their_cause(typed, cause):
    with pytest.raises(InputError, match="cannot read omega") as error:
        exact(typed, "omega")
    assert cause in str(error.value)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("sqrt(2 - sqrt(2))/2", "sin(pi/8)"),
        ("sqrt(2) + sqrt(3)", "sqrt(5 + 2*sqrt(6))"),
        ("cos(pi/5)", "(1 + sqrt(5))/4"),
        ("8**(1/3)", "2"),
    ],
)
def test_algebraic_numbers_compare_exactly(first, second):
    assert exact(first, "x") == exact(second, "x")
    assert exact(first, "x") < exact(f"{second} + 1e-900", "x")


def test_a_tie_that_cannot_be_decided_is_refused():
    with pytest.raises(PrecisionError, match="boundary"):
        exact("sin(1)**2 + cos(1)**2 - 1", "x").sign()


@seeded
@given(st.fractions(max_denominator=10**9).filter(bool), st.integers(-60, 60), st.integers(1, 70))
def test_digits_are_correctly_rounded(fraction, exponent, digits):
    value = fraction * Fraction(10) ** exponent
    text = decimal_text(rounded(exact(value, "x"), digits))
    _, figures, last_place = Decimal(text).as_tuple()
    assert abs(Fraction(text) - value) <= Fraction(10) ** (last_place + len(figures) - digits) / 2
    assert len(figures) >= digits


def test_precision_rises_past_cancellation():
    balls = narrow_balls(lambda: {"x": (1 + arb(10) ** -80).sqrt() - 1}, 5)
    assert to_text(balls["x"], 5) == "5.0000e-81"


def test_digits_that_never_settle_are_refused():
    with pytest.raises(PrecisionError, match="20 digits of x"):
        narrow_balls(lambda: {"x": arb(1, 1e-10)}, 20)


def test_jets_enclose_derivatives():
    def function(ctx, x, y):
        carlson = ctx.elliprj(x**2, 1 / y, 1, abs(x - y)) * ctx.elliprf(0, x, y)
        return carlson - ctx.atan(ctx.sqrt(x) / ctx.cos(y)) + 2 / ctx.sin(-x)

    with working_precision(200), mpmath.workdps(60):
        x, y = jet.Jet(arb(0.3), (arb(1), arb(0))), jet.Jet(arb(0.8), (arb(0), arb(1)))
        for slope, order in zip(
            function(jet.context(), x, y).slopes, [(1, 0), (0, 1)], strict=True
        ):
            true = mpmath.diff(lambda a, b: function(mpmath.mp, a, b), (0.3, 0.8), order)
            assert slope.contains(arb(true))
            assert slope.rad() < 1e-12


def test_a_failed_write_leaves_the_old_file(tmp_path):
    def interrupted():
        with written_whole(tmp_path / "kept") as scratch:
            scratch.write_text("new")
            raise KeyboardInterrupt

    (tmp_path / "kept").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        interrupted()
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_sums_of_multiples_of_pi_cancel_exactly():
    assert exact("(pi - 1) + 1", "x").sin().rational == 0
    assert exact("2*(1 + pi/2) - pi", "x").rational == 2
    assert float(exact("(1 + pi)*(2 - pi)/pi", "x")) == pytest.approx(1 + 2 / math.pi - math.pi)


def test_numpy_numbers_are_exact():
    assert exact(np.array(0.5), "x").rational == Fraction(1, 2)
    third = np.longdouble(1) / 3
    assert exact(third, "x").rational == Fraction(*third.as_integer_ratio())


def test_only_zero_rounds_to_zero():
    assert decimal_text(rounded(exact("sqrt(2)**2 - 2 + 1e-900", "x"), 3)) == "1.00e-900"
    assert decimal_text(rounded(exact("sqrt(2)**2 - 2", "x"), 3)) == "0.0"


@pytest.mark.parametrize("digits", [1, 3, 30, 5000])
def test_a_result_never_shows_uncertified_digits(digits):
    value = rounded(exact("2/3", "x"), digits)
    text = "0." + "6" * (digits - 1) + "7"
    assert str(value) == repr(value) == repr(pickle.loads(pickle.dumps(value))) == text
    assert float(value) == float(text)


def test_results_are_mpmath_numbers_that_keep_their_digits():
    with mpmath.workdps(5):
        value = rounded(exact("2/3", "x"), 40)
        for result in (value, -value, value + 0, copy.deepcopy(value)):
            assert isinstance(result, mpmath.mpf)
            assert str(abs(result)) == "0." + "6" * 39 + "7"
        assert str(mpmath.mpf(1) * value) == "0.66667"


def test_a_value_that_cannot_be_told_from_zero_shows_its_bound(capsys):
    def compute():
        return {"tiny": (1 + arb(10) ** -400).sqrt() - 1, "zero": arb(0)}

    tiny, zero = to_digits(compute, 5, inputs=()).values()
    text = decimal_text(tiny)
    assert isinstance(tiny, mpmath.mpf)
    assert tiny == float(text) == Decimal(text) == 0
    assert -400 < Decimal(text).as_tuple().exponent <= -110
    assert repr(tiny) == str(pickle.loads(pickle.dumps(tiny))) == text
    print_rows([("x", f"{text}  {decimal_text(zero)}  1.0e-7")])
    assert capsys.readouterr().out == f"x  0±1{text[1:]}  0.0  1.0e-7\n"
    assert decimal_text(to_digits(compute, 5)["tiny"]) == "5.0000e-401"


@seeded
@given(st.floats(-1, 1), st.floats(1e-300, 1e-100))
def test_the_bound_holds_the_whole_ball(place, radius):
    ball = arb(place * radius, radius)
    bound = Fraction(10) ** Decimal(to_text(ball, 5)).as_tuple().exponent
    assert radius * (1 + abs(place)) < bound < 300 * radius


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning")
def test_a_child_does_not_wait_for_a_thread_that_the_fork_left_behind():
    entered, leave, usual = threading.Event(), threading.Event(), flint.ctx.prec

    def busy():
        with working_precision(777):
            entered.set()
            leave.wait()

    def child():
        sys.exit(flint.ctx.prec != usual or str(rounded(exact("2/3", "x"), 3)) != "0.667")

    threading.Thread(target=busy).start()
    entered.wait()
    process = multiprocessing.get_context("fork").Process(target=child, daemon=True)
    process.start()
    leave.set()
    process.join(30)
    assert process.exitcode == 0
