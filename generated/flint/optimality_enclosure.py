# Written by `twospin generate` for twospin. Do not edit.
"""Enclosing every extremal."""

from typing import NamedTuple

from flint import arb

from ._support import Real, below, select, sqrt


class HarmonicStepResult(NamedTuple):
    dx: arb
    dv: arb


def harmonic_step(x: Real, v: Real, rest: Real, sine: Real, versine: Real) -> HarmonicStepResult:
    """What x″ = rest − x adds to x and v = x′, from the sine and 1 − cosine of the phase.

    Domain: wherever it is defined.
    Operations: 8 arithmetic.
    """
    x = arb(x)
    v = arb(v)
    rest = arb(rest)
    sine = arb(sine)
    versine = arb(versine)
    x_minus_rest = x - rest
    dx = sine * v - versine * x_minus_rest
    dv = -sine * x_minus_rest - v * versine
    return HarmonicStepResult(dx, dv)


class RotationStepResult(NamedTuple):
    dx: arb
    dy: arb
    dz: arb


def rotation_step(
    x: Real,
    y: Real,
    z: Real,
    nx: Real,
    ny: Real,
    nz: Real,
    sine: Real,
    versine: Real,
) -> RotationStepResult:
    """What Eq. 1 adds to a Bloch vector, from the sine and 1 − cosine of the phase.

    Domain: the axis has unit length.
    Operations: 27 arithmetic.
    """
    x = arb(x)
    y = arb(y)
    z = arb(z)
    nx = arb(nx)
    ny = arb(ny)
    nz = arb(nz)
    sine = arb(sine)
    versine = arb(versine)
    Vx = nz * y - ny * z
    Vy = nx * z - nz * x
    Vz = ny * x - nx * y
    dx = Vx * sine + versine * (Vy * nz - Vz * ny)
    dy = Vy * sine + versine * (Vz * nx - Vx * nz)
    dz = Vz * sine + versine * (Vx * ny - Vy * nx)
    return RotationStepResult(dx, dy, dz)


class BoxSpreadResult(NamedTuple):
    delta: arb
    delta_rate: arb


def box_spread(
    dr0: Real,
    dv: Real,
    G: Real,
    S: Real,
    amplitude: Real,
    kappa: Real,
    J: Real,
    P: Real,
) -> BoxSpreadResult:
    """How far ℓ and its rate can be from the reference's, for the extremals of a box.

    Domain: wherever it is defined.
    Operations: 9 arithmetic.
    """
    dr0 = arb(dr0)
    dv = arb(dv)
    G = arb(G)
    S = arb(S)
    amplitude = arb(amplitude)
    kappa = arb(kappa)
    J = arb(J)
    P = arb(P)
    delta = G * dr0 + P * kappa + S * dv
    delta_rate = J * kappa + amplitude * dr0 + dv
    return BoxSpreadResult(delta, delta_rate)


class CurvatureResult(NamedTuple):
    K: arb


def curvature(a: Real, r: Real, speed: Real, kappa: Real) -> CurvatureResult:
    """A bound on |ℓ″| in a slice of phase a, from bounds on |ℓ| and |ℓ′| at its start.

    Domain: a ≤ 1/2.
    Operations: 2 arithmetic, 1 maximum.
    """
    a = arb(a)
    r = arb(r)
    speed = arb(speed)
    kappa = arb(kappa)
    K = arb.max(kappa, a * speed + r)
    return CurvatureResult(K)


class FieldErrorResult(NamedTuple):
    A: arb
    B: arb


def field_error(
    a: Real,
    R: Real,
    slip: Real,
    sway: Real,
    delta: Real,
    delta_rate: Real,
    K: Real,
) -> FieldErrorResult:
    """Bounds A on |∫(u − u_c)| and B on ∫|u − u_c|, over a slice of phase a.

    Domain: wherever it is defined.
    Operations: 33 arithmetic, 1 minimum, 2 select.
    """
    a = arb(a)
    R = arb(R)
    slip = arb(slip)
    sway = arb(sway)
    delta = arb(delta)
    delta_rate = arb(delta_rate)
    K = arb(K)
    near = R - slip
    K_a_sq = K * (a * a)
    a_delta_rate = a * delta_rate
    worst = K_a_sq / 2 + a_delta_rate + delta
    bend_condition = below(worst, 99 * near / 100)
    if bend_condition is not False:
        bend = sway / near
        e = (
            (1 + worst * worst / (2 * (near * near))) * (K_a_sq / 6 + a_delta_rate / 2 + delta)
            / near
        )
    A = (
        a * select(bend_condition, lambda: e + (R * (bend * bend) + 2 * bend * slip) / (6 * R),
            lambda: arb(2))
    )
    B = a * select(bend_condition, lambda: arb.min(arb(2), bend / 2 + e), lambda: arb(2))
    return FieldErrorResult(A, B)


class AccumulatedErrorResult(NamedTuple):
    J: arb
    P: arb


def accumulated_error(a: Real, A: Real, B: Real, J: Real, P: Real) -> AccumulatedErrorResult:
    """The bounds J and P, one slice later.

    Domain: wherever it is defined.
    Operations: 6 arithmetic, 2 minimum.
    """
    a = arb(a)
    A = arb(A)
    B = arb(B)
    J = arb(J)
    P = arb(P)
    kick = arb.min(B, A + B * a)
    J_2 = J + kick
    P_2 = arb.min(J_2, P + a * (B + J))
    return AccumulatedErrorResult(J_2, P_2)


class LeastAngleResult(NamedTuple):
    angle: arb


def least_angle(chord: Real) -> LeastAngleResult:
    """A lower bound on the angle between two unit vectors that are at least `chord` apart.

    Domain: wherever it is defined.
    Operations: 6 arithmetic, 1 maximum, 1 minimum, 1 sqrt.
    """
    chord = arb(chord)
    c = arb.min(arb(99) / 50, arb.max(arb(0), chord))
    angle = 6 * c / (sqrt(4 - c * c) + 4)
    return LeastAngleResult(angle)


class ReturnChordResult(NamedTuple):
    chord: arb


def return_chord(Omega: Real, share: Real) -> ReturnChordResult:
    """The chord of the least phase in which r can reach r₀, from |(ℓ, ℓ′)| ≤ share · r₀.

    Domain: wherever it is defined.
    Operations: 3 arithmetic, 1 maximum, 2 sqrt.
    """
    Omega = arb(Omega)
    share = arb(share)
    chord = sqrt(arb(2)) * Omega * sqrt(arb.max(arb(0), 1 - share))
    return ReturnChordResult(chord)
