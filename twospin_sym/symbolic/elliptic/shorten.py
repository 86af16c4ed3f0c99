"""Short forms of exact numbers, found quickly and without `simplify`, which proves nothing."""

import math
from functools import lru_cache

import sympy as sp

from twospin_sym.symbolic.balls import BallNumber, nodes
from twospin_sym.symbolic.proof import tidy

_LARGEST_SHORTENED = 400
_MOST_SURDS = 4
_MOST_RADICAND_BITS = 64

# What Pythagoras makes of a product of factors in one function value x.
_x, _angle = sp.Dummy("x"), sp.Dummy("angle")
_SQUARES = {
    sp.sin: ((_x - 1) * (_x + 1), -(sp.cos(_angle) ** 2)),
    sp.cos: ((_x - 1) * (_x + 1), -(sp.sin(_angle) ** 2)),
    sp.tan: (_x**2 + 1, sp.cos(_angle) ** -2),
    sp.sinh: (_x**2 + 1, sp.cosh(_angle) ** 2),
    sp.cosh: ((_x - 1) * (_x + 1), sp.sinh(_angle) ** 2),
    sp.tanh: ((_x - 1) * (_x + 1), -(sp.cosh(_angle) ** -2)),
}


@lru_cache(maxsize=1 << 12)
def size(expression: sp.Basic) -> int:
    """The number of nodes in the tree. Unlike `count_ops`, it is quick where subtrees repeat."""
    is_fraction = expression.is_Rational and not expression.is_Integer
    return 1 + is_fraction + sum(map(size, expression.args))


def holds_root(expression: sp.Expr) -> bool:
    """SymPy takes very long over the sign of a number that holds the root of a polynomial."""
    return any(isinstance(node, sp.CRootOf | BallNumber) for node in nodes(expression, {}))


def is_workable(expression: sp.Expr) -> bool:
    return size(expression) <= _LARGEST_SHORTENED and not holds_root(expression)


def is_hard_radicand(number: sp.Expr) -> bool:
    """SymPy factors the integers under a root. Long ones take minutes, or make it fail."""
    if number.is_Rational and all(math.isqrt(abs(x)) ** 2 == x for x in (number.p, number.q)):
        return False
    rationals = (x for x in nodes(number, {}) if x.is_Rational)
    return any(abs(x.p * x.q).bit_length() > _MOST_RADICAND_BITS for x in rationals)


@lru_cache(maxsize=1 << 12)
def shortened(number: sp.Expr) -> sp.Expr:
    """The shortest of a few forms. Symbols, functions and nested roots count as unknowns."""
    if _unknowns(number) <= {number}:
        return number
    if number.is_Mul:  # SymPy's products of roots are not always flat
        number = sp.Mul(*number.args)
    forms = [number, _factored(number)]
    if any(x.is_Pow or x is sp.I for x in _unknowns(number)):
        top, bottom = map(_expanded, forms[1].as_numer_denom())
        if all(map(_is_surd, _unknowns(bottom))):
            top, bottom = _rationalised(top, bottom)
        forms += [_factored(top / bottom), _expanded(top / bottom)]
    return min(forms, key=size)


def denested(radicand: sp.Expr) -> sp.Expr:
    """The square root, without a root inside if that is shorter."""
    root = sp.sqrt(radicand)
    if radicand.is_Add and len(radicand.args) == 2 and all(map(_is_surd, _unknowns(radicand))):
        return min(root, sp.sqrtdenest(root), key=size) if radicand.is_real else root
    return root


def _is_surd(number: sp.Expr) -> bool:
    return number is sp.I or bool(number.is_Pow and number.base.is_Rational and number.exp.q == 2)


def _rationalised(top: sp.Expr, bottom: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """Multiplies by conjugates while that takes surds out of the denominator."""
    while bottom.is_Add and len(surds := _unknowns(bottom)) <= _MOST_SURDS:
        prime = None if sp.I in surds else min(sp.primefactors(min(x.base for x in surds)))
        odd = [sp.I] if prime is None else [x for x in surds if x.base % prime == 0]
        conjugate = bottom.xreplace({x: -x for x in odd})
        product = _expanded(bottom * conjugate)
        if product == 0 or len(_unknowns(product)) > len(surds) or product.has(*odd):
            break
        top, bottom = _expanded(top * conjugate), product
    return top, bottom


def _unknowns(number: sp.Expr) -> set[sp.Expr]:
    """What `number` is a rational function of."""
    if number.is_Add or number.is_Mul:
        return set().union(*map(_unknowns, number.args))
    if number.is_Pow and number.exp.is_Integer:
        return _unknowns(number.base)
    return set() if number.is_Rational else {number}


def _expanded(number: sp.Expr) -> sp.Expr:
    """Multiplied out, but not under roots or in the arguments of functions."""
    if number.is_Add:
        return sp.Add(*map(_expanded, number.args))
    if number.is_Mul:
        factors = list(map(_expanded, number.args))
    elif number.is_Pow and number.base.is_Add and number.exp.is_Rational and number.exp > 1:
        factors = [_expanded(number.base)] * int(number.exp) + [number.base ** (number.exp % 1)]
    else:
        return number
    product = sp.S.One
    for factor in factors:
        product = sp.Add(
            *(x * y for x in sp.Add.make_args(product) for y in sp.Add.make_args(factor))
        )
    return product


def _factored(number: sp.Expr) -> sp.Expr:
    unknowns = sorted(_unknowns(number), key=str)
    names = {x: sp.Symbol(f"#{i}", real=True) for i, x in enumerate(unknowns)}
    product = tidy(_masked(number, names))
    for value, name in names.items():
        if value.func in _SQUARES:
            factors, square = _SQUARES[value.func]
            product = product.subs(factors.subs(_x, name), square.subs(_angle, value.args[0]))
    return product.xreplace({name: value for value, name in names.items()})


def _masked(number: sp.Expr, names: dict[sp.Expr, sp.Symbol]) -> sp.Expr:
    if number in names or number.is_Rational:
        return names.get(number, number)
    return number.func(*(_masked(x, names) for x in number.args))
