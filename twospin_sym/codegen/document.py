"""Derivations as one LaTeX document that stands alone."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from twospin_sym.codegen.latex import fragment
from twospin_sym.symbolic import Derivation
from twospin_sym.symbolic.latex_text import escaped
from twospin_sym.symbolic.typeset import displayed

_PREAMBLE = r"""\documentclass[10pt]{article}
\usepackage[a4paper,margin=22mm]{geometry}
\usepackage{amsmath,amssymb}
\setlength{\parindent}{0pt}
\setlength{\emergencystretch}{4em}
\setcounter{MaxMatrixCols}{30}
\setcounter{tocdepth}{1}
\raggedbottom
\newcommand{\step}[2]{\par\medskip{\raggedright\textbf{#1}\quad{\small\itshape #2}\par}\nopagebreak}
"""
_LEGEND = (
    "Each statement is marked as a premise, a definition, proved, or checked numerically, and "
    "carries its domain. An identity is proved by an exact polynomial remainder, an integral by "
    "differentiating it, and a sign by the signs of its factors. The elliptic integrals take the "
    "parameter m = k²."
)


def document(
    title: str, introduction: str, derivations: Sequence[Derivation], appendices: Iterable[str] = ()
) -> str:
    """`title` and `introduction` are plain text, and `appendices` LaTeX."""
    several = len(derivations) > 1
    parts = [
        _PREAMBLE + rf"\title{{{escaped(title)}}}\author{{}}\date{{}}",
        "\\begin{document}\n\\maketitle",
        escaped(f"{introduction} {_LEGEND}".strip()),
        *[r"\tableofcontents"] * several,
    ]
    for derivation in derivations:
        parts += [rf"\section{{{escaped(derivation.title)}}}"] * several
        for heading, steps in groupby(derivation.steps, lambda x: caption(x.heading, x.standing)):
            parts.append(f"{heading}\n{displayed(*((x.lhs, x.relation, x.rhs) for x in steps))}")
        if derivation.formulas:
            parts += [r"\subsection*{Generated functions}", fragment(derivation.formulas).strip()]
    return "\n\n".join([*parts, *appendices, r"\end{document}"])


def caption(heading: str, remark: str) -> str:
    return rf"\step{{{escaped(heading)}}}{{{escaped(remark)}}}"
