"""The maximum principle, worked out for one problem."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import sympy as sp

from twospin_sym.errors import InputError
from twospin_sym.symbolic.extremals.maximum import Block, blocks
from twospin_sym.symbolic.extremals.momenta import affine_parts, closure, in_terms_of
from twospin_sym.symbolic.extremals.problem import Names, Problem, distinct_symbols
from twospin_sym.symbolic.extremals.result import Extremals, Values
from twospin_sym.symbolic.extremals.singular import Arc, singular_arc
from twospin_sym.symbolic.language.flow import as_exact, worked_rate
from twospin_sym.symbolic.language.symbols import is_real, twins


class Principle:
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
        self.assumed = [x for block in self.blocks for x in block.spans]
        self.arcs = [self._arc(x, x.switch) for x in self.blocks if x.switch is not None]

    def _reduced(self, momenta: Any, parts: list[sp.Expr]) -> tuple[Values, Values, list[sp.Expr]]:
        """The momenta, and in terms of them their rates and these parts of H."""
        if momenta is False:
            return {}, self.adjoint, parts
        controls, flow = self.problem.controls, self.problem.flow | self.adjoint
        if momenta is True:
            found = closure(parts, flow | self.clock, controls, [*flow])
            momenta = {self.names.numbered("h"): x for x in found}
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

    def _arc(self, block: Block, switch: sp.Expr) -> tuple[Arc, Values]:
        """Its singular arc, and the flow there. The other controls are regular meanwhile."""
        others = [x for x in self.blocks if x is not block]
        smooth = {u: x for y in others if not y.room for u, x in y.best.items()}
        smooth = {u: x.xreplace(self.switching) for u, x in smooth.items()}
        flow = {x: rate.xreplace(smooth) for x, rate in self.flow.items()} | self.clock
        rests = [
            u for x in others for u, y in x.best.items() if x.switch and not y.has(*self.clock)
        ]
        moving = [u for x in others for u in x.best if u not in (*rests, *smooth)]
        switching = {x: y for x, y in self.switching.items() if switch.has(x)}
        arc = singular_arc(switching, [*block.best], flow, moving, self.problem.on, self.names)
        regular = [x.switch.xreplace(self.switching) for x in others if x.switch is not None]
        if regular and not arc.is_possible(self.problem.on.also(nonzero=regular)):
            return Arc(arc.controls, switching), flow  # another control is singular too
        arc.nonzero += regular
        return arc, flow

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
            regular=self.on.also(
                "no switching" * bool(switches), positive=self.assumed, nonzero=switches
            ),
            momenta=self.momenta,
            controlled_flow=self.flow,
            controlled_hamiltonian=self.expanded.xreplace(self.switching),
        )

    @property
    def expanded(self) -> sp.Expr:
        """H by its powers of the control."""
        return self.free_part + sum(x.share for x in self.blocks)


def _require_new(symbols: Sequence[sp.Symbol], problem: Problem) -> None:
    if fault := twins([*symbols, *problem.expressions]):
        raise InputError(fault)
    for count, x in enumerate(symbols):
        if x in symbols[:count] or any(y.has(x) for y in problem.expressions):
            raise InputError(f"{x} is in use, and cannot name a costate or a momentum")
        if not is_real(x) or x.is_nonnegative or x.is_nonpositive or x.is_nonzero or x.is_integer:
            raise InputError(f"{x} must be free to take any real value")
