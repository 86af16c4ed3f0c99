# Written by `twospin generate` for twospin. Do not edit.
"""Reduction to a particle in a well."""

from typing import NamedTuple

from numpy.typing import ArrayLike

from ._support import Array, doubles


class PotentialResult(NamedTuple):
    U: Array


def potential(omega: ArrayLike, r0: ArrayLike, s: ArrayLike, r: ArrayLike) -> PotentialResult:
    """The potential in which the radius moves (Eq. 9).

    Domain: r > 0.
    Operations: 13 arithmetic.
    """
    omega = doubles(omega)
    r0 = doubles(r0)
    s = doubles(s)
    r = doubles(r)
    omega_sq = omega * omega
    r_sq = r * r
    U = omega_sq * (s * s) / (2 * r_sq) + r_sq * (omega_sq / 2 + 1.0 / 2) - r * r0
    return PotentialResult(U)
