# Written by `twospin generate` for twospin. Do not edit.
"""The Bloch vectors."""

from typing import NamedTuple

from flint import arb

from ._support import Real, sqrt


class BlochVectorResult(NamedTuple):
    x: arb
    y: arb
    z: arb


def bloch_vector(Lx: Real, Ly: Real, Lz: Real, psi: Real) -> BlochVectorResult:
    """The Bloch vector at the angle ψ about a momentum L of any length (Eqs. 12, 20, 21).

    Domain: L is off the z axis.
    Operations: 21 arithmetic, 1 cos, 1 sin, 2 sqrt.
    """
    Lx = arb(Lx)
    Ly = arb(Ly)
    Lz = arb(Lz)
    psi = arb(psi)
    Lx_sq_plus_Ly_sq = Lx * Lx + Ly * Ly
    transverse = sqrt(Lx_sq_plus_Ly_sq)
    length = sqrt(Lx_sq_plus_Ly_sq + Lz * Lz)
    sin_psi = arb.sin(psi)
    length_transverse = length * transverse
    cos_psi = arb.cos(psi)
    x = -Lx * Lz * sin_psi / length_transverse - Ly * cos_psi / transverse
    y = Lx * cos_psi / transverse - Ly * Lz * sin_psi / length_transverse
    z = transverse * sin_psi / length
    return BlochVectorResult(x, y, z)
