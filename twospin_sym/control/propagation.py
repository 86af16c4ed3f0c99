"""Eq. 1 for piecewise-constant fields: the one propagator, and its slopes.

The formulas are those of derivations/propagator.py. The loops over the slices run in C where that
was built, in c/lanes/propagation.h, and otherwise here.

`fields` has a row (ux, uy) for each slice, and `durations` is one length, or one for each slice.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from twospin_sym.control import compiled
from twospin_sym.generated.numpy import propagator as formulas

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]

_ROTATIONS_AT_ONCE = 1 << 14  # few enough to stay in the cache
_BETWEEN_INTERRUPTS = 1 << 27  # Ctrl-C waits for a call into C
_ONE = np.ones(1)


class Rotations(NamedTuple):
    """An array of rotations, as quaternions."""

    q0: Reals
    qx: Reals
    qy: Reals
    qz: Reals

    @classmethod
    def of_spinors(cls, a: Complexes, b: Complexes) -> "Rotations":
        return cls(a.real, -b.imag, b.real, -a.imag)

    @property
    def a(self) -> Complexes:
        """With b, the Cayley-Klein parameters: the spinor that the north pole goes to."""
        return self.q0 - 1j * self.qz

    @property
    def b(self) -> Complexes:
        return self.qy - 1j * self.qx

    def after(self, first: "Rotations") -> "Rotations":
        return Rotations(*formulas.composed(*self, *first))

    def take(self, index: int | slice) -> "Rotations":
        """Index the last axis, along which time runs."""
        return Rotations(*(x[..., index] for x in self))

    def bloch_vectors(self) -> Reals:
        """Where the north pole goes, with (x, y, z) on a new last axis."""
        return np.stack(formulas.turned_vector(*self, 0, 0, 1), axis=-1)


def slice_rotations(
    fields: Reals, durations: Reals | float, offsets: Reals, scales: Reals | None = None
) -> Rotations:
    """The rotation of each slice at each offset, with shape (*offsets.shape, slices)."""
    ux, uy = (x if scales is None else scales[..., None] * x for x in fields.T)
    return Rotations(*formulas.slice_rotation(ux, uy, offsets[..., None], durations))


def product(rotations: Rotations) -> Rotations:
    """All the rotations of the last axis in turn, by halving their number."""
    count = rotations.q0.shape[-1]
    if count == 1:
        return rotations.take(0)
    paired = product(rotations.take(slice(1, None, 2)).after(rotations.take(slice(0, -1, 2))))
    return rotations.take(-1).after(paired) if count % 2 else paired


def propagate(fields: ArrayLike, durations: ArrayLike, offsets: ArrayLike) -> Reals:
    """The final Bloch vectors, with shape (*offsets.shape, 3), of spins that start at the pole."""
    return total_rotation(fields, durations, offsets).bloch_vectors()


def total_rotation(fields: ArrayLike, durations: ArrayLike, offsets: ArrayLike) -> Rotations:
    """The rotation that all the slices make together, at each offset.

    Time is linear in the slices and the offsets, and the memory used besides the input is bounded.
    """
    given = fields, durations, offsets
    slices, lengths, spins = (np.require(x, float, ["C", "A"]) for x in given)
    ends = propagators(slices.reshape(len(slices), 2), lengths.ravel(), spins.ravel(), _ONE)
    return Rotations(*ends.reshape(4, *np.shape(offsets)))


def propagators(fields: Reals, durations: Reals, offsets: Reals, scales: Reals) -> Reals:
    """A quaternion for each offset, in four rows. Its field is scaled, by one scale or its own."""
    count = len(offsets)
    if lanes := compiled.lanes.get():
        if count > lanes and count * len(fields) > _BETWEEN_INTERRUPTS:
            halves = (np.array_split(x, 2) for x in np.broadcast_arrays(offsets, scales))
            return np.hstack(
                [propagators(fields, durations, *x) for x in zip(*halves, strict=True)]
            )
        ends = np.empty((4, count))
        compiled.extension.propagate(lanes, count, 0, (ends, fields, durations, offsets, scales))
        return ends
    lengths = np.broadcast_to(durations, len(fields))
    step = max(1, _ROTATIONS_AT_ONCE // max(1, count))
    total = Rotations(np.ones(count), *np.zeros((3, count)))
    for start in range(0, len(fields), step):
        chunk = slice(start, start + step)
        slices = slice_rotations(fields[chunk], lengths[chunk], offsets, scales)
        total = product(slices).after(total)
    return np.array(total)


def composed(later: Reals, first: Reals) -> Reals:
    """The products of quaternions in four rows. `first` may be one column."""
    inputs = *later, *first
    if not (lanes := compiled.lanes.get()):
        return np.array(formulas.composed(*inputs))
    table = np.empty((4, max(later.shape[1], first.shape[1])))
    compiled.extension.evaluate("composed", lanes, inputs, table)
    return table


def slopes(
    fields: Reals, durations: Reals, offsets: Reals, scales: Reals, m: Reals, weights: Reals | None
) -> Reals:
    """The slopes of an error of each spin, whose slopes by a last kick are the three rows of m.

    There is a row for each ux, then one for each uy, and one for lengthening every slice alike.
    There is a column for each spin, unless `weights` are given with which to add those up.
    """
    count, rows, summed = len(offsets), 2 * len(fields) + 1, weights is not None
    if lanes := compiled.lanes.get():
        table = np.zeros((rows, lanes)) if summed else np.empty((rows, count))
        spins = offsets, scales, _ONE if weights is None else weights, m[0], m[1], m[2]
        compiled.extension.propagate(lanes, count, summed, (table, fields, durations, *spins))
        return table @ np.ones(lanes) if summed else table
    table = np.zeros(rows if summed else (rows, count))
    step = max(1, _ROTATIONS_AT_ONCE // len(fields))
    for start in range(0, count, step):
        some = slice(start, start + step)
        part = _slopes_in_numpy(fields, durations, offsets[some], scales[some], m[:, some])
        if weights is None:
            table[:, some] = part.T
        else:
            table += weights[some] @ part
    return table


def _slopes_in_numpy(
    fields: Reals, durations: Reals, offsets: Reals, scales: Reals, m: Reals
) -> Reals:
    so_far, span = slice_rotations(fields, durations, offsets, scales), 1
    while span < len(fields):  # the rotation up to the end of each slice, by doubling the span
        longer = so_far.take(slice(span, None)).after(so_far.take(slice(-span)))
        for part, values in zip(so_far, longer, strict=True):
            part[:, span:] = values
        span *= 2
    q0, qx, qy, qz = so_far.take(slice(-1, None))
    back = so_far.after(Rotations(q0, -qx, -qy, -qz))
    mx, my, mz = formulas.turned_vector(*back, *m[..., None])
    scale = scales[:, None]
    ux, uy = (scale * x for x in fields.T)
    by = formulas.slice_slopes(mx, my, mz, ux, uy, offsets[:, None], durations)
    return np.hstack([scale * by.by_ux, scale * by.by_uy, by.by_duration.sum(1, keepdims=True)])
