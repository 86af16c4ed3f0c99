"""The final error of a pulse, by a propagation that shares nothing with the closed forms."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from twospin_sym.control.propagation import Reals, Rotations, total_rotation

Field = Callable[[Reals], Reals]

_GAUSS = 1 / (2 * math.sqrt(3))
_EVEN_STEPS = 48
_STEPS_IN_EACH_FOLD = 8  # of the distance from a swing, by a factor e


class Timing(NamedTuple):
    """Where to put the steps."""

    period: float  # after which the field repeats, turned about z
    swing: float  # a time at which its phase moves fastest
    swing_length: float


def miss(rotation: Rotations, theta: float) -> float:
    """The larger of the two errors in the polar angles, in radians."""
    polar = 2 * np.arctan2(abs(rotation.b), abs(rotation.a))
    return float(abs(polar - [theta, 0]).max())


def smooth_rotation(field: Field, omega: float, duration: float, timing: Timing) -> Rotations:
    """What a regular pulse does to both spins. One period is enough to integrate."""
    period = timing.period
    periods, rest = divmod(duration, period)
    last = _integrated(field, omega, rest, timing)
    if not periods:
        return last
    (ux, uy), whole = field(np.array(period)), _integrated(field, omega, period, timing)
    # Seen from axes that turn with the field, each period is the same rotation.
    factor = Rotations(np.sqrt(np.full(2, ux + 1j * uy)), np.zeros(2, complex)).after(whole)
    for bit in f"{int(periods):b}"[::-1]:
        last = last.after(factor) if bit == "1" else last
        factor = factor.after(factor)
    return last


def _integrated(field: Field, omega: float, end: float, timing: Timing) -> Rotations:
    """A fourth-order Magnus method without commutators, at two step sizes, extrapolated."""
    period, middle = timing.period, timing.swing
    width = max(timing.swing_length, 1e-13 * period)
    folds = np.arange(0, math.asinh(period / width), 1 / _STEPS_IN_EACH_FOLD)
    offsets = width * np.sinh(np.concatenate([-folds, folds]))
    near_swings = (middle + offsets[abs(offsets) < period / 2]) % period
    coarse = np.union1d(np.linspace(0, end, _EVEN_STEPS + 1), near_swings[near_swings < end])
    fine = np.sort(np.concatenate([coarse, (coarse[:-1] + coarse[1:]) / 2]))
    starts, steps = (
        np.concatenate([coarse[:-1], fine[:-1]]),
        np.concatenate([np.diff(coarse), np.diff(fine)]),
    )
    samples = field(starts[:, None] + steps[:, None] * [0.5 - _GAUSS, 0.5 + _GAUSS])
    halves = (0.5 + 2 * _GAUSS) * samples + (0.5 - 2 * _GAUSS) * samples[:, ::-1]
    rough, better = (
        total_rotation(halves[part].reshape(-1, 2), np.repeat(steps[part] / 2, 2), [-omega, omega])
        for part in (slice(coarse.size - 1), slice(coarse.size - 1, None))
    )
    return Rotations(*(b + (b - a) / 15 for a, b in zip(rough, better, strict=True)))
