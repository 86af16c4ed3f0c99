"""Equal slices of field, and what they do to spins."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from twospin_sym.control.propagation import Complexes, Reals, Rotations, total_rotation
from twospin_sym.lab.request import Request


@dataclass(frozen=True, eq=False)
class Waveform:
    """Spins follow H = 2π(ν Sz + A cos φ Sx + A sin φ Sy), with φ = `phase_sign` · `phase_deg`."""

    request: Request = field(repr=False)
    phase_sign: int
    duration_s: float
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
        """(Mx, My, Mz) in the middle of each band, targets first."""
        return self.simulate(self.request.offsets_hz)

    @property
    def error(self) -> float:
        """The largest distance of the `end_states`' Mz from their goals."""
        goals = [math.cos(math.radians(flip)) for flip in self.request.goals_deg]
        return float(abs(self.end_states[:, 2] - goals).max())

    @property
    def flip_error_deg(self) -> float:
        """The largest error of their polar angles."""
        return float(abs(polar_deg(self.end_states) - self.request.goals_deg).max())

    @property
    def fields_hz(self) -> Complexes:
        """A·exp(iφ) of each slice."""
        return phasors(self.amplitude_hz, self.phase_sign * self.phase_deg)

    def in_units_of_the_limit(self) -> tuple[Complexes, float]:
        """The fields and the duration, as a problem of bands has them."""
        return self.fields_hz / float(self.request.b1_hz), self.duration_s / self.request.unit_s

    @cached_property
    def merged(self) -> "Waveform":
        """The same pulse in the fewest equal slices."""
        changes = np.flatnonzero(np.diff(self.fields_hz)) + 1
        run = math.gcd(self.points, *changes.tolist())
        settings = self.request, self.phase_sign, self.duration_s, self.peak_hz
        return Waveform(*settings, self.amplitude_hz[::run], self.phase_deg[::run])

    @np.errstate(all="ignore")
    def simulate(self, offsets_hz: ArrayLike, field_scale: float = 1.0) -> Reals:
        """The final (Mx, My, Mz), on a new last axis, of spins that start along +z."""
        return self.rotation(offsets_hz, field_scale).bloch_vectors()

    def rotation(self, offsets_hz: ArrayLike, field_scale: float = 1.0) -> Rotations:
        return total_rotation(*self.as_equation_1(offsets_hz, field_scale))

    def as_equation_1(self, offsets_hz: ArrayLike, scale: float) -> tuple[Reals, float, Reals]:
        """Fields, slice length and offsets for Eq. 1, whose spins turn against those of H."""
        fields = np.empty((self.points, 2))
        np.radians(self.phase_deg, out=fields[:, 1])
        np.cos(fields[:, 1], out=fields[:, 0])
        np.sin(fields[:, 1], out=fields[:, 1])
        fields *= self.amplitude_hz[:, None]
        fields *= -scale * np.array([1, self.phase_sign])
        return fields, 2 * np.pi * self.slice_s, -np.asarray(offsets_hz, float)


def phasors(amplitude: Reals, phase_deg: Reals) -> Complexes:
    return np.asarray(amplitude * np.exp(1j * np.radians(phase_deg)), complex)


def transverse(states: Reals) -> Reals:
    """Mxy of Bloch vectors on the last axis."""
    return np.hypot(states[..., 0], states[..., 1])


def polar_deg(states: Reals) -> Reals:
    return np.degrees(np.arctan2(transverse(states), states[..., 2]))
