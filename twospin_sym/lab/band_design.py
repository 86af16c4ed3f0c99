"""From bands to a shape whose samples, as its file holds them, meet every tolerance."""

import math
from collections.abc import Iterator, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR

from twospin_sym.control.bands.bound import lower_bound
from twospin_sym.control.bands.design import NotFoundError, design
from twospin_sym.control.bands.guarantee import guarantee
from twospin_sym.control.bands.problem import Problem
from twospin_sym.control.bands.scales import refuse_oversized
from twospin_sym.control.grape import Track
from twospin_sym.errors import InputError, TwospinError
from twospin_sym.lab.format import Format
from twospin_sym.lab.medium import FileMedium
from twospin_sym.lab.optimum import Guarantee, Optimum
from twospin_sym.lab.request import Request
from twospin_sym.lab.shape import Shape
from twospin_sym.lab.units import significant, time_text
from twospin_sym.lab.waveform import Waveform

_LEAST_PHASE_STEPS = 10  # of the file, in a tolerance
_MOST_COMPENSATION = 1000  # a hard pulse's miss under the field's error, in tolerances
_USELESS = 1 / 4  # of the flip: an error that nobody accepts unasked
_PRINTED_FIELD, _PRINTED_TIME = 1e-11, 1e-14  # the most that a file's text alters them, relatively
_ERROR_DIGITS = 4
_HEADROOM = 1.02  # in a suggested tolerance, since another search ends a little elsewhere


def shape_for(medium: FileMedium, phase_sign: int, track: Track) -> Shape:
    request = medium.request
    stated = [float(band.tolerance_deg) for band in request.bands if band.tolerance_deg is not None]
    tolerances = stated or [float(request.usual_tolerance_deg)] * len(request.bands)
    problem = _problem(request, tolerances)
    fixed = None if request.duration_s is None else request.duration_s / request.unit_s
    _require_attainable(request, stated, medium.reader)
    refuse_oversized(problem, fixed)
    _require_long_enough(request, stated)
    try:
        found = design(problem, medium, duration=fixed, smooth=request.smooth, track=track)
    except NotFoundError as failure:
        found = failure.nearest

    limit, duration_s = float(request.b1_hz), medium.played_s(found.duration, len(found.fields))
    samples = (found.fields if phase_sign > 0 else found.fields.conj()) * limit
    peak, amplitude, phase = medium.reader.rounding.apply(samples, limit)
    settings = request, phase_sign, duration_s, peak
    errors = _guaranteed_deg(Waveform(*settings, amplitude, phase), problem)
    if stated and not all(error <= most for error, most in zip(errors, stated, strict=True)):
        raise TwospinError(_miss(request, duration_s, errors, stated))

    bound_s, argument = _bound_s(request, stated or errors)
    unsmoothed_s = found.unsmoothed and medium.seconds(found.unsmoothed)
    unsmoothed_deg = None
    if request.smooth and fixed:
        unsmoothed_deg = math.degrees(
            max(design(problem, medium, duration=fixed, track=track).errors)
        )
    repeats = medium.repeats(duration_s, len(phase))
    return Shape(
        *(*settings, amplitude.repeat(repeats), phase.repeat(repeats), "bands", medium.reader),
        Optimum(duration_s, bound_s, proved=False, hard_pulses=None),
        Guarantee(tuple(errors), argument, unsmoothed_s, unsmoothed_deg),
    )


def shortcomings(shape: Shape) -> Iterator[str]:
    asked_s = shape.request.duration_s
    if asked_s and not math.isclose(asked_s, shape.duration_s, rel_tol=1e-8):
        yield (
            f"to fit the raster, the duration was raised from {time_text(asked_s, 10)} "
            f"to {time_text(shape.duration_s, 10)}"
        )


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


def _miss(request: Request, duration_s: float, errors: list[float], stated: list[float]) -> str:
    rows = list(zip(request.bands, errors, stated, strict=True))
    excess = _HEADROOM * max(error / tolerance for _, error, tolerance in rows)
    if len(set(stated)) == 1:
        looser = f"give --tolerance {significant(excess * stated[0], 2, ROUND_CEILING):g}"
    else:
        looser = f"multiply every tolerance by {significant(excess, 2, ROUND_CEILING):g}"
    if request.duration_s:
        advice = f"To accept that, {looser}, or state no tolerance. Or lengthen the pulse."
    else:
        advice = f"For a pulse like it, {looser}. Or widen the gaps, or lower the b1 error."
    return "\n".join(
        [
            f"no pulse was found that meets every tolerance. The best, of {time_text(duration_s)}, "
            "has these guaranteed errors:",
            *(f"  {request.name_of(b)}: {e:g}° (tolerance {t:g}°)" for b, e, t in rows),
            advice,
        ]
    )
