"""The LaTeX target: a fragment for each topic, which needs only amsmath and amssymb."""

from collections.abc import Sequence
from typing import Any

import sympy as sp

from twospin_sym.codegen.names import identifier
from twospin_sym.symbolic.functions import Root
from twospin_sym.symbolic.language.formula import Call, Formula
from twospin_sym.symbolic.steps.context import Context
from twospin_sym.symbolic.text.latex_text import escaped
from twospin_sym.symbolic.text.names import words_in
from twospin_sym.symbolic.text.parts import abbreviated
from twospin_sym.symbolic.text.typeset import displayed, inline


def fragment(formulas: Sequence[Formula]) -> str:
    return "\n\n".join(map(_formula, formulas)) + "\n"


def _formula(formula: Formula) -> str:
    equation = f" ({formula.equation})" if formula.equation else ""
    summary = f"{formula.summary.removesuffix('.')}{equation}".strip()
    inputs = ", ".join(f"${inline(symbol)}$" for symbol in formula.inputs) or "none"
    name = identifier(formula.name).replace("_", r"\_")
    lines = [
        rf"\par\medskip\noindent\texttt{{{name}}}. {escaped(summary and f'{summary}. ')}"
        f"Inputs: {inputs}. Domain: {escaped(formula.domain)}."
    ]
    clauses, _ = Context().hypotheses(formula.inputs, formula.on)
    calls = _Calls()
    if stated := [y for x in clauses for y in x.relations]:
        named = [(calls.named(a), sign, calls.named(sp.S.Zero + b)) for a, sign, b in stated]
        lines += ["It assumes", displayed(*named, *calls.lines)]
        lines += [r"\noindent It computes"] * bool(formula.let)
        calls.lines = []
    for symbol, value in formula.let.items():
        calls.lines.append((symbol, "=", calls.named(value)))
    outputs = {_output(name, formula): calls.named(x) for name, x in formula.outputs.items()}
    if calls.lines:
        lines.append(displayed(*calls.lines))
    listed = ", ".join(f"${inline(symbol)}$" for symbol in outputs)
    new = [(x, "=", value) for x, value in outputs.items() if not _reads(value, x.name)]
    taken = words_in(*formula.inputs, *formula.let, *outputs)
    values, parts = abbreviated([value for _, _, value in new], taken)
    new = [(x, "=", value) for (x, _, _), value in zip(new, values, strict=True)]
    new += [(x, "≔", part) for x, part in parts]
    lines.append(rf"\noindent Outputs: {listed}" + (f", where\n{displayed(*new)}" if new else "."))
    return "\n".join(lines)


class _Calls:
    """Each call is written once and numbered, or nested ones would fill hundreds of pages."""

    def __init__(self) -> None:
        self.lines: list[tuple[Any, str, Any]] = []
        self._numbers: dict[tuple[Formula, tuple[sp.Expr, ...]], int] = {}
        self._outputs: dict[sp.Expr, sp.Expr] = {}

    def named(self, value: Any) -> Any:
        """The value with a name for each call. A new call gets a line."""
        walk = sp.preorder_traversal(value)
        for part in walk:
            if isinstance(part, Call | Root):  # a call within a root may hold its unknown
                walk.skip()
            if isinstance(part, Call) and part not in self._outputs:
                self._outputs[part] = sp.Symbol(f"{part.args[0].name}^({self._number(part)})")
        return value.xreplace(self._outputs)

    def _number(self, call: Call) -> int:
        callee, values = call.args[0].formula, call.args[1:]
        if (callee, values) not in self._numbers:
            pairs = zip(callee.inputs, map(self.named, values), strict=True)
            given = [sp.Eq(x, y, evaluate=False) for x, y in pairs if not _reads(y, str(x))]
            number = self._numbers[callee, values] = len(self._numbers) + 1
            label = f"({number}) marks the outputs of {callee.name}{' at' * bool(given)}"
            self.lines.append((label, "", tuple(given) or ""))
        return self._numbers[callee, values]


def _output(name: str, formula: Formula) -> sp.Symbol:
    """A new value under an old name is marked, or x = x + 1 would read as an equation."""
    taken = name in {symbol.name for symbol in (*formula.inputs, *formula.let)}
    return sp.Symbol(f"{name}^out" if taken and not _reads(formula.outputs[name], name) else name)


def _reads(value: Any, name: str) -> bool:
    return isinstance(value, sp.Atom) and str(value) == name
