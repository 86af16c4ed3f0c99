# Written by `twospin generate` for twospin. Do not edit.
"""Singular and resonant pulses."""

from typing import Any, NamedTuple

import mpmath


class SingularEndStateResult(NamedTuple):
    x1: Any
    y1: Any
    z1: Any
    x2: Any
    y2: Any
    z2: Any


def singular_end_state(
    omega: Any,
    delta_alpha: Any,
    T_s: Any,
    *,
    ctx: Any = mpmath.mp,
) -> SingularEndStateResult:
    """Both Bloch vectors after a regular, a singular and a second regular arc (Eq. 14).

    Domain: ω < 1.
    Operations: 29 arithmetic, 1 asin, 5 cos, 3 sin.
    """
    omega = ctx.convert(omega)
    delta_alpha = ctx.convert(delta_alpha)
    T_s = ctx.convert(T_s)
    gamma = 2 * ctx.asin(omega)
    T_s_omega = T_s * omega
    x1_sum = T_s_omega + 3 * gamma / 2
    sin_x1_sum = ctx.sin(x1_sum)
    gamma_over_two = gamma / 2
    two_delta_alpha = 2 * delta_alpha
    x1_difference = T_s_omega + gamma_over_two - two_delta_alpha
    x1 = -sin_x1_sum / 2 - ctx.sin(x1_difference) / 2
    cos_x1_sum_over_two = ctx.cos(x1_sum) / 2
    y1 = cos_x1_sum_over_two - ctx.cos(x1_difference) / 2
    z1 = -ctx.cos(T_s_omega + gamma - delta_alpha)
    x2_sum = T_s_omega + two_delta_alpha + gamma_over_two
    x2 = sin_x1_sum / 2 + ctx.sin(x2_sum) / 2
    y2 = cos_x1_sum_over_two - ctx.cos(x2_sum) / 2
    z2 = -ctx.cos(T_s_omega + delta_alpha + gamma)
    return SingularEndStateResult(x1, y1, z1, x2, y2, z2)


class SingularPulseResult(NamedTuple):
    delta_alpha: Any
    T_r: Any
    T_s: Any
    t_f: Any
    r0: Any


def singular_pulse(omega: Any, theta: Any, *, ctx: Any = mpmath.mp) -> SingularPulseResult:
    """The regular-singular pulse that turns spin 1 by θ radians and restores spin 2 (Eq. 16).

    Domain: 0 < θ ≤ π, 0 < ω ≤ sin(θ/4).
    Operations: 14 arithmetic, 1 acos, 1 asin, 2 sqrt.
    """
    omega = ctx.convert(omega)
    theta = ctx.convert(theta)
    omega_sq = omega**2
    T_r = ((+ctx.pi) - ctx.acos(omega_sq)) / ctx.sqrt(omega_sq + 1)
    T_s = -(4 * ctx.asin(omega) - theta) / (2 * omega)
    delta_alpha = (+ctx.pi) - theta / 2
    t_f = 2 * T_r + T_s
    r0 = ctx.sqrt(ctx.mpf(2)) * omega
    return SingularPulseResult(delta_alpha, T_r, T_s, t_f, r0)


class ThresholdResult(NamedTuple):
    omega: Any


def threshold(theta: Any, *, ctx: Any = mpmath.mp) -> ThresholdResult:
    """The offset at which the singular arc shrinks to nothing (Sec. 4).

    Domain: 0 < θ ≤ π.
    Operations: 1 arithmetic, 1 sin.
    """
    theta = ctx.convert(theta)
    omega = ctx.sin(theta / 4)
    return ThresholdResult(omega)


class ResonantOffsetResult(NamedTuple):
    omega: Any


def resonant_offset(theta: Any, n: Any, *, ctx: Any = mpmath.mp) -> ResonantOffsetResult:
    """The n-th offset at which a pulse of the least possible duration, θ, is selective (Sec.
    4).

    Domain: 0 < θ ≤ π; n = 1, 2, ….
    Operations: 8 arithmetic, 1 sqrt.
    """
    theta = ctx.convert(theta)
    n = ctx.convert(n)
    omega = ctx.sqrt(4 * (+ctx.pi)**2 * n**2 - theta**2) / (2 * theta)
    return ResonantOffsetResult(omega)
