"""Finds the values of the author's functions, and products of named matrices, in an expression.

The search only guesses. A guess counts if SymPy, put to work on it, gives the very expression.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import islice, product
from typing import Any

import sympy as sp

from twospin_sym.symbolic.text.names import Name
from twospin_sym.symbolic.text.parts import size

_MOST_CALLS = 600
_MOST_GUESSES = 200
_ANGLES = (sp.S.Zero, sp.pi / 2, sp.pi)  # at which a function leaves no trace of its argument


def calls_in(expression: Any, names: Iterable[Name]) -> dict[Any, sp.Expr]:
    """By their values, the calls of named functions that the expression may hold."""
    found: dict[Any, sp.Expr] = {}
    for name in names:
        parameters = name.label.args
        if not parameters or len({*parameters} & name.value.free_symbols) != len(parameters):
            continue
        present = expression.atoms(sp.Function)
        guesses = [_arguments(x, name.value, expression) for x in parameters]
        for arguments in sorted(islice(product(*guesses), _MOST_CALLS), key=_oddness):
            value = _value(name, arguments)
            if value is not None and value.atoms(sp.Function) <= present:
                found.setdefault(value, name.label.func(*arguments))
    return found


@lru_cache(maxsize=4 * _MOST_CALLS)
def _value(name: Name, arguments: tuple[sp.Expr, ...]) -> Any:
    if name.value.has(sp.Derivative, sp.Integral, sp.Sum, sp.Product, sp.Limit, sp.Subs, sp.Order):
        return None  # a bound variable could be caught
    try:
        value = name.value.xreplace(dict(zip(name.label.args, arguments, strict=True)))
    except (TypeError, ValueError):  # such as a comparison of what is not real
        return None
    return value if value.free_symbols else None  # a constant could be many things


def _oddness(arguments: Iterable[sp.Expr]) -> int:
    """Of calls with one value, such as R(−θ, 0) and R(θ, π), the likelier comes first."""
    return sum(size(x) + 4 * (x in _ANGLES[1:]) for x in arguments)


def _spellings(argument: sp.Expr) -> set[sp.Expr]:
    return {argument, sp.factor_terms(argument)}


def _arguments(parameter: sp.Symbol, template: Any, expression: Any) -> list[sp.Expr]:
    """What it might be, from the functions and powers of the template that are linear in it."""
    found = set()
    for own in template.atoms(sp.Function, sp.Pow):
        inner, scale = own.args[0], own.args[0].as_independent(parameter, as_Add=False)
        if isinstance(inner, sp.Expr) and scale[1] == parameter:
            alike = (x for x in expression.atoms(own.func) if x.args[1:] == own.args[1:])
            found |= {y for x in alike for y in _spellings(x.args[0] / scale[0])}
    ordered = sorted(found, key=lambda x: (x.could_extract_minus_sign(), size(x), str(x)))
    return [*dict.fromkeys([*_ANGLES * template.is_Matrix, *ordered, *(-x for x in ordered)])]


def factorised(matrix: Any, letters: Mapping[Any, sp.Expr]) -> list[sp.Expr] | None:
    """The labels of the matrices of which it is the product, multiplied from either end."""
    if matrix in letters:
        return [letters[matrix]]
    guesses = iter(range(_MOST_GUESSES))

    def from_the_right(whole: Any, known: Mapping[Any, sp.Expr]) -> list[sp.Expr] | None:
        if whole in known:
            return [known[whole]]
        for last, label in known.items():
            for rest in _quotients(whole, last):
                if next(guesses, None) is None:
                    return None
                is_right = size(rest) < size(whole) and rest * last == whole
                if is_right and (others := from_the_right(rest, known)):
                    return [*others, label]
        return None

    letters = {x: letters[x] for x in sorted(letters, key=lambda x: _oddness(letters[x].args))}
    if found := from_the_right(matrix, letters):
        return found
    guesses = iter(range(_MOST_GUESSES))
    found = from_the_right(matrix.T, {x.T: label for x, label in letters.items()})
    return found and found[::-1]


def _quotients(whole: Any, last: Any) -> Iterator[Any]:
    """What whole·last⁻¹ may be, if the terms of a column still hold that of `last` as factors."""
    if whole.cols != last.cols or not last.free_symbols:
        return
    columns = [j for j in range(last.cols) if all(x != 0 for x in last[:, j])]
    for j in columns[:1]:
        rows = [_cofactors(entry, [*last[:, j]]) for entry in whole[:, j]]
        yield from map(sp.ImmutableMatrix, islice(product(*rows), _MOST_GUESSES))


def _cofactors(entry: sp.Expr, column: list[sp.Expr]) -> list[list[sp.Expr]]:
    def holds(term: sp.Expr, factor: sp.Expr) -> bool:
        bases = {x.as_base_exp()[0] for x in sp.Mul.make_args(term)}
        return all(x.is_number or x.as_base_exp()[0] in bases for x in sp.Mul.make_args(factor))

    terms = sp.Add.make_args(entry)
    if len(terms) == 1:  # equal terms have merged
        terms = (entry / len(column),) * len(column)
    if len(terms) != len(column):
        return []
    places = ([i for i, term in enumerate(terms) if holds(term, x)] for x in column)
    chosen = (x for x in islice(product(*places), _MOST_GUESSES) if len({*x}) == len(x))
    return [[terms[i] / x for i, x in zip(choice, column, strict=True)] for choice in chosen]
