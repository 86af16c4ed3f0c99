"""Taylor integration of Eqs. 1–3, at any precision."""

import math
from collections.abc import Callable, Sequence
from operator import mul
from typing import Any, NamedTuple

import gmpy2
from gmpy2 import mpfr

Real = Any  # an mpmath number outside this module, a faster MPFR number inside
Series = list[Real]
Vector = tuple[Real, Real, Real]

_GUARD_BITS = 40


class FlowState(NamedTuple):
    L1: Vector
    L2: Vector
    M1: Vector
    M2: Vector
    r: Real
    alpha: Real  # continuous; where s = 0 it steps by π at each passage through r = 0


def initial_momenta(ctx: Any, r0: Real, s: Real, rising: bool) -> tuple[Vector, Vector]:
    """L₁(0) and L₂(0) of the extremal named (r₀, s, rising)."""
    mx = s / r0
    my = ctx.sqrt(max(2 - r0**2 - mx**2, 0)) * (-1 if rising else 1)
    return ((r0 + mx) / 2, my / 2, ctx.zero), ((r0 - mx) / 2, -my / 2, ctx.zero)


def flow(ctx: Any, omega: Real, momenta: tuple[Vector, Vector], t: Real) -> FlowState:
    """The state at time t, from both spins at the north pole, to the precision of mpmath's ctx."""
    with gmpy2.context(precision=ctx.prec + _GUARD_BITS):
        start = [_to_mpfr(ctx, x) for x in (*momenta[0], *momenta[1], 0, 0, 1, 0, 0, 1)]
        state, alpha = _integrate(_to_mpfr(ctx, omega), start, _to_mpfr(ctx, t), ctx.prec + 10)
        r = gmpy2.hypot(*_ell(state))
    values = [ctx.mpf(tuple(map(int, x.as_mantissa_exp()))) for x in (*state, r, alpha)]
    L1, L2, M1, M2 = ((values[i], values[i + 1], values[i + 2]) for i in (0, 3, 6, 9))
    return FlowState(L1, L2, M1, M2, values[12], values[13])


def _to_mpfr(ctx: Any, value: Real) -> Real:
    negative, mantissa, exponent, _ = ctx.convert(value)._mpf_
    return gmpy2.mul_2exp(mpfr(-mantissa if negative else mantissa), int(exponent))


def _ell(state: Sequence[Real]) -> tuple[Real, Real]:
    return state[0] + state[3], state[1] + state[4]


def _integrate(omega: Real, state: list[Real], t: Real, bits: int) -> tuple[list[Real], Real]:
    order = math.ceil(bits * math.log(2) / 2) + 1  # Jorba and Zou's choice, for steps of radius/e²
    lx, ly = _ell(state)
    alpha = gmpy2.atan2(ly, lx)
    # With ℓ on the x axis for ever, the field is ±x and switches where ℓx changes sign.
    collinear = ly == 0 and state[0] == state[3]
    remaining = t
    while remaining != 0:
        series = _series(omega, state, order, collinear)
        radius = min(
            max(mpfr("1e-9999"), *(abs(x[n]) for x in series)) ** (mpfr(-1) / n)
            for n in (order - 1, order)
        )
        step = min(radius / math.e**2, 1 / (1 + abs(omega)), abs(remaining)) * gmpy2.sign(t)
        if collinear:
            step = _until_switch([a + b for a, b in zip(series[0], series[3], strict=True)], step)
        state, remaining = [_horner(x, step) for x in series], remaining - step
        (old_x, old_y), (lx, ly) = (lx, ly), _ell(state)
        turn = gmpy2.atan2(old_x * ly - old_y * lx, old_x * lx + old_y * ly)
        alpha += abs(turn) * gmpy2.sign(t) if collinear else turn
    return state, alpha


def _series(omega: Real, state: list[Real], order: int, collinear: bool) -> list[Series]:
    series = [[x] for x in state]
    lx: Series = []
    ly: Series = []
    r: Series = []
    ux: Series = []
    uy: Series = []
    for n in range(order):
        for ell, coefficient in zip((lx, ly), _ell([x[n] for x in series]), strict=True):
            ell.append(coefficient)
        if collinear:
            ux.append(mpfr(0 if n else gmpy2.sign(lx[0])))
            uy.append(mpfr(0))
        else:  # Eq. 2, solved term by term from r² = ℓx² + ℓy² and r·u = ℓ
            square = _top(lx, lx) + _top(ly, ly)
            r.append((square - _top(r[1:], r[1:])) / (2 * r[0]) if n else gmpy2.sqrt(square))
            ux.append((lx[n] - _top(r[1:], ux)) / r[0])
            uy.append((ly[n] - _top(r[1:], uy)) / r[0])
        for first, offset in zip((0, 3, 6, 9), (-omega, omega) * 2, strict=True):
            x, y, z = series[first : first + 3]
            rates = (
                offset * y[n] - _top(uy, z),
                _top(ux, z) - offset * x[n],
                _top(uy, x) - _top(ux, y),
            )
            for component, rate in zip((x, y, z), rates, strict=True):
                component.append(rate / (n + 1))
    return series


def _top(first: Series, second: Series) -> Real:
    """The highest coefficient that two series of one length fix in their product."""
    return gmpy2.fsum(map(mul, first, reversed(second)))


def _horner(series: Series, step: Real) -> Real:
    value = mpfr(0)
    for coefficient in reversed(series):
        value = value * step + coefficient
    return value


def _until_switch(lx: Series, step: Real) -> Real:
    """`step`, cut to end just past the first zero of ℓx. A step holds one extremum at most."""
    slope = [n * coefficient for n, coefficient in enumerate(lx)][1:]

    def crossed(series: Series) -> Callable[[Real], bool]:
        return lambda time: bool(_horner(series, time) * series[0] < 0)

    for end in [_first(crossed(slope), step)] * crossed(slope)(step) + [step]:
        if crossed(lx)(end):
            return _first(crossed(lx), end)
    return step


def _first(holds: Callable[[Real], bool], end: Real) -> Real:
    before, after = mpfr(0), end
    # Stopping short of the last bits leaves the state clearly on the far side.
    resolution = gmpy2.mul_2exp(end, 16 - gmpy2.get_context().precision)
    while abs(after - before) > abs(resolution):
        middle = (before + after) / 2
        before, after = (before, middle) if holds(middle) else (middle, after)
    return after + resolution
