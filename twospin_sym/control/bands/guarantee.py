"""What no error of a pulse exceeds, at any offset of a band and any scale of the field.

q and |Pq|² are interpolated in cells, and the cells with the highest bounds are halved.
docs/bands.md has the proof, and the account of rounding.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from twospin_sym.control.bands.errors import Limit, as_equation_1, limits
from twospin_sym.control.bands.problem import Band, Problem
from twospin_sym.control.propagation import Reals, propagators
from twospin_sym.errors import InputError
from twospin_sym.generated.numpy.bands import cell_bound, control_values
from twospin_sym.generated.numpy.propagator import goal_miss

_GAP = 2e-4  # of the tolerance: how far the bound may lie above an error that occurs
_LEAST_GAP = 1e-9
_LAST_ROUNDINGS = 2.0**-44  # of the arcsine, the base and their difference
_WORK = 2e10  # for each band, in slices of one spin; when it is spent, the bound so far stands
_MOST_CELLS = 1 << 17
_FIRST_SIDE = 8  # in radians; in a larger cell the remainder is seldom small enough
_CELLS_AT_ONCE = 128
_SMALLEST_SIDE = 2.0**-45  # so that the nodes' places in the band are exact
_TO_CONTROLS = np.array(control_values(*np.eye(9)))
_NODES = np.arange(9) / 8


def guarantee(problem: Problem, fields: ArrayLike, duration: float) -> tuple[float, ...]:
    """For each band, radians that no error exceeds.

    That holds too for every problem and pulse whose numbers are within a relative 2⁻⁴⁷ of these,
    which leaves room for a change of units.
    """
    numbers = [duration, problem.field_error]
    numbers += [x for band in problem.bands for x in (band.low, band.high, band.flip)]
    if not (np.size(fields) and np.isfinite(fields).all() and np.isfinite(numbers).all()):
        raise InputError("a guarantee needs at least one slice, and finite numbers throughout")
    with np.errstate(all="ignore"):
        pulse = as_equation_1(fields, duration)
        return tuple(_Cover(band, problem.field_error, *pulse).worst() for band in problem.bands)


class _Cover:
    """Cells that cover one band's offsets and scales, each a part of the unit square."""

    def __init__(self, band: Band, field_error: float, fields: Reals, step: Reals) -> None:
        self._pulse, self._limits = (fields, step), limits(band)
        self._gap = max(_LEAST_GAP, _GAP * band.tolerance)
        self._corner = np.array([band.low, 1 - field_error])
        self._sides = np.array([band.high - band.low, 2 * field_error])
        duration_and_area = abs(step) * [len(fields), np.hypot(*fields.T).sum()]
        self._phases = abs(self._sides) * duration_and_area
        farthest = max(abs(band.low), abs(band.high)), 1 + abs(field_error)
        self._turns = duration_and_area @ farthest
        self._nodes = [_NODES if side else _NODES[:1] for side in self._sides]
        self._seen = -math.inf  # the largest error at a node

    def worst(self) -> float:
        whole = self._bounds(np.zeros((1, 2)), np.ones((1, 2)))
        points = len(self._nodes[0]) * len(self._nodes[1])
        cells_left = min(_MOST_CELLS, _WORK // (points * len(self._pulse[0])))
        counts = np.exp2(np.ceil(np.log2(np.maximum(self._phases / _FIRST_SIDE, 1))))
        if points == 1 or not counts.prod() <= cells_left:
            return float(whole[1][0])
        # The first cells take the whole's bounds, until they are halved.
        starts = np.indices(tuple(counts.astype(int))).reshape(2, -1).T / counts
        sides = np.ones_like(starts) / counts
        exact, rounded = (np.repeat(x, len(starts)) for x in whole)
        settled = 0.0
        while True:
            # Halving does nothing against rounding, so it goes by the bounds that leave that out.
            done = (exact <= self._seen + self._gap) | (sides.min(1) <= _SMALLEST_SIDE)
            done |= (2 * exact - rounded <= self._seen) | (cells_left <= 0)
            settled = max(settled, rounded[done].max(initial=0))
            if done.all():
                return float(settled)
            order = np.flatnonzero(~done)[np.argsort(-exact[~done], kind="stable")]
            count = int(min(_CELLS_AT_ONCE, cells_left / 2 + 1))
            chosen, rest = order[:count], order[count:]
            longer = np.eye(2)[np.argmax(sides[chosen] * self._phases, axis=1)]
            shift = sides[chosen] * longer / 2
            halves = (
                np.concatenate([starts[chosen], starts[chosen] + shift]),
                np.tile(sides[chosen] - shift, (2, 1)),
            )
            new = *halves, *self._bounds(*halves)
            starts, sides, exact, rounded = (
                np.concatenate([x[rest], more])
                for x, more in zip((starts, sides, exact, rounded), new, strict=True)
            )
            cells_left -= 2 * len(chosen)

    def _bounds(self, starts: Reals, sides: Reals) -> Sequence[Reals]:
        """For each cell, a bound on the error that leaves out rounding, and one that does not."""
        offsets, scales = (
            self._corner[k] + self._sides[k] * (starts[:, k, None] + sides[:, k, None] * nodes)
            for k, nodes in enumerate(self._nodes)
        )
        offsets, scales = np.broadcast_arrays(offsets[:, :, None], scales[:, None, :])
        q = propagators(*self._pulse, offsets.ravel(), scales.ravel()).reshape(4, *offsets.shape)
        both = np.stack([q, _controls(q)], axis=1)
        return list(np.max([self._of_limit(limit, both, sides) for limit in self._limits], axis=0))

    def _of_limit(self, limit: Limit, q: Reals, sides: Reals) -> Reals:
        """From q at the nodes, and beside it its control values."""
        values, hull = goal_miss(q[0], q[1], q[2], q[3], *limit[:3]).missed
        highest = values.max((1, 2))
        below = values - highest[:, None, None]
        top, spread = highest + _controls(below).max((1, 2)), -below.min((1, 2))
        width, height = (sides * self._phases).T
        sines = cell_bound(
            top, hull.max((1, 2)), highest, spread, width, height, len(self._pulse[0]), self._turns
        )
        # fmin makes a nan 1, which bounds every sine.
        errors: Reals = 2 * np.arcsin(np.fmin([np.sqrt(highest), *sines], 1)) - limit.base
        self._seen = max(self._seen, errors[0].max())
        errors[2] += _LAST_ROUNDINGS
        return errors[1:]


def _controls(values: Reals) -> Reals:
    """The Bernstein coefficients, over the last two axes."""
    across, up = (_TO_CONTROLS if size > 1 else np.ones((1, 1)) for size in values.shape[-2:])
    return across @ values @ up.T
