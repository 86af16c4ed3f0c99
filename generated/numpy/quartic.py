# Written by `twospin generate` for twospin. Do not edit.
"""The quartic."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._support import Array, doubles


class QuarticResult(NamedTuple):
    A: Array
    B: Array
    C: Array
    discriminant: Array


def quartic(omega: ArrayLike, r0: ArrayLike, s: ArrayLike) -> QuarticResult:
    """P = −u⁴ + Au² + Bu − C. A negative discriminant means Table 1's complex column (Eq. 17).

    Domain: s ≠ 0.
    Operations: 34 arithmetic.
    """
    omega = doubles(omega)
    r0 = doubles(r0)
    s = doubles(s)
    omega_sq = omega * omega
    omega_sq_s_sq = omega_sq * (s * s)
    A = (2 * omega_sq - r0 * r0) / omega_sq_s_sq
    B = 2 * r0 / omega_sq_s_sq
    C = (omega_sq + 1) / omega_sq_s_sq
    A_sq = A * A
    B_sq = B * B
    C_sq = C * C
    discriminant = (
        16 * (A_sq * A_sq) * C + 4 * (A_sq * A) * B_sq + 256 * (C_sq * C) - 128 * A_sq * C_sq
        - 144 * A * B_sq * C - 27 * (B_sq * B_sq)
    )
    return QuarticResult(A, B, C, discriminant)


class OtherRootsResult(NamedTuple):
    mean: Array
    spread_squared: Array


def other_roots(beta1: ArrayLike, beta2: ArrayLike, C: ArrayLike) -> OtherRootsResult:
    """The roots of P besides β₁ and β₂ are γ = mean ∓ √spread_squared (App. A.2).

    Domain: 0 < β₁ < β₂, C > 0.
    Operations: 8 arithmetic.
    """
    beta1 = doubles(beta1)
    beta2 = doubles(beta2)
    C = doubles(C)
    mean = -beta1 / 2 - beta2 / 2
    spread_squared = mean * mean - C / (beta1 * beta2)
    return OtherRootsResult(mean, spread_squared)


class Table1LambdasResult(NamedTuple):
    lambda1: Array
    lambda2: Array


def table1_lambdas(beta1: ArrayLike, beta2: ArrayLike, C: ArrayLike) -> Table1LambdasResult:
    """The two λ for which Q1 − λ·Q2 is a square, from the positive roots of P (Eq. 19).

    Domain: 0 < β₁ < β₂, C > 0; λ₂ is infinite on the border of the columns.
    Operations: 22 arithmetic, 1 sqrt.
    """
    beta1 = doubles(beta1)
    beta2 = doubles(beta2)
    C = doubles(C)
    S = beta1 + beta2
    p = beta1 * beta2
    g = C / p
    S_sq = S * S
    delta = 2 * S_sq * (g + p) + np.square(p - g)
    D = S_sq + 2 * np.sqrt(delta) + 2 * g + 2 * p
    lambda1 = np.square(beta1 - beta2) / D
    lambda2 = D / (S_sq - 4 * g)
    return Table1LambdasResult(lambda1, lambda2)
