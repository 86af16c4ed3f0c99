# Written by `twospin generate`. Do not edit.
"""What mpmath lacks, or gives with too few digits. The parameter is m = k²."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

_GUARD_BITS = 20


def find_root(
    residual: Callable[..., Any],
    slopes: Callable[..., tuple[Any, ...]],
    lower: Any,
    upper: Any,
    guess: Any,
    noise: Any,
    *known: Any,
    ctx: Any,
) -> Any:
    """The root of a monotone function. `residual(x, *known)` is f, and `slopes` are (f′, f″/f′).

    This is Halley's method. Each value narrows the bracket, which is split whenever a step fails
    to gain. A context of other numbers than mpmath's brings its own `monotone_root`.
    """

    def both(x: Any) -> tuple[Any, ...]:
        return residual(x, *known, ctx=ctx), *slopes(x, *known, ctx=ctx)

    if hasattr(ctx, "monotone_root"):
        return ctx.monotone_root(both, lower, upper, guess)
    first, last, eps, root = lower, upper, +ctx.eps, None
    x, move, reach = min(max(guess, first), last), ctx.inf, 1
    with ctx.extraprec(_GUARD_BITS):
        for count in range((200 + 2 * ctx.prec) * (first <= last)):
            value = slope = bend = newton = step = ctx.nan
            with suppress(ZeroDivisionError):  # at a stationary point or a pole
                value = residual(x, *known, ctx=ctx)
                slope, bend = slopes(x, *known, ctx=ctx)
                if not (value.imag or slope.imag or bend.imag):
                    newton = value / slope
                    step = newton / max(1 - newton * bend / 2, 0.5)
            aim, ulp = x - step, eps * abs(x)
            if abs(value) <= noise * ctx.eps:
                root = x
                break
            if abs(newton) <= ulp / 4 and abs(newton * bend) < 1:  # or it is a pole
                root = min(max(aim, first), last)
                break
            lower, upper = x if newton < 0 else lower, x if newton > 0 else upper
            if upper - lower <= ulp / 256:  # at an end, the rounding of the known values may tell
                inside = first < lower and upper < last
                near = abs(newton) <= 64 * ulp and abs(newton * bend) < 1
                root = x if inside or near or abs(value) <= noise * eps else None
                break
            if count == 8 and lower <= 0 <= upper and x:  # no step would ever land on 0 itself
                aim = ctx.zero
            elif not lower < aim < upper or (count > 2 and abs(step) > abs(move) / 2):
                reach *= 16
                aim = _middle(ctx, lower, upper, reach)
            x, move = aim, aim - x
    if root is None:
        raise ValueError(f"no root was found between {ctx.nstr(first)} and {ctx.nstr(last)}")
    return +root


def _middle(ctx: Any, lower: Any, upper: Any, reach: int) -> Any:
    """A point within a bracket, by orders of magnitude. An end at 0 or ∞ recedes by `reach`."""
    least, most = max(lower, -upper, 0), max(-lower, upper)
    start = least or min(most, ctx.one) / reach
    end = most if most < ctx.inf else max(least, 1) * reach
    return ctx.sqrt(start * end) * (1 if upper >= -lower else -1)
