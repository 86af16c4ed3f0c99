"""The integrals of Table 1 by two more ways, beside the derived ones. Needs no SymPy."""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

from flint import arb

from twospin_sym.checks import quadrature
from twospin_sym.checks.printed import table1 as printed
from twospin_sym.checks.table1 import Table1
from twospin_sym.generated.flint import _support as balls
from twospin_sym.numbers.digits import narrow_balls

# Quadrature costs about digits² for each binary order of magnitude between the roots.
_MOST_QUADRATURE_DIGITS = 1000
_QUADRATURE_BUDGET = 6e7


class Comparison(NamedTuple):
    """One integral by another way."""

    value: arb
    digits: int  # of `value` that are certain
    agreement: int  # digits that its size is certain to share with the derived value
    same_sign: bool


class Balls:
    """The printed paper's operations, in ball arithmetic."""

    sqrt = staticmethod(balls.sqrt)
    atan = staticmethod(arb.atan)
    asin = staticmethod(balls.asin)
    acos = staticmethod(balls.acos)
    F = staticmethod(balls.ellipf)
    Pi = staticmethod(balls.ellippiinc)

    def let(self, name: str, value: arb) -> arb:
        return value

    def undefined(self, name: str, reading: arb) -> arb:
        return reading


def as_printed(table: Table1, derived: Mapping[str, arb], digits: int) -> dict[str, Comparison]:
    """Empty on the border of the columns, where the printed table divides by zero."""
    if table.on_border:
        return {}
    return _compare(
        lambda: printed.sums(Balls(), table.column, *table.span()), table, derived, digits
    )


def by_quadrature(table: Table1, derived: Mapping[str, arb], digits: int) -> dict[str, Comparison]:
    """To fewer digits than asked, where more would take longer than some seconds."""
    octaves = 1 + float((derived["beta2"] / derived["beta1"]).log_base(2))
    digits = min(digits, _MOST_QUADRATURE_DIGITS, math.isqrt(int(_QUADRATURE_BUDGET / octaves)))
    return _compare(lambda: quadrature.integrals(*table.span(), digits), table, derived, digits)


def _compare(
    compute: Callable[[], Mapping[str, arb]], table: Table1, derived: Mapping[str, arb], digits: int
) -> dict[str, Comparison]:
    if table.is_empty:
        return dict.fromkeys(printed.SUMS, Comparison(arb(0), digits, digits, same_sign=True))
    comparisons = {}
    for name, value in narrow_balls(compute, digits).items():
        same_sign = (value > 0) == (derived[name] > 0)
        # Negating a ball would round it to the working precision; a difference rounds harmlessly.
        gap = value - derived[name] if same_sign else value + derived[name]
        shared = -float((gap / derived[name]).abs_upper().log_base(10))
        agreement = int(max(0, min(digits, shared)))
        comparisons[name] = Comparison(value, digits, agreement, same_sign)
    return comparisons
