# Written by `twospin generate` for twospin. Do not edit.
"""The state of an extremal."""
# ruff: noqa: E741, SIM300, RUF100

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._support import Array, doubles


class ExtremalStateResult(NamedTuple):
    r: Array
    ux: Array
    uy: Array
    mx: Array
    my: Array
    mz: Array
    x1: Array
    y1: Array
    z1: Array
    x2: Array
    y2: Array
    z2: Array


@np.errstate(all="ignore")  # np.where computes both branches
def extremal_state(
    omega: ArrayLike,
    r0: ArrayLike,
    s: ArrayLike,
    excess: ArrayLike,
    plus: ArrayLike,
    minus: ArrayLike,
    r_min: ArrayLike,
    r_max: ArrayLike,
    mz_min: ArrayLike,
    mz_max: ArrayLike,
    g0: ArrayLike,
    g1: ArrayLike,
    sine: ArrayLike,
    cosine: ArrayLike,
    alpha: ArrayLike,
    psi1_change: ArrayLike,
    psi2_change: ArrayLike,
) -> ExtremalStateResult:
    """The state at r = r_min·cosine² + r_max·sine². The sine is negative while r falls (Eqs.
    2, 6, 12).

    Domain: 0 < |s| < 1; cosine ≥ 0; neither momentum is on the z axis.
    Operations: 93 arithmetic, 3 cos, 2 select, 3 sin, 6 sqrt.
    """
    omega = doubles(omega)
    r0 = doubles(r0)
    s = doubles(s)
    excess = doubles(excess)
    plus = doubles(plus)
    minus = doubles(minus)
    r_min = doubles(r_min)
    r_max = doubles(r_max)
    mz_min = doubles(mz_min)
    mz_max = doubles(mz_max)
    g0 = doubles(g0)
    g1 = doubles(g1)
    sine = doubles(sine)
    cosine = doubles(cosine)
    alpha = doubles(alpha)
    psi1_change = doubles(psi1_change)
    psi2_change = doubles(psi2_change)
    K = omega * omega + 1
    cosine_sq = cosine * cosine
    sine_sq = sine * sine
    r = cosine_sq * r_min + r_max * sine_sq
    mz = cosine_sq * mz_min + mz_max * sine_sq
    velocity = np.sqrt(K) * cosine * sine * np.sqrt(g0 + r * (g1 + r)) * (mz_max - mz_min)
    ux = np.cos(alpha)
    uy = np.sin(alpha)
    s_below_minus_one_over_two = s < -1.0 / 2
    mz_omega_r_plus_r0 = mz * omega * (r + r0)
    r_sq = r * r
    radial1 = np.where(s_below_minus_one_over_two, excess + mz_omega_r_plus_r0 + plus, r_sq + s)
    uy_velocity = uy * velocity
    Lx1 = radial1 * ux + uy_velocity
    ux_velocity = ux * velocity
    Ly1 = radial1 * uy - ux_velocity
    Lz1 = mz * r
    s_above_one_over_two = s > 1.0 / 2
    radial2 = np.where(s_above_one_over_two, excess + minus + mz_omega_r_plus_r0, r_sq - s)
    Lx2 = radial2 * ux - uy_velocity
    Ly2 = radial2 * uy + ux_velocity
    Lz2 = -mz * r
    mx = s * ux / r + uy_velocity / r
    my = s * uy / r - ux_velocity / r
    sin_psi1_change = np.sin(psi1_change)
    Lx1_sq_plus_Ly1_sq = Lx1 * Lx1 + Ly1 * Ly1
    sqrt_Lx1_sq_plus_Ly1_sq = np.sqrt(Lx1_sq_plus_Ly1_sq)
    cos_psi1_change = np.cos(psi1_change)
    x1_sqrt = np.sqrt(Lx1_sq_plus_Ly1_sq + Lz1 * Lz1)
    x1_product = sqrt_Lx1_sq_plus_Ly1_sq * x1_sqrt
    x1 = Ly1 * sin_psi1_change / sqrt_Lx1_sq_plus_Ly1_sq - Lx1 * Lz1 * cos_psi1_change / x1_product
    y1 = -Lx1 * sin_psi1_change / sqrt_Lx1_sq_plus_Ly1_sq - Ly1 * Lz1 * cos_psi1_change / x1_product
    z1 = sqrt_Lx1_sq_plus_Ly1_sq * cos_psi1_change / x1_sqrt
    sin_psi2_change = np.sin(psi2_change)
    Lx2_sq_plus_Ly2_sq = Lx2 * Lx2 + Ly2 * Ly2
    sqrt_Lx2_sq_plus_Ly2_sq = np.sqrt(Lx2_sq_plus_Ly2_sq)
    cos_psi2_change = np.cos(psi2_change)
    x2_sqrt = np.sqrt(Lx2_sq_plus_Ly2_sq + Lz2 * Lz2)
    x2_product = sqrt_Lx2_sq_plus_Ly2_sq * x2_sqrt
    x2 = Ly2 * sin_psi2_change / sqrt_Lx2_sq_plus_Ly2_sq - Lx2 * Lz2 * cos_psi2_change / x2_product
    y2 = -Lx2 * sin_psi2_change / sqrt_Lx2_sq_plus_Ly2_sq - Ly2 * Lz2 * cos_psi2_change / x2_product
    z2 = sqrt_Lx2_sq_plus_Ly2_sq * cos_psi2_change / x2_sqrt
    return ExtremalStateResult(r, ux, uy, mx, my, mz, x1, y1, z1, x2, y2, z2)
