"""One statement of a derivation, and how far it can be trusted."""

import textwrap
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, NamedTuple

import sympy as sp

from twospin_sym.stored import Reduced, record
from twospin_sym.symbolic.kernel import replay
from twospin_sym.symbolic.kernel.theorems import Theorem
from twospin_sym.symbolic.language.domain import EVERYWHERE
from twospin_sym.symbolic.text.notebook import Displayed, Row, listed
from twospin_sym.symbolic.text.terminal import WIDTH, readable, readable_relation, wrapped

_INDENT = "    "


class Status(StrEnum):
    NOTATION = "notation"
    PREMISE = "premise"
    DEFINITION = "definition"
    PROVED = "proved"
    CONDITIONAL = "follows from what is not proved"
    ARGUED = "argued, not machine-checked"
    NUMERICAL = "checked numerically"
    OUT_OF_DATE = "out of date"  # in a notebook, after a cell that it rests on has changed


class Basis(StrEnum):
    """What a proof trusts beside the kernel and the table. Of several, the last counts."""

    CERTIFICATE = "with a certificate"
    BALLS = "in ball arithmetic"
    SOLVER = "by the solver"


@dataclass(frozen=True)
class Certificate:
    """Theorems, which are stored as their proofs, and are proved again when they are opened."""

    theorems: tuple[Theorem, ...]

    def __reduce__(self) -> Reduced:
        return record("certificate", written=replay.written(self.theorems))


def replayed_certificate(written: dict[str, Any]) -> Certificate:
    return Certificate(tuple(replay.replayed(written)))


class Relation(NamedTuple):
    lhs: Any
    sign: str
    rhs: Any


class Clause(NamedTuple):
    """Follows a claim, as in "where x > 0": some words, then relations or bare expressions."""

    words: str
    relations: tuple[Relation, ...] = ()
    expressions: tuple[sp.Expr, ...] = ()

    def items(self) -> list[str]:
        """All that follows the words, as text."""
        stated = (f"{readable(a)} {sign} {readable(b)}" for a, sign, b in self.relations)
        return [*stated, *map(readable, self.expressions)]


@dataclass(frozen=True)
class Step(Displayed):
    """`lhs relation rhs`, under its clauses. An argument may have no formula, and no relation.

    Attributes:
        domain: the domain in its author's words. The hypotheses themselves are in `clauses`.
        text: the prose of an argument, or what a symbol means.
        basis: what a proof rests on.
        points: at how many points the independent judge evaluated the step.
        undefined: the symbols that no earlier step of the derivation has named.
    """

    name: str
    status: Status
    lhs: sp.Expr
    relation: str
    rhs: sp.Expr
    equation: str = ""
    domain: str = ""
    certificates: tuple[Certificate, ...] = ()
    clauses: tuple[Clause, ...] = ()
    text: str = ""
    basis: Basis | None = None
    points: int = 0
    warnings: tuple[str, ...] = ()
    undefined: tuple[sp.Symbol, ...] = ()

    @property
    def heading(self) -> str:
        return f"{self.name} ({self.equation})" if self.equation else self.name

    @property
    def standing(self) -> str:
        """The status, with the domain if that is narrower than wherever the step makes sense."""
        domain = self.domain.removeprefix(EVERYWHERE.text).removeprefix("; ")
        is_proved = self.basis and self.status is Status.PROVED
        status = f"{self.status} {self.basis}" if is_proved else str(self.status)
        return f"{status}: {domain}" if domain else status

    def lines(self) -> list[str]:
        """All but the heading, for a terminal."""
        if self.status is Status.NOTATION:
            return wrapped(f"{readable(self.lhs)}: {self.text}")
        lines = [x for part in self.text.split("\n\n") for x in textwrap.wrap(part, WIDTH)]
        if self.relation:
            lines += readable_relation(self.lhs, self.relation, self.rhs)
        for clause in self.clauses:
            lines += _listed(clause.words, clause.items())
        return lines + [x for text in self.warnings for x in wrapped(f"Warning: {text}")]

    def __str__(self) -> str:
        return "\n".join([f"{self.heading} [{self.standing}]", *indented(self.lines())])

    def _rows(self) -> list[Row]:
        if self.status is Status.NOTATION:
            return [Row([self.lhs, f": {self.text}"])]
        rows = [Row([f"{self.heading} [{self.standing}]"], is_heading=True)]
        rows += [Row([paragraph]) for paragraph in self.text.split("\n\n") if paragraph]
        rows += [Row([(self.lhs, self.relation, self.rhs)])] * bool(self.relation)
        rows += [listed(x.words, [*x.relations, *x.expressions]) for x in self.clauses]
        return rows + [Row([f"Warning: {warning}"]) for warning in self.warnings]


def _listed(words: str, items: list[str]) -> list[str]:
    """Words and a list, broken between the items where they fit in a line."""
    lines, crowded = [words], False
    for count, item in enumerate(items, 1):
        item += "," * (count < len(items))
        if not crowded and len(lines[-1]) + len(item) < WIDTH:
            lines[-1] += f" {item}"
        else:
            more = wrapped(f"{lines.pop()} {item}") if count == 1 else wrapped(item, WIDTH - 4)
            lines += more if count == 1 else indented(more)
            crowded = len(more) > 1
    return lines


def indented(lines: list[str]) -> list[str]:
    return [_INDENT + line for line in lines]
