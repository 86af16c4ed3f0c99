# Written by `twospin generate` for twospin. Do not edit.
"""No pulse is faster."""
# ruff: noqa: E741, SIM300, RUF100

from typing import Any, NamedTuple

import mpmath


class LowerBoundResult(NamedTuple):
    T: Any


def lower_bound(omega: Any, theta: Any, *, ctx: Any = mpmath.mp) -> LowerBoundResult:
    """No field turns spin 1 by θ radians and restores spin 2 in a shorter time.

    Domain: 0 < θ ≤ π; ω > 0.
    Operations: 18 arithmetic, 1 acos, 2 asin, 1 maximum, 2 minimum, 1 select, 1 sin, 2
    sqrt.
    """
    omega = ctx.convert(omega)
    theta = ctx.convert(theta)
    omega_sq = omega**2
    Omega = ctx.sqrt(omega_sq + 1)
    S = ctx.sin(theta / 4)
    S_at_least_omega = S >= omega
    two_omega = 2 * omega
    T = (
        2 * ((+ctx.pi) - ctx.acos(omega_sq)) / Omega - (4 * ctx.asin(omega) - theta) / two_omega
        if S_at_least_omega else max(theta,
            2 * min((+ctx.pi) / two_omega,
            2 * ctx.asin(ctx.sqrt(min(ctx.mpf(1), Omega**2 * S / two_omega))) / Omega))
    )
    return LowerBoundResult(T)
