# Written by `twospin generate` for twospin. Do not edit.
"""Naming an extremal."""

from typing import NamedTuple

from flint import arb

from ._support import Real, sqrt, square


class StartFromInvariantsResult(NamedTuple):
    energy: arb
    excess: arb
    plus: arb
    minus: arb
    velocity_squared: arb


def start_from_invariants(omega: Real, r0: Real, s: Real) -> StartFromInvariantsResult:
    """The start values of an extremal. It exists if velocity_squared ≥ 0 (Eqs. 6, 9).

    Domain: r₀ > 0.
    Operations: 14 arithmetic.
    """
    omega = arb(omega)
    r0 = arb(r0)
    s = arb(s)
    r0_sq = r0 * r0
    energy = omega * omega - r0_sq / 2
    excess = (r0 - 1) * (r0 + 1)
    plus = s + 1
    minus = 1 - s
    velocity_squared = 2 * r0_sq - r0_sq * r0_sq - s * s
    return StartFromInvariantsResult(energy, excess, plus, minus, velocity_squared)


class StartFromAnglesResult(NamedTuple):
    r0: arb
    energy: arb
    s: arb
    excess: arb
    plus: arb
    minus: arb
    velocity: arb


def start_from_angles(omega: Real, phi1: Real, phi2: Real) -> StartFromAnglesResult:
    """The start values of the extremal named by the paper's two angles (Eqs. 4, 11).

    Domain: sin φ₁ and sin φ₂ not both 0.
    Operations: 25 arithmetic, 1 abs, 1 cos, 4 sin, 1 sqrt.
    """
    omega = arb(omega)
    phi1 = arb(phi1)
    phi2 = arb(phi2)
    sin_phi1 = arb.sin(phi1)
    sin_phi1_sq = sin_phi1 * sin_phi1
    sin_phi2 = arb.sin(phi2)
    sin_phi2_sq = sin_phi2 * sin_phi2
    norm = sin_phi1_sq + sin_phi2_sq
    phi1_minus_phi2 = phi1 - phi2
    sin_phi1_minus_phi2 = arb.sin(phi1_minus_phi2)
    r0 = abs(sin_phi1_minus_phi2) / sqrt(norm)
    energy = omega * omega - r0 * r0 / 2
    s = -sin_phi1_minus_phi2 * arb.sin(phi1 + phi2) / norm
    excess = -2 * sin_phi1 * sin_phi2 * arb.cos(phi1_minus_phi2) / norm
    plus = 2 * sin_phi2_sq / norm
    minus = 2 * sin_phi1_sq / norm
    velocity = 2 * sin_phi1 * sin_phi2 * sin_phi1_minus_phi2 / norm
    return StartFromAnglesResult(r0, energy, s, excess, plus, minus, velocity)


class AnglesOfStartResult(NamedTuple):
    phi1: arb
    phi2: arb


def angles_of_start(r0: Real, s: Real, velocity: Real) -> AnglesOfStartResult:
    """The paper's two angles, which are defined modulo π (Eq. 4).

    Domain: velocity ≠ 0.
    Operations: 4 arithmetic, 2 atan2.
    """
    r0 = arb(r0)
    s = arb(s)
    velocity = arb(velocity)
    minus_velocity = -velocity
    r0_sq = r0 * r0
    phi1 = arb.atan2(minus_velocity, r0_sq + s)
    phi2 = arb.atan2(minus_velocity, s - r0_sq)
    return AnglesOfStartResult(phi1, phi2)


class StartOnSphereResult(NamedTuple):
    r0: arb
    energy: arb
    excess: arb
    s: arb
    velocity: arb
    plus: arb
    minus: arb


def start_on_sphere(omega: Real, polar: Real, azimuth: Real) -> StartOnSphereResult:
    """The start values at a point of the sphere of (s, r₀² − 1, velocity) (Eq. 6).

    Domain: 0 < polar < π; r falls first where 0 < azimuth < π.
    Operations: 13 arithmetic, 3 cos, 3 sin, 1 sqrt.
    """
    omega = arb(omega)
    polar = arb(polar)
    azimuth = arb(azimuth)
    sin_polar = arb.sin(polar)
    excess = sin_polar * arb.cos(azimuth)
    r0 = sqrt(excess + 1)
    energy = omega * omega - r0 * r0 / 2
    s = arb.cos(polar)
    velocity = -arb.sin(azimuth) * sin_polar
    polar_over_two = polar / 2
    plus = 2 * square(arb.cos(polar_over_two))
    minus = 2 * square(arb.sin(polar_over_two))
    return StartOnSphereResult(r0, energy, excess, s, velocity, plus, minus)


class StartFromEnergyRatioResult(NamedTuple):
    r0: arb
    energy: arb


def start_from_energy_ratio(omega: Real, ratio: Real) -> StartFromEnergyRatioResult:
    """r₀ and the energy E, from the ratio 2E/r₀² (Eq. 9).

    Domain: ratio > −1.
    Operations: 6 arithmetic, 2 sqrt.
    """
    omega = arb(omega)
    ratio = arb(ratio)
    ratio_plus_one = ratio + 1
    r0 = sqrt(arb(2)) * omega / sqrt(ratio_plus_one)
    energy = omega * omega * ratio / ratio_plus_one
    return StartFromEnergyRatioResult(r0, energy)
