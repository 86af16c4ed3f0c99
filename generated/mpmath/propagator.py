# Written by `twospin generate` for twospin. Do not edit.
"""The propagator of a pulse."""
# ruff: noqa: E741, SIM300, RUF100

from typing import Any, NamedTuple

import mpmath


class TurnedVectorResult(NamedTuple):
    x: Any
    y: Any
    z: Any


def turned_vector(
    q0: Any,
    qx: Any,
    qy: Any,
    qz: Any,
    x: Any,
    y: Any,
    z: Any,
    *,
    ctx: Any = mpmath.mp,
) -> TurnedVectorResult:
    """A vector after the rotation q, whose norm may have drifted from 1.

    Domain: q ≠ 0.
    Operations: 48 arithmetic.
    """
    q0 = ctx.convert(q0)
    qx = ctx.convert(qx)
    qy = ctx.convert(qy)
    qz = ctx.convert(qz)
    x = ctx.convert(x)
    y = ctx.convert(y)
    z = ctx.convert(z)
    q0_sq = q0**2
    qx_sq = qx**2
    q0_sq_plus_qx_sq = q0_sq + qx_sq
    qy_sq = qy**2
    qz_sq = qz**2
    two_qx = 2 * qx
    two_qx_qy = two_qx * qy
    two_q0 = 2 * q0
    two_q0_qz = two_q0 * qz
    two_q0_qy = two_q0 * qy
    two_qx_qz = two_qx * qz
    x_2_sum = q0_sq_plus_qx_sq + qy_sq + qz_sq
    x_2 = (
        (x * (q0_sq_plus_qx_sq - qy_sq - qz_sq) + y * (two_qx_qy - two_q0_qz)
            + z * (two_q0_qy + two_qx_qz)) / x_2_sum
    )
    two_qy_qz = 2 * qy * qz
    two_q0_qx = two_q0 * qx
    y_2 = (
        (x * (two_q0_qz + two_qx_qy) + y * (q0_sq + qy_sq - qx_sq - qz_sq)
            + z * (two_qy_qz - two_q0_qx)) / x_2_sum
    )
    z_2 = (
        (x * (two_qx_qz - two_q0_qy) + y * (two_q0_qx + two_qy_qz)
            + z * (q0_sq + qz_sq - qx_sq - qy_sq)) / x_2_sum
    )
    return TurnedVectorResult(x_2, y_2, z_2)


class ComposedResult(NamedTuple):
    q0: Any
    qx: Any
    qy: Any
    qz: Any


def composed(
    p0: Any,
    px: Any,
    py: Any,
    pz: Any,
    q0: Any,
    qx: Any,
    qy: Any,
    qz: Any,
    *,
    ctx: Any = mpmath.mp,
) -> ComposedResult:
    """The rotation q, and then p.

    Domain: wherever it is defined.
    Operations: 28 arithmetic.
    """
    p0 = ctx.convert(p0)
    px = ctx.convert(px)
    py = ctx.convert(py)
    pz = ctx.convert(pz)
    q0 = ctx.convert(q0)
    qx = ctx.convert(qx)
    qy = ctx.convert(qy)
    qz = ctx.convert(qz)
    q0_2 = p0 * q0 - px * qx - py * qy - pz * qz
    qx_2 = p0 * qx + px * q0 + py * qz - pz * qy
    qy_2 = p0 * qy + py * q0 + pz * qx - px * qz
    qz_2 = p0 * qz + px * qy + pz * q0 - py * qx
    return ComposedResult(q0_2, qx_2, qy_2, qz_2)


class SliceRotationResult(NamedTuple):
    q0: Any
    qx: Any
    qy: Any
    qz: Any


def slice_rotation(
    ux: Any,
    uy: Any,
    offset: Any,
    duration: Any,
    *,
    ctx: Any = mpmath.mp,
) -> SliceRotationResult:
    """The propagator of a constant field (ux, uy), as a unit quaternion (Eq. 1).

    Domain: wherever it is defined.
    Operations: 16 arithmetic, 1 cos, 1 select, 1 sin, 1 sqrt.
    """
    ux = ctx.convert(ux)
    uy = ctx.convert(uy)
    offset = ctx.convert(offset)
    duration = ctx.convert(duration)
    minus_duration = -duration
    vx = minus_duration * ux / 2
    vy = minus_duration * uy / 2
    vz = minus_duration * offset / 2
    square_ = vx**2 + vy**2 + vz**2
    angle = ctx.sqrt(square_)
    cosine = ctx.cos(angle)
    square_above_zero = square_ > 0
    ratio = ctx.sin(angle) / angle if square_above_zero else ctx.mpf(1)
    qx = ratio * vx
    qy = ratio * vy
    qz = ratio * vz
    return SliceRotationResult(cosine, qx, qy, qz)


class SliceSlopesResult(NamedTuple):
    mx: Any
    my: Any
    mz: Any
    by_ux: Any
    by_uy: Any
    by_duration: Any


def slice_slopes(
    mx: Any,
    my: Any,
    mz: Any,
    ux: Any,
    uy: Any,
    offset: Any,
    duration: Any,
    *,
    ctx: Any = mpmath.mp,
) -> SliceSlopesResult:
    """From the slope m after a slice: that before it, and those by the slice's own values.

    Domain: wherever it is defined.
    Operations: 78 arithmetic, 1 cos, 2 select, 1 sin, 1 sqrt.
    """
    mx = ctx.convert(mx)
    my = ctx.convert(my)
    mz = ctx.convert(mz)
    ux = ctx.convert(ux)
    uy = ctx.convert(uy)
    offset = ctx.convert(offset)
    duration = ctx.convert(duration)
    minus_duration = -duration
    vx = minus_duration * ux / 2
    vy = minus_duration * uy / 2
    vz = minus_duration * offset / 2
    square_ = vx**2 + vy**2 + vz**2
    angle = ctx.sqrt(square_)
    cosine = ctx.cos(angle)
    square_above_zero = square_ > 0
    ratio = ctx.sin(angle) / angle if square_above_zero else ctx.mpf(1)
    axial = (1 - cosine * ratio) / square_ if square_above_zero else ctx.mpf(2) / 3
    nx = my * vz - mz * vy
    ny = mz * vx - mx * vz
    nz = mx * vy - my * vx
    two_ratio = 2 * ratio
    mx_2 = mx + two_ratio * (cosine * nx + ratio * (ny * vz - nz * vy))
    my_2 = my + two_ratio * (cosine * ny + ratio * (nz * vx - nx * vz))
    mz_2 = mz + two_ratio * (cosine * nz + ratio * (nx * vy - ny * vx))
    mx_vx_plus_my_vy_plus_mz_vz = mx * vx + my * vy + mz * vz
    ratio_sq = ratio**2
    by_ux = (
        duration * (axial * vx * mx_vx_plus_my_vy_plus_mz_vz + cosine * mx * ratio + nx * ratio_sq)
    )
    by_uy = (
        duration * (axial * vy * mx_vx_plus_my_vy_plus_mz_vz + cosine * my * ratio + ny * ratio_sq)
    )
    by_duration = mx * ux + my * uy + mz * offset
    return SliceSlopesResult(mx_2, my_2, mz_2, by_ux, by_uy, by_duration)


class GoalMissResult(NamedTuple):
    missed: Any


def goal_miss(
    q0: Any,
    qx: Any,
    qy: Any,
    qz: Any,
    aim_cos: Any,
    aim_sin: Any,
    whole: Any,
    *,
    ctx: Any = mpmath.mp,
) -> GoalMissResult:
    """|Pq|², the squared sine of half the angle by which q misses a hard pulse.

    Domain: wherever it is defined.
    Operations: 15 arithmetic.
    """
    q0 = ctx.convert(q0)
    qx = ctx.convert(qx)
    qy = ctx.convert(qy)
    qz = ctx.convert(qz)
    aim_cos = ctx.convert(aim_cos)
    aim_sin = ctx.convert(aim_sin)
    whole = ctx.convert(whole)
    dx = aim_cos * qx - aim_sin * q0
    dy = aim_cos * qy + aim_sin * qz
    dz = aim_cos * qz - aim_sin * qy
    missed = dx**2 + dy**2 + dz**2 * whole
    return GoalMissResult(missed)


class GoalErrorResult(NamedTuple):
    error: Any
    mx: Any
    my: Any
    mz: Any


def goal_error(
    q0: Any,
    qx: Any,
    qy: Any,
    qz: Any,
    aim_cos: Any,
    aim_sin: Any,
    whole: Any,
    base: Any,
    *,
    ctx: Any = mpmath.mp,
) -> GoalErrorResult:
    """2 arcsin|Pq| − base, and its slope m by a kick at the end. At a corner, m is 0.

    Domain: |q| = 1.
    Operations: 75 arithmetic, 1 atan2, 1 select, 2 sqrt.
    """
    q0 = ctx.convert(q0)
    qx = ctx.convert(qx)
    qy = ctx.convert(qy)
    qz = ctx.convert(qz)
    aim_cos = ctx.convert(aim_cos)
    aim_sin = ctx.convert(aim_sin)
    whole = ctx.convert(whole)
    base = ctx.convert(base)
    d0 = aim_cos * q0 + aim_sin * qx
    dx = aim_cos * qx - aim_sin * q0
    dy = aim_cos * qy + aim_sin * qz
    dz = aim_cos * qz - aim_sin * qy
    dz_sq = dz**2
    missed = dx**2 + dy**2 + dz_sq * whole
    one_minus_whole = 1 - whole
    kept = d0**2 + dz_sq * one_minus_whole
    inside = ctx.sqrt(missed)
    outside = ctx.sqrt(kept)
    inside_outside = inside * outside
    inside_outside_above_zero = inside_outside > 0
    steepness = 1 / inside_outside if inside_outside_above_zero else ctx.mpf(0)
    e0 = -aim_cos * d0 * missed - aim_sin * dx * kept
    ex = aim_cos * dx * kept - aim_sin * d0 * missed
    ey_difference = kept * whole - missed * one_minus_whole
    ey = aim_cos * dy * kept - aim_sin * dz * ey_difference
    ez = aim_cos * dz * ey_difference + aim_sin * dy * kept
    error = 2 * ctx.atan2(inside, outside) - base
    minus_steepness = -steepness
    mx = minus_steepness * (ex * q0 + ez * qy - e0 * qx - ey * qz)
    my = minus_steepness * (ex * qz + ey * q0 - e0 * qy - ez * qx)
    mz = minus_steepness * (ey * qx + ez * q0 - e0 * qz - ex * qy)
    return GoalErrorResult(error, mx, my, mz)
