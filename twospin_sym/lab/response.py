"""How the outcome of a pulse changes with the offset."""

import math
from typing import NamedTuple

import numpy as np

from twospin_sym.control.bands.errors import Errors, limits
from twospin_sym.control.propagation import Complexes, Reals, Rotations, product, slice_rotations
from twospin_sym.lab.bands import Band
from twospin_sym.lab.waveform import Waveform, polar_deg

MISS_DEG = 5
REACH = 12  # in bandwidths, that is in units of 1/duration
_USUAL_FIELD_REACH = 0.05
_BLOCKS = 1024
_MOST_OFFSETS = 8192
_SLICES_AT_ONCE = 1 << 16
_STEPS = 64  # in a bandwidth; between two of them a spin strays 0.07° from a straight line


class Neighbourhood:
    """End states within `REACH` of one offset, at a cost that does not grow with the points.

    Blocks of slices are multiplied out at that offset, and the detuning acts between the blocks.
    """

    def __init__(self, wave: Waveform, centre_hz: float, field_scale: float = 1.0) -> None:
        self._wave, self._centre_hz, self._scale = wave, centre_hz, field_scale
        size = -(-wave.points // _BLOCKS)
        fields, step, centre = wave.as_equation_1(centre_hz, field_scale)
        starts = np.arange(0, wave.points, size)
        self._lengths = step * np.diff(starts, append=wave.points)
        parts = []
        for group in np.array_split(starts, 1 + wave.points // _SLICES_AT_ONCE):
            index = (group[:, None] + np.arange(size)).ravel()
            # Slices of no length fill up the last block.
            lengths = np.where(index < wave.points, step, 0)
            slices = slice_rotations(fields.take(index, axis=0, mode="clip"), lengths, centre)
            parts.append(product(Rotations(*(x.reshape(-1, size) for x in slices))))
        self._blocks = Rotations(*np.concatenate(parts, axis=1))

    def states(self, detunings_hz: Reals) -> Reals:
        if self._wave.points <= _BLOCKS:
            return self._wave.simulate(self._centre_hz + detunings_hz, self._scale)
        # Half of a block's precession goes before it and half after, which leaves b as it is.
        a = self._blocks.a * np.exp(-0.5j * np.outer(detunings_hz, self._lengths))
        b = np.broadcast_to(self._blocks.b, a.shape)
        return product(Rotations.of_spinors(a, b)).bloch_vectors()


def leeway_hz(wave: Waveform, offset_hz: float, goal_deg: float) -> tuple[float, float]:
    """How far a line may lie below and above `offset_hz` before it misses by `MISS_DEG`.

    It is infinite if the line does not miss within `REACH`.
    """
    near = Neighbourhood(wave, offset_hz)

    def first_miss(start: float, end: float) -> tuple[float, float] | None:
        """The step in which the miss first happens."""
        detunings = np.linspace(start, end, _STEPS + 1)
        missed = abs(polar_deg(near.states(detunings)) - goal_deg) >= MISS_DEG
        first = int(missed.argmax())
        return (detunings[max(first - 1, 0)], detunings[first]) if missed.any() else None

    def towards(bandwidth: float) -> float:
        for count in range(REACH):
            if step := first_miss(count * bandwidth, (count + 1) * bandwidth):
                for _ in range(2):
                    step = first_miss(*step) or step
                return abs(float(step[0]))
        return math.inf

    return towards(-1 / wave.duration_s), towards(1 / wave.duration_s)


def spare_rotation_deg(wave: Waveform) -> tuple[float, float]:
    """The z rotation of the spared spin in the carrier's frame, and the part the pulse adds.

    Both lie from −180° to 180°, and count in the sense in which a positive offset precesses.
    """
    offset = wave.request.offsets_hz[1]
    total = -2 * float(np.angle(wave.rotation(offset).a, deg=True))
    return math.remainder(total, 360), math.remainder(total - 360 * offset * wave.duration_s, 360)


def rotation_centre_s(wave: Waveform) -> float:
    """When an instant rotation would give the target's phase the same mean slope against offset.

    An inverted spin has no phase. There the echo of a transverse one is timed instead.
    """
    target = wave.request.main_target
    reach = max(target.width_hz / 2, 1e-4 / wave.duration_s)
    count = 2 + int(_STEPS * target.width_hz * wave.duration_s)
    ends = wave.rotation(target.centre_hz + np.linspace(-reach, reach, count))
    a, b = ends.a, ends.b

    def precession_s(phasors: Complexes) -> float:
        return float(np.angle(phasors[1:] * phasors[:-1].conj()).sum()) / (4 * math.pi * reach)

    if target.flip_deg == 180:
        return wave.duration_s / 2 - precession_s(b)  # b² turns with the time after less before
    return wave.duration_s - precession_s(a.conj() * b)


class Gap(NamedTuple):
    """Offsets that are in no band, and the largest turn among them at the nominal field."""

    low_hz: float
    high_hz: float
    turn_deg: float
    at_hz: float


def gaps(wave: Waveform) -> list[Gap]:
    """Those between the bands, and to each side as far as half their span, or a bandwidth."""
    edges = sorted(band.edges_hz for band in wave.request.bands)
    top = max(high for _, high in edges)
    margin = max((top - edges[0][0]) / 2, 1 / wave.duration_s)
    found, low = [], edges[0][0] - margin
    for high, end in (*edges, (top + margin, math.inf)):
        if low < high:
            offsets = offsets_across(wave, low, high)
            turns = polar_deg(wave.merged.simulate(offsets))
            found.append(Gap(low, high, float(turns.max()), float(offsets[turns.argmax()])))
        low = max(low, end)
    return found


def errors_deg(wave: Waveform, band: Band, offsets_hz: Reals, field_scale: float) -> Reals:
    """How far spins miss the band's goal."""
    request, limit = wave.request, float(wave.request.b1_hz)
    points = limits(request.posed(band, 0))[0].at(offsets_hz / limit, field_scale)
    return np.degrees(abs(Errors(points, *wave.merged.in_units_of_the_limit()).values))


def field_reach(wave: Waveform) -> float:
    """An error of the field that lies beyond the guarantee."""
    return 2 * wave.request.b1_error or _USUAL_FIELD_REACH


def worst_error_deg(wave: Waveform, band: Band, field_scale: float, steps: int = _STEPS) -> float:
    offsets = offsets_across(wave, *band.edges_hz, steps)
    return float(errors_deg(wave, band, offsets, field_scale).max())


def phase_spread_deg(wave: Waveform, band: Band) -> tuple[float, float]:
    """The range of the final phase across a band, and that around its least-squares line."""
    states = wave.merged.simulate(offsets_across(wave, *band.edges_hz))
    phases = np.degrees(np.unwrap(np.arctan2(states[:, 1], states[:, 0])))
    places = np.linspace(-1, 1, len(phases))
    weights = np.where(abs(places) < 1, 1, math.sqrt(0.5))  # an end stands for half a step
    line = np.polyval(np.polyfit(places, phases, 1, w=weights), places)
    return float(np.ptp(phases)), float(np.ptp(phases - line))


def offsets_across(wave: Waveform, low_hz: float, high_hz: float, steps: int = _STEPS) -> Reals:
    """Enough of them to follow the response."""
    count = steps * (1 + (high_hz - low_hz) * wave.duration_s)
    return np.linspace(low_hz, high_hz, min(int(count), _MOST_OFFSETS))
