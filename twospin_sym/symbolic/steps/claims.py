"""The kinds of claim. Each function proves one, has it judged, and says how to show it."""

import textwrap
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain

import sympy as sp
from sympy.core.function import AppliedUndef

from twospin_sym.errors import InputError, ProofError
from twospin_sym.symbolic.judge import judge, judge_antiderivative
from twospin_sym.symbolic.kernel import terms, theorems
from twospin_sym.symbolic.kernel.terms import NONNEGATIVE, POSITIVE, REAL, Term, has_sign
from twospin_sym.symbolic.language.domain import BINDING, Domain, as_expression
from twospin_sym.symbolic.language.flow import (
    Flow,
    held_in,
    moving_with,
    require_held,
    time_warnings,
    unevaluated_rate,
)
from twospin_sym.symbolic.language.paths import apart, distances
from twospin_sym.symbolic.language.samples import in_words
from twospin_sym.symbolic.language.symbols import in_order, symbols_in, twins
from twospin_sym.symbolic.language.vocabulary import require_known
from twospin_sym.symbolic.language.writing import Writer
from twospin_sym.symbolic.limits import require_within_limits
from twospin_sym.symbolic.search import strategy
from twospin_sym.symbolic.search.explain import doubt_in_words
from twospin_sym.symbolic.search.inference import Unproved
from twospin_sym.symbolic.search.questions import Unanswered
from twospin_sym.symbolic.search.setting import Setting
from twospin_sym.symbolic.search.simplify import searching, tidy
from twospin_sym.symbolic.search.workspace import Effort
from twospin_sym.symbolic.steps.proof import Proof, drawn_from, proved
from twospin_sym.symbolic.steps.step import Clause, Relation
from twospin_sym.symbolic.steps.trial import Facts, at_points, tried
from twospin_sym.symbolic.steps.using import rested
from twospin_sym.symbolic.text.terminal import readable
from twospin_sym.symbolic.text.typeset import entries

_WORK_OF_A_JUMP = 40_000
_SIGNS = {"==": "=", "!=": "≠", "<=": "≤", ">=": "≥"}


@dataclass(frozen=True)
class Claim:
    """A statement that has stood its trial.

    Attributes:
        clauses: the rest of the statement, if it is more than a relation.
        given: equations that it assumes beside the domain, such as those of a flow.
        bound: the symbols that it does not range over.
    """

    statement: Relation
    domain: Domain
    proof: Proof = field(default_factory=Proof)
    points: int = 0
    warnings: tuple[str, ...] = ()
    clauses: tuple[Clause, ...] = ()
    given: tuple[Relation, ...] = ()
    text: str = ""
    bound: tuple[sp.Symbol, ...] = ()

    @property
    def says_nothing(self) -> bool:
        """Whether it is proved of two sides that are written alike, under whatever label."""
        lhs, _, rhs = self.statement
        labels = {x.lhs: x.rhs for x in self.given if x.sign == "≔"}
        if not self.proof.theorems or lhs is None or self.clauses:
            return False
        return all(labels.get(a, a) == b for a, b in entries(_frozen(lhs), _frozen(rhs)))

    def parts(self) -> list[object]:
        """The expressions in it, but for the domain's."""
        relations = [self.statement, *(x for clause in self.clauses for x in clause.relations)]
        return [side for x in relations for side in (x.lhs, x.rhs)]

    def shown_as(self, shown: sp.Expr | None, defined: Mapping[sp.Expr, sp.Expr]) -> "Claim":
        """With another left side, if that is proved equal, or is a label and is shown to be one."""
        if shown is None:
            return self
        if not isinstance(shown, sp.Basic | sp.MatrixBase):
            shown = as_expression(shown)
        lhs, _, rhs = self.statement
        with suppress(ProofError, InputError):
            other = (
                antiderivative(shown.function, shown.variables[0], rhs, self.domain)
                if _is_indefinite(shown)
                else equal(shown, rhs, self.domain)
            )
            if not any("assumes" in x for x in {*other.proof.warnings} - {*self.proof.warnings}):
                return other
        meant = shown.xreplace(defined) if isinstance(shown, sp.Symbol) else shown
        stated = [*self.parts(), *self.domain.constraints, *self.domain.chart, *self.domain.equal]
        if not (_is_same(meant, lhs, self.domain) if meant != shown else _is_label(shown, stated)):
            warning = f"{readable(shown)} is not known to equal the left side, so it is not shown"
            return replace(self, warnings=(*self.warnings, warning))
        pairs = entries(_frozen(shown), _frozen(lhs))
        names = (Relation(x, "≔", y) for x, y in pairs if x != y)
        claims = hasattr(shown, "has") and shown.has(*BINDING)
        warning = f"{readable(shown)} is only a label: it is not proved to equal the left side"
        return replace(
            self,
            statement=self.statement._replace(lhs=shown),
            given=(*self.given, *names),
            warnings=(*self.warnings, *[warning] * claims),
        )


def equal(lhs: sp.Expr, rhs: sp.Expr, on: Domain) -> Claim:
    pairs = pairs_of(lhs, rhs)
    admit([side for pair in pairs for side in pair], on)
    trial = tried(partial(equations_of, pairs), partial(judge, lhs, "=", rhs), on)
    return Claim(Relation(lhs, "=", rhs), *trial)


def equations_of(pairs: Iterable[tuple[sp.Expr, sp.Expr]], setting: Setting) -> list[Term]:
    return [terms.equal(setting.read(a), setting.read(b)) for a, b in pairs]


def ordered(lhs: sp.Expr, sign: str, rhs: sp.Expr, on: Domain) -> Claim:
    large, small = map(as_expression, (lhs, rhs) if sign in ">≥" else (rhs, lhs))
    admit([large, small], on)
    strict = sign in "<>"
    names = "the left side", "the right side"
    judged = partial(
        judge, large, ">" if strict else "≥", small, names=names[:: 1 if sign in ">≥" else -1]
    )
    trial = tried(partial(order_of, large, small, strict), judged, on)
    return Claim(Relation(lhs, sign, rhs), *trial)


def order_of(large: sp.Expr, small: sp.Expr, strict: bool, setting: Setting) -> list[Term]:
    a, b = setting.read(large), setting.read(small)
    real = [has_sign(b, REAL)] * (not (a.real or b.real))  # and so the other is
    return [has_sign(a - b, POSITIVE if strict else NONNEGATIVE), *real]


def antiderivative(integrand: sp.Expr, variable: sp.Symbol, result: sp.Expr, on: Domain) -> Claim:
    integrand, result = as_expression(integrand), as_expression(result)
    admit([integrand, result, as_variable(variable)], on)
    require_held([integrand, result], [variable], on, also=[variable])
    for ties in (on.equal, on.zero):
        if variable in ties and symbols_in([on.expand(ties[variable], [variable])]) <= {variable}:
            raise ProofError(f"the domain ties {readable(variable)} to a number")

    def read(setting: Setting) -> list[Term]:
        direction = setting.read.direction(variable)
        slope = setting.read.slope(result, {variable: direction}, setting.read.outermost)
        return [terms.equal(slope, setting.read(integrand) * direction)]

    written = moving_with(result, [variable], on)
    trial = tried(read, partial(judge_antiderivative, integrand, variable, written), on)
    claim = Claim(Relation(sp.Integral(integrand, variable), "=", result), *trial)
    if trial.proof.assumptions and (cause := _jump(read, trial.domain)):
        return replace(claim, warnings=(*claim.warnings, f"the antiderivative may jump: {cause}"))
    return claim


def _jump(read: Facts, on: Domain) -> str | None:
    """Why an antiderivative may jump at a point where its integrand has a value."""
    with searching(on) as setting:
        ((slope, integrand),) = (x.args for x in read(setting))
        body = slope.args[0]
        # A pole that does not move is none of its jumps, and one of a logarithm or a root is not.
        still = [x for x in terms.parts([body], lambda x: x.loose) if not x.loose]
        goal = has_sign(terms.call("limit", body), terms.ANY)
        hypotheses, quest = setting.posed([integrand, *still])
        with quest.if_quick(_WORK_OF_A_JUMP):
            try:
                strategy.prove([goal], hypotheses, quest, splits=0)
            except Unproved as doubt:
                return doubt_in_words(doubt, setting)
            return None
    return "the prover could not rule that out quickly"


def integral(integrand: sp.Expr, limits: Sequence[sp.Expr], result: sp.Expr, on: Domain) -> Claim:
    if not isinstance(limits, tuple | list) or len(limits) != 3:
        raise InputError("the limits must be given as (x, a, b)")
    variable, ends = as_variable(limits[0]), map(as_expression, limits[1:])
    whole = sp.Integral(as_expression(integrand), (variable, *ends))
    admit([whole, result := as_expression(result)], on)

    def read_integral(setting: Setting) -> tuple[Term, Term]:
        term = setting.read(whole)
        body = setting.read.body(result, variable, setting.read.outermost)
        setting.antiderivatives[term] = body
        return term, terms.call("limit", body)

    with searching(on) as setting:
        value = _change_of(result, whole, read_integral(setting), setting)

    def read(setting: Setting) -> list[Term]:
        term, beside = read_integral(setting)
        setting.also_written.append(beside)
        return [terms.equal(term, setting.read(value))]

    trial = tried(read, partial(judge, whole, "=", value), on)
    return Claim(Relation(whole, "=", value), *trial)


def _change_of(
    result: sp.Expr, whole: sp.Integral, read: tuple[Term, Term], setting: Setting
) -> sp.Expr:
    """The proposed value of an integral: SymPy's where an end can be put in, and else a limit."""
    (variable, *ends), (term, beside) = whole.limits[-1], read
    written, values = moving_with(result, [variable], setting.read.on), []
    if term.head != "integral":
        raise ProofError(f"the prover does not take {readable(whole)} for an ordinary integral")
    upper, less_lower = theorems.fundamental(term, beside.args[0]).fact.args[1].args
    lower = less_lower.args[1]
    for end, limit in zip(ends, (lower, upper), strict=True):
        value = sp.nan if end.is_infinite else written.subs(variable, end)
        if value.has(sp.nan, sp.zoo, sp.oo, -sp.oo, sp.AccumBounds):
            exists = has_sign(limit, terms.ANY)
            try:
                _, prover = strategy.prove([exists], *setting.posed([term, beside]), splits=0)
            except Unproved:
                raise ProofError(
                    "it is undecided: the prover finds no limit of "
                    f"{readable(result)} at {readable(end)}"
                ) from None
            value = Writer(setting.read)(prover.factors(prover.value(limit)).term)
        values.append(value)
    return values[1] - values[0]


def rate(quantity: sp.Expr, flow: Flow, value: sp.Expr, on: Domain) -> Claim:
    flow = _mapping(flow, "a flow must map each variable to its time derivative")
    admit([*_entries(quantity), *_entries(value), *flow, *flow.values()], on)

    def read(pairs: Sequence[tuple[sp.Expr, sp.Expr]], setting: Setting) -> list[Term]:
        rates, scope = {x: setting.read(y) for x, y in flow.items()}, setting.read.outermost
        return [terms.equal(setting.read.slope(a, rates, scope), setting.read(b)) for a, b in pairs]

    def is_kept(equation: sp.Expr) -> bool:
        with suppress(ProofError), searching(on) as setting:
            return bool(proved(read([(equation, sp.S.Zero)], setting), setting, Effort.QUICK))
        return False

    require_held(_entries(quantity), flow, on, also=flow, is_kept=is_kept)
    written = moving_with(quantity, flow, on)
    judged = partial(judge, unevaluated_rate(written, flow), "=", value)
    trial = tried(partial(read, pairs_of(quantity, value)), judged, on)
    names = {x.name for x in symbols_in([quantity, value, *flow, *flow.values()])}
    fresh = (sp.Symbol(x, real=True) for x in ("t", "tau", "time") if x not in names)
    time = next(chain((x for x in flow if flow[x] == 1 and x.is_Symbol), fresh))
    moving = (x for x in flow if written.has(x) and x != time)
    given = tuple(Relation(sp.Derivative(x, time), "=", flow[x]) for x in moving)
    if isinstance(quantity, sp.MatrixBase):
        # That a constant entry has no rate goes without saying.
        rows = [(x, y) for x, y in pairs_of(quantity, value) if not (x.is_number and y == 0)]
        slopes = sp.Matrix([sp.Derivative(x, time) for x, _ in rows])
        statement = Relation(slopes, "=", sp.Matrix([y for _, y in rows]))
    else:
        statement = Relation(sp.Derivative(quantity, time), "=", value)
    doubts = time_warnings(_entries(quantity), flow, on)
    # A symbol of the rates alone may vary as it likes: the claim is about one instant.
    held = tuple(in_order({*held_in(_entries(quantity), flow, on), *doubts}))
    clauses = (Clause("holding constant", (), held),) * bool(held)
    claim = Claim(statement, *trial, clauses=clauses, given=given)
    return replace(claim, warnings=(*claim.warnings, *doubts.values()))


def function_of(expression: sp.Expr, symbols: Iterable[sp.Symbol], on: Domain) -> Claim:
    allowed = tuple(map(as_variable, symbols))
    admit([*_entries(expression), *allowed], on)
    result = tidy(expression, on)
    if others := in_order(symbols_in([result]) - set(allowed)):
        raise ProofError(f"it comes to {readable(result)}, which holds {readable(others[0])}")
    words = "which depends on no more than" if allowed else "which is a constant"
    return replace(equal(expression, result, on), clauses=(Clause(words, (), allowed),))


def solution(
    equations: Iterable[sp.Expr], values: Mapping[sp.Symbol, sp.Expr], on: Domain
) -> Claim:
    values = _mapping(values, "a solution must map each unknown to its value")
    listed = _entries(equations) if isinstance(equations, sp.Expr) else [*equations]
    listed = [x.lhs - x.rhs if isinstance(x, sp.Eq) else as_expression(x) for x in listed]
    written = [on.expand(x, holding=values) for x in listed]
    if absent := [x for x in values if not any(y.has(x) for y in written)]:
        raise ProofError(f"no equation holds {readable(absent[0])}")
    for x, value in values.items():
        if sp.check_assumptions(on.expand(value), x) is False:
            raise ProofError(f"{readable(x)} was declared so that it cannot be {readable(value)}")
    claim = equal(sp.Matrix(listed), sp.zeros(len(listed), 1), on.also(equal=values))
    statement = Relation(sp.Matrix(list(values)), "=", sp.Matrix(list(values.values())))
    clause = Clause("solves", tuple(Relation(x, "=", 0) for x in listed))
    rest = replace(claim.domain, equal={x: y for x, y in on.equal.items() if x not in values})
    return replace(claim, statement=statement, clauses=(clause,), domain=rest)


def impossible(on: Domain) -> Claim:
    admit([], on)
    with searching(on) as setting:
        try:
            found, hypotheses, quest, _ = rested([terms.FALSE], setting, Effort.SOLVER, None)
            proof = drawn_from(found, setting, hypotheses, quest)
        except Unanswered as answer:
            if (point := setting.point(answer.point)) is None:
                raise
            fits = point and all(sp.check_assumptions(y, x) for x, y in point.items())
            example = f"; try {in_words(point)}" if fits else ""
            raise ProofError(f"the hypotheses seem to agree{example}") from None
    if at_points(partial(judge, 0, "=", 1), on)(on).points:
        raise ProofError("the prover finds no point in the domain, but the judge does")
    return Claim(
        Relation(None, "", None),
        on,
        proof,
        warnings=proof.warnings,
        clauses=(Clause("There is no point"),),
    )


def argued(text: str, conclusion: sp.Rel | None, on: Domain) -> Claim:
    if not isinstance(text, str) or not text.strip():
        raise InputError("an argument must be written out, as text")
    if conclusion is None:
        statement = Relation(None, "", None)
    elif isinstance(conclusion, sp.Rel):
        sign = _SIGNS.get(conclusion.rel_op, conclusion.rel_op)
        statement = Relation(conclusion.lhs, sign, conclusion.rhs)
    else:
        raise InputError(
            f"a conclusion is a relation, such as sp.Le(a, b, evaluate=False), not {conclusion!r}"
        )
    first, _, rest = text.strip().partition("\n")
    return Claim(statement, on, text=f"{first}\n{textwrap.dedent(rest)}".strip())


def admit(expressions: Sequence[sp.Expr], on: Domain) -> None:
    """Refuse a claim that the prover would misread."""
    on, of_paths = apart(on)
    stated = [*expressions, *on.constraints, *on.zero, *on.chart, *distances(on)]
    stated += [side for x in of_paths for side in (x.lhs, x.rhs)]
    require_within_limits([*stated, *on.equal.values(), *on.chart.values()])
    stated += on.definitions_in(stated).values()
    if fault := twins([*stated, *on.equal]):
        raise ProofError(fault)
    require_known([*(x for x in stated if x not in on.equal), *on.chart.values()])


def _is_same(first: sp.Expr, second: sp.Expr, on: Domain) -> bool:
    with suppress(ProofError, InputError), searching(on) as setting:
        return bool(proved(equations_of(pairs_of(first, second), setting), setting))
    return False


def _is_indefinite(shown: object) -> bool:
    return isinstance(shown, sp.Integral) and [len(x) for x in shown.limits] == [1]


def _is_label(shown: sp.Expr, claim: Iterable[object]) -> bool:
    """Whether it has no value that the claim's own symbols would give it."""
    if not hasattr(shown, "atoms") or shown.has(AppliedUndef):
        return True
    for slope in shown.atoms(sp.Derivative):
        if not any(slope.expr.has(x) for x, _ in slope.variable_count):  # such as dr/dt
            return True
    return not {x.name for x in symbols_in([shown])} <= {x.name for x in symbols_in(claim)}


def _frozen(side: sp.Expr) -> sp.Expr:
    return side.as_immutable() if isinstance(side, sp.MatrixBase) else side


def as_variable(symbol: sp.Symbol) -> sp.Symbol:
    if not isinstance(symbol, sp.Symbol | AppliedUndef | sp.Derivative | sp.Indexed):
        raise InputError(f"a variable must be a symbol, not {symbol!r}")
    return symbol


def _mapping(given: Mapping[sp.Symbol, sp.Expr], advice: str) -> dict[sp.Symbol, sp.Expr]:
    if not isinstance(given, Mapping) or not given:
        raise InputError(advice)
    return {as_expression(x): as_expression(value) for x, value in given.items()}


def _entries(side: sp.Expr) -> list[sp.Expr]:
    return list(side) if isinstance(side, sp.MatrixBase) else [as_expression(side)]


def pairs_of(lhs: sp.Expr, rhs: sp.Expr) -> list[tuple[sp.Expr, sp.Expr]]:
    left, right = _entries(lhs), _entries(rhs)
    shapes = [x.shape if isinstance(x, sp.MatrixBase) else None for x in (lhs, rhs)]
    if shapes[0] != shapes[1]:
        require_known([*left, *right])
        raise ProofError("its two sides differ in shape")
    return list(zip(left, right, strict=True))
