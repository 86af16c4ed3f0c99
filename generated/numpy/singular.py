# Written by `twospin generate` for twospin. Do not edit.
"""Singular and resonant pulses."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._support import Array, doubles


class SingularEndStateResult(NamedTuple):
    x1: Array
    y1: Array
    z1: Array
    x2: Array
    y2: Array
    z2: Array


def singular_end_state(
    omega: ArrayLike,
    delta_alpha: ArrayLike,
    T_s: ArrayLike,
) -> SingularEndStateResult:
    """Both Bloch vectors after a regular, a singular and a second regular arc (Eq. 14).

    Domain: ω < 1.
    Operations: 29 arithmetic, 1 asin, 5 cos, 3 sin.
    """
    omega = doubles(omega)
    delta_alpha = doubles(delta_alpha)
    T_s = doubles(T_s)
    gamma = 2 * np.arcsin(omega)
    T_s_omega = T_s * omega
    x1_sum = T_s_omega + 3 * gamma / 2
    sin_x1_sum = np.sin(x1_sum)
    gamma_over_two = gamma / 2
    two_delta_alpha = 2 * delta_alpha
    x1_difference = T_s_omega + gamma_over_two - two_delta_alpha
    x1 = -sin_x1_sum / 2 - np.sin(x1_difference) / 2
    cos_x1_sum_over_two = np.cos(x1_sum) / 2
    y1 = cos_x1_sum_over_two - np.cos(x1_difference) / 2
    z1 = -np.cos(T_s_omega + gamma - delta_alpha)
    x2_sum = T_s_omega + two_delta_alpha + gamma_over_two
    x2 = sin_x1_sum / 2 + np.sin(x2_sum) / 2
    y2 = cos_x1_sum_over_two - np.cos(x2_sum) / 2
    z2 = -np.cos(T_s_omega + delta_alpha + gamma)
    return SingularEndStateResult(x1, y1, z1, x2, y2, z2)


class SingularPulseResult(NamedTuple):
    delta_alpha: Array
    T_r: Array
    T_s: Array
    t_f: Array
    r0: Array


def singular_pulse(omega: ArrayLike, theta: ArrayLike) -> SingularPulseResult:
    """The regular-singular pulse that turns spin 1 by θ radians and restores spin 2 (Eq. 16).

    Domain: 0 < θ ≤ π, 0 < ω ≤ sin(θ/4).
    Operations: 14 arithmetic, 1 acos, 1 asin, 2 sqrt.
    """
    omega = doubles(omega)
    theta = doubles(theta)
    omega_sq = omega * omega
    T_r = (np.pi - np.arccos(omega_sq)) / np.sqrt(omega_sq + 1)
    T_s = -(4 * np.arcsin(omega) - theta) / (2 * omega)
    delta_alpha = np.pi - theta / 2
    t_f = 2 * T_r + T_s
    r0 = np.sqrt(2.0) * omega
    return SingularPulseResult(delta_alpha, T_r, T_s, t_f, r0)


class ThresholdResult(NamedTuple):
    omega: Array


def threshold(theta: ArrayLike) -> ThresholdResult:
    """The offset at which the singular arc shrinks to nothing (Sec. 4).

    Domain: 0 < θ ≤ π.
    Operations: 1 arithmetic, 1 sin.
    """
    theta = doubles(theta)
    omega = np.sin(theta / 4)
    return ThresholdResult(omega)


class ResonantOffsetResult(NamedTuple):
    omega: Array


def resonant_offset(theta: ArrayLike, n: ArrayLike) -> ResonantOffsetResult:
    """The n-th offset at which a pulse of the least possible duration, θ, is selective (Sec.
    4).

    Domain: 0 < θ ≤ π; n = 1, 2, ….
    Operations: 8 arithmetic, 1 sqrt.
    """
    theta = doubles(theta)
    n = doubles(n)
    omega = np.sqrt(4 * np.square(np.pi) * (n * n) - theta * theta) / (2 * theta)
    return ResonantOffsetResult(omega)
