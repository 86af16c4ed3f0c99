"""The author's names, and matrices that remember how they were made of them.

SymPy multiplies matrices out at once. So `define` returns a matrix that notes each operation on it
beside the result. What is done to it in any other way is not noted, and shows by its entries.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from operator import add, matmul, mul, neg, sub, truediv
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

_DENSE = (sp.Matrix, sp.ImmutableMatrix)
_LONGEST_RECIPE = 400  # parts; a loop of products must not keep every factor alive


@dataclass(eq=False)
class Name:
    """`label` stands for `value`.

    Attributes:
        source: how the value was made, if it is a matrix that remembers.
        results: the numbers that were taken from the matrix, such as its trace.
    """

    label: sp.Expr
    value: Any
    source: Recipe | None = None
    results: dict[sp.Expr, Recipe] = field(default_factory=dict)

    @property
    def word(self) -> str:
        return str(self.label.name)


@dataclass(frozen=True, eq=False)
class Recipe:
    """An operation, its operands, and what SymPy made of them. A `Name` is its own operand."""

    kind: str
    operands: tuple[Any, ...]
    value: Any

    def parts(self) -> Iterator[Any]:
        yield self
        for operand in self.operands:
            yield from operand.parts() if isinstance(operand, Recipe) else [operand]


def names_given(lhs: Any, rhs: Any) -> tuple[Name, ...]:
    """What `lhs = rhs` names. A matrix of symbols names each entry."""
    if isinstance(lhs, sp.MatrixBase) and isinstance(rhs, sp.MatrixBase) and lhs.shape == rhs.shape:
        return tuple(x for pair in zip(lhs, rhs, strict=True) for x in names_given(*pair))
    is_label = isinstance(lhs, sp.Symbol | sp.MatrixSymbol | AppliedUndef)
    # A label commutes, and so would move about in a product of operators.
    is_value = isinstance(rhs, sp.MatrixBase) or (isinstance(rhs, sp.Expr) and rhs.is_commutative)
    if not (is_label and is_value) or lhs.name in words_in(rhs):
        return ()
    # Without its flags, by which SymPy would simplify what holds it.
    label = sp.Function(lhs.name)(*lhs.args) if lhs.is_Function else sp.Symbol(lhs.name)
    return (Name(label, frozen(rhs), recipe_of(rhs)),)


def words_in(*expressions: Any) -> set[str]:
    """The names of their symbols and undefined functions, bound or free."""
    trees = (x for x in expressions if isinstance(x, sp.Basic | sp.MatrixBase))
    return {x.name for tree in trees for x in tree.atoms(sp.Symbol, AppliedUndef)}


def frozen(side: Any) -> Any:
    if isinstance(side, list):
        return tuple(map(frozen, side))
    return _plain(side).as_immutable() if isinstance(side, sp.MatrixBase) else side


def remembering(value: Any, names: tuple[Name, ...]) -> Any:
    """The value, which knows its name if it is an ordinary matrix."""
    if type(_plain(value)) not in _DENSE or len(names) != 1 or not names[0].value.is_Matrix:
        return value
    return _made(Recipe("name", names, names[0].value), value)


def recipe_of(matrix: Any) -> Recipe | None:
    """None also if an entry has been assigned to since."""
    recipe = matrix.recipe if isinstance(matrix, _Remembering) else None
    return recipe if recipe and recipe.value == frozen(matrix) else None


def _made(recipe: Recipe, like: Any) -> Any:
    matrix = (_Mutable if isinstance(like, sp.Matrix) else _Immutable)(like.as_mutable())
    matrix.recipe = recipe
    return matrix


def _plain(operand: Any) -> Any:
    if not isinstance(operand, _Remembering):
        return operand
    kind = sp.Matrix if isinstance(operand, sp.Matrix) else sp.ImmutableMatrix
    return kind(operand.as_mutable())  # type: ignore[attr-defined]


def _noted(kind: str, result: Any, *operands: Any) -> Any:
    if not all(isinstance(x, sp.Basic | sp.MatrixBase | int) for x in (result, *operands)):
        return result
    recipe = Recipe(kind, tuple(recipe_of(x) or frozen(x) for x in operands), frozen(result))
    parts = [*recipe.parts()]
    name = next((x for x in parts if isinstance(x, Name)), None)
    if name is None or len(parts) > _LONGEST_RECIPE:
        return result
    if type(result) in _DENSE:
        return _made(recipe, result)
    if isinstance(result, sp.Expr) and not result.is_Matrix:
        name.results[result] = recipe
    return result


def _noting(kind: str, work: Callable[..., Any], *, reflected: bool = False) -> Callable[..., Any]:
    def noting(*operands: Any) -> Any:
        operands = operands[::-1] if reflected else operands
        return _noted(kind, work(*map(_plain, operands)), *operands)

    return noting


def _method(kind: str, name: str = "", others: int = 0) -> Callable[..., Any]:
    def noting(self: Any, *given: Any, **options: Any) -> Any:
        result = getattr(_plain(self), name or kind)(*map(_plain, given), **options)
        return result if options or len(given) != others else _noted(kind, result, self, *given)

    return noting


class _Remembering:
    recipe: Recipe | None = None
    _op_priority = 10.02  # just above the other matrices, so that they leave their products to it

    __add__, __radd__ = _noting("sum", add), _noting("sum", add, reflected=True)
    __sub__, __rsub__ = _noting("difference", sub), _noting("difference", sub, reflected=True)
    __mul__, __rmul__ = _noting("product", mul), _noting("product", mul, reflected=True)
    __matmul__ = _noting("product", matmul)
    __rmatmul__ = _noting("product", matmul, reflected=True)
    __truediv__, __pow__ = _noting("quotient", truediv), _noting("power", pow)
    __neg__, inv = _noting("negative", neg), _method("inverse", "inv")
    adjoint, transpose = _method("adjoint"), _method("transpose")
    H, T = property(adjoint), property(transpose)
    trace, det, exp = _method("trace"), _method("det"), _method("exp")
    dot, cross = _method("dot", others=1), _method("cross", others=1)

    def diff(self, *by: Any, **options: Any) -> Any:
        result = _plain(self).diff(*by, **options)
        match by:
            case (sp.Symbol(),) | (sp.Symbol(), 1) if not options:
                return _noted("slope", result, self, by[0])
            case (sp.Symbol(), int()) if not options:
                return _noted("slopes", result, self, *by)
        return result

    def subs(self, *given: Any, **options: Any) -> Any:
        pairs = [given] if len(given) == 2 else given[0] if len(given) == 1 else None
        if not isinstance(pairs, Mapping | list | tuple | Iterator):
            return _plain(self).subs(*given, **options)
        listed = [*(pairs.items() if isinstance(pairs, Mapping) else pairs)]
        result = _plain(self).subs(pairs if isinstance(pairs, Mapping) else listed, **options)
        keys = {x for x, _ in listed if isinstance(x, sp.Symbol)}
        if len(keys) != len(listed) or not all(isinstance(y, sp.Expr | int) for _, y in listed):
            return result
        # One after another they must come to the same as all at once, which is how they read.
        chained = any(sp.S(y).free_symbols & (keys - {x}) for x, y in listed)
        if not listed or (chained and not options.get("simultaneous")):
            return result
        return _noted("at", result, self, sp.Tuple(*listed))

    def _sympyrepr(self, printer: Any) -> str:
        return str(printer.doprint(_plain(self)))

    def __reduce_ex__(self, protocol: Any) -> Any:
        plain = _plain(self)
        return type(plain), (*plain.shape, plain.flat())


class _Mutable(_Remembering, sp.Matrix):  # type: ignore[misc]
    pass


class _Immutable(_Remembering, sp.ImmutableMatrix):  # type: ignore[misc]
    def __hash__(self) -> int:
        return hash(_plain(self))
