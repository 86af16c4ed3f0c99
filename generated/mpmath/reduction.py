# Written by `twospin generate` for twospin. Do not edit.
"""Reduction to a particle in a well."""

from typing import Any, NamedTuple

import mpmath


class PotentialResult(NamedTuple):
    U: Any


def potential(omega: Any, r0: Any, s: Any, r: Any, *, ctx: Any = mpmath.mp) -> PotentialResult:
    """The potential in which the radius moves (Eq. 9).

    Domain: r > 0.
    Operations: 13 arithmetic.
    """
    omega = ctx.convert(omega)
    r0 = ctx.convert(r0)
    s = ctx.convert(s)
    r = ctx.convert(r)
    omega_sq = omega**2
    r_sq = r**2
    U = omega_sq * s**2 / (2 * r_sq) + r_sq * (omega_sq / 2 + ctx.mpf(1) / 2) - r * r0
    return PotentialResult(U)
