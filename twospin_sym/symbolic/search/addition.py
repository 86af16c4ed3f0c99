"""The functions that have an addition theorem: exp, sine and cosine, and Jacobi's."""

from fractions import Fraction
from functools import partial

from twospin_sym.symbolic.kernel import terms
from twospin_sym.symbolic.kernel.terms import ZERO, Term, call
from twospin_sym.symbolic.kernel.theorems import Theorem
from twospin_sym.symbolic.search.complex_parts import I
from twospin_sym.symbolic.search.factoring import Factors, factors_of
from twospin_sym.symbolic.search.inference import chained, laws_for, right
from twospin_sym.symbolic.search.multiples import (
    MOST_MULTIPLE,
    PI,
    Multiple,
    has_a_sine,
    is_whole_turns,
    multiples,
)
from twospin_sym.symbolic.search.powers import MOST_DEGREE
from twospin_sym.symbolic.search.workspace import Workspace
from twospin_sym.symbolic.table.rows import Use

_MOST_JACOBI_MULTIPLE = 4


def exponential(work: Workspace, atom: Term) -> Theorem:
    found = multiples(work, atom.args[0])
    work.exponents[atom.args[0]] = None
    if len(found) != 1:
        return _of_a_sum(work, atom, found)
    (multiple,) = found
    weight = multiple.share * multiple.count_
    if multiple.unit.head == "log" and weight.denominator <= MOST_DEGREE:
        return work.apply(
            "exp of a logarithm", atom, w=terms.number(weight), z=multiple.unit.args[0]
        )
    if work.thorough and (angle := _imaginary(multiple.term)):
        return work.apply("Euler's formula", atom, a=angle)
    if multiple.count_ != 1:
        return work.apply("exp of a multiple", atom, n=multiple.count_, a=multiple.step)
    if theorem := _of_a_step(work, atom, multiple):
        return theorem
    return work.generator(atom, as_it_is=True) if laws_for(atom, Use.REWRITE) else work.keep(atom)


def circular(work: Workspace, atom: Term) -> Theorem:
    """Sine and cosine."""
    found = multiples(work, atom.args[0])
    work.angles[atom.args[0]] = None
    if len(found) == 1 and found[0].share == 1 and (turns := is_whole_turns(found[0].unit)):
        count = found[0].count_
        if atom.head == "sin":
            return work.apply("sin of half turns", atom, n=turns * count)
        if count % 2 == 0:
            return work.apply("cos of full turns", atom, n=turns * (count // 2))
    if theorem := _of_multiples(work, atom, found):
        return theorem
    (multiple,), step = found, atom.args[0]
    if work.thorough and (angle := _imaginary(step)):
        return work.apply(f"{atom.head} of an imaginary", atom, a=angle)
    if has_a_sine(step) and (atom.head == "sin" or not is_whole_turns(step) or step is PI):
        return work.generator(atom)
    sine, cosine = call("sin", step), call("cos", step)
    if cosine not in work.relations:
        for function in (cosine,) if has_a_sine(step) else (sine, cosine):
            work.keep(function)
        work.relate(cosine, work.use("Pythagoras", a=step))
        work.squares[cosine] = right(work.relations[cosine])
        if multiple.share.numerator == 1 and multiple.share != 1 and has_a_sine(multiple.unit):
            work.equations += [partial(_whole_angle, work, x, multiple) for x in ("sin", "cos")]
    return work.keep(atom)


def _whole_angle(work: Workspace, name: str, part: Multiple) -> Theorem:
    """The known value of a whole angle, in the sine and cosine of its part."""
    whole, count = call(name, part.unit), min(part.share.denominator, MOST_MULTIPLE)
    rest = part.unit * (1 - Fraction(1, count))
    by_parts = work.apply(f"{name} of a sum", whole, a=part.step, b=rest)
    known = work.normal(whole)
    turned = chained(work.same(right(known), right(known)), known, by_parts)
    return chained(turned, work.normal(right(by_parts)))


def jacobi(work: Workspace, atom: Term) -> Theorem:
    u, m = atom.args
    if work.thorough:  # the addition theorems are long, and the squares are often enough
        if (plain := right(work.canonical(m))) is not m:
            return work.restated(atom, u, plain)
        if theorem := _of_multiples(work, atom, multiples(work, u, _MOST_JACOBI_MULTIPLE), m=m):
            return theorem
    if (
        right(theorem := work.generator(atom, as_it_is=work.thorough)) is atom
        and call("cn", u, m) not in work.relations
    ):
        family = [call(name, u, m) for name in ("sn", "cn", "dn")]
        for function in family:
            work.keep(function)
        for function in family[1:]:
            work.relate(function, work.use(f"{function.head} squared", a=u, m=m))
            work.squares[function] = right(work.relations[function])
    return theorem


def slope_of_dn(work: Workspace, atom: Term) -> Theorem:
    """Where dn may vanish, dn_m cannot be written by am_m, so the solver is told their relation."""
    u, m = atom.args
    work.equations.append(partial(work.use, "dn times dn_m", u=u, m=m))
    return work.generator(atom)


def _imaginary(term: Term) -> Term | None:
    """The a of a product i·a."""
    constant, powers = factors_of(term)
    if powers.get(I) != 1:
        return None
    return Factors(constant, {x: n for x, n in powers.items() if x is not I}).term


def _of_a_sum(work: Workspace, atom: Term, found: list[Multiple], **more: Term) -> Theorem:
    if not found:
        return (
            work.generator(atom)
            if atom.args[0] is ZERO
            else work.restated(atom, ZERO, *atom.args[1:])
        )
    half = len(found) // 2
    a, b = (terms.add(*(x.term for x in part)) for part in (found[:half], found[half:]))
    return work.apply(f"{atom.head} of a sum", atom, a=a, b=b, **more)


def _of_a_step(work: Workspace, atom: Term, multiple: Multiple) -> Theorem | None:
    """None if it is written as that already."""
    if multiple.step is atom.args[0]:
        return None
    return work.restated(atom, multiple.step, *atom.args[1:])


def _of_multiples(
    work: Workspace, atom: Term, found: list[Multiple], **more: Term
) -> Theorem | None:
    """None if the argument is a single step."""
    if len(found) != 1:
        return _of_a_sum(work, atom, found, **more)
    (multiple,), function = found, atom.function
    count = multiple.count_
    if count < 0:
        assert function
        letters = {function.letters[0]: multiple._replace(count_=-count).term}
        return work.apply(f"parity of {function.call}", atom, **letters, **more)
    if count > 1:
        halves = [multiple._replace(count_=n) for n in (count // 2, count - count // 2)]
        return _of_a_sum(work, atom, halves, **more)
    return _of_a_step(work, atom, multiple)
