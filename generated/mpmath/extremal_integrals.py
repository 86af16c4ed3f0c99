# Written by `twospin generate` for twospin. Do not edit.
"""The Bloch angles in closed form."""
# ruff: noqa: E741, SIM300, RUF100

from typing import Any, NamedTuple

import mpmath

from ._support import elliprf, elliprj


class BlochPolesResult(NamedTuple):
    r_low1: Any
    residue_high1: Any
    residue_low1: Any
    r_low2: Any
    residue_high2: Any
    residue_low2: Any


def bloch_poles(
    omega: Any,
    r0: Any,
    s: Any,
    energy: Any,
    excess: Any,
    plus: Any,
    minus: Any,
    *,
    ctx: Any = mpmath.mp,
) -> BlochPolesResult:
    """For each spin, the lower pole of ψ's rate, and r² ± s at both poles (Eq. 13).

    Domain: |s| < 1.
    Operations: 43 arithmetic, 6 select, 3 sqrt.
    """
    omega = ctx.convert(omega)
    r0 = ctx.convert(r0)
    s = ctx.convert(s)
    energy = ctx.convert(energy)
    excess = ctx.convert(excess)
    plus = ctx.convert(plus)
    minus = ctx.convert(minus)
    sqrt_two = ctx.sqrt(ctx.mpf(2))
    length1 = sqrt_two * ctx.sqrt(plus)
    length1_omega = length1 * omega
    r_high1 = length1_omega + r0
    s_below_minus_one_over_two = s < ctx.mpf(-1) / 2
    two_omega_sq_s = 2 * omega**2 * s
    r_low1 = (
        r0 - length1_omega if s_below_minus_one_over_two
        else (-2 * energy - two_omega_sq_s) / r_high1
    )
    residue_high1 = (
        excess + length1_omega * (r0 + r_high1) + plus if s_below_minus_one_over_two else r_high1**2
        + s
    )
    residue_low1 = (
        excess + plus - length1_omega * (r0 + r_low1) if s_below_minus_one_over_two else r_low1**2
        + s
    )
    length2 = sqrt_two * ctx.sqrt(minus)
    length2_omega = length2 * omega
    r_high2 = length2_omega + r0
    s_above_one_over_two = s > ctx.mpf(1) / 2
    r_low2 = r0 - length2_omega if s_above_one_over_two else (two_omega_sq_s - 2 * energy) / r_high2
    residue_high2 = (
        excess + length2_omega * (r0 + r_high2) + minus if s_above_one_over_two else r_high2**2 - s
    )
    residue_low2 = (
        excess + minus - length2_omega * (r0 + r_low2) if s_above_one_over_two else r_low2**2 - s
    )
    return BlochPolesResult(
        r_low1,
        residue_high1,
        residue_low1,
        r_low2,
        residue_high2,
        residue_low2,
    )


class ExtremalIntegralsResult(NamedTuple):
    t: Any
    alpha: Any
    psi1: Any
    psi2: Any


def extremal_integrals(
    omega: Any,
    r0: Any,
    s: Any,
    excess: Any,
    plus: Any,
    minus: Any,
    r_min: Any,
    r_max: Any,
    mz_min: Any,
    mz_max: Any,
    g0: Any,
    g1: Any,
    r_low1: Any,
    residue_high1: Any,
    residue_low1: Any,
    r_low2: Any,
    residue_high2: Any,
    residue_low2: Any,
    sine: Any,
    cosine: Any,
    *,
    ctx: Any = mpmath.mp,
) -> ExtremalIntegralsResult:
    """Time, phase and Bloch angles at r = r_min·cosine² + r_max·sine², counted from the mean
    of the values at the turning points (Eqs. 7, 10, 13).

    Domain: 0 < |s| < 1; r rises; sine, cosine ≥ 0 and their squares sum to 1.
    Operations: 277 arithmetic, 6 atan, 9 select, 10 sqrt, 1 elliprf, 6 elliprj.
    """
    omega = ctx.convert(omega)
    r0 = ctx.convert(r0)
    s = ctx.convert(s)
    excess = ctx.convert(excess)
    plus = ctx.convert(plus)
    minus = ctx.convert(minus)
    r_min = ctx.convert(r_min)
    r_max = ctx.convert(r_max)
    mz_min = ctx.convert(mz_min)
    mz_max = ctx.convert(mz_max)
    g0 = ctx.convert(g0)
    g1 = ctx.convert(g1)
    r_low1 = ctx.convert(r_low1)
    residue_high1 = ctx.convert(residue_high1)
    residue_low1 = ctx.convert(residue_low1)
    r_low2 = ctx.convert(r_low2)
    residue_high2 = ctx.convert(residue_high2)
    residue_low2 = ctx.convert(residue_low2)
    sine = ctx.convert(sine)
    cosine = ctx.convert(cosine)
    K = omega**2 + 1
    A = ctx.sqrt(g0 + r_min * (g1 + r_min))
    B = ctx.sqrt(g0 + r_max * (g1 + r_max))
    cross = g0 + g1 * (r_max / 2 + r_min / 2) + r_max * r_min
    sqrt_two = ctx.sqrt(ctx.mpf(2))
    sqrt_K = ctx.sqrt(K)
    A_B_plus_cross = A * B + cross
    unit = sqrt_two / (sqrt_K * ctx.sqrt(A_B_plus_cross))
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
    A_r_max = A * r_max
    B_r_min = B * r_min
    gap_sum_alpha = A_r_max + B_r_min
    gap_sum_t = A + B
    r_middle = gap_sum_alpha / gap_sum_t
    kappa_t = (A - B) / gap_sum_t
    four_A_B = 4 * A * B
    gap_sum_t_sq = gap_sum_t**2
    slack_t = four_A_B / gap_sum_t_sq
    r_max_minus_r_min = r_max - r_min
    pull_t = two_A_B * sqrt_K * unit * r_max_minus_r_min / gap_sum_t_sq
    kappa_alpha = (A_r_max - B_r_min) / gap_sum_alpha
    gap_sum_alpha_sq = gap_sum_alpha**2
    slack_alpha = four_A_B * r_max * r_min / gap_sum_alpha_sq
    minus_two_A_B = -2 * A * B
    pull_alpha = minus_two_A_B * omega * s * unit * r_max_minus_r_min / gap_sum_alpha_sq
    s_above_one_over_two = s > ctx.mpf(1) / 2
    A_mz_max_plus_B_mz_min = A * mz_max + B * mz_min
    if s_above_one_over_two:
        mz_middle = A_mz_max_plus_B_mz_min / gap_sum_t
    s_below_minus_one_over_two = s < ctx.mpf(-1) / 2
    if s_below_minus_one_over_two:
        mz_middle_2 = A_mz_max_plus_B_mz_min / gap_sum_t
    length1 = sqrt_two * ctx.sqrt(plus)
    r_high1 = length1 * omega + r0
    far_high1 = mz_min - length1
    near_high1 = residue_high1**2 / (K * far_high1 * (g0 + r_high1 * (g1 + r_high1)))
    far_low1 = length1 + mz_max
    r_low1_above_zero = r_low1 > 0
    near_low1 = (
        residue_low1**2 / (K * far_low1 * (g0 + r_low1 * (g1 + r_low1))) if r_low1_above_zero
        else (r_min - r_low1) / omega
    )
    A_near_high1 = A * near_high1
    B_far_high1 = B * far_high1
    gap_sum_high1 = A_near_high1 + B_far_high1
    near_high1_is_zero = near_high1 == 0
    if not near_high1_is_zero:
        kappa_high1 = (A_near_high1 - B_far_high1) / gap_sum_high1
        gap_sum_high1_sq = gap_sum_high1**2
        slack_high1 = four_A_B * far_high1 * near_high1 / gap_sum_high1_sq
    mz_max_minus_mz_min = mz_max - mz_min
    if not near_high1_is_zero:
        pull_high1 = minus_two_A_B * residue_high1 * unit * mz_max_minus_mz_min / gap_sum_high1_sq
    A_far_low1 = A * far_low1
    B_near_low1 = B * near_low1
    gap_sum_low1 = A_far_low1 + B_near_low1
    near_low1_is_zero = near_low1 == 0
    if not near_low1_is_zero:
        kappa_low1 = (A_far_low1 - B_near_low1) / gap_sum_low1
        gap_sum_low1_sq = gap_sum_low1**2
        slack_low1 = four_A_B * far_low1 * near_low1 / gap_sum_low1_sq
        pull_low1 = minus_two_A_B * residue_low1 * unit * mz_max_minus_mz_min / gap_sum_low1_sq
    r0_plus_r_middle = r0 + r_middle
    r_middle_sq = r_middle**2
    radial1 = (
        excess + mz_middle_2 * omega * r0_plus_r_middle + plus if s_below_minus_one_over_two
        else r_middle_sq + s
    )
    pi_over_two = (+ctx.pi) / 2
    z_sq_z = z_sq * z
    swept_high1 = (
        pi_over_two if near_high1_is_zero
        else -kappa_high1 * pull_high1 * z_sq_z
        * elliprj(cos_amplitude_sq, delta_sq, ctx.mpf(1), cos_amplitude_sq + slack_high1 * z_sq,
            ctx=ctx) / 3 - ctx.atan(cos_amplitude * pull_high1 / (delta * slack_high1))
    )
    sine_above_zero = sine > 0
    swept_low1_branch = pi_over_two if sine_above_zero else -(+ctx.pi) / 2
    swept_low1 = (
        swept_low1_branch if near_low1_is_zero
        else -kappa_low1 * pull_low1 * z_sq_z
        * elliprj(cos_amplitude_sq, delta_sq, ctx.mpf(1), cos_amplitude_sq + slack_low1 * z_sq,
            ctx=ctx) / 3 - ctx.atan(cos_amplitude * pull_low1 / (delta * slack_low1))
    )
    length2 = sqrt_two * ctx.sqrt(minus)
    r_high2 = length2 * omega + r0
    far_high2 = mz_min - length2
    near_high2 = residue_high2**2 / (K * far_high2 * (g0 + r_high2 * (g1 + r_high2)))
    far_low2 = length2 + mz_max
    r_low2_above_zero = r_low2 > 0
    near_low2 = (
        residue_low2**2 / (K * far_low2 * (g0 + r_low2 * (g1 + r_low2))) if r_low2_above_zero
        else (r_min - r_low2) / omega
    )
    A_near_high2 = A * near_high2
    B_far_high2 = B * far_high2
    gap_sum_high2 = A_near_high2 + B_far_high2
    near_high2_is_zero = near_high2 == 0
    if not near_high2_is_zero:
        kappa_high2 = (A_near_high2 - B_far_high2) / gap_sum_high2
        gap_sum_high2_sq = gap_sum_high2**2
        slack_high2 = four_A_B * far_high2 * near_high2 / gap_sum_high2_sq
        pull_high2 = minus_two_A_B * residue_high2 * unit * mz_max_minus_mz_min / gap_sum_high2_sq
    A_far_low2 = A * far_low2
    B_near_low2 = B * near_low2
    gap_sum_low2 = A_far_low2 + B_near_low2
    near_low2_is_zero = near_low2 == 0
    if not near_low2_is_zero:
        kappa_low2 = (A_far_low2 - B_near_low2) / gap_sum_low2
        gap_sum_low2_sq = gap_sum_low2**2
        slack_low2 = four_A_B * far_low2 * near_low2 / gap_sum_low2_sq
        pull_low2 = minus_two_A_B * residue_low2 * unit * mz_max_minus_mz_min / gap_sum_low2_sq
    radial2 = (
        excess + minus + mz_middle * omega * r0_plus_r_middle if s_above_one_over_two
        else r_middle_sq - s
    )
    swept_high2 = (
        pi_over_two if near_high2_is_zero
        else -kappa_high2 * pull_high2 * z_sq_z
        * elliprj(cos_amplitude_sq, delta_sq, ctx.mpf(1), cos_amplitude_sq + slack_high2 * z_sq,
            ctx=ctx) / 3 - ctx.atan(cos_amplitude * pull_high2 / (delta * slack_high2))
    )
    swept_low2 = (
        swept_low1_branch if near_low2_is_zero
        else -kappa_low2 * pull_low2 * z_sq_z
        * elliprj(cos_amplitude_sq, delta_sq, ctx.mpf(1), cos_amplitude_sq + slack_low2 * z_sq,
            ctx=ctx) / 3 - ctx.atan(cos_amplitude * pull_low2 / (delta * slack_low2))
    )
    t = (
        first_kind * r_middle * unit + (-kappa_t * pull_t * z_sq_z
            * elliprj(cos_amplitude_sq, delta_sq, ctx.mpf(1), cos_amplitude_sq + slack_t * z_sq,
            ctx=ctx) / 3 - ctx.atan(cos_amplitude * pull_t / (delta * slack_t))) / sqrt_K
    )
    alpha = (
        first_kind * omega * s * unit / r_middle
        - kappa_alpha * pull_alpha * z_sq_z
        * elliprj(cos_amplitude_sq, delta_sq, ctx.mpf(1), cos_amplitude_sq + slack_alpha * z_sq,
            ctx=ctx) / 3 - ctx.atan(cos_amplitude * pull_alpha / (delta * slack_alpha))
    )
    psi1 = (
        first_kind * length1 * radial1 * unit * gap_sum_t_sq / (gap_sum_high1 * gap_sum_low1)
        + swept_high1 / 2 - swept_low1 / 2
    )
    psi2 = (
        first_kind * length2 * radial2 * unit * gap_sum_t_sq / (gap_sum_high2 * gap_sum_low2)
        + swept_high2 / 2 - swept_low2 / 2
    )
    return ExtremalIntegralsResult(t, alpha, psi1, psi2)
