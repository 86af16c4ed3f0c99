"""A step before the prover and the judge. It stands only if the one proves it, and the other
finds nothing against it."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import sympy as sp

from twospin_sym.errors import ProofError
from twospin_sym.symbolic.judge import Verdict
from twospin_sym.symbolic.kernel import patterns
from twospin_sym.symbolic.kernel.terms import (
    POSITIVE,
    Term,
    TooLarge,
    call,
    fresh,
    in_order,
    opened,
    parts,
)
from twospin_sym.symbolic.language.domain import Domain
from twospin_sym.symbolic.language.paths import apart, distances
from twospin_sym.symbolic.language.samples import in_words
from twospin_sym.symbolic.language.writing import Writer
from twospin_sym.symbolic.search import convergence, strategy
from twospin_sym.symbolic.search.explain import doubt_in_words, fact_in_words
from twospin_sym.symbolic.search.inference import Unproved
from twospin_sym.symbolic.search.lemmas import inside
from twospin_sym.symbolic.search.prover import Prover
from twospin_sym.symbolic.search.questions import Unanswered
from twospin_sym.symbolic.search.setting import Setting
from twospin_sym.symbolic.search.simplify import searching
from twospin_sym.symbolic.search.workspace import Effort, Hypothesis, Quest
from twospin_sym.symbolic.steps.proof import Proof, proved, vanishes_at
from twospin_sym.symbolic.steps.using import Method
from twospin_sym.symbolic.text.terminal import readable

Facts = Callable[[Setting], Sequence[Term]]  # reads what a step claims

_MOST_POINTS = 4
_WORK_OF_A_CLASH = _WORK_OF_AN_EXPLANATION = 4000
_TOTALS = ("integral", "series", "products")
_WORK_OF_DIVERGENCE = 20_000
_WITHOUT_A_CLASH = deque[object](maxlen=8)  # steps in a row often share their domain


class Standing(NamedTuple):
    domain: Domain
    proof: Proof
    points: int
    warnings: tuple[str, ...]


def tried(
    read: Facts, judge: Callable[..., Verdict], on: Domain, method: Method | None = None
) -> Standing:
    """`judge` takes the domain, `hints` and `suspects`."""
    judge = at_points(judge, on)
    with searching(on) as setting:
        facts = read(setting)
        verdict = judge(on, hints=_points_of(on))
        if has_paths := bool(apart(on)[1]):
            _require_a_path(setting)
        elif not verdict.points:
            _require_a_point(setting, [])
        try:
            proof = proved(facts, setting, _worth(verdict, facts, on), method)
        except TooLarge as limit:
            if verdict.disagreement:
                raise ProofError(f"it is false: {verdict.disagreement}") from None
            if not (isinstance(limit, strategy.Exhausted) and limit.failure):
                raise
            limit.failure.last.quest.left = _WORK_OF_AN_EXPLANATION
            cause = doubt_in_words(limit.failure, setting)
            raise ProofError(f"it is undecided: {limit}; so far, {cause}") from None
        except Unproved as doubt:
            if not verdict.disagreement and (radicands := _real_roots(on)):
                with suppress(ProofError):
                    return tried(read, judge, on.also(nonnegative=radicands), method)
            _require_convergence(facts, setting)
            raise ProofError(_why_not(doubt, verdict, judge, setting)) from None
        _require_convergence(in_order(proof.assumptions), setting, facts)
        if proof.leads:
            verdict = judge(narrower := on.also(nonzero=proof.leads), hints=_points_of(narrower))
        if verdict.disagreement:
            raise ProofError(f"it is false: {verdict.disagreement}; yet the prover accepts it")
        if verdict.points or has_paths:  # the step itself says that the judge has no paths
            return Standing(on, proof, verdict.points, proof.warnings)
        _require_a_point(setting, facts, proof)
    cause = verdict.obstacle or "no point of the domain was found, so the step may be empty"
    return Standing(on, proof, 0, (*proof.warnings, f"the judge did not see it: {cause}"))


def _require_convergence(
    facts: Sequence[Term], setting: Setting, claim: Sequence[Term] = ()
) -> None:
    if not (doubtful := convergence.endless(facts)):
        return
    hypotheses, quest = setting.posed(claim or facts)
    write, prover = Writer(setting.read, as_written=True), None
    for atom in doubtful:
        with quest.if_quick(_WORK_OF_DIVERGENCE):
            prover = prover or Prover(hypotheses, quest, Effort.SOLVER)
            if place := convergence.diverges_at(prover, atom):
                where = f" at {readable(write(place))}" * (atom.head == "integral")
                raise ProofError(f"it has no value: {readable(write(atom))} diverges{where}")


def at_points(judge: Callable[..., Verdict], on: Domain) -> Callable[..., Verdict]:
    """The judge has points of an interval, but no functions that obey hypotheses all over it."""
    if apart(on)[1]:
        return lambda *_, **__: Verdict(0)
    return (
        (lambda x, **more: judge(x.also(nonnegative=distances(on)), **more)) if on.over else judge
    )


def _worth(verdict: Verdict, facts: Sequence[Term], on: Domain) -> Effort:
    """A step that the judge refutes is tried only so as to say where it goes wrong."""
    if not verdict.disagreement or on.zero:  # where a leading coefficient may vanish at its point
        return Effort.SOLVER
    return Effort.LAWS if any(x.head in _TOTALS for x in parts(facts)) else Effort.QUICK


def _why_not(
    doubt: Unproved, verdict: Verdict, judge: Callable[..., Verdict], setting: Setting
) -> str:
    cause = doubt_in_words(doubt, setting)
    answer = getattr(doubt, "doubt", None)
    if (
        isinstance(answer, Unanswered)
        and not verdict.disagreement
        and (point := setting.point(answer.point))
    ):
        verdict = judge(setting.read.on, suspects=[point])
        fact = getattr(doubt, "fact")  # noqa: B009
        # The judge cannot tell an exact zero from a tiny number.
        is_strict = fact.head == "is" and fact.data[0] == POSITIVE
        if not verdict.disagreement and is_strict and vanishes_at(point, fact.args[0], setting):
            return f"it is false: at {in_words(point)}, the two sides are equal"
    if verdict.disagreement:
        plain = cause.startswith("it does not follow")
        return f"it is false: {verdict.disagreement}" + ("" if plain else f"; {cause}")
    seen = f". The judge found no fault at {verdict.points} points" * (verdict.points > 1)
    return f"it is undecided: {cause}{seen}"


def _points_of(on: Domain) -> Iterator[dict[sp.Symbol, sp.Expr]]:
    """Some points that obey all that the solver knows of the hypotheses."""
    for _ in range(_MOST_POINTS):
        point = None
        with suppress(ProofError), searching(on) as setting:
            try:
                strategy.refute(*setting.posed([]))
            except Unanswered as answer:
                point = setting.point(answer.point)
        if not point:
            return
        yield point
        on = on.also(nonzero=[x - value for x, value in point.items() if value.is_Rational])


def _require_a_point(setting: Setting, facts: Sequence[Term], proof: Proof | None = None) -> None:
    hypotheses, quest = setting.posed(facts)
    known = {x.fact for x in hypotheses} | quest.unknowns
    hypotheses += [Hypothesis(x) for x in in_order(proof.assumptions - known)] if proof else []
    try:
        strategy.refute(hypotheses, quest)
    except (Unproved, TooLarge):
        return
    if facts:
        raise ProofError("the domain is empty: what is written has a value at none of its points")
    plain = [x for x in setting.read.on.zero if x.is_Symbol and x.is_complex is None]
    advice = f"; {readable(plain[0])} is real unless it is declared complex" if plain else ""
    raise ProofError(f"the domain is empty: no real point obeys all its hypotheses{advice}")


def _require_a_path(setting: Setting) -> None:
    """It looks only for a plain clash, at one time inside the interval."""
    hypotheses, quest = setting.posed([])
    if (domain := (setting.over, *hypotheses)) in _WITHOUT_A_CLASH:
        return
    _require_no_pole_on_the_way(hypotheses, quest, setting)
    x, ends = fresh(y.fact for y in hypotheses), setting.over[1:]
    hypotheses += [Hypothesis(y) for y in inside(x, ends)]
    hypotheses += [
        Hypothesis(opened(fact.args[0], x), role, solves and opened(solves, x))
        for fact, role, solves in hypotheses
        if fact.head == "between"
    ]
    with quest.if_quick(_WORK_OF_A_CLASH):
        strategy.refute(hypotheses, quest)
        raise ProofError("the domain is empty: no functions obey all its hypotheses")
    _WITHOUT_A_CLASH.append(domain)


def _require_no_pole_on_the_way(
    hypotheses: Sequence[Hypothesis], quest: Quest, setting: Setting
) -> None:
    """At a pole in time no function obeys a hypothesis, and so anything would follow from it."""
    paths = [x.fact for x in hypotheses if x.fact.head == "between"]
    plain = [x for x in hypotheses if x.fact not in paths]
    for path in paths:
        for need in in_order(patterns.needs(path.args[0].risks)):
            if need.loose and not any(x.head == "unknown" and x.loose for x in parts([need])):
                try:
                    strategy.prove([call("between", need, *path.args[1:])], plain, quest)
                except Unproved:
                    words = fact_in_words(opened(need, setting.over[0]), setting)
                    raise ProofError(
                        f"a hypothesis has a value only if {words}, which is not shown all over "
                        "the interval"
                    ) from None


def _real_roots(on: Domain) -> list[sp.Expr]:
    """The radicands that a real symbol keeps from being negative, by standing for their root."""
    roots = (value.as_coeff_Mul()[1] for x, value in on.equal.items() if x.is_real)
    radicands = (x.base for x in roots if x.is_Pow and abs(x.exp) == sp.S.Half)
    return [x for x in radicands if x not in on.nonnegative]
