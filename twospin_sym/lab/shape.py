"""A sampled pulse, exactly as its file holds it, and what it does to spins."""

import math
import os
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from twospin_sym.control.propagation import Reals, Rotations, product, propagate, total_rotation
from twospin_sym.files import written_whole
from twospin_sym.lab.formats import FORMATS, header_text
from twospin_sym.lab.request import Request
from twospin_sym.lab.summary import summary_rows

_PROFILE_BLOCKS = 1024


@dataclass(frozen=True, eq=False)
class Shape:
    """Equal slices, rounded as `format` rounds them."""

    request: Request = field(repr=False)
    format: str
    kind: str  # regular or singular
    phase_sign: int
    duration_s: float
    shortest_s: float  # the optimal duration, before any stretching to a raster
    peak_hz: float
    amplitude_hz: Reals = field(repr=False)
    phase_deg: Reals = field(repr=False)

    @property
    def points(self) -> int:
        return len(self.amplitude_hz)

    @property
    def slice_s(self) -> float:
        return self.duration_s / self.points

    @cached_property
    def end_states(self) -> Reals:
        """(Mx, My, Mz) of the target, then of the spared spin."""
        return self.simulate(self.request.offsets_hz)

    @property
    def error(self) -> float:
        """The larger distance of the two final Mz from their goals."""
        return float(abs(self.end_states[:, 2] - [math.cos(self.request.flip_rad), 1]).max())

    def simulate(self, offsets_hz: ArrayLike, field_scale: float = 1.0) -> Reals:
        """The final (Mx, My, Mz), on a new last axis, of spins that start along +z."""
        return propagate(*self._as_equation_1(offsets_hz, field_scale))

    def summary(self) -> str:
        """What `twospin pulse` prints."""
        rows = summary_rows(self)
        width = max(len(label) for label, _ in rows)
        return "\n".join(f"{label:<{width}}  {text}" for label, text in rows)

    def write(self, path: str | os.PathLike[str], *, title: str = "", force: bool = False) -> None:
        """Write the file whole or not at all. Only `force` replaces an existing one."""
        with written_whole(Path(path), replace=force) as scratch:
            FORMATS[self.format].write(self, scratch, header_text(title) or "twospin pulse")

    def _as_equation_1(self, offsets_hz: ArrayLike, scale: float) -> tuple[Reals, float, Reals]:
        """Fields, slice length and offsets for Eq. 1, whose spins turn against those of H."""
        fields = np.empty((self.points, 2))
        np.radians(self.phase_deg, out=fields[:, 1])
        np.cos(fields[:, 1], out=fields[:, 0])
        np.sin(fields[:, 1], out=fields[:, 1])
        fields *= self.amplitude_hz[:, None]
        fields *= -scale * np.array([1, self.phase_sign])
        return fields, 2 * np.pi * self.slice_s, -np.asarray(offsets_hz, float)


def profile_near(shape: Shape, centre_hz: float, detunings_hz: Reals, field_scale: float) -> Reals:
    """Mz within some ten bandwidths of `centre_hz`, at the cost of simulating one offset.

    Blocks of slices are multiplied out at the centre, and the detuning acts between the blocks.
    """
    fields, step, centre = shape._as_equation_1(centre_hz, field_scale)
    blocks = np.array_split(fields, min(_PROFILE_BLOCKS, shape.points))
    a, b = np.array([total_rotation(block, step, centre) for block in blocks]).T
    half_angles = np.outer(detunings_hz, [len(block) * step / 2 for block in blocks])
    # Half of a block's precession goes before it and half after, which leaves b as it is.
    turned = Rotations(a * np.exp(-1j * half_angles), np.broadcast_to(b, half_angles.shape))
    return product(turned).bloch_vectors()[:, 2]
