"""Derivations as one LaTeX document that stands alone."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby

from twospin_sym.codegen.latex import fragment
from twospin_sym.symbolic import Derivation
from twospin_sym.symbolic.limits import deeply
from twospin_sym.symbolic.steps.step import Basis, Clause, Status, Step
from twospin_sym.symbolic.text.latex_text import escaped
from twospin_sym.symbolic.text.typeset import breakable, displayed, inline, relation

_PREAMBLE = r"""\documentclass[10pt]{article}
\usepackage[a4paper,margin=22mm]{geometry}
\usepackage{amsmath,amssymb}
\setlength{\parindent}{0pt}
\setlength{\emergencystretch}{4em}
\setcounter{MaxMatrixCols}{30}
\setcounter{tocdepth}{1}
\raggedbottom
\newcommand{\step}[2]{\par\medskip
  {\raggedright\textbf{\boldmath #1}\quad{\small\itshape #2}\par}\nopagebreak}
\newcommand{\remark}[1]{{\par\nopagebreak\small\raggedright\leftskip=4em\parindent=-2em
  \lineskip=3pt\lineskiplimit=2pt #1\par}}
"""
_LEGEND = "Each statement is marked with its standing, and is followed by its hypotheses."
_MEANINGS = {
    Basis.CERTIFICATE: "A certificate is a proof that a small separate program can check.",
    Basis.BALLS: "A proof in ball arithmetic compares constants with rigorous error bounds.",
    Basis.SOLVER: "A proof by the solver rests on z3.",
    Status.ARGUED: "An argument is analysis in prose, which no machine has checked.",
}
_ELLIPTIC = re.compile(r"\\middle\||\\big\|(?!_)|\bK\\left|\\operatorname\{[scd]n\}")


@deeply()
def document(
    title: str, introduction: str, derivations: Sequence[Derivation], appendices: Iterable[str] = ()
) -> str:
    """`title` and `introduction` are plain text, and `appendices` LaTeX."""
    several = len(derivations) > 1
    parts = [r"\tableofcontents"] * several
    for derivation in derivations:
        parts += [rf"\section{{{escaped(derivation.title)}}}"] * several
        shown = (x if x.status is Status.NOTATION else x.shown() for x in derivation.steps)
        for (heading, prose, remarks), steps in groupby(shown, _frame):
            parts.append("\n".join(filter(None, [heading, prose, _body([*steps]), remarks])))
        if derivation.formulas:
            parts += [r"\subsection*{Generated functions}", fragment(derivation.formulas).strip()]
    kinds = {y for each in derivations for x in each.steps for y in (x.status, x.basis)}
    legend = [introduction, _LEGEND, *(text for x, text in _MEANINGS.items() if x in kinds)]
    if any(map(_ELLIPTIC.search, parts)):
        legend.append("Elliptic integrals and functions take the parameter m = k².")
    opening = [
        _PREAMBLE + r"\begin{document}",
        rf"{{\centering\LARGE {escaped(title)}\par}}\bigskip",
        escaped(" ".join(legend).strip()),
    ]
    return "\n\n".join([*opening, *parts, *appendices, r"\end{document}"])


def caption(heading: str, remark: str) -> str:
    return rf"\step{{{escaped(heading)}}}{{{escaped(remark)}}}"


def _frame(step: Step) -> tuple[str, str, str]:
    """What stands around a step's formula. Neighbours that have it in common share it."""
    if step.status is Status.NOTATION:
        return caption("Notation", ""), "", ""
    paragraphs = [escaped(" ".join(text.split())) for text in step.text.split("\n\n") if text]
    ends = (";" if x.relations or x.expressions or "“" in x.words else "" for x in step.clauses)
    sentence = "\n".join(_clause(x) + end for x, end in zip(step.clauses, ends, strict=True))
    remarks = [f"{sentence.removesuffix(';')}."] * bool(sentence)
    remarks += (escaped(f"Warning: {x}.") for x in step.warnings)
    return (
        caption(step.heading, step.standing),
        "\\par\\smallskip\n".join(paragraphs),
        "\n".join(rf"\remark{{{remark}}}" for remark in remarks),
    )


def _body(steps: Sequence[Step]) -> str:
    if steps[0].status is Status.NOTATION:
        meanings = (
            f"{', '.join(f'${inline(x.lhs)}$' for x in alike)}: {escaped(text)}"
            for text, alike in groupby(steps, lambda step: step.text)
        )
        return "\n".join(rf"\remark{{{meaning}}}" for meaning in meanings)
    relations = [(x.lhs, x.relation, x.rhs) for x in steps if x.relation]
    body = displayed(*relations) if relations else ""
    return body.replace(r"\par\smallskip}", r"\par\nopagebreak\smallskip}")  # from its hypotheses


def _clause(clause: Clause) -> str:
    items = [*(relation(*x) for x in clause.relations), *map(breakable, clause.expressions)]
    # In the style of running text, a fraction with roots or scripts is too small to read.
    items = [rf"\displaystyle {x}" if r"\frac" in x else x for x in items]
    comma = ",\\quad\n" if clause.relations else ", "
    return f"{escaped(clause.words)} {comma.join(f'${item}$' for item in items)}".strip()
