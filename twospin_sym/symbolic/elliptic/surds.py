"""Numbers built from square roots: a short form for them, and which ones SymPy chokes on."""

import math
from functools import lru_cache

import sympy as sp

from twospin_sym.symbolic.algebra import Algebra
from twospin_sym.symbolic.balls import nodes
from twospin_sym.symbolic.domain import EVERYWHERE
from twospin_sym.symbolic.ring import Ring

_MOST_SURDS = 5
_MOST_RADICAND_BITS = 48


@lru_cache(maxsize=1 << 12)
def size(expression: sp.Basic) -> int:
    """The number of nodes in the tree. Unlike `count_ops`, it is quick where subtrees repeat."""
    return 1 + sum(map(size, expression.args))


@lru_cache(maxsize=1 << 12)
def rationalised(number: sp.Expr) -> sp.Expr:
    """Clears denominators of surds and of i, at every depth where that shortens the number."""
    if not (number.is_Add or number.is_Mul or number.is_Pow):
        return number
    if not all(map(_is_arithmetic, nodes(number, {}))):
        return number.func(*map(rationalised, number.args))
    algebra = Algebra(EVERYWHERE)
    rational = algebra.rational(number)
    if len(algebra.relations) > _MOST_SURDS:
        return number
    ring = Ring([rational], algebra.relations)
    top, bottom = ring.reduced(rational)
    for surd in ring.relations:
        if (written := ring.expression(bottom)).has(surd):
            conjugate, _ = ring.ratio(written.xreplace({surd: -surd}))
            top, bottom = (ring.remainder(x * conjugate)[0] for x in (top, bottom))
    if bottom.is_zero():  # two huge radicands share a factor that was not found
        return number
    return min(algebra.original(ring.expression(top / bottom)), number, key=size)


def is_hard_radicand(number: sp.Expr) -> bool:
    """SymPy factors the integers under a root. Long ones take minutes, or make it fail."""
    if number.is_Rational and all(math.isqrt(abs(x)) ** 2 == x for x in (number.p, number.q)):
        return False
    rationals = (x for x in nodes(number, {}) if x.is_Rational)
    return sum(abs(x.p * x.q).bit_length() for x in rationals) > _MOST_RADICAND_BITS


def _is_arithmetic(node: sp.Basic) -> bool:
    if node.is_Pow:
        return bool(node.exp.is_Integer or (node.base.is_Rational and (2 * node.exp).is_Integer))
    return bool(node.is_Add or node.is_Mul or node.is_Rational or node is sp.I)
