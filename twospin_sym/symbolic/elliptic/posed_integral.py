"""An integral ∫R(u)du/√P(u) that is known to be real and finite, with its roots and poles."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cmp_to_key
from itertools import pairwise

import sympy as sp

from twospin_sym.errors import InputError
from twospin_sym.symbolic.elliptic.exact_polynomials import ExactPolynomials
from twospin_sym.symbolic.elliptic.hermite import Factors, value_at
from twospin_sym.symbolic.elliptic.interval import Interval
from twospin_sym.symbolic.elliptic.named_constants import Constants
from twospin_sym.symbolic.elliptic.polynomial_roots import NamedRoot, roots_of


@dataclass(frozen=True, eq=False)
class Arc:
    """The points from `low` up to `high`, between which a polynomial is positive.

    Attributes:
        radicand: square-free, with the leading coefficient `lead` of sign `lead_sign`.
        real_roots: ascending. A limit that is a root is one of these very symbols.
        below: how many of them lie below the interval.
    """

    radicand: sp.Poly
    lead: sp.Symbol
    lead_sign: int
    real_roots: list[sp.Symbol]
    complex_roots: list[NamedRoot]
    below: int
    low: sp.Expr
    high: sp.Expr

    def at(self, u: sp.Expr) -> sp.Expr:
        """The radicand at a point."""
        return sp.S.Zero if u in self.real_roots else value_at(self.radicand, u)

    def in_roots(self, u: sp.Expr) -> sp.Expr:
        """The radicand as a product over its named roots."""
        roots = [*map(NamedRoot, self.real_roots), *self.complex_roots]
        return self.lead * sp.prod(root.factor(u) for root in roots)


@dataclass(frozen=True, eq=False)
class PosedIntegral(Arc):
    """∫ top/(Π factor**power · √radicand) along an arc.

    Attributes:
        square: P = square²·radicand, and square > 0 between the limits.
        poles: the roots of each factor that does not divide the radicand.
    """

    polys: ExactPolynomials
    top: sp.Poly
    factors: Factors
    square: sp.Poly
    poles: dict[sp.Poly, list[NamedRoot]]


def pose(polys: ExactPolynomials, interval: Interval, name: str) -> PosedIntegral:
    """Find the roots and poles, and refuse an integral that is not real or not finite.

    `name` is what the messages call R.
    """
    low, high, constants = interval.low, interval.high, interval.constants
    u, radicand, square = polys.radicand.gen, polys.radicand, polys.radicand.one
    known: dict[sp.Poly, list[NamedRoot]] = {}
    simple: list[NamedRoot] = []
    for factor, power in _factors(radicand):
        known[factor] = roots_of(factor, "r", "A root of P", constants)
        for root in _real(known[factor]):
            if (place := interval.place(root)) == 0:
                fault = "changes sign" if power % 2 else "vanishes"
                raise InputError(f"P {fault} at {u} = {constants.shown(root)}, between the limits")
            square *= (-1) ** (power // 2) if place > 0 else 1
        square *= factor ** (power // 2)
        radicand = radicand.quo(factor ** (power // 2 * 2))
        simple += known[factor] if power % 2 else []

    real_roots = ascending(_real(simple), constants)
    below = sum(interval.place(root) < 0 for root in real_roots)
    lead, lead_sign = leading(radicand, constants)
    if lead_sign * (-1) ** (len(real_roots) - below) < 0:
        raise InputError("P is negative between the limits, so the integral is not real")

    bottom = polys.bottom * square
    common = polys.top.gcd(bottom)
    top, bottom = polys.top.quo(common), bottom.quo(common)
    top, factors = top.quo(bottom.quo(bottom.monic())), _factors(bottom)
    for factor, _ in factors:
        if factor not in known:
            known[factor] = roots_of(factor, "c", "A pole of R", constants)
        for pole in _real(known[factor]):
            if interval.place(pole) == 0:
                where = f"{u} = {constants.shown(pole)}"
                raise InputError(f"{name} has a pole at {where}, in the interval")
            if interval.is_limit(pole):
                repeated = square.rem(factor).is_zero
                cause = "P has a repeated root" if repeated else f"{name} has a pole"
                raise InputError(
                    f"the integral diverges at the limit {u} = {constants.shown(pole)}, "
                    f"where {cause}"
                )
    decay = 2 * (bottom.degree() - top.degree()) + radicand.degree()
    if (low.is_infinite or high.is_infinite) and decay <= 2:
        name = "R/√P" if name == "R" else name
        raise InputError(f"the integral diverges at infinity: {name} falls no faster than 1/{u}")

    return PosedIntegral(
        radicand,
        lead,
        lead_sign,
        real_roots,
        [root for root in simple if root.imaginary is not None],
        below,
        _named_limit("a", low, real_roots, constants),
        _named_limit("b", high, real_roots, constants),
        polys,
        top,
        factors,
        square,
        {factor: known[factor] for factor, _ in factors},
    )


def ascending(roots: Sequence[sp.Expr], constants: Constants) -> list[sp.Expr]:
    """Roots that the algebra takes to be distinct."""
    ordered = sorted(roots, key=cmp_to_key(constants.order.compare))
    if any(constants.order.compare(x, y) == 0 for x, y in pairwise(ordered)):
        raise InputError("two roots of P coincide, by an identity among the constants; simplify P")
    return ordered


def leading(radicand: sp.Poly, constants: Constants) -> tuple[sp.Symbol, int]:
    """The leading coefficient, named, and its sign."""
    lead = constants.given("c_P", radicand.LC(), "The leading coefficient of P")
    return lead, constants.order.required_sign(lead, "the leading coefficient of P")


def _factors(polynomial: sp.Poly) -> Factors:
    return [(factor.monic(), power) for factor, power in polynomial.factor_list()[1]]


def _real(roots: Sequence[NamedRoot]) -> list[sp.Symbol]:
    return [root.real for root in roots if root.imaginary is None]


def _named_limit(
    name: str, limit: sp.Expr, roots: list[sp.Symbol], constants: Constants
) -> sp.Expr:
    if limit.is_infinite:
        return limit
    root = next((root for root in roots if constants.order.vanishes(limit - root)), None)
    return root or constants.given(name, limit, "A limit")
