# Written by `twospin generate` for twospin. Do not edit.
"""Shooting at the target."""

from typing import Any, NamedTuple

import mpmath


class ShotRateResult(NamedTuple):
    kx_rate: Any
    ky_rate: Any
    vx_rate: Any
    vy_rate: Any
    sx_rate: Any
    sy_rate: Any
    sz_rate: Any
    dx_rate: Any
    dy_rate: Any
    dz_rate: Any


def shot_rate(
    omega: Any,
    kx: Any,
    ky: Any,
    vx: Any,
    vy: Any,
    sx: Any,
    sy: Any,
    sz: Any,
    dx: Any,
    dy: Any,
    dz: Any,
    *,
    ctx: Any = mpmath.mp,
) -> ShotRateResult:
    """The rate of an extremal's state.

    Domain: ℓ ≠ 0.
    Operations: 35 arithmetic, 2 sqrt.
    """
    omega = ctx.convert(omega)
    kx = ctx.convert(kx)
    ky = ctx.convert(ky)
    vx = ctx.convert(vx)
    vy = ctx.convert(vy)
    sx = ctx.convert(sx)
    sy = ctx.convert(sy)
    sz = ctx.convert(sz)
    dx = ctx.convert(dx)
    dy = ctx.convert(dy)
    dz = ctx.convert(dz)
    Omega = ctx.sqrt(omega**2 + 1)
    k = ctx.sqrt(kx**2 + ky**2)
    ux = kx / k
    uy = ky / k
    kx_rate = Omega * vx
    ky_rate = Omega * vy
    vx_rate = ux / Omega - Omega * kx
    vy_rate = uy / Omega - Omega * ky
    sx_rate = -dy * omega - sz * uy
    sy_rate = dx * omega + sz * ux
    sz_rate = sx * uy - sy * ux
    dx_rate = -dz * uy - omega * sy
    dy_rate = dz * ux + omega * sx
    dz_rate = dx * uy - dy * ux
    return ShotRateResult(
        kx_rate,
        ky_rate,
        vx_rate,
        vy_rate,
        sx_rate,
        sy_rate,
        sz_rate,
        dx_rate,
        dy_rate,
        dz_rate,
    )


class ShotSlopesResult(NamedTuple):
    kx_by_vx: Any
    ky_by_vy: Any
    vx_by_kx: Any
    vx_by_ky: Any
    vy_by_kx: Any
    vy_by_ky: Any
    sx_by_kx: Any
    sx_by_ky: Any
    sx_by_sz: Any
    sx_by_dy: Any
    sy_by_kx: Any
    sy_by_ky: Any
    sy_by_sz: Any
    sy_by_dx: Any
    sz_by_kx: Any
    sz_by_ky: Any
    sz_by_sx: Any
    sz_by_sy: Any
    dx_by_kx: Any
    dx_by_ky: Any
    dx_by_sy: Any
    dx_by_dz: Any
    dy_by_kx: Any
    dy_by_ky: Any
    dy_by_sx: Any
    dy_by_dz: Any
    dz_by_kx: Any
    dz_by_ky: Any
    dz_by_dx: Any
    dz_by_dy: Any


def shot_slopes(
    omega: Any,
    kx: Any,
    ky: Any,
    vx: Any,
    vy: Any,
    sx: Any,
    sy: Any,
    sz: Any,
    dx: Any,
    dy: Any,
    dz: Any,
    *,
    ctx: Any = mpmath.mp,
) -> ShotSlopesResult:
    """That rate's Jacobian, but for its zeros.

    Domain: ℓ ≠ 0.
    Operations: 48 arithmetic, 2 sqrt.
    """
    omega = ctx.convert(omega)
    kx = ctx.convert(kx)
    ky = ctx.convert(ky)
    sx = ctx.convert(sx)
    sy = ctx.convert(sy)
    sz = ctx.convert(sz)
    dx = ctx.convert(dx)
    dy = ctx.convert(dy)
    dz = ctx.convert(dz)
    Omega = ctx.sqrt(omega**2 + 1)
    k = ctx.sqrt(kx**2 + ky**2)
    ux = kx / k
    uy = ky / k
    sx_by_sz = -uy
    turn_x = sx_by_sz / k
    turn_y = ux / k
    vx_by_kx = -Omega - turn_x * uy / Omega
    vx_by_ky = -turn_y * uy / Omega
    vy_by_kx = turn_x * ux / Omega
    vy_by_ky = turn_y * ux / Omega - Omega
    minus_sz = -sz
    minus_sz_turn_x = minus_sz * turn_x
    sx_by_kx = minus_sz_turn_x * ux
    minus_sz_turn_y = minus_sz * turn_y
    sx_by_ky = minus_sz_turn_y * ux
    sx_by_dy = -omega
    sy_by_kx = minus_sz_turn_x * uy
    sy_by_ky = minus_sz_turn_y * uy
    sx_ux_plus_sy_uy = sx * ux + sy * uy
    sz_by_kx = turn_x * sx_ux_plus_sy_uy
    sz_by_ky = turn_y * sx_ux_plus_sy_uy
    sz_by_sy = -ux
    minus_dz = -dz
    minus_dz_turn_x = minus_dz * turn_x
    dx_by_kx = minus_dz_turn_x * ux
    minus_dz_turn_y = minus_dz * turn_y
    dx_by_ky = minus_dz_turn_y * ux
    dy_by_kx = minus_dz_turn_x * uy
    dy_by_ky = minus_dz_turn_y * uy
    dx_ux_plus_dy_uy = dx * ux + dy * uy
    dz_by_kx = turn_x * dx_ux_plus_dy_uy
    dz_by_ky = turn_y * dx_ux_plus_dy_uy
    return ShotSlopesResult(
        Omega,
        Omega,
        vx_by_kx,
        vx_by_ky,
        vy_by_kx,
        vy_by_ky,
        sx_by_kx,
        sx_by_ky,
        sx_by_sz,
        sx_by_dy,
        sy_by_kx,
        sy_by_ky,
        ux,
        omega,
        sz_by_kx,
        sz_by_ky,
        uy,
        sz_by_sy,
        dx_by_kx,
        dx_by_ky,
        sx_by_dy,
        sx_by_sz,
        dy_by_kx,
        dy_by_ky,
        omega,
        ux,
        dz_by_kx,
        dz_by_ky,
        uy,
        sz_by_sy,
    )


class ShotStartResult(NamedTuple):
    wx: Any
    wy: Any


def shot_start(
    omega: Any,
    r0: Any,
    s: Any,
    velocity: Any,
    *,
    ctx: Any = mpmath.mp,
) -> ShotStartResult:
    """The rate of ℓ at the start, over Ωr₀.

    Domain: r₀ > 0.
    Operations: 8 arithmetic, 1 sqrt.
    """
    omega = ctx.convert(omega)
    r0 = ctx.convert(r0)
    s = ctx.convert(s)
    velocity = ctx.convert(velocity)
    Omega = ctx.sqrt(omega**2 + 1)
    Omega_r0_sq = Omega * r0**2
    wx = omega * velocity / Omega_r0_sq
    wy = omega * s / Omega_r0_sq
    return ShotStartResult(wx, wy)


class ShotMissResult(NamedTuple):
    x2: Any
    y2: Any
    sine: Any
    z2: Any
    cosine: Any
    tilt: Any
    x2_by_sx: Any
    x2_by_dx: Any
    y2_by_sy: Any
    y2_by_dy: Any
    sine_by_kx: Any
    sine_by_ky: Any
    sine_by_vx: Any
    sine_by_vy: Any
    sine_by_sx: Any
    sine_by_sy: Any
    sine_by_sz: Any
    sine_by_dx: Any
    sine_by_dy: Any
    sine_by_dz: Any


def shot_miss(
    omega: Any,
    angle: Any,
    kx: Any,
    ky: Any,
    vx: Any,
    vy: Any,
    sx: Any,
    sy: Any,
    sz: Any,
    dx: Any,
    dy: Any,
    dz: Any,
    *,
    ctx: Any = mpmath.mp,
) -> ShotMissResult:
    """The three misses and their slopes. Where they are 0, and z2 and cosine are positive, the
    pulse is on target.

    Domain: L₁ is off the z axis.
    Operations: 53 arithmetic, 1 cos, 1 sin, 2 sqrt.
    """
    omega = ctx.convert(omega)
    angle = ctx.convert(angle)
    kx = ctx.convert(kx)
    ky = ctx.convert(ky)
    vx = ctx.convert(vx)
    vy = ctx.convert(vy)
    sx = ctx.convert(sx)
    sy = ctx.convert(sy)
    sz = ctx.convert(sz)
    dx = ctx.convert(dx)
    dy = ctx.convert(dy)
    dz = ctx.convert(dz)
    Omega = ctx.sqrt(omega**2 + 1)
    lever_x = Omega * vy + kx * omega
    lever_y = ky * omega - Omega * vx
    span = ctx.sqrt(lever_x**2 + lever_y**2)
    dx_plus_sx = dx + sx
    dy_plus_sy = dy + sy
    tilt = (lever_y * dx_plus_sx - lever_x * dy_plus_sy) / span
    swing = (lever_x * dx_plus_sx + lever_y * dy_plus_sy) / (span**2 * span)
    x2 = sx - dx
    y2 = sy - dy
    cos_angle = ctx.cos(angle)
    dz_plus_sz = dz + sz
    sin_angle = ctx.sin(angle)
    sine = tilt * cos_angle - dz_plus_sz * sin_angle
    z2 = sz - dz
    cosine = tilt * sin_angle + dz_plus_sz * cos_angle
    x2_by_sx = ctx.mpf(1)
    x2_by_dx = ctx.mpf(-1)
    y2_by_sy = ctx.mpf(1)
    y2_by_dy = ctx.mpf(-1)
    sine_by_kx = -lever_y * omega * swing * cos_angle
    sine_by_ky = lever_x * omega * swing * cos_angle
    minus_Omega = -Omega
    sine_by_vx = minus_Omega * lever_x * swing * cos_angle
    sine_by_vy = minus_Omega * lever_y * swing * cos_angle
    sine_by_sx = lever_y * cos_angle / span
    sine_by_sy = -lever_x * cos_angle / span
    sine_by_sz = -sin_angle
    return ShotMissResult(
        x2,
        y2,
        sine,
        z2,
        cosine,
        tilt,
        x2_by_sx,
        x2_by_dx,
        y2_by_sy,
        y2_by_dy,
        sine_by_kx,
        sine_by_ky,
        sine_by_vx,
        sine_by_vy,
        sine_by_sx,
        sine_by_sy,
        sine_by_sz,
        sine_by_sx,
        sine_by_sy,
        sine_by_sz,
    )
