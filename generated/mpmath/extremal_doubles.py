# Written by `twospin generate` for twospin. Do not edit.
"""The start values in doubles."""

from typing import Any, NamedTuple

import mpmath

from .extremal_start import start_from_invariants


class StartInDoublesResult(NamedTuple):
    energy: Any
    excess: Any
    plus: Any
    minus: Any
    velocity_squared: Any
    velocity: Any


def start_in_doubles(
    omega: Any,
    r0: Any,
    s: Any,
    direction: Any,
    *,
    ctx: Any = mpmath.mp,
) -> StartInDoublesResult:
    """The start values, free of cancellation. direction is 1 if r rises first, or else −1
    (Eqs. 6, 9).

    Domain: r₀ > 0.
    Operations: 86 arithmetic, 1 maximum, 1 sqrt, 1 start_from_invariants.
    """
    omega = ctx.convert(omega)
    r0 = ctx.convert(r0)
    s = ctx.convert(s)
    direction = ctx.convert(direction)
    omega_shifted = 134217728 * omega
    omega_scaled = omega + omega_shifted
    omega_cut = omega_scaled - omega
    omega_upper = omega_scaled - omega_cut
    omega_lower = omega - omega_upper
    two_omega_lower_omega_upper = 2 * omega_lower * omega_upper
    omega_upper_sq = omega_upper**2
    omega_sq = two_omega_lower_omega_upper + omega_upper_sq
    omega_sq_right = omega_sq - omega_upper_sq
    omega_sq_left = omega_sq - omega_sq_right
    omega_sq_lost_left = omega_upper_sq - omega_sq_left
    omega_sq_lost_right = two_omega_lower_omega_upper - omega_sq_right
    omega_sq_lost = omega_sq_lost_left + omega_sq_lost_right
    omega_sq_rest = omega_lower**2 + omega_sq_lost
    r0_shifted = 134217728 * r0
    r0_scaled = r0 + r0_shifted
    r0_cut = r0_scaled - r0
    r0_upper = r0_scaled - r0_cut
    r0_lower = r0 - r0_upper
    two_r0_lower_r0_upper = 2 * r0_lower * r0_upper
    r0_upper_sq = r0_upper**2
    r0_sq = two_r0_lower_r0_upper + r0_upper_sq
    r0_sq_right = r0_sq - r0_upper_sq
    r0_sq_left = r0_sq - r0_sq_right
    r0_sq_lost_left = r0_upper_sq - r0_sq_left
    r0_sq_lost_right = two_r0_lower_r0_upper - r0_sq_right
    r0_sq_lost = r0_sq_lost_left + r0_sq_lost_right
    r0_sq_rest = r0_lower**2 + r0_sq_lost
    s_shifted = 134217728 * s
    s_scaled = s + s_shifted
    s_cut = s_scaled - s
    s_upper = s_scaled - s_cut
    s_lower = s - s_upper
    two_s_lower_s_upper = 2 * s_lower * s_upper
    s_upper_sq = s_upper**2
    s_sq = two_s_lower_s_upper + s_upper_sq
    s_sq_right = s_sq - s_upper_sq
    s_sq_left = s_sq - s_sq_right
    s_sq_lost_left = s_upper_sq - s_sq_left
    s_sq_lost_right = two_s_lower_s_upper - s_sq_right
    s_sq_lost = s_sq_lost_left + s_sq_lost_right
    s_sq_rest = s_lower**2 + s_sq_lost
    r0_sq_shifted = 134217728 * r0_sq
    r0_sq_scaled = r0_sq + r0_sq_shifted
    r0_sq_cut = r0_sq_scaled - r0_sq
    r0_sq_upper = r0_sq_scaled - r0_sq_cut
    r0_sq_lower = r0_sq - r0_sq_upper
    two_r0_sq_lower_r0_sq_upper = 2 * r0_sq_lower * r0_sq_upper
    r0_sq_upper_sq = r0_sq_upper**2
    r0_sq_sq = two_r0_sq_lower_r0_sq_upper + r0_sq_upper_sq
    r0_sq_sq_right = r0_sq_sq - r0_sq_upper_sq
    r0_sq_sq_left = r0_sq_sq - r0_sq_sq_right
    r0_sq_sq_lost_left = r0_sq_upper_sq - r0_sq_sq_left
    r0_sq_sq_lost_right = two_r0_sq_lower_r0_sq_upper - r0_sq_sq_right
    r0_sq_sq_lost = r0_sq_sq_lost_left + r0_sq_sq_lost_right
    r0_sq_sq_rest = r0_sq_lower**2 + r0_sq_sq_lost
    two_r0_sq = 2 * r0_sq
    rim = two_r0_sq - r0_sq_sq
    rim_right = rim - two_r0_sq
    rim_left = rim - rim_right
    rim_lost_left = two_r0_sq - rim_left
    rim_lost_right = -r0_sq_sq - rim_right
    rim_lost = rim_lost_left + rim_lost_right
    energy_main = omega_sq - r0_sq / 2
    energy_rest = omega_sq_rest - r0_sq_rest / 2
    energy = energy_main + energy_rest
    velocity_squared_main = rim - s_sq
    velocity_squared_rest = (
        r0_sq_rest * (2 - two_r0_sq - r0_sq_rest) + rim_lost - r0_sq_sq_rest - s_sq_rest
    )
    velocity_squared = velocity_squared_main + velocity_squared_rest
    start_from_invariants_values = start_from_invariants(omega, r0, s, ctx=ctx)
    excess = start_from_invariants_values.excess
    plus = start_from_invariants_values.plus
    minus = start_from_invariants_values.minus
    velocity = direction * ctx.sqrt(max(ctx.mpf(0), velocity_squared))
    return StartInDoublesResult(energy, excess, plus, minus, velocity_squared, velocity)
