# Written by `twospin generate` for twospin. Do not edit.
"""Shooting at the target."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._support import Array, doubles


class ShotRateResult(NamedTuple):
    kx_rate: Array
    ky_rate: Array
    vx_rate: Array
    vy_rate: Array
    sx_rate: Array
    sy_rate: Array
    sz_rate: Array
    dx_rate: Array
    dy_rate: Array
    dz_rate: Array


def shot_rate(
    omega: ArrayLike,
    kx: ArrayLike,
    ky: ArrayLike,
    vx: ArrayLike,
    vy: ArrayLike,
    sx: ArrayLike,
    sy: ArrayLike,
    sz: ArrayLike,
    dx: ArrayLike,
    dy: ArrayLike,
    dz: ArrayLike,
) -> ShotRateResult:
    """The rate of an extremal's state.

    Domain: ℓ ≠ 0.
    Operations: 35 arithmetic, 2 sqrt.
    """
    omega = doubles(omega)
    kx = doubles(kx)
    ky = doubles(ky)
    vx = doubles(vx)
    vy = doubles(vy)
    sx = doubles(sx)
    sy = doubles(sy)
    sz = doubles(sz)
    dx = doubles(dx)
    dy = doubles(dy)
    dz = doubles(dz)
    Omega = np.sqrt(omega * omega + 1)
    k = np.sqrt(kx * kx + ky * ky)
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
    kx_by_vx: Array
    ky_by_vy: Array
    vx_by_kx: Array
    vx_by_ky: Array
    vy_by_kx: Array
    vy_by_ky: Array
    sx_by_kx: Array
    sx_by_ky: Array
    sx_by_sz: Array
    sx_by_dy: Array
    sy_by_kx: Array
    sy_by_ky: Array
    sy_by_sz: Array
    sy_by_dx: Array
    sz_by_kx: Array
    sz_by_ky: Array
    sz_by_sx: Array
    sz_by_sy: Array
    dx_by_kx: Array
    dx_by_ky: Array
    dx_by_sy: Array
    dx_by_dz: Array
    dy_by_kx: Array
    dy_by_ky: Array
    dy_by_sx: Array
    dy_by_dz: Array
    dz_by_kx: Array
    dz_by_ky: Array
    dz_by_dx: Array
    dz_by_dy: Array


def shot_slopes(
    omega: ArrayLike,
    kx: ArrayLike,
    ky: ArrayLike,
    vx: ArrayLike,
    vy: ArrayLike,
    sx: ArrayLike,
    sy: ArrayLike,
    sz: ArrayLike,
    dx: ArrayLike,
    dy: ArrayLike,
    dz: ArrayLike,
) -> ShotSlopesResult:
    """That rate's Jacobian, but for its zeros.

    Domain: ℓ ≠ 0.
    Operations: 48 arithmetic, 2 sqrt.
    """
    omega = doubles(omega)
    kx = doubles(kx)
    ky = doubles(ky)
    sx = doubles(sx)
    sy = doubles(sy)
    sz = doubles(sz)
    dx = doubles(dx)
    dy = doubles(dy)
    dz = doubles(dz)
    Omega = np.sqrt(omega * omega + 1)
    k = np.sqrt(kx * kx + ky * ky)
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
    wx: Array
    wy: Array


def shot_start(
    omega: ArrayLike,
    r0: ArrayLike,
    s: ArrayLike,
    velocity: ArrayLike,
) -> ShotStartResult:
    """The rate of ℓ at the start, over Ωr₀.

    Domain: r₀ > 0.
    Operations: 8 arithmetic, 1 sqrt.
    """
    omega = doubles(omega)
    r0 = doubles(r0)
    s = doubles(s)
    velocity = doubles(velocity)
    Omega = np.sqrt(omega * omega + 1)
    Omega_r0_sq = Omega * (r0 * r0)
    wx = omega * velocity / Omega_r0_sq
    wy = omega * s / Omega_r0_sq
    return ShotStartResult(wx, wy)


class ShotMissResult(NamedTuple):
    x2: Array
    y2: Array
    sine: Array
    z2: Array
    cosine: Array
    tilt: Array
    x2_by_sx: Array
    x2_by_dx: Array
    y2_by_sy: Array
    y2_by_dy: Array
    sine_by_kx: Array
    sine_by_ky: Array
    sine_by_vx: Array
    sine_by_vy: Array
    sine_by_sx: Array
    sine_by_sy: Array
    sine_by_sz: Array
    sine_by_dx: Array
    sine_by_dy: Array
    sine_by_dz: Array


def shot_miss(
    omega: ArrayLike,
    angle: ArrayLike,
    kx: ArrayLike,
    ky: ArrayLike,
    vx: ArrayLike,
    vy: ArrayLike,
    sx: ArrayLike,
    sy: ArrayLike,
    sz: ArrayLike,
    dx: ArrayLike,
    dy: ArrayLike,
    dz: ArrayLike,
) -> ShotMissResult:
    """The three misses and their slopes. Where they are 0, and z2 and cosine are positive, the
    pulse is on target.

    Domain: L₁ is off the z axis.
    Operations: 53 arithmetic, 1 cos, 1 sin, 2 sqrt.
    """
    omega = doubles(omega)
    angle = doubles(angle)
    kx = doubles(kx)
    ky = doubles(ky)
    vx = doubles(vx)
    vy = doubles(vy)
    sx = doubles(sx)
    sy = doubles(sy)
    sz = doubles(sz)
    dx = doubles(dx)
    dy = doubles(dy)
    dz = doubles(dz)
    Omega = np.sqrt(omega * omega + 1)
    lever_x = Omega * vy + kx * omega
    lever_y = ky * omega - Omega * vx
    span = np.sqrt(lever_x * lever_x + lever_y * lever_y)
    dx_plus_sx = dx + sx
    dy_plus_sy = dy + sy
    tilt = (lever_y * dx_plus_sx - lever_x * dy_plus_sy) / span
    swing = (lever_x * dx_plus_sx + lever_y * dy_plus_sy) / (span * span * span)
    x2 = sx - dx
    y2 = sy - dy
    cos_angle = np.cos(angle)
    dz_plus_sz = dz + sz
    sin_angle = np.sin(angle)
    sine = tilt * cos_angle - dz_plus_sz * sin_angle
    z2 = sz - dz
    cosine = tilt * sin_angle + dz_plus_sz * cos_angle
    x2_by_sx = doubles(1.0)
    x2_by_dx = doubles(-1.0)
    y2_by_sy = doubles(1.0)
    y2_by_dy = doubles(-1.0)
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
