"""A control problem, checked to be one that the maximum principle settles in closed form."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from twospin_sym.errors import InputError
from twospin_sym.symbolic.language.domain import Domain
from twospin_sym.symbolic.language.flow import Flow, as_exact, valid_flow
from twospin_sym.symbolic.language.symbols import is_real, symbols_in, twins
from twospin_sym.symbolic.language.vocabulary import require_known
from twospin_sym.symbolic.search.simplify import is_empty
from twospin_sym.symbolic.text.terminal import readable

Box = dict[sp.Symbol, tuple[sp.Expr, sp.Expr]]


@dataclass(frozen=True)
class Problem:
    """The controls lie in a ball of some `radius`, or else those of `box` within their ends."""

    flow: dict[sp.Symbol, sp.Expr]
    controls: tuple[sp.Symbol, ...]
    cost: sp.Expr
    radius: sp.Expr | None
    box: Box
    on: Domain
    time: sp.Symbol | None

    @property
    def bounds(self) -> list[sp.Expr]:
        ends = [end for pair in self.box.values() for end in pair if end.is_finite is not False]
        return ends if self.radius is None else [self.radius]

    @property
    def expressions(self) -> list[sp.Expr]:
        return [*self.flow, *self.flow.values(), *self.controls, self.cost, *self.bounds]


class Names:
    """Makes real symbols, under names that nothing in the problem has."""

    def __init__(self, expressions: Iterable[sp.Expr]) -> None:
        self._taken = {x.name for y in expressions for x in y.atoms(sp.Symbol, AppliedUndef)}

    def __call__(self, letter: str, index: object = "") -> sp.Symbol:
        while (name := f"{letter}_{index}".rstrip("_")) in self._taken:
            letter += "hat"
        self._taken.add(name)
        return sp.Symbol(name, real=True)

    def numbered(self, letter: str) -> sp.Symbol:
        return self(letter, next(n for n in count(1) if f"{letter}_{n}" not in self._taken))


def posed(flow: Flow, controls: Any, cost: Any, bound: Any, on: Domain, time: Any) -> Problem:
    if not isinstance(on, Domain):
        raise InputError(f"`on` must be a Domain, not {on!r}")
    flow = {x: on.expand(rate) for x, rate in valid_flow(flow, time).items() if x != time}
    controls = distinct_symbols(controls, "the controls")
    radius, box = None, {}
    if isinstance(bound, Mapping):
        box = {u: _ends(u, ends, controls, on) for u, ends in bound.items()}
    elif isinstance(bound, tuple | list):
        raise InputError("a box is a dict from each control to its ends, such as {u: (-1, 1)}")
    elif bound is not None and bound != sp.oo:
        radius = on.expand(as_exact(bound, "the bound"))
    problem = Problem(flow, controls, on.expand(as_exact(cost, "the cost")), radius, box, on, time)
    _require_sound_symbols(problem)
    for x, rate in flow.items():
        if _degree(rate, controls) > 1:
            raise InputError(
                f"the rate of {readable(x)} is not affine in the controls. For an amplitude and a "
                "phase, take the field's components as controls and bound their norm; else make "
                "the control a state, and its rate the control"
            )
    if _degree(problem.cost, controls) > 2:
        raise InputError("the cost is no polynomial of at most the second degree in the controls")
    if radius is not None and is_empty(on.also(positive=[radius])):
        raise InputError(f"the bound must be positive, not {readable(radius)}")
    return problem


def distinct_symbols(given: Any, what: str) -> tuple[sp.Symbol, ...]:
    is_listed = isinstance(given, Sequence | sp.MatrixBase) and not isinstance(given, str)
    listed = tuple(given) if is_listed else (given,)
    if not listed or not all(isinstance(x, sp.Symbol) for x in listed):
        raise InputError(f"{what} must be a list of SymPy symbols, not {given!r}")
    if len(set(listed)) < len(listed):
        raise InputError(f"{what} hold a symbol twice")
    return listed


def _ends(u: Any, ends: Any, controls: Sequence[sp.Symbol], on: Domain) -> tuple[sp.Expr, sp.Expr]:
    if u not in controls:
        raise InputError(f"the box bounds {u}, which is not a control")
    if not isinstance(ends, tuple | list) or len(ends) != 2:
        raise InputError(f"the box must give {u} a pair (low, high), not {ends!r}")
    low, high = (
        x if x in (sp.oo, -sp.oo) else on.expand(as_exact(x, f"an end of {u}")) for x in ends
    )
    is_finite = not (low.is_infinite or high.is_infinite)
    if low is sp.oo or high is -sp.oo or (is_finite and is_empty(on.also(positive=[high - low]))):
        raise InputError(f"the lower end of {u} must lie below its upper end")
    return low, high


def _require_sound_symbols(problem: Problem) -> None:
    moving = [*problem.flow, *problem.controls]
    if both := [x for x in problem.controls if x in (*problem.flow, problem.time)]:
        raise InputError(f"{both[0]} is a state or the time, and so cannot be a control")
    if fault := twins([*problem.expressions, *problem.on.constraints]):
        raise InputError(fault)
    require_known(problem.expressions)
    is_complex = not all(map(is_real, symbols_in(problem.expressions)))
    if is_complex or any(x.has(sp.I) for x in problem.expressions):
        raise InputError("the system must be real: split it into real and imaginary parts")
    if defined := [x for x in moving if x in problem.on.equal or x in problem.on.chart]:
        raise InputError(f"the domain defines {defined[0]}, which must be free to move")
    if any(x.has(*moving) for x in problem.bounds):
        raise InputError("a bound may not depend on the states or controls: rescale the control")
    if any(x.has(*problem.controls) for x in problem.on.constraints):
        raise InputError("the domain may not restrict a control: give its ends in `bound`")
    for u in problem.controls:
        if not any(x.has(u) for x in (*problem.flow.values(), problem.cost)):
            raise InputError(f"the control {u} is in neither the flow nor the cost")
        low, high = problem.box.get(u, (-sp.oo, sp.oo))
        if (u.is_nonnegative and not low.is_nonnegative) or (
            u.is_nonpositive and not high.is_nonpositive
        ):
            raise InputError(f"the declared sign of {u} is no bound: give its ends in a box")
        if u.is_integer:
            raise InputError(f"the control {u} must range over real numbers, not whole ones")


def _degree(expression: sp.Expr, controls: Sequence[sp.Symbol]) -> int:
    """The total degree, or 3 for anything past the second."""
    polynomial = expression.as_poly(*controls)
    return 3 if polynomial is None else min(3, polynomial.total_degree())
