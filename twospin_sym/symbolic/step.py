"""One statement of a derivation, and how far it can be trusted."""

from dataclasses import dataclass
from enum import StrEnum

import sympy as sp

from twospin_sym.symbolic.proof import Certificate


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

    def __str__(self) -> str:
        return f"{self.name} [{self.status}]\n    {self.lhs} {self.relation} {self.rhs}"
