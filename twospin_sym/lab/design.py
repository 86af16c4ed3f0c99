"""From two offsets and a field limit to a shape that is true to them."""

import math
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from twospin_sym.control.optimal import Pulse, solve
from twospin_sym.errors import InputError
from twospin_sym.lab.formats import FORMATS, format_name
from twospin_sym.lab.request import Request, read_request
from twospin_sym.lab.sampling import sample
from twospin_sym.lab.shape import Shape
from twospin_sym.lab.timing import Raster, stretched
from twospin_sym.lab.units import quantity, time_text
from twospin_sym.numbers.parser import Number
from twospin_sym.numbers.whole import whole_number

MOST_POINTS = 10_000_000
TOLERANCE = 1e-4  # on each final Mz
_LARGEST_PHASE_STEP = 0.2  # radians of precession in a slice; Mz alone is blind at small flips
_SLIGHT_STRETCH = 1.05


def shaped_pulse(
    target: Number,
    spare: Number,
    b1: Number,
    flip_deg: Number = 90,
    *,
    format: str = "csv",
    points: int | None = None,
    raster: str | None = None,
    phase_sign: int = 1,
    spectrometer: Number | None = None,
    carrier: str | None = None,
) -> Shape:
    """The fastest pulse that turns the spin at `target` and leaves the one at `spare` along +z.

    Quantities are numbers in Hz or text with a unit. A shape that misses either final Mz by more
    than 1e-4, or that a raster has made much longer, draws a `UserWarning`.
    """
    request = read_request(target, spare, b1, flip_deg, spectrometer, carrier)
    if points is not None:
        points = whole_number(points, "the number of points", 2, MOST_POINTS)
    if phase_sign not in (1, -1):
        raise InputError(f"the phase sign must be +1 or -1, not {phase_sign!r}")
    name = format_name(format)
    clock = _read_raster(raster, name)
    design = _Design(request, name, int(phase_sign), clock, solve(request.omega, request.flip_deg))
    shape = design.adapted() if points is None else design.with_points(points)
    for message in design.shortcomings(shape, chosen_points=points is not None):
        warnings.warn(message, stacklevel=2)
    return shape


def _read_raster(typed: str | None, format: str) -> Raster | None:
    if typed is None:
        return FORMATS[format].raster
    if FORMATS[format].raster:
        raise InputError(f"the {format} format has its own raster; leave the raster out")
    tick = quantity(typed, "raster", "s").value
    if tick <= 0:
        raise InputError(f"the raster must be above zero, not {tick} s")
    return Raster(tick.rational or Fraction(float(tick)))


@dataclass(frozen=True)
class _Design:
    request: Request
    format: str
    phase_sign: int
    raster: Raster | None
    fastest: Pulse

    @property
    def shortest_s(self) -> float:
        return float(self.fastest.t_f) / (2 * math.pi * float(self.request.b1_hz))

    def with_points(self, points: int) -> Shape:
        request, duration, optimum = self.request, self.shortest_s, self.fastest
        if self.raster:
            duration = self.raster.exactly(points, duration)
            optimum = stretched(request, optimum, duration)
        samples = sample(request, optimum, duration, points)
        samples *= request.separation_hz / (2 * float(optimum.omega))
        samples.imag *= self.phase_sign
        held = FORMATS[self.format].rounding.apply(samples, float(request.b1_hz))
        return Shape(
            request, self.format, optimum.kind, self.phase_sign, duration, self.shortest_s, *held
        )

    def adapted(self) -> Shape:
        """Double the points until the shape is within the tolerance, or can get no finer."""
        points = self._allowed_points(self._first_points())
        while True:
            shape = self.with_points(points)
            finer = self._allowed_points(2 * points)
            if shape.error <= TOLERANCE or finer <= points:
                return shape
            points = finer

    def _allowed_points(self, wanted: int) -> int:
        points = self.raster.points_near(wanted, self.shortest_s) if self.raster else wanted
        return min(max(points, 2), MOST_POINTS)

    def _first_points(self) -> int:
        target, spare = (2 * math.pi * abs(hz) * self.shortest_s for hz in self.request.offsets_hz)
        # A staircase that steps by x radians has 1 − x²/24 of the field of the ramp it follows.
        flip = self.request.flip_rad
        for_the_flip = target * math.sqrt(flip * math.sin(flip) / (24 * TOLERANCE))
        needed = max(for_the_flip, max(target, spare) / _LARGEST_PHASE_STEP, 1)
        if needed > MOST_POINTS:
            raise InputError(
                f"following these offsets for {time_text(self.shortest_s)} takes about "
                f"{needed:.2g} points, more than ten million; move the carrier nearer to the spins"
            )
        return max(FORMATS[self.format].usual_points, 1 << math.ceil(math.log2(needed)))

    def shortcomings(self, shape: Shape, chosen_points: bool) -> Iterator[str]:
        if shape.error > TOLERANCE:
            if self._allowed_points(2 * shape.points) > shape.points:
                remedy = "use more points, or leave their number out"
            elif self.raster:
                remedy = "the raster is too coarse; lower b1, or move the carrier nearer the spins"
            else:
                remedy = "move the carrier nearer to the spins"
            yield (
                f"as written, with {shape.points} points, the pulse misses a final Mz by "
                f"{shape.error:.1e}, more than {TOLERANCE:.0e}: {remedy}"
            )
        if shape.duration_s > _SLIGHT_STRETCH * shape.shortest_s:
            yield (
                f"to fit {shape.points} points on the raster, the pulse was stretched from "
                f"{time_text(shape.shortest_s)} to {time_text(shape.duration_s)}"
                + ("; leave the number of points out to stretch it least" if chosen_points else "")
            )
