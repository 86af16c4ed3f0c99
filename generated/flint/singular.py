# Written by `twospin generate` for twospin. Do not edit.
"""Singular and resonant pulses."""

from typing import NamedTuple

from flint import arb

from ._support import Real, acos, asin, sqrt, square


class SingularEndStateResult(NamedTuple):
    x1: arb
    y1: arb
    z1: arb
    x2: arb
    y2: arb
    z2: arb


def singular_end_state(omega: Real, delta_alpha: Real, T_s: Real) -> SingularEndStateResult:
    """Both Bloch vectors after a regular, a singular and a second regular arc (Eq. 14).

    Domain: ω < 1.
    Operations: 29 arithmetic, 1 asin, 5 cos, 3 sin.
    """
    omega = arb(omega)
    delta_alpha = arb(delta_alpha)
    T_s = arb(T_s)
    gamma = 2 * asin(omega)
    T_s_omega = T_s * omega
    x1_sum = T_s_omega + 3 * gamma / 2
    sin_x1_sum = arb.sin(x1_sum)
    gamma_over_two = gamma / 2
    two_delta_alpha = 2 * delta_alpha
    x1_difference = T_s_omega + gamma_over_two - two_delta_alpha
    x1 = -sin_x1_sum / 2 - arb.sin(x1_difference) / 2
    cos_x1_sum_over_two = arb.cos(x1_sum) / 2
    y1 = cos_x1_sum_over_two - arb.cos(x1_difference) / 2
    z1 = -arb.cos(T_s_omega + gamma - delta_alpha)
    x2_sum = T_s_omega + two_delta_alpha + gamma_over_two
    x2 = sin_x1_sum / 2 + arb.sin(x2_sum) / 2
    y2 = cos_x1_sum_over_two - arb.cos(x2_sum) / 2
    z2 = -arb.cos(T_s_omega + delta_alpha + gamma)
    return SingularEndStateResult(x1, y1, z1, x2, y2, z2)


class SingularPulseResult(NamedTuple):
    delta_alpha: arb
    T_r: arb
    T_s: arb
    t_f: arb
    r0: arb


def singular_pulse(omega: Real, theta: Real) -> SingularPulseResult:
    """The regular-singular pulse that turns spin 1 by θ radians and restores spin 2 (Eq. 16).

    Domain: 0 < θ ≤ π, 0 < ω ≤ sin(θ/4).
    Operations: 14 arithmetic, 1 acos, 1 asin, 2 sqrt.
    """
    omega = arb(omega)
    theta = arb(theta)
    omega_sq = omega * omega
    T_r = (arb.pi() - acos(omega_sq)) / sqrt(omega_sq + 1)
    T_s = -(4 * asin(omega) - theta) / (2 * omega)
    delta_alpha = arb.pi() - theta / 2
    t_f = 2 * T_r + T_s
    r0 = sqrt(arb(2)) * omega
    return SingularPulseResult(delta_alpha, T_r, T_s, t_f, r0)


class ThresholdResult(NamedTuple):
    omega: arb


def threshold(theta: Real) -> ThresholdResult:
    """The offset at which the singular arc shrinks to nothing (Sec. 4).

    Domain: 0 < θ ≤ π.
    Operations: 1 arithmetic, 1 sin.
    """
    theta = arb(theta)
    omega = arb.sin(theta / 4)
    return ThresholdResult(omega)


class ResonantOffsetResult(NamedTuple):
    omega: arb


def resonant_offset(theta: Real, n: Real) -> ResonantOffsetResult:
    """The n-th offset at which a pulse of the least possible duration, θ, is selective (Sec.
    4).

    Domain: 0 < θ ≤ π; n = 1, 2, ….
    Operations: 8 arithmetic, 1 sqrt.
    """
    theta = arb(theta)
    n = arb(n)
    omega = sqrt(4 * square(arb.pi()) * (n * n) - theta * theta) / (2 * theta)
    return ResonantOffsetResult(omega)
