"""From what the user typed to an integral that is known to be real and finite."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cmp_to_key
from itertools import pairwise
from numbers import Integral, Real

import sympy as sp

from twospin_sym.errors import InputError
from twospin_sym.symbolic.balls import enclose
from twospin_sym.symbolic.elliptic.constants import Constants
from twospin_sym.symbolic.elliptic.field import Field
from twospin_sym.symbolic.elliptic.hermite import Factors
from twospin_sym.symbolic.elliptic.order import Chain
from twospin_sym.symbolic.elliptic.roots import Root, roots_of


def exact(value: object, role: str, *, infinite: bool = False) -> sp.Expr:
    """`value` as an exact real expression. Text is never parsed."""
    if isinstance(value, sp.Poly):
        value = value.as_expr()
    elif isinstance(value, Integral | Fraction) and not isinstance(value, bool | sp.Basic):
        value = sp.Rational(int(value.numerator), int(value.denominator))
    elif isinstance(value, Real) and not isinstance(value, bool | sp.Basic):
        value = sp.Float(float(value))
    if not isinstance(value, sp.Expr) or value.is_Matrix:
        raise InputError(
            f"{role} must be a SymPy expression, an int or a Fraction, not {type(value).__name__}"
        )
    if infinite and value in (sp.oo, -sp.oo):
        return value
    if value.has(sp.Float):
        raise InputError(f"{role} holds a float; write it exactly, as in Rational(1, 10)")
    if value.has(sp.nan, sp.zoo, sp.oo, -sp.oo):
        raise InputError(f"{role} is not finite: {value}")
    if value.has(sp.I):  # (u − i)(u + i) is real
        value = sp.cancel(sp.expand(value))
    _require_real(value, role)
    return value


def _require_real(value: sp.Expr, role: str) -> None:
    if value.is_number:
        real = enclose(sp.im(value, evaluate=False), 2).is_zero()
    else:
        real = not (value.is_Symbol and value.is_real is False)
        for argument in value.args:
            _require_real(argument, role)
    if not real:
        raise InputError(f"{role} must be real, and {value} is not")


def chains_of(order: object) -> list[Chain]:
    """`order` is one ascending list, or a list of them."""
    if not isinstance(order, list | tuple):
        raise InputError("order must be an ascending list, such as [u1, u2, u3], or a list of them")
    nested = all(isinstance(chain, list | tuple) for chain in order)
    return [[exact(x, "order") for x in chain] for chain in (order if nested else [order])]


@dataclass(frozen=True)
class Problem:
    """∫ top/(Π factor**power · √radicand) from `low` up to `high`.

    Attributes:
        square: P = square²·radicand, and square > 0 between the limits.
        radicand: square-free, with the leading coefficient `lead` of sign `lead_sign`.
        real_roots: ascending. A limit that is a root is one of these very symbols.
        below: how many of them lie below the interval.
        poles: the roots of each factor that does not divide the radicand.
    """

    top: sp.Poly
    factors: Factors
    square: sp.Poly
    radicand: sp.Poly
    lead: sp.Symbol
    lead_sign: int
    real_roots: list[sp.Symbol]
    complex_roots: list[Root]
    below: int
    poles: dict[sp.Poly, list[Root]]
    low: sp.Expr
    high: sp.Expr

    def radicand_at(self, u: sp.Expr) -> sp.Expr:
        """The radicand as a product over its named roots."""
        roots = [*map(Root, self.real_roots), *self.complex_roots]
        return self.lead * sp.prod(root.factor(u) for root in roots)


def pose(field: Field, low: sp.Expr, high: sp.Expr, constants: Constants) -> Problem:
    """Find the roots and poles, and refuse an integral that is not real or not finite."""
    u, radicand, square = field.radicand.gen, field.radicand, field.radicand.one
    interval = _Interval(low, high, constants)
    known: dict[sp.Poly, list[Root]] = {}
    simple: list[Root] = []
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

    real_roots = sorted(_real(simple), key=cmp_to_key(constants.compare))
    if any(constants.compare(x, y) == 0 for x, y in pairwise(real_roots)):
        raise InputError("two roots of P coincide, by an identity among the constants; simplify P")
    below = sum(interval.place(root) < 0 for root in real_roots)
    lead = constants.given("c_P", radicand.LC(), "The leading coefficient of P")
    lead_sign = constants.required_sign(lead, "the leading coefficient of P")
    if lead_sign * (-1) ** (len(real_roots) - below) < 0:
        raise InputError("P is negative between the limits, so the integral is not real")

    bottom = field.bottom * square
    common = field.top.gcd(bottom)
    top, bottom = field.top.quo(common), bottom.quo(common)
    top, factors = top.quo(bottom.quo(bottom.monic())), _factors(bottom)
    for factor, _ in factors:
        if factor not in known:
            known[factor] = roots_of(factor, "c", "A pole of R", constants)
        for pole in _real(known[factor]):
            if interval.place(pole) == 0:
                raise InputError(f"R has a pole at {u} = {constants.shown(pole)}, in the interval")
            if interval.is_limit(pole):
                cause = "P has a repeated root" if square.rem(factor).is_zero else "R has a pole"
                raise InputError(
                    f"the integral diverges at the limit {u} = {constants.shown(pole)}, "
                    f"where {cause}"
                )
    decay = 2 * (bottom.degree() - top.degree()) + radicand.degree()
    if (low.is_infinite or high.is_infinite) and decay <= 2:
        raise InputError(f"the integral diverges at infinity: R/√P does not fall faster than 1/{u}")

    return Problem(
        top,
        factors,
        square,
        radicand,
        lead,
        lead_sign,
        real_roots,
        [root for root in simple if root.imaginary is not None],
        below,
        {factor: known[factor] for factor, _ in factors},
        _named_limit("a", low, real_roots, constants),
        _named_limit("b", high, real_roots, constants),
    )


@dataclass(frozen=True)
class _Interval:
    low: sp.Expr
    high: sp.Expr
    constants: Constants

    def place(self, point: sp.Expr) -> int:
        """−1 at or below the lower limit, 1 at or above the upper one, 0 between them."""
        undecided = None
        for limit, side in ((self.low, -1), (self.high, 1)):
            try:
                if self.constants.compare(point, limit) != -side:
                    return side
            except InputError as error:  # the other limit may settle it
                undecided = error
        if undecided:
            raise undecided
        return 0

    def is_limit(self, point: sp.Expr) -> bool:
        return self.constants.compare(point, self.low if self.place(point) < 0 else self.high) == 0


def _factors(polynomial: sp.Poly) -> Factors:
    return [(factor.monic(), power) for factor, power in polynomial.factor_list()[1]]


def _real(roots: Sequence[Root]) -> list[sp.Symbol]:
    return [root.real for root in roots if root.imaginary is None]


def _named_limit(
    name: str, limit: sp.Expr, roots: list[sp.Symbol], constants: Constants
) -> sp.Expr:
    if limit.is_infinite:
        return limit
    root = next((root for root in roots if constants.vanishes(limit - root)), None)
    return root or constants.given(name, limit, "A limit")
