"""One lemma for ∫du/((u − c)√P), with a general pole c.

A Möbius map sends the two turning points to z = ∓1 and turns du/√P into a multiple of
dz/√((1 − z²)(1 − mz²)). Any function with one simple pole then reads (p + qz)/(1 + κz), with
|κ| < 1 when the pole is outside the range of motion. Time, phase and both Bloch angles are cases.

The antiderivatives are those that `integrate_elliptic` runs on, and are worked out beside it.
"""

from twospin_sym.symbolic import Derivation, Domain
from twospin_sym.symbolic.elliptic import lemma

derivation = Derivation("The integral with a general pole")

z, m, kappa, n, p, q = lemma.z, lemma.m, lemma.kappa, lemma.n, lemma.p, lemma.q
cosine, delta, measure = lemma.cosine, lemma.delta, lemma.measure

# m < κ² is the circular case, in which the elementary part is an arctangent. It holds exactly
# where P(c) < 0, and so for every pole of this problem.
domain = Domain(
    "|z| < 1, m < κ² < 1",
    positive=[*lemma.domain.positive, 1 - kappa, 1 + kappa, n - m],
)

first_kind = derivation.prove_antiderivative("First kind", measure, z, lemma.first_kind, on=domain)
third_kind = derivation.prove_antiderivative(
    "Third kind", measure / (1 - n * z**2), z, lemma.third_kind, on=domain
)

# In x = cosine/delta the odd integrand is rational, with the denominator 1 + slope²·x².
slope_squared = lemma.slope_squared
odd_kind = derivation.prove_antiderivative(
    "The odd part is elementary", lemma.odd_integrand, z, lemma.odd_kind(), on=domain
)

# The weights of the three kinds are those that leave no mismatch with the one pole.
Weights, weights = lemma.Weights, lemma.weights
antiderivative = derivation.prove_antiderivative(
    "The lemma",
    lemma.one_pole * measure,
    z,
    lemma.general_pole(),
    on=domain.also("κ ≠ 0"),
    equation="Eq. 18",
)

match = lemma.match

if __name__ == "__main__":
    print(derivation)
