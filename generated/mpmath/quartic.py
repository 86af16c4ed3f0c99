# Written by `twospin generate` for twospin. Do not edit.
"""The quartic."""

from typing import Any, NamedTuple

import mpmath


class QuarticResult(NamedTuple):
    A: Any
    B: Any
    C: Any
    discriminant: Any


def quartic(omega: Any, r0: Any, s: Any, *, ctx: Any = mpmath.mp) -> QuarticResult:
    """P = −u⁴ + Au² + Bu − C. A negative discriminant means Table 1's complex column (Eq. 17).

    Domain: s ≠ 0.
    Operations: 34 arithmetic.
    """
    omega = ctx.convert(omega)
    r0 = ctx.convert(r0)
    s = ctx.convert(s)
    omega_sq = omega**2
    omega_sq_s_sq = omega_sq * s**2
    A = (2 * omega_sq - r0**2) / omega_sq_s_sq
    B = 2 * r0 / omega_sq_s_sq
    C = (omega_sq + 1) / omega_sq_s_sq
    A_sq = A**2
    B_sq = B**2
    C_sq = C**2
    discriminant = (
        16 * A_sq**2 * C + 4 * (A_sq * A) * B_sq + 256 * (C_sq * C) - 128 * A_sq * C_sq
        - 144 * A * B_sq * C - 27 * B_sq**2
    )
    return QuarticResult(A, B, C, discriminant)


class OtherRootsResult(NamedTuple):
    mean: Any
    spread_squared: Any


def other_roots(beta1: Any, beta2: Any, C: Any, *, ctx: Any = mpmath.mp) -> OtherRootsResult:
    """The roots of P besides β₁ and β₂ are γ = mean ∓ √spread_squared (App. A.2).

    Domain: 0 < β₁ < β₂, C > 0.
    Operations: 8 arithmetic.
    """
    beta1 = ctx.convert(beta1)
    beta2 = ctx.convert(beta2)
    C = ctx.convert(C)
    mean = -beta1 / 2 - beta2 / 2
    spread_squared = mean**2 - C / (beta1 * beta2)
    return OtherRootsResult(mean, spread_squared)


class Table1LambdasResult(NamedTuple):
    lambda1: Any
    lambda2: Any


def table1_lambdas(beta1: Any, beta2: Any, C: Any, *, ctx: Any = mpmath.mp) -> Table1LambdasResult:
    """The two λ for which Q1 − λ·Q2 is a square, from the positive roots of P (Eq. 19).

    Domain: 0 < β₁ < β₂, C > 0; λ₂ is infinite on the border of the columns.
    Operations: 22 arithmetic, 1 sqrt.
    """
    beta1 = ctx.convert(beta1)
    beta2 = ctx.convert(beta2)
    C = ctx.convert(C)
    S = beta1 + beta2
    p = beta1 * beta2
    g = C / p
    S_sq = S**2
    delta = 2 * S_sq * (g + p) + (p - g)**2
    D = S_sq + 2 * ctx.sqrt(delta) + 2 * g + 2 * p
    lambda1 = (beta1 - beta2)**2 / D
    lambda2 = D / (S_sq - 4 * g)
    return Table1LambdasResult(lambda1, lambda2)
