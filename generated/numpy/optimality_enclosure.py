# Written by `twospin generate` for twospin. Do not edit.
"""Enclosing every extremal."""
# ruff: noqa: E741, SIM300, RUF100

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._support import Array, doubles


class HarmonicStepResult(NamedTuple):
    dx: Array
    dv: Array


def harmonic_step(
    x: ArrayLike,
    v: ArrayLike,
    rest: ArrayLike,
    sine: ArrayLike,
    versine: ArrayLike,
) -> HarmonicStepResult:
    """What x″ = rest − x adds to x and v = x′, from the sine and 1 − cosine of the phase.

    Domain: wherever it is defined.
    Operations: 8 arithmetic.
    """
    x = doubles(x)
    v = doubles(v)
    rest = doubles(rest)
    sine = doubles(sine)
    versine = doubles(versine)
    x_minus_rest = x - rest
    dx = sine * v - versine * x_minus_rest
    dv = -sine * x_minus_rest - v * versine
    return HarmonicStepResult(dx, dv)


class RotationStepResult(NamedTuple):
    dx: Array
    dy: Array
    dz: Array


def rotation_step(
    x: ArrayLike,
    y: ArrayLike,
    z: ArrayLike,
    nx: ArrayLike,
    ny: ArrayLike,
    nz: ArrayLike,
    sine: ArrayLike,
    versine: ArrayLike,
) -> RotationStepResult:
    """What Eq. 1 adds to a Bloch vector, from the sine and 1 − cosine of the phase.

    Domain: the axis has unit length.
    Operations: 27 arithmetic.
    """
    x = doubles(x)
    y = doubles(y)
    z = doubles(z)
    nx = doubles(nx)
    ny = doubles(ny)
    nz = doubles(nz)
    sine = doubles(sine)
    versine = doubles(versine)
    Vx = nz * y - ny * z
    Vy = nx * z - nz * x
    Vz = ny * x - nx * y
    dx = Vx * sine + versine * (Vy * nz - Vz * ny)
    dy = Vy * sine + versine * (Vz * nx - Vx * nz)
    dz = Vz * sine + versine * (Vx * ny - Vy * nx)
    return RotationStepResult(dx, dy, dz)


class BoxSpreadResult(NamedTuple):
    delta: Array
    delta_rate: Array


def box_spread(
    dr0: ArrayLike,
    dv: ArrayLike,
    G: ArrayLike,
    S: ArrayLike,
    amplitude: ArrayLike,
    kappa: ArrayLike,
    J: ArrayLike,
    P: ArrayLike,
) -> BoxSpreadResult:
    """How far ℓ and its rate can be from the reference's, for the extremals of a box.

    Domain: wherever it is defined.
    Operations: 9 arithmetic.
    """
    dr0 = doubles(dr0)
    dv = doubles(dv)
    G = doubles(G)
    S = doubles(S)
    amplitude = doubles(amplitude)
    kappa = doubles(kappa)
    J = doubles(J)
    P = doubles(P)
    delta = G * dr0 + P * kappa + S * dv
    delta_rate = J * kappa + amplitude * dr0 + dv
    return BoxSpreadResult(delta, delta_rate)


class CurvatureResult(NamedTuple):
    K: Array


def curvature(a: ArrayLike, r: ArrayLike, speed: ArrayLike, kappa: ArrayLike) -> CurvatureResult:
    """A bound on |ℓ″| in a slice of phase a, from bounds on |ℓ| and |ℓ′| at its start.

    Domain: a ≤ 1/2.
    Operations: 2 arithmetic, 1 maximum.
    """
    a = doubles(a)
    r = doubles(r)
    speed = doubles(speed)
    kappa = doubles(kappa)
    K = np.maximum(kappa, a * speed + r)
    return CurvatureResult(K)


class FieldErrorResult(NamedTuple):
    A: Array
    B: Array


@np.errstate(all="ignore")  # np.where computes both branches
def field_error(
    a: ArrayLike,
    R: ArrayLike,
    slip: ArrayLike,
    sway: ArrayLike,
    delta: ArrayLike,
    delta_rate: ArrayLike,
    K: ArrayLike,
) -> FieldErrorResult:
    """Bounds A on |∫(u − u_c)| and B on ∫|u − u_c|, over a slice of phase a.

    Domain: wherever it is defined.
    Operations: 33 arithmetic, 1 minimum, 2 select.
    """
    a = doubles(a)
    R = doubles(R)
    slip = doubles(slip)
    sway = doubles(sway)
    delta = doubles(delta)
    delta_rate = doubles(delta_rate)
    K = doubles(K)
    near = R - slip
    K_a_sq = K * (a * a)
    a_delta_rate = a * delta_rate
    worst = K_a_sq / 2 + a_delta_rate + delta
    bend_condition = worst < 99 * near / 100
    bend = sway / near
    e = (1 + worst * worst / (2 * (near * near))) * (K_a_sq / 6 + a_delta_rate / 2 + delta) / near
    A = a * np.where(bend_condition, e + (R * (bend * bend) + 2 * bend * slip) / (6 * R), 2.0)
    B = a * np.where(bend_condition, np.minimum(2.0, bend / 2 + e), 2.0)
    return FieldErrorResult(A, B)


class AccumulatedErrorResult(NamedTuple):
    J: Array
    P: Array


def accumulated_error(
    a: ArrayLike,
    A: ArrayLike,
    B: ArrayLike,
    J: ArrayLike,
    P: ArrayLike,
) -> AccumulatedErrorResult:
    """The bounds J and P, one slice later.

    Domain: wherever it is defined.
    Operations: 6 arithmetic, 2 minimum.
    """
    a = doubles(a)
    A = doubles(A)
    B = doubles(B)
    J = doubles(J)
    P = doubles(P)
    kick = np.minimum(B, A + B * a)
    J_2 = J + kick
    P_2 = np.minimum(J_2, P + a * (B + J))
    return AccumulatedErrorResult(J_2, P_2)


class LeastAngleResult(NamedTuple):
    angle: Array


def least_angle(chord: ArrayLike) -> LeastAngleResult:
    """A lower bound on the angle between two unit vectors that are at least `chord` apart.

    Domain: wherever it is defined.
    Operations: 6 arithmetic, 1 maximum, 1 minimum, 1 sqrt.
    """
    chord = doubles(chord)
    c = np.minimum(99.0 / 50, np.maximum(0.0, chord))
    angle = 6 * c / (np.sqrt(4 - c * c) + 4)
    return LeastAngleResult(angle)


class ReturnChordResult(NamedTuple):
    chord: Array


def return_chord(Omega: ArrayLike, share: ArrayLike) -> ReturnChordResult:
    """The chord of the least phase in which r can reach r₀, from |(ℓ, ℓ′)| ≤ share · r₀.

    Domain: wherever it is defined.
    Operations: 3 arithmetic, 1 maximum, 2 sqrt.
    """
    Omega = doubles(Omega)
    share = doubles(share)
    chord = np.sqrt(2.0) * Omega * np.sqrt(np.maximum(0.0, 1 - share))
    return ReturnChordResult(chord)
