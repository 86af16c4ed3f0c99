# Written by `twospin generate` for twospin. Do not edit.
"""Table 2: the case s = 0."""

from typing import Any, NamedTuple

import mpmath


class Table2OscillatingResult(NamedTuple):
    r: Any


def table2_oscillating(
    omega: Any,
    r0: Any,
    direction: Any,
    t: Any,
    *,
    ctx: Any = mpmath.mp,
) -> Table2OscillatingResult:
    """The radius where s = 0; direction is 1 if r rises first and −1 if it falls (Table 2).

    Domain: s = 0, r₀ < √2; E < 0, or until r first reaches 0.
    Operations: 17 arithmetic, 1 acos, 1 cos, 2 sqrt.
    """
    omega = ctx.convert(omega)
    r0 = ctx.convert(r0)
    direction = ctx.convert(direction)
    t = ctx.convert(t)
    omega_sq = omega**2
    omega_sq_plus_one = omega_sq + 1
    u_sqrt = ctx.sqrt(2 * omega_sq + 2 - r0**2)
    u = t * ctx.sqrt(omega_sq_plus_one) - direction * ctx.acos(omega * r0 / u_sqrt) - (+ctx.pi)
    r = r0 / omega_sq_plus_one - omega * u_sqrt * ctx.cos(u) / omega_sq_plus_one
    return Table2OscillatingResult(r)


class Table2CrossingResult(NamedTuple):
    r: Any
    alpha: Any
    t_n: Any


def table2_crossing(
    omega: Any,
    r0: Any,
    direction: Any,
    n: Any,
    t: Any,
    *,
    ctx: Any = mpmath.mp,
) -> Table2CrossingResult:
    """Radius and phase on stretch n = 1, 2, …, which ends at t_n; direction is ±1 (Table 2).

    Domain: s = 0, r₀ < √2; E > 0.
    Operations: 30 arithmetic, 2 acos, 1 cos, 2 sqrt.
    """
    omega = ctx.convert(omega)
    r0 = ctx.convert(r0)
    direction = ctx.convert(direction)
    n = ctx.convert(n)
    t = ctx.convert(t)
    omega_sq = omega**2
    omega_sq_plus_one = omega_sq + 1
    sqrt_omega_sq_plus_one = ctx.sqrt(omega_sq_plus_one)
    n_minus_one = n - 1
    u_sqrt = ctx.sqrt(2 * omega_sq + 2 - r0**2)
    omega_u_sqrt = omega * u_sqrt
    acos_r0_over_omega_u_sqrt = ctx.acos(r0 / omega_u_sqrt)
    u_product = 2 * n_minus_one * acos_r0_over_omega_u_sqrt
    u_product_2 = direction * ctx.acos(omega * r0 / u_sqrt)
    u = t * sqrt_omega_sq_plus_one + u_product - u_product_2 - (+ctx.pi)
    r = r0 / omega_sq_plus_one - omega_u_sqrt * ctx.cos(u) / omega_sq_plus_one
    alpha = (+ctx.pi) * n_minus_one
    t_n = (
        (u_product_2 + 2 * (+ctx.pi) * n_minus_one + (+ctx.pi) - u_product
            - acos_r0_over_omega_u_sqrt) / sqrt_omega_sq_plus_one
    )
    return Table2CrossingResult(r, alpha, t_n)
