# Written by `twospin generate` for twospin. Do not edit.
"""Naming an extremal."""

from typing import Any, NamedTuple

import mpmath


class StartFromInvariantsResult(NamedTuple):
    energy: Any
    excess: Any
    plus: Any
    minus: Any
    velocity_squared: Any


def start_from_invariants(
    omega: Any,
    r0: Any,
    s: Any,
    *,
    ctx: Any = mpmath.mp,
) -> StartFromInvariantsResult:
    """The start values of an extremal. It exists if velocity_squared ≥ 0 (Eqs. 6, 9).

    Domain: r₀ > 0.
    Operations: 14 arithmetic.
    """
    omega = ctx.convert(omega)
    r0 = ctx.convert(r0)
    s = ctx.convert(s)
    r0_sq = r0**2
    energy = omega**2 - r0_sq / 2
    excess = (r0 - 1) * (r0 + 1)
    plus = s + 1
    minus = 1 - s
    velocity_squared = 2 * r0_sq - r0_sq**2 - s**2
    return StartFromInvariantsResult(energy, excess, plus, minus, velocity_squared)


class StartFromAnglesResult(NamedTuple):
    r0: Any
    energy: Any
    s: Any
    excess: Any
    plus: Any
    minus: Any
    velocity: Any


def start_from_angles(
    omega: Any,
    phi1: Any,
    phi2: Any,
    *,
    ctx: Any = mpmath.mp,
) -> StartFromAnglesResult:
    """The start values of the extremal named by the paper's two angles (Eqs. 4, 11).

    Domain: sin φ₁ and sin φ₂ not both 0.
    Operations: 25 arithmetic, 1 abs, 1 cos, 4 sin, 1 sqrt.
    """
    omega = ctx.convert(omega)
    phi1 = ctx.convert(phi1)
    phi2 = ctx.convert(phi2)
    sin_phi1 = ctx.sin(phi1)
    sin_phi1_sq = sin_phi1**2
    sin_phi2 = ctx.sin(phi2)
    sin_phi2_sq = sin_phi2**2
    norm = sin_phi1_sq + sin_phi2_sq
    phi1_minus_phi2 = phi1 - phi2
    sin_phi1_minus_phi2 = ctx.sin(phi1_minus_phi2)
    r0 = abs(sin_phi1_minus_phi2) / ctx.sqrt(norm)
    energy = omega**2 - r0**2 / 2
    s = -sin_phi1_minus_phi2 * ctx.sin(phi1 + phi2) / norm
    excess = -2 * sin_phi1 * sin_phi2 * ctx.cos(phi1_minus_phi2) / norm
    plus = 2 * sin_phi2_sq / norm
    minus = 2 * sin_phi1_sq / norm
    velocity = 2 * sin_phi1 * sin_phi2 * sin_phi1_minus_phi2 / norm
    return StartFromAnglesResult(r0, energy, s, excess, plus, minus, velocity)


class AnglesOfStartResult(NamedTuple):
    phi1: Any
    phi2: Any


def angles_of_start(r0: Any, s: Any, velocity: Any, *, ctx: Any = mpmath.mp) -> AnglesOfStartResult:
    """The paper's two angles, which are defined modulo π (Eq. 4).

    Domain: velocity ≠ 0.
    Operations: 4 arithmetic, 2 atan2.
    """
    r0 = ctx.convert(r0)
    s = ctx.convert(s)
    velocity = ctx.convert(velocity)
    minus_velocity = -velocity
    r0_sq = r0**2
    phi1 = ctx.atan2(minus_velocity, r0_sq + s)
    phi2 = ctx.atan2(minus_velocity, s - r0_sq)
    return AnglesOfStartResult(phi1, phi2)


class StartOnSphereResult(NamedTuple):
    r0: Any
    energy: Any
    excess: Any
    s: Any
    velocity: Any
    plus: Any
    minus: Any


def start_on_sphere(
    omega: Any,
    polar: Any,
    azimuth: Any,
    *,
    ctx: Any = mpmath.mp,
) -> StartOnSphereResult:
    """The start values at a point of the sphere of (s, r₀² − 1, velocity) (Eq. 6).

    Domain: 0 < polar < π; r falls first where 0 < azimuth < π.
    Operations: 13 arithmetic, 3 cos, 3 sin, 1 sqrt.
    """
    omega = ctx.convert(omega)
    polar = ctx.convert(polar)
    azimuth = ctx.convert(azimuth)
    sin_polar = ctx.sin(polar)
    excess = sin_polar * ctx.cos(azimuth)
    r0 = ctx.sqrt(excess + 1)
    energy = omega**2 - r0**2 / 2
    s = ctx.cos(polar)
    velocity = -ctx.sin(azimuth) * sin_polar
    polar_over_two = polar / 2
    plus = 2 * ctx.cos(polar_over_two)**2
    minus = 2 * ctx.sin(polar_over_two)**2
    return StartOnSphereResult(r0, energy, excess, s, velocity, plus, minus)


class StartFromEnergyRatioResult(NamedTuple):
    r0: Any
    energy: Any


def start_from_energy_ratio(
    omega: Any,
    ratio: Any,
    *,
    ctx: Any = mpmath.mp,
) -> StartFromEnergyRatioResult:
    """r₀ and the energy E, from the ratio 2E/r₀² (Eq. 9).

    Domain: ratio > −1.
    Operations: 6 arithmetic, 2 sqrt.
    """
    omega = ctx.convert(omega)
    ratio = ctx.convert(ratio)
    ratio_plus_one = ratio + 1
    r0 = ctx.sqrt(ctx.mpf(2)) * omega / ctx.sqrt(ratio_plus_one)
    energy = omega**2 * ratio / ratio_plus_one
    return StartFromEnergyRatioResult(r0, energy)
