# Written by `twospin generate` for twospin. Do not edit.
"""Time and phase in closed form."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _support
from ._support import Array, doubles


class ExtremalTimeResult(NamedTuple):
    t: Array


def extremal_time(
    omega: ArrayLike,
    r_min: ArrayLike,
    r_max: ArrayLike,
    g0: ArrayLike,
    g1: ArrayLike,
    sine: ArrayLike,
    cosine: ArrayLike,
) -> ExtremalTimeResult:
    """The time at r = r_min·cosine² + r_max·sine², counted from the mean of the values at the
    turning points (Eq. 10).

    Domain: 0 < |s| < 1; r rises; sine, cosine ≥ 0 and their squares sum to 1.
    Operations: 71 arithmetic, 1 atan, 8 sqrt, 1 elliprf, 1 elliprj.
    """
    omega = doubles(omega)
    r_min = doubles(r_min)
    r_max = doubles(r_max)
    g0 = doubles(g0)
    g1 = doubles(g1)
    sine = doubles(sine)
    cosine = doubles(cosine)
    K = omega * omega + 1
    A = np.sqrt(g0 + r_min * (g1 + r_min))
    B = np.sqrt(g0 + r_max * (g1 + r_max))
    cross = g0 + g1 * (r_max / 2 + r_min / 2) + r_max * r_min
    sqrt_K = np.sqrt(K)
    A_B_plus_cross = A * B + cross
    unit = np.sqrt(2.0) / (sqrt_K * np.sqrt(A_B_plus_cross))
    A_cosine_sq = A * (cosine * cosine)
    B_sine_sq = B * (sine * sine)
    norm = A_cosine_sq + B_sine_sq
    z = (B_sine_sq - A_cosine_sq) / norm
    cos_amplitude = 2 * np.sqrt(A) * np.sqrt(B) * cosine * sine / norm
    cos_amplitude_sq = cos_amplitude * cos_amplitude
    two_A_B = 2 * A * B
    z_sq = z * z
    delta_sq = two_A_B * z_sq / A_B_plus_cross + cos_amplitude_sq
    delta = np.sqrt(delta_sq)
    gap_sum_t = A + B
    gap_sum_t_sq = gap_sum_t * gap_sum_t
    slack_t = 4 * A * B / gap_sum_t_sq
    integrals = _support.carlson(cos_amplitude_sq, delta_sq, 1.0, cos_amplitude_sq + slack_t * z_sq)
    first_kind = z * integrals.rf
    r_middle = (A * r_max + B * r_min) / gap_sum_t
    kappa_t = (A - B) / gap_sum_t
    pull_t = two_A_B * sqrt_K * unit * (r_max - r_min) / gap_sum_t_sq
    t = (
        first_kind * r_middle * unit + (-kappa_t * pull_t * (z_sq * z) * integrals.rj[0] / 3
            - np.arctan(cos_amplitude * pull_t / (delta * slack_t))) / sqrt_K
    )
    return ExtremalTimeResult(t)


class ExtremalTimeRateResult(NamedTuple):
    rate: Array
    bend: Array


def extremal_time_rate(
    omega: ArrayLike,
    r_min: ArrayLike,
    r_max: ArrayLike,
    g0: ArrayLike,
    g1: ArrayLike,
    sine: ArrayLike,
    cosine: ArrayLike,
) -> ExtremalTimeRateResult:
    """t′ and t″/t′ in the angle whose half has this sine and cosine (Eq. 10).

    Domain: 0 < |s| < 1; r rises; sine, cosine ≥ 0 and their squares sum to 1.
    Operations: 25 arithmetic, 2 sqrt.
    """
    omega = doubles(omega)
    r_min = doubles(r_min)
    r_max = doubles(r_max)
    g0 = doubles(g0)
    g1 = doubles(g1)
    sine = doubles(sine)
    cosine = doubles(cosine)
    K = omega * omega + 1
    r = cosine * cosine * r_min + r_max * (sine * sine)
    rate = r / (np.sqrt(K) * np.sqrt(g0 + r * (g1 + r)))
    g1_r = g1 * r
    bend = cosine * sine * (2 * g0 + g1_r) * (r_max - r_min) / (2 * r * (g0 + g1_r + r * r))
    return ExtremalTimeRateResult(rate, bend)
