"""The errors of a pulse at given offsets and scales, and their exact slopes.

Every error is 2 arcsin|Pq| − base, for the propagator q and a projector P. See docs/bands.md.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from twospin_sym.control import compiled
from twospin_sym.control.bands.problem import Band
from twospin_sym.control.propagation import Reals, composed, propagators, slopes
from twospin_sym.generated.numpy.propagator import goal_error


class Limit(NamedTuple):
    """The angle by which a pulse misses a hard pulse about x, less `base`."""

    aim_cos: float  # of half the hard pulse's angle
    aim_sin: float
    whole: float  # 1 if the whole rotation counts, and 0 if only a spin from +z does
    base: float

    def at(self, offsets: ArrayLike, scales: ArrayLike = 1.0) -> Reals:
        """A table of points, with a column for each. Its rows are offset, scale and these four."""
        return np.array(np.broadcast_arrays(offsets, scales, *self), float).reshape(6, -1)


def limits(band: Band) -> tuple[Limit, ...]:
    """The band's error is the largest of these. Where there are two, each is minus the other."""
    if band.goal != "angle":
        half = band.flip / 2
        return (Limit(math.cos(half), math.sin(half), float(band.goal == "rotation"), 0.0),)
    from_poles = Limit(1.0, 0.0, 0.0, band.flip), Limit(0.0, 1.0, 0.0, math.pi - band.flip)
    return tuple(limit for limit in from_poles if limit.base < math.pi)


def as_equation_1(fields: ArrayLike, duration: float) -> tuple[Reals, Reals]:
    """Rows (ux, uy) and a slice's length. Eq. 1 turns spins against H, so that is negative."""
    rows = np.ascontiguousarray(fields, complex).view(float).reshape(-1, 2)
    return rows, np.array([-duration / len(rows)])


class Errors:
    """One pulse at a table of points from `Limit.at`. `values` has the errors, in radians.

    Slopes are by each Re u, then each Im u, and last the duration. They are 0 at a corner, where
    |Pq| is 0 or 1. They read `fields` and `points` again, so change neither in between.
    """

    def __init__(
        self, points: Reals, fields: ArrayLike, duration: float, first: Reals | None = None
    ) -> None:
        """The rotations `first` come before the pulse."""
        self._pulse = *as_equation_1(fields, duration), points[0], points[1]
        q = propagators(*self._pulse)
        self.ends = q = q if first is None else composed(q, first)
        inputs = q[0], q[1], q[2], q[3], points[2], points[3], points[4], points[5]
        if lanes := compiled.lanes.get():
            table = np.empty_like(q)
            compiled.extension.evaluate("goal_error", lanes, inputs, table)
        else:
            table = np.array(goal_error(*inputs))
        self.values: Reals = table[0]
        self.m = table[1:]

    def gradient(self, weights: ArrayLike) -> Reals:
        """The slopes of `weights @ values`."""
        table = slopes(*self._pulse, self.m, np.asarray(weights, float))
        table[-1] /= -len(self._pulse[0])
        return table
