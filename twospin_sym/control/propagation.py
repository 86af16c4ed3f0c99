"""Eq. 1 for piecewise-constant fields, by products of rotations.

This is an independent route: it is typed by hand and uses nothing that was generated.

Eq. 1 reads dM/dt = M × B with B = (ux, uy, offset), so a slice of length τ acts on a spinor as
exp(iτ B·σ/2). That matrix is [[a, −b*], [b, a*]], and is kept as its first column (a, b), which is
also the spinor that the north pole is taken to.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]

_ROTATIONS_AT_ONCE = 1 << 15  # few enough to stay in the cache


class Rotations(NamedTuple):
    """An array of rotations, as Cayley-Klein parameters."""

    a: Complexes
    b: Complexes

    def after(self, first: "Rotations") -> "Rotations":
        return Rotations(
            self.a * first.a - self.b.conj() * first.b, self.b * first.a + self.a.conj() * first.b
        )

    def take(self, index: int | slice) -> "Rotations":
        """Index the last axis, along which time runs."""
        return Rotations(self.a[..., index], self.b[..., index])

    def bloch_vectors(self) -> Reals:
        """Where the north pole goes, with (x, y, z) on a new last axis."""
        up, down = abs(self.a) ** 2, abs(self.b) ** 2
        transverse = 2 * self.a.conj() * self.b
        # Equal slices round alike, so the norm drifts in proportion to their number.
        norm = (up + down)[..., None]
        vectors: Reals = np.stack([transverse.real, transverse.imag, up - down], axis=-1) / norm
        return vectors


def slice_rotations(fields: Reals, durations: Reals | float, offsets: Reals) -> Rotations:
    """The rotation of each slice at each offset, with shape (*offsets.shape, slices)."""
    ux, uy, offset = fields[:, 0], fields[:, 1], offsets[..., None]
    # The floor changes nothing else, and gives sin(0)/0 its limit.
    rate = np.maximum(np.sqrt(ux * ux + uy * uy + offset * offset), 1e-150)
    half_angle = rate * durations / 2
    sine_by_rate = np.sin(half_angle) / rate
    a: Complexes = np.cos(half_angle) + 1j * (offset * sine_by_rate)
    return Rotations(a, np.asarray((1j * ux - uy) * sine_by_rate, complex))


def propagate(fields: ArrayLike, durations: ArrayLike, offsets: ArrayLike) -> Reals:
    """The final Bloch vectors, with shape (*offsets.shape, 3), of spins that start at the pole.

    `fields` has a row (ux, uy) for each slice; `durations` is one length, or one for each slice.
    Time is linear in the slices and the offsets, and the memory used besides the input is bounded.
    """
    return total_rotation(fields, durations, offsets).bloch_vectors()


def total_rotation(fields: ArrayLike, durations: ArrayLike, offsets: ArrayLike) -> Rotations:
    """The rotation that all the slices make together, at each offset."""
    fields, offsets = np.asarray(fields, float), np.asarray(offsets, float)
    lengths = np.broadcast_to(np.asarray(durations, float), len(fields))
    step = max(1, _ROTATIONS_AT_ONCE // max(1, offsets.size))
    total = Rotations(np.ones(offsets.shape, complex), np.zeros(offsets.shape, complex))
    for start in range(0, len(fields), step):
        chunk = slice(start, start + step)
        total = product(slice_rotations(fields[chunk], lengths[chunk], offsets)).after(total)
    return total


def product(rotations: Rotations) -> Rotations:
    """All the rotations of the last axis in turn, by halving their number."""
    count = rotations.a.shape[-1]
    if count == 1:
        return rotations.take(0)
    paired = product(rotations.take(slice(1, None, 2)).after(rotations.take(slice(0, -1, 2))))
    return rotations.take(-1).after(paired) if count % 2 else paired
