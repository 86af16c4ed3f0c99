"""The values of one unknown at which a relation vanishes."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import pairwise

import sympy as sp

from twospin_sym.symbolic.judge.functions import Number, real
from twospin_sym.symbolic.judge.values import NO_VALUE, Values, is_complex

_SIZES = [1.3 ** (k + 0.1) for k in range(-18, 18)]
_GRID = [*(-x for x in reversed(_SIZES)), *_SIZES]


class Relation:
    """A polynomial's roots are all found. Those of anything else are sought on a grid."""

    def __init__(self, unknown: sp.Expr, expression: sp.Expr) -> None:
        self.unknown, self.expression = unknown, expression
        self._coefficients = _coefficients(expression, unknown)

    def roots(self, values: Values, near: Number | None = None) -> list[Number]:
        """With `near`, only the root that is nearest to it."""
        found = []
        for root in self._algebraic(values) if self._coefficients else self._sought(values, near):
            with suppress(*NO_VALUE):
                found.append(root if is_complex(self.unknown) else real(values.ctx, root))
        if near is None:
            return found
        return sorted(found, key=lambda root: abs(root - near))[:1]

    def _algebraic(self, values: Values) -> list[Number]:
        ctx = values.ctx
        leading, *others = (ctx.convert(values(x)) for x in self._coefficients)
        monic = [x / leading for x in others]
        if len(monic) == 1:
            return [-monic[0]]
        if len(monic) == 2:
            root = ctx.sqrt(monic[0] ** 2 - 4 * monic[1])
            large = max(-monic[0] + root, -monic[0] - root, key=abs) / 2
            return [large, monic[1] / large] if large else [large]
        return list(ctx.polyroots([1, *monic], maxsteps=100 + ctx.prec, extraprec=ctx.prec))

    def _sought(self, values: Values, near: Number | None) -> Iterator[Number]:
        ctx = values.ctx

        def residual(x: Number) -> Number:
            return real(ctx, values.moved(self.unknown, ctx.convert(x))(self.expression))

        grid = _GRID if near is None else [ctx.convert(near.real) + x for x in (-1e-20, 1e-20)]
        for (a, at_a), (b, at_b) in pairwise(_sampled(residual, grid)):
            if at_a * at_b < 0:
                with suppress(*NO_VALUE):
                    root = ctx.findroot(residual, (a, b), solver="anderson", verify=False)
                    # A pole or a jump changes the sign too.
                    if abs(residual(root)) <= ctx.ldexp(
                        abs((at_a - at_b) / (a - b)), 20 - ctx.prec
                    ):
                        yield root


def _sampled(
    function: Callable[[Number], Number], grid: list[Number]
) -> Iterator[tuple[Number, Number]]:
    for x in grid:
        with suppress(*NO_VALUE):
            yield x, function(x)


def _coefficients(expression: sp.Expr, unknown: sp.Expr) -> list[sp.Expr]:
    """Those of the numerator, highest first, or none if it is no polynomial in the unknown."""
    x = sp.Dummy()
    masks: dict[sp.Expr, sp.Dummy] = {}

    def masked(part: sp.Expr) -> sp.Expr:
        """What is free of the unknown becomes one letter, so that little is left to expand."""
        if part == unknown or part.is_Rational:
            return x if part == unknown else part
        if not part.has(unknown):
            return masks.setdefault(part, sp.Dummy())
        if part.is_Add or part.is_Mul or (part.is_Pow and part.exp.is_Integer):
            return part.func(*map(masked, part.args))
        raise sp.PolynomialError

    try:
        polynomial = sp.Poly(masked(expression).as_numer_denom()[0], x)
    except sp.PolynomialError:
        return []
    meanings = {mask: part for part, mask in masks.items()}
    return [c.xreplace(meanings) for c in polynomial.all_coeffs() if polynomial.degree() > 0]
