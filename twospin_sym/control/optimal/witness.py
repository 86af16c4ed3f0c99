"""The final error of a pulse, by a propagation that shares nothing with the closed forms.

It knows the pulse only through `at`, the function that gives users the field and the state.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from twospin_sym.control.extremal import State
from twospin_sym.control.propagation import (
    Reals,
    Rotations,
    product,
    slice_rotations,
    total_rotation,
)

At = Callable[[Reals], State]

_GAUSS = 1 / (2 * math.sqrt(3))
_EVEN_STEPS = 48
_STEPS_IN_EACH_FOLD = 8  # of the distance from a swing, by a factor e
_SLICES_IN_EACH_ARC = 8

# A fourth-order Magnus method without commutators, on a whole step and on its two halves: where it
# samples the field, how it mixes the samples, and for what share of the step each mixture acts.
_NODES = np.array([0.5 - _GAUSS, 0.5 + _GAUSS])
_SAMPLES = np.concatenate([_NODES, _NODES / 2, (1 + _NODES) / 2])
_MIXTURES = np.kron(np.eye(3), 0.5 + 2 * _GAUSS * np.array([[1, -1], [-1, 1]]))
_SHARES = np.array([2, 2, 1, 1, 1, 1]) / 4


class Timing(NamedTuple):
    """Where to put the steps."""

    period: float  # after which the field repeats, turned about z
    swing: float  # a time at which its phase moves fastest
    swing_length: float


def error_of_arcs(at: At, omega: float, theta: float, edges: Sequence[float]) -> float:
    """For a field that is constant between each two `edges`."""
    cuts = np.linspace(edges[:-1], edges[1:], _SLICES_IN_EACH_ARC, endpoint=False)
    cuts = np.append(cuts.T, edges[-1])
    states = at(np.append((cuts[:-1] + cuts[1:]) / 2, edges[-1]))
    return _miss(total_rotation(states.field[:-1], np.diff(cuts), [-omega, omega]), states, theta)


def error_of_smooth(at: At, omega: float, theta: float, duration: float, timing: Timing) -> float:
    """For a regular pulse. The first period and the last are integrated; those between repeat."""
    period, periods = timing.period, math.ceil(duration / timing.period * (1 - 1e-9)) - 1
    edges = _edges(min(period, duration), timing)
    stretches = [edges, np.minimum(periods * period + edges, duration)] if periods else [edges]
    stretches[-1][-1] = duration
    starts, steps = np.array(stretches)[:, :-1], np.diff(stretches)
    times = starts[..., None] + steps[..., None] * _SAMPLES
    states = at(np.append(times, [edges[-1], duration]))
    each = _integrated(states.field[:-2].reshape(*times.shape, 2), steps, omega)
    rotation = each.take(0)
    if periods:
        # Seen from axes that turn with the field, each period is the same rotation.
        back = np.sqrt(np.full(2, complex(*states.field[-2])))
        repeated = _power(Rotations.of_spinors(back, 0 * back).after(rotation), periods)
        forth = Rotations.of_spinors(back**-periods, 0 * back)
        rotation = each.take(1).after(forth).after(repeated)
    return _miss(rotation, states, theta)


def _miss(rotation: Rotations, states: State, theta: float) -> float:
    """The largest error of a polar angle, after the rotation and in the last of the states."""
    x, y, z = np.transpose([states.M1[-1], states.M2[-1]])
    polar = [2 * np.arctan2(abs(rotation.b), abs(rotation.a)), np.arctan2(np.hypot(x, y), z)]
    return float(abs(np.subtract(polar, [theta, 0])).max())


def _edges(end: float, timing: Timing) -> Reals:
    """Even steps, and ever shorter ones towards the swing."""
    period = timing.period
    width = max(timing.swing_length, 1e-13 * period)
    folds = np.arange(0, math.asinh(period / 2 / width), 1 / _STEPS_IN_EACH_FOLD)
    near = (timing.swing + width * np.sinh(np.concatenate([-folds[1:], folds]))) % period
    even = np.arange(_EVEN_STEPS + 1) * (end / _EVEN_STEPS)
    return np.sort(np.concatenate([even, near[near < end]]))


def _integrated(samples: Reals, steps: Reals, omega: float) -> Rotations:
    """What each row of steps does to each spin. Each step is extrapolated from its halves."""
    fields, durations = _MIXTURES @ samples, steps[..., None] * _SHARES
    flat = slice_rotations(fields.reshape(-1, 2), durations.ravel(), np.array([-omega, omega]))
    pairs = product(Rotations(*(x.reshape(2, *steps.shape, 3, 2) for x in flat)))
    rough, better = pairs.take(0), pairs.take(2).after(pairs.take(1))
    return product(Rotations(*(b + (b - a) / 15 for a, b in zip(rough, better, strict=True))))


def _power(rotation: Rotations, count: int) -> Rotations:
    if count == 1:
        return rotation
    half = _power(rotation.after(rotation), count // 2)
    return half.after(rotation) if count % 2 else half
