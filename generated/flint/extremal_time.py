# Written by `twospin generate` for twospin. Do not edit.
"""Time and phase in closed form."""

from typing import NamedTuple

from flint import arb

from ._support import Real, elliprf, elliprj, sqrt


class ExtremalTimeResult(NamedTuple):
    t: arb


def extremal_time(
    omega: Real,
    r_min: Real,
    r_max: Real,
    g0: Real,
    g1: Real,
    sine: Real,
    cosine: Real,
) -> ExtremalTimeResult:
    """The time at r = r_min·cosine² + r_max·sine², counted from the mean of the values at the
    turning points (Eq. 10).

    Domain: 0 < |s| < 1; r rises; sine, cosine ≥ 0 and their squares sum to 1.
    Operations: 71 arithmetic, 1 atan, 8 sqrt, 1 elliprf, 1 elliprj.
    """
    omega = arb(omega)
    r_min = arb(r_min)
    r_max = arb(r_max)
    g0 = arb(g0)
    g1 = arb(g1)
    sine = arb(sine)
    cosine = arb(cosine)
    K = omega * omega + 1
    A = sqrt(g0 + r_min * (g1 + r_min))
    B = sqrt(g0 + r_max * (g1 + r_max))
    cross = g0 + g1 * (r_max / 2 + r_min / 2) + r_max * r_min
    sqrt_K = sqrt(K)
    A_B_plus_cross = A * B + cross
    unit = sqrt(arb(2)) / (sqrt_K * sqrt(A_B_plus_cross))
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
    gap_sum_t = A + B
    r_middle = (A * r_max + B * r_min) / gap_sum_t
    kappa_t = (A - B) / gap_sum_t
    gap_sum_t_sq = gap_sum_t * gap_sum_t
    slack_t = 4 * A * B / gap_sum_t_sq
    pull_t = two_A_B * sqrt_K * unit * (r_max - r_min) / gap_sum_t_sq
    t = (
        first_kind * r_middle * unit + (-kappa_t * pull_t * (z_sq * z)
            * elliprj(cos_amplitude_sq, delta_sq, arb(1), cos_amplitude_sq + slack_t * z_sq) / 3
            - arb.atan(cos_amplitude * pull_t / (delta * slack_t))) / sqrt_K
    )
    return ExtremalTimeResult(t)


class ExtremalTimeRateResult(NamedTuple):
    rate: arb
    bend: arb


def extremal_time_rate(
    omega: Real,
    r_min: Real,
    r_max: Real,
    g0: Real,
    g1: Real,
    sine: Real,
    cosine: Real,
) -> ExtremalTimeRateResult:
    """t′ and t″/t′ in the angle whose half has this sine and cosine (Eq. 10).

    Domain: 0 < |s| < 1; r rises; sine, cosine ≥ 0 and their squares sum to 1.
    Operations: 25 arithmetic, 2 sqrt.
    """
    omega = arb(omega)
    r_min = arb(r_min)
    r_max = arb(r_max)
    g0 = arb(g0)
    g1 = arb(g1)
    sine = arb(sine)
    cosine = arb(cosine)
    K = omega * omega + 1
    r = cosine * cosine * r_min + r_max * (sine * sine)
    rate = r / (sqrt(K) * sqrt(g0 + r * (g1 + r)))
    g1_r = g1 * r
    bend = cosine * sine * (2 * g0 + g1_r) * (r_max - r_min) / (2 * r * (g0 + g1_r + r * r))
    return ExtremalTimeRateResult(rate, bend)
