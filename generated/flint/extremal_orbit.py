# Written by `twospin generate` for twospin. Do not edit.
"""The turning points."""

from typing import NamedTuple

from flint import arb

from ._support import Real, at_least, select, sqrt


class EnergyOfRootSumResult(NamedTuple):
    energy: arb
    slope: arb


def energy_of_root_sum(omega: Real, r0: Real, s: Real, eta: Real) -> EnergyOfRootSumResult:
    """The energy at which ω|s|(β₁ + β₂) equals eta, and its derivative in eta (Eqs. 9, 17).

    Domain: s ≠ 0, eta > 0.
    Operations: 15 arithmetic, 1 abs, 1 sqrt.
    """
    omega = arb(omega)
    r0 = arb(r0)
    s = arb(s)
    eta = arb(eta)
    K = omega * omega + 1
    h = omega * abs(s)
    eta_sq = eta * eta
    r0_sq = r0 * r0
    root = sqrt(K * eta_sq + r0_sq)
    energy = eta_sq / 2 - h * root / eta
    slope = eta + h * r0_sq / (eta_sq * root)
    return EnergyOfRootSumResult(energy, slope)


class ExtremalOrbitResult(NamedTuple):
    r_min: arb
    r_max: arb
    mz_min: arb
    mz_max: arb
    g0: arb
    g1: arb
    sine: arb
    cosine: arb


def extremal_orbit(
    omega: Real,
    r0: Real,
    s: Real,
    excess: Real,
    velocity: Real,
    eta: Real,
) -> ExtremalOrbitResult:
    """The range of r and of m_z, the other factor r² + g1·r + g0 of the quartic, and the start
    as r₀ = r_min·cosine² + r_max·sine² (Eqs. 9, 10).

    Domain: 0 < |s| < 1; eta is the root of energy_of_root_sum.
    Operations: 50 arithmetic, 3 abs, 2 select, 7 sqrt.
    """
    omega = arb(omega)
    r0 = arb(r0)
    s = arb(s)
    excess = arb(excess)
    velocity = arb(velocity)
    eta = arb(eta)
    K = omega * omega + 1
    h = omega * abs(s)
    eta_sq = eta * eta
    root = sqrt(K * eta_sq + r0 * r0)
    total = (r0 + root) / K
    product = h * total / eta
    K_total = K * total
    g0 = eta * h / K_total
    g1 = eta_sq / K_total
    force = -4 * excess * omega * r0
    G0 = g0 + r0 * (g1 + r0)
    spread = 2 * abs(velocity) / (sqrt(G0) * sqrt(K))
    spread_sq = spread * spread
    drift = (force / K - omega * spread_sq * (g1 + 2 * r0) / 4) / G0
    width = sqrt(drift * drift + spread_sq)
    greater = sqrt(arb(2)) * sqrt(width + abs(drift)) / (2 * sqrt(width))
    lesser = spread / (2 * greater * width)
    drift_at_least_zero = at_least(drift, arb(0))
    sine = select(drift_at_least_zero, lambda: lesser, lambda: greater)
    cosine = select(drift_at_least_zero, lambda: greater, lambda: lesser)
    mz_min = -(sine * sine) * width
    mz_max = cosine * cosine * width
    r_max = mz_max * omega + r0
    r_min = product / r_max
    return ExtremalOrbitResult(r_min, r_max, mz_min, mz_max, g0, g1, sine, cosine)
