"""The gap between a pulse and its lower bound, and closing it by exclusion."""

import dataclasses
from collections.abc import Callable

from twospin_sym.control.optimal.problem import Problem
from twospin_sym.control.optimal.pulse import Pulse
from twospin_sym.errors import InputError, PrecisionError
from twospin_sym.numbers.exact import Exact
from twospin_sym.numbers.parser import Number, exact
from twospin_sym.numbers.results import rounded_down

Progress = Callable[[float, float], None]  # takes the bound so far, and the share of the budget


class GapLeftOpen(PrecisionError):
    """`pulse` holds the bound that was proved."""

    pulse: Pulse


def gap(bound: float, duration: float) -> float:
    """1 − bound/t_f, enlarged to cover the last bits of both doubles."""
    return max(1 - bound / duration, 0) + 1e-15


def valid_share(within: Number) -> float:
    share = exact(within, "within")
    if not 0 < share < 1:
        raise InputError(f"within is a share of t_f: it must be above 0 and below 1, not {share}")
    return float(share)


def with_gap_closed(
    problem: Problem, pulse: Pulse, within: float, progress: Progress | None = None
) -> Pulse:
    """The pulse with a `lower_bound` of at least (1 − within)·t_f. Raises `GapLeftOpen`."""
    if pulse.gap <= within:
        return pulse
    from twospin_sym.control.exclusion import exclude

    digits = problem.digits
    # Aim a little higher, so that the bound is still high enough when it is rounded down.
    slack = min(within / 10, 10.0 ** (2 - min(digits or 16, 16)))
    goal = pulse.duration * (1 - within + slack)
    found = exclude(problem.omega, problem.theta, goal, progress=progress)
    raised = dataclasses.replace(
        pulse,
        lower_bound=max(pulse.lower_bound, rounded_down(Exact.of(found.bound).ball, digits)),
        gap=min(pulse.gap, gap(found.bound, pulse.duration)),
    )
    if raised.gap <= within:
        return raised
    error = GapLeftOpen(
        f"could not prove a gap of {within:g} within the budget; it is proved that no pulse is "
        f"shorter than {raised.lower_bound}, a gap of about {raised.gap:.3g}"
    )
    error.pulse = raised
    raise error
