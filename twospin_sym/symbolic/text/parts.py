"""The parts of an expression, and names for those that make a formula too long to read."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import count
from typing import Any

import sympy as sp
from sympy.core.function import Application

from twospin_sym.symbolic.functions import Root
from twospin_sym.symbolic.text.names import frozen, words_in
from twospin_sym.symbolic.text.operations import Operation
from twospin_sym.symbolic.text.typeset import is_too_wide

_LONG = 80  # the size of a formula of about two lines
_LEAST_SAVING = {True: 16, False: 45}  # by whether a formula is long
_MOST_NAMES = 40
_LETTERS = ("xi", "zeta", "chi", "Xi", "w")


@lru_cache(maxsize=20_000)
def size(expression: Any) -> int:
    """The number of its symbols, numbers and operations."""
    if isinstance(expression, sp.MatrixBase):
        return sum(map(size, expression))
    return 1 + sum(map(size, getattr(expression, "args", ())))


def operands(expression: Any) -> Sequence[Any]:
    """Those in which a name may stand."""
    if isinstance(expression, sp.MatrixBase):
        return [*expression]
    if isinstance(expression, sp.Derivative | sp.Integral | sp.Sum | sp.Limit | sp.Subs):
        return [expression.args[0]]
    is_open = isinstance(expression, sp.Add | sp.Mul | sp.Pow | Application | Operation)
    return expression.args if is_open and not isinstance(expression, Root | sp.Piecewise) else ()


def rebuilt(expression: Any, change: Callable[[Any], Any]) -> Any:
    """With its operands changed, unless SymPy would then make something else of it."""
    old = [*operands(expression)]
    if (new := [*map(change, old)]) == old:
        return expression
    if isinstance(expression, sp.MatrixBase):
        return sp.ImmutableMatrix(*expression.shape, new)
    if expression.is_Add and expression.has(sp.Order):  # which would swallow a name
        return sp.Add(*new, evaluate=False)
    if isinstance(expression, Application):
        return expression.func(*new, evaluate=False)
    made = expression.func(*new, *expression.args[len(new) :])
    is_arithmetic = expression.is_Add or expression.is_Mul or expression.is_Pow
    is_kept = (made.func, [*operands(made)]) == (expression.func, new)
    return made if is_arithmetic or is_kept else expression


def abbreviated(sides: Sequence[Any], taken: set[str]) -> tuple[list[Any], list[tuple[Any, Any]]]:
    """The sides with names for long parts that recur, and what each name stands for.

    The entries of a matrix that is wider than the page get names too, so that it keeps its shape.
    """
    sides, meanings = [*map(frozen, sides)], dict[sp.Dummy, Any]()
    while len(meanings) < _MOST_NAMES and (parts := _to_name([*sides, *meanings.values()])):
        new = {x: sp.Dummy("X_00") for x in parts}
        before, sides = [*sides, *meanings.values()], [_replaced(x, new) for x in sides]
        meanings = {x: _replaced(y, new) for x, y in meanings.items()}
        if before == [*sides, *meanings.values()]:
            break
        meanings |= {label: part for part, label in new.items()}
    stems = {x.rstrip("0123456789_") for x in taken | words_in(*sides, *meanings.values())}
    more = (f"part{'s' * n}" for n in count())
    stem = next((x for x in _LETTERS if x not in stems), None) or next(
        x for x in more if x not in stems
    )
    order = sorted(meanings, key=lambda x: _depth(x, meanings))
    labels = {x: sp.Symbol(f"{stem}_{n}") for n, x in enumerate(order, 1)}
    listed = [(labels[x], _replaced(meanings[x], labels)) for x in order]
    return [_replaced(x, labels) for x in sides], listed


def _replaced(expression: Any, labels: Mapping[Any, sp.Symbol]) -> Any:
    if not isinstance(expression, sp.Basic):
        return expression
    return labels.get(expression) or rebuilt(expression, lambda x: _replaced(x, labels))


def _depth(label: sp.Dummy, meanings: dict[sp.Dummy, Any]) -> int:
    inner = meanings[label].atoms(sp.Dummy) & meanings.keys()
    return 1 + max((_depth(x, meanings) for x in inner), default=0)


def _to_name(sides: Sequence[Any]) -> list[Any]:
    trees = [x for x in sides if isinstance(x, sp.Basic)]
    uses = Counter(x for tree in trees for x in _parts(tree))
    is_long = any(size(x) > _LONG for x in trees)
    savings = {x: (n - 1) * (size(x) - 1) for x, n in uses.items() if size(x) > 5}
    worthy = [x for x in savings if savings[x] >= _LEAST_SAVING[is_long]]
    if scalars := [x for x in worthy if _may_be_named(x)]:
        return [max(scalars, key=savings.__getitem__)]
    for matrix in (x for x in uses if isinstance(x, sp.MatrixBase) and min(x.shape) > 1):
        if is_too_wide(matrix) and (longest := max(map(size, matrix))) > 3:
            return [x for x in dict.fromkeys(matrix) if 2 * size(x) > longest]
    return []


def _may_be_named(part: Any) -> bool:
    if part.is_Pow and part.exp.is_negative:  # a fraction should still look like one
        return False
    return isinstance(part, sp.Expr) and not part.is_Matrix and not part.has(Operation, sp.Order)


def _parts(expression: Any) -> Iterator[Any]:
    yield expression
    for operand in operands(expression):
        yield from _parts(operand)
