"""Fitting a pulse to the clock of an instrument."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from twospin_sym.control.offset import MOST_OMEGA
from twospin_sym.control.optimal import Pulse, solve
from twospin_sym.errors import InputError
from twospin_sym.lab.request import Request
from twospin_sym.lab.units import positive, quantity, time_text
from twospin_sym.numbers.exact import Exact

SLIGHT_STRETCH = 1.05  # a larger one draws a warning


@dataclass(frozen=True)
class Raster:
    """A slice lasts a whole number of ticks, and the pulse a whole number of blocks."""

    tick_s: Fraction
    ticks_per_block: int = 1
    least_slice_s: Fraction = Fraction(0)

    def exactly(self, points: int, shortest_s: float) -> float:
        """The least duration, from `shortest_s` up, that `points` slices can have."""
        needed = max(self._ticks_in(shortest_s) / points, Fraction(self._least_ticks))
        return float(points * _round_up(needed, self._block_step(points)) * self.tick_s)

    def points_near(self, wanted: int, shortest_s: float) -> int:
        """A count that needs little stretching: at least `wanted`, if the raster is that fine."""
        ticks = max(self._least_ticks, self._ticks_in(shortest_s) // wanted)
        return _round_up(self._ticks_in(shortest_s) / ticks, self._block_step(ticks))

    @property
    def shortest_slice_s(self) -> float:
        return float(self._least_ticks * self.tick_s)

    @property
    def _least_ticks(self) -> int:
        return max(1, math.ceil(self.least_slice_s / self.tick_s))

    def _ticks_in(self, seconds: float) -> Fraction:
        # A duration that fits exactly must not gain a tick from its rounding error.
        return Fraction(seconds * (1 - 1e-12)) / self.tick_s

    def _block_step(self, factor: int) -> int:
        """The least number that fills whole blocks when multiplied by `factor`."""
        return self.ticks_per_block // math.gcd(self.ticks_per_block, factor)


def _round_up(value: Fraction, step: int) -> int:
    return math.ceil(value / step) * step


def read_tick(typed: str) -> Fraction:
    """The step of a clock in seconds, from that step or from its sample rate."""
    size, unit, _ = positive(typed, "the raster", "s", "S/s", "Hz")
    if unit != "s" and size.rational is None:
        raise InputError(f"the raster {typed!r} is no sample rate; write it as in 1GS/s or 1GHz")
    return _fraction(size if unit == "s" else 1 / size)


def read_pause(typed: str | None, name: str) -> Fraction:
    """A time in seconds that may be zero, as it is when left out."""
    seconds = Exact.of(0) if typed is None else quantity(typed, name, "s").value
    if not 0 <= seconds <= 1:
        raise InputError(f"{name} must be from 0 to 1 s, not {seconds} s")
    return _fraction(seconds)


def _fraction(value: Exact) -> Fraction:
    return value.rational or Fraction(float(value))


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
