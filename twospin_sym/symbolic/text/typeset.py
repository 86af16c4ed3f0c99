"""Expressions as LaTeX that stays within the margins.

A formula is set as inline mathematics in a paragraph of its own, so TeX breaks it at the
operators. What TeX cannot break (a wide fraction, root, matrix or bracket) is opened up first.
"""

import re
from typing import Any

import sympy as sp
from sympy.printing.latex import LatexPrinter
from sympy.printing.precedence import PRECEDENCE

from twospin_sym.symbolic.functions import Root
from twospin_sym.symbolic.limits import deeply, is_deep
from twospin_sym.symbolic.text.latex_text import as_mathematics, escaped
from twospin_sym.symbolic.text.operations import Operation

_LINE = 75  # characters in a line, roughly
_WIDEST = 52  # characters in a piece that cannot be broken
_WIDEST_MATRIX = 68
_NEW_LINE = r"\penalty-10000 "
_PENALTY = r"\\penalty-?\d+ ?"


class Held(sp.Dummy):  # type: ignore[misc]
    """Stands for a number that is slow to evaluate, which SymPy would do to order the terms."""

    number: sp.Expr


def held(expression: Any, *, itself: bool = True) -> Any:
    """The expression with such numbers `Held`. A printer must write each as its `number`."""
    if not isinstance(expression, sp.Basic | sp.MatrixBase):
        return expression
    masks = {}
    waiting = list(expression)[::-1] if isinstance(expression, sp.MatrixBase) else [expression]
    while waiting:
        part = waiting.pop()
        plain = part.is_Atom or part.is_Add or part.is_Mul or part.is_Pow
        plain = plain or ".elementary." in str(type(part).__module__)
        if plain or not part.is_number or (part is expression and not itself):
            waiting += reversed(part.args)
        else:
            mask = masks[part] = Held(type(part).__name__)
            mask.number = held(part, itself=False)
            if isinstance(part, sp.Integral | sp.Sum | sp.Product | sp.Limit):
                mask.precedence = PRECEDENCE["Add"]  # bracketed as a factor
    return expression.xreplace(masks) if masks else expression


class _Printer(LatexPrinter):  # type: ignore[misc]
    def _print_Held(self, mask: Held) -> str:
        return str(self._print(mask.number))

    def _print_Operation(self, operation: Operation) -> str:
        text = operation.text(self._print, r"\left({}\right)".format, latex=True)
        return re.sub(_PENALTY, "", text)

    def _print_Symbol(self, symbol: sp.Symbol, style: str = "plain") -> str:
        name = symbol.name
        if not name.isascii() or re.search(r"[#$%&~]|^_|_$", name):
            return f"{{{as_mathematics(name)}}}"
        name = re.sub(r"^([A-Za-z]+)_dot\b", r"\1dot", name)
        name = re.sub(r"^([A-Za-z])([xyz]\d*)(?=[_^]|$)", r"\1_\2", name)  # a vector's component
        text = self._deal_with_super_sub(name, style=style)
        # Upright words read as one name, and italic ones as a product.
        text = re.sub(r"(?<![\\A-Za-z])[A-Za-z]{3,}", r"\\mathrm{\g<0>}", text)
        return re.sub(r" (?=\\mathrm)|(?<=\}) ", r"\\,", text)  # TeX would run the words together

    _print_Dummy = _print_Symbol

    def _print_AppliedUndef(self, call: sp.Expr, exp: str = "") -> str:
        name = self._print_Symbol(sp.Symbol(call.name))
        arguments = ", ".join(map(self._print, call.args))
        return (f"{{{name}}}^{{{exp}}}" if exp else name) + rf"{{\left({arguments}\right)}}"

    def _print_Order(self, order: sp.Order) -> str:
        return rf"O\left({self._print(order.expr)}\right)"  # the step says where

    def _print_str(self, text: str) -> str:
        return rf"\text{{{escaped(text)}}}"

    def _print_tuple(self, items: tuple[Any, ...]) -> str:
        listed = r",\ ".join(map(self._print, items))
        return rf"\left({listed}\right)"

    def _as_ordered_terms(self, expression: sp.Expr, order: Any = None) -> list[sp.Expr]:
        return terms(expression)

    def _print_Derivative(self, derivative: sp.Derivative) -> str:
        if derivative.derivative_count != 1:
            return str(super()._print_Derivative(derivative))
        quantity, variable = self._print(derivative.expr), self._print(derivative.variables[0])
        if derivative.expr.is_Symbol:
            return rf"\frac{{d {quantity}}}{{d {variable}}}"
        return rf"\frac{{d}}{{d {variable}}}\left({quantity}\right)"

    def _print_MatrixBase(self, matrix: sp.MatrixBase) -> str:
        rows = [
            " & ".join(rf"\displaystyle {self._print(x)}" for x in row) for row in matrix.tolist()
        ]
        gap = r"\\[12pt]" if any(r"\frac" in row for row in rows) else r"\\"
        return rf"\begin{{bmatrix}}{gap.join(rows)}\end{{bmatrix}}"


def terms(total: sp.Expr) -> list[sp.Expr]:
    """SymPy's order, except that a positive term leads: 1 − z², not −z² + 1."""
    listed: list[sp.Expr] = list(total.args) if is_deep(total) else total.as_ordered_terms()
    listed.sort(key=lambda term: bool(term.is_Order))
    lead = next((i for i, term in enumerate(listed) if _may_lead(term)), 0)
    return [listed.pop(lead), *listed]


def _may_lead(term: sp.Expr) -> bool:
    return not (term.is_Order or term.could_extract_minus_sign())


def factors(product: sp.Expr) -> list[sp.Expr]:
    return list(sp.Mul.make_args(product) if is_deep(product) else product.as_ordered_factors())


@deeply()
def inline(expression: Any) -> str:
    """LaTeX for an expression, in one piece."""
    order = "none" if is_deep(expression) else None
    printer = _Printer({"inv_trig_style": "full", "mul_symbol": r"\,", "order": order})
    return str(printer.doprint(held(expression)))


def relation(lhs: Any, sign: str, rhs: Any) -> str:
    return f"{breakable(lhs)} {as_mathematics(sign)} {breakable(rhs)}"


@deeply()
def displayed(*relations: tuple[Any, str, Any]) -> str:
    """Relations, each a left side, a sign and a right side, in lines that TeX can break."""
    lines: list[str] = []
    for left, sign, right in relations:
        for lhs, rhs in entries(left, right):
            formula = rf"$\displaystyle {relation(lhs, sign, rhs)}$"
            if lines and _width(joined := f"{lines[-1]},\\qquad\n{formula}") <= _LINE:
                lines[-1] = joined
            else:
                lines.append(formula)
    layout = r"\raggedright\leftskip=4em\parindent=-2em\lineskip=6pt\lineskiplimit=5pt"
    body = ",\\par\n".join(lines)
    return f"{{\\par\\nopagebreak\\smallskip{layout}\n{body}\\par\\smallskip}}"


def entries(lhs: Any, rhs: Any) -> list[tuple[Any, Any]]:
    """Two matrices are shown entry by entry, since their rows would not line up."""
    if all(isinstance(x, sp.MatrixBase) for x in (lhs, rhs)) and lhs.shape == rhs.shape:
        return list(zip(lhs.T, rhs.T, strict=True))
    return [(lhs, rhs)]


@deeply()
def breakable(expression: Any) -> str:
    """LaTeX for an expression, in which no unbreakable piece is wider than a line."""
    expression = held(expression, itself=False)
    if not is_deep(expression) and _width(text := inline(expression)) <= _WIDEST:
        return text
    if isinstance(expression, Held):
        return breakable(expression.number)
    if isinstance(expression, Operation):
        return expression.text(breakable, _fitted, latex=True)
    if isinstance(expression, sp.MatrixBase):
        if not is_too_wide(expression):
            return inline(expression)
        if expression.cols == 1:
            return _bracketed(f",{_NEW_LINE}".join(map(breakable, expression))) + r"^{\mathsf T}"
        return _bracketed(f";{_NEW_LINE}".join(map(_listed, expression.tolist())))
    if isinstance(expression, tuple | list | sp.Tuple):
        return _bracketed(_listed(expression))
    if not isinstance(expression, sp.Basic):
        return inline(expression)
    if expression.is_Add:
        first, *others = map(breakable, terms(expression))
        return " ".join([first, *(x if x.startswith("-") else f"+ {x}" for x in others)])
    if expression.is_Integer:
        return re.sub(r"\d{10}(?=\d)", r"\g<0>\\penalty950 ", inline(expression))
    divides = expression.is_Rational or (expression.is_Pow and expression.exp.is_negative)
    if expression.is_Mul or divides:
        return _product(expression)
    if expression.is_Pow:
        power = expression.exp if expression.exp.is_Rational else inline(expression.exp)
        return f"{_bracketed(breakable(expression.base))}^{{{power}}}"
    return _application(expression) or inline(expression)


def is_too_wide(matrix: sp.MatrixBase) -> bool:
    if is_deep(matrix):
        return True
    columns = (max(_width(inline(x)) for x in matrix[:, j]) + 2 for j in range(matrix.cols))
    return sum(columns) > _WIDEST_MATRIX


def in_rows(formula: str) -> list[str]:
    """What `breakable` gives, broken for MathJax, which does not break lines itself."""
    rows, start, depth = [""], 0, 0
    marks = rf"{_PENALTY}|\\(left|right)\b|\\(begin|end)\b|\\.|[{{}}]| (?=[-+=] )|$"
    for mark in re.finditer(marks, formula):
        depth += (mark[0] in ("{", r"\left", r"\begin")) - (mark[0] in ("}", r"\right", r"\end"))
        if not depth and (not mark[0].strip() or "penalty" in mark[0]):
            piece = re.sub(_PENALTY, "", formula[start : mark.start()])
            if rows[-1] and _width(rows[-1] + piece) > _LINE:
                rows.append(r"\qquad {}")
            rows[-1] += piece
            start = mark.start()
    return rows


def _application(expression: sp.Basic) -> str | None:
    if isinstance(expression, sp.Piecewise):
        cases = [
            breakable(value)
            + (
                r"\quad\text{otherwise}"
                if test is sp.true
                else rf"\quad\text{{if }}{breakable(test)}"
            )
            for value, test in expression.args
        ]
        return r"\bigl\{" + f";{_NEW_LINE}".join(cases) + r"\bigr\}"
    if expression.is_Relational:
        sign = re.sub("[ab] | [ab]", " ", inline(expression.func(*sp.symbols("a b"))))
        return sign.join(map(breakable, expression.args))
    if isinstance(expression, sp.Derivative) and expression.derivative_count == 1:
        variable = inline(expression.variables[0])
        return rf"\frac{{d}}{{d {variable}}}{_bracketed(breakable(expression.expr))}"
    if isinstance(expression, sp.Limit):
        frame = inline(sp.Limit(sp.Symbol("X"), *expression.args[1:]))
        return frame.removesuffix("X") + _bracketed(breakable(expression.args[0]))
    if isinstance(expression, sp.Integral | sp.Derivative):
        blank = sp.Symbol("X")
        frame = inline(expression.func(blank, *expression.args[1:]))
        return frame.replace("X", _factor(expression.args[0]), 1)
    if isinstance(expression, Root):
        unknown, value, _, _, lower, upper = expression.args[:6]
        within = f"{inline(unknown)} \\in [{inline(lower)}, {inline(upper)}]"
        return rf"\operatorname{{root}}_{{{within}}}{_bracketed(breakable(value))}"
    if isinstance(expression, sp.UnevaluatedExpr):
        return _bracketed(breakable(expression.args[0]))
    if isinstance(expression, sp.Function | sp.Min | sp.Max | sp.And | sp.Or):
        blanks = sp.symbols(f"X:{len(expression.args)}")
        frame = re.sub(r"\{(\\left.*\\right\S+) ?\}$", r"\1", inline(expression.func(*blanks)))
        frame = re.sub(r"^e\^\{(.*)\}$", r"\\exp\\left(\1\\right)", frame)
        frame = re.sub(r"\\middle", r"\\big", frame).replace("{X_{0}}", "X_{0}")
        frame = frame.replace(r"\left", r"\bigl").replace(r"\right", r"\bigr")
        pieces = [
            rf"\penalty0 {_factor(x) if x.is_Boolean else breakable(x)}" for x in expression.args
        ]
        return re.sub(r"X_\{(\d+)\}", lambda match: pieces[int(match[1])], frame)
    return None


def _product(expression: sp.Expr) -> str:
    coefficient, above, below = sp.S.One, [], []
    for factor in factors(expression):
        if factor.is_Rational:
            coefficient *= factor
        elif factor.is_Pow and factor.exp.is_negative:
            below.append(factor.base**-factor.exp)
        else:
            above.append(factor)
    sign = "- " if coefficient < 0 else ""
    above = [sp.Integer(abs(coefficient.p))] * (abs(coefficient.p) != 1) + above
    below = [sp.Integer(coefficient.q)] * (coefficient.q != 1) + below
    top, bottom = (r"\,\penalty900 ".join(map(_factor, x)) for x in (above, below))
    if not below:
        return sign + top
    if _width(bottom) <= _WIDEST:
        return rf"{sign}\frac{{1}}{{{bottom}}}\,\penalty900 {top}"
    return rf"{sign}{top or 1}\penalty0\Big/{bottom if len(below) == 1 else _bracketed(bottom)}"


def _factor(expression: sp.Expr) -> str:
    text = breakable(expression)
    return _fitted(text) if isinstance(expression, sp.Add | sp.And | sp.Or) else text


def _fitted(text: str) -> str:
    return rf"\left({text}\right)" if _width(text) <= _WIDEST else _bracketed(text)


def _listed(items: Any) -> str:
    return r",\penalty0\ ".join(map(breakable, items))


def _bracketed(text: str) -> str:
    return rf"\Bigl({text}\Bigr)"


def _width(text: str) -> float:
    """Roughly how many characters wide the LaTeX is when set."""
    text = re.sub(
        r"\\(left|right|middle|[Bb]ig[lr]?|penalty-?\d+|mathrm|text|operatorname|displaystyle)|\[12pt\]",
        "",
        text,
    )
    text = (
        re.sub(r"\\(begin|end)\{\w+\}", r"<\1>", text).replace("<begin>", "{").replace("<end>", "}")
    )
    tokens = iter(re.findall(r"\\[A-Za-z]+|\\.|\S", text))

    def group() -> float:
        rows = [0.0]
        for token in tokens:
            if token == "}":
                break
            if token == "\\\\":
                rows.append(0.0)
            else:
                rows[-1] += item(token)
        return max(rows)

    def item(token: str) -> float:
        if token == "{":
            return group()
        if token == r"\frac":
            return max(item(next(tokens)), item(next(tokens))) + 0.5
        if token in "^_":
            return 0.7 * item(next(tokens, "}"))
        if token == r"\,":
            return 0.3
        if token.startswith("\\"):
            return len(token) - 1 if re.match(r"\\(arc|sin|cos|tan|log|m[ia][nx])", token) else 1.3
        return 2.2 if token in "+-=<>&" else 1

    return group()
