# Written by `twospin generate` for twospin. Do not edit.
"""Reduction to a particle in a well."""

from typing import NamedTuple

from flint import arb

from ._support import Real


class PotentialResult(NamedTuple):
    U: arb


def potential(omega: Real, r0: Real, s: Real, r: Real) -> PotentialResult:
    """The potential in which the radius moves (Eq. 9).

    Domain: r > 0.
    Operations: 13 arithmetic.
    """
    omega = arb(omega)
    r0 = arb(r0)
    s = arb(s)
    r = arb(r)
    omega_sq = omega * omega
    r_sq = r * r
    U = omega_sq * (s * s) / (2 * r_sq) + r_sq * (omega_sq / 2 + arb(1) / 2) - r * r0
    return PotentialResult(U)
