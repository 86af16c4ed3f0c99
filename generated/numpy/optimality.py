# Written by `twospin generate` for twospin. Do not edit.
"""No pulse is faster."""
# ruff: noqa: E741, SIM300, RUF100

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._support import Array, doubles


class LowerBoundResult(NamedTuple):
    T: Array


@np.errstate(all="ignore")  # np.where computes both branches
def lower_bound(omega: ArrayLike, theta: ArrayLike) -> LowerBoundResult:
    """No field turns spin 1 by θ radians and restores spin 2 in a shorter time.

    Domain: 0 < θ ≤ π; ω > 0.
    Operations: 18 arithmetic, 1 acos, 2 asin, 1 maximum, 2 minimum, 1 select, 1 sin, 2
    sqrt.
    """
    omega = doubles(omega)
    theta = doubles(theta)
    omega_sq = omega * omega
    Omega = np.sqrt(omega_sq + 1)
    S = np.sin(theta / 4)
    S_at_least_omega = S >= omega
    two_omega = 2 * omega
    T = (
        np.where(S_at_least_omega, 2 * (np.pi - np.arccos(omega_sq)) / Omega
            - (4 * np.arcsin(omega) - theta) / two_omega,
            np.maximum(theta, 2 * np.minimum(np.pi / two_omega,
            2 * np.arcsin(np.sqrt(np.minimum(1.0, Omega * Omega * S / two_omega))) / Omega)))
    )
    return LowerBoundResult(T)
