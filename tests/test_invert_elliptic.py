"""`invert_elliptic` against Taylor's method on u″ = P′(u)/2, which knows no elliptic function.

`python tests/test_invert_elliptic.py [COUNT [FIRST_SEED]]` draws more cases, and proves each.
"""

import random
import sys

import mpmath
import pytest
import sympy as sp

from twospin_sym import InputError, integrate_elliptic, invert_elliptic, to_function
from twospin_sym.symbolic import Derivation
from twospin_sym.symbolic.functions import cn, dn, sn
from twospin_sym.symbolic.steps.step import Status

u, t, u0, r1, r2, r3, r4 = sp.symbols("u t u0 r1:5")
a, b, c, k = sp.symbols("a b c k", positive=True)
HALF, TINY = sp.S.Half, sp.Rational(1, 10**30)
ctx = mpmath.MPContext()
ctx.dps = 50
TERMS = 30


def number(x):
    return ctx.mpf(sp.N(x, ctx.dps)._to_mpmath(ctx.prec))


def by_taylor(P, start, rising, end):
    """A time on the way to `end`, before u grows large, and u then."""
    p = [number(x) for x in sp.Poly(P, u).all_coeffs()[::-1]] + [0] * 4
    square = sp.N(sp.expand(sp.S(P).subs(u, start)), ctx.dps, chop=1e-45)
    x, v, time = number(start), (1 if rising else -1) * ctx.sqrt(number(square)), ctx.zero
    while time != end and abs(x) < 30:
        one, two, three = [x, v], [], []
        for n in range(TERMS):
            two.append(ctx.fdot(one[: n + 1], one[n::-1]))
            three.append(ctx.fdot(two, one[n::-1]))
            force = p[1] * (n == 0) / 2 + p[2] * one[n] + 1.5 * p[3] * two[n] + 2 * p[4] * three[n]
            one.append(force / ((n + 1) * (n + 2)))
        reach = 1 / max(1, *(abs(y) ** (1 / n) for n, y in enumerate(one) if n > TERMS - 6))
        step = ctx.sign(end) * ctx.ldexp(1, int(ctx.floor(ctx.log(reach / 8, 2))))
        step = min(step, end - time, key=abs)
        (x, v), time = ctx.polyval(one[::-1], step, derivative=True), time + step
    return sp.Rational(float(time)), x


def compare(motion, P, start, rising):
    assert not motion.has(sp.I)
    for end in (0, 0.25, -1.5, 4):
        time, expected = by_taylor(P, start, rising, end)
        value = sp.N(sp.S(motion).xreplace({t: time}), 25)
        assert abs(value - expected) < 1e-15 * (1 + abs(expected)), (P, start, rising, time)


# The multiplicities of the real roots, and those of the complex pairs.
ARRANGEMENTS = [
    *(((1,) * n, ()) for n in range(5)),
    *((real, ()) for real in [(2,), (2, 1), (3,), (2, 1, 1), (2, 2), (3, 1), (4,)]),
    *((real, (1,)) for real in [(), (1,), (1, 1), (2,)]),
    ((), (1, 1)),
    ((), (2,)),
    "even",
    "even",
    "coefficients",
]


def drawn(seed):
    """P, a start at which it is not negative, and a direction."""
    rng = random.Random(seed)
    arrangement = ARRANGEMENTS[seed % len(ARRANGEMENTS)]
    halves = [sp.Rational(n, 2) for n in range(-4, 5)]

    def constants(count):
        irrational = [sp.sqrt(2), -sp.pi / 2, 1 - sp.sqrt(3)] * (rng.random() < 0.3)
        return rng.sample(halves + irrational, count)

    while True:
        if arrangement == "coefficients":
            P, roots = sp.Poly([1, *constants(rng.choice([3, 4]))], u).as_expr(), []
        elif arrangement == "even":
            centre, e, f = constants(3)
            z = u - centre
            P = (z**2 - e) * (z**2 - f) if rng.random() < 0.7 else z**4 + e * z**2 + f
            roots = [centre, *(centre + s * sp.sqrt(x) for x in (e, f) if x > 0 for s in (1, -1))]
        else:
            real, pairs = arrangement
            roots = constants(len(real))
            P = sp.prod((u - x) ** n for x, n in zip(roots, real, strict=True))
            P *= sp.prod(
                ((u - constants(1)[0]) ** 2 + rng.randint(1, 6) * HALF) ** n for n in pairs
            )
        P = rng.choice([-1, 1]) * rng.choice([HALF, 1, 3 * HALF]) * sp.S(P)
        P = sp.expand(P) if rng.random() < 0.5 else P
        start = rng.choice(roots) if roots and rng.random() < 0.4 else constants(1)[0] * 7 / 5
        if sp.N(sp.expand(P.subs(u, start)), 30, chop=1e-25) >= 0:
            return P, start, rng.random() < 0.5


@pytest.mark.parametrize("seed", range(2 * len(ARRANGEMENTS)))
def test_a_random_motion_is_that_of_taylors_method(seed):
    P, start, rising = drawn(seed)
    compare(invert_elliptic(P, u, t, start, rising), P, start, rising)


def assert_proved(P, start, rising, order):
    derivation = Derivation("A motion")
    invert_elliptic(P, u, t, start, rising, order, derivation=derivation)
    for name in ("It obeys the equation", "Its acceleration", "Its start"):
        assert derivation.step(name).status is Status.PROVED
    assert not any(step.warnings for step in derivation.steps)
    return derivation


_duffing = sp.sqrt(a**2 + b**2) * t, a**2 / (a**2 + b**2)
_orbit = sp.sqrt(r3 - r1) * t / 2, (r2 - r1) / (r3 - r1)
TEXTBOOK = {
    "pendulum": ((1 - u**2) * (k**2 - u**2), 0, [k, 1], k * sn(t, k**2)),
    "Duffing": ((a**2 - u**2) * (u**2 + b**2), a, None, a * cn(*_duffing)),
    "rigid body": ((a**2 - u**2) * (u**2 - b**2), a, [b, a], a * dn(a * t, 1 - b**2 / a**2)),
    "soliton": (u**2 * (c - 2 * u), c / 2, None, c / 2 / sp.cosh(sp.sqrt(c) * t / 2) ** 2),
    "sech pulse": (u**2 * (a**2 - u**2), a, None, a / sp.cosh(a * t)),
    "kink": ((1 - u**2) ** 2, 0, None, sp.tanh(t)),
    "Kepler": ((k**2 - (a * u - 1) ** 2) / a**2, (1 + k) / a, None, (1 + k * sp.cos(t)) / a),
    "Schwarzschild": (
        (u - r1) * (u - r2) * (u - r3),
        r1,
        [r1, r2, r3],
        r1 + (r2 - r1) * sn(*_orbit) ** 2,
    ),
    "growth": (u**2, a, None, a * sp.exp(t)),
    "escape": (u**4, 1, None, 1 / (1 - t)),
}


@pytest.mark.parametrize("name", TEXTBOOK)
def test_a_known_motion_has_its_known_form(name):
    P, start, order, known = TEXTBOOK[name]
    assert invert_elliptic(P, u, t, start, order=order) == known
    assert_proved(P, start, True, order)


VALUES = {r1: -2, r2: -HALF, r3: HALF, u0: 1, r4: 3, a: 2, b: HALF, c: 3}


@pytest.mark.parametrize(
    ("P", "order"),
    [
        ((a**2 - u**2) * (u**2 + b**2), [-a, u0, a]),
        ((a**2 - u**2) * (u**2 - b**2), [b, u0, a]),
        (u**2 * (a**2 - u**2), [0, u0, a]),
        (c**2 + u0**2 - u**2 + (u0**4 - u**4) / 2, None),
        (-(u - r1) * (u - r2) * (u - r3) * (u - r4), [r1, r2, r3, u0, r4]),
        ((r4 - u) * (u - r1) * ((u - r2) ** 2 + b**2), [r1, u0, r4]),
        ((u**2 + a**2) * ((u - c) ** 2 + b**2), None),
    ],
)
def test_a_symbolic_start_gives_the_motion_and_its_proof(P, order):
    motion = invert_elliptic(P, u, t, u0, False, order)
    compare(motion.subs(VALUES), P.subs(VALUES), 1, False)
    assert assert_proved(P, u0, False, order).step("Its direction").status is Status.PROVED


@pytest.mark.parametrize(
    ("P", "start"),
    [
        (3 * (u**4 + 1 - sp.sqrt(3)) / 2, 3),
        (1 - u**4, sp.Rational(6, 7)),
        (1 + u**4, 3),
        ((1 - u**2) * (1 + TINY - u**2), HALF),
    ],
)
def test_special_and_ill_conditioned_parameters_are_proved_and_judged(P, start):
    assert assert_proved(P, start, False, None).step("Its direction").status is Status.PROVED


def test_roots_without_radicals_are_named_in_the_proof():
    derivation = assert_proved(u**3 - 3 * u + 1, 0, True, None)
    assert derivation.step("The roots are those of P").status is Status.DEFINITION


@pytest.mark.parametrize("P", [0, (u - 1) ** 2, -((u - 1) ** 2) * (u**2 + 1), (u - 1) ** 3])
def test_it_rests_at_a_multiple_root(P):
    derivation = Derivation("Rest")
    assert invert_elliptic(P, u, t, 1, derivation=derivation) == 1
    assert derivation.steps[-1].status is Status.PROVED


@pytest.mark.parametrize("P", [1 - u**2, 1 - u**3, 1 - u**4, (1 - u) * u * (u + 2) * (u + 5)])
def test_the_direction_has_no_effect_at_a_turning_point(P):
    assert invert_elliptic(P, u, t, 1, True) == invert_elliptic(P, u, t, 1, False)


def test_an_escape_ends_at_the_time_of_its_integral():
    end = integrate_elliptic(1, u**3 + 1, (u, 0, sp.oo))
    just_before = sp.Rational(str(end.evalf(30))) - sp.Rational(1, 10**6)
    value = invert_elliptic(u**3 + 1, u, t, 0).subs(t, just_before).evalf(20)
    assert abs(value / 4e12 - 1) < 1e-9  # u = 4/(end − t)² there


@pytest.mark.parametrize("P", [1 + u - u**4, sp.pi + sp.sqrt(2) * u - u**4, (1 - u**2) * (2 - u)])
def test_it_goes_into_a_function_and_an_export(P):
    motion = invert_elliptic(P, u, t, 0)
    time, expected = by_taylor(P, 0, True, -2.5)
    assert to_function(t, motion)(float(time)) == pytest.approx(float(expected), rel=1e-12)
    assert abs(to_function(t, motion, "mpmath")(float(time)) - expected) < 1e-14
    assert Derivation("Code").export("motion", [t], {"u": motion}).outputs["u"] == motion


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((1 - u**2, u, t, 2), "negative at the start u = 2"),
        ((-1, u, t, 0), "negative at the start"),
        ((1 + u**5, u, t, 0), "degree 5"),
        ((1 + u ** (10**9), u, t, 0), "degree"),
        ((sp.cos(u), u, t, 0), "must be a polynomial"),
        ((1 - u**2, u, t, 0.5), "Rational"),
        (("1 - u**2", u, t, 0), "not str"),
        ((1 + sp.I * u, u, t, 0), "must be real"),
        ((1 - u**2, u, t, sp.oo), "not finite"),
        ((1 - u**2, u, u, 0), "two different Symbols"),
        ((1 - u**2, u, 1, 0), "two different Symbols"),
        ((1 - t * u**2, u, t, 0), "must not depend on t"),
        ((1 - u**2, u, t, u), "the start on u"),
        ((1 - u**2, u, t, 0, [0, 1]), "True or False"),
        ((1 - u**2, u, t, u0), r"order=\[0, 1 - u0\*\*2\]"),
        (((1 - u**2) * (k**2 - u**2), u, t, 0), r"order=\[k\*\*2, 1\]"),
        ((1 + r1 * u**2, u, t, 0), "sign of r1"),
        ((1 + a * u + u**3, u, t, 0), "linear and quadratic factors"),
        ((1 - u**2, u, t, u0, True, [1, u0, 0]), "contradictory"),
    ],
)
def test_bad_input_is_refused_with_its_cause(arguments, cause):
    derivation = Derivation("Nothing")
    with pytest.raises(InputError, match=cause):
        invert_elliptic(*arguments, derivation=derivation)
    assert not derivation.steps


if __name__ == "__main__":
    count, first = (*map(int, sys.argv[1:]), *(420, 0)[len(sys.argv) - 1 :])
    failures = 0
    for seed in range(first, first + count):
        P, start, rising = drawn(seed)
        try:
            compare(invert_elliptic(P, u, t, start, rising), P, start, rising)
            invert_elliptic(P, u, t, start, rising, derivation=Derivation("A motion"))
        except Exception as error:
            failures += 1
            print(seed, P, start, rising, repr(error)[:300], sep=" | ", flush=True)
    print(f"{failures} of {count} fail")
    sys.exit(bool(failures))
