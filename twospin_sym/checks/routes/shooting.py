"""The shooting equations from Eq. 1 for both spins and momenta, and their slopes by differences."""

import random
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from twospin_sym.checks.numeric import Case, Check
from twospin_sym.checks.routes.taylor import Real, initial_momenta

_STATE = ("kx", "ky", "vx", "vy", "sx", "sy", "sz", "dx", "dy", "dz")
_END = ("x2", "y2", "sine", "tilt", "cosine", "z2")


def _vectors(ctx: Any, omega: Real, state: list[Real]) -> list[Any]:
    """L₁, L₂, M₁ and M₂, for H = r₀ = 1."""
    kx, ky, vx, vy = state[:4]
    ell, speed = ctx.matrix([kx, ky, 0]), ctx.hypot(1, omega)
    m = ctx.matrix([speed * vy, -speed * vx, ctx.hypot(kx, ky) - 1]) / omega
    mean, half = ctx.matrix(state[4:7]), ctx.matrix(state[7:])
    return [(ell + m) / 2, (ell - m) / 2, mean + half, mean - half]


def _rates(ctx: Any, omega: Real, vectors: list[Any]) -> list[Any]:
    ux, uy = ctx.cos_sin(ctx.atan2(*(vectors[0][i] + vectors[1][i] for i in (1, 0))))
    return [
        ctx.matrix([y * offset - z * uy, z * ux - x * offset, x * uy - y * ux])
        for (x, y, z), offset in zip(vectors, (-omega, omega) * 2, strict=True)
    ]


def _rate(ctx: Any, omega: Real, state: list[Real]) -> list[Real]:
    L1, L2, M1, M2 = _rates(ctx, omega, _vectors(ctx, omega, state))
    mx, my, _ = (L1 - L2) * omega / ctx.hypot(1, omega)
    lx, ly, _ = L1 + L2
    return [lx, ly, -my, mx, *(M1 + M2) / 2, *(M1 - M2) / 2]


def _end(ctx: Any, omega: Real, angle: Real, state: list[Real]) -> list[Real]:
    L1, _, M1, M2 = _vectors(ctx, omega, state)
    tilt = -(ctx.mpc(M1[0], M1[1]) / ctx.sign(ctx.mpc(L1[0], L1[1]))).imag
    error = ctx.mpc(M1[2], tilt) * ctx.expj(-angle)
    return [M2[0], M2[1], error.imag, tilt, error.real, M2[2]]


def _jacobian(
    ctx: Any, function: Callable[[list[Real]], list[Real]], state: list[Real], rows: Sequence[str]
) -> dict[str, Real]:
    """Every entry of these first rows that is not 0."""

    def moved(index: int, by: Real) -> Any:
        return ctx.matrix(function([x + by * (i == index) for i, x in enumerate(state)]))

    step = +ctx.eps
    with ctx.workprec(2 * ctx.prec + 20):
        columns = [(moved(i, step) - moved(i, -step)) / (2 * step) for i in range(len(state))]
    return {
        f"{row}_by_{name}": column[index]
        for index, row in enumerate(rows)
        for name, column in zip(_STATE, columns, strict=True)
        if ctx.chop(column[index])
    }


def _drawn(ctx: Any, rng: random.Random) -> Iterator[tuple[Real, list[Real], dict[str, Real]]]:
    for omega in map(ctx.mpf, (0.75, 3)):
        state = [ctx.mpf(rng.uniform(-1, 1)) for _ in _STATE]
        yield omega, state, {"omega": omega} | dict(zip(_STATE, state, strict=True))


def _shot_rate(ctx: Any, rng: random.Random) -> Iterator[Case]:
    for omega, state, inputs in _drawn(ctx, rng):
        rates = zip(_STATE, _rate(ctx, omega, state), strict=True)
        yield Case(inputs, {f"{name}_rate": x for name, x in rates})


def _shot_slopes(ctx: Any, rng: random.Random) -> Iterator[Case]:
    for omega, state, inputs in _drawn(ctx, rng):
        yield Case(inputs, _jacobian(ctx, partial(_rate, ctx, omega), state, _STATE))


def _shot_miss(ctx: Any, rng: random.Random) -> Iterator[Case]:
    for omega, state, inputs in _drawn(ctx, rng):
        end = partial(_end, ctx, omega, angle := ctx.mpf(rng.uniform(-3, 3)))
        expected = dict(zip(_END, end(state), strict=True))
        yield Case(inputs | {"angle": angle}, expected | _jacobian(ctx, end, state, _END[:3]))


def _shot_start(ctx: Any, _rng: random.Random) -> Iterator[Case]:
    for *name, rising in ((0.75, 0.875, 0.25, True), (3, 1.125, -0.5, False)):
        omega, r0, s = map(ctx.mpf, name)
        momenta = [*initial_momenta(ctx, r0, s, bool(rising))]
        first, second, _, _ = _rates(ctx, omega, 2 * momenta)
        x, y, _ = first + second
        inputs = {"omega": omega, "r0": r0, "s": s, "velocity": r0 * x / omega}
        scale = r0 * ctx.hypot(1, omega)
        yield Case(inputs, {"wx": x / scale, "wy": y / scale})


_ROUTE = "Eq. 1 for the spins and their momenta"
CHECKS = [
    Check("shot_rate", _ROUTE, _shot_rate),
    Check("shot_slopes", f"differences of {_ROUTE}", _shot_slopes),
    Check("shot_start", _ROUTE, _shot_start),
    Check("shot_miss", "complex numbers, and their differences", _shot_miss),
]
