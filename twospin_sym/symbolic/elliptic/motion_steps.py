"""The proof that a motion obeys (du/dt)² = P(u) and u″ = P′(u)/2, and starts as it should.

Each step is told only the definitions that it needs. The others would swamp the search.
"""

from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import sympy as sp

from twospin_sym.errors import ProofError
from twospin_sym.symbolic.elliptic.mobius import Tangent
from twospin_sym.symbolic.elliptic.named_constants import Constants
from twospin_sym.symbolic.elliptic.posed_integral import Arc
from twospin_sym.symbolic.elliptic.result import finished
from twospin_sym.symbolic.elliptic.shorten import holds_root, size
from twospin_sym.symbolic.elliptic.standard_integrals import delta
from twospin_sym.symbolic.elliptic.waves import Wave
from twospin_sym.symbolic.language.domain import Domain
from twospin_sym.symbolic.language.enclosures import nodes
from twospin_sym.symbolic.search.simplify import is_identity
from twospin_sym.symbolic.steps.derivation import Derivation

_LARGEST_UNNAMED = 6


class Problem(NamedTuple):
    P: sp.Expr
    u: sp.Symbol
    t: sp.Symbol
    start: sp.Expr
    direction: int


def prove_motion(
    problem: Problem, result: sp.Expr, wave: Wave | None, constants: Constants
) -> None:
    """Of the result itself; or, for a substitution with irrational roots, in their names."""
    # A flag such as `positive` would be a hypothesis, which the motion need not obey.
    u, t = (sp.Symbol(x.name, real=True) if x.is_real else x for x in (problem.u, problem.t))
    P, result = (x.xreplace({problem.u: u, problem.t: t}) for x in (problem.P, result))
    problem, steps = problem._replace(P=P, u=u, t=t), constants.steps
    on = constants.order.domain if constants.order.domain.text else Domain()
    psi, phase = constants.symbol("psi", real=True), sp.S.Zero
    opaque: set[sp.Symbol] = set()
    if wave and wave.arc and wave.form and not _has_plain_roots(wave.arc):
        problem, signs = _in_roots(problem, wave.arc, on, constants)
        phase, form = wave.phase, wave.form
        result = wave._replace(shape=form.shape()).at(t, psi if phase else 0)
        on = constants.defining(sp.Tuple(problem.P, result, phase), form.coincidences)
        on = on.also(positive=[x for x in signs if x not in on.positive])
        if phase and form.m_by_complement:
            constants.prove(
                "The parameter times its complement",
                form.m * (1 - form.m),
                form.m_by_complement,
                {},
            )
            on = on.also(positive=[1 - form.m])
        opaque = {psi, wave.m} if isinstance(form, Tangent) else phase.free_symbols
    elif wave and (wave := wave.shortest(constants)).phase:
        wave, named, signs = _with_names(wave, constants)
        result, phase = (finished(x, constants) for x in (wave.at(t, psi), wave.phase))
        on, opaque = on.also(equal=named, nonnegative=signs), set(named)
    # The quick laws take no balls, so they are told that these roots are real.
    radicands = (x.base for x in nodes(result, {}) if x.is_Pow and not x.exp.is_Integer)
    on = on.also(positive=[x for x in radicands if x.is_number and not x.is_Atom])
    steps.define("The phase", psi, phase)
    steps.add(Derivation.define, "The motion", u, result)
    _prove(problem, on.also(equal={u: result, psi: phase}), psi, opaque, constants)


def _force(P: sp.Expr, u: sp.Symbol) -> sp.Expr:
    """P′/2 by powers of u. In four named roots, the product rule is the shorter."""
    slope = P.diff(u) / 2
    powers = sp.collect(sp.expand(slope), u, sp.factor_terms)
    return min(powers, sp.factor_terms(powers), slope, key=size)


def _has_plain_roots(arc: Arc) -> bool:
    return all(factor.degree() == 1 for factor, _ in arc.radicand.factor_list()[1])


def _with_names(
    wave: Wave, constants: Constants
) -> tuple[Wave, dict[sp.Symbol, sp.Expr], list[sp.Symbol]]:
    """Names what its phase holds. It gives their values, and those that are not negative."""
    named, signs = {}, []

    def name(letter: str, value: sp.Expr, meaning: str) -> sp.Symbol:
        named[symbol := constants.symbol(letter, real=True)] = finished(value, constants)
        constants.steps.define(meaning, symbol, named[symbol])
        return symbol

    if wave.m in (0, 1):
        return wave, {}, []
    if not wave.shape.has(delta):  # else the start depends on m
        wave = wave._replace(m=name("m", wave.m, "The parameter"))
    for call in wave.angle.atoms(sp.asin, sp.acos, sp.atan):
        if size(value := call.args[0]) > _LARGEST_UNNAMED:
            x = name("x", value, "Where it starts")
            signs += [x] * (constants.order.sign(value) == 1)
            wave = wave._replace(angle=wave.angle.xreplace({call: call.func(x)}))
    return wave, named, signs


def _in_roots(
    problem: Problem, arc: Arc, ordered: Domain, constants: Constants
) -> tuple[Problem, list[sp.Expr]]:
    """The problem in the names of its roots and its start, and what is positive by their order."""
    P, product, roots = problem.P, arc.in_roots(problem.u), arc.real_roots
    names = sorted(product.free_symbols - {problem.u}, key=str)
    on = ordered.also(equal={x: finished(constants.value(x), constants) for x in names})
    is_proved = False
    with suppress(ProofError):
        is_proved = not any(map(holds_root, on.equal.values())) and is_identity(P, product, on)
    if is_proved:
        constants.steps.prove("P in its roots", P, product, on)
    else:
        constants.steps.add(Derivation.define, "The roots are those of P", P, product)

    start = arc.high if arc.low is sp.nan else arc.low
    line = roots if start in roots else [*roots[: arc.below], start, *roots[arc.below :]]
    signs = [arc.lead_sign * arc.lead, *(x.imaginary for x in arc.complex_roots)]
    if arc.lead_sign > 0 and len(roots) == 2 and start not in roots:  # on either side of them
        line, signs = roots, [*signs, (start - roots[0]) * (start - roots[1])]
    signs += [high - low for low, high in combinations(line, 2)]
    return problem._replace(P=product, start=start), signs


def _prove(
    problem: Problem, on: Domain, psi: sp.Symbol, opaque: set[sp.Symbol], constants: Constants
) -> None:
    """The direction is the same for all values of the `opaque` constants."""
    (P, u, t, start, direction), rate = problem, sp.Derivative(problem.u, problem.t)

    def state(
        method: Callable[..., object], name: str, *sides: sp.Basic, free: Collection[sp.Expr] = ()
    ) -> None:
        equal = {x: value for x, value in on.equal.items() if x not in free}
        used = set(nodes(sp.Tuple(*sides), equal))
        stated = constants.order.domain.positive
        domain = Domain(
            on.text,
            equal={x: value for x, value in equal.items() if x in used},
            positive=[x for x in on.positive if x.free_symbols <= used or x in stated],
            nonnegative=[x for x in on.nonnegative if x.free_symbols <= used],
        )
        constants.steps.add(method, name, *sides, on=domain)

    if not on.equal[u].has(t):
        at_rest = sp.ImmutableMatrix([P, P.diff(u)]), sp.ImmutableMatrix([0, 0])
        state(Derivation.prove, "It rests at a multiple root", *at_rest)
        return
    state(Derivation.prove, "It obeys the equation", rate**2, P, free=[psi])
    state(Derivation.prove, "Its acceleration", sp.Derivative(u, t, 2), _force(P, u), free=[psi])

    # The search does not see by itself that F(φ₀, m) is real.
    phase, signs, on = on.equal[psi], on.nonnegative, replace(on, nonnegative=())
    parameters = [x.args[-1] for x in phase.atoms(sp.elliptic_f, sp.elliptic_k)]
    below_one = [1 - m for m in parameters if m.free_symbols and 1 - m not in on.positive]
    sines = [x.args[0] for x in phase.atoms(sp.asin, sp.acos)]
    within = [*signs, *(1 - x**2 for x in sines if x.free_symbols)]
    for bound in below_one:
        state(Derivation.prove_positive, "The parameter is below 1", bound)
    for bound in within:
        state(Derivation.prove_at_most, "The phase is in its range", sp.S.Zero, bound)
    on = on.also(positive=below_one, nonnegative=within)
    state(Derivation.prove, "Its start", sp.Subs(u, t, 0), start, free=parameters)
    if not constants.order.vanishes(P.xreplace({u: start})):
        sides = [sp.S.Zero, sp.Subs(rate, t, 0)][::direction]
        state(Derivation.prove_at_most, "Its direction", *sides, free=opaque)
