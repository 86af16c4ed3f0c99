"""Why bands get no pulse, and only those changes that can help."""

import math
from collections.abc import Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR
from itertools import combinations

from twospin_sym.control.bands.bound import lower_bound
from twospin_sym.control.bands.problem import Problem
from twospin_sym.control.bands.scales import MOST_BANDS, MOST_CYCLES, refuse_oversized, scales_of
from twospin_sym.errors import InputError
from twospin_sym.lab.bands import MOST_TOLERANCE_DEG, Band
from twospin_sym.lab.medium import FileMedium
from twospin_sym.lab.request import Request
from twospin_sym.lab.units import hertz_text, significant, time_text

_HEADROOM = 1.02  # in a suggested tolerance, since another search ends a little elsewhere
_MOST_DRIFT = 0.5  # turns, across a target band in one slice
_AMPLE_SLICES = 128  # more would hardly help a search


def require_within_reach(medium: FileMedium, problem: Problem) -> None:
    """Refuse, with its cause, what is past the limits of the search."""
    request = medium.request
    fixed = request.duration_s and request.duration_s / request.unit_s
    if not fixed and len(problem.bands) <= MOST_BANDS:
        _require_short_enough(request, problem)
    refuse_oversized(problem, fixed)
    if not medium.raster:
        return
    slice_s = medium.raster.shortest_slice_s
    spread_hz, name = max(
        (_nutation_spread_hz(band, float(request.b1_hz)), request.name_of(band))
        for band in request.bands
        if band.role == "target"
    )
    if spread_hz * slice_s >= _MOST_DRIFT:
        raise InputError(
            f"the raster is too coarse: in a slice of {time_text(slice_s)}, the spins of {name} "
            f"drift {spread_hz * slice_s:.3g} turns apart even at the field limit; the search "
            f"needs slices well under {time_text(_MOST_DRIFT / spread_hz, 3)}"
        )
    least_s = medium.least_s(request.duration_s or lower_bound(problem).duration * request.unit_s)
    try:
        refuse_oversized(problem, least_s / request.unit_s)
    except InputError:
        remedy = "leave the number of points out" if medium.points else "use a finer raster"
        raise InputError(
            f"the raster makes the problem too large: {medium.points or 'its'} slices of "
            f"{time_text(slice_s)} or more last at least {time_text(least_s)}; {remedy}"
        ) from None


def _nutation_spread_hz(band: Band, b1_hz: float) -> float:
    low, high = band.edges_hz
    return math.hypot(b1_hz, max(-low, high)) - math.hypot(b1_hz, max(low, -high, 0))


def _require_short_enough(request: Request, problem: Problem) -> None:
    scales = scales_of(problem)
    if (cycles := scales.cycles(scales.likely)) <= MOST_CYCLES:
        return
    refusal = (
        f"the problem is too large: its bandwidth times the pulse's likely duration is "
        f"{cycles:.3g}, and the limit is {MOST_CYCLES}"
    )
    # The gap is the cause if a pair of bands takes long, and would in any field.
    waits = []
    for (one, first), (other, second) in combinations(
        zip(request.bands, problem.bands, strict=True), 2
    ):
        gap_hz = float(max(one.low_hz - other.high_hz, other.low_hz - one.high_hz))
        if 0 < gap_hz < request.b1_hz:
            wait, kind = lower_bound(Problem((first, second), problem.field_error))
            if kind == "pair" and wait >= scales.likely / 4:
                waits.append((wait, gap_hz, request.name_of(one), request.name_of(other)))
    if not waits:
        raise InputError(f"{refusal}; narrow the bands, or use a stronger field")
    wait, gap_hz, *names = max(waits)
    raise InputError(
        f"the gap of {hertz_text(gap_hz, 4)} between {' and '.join(names)} is too narrow. Telling "
        f"them apart takes at least {time_text(significant(wait * request.unit_s, 3, ROUND_FLOOR))}"
        f", so {refusal}; widen the gap"
    )


def miss_text(
    medium: FileMedium, duration_s: float, errors: list[float], stated: list[float]
) -> str:
    request = medium.request
    rows = list(zip(request.bands, errors, stated, strict=True))
    excess = _HEADROOM * max(error / tolerance for _, error, tolerance in rows)
    if len(set(stated)) == 1:
        looser = f"give --tolerance {significant(excess * stated[0], 2, ROUND_CEILING):g}"
    else:
        looser = f"multiply every tolerance by {significant(excess, 2, ROUND_CEILING):g}"
    accepting = [looser] if excess * max(stated) <= MOST_TOLERANCE_DEG else []
    accepting += ["state no tolerance"] if request.duration_s else []
    advice = {"For a pulse like it": accepting, "For a better one": [*_easings(medium, duration_s)]}
    return "\n".join(
        [
            f"no pulse was found that meets every tolerance. The best, of {time_text(duration_s)}, "
            "has these guaranteed errors:",
            *(f"  {request.name_of(b)}: {e:g}° (tolerance {t:g}°)" for b, e, t in rows),
            *(f"{aim}, {', or '.join(ways)}." for aim, ways in advice.items() if ways),
        ]
    )


def _easings(medium: FileMedium, duration_s: float) -> Iterator[str]:
    request, raster, points = medium.request, medium.raster, medium.points
    if request.duration_s:
        yield "lengthen the pulse"
    if points and (raster or points < _AMPLE_SLICES):
        yield "leave the number of points out"
    own = medium.reader.raster(None)
    coarse = raster and raster.shortest_slice_s > duration_s / _AMPLE_SLICES
    if raster and coarse and not (own and raster.shortest_slice_s <= own.shortest_slice_s):
        yield "use a finer raster"
    if len(set(request.goals_deg)) > 1:
        yield "widen the gaps"
    if any(band.width_hz for band in request.bands):
        yield "narrow the bands"
    if request.b1_error:
        yield "lower the b1 error"
    if request.smooth:
        yield "leave out --smooth"
