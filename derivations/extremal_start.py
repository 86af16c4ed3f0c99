"""The ways to name an extremal, each giving the same start values without cancellation.

r₀ and s fix an extremal, but as doubles they cannot tell how near it is to a hard place. So the
small differences travel with them: the energy, r₀² − 1, 1 ± s and the radial velocity.
"""

import sympy as sp

from twospin_sym.derivations import maximum_principle as principle
from twospin_sym.derivations import reduction
from twospin_sym.derivations.maximum_principle import omega, phi1, phi2, r, r0, s
from twospin_sym.symbolic import Derivation, Domain, tidy

derivation = Derivation("Naming an extremal")

energy, excess, velocity = sp.symbols("energy excess velocity", real=True)
plus, minus = sp.symbols("plus minus", positive=True)

differences = {energy: reduction.E, excess: tidy(r0**2 - 1), plus: 1 + s, minus: 1 - s}
derivation.define(
    "The small differences", sp.Matrix(list(differences)), sp.Matrix(list(differences.values()))
)
named = Domain("r₀ > 0, s² ≤ r₀²(2 − r₀²)", equal=differences)

velocity_squared = derivation.define(
    "The velocity is r ṙ/ω at the start",
    velocity**2,
    sp.collect(sp.expand(reduction.Q.subs(r, r0) / omega**2), r0**2),
)
near_poles = derivation.prove(
    "(s, r₀² − 1, velocity) lies on the unit sphere",
    velocity_squared,
    plus * minus - excess**2,
    on=named,
    shown=velocity**2,
)
derivation.export(
    "start_from_invariants",
    [omega, r0, s],
    {x.name: x for x in differences} | {"velocity_squared": velocity_squared},
    let=differences,
    summary="The start values of an extremal. It exists if velocity_squared ≥ 0.",
    equation="Eqs. 6, 9",
    on=Domain("r₀ > 0"),
)

# From the two angles. Where Eq. 4 gives ℓx(0) < 0, the axes are turned by π so that α(0) = 0.
L1, L2 = principle.initial_momenta[:, 0], principle.initial_momenta[:, 1]
ell, m = L1 + L2, L1 - L2
ell_x_rate = principle.planar_flow[principle.ell[0]].xreplace(principle.components(principle.m, m))
derived = {
    r0**2: ell[0] ** 2,
    s: ell.dot(m),
    excess: ell[0] ** 2 - 1,
    plus: 1 + ell.dot(m),
    minus: 1 - ell.dot(m),
    velocity: ell[0] * ell_x_rate / omega,
}
norm = sp.Symbol("norm", positive=True)
sine1, sine2, between = sp.sin(phi1), sp.sin(phi2), phi2 - phi1
by_angles = Domain("sin φ₁ and sin φ₂ not both 0", equal={norm: sine1**2 + sine2**2})
products = {
    r0**2: sp.sin(between) ** 2,
    s: sp.sin(between) * sp.sin(phi1 + phi2),
    excess: sine1 * sine2 * sp.cos(between),
    plus: sine2**2,
    minus: sine1**2,
    velocity: sine1 * sine2 * sp.sin(between),
}
from_angles = {
    name: derivation.prove(
        "A start value as a product",
        derived[name],
        tidy(derived[name] * norm / product, by_angles) * product / norm,
        on=by_angles,
        equation="Eq. 11",
        shown=name,
    )
    for name, product in products.items()
}
radius = sp.Abs(sp.sin(between)) / sp.sqrt(norm)
derivation.prove(
    "r₀ is the positive root", radius, sp.sqrt(from_angles.pop(r0**2)), on=by_angles, shown=r0
)
derivation.export(
    "start_from_angles",
    [omega, phi1, phi2],
    {"r0": r0, "energy": reduction.E} | {x.name: value for x, value in from_angles.items()},
    let={**by_angles.equal, r0: radius},
    summary="The start values of the extremal named by the paper's two angles.",
    equation="Eqs. 4, 11",
    on=by_angles,
)

# Back to the angles: they are the directions of L₁(0) and −L₂(0).
at_start = {r: r0, reduction.alpha: 0, reduction.r_dot: omega * velocity / r0}
momenta = sp.Matrix.hstack(principle.L1, principle.L2).xreplace(principle.in_ell_and_m)
initial_momenta = derivation.define(
    "The initial momenta",
    sp.Matrix.hstack(principle.L1, principle.L2),
    tidy(momenta.xreplace(reduction.in_polar).subs(at_start)),
)
directions = tidy(2 * r0 * initial_momenta * sp.diag(1, -1))
derivation.export(
    "angles_of_start",
    [r0, s, velocity],
    {f"phi{i + 1}": sp.atan2(directions[1, i], directions[0, i]) for i in (0, 1)},
    summary="The paper's two angles, which are defined modulo π.",
    equation="Eq. 4",
    on=Domain("velocity ≠ 0"),
)

# Two charts for a search. The first is smooth across the rim and resolves s = ±1.
polar, azimuth = sp.symbols("polar azimuth", real=True)
on_sphere = {
    s: sp.cos(polar),
    excess: sp.sin(polar) * sp.cos(azimuth),
    velocity: -sp.sin(polar) * sp.sin(azimuth),
    plus: 2 * sp.cos(polar / 2) ** 2,
    minus: 2 * sp.sin(polar / 2) ** 2,
}
half_angle = sp.Symbol("h", real=True)
derivation.prove(
    "Spherical coordinates obey all these relations",
    sp.Matrix([near_poles, plus, minus]).xreplace(on_sphere),
    sp.Matrix([velocity**2, 1 + s, 1 - s]).xreplace(on_sphere),
    on=Domain(equal={polar: 2 * half_angle}),
)
derivation.export(
    "start_on_sphere",
    [omega, polar, azimuth],
    {"r0": r0, "energy": reduction.E, "excess": excess}
    | {x.name: value for x, value in on_sphere.items() if x != excess},
    let={excess: on_sphere[excess], r0: sp.solve(differences[excess] - excess, r0)[-1]},
    summary="The start values at a point of the sphere of (s, r₀² − 1, velocity).",
    equation="Eq. 6",
    on=Domain("0 < polar < π; r falls first where 0 < azimuth < π"),
)

# The second resolves both E = 0 and r₀ = 0.
ratio = sp.Symbol("ratio", real=True)
by_ratio = Domain("ratio > −1", positive=[1 + ratio])
radius_squared = sp.solve(2 * reduction.E - ratio * r0**2, r0**2)[0]
derivation.define("The ratio is 2E/r₀²", r0**2, radius_squared)
derivation.export(
    "start_from_energy_ratio",
    [omega, ratio],
    {
        "r0": tidy(sp.sqrt(radius_squared), by_ratio),
        "energy": tidy(reduction.E.subs(r0**2, radius_squared)),
    },
    summary="r₀ and the energy E, from the ratio 2E/r₀².",
    equation="Eq. 9",
    on=by_ratio,
)

if __name__ == "__main__":
    print(derivation)
