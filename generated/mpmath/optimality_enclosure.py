# Written by `twospin generate` for twospin. Do not edit.
"""Enclosing every extremal."""
# ruff: noqa: E741, SIM300, RUF100

from typing import Any, NamedTuple

import mpmath


class HarmonicStepResult(NamedTuple):
    dx: Any
    dv: Any


def harmonic_step(
    x: Any,
    v: Any,
    rest: Any,
    sine: Any,
    versine: Any,
    *,
    ctx: Any = mpmath.mp,
) -> HarmonicStepResult:
    """What x″ = rest − x adds to x and v = x′, from the sine and 1 − cosine of the phase.

    Domain: wherever it is defined.
    Operations: 8 arithmetic.
    """
    x = ctx.convert(x)
    v = ctx.convert(v)
    rest = ctx.convert(rest)
    sine = ctx.convert(sine)
    versine = ctx.convert(versine)
    x_minus_rest = x - rest
    dx = sine * v - versine * x_minus_rest
    dv = -sine * x_minus_rest - v * versine
    return HarmonicStepResult(dx, dv)


class RotationStepResult(NamedTuple):
    dx: Any
    dy: Any
    dz: Any


def rotation_step(
    x: Any,
    y: Any,
    z: Any,
    nx: Any,
    ny: Any,
    nz: Any,
    sine: Any,
    versine: Any,
    *,
    ctx: Any = mpmath.mp,
) -> RotationStepResult:
    """What Eq. 1 adds to a Bloch vector, from the sine and 1 − cosine of the phase.

    Domain: the axis has unit length.
    Operations: 27 arithmetic.
    """
    x = ctx.convert(x)
    y = ctx.convert(y)
    z = ctx.convert(z)
    nx = ctx.convert(nx)
    ny = ctx.convert(ny)
    nz = ctx.convert(nz)
    sine = ctx.convert(sine)
    versine = ctx.convert(versine)
    Vx = nz * y - ny * z
    Vy = nx * z - nz * x
    Vz = ny * x - nx * y
    dx = Vx * sine + versine * (Vy * nz - Vz * ny)
    dy = Vy * sine + versine * (Vz * nx - Vx * nz)
    dz = Vz * sine + versine * (Vx * ny - Vy * nx)
    return RotationStepResult(dx, dy, dz)


class BoxSpreadResult(NamedTuple):
    delta: Any
    delta_rate: Any


def box_spread(
    dr0: Any,
    dv: Any,
    G: Any,
    S: Any,
    amplitude: Any,
    kappa: Any,
    J: Any,
    P: Any,
    *,
    ctx: Any = mpmath.mp,
) -> BoxSpreadResult:
    """How far ℓ and its rate can be from the reference's, for the extremals of a box.

    Domain: wherever it is defined.
    Operations: 9 arithmetic.
    """
    dr0 = ctx.convert(dr0)
    dv = ctx.convert(dv)
    G = ctx.convert(G)
    S = ctx.convert(S)
    amplitude = ctx.convert(amplitude)
    kappa = ctx.convert(kappa)
    J = ctx.convert(J)
    P = ctx.convert(P)
    delta = G * dr0 + P * kappa + S * dv
    delta_rate = J * kappa + amplitude * dr0 + dv
    return BoxSpreadResult(delta, delta_rate)


class CurvatureResult(NamedTuple):
    K: Any


def curvature(a: Any, r: Any, speed: Any, kappa: Any, *, ctx: Any = mpmath.mp) -> CurvatureResult:
    """A bound on |ℓ″| in a slice of phase a, from bounds on |ℓ| and |ℓ′| at its start.

    Domain: a ≤ 1/2.
    Operations: 2 arithmetic, 1 maximum.
    """
    a = ctx.convert(a)
    r = ctx.convert(r)
    speed = ctx.convert(speed)
    kappa = ctx.convert(kappa)
    K = max(kappa, a * speed + r)
    return CurvatureResult(K)


class FieldErrorResult(NamedTuple):
    A: Any
    B: Any


def field_error(
    a: Any,
    R: Any,
    slip: Any,
    sway: Any,
    delta: Any,
    delta_rate: Any,
    K: Any,
    *,
    ctx: Any = mpmath.mp,
) -> FieldErrorResult:
    """Bounds A on |∫(u − u_c)| and B on ∫|u − u_c|, over a slice of phase a.

    Domain: wherever it is defined.
    Operations: 33 arithmetic, 1 minimum, 2 select.
    """
    a = ctx.convert(a)
    R = ctx.convert(R)
    slip = ctx.convert(slip)
    sway = ctx.convert(sway)
    delta = ctx.convert(delta)
    delta_rate = ctx.convert(delta_rate)
    K = ctx.convert(K)
    near = R - slip
    K_a_sq = K * a**2
    a_delta_rate = a * delta_rate
    worst = K_a_sq / 2 + a_delta_rate + delta
    bend_condition = worst < 99 * near / 100
    if bend_condition:
        bend = sway / near
        e = (1 + worst**2 / (2 * near**2)) * (K_a_sq / 6 + a_delta_rate / 2 + delta) / near
    A = a * (e + (R * bend**2 + 2 * bend * slip) / (6 * R) if bend_condition else ctx.mpf(2))
    B = a * (min(ctx.mpf(2), bend / 2 + e) if bend_condition else ctx.mpf(2))
    return FieldErrorResult(A, B)


class AccumulatedErrorResult(NamedTuple):
    J: Any
    P: Any


def accumulated_error(
    a: Any,
    A: Any,
    B: Any,
    J: Any,
    P: Any,
    *,
    ctx: Any = mpmath.mp,
) -> AccumulatedErrorResult:
    """The bounds J and P, one slice later.

    Domain: wherever it is defined.
    Operations: 6 arithmetic, 2 minimum.
    """
    a = ctx.convert(a)
    A = ctx.convert(A)
    B = ctx.convert(B)
    J = ctx.convert(J)
    P = ctx.convert(P)
    kick = min(B, A + B * a)
    J_2 = J + kick
    P_2 = min(J_2, P + a * (B + J))
    return AccumulatedErrorResult(J_2, P_2)


class LeastAngleResult(NamedTuple):
    angle: Any


def least_angle(chord: Any, *, ctx: Any = mpmath.mp) -> LeastAngleResult:
    """A lower bound on the angle between two unit vectors that are at least `chord` apart.

    Domain: wherever it is defined.
    Operations: 6 arithmetic, 1 maximum, 1 minimum, 1 sqrt.
    """
    chord = ctx.convert(chord)
    c = min(ctx.mpf(99) / 50, max(ctx.mpf(0), chord))
    angle = 6 * c / (ctx.sqrt(4 - c**2) + 4)
    return LeastAngleResult(angle)


class ReturnChordResult(NamedTuple):
    chord: Any


def return_chord(Omega: Any, share: Any, *, ctx: Any = mpmath.mp) -> ReturnChordResult:
    """The chord of the least phase in which r can reach r₀, from |(ℓ, ℓ′)| ≤ share · r₀.

    Domain: wherever it is defined.
    Operations: 3 arithmetic, 1 maximum, 2 sqrt.
    """
    Omega = ctx.convert(Omega)
    share = ctx.convert(share)
    chord = ctx.sqrt(ctx.mpf(2)) * Omega * ctx.sqrt(max(ctx.mpf(0), 1 - share))
    return ReturnChordResult(chord)
