# Written by `twospin generate` for twospin. Do not edit.
"""The Bloch vectors."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._support import Array, doubles


class BlochVectorResult(NamedTuple):
    x: Array
    y: Array
    z: Array


def bloch_vector(Lx: ArrayLike, Ly: ArrayLike, Lz: ArrayLike, psi: ArrayLike) -> BlochVectorResult:
    """The Bloch vector at the angle ψ about a momentum L of any length (Eqs. 12, 20, 21).

    Domain: L is off the z axis.
    Operations: 21 arithmetic, 1 cos, 1 sin, 2 sqrt.
    """
    Lx = doubles(Lx)
    Ly = doubles(Ly)
    Lz = doubles(Lz)
    psi = doubles(psi)
    Lx_sq_plus_Ly_sq = Lx * Lx + Ly * Ly
    transverse = np.sqrt(Lx_sq_plus_Ly_sq)
    length = np.sqrt(Lx_sq_plus_Ly_sq + Lz * Lz)
    sin_psi = np.sin(psi)
    length_transverse = length * transverse
    cos_psi = np.cos(psi)
    x = -Lx * Lz * sin_psi / length_transverse - Ly * cos_psi / transverse
    y = Lx * cos_psi / transverse - Ly * Lz * sin_psi / length_transverse
    z = transverse * sin_psi / length
    return BlochVectorResult(x, y, z)
