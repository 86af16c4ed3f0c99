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
    outputs = {_output(name, formula): value for name, value in formula.outputs.items()}
    listed = ", ".join(f"${inline(symbol)}$" for symbol in outputs)
    new = [(symbol, "=", value) for symbol, value in outputs.items() if str(value) != symbol.name]
    lines.append(rf"\noindent Outputs: {listed}" + (f", where\n{displayed(*new)}" if new else "."))
    return "\n".join(lines)


def _output(name: str, formula: Formula) -> sp.Symbol:
    """A new value under an old name is marked, or x = x + 1 would read as an equation."""
    taken = name in {symbol.name for symbol in (*formula.inputs, *formula.let)}
    return sp.Symbol(f"{name}^out" if taken and str(formula.outputs[name]) != name else name)
