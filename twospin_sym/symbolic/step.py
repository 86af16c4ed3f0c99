"""One statement of a derivation, and how far it can be trusted."""

import textwrap
from dataclasses import dataclass
from enum import StrEnum

import sympy as sp

from twospin_sym.symbolic.domain import EVERYWHERE
from twospin_sym.symbolic.latex_text import escaped
from twospin_sym.symbolic.proof import Certificate
from twospin_sym.symbolic.typeset import relation

_WIDTH = 100
_INDENT = "    "


class Status(StrEnum):
    PREMISE = "premise"
    DEFINITION = "definition"
    PROVED = "proved"
    NUMERICAL = "checked numerically"


@dataclass(frozen=True)
class Step:
    name: str
    status: Status
    lhs: sp.Expr
    relation: str
    rhs: sp.Expr
    equation: str = ""
    domain: str = ""
    certificates: tuple[Certificate, ...] = ()

    @property
    def heading(self) -> str:
        return f"{self.name} ({self.equation})" if self.equation else self.name

    @property
    def standing(self) -> str:
        """The status, with the domain if that is narrower than wherever the step makes sense."""
        domain = self.domain.removeprefix(EVERYWHERE.text).removeprefix("; ")
        return f"{self.status}: {domain}" if domain else str(self.status)

    def __str__(self) -> str:
        sides = (x.tolist() if isinstance(x, sp.MatrixBase) else x for x in (self.lhs, self.rhs))
        flat = (
            [row[0] for row in x] if isinstance(x, list) and len(x[0]) == 1 else x for x in sides
        )
        formula = f" {self.relation} ".join(map(str, flat))
        lines = textwrap.wrap(
            formula,
            _WIDTH,
            initial_indent=_INDENT,
            subsequent_indent=2 * _INDENT,
            break_long_words=False,
            break_on_hyphens=False,
        )
        return "\n".join([f"{self.heading} [{self.standing}]", *lines])

    def latex_rows(self) -> list[str]:
        caption = escaped(f"{self.heading} [{self.standing}]")
        return [rf"\text{{{caption}}}", rf"\quad {relation(self.lhs, self.relation, self.rhs)}"]

    def _repr_latex_(self) -> str:
        return notebook_latex(self.latex_rows())


def notebook_latex(rows: list[str]) -> str:
    body = " \\\\[4pt]\n".join(f"& {row}" for row in rows)
    return f"\\begin{{align*}}\n{body}\n\\end{{align*}}"
