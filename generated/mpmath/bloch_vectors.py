# Written by `twospin generate` for twospin. Do not edit.
"""The Bloch vectors."""

from typing import Any, NamedTuple

import mpmath


class BlochVectorResult(NamedTuple):
    x: Any
    y: Any
    z: Any


def bloch_vector(Lx: Any, Ly: Any, Lz: Any, psi: Any, *, ctx: Any = mpmath.mp) -> BlochVectorResult:
    """The Bloch vector at the angle ψ about a momentum L of any length (Eqs. 12, 20, 21).

    Domain: L is off the z axis.
    Operations: 21 arithmetic, 1 cos, 1 sin, 2 sqrt.
    """
    Lx = ctx.convert(Lx)
    Ly = ctx.convert(Ly)
    Lz = ctx.convert(Lz)
    psi = ctx.convert(psi)
    Lx_sq_plus_Ly_sq = Lx**2 + Ly**2
    transverse = ctx.sqrt(Lx_sq_plus_Ly_sq)
    length = ctx.sqrt(Lx_sq_plus_Ly_sq + Lz**2)
    sin_psi = ctx.sin(psi)
    length_transverse = length * transverse
    cos_psi = ctx.cos(psi)
    x = -Lx * Lz * sin_psi / length_transverse - Ly * cos_psi / transverse
    y = Lx * cos_psi / transverse - Ly * Lz * sin_psi / length_transverse
    z = transverse * sin_psi / length
    return BlochVectorResult(x, y, z)
