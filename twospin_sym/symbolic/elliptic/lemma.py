"""The integrals in Legendre's normal form, and the one with a general pole.

Here z = sin φ, and the measure is dφ/Δ. Nothing is proved on import: a `Derivation` that uses one
of these antiderivatives proves it by differentiating.
"""

from typing import NamedTuple

import sympy as sp

from twospin_sym.symbolic.domain import Domain
from twospin_sym.symbolic.proof import tidy

z, m, kappa, p, q = sp.symbols("z m kappa p q", real=True)
n = kappa**2
cosine, delta = sp.sqrt(1 - z**2), sp.sqrt(1 - m * z**2)
measure = 1 / (cosine * delta)
domain = Domain("|z| < 1", positive=[1 - z, 1 + z, 1 - m * z**2])

first_kind = sp.elliptic_f(sp.asin(z), m)
second_kind = sp.elliptic_e(sp.asin(z), m)
third_kind = sp.elliptic_pi(n, sp.asin(z), m)


def arc(square: sp.Expr, x: sp.Expr, sign: int | None = 1) -> sp.Expr:
    """∫dx/(1 + square·x²) from 0. Both forms are right; the sign of `square` picks the real one."""
    if sign == -1:
        return sp.atanh(sp.sqrt(-square) * x) / sp.sqrt(-square)
    return sp.atan(sp.sqrt(square) * x) / sp.sqrt(square)


# The odd integral becomes rational in x = cosine/delta, with a denominator 1 + slope²·x².
x, slope = sp.Symbol("x", positive=True), sp.Symbol("slope", positive=True)
odd_integrand = z * measure / (1 - n * z**2)
in_x = tidy(odd_integrand / (cosine / delta).diff(z), domain)
in_x = sp.cancel(sp.expand(1 / in_x).subs(z**2, (1 - x**2) / (1 - m * x**2)))
in_x = tidy(1 / in_x)
at_zero = in_x.subs(x, 0)
slope_squared = tidy((at_zero / in_x - 1) / x**2)


def odd_kind(sign: int | None = 1) -> sp.Expr:
    """∫ `odd_integrand` dz, where `slope_squared` has the given sign."""
    return at_zero * arc(slope_squared, cosine / delta, sign)


class Weights(NamedTuple):
    """The multiples of `odd_kind`, `first_kind` and `third_kind` in one integral."""

    odd: sp.Expr
    first: sp.Expr
    third: sp.Expr


# A simple pole splits into an odd and an even part.
unknown = Weights(*sp.symbols("w_0:3"))
one_pole = (p + q * z) / (1 + kappa * z)
mismatch = one_pole - unknown.first - (unknown.odd * z + unknown.third) / (1 - n * z**2)
solution = sp.solve(sp.Poly(sp.numer(sp.together(mismatch)), z).coeffs(), unknown)
weights = Weights(*(tidy(solution[weight]) for weight in unknown))


def general_pole(sign: int | None = 1) -> sp.Expr:
    """∫ `one_pole`·`measure` dz, for κ ≠ 0 and a pole that is complex or beyond z = ±1."""
    return weights.odd * odd_kind(sign) + weights.first * first_kind + weights.third * third_kind


def match(integrand: sp.Expr, on: Domain) -> dict[sp.Symbol, sp.Expr]:
    """The p, q and κ with which a Möbius function of z is the lemma's (p + qz)/(1 + κz)."""
    value, first, second = (tidy(integrand.diff(z, order), on).subs(z, 0) for order in range(3))
    pole = tidy(-second / (2 * first), on)
    return {p: tidy(value, on), q: tidy(first + pole * value, on), kappa: pole}
