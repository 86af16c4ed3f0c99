"""One statement of a derivation, and how far it can be trusted."""

import textwrap
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any, NamedTuple

import sympy as sp

from twospin_sym.stored import Reduced, record
from twospin_sym.symbolic.kernel import replay
from twospin_sym.symbolic.kernel.theorems import Theorem
from twospin_sym.symbolic.language.domain import EVERYWHERE
from twospin_sym.symbolic.limits import deeply
from twospin_sym.symbolic.text.folding import Folding
from twospin_sym.symbolic.text.names import Name, words_in
from twospin_sym.symbolic.text.notebook import Displayed, Row, listed
from twospin_sym.symbolic.text.parts import abbreviated
from twospin_sym.symbolic.text.statements import stated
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
    OUT_OF_DATE = "out of date"  # in a notebook, after an earlier cell has changed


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
        gives: the names that a definition or a premise gives.
        names: those in force before it, in which it is shown.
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
    gives: tuple[Name, ...] = field(default=(), compare=False, repr=False)
    names: tuple[Name, ...] = field(default=(), compare=False, repr=False)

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

    @deeply()
    def shown(self) -> "Step":
        """The step in the author's names, and with no x = x. It is for print only."""
        relations = [x for clause in self.clauses for x in clause.relations]
        parts = [y for x in (*relations, (self.lhs, "", self.rhs)) for y in x[::2]]
        taken = words_in(*parts, *(x for clause in self.clauses for x in clause.expressions))
        tied = {a.name: b for a, sign, b in relations if sign == "=" and isinstance(a, sp.Symbol)}
        fold = Folding(self.names, taken, tied)
        main, clauses = Relation(None, "", None), []
        if self.relation:
            *found, words, rest = stated(self.lhs, self.rhs, fold)
            main = main if found[0] is None else Relation(found[0], self.relation, found[1])
            clauses += [Clause(words, (), rest)] * bool(words)
        for words, given, expressions in self.clauses:
            pairs = ((stated(a, b, fold), sign) for a, sign, b in given)
            kept = tuple(Relation(x[0], sign, x[1]) for x, sign in pairs if x[0] is not None)
            if kept or expressions or not given:
                clauses.append(Clause(words, (*dict.fromkeys(kept),), (*map(fold, expressions),)))

        sides = [y for x in (main, *(x for c in clauses for x in c.relations)) for y in x[::2]]
        sides, meanings = abbreviated(sides, taken | {x.word for x in self.names})
        short = iter(sides)
        lhs, rhs = next(short), next(short)
        for place, clause in enumerate(clauses):
            given = tuple(Relation(next(short), x.sign, next(short)) for x in clause.relations)
            clauses[place] = clause._replace(relations=given)
        if meanings:
            clauses.append(Clause("writing", tuple(Relation(x, "≔", y) for x, y in meanings)))
        return replace(self, lhs=lhs, relation=main.sign, rhs=rhs, clauses=(*clauses,), names=())

    @deeply()
    def lines(self) -> list[str]:
        """All but the heading, for a terminal."""
        if self.status is Status.NOTATION:
            return wrapped(f"{readable(self.lhs)}: {self.text}")
        lines = [x for part in self.text.split("\n\n") for x in textwrap.wrap(part, WIDTH)]
        if (shown := self.shown()).relation:
            lines += readable_relation(shown.lhs, shown.relation, shown.rhs)
        for clause in shown.clauses:
            lines += _listed(clause.words, clause.items())
        return lines + [x for text in self.warnings for x in wrapped(f"Warning: {text}")]

    def __str__(self) -> str:
        return "\n".join([f"{self.heading} [{self.standing}]", *indented(self.lines())])

    def _rows(self) -> list[Row]:
        if self.status is Status.NOTATION:
            return [Row([self.lhs, f": {self.text}"])]
        rows = [Row([f"{self.heading} [{self.standing}]"], is_heading=True)]
        rows += [Row([paragraph]) for paragraph in self.text.split("\n\n") if paragraph]
        shown = self.shown()
        rows += [Row([(shown.lhs, shown.relation, shown.rhs)])] * bool(shown.relation)
        rows += [listed(x.words, [*x.relations, *x.expressions]) for x in shown.clauses]
        return rows + [Row([f"Warning: {warning}"]) for warning in self.warnings]


def names_after(steps: Iterable[Step]) -> tuple[Name, ...]:
    """A name holds until it is defined, introduced or solved for anew."""
    names: dict[str, Name] = {}
    for step in steps:
        lefts = [*step.lhs] if isinstance(step.lhs, sp.MatrixBase) else [step.lhs]
        for left in (x for x in lefts if isinstance(x, sp.Symbol | sp.MatrixSymbol)):
            names.pop(left.name, None)
        names |= {x.word: x for x in step.gives}
    return tuple(names.values())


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
