# Written by `twospin generate` for twospin. Do not edit.
"""The state of an extremal."""

from typing import NamedTuple

from flint import arb

from ._support import Real, above, below, select, sqrt


class ExtremalStateResult(NamedTuple):
    r: arb
    ux: arb
    uy: arb
    mx: arb
    my: arb
    mz: arb
    x1: arb
    y1: arb
    z1: arb
    x2: arb
    y2: arb
    z2: arb


def extremal_state(
    omega: Real,
    r0: Real,
    s: Real,
    excess: Real,
    plus: Real,
    minus: Real,
    r_min: Real,
    r_max: Real,
    mz_min: Real,
    mz_max: Real,
    g0: Real,
    g1: Real,
    sine: Real,
    cosine: Real,
    alpha: Real,
    psi1_change: Real,
    psi2_change: Real,
) -> ExtremalStateResult:
    """The state at r = r_min·cosine² + r_max·sine². The sine is negative while r falls (Eqs.
    2, 6, 12).

    Domain: 0 < |s| < 1; cosine ≥ 0; neither momentum is on the z axis.
    Operations: 93 arithmetic, 3 cos, 2 select, 3 sin, 6 sqrt.
    """
    omega = arb(omega)
    r0 = arb(r0)
    s = arb(s)
    excess = arb(excess)
    plus = arb(plus)
    minus = arb(minus)
    r_min = arb(r_min)
    r_max = arb(r_max)
    mz_min = arb(mz_min)
    mz_max = arb(mz_max)
    g0 = arb(g0)
    g1 = arb(g1)
    sine = arb(sine)
    cosine = arb(cosine)
    alpha = arb(alpha)
    psi1_change = arb(psi1_change)
    psi2_change = arb(psi2_change)
    K = omega * omega + 1
    cosine_sq = cosine * cosine
    sine_sq = sine * sine
    r = cosine_sq * r_min + r_max * sine_sq
    mz = cosine_sq * mz_min + mz_max * sine_sq
    velocity = sqrt(K) * cosine * sine * sqrt(g0 + r * (g1 + r)) * (mz_max - mz_min)
    ux = arb.cos(alpha)
    uy = arb.sin(alpha)
    s_below_minus_one_over_two = below(s, arb(-1) / 2)
    mz_omega_r_plus_r0 = mz * omega * (r + r0)
    r_sq = r * r
    radial1 = (
        select(s_below_minus_one_over_two, lambda: excess + mz_omega_r_plus_r0 + plus, lambda: r_sq
            + s)
    )
    uy_velocity = uy * velocity
    Lx1 = radial1 * ux + uy_velocity
    ux_velocity = ux * velocity
    Ly1 = radial1 * uy - ux_velocity
    Lz1 = mz * r
    s_above_one_over_two = above(s, arb(1) / 2)
    radial2 = (
        select(s_above_one_over_two, lambda: excess + minus + mz_omega_r_plus_r0, lambda: r_sq - s)
    )
    Lx2 = radial2 * ux - uy_velocity
    Ly2 = radial2 * uy + ux_velocity
    Lz2 = -mz * r
    mx = s * ux / r + uy_velocity / r
    my = s * uy / r - ux_velocity / r
    sin_psi1_change = arb.sin(psi1_change)
    Lx1_sq_plus_Ly1_sq = Lx1 * Lx1 + Ly1 * Ly1
    sqrt_Lx1_sq_plus_Ly1_sq = sqrt(Lx1_sq_plus_Ly1_sq)
    cos_psi1_change = arb.cos(psi1_change)
    x1_sqrt = sqrt(Lx1_sq_plus_Ly1_sq + Lz1 * Lz1)
    x1_product = sqrt_Lx1_sq_plus_Ly1_sq * x1_sqrt
    x1 = Ly1 * sin_psi1_change / sqrt_Lx1_sq_plus_Ly1_sq - Lx1 * Lz1 * cos_psi1_change / x1_product
    y1 = -Lx1 * sin_psi1_change / sqrt_Lx1_sq_plus_Ly1_sq - Ly1 * Lz1 * cos_psi1_change / x1_product
    z1 = sqrt_Lx1_sq_plus_Ly1_sq * cos_psi1_change / x1_sqrt
    sin_psi2_change = arb.sin(psi2_change)
    Lx2_sq_plus_Ly2_sq = Lx2 * Lx2 + Ly2 * Ly2
    sqrt_Lx2_sq_plus_Ly2_sq = sqrt(Lx2_sq_plus_Ly2_sq)
    cos_psi2_change = arb.cos(psi2_change)
    x2_sqrt = sqrt(Lx2_sq_plus_Ly2_sq + Lz2 * Lz2)
    x2_product = sqrt_Lx2_sq_plus_Ly2_sq * x2_sqrt
    x2 = Ly2 * sin_psi2_change / sqrt_Lx2_sq_plus_Ly2_sq - Lx2 * Lz2 * cos_psi2_change / x2_product
    y2 = -Lx2 * sin_psi2_change / sqrt_Lx2_sq_plus_Ly2_sq - Ly2 * Lz2 * cos_psi2_change / x2_product
    z2 = sqrt_Lx2_sq_plus_Ly2_sq * cos_psi2_change / x2_sqrt
    return ExtremalStateResult(r, ux, uy, mx, my, mz, x1, y1, z1, x2, y2, z2)
