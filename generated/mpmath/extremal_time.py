# Written by `twospin generate` for twospin. Do not edit.
"""Time and phase in closed form."""

from typing import Any, NamedTuple

import mpmath

from ._support import elliprf, elliprj


class ExtremalTimeResult(NamedTuple):
    t: Any


def extremal_time(
    omega: Any,
    r_min: Any,
    r_max: Any,
    g0: Any,
    g1: Any,
    sine: Any,
    cosine: Any,
    *,
    ctx: Any = mpmath.mp,
) -> ExtremalTimeResult:
    """The time at r = r_min·cosine² + r_max·sine², counted from the mean of the values at the
    turning points (Eq. 10).

    Domain: 0 < |s| < 1; r rises; sine, cosine ≥ 0 and their squares sum to 1.
    Operations: 71 arithmetic, 1 atan, 8 sqrt, 1 elliprf, 1 elliprj.
    """
    omega = ctx.convert(omega)
    r_min = ctx.convert(r_min)
    r_max = ctx.convert(r_max)
    g0 = ctx.convert(g0)
    g1 = ctx.convert(g1)
    sine = ctx.convert(sine)
    cosine = ctx.convert(cosine)
    K = omega**2 + 1
    A = ctx.sqrt(g0 + r_min * (g1 + r_min))
    B = ctx.sqrt(g0 + r_max * (g1 + r_max))
    cross = g0 + g1 * (r_max / 2 + r_min / 2) + r_max * r_min
    sqrt_K = ctx.sqrt(K)
    A_B_plus_cross = A * B + cross
    unit = ctx.sqrt(ctx.mpf(2)) / (sqrt_K * ctx.sqrt(A_B_plus_cross))
    A_cosine_sq = A * cosine**2
    B_sine_sq = B * sine**2
    norm = A_cosine_sq + B_sine_sq
    z = (B_sine_sq - A_cosine_sq) / norm
    cos_amplitude = 2 * ctx.sqrt(A) * ctx.sqrt(B) * cosine * sine / norm
    cos_amplitude_sq = cos_amplitude**2
    two_A_B = 2 * A * B
    z_sq = z**2
    delta_sq = two_A_B * z_sq / A_B_plus_cross + cos_amplitude_sq
    delta = ctx.sqrt(delta_sq)
    first_kind = z * elliprf(cos_amplitude_sq, delta_sq, ctx.mpf(1), ctx=ctx)
    gap_sum_t = A + B
    r_middle = (A * r_max + B * r_min) / gap_sum_t
    kappa_t = (A - B) / gap_sum_t
    gap_sum_t_sq = gap_sum_t**2
    slack_t = 4 * A * B / gap_sum_t_sq
    pull_t = two_A_B * sqrt_K * unit * (r_max - r_min) / gap_sum_t_sq
    t = (
        first_kind * r_middle * unit + (-kappa_t * pull_t * (z_sq * z)
            * elliprj(cos_amplitude_sq, delta_sq, ctx.mpf(1), cos_amplitude_sq + slack_t * z_sq,
            ctx=ctx) / 3 - ctx.atan(cos_amplitude * pull_t / (delta * slack_t))) / sqrt_K
    )
    return ExtremalTimeResult(t)


class ExtremalTimeRateResult(NamedTuple):
    rate: Any
    bend: Any


def extremal_time_rate(
    omega: Any,
    r_min: Any,
    r_max: Any,
    g0: Any,
    g1: Any,
    sine: Any,
    cosine: Any,
    *,
    ctx: Any = mpmath.mp,
) -> ExtremalTimeRateResult:
    """t′ and t″/t′ in the angle whose half has this sine and cosine (Eq. 10).

    Domain: 0 < |s| < 1; r rises; sine, cosine ≥ 0 and their squares sum to 1.
    Operations: 25 arithmetic, 2 sqrt.
    """
    omega = ctx.convert(omega)
    r_min = ctx.convert(r_min)
    r_max = ctx.convert(r_max)
    g0 = ctx.convert(g0)
    g1 = ctx.convert(g1)
    sine = ctx.convert(sine)
    cosine = ctx.convert(cosine)
    K = omega**2 + 1
    r = cosine**2 * r_min + r_max * sine**2
    rate = r / (ctx.sqrt(K) * ctx.sqrt(g0 + r * (g1 + r)))
    g1_r = g1 * r
    bend = cosine * sine * (2 * g0 + g1_r) * (r_max - r_min) / (2 * r * (g0 + g1_r + r**2))
    return ExtremalTimeRateResult(rate, bend)
