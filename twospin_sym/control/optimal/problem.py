"""What is asked of `solve`, and what follows from it without a search."""

import math
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from flint import arb

from twospin_sym.control.flip import flip_angle
from twospin_sym.control.offset import valid_omega
from twospin_sym.control.resonance import turns_of_spin_2
from twospin_sym.errors import InputError, PrecisionError
from twospin_sym.generated.flint import optimality
from twospin_sym.generated.mpmath import singular
from twospin_sym.numbers.digits import valid_digits
from twospin_sym.numbers.exact import EXACT, PI, Exact
from twospin_sym.numbers.parser import Number
from twospin_sym.numbers.precision import with_enough_precision
from twospin_sym.numbers.results import rounded_down, signed_double

_LEAST_DEGREES = 1e-100  # below it, the sizes of r₀ and s leave the range of doubles
LEAST_IN_DOUBLES = 1e-13  # of a gap
DEGREE = PI / 180


class Problem:
    """Every decision between cases is exact.

    Attributes:
        excess: ω/ω_threshold − 1. `distance` is its size, as a double that never underflows.
        short_of_pole: 1 − θ/π, or None for an inversion.
        earliest: the lower bound, as a double.
    """

    def __init__(self, omega: Number, flip_deg: Number, digits: int | None) -> None:
        self.omega, self.degrees = valid_omega(omega), flip_angle(flip_deg)
        if float(self.degrees) < _LEAST_DEGREES:
            raise InputError(f"a flip of {self.degrees}° is too small: the least is 1e-100°")
        self.digits = None if digits is None else valid_digits(digits)
        self.theta = self.degrees * DEGREE
        self.excess: Exact = self.omega / singular.threshold(self.theta, ctx=EXACT).omega - 1
        side = _sign(self.excess)
        self.is_singular, self.on_threshold = side != 1, side == 0
        self.distance = abs(signed_double(self.excess)) if side else 0.0
        short = self.degrees / -180 + 1
        self.short_of_pole: Exact | None = short if _sign(short) else None
        self.earliest: float = rounded_down(self.bound, None)

    def bound(self) -> Any:
        """The lower bound, as a ball."""
        return optimality.lower_bound(self.omega.ball(), self.theta.ball()).T

    def lower_bound(self) -> Any:
        """No field at all reaches the target sooner. Rounding it down keeps that true."""
        return rounded_down(self.bound, self.digits) if self.digits else self.earliest

    @property
    def window(self) -> float:
        """About a period of r."""
        return 2 * math.pi / math.hypot(1, float(self.omega))

    def resonance(self) -> int:
        """The number of the resonant offset that ω equals, or 0. There t_f meets its bound, θ."""
        turns = turns_of_spin_2(float(self.omega), float(self.theta))
        if not (number := round(turns)) or abs(turns / number - 1) > 1e-12:
            return 0
        offset = singular.resonant_offset(self.theta, number, ctx=EXACT).omega
        return 0 if _sign(self.omega - offset) else number


def gap(bound: float, duration: float) -> float:
    """1 − bound/t_f, enlarged to cover the last bits of both doubles."""
    return max(1 - bound / duration, 0) + 1e-15


def gap_of(problem: Problem, duration: float, t_f: Callable[[], arb]) -> float:
    """The gap to the theorem's bound. With `digits`, it is not limited by the bits of a double."""
    rough = gap(problem.earliest, duration)
    if not problem.digits or rough > LEAST_IN_DOUBLES:
        return rough

    def in_balls() -> float:
        return float((1 - problem.bound() / t_f()).upper())

    bits = 4 * problem.digits + 64
    try:
        fine = with_enough_precision(in_balls, bits, 8 * bits)
    except PrecisionError:  # as just above the threshold; the rough gap holds all the same
        return rough
    return min(rough, max(fine * (1 + 1e-15), sys.float_info.min))


def _sign(value: Exact) -> int | None:
    """None if it cannot be told from 0. Then it is smaller than any digit that can be asked for."""
    with suppress(PrecisionError):
        return value.sign()
    return None
