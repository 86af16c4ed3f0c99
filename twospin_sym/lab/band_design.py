"""From bands to a shape whose samples, as its file holds them, meet every tolerance."""

import math
from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR
from itertools import count
from typing import Any

from twospin_sym.control.bands.bound import lower_bound
from twospin_sym.control.bands.design import NotFoundError, design
from twospin_sym.control.bands.guarantee import guarantee
from twospin_sym.control.bands.problem import Problem
from twospin_sym.control.grape import Track
from twospin_sym.errors import InputError, TwospinError
from twospin_sym.lab.band_advice import miss_text, require_within_reach
from twospin_sym.lab.format import Format
from twospin_sym.lab.medium import FileMedium
from twospin_sym.lab.optimum import Guarantee, Optimum
from twospin_sym.lab.request import Request
from twospin_sym.lab.shape import Shape
from twospin_sym.lab.timing import SLIGHT_STRETCH
from twospin_sym.lab.units import significant, time_text
from twospin_sym.lab.waveform import Waveform

_LEAST_PHASE_STEPS = 10  # of the file, in a tolerance
_MOST_COMPENSATION = 1000  # a hard pulse's miss under the field's error, in tolerances
_USELESS = 1 / 4  # of the flip: an error that nobody accepts unasked
_PRINTED_FIELD, _PRINTED_TIME = 1e-11, 1e-14  # the most that a file's text alters them, relatively
_ERROR_DIGITS = 4


def shape_for(medium: FileMedium, phase_sign: int, track: Track) -> Shape:
    request = medium.request
    stated = [float(band.tolerance_deg) for band in request.bands if band.tolerance_deg is not None]
    tolerances = stated or [float(request.usual_tolerance_deg)] * len(request.bands)
    problem = _problem(request, tolerances)
    fixed = None if request.duration_s is None else request.duration_s / request.unit_s
    _require_attainable(request, stated, medium.reader)
    require_within_reach(medium, problem)
    _require_long_enough(request, stated)
    stage = _named(track, "Designing the pulse")
    try:
        found = design(problem, medium, duration=fixed, smooth=request.smooth, track=stage)
    except NotFoundError as failure:
        found = failure.nearest

    limit, duration_s = float(request.b1_hz), medium.played_s(found.duration, len(found.fields))
    samples = (found.fields if phase_sign > 0 else found.fields.conj()) * limit
    peak, amplitude, phase = medium.reader.rounding.apply(samples, limit)
    settings = request, phase_sign, duration_s, peak
    errors = _guaranteed_deg(Waveform(*settings, amplitude, phase), problem)
    if stated and not all(error <= most for error, most in zip(errors, stated, strict=True)):
        raise TwospinError(miss_text(medium, duration_s, errors, stated))

    bound_s, argument = _bound_s(request, stated or errors)
    unsmoothed_s = found.unsmoothed and medium.seconds(found.unsmoothed)
    unsmoothed_deg = None
    if request.smooth and fixed:
        stage = _named(track, "Comparing with no smoothing")
        rough = design(problem, medium, duration=fixed, track=stage)
        unsmoothed_deg = math.degrees(max(rough.errors))
    stage = _named(track, "Comparing with no raster")
    shortest_s = _unstretched_s(medium, problem, duration_s, stage)
    repeats = medium.repeats(duration_s, len(phase))
    return Shape(
        *(*settings, amplitude.repeat(repeats), phase.repeat(repeats), "bands", medium.reader),
        Optimum(shortest_s, bound_s, proved=False, hard_pulses=None),
        Guarantee(tuple(errors), argument, unsmoothed_s, unsmoothed_deg),
    )


class Rounds(list[Any]):
    """What `track` is given: the rounds of one search, and a name that no other search has."""

    def __init__(self, rounds: Sequence[Any], name: str) -> None:
        super().__init__(rounds)
        self.name = name


def _named(track: Track, stage: str) -> Track:
    searches = count(1)
    return lambda rounds: track(Rounds(rounds, f"{stage}, search {next(searches)}"))


def _unstretched_s(medium: FileMedium, problem: Problem, duration_s: float, track: Track) -> float:
    """What is found with no raster, where the raster may have cost more than a slight stretch."""
    request, shorter_s = medium.request, duration_s / SLIGHT_STRETCH
    if request.duration_s or medium.least_s(shorter_s) < duration_s * (1 - 1e-9):
        return duration_s
    free = FileMedium(request, medium.reader, None, None)
    try:
        found = design(problem, free, smooth=request.smooth, track=track)
    except NotFoundError:
        return duration_s
    return min(free.seconds(found.duration), duration_s)


def _problem(request: Request, tolerances_deg: Sequence[float]) -> Problem:
    return Problem(tuple(map(request.posed, request.bands, tolerances_deg)), request.b1_error)


def _guaranteed_deg(wave: Waveform, problem: Problem) -> list[float]:
    """Rounded up, but not past a tolerance that is met."""
    request, errors = wave.request, []
    fields, duration = wave.in_units_of_the_limit()
    radians = guarantee(problem, fields, duration)
    for band, posed, error in zip(request.bands, problem.bands, radians, strict=True):
        turned = 2 * _PRINTED_FIELD * abs(fields).mean() + _PRINTED_TIME * max(
            -posed.low, posed.high
        )
        degrees = min(math.degrees(error + turned * duration), 180.0)
        rounded = significant(degrees, _ERROR_DIGITS, ROUND_CEILING)
        tolerance = float(band.tolerance_deg or 0)
        errors.append(tolerance if degrees <= tolerance < rounded else rounded)
    return errors


def _bound_s(request: Request, tolerances_deg: Sequence[float]) -> tuple[float, str]:
    duration, argument = lower_bound(_problem(request, tolerances_deg))
    return significant(duration * request.unit_s * (1 - _PRINTED_TIME), 7, ROUND_FLOOR), argument


def _require_attainable(request: Request, tolerances_deg: list[float], reader: Format) -> None:
    least = _LEAST_PHASE_STEPS * 360 / reader.rounding.phase_steps
    for band, tolerance in zip(request.bands, tolerances_deg, strict=False):
        refusal = f"the tolerance of {tolerance:g}° for {request.name_of(band)} is too small"
        if tolerance < least:
            raise InputError(f"{refusal}: the digits of a {reader.name} file allow {least:g}°")
        miss = request.b1_error * float(band.flip_deg)
        if miss > _MOST_COMPENSATION * tolerance:
            raise InputError(
                f"{refusal}: a b1 error of {100 * request.b1_error:g} % makes a hard pulse miss by "
                f"{miss:.3g}°, and the limit is 1/{_MOST_COMPENSATION} of that"
            )


def _require_long_enough(request: Request, tolerances_deg: list[float]) -> None:
    if request.duration_s is None:
        return
    useless = _USELESS * float(request.flip_deg)
    bound_s, argument = _bound_s(request, tolerances_deg or [useless] * len(request.bands))
    if request.duration_s < bound_s:
        aim = "meets these tolerances" if tolerances_deg else f"errs by less than {useless:g}°"
        raise InputError(
            f"the duration {time_text(request.duration_s)} is below the lower bound: it is proved "
            f"that no pulse shorter than {time_text(bound_s, 7)} {aim} ({argument} bound)"
        )
