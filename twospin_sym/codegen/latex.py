"""The LaTeX target: a fragment for each topic, which needs only amsmath and amssymb."""

from collections.abc import Sequence

import sympy as sp

from twospin_sym.symbolic.formula import Formula
from twospin_sym.symbolic.typeset import displayed, escaped, inline


def fragment(formulas: Sequence[Formula]) -> str:
    return "\n\n".join(map(_formula, formulas)) + "\n"


def _formula(formula: Formula) -> str:
    equation = f" ({formula.equation})" if formula.equation else ""
    summary = f"{formula.summary.removesuffix('.')}{equation}".strip()
    inputs = ", ".join(f"${inline(symbol)}$" for symbol in formula.inputs) or "none"
    lines = [
        rf"\par\medskip\noindent\texttt{{{escaped(formula.name)}}}. "
        + escaped(f"{summary}. " if summary else "")
        + f"Inputs: {inputs}. Domain: {escaped(formula.domain)}.",
        *(displayed(symbol, "=", value) for symbol, value in formula.let.items()),
    ]
    for name, value in formula.outputs.items():
        if not (value.is_Symbol and value.name == name):
            lines.append(displayed(sp.Symbol(name), "=", value))
    return "\n".join(lines)
