# Written by `twospin generate`. Do not edit.
"""Real functions of balls that stay finite at the edge of their domain.

A ball that reaches over the edge is cut to the domain, so the result encloses the value at every
point of the ball where there is one. A ball wholly outside the domain gives nan.
"""

from collections.abc import Callable

from flint import acb, arb, fmpq, fmpz

Real = arb | fmpq | fmpz | int | float | str
Truth = bool | None  # None where the balls are too wide to tell


def square(x: arb) -> arb:
    return x * x  # x**2 is nan where the ball holds zero


def sqrt(x: arb) -> arb:
    return x.sqrt() if x > 0 else _monotonic(arb.sqrt, x, 0, None)


def nth_root(x: arb, n: arb) -> arb:
    degree = int(n.fmpz())
    return _monotonic(lambda end: end if end.is_zero() else end.root(degree), x, 0, None)


def power(x: arb, exponent: arb) -> arb:
    if x > 0 or x < 0:
        return x**exponent
    if exponent.is_integer():
        size = x.abs_upper() ** exponent
        return size if exponent.is_zero() else size.union(-size)
    return _monotonic(lambda end: end**exponent, x, 0, None)


def asin(x: arb) -> arb:
    return _monotonic(arb.asin, x, -1, 1)


def acos(x: arb) -> arb:
    return _monotonic(arb.acos, x, -1, 1)


def acosh(x: arb) -> arb:
    return _monotonic(arb.acosh, x, 1, None)


def _monotonic(function: Callable[[arb], arb], x: arb, least: int, most: int | None) -> arb:
    if x > least and (most is None or x < most) and (value := function(x)).is_finite():
        return value
    if not x.is_finite() or x < least or (most is not None and x > most):
        return arb.nan()
    lower = max(x.lower(), arb(least))
    upper = x.upper() if most is None else min(x.upper(), arb(most))
    return function(lower).union(function(upper))


def below(x: arb, y: arb) -> Truth:
    return True if x < y else False if x >= y else None


def at_most(x: arb, y: arb) -> Truth:
    return True if x <= y else False if x > y else None


def above(x: arb, y: arb) -> Truth:
    return below(y, x)


def at_least(x: arb, y: arb) -> Truth:
    return at_most(y, x)


def equal(x: arb, y: arb) -> Truth:
    return True if x == y else False if x != y else None


def unequal(x: arb, y: arb) -> Truth:
    return True if x != y else False if x == y else None


def both(first: Truth, second: Truth) -> Truth:
    return False if False in (first, second) else first and second


def either(first: Truth, second: Truth) -> Truth:
    return True if first or second else None if None in (first, second) else False


def select(condition: Truth, chosen: Callable[[], arb], otherwise: Callable[[], arb]) -> arb:
    if condition is None:
        return chosen().union(otherwise())
    return chosen() if condition else otherwise()


def elliprf(x: arb, y: arb, z: arb) -> arb:
    return _decreasing(acb.elliptic_rf, x, y, z)


def elliprj(x: arb, y: arb, z: arb, p: arb) -> arb:
    return _decreasing(acb.elliptic_rj, x, y, z, p) if p > 0 else arb.nan()


def _decreasing(integral: Callable[..., acb], *args: arb) -> arb:
    """Carlson's integrals fall as any argument grows, so two corners bound them."""
    if all(x >= 0 for x in args):
        value = integral(*map(acb, args)).real
        if value.is_finite():
            return value
    if any(x < 0 or not x.is_finite() for x in args):
        return arb.nan()
    largest = integral(*(acb(max(x.lower(), arb(0))) for x in args)).real
    return largest.union(integral(*(acb(x.upper()) for x in args)).real)


def ellipk(m: arb) -> arb:
    return elliprf(arb(0), 1 - m, arb(1))


def ellipe(m: arb) -> arb:
    return arb(1) if m == 1 else _part(-m, arb(0), arb(1), arb(0), m)


def ellippi(n: arb, m: arb) -> arb:
    return _part(n, n, arb(1), arb(0), m)


def ellipf(phi: arb, m: arb) -> arb:
    return _legendre(arb(0), arb(0), phi, m)


def ellipeinc(phi: arb, m: arb) -> arb:
    return _legendre(-m, arb(0), phi, m)


def ellippiinc(n: arb, phi: arb, m: arb) -> arb:
    return _legendre(n, n, phi, m)


def _legendre(weight: arb, n: arb, phi: arb, m: arb) -> arb:
    """`_part` for any amplitude: each half turn adds twice the complete integral."""
    turns = phi / arb.pi() + 0.5
    if not turns.rad() < 0.25:
        return arb.nan()
    sine, cosine = phi.sin_cos()
    part = _part(weight, n, sine, square(cosine), m)

    def continued(end: arb) -> arb:
        count = end.floor()
        value = -part if count.fmpz() % 2 else part
        return value if count == 0 else value + 2 * count * _part(weight, n, arb(1), arb(0), m)

    lower, upper = turns.lower(), turns.upper()
    value = continued(lower)
    return value if lower.floor() == upper.floor() else value.union(continued(upper))


def _part(weight: arb, n: arb, sine: arb, cosine_sq: arb, m: arb) -> arb:
    """F + weight·(Π − F)/n, for an amplitude within ±π/2 (DLMF 19.25.5, 19.25.9, 19.25.14)."""
    sine_sq = square(sine)
    delta_sq = cosine_sq + (1 - m) * sine_sq
    total = elliprf(cosine_sq, delta_sq, arb(1))
    if not weight.is_zero():
        pole = cosine_sq + (1 - n) * sine_sq
        total += weight * sine_sq * elliprj(cosine_sq, delta_sq, arb(1), pole) / 3
    return sine * total
