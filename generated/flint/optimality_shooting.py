# Written by `twospin generate` for twospin. Do not edit.
"""Shooting at the target."""

from typing import NamedTuple

from flint import arb

from . import _support
from ._support import Real, sqrt


class ShotRateResult(NamedTuple):
    rate: _support.MatrixValue


def shot_rate(
    omega: Real,
    kx: Real,
    ky: Real,
    vx: Real,
    vy: Real,
    sx: Real,
    sy: Real,
    sz: Real,
    dx: Real,
    dy: Real,
    dz: Real,
) -> ShotRateResult:
    """The rate of an extremal's state.

    Domain: ℓ ≠ 0.
    Operations: 35 arithmetic, 2 sqrt.
    """
    omega = arb(omega)
    kx = arb(kx)
    ky = arb(ky)
    vx = arb(vx)
    vy = arb(vy)
    sx = arb(sx)
    sy = arb(sy)
    sz = arb(sz)
    dx = arb(dx)
    dy = arb(dy)
    dz = arb(dz)
    Omega = sqrt(omega * omega + 1)
    k = sqrt(kx * kx + ky * ky)
    ux = kx / k
    uy = ky / k
    rate11 = Omega * vx
    rate21 = Omega * vy
    rate31 = ux / Omega - Omega * kx
    rate41 = uy / Omega - Omega * ky
    rate51 = -dy * omega - sz * uy
    rate61 = dx * omega + sz * ux
    rate71 = sx * uy - sy * ux
    rate81 = -dz * uy - omega * sy
    rate91 = dz * ux + omega * sx
    rate101 = dx * uy - dy * ux
    return ShotRateResult(
        _support.as_matrix([[rate11], [rate21], [rate31], [rate41], [rate51], [rate61], [rate71],
            [rate81], [rate91], [rate101]]),
    )


class ShotSlopesResult(NamedTuple):
    slopes: _support.MatrixValue


def shot_slopes(
    omega: Real,
    kx: Real,
    ky: Real,
    vx: Real,
    vy: Real,
    sx: Real,
    sy: Real,
    sz: Real,
    dx: Real,
    dy: Real,
    dz: Real,
) -> ShotSlopesResult:
    """The Jacobian of that rate in the state.

    Domain: ℓ ≠ 0.
    Operations: 48 arithmetic, 2 sqrt.
    """
    omega = arb(omega)
    kx = arb(kx)
    ky = arb(ky)
    sx = arb(sx)
    sy = arb(sy)
    sz = arb(sz)
    dx = arb(dx)
    dy = arb(dy)
    dz = arb(dz)
    Omega = sqrt(omega * omega + 1)
    k = sqrt(kx * kx + ky * ky)
    ux = kx / k
    uy = ky / k
    slopes57 = -uy
    turn_x = slopes57 / k
    turn_y = ux / k
    slopes11 = arb(0)
    slopes12 = arb(0)
    slopes14 = arb(0)
    slopes15 = arb(0)
    slopes16 = arb(0)
    slopes17 = arb(0)
    slopes18 = arb(0)
    slopes19 = arb(0)
    slopes110 = arb(0)
    slopes21 = arb(0)
    slopes22 = arb(0)
    slopes23 = arb(0)
    slopes25 = arb(0)
    slopes26 = arb(0)
    slopes27 = arb(0)
    slopes28 = arb(0)
    slopes29 = arb(0)
    slopes210 = arb(0)
    slopes31 = -Omega - turn_x * uy / Omega
    slopes32 = -turn_y * uy / Omega
    slopes33 = arb(0)
    slopes34 = arb(0)
    slopes35 = arb(0)
    slopes36 = arb(0)
    slopes37 = arb(0)
    slopes38 = arb(0)
    slopes39 = arb(0)
    slopes310 = arb(0)
    slopes41 = turn_x * ux / Omega
    slopes42 = turn_y * ux / Omega - Omega
    slopes43 = arb(0)
    slopes44 = arb(0)
    slopes45 = arb(0)
    slopes46 = arb(0)
    slopes47 = arb(0)
    slopes48 = arb(0)
    slopes49 = arb(0)
    slopes410 = arb(0)
    minus_sz = -sz
    minus_sz_turn_x = minus_sz * turn_x
    slopes51 = minus_sz_turn_x * ux
    minus_sz_turn_y = minus_sz * turn_y
    slopes52 = minus_sz_turn_y * ux
    slopes53 = arb(0)
    slopes54 = arb(0)
    slopes55 = arb(0)
    slopes56 = arb(0)
    slopes58 = arb(0)
    slopes59 = -omega
    slopes510 = arb(0)
    slopes61 = minus_sz_turn_x * uy
    slopes62 = minus_sz_turn_y * uy
    slopes63 = arb(0)
    slopes64 = arb(0)
    slopes65 = arb(0)
    slopes66 = arb(0)
    slopes69 = arb(0)
    slopes610 = arb(0)
    sx_ux_plus_sy_uy = sx * ux + sy * uy
    slopes71 = turn_x * sx_ux_plus_sy_uy
    slopes72 = turn_y * sx_ux_plus_sy_uy
    slopes73 = arb(0)
    slopes74 = arb(0)
    slopes76 = -ux
    slopes77 = arb(0)
    slopes78 = arb(0)
    slopes79 = arb(0)
    slopes710 = arb(0)
    minus_dz = -dz
    minus_dz_turn_x = minus_dz * turn_x
    slopes81 = minus_dz_turn_x * ux
    minus_dz_turn_y = minus_dz * turn_y
    slopes82 = minus_dz_turn_y * ux
    slopes83 = arb(0)
    slopes84 = arb(0)
    slopes85 = arb(0)
    slopes87 = arb(0)
    slopes88 = arb(0)
    slopes89 = arb(0)
    slopes91 = minus_dz_turn_x * uy
    slopes92 = minus_dz_turn_y * uy
    slopes93 = arb(0)
    slopes94 = arb(0)
    slopes96 = arb(0)
    slopes97 = arb(0)
    slopes98 = arb(0)
    slopes99 = arb(0)
    dx_ux_plus_dy_uy = dx * ux + dy * uy
    slopes101 = turn_x * dx_ux_plus_dy_uy
    slopes102 = turn_y * dx_ux_plus_dy_uy
    slopes103 = arb(0)
    slopes104 = arb(0)
    slopes105 = arb(0)
    slopes106 = arb(0)
    slopes107 = arb(0)
    slopes1010 = arb(0)
    return ShotSlopesResult(
        _support.as_matrix([[slopes11, slopes12, Omega, slopes14, slopes15, slopes16, slopes17,
            slopes18, slopes19, slopes110], [slopes21, slopes22, slopes23, Omega, slopes25,
            slopes26, slopes27, slopes28, slopes29, slopes210], [slopes31, slopes32, slopes33,
            slopes34, slopes35, slopes36, slopes37, slopes38, slopes39, slopes310], [slopes41,
            slopes42, slopes43, slopes44, slopes45, slopes46, slopes47, slopes48, slopes49,
            slopes410], [slopes51, slopes52, slopes53, slopes54, slopes55, slopes56, slopes57,
            slopes58, slopes59, slopes510], [slopes61, slopes62, slopes63, slopes64, slopes65,
            slopes66, ux, omega, slopes69, slopes610], [slopes71, slopes72, slopes73, slopes74, uy,
            slopes76, slopes77, slopes78, slopes79, slopes710], [slopes81, slopes82, slopes83,
            slopes84, slopes85, slopes59, slopes87, slopes88, slopes89, slopes57], [slopes91,
            slopes92, slopes93, slopes94, omega, slopes96, slopes97, slopes98, slopes99, ux],
            [slopes101, slopes102, slopes103, slopes104, slopes105, slopes106, slopes107, uy,
            slopes76, slopes1010]]),
    )


class ShotStartResult(NamedTuple):
    wx: arb
    wy: arb


def shot_start(omega: Real, r0: Real, s: Real, velocity: Real) -> ShotStartResult:
    """The rate of ℓ at the start, over Ωr₀.

    Domain: r₀ > 0.
    Operations: 8 arithmetic, 1 sqrt.
    """
    omega = arb(omega)
    r0 = arb(r0)
    s = arb(s)
    velocity = arb(velocity)
    Omega = sqrt(omega * omega + 1)
    Omega_r0_sq = Omega * (r0 * r0)
    wx = omega * velocity / Omega_r0_sq
    wy = omega * s / Omega_r0_sq
    return ShotStartResult(wx, wy)


class ShotMissResult(NamedTuple):
    miss: _support.MatrixValue
    slopes: _support.MatrixValue
    tilt: arb
    cosine: arb
    z2: arb


def shot_miss(
    omega: Real,
    angle: Real,
    kx: Real,
    ky: Real,
    vx: Real,
    vy: Real,
    sx: Real,
    sy: Real,
    sz: Real,
    dx: Real,
    dy: Real,
    dz: Real,
) -> ShotMissResult:
    """The miss and its Jacobian. It is 0, with cosine and z2 positive, just on the target.

    Domain: L₁ is off the z axis.
    Operations: 53 arithmetic, 1 cos, 1 sin, 2 sqrt.
    """
    omega = arb(omega)
    angle = arb(angle)
    kx = arb(kx)
    ky = arb(ky)
    vx = arb(vx)
    vy = arb(vy)
    sx = arb(sx)
    sy = arb(sy)
    sz = arb(sz)
    dx = arb(dx)
    dy = arb(dy)
    dz = arb(dz)
    Omega = sqrt(omega * omega + 1)
    lever_x = Omega * vy + kx * omega
    lever_y = ky * omega - Omega * vx
    span = sqrt(lever_x * lever_x + lever_y * lever_y)
    dx_plus_sx = dx + sx
    dy_plus_sy = dy + sy
    tilt = (lever_y * dx_plus_sx - lever_x * dy_plus_sy) / span
    swing = (lever_x * dx_plus_sx + lever_y * dy_plus_sy) / (span * span * span)
    miss11 = sx - dx
    miss21 = sy - dy
    cos_angle = arb.cos(angle)
    dz_plus_sz = dz + sz
    sin_angle = arb.sin(angle)
    miss31 = tilt * cos_angle - dz_plus_sz * sin_angle
    slopes11 = arb(0)
    slopes12 = arb(0)
    slopes13 = arb(0)
    slopes14 = arb(0)
    slopes15 = arb(1)
    slopes16 = arb(0)
    slopes17 = arb(0)
    slopes18 = arb(-1)
    slopes19 = arb(0)
    slopes110 = arb(0)
    slopes21 = arb(0)
    slopes22 = arb(0)
    slopes23 = arb(0)
    slopes24 = arb(0)
    slopes25 = arb(0)
    slopes26 = arb(1)
    slopes27 = arb(0)
    slopes28 = arb(0)
    slopes29 = arb(-1)
    slopes210 = arb(0)
    slopes31 = -lever_y * omega * swing * cos_angle
    slopes32 = lever_x * omega * swing * cos_angle
    minus_Omega = -Omega
    slopes33 = minus_Omega * lever_x * swing * cos_angle
    slopes34 = minus_Omega * lever_y * swing * cos_angle
    slopes35 = lever_y * cos_angle / span
    slopes36 = -lever_x * cos_angle / span
    slopes37 = -sin_angle
    cosine = tilt * sin_angle + dz_plus_sz * cos_angle
    z2 = sz - dz
    return ShotMissResult(
        _support.as_matrix([[miss11], [miss21], [miss31]]),
        _support.as_matrix([[slopes11, slopes12, slopes13, slopes14, slopes15, slopes16, slopes17,
            slopes18, slopes19, slopes110], [slopes21, slopes22, slopes23, slopes24, slopes25,
            slopes26, slopes27, slopes28, slopes29, slopes210], [slopes31, slopes32, slopes33,
            slopes34, slopes35, slopes36, slopes37, slopes35, slopes36, slopes37]]),
        tilt,
        cosine,
        z2,
    )
