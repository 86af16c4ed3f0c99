"""Fitting a pulse to the clock of an instrument."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from twospin_sym.control.offset import MOST_OMEGA
from twospin_sym.control.optimal import Pulse, solve
from twospin_sym.errors import InputError
from twospin_sym.lab.request import Request
from twospin_sym.lab.units import time_text


@dataclass(frozen=True)
class Raster:
    """A slice lasts a whole number of ticks, and the pulse a whole number of blocks."""

    tick_s: Fraction
    ticks_per_block: int = 1

    def exactly(self, points: int, shortest_s: float) -> float:
        """The least duration, from `shortest_s` up, that `points` slices can have."""
        ticks = _round_up(self._ticks_in(shortest_s) / points, self._block_step(points))
        return float(points * ticks * self.tick_s)

    def points_near(self, wanted: int, shortest_s: float) -> int:
        """A count that needs little stretching: at least `wanted`, if the raster is that fine."""
        ticks = max(1, self._ticks_in(shortest_s) // wanted)
        return _round_up(self._ticks_in(shortest_s) / ticks, self._block_step(ticks))

    def _ticks_in(self, seconds: float) -> Fraction:
        # A duration that fits exactly must not gain a tick from its rounding error.
        return Fraction(seconds * (1 - 1e-12)) / self.tick_s

    def _block_step(self, factor: int) -> int:
        """The least number that fills whole blocks when multiplied by `factor`."""
        return self.ticks_per_block // math.gcd(self.ticks_per_block, factor)


def _round_up(value: Fraction, step: int) -> int:
    return math.ceil(value / step) * step


def stretched(request: Request, fastest: Pulse, duration_s: float) -> Pulse:
    """The optimal pulse for the lower field limit at which it lasts `duration_s`."""
    # The separation is fixed, so ω·t_f measures real time. A lower field, or a larger ω, is slower.
    wanted = math.pi * request.separation_hz * duration_s
    least = float(fastest.omega)
    if least * float(fastest.t_f) >= wanted * (1 - 1e-11):
        return fastest

    from scipy.optimize import brentq  # slow to import, and only a raster needs it

    @cache
    def optimum(omega: float) -> Pulse:
        return fastest if omega == least else solve(omega, request.flip_deg)

    def excess(omega: float) -> float:
        return omega * float(optimum(omega).t_f) / wanted - 1

    most = min(wanted / request.flip_rad * (1 + 1e-9), MOST_OMEGA)  # since t_f ≥ the flip angle
    if excess(most) < 0:
        raise InputError(
            f"the raster stretches the pulse to {time_text(duration_s)}, which needs a field "
            f"below the solver's range (ω > {MOST_OMEGA:g}); use fewer points or a stronger field"
        )
    return optimum(brentq(excess, least, most, xtol=1e-12 * least, rtol=1e-12))
