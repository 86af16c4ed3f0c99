# Written by `twospin generate` for twospin. Do not edit.
"""The Bloch angles in closed form."""
# ruff: noqa: E741, SIM300, RUF100

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _support
from ._support import Array, doubles


class BlochPolesResult(NamedTuple):
    r_low1: Array
    residue_high1: Array
    residue_low1: Array
    r_low2: Array
    residue_high2: Array
    residue_low2: Array


@np.errstate(all="ignore")  # np.where computes both branches
def bloch_poles(
    omega: ArrayLike,
    r0: ArrayLike,
    s: ArrayLike,
    energy: ArrayLike,
    excess: ArrayLike,
    plus: ArrayLike,
    minus: ArrayLike,
) -> BlochPolesResult:
    """For each spin, the lower pole of ψ's rate, and r² ± s at both poles (Eq. 13).

    Domain: |s| < 1.
    Operations: 43 arithmetic, 6 select, 3 sqrt.
    """
    omega = doubles(omega)
    r0 = doubles(r0)
    s = doubles(s)
    energy = doubles(energy)
    excess = doubles(excess)
    plus = doubles(plus)
    minus = doubles(minus)
    sqrt_two = np.sqrt(2.0)
    length1 = sqrt_two * np.sqrt(plus)
    length1_omega = length1 * omega
    r_high1 = length1_omega + r0
    s_below_minus_one_over_two = s < -1.0 / 2
    two_omega_sq_s = 2 * (omega * omega) * s
    r_low1 = (
        np.where(s_below_minus_one_over_two, r0 - length1_omega,
            (-2 * energy - two_omega_sq_s) / r_high1)
    )
    residue_high1 = (
        np.where(s_below_minus_one_over_two, excess + length1_omega * (r0 + r_high1) + plus,
            r_high1 * r_high1 + s)
    )
    residue_low1 = (
        np.where(s_below_minus_one_over_two, excess + plus - length1_omega * (r0 + r_low1),
            r_low1 * r_low1 + s)
    )
    length2 = sqrt_two * np.sqrt(minus)
    length2_omega = length2 * omega
    r_high2 = length2_omega + r0
    s_above_one_over_two = s > 1.0 / 2
    r_low2 = (
        np.where(s_above_one_over_two, r0 - length2_omega, (two_omega_sq_s - 2 * energy) / r_high2)
    )
    residue_high2 = (
        np.where(s_above_one_over_two, excess + length2_omega * (r0 + r_high2) + minus,
            r_high2 * r_high2 - s)
    )
    residue_low2 = (
        np.where(s_above_one_over_two, excess + minus - length2_omega * (r0 + r_low2),
            r_low2 * r_low2 - s)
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
    t: Array
    alpha: Array
    psi1: Array
    psi2: Array


@np.errstate(all="ignore")  # np.where computes both branches
def extremal_integrals(
    omega: ArrayLike,
    r0: ArrayLike,
    s: ArrayLike,
    excess: ArrayLike,
    plus: ArrayLike,
    minus: ArrayLike,
    r_min: ArrayLike,
    r_max: ArrayLike,
    mz_min: ArrayLike,
    mz_max: ArrayLike,
    g0: ArrayLike,
    g1: ArrayLike,
    r_low1: ArrayLike,
    residue_high1: ArrayLike,
    residue_low1: ArrayLike,
    r_low2: ArrayLike,
    residue_high2: ArrayLike,
    residue_low2: ArrayLike,
    sine: ArrayLike,
    cosine: ArrayLike,
) -> ExtremalIntegralsResult:
    """Time, phase and Bloch angles at r = r_min·cosine² + r_max·sine², counted from the mean
    of the values at the turning points (Eqs. 7, 10, 13).

    Domain: 0 < |s| < 1; r rises; sine, cosine ≥ 0 and their squares sum to 1.
    Operations: 277 arithmetic, 6 atan, 9 select, 10 sqrt, 1 elliprf, 6 elliprj.
    """
    omega = doubles(omega)
    r0 = doubles(r0)
    s = doubles(s)
    excess = doubles(excess)
    plus = doubles(plus)
    minus = doubles(minus)
    r_min = doubles(r_min)
    r_max = doubles(r_max)
    mz_min = doubles(mz_min)
    mz_max = doubles(mz_max)
    g0 = doubles(g0)
    g1 = doubles(g1)
    r_low1 = doubles(r_low1)
    residue_high1 = doubles(residue_high1)
    residue_low1 = doubles(residue_low1)
    r_low2 = doubles(r_low2)
    residue_high2 = doubles(residue_high2)
    residue_low2 = doubles(residue_low2)
    sine = doubles(sine)
    cosine = doubles(cosine)
    K = omega * omega + 1
    A = np.sqrt(g0 + r_min * (g1 + r_min))
    B = np.sqrt(g0 + r_max * (g1 + r_max))
    cross = g0 + g1 * (r_max / 2 + r_min / 2) + r_max * r_min
    sqrt_two = np.sqrt(2.0)
    sqrt_K = np.sqrt(K)
    A_B_plus_cross = A * B + cross
    unit = sqrt_two / (sqrt_K * np.sqrt(A_B_plus_cross))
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
    four_A_B = 4 * A * B
    length1 = sqrt_two * np.sqrt(plus)
    far_high1 = mz_min - length1
    r_high1 = length1 * omega + r0
    near_high1 = residue_high1 * residue_high1 / (K * far_high1 * (g0 + r_high1 * (g1 + r_high1)))
    A_near_high1 = A * near_high1
    B_far_high1 = B * far_high1
    gap_sum_high1 = A_near_high1 + B_far_high1
    gap_sum_high1_sq = gap_sum_high1 * gap_sum_high1
    slack_high1 = four_A_B * far_high1 * near_high1 / gap_sum_high1_sq
    far_low1 = length1 + mz_max
    r_low1_above_zero = r_low1 > 0
    near_low1 = (
        np.where(r_low1_above_zero, residue_low1 * residue_low1
            / (K * far_low1 * (g0 + r_low1 * (g1 + r_low1))), (r_min - r_low1) / omega)
    )
    A_far_low1 = A * far_low1
    B_near_low1 = B * near_low1
    gap_sum_low1 = A_far_low1 + B_near_low1
    gap_sum_low1_sq = gap_sum_low1 * gap_sum_low1
    slack_low1 = four_A_B * far_low1 * near_low1 / gap_sum_low1_sq
    length2 = sqrt_two * np.sqrt(minus)
    far_high2 = mz_min - length2
    r_high2 = length2 * omega + r0
    near_high2 = residue_high2 * residue_high2 / (K * far_high2 * (g0 + r_high2 * (g1 + r_high2)))
    A_near_high2 = A * near_high2
    B_far_high2 = B * far_high2
    gap_sum_high2 = A_near_high2 + B_far_high2
    gap_sum_high2_sq = gap_sum_high2 * gap_sum_high2
    slack_high2 = four_A_B * far_high2 * near_high2 / gap_sum_high2_sq
    far_low2 = length2 + mz_max
    r_low2_above_zero = r_low2 > 0
    near_low2 = (
        np.where(r_low2_above_zero, residue_low2 * residue_low2
            / (K * far_low2 * (g0 + r_low2 * (g1 + r_low2))), (r_min - r_low2) / omega)
    )
    A_far_low2 = A * far_low2
    B_near_low2 = B * near_low2
    gap_sum_low2 = A_far_low2 + B_near_low2
    gap_sum_low2_sq = gap_sum_low2 * gap_sum_low2
    slack_low2 = four_A_B * far_low2 * near_low2 / gap_sum_low2_sq
    gap_sum_t = A + B
    gap_sum_t_sq = gap_sum_t * gap_sum_t
    slack_t = four_A_B / gap_sum_t_sq
    A_r_max = A * r_max
    B_r_min = B * r_min
    gap_sum_alpha = A_r_max + B_r_min
    gap_sum_alpha_sq = gap_sum_alpha * gap_sum_alpha
    slack_alpha = four_A_B * r_max * r_min / gap_sum_alpha_sq
    integrals = (
        _support.carlson(cos_amplitude_sq, delta_sq, 1.0, cos_amplitude_sq + slack_high1 * z_sq,
            cos_amplitude_sq + slack_low1 * z_sq, cos_amplitude_sq + slack_high2 * z_sq,
            cos_amplitude_sq + slack_low2 * z_sq, cos_amplitude_sq + slack_t * z_sq,
            cos_amplitude_sq + slack_alpha * z_sq)
    )
    first_kind = z * integrals.rf
    r_middle = gap_sum_alpha / gap_sum_t
    kappa_t = (A - B) / gap_sum_t
    r_max_minus_r_min = r_max - r_min
    pull_t = two_A_B * sqrt_K * unit * r_max_minus_r_min / gap_sum_t_sq
    kappa_alpha = (A_r_max - B_r_min) / gap_sum_alpha
    minus_two_A_B = -2 * A * B
    pull_alpha = minus_two_A_B * omega * s * unit * r_max_minus_r_min / gap_sum_alpha_sq
    mz_middle = (A * mz_max + B * mz_min) / gap_sum_t
    near_high1_is_zero = near_high1 == 0
    kappa_high1 = (A_near_high1 - B_far_high1) / gap_sum_high1
    mz_max_minus_mz_min = mz_max - mz_min
    pull_high1 = minus_two_A_B * residue_high1 * unit * mz_max_minus_mz_min / gap_sum_high1_sq
    near_low1_is_zero = near_low1 == 0
    kappa_low1 = (A_far_low1 - B_near_low1) / gap_sum_low1
    pull_low1 = minus_two_A_B * residue_low1 * unit * mz_max_minus_mz_min / gap_sum_low1_sq
    s_below_minus_one_over_two = s < -1.0 / 2
    radial1_product = mz_middle * omega * (r0 + r_middle)
    r_middle_sq = r_middle * r_middle
    radial1 = np.where(s_below_minus_one_over_two, excess + radial1_product + plus, r_middle_sq + s)
    pi_over_two = np.pi / 2
    z_sq_z = z_sq * z
    swept_high1 = (
        np.where(near_high1_is_zero, pi_over_two,
            -kappa_high1 * pull_high1 * z_sq_z * integrals.rj[0] / 3
            - np.arctan(cos_amplitude * pull_high1 / (delta * slack_high1)))
    )
    sine_above_zero = sine > 0
    swept_low1_branch = np.where(sine_above_zero, pi_over_two, -np.pi / 2)
    swept_low1 = (
        np.where(near_low1_is_zero, swept_low1_branch,
            -kappa_low1 * pull_low1 * z_sq_z * integrals.rj[1] / 3
            - np.arctan(cos_amplitude * pull_low1 / (delta * slack_low1)))
    )
    near_high2_is_zero = near_high2 == 0
    kappa_high2 = (A_near_high2 - B_far_high2) / gap_sum_high2
    pull_high2 = minus_two_A_B * residue_high2 * unit * mz_max_minus_mz_min / gap_sum_high2_sq
    near_low2_is_zero = near_low2 == 0
    kappa_low2 = (A_far_low2 - B_near_low2) / gap_sum_low2
    pull_low2 = minus_two_A_B * residue_low2 * unit * mz_max_minus_mz_min / gap_sum_low2_sq
    s_above_one_over_two = s > 1.0 / 2
    radial2 = np.where(s_above_one_over_two, excess + minus + radial1_product, r_middle_sq - s)
    swept_high2 = (
        np.where(near_high2_is_zero, pi_over_two,
            -kappa_high2 * pull_high2 * z_sq_z * integrals.rj[2] / 3
            - np.arctan(cos_amplitude * pull_high2 / (delta * slack_high2)))
    )
    swept_low2 = (
        np.where(near_low2_is_zero, swept_low1_branch,
            -kappa_low2 * pull_low2 * z_sq_z * integrals.rj[3] / 3
            - np.arctan(cos_amplitude * pull_low2 / (delta * slack_low2)))
    )
    t = (
        first_kind * r_middle * unit + (-kappa_t * pull_t * z_sq_z * integrals.rj[4] / 3
            - np.arctan(cos_amplitude * pull_t / (delta * slack_t))) / sqrt_K
    )
    alpha = (
        first_kind * omega * s * unit / r_middle
        - kappa_alpha * pull_alpha * z_sq_z * integrals.rj[5] / 3
        - np.arctan(cos_amplitude * pull_alpha / (delta * slack_alpha))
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
