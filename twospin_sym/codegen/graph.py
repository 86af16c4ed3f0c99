"""A formula as a graph of elementary operations, in which equal parts are one node."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial, reduce

import sympy as sp

from twospin_sym.errors import InputError
from twospin_sym.symbolic.formula import Formula

ARITHMETIC = ("+", "-", "*", "/", "negative", "square")
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
CONDITIONS = (*COMPARISONS, "and", "or")
ELEMENTARY = (
    *("exp", "expm1", "log", "log1p", "floor"),
    *("sin", "cos", "tan", "asin", "acos", "atan", "atan2"),
    *("sinh", "cosh", "tanh", "asinh", "acosh", "atanh"),
)
# By SymPy's name and number of arguments. The new names are those of mpmath and SciPy, where they
# agree.
SPECIAL = {
    ("elliptic_k", 1): "ellipk",
    ("elliptic_e", 1): "ellipe",
    ("elliptic_pi", 2): "ellippi",
    ("elliptic_f", 2): "ellipf",
    ("elliptic_e", 2): "ellipeinc",
    ("elliptic_pi", 3): "ellippiinc",
    ("elliprf", 3): "elliprf",
    ("elliprj", 4): "elliprj",
}
_LONGEST_CHAIN = 50  # terms added in a row; Python cannot parse a chain of thousands
_RENAMED = {"Abs": "abs", "sign": "sign", "ceiling": "ceil"}
_FOLDED = {"Min": "minimum", "Max": "maximum", "And": "and", "Or": "or"}
_RECIPROCALS = {
    "cot": "tan", "sec": "cos", "csc": "sin", "coth": "tanh", "sech": "cosh", "csch": "sinh",
}  # fmt: skip


@dataclass(eq=False)
class Node:
    """`detail` is the value of an integer, or the position of an input or a member."""

    op: str
    args: tuple[Node, ...] = ()
    detail: int = 0


class Graph:
    """Sums and products keep the grouping that SymPy holds, and a `let` value is never opened."""

    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        self._nodes: dict[tuple[str, tuple[Node, ...], int], Node] = {}
        self.inputs = [self._node("input", detail=i) for i in range(len(formula.inputs))]
        self._lowered: dict[sp.Basic, Node] = dict(zip(formula.inputs, self.inputs, strict=True))
        self.let: list[tuple[str, Node]] = []
        for symbol, value in formula.let.items():
            self._lowered[symbol] = self._declared(value)
            self.let.append((symbol.name, self._lowered[symbol]))
        self.outputs = [(name, self._declared(value)) for name, value in formula.outputs.items()]

    def _declared(self, value: sp.Expr) -> Node:
        """A named integer is a node apart, or every such integer would take its name."""
        node = self._lower(value)
        return Node("integer", detail=node.detail) if value.is_Integer else node

    def _node(self, op: str, *args: Node, detail: int = 0) -> Node:
        return self._nodes.setdefault((op, args, detail), Node(op, args, detail))

    def _integer(self, value: int) -> Node:
        return self._node("integer", detail=int(value))

    def _lower(self, expression: sp.Basic) -> Node:
        if expression not in self._lowered:
            self._lowered[expression] = self._convert(expression)
        return self._lowered[expression]

    def _convert(self, expression: sp.Basic) -> Node:
        kind, args = type(expression).__name__, expression.args
        if expression.is_Integer:
            return self._integer(expression)
        if expression.is_Add:
            return self._sum(expression)
        if expression.is_Mul or expression.is_Rational or _is_divisor(expression):
            return self._product(expression)
        if expression.is_Pow:
            return self._power(*args)
        if expression in (sp.pi, sp.nan):
            return self._node(str(expression))
        if expression is sp.E:
            return self._node("exp", self._integer(1))
        if kind == "UnevaluatedExpr":
            return self._lower(args[0])
        if kind == "Piecewise":
            return self._select(args)
        if kind in ("ITE", "Not", "Xor") and (plain := expression.to_nnf()) != expression:
            return self._lower(plain)
        if expression.is_Relational:
            if expression.lhs.is_number:
                expression = expression.reversed
            return self._node(expression.rel_op, *map(self._lower, expression.args))
        if kind in _FOLDED:
            return reduce(partial(self._node, _FOLDED[kind]), map(self._lower, sp.ordered(args)))
        if kind in _RECIPROCALS:
            divisor = self._node(_RECIPROCALS[kind], self._lower(args[0]))
            return self._node("/", self._integer(1), divisor)
        if kind[0] == "a" and kind[1:] in _RECIPROCALS:
            return self._node(f"a{_RECIPROCALS[kind[1:]]}", self._lower(1 / args[0]))
        if kind == "sinc":
            return self._select([(1, sp.Eq(args[0], 0)), (sp.sin(args[0]) / args[0], sp.true)])
        op = kind if kind in ELEMENTARY else _RENAMED.get(kind) or SPECIAL.get((kind, len(args)))
        if op is None or isinstance(expression, sp.core.function.AppliedUndef):
            what = "the imaginary unit" if expression is sp.I else kind
            raise self._refusal(f"no code can be generated for {what}")
        return self._node(op, *map(self._lower, args))

    def _refusal(self, cause: str) -> InputError:
        return InputError(f"{self._formula.origin}: formula {self._formula.name}: {cause}")

    def _sum(self, expression: sp.Expr) -> Node:
        terms = sorted(expression.as_ordered_terms(), key=_is_negative)
        starts = range(0, len(terms), _LONGEST_CHAIN)
        chains = (self._chain(terms[start : start + _LONGEST_CHAIN]) for start in starts)
        return reduce(partial(self._node, "+"), chains)

    def _chain(self, terms: list[sp.Expr]) -> Node:
        total = self._lower(terms[0])
        for term in terms[1:]:
            op, size = ("-", _negated(term)) if _is_negative(term) else ("+", term)
            total = self._node(op, total, self._lower(size))
        return total

    def _product(self, expression: sp.Expr) -> Node:
        coefficient, above, below = sp.S.One, [], []
        for factor in sorted(sp.Mul.make_args(expression), key=sp.default_sort_key):
            if factor.is_Rational:
                coefficient *= factor
            elif _is_divisor(factor):
                below.append(self._power(factor.base, -factor.exp))
            else:
                above.append(self._lower(factor))
        if coefficient.p == -1 and above:
            above[0] = self._node("negative", above[0])
        elif coefficient.p != 1 or not above:
            above.insert(0, self._integer(coefficient.p))
        if coefficient.q != 1:
            below.insert(0, self._integer(coefficient.q))
        times = partial(self._node, "*")
        top = reduce(times, above)
        return self._node("/", top, reduce(times, below)) if below else top

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> Node:
        node = self._lower(base)
        if not exponent.is_Rational:
            return self._node("power", node, self._lower(exponent))
        whole, part = divmod(exponent.p, exponent.q)
        factors = [self._whole_power(node, whole)] if whole else []
        if part:
            factors.append(self._whole_power(self._root(node, exponent.q), part))
        return reduce(partial(self._node, "*"), factors or [self._integer(1)])

    def _root(self, node: Node, degree: int) -> Node:
        if degree % 2 == 0:
            return self._node("sqrt", self._root(node, degree // 2))
        return node if degree == 1 else self._node("nth_root", node, self._integer(degree))

    def _whole_power(self, node: Node, power: int) -> Node:
        if power == 1:
            return node
        even = self._node("square", self._whole_power(node, power // 2))
        return self._node("*", even, node) if power % 2 else even

    def _select(self, pieces: list[tuple[sp.Expr, sp.Basic]]) -> Node:
        if not pieces:
            return self._node("nan")
        (value, condition), *rest = pieces
        node = self._lower(sp.S(value))
        if condition is sp.true:
            return node
        test = self._lower(condition)
        if test.op not in CONDITIONS:
            raise self._refusal(f"{condition} is not a comparison")
        return self._node("select", test, node, self._select(rest))


def _is_divisor(factor: sp.Basic) -> bool:
    return bool(factor.is_Pow and factor.exp.is_Rational and factor.exp < 0)


def _is_negative(term: sp.Expr) -> bool:
    leading = sp.Mul.make_args(term)[0]
    return bool(leading.is_Rational and leading < 0)


def _negated(term: sp.Expr) -> sp.Expr:
    """−term, where plain negation would multiply out −2·(a + b)."""
    leading, *rest = sp.Mul.make_args(term)
    return sp.Mul(*([] if leading == -1 else [-leading]), *rest, evaluate=False)
