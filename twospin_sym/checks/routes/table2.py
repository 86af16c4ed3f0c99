"""Table 2, by Taylor integration of Eqs. 1–3."""

import random
from collections.abc import Iterator
from typing import Any

from twospin_sym.checks.numeric import Case, Check
from twospin_sym.checks.routes.taylor import FlowState, Real, flow, initial_momenta


def _start(ctx: Any, omega: str, r0: str, direction: int) -> tuple[dict[str, Real], Any]:
    inputs = {"omega": ctx.mpf(omega), "r0": ctx.mpf(r0), "direction": direction}
    return inputs, initial_momenta(ctx, inputs["r0"], ctx.zero, rising=direction > 0)


def _oscillating(ctx: Any, rng: random.Random) -> Iterator[Case]:
    points = [("0.4", "1.2", -1), ("0.7", "1.1", 1), ("0.2", "0.3", -1), ("0.5", "1.414", 1)]
    for point in points:
        inputs, momenta = _start(ctx, *point)
        t = ctx.mpf(rng.uniform(1, 4))
        yield Case(inputs | {"t": t}, {"r": flow(ctx, inputs["omega"], momenta, t).r})


def _time_to_crossing(ctx: Any, omega: Real, state: FlowState) -> Real:
    """The time until r is 0, from a state on its way there, by Newton's method on ℓx."""
    elapsed = ctx.zero
    while state.r > 1000 * ctx.eps:
        (x1, y1, _), (x2, y2, _) = state.L1, state.L2
        step = (x1 + x2) / (omega * (y1 - y2))
        state, elapsed = flow(ctx, omega, (state.L1, state.L2), step), elapsed + step
    return elapsed


def _crossing(ctx: Any, _: random.Random) -> Iterator[Case]:
    # Each time is shortly before a crossing.
    points = [("1.5", "0.9", -1, "0.2"), ("2", "0.5", 1, "2.6"), ("1.2", "1.1", -1, "5.9")]
    for omega, r0, direction, t in points:
        inputs, momenta = _start(ctx, omega, r0, direction)
        state = flow(ctx, inputs["omega"], momenta, ctx.mpf(t))
        inputs |= {"t": ctx.mpf(t), "n": ctx.nint(state.alpha / ctx.pi) + 1}
        t_n = inputs["t"] + _time_to_crossing(ctx, inputs["omega"], state)
        yield Case(inputs, {"r": state.r, "alpha": state.alpha, "t_n": t_n})


CHECKS = [
    Check("table2_oscillating", "Taylor integration of Eqs. 1–3", _oscillating),
    Check("table2_crossing", "Taylor integration of Eqs. 1–3", _crossing),
]
