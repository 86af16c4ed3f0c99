"""The gap between a pulse and its lower bound, and closing it by exclusion."""

import dataclasses
import math
from collections.abc import Callable

from twospin_sym.control.optimal.problem import LEAST_IN_DOUBLES, Problem, gap
from twospin_sym.control.optimal.pulse import Pulse
from twospin_sym.errors import InputError, PrecisionError
from twospin_sym.numbers.exact import Exact
from twospin_sym.numbers.parser import Number, exact
from twospin_sym.numbers.results import rounded_down

_WORTH_A_HOLE = 1e-4  # a wider gap is closed sooner without one

Progress = Callable[[float, float], None]  # takes the bound so far, and the share of the budget


class GapLeftOpen(PrecisionError):
    """`pulse` holds the bound that was proved."""

    pulse: Pulse


def valid_share(within: Number) -> float:
    share = exact(within, "within")
    if not 0 <= share < 1:
        raise InputError(f"within is a share of t_f: it must be 0 or more and below 1, not {share}")
    return float(share)


def with_gap_closed(
    problem: Problem, pulse: Pulse, within: float, progress: Progress | None = None
) -> Pulse:
    """The pulse with a `lower_bound` of at least (1 − within)·t_f. Raises `GapLeftOpen`."""
    if pulse.gap <= within:
        return pulse
    from twospin_sym.control.exclusion import Hole, exclude
    from twospin_sym.control.exclusion.shooting import NotShown
    from twospin_sym.control.optimal.holes import holes_around

    digits = problem.digits
    # Aim a little higher, so that the bound is still high enough when it is rounded down.
    slack = min(within / 10, 10.0 ** (2 - min(digits or 16, 16)))
    goal = pulse.duration * (1 - within + slack)
    holes: list[Hole] = []
    cause, before_t_f = "", math.inf
    if within < _WORTH_A_HOLE:
        if progress:
            progress(problem.earliest, 0)
        try:
            holes, before_t_f, after_t_f = holes_around(pulse)
            goal = after_t_f if within < LEAST_IN_DOUBLES else goal
        except (NotShown, PrecisionError) as doubt:
            cause = f", for {doubt}"
    found = exclude(problem.omega, problem.theta, goal, progress=progress, holes=holes)
    if holes and within < LEAST_IN_DOUBLES and found.reached:
        return dataclasses.replace(pulse, lower_bound=pulse.t_f, gap=0.0)
    bound = min(found.bound, before_t_f)
    raised = dataclasses.replace(
        pulse,
        lower_bound=max(pulse.lower_bound, rounded_down(Exact.of(bound).ball, digits)),
        gap=min(pulse.gap, gap(bound, pulse.duration)),
    )
    if raised.gap <= within:
        return raised
    limit = "in doubles" if raised.gap < LEAST_IN_DOUBLES else "within the budget"
    error = GapLeftOpen(
        f"could not prove a gap of {within:g} {limit}{cause}; it is proved that no pulse is "
        f"shorter than {raised.lower_bound}, a gap of about {raised.gap:.3g}"
    )
    error.pulse = raised
    raise error
