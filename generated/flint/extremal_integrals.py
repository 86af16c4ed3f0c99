# Written by `twospin generate` for twospin. Do not edit.
"""The Bloch angles in closed form."""

from typing import NamedTuple

from flint import arb

from ._support import Real, above, below, elliprf, elliprj, equal, select, sqrt


class BlochPolesResult(NamedTuple):
    r_low1: arb
    residue_high1: arb
    residue_low1: arb
    r_low2: arb
    residue_high2: arb
    residue_low2: arb


def bloch_poles(
    omega: Real,
    r0: Real,
    s: Real,
    energy: Real,
    excess: Real,
    plus: Real,
    minus: Real,
) -> BlochPolesResult:
    """For each spin, the lower pole of ψ's rate, and r² ± s at both poles (Eq. 13).

    Domain: |s| < 1.
    Operations: 43 arithmetic, 6 select, 3 sqrt.
    """
    omega = arb(omega)
    r0 = arb(r0)
    s = arb(s)
    energy = arb(energy)
    excess = arb(excess)
    plus = arb(plus)
    minus = arb(minus)
    sqrt_two = sqrt(arb(2))
    length1 = sqrt_two * sqrt(plus)
    length1_omega = length1 * omega
    r_high1 = length1_omega + r0
    s_below_minus_one_over_two = below(s, arb(-1) / 2)
    two_omega_sq_s = 2 * (omega * omega) * s
    r_low1 = (
        select(s_below_minus_one_over_two, lambda: r0 - length1_omega,
            lambda: (-2 * energy - two_omega_sq_s) / r_high1)
    )
    residue_high1 = (
        select(s_below_minus_one_over_two, lambda: excess + length1_omega * (r0 + r_high1) + plus,
            lambda: r_high1 * r_high1 + s)
    )
    residue_low1 = (
        select(s_below_minus_one_over_two, lambda: excess + plus - length1_omega * (r0 + r_low1),
            lambda: r_low1 * r_low1 + s)
    )
    length2 = sqrt_two * sqrt(minus)
    length2_omega = length2 * omega
    r_high2 = length2_omega + r0
    s_above_one_over_two = above(s, arb(1) / 2)
    r_low2 = (
        select(s_above_one_over_two, lambda: r0 - length2_omega,
            lambda: (two_omega_sq_s - 2 * energy) / r_high2)
    )
    residue_high2 = (
        select(s_above_one_over_two, lambda: excess + length2_omega * (r0 + r_high2) + minus,
            lambda: r_high2 * r_high2 - s)
    )
    residue_low2 = (
        select(s_above_one_over_two, lambda: excess + minus - length2_omega * (r0 + r_low2),
            lambda: r_low2 * r_low2 - s)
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
    t: arb
    alpha: arb
    psi1: arb
    psi2: arb


def extremal_integrals(
    omega: Real,
    r0: Real,
    s: Real,
    excess: Real,
    plus: Real,
    minus: Real,
    r_min: Real,
    r_max: Real,
    mz_min: Real,
    mz_max: Real,
    g0: Real,
    g1: Real,
    r_low1: Real,
    residue_high1: Real,
    residue_low1: Real,
    r_low2: Real,
    residue_high2: Real,
    residue_low2: Real,
    sine: Real,
    cosine: Real,
) -> ExtremalIntegralsResult:
    """Time, phase and Bloch angles at r = r_min·cosine² + r_max·sine², counted from the mean
    of the values at the turning points (Eqs. 7, 10, 13).

    Domain: 0 < |s| < 1; r rises; sine, cosine ≥ 0 and their squares sum to 1.
    Operations: 277 arithmetic, 6 atan, 9 select, 10 sqrt, 1 elliprf, 6 elliprj.
    """
    omega = arb(omega)
    r0 = arb(r0)
    s = arb(s)
    excess = arb(excess)
    plus = arb(plus)
    minus = arb(minus)
    r_min = arb(r_min)
    r_max = arb(r_max)
    mz_min = arb(mz_min)
    mz_max = arb(mz_max)
    g0 = arb(g0)
    g1 = arb(g1)
    r_low1 = arb(r_low1)
    residue_high1 = arb(residue_high1)
    residue_low1 = arb(residue_low1)
    r_low2 = arb(r_low2)
    residue_high2 = arb(residue_high2)
    residue_low2 = arb(residue_low2)
    sine = arb(sine)
    cosine = arb(cosine)
    K = omega * omega + 1
    A = sqrt(g0 + r_min * (g1 + r_min))
    B = sqrt(g0 + r_max * (g1 + r_max))
    cross = g0 + g1 * (r_max / 2 + r_min / 2) + r_max * r_min
    sqrt_two = sqrt(arb(2))
    sqrt_K = sqrt(K)
    A_B_plus_cross = A * B + cross
    unit = sqrt_two / (sqrt_K * sqrt(A_B_plus_cross))
    A_cosine_sq = A * (cosine * cosine)
    B_sine_sq = B * (sine * sine)
    norm = A_cosine_sq + B_sine_sq
    z = (B_sine_sq - A_cosine_sq) / norm
    cos_amplitude = 2 * sqrt(A) * sqrt(B) * cosine * sine / norm
    cos_amplitude_sq = cos_amplitude * cos_amplitude
    two_A_B = 2 * A * B
    z_sq = z * z
    delta_sq = two_A_B * z_sq / A_B_plus_cross + cos_amplitude_sq
    delta = sqrt(delta_sq)
    first_kind = z * elliprf(cos_amplitude_sq, delta_sq, arb(1))
    A_r_max = A * r_max
    B_r_min = B * r_min
    gap_sum_alpha = A_r_max + B_r_min
    gap_sum_t = A + B
    r_middle = gap_sum_alpha / gap_sum_t
    kappa_t = (A - B) / gap_sum_t
    four_A_B = 4 * A * B
    gap_sum_t_sq = gap_sum_t * gap_sum_t
    slack_t = four_A_B / gap_sum_t_sq
    r_max_minus_r_min = r_max - r_min
    pull_t = two_A_B * sqrt_K * unit * r_max_minus_r_min / gap_sum_t_sq
    kappa_alpha = (A_r_max - B_r_min) / gap_sum_alpha
    gap_sum_alpha_sq = gap_sum_alpha * gap_sum_alpha
    slack_alpha = four_A_B * r_max * r_min / gap_sum_alpha_sq
    minus_two_A_B = -2 * A * B
    pull_alpha = minus_two_A_B * omega * s * unit * r_max_minus_r_min / gap_sum_alpha_sq
    s_above_one_over_two = above(s, arb(1) / 2)
    A_mz_max_plus_B_mz_min = A * mz_max + B * mz_min
    if s_above_one_over_two is not False:
        mz_middle = A_mz_max_plus_B_mz_min / gap_sum_t
    s_below_minus_one_over_two = below(s, arb(-1) / 2)
    if s_below_minus_one_over_two is not False:
        mz_middle_2 = A_mz_max_plus_B_mz_min / gap_sum_t
    length1 = sqrt_two * sqrt(plus)
    r_high1 = length1 * omega + r0
    far_high1 = mz_min - length1
    near_high1 = residue_high1 * residue_high1 / (K * far_high1 * (g0 + r_high1 * (g1 + r_high1)))
    far_low1 = length1 + mz_max
    r_low1_above_zero = above(r_low1, arb(0))
    near_low1 = (
        select(r_low1_above_zero, lambda: residue_low1 * residue_low1
            / (K * far_low1 * (g0 + r_low1 * (g1 + r_low1))), lambda: (r_min - r_low1) / omega)
    )
    A_near_high1 = A * near_high1
    B_far_high1 = B * far_high1
    gap_sum_high1 = A_near_high1 + B_far_high1
    near_high1_is_zero = equal(near_high1, arb(0))
    if near_high1_is_zero is not True:
        kappa_high1 = (A_near_high1 - B_far_high1) / gap_sum_high1
        gap_sum_high1_sq = gap_sum_high1 * gap_sum_high1
        slack_high1 = four_A_B * far_high1 * near_high1 / gap_sum_high1_sq
    mz_max_minus_mz_min = mz_max - mz_min
    if near_high1_is_zero is not True:
        pull_high1 = minus_two_A_B * residue_high1 * unit * mz_max_minus_mz_min / gap_sum_high1_sq
    A_far_low1 = A * far_low1
    B_near_low1 = B * near_low1
    gap_sum_low1 = A_far_low1 + B_near_low1
    near_low1_is_zero = equal(near_low1, arb(0))
    if near_low1_is_zero is not True:
        kappa_low1 = (A_far_low1 - B_near_low1) / gap_sum_low1
        gap_sum_low1_sq = gap_sum_low1 * gap_sum_low1
        slack_low1 = four_A_B * far_low1 * near_low1 / gap_sum_low1_sq
        pull_low1 = minus_two_A_B * residue_low1 * unit * mz_max_minus_mz_min / gap_sum_low1_sq
    r0_plus_r_middle = r0 + r_middle
    r_middle_sq = r_middle * r_middle
    radial1 = (
        select(s_below_minus_one_over_two, lambda: excess + mz_middle_2 * omega * r0_plus_r_middle
            + plus, lambda: r_middle_sq + s)
    )
    pi_over_two = arb.pi() / 2
    z_sq_z = z_sq * z
    swept_high1 = (
        select(near_high1_is_zero, lambda: pi_over_two,
            lambda: -kappa_high1 * pull_high1 * z_sq_z
            * elliprj(cos_amplitude_sq, delta_sq, arb(1), cos_amplitude_sq + slack_high1 * z_sq) / 3
            - arb.atan(cos_amplitude * pull_high1 / (delta * slack_high1)))
    )
    sine_above_zero = above(sine, arb(0))
    swept_low1_branch = select(sine_above_zero, lambda: pi_over_two, lambda: -arb.pi() / 2)
    swept_low1 = (
        select(near_low1_is_zero, lambda: swept_low1_branch,
            lambda: -kappa_low1 * pull_low1 * z_sq_z
            * elliprj(cos_amplitude_sq, delta_sq, arb(1), cos_amplitude_sq + slack_low1 * z_sq) / 3
            - arb.atan(cos_amplitude * pull_low1 / (delta * slack_low1)))
    )
    length2 = sqrt_two * sqrt(minus)
    r_high2 = length2 * omega + r0
    far_high2 = mz_min - length2
    near_high2 = residue_high2 * residue_high2 / (K * far_high2 * (g0 + r_high2 * (g1 + r_high2)))
    far_low2 = length2 + mz_max
    r_low2_above_zero = above(r_low2, arb(0))
    near_low2 = (
        select(r_low2_above_zero, lambda: residue_low2 * residue_low2
            / (K * far_low2 * (g0 + r_low2 * (g1 + r_low2))), lambda: (r_min - r_low2) / omega)
    )
    A_near_high2 = A * near_high2
    B_far_high2 = B * far_high2
    gap_sum_high2 = A_near_high2 + B_far_high2
    near_high2_is_zero = equal(near_high2, arb(0))
    if near_high2_is_zero is not True:
        kappa_high2 = (A_near_high2 - B_far_high2) / gap_sum_high2
        gap_sum_high2_sq = gap_sum_high2 * gap_sum_high2
        slack_high2 = four_A_B * far_high2 * near_high2 / gap_sum_high2_sq
        pull_high2 = minus_two_A_B * residue_high2 * unit * mz_max_minus_mz_min / gap_sum_high2_sq
    A_far_low2 = A * far_low2
    B_near_low2 = B * near_low2
    gap_sum_low2 = A_far_low2 + B_near_low2
    near_low2_is_zero = equal(near_low2, arb(0))
    if near_low2_is_zero is not True:
        kappa_low2 = (A_far_low2 - B_near_low2) / gap_sum_low2
        gap_sum_low2_sq = gap_sum_low2 * gap_sum_low2
        slack_low2 = four_A_B * far_low2 * near_low2 / gap_sum_low2_sq
        pull_low2 = minus_two_A_B * residue_low2 * unit * mz_max_minus_mz_min / gap_sum_low2_sq
    radial2 = (
        select(s_above_one_over_two, lambda: excess + minus + mz_middle * omega * r0_plus_r_middle,
            lambda: r_middle_sq - s)
    )
    swept_high2 = (
        select(near_high2_is_zero, lambda: pi_over_two,
            lambda: -kappa_high2 * pull_high2 * z_sq_z
            * elliprj(cos_amplitude_sq, delta_sq, arb(1), cos_amplitude_sq + slack_high2 * z_sq) / 3
            - arb.atan(cos_amplitude * pull_high2 / (delta * slack_high2)))
    )
    swept_low2 = (
        select(near_low2_is_zero, lambda: swept_low1_branch,
            lambda: -kappa_low2 * pull_low2 * z_sq_z
            * elliprj(cos_amplitude_sq, delta_sq, arb(1), cos_amplitude_sq + slack_low2 * z_sq) / 3
            - arb.atan(cos_amplitude * pull_low2 / (delta * slack_low2)))
    )
    t = (
        first_kind * r_middle * unit + (-kappa_t * pull_t * z_sq_z
            * elliprj(cos_amplitude_sq, delta_sq, arb(1), cos_amplitude_sq + slack_t * z_sq) / 3
            - arb.atan(cos_amplitude * pull_t / (delta * slack_t))) / sqrt_K
    )
    alpha = (
        first_kind * omega * s * unit / r_middle
        - kappa_alpha * pull_alpha * z_sq_z
        * elliprj(cos_amplitude_sq, delta_sq, arb(1), cos_amplitude_sq + slack_alpha * z_sq) / 3
        - arb.atan(cos_amplitude * pull_alpha / (delta * slack_alpha))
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
