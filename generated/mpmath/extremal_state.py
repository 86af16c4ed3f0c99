# Written by `twospin generate` for twospin. Do not edit.
"""The state of an extremal."""
# ruff: noqa: E741, SIM300, RUF100

from typing import Any, NamedTuple

import mpmath


class ExtremalStateResult(NamedTuple):
    r: Any
    ux: Any
    uy: Any
    mx: Any
    my: Any
    mz: Any
    x1: Any
    y1: Any
    z1: Any
    x2: Any
    y2: Any
    z2: Any


def extremal_state(
    omega: Any,
    r0: Any,
    s: Any,
    excess: Any,
    plus: Any,
    minus: Any,
    r_min: Any,
    r_max: Any,
    mz_min: Any,
    mz_max: Any,
    g0: Any,
    g1: Any,
    sine: Any,
    cosine: Any,
    alpha: Any,
    psi1_change: Any,
    psi2_change: Any,
    *,
    ctx: Any = mpmath.mp,
) -> ExtremalStateResult:
    """The state at r = r_min·cosine² + r_max·sine². The sine is negative while r falls (Eqs.
    2, 6, 12).

    Domain: 0 < |s| < 1; cosine ≥ 0; neither momentum is on the z axis.
    Operations: 93 arithmetic, 3 cos, 2 select, 3 sin, 6 sqrt.
    """
    omega = ctx.convert(omega)
    r0 = ctx.convert(r0)
    s = ctx.convert(s)
    excess = ctx.convert(excess)
    plus = ctx.convert(plus)
    minus = ctx.convert(minus)
    r_min = ctx.convert(r_min)
    r_max = ctx.convert(r_max)
    mz_min = ctx.convert(mz_min)
    mz_max = ctx.convert(mz_max)
    g0 = ctx.convert(g0)
    g1 = ctx.convert(g1)
    sine = ctx.convert(sine)
    cosine = ctx.convert(cosine)
    alpha = ctx.convert(alpha)
    psi1_change = ctx.convert(psi1_change)
    psi2_change = ctx.convert(psi2_change)
    K = omega**2 + 1
    cosine_sq = cosine**2
    sine_sq = sine**2
    r = cosine_sq * r_min + r_max * sine_sq
    mz = cosine_sq * mz_min + mz_max * sine_sq
    velocity = ctx.sqrt(K) * cosine * sine * ctx.sqrt(g0 + r * (g1 + r)) * (mz_max - mz_min)
    ux = ctx.cos(alpha)
    uy = ctx.sin(alpha)
    s_below_minus_one_over_two = s < ctx.mpf(-1) / 2
    mz_omega_r_plus_r0 = mz * omega * (r + r0)
    r_sq = r**2
    radial1 = excess + mz_omega_r_plus_r0 + plus if s_below_minus_one_over_two else r_sq + s
    uy_velocity = uy * velocity
    Lx1 = radial1 * ux + uy_velocity
    ux_velocity = ux * velocity
    Ly1 = radial1 * uy - ux_velocity
    Lz1 = mz * r
    s_above_one_over_two = s > ctx.mpf(1) / 2
    radial2 = excess + minus + mz_omega_r_plus_r0 if s_above_one_over_two else r_sq - s
    Lx2 = radial2 * ux - uy_velocity
    Ly2 = radial2 * uy + ux_velocity
    Lz2 = -mz * r
    mx = s * ux / r + uy_velocity / r
    my = s * uy / r - ux_velocity / r
    sin_psi1_change = ctx.sin(psi1_change)
    Lx1_sq_plus_Ly1_sq = Lx1**2 + Ly1**2
    sqrt_Lx1_sq_plus_Ly1_sq = ctx.sqrt(Lx1_sq_plus_Ly1_sq)
    cos_psi1_change = ctx.cos(psi1_change)
    x1_sqrt = ctx.sqrt(Lx1_sq_plus_Ly1_sq + Lz1**2)
    x1_product = sqrt_Lx1_sq_plus_Ly1_sq * x1_sqrt
    x1 = Ly1 * sin_psi1_change / sqrt_Lx1_sq_plus_Ly1_sq - Lx1 * Lz1 * cos_psi1_change / x1_product
    y1 = -Lx1 * sin_psi1_change / sqrt_Lx1_sq_plus_Ly1_sq - Ly1 * Lz1 * cos_psi1_change / x1_product
    z1 = sqrt_Lx1_sq_plus_Ly1_sq * cos_psi1_change / x1_sqrt
    sin_psi2_change = ctx.sin(psi2_change)
    Lx2_sq_plus_Ly2_sq = Lx2**2 + Ly2**2
    sqrt_Lx2_sq_plus_Ly2_sq = ctx.sqrt(Lx2_sq_plus_Ly2_sq)
    cos_psi2_change = ctx.cos(psi2_change)
    x2_sqrt = ctx.sqrt(Lx2_sq_plus_Ly2_sq + Lz2**2)
    x2_product = sqrt_Lx2_sq_plus_Ly2_sq * x2_sqrt
    x2 = Ly2 * sin_psi2_change / sqrt_Lx2_sq_plus_Ly2_sq - Lx2 * Lz2 * cos_psi2_change / x2_product
    y2 = -Lx2 * sin_psi2_change / sqrt_Lx2_sq_plus_Ly2_sq - Ly2 * Lz2 * cos_psi2_change / x2_product
    z2 = sqrt_Lx2_sq_plus_Ly2_sq * cos_psi2_change / x2_sqrt
    return ExtremalStateResult(r, ux, uy, mx, my, mz, x1, y1, z1, x2, y2, z2)
