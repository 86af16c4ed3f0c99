"""Expressions as Unicode text that reads as mathematics: ω²·√(1 − λ₁), not omega**2*sqrt(...)."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from typing import Any

import sympy as sp
from sympy.printing.precedence import PRECEDENCE, precedence
from sympy.printing.pretty.pretty_symbology import greek_unicode
from sympy.printing.str import StrPrinter

from twospin_sym.symbolic.catalogue import BESSEL, INVERSES
from twospin_sym.symbolic.functions import Root
from twospin_sym.symbolic.limits import deeply
from twospin_sym.symbolic.text.operations import Operation
from twospin_sym.symbolic.text.typeset import Held, entries, factors, held, terms

WIDTH = 96
_CONTINUED = "    "
_DEEPEST = 10  # brackets; among more, a full line matters more than where it breaks
_BINDING = {"+": 1, "−": 1, "·": 4, "/": 4}  # above that of a comma or a relation
_LETTERS = {**greek_unicode, "ell": "ℓ", "hbar": "ħ", "varphi": "ϕ", "varepsilon": "ε"}
_ACCENTS = {"ddot": "\u0308", "dot": "\u0307"}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_CONSTANTS = {sp.pi: "π", sp.E: "e", sp.I: "i", sp.oo: "∞", -sp.oo: "−∞", sp.true: "true"}
_RELATIONS = {"==": "=", "!=": "≠", "<=": "≤", ">=": "≥"}
_FUNCTIONS = {
    **{f"a{x}": f"arc{x}" for x in ("sin", "cos", "tan", "cot")},
    **{f"a{x}": f"ar{x}" for x in ("sinh", "cosh", "tanh", "coth")},
    "re": "Re", "im": "Im", "conjugate": "conj", "gamma": "Γ", "Min": "min", "Max": "max",
    "loggamma": "logΓ", "polygamma": "ψ", **{f"bessel{x}": x.upper() for x in "jyik"},
    "elliptic_k": "K", "elliptic_f": "F", "elliptic_e": "E", "elliptic_pi": "Π",
    **{f"ellipr{x}": f"R_{x.upper()}" for x in "cdfgj"},
}  # fmt: skip
_SQUARED_BY_NAME = tuple(INVERSES)


@deeply()
def readable(expression: Any) -> str:
    """An expression, a matrix or a number, on one line."""
    return _Printer([expression]).doprint(expression)


@deeply()
def readable_relation(lhs: Any, relation: str, rhs: Any, width: int = WIDTH) -> list[str]:
    """The lines of `lhs relation rhs`. Two matrices are shown entry by entry."""
    printer = _Printer([lhs, rhs])
    lines: list[str] = []
    whole = False  # whether the last line begins a relation, so that another may follow on it
    for left, right in entries(lhs, rhs):
        text = f"{printer.doprint(left)} {relation} {printer.doprint(right)}"
        if whole and len(joined := f"{lines[-1]},   {text}") <= width:
            lines[-1] = joined
            continue
        if lines:
            lines[-1] += ","
        lines += wrapped(text, width)
        whole = len(text) <= width
    return lines


def wrapped(formula: str, width: int = WIDTH) -> list[str]:
    """Break a formula before its operators, within as few brackets as can be."""
    breaks, depth = {}, 0
    for match in re.finditer(r"[(\[{]|[)\]}]|(?<= )[=<>≤≥+−] |(?<=[,;] )|[·/]", formula):
        mark = match[0].strip()
        if mark and mark in "([{)]}":
            depth += 1 if mark in "([{" else -1
            if formula.endswith(")" * _DEEPEST, 0, match.start()):  # a run may outgrow a line
                breaks[match.start()] = 4 * _DEEPEST
        else:
            breaks[match.start()] = 2 * min(depth, _DEEPEST) + _BINDING.get(mark, 0)
    lines: list[str] = []
    start = 0
    while len(formula) - start > (room := width - len(_CONTINUED) * bool(lines)):
        within = [x for x in range(start + room // 3 + 1, start + room + 1) if x in breaks]
        if not within and not (within := [x for x in breaks if x > start + room][:1]):
            break
        end = min(within, key=lambda x: (breaks[x], -x))
        lines.append(formula[start:end].rstrip())
        start = end
    first, *others = [*lines, formula[start:]]
    return [first, *(_CONTINUED + line for line in others)]


def _name(name: str) -> str:
    """lambda1 is λ₁, r_dot is ṙ and ell_x is ℓ_x. Any other name stays as it is."""
    match = re.fullmatch(r"([A-Za-z]+?)(?:_?(d?dot))?(?:_?(\d+))?([_^].*)?", name)
    if not match:
        return name
    stem, accent, number, rest = match.groups("")
    letter = _LETTERS.get(stem, stem)
    if accent and len(letter) > 1:
        return name
    rest = re.sub(r"(?<=_[xyz])\d+$", lambda digits: digits[0].translate(_SUBSCRIPTS), rest)
    accented = unicodedata.normalize("NFC", letter + _ACCENTS.get(accent, ""))
    return f"{accented}{number.translate(_SUBSCRIPTS)}{rest}"


class _Printer(StrPrinter):  # type: ignore[misc]
    def __init__(self, expressions: Iterable[Any]) -> None:
        super().__init__()
        trees = [x for x in expressions if isinstance(x, sp.Basic | sp.MatrixBase)]
        names = {symbol.name for tree in trees for symbol in tree.atoms(sp.Symbol)}
        self._uses = Counter([*map(_name, names), "π"])

    def doprint(self, expression: Any) -> str:
        return self._print(held(expression))

    def _print_Held(self, mask: Held) -> str:
        return self._print(mask.number)

    def _print(self, expression: Any, **settings: Any) -> str:
        if isinstance(expression, sp.Atom) and expression in _CONSTANTS:
            text = _CONSTANTS[expression]
            return {"e": "ℯ", "i": "ⅈ"}.get(text, text) if self._uses[text] else text
        if isinstance(expression, Root):  # its own way to print would come first
            return self._print_Root(expression)
        if isinstance(expression, sp.Number | int | float):
            return str(super()._print(expression)).replace("-", "−")
        return str(super()._print(expression, **settings))

    def _print_Operation(self, operation: Operation) -> str:
        text = operation.text(self._print, "({})".format, latex=False)
        return re.sub(r"\^\((\d+)\)", lambda power: power[1].translate(_SUPERSCRIPTS), text)

    def _print_Symbol(self, symbol: sp.Symbol) -> str:
        # Two symbols must not come to look alike, as Q1 and Q_1 would.
        return str(symbol.name) if self._uses[_name(symbol.name)] > 1 else _name(symbol.name)

    _print_Dummy = _print_Symbol

    def _print_Add(self, total: sp.Expr, order: Any = None) -> str:
        first, *others = map(self._term, terms(total))
        signed = (f"− {x[1:]}" if x.startswith("−") else f"+ {x}" for x in others)
        return " ".join([first, *signed])

    def _term(self, term: sp.Expr) -> str:
        text = self._print(term)
        return f"({text})" if term.is_Add or text.startswith(("Σ[", "lim[")) else text

    def _print_Mul(self, product: sp.Expr) -> str:
        coefficient, above, below = sp.S.One, [], []
        for factor in factors(product):
            if factor.is_Rational:
                coefficient *= factor
            elif factor.is_Pow and factor.exp.is_Rational and factor.exp < 0:
                below.append(self._power(factor.base, -factor.exp))
            else:
                above.append(self._factor(factor))
        text = "−" * bool(coefficient < 0) + _product(abs(coefficient.p), above)
        if count := len(below) + (coefficient.q != 1):
            divisor = _product(coefficient.q, below)
            return f"{text}/({divisor})" if count > 1 else f"{text}/{divisor}"
        return text

    def _print_Pow(self, power: sp.Expr, rational: bool = False) -> str:
        if power.exp.is_Rational and power.exp < 0:
            return f"1/{self._power(power.base, -power.exp)}"
        return self._power(power.base, power.exp)

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> str:
        if exponent == 1:
            return self._factor(base) if not base.is_Mul else f"({self._print(base)})"
        if exponent == sp.S.Half:
            return f"√{self._tight(base)}"
        if not exponent.is_Integer:
            return f"{self._tight(base)}^{self._tight(exponent)}"
        raised = str(exponent).translate(_SUPERSCRIPTS)
        if isinstance(base, _SQUARED_BY_NAME):
            return f"{base.func.__name__}{raised}({self._print(base.args[0])})"
        return (self._print(base) if base.is_Function else self._tight(base)) + raised

    def _factor(self, factor: sp.Expr) -> str:
        text = self._print(factor)
        loose = precedence(factor) < PRECEDENCE["Mul"] or text.startswith("−")
        open_ended = isinstance(
            factor, sp.Derivative | sp.Integral | sp.Sum | sp.Product | sp.Limit
        )
        return f"({text})" if loose or open_ended else text

    def _tight(self, operand: sp.Expr) -> str:
        text = self._print(operand)
        return text if operand.is_Atom and not re.search("[−/^( ]", text) else f"({text})"

    def _print_UnevaluatedExpr(self, group: sp.Expr) -> str:
        return self._tight(group.args[0])

    def _print_Function(self, call: sp.Expr) -> str:
        name = call.func.__name__
        if call.func in (*BESSEL, sp.polygamma):  # J₀(x), or J_(n + 1)(x)
            order = self._tight(call.args[0])
            index = order.translate(_SUBSCRIPTS) if order.isdecimal() else f"_{order}"
            return f"{_FUNCTIONS[name]}{index}({self._print(call.args[1])})"
        own = isinstance(call, sp.core.function.AppliedUndef)
        return f"{_name(name) if own else _FUNCTIONS.get(name, name)}({self._listed(call.args)})"

    _print_Min = _print_Max = _print_Function

    def _print_Abs(self, size: sp.Expr) -> str:
        return f"|{self._print(size.args[0])}|"

    def _print_Derivative(self, derivative: sp.Derivative) -> str:
        def d(count: Any) -> str:
            return "" if count == 1 else str(count).translate(_SUPERSCRIPTS)

        by = " ".join(f"d{self._tight(x)}{d(count)}" for x, count in derivative.variable_count)
        quantity = derivative.expr
        top = self._print(quantity) if quantity.is_Function else self._tight(quantity)
        space = " " * (quantity.is_Function or bool(re.match("[A-Za-z]{2}", top)))
        return f"d{d(derivative.derivative_count)}{space}{top}/{by}"

    def _print_Integral(self, integral: sp.Integral) -> str:
        text = self._factor(integral.function) if integral.function.is_Add else None
        text = text or self._print(integral.function)
        for variable, *ends in integral.limits:
            between = f"[{self._listed(ends)}]" if ends else ""
            text = f"∫{between} {text} d{self._print(variable)}"
        return text

    def _print_Sum(self, total: sp.Sum | sp.Product) -> str:
        ranges = ("{} = {}, …, {}".format(*map(self._print, limit)) for limit in total.limits)
        mark = "Σ" if isinstance(total, sp.Sum) else "∏"
        return f"{mark}[{'; '.join(ranges)}] {self._factor(total.function)}"

    _print_Product = _print_Sum

    def _print_Limit(self, limit: sp.Limit) -> str:
        value, variable, end, side = limit.args
        mark = "" if end.is_infinite else {"+": "⁺", "-": "⁻"}.get(str(side), "")
        return f"lim[{self._print(variable)} → {self._print(end)}{mark}] {self._factor(value)}"

    def _print_Subs(self, value: sp.Subs) -> str:
        places = zip(value.variables, value.point, strict=True)
        where = ", ".join(f"{self._print(x)} = {self._print(y)}" for x, y in places)
        return f"({self._print(value.expr)} at {where})"

    def _print_Order(self, order: sp.Order) -> str:
        return f"O({self._print(order.expr)})"  # the step says where

    def _print_Root(self, root: sp.Expr) -> str:
        unknown, value, _, _, lower, upper = map(self._print, root.args[:6])
        return f"root[{lower} ≤ {unknown} ≤ {upper}]({value})"

    def _print_ComplexRootOf(self, root: sp.Expr) -> str:
        return f"root[number {root.index}]({self._print(root.expr)})"

    def _print_Piecewise(self, cases: sp.Piecewise) -> str:
        listed = (
            f"{self._print(value)} {'otherwise' if test is sp.true else f'if {self._print(test)}'}"
            for value, test in cases.args
        )
        return f"{{{'; '.join(listed)}}}"

    def _print_Relational(self, relation: Any) -> str:
        sign = _RELATIONS.get(relation.rel_op, relation.rel_op)
        return f"{self._print(relation.lhs)} {sign} {self._print(relation.rhs)}"

    def _print_And(self, tests: sp.And) -> str:
        return str(self.stringify(tests.args, " and ", PRECEDENCE["And"]))

    def _print_Or(self, tests: sp.Or) -> str:
        return str(self.stringify(tests.args, " or ", PRECEDENCE["Or"]))

    def _print_MatrixBase(self, matrix: sp.MatrixBase) -> str:
        if matrix.cols == 1:
            return f"({self._listed(matrix)})"
        return f"[{'; '.join(map(self._listed, matrix.tolist()))}]"

    def _listed(self, items: Iterable[Any]) -> str:
        return ", ".join(map(self._print, items))


def _product(number: int, others: list[str]) -> str:
    text = "·".join(others)
    if number == 1 or not others:
        return text or str(number)
    # A number touches a letter or a bracket, but not a word or another number.
    return f"{number}{'·' * bool(re.match('[A-Za-z]{2}|[0-9|]|e', text))}{text}"
