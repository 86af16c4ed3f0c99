# Written by `twospin generate` for twospin. Do not edit.
"""The turning points."""
# ruff: noqa: E741, SIM300, RUF100

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._support import Array, doubles


class EnergyOfRootSumResult(NamedTuple):
    energy: Array
    slope: Array


def energy_of_root_sum(
    omega: ArrayLike,
    r0: ArrayLike,
    s: ArrayLike,
    eta: ArrayLike,
) -> EnergyOfRootSumResult:
    """The energy at which ω|s|(β₁ + β₂) equals eta, and its derivative in eta (Eqs. 9, 17).

    Domain: s ≠ 0, eta > 0.
    Operations: 15 arithmetic, 1 abs, 1 sqrt.
    """
    omega = doubles(omega)
    r0 = doubles(r0)
    s = doubles(s)
    eta = doubles(eta)
    K = omega * omega + 1
    h = omega * np.abs(s)
    eta_sq = eta * eta
    r0_sq = r0 * r0
    root = np.sqrt(K * eta_sq + r0_sq)
    energy = eta_sq / 2 - h * root / eta
    slope = eta + h * r0_sq / (eta_sq * root)
    return EnergyOfRootSumResult(energy, slope)


class ExtremalOrbitResult(NamedTuple):
    r_min: Array
    r_max: Array
    mz_min: Array
    mz_max: Array
    g0: Array
    g1: Array
    sine: Array
    cosine: Array


@np.errstate(all="ignore")  # np.where computes both branches
def extremal_orbit(
    omega: ArrayLike,
    r0: ArrayLike,
    s: ArrayLike,
    excess: ArrayLike,
    velocity: ArrayLike,
    eta: ArrayLike,
) -> ExtremalOrbitResult:
    """The range of r and of m_z, the other factor r² + g1·r + g0 of the quartic, and the start
    as r₀ = r_min·cosine² + r_max·sine² (Eqs. 9, 10).

    Domain: 0 < |s| < 1; eta is the root of energy_of_root_sum.
    Operations: 50 arithmetic, 3 abs, 2 select, 7 sqrt.
    """
    omega = doubles(omega)
    r0 = doubles(r0)
    s = doubles(s)
    excess = doubles(excess)
    velocity = doubles(velocity)
    eta = doubles(eta)
    K = omega * omega + 1
    h = omega * np.abs(s)
    eta_sq = eta * eta
    root = np.sqrt(K * eta_sq + r0 * r0)
    total = (r0 + root) / K
    product = h * total / eta
    K_total = K * total
    g0 = eta * h / K_total
    g1 = eta_sq / K_total
    force = -4 * excess * omega * r0
    G0 = g0 + r0 * (g1 + r0)
    spread = 2 * np.abs(velocity) / (np.sqrt(G0) * np.sqrt(K))
    spread_sq = spread * spread
    drift = (force / K - omega * spread_sq * (g1 + 2 * r0) / 4) / G0
    width = np.sqrt(drift * drift + spread_sq)
    greater = np.sqrt(2.0) * np.sqrt(width + np.abs(drift)) / (2 * np.sqrt(width))
    lesser = spread / (2 * greater * width)
    drift_at_least_zero = drift >= 0
    sine = np.where(drift_at_least_zero, lesser, greater)
    cosine = np.where(drift_at_least_zero, greater, lesser)
    mz_min = -(sine * sine) * width
    mz_max = cosine * cosine * width
    r_max = mz_max * omega + r0
    r_min = product / r_max
    return ExtremalOrbitResult(r_min, r_max, mz_min, mz_max, g0, g1, sine, cosine)
