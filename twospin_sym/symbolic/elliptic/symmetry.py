"""Polynomials and rational functions in terms of w = (u − centre)^order."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import sympy as sp


class Symmetry(NamedTuple):
    """The rotation of the complex plane about `centre`, by a turn over `order`.

    Its methods work on one `side` of the centre, where z = side·(u − centre) > 0 and w = z^order.
    They write w with the symbol of u.
    """

    centre: sp.Expr
    shift: Any  # the centre, as an element of the polynomials' field
    order: int

    def folded(self, polynomial: sp.Poly, side: int = 1) -> tuple[int, sp.Poly]:
        """The j and p with polynomial = z^j·p(w), for a symmetric one."""
        shifted = self._in_z(polynomial, side)
        power = min(k for (k,) in shifted.monoms()) % self.order
        return power, _every(shifted, power, self.order)

    def classes(self, top: sp.Poly, bottom: sp.Poly, side: int) -> list[sp.Expr]:
        """The R_j with top/bottom = Σ z^j·R_j(w). Each has the turned images of the poles too."""
        top, bottom = self._in_z(top, side), self._in_z(bottom, side)
        for factor, power in bottom.factor_list()[1]:
            if any(k % self.order for (k,) in factor.monoms()):
                cofactor = self._with_images(factor).exquo(factor) ** power
                top, bottom = top * cofactor, bottom * cofactor
        bottom = _every(bottom, 0, self.order)
        parts = (_every(top, j, self.order).cancel(bottom, include=True) for j in range(self.order))
        return [x.as_expr() / y.as_expr() for x, y in parts]

    def _in_z(self, polynomial: sp.Poly, side: int) -> sp.Poly:
        z = polynomial.one * polynomial.gen
        return polynomial.per(polynomial.rep.shift(self.shift)).compose(side * z)

    def _with_images(self, polynomial: sp.Poly) -> sp.Poly:
        """The product of a polynomial in z and its turned images: a resultant."""
        z, w, field = polynomial.gen, sp.Dummy("w"), polynomial.domain
        in_both = {(k, 0): x for (k,), x in polynomial.rep.to_dict().items()}
        relation = sp.Poly(z**self.order - w, z, w, domain=field)
        in_w = sp.Poly.from_dict(in_both, z, w, domain=field).resultant(relation)
        return in_w.replace(w, z).compose((polynomial.one * z) ** self.order)


def symmetry_of(polynomials: Sequence[sp.Poly]) -> Symmetry | None:
    """The finest rotation that maps the roots of each polynomial, over a field, to themselves."""
    product = math.prod(polynomials[1:], start=polynomials[0]).monic()
    shift = -product.rep.to_list()[1] / product.domain.convert(product.degree())
    powers = [[k for (k,) in x.rep.shift(shift).monoms()] for x in polynomials]
    order = math.gcd(*(k - each[0] for each in powers for k in each))
    return Symmetry(product.domain.to_sympy(shift), shift, order) if order > 1 else None


def hidden_centre(quartic: sp.Poly) -> sp.Expr | None:
    """A point c of the quartic's field such that it becomes even in 1/(u − c), about some centre.

    These points are the roots of its covariant of degree six.
    """
    slope = quartic.diff()
    hessian = 3 * slope**2 - 4 * quartic * slope.diff()
    factors = (slope * hessian - quartic * hessian.diff()).factor_list()[1]
    return next((-x.monic().nth(0) for x, _ in factors if x.degree() == 1), None)


def _every(polynomial: sp.Poly, start: int, step: int) -> sp.Poly:
    """The polynomial with every step-th coefficient."""
    coefficients = polynomial.rep.to_list()[::-1][start::step][::-1]
    return sp.Poly.from_list(coefficients, polynomial.gen, domain=polynomial.domain)
