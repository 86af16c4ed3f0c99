"""`integrate_elliptic` against FLINT's rigorous quadrature, which knows no elliptic function."""

import math
import random
from itertools import pairwise

import pytest
import sympy as sp
from flint import acb, acb_poly, arb, fmpq, fmpq_poly

from twospin_sym import integrate_elliptic
from twospin_sym.numbers.precision import working_precision
from twospin_sym.symbolic import Derivation

u = sp.Symbol("u")
DIGITS = 40
BITS = 1000
ZERO = sp.S.Zero
HALF = sp.Rational(1, 2)
TINY = sp.Rational(1, 10**30)


def ball(number):
    return arb(str(sp.N(number, BITS // 3))) * (1 + arb(0, 1) * arb(2) ** (20 - BITS))


def from_end(factors, end, middle):
    """∫ Π polynomial**power from `end` to `middle`, with u − end or 1/u proportional to x²."""
    stretch = -ball(middle) if end.is_infinite else ball(middle - end)
    x_power, in_square = -3 if end.is_infinite else 1, []
    for polynomial, power in factors:
        coefficients = [ball(c) for c in sp.Poly(polynomial, u).all_coeffs()[::-1]]
        if end.is_infinite:
            coefficients = [c * ball(middle) ** k for k, c in enumerate(coefficients)][::-1]
            x_power -= 2 * power * (len(coefficients) - 1)
        else:
            coefficients = acb_poly(coefficients)(acb_poly([ball(end), stretch])).coeffs()
        while coefficients[0].contains(0):
            del coefficients[0]
            x_power += 2 * power
        in_square.append((acb_poly(coefficients), power))

    def integrand(x, analytic):
        return x ** int(x_power) * math.prod(
            f(x * x).rsqrt(analytic=analytic) if power == -HALF else f(x * x) ** int(power)
            for f, power in in_square
        )

    tolerance = arb(10) ** -(DIGITS + 30)
    with working_precision(BITS // 3):
        integral = acb.integral(integrand, 0, 1, rel_tol=tolerance, abs_tol=tolerance**5)
    return 2 * stretch * integral.real


def near_singularities(polynomial):
    """The real parts of the roots next to the axis: the quadrature must stop there."""
    polynomial = sp.Poly(polynomial, u)
    if not all(c.is_Rational for c in polynomial.coeffs()):
        return []
    roots = fmpq_poly([fmpq(c.p, c.q) for c in polynomial.all_coeffs()[::-1]]).complex_roots()
    close = [z.real for z, _ in roots if 0 < z.imag < (1 + abs(z)) / 100]
    return sorted({round(sp.Rational(str(x.mid().fmpq())) / TINY**3) * TINY**3 for x in close})


def quadrature(R, P, a, b):
    if a > b:
        return -quadrature(R, P, b, a)
    cuts = [x for x in near_singularities(P * sp.denom(R)) if a < x < b]
    far = 1 + 2 * sp.ceiling(max(abs(x) for x in (a, b, ZERO, *cuts) if x.is_finite))
    low, high = (sp.sign(x) * far if x.is_infinite else x for x in (a, b))
    factors, total = [*(x.as_base_exp() for x in sp.Mul.make_args(R)), (P, -HALF)], 0
    for start, end in pairwise([a, low, *cuts, high, b]):
        if start != end:
            middle = end if start.is_infinite else start if end.is_infinite else (start + end) / 2
            for sign, limit in ((1, start), (-1, end)):
                total += sign * from_end(factors, limit, middle) if limit != middle else 0
    return total


def assert_right(R, P, a, b, **options):
    R, P, a, b = map(sp.S, (R, P, a, b))
    value = integrate_elliptic(R, P, (u, a, b), **options).evalf(DIGITS)
    assert value.is_Number
    with working_precision(BITS):
        expected = quadrature(R, P, a, b)
        if value == 0:
            assert abs(expected) < arb(10) ** -(DIGITS + 20)
        else:
            assert abs(ball(sp.Rational(value)) / expected - 1) < arb(10) ** -DIGITS


def random_integral(generator, number):
    """R, P, a and b, with roots, poles and limits drawn from `number()`."""

    def pair():
        return (u - number()) ** 2 + (abs(number()) or 1) ** 2

    degree = generator.choice([3, 4, 4])
    if generator.random() < 0.25:
        P = u**degree + sum(generator.randint(-5, 5) * u**k for k in range(degree))
        roots = sp.Poly(P, u).real_roots()
    else:
        pairs = generator.randint(0, degree // 2)
        roots = [number() for _ in range(degree - 2 * pairs)]
        P = sp.prod([u - root for root in roots]) * sp.prod(pair() for _ in range(pairs))
    ends = [-sp.oo, *sorted(set(roots), key=lambda x: x.evalf(100)), sp.oo]
    start, end = generator.choice(list(pairwise(ends)))
    inside = [x for x in (number() for _ in range(30)) if start < x < end]
    allowed = [x for x in (start, end) if roots.count(x) < 2]
    limits = list(dict.fromkeys([*allowed, *inside[:2]]))
    if len(limits) < 2:
        return random_integral(generator, number)
    a, b = generator.sample(limits, 2)
    low, high = sorted([a, b], key=lambda x: x.evalf(100))
    above = sum(1 for root in roots if root == high or root > high)
    P *= (-1) ** above * (abs(number()) or 1)

    bottom = sp.S.One
    for _ in range(generator.randint(0, 3)):
        pole = generator.choice([number(), number(), *(x for x in roots if x.is_Rational)])
        factor = pair() if low <= pole <= high or generator.random() < 0.2 else u - pole
        bottom *= factor ** generator.choice([1, 1, 2, 3])
    size = sp.degree(bottom, u) + (0 if a.is_infinite or b.is_infinite else generator.randint(0, 3))
    top = u**size + sum(generator.randint(-3, 3) * u**k for k in range(size))
    return top / bottom, P, a, b


@pytest.mark.parametrize("seed", range(16))
def test_random_integrand(seed):
    generator = random.Random(seed)

    def number():
        return sp.Rational(generator.randint(-8, 8), generator.choice([1, 1, 2]))

    derivation = Derivation("") if seed % 4 == 0 else None
    assert_right(*random_integral(generator, number), derivation=derivation)


LEGENDRE = (1 - u**2) * (4 - u**2)
SPECIAL = {
    "a limit at the mirror image of a pole": (1 / (u + HALF), 1 - u**4, 0, HALF),
    "the mirror image inside": (1 / (2 * u + 1), LEGENDRE, 0, 1),
    "the same with no real root": (1 / (u + 1), (u**2 + 1) * (u**2 + 4), 0, 1),
    "the same with two": (1 / (u + 1), u**3 + 2, 0, 1),
    "a pole at φ = 0": (1 / u**3, 1 - u**4, HALF, 1),
    "the same in tan φ": (1 / u, (u**2 + 1) * (u**2 + 4), 1, sp.oo),
    "a pole at φ = π/2": (u**3, (u**2 + 1) * (u**2 + 4), -1, 2),
    "a pole at t = ∞": (u**3, 1 - u**4, -HALF, 1),
    "a pole between the root and the interval": (1 / (u - 2), u**3 - u, 3, sp.oo),
    "a pole before the interval is reached": (1 / (u - 3), u**3 - u, 1, 2),
    "a pole where P > 0 between other roots": (1 / (u - 3), LEGENDRE, -1, HALF),
    "imaginary poles, with n < 0": (u / (4 * u**2 + 1), (u**2 + 1) * (u**2 + 4), 0, 1),
    "with 0 < n < m": (u / (u**2 + 2), (u**2 + 1) * (u**2 + 4), 0, 1),
    "with m < n < 1": (u / (u**2 + 9), (u**2 + 1) * (u**2 + 4), 0, 1),
    "poles at complex roots": (1 / (u**2 + 1) ** 2, 1 - u**4, -1, HALF),
    "a double pole and an infinite limit": (1 / (u - 3) ** 2, LEGENDRE, -sp.oo, -2),
    "the whole line": (u / (u**2 + u + 1) ** 2, u**4 + u + 1, -sp.oo, sp.oo),
    "the golden ratio": (1 / (u**2 - u - 1), u**4 - 10 * u**2 + 1, -HALF / 2, HALF / 2),
    "an irreducible quintic of poles": (1 / (u**5 - u + 3), 1 - u**3, 0, 1),
    "an irreducible quartic of poles": (u / (u**4 + u + 1), u**3 - 3 * u + 1, 2, sp.oo),
    "algebraic coefficients": (1 / (u + sp.sqrt(3)), u**3 + sp.sqrt(2) * u + sp.cbrt(2), 0, 1),
    "transcendental ones": (u / (u + sp.E), sp.pi * u**4 + u + sp.sqrt(2), 0, sp.log(2)),
    "a quintic with π": (1 / (u**5 + u + sp.pi), 1 - u**4, 0, 1),
    "a repeated root that only ℚ(√2) sees": (1, sp.expand((u - sp.sqrt(2)) ** 2 * (u + 1)), -1, 1),
    "one that needs (√π)² = π": (u, (u - sp.sqrt(sp.pi)) * (u**2 - sp.pi) * (u + 4), 2, 3),
    "a root written as a cosine": (1, u**3 - 3 * u + 1, 0, 2 * sp.cos(4 * sp.pi / 9)),
    "a radicand too long to factor": (1, ((u - 9000) ** 2 + TINY) * (u**2 + 7 * TINY + 1), 0, 1),
    "m near 1": (1, (1 - u**2) * (1 + TINY - u**2), 0, 1),
    "m near 0": (u**2, (1 - u**2) * (1 - TINY * u**2), 0, 1),
    "a nearly double root inside": (u, (u**2 + TINY**2) * (1 - u**2), -HALF, 1),
    "the same, irreducible": (1, u**4 + u**2 + TINY * u + TINY, -1, 1),
    "a pole next to a limit": (1 / (u - 1 - TINY), 4 - u**4, 0, 1),
    "a pole next to a root": (1 / (u + 1 + TINY) ** 2, 1 - u**4, 0, 1),
    "a complex pole next to the interval": (1 / (u**2 + TINY), u**3 + 1, -1, 1),
    "a short interval": (u**2, u**3 + 2, 1, 1 + TINY),
    "a double root, complete": (1 / (u**2 + u + 1), (u - 2) ** 2 * (1 - u**2), -1, 1),
    "a double root and a ray": (1 / (u**2 + 1), (u - 2) ** 2 * (1 - u), -sp.oo, 1),
    "a double root and the whole line": (1, (u**2 + u + 1) ** 2, -sp.oo, sp.oo),
    "a triple root that R cancels": (u, u**3 * (2 - u), 0, 2),
    "a quadruple root": (1 / (u + 1), u**4, 1, sp.oo),
    "a quadratic": (1 / (u**2 + 2 * u + 2), u**2 + 1, -sp.oo, sp.oo),
    "an exact derivative": (u**2, u**3 + 1, 0, 2),
}


@pytest.mark.parametrize("name", SPECIAL)
def test_special_position(name):
    proved = name.startswith(("a pole", "with", "the mirror", "the same", "a double", "a root"))
    assert_right(*SPECIAL[name], derivation=Derivation(name) if proved else None)
