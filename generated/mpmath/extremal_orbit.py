# Written by `twospin generate` for twospin. Do not edit.
"""The turning points."""
# ruff: noqa: E741, SIM300, RUF100

from typing import Any, NamedTuple

import mpmath


class EnergyOfRootSumResult(NamedTuple):
    energy: Any
    slope: Any


def energy_of_root_sum(
    omega: Any,
    r0: Any,
    s: Any,
    eta: Any,
    *,
    ctx: Any = mpmath.mp,
) -> EnergyOfRootSumResult:
    """The energy at which ω|s|(β₁ + β₂) equals eta, and its derivative in eta (Eqs. 9, 17).

    Domain: s ≠ 0, eta > 0.
    Operations: 15 arithmetic, 1 abs, 1 sqrt.
    """
    omega = ctx.convert(omega)
    r0 = ctx.convert(r0)
    s = ctx.convert(s)
    eta = ctx.convert(eta)
    K = omega**2 + 1
    h = omega * abs(s)
    eta_sq = eta**2
    r0_sq = r0**2
    root = ctx.sqrt(K * eta_sq + r0_sq)
    energy = eta_sq / 2 - h * root / eta
    slope = eta + h * r0_sq / (eta_sq * root)
    return EnergyOfRootSumResult(energy, slope)


class ExtremalOrbitResult(NamedTuple):
    r_min: Any
    r_max: Any
    mz_min: Any
    mz_max: Any
    g0: Any
    g1: Any
    sine: Any
    cosine: Any


def extremal_orbit(
    omega: Any,
    r0: Any,
    s: Any,
    excess: Any,
    velocity: Any,
    eta: Any,
    *,
    ctx: Any = mpmath.mp,
) -> ExtremalOrbitResult:
    """The range of r and of m_z, the other factor r² + g1·r + g0 of the quartic, and the start
    as r₀ = r_min·cosine² + r_max·sine² (Eqs. 9, 10).

    Domain: 0 < |s| < 1; eta is the root of energy_of_root_sum.
    Operations: 50 arithmetic, 3 abs, 2 select, 7 sqrt.
    """
    omega = ctx.convert(omega)
    r0 = ctx.convert(r0)
    s = ctx.convert(s)
    excess = ctx.convert(excess)
    velocity = ctx.convert(velocity)
    eta = ctx.convert(eta)
    K = omega**2 + 1
    h = omega * abs(s)
    eta_sq = eta**2
    root = ctx.sqrt(K * eta_sq + r0**2)
    total = (r0 + root) / K
    product = h * total / eta
    K_total = K * total
    g0 = eta * h / K_total
    g1 = eta_sq / K_total
    force = -4 * excess * omega * r0
    G0 = g0 + r0 * (g1 + r0)
    spread = 2 * abs(velocity) / (ctx.sqrt(G0) * ctx.sqrt(K))
    spread_sq = spread**2
    drift = (force / K - omega * spread_sq * (g1 + 2 * r0) / 4) / G0
    width = ctx.sqrt(drift**2 + spread_sq)
    greater = ctx.sqrt(ctx.mpf(2)) * ctx.sqrt(width + abs(drift)) / (2 * ctx.sqrt(width))
    lesser = spread / (2 * greater * width)
    drift_at_least_zero = drift >= 0
    sine = lesser if drift_at_least_zero else greater
    cosine = greater if drift_at_least_zero else lesser
    mz_min = -sine**2 * width
    mz_max = cosine**2 * width
    r_max = mz_max * omega + r0
    r_min = product / r_max
    return ExtremalOrbitResult(r_min, r_max, mz_min, mz_max, g0, g1, sine, cosine)
