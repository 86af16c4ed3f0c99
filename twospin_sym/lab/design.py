"""`shaped_pulse`; and from two lines and a field limit to a shape that is true to them."""

import math
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from twospin_sym.control.optimal import Pulse, solve
from twospin_sym.errors import InputError
from twospin_sym.lab.bands import Offsets
from twospin_sym.lab.format import Format
from twospin_sym.lab.formats import read_format
from twospin_sym.lab.medium import FileMedium
from twospin_sym.lab.optimum import Optimum, in_the_laboratory
from twospin_sym.lab.reading import read_request
from twospin_sym.lab.request import Request
from twospin_sym.lab.sampling import sample
from twospin_sym.lab.shape import Shape
from twospin_sym.lab.timing import SLIGHT_STRETCH, Raster, read_tick, stretched
from twospin_sym.lab.units import time_text
from twospin_sym.lab.waveform import Waveform
from twospin_sym.numbers.parser import Number
from twospin_sym.numbers.whole import whole_number

MOST_POINTS = 10_000_000
# On the error of either polar angle: in degrees, as a part of the flip, and in its effect on Mz.
_MOST_DEGREES, _MOST_PART, _MOST_MZ = 0.05, 1e-3, 1e-4
_LARGEST_PHASE_STEP = 0.2  # radians of precession in a slice


@np.errstate(all="ignore")
def shaped_pulse(
    target: Offsets,
    spare: Offsets = None,
    b1: Number | None = None,
    flip_deg: Number = 90,
    *,
    tolerance: Number | None = None,
    b1_error: Number = 0,
    goal: str = "angle",
    duration: str | None = None,
    smooth: bool = False,
    format: str = "csv",
    points: int | None = None,
    raster: str | None = None,
    phase_sign: int | None = None,
    spectrometer: Number | None = None,
    carrier: str | None = None,
    nucleus: str | None = None,
    magnet: str | None = None,
    hard_pulse: str | None = None,
    dead_time: str | None = None,
    ringdown: str | None = None,
    pulseq_version: str | None = None,
    track: Callable[[Sequence[Any]], Iterable[Any]] = iter,
) -> Shape:
    """The shortest pulse found that turns each `target` and leaves each `spare` along +z.

    Each is a line, a band such as "168ppm..184ppm:flip=30:tolerance=2", or a list of them.
    Quantities are numbers in Hz or text with a unit. The phase sign and the raster default to
    those of the format's reader. `track` wraps the rounds of a search, as a progress bar does.

    One line of each kind, and nothing more, gets the paper's pulse: if that misses either polar
    angle, or a raster has made it much longer, it draws a `UserWarning`. Any other shape meets
    its tolerances, or a `TwospinError` says how near the best one came.
    """
    if b1 is None:
        raise InputError("a pulse needs the field limit b1")
    request = read_request(
        *(target, spare, b1, flip_deg, spectrometer, carrier, nucleus, magnet, hard_pulse),
        tolerance=tolerance,
        b1_error=b1_error,
        goal=goal,
        duration=duration,
        smooth=smooth,
    )
    if points is not None:
        points = whole_number(points, "the number of points", 2, MOST_POINTS)
    if phase_sign not in (None, 1, -1):
        raise InputError(f"the phase sign must be +1 or -1, not {phase_sign!r}")
    reader = read_format(format, dead_time, ringdown, pulseq_version)
    sign = int(phase_sign or reader.phase_sign(request.nucleus))
    clock = reader.raster(None if raster is None else read_tick(raster))
    if request.is_two_lines:
        fastest = solve(request.omega, request.flip_deg)
        optimum = in_the_laboratory(fastest, request, sign)
        design = _Design(request, reader, sign, clock, fastest, optimum)
        shape, blurred = design.adapted() if points is None else design.with_points(points)
        faults = design.shortcomings(shape, blurred)
    else:
        from twospin_sym.lab import band_design  # its optimiser is slow to import

        shape = band_design.shape_for(FileMedium(request, reader, clock, points), sign, track)
        faults = iter(())
    stretch = _stretch(shape, chosen_points=points is not None)
    for message in (*request.doubts, *faults, *stretch, *reader.objections(shape)):
        warnings.warn(message, stacklevel=3)  # past the wrapper of `errstate`
    return shape


def _stretch(shape: Shape, chosen_points: bool) -> Iterator[str]:
    remedy = "; leave the number of points out to stretch it least" if chosen_points else ""
    asked_s = shape.request.duration_s
    if asked_s and not math.isclose(asked_s, shape.duration_s, rel_tol=1e-8):
        yield (
            f"to fit the raster, the duration was raised from {time_text(asked_s, 10)} "
            f"to {time_text(shape.duration_s, 10)}{remedy}"
        )
    if shape.duration_s > SLIGHT_STRETCH * shape.shortest_s:
        yield (
            f"to fit {shape.points} points on the raster, the pulse was stretched from "
            f"{time_text(shape.shortest_s)} to {time_text(shape.duration_s)}{remedy}"
        )


def _tolerance_deg(request: Request) -> float:
    return min(_MOST_DEGREES, _MOST_PART * float(request.flip_deg))


def _is_true(wave: Waveform) -> bool:
    return wave.flip_error_deg <= _tolerance_deg(wave.request) and wave.error <= _MOST_MZ


@dataclass(frozen=True)
class _Design:
    request: Request
    reader: Format
    phase_sign: int
    raster: Raster | None
    fastest: Pulse
    optimum: Optimum

    def with_points(self, points: int) -> tuple[Shape, bool]:
        """The shape, and whether it misses its goals only because the file rounds it."""
        request, duration, pulse = self.request, self.optimum.duration_s, self.fastest
        if self.raster:
            duration = self.raster.exactly(points, duration)
            pulse = stretched(request, pulse, duration)
        samples = sample(request, pulse, duration, points)
        samples *= request.separation_hz / (2 * float(pulse.omega))
        samples.imag *= self.phase_sign
        settings = request, self.phase_sign, duration
        peak, amplitude, phase = self.reader.rounding.apply(samples, float(request.b1_hz))
        shape = Shape(*settings, peak, amplitude, phase, pulse.kind, self.reader, self.optimum)
        if _is_true(shape):
            return shape, False
        unrounded = Waveform(*settings, peak, np.abs(samples), np.angle(samples, deg=True))
        # With room to spare, so that the least rounding is not blamed for a near miss.
        return shape, unrounded.flip_error_deg < shape.flip_error_deg / 10

    def adapted(self) -> tuple[Shape, bool]:
        """Double the points until the shape is true, or more of them cannot help."""
        points = self._allowed_points(self._first_points())
        while True:
            shape, blurred = self.with_points(points)
            finer = self._allowed_points(2 * points)
            if _is_true(shape) or blurred or finer <= points:
                return shape, blurred
            points = finer

    def _allowed_points(self, wanted: int) -> int:
        points = self.raster.points_near(wanted, self.optimum.duration_s) if self.raster else wanted
        return min(max(points, 2), MOST_POINTS)

    def _first_points(self) -> int:
        duration, flip = self.optimum.duration_s, self.request.flip_rad
        target, spare = (2 * math.pi * abs(hz) * duration for hz in self.request.offsets_hz)
        # A staircase that steps by x radians has 1 − x²/24 of the field of the ramp it follows.
        loss = min(
            math.radians(_tolerance_deg(self.request)) / flip, _MOST_MZ / (flip * math.sin(flip))
        )
        needed = max(target / math.sqrt(24 * loss), max(target, spare) / _LARGEST_PHASE_STEP, 1)
        if needed > MOST_POINTS:
            raise InputError(
                f"following these offsets for {time_text(duration)} takes about "
                f"{needed:.2g} points, more than ten million; move the carrier nearer to the spins"
            )
        return max(self.reader.usual_points, 1 << math.ceil(math.log2(needed)))

    def shortcomings(self, shape: Shape, blurred: bool) -> Iterator[str]:
        if not _is_true(shape):
            if blurred:
                remedy = f"the digits of a {shape.format} file are too few for so small a flip"
            elif self._allowed_points(2 * shape.points) > shape.points:
                remedy = "use more points, or leave their number out"
            elif self.raster:
                remedy = "the raster is too coarse; lower b1, or move the carrier nearer the spins"
            else:
                remedy = "move the carrier nearer to the spins"
            part = shape.flip_error_deg / float(self.request.flip_deg)
            yield (
                f"as written, with {shape.points} points, the pulse misses a polar angle by "
                f"{shape.flip_error_deg:.2g}°, which is {100 * part:.2g} % of the flip: {remedy}"
            )
