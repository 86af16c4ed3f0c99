"""Constant, singular and resonant pulses, by the matrix exponential of Eq. 1."""

import random
from collections.abc import Iterator
from typing import Any

from twospin_sym.checks.numeric import Case, Check

Real = Any
Matrix = Any


def rotation(ctx: Any, ux: Real, uy: Real, offset: Real, duration: Real) -> Matrix:
    return ctx.expm(ctx.matrix([[0, offset, -uy], [-offset, 0, ux], [uy, -ux, 0]]) * duration)


def north(ctx: Any) -> Matrix:
    return ctx.matrix([0, 0, 1])


def _constant_pulse(ctx: Any, rng: random.Random) -> Iterator[Case]:
    names = ("x", "y", "z", "ux", "uy", "offset", "duration")
    special: list[dict[str, float]] = [{}, {}, {}]
    special += [{"ux": 0, "uy": 0}, {"offset": 0}, {"offset": 1e4}, {"duration": 1e-9}]
    for fixed in special:
        inputs = {name: ctx.mpf(fixed.get(name, rng.uniform(-2, 2))) for name in names}
        values = list(inputs.values())
        end = rotation(ctx, *values[3:]) * ctx.matrix(values[:3])
        yield Case(inputs, dict(zip("xyz", end, strict=True)))


def _bloch_vector(ctx: Any, rng: random.Random) -> Iterator[Case]:
    """M turns about L as ψ grows, and is nearest to the north pole at ψ = π/2."""
    for scale, tilt in ((1, 1), (1, 1), (1, 1), (1e-8, 1), (1e8, 1), (1, 1e-9)):
        L = ctx.matrix([scale * rng.uniform(-1, 1) * factor for factor in (tilt, tilt, 1)])
        psi = ctx.mpf(rng.uniform(-7, 7))
        with ctx.extradps(20):
            axis = L / ctx.norm(L)
            highest = north(ctx) - axis * axis[2]
            M = (
                rotation(ctx, axis[0], axis[1], axis[2], ctx.pi / 2 - psi)
                * highest
                / ctx.norm(highest)
            )
        inputs = dict(zip(("Lx", "Ly", "Lz", "psi"), (*L, psi), strict=True))
        yield Case(inputs, dict(zip("xyz", M, strict=True)))


def _first_arc(ctx: Any, omega: Real) -> tuple[Real, Matrix]:
    """When a unit field first brings spin 2 to the equator, and where. Newton's method on z."""
    time = ctx.pi / 2
    while True:
        state = rotation(ctx, 1, 0, omega, time) * north(ctx)
        if abs(state[2]) < 1000 * ctx.eps:
            return time, state
        time += state[2] / state[1]


def _three_arcs(ctx: Any, offset: Real, arc: Real, pause: Real, jump: Real) -> Matrix:
    state = north(ctx)
    for ux, uy, time in ((1, 0, arc), (0, 0, pause), (ctx.cos(jump), ctx.sin(jump), arc)):
        state = rotation(ctx, ux, uy, offset, time) * state
    return state


def _singular_end_state(ctx: Any, rng: random.Random) -> Iterator[Case]:
    for omega in map(ctx.mpf, ("0.2", "0.6", "0.9", "1e-6")):
        jump, pause = ctx.mpf(rng.uniform(0, 6)), ctx.mpf(rng.uniform(0, 6))
        arc, _ = _first_arc(ctx, omega)
        ends = [x for offset in (-omega, omega) for x in _three_arcs(ctx, offset, arc, pause, jump)]
        expected = dict(zip(("x1", "y1", "z1", "x2", "y2", "z2"), ends, strict=True))
        yield Case({"omega": omega, "delta_alpha": jump, "T_s": pause}, expected)


def shoot(ctx: Any, omega: Real, pause: Real) -> tuple[Real, dict[str, Real]]:
    """The pulse with a given pause that brings spin 2 back, and the angle by which spin 1 turns."""
    arc, on_equator = _first_arc(ctx, omega)
    reached = rotation(ctx, 0, 0, omega, pause) * on_equator
    # Where a last arc of phase 0 would have to begin, for each spin.
    back = [rotation(ctx, 1, 0, offset, -arc) * north(ctx) for offset in (-omega, omega)]
    jump = ctx.arg(ctx.mpc(*reached[:2]) / ctx.mpc(*back[1][:2]))
    x, y, z = _three_arcs(ctx, -omega, arc, pause, jump)
    # On the singular arc L₁ = −L₂ = ±z/√2, and the momenta turn as the spins do.
    r0 = ctx.norm(back[0] - back[1]) / ctx.sqrt(2)
    pulse = {"delta_alpha": jump, "T_r": arc, "T_s": pause, "t_f": 2 * arc + pause, "r0": r0}
    return ctx.atan2(ctx.hypot(x, y), z), pulse


def _singular_pulse(ctx: Any, _: random.Random) -> Iterator[Case]:
    for omega, pause in (("0.2", "1.9"), ("0.05", "25"), ("0.55", "0.4"), ("1e-6", "1e6")):
        theta, pulse = shoot(ctx, ctx.mpf(omega), ctx.mpf(pause))
        yield Case({"omega": ctx.mpf(omega), "theta": theta}, pulse)


def _threshold(ctx: Any, _: random.Random) -> Iterator[Case]:
    for omega in map(ctx.mpf, ("0.1", "0.38", "0.7", "1e-6")):
        yield Case({"theta": shoot(ctx, omega, 0)[0]}, {"omega": omega})


def _resonant_offset(ctx: Any, rng: random.Random) -> Iterator[Case]:
    """In the frame of spin 1 the field is constant, and spin 2 is back after whole periods."""
    for turns in (1, 2, 3, 40):
        omega = ctx.mpf(rng.uniform(1, 3)) * turns
        generator = ctx.matrix([[0, 2 * omega, 0], [-2 * omega, 0, 1], [0, -1, 0]])
        frequency = max(value.imag for value in ctx.eig(generator, right=False))
        yield Case({"theta": 2 * ctx.pi * turns / frequency, "n": turns}, {"omega": omega})


EXPONENTIAL = "matrix exponential of Eq. 1"
CHECKS = [
    Check("constant_pulse", EXPONENTIAL, _constant_pulse),
    Check("bloch_vector", "rotation about L by the matrix exponential", _bloch_vector),
    Check("singular_end_state", EXPONENTIAL, _singular_end_state),
    Check("singular_pulse", EXPONENTIAL, _singular_pulse),
    Check("threshold", EXPONENTIAL, _threshold),
    Check("resonant_offset", "eigenvalues of Eq. 1 in the frame of spin 1", _resonant_offset),
]
