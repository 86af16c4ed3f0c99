# Written by `twospin generate` for twospin. Do not edit.
"""Table 1."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _support
from ._support import Array, doubles, ellipf, ellippiinc


class Table1RealResult(NamedTuple):
    A0: Array
    A1: Array
    A2: Array
    I0: Array
    I1: Array
    I2: Array
    time_integral: Array
    B0: Array
    B1: Array
    B2: Array
    J0: Array
    J1: Array
    J2: Array
    phase_integral: Array


def table1_real(
    beta1: ArrayLike,
    beta2: ArrayLike,
    C: ArrayLike,
    u0: ArrayLike,
    u: ArrayLike,
) -> Table1RealResult:
    """∫du/(u√P) and ∫u du/√P from u0 to u, for real γ. Small s costs digits (Table 1).

    Domain: 0 < β₁ < β₂, C > 0; β₁ ≤ u₀, u ≤ β₂; m ≥ 0.
    Operations: 128 arithmetic, 4 atan, 2 atan2, 11 sqrt, 2 ellipf, 4 ellippiinc.
    """
    beta1 = doubles(beta1)
    beta2 = doubles(beta2)
    C = doubles(C)
    u0 = doubles(u0)
    u = doubles(u)
    S = beta1 + beta2
    p = beta1 * beta2
    g = C / p
    S_sq = S * S
    delta = 2 * S_sq * (g + p) + np.square(p - g)
    D = S_sq + 2 * np.sqrt(delta) + 2 * g + 2 * p
    lambda1 = np.square(beta1 - beta2) / D
    m = lambda1 * (S_sq - 4 * g) / D
    lambda1_plus_one = lambda1 + 1
    sqrt_lambda1_plus_one = np.sqrt(lambda1_plus_one)
    lambda1_plus_m = lambda1 + m
    sqrt_lambda1_plus_m = np.sqrt(lambda1_plus_m)
    K = sqrt_lambda1_plus_one / sqrt_lambda1_plus_m
    minus_S = -S
    lambda1_minus_one = lambda1 - 1
    c1 = minus_S * lambda1_minus_one / (2 * lambda1_plus_one)
    lambda1_minus_m = lambda1 - m
    c2 = minus_S * lambda1_minus_m / (2 * lambda1_plus_m)
    Q1 = (u - beta1) * (beta2 - u)
    u_minus_c2 = u - c2
    z = K * (u - c1) / u_minus_c2
    m_minus_one = m - 1
    cosine_sqrt = np.sqrt(-m_minus_one / lambda1_plus_m)
    cosine = np.sqrt(Q1) * cosine_sqrt / u_minus_c2
    ratio = cosine / np.sqrt(1 - m * (z * z))
    sigma = _support.plane_angle(z, cosine)
    Q1_start = (u0 - beta1) * (beta2 - u0)
    u0_minus_c2 = u0 - c2
    z_start = K * (u0 - c1) / u0_minus_c2
    cosine_start = np.sqrt(Q1_start) * cosine_sqrt / u0_minus_c2
    ratio_start = cosine_start / np.sqrt(1 - m * (z_start * z_start))
    sigma_start = _support.plane_angle(z_start, cosine_start)
    n_a = (
        lambda1_plus_one * (lambda1_minus_m * lambda1_minus_m)
        / (lambda1_minus_one * lambda1_minus_one * lambda1_plus_m)
    )
    slope_b = np.sqrt(lambda1)
    lambda1_sq = lambda1 * lambda1
    lambda1_m = lambda1 * m
    slope_a_sqrt = np.sqrt(lambda1_sq + lambda1_m + lambda1 - 3 * m)
    slope_a_sqrt_2 = np.sqrt(lambda1_m + lambda1 + m - 3 * lambda1_sq)
    slope_a = slope_b * slope_a_sqrt / slope_a_sqrt_2
    A0 = 4 * lambda1_plus_one * lambda1_plus_m / (S_sq * slope_a_sqrt_2 * slope_a_sqrt)
    A1 = (
        -2 * sqrt_lambda1_plus_one * (lambda1_plus_m * sqrt_lambda1_plus_m)
        / (S_sq * slope_b * lambda1_minus_m)
    )
    A2 = (
        4 * slope_b * sqrt_lambda1_plus_one * sqrt_lambda1_plus_m * m_minus_one
        / (S_sq * lambda1_minus_one * lambda1_minus_m)
    )
    I0 = np.arctan(ratio * slope_a) - np.arctan(ratio_start * slope_a)
    I1 = ellipf(sigma, m) - ellipf(sigma_start, m)
    I2 = ellippiinc(n_a, sigma, m) - ellippiinc(n_a, sigma_start, m)
    n_b = lambda1_plus_m / lambda1_plus_one
    B0 = -1.0
    B1 = -sqrt_lambda1_plus_one * lambda1_minus_m / (2 * slope_b * sqrt_lambda1_plus_m)
    B2 = -slope_b * m_minus_one / (sqrt_lambda1_plus_one * sqrt_lambda1_plus_m)
    J0 = np.arctan(ratio * slope_b) - np.arctan(ratio_start * slope_b)
    J2 = ellippiinc(n_b, sigma, m) - ellippiinc(n_b, sigma_start, m)
    time_integral = A0 * I0 + A1 * I1 + A2 * I2
    B0_2 = doubles(-1.0)
    phase_integral = B0 * J0 + B1 * I1 + B2 * J2
    return Table1RealResult(
        A0,
        A1,
        A2,
        I0,
        I1,
        I2,
        time_integral,
        B0_2,
        B1,
        B2,
        J0,
        I1,
        J2,
        phase_integral,
    )


class Table1ComplexResult(NamedTuple):
    A0: Array
    A1: Array
    A2: Array
    I0: Array
    I1: Array
    I2: Array
    time_integral: Array
    B0: Array
    B1: Array
    B2: Array
    J0: Array
    J1: Array
    J2: Array
    phase_integral: Array


def table1_complex(
    beta1: ArrayLike,
    beta2: ArrayLike,
    C: ArrayLike,
    u0: ArrayLike,
    u: ArrayLike,
) -> Table1ComplexResult:
    """∫du/(u√P) and ∫u du/√P from u0 to u, for complex γ. Small s costs digits (Table 1).

    Domain: 0 < β₁ < β₂, C > 0; β₁ ≤ u₀, u ≤ β₂; m ≤ 0.
    Operations: 143 arithmetic, 4 atan, 2 atan2, 12 sqrt, 2 ellipf, 4 ellippiinc.
    """
    beta1 = doubles(beta1)
    beta2 = doubles(beta2)
    C = doubles(C)
    u0 = doubles(u0)
    u = doubles(u)
    S = beta1 + beta2
    p = beta1 * beta2
    g = C / p
    S_sq = S * S
    delta = 2 * S_sq * (g + p) + np.square(p - g)
    D = S_sq + 2 * np.sqrt(delta) + 2 * g + 2 * p
    lambda1 = np.square(beta1 - beta2) / D
    m = lambda1 * (S_sq - 4 * g) / D
    lambda1_plus_one = lambda1 + 1
    sqrt_lambda1_plus_one = np.sqrt(lambda1_plus_one)
    lambda1_plus_m = lambda1 + m
    sqrt_lambda1_plus_m = np.sqrt(lambda1_plus_m)
    K = sqrt_lambda1_plus_one / sqrt_lambda1_plus_m
    minus_S = -S
    lambda1_minus_one = lambda1 - 1
    c1 = minus_S * lambda1_minus_one / (2 * lambda1_plus_one)
    lambda1_minus_m = lambda1 - m
    c2 = minus_S * lambda1_minus_m / (2 * lambda1_plus_m)
    Q1 = (u - beta1) * (beta2 - u)
    u_minus_c2 = u - c2
    z = K * (u - c1) / u_minus_c2
    m_minus_one = m - 1
    cosine_sqrt = np.sqrt(-m_minus_one / lambda1_plus_m)
    cosine = np.sqrt(Q1) * cosine_sqrt / u_minus_c2
    ratio = cosine / np.sqrt(1 - m * (z * z))
    pi_over_two = np.pi / 2
    sigma = pi_over_two - _support.plane_angle(z, cosine)
    Q1_start = (u0 - beta1) * (beta2 - u0)
    u0_minus_c2 = u0 - c2
    z_start = K * (u0 - c1) / u0_minus_c2
    cosine_start = np.sqrt(Q1_start) * cosine_sqrt / u0_minus_c2
    ratio_start = cosine_start / np.sqrt(1 - m * (z_start * z_start))
    sigma_start = pi_over_two - _support.plane_angle(z_start, cosine_start)
    n_a = (
        lambda1_plus_one * (lambda1_minus_m * lambda1_minus_m)
        / (lambda1_minus_one * lambda1_minus_one * lambda1_plus_m)
    )
    slope_b = np.sqrt(lambda1)
    lambda1_sq = lambda1 * lambda1
    lambda1_m = lambda1 * m
    slope_a_sqrt = np.sqrt(lambda1_sq + lambda1_m + lambda1 - 3 * m)
    slope_a_difference = lambda1_m + lambda1 + m - 3 * lambda1_sq
    sqrt_slope_a_difference = np.sqrt(slope_a_difference)
    slope_a = slope_b * slope_a_sqrt / sqrt_slope_a_difference
    A0 = 4 * lambda1_plus_one * lambda1_plus_m / (S_sq * sqrt_slope_a_difference * slope_a_sqrt)
    sqrt_one_minus_m = np.sqrt(1 - m)
    A1_product = lambda1_plus_m * sqrt_lambda1_plus_m
    A1 = (
        -2 * sqrt_one_minus_m * sqrt_lambda1_plus_one * A1_product
        / (S_sq * slope_b * lambda1_minus_m * m_minus_one)
    )
    A2 = (
        -4 * slope_b * sqrt_one_minus_m * lambda1_minus_one * sqrt_lambda1_plus_one * A1_product
        / (S_sq * lambda1_minus_m * m_minus_one * slope_a_difference)
    )
    I0 = np.arctan(ratio * slope_a) - np.arctan(ratio_start * slope_a)
    m_over_m_minus_one = m / m_minus_one
    I1 = ellipf(sigma, m_over_m_minus_one) - ellipf(sigma_start, m_over_m_minus_one)
    n_a_over_n_a_minus_one = n_a / (n_a - 1)
    I2 = (
        ellippiinc(n_a_over_n_a_minus_one, sigma, m_over_m_minus_one)
        - ellippiinc(n_a_over_n_a_minus_one, sigma_start, m_over_m_minus_one)
    )
    n_b = lambda1_plus_m / lambda1_plus_one
    B0 = -1.0
    B1 = (
        -sqrt_one_minus_m * sqrt_lambda1_plus_one * lambda1_minus_m
        / (2 * slope_b * sqrt_lambda1_plus_m * m_minus_one)
    )
    B2 = slope_b * sqrt_one_minus_m * sqrt_lambda1_plus_one / (sqrt_lambda1_plus_m * m_minus_one)
    J0 = np.arctan(ratio * slope_b) - np.arctan(ratio_start * slope_b)
    n_b_over_n_b_minus_one = n_b / (n_b - 1)
    J2 = (
        ellippiinc(n_b_over_n_b_minus_one, sigma, m_over_m_minus_one)
        - ellippiinc(n_b_over_n_b_minus_one, sigma_start, m_over_m_minus_one)
    )
    time_integral = A0 * I0 + A1 * I1 + A2 * I2
    B0_2 = doubles(-1.0)
    phase_integral = B0 * J0 + B1 * I1 + B2 * J2
    return Table1ComplexResult(
        A0,
        A1,
        A2,
        I0,
        I1,
        I2,
        time_integral,
        B0_2,
        B1,
        B2,
        J0,
        I1,
        J2,
        phase_integral,
    )
