"""Exact signs of rational functions on a domain."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import sympy as sp

from twospin_sym.symbolic.ring import Ring


class Sign(NamedTuple):
    value: int  # 1 or −1
    strict: bool  # False where the expression may also vanish


class Signs:
    """Decides a sign factor by factor.

    A factor's sign is known if it is a hypothesis, or if all its terms visibly have one sign,
    perhaps after the domain's chart or its relations are put in.
    """

    def __init__(
        self, charted: Callable[[sp.Expr], sp.Expr], relations: Mapping[sp.Symbol, sp.Expr]
    ) -> None:
        self._charted = charted
        self._relations = relations
        self._known: dict[sp.Expr, Sign | None] = {}

    def assume_positive(self, expression: sp.Expr) -> bool:
        """Add a hypothesis. False if it contradicts what is known."""
        ring = Ring([expression])
        constant, factors = ring.factors(ring.ratio(expression))
        known = self._of_product(constant, factors)
        if constant == 0 or (known and known.value < 0):
            return False
        open_factors = [(f, n) for f, n in factors if n % 2 and not self.of_factor(f)]
        if len(open_factors) == 1:
            rest = self._of_product(
                constant, [pair for pair in factors if pair not in open_factors]
            )
            assert rest
            self._known = {f: sign for f, sign in self._known.items() if sign}
            self._known[open_factors[0][0]] = Sign(rest.value, strict=True)
        for factor, _ in factors:
            if sign := self.of_factor(factor):
                self._known[factor] = Sign(sign.value, strict=True)
        return True

    def of(self, expression: sp.Expr) -> Sign | None:
        """The sign of a rational expression, or None if it could not be decided."""
        ring = Ring([expression])
        return self._of_product(*ring.factors(ring.ratio(expression)))

    def _of_product(self, constant: sp.Rational, factors: list[tuple[sp.Expr, int]]) -> Sign | None:
        if constant == 0:
            return Sign(1, strict=False)
        value, strict = int(sp.sign(constant)), True
        for factor, power in factors:
            sign = self.of_factor(factor)
            if sign is None and power % 2:
                return None
            sign = sign or Sign(1, strict=False)
            value, strict = value * sign.value ** (power % 2), strict and sign.strict
        return Sign(value, strict)

    def of_factor(self, factor: sp.Expr) -> Sign | None:
        """The sign of a factor from `Ring.factors`."""
        if factor not in self._known:
            self._known[factor] = None  # ends any circular appeal
            self._known[factor] = self._term_by_term(factor) or self._rewritten(factor)
        return self._known[factor]

    def _term_by_term(self, polynomial: sp.Expr) -> Sign | None:
        if polynomial.is_Symbol:
            if polynomial.is_nonnegative or polynomial.is_nonpositive:
                return Sign(1 if polynomial.is_nonnegative else -1, bool(polynomial.is_nonzero))
            return None
        signs: list[Sign] = []
        for term in polynomial.args:
            coefficient, monomial = term.as_coeff_Mul()
            powers = [(x, int(n)) for x, n in monomial.as_powers_dict().items() if x != 1]
            sign = self._of_product(coefficient, powers)
            if sign is None or (signs and sign.value != signs[0].value):
                return None
            signs.append(sign)
        return Sign(signs[0].value, any(sign.strict for sign in signs))

    def _rewritten(self, factor: sp.Expr) -> Sign | None:
        if (charted := self._charted(factor)) != factor and (sign := self.of(charted)):
            return sign
        ring = Ring([factor], self._relations)
        return self._of_product(*ring.factors(ring.reduced(factor)))
