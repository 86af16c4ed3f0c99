# Written by `twospin generate` for twospin. Do not edit.
"""The quartic."""

from typing import NamedTuple

from flint import arb

from ._support import Real, sqrt, square


class QuarticResult(NamedTuple):
    A: arb
    B: arb
    C: arb
    discriminant: arb


def quartic(omega: Real, r0: Real, s: Real) -> QuarticResult:
    """P = −u⁴ + Au² + Bu − C. A negative discriminant means Table 1's complex column (Eq. 17).

    Domain: s ≠ 0.
    Operations: 34 arithmetic.
    """
    omega = arb(omega)
    r0 = arb(r0)
    s = arb(s)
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
    mean: arb
    spread_squared: arb


def other_roots(beta1: Real, beta2: Real, C: Real) -> OtherRootsResult:
    """The roots of P besides β₁ and β₂ are γ = mean ∓ √spread_squared (App. A.2).

    Domain: 0 < β₁ < β₂, C > 0.
    Operations: 8 arithmetic.
    """
    beta1 = arb(beta1)
    beta2 = arb(beta2)
    C = arb(C)
    mean = -beta1 / 2 - beta2 / 2
    spread_squared = mean * mean - C / (beta1 * beta2)
    return OtherRootsResult(mean, spread_squared)


class Table1LambdasResult(NamedTuple):
    lambda1: arb
    lambda2: arb


def table1_lambdas(beta1: Real, beta2: Real, C: Real) -> Table1LambdasResult:
    """The two λ for which Q1 − λ·Q2 is a square, from the positive roots of P (Eq. 19).

    Domain: 0 < β₁ < β₂, C > 0; λ₂ is infinite on the border of the columns.
    Operations: 22 arithmetic, 1 sqrt.
    """
    beta1 = arb(beta1)
    beta2 = arb(beta2)
    C = arb(C)
    S = beta1 + beta2
    p = beta1 * beta2
    g = C / p
    S_sq = S * S
    delta = 2 * S_sq * (g + p) + square(p - g)
    D = S_sq + 2 * sqrt(delta) + 2 * g + 2 * p
    lambda1 = square(beta1 - beta2) / D
    lambda2 = D / (S_sq - 4 * g)
    return Table1LambdasResult(lambda1, lambda2)
