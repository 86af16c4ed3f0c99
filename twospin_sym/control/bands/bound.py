"""A duration below which no pulse meets a problem. docs/bands.md has the proofs."""

import math
from collections.abc import Iterator
from itertools import pairwise, permutations
from typing import Literal, NamedTuple

from flint import arb

from twospin_sym.control.bands.problem import Band, Problem
from twospin_sym.generated.flint.bands import least_energy
from twospin_sym.generated.flint.optimality import lower_bound as two_spins
from twospin_sym.numbers.precision import working_precision

Kind = Literal["area", "pair", "energy"]

_BITS = 128
_UNITS = 2.0**-47  # the relative error that a change of units may have left in each number


class LowerBound(NamedTuple):
    duration: float  # infinite if no pulse can meet the problem
    kind: Kind


def lower_bound(problem: Problem) -> LowerBound:
    """The largest of three bounds, rounded down. It holds for every goal and any measurable u."""
    return max(bounds(problem), key=lambda bound: bound.duration)


def bounds(problem: Problem) -> Iterator[LowerBound]:
    with working_precision(_BITS):
        # Each number is moved to the side on which the problem is easier.
        field = abs(1 - _given(problem.field_error)).upper()
        angles = [_least_angle(band) for band in problem.bands]
        found: dict[Kind, list[arb]] = {
            "area": [angle / field for angle in angles],
            "pair": [_pair(*two, field) for two in permutations(problem.bands, 2)],
            "energy": [_energy(problem.bands, angles) / field**2],
        }
        least = {kind: max(map(_rounded_down, x), default=0.0) for kind, x in found.items()}
    return (LowerBound(duration, kind) for kind, duration in least.items())


def _given(number: float) -> arb:
    return arb(number) * arb(1, _UNITS)


def _least_angle(band: Band) -> arb:
    """The polar angle that every spin of the band must reach."""
    return max(arb(0), (_polar(band) - _given(band.tolerance)).lower())


def _polar(band: Band) -> arb:
    """That of the hard pulse."""
    return arb.pi() - abs(arb.pi() - abs(_given(band.flip)))


def _pair(first: Band, second: Band, field: arb) -> arb:
    """For the nearest edges, if the first band must turn further than the second may."""
    angle = (_least_angle(first) - _polar(second) - _given(second.tolerance)).lower()
    if not angle > 0:
        return arb(0)
    below, above = max(first.low, second.low), min(first.high, second.high)
    if below <= above:
        return arb.pos_inf()
    gap = _given(below) - _given(above)
    return two_spins(gap / (2 * field), angle).T / field if gap > 0 else arb(0)


def _energy(bands: tuple[Band, ...], angles: list[arb]) -> arb:
    """An offset that lies in several bands counts once, with the largest of their angles."""
    total = arb(0)
    for low, high in pairwise(sorted({x for band in bands for x in (band.low, band.high)})):
        asked = (x for b, x in zip(bands, angles, strict=True) if b.low <= low and high <= b.high)
        if (width := (_given(high) - _given(low)).lower()) > 0:
            total += least_energy(width, max(asked, default=arb(0))).energy
    return total


def _rounded_down(duration: arb) -> float:
    if duration == arb.pos_inf():
        return math.inf
    return max(0.0, math.nextafter(float(duration.lower()), 0)) if duration.is_finite() else 0.0
