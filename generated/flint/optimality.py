# Written by `twospin generate` for twospin. Do not edit.
"""No pulse is faster."""

from typing import NamedTuple

from flint import arb

from ._support import Real, acos, asin, at_least, select, sqrt


class LowerBoundResult(NamedTuple):
    T: arb


def lower_bound(omega: Real, theta: Real) -> LowerBoundResult:
    """No field turns spin 1 by θ radians and restores spin 2 in a shorter time.

    Domain: 0 < θ ≤ π; ω > 0.
    Operations: 18 arithmetic, 1 acos, 2 asin, 1 maximum, 2 minimum, 1 select, 1 sin, 2
    sqrt.
    """
    omega = arb(omega)
    theta = arb(theta)
    omega_sq = omega * omega
    Omega = sqrt(omega_sq + 1)
    S = arb.sin(theta / 4)
    S_at_least_omega = at_least(S, omega)
    two_omega = 2 * omega
    T = (
        select(S_at_least_omega, lambda: 2 * (arb.pi() - acos(omega_sq)) / Omega
            - (4 * asin(omega) - theta) / two_omega,
            lambda: arb.max(theta, 2 * arb.min(arb.pi() / two_omega,
            2 * asin(sqrt(arb.min(arb(1), Omega * Omega * S / two_omega))) / Omega)))
    )
    return LowerBoundResult(T)
