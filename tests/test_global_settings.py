"""No result depends on what the user has set in FLINT, mpmath, NumPy or decimal."""

import decimal
from contextlib import contextmanager

import flint
import mpmath
import numpy as np
import pytest
import sympy as sp
from click.testing import CliRunner

from twospin_sym import (
    Extremal,
    PrecisionError,
    grape,
    integrate_elliptic,
    shaped_pulse,
    solve,
    solve_all,
)
from twospin_sym.cli import main
from twospin_sym.numbers.precision import working_precision


@contextmanager
def unusual_settings():
    traps = list(decimal.getcontext().traps)
    with (
        flint.ctx.workprec(10),
        mpmath.workdps(3),
        np.errstate(all="raise"),
        decimal.localcontext(prec=2, rounding=decimal.ROUND_UP, traps=traps),
    ):
        yield
        assert (flint.ctx.prec, mpmath.mp.dps, np.geterr()["under"]) == (10, 3, "raise")


def described(pulse):
    state = pulse.at([0, pulse.duration / 3])
    return repr(pulse), pulse.optimality, [str(x) for x in (*state.field.flat, *state.M1.flat)]


def assert_unchanged(work):
    with unusual_settings():
        found = work()  # first, so that no cache holds the usual result
    assert found == work()


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize(
    "arguments", [(1, 90), (0.2, 90), ("sqrt(15)/2", 90), ("sin(pi/8) + 1e-9", 90), (3, "1e-12")]
)
def test_solve(arguments, digits):
    assert_unchanged(lambda: described(solve(*arguments, digits)))


def test_solve_all():
    assert_unchanged(lambda: [described(pulse) for pulse in solve_all(1, up_to=6.6)[0]])


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize("name", [(1, 0.9, 0.3), (1, 0.9, 0), (1, 1, 1), (2, 0.5, 1e-200)])
def test_extremal(name, digits):
    def work():
        extremal = Extremal(*name, digits=digits)
        state = extremal.at([1e-200, 2])
        return [str(x) for x in (*state.M1.flat, extremal.period, extremal.return_time(2))]

    assert_unchanged(work)


@pytest.mark.parametrize(
    "line",
    [
        "table1 --omega 1 --r0 0.9 --s 0.3 --to 2",
        "table1 --omega 3 --r0 0.5 --s 1e-12 --digits 20",
        "table1 --omega 1 --r0 0.9 --s 0.3 --to 9",
        "solve --omega 1 --within 0.015 --digits 12",
    ],
)
def test_commands(line):
    assert_unchanged(lambda: CliRunner().invoke(main, line.split(), catch_exceptions=False).stdout)


def test_shaped_pulse():
    assert_unchanged(lambda: shaped_pulse("-300Hz", "450Hz", "500Hz").duration_s)


def test_grape():
    assert_unchanged(lambda: grape(1, durations=[1.9], slices=8, restarts=1).trials[0].merit)


def test_integrate_elliptic():
    u = sp.Symbol("u")
    assert_unchanged(lambda: integrate_elliptic(1 / (u + 3), u**4 + u + 1, (u, 0, 2)).evalf(30))


def test_a_precision_that_is_changed_within_a_call_gives_no_result():
    before = flint.ctx.prec
    with pytest.raises(PrecisionError, match="another thread"), working_precision(100):
        flint.ctx.prec = 10
    assert flint.ctx.prec == before
