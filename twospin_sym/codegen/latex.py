"""The LaTeX target: a fragment for each topic, which needs only amsmath and amssymb."""

from collections.abc import Sequence

import sympy as sp

from twospin_sym.codegen.names import identifier
from twospin_sym.symbolic.formula import Formula
from twospin_sym.symbolic.latex_text import escaped
from twospin_sym.symbolic.typeset import displayed, inline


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
    if formula.let:
        lines.append(displayed(*((symbol, "=", value) for symbol, value in formula.let.items())))
    outputs = {sp.Symbol(name): value for name, value in formula.outputs.items()}
    listed = ", ".join(f"${inline(symbol)}$" for symbol in outputs)
    new = [(symbol, "=", value) for symbol, value in outputs.items() if str(value) != symbol.name]
    lines.append(rf"\noindent Outputs: {listed}" + (f", where\n{displayed(*new)}" if new else "."))
    return "\n".join(lines)
