# Written by `twospin generate` for twospin. Do not edit.
"""Table 2: the case s = 0."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._support import Array, doubles


class Table2OscillatingResult(NamedTuple):
    r: Array


def table2_oscillating(
    omega: ArrayLike,
    r0: ArrayLike,
    direction: ArrayLike,
    t: ArrayLike,
) -> Table2OscillatingResult:
    """The radius where s = 0; direction is 1 if r rises first and −1 if it falls (Table 2).

    Domain: s = 0, r₀ < √2; E < 0, or until r first reaches 0.
    Operations: 17 arithmetic, 1 acos, 1 cos, 2 sqrt.
    """
    omega = doubles(omega)
    r0 = doubles(r0)
    direction = doubles(direction)
    t = doubles(t)
    omega_sq = omega * omega
    omega_sq_plus_one = omega_sq + 1
    u_sqrt = np.sqrt(2 * omega_sq + 2 - r0 * r0)
    u = t * np.sqrt(omega_sq_plus_one) - direction * np.arccos(omega * r0 / u_sqrt) - np.pi
    r = r0 / omega_sq_plus_one - omega * u_sqrt * np.cos(u) / omega_sq_plus_one
    return Table2OscillatingResult(r)


class Table2CrossingResult(NamedTuple):
    r: Array
    alpha: Array
    t_n: Array


def table2_crossing(
    omega: ArrayLike,
    r0: ArrayLike,
    direction: ArrayLike,
    n: ArrayLike,
    t: ArrayLike,
) -> Table2CrossingResult:
    """Radius and phase on stretch n = 1, 2, …, which ends at t_n; direction is ±1 (Table 2).

    Domain: s = 0, r₀ < √2; E > 0.
    Operations: 30 arithmetic, 2 acos, 1 cos, 2 sqrt.
    """
    omega = doubles(omega)
    r0 = doubles(r0)
    direction = doubles(direction)
    n = doubles(n)
    t = doubles(t)
    omega_sq = omega * omega
    omega_sq_plus_one = omega_sq + 1
    sqrt_omega_sq_plus_one = np.sqrt(omega_sq_plus_one)
    n_minus_one = n - 1
    u_sqrt = np.sqrt(2 * omega_sq + 2 - r0 * r0)
    omega_u_sqrt = omega * u_sqrt
    acos_r0_over_omega_u_sqrt = np.arccos(r0 / omega_u_sqrt)
    u_product = 2 * n_minus_one * acos_r0_over_omega_u_sqrt
    u_product_2 = direction * np.arccos(omega * r0 / u_sqrt)
    u = t * sqrt_omega_sq_plus_one + u_product - u_product_2 - np.pi
    r = r0 / omega_sq_plus_one - omega_u_sqrt * np.cos(u) / omega_sq_plus_one
    alpha = np.pi * n_minus_one
    t_n = (
        (u_product_2 + 2 * np.pi * n_minus_one + np.pi - u_product - acos_r0_over_omega_u_sqrt)
        / sqrt_omega_sq_plus_one
    )
    return Table2CrossingResult(r, alpha, t_n)
