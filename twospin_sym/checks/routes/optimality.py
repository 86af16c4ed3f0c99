"""The bounds on every field: by the field that attains them, and by an attack on them."""

import random
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from scipy.optimize import minimize

from twospin_sym.checks.numeric import Case, Check
from twospin_sym.control.propagation import Reals, Rotations, product, slice_rotations
from twospin_sym.generated.numpy import optimality as generated

Real = Any

_SLICES = 12
_STARTS = 3
_NUDGE = 1e-6  # for central differences


def _spin_2(ctx: Any, omega: Real, time: Real) -> Any:
    """Spin 2 under a full field along x. Spin 1 is its mirror image in the plane x = 0."""
    return ctx.expm(ctx.matrix([[0, omega, 0], [-omega, 0, 1], [0, -1, 0]]) * time)[:, 2]


def _equator_time(ctx: Any, omega: Real) -> Real:
    time = ctx.pi / 2
    while abs((state := _spin_2(ctx, omega, time))[2]) > 1000 * ctx.eps:
        time += state[2] / state[1]
    return time


def _angle(ctx: Any, omega: Real, driven: Real, free: Real = 0) -> Real:
    """The angle between the spins after a full field, and then a time without one."""
    x, y, z = _spin_2(ctx, omega, driven)
    turned = ctx.mpc(y, x) * ctx.expj(omega * free)
    return 2 * ctx.atan2(turned.imag, ctx.hypot(turned.real, z))


def _attained(ctx: Any) -> Iterator[tuple[Real, Real, Real]]:
    """Offsets, times, and the angle by which the best field then parts the spins."""
    for omega, time in (("0.6", "1.5"), ("1", "0.9"), ("3", "0.2"), ("1e-3", "1e-9")):
        yield ctx.mpf(omega), ctx.mpf(time), _angle(ctx, ctx.mpf(omega), ctx.mpf(time))
    # The field ends where a slice of the attack does.
    for omega, driven_slices in (("0.2", 6), ("0.55", 11)):
        driven = _equator_time(ctx, ctx.mpf(omega))
        time = driven * _SLICES / driven_slices
        yield ctx.mpf(omega), time, _angle(ctx, ctx.mpf(omega), driven, time - driven)


def _lower_bound(ctx: Any, _: random.Random) -> Iterator[Case]:
    for omega, time, angle in _attained(ctx):
        yield Case({"omega": omega, "theta": 2 * angle}, {"T": 2 * time})
    for omega, theta in ((1, 3), (2.5, 1), (40, 2)):  # here spin 1 alone needs longer
        yield Case({"omega": omega, "theta": theta}, {"T": theta})


def _flips(ctx: Any, _: random.Random) -> Iterator[Case]:
    for omega, time, angle in _attained(ctx):
        if time > 0.1:  # a smaller angle is lost in the rounding of the slices
            yield Case({"omega": omega, "theta": 2 * angle}, {"angle": angle})


def widest_angle(omega: float, time: float) -> float:
    """The largest angle between the spins that an optimiser finds, from random fields."""
    nudges = _NUDGE * np.eye(2 * _SLICES)
    offsets = np.array([-omega, omega])

    def angles(points: Reals) -> Reals:
        fields = points[:, :_SLICES] * np.exp(1j * points[:, _SLICES:])
        slices = slice_rotations(fields.view(float).reshape(-1, 2), time / _SLICES, offsets)
        by_point = Rotations(*(x.reshape(2, -1, _SLICES) for x in slices))
        first, second = product(by_point).bloch_vectors()
        chords: Reals = np.linalg.norm(first - second, axis=-1)
        return 2 * np.arcsin(chords / 2)

    def loss(point: Reals) -> tuple[float, Reals]:
        values = -angles(np.vstack([point, point + nudges, point - nudges]))
        ahead, behind = values[1:].reshape(2, -1)
        return values[0], (ahead - behind) / (2 * _NUDGE)

    starts = np.random.default_rng(0).uniform(0, 1, (_STARTS, 2 * _SLICES))
    bounds = [(-1, 1)] * _SLICES + [(None, None)] * _SLICES
    options: Any = {"ftol": 1e-15, "gtol": 1e-9}
    return -min(
        float(minimize(loss, x, jac=True, method="L-BFGS-B", bounds=bounds, options=options).fun)
        for x in starts
    )


def _attack(inputs: Mapping[str, float], _: None) -> dict[str, float]:
    """In half the bound's time the optimiser must reach θ/2, and no more."""
    bound = float(generated.lower_bound(inputs["omega"], inputs["theta"]).T)
    return {"angle": widest_angle(inputs["omega"], bound / 2)}


CHECKS = [
    Check("lower_bound", "the best field, by the matrix exponential of Eq. 1", _lower_bound),
    Check("lower_bound", "direct optimisation of the spins' angle", _flips, {"numpy": _attack}),
]
