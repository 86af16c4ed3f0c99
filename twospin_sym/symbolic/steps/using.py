"""The earlier steps that a step names, as theorems or as further hypotheses."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import NamedTuple, TypeAlias

import sympy as sp
from sympy.core.function import AppliedUndef

from twospin_sym.errors import InputError
from twospin_sym.symbolic.kernel import terms
from twospin_sym.symbolic.kernel.terms import Refused, Term
from twospin_sym.symbolic.kernel.theorems import Theorem
from twospin_sym.symbolic.language.domain import Domain, as_expression
from twospin_sym.symbolic.language.vocabulary import require_known
from twospin_sym.symbolic.search.courses import Stuck
from twospin_sym.symbolic.search.explain import doubt_in_words, fact_in_words
from twospin_sym.symbolic.search.inference import Unproved
from twospin_sym.symbolic.search.lemmas import Lemma, Resting, specialized, symbols_of
from twospin_sym.symbolic.search.setting import Setting
from twospin_sym.symbolic.search.workspace import Effort, Hypothesis, Quest
from twospin_sym.symbolic.steps.step import Clause, Status, Step
from twospin_sym.symbolic.text.terminal import readable
from twospin_sym.symbolic.text.typeset import entries

Values: TypeAlias = Mapping[sp.Expr, sp.Expr]
Using: TypeAlias = Iterable[str | Step | tuple[str | Step, Values]]
Method: TypeAlias = Callable[[Sequence[Term], Sequence[Hypothesis], Resting], list[Theorem]]

_GRANTED = {
    Status.PREMISE: "the premise",
    Status.DEFINITION: "the definition",
    Status.ARGUED: "the argument",
    Status.NUMERICAL: "the numerical check",
    Status.CONDITIONAL: "all that is granted in",
}


class Used(NamedTuple):
    step: Step
    values: Values


@dataclass(frozen=True)
class Grounds(Domain):
    """A domain, and the earlier steps that may be used on it."""

    used: tuple[Used, ...] = ()


def named(using: Using, find: Callable[[str], Step]) -> tuple[Used, ...]:
    if isinstance(using, str | Step | Mapping) or not isinstance(using, Iterable):
        raise InputError('`using` takes a list, such as ["An earlier step"]')
    found = []
    for entry in using:
        step, values = entry if isinstance(entry, tuple) and len(entry) == 2 else (entry, {})
        step = find(step) if isinstance(step, str) else step
        if not isinstance(step, Step) or not isinstance(values, Mapping):
            raise InputError(f"`using` takes a step's name, or that and a dict, not {entry!r}")
        if step.status is Status.OUT_OF_DATE:
            raise InputError(f"“{step.name}” is out of date: {step.warnings[0]}")
        for x in values:
            is_call = isinstance(x, AppliedUndef) and [y.is_Symbol for y in x.args] == [True]
            if not (isinstance(x, sp.Symbol) or is_call):
                raise InputError(f"`using` gives values to symbols and to f(t), not to {x!r}")
        found.append(Used(step, {x: as_expression(y) for x, y in values.items()}))
    return tuple(found)


def grounded(on: Domain, used: Sequence[Used]) -> Domain:
    """What is not proved becomes a hypothesis, and is printed like any other."""
    for step, values in (x for x in used if not x.step.certificates):
        if step.status not in _GRANTED or not step.relation:
            raise InputError(f"“{step.name}” has no conclusion that could be used")
        for pair in entries(step.lhs, step.rhs):
            a, b = (sp.S(x).subs(values, simultaneous=True) for x in pair)
            if step.relation != "=":
                kind = {"<": "positive", ">": "positive", "≠": "nonzero"}.get(step.relation)
                on = on.also(**{kind or "nonnegative": [b - a if step.relation in "<≤" else a - b]})  # type: ignore[arg-type]
            elif a not in on.equal and not a.is_number and not b.has(a):
                on = on.also(equal={a: b})
            elif on.equal.get(a) != b:
                on = on.also(nonnegative=[a - b, b - a])
    given = {x.name: getattr(on, x.name) for x in fields(Domain)}
    return Grounds(**given, used=tuple(used)) if used else on


def is_conditional(used: Sequence[Used]) -> bool:
    return any(x.step.status not in (Status.PROVED, Status.DEFINITION) for x in used)


def rests_on(used: Sequence[Used]) -> Iterator[Clause]:
    for words, step in {x.step.name: x.step for x in used}.items():
        granted = _GRANTED.get(step.status)
        yield Clause(f"granting {granted} “{words}”" if granted else f"by “{words}”")


def lemmas_of(facts: Sequence[Term], setting: Setting) -> list[Lemma]:
    """Their theorems, with the values that the author or the domain gives to their symbols."""
    on, read, found = setting.read.on, setting.read, []
    about = [*facts, *(x.fact for x in setting.stated)]
    present = {x.data[0] for x in symbols_of(about)}
    paths = {x.data[0]: x for x in terms.parts(about) if x.head == "unknown" and len(x.args) == 1}
    for step, values in on.used if isinstance(on, Grounds) else ():
        require_known(values.values())
        proofs = [y for x in step.certificates for y in getattr(x, "theorems", ())]
        if step.certificates and not proofs:
            raise InputError(f"“{step.name}” was stored without its theorems; run its script again")
        whole = [*terms.parts(y for x in proofs for y in (x.fact, *x.assumptions))]
        letters = {x.data[0]: x for x in whole if x.head == "symbol"}
        put = {letters[x.name]: read(x) for x in on.equal if x.is_Symbol and x.name in letters}
        for name in sorted(letters.keys() & paths.keys() - present) if setting.over else ():
            put[letters[name]] = Term("unknown", setting.over[:1], paths[name].data)
        for x, value in values.items() if proofs else ():
            if not (x.is_Symbol and x.name not in letters):
                put[letters[x.name] if x.is_Symbol else read(x)] = read(value)
            elif x not in _symbols_shown(step):
                raise InputError(f"“{step.name}” has no free symbol {readable(x)}")
        try:
            found.append(Lemma(step.name, [specialized(x, put) for x in proofs], bool(values)))
        except Refused as fault:
            raise Unproved(f"“{step.name}” cannot take these values: {fault}") from None
    return [x for x in found if x.theorems]


def _symbols_shown(step: Step) -> set[sp.Basic]:
    """Those that the step ranges over, though its theorem may not have needed them."""
    relations = [y for x in step.clauses for y in x.relations]
    sides = [step.lhs, step.rhs, *(y for x in relations for y in (x.lhs, x.rhs))]
    defined = {x.lhs for x in relations if x.sign == "=" and isinstance(x.lhs, sp.Symbol)}
    return set().union(*(getattr(x, "free_symbols", ()) for x in sides)) - defined


def rested(
    facts: Sequence[Term], setting: Setting, most: Effort, method: Method | None
) -> tuple[list[Theorem], list[Hypothesis], Quest, list[Term]]:
    """The theorems, the hypotheses, the quest, and the poles that were assumed."""
    lemmas = lemmas_of(facts, setting)
    hypotheses, quest = setting.posed(facts)
    if setting.over and not method:  # a theorem that is not about t should assume nothing of it
        rest = [x for x in hypotheses if x.fact not in setting.range]
        if setting.over[0] not in symbols_of([*facts, *(x.fact for x in rest)]):
            hypotheses = rest
    search, failure = Resting(lemmas, quest, most, next(iter(setting.over), None)), None
    try:
        found = method(facts, hypotheses, search) if method else search.prove(facts, hypotheses)
    except Unproved as doubt:
        failure = doubt
    for place, fact in sorted(search.unmet.items(), key=lambda x: -x[0]):
        if place not in search.used:
            needed = fact_in_words(fact, setting) if fact else "its assumptions hold"
            raise Unproved(f"“{lemmas[place].name}” needs that {needed}, which is not shown")
    if isinstance(failure, Stuck):
        raise Unproved(f"{failure.part}, {doubt_in_words(failure.doubt, setting)}")
    if failure:
        raise failure
    return found, hypotheses, quest, search.assumed
