"""Exact arithmetic with roots of rational numbers, in a normal form that SymPy lacks."""

import math
from fractions import Fraction
from functools import lru_cache, reduce

import sympy as sp
from flint import fmpq, fmpq_mat

# Primes, and −1 for i, each with an exponent between 0 and 1.
Monomial = frozenset[tuple[int, Fraction]]
Surd = dict[Monomial, Fraction]

_ONE: Monomial = frozenset()
_MOST_TERMS = 36
_HIGHEST_POWER = 64
_LARGEST_PRIME_SOUGHT = 1 << 12


@lru_cache(maxsize=1 << 12)
def surd(number: sp.Expr) -> Surd | None:
    """None unless `number` is a rational function of such roots, with a short normal form."""
    if number.is_Rational:
        return {_ONE: Fraction(number.p, number.q)} if number else {}
    if number is sp.I:
        return _monomial({-1: Fraction(1, 2)})
    if number.is_Pow and number.base.is_Rational and number.exp.is_Rational and number.base > 0:
        primes = sp.factorrat(number.base, limit=_LARGEST_PRIME_SOUGHT)
        return _monomial({p: k * Fraction(number.exp.p, number.exp.q) for p, k in primes.items()})
    if number.is_Pow and number.exp.is_Integer and abs(number.exp) <= _HIGHEST_POWER:
        base = surd(number.base)
        parts = [_inverse(base) if base and number.exp < 0 else base] * abs(number.exp)
    elif number.is_Add or number.is_Mul:
        parts = list(map(surd, number.args))
    else:
        return None
    return reduce(_sum if number.is_Add else _product, parts)


def written(number: Surd) -> list[sp.Expr]:
    """As a sum, and as its first root times a sum."""
    first = dict(min(number, key=sorted, default=_ONE))
    rest = _product(number, _monomial({p: -e for p, e in first.items()})) or {}
    return [_written(number), sp.Mul(_written(_monomial(first)), *_written(rest).primitive())]


def _written(number: Surd) -> sp.Expr:
    return sp.Add(*(sp.Rational(x.numerator, x.denominator) * _root(y) for y, x in number.items()))


@lru_cache(maxsize=1 << 12)
def _root(monomial: Monomial) -> sp.Expr:
    return sp.Mul(*(sp.Integer(p) ** sp.Rational(e) for p, e in sorted(monomial)))


def _monomial(exponents: dict[int, Fraction]) -> Surd:
    whole = math.prod(Fraction(p) ** math.floor(e) for p, e in exponents.items())
    return {frozenset((p, e % 1) for p, e in exponents.items() if e % 1): Fraction(whole)}


@lru_cache(maxsize=1 << 12)
def _times(one: Monomial, other: Monomial) -> tuple[Monomial, Fraction]:
    exponents = dict(one)
    exponents.update({p: exponents.get(p, 0) + e for p, e in other})
    return _monomial(exponents).popitem()


def _sum(one: Surd | None, other: Surd | None) -> Surd | None:
    if one is None or other is None:
        return None
    return {key: x for key in one | other if (x := one.get(key, 0) + other.get(key, Fraction()))}


def _product(one: Surd | None, other: Surd | None) -> Surd | None:
    if one is None or other is None:
        return None
    total: Surd = {}
    for a, x in one.items():
        for b, y in other.items():
            key, whole = _times(a, b)
            total[key] = total.get(key, 0) + whole * x * y
    return _sum(total, {}) if len(total) <= _MOST_TERMS else None


def _inverse(number: Surd) -> Surd | None:
    """Solves number·x = 1 in the span of the products of its monomials."""
    unit = _monomial({p: -e for p, e in next(iter(number))})
    number, basis = _product(number, unit) or {}, [_ONE]
    for known in basis:  # it grows until it is closed
        basis += [x for x in dict.fromkeys(_times(known, y)[0] for y in number) if x not in basis]
        if len(basis) > _MOST_TERMS:
            return None
    columns = [_product(number, {key: Fraction(1)}) or {} for key in basis]
    rows = [[fmpq(*x.get(key, Fraction()).as_integer_ratio()) for x in columns] for key in basis]
    try:
        solution = fmpq_mat(rows).solve(fmpq_mat([[int(key == _ONE)] for key in basis])).entries()
    except ZeroDivisionError:  # two long radicands share a factor that was not found
        return None
    return _product(
        {key: Fraction(int(x.p), int(x.q)) for key, x in zip(basis, solution, strict=True)}, unit
    )
