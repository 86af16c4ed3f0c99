"""Expressions in the author's names again. Every rule is a substitution run backwards.

No rule asks whether two different expressions are equal, which is the prover's question.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache, reduce
from itertools import product
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from twospin_sym.symbolic.text.calls import calls_in, factorised
from twospin_sym.symbolic.text.names import Name, Recipe, frozen, recipe_of, words_in
from twospin_sym.symbolic.text.operations import Operation, operation
from twospin_sym.symbolic.text.parts import rebuilt, size

_SHORT = 16  # the size up to which an entry or a derivative says more than its name would
_HIGHEST_SLOPE = 3
_LATEST_VARIED = 4


class Folding:
    """Folds the parts of one statement.

    Args:
        names: the definitions in force.
        taken: the names that the statement uses itself, perhaps as independent variables.
        tied: what the statement's hypotheses put for symbols.
    """

    def __init__(self, names: Iterable[Name], taken: set[str], tied: Mapping[str, Any]) -> None:
        names = [*names]
        self._meanings = {x.word: x.value for x in names} | dict(tied)
        others = [x for x in names if x.word in taken and tied.get(x.word) != x.value]
        free = (x for x in reversed(names) if x.word not in taken)
        self._names = [x for x in free if not any(_is_made_of(x, y) for y in others)]
        self._known: dict[Any, Any] = {}  # by value, a label or a recipe
        self._results: dict[Recipe, Any] = {}
        for name in self._names:
            if name.value.is_Matrix or not _is_slight(name.value):
                self._known.setdefault(name.value, name.label)
        for name in (x for x in self._names if x.value.is_Matrix):
            for place, entry in _entries(name.value):
                if size(entry) > _SHORT:
                    self._known.setdefault(entry, operation("entry", name.label, place))
            for value, recipe in name.results.items():
                if not _is_slight(value) and not value.is_number and self._is_readable(recipe):
                    self._known.setdefault(value, recipe)

    def __call__(self, side: Any) -> Any:
        if not isinstance(side, sp.Basic | sp.MatrixBase) or not self._names:
            return frozen(side)
        recipe, side = recipe_of(side), frozen(side)
        if recipe and self._is_readable(recipe):
            made = self._followed(recipe)
            if size(made) <= size(side) + _SHORT:
                return made
        folded = self._folded(side)
        return folded if size(folded) <= 2 * _SHORT else self._varied(side) or folded

    def _is_readable(self, recipe: Recipe) -> bool:
        """Whether its names mean what they did, and a reader would vary it as SymPy has."""
        parts = [*recipe.parts()]
        used = [x for x in parts if isinstance(x, Name)]
        if not all(x in self._names for x in used) or words_in(*parts) & {x.word for x in used}:
            return False
        for part in parts:
            if isinstance(part, Recipe) and part.kind in ("slope", "slopes", "at"):
                first, by = part.operands[:2]
                varied = [x for x, _ in by] if part.kind == "at" else [by]
                if self._hides(getattr(first, "value", first), words_in(*varied)):
                    return False
        return True

    def _hides(self, value: Any, varied: set[str]) -> bool:
        """Whether a varied symbol is also behind a name in the value, which SymPy holds still."""
        seen, behind = set[str](), set[str]()
        while fresh := (words_in(value) | behind) - seen:
            seen |= fresh
            behind |= words_in(*(self._meanings.get(x) for x in fresh))
        return bool(behind & varied)

    def _followed(self, part: Any) -> Any:
        if not isinstance(part, Recipe):
            return compact(self._folded(sp.S(part)))
        if part.kind == "sum" and compact(part.operands[0]) == 0:  # where Python's `sum` starts
            return self._followed(part.operands[1])
        if part.kind == "name":
            return part.operands[0].label
        if name := next((x for x in self._names if x.source is part), None):
            return name.label
        if part.kind == "sum" or part.kind == "difference":  # as a Python function returns it
            calls = self._calls(part.value, matrices=True)
            if part.value in calls:
                return self._folded(calls[part.value])
        if part.kind != "at":
            return operation(part.kind, *map(self._followed, part.operands))
        inner, values = self._followed(part.operands[0]), dict(part.operands[1])
        for name in self._names:
            hidden = name.value.free_symbols - set(name.label.args)
            is_call = inner == name.label and all(x.is_Symbol for x in inner.args)
            if is_call and inner.args and not hidden & values.keys():
                return self._folded(inner.xreplace(values))
        pairs = (operation("equal", x, self._folded(y)) for x, y in values.items())
        return operation("at", inner, reduce(lambda a, b: operation("list", a, b), pairs))

    def _result(self, recipe: Recipe) -> Any:
        if recipe not in self._results:
            known = self._known  # an operand may hold a result, even this one
            self._known = {x: y for x, y in known.items() if not isinstance(y, Recipe)}
            self._results[recipe], self._known = self._followed(recipe), known
        return self._results[recipe]

    def _calls(self, expression: Any, *, matrices: bool) -> dict[Any, sp.Expr]:
        return calls_in(expression, [x for x in self._names if x.value.is_Matrix == matrices])

    def _folded(self, expression: Any) -> Any:
        if isinstance(expression, sp.MatrixBase):
            calls = self._calls(expression, matrices=True)
            letters = calls | {x: y for x, y in self._known.items() if x.is_Matrix}
            if factors := factorised(expression, letters):
                labels = map(self._folded, factors)
                return reduce(lambda a, b: operation("product", a, b), labels)
        known = self._calls(expression, matrices=False) if not expression.is_Atom else {}
        known = {x: y for x, y in known.items() if not _is_slight(x)} | self._known
        for value, label in [*known.items()]:  # SymPy rewrites what these two are applied to
            for function in [sp.Abs] * expression.has(sp.Abs) + [sp.conjugate] * value.has(sp.I):
                if size(value) > _SHORT and not value.is_Matrix:
                    shown = self._result(label) if isinstance(label, Recipe) else label
                    known.setdefault(function(value), function(shown, evaluate=False))
        known = {x: known[x] for x in sorted(known, key=size, reverse=True) if not x.is_Matrix}
        done: dict[Any, Any] = {}

        def fold(part: Any) -> Any:
            if part.is_Atom or isinstance(part, Operation):
                return part
            if part not in done:
                for value, label in [(part, known[part])] if part in known else known.items():
                    found = _within(part, value)
                    # A hypothesis on what stands under a root is none on the root's square.
                    if found and not (part is expression and part.is_Add and found[1] != 1):
                        scale, power, rest = found
                        whole = self._result(label) if isinstance(label, Recipe) else label
                        if isinstance(whole, AppliedUndef) and not whole.has(value):
                            whole = rebuilt(whole, fold)
                        done[part] = _joined(part, scale * whole**power, fold(rest))
                        break
                else:
                    done[part] = rebuilt(part, fold)
            return done[part]

        return fold(expression)

    def _varied(self, side: Any) -> Any:
        """A long side as a derivative of a recent name, or its value at 0, if it is just that."""
        present = side.free_symbols
        for name in [x for x in self._names if size(x.value) > _SHORT][:_LATEST_VARIED]:
            symbols = name.value.free_symbols
            if name.value.is_Matrix != side.is_Matrix or not present <= symbols:
                continue
            for x in sorted(symbols - present or symbols, key=str):
                if len(symbols - present) > 1 or self._hides(name.value, {x.name}):
                    continue
                value, label = name.value, name.label
                for order in range(_HIGHEST_SLOPE + 1 if x not in present else 2):
                    if order:
                        value = value.diff(x)
                        kind = ("slope", name.label, x) if order == 1 else None
                        label = operation(*(kind or ("slopes", name.label, x, order)))
                    if value == side:
                        return label
                    if x not in present and value.subs(x, 0) == side:
                        return operation("at", label, operation("equal", x, 0))
                    if size(value) > 50 * size(side):
                        break
        return None


@lru_cache(maxsize=2000)
def _is_made_of(name: Name, other: Name) -> bool:
    """Whether its definition may show the other name, and so change its meaning with that."""
    if name.source and any(x is other for x in name.source.parts()):
        return True
    return bool(Folding([other], set(), {})(name.value) != name.value)


def _is_slight(value: sp.Expr) -> bool:
    """Such as 2, −x or 1/r, which turn up by chance."""
    base = value.as_coeff_Mul()[1]
    base, exponent = base.as_base_exp()
    return bool(base.is_Atom and exponent.is_Integer) or (value.is_number and size(value) < 5)


def _entries(matrix: Any) -> Iterator[tuple[Any, sp.Expr]]:
    for i, j in product(range(matrix.rows), range(matrix.cols)):
        yield i + j + 1 if 1 in matrix.shape else operation("list", i + 1, j + 1), matrix[i, j]


def _within(part: Any, value: Any) -> tuple[sp.Expr, sp.Expr, sp.Expr] | None:
    """Rational c, whole n and the rest, if part is c·value + rest or else c·valueⁿ·rest."""
    if part == value:
        return sp.S.One, sp.S.One, sp.S.Zero if part.is_Add else sp.S.One
    if part.is_Add and value.is_Add:
        ours, theirs = (dict(x.as_coeff_Mul()[::-1] for x in y.args) for y in (part, value))
        ratios = {ours.get(x, 0) / y for x, y in theirs.items()}
        is_plain = len(ours) == len(part.args) and len(theirs) == len(value.args)
        is_chance = len(ours) > len(theirs) and size(value) < 4
        if is_plain and not is_chance and len(ratios) == 1 and (scale := ratios.pop()):
            rest = (x for x in part.args if x.as_coeff_Mul()[1] not in theirs)
            return (scale, sp.S.One, sp.Add(*rest)) if scale.is_Rational else None
    elif (value.is_Mul or value.is_Pow) and (part.is_Mul or part.is_Pow or part.is_Add):
        (_, whole), (number, body) = part.as_coeff_Mul(), value.as_coeff_Mul()
        ours, theirs = (dict(map(_power, sp.Mul.make_args(x))) for x in (whole, body))
        is_plain = all(
            len(x) == len(sp.Mul.make_args(y)) for x, y in ((ours, whole), (theirs, body))
        )
        if not (is_plain and theirs.keys() <= ours.keys() and number.is_Rational):
            return None
        ratios = {ours[x] / y for x, y in theirs.items()}
        # A name for a root stands for its powers, but one for 1/x or x³ does not stand for x.
        if len(ratios) == 1 and (power := ratios.pop()).is_Integer:
            if power < 0 and all(x.is_negative for x in theirs.values()):
                return None
            rest = (x for x in sp.Mul.make_args(part) if _power(x)[0] not in theirs)
            if part.is_Add:
                return number**-power, power, sp.S.Zero
            return number**-power, power, sp.Mul(*rest)
    return None


def _power(factor: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    return factor.args if factor.is_Pow and factor.exp.is_Rational else (factor, sp.S.One)


def _joined(part: sp.Expr, named: sp.Expr, rest: sp.Expr) -> sp.Expr:
    if not part.is_Add:
        return named * rest
    if rest.has(sp.Order):  # which would swallow a name
        return sp.Add(named, *sp.Add.make_args(rest), evaluate=False)
    return named + rest


def compact(matrix: Any) -> Any:
    """A multiple of the identity as that, and an O(…) in every entry once."""
    if not isinstance(matrix, sp.MatrixBase) or len(matrix) < 2:
        return matrix
    orders = {next((x for x in sp.Add.make_args(y) if x.is_Order), None) for y in matrix}
    if len(orders) == 1 and (order := orders.pop()):
        rest = compact(matrix.applyfunc(lambda x: x.removeO()))
        return order if rest == 0 else operation("sum", rest, order)
    if all(x == 0 for x in matrix):
        return sp.S.Zero
    if matrix.is_square and frozen(matrix) == frozen(sp.eye(matrix.rows) * matrix[0, 0]):
        one = operation("identity")
        return one if matrix[0, 0] == 1 else operation("product", matrix[0, 0], one)
    return matrix
