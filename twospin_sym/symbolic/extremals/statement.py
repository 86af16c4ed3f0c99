"""The steps that prove what the maximum principle has given."""

from collections.abc import Iterable

import sympy as sp

from twospin_sym.symbolic.extremals.maximum import Block, starred
from twospin_sym.symbolic.extremals.principle import Principle
from twospin_sym.symbolic.extremals.result import Values
from twospin_sym.symbolic.extremals.singular import Arc
from twospin_sym.symbolic.language.domain import Domain
from twospin_sym.symbolic.language.flow import Flow
from twospin_sym.symbolic.steps.derivation import Derivation
from twospin_sym.symbolic.text.terminal import readable


def state(principle: Principle, steps: Derivation) -> None:
    H, problem = principle.names("H"), principle.problem
    steps.introduce(
        dict.fromkeys(principle.costates.values(), "the costates, in the states' order")
    )
    steps.premise("The maximum principle: the control maximises H = p·f − cost", H, principle.H)
    on = principle.on.also(equal={H: principle.H} | principle.momenta)
    if moving := {p: x for x, p in principle.costates.items() if principle.H.has(x)}:
        name = f"Hamilton's equations: these are the rates of {_listed(moving)}"
        name += "; the other costates rest" * (len(moving) < len(principle.costates))
        slopes = _column([-sp.Derivative(H, x) for x in moving.values()])
        steps.prove(name, slopes, _column([principle.adjoint[p] for p in moving]), on=on)
    if principle.momenta:
        steps.define("The momenta", _column([*principle.momenta]), _column(principle.momenta))
        rates = _column([principle.flow[x] for x in principle.momenta])
        flow = problem.flow | principle.adjoint | principle.clock
        name = "Their rates, under any control"
        steps.prove_rate(name, _column([*principle.momenta]), flow, rates, on=on)
    steps.define(
        "The switching functions", _column([*principle.switching]), _column(principle.switching)
    )
    steps.prove(
        "H by its powers of the control",
        H,
        principle.expanded,
        on=on.also(equal=principle.switching),
    )
    for block in principle.blocks:
        _state_maximum(steps, block, principle.on)
    for arc, flow in principle.arcs:
        _state_arc(principle, steps, arc, flow)


def _state_maximum(steps: Derivation, block: Block, known: Domain) -> None:
    star = {u: starred(u) for u in block.best}
    best = {star[u]: x for u, x in block.best.items()}
    who = _listed(star)
    steps.define(f"The best {who}", _column([*best]), _column(best))
    divisors = [block.switch] * (len(star) > 1 and block.switch is not None)
    regular = known.also(positive=block.spans, nonzero=divisors)
    on, admissible = regular.also(equal=best), regular.also(nonnegative=block.room)
    if block.gain != block.share.xreplace(block.best):
        steps.prove("What it adds to H", block.share.xreplace(star), block.gain, on=on)
    if block.room:
        room = sp.Mul(*block.room).xreplace(star)
        steps.prove_positive("It is admissible", room, on=on, strict=False)
    name = f"It maximises H: no admissible {who} adds more"
    if block.loss is None:
        steps.prove_at_most(name, block.share, block.gain, on=admissible)
    else:
        loss = block.gain - block.share
        steps.prove("By how much any other control adds less", loss, block.loss, on=on)
        steps.prove_positive(name, block.loss, on=admissible, strict=False)


def _state_arc(principle: Principle, steps: Derivation, arc: Arc, flow: Flow) -> None:
    if not arc.control:
        return
    who = _listed(arc.controls)
    if further := {x: y for x, y in arc.conditions.items() if x not in principle.switching}:
        steps.define("What else a singular arc needs", _column([*further]), _column(further))
    on = principle.on.also(equal=arc.conditions)
    name = "While the switching functions vanish, so do these rates"
    steps.prove_rate(name, _column([*arc.rates]), flow, _column(arc.rates), on=on)
    if all((x / u).is_number for x, u in zip(arc.equations, arc.controls, strict=True)):
        return  # the rates show the control as it is
    name = f"The singular {who}, at which the rest of them vanishes"
    steps.prove_solution(
        name, arc.equations, arc.control, on=principle.on.also(nonzero=arc.nonzero)
    )


def _listed(symbols: Iterable[sp.Symbol]) -> str:
    return ", ".join(map(readable, symbols))


def _column(values: Values | list[sp.Expr]) -> sp.Expr:
    """The values as a matrix, or the only one."""
    listed = [*values.values()] if isinstance(values, dict) else values
    return sp.Matrix(listed) if len(listed) > 1 else listed[0]
