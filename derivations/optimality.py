"""How fast two spins can part, and the least duration of a selective pulse."""

import sympy as sp

from twospin_sym.derivations.maximum_principle import omega
from twospin_sym.derivations.singular import final_time, theta, threshold
from twospin_sym.symbolic import Derivation, Domain

derivation = Derivation("No pulse is faster")

Omega, tau, S = sp.symbols("Omega tau S", positive=True)
frequency = derivation.define("The frequency under a full field", Omega, sp.sqrt(1 + omega**2))
reach = omega * (1 - sp.cos(Omega * tau)) / Omega**2
haversine = Omega**2 * S / (2 * omega)
derivation.prove(
    "A constant field reaches ρ = S at this time",
    reach.subs(tau, 2 * sp.asin(sp.sqrt(haversine)) / Omega),
    S,
    on=Domain("Ω²S < 2ω", positive=[1 - haversine]),
)
half_time = sp.Min(sp.pi / (2 * omega), 2 * sp.asin(sp.sqrt(sp.Min(1, haversine))) / Omega)
derivation.export(
    "lower_bound",
    [omega, theta],
    {"T": sp.Piecewise((final_time, omega <= S), (sp.Max(theta, 2 * half_time), True))},
    let={Omega: frequency, S: threshold},
    summary="No field turns spin 1 by θ radians and restores spin 2 in a shorter time.",
    on=Domain("0 < θ ≤ π, ω > 0"),
)

if __name__ == "__main__":
    print(derivation)
