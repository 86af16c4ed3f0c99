"""One lemma for ∫du/((u − c)√P), with a general pole c.

A Möbius map sends the two turning points to z = ∓1 and turns du/√P into a multiple of
dz/√((1 − z²)(1 − mz²)). Any function with one simple pole then reads (p + qz)/(1 + κz), with
|κ| < 1 when the pole is outside the range of motion. Time, phase and both Bloch angles are cases.
"""

from typing import NamedTuple

import sympy as sp

from twospin_sym.symbolic import Derivation, Domain, tidy

derivation = Derivation("The integral with a general pole")

z, m, kappa, p, q = sp.symbols("z m kappa p q", real=True)
n = kappa**2
cosine, delta = sp.sqrt(1 - z**2), sp.sqrt(1 - m * z**2)
measure = 1 / (cosine * delta)

# m < κ² is the circular case, in which the elementary part is an arctangent. It holds exactly
# where P(c) < 0, and so for every pole of this problem.
domain = Domain(
    "|z| < 1, m < κ² < 1",
    positive=[1 - z, 1 + z, 1 - m * z**2, 1 - kappa, 1 + kappa, n - m],
)

first_kind = derivation.prove_antiderivative(
    "First kind", measure, z, sp.elliptic_f(sp.asin(z), m), on=domain
)
third_kind = derivation.prove_antiderivative(
    "Third kind", measure / (1 - n * z**2), z, sp.elliptic_pi(n, sp.asin(z), m), on=domain
)

# The odd integral becomes rational in x = cosine/delta, with a denominator 1 + slope²·x².
x, slope = sp.Symbol("x", positive=True), sp.Symbol("slope", positive=True)
odd_integrand = z * measure / (1 - n * z**2)
in_x = tidy(odd_integrand / (cosine / delta).diff(z), domain)
in_x = sp.cancel(sp.expand(1 / in_x).subs(z**2, sp.solve(x**2 - (cosine / delta) ** 2, z**2)[0]))
in_x = tidy(1 / in_x)
at_zero = in_x.subs(x, 0)
slope_squared = tidy((at_zero / in_x - 1) / x**2)
odd_kind = derivation.prove_antiderivative(
    "The odd part is elementary",
    odd_integrand,
    z,
    (at_zero * sp.integrate(1 / (1 + slope**2 * x**2), x)).subs(
        {x: cosine / delta, slope: sp.sqrt(slope_squared)}
    ),
    on=domain,
)


class Weights(NamedTuple):
    """The multiples of `odd_kind`, `first_kind` and `third_kind` in one integral."""

    odd: sp.Expr
    first: sp.Expr
    third: sp.Expr


unknown = Weights(*sp.symbols("w_0:3"))
one_pole = (p + q * z) / (1 + kappa * z)
mismatch = one_pole - unknown.first - (unknown.odd * z + unknown.third) / (1 - n * z**2)
solution = sp.solve(sp.Poly(sp.numer(sp.together(mismatch)), z).coeffs(), unknown)
weights = Weights(*(tidy(solution[weight]) for weight in unknown))

antiderivative = derivation.prove_antiderivative(
    "The lemma",
    one_pole * measure,
    z,
    weights.odd * odd_kind + weights.first * first_kind + weights.third * third_kind,
    on=domain.also("κ ≠ 0"),
    equation="Eq. 18",
)


def match(integrand: sp.Expr, on: Domain) -> dict[sp.Symbol, sp.Expr]:
    """The p, q and κ with which a Möbius function of z is the lemma's (p + qz)/(1 + κz)."""
    value, first, second = (tidy(integrand.diff(z, order), on).subs(z, 0) for order in range(3))
    pole = tidy(-second / (2 * first), on)
    return {p: tidy(value, on), q: tidy(first + pole * value, on), kappa: pole}


if __name__ == "__main__":
    print(derivation)
