"""A derivation: steps that are proved as they are stated, and the formulas that they yield."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager

import sympy as sp

from twospin_sym.errors import InputError, ProofError
from twospin_sym.symbolic.language.domain import EVERYWHERE, Domain, as_expression
from twospin_sym.symbolic.language.flow import Flow
from twospin_sym.symbolic.language.paths import apart
from twospin_sym.symbolic.language.samples import Point, require_positive_at
from twospin_sym.symbolic.limits import deeply, require_within_limits
from twospin_sym.symbolic.steps import asymptotic, claims, course_claims
from twospin_sym.symbolic.steps.claims import Claim
from twospin_sym.symbolic.steps.record import Record
from twospin_sym.symbolic.steps.step import Clause, Relation, Status, Step
from twospin_sym.symbolic.steps.using import (
    Grounds,
    Using,
    grounded,
    is_conditional,
    named,
    rests_on,
)
from twospin_sym.symbolic.text.names import names_given, remembering
from twospin_sym.symbolic.text.notebook import Remark, Row

_SAME_SIDES = "its two sides were the same before the step saw them, so it rests on SymPy alone"


class Derivation(Record):
    """Collects steps in order. One that is false, or cannot be proved, raises `ProofError`.

    Where a method takes `equation`, it is a label such as "Eq. 6". Where it takes `shown`, that is
    another way to write the left side, or a name for it. Both sides of an equation may be matrices.

    `using` lists earlier steps that a step rests on. Each is a name, or a `step` of any derivation,
    or a pair of that and a dict of values for its symbols and undefined functions.
    """

    @deeply()
    def introduce(self, meanings: Mapping[sp.Symbol, str]) -> None:
        """Say what symbols stand for."""
        if not isinstance(meanings, Mapping):
            raise InputError('`introduce` takes a dict, such as {x: "the position"}')
        self._enter()
        for symbol, meaning in meanings.items():
            self._context.name(symbol)
            self._add(Step("Notation", Status.NOTATION, symbol, "", None, text=str(meaning)))

    def premise(self, name: str, lhs: sp.Expr, rhs: sp.Expr, *, equation: str = "") -> sp.Expr:
        """Take lhs = rhs as given. Returns rhs."""
        return self._name(name, Status.PREMISE, lhs, rhs, equation)

    def define(self, name: str, lhs: sp.Expr, rhs: sp.Expr, *, equation: str = "") -> sp.Expr:
        """Introduce lhs as a name for rhs. Returns rhs."""
        return self._name(name, Status.DEFINITION, lhs, rhs, equation)

    def prove(
        self,
        name: str,
        lhs: sp.Expr,
        rhs: sp.Expr,
        *,
        on: Domain = EVERYWHERE,
        using: Using = (),
        equation: str = "",
        shown: sp.Expr | None = None,
    ) -> sp.Expr:
        """Prove lhs = rhs, where a side may end in `O(…)`. Returns rhs."""
        with self._proving(name, on, using, (lhs, "=", rhs)) as on:
            claim = asymptotic.equal(lhs, rhs, on)
            self._state(name, claim.shown_as(shown, self._context.defined), equation)
        return rhs

    def prove_antiderivative(
        self,
        name: str,
        integrand: sp.Expr,
        variable: sp.Symbol,
        antiderivative: sp.Expr,
        *,
        on: Domain = EVERYWHERE,
        using: Using = (),
        equation: str = "",
        shown: sp.Expr | None = None,
    ) -> sp.Expr:
        """Prove ∫ integrand = antiderivative by differentiating. Returns the antiderivative."""
        with self._proving(name, on, using, antiderivative, " integrates ", integrand) as on:
            claim = claims.antiderivative(integrand, variable, antiderivative, on)
            self._state(name, claim.shown_as(shown, self._context.defined), equation)
        return claim.statement.rhs

    def prove_integral(
        self,
        name: str,
        integrand: sp.Expr,
        limits: Sequence[sp.Expr],
        antiderivative: sp.Expr,
        *,
        on: Domain = EVERYWHERE,
        using: Using = (),
        equation: str = "",
    ) -> sp.Expr:
        """Prove an integral over (x, a, b) by an antiderivative. Returns its value."""
        with self._proving(name, on, using, antiderivative, " integrates ", integrand) as on:
            claim = claims.integral(integrand, limits, antiderivative, on)
            self._state(name, claim, equation)
        return claim.statement.rhs

    def prove_positive(
        self,
        name: str,
        expression: sp.Expr,
        *,
        on: Domain = EVERYWHERE,
        using: Using = (),
        strict: bool = True,
        equation: str = "",
    ) -> None:
        """Prove expression > 0, or ≥ 0 unless `strict`."""
        stated = expression, ">" if strict else "≥", 0
        with self._proving(name, on, using, stated) as on:
            self._state(name, claims.ordered(*stated, on), equation)

    def prove_at_most(
        self,
        name: str,
        lhs: sp.Expr,
        rhs: sp.Expr,
        *,
        on: Domain = EVERYWHERE,
        using: Using = (),
        strict: bool = False,
        equation: str = "",
    ) -> None:
        """Prove lhs ≤ rhs, or lhs < rhs if `strict`."""
        stated = lhs, "<" if strict else "≤", rhs
        with self._proving(name, on, using, stated) as on:
            self._state(name, claims.ordered(*stated, on), equation)

    def prove_rate(
        self,
        name: str,
        quantity: sp.Expr,
        flow: Flow,
        rate: sp.Expr,
        *,
        on: Domain = EVERYWHERE,
        using: Using = (),
        equation: str = "",
    ) -> sp.Expr:
        """Prove that a quantity changes at this rate along a flow. Returns the rate."""
        with self._proving(name, on, using, quantity, " has the rate ", rate) as on:
            self._state(name, claims.rate(quantity, flow, rate, on), equation)
        return rate

    def prove_function_of(
        self,
        name: str,
        expression: sp.Expr,
        symbols: Iterable[sp.Symbol],
        *,
        on: Domain = EVERYWHERE,
        using: Using = (),
        equation: str = "",
    ) -> sp.Expr:
        """Prove that an expression depends on these symbols alone. Returns it in terms of them."""
        with self._proving(name, on, using) as on:
            claim = claims.function_of(expression, symbols, on)
            self._state(name, claim, equation)
        return claim.statement.rhs

    def prove_solution(
        self,
        name: str,
        equations: Iterable[sp.Expr],
        solution: Mapping[sp.Symbol, sp.Expr],
        *,
        on: Domain = EVERYWHERE,
        using: Using = (),
        equation: str = "",
    ) -> dict[sp.Symbol, sp.Expr]:
        """Prove that the equations vanish at these values, and perhaps others. Returns them."""
        with self._proving(name, on, using) as on:
            claim = claims.solution(equations, solution, on)
            self._context.name(claim.statement.lhs)
            self._state(name, claim, equation)
            self._context.name(claim.statement.lhs, claim.statement.rhs)
        return dict(solution)

    def prove_limit(
        self,
        name: str,
        expression: sp.Expr,
        variable: sp.Symbol,
        point: sp.Expr,
        value: sp.Expr,
        *,
        on: Domain = EVERYWHERE,
        using: Using = (),
        equation: str = "",
    ) -> sp.Expr:
        """Prove a limit at infinity, or at a point. Returns its value."""
        with self._proving(name, on, using, expression, " tends to ", value) as on:
            self._state(name, asymptotic.limit(expression, variable, point, value, on), equation)
        return value

    def prove_by_rate(
        self,
        name: str,
        lhs: sp.Expr,
        relation: str,
        rhs: sp.Expr,
        *,
        on: Domain,
        using: Using = (),
        equation: str = "",
    ) -> None:
        """Prove "=", "<", "<=", ">" or ">=" all over the domain's interval, ends included.

        It holds at the start, and the rates of the two sides keep it so.
        """
        with self._proving(name, on, using, (lhs, relation, rhs)) as on:
            self._state(name, course_claims.by_rate(lhs, relation, rhs, on), equation)

    def prove_root(
        self,
        name: str,
        expression: sp.Expr,
        interval: Sequence[sp.Expr],
        *,
        unique: bool = False,
        on: Domain = EVERYWHERE,
        using: Using = (),
        equation: str = "",
    ) -> None:
        """Prove that an expression vanishes somewhere in (x, a, b), by its signs near the ends.

        If `unique`, prove too that it is strictly monotone there.
        """
        with self._proving(name, on, using, expression, " has a root") as on:
            self._state(name, course_claims.root(expression, interval, unique, on), equation)

    def prove_impossible(
        self, name: str, *, on: Domain, using: Using = (), equation: str = ""
    ) -> None:
        """Prove that the hypotheses of a domain contradict each other."""
        with self._proving(name, on, using) as on:
            self._state(name, claims.impossible(on), equation)

    def argue(
        self,
        name: str,
        text: str,
        conclusion: sp.Rel | None = None,
        *,
        on: Domain = EVERYWHERE,
        using: Using = (),
        equation: str = "",
    ) -> None:
        """Record an argument in prose. It is reported as argued, and not machine-checked."""
        with self._stating(name, on):
            cited = (Clause(f"citing “{x.step.name}”") for x in named(using, self.step))
            claim = claims.argued(text, conclusion, on)
            self._state(name, claim, equation, Status.ARGUED, [*cited])

    def check_positive(
        self,
        name: str,
        expression: sp.Expr,
        *,
        at: Iterable[Point],
        on: Domain = EVERYWHERE,
        equation: str = "",
    ) -> None:
        """Test expression > 0 at sample points. It is reported as checked numerically only."""
        with self._stating(name, on):
            points = require_positive_at(at, as_expression(expression), on)
            clause = Clause(f"at {'; at '.join(points)}")
            claim = Claim(Relation(expression, ">", 0), on, clauses=(clause,))
            self._state(name, claim, equation, Status.NUMERICAL)

    @deeply()
    def record_coincidence(self, name: str, number: sp.Expr) -> None:
        """For `integrate_elliptic`, which found in balls that a number cannot be told from 0."""
        self._enter()
        claim = Claim(Relation(number, "=", sp.S.Zero), EVERYWHERE)
        self._state(name, claim, "", Status.NUMERICAL)

    @deeply()
    def _name(
        self, name: str, status: Status, lhs: sp.Expr, rhs: sp.Expr, equation: str
    ) -> sp.Expr:
        self._enter(str(name))
        require_within_limits([lhs, rhs])
        self._context.define(lhs, rhs)
        undefined = self._context.undefined([rhs])
        gives = names_given(lhs, rhs)
        self._add(Step(name, status, lhs, "=", rhs, equation, undefined=undefined, gives=gives))
        return remembering(rhs, gives)

    @contextmanager
    def _stating(self, name: str, on: Domain, *claim: object) -> Iterator[None]:
        """`claim` is what a notebook shows of a failure, as the parts of a `Row`."""
        self._enter(str(name))
        if not isinstance(on, Domain):
            raise InputError(f"`on` must be a Domain, not {on!r}")
        try:
            with deeply():
                yield
        except ProofError as error:
            failure = ProofError(f"step '{name}' fails: {error}")
            if claim:
                failure.shown = Remark(Row([f"{name} [fails]"], is_heading=True), Row(claim))
            raise failure from None

    @contextmanager
    def _proving(self, name: str, on: Domain, using: Using, *claim: object) -> Iterator[Domain]:
        with self._stating(name, on, *claim):
            yield grounded(on, named(using, self.step))

    def _state(
        self,
        name: str,
        claim: Claim,
        equation: str,
        status: Status = Status.PROVED,
        cited: Sequence[Clause] = (),
    ) -> None:
        used = claim.domain.used if isinstance(claim.domain, Grounds) else ()
        hypotheses, undefined = self._context.hypotheses(
            claim.parts(),
            claim.domain,
            claim.proof.conditions,
            claim.given,
            status is Status.PROVED,
            claim.bound,
        )
        remarks = [*cited, *rests_on(used)]
        if status is Status.PROVED and apart(claim.domain)[1]:
            remarks.append(Clause("not seen by the judge, which has no paths"))
        self._add(
            Step(
                name,
                Status.CONDITIONAL if is_conditional(used) else status,
                *claim.statement,
                equation,
                claim.domain.text,
                claim.proof.certificates,
                clauses=(*claim.clauses, *hypotheses, *claim.proof.clauses, *remarks),
                text=claim.text,
                basis=claim.proof.basis,
                points=claim.points,
                warnings=(*claim.warnings, *[_SAME_SIDES] * claim.says_nothing),
                undefined=undefined,
            )
        )
