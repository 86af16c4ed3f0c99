"""A selective pulse, as users get it."""

import dataclasses
from collections.abc import Callable
from decimal import ROUND_CEILING, Context, Decimal
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from twospin_sym.control.extremal import State
from twospin_sym.control.extremal.start import as_array
from twospin_sym.control.optimal import old_pickles
from twospin_sym.errors import InputError
from twospin_sym.stored import Reduced, record

_ROUNDING = 1e-11  # how far outside the pulse a time may lie, relative to t_f


@dataclasses.dataclass(frozen=True)
class Pulse:
    """A pulse that turns spin 1 by `flip_deg` and brings spin 2 back to the north pole.

    Numbers are doubles, or mpmath numbers where `digits` was given.

    Attributes:
        kind: "singular" if the field is off for a time `Ts`, between two arcs whose phases differ
            by `delta_alpha`; otherwise "regular", and those two are None.
        lower_bound: it is proved that no pulse is shorter. It is t_f, and rounded as that is,
            where no pulse is faster. Otherwise it is rounded down.
        gap: at least 1 − lower_bound/t_f before rounding, as a double. It is 0 only where it is
            proved that no pulse is faster.
        duration: t_f as a double, however few digits were asked for.
        r0, s, rising: the name of the extremal. `phi1` and `phi2` are the paper's name for it.
        returns: the pulse ends at this return of r to r₀.
        resonant: whether t_f equals the flip angle exactly.
        switches: the times at which the field jumps.
        error: the larger error of the two polar angles at t_f, in radians, by an independent
            propagation of `field` in doubles, or in `at` if larger. It includes that propagation's
            own error.
        runner_up: whether it is one of those that `solve_all` lists after the fastest.
    """

    kind: Literal["regular", "singular"]
    omega: Any
    flip_deg: Any
    t_f: Any
    lower_bound: Any
    gap: float
    r0: Any
    s: Any
    rising: bool
    phi1: Any
    phi2: Any
    returns: int
    resonant: bool
    Ts: Any
    delta_alpha: Any
    switches: tuple[Any, ...]
    error: float
    duration: float = dataclasses.field(repr=False)
    unchecked_at: Callable[[Any], State] = dataclasses.field(repr=False, compare=False)
    runner_up: bool = dataclasses.field(default=False, repr=False, compare=False)

    def __reduce__(self) -> Reduced:
        return record("pulse", **vars(self))

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(old_pickles.pulse_fields(state))

    @property
    def optimality(self) -> str:
        """What is proved, in words. They start with "proved" only where no pulse is faster."""
        if not self.gap:
            reason, others = "", "no other"
            if self.resonant or self.kind == "singular":
                reason = f", for t_f equals the {'flip angle' if self.resonant else 'lower bound'}"
            elif self.returns % 2 == 0:
                others = "none but its mirror image played backwards"
            return (
                f"proved: no pulse is faster{reason}; {others} is as fast, up to a constant phase"
            )
        percent = Context(2, ROUND_CEILING, traps=[]).multiply(Decimal.from_float(self.gap), 100)
        found = "one at least as short" if self.runner_up else "none shorter than t_f"
        return (
            f"within {percent:g} % of the fastest: no pulse is shorter than the lower bound "
            f"(proved), and the search found {found}"
        )

    @np.errstate(all="ignore")
    def at(self, t: Any) -> State:
        """The state at times from 0 to t_f."""
        times, end = as_array(t, "t").astype(float), max(self.duration, float(self.t_f))
        if (outside := abs(times - end / 2) > end * (0.5 + _ROUNDING)).any():
            raise InputError(f"t = {times[outside][0]} is outside the pulse, from 0 to {self.t_f}")
        return self.unchecked_at(t)

    def field(self, t: Any) -> NDArray[Any]:
        """(ux, uy) at times from 0 to t_f, along a new last axis."""
        return self.at(t).field.copy()  # a view would keep the whole state alive
