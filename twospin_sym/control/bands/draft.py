"""A pulse under design, and the points at which its errors are measured."""

import math
from typing import NamedTuple

import numpy as np

from twospin_sym.control.bands.errors import Errors, limits
from twospin_sym.control.bands.problem import Band, Problem
from twospin_sym.control.propagation import Complexes, Reals, composed

TOLERANCE = 6  # the row that a table of points has beyond those of `Limit.at`
_TIGHT = 0.1  # a smaller tolerance makes room for more ripples than the duration suggests
_FINE_STEP = 0.08
_WIDEST_STEP = 2.5
_CONJUGATE = np.array([[1.0], [-1], [-1], [-1]])


class Draft(NamedTuple):
    """Equal slices, in a frame that turns at the offset `centre` and ends as the carrier's."""

    fields: Complexes
    duration: float
    centre: float = 0.0
    gain: float = 1.0  # of the field, once samples at the carrier stand for the frame's turning

    def for_samples(self, count: int) -> "Draft":
        return self._replace(gain=float(np.sinc(self.centre * self.duration / count / math.tau)))

    def resliced(self, count: int, smooth: bool = False) -> "Draft":
        """Each new slice has the mean of what it covers, or, if smooth, lies on straight lines."""
        old = len(self.fields)
        if count == old:
            return self
        if smooth:
            knots = _middles(old)
            knots[[0, -1]] = _middles(max(old, count))[[0, -1]]  # so only the ends are at zero
            fields = np.interp(_middles(count), knots, self.fields)
            fields[[0, -1]] = 0
        else:
            areas = np.append(0, np.cumsum(self.fields))
            fields = np.diff(np.interp(np.linspace(0, old, count + 1), np.arange(old + 1), areas))
            fields *= count / old
        return self._replace(fields=fields)

    def at_carrier(self) -> "Draft":
        phases = self.centre * self.duration * (_middles(len(self.fields)) - 1)
        return Draft(self.fields * np.exp(1j * phases), self.duration)

    def stretched(self, duration: float) -> "Draft":
        """With the same area, as far as the limit allows."""
        fields = within_limit(self.fields * (self.duration / duration))
        return self._replace(fields=fields, duration=duration)

    @property
    def area(self) -> float:
        return float(abs(self.fields).mean()) * self.duration

    def at(self, points: Reals, correction: Reals | None = None) -> Errors:
        """The errors at these points, whose offsets count from the carrier."""
        first = correction
        if self.centre:
            points = np.vstack([points[0] - self.centre, points[1] * self.gain, points[2:]])
            first = (
                self._turn_of_frame() if first is None else composed(self._turn_of_frame(), first)
            )
        return Errors(points, self.fields, self.duration, first)

    def errors(self, points: Reals, correction: Reals | None = None) -> Reals:
        """Over the tolerances."""
        sizes: Reals = abs(self.at(points, correction).values) / points[TOLERANCE]
        return sizes

    def correction(self, points: Reals, finer: "Draft") -> Reals:
        """For each point, the rotation that comes first if this pulse is to act as `finer`."""
        return composed(self.at(points).ends * _CONJUGATE, finer.at(points).ends)

    def _turn_of_frame(self) -> Reals:
        """What to put before the propagator in the frame, to have that in the carrier's."""
        half = self.centre * self.duration / 2
        return np.array([[math.cos(half)], [0], [0], [math.sin(half)]])


def within_limit(fields: Complexes, limit: float = 1.0) -> Complexes:
    limited: Complexes = fields / np.maximum(1, abs(fields) / limit)
    return limited


def grid(problem: Problem, draft: Draft, step: float, share: float = 1.0) -> Reals:
    """Points about `step` radians apart, over the middle `share` of each band and of the scales."""
    tables = (_mesh(band, problem.field_error, draft, step, share) for band in problem.bands)
    return np.hstack([table.reshape(len(table), -1) for table in tables])


def peaks(problem: Problem, draft: Draft) -> Reals:
    """The points of a fine grid where the error is high, and no less than at any neighbour."""
    tables, heights = [], []
    for band in problem.bands:
        table = _mesh(band, problem.field_error, draft, _FINE_STEP, 1.0)
        errors = draft.errors(table.reshape(len(table), -1)).reshape(table.shape[1:])
        around = np.lib.stride_tricks.sliding_window_view(np.pad(errors, 1), (3, 3))
        highest = errors >= around.max((2, 3))
        tables.append(table[:, highest])
        heights.append(errors[highest])
    height = np.concatenate(heights)
    order = np.argsort(-height, kind="stable")[: 4 * len(draft.fields) + 64]  # plateaus have many
    return np.hstack(tables)[:, order[height[order] >= 0.8 * height.max()]]


def _mesh(band: Band, field_error: float, draft: Draft, step: float, share: float) -> Reals:
    def nodes(middle: float, half: float, rate: float) -> Reals:
        phase = 2 * half * rate
        phase += 0.6 * phase ** (1 / 3) * max(0, math.log(_TIGHT / band.tolerance))
        # Over many ripples, a sparser grid keeps the work in bounds; `peaks` fills it in later.
        sparse = min(step * min(max(1, phase / 60) ** 0.4, 1.7), _WIDEST_STEP)
        count = 2 + math.ceil(phase / sparse) if half else 1
        return middle + half / math.sin(1.1) * np.sin(np.linspace(-1.1, 1.1, count))

    middle, half = (band.low + band.high) / 2, (band.high - band.low) / 2
    offsets = nodes(middle, share * half, draft.duration)
    # The area may grow while these points are in use.
    scales = nodes(1, share * field_error, min(draft.duration, 1.5 * draft.area + 1))
    # Of two limits each is minus the other, so one serves, by its size.
    table = limits(band)[0].at(offsets[:, None], scales)
    table = np.vstack([table, np.full(table.shape[1], band.tolerance)])
    return table.reshape(-1, len(offsets), len(scales))


def _middles(count: int) -> Reals:
    return (np.arange(count) + 0.5) / count
