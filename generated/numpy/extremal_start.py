# Written by `twospin generate` for twospin. Do not edit.
"""Naming an extremal."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _support
from ._support import Array, doubles


class StartFromInvariantsResult(NamedTuple):
    energy: Array
    excess: Array
    plus: Array
    minus: Array
    velocity_squared: Array


def start_from_invariants(
    omega: ArrayLike,
    r0: ArrayLike,
    s: ArrayLike,
) -> StartFromInvariantsResult:
    """The start values of an extremal. It exists if velocity_squared ≥ 0 (Eqs. 6, 9).

    Domain: r₀ > 0.
    Operations: 14 arithmetic.
    """
    omega = doubles(omega)
    r0 = doubles(r0)
    s = doubles(s)
    r0_sq = r0 * r0
    energy = omega * omega - r0_sq / 2
    excess = (r0 - 1) * (r0 + 1)
    plus = s + 1
    minus = 1 - s
    velocity_squared = 2 * r0_sq - r0_sq * r0_sq - s * s
    return StartFromInvariantsResult(energy, excess, plus, minus, velocity_squared)


class StartFromAnglesResult(NamedTuple):
    r0: Array
    energy: Array
    s: Array
    excess: Array
    plus: Array
    minus: Array
    velocity: Array


def start_from_angles(omega: ArrayLike, phi1: ArrayLike, phi2: ArrayLike) -> StartFromAnglesResult:
    """The start values of the extremal named by the paper's two angles (Eqs. 4, 11).

    Domain: sin φ₁ and sin φ₂ not both 0.
    Operations: 25 arithmetic, 1 abs, 1 cos, 4 sin, 1 sqrt.
    """
    omega = doubles(omega)
    phi1 = doubles(phi1)
    phi2 = doubles(phi2)
    sin_phi1 = np.sin(phi1)
    sin_phi1_sq = sin_phi1 * sin_phi1
    sin_phi2 = np.sin(phi2)
    sin_phi2_sq = sin_phi2 * sin_phi2
    norm = sin_phi1_sq + sin_phi2_sq
    phi1_minus_phi2 = phi1 - phi2
    sin_phi1_minus_phi2 = np.sin(phi1_minus_phi2)
    r0 = np.abs(sin_phi1_minus_phi2) / np.sqrt(norm)
    energy = omega * omega - r0 * r0 / 2
    s = -sin_phi1_minus_phi2 * np.sin(phi1 + phi2) / norm
    excess = -2 * sin_phi1 * sin_phi2 * np.cos(phi1_minus_phi2) / norm
    plus = 2 * sin_phi2_sq / norm
    minus = 2 * sin_phi1_sq / norm
    velocity = 2 * sin_phi1 * sin_phi2 * sin_phi1_minus_phi2 / norm
    return StartFromAnglesResult(r0, energy, s, excess, plus, minus, velocity)


class AnglesOfStartResult(NamedTuple):
    phi1: Array
    phi2: Array


def angles_of_start(r0: ArrayLike, s: ArrayLike, velocity: ArrayLike) -> AnglesOfStartResult:
    """The paper's two angles, which are defined modulo π (Eq. 4).

    Domain: velocity ≠ 0.
    Operations: 4 arithmetic, 2 atan2.
    """
    r0 = doubles(r0)
    s = doubles(s)
    velocity = doubles(velocity)
    minus_velocity = -velocity
    r0_sq = r0 * r0
    phi1 = _support.plane_angle(minus_velocity, r0_sq + s)
    phi2 = _support.plane_angle(minus_velocity, s - r0_sq)
    return AnglesOfStartResult(phi1, phi2)


class StartOnSphereResult(NamedTuple):
    r0: Array
    energy: Array
    excess: Array
    s: Array
    velocity: Array
    plus: Array
    minus: Array


def start_on_sphere(omega: ArrayLike, polar: ArrayLike, azimuth: ArrayLike) -> StartOnSphereResult:
    """The start values at a point of the sphere of (s, r₀² − 1, velocity) (Eq. 6).

    Domain: 0 < polar < π; r falls first where 0 < azimuth < π.
    Operations: 13 arithmetic, 3 cos, 3 sin, 1 sqrt.
    """
    omega = doubles(omega)
    polar = doubles(polar)
    azimuth = doubles(azimuth)
    sin_polar = np.sin(polar)
    excess = sin_polar * np.cos(azimuth)
    r0 = np.sqrt(excess + 1)
    energy = omega * omega - r0 * r0 / 2
    s = np.cos(polar)
    velocity = -np.sin(azimuth) * sin_polar
    polar_over_two = polar / 2
    plus = 2 * np.square(np.cos(polar_over_two))
    minus = 2 * np.square(np.sin(polar_over_two))
    return StartOnSphereResult(r0, energy, excess, s, velocity, plus, minus)


class StartFromEnergyRatioResult(NamedTuple):
    r0: Array
    energy: Array


def start_from_energy_ratio(omega: ArrayLike, ratio: ArrayLike) -> StartFromEnergyRatioResult:
    """r₀ and the energy E, from the ratio 2E/r₀² (Eq. 9).

    Domain: ratio > −1.
    Operations: 6 arithmetic, 2 sqrt.
    """
    omega = doubles(omega)
    ratio = doubles(ratio)
    ratio_plus_one = ratio + 1
    r0 = np.sqrt(2.0) * omega / np.sqrt(ratio_plus_one)
    energy = omega * omega * ratio / ratio_plus_one
    return StartFromEnergyRatioResult(r0, energy)
