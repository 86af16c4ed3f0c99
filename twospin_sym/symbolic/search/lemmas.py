"""Proofs that rest on earlier theorems, and on hypotheses that hold all over an interval."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from typing import NamedTuple

from twospin_sym.errors import ProofError
from twospin_sym.symbolic.kernel import calculus, terms, theorems
from twospin_sym.symbolic.kernel.terms import (
    FALSE,
    NIL,
    NONNEGATIVE,
    POSITIVE,
    REAL,
    ZERO,
    Refused,
    Term,
    has_sign,
)
from twospin_sym.symbolic.kernel.theorems import Theorem
from twospin_sym.symbolic.search import rules, strategy
from twospin_sym.symbolic.search.inference import Unproved, about, law, matched, subject
from twospin_sym.symbolic.search.prover import Contradiction, Prover
from twospin_sym.symbolic.search.weights import weights_for
from twospin_sym.symbolic.search.workspace import Effort, Hypothesis, Quest, Role

_MOST_MATCHES = 6  # of one theorem
_WORK_OF_A_GUESS = 60_000
_LETTERS = tuple(terms.symbol(f"#{x}") for x in "xab")
(_SCOPE,) = calculus.scope(_LETTERS[0], "between", _LETTERS[1:])


class Lemma(NamedTuple):
    """An earlier step's theorems. If its author gave it values, no others are sought."""

    name: str
    theorems: Sequence[Theorem]
    is_fixed: bool

    def at(self, values: Mapping[Term, Term]) -> "Lemma":
        return self._replace(theorems=[specialized(x, values) for x in self.theorems])


def specialized(theorem: Theorem, values: Mapping[Term, Term]) -> Theorem:
    moved = {x: y for x, y in values.items() if x is not y}
    return theorems.specialize(theorem, [*moved], [*moved.values()]) if moved else theorem


def discharged(theorem: Theorem, known: Iterable[Theorem]) -> Theorem:
    needed = {x.fact: x for x in known if x.fact in theorem.assumptions}
    return rules.cut(theorem, [*needed.values()]) if needed else theorem


def symbols_of(found: Iterable[Term]) -> set[Term]:
    return {x for x in terms.parts(found) if x.head == "symbol"}


def inside(x: Term, ends: Sequence[Term]) -> list[Term]:
    """That x lies strictly between a lower and an upper end."""
    a, b = ends
    return [
        has_sign(x - a if end is a else b - x, POSITIVE) for end in ends if end.head != "infinity"
    ]


class Resting:
    """One step's search.

    Attributes:
        time: the variable of the domain's interval. In a lemma's values it stands for any time.
        used: the places of the lemmas whose assumptions were shown, for some values.
        unmet: for the place of a lemma, an assumption that was not.
        assumed: the poles that could not be ruled out.
    """

    def __init__(
        self, lemmas: Sequence[Lemma], quest: Quest, most: Effort, time: Term | None
    ) -> None:
        self.lemmas, self.quest, self.most, self.time = lemmas, quest, most, time
        self.used: set[int] = set()
        self.unmet: dict[int, Term | None] = {}
        self.assumed: list[Term] = []
        self._variables = 0
        self._provers: dict[tuple[Effort, tuple[Hypothesis, ...]], Prover] = {}

    def prove(
        self,
        facts: Sequence[Term],
        hypotheses: Sequence[Hypothesis],
        lemmas: Sequence[Lemma] | None = None,
        earlier: Sequence[Theorem] = (),
    ) -> list[Theorem]:
        """Each lemma may help to show what a later one assumes."""
        lemmas, known = self.lemmas if lemmas is None else lemmas, [*earlier]
        seen = [x.fact for x in hypotheses if x.fact.head != "between"] if FALSE in facts else facts
        targets, present = _targets(seen), symbols_of([*facts, *(x.fact for x in hypotheses)])
        for place, lemma in enumerate(lemmas):
            for found in _instances(lemma, targets, present, self.time):
                if {x.fact for x in found} <= {x.fact for x in known}:
                    continue
                if found[0].fact is FALSE and FALSE not in facts:
                    found = [self._denial(found[0], hypotheses, known)]
                try:
                    known += self.closed(found, hypotheses, known, lemmas[:place])
                    self.used.add(place)
                except Unproved as doubt:
                    self.unmet[place] = getattr(doubt, "fact", doubt.missing)
                if known and known[-1].fact is FALSE:
                    if FALSE not in facts:
                        raise ProofError(f"the domain is empty, by “{lemma.name}”")
                    return known[-1:]
        return self.plainly(facts, hypotheses, known)

    def plainly(
        self, facts: Sequence[Term], hypotheses: Sequence[Hypothesis], known: Sequence[Theorem] = ()
    ) -> list[Theorem]:
        """From the hypotheses, and from theorems that assume no more than those."""
        found = {x.fact: rules.assume(x.fact) for x in hypotheses if x.role is not Role.POLE}
        found |= {x.fact: x for x in known}
        found |= {x: y for x in facts if x not in found and (y := _evident(x, found))}
        if rest := [x for x in dict.fromkeys(facts) if x not in found]:
            extra = dict(self._at_places(rest, hypotheses))
            extra |= {x: _left_atom(x.fact) for x in known}
            stated = [*hypotheses, *(Hypothesis(x.fact, solves=y) for x, y in extra.items())]
            found |= {x.fact: discharged(x, extra) for x in self._sought(rest, stated, known)}
        return [found[x] for x in facts]

    def _sought(
        self, facts: Sequence[Term], hypotheses: Sequence[Hypothesis], known: Sequence[Theorem]
    ) -> list[Theorem]:
        """By the laws first. The solver is then told as little as will do, to keep it quick."""
        plain = [x for x in hypotheses if not _functions([x.fact])]
        if FALSE in facts:
            with suppress(Contradiction):
                absurd = has_sign(ZERO, POSITIVE)
                for clash in self._by_laws([absurd], hypotheses if known else ()).values():
                    return [rules.form(FALSE, [clash])]
            return [strategy.refute(hypotheses, self.quest)]
        found = self._by_laws(facts, hypotheses if _functions(facts) else plain, bool(known))
        for fact in (x for x in facts if x not in found):
            narrow = [x for x in plain if _letters(x.fact) <= _letters(fact)]
            for chosen in () if _functions([fact]) else dict.fromkeys(map(tuple, [narrow, plain])):
                if fact not in found:
                    with self.quest.if_quick(_WORK_OF_A_GUESS):
                        found[fact] = self._prover(chosen, self.most).show(fact)
            if fact not in found and not _functions([fact]) and len(plain) < len(hypotheses):
                found |= self._by_laws([fact], hypotheses)
            if fact not in found:
                (found[fact],), _ = strategy.prove([fact], hypotheses, self.quest, self.most)
        return [*found.values()]

    def _by_laws(
        self, facts: Sequence[Term], hypotheses: Sequence[Hypothesis], sums: bool = True
    ) -> dict[Term, Theorem]:
        found: dict[Term, Theorem] = {}
        for prover in self._with_laws(hypotheses):
            for fact in (x for x in facts if x not in found):
                with suppress(Unproved):
                    found[fact] = prover.show(fact)
                if fact not in found and sums and _is_one_sided(fact):
                    with suppress(Unproved):
                        found[fact] = self._summed(fact, prover)
            self.assumed += prover.assumed
            if len(found) == len(facts):
                break
        return found

    def _with_laws(self, hypotheses: Sequence[Hypothesis]) -> Iterator[Prover]:
        yield (prover := self._prover(hypotheses, Effort.LAWS))
        if finer := prover.finer():
            yield finer

    def _prover(self, hypotheses: Sequence[Hypothesis], effort: Effort) -> Prover:
        if (key := (effort, tuple(hypotheses))) not in self._provers:
            self._provers[key] = Prover(hypotheses, self.quest, effort)
        return self._provers[key]

    def _summed(self, fact: Term, prover: Prover) -> Theorem:
        """As a weighted sum of hypotheses, and a rest that has no undefined function."""
        term, functions = fact.args[0], _functions([fact])
        given = [x.fact for x in prover.hypotheses if _is_one_sided(x.fact)]
        given = [x for x in dict.fromkeys(given) if _functions([x]) or not functions]
        weights = weights_for(term, given, prover, _functions if functions else lambda _: True)
        if not weights:
            raise Unproved
        total = terms.add(*(x.args[0] * weight for x, weight in weights.items()))
        rest = prover.factors(prover.value(term - total)).term
        is_strict = any(x.data[0] == POSITIVE for x in weights)
        plain = [x for x in prover.hypotheses if not _functions([x.fact])]
        if _functions([rest]):
            raise Unproved
        signs = self.plainly([has_sign(rest, fact.data[0] | NIL * is_strict)], plain)
        theorem = rules.form(
            has_sign(total + rest, fact.data[0]), [*map(rules.assume, weights), *signs]
        )
        return prover.closed(about(term, theorem, prover.equal(term, total + rest)))

    def closed(
        self,
        found: Sequence[Theorem],
        hypotheses: Sequence[Hypothesis],
        known: Sequence[Theorem] = (),
        lemmas: Sequence[Lemma] = (),
    ) -> list[Theorem]:
        """With their assumptions shown."""
        found = [discharged(x, known) for x in found]
        still = terms.in_order(
            {y for x in found for y in x.assumptions} - {x.fact for x in hypotheses}
        )
        shown = self.plainly([x for x in still if x.head != "between"], hypotheses, known)
        for ends in dict.fromkeys(x.args[1:] for x in still if x.head == "between"):
            bodies = [x.args[0] for x in still if x.head == "between" and x.args[1:] == ends]
            x = self.variable()
            within = [*hypotheses, *map(Hypothesis, inside(x, ends))]
            proofs = self.prove([terms.opened(y, x) for y in bodies], within, lemmas, known)
            shown += self.closed([all_over(y, x, ends) for y in proofs], hypotheses, known)
        return [discharged(x, shown) for x in found]

    def variable(self) -> Term:
        self._variables += 1
        return terms.symbol(f"#between inside {self._variables}")

    def _denial(
        self, absurd: Theorem, hypotheses: Sequence[Hypothesis], known: Sequence[Theorem]
    ) -> Theorem:
        """From falsehood, the opposite of one sign that it assumes and the laws do not show."""
        quick = Resting((), self.quest, Effort.LAWS, self.time)
        for fact in filter(_is_one_sided, terms.in_order(absurd.assumptions)):
            try:
                quick.plainly([fact], hypotheses, known)
            except Unproved:
                signs = REAL & ~fact.data[0]
                case = has_sign(fact.args[0], signs)
                opposite = has_sign(-fact.args[0], POSITIVE | signs & NIL)
                branches = absurd, rules.form(opposite, [rules.assume(case)])
                return theorems.cases(opposite, [fact, case], branches)
        return absurd

    def _at_places(
        self, facts: Sequence[Term], hypotheses: Sequence[Hypothesis]
    ) -> Iterator[tuple[Theorem, Term | None]]:
        """What holds all over an interval, wherever in it the facts take an undefined function."""
        has_slope, wanted = _has_slope(facts), _functions(facts)
        waiting = [x for x in hypotheses if x.fact.head == "between"]
        waiting, chosen = [x for x in waiting if has_slope or not _has_slope([x.fact])], []
        while linked := [x for x in waiting if x not in chosen and wanted & _functions([x.fact])]:
            chosen += linked
            wanted |= _functions(x.fact for x in linked)
        plain = [x for x in hypotheses if x not in waiting and not _functions([x.fact])]
        for place in _places(_targets(facts)) if chosen else ():
            if place not in (ends := chosen[0].fact.args[1:]):
                with self.quest.if_quick(_WORK_OF_A_GUESS):
                    scope = _scope(place, ends, self.plainly(inside(place, ends), plain))
                    found = [theorems.instance(rules.assume(x.fact), place) for x in chosen]
                    found = self.closed(found, [*plain, *chosen], [scope])
                    for theorem, source in zip(found, chosen, strict=True):
                        yield theorem, source.solves and terms.opened(source.solves, place)
                    for source in (x for x in chosen if _fixes_a_rate(x, place, facts)):
                        rates = self._differentiated(source, place, plain)
                        yield rates, subject(rates)

    def _differentiated(
        self, source: Hypothesis, place: Term, plain: Sequence[Hypothesis]
    ) -> Theorem:
        """What is equal all over an interval is so near a place inside, and has equal rates."""
        given, h = rules.assume(source.fact), self.variable()
        u, v = (calculus.put(x, place + terms.H) for x in source.fact.args[0].args)
        nearby = rules.generalize(theorems.instance(given, place + h), h, "near", [])
        return self.closed([discharged(law("same slope", u=u, v=v), [nearby])], [*plain, source])[0]


def all_over(theorem: Theorem, x: Term, ends: Sequence[Term]) -> Theorem:
    """From an x `inside` the interval to all of it. It assumes that the ends are in order."""
    sides = [*map(rules.assume, calculus.scope(x, "between", tuple(ends)))]
    if len(wanted := inside(x, ends)) == 2:
        values = dict(zip(_LETTERS, (x, *ends), strict=True))
        scope = restated(terms.replaced(_SCOPE, values), sides[0])
        sides = [discharged(specialized(y, values), [scope]) for y in _either_side()]
    theorem = discharged(theorem, map(restated, wanted, sides))
    return rules.generalize(theorem, x, "between", ends)


@cache
def _either_side() -> list[Theorem]:
    """That a < x and x < b, from the kernel's form of that and a ≤ b."""
    x, a, b = _LETTERS
    given = _SCOPE, has_sign(b - a, NONNEGATIVE)
    quest = Quest(frozenset(), lambda *_: ZERO)
    return strategy.prove(inside(x, (a, b)), [*map(Hypothesis, given)], quest)[0]


def restated(fact: Term, theorem: Theorem) -> Theorem:
    """The same sign of a term that is equal by arithmetic."""
    return rules.substitute(fact, theorem, [rules.ring(fact.args[0], theorem.fact.args[0], [], [])])


def _scope(x: Term, ends: Sequence[Term], within: Sequence[Theorem]) -> Theorem:
    (fact,) = calculus.scope(x, "between", tuple(ends))
    product = has_sign(terms.multiply(*(y.fact.args[0] for y in within)), POSITIVE)
    return restated(fact, rules.form(product, within))


def _is_one_sided(fact: Term) -> bool:
    return fact.head == "is" and fact.data[0] in (POSITIVE, NONNEGATIVE)


def _evident(fact: Term, found: Mapping[Term, Theorem]) -> Theorem | None:
    """By its form, or as one that was found but is written otherwise. It saves a prover."""
    if fact.head != "is" or fact.risks:
        return None
    with suppress(Refused):
        return rules.form(fact, [])
    for other, theorem in found.items():
        is_alike = other.head == "is" and not other.risks and _letters(other) == _letters(fact)
        if is_alike and not other.data[0] & ~fact.data[0]:
            with suppress(Refused):
                same = restated(has_sign(fact.args[0], other.data[0]), theorem)
                return rules.form(fact, [same])
    return None


def _left_atom(fact: Term) -> Term | None:
    is_equation = fact.head == "=" or (fact.head == "is" and fact.data[0] == NIL)
    return fact.args[0] if is_equation and not fact.args[0].is_arithmetic else None


@lru_cache(maxsize=1 << 10)
def _letters(fact: Term) -> frozenset[Term | str]:
    """Its symbols, and the names of its undefined functions."""
    found = (x for x in terms.parts([fact]) if x.head in ("symbol", "unknown"))
    return frozenset(x if x.head == "symbol" else x.data[0] for x in found)


def _functions(facts: Iterable[Term]) -> set[str]:
    return {y for x in facts for y in _letters(x) if isinstance(y, str)}


def _has_slope(facts: Iterable[Term]) -> bool:
    return any(x.head == "slope" or _is_derivative(x) for x in terms.parts(facts))


def _is_derivative(term: Term) -> bool:
    return term.head == "unknown" and any(term.data[2:])


def _fixes_a_rate(given: Hypothesis, place: Term, facts: Sequence[Term]) -> bool:
    """Whether it is an equation for a function whose derivative there is a part of the facts."""
    if given.solves is None or given.fact.args[0].head != "=":
        return False
    return calculus.slope_at(given.solves, place) in terms.parts(facts)


def _places(targets: Iterable[Term]) -> list[Term]:
    return [*dict.fromkeys(y for x in targets if x.head == "unknown" for y in x.args)]


def _targets(facts: Sequence[Term]) -> list[Term]:
    """Their parts, with those of a derivative taken at its point."""
    found = [*terms.parts(facts)]
    slopes = [x.args[0] for x in found if x.head == "slope" and not x.loose]
    starts = [terms.mapped(terms.opened(x, ZERO), _without_zero) for x in slopes]
    return [*(x for x in found if not x.loose), *(_targets(starts) if starts else ())]


def _without_zero(term: Term, _: int) -> Term | None:
    if term.head == "sum" and ZERO in term.args:
        return terms.add(*(terms.mapped(x, _without_zero) for x in term.args))
    return None


def _instances(
    lemma: Lemma, targets: Sequence[Term], present: set[Term], time: Term | None
) -> list[list[Theorem]]:
    """Its theorems as they stand, and with the values that make their parts the targets."""
    facts = [x.fact for x in lemma.theorems]
    letters, found = {x.data[0]: x for x in symbols_of(facts)}, []
    if time and time in letters.values() and _functions(facts):
        return [[*lemma.at({time: x}).theorems] for x in _places(targets)[:_MOST_MATCHES]]
    sides = [y for x in facts for y in x.args if y.args and not y.loose]
    calls = [x for x in terms.parts(facts) if x.args and not (x.is_arithmetic or x.loose)]
    if not lemma.is_fixed:
        pairs = (matched(x, y) for x in dict.fromkeys(sides + calls) for y in targets)
        found = [{letters[x]: y for x, y in match.items()} for match in filter(None, pairs)]
    choices: dict[frozenset[tuple[Term, Term]], None] = {}
    if not found or {*letters.values()} <= present:
        choices[frozenset()] = None
    for values in found:
        for more in found:
            if all(values.get(x, y) is y for x, y in more.items()):
                values = values | more
        choices[frozenset(x for x in values.items() if x[0] is not x[1])] = None
    ordered = (sorted(x, key=lambda pair: pair[0].key) for x in [*choices][:_MOST_MATCHES])
    return [[*lemma.at(dict(x)).theorems] for x in ordered]
