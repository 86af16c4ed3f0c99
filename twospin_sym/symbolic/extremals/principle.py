"""`pontryagin`: the extremals of a control system, and the steps that lead to them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import sympy as sp

from twospin_sym.errors import InputError
from twospin_sym.symbolic.extremals.maximum import Block, blocks, starred
from twospin_sym.symbolic.extremals.momenta import affine_parts, closure, in_terms_of
from twospin_sym.symbolic.extremals.problem import Names, Problem, distinct_symbols, posed
from twospin_sym.symbolic.extremals.result import Extremals, Values
from twospin_sym.symbolic.extremals.singular import Arc, singular_arc
from twospin_sym.symbolic.language.domain import EVERYWHERE, Domain
from twospin_sym.symbolic.language.flow import Flow, as_exact, valid_flow, warn_of_time, worked_rate
from twospin_sym.symbolic.language.symbols import is_real, twins
from twospin_sym.symbolic.limits import deeply
from twospin_sym.symbolic.steps.derivation import Derivation
from twospin_sym.symbolic.text.terminal import readable


@deeply()
def pontryagin(
    flow: Flow,
    controls: Sequence[sp.Symbol],
    cost: sp.Expr = 1,
    bound: sp.Expr | Mapping[sp.Symbol, tuple[sp.Expr, sp.Expr]] | None = None,
    *,
    costates: Sequence[sp.Symbol] | None = None,
    momenta: Mapping[sp.Symbol, sp.Expr] | bool = False,
    on: Domain = EVERYWHERE,
    time: sp.Symbol | None = None,
    derivation: Derivation | None = None,
) -> Extremals:
    """The extremals of a control system, on which the control maximises H = p·f − cost.

    Args:
        flow: the rate f of each state. It is affine in the controls.
        cost: what is integrated over time, at most quadratic in the controls. With 1 the time is
            least, and 0 gives the abnormal extremals.
        bound: a number that bounds the controls' Euclidean norm, or a box {u: (low, high)}.
        costates: the symbols p, one for each state.
        momenta: symbols for functions of the states and costates, in which H and their own rates
            are linear. The results are then in terms of these. With True they are found.
        on: what is known of the parameters and states. Its `zero` serves singular arcs alone.
        time: the symbol for the time, if the system holds it.
        derivation: gets the steps, each proved.
    """
    if not isinstance(derivation, Derivation | None):
        raise InputError(f"`derivation` must be a Derivation, not {derivation!r}")
    problem = posed(flow, controls, cost, bound, on, time)
    warn_of_time(problem.expressions, valid_flow(problem.flow, time))
    principle = _Principle(problem, costates, momenta)
    if derivation is not None:
        principle.state(derivation)
    return principle.extremals()


class _Principle:
    """Works all out when it is made, so that a refusal leaves a derivation as it was."""

    def __init__(self, problem: Problem, costates: Any, momenta: Any) -> None:
        self.problem, u = problem, sp.Matrix(problem.controls)
        self.on = replace(problem.on, zero={})
        self.clock = {} if problem.time is None else {problem.time: sp.S.One}
        named = [*momenta] if isinstance(momenta, Mapping) else []
        p = () if costates is None else distinct_symbols(costates, "the costates")
        _require_new([*p, *(distinct_symbols(named, "the momenta") if named else ())], problem)
        self.names = Names(
            [*problem.expressions, *problem.on.constraints, *problem.on.equal, *p, *named]
        )
        p = p or tuple(self.names("p", x) for x in problem.flow)
        if len(p) != len(problem.flow):
            raise InputError(f"there are {len(problem.flow)} states, but {len(p)} costates")
        self.costates = dict(zip(problem.flow, p, strict=True))

        self.H = sum(p * problem.flow[x] for x, p in self.costates.items()) - problem.cost
        self.adjoint = {p: -worked_rate(self.H, {x: 1}) for x, p in self.costates.items()}
        self.momenta, rates, parts = self._reduced(momenta, affine_parts(self.H, u))
        self.flow = problem.flow | rates
        *slopes, self.free_part = parts
        indices = problem.controls if len(u) > 1 else [""]
        Phi = sp.Matrix([self.names("Phi", x) for x in indices])
        self.switching = dict(zip(Phi, slopes, strict=True))
        R = sp.hessian(problem.cost, u).applyfunc(sp.expand)
        self.blocks = blocks(problem, Phi, R)
        self.arcs = [self._arc(block) for block in self.blocks if block.switch is not None]

    def _reduced(self, momenta: Any, parts: list[sp.Expr]) -> tuple[Values, Values, list[sp.Expr]]:
        """The momenta, and in terms of them their rates and these parts of H."""
        if momenta is False:
            return {}, self.adjoint, parts
        controls, flow = self.problem.controls, self.problem.flow | self.adjoint
        if momenta is True:
            found = closure(parts, flow | self.clock, controls, [*flow])
            momenta = {self.names("h", index): x for index, x in enumerate(found, 1)}
        elif not (isinstance(momenta, Mapping) and momenta):
            raise InputError("`momenta` is True, or a dict from new symbols to expressions")
        momenta = {x: self.on.expand(as_exact(y, f"the momentum {x}")) for x, y in momenta.items()}
        if fault := twins([*flow, *flow.values(), *momenta.values()]):
            raise InputError(fault)
        if any(x.has(*controls) for x in momenta.values()):
            raise InputError("a momentum may not hold a control")
        rates = [worked_rate(x, flow | self.clock) for x in momenta.values()]
        written = in_terms_of(momenta, [*rates, *parts], [*flow])
        return momenta, dict(zip(momenta, written, strict=False)), written[len(momenta) :]

    def _arc(self, block: Block) -> tuple[Arc, Values]:
        """Its singular arc, and the flow there. The other controls are regular meanwhile."""
        others = [x for x in self.blocks if x is not block]
        smooth = {u: x for y in others if not y.room for u, x in y.best.items()}
        smooth = {u: x.xreplace(self.switching) for u, x in smooth.items()}
        flow = {x: rate.xreplace(smooth) for x, rate in self.flow.items()} | self.clock
        rests = [
            u for x in others for u, y in x.best.items() if x.switch and not y.has(*self.clock)
        ]
        moving = [u for x in others for u in x.best if u not in (*rests, *smooth)]
        switching = {x: y for x, y in self.switching.items() if block.switch.has(x)}  # type: ignore[union-attr]
        return singular_arc(
            switching, [*block.best], flow, moving, self.problem.on, self.names
        ), flow

    def extremals(self) -> Extremals:
        best = {u: x.xreplace(self.switching) for y in self.blocks for u, x in y.best.items()}
        control = {u: best[u] for u in self.problem.controls}
        switches = [x.switch.xreplace(self.switching) for x in self.blocks if x.switch is not None]
        gain = sum(x.gain for x in self.blocks)
        arcs = [arc for arc, _ in self.arcs]
        return Extremals(
            costates=self.costates,
            control=control,
            flow={x: rate.xreplace(control) for x, rate in self.flow.items()},
            hamiltonian=(self.free_part + gain).xreplace(self.switching),
            switching=dict(zip(self.problem.controls, self.switching.values(), strict=True)),
            singular={u: x.xreplace(control) for arc in arcs for u, x in arc.control.items()},
            singular_arc={
                u: tuple(x.xreplace(control) for x in arc.conditions.values())
                for arc in arcs
                for u in arc.controls
            },
            regular=self.on.also("no switching" * bool(switches), nonzero=switches),
            momenta=self.momenta,
            controlled_flow=self.flow,
            controlled_hamiltonian=self._expanded().xreplace(self.switching),
        )

    def _expanded(self) -> sp.Expr:
        return self.free_part + sum(x.share for x in self.blocks)

    def state(self, steps: Derivation) -> None:
        H, problem = self.names("H"), self.problem
        steps.introduce(dict.fromkeys(self.costates.values(), "the costates, in the states' order"))
        steps.premise("The maximum principle: the control maximises H = p·f − cost", H, self.H)
        on = self.on.also(equal={H: self.H} | self.momenta)
        if moving := {p: x for x, p in self.costates.items() if self.H.has(x)}:
            name = f"Hamilton's equations for {_listed(moving)}"
            name += "; the other costates rest" * (len(moving) < len(self.costates))
            slopes = _column([-sp.Derivative(H, x) for x in moving.values()])
            steps.prove(name, slopes, _column([self.adjoint[p] for p in moving]), on=on)
        if self.momenta:
            steps.define("The momenta", _column([*self.momenta]), _column(self.momenta))
            rates = _column([self.flow[x] for x in self.momenta])
            flow = problem.flow | self.adjoint | self.clock
            name = "Their rates, under any control"
            steps.prove_rate(name, _column([*self.momenta]), flow, rates, on=on)
        steps.define("The switching functions", _column([*self.switching]), _column(self.switching))
        steps.prove(
            "H by its powers of the control", H, self._expanded(), on=on.also(equal=self.switching)
        )
        for block in self.blocks:
            self._state_maximum(steps, block)
        for arc, flow in self.arcs:
            self._state_arc(steps, arc, flow)

    def _state_maximum(self, steps: Derivation, block: Block) -> None:
        star = {u: starred(u) for u in block.best}
        best = {star[u]: x for u, x in block.best.items()}
        who = _listed(star)
        steps.define(f"The best {who}", _column([*best]), _column(best))
        divisors = [block.switch] * (len(star) > 1 and block.switch is not None)
        regular = self.on.also(positive=block.spans, nonzero=divisors)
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

    def _state_arc(self, steps: Derivation, arc: Arc, flow: Flow) -> None:
        if not arc.control:
            return
        who = _listed(arc.controls)
        if further := {x: y for x, y in arc.conditions.items() if x not in self.switching}:
            steps.define("What else a singular arc needs", _column([*further]), _column(further))
        on = self.on.also(equal=arc.conditions)
        name = "While the switching functions vanish, so do these rates"
        steps.prove_rate(name, _column([*arc.rates]), flow, _column(arc.rates), on=on)
        name = f"The singular {who}, at which the rest of them vanishes"
        steps.prove_solution(name, arc.equations, arc.control, on=self.on.also(nonzero=arc.nonzero))


def _require_new(symbols: Sequence[sp.Symbol], problem: Problem) -> None:
    if fault := twins([*symbols, *problem.expressions]):
        raise InputError(fault)
    for count, x in enumerate(symbols):
        if x in symbols[:count] or any(y.has(x) for y in problem.expressions):
            raise InputError(f"{x} is in use, and cannot name a costate or a momentum")
        if not is_real(x) or x.is_nonnegative or x.is_nonpositive or x.is_nonzero or x.is_integer:
            raise InputError(f"{x} must be free to take any real value")


def _listed(symbols: Iterable[sp.Symbol]) -> str:
    return ", ".join(map(readable, symbols))


def _column(values: Values | list[sp.Expr]) -> sp.Expr:
    """The values as a matrix, or the only one."""
    listed = [*values.values()] if isinstance(values, dict) else values
    return sp.Matrix(listed) if len(listed) > 1 else listed[0]
