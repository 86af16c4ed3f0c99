"""What the problem alone tells of its pulse, and whether that is too large to design."""

import math
from itertools import combinations
from typing import NamedTuple

from twospin_sym.control.bands.bound import lower_bound
from twospin_sym.control.bands.problem import Problem
from twospin_sym.errors import InputError

MOST_BANDS = 64
MOST_CYCLES = 100  # of a bandwidth in a duration
MOST_CARRIER_CYCLES = 10_000
LEAST_TOLERANCE = math.radians(1e-3)
_LONGEST = 100  # times the likely duration
_FEWEST_SLICES = 32
_AMPLE_SLICES = 80
_MOST_SLICES = 256
# A quarter turn of a set phase takes about this long for each unit of its band's width.
_REFOCUSING = {"angle": 0.0, "vector": 6.0, "rotation": 12.0}


class Scales(NamedTuple):
    least: float  # the lower bound on the duration
    likely: float  # a rough guess of the duration
    centre: float  # of the targets: the bands that no field leaves out of tolerance
    targets: float  # how far they reach from there
    reach: float  # how far any band does
    width: float  # the span of the targets or the sum of all widths, whichever is more
    flip: float  # the largest
    bands: int
    weight: float  # above 1 where tolerances nearly meet, so that a small excess saves much time

    def slices(self, duration: float) -> int:
        """Enough for a search. A weak field far away hardly disturbs a spared band."""
        ample = min(max(self.reach, 3 * self.targets) * duration, _AMPLE_SLICES)
        needed = max(_FEWEST_SLICES, ample, 0.8 * self.targets * duration, 2 * self.bands)
        return min(8 * round(needed / 8), _MOST_SLICES)

    def allows(self, duration: float) -> bool:
        """Whether a search for the shortest pulse should go there."""
        short_enough = self.cycles(duration) <= 1.5 * MOST_CYCLES
        return short_enough and self.least <= duration <= _LONGEST * self.likely

    def cycles(self, duration: float) -> float:
        return self.width * duration / math.tau


def scales_of(problem: Problem) -> Scales:
    bands = problem.bands
    targets = [band for band in bands if band.flip > band.tolerance] or bands
    low, high = min(band.low for band in targets), max(band.high for band in targets)
    centre, least = (low + high) / 2, lower_bound(problem).duration
    refocusing = (
        _REFOCUSING[band.goal] * (band.high - band.low) * min(1, band.flip / (math.pi / 2))
        for band in targets
    )
    margins = [band.flip / band.tolerance for band in bands]
    margins += [
        abs(a.flip - b.flip) / (a.tolerance + b.tolerance) for a, b in combinations(bands, 2)
    ]
    margin = min((margin for margin in margins if margin > 1), default=math.e)
    return Scales(
        least=least,
        likely=max(2 * least, *refocusing),
        centre=centre,
        targets=high - centre,
        reach=max(max(centre - band.low, band.high - centre) for band in bands),
        width=max(high - low, sum(band.high - band.low for band in bands)),
        flip=max(band.flip for band in bands),
        bands=len(bands),
        weight=min(max(1, 1 / math.log(margin)), 100),
    )


def refuse_oversized(problem: Problem, duration: float | None = None) -> None:
    """Raise `InputError`, at once, for a problem past the limits of the design."""
    if not 0 < len(problem.bands) <= MOST_BANDS:
        raise InputError(f"a design takes 1 to {MOST_BANDS} bands, not {len(problem.bands)}")
    if min(band.tolerance for band in problem.bands) < LEAST_TOLERANCE * (1 - 1e-9):
        raise InputError(f"a design takes tolerances from {math.degrees(LEAST_TOLERANCE):g}° up")
    scales = scales_of(problem)
    if duration is None:
        if not scales.least:
            raise InputError("every flip is within its tolerance of 0°, so no pulse is needed")
        if scales.least == math.inf:
            raise InputError("two bands share an offset, and no flip is within both tolerances")
    elif not 0 < duration < math.inf:
        raise InputError("the duration must be above 0 and finite")
    which, length = (
        ("likely duration", scales.likely) if duration is None else ("duration", duration)
    )
    if (cycles := scales.cycles(length)) > MOST_CYCLES:
        remedy = "widen the gaps, or use a stronger field" if duration is None else "shorten it"
        raise InputError(
            f"the problem is too large: its bandwidth times the pulse's {which} is {cycles:.3g}, "
            f"and the limit is {MOST_CYCLES}; narrow the bands, {remedy}"
        )
    if (cycles := abs(scales.centre) * length / math.tau) > MOST_CARRIER_CYCLES:
        raise InputError(
            f"the targets' offset times the pulse's {which} is {cycles:.3g}, and the limit is "
            f"{MOST_CARRIER_CYCLES:,}; move the carrier nearer"
        )
