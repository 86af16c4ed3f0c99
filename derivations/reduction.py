"""The constants of motion, and the reduction to one particle in a well (Eqs. 6–10)."""

import sympy as sp

from twospin_sym.derivations import maximum_principle as principle
from twospin_sym.derivations.maximum_principle import components, in_plane, only_solution, r, r0, s
from twospin_sym.symbolic import Derivation, Domain, first_integrals, rate_along, tidy

derivation = Derivation("Reduction to a particle in a well")

radius = principle.ell_radius
regular = Domain("r > 0")
off_centre = Domain("r > 0", positive=[radius**2])

# A polynomial ansatz in ℓ, m and r finds three constants of Eq. 5.
flow = {x: rate.subs(r, radius) for x, rate in principle.planar_flow.items()}
found = sp.Matrix(first_integrals(flow, 2, also=[radius]))
derivation.prove_rate(
    "Three constants of motion", found, flow, 0 * found, on=off_centre, equation="Eq. 6"
)
integrals = list(found.subs(radius, r))
hamiltonian, norm, overlap = integrals

# The third is s. The others are read at the start, where m has no z component.
start = principle.at_start.also(equal={r: r0})
values = {
    integral: derivation.prove_function_of(name, integral, [r0], on=start, equation="Eq. 6")
    for name, integral in (("The value of H", hamiltonian), ("The value of the norm", norm))
} | {overlap: s}

# In polar coordinates, the rates of ℓ and two of the constants are linear in m and in α's rate.
alpha, r_dot, alpha_dot = sp.symbols("alpha r_dot alpha_dot", real=True)
derivation.introduce(
    {alpha: "the phase of the field", r_dot: "the rate of r", alpha_dot: "the rate of α"}
)
ell = derivation.define("Polar coordinates", principle.ell, r * in_plane(alpha))
in_polar = components(principle.ell, ell)
ell_rate = rate_along(ell, {r: r_dot, alpha: alpha_dot})
conditions = sp.Matrix(
    [ell_rate[i] - principle.planar_flow[principle.ell[i]] for i in (0, 1)]
    + [integral - values[integral] for integral in (hamiltonian, overlap)]
).xreplace(in_polar)
solution = only_solution(
    derivation,
    "m and the rate of α, from four linear conditions",
    conditions,
    [*principle.m, alpha_dot],
)
m = principle.m.xreplace(solution)
in_polar |= components(principle.m, m)
polar = regular.also(equal=in_polar)
alpha_rate = derivation.prove_rate(
    "The law of areas",
    sp.atan2(principle.ell[1], principle.ell[0]),
    flow,
    solution[alpha_dot],
    on=polar,
    equation="Eq. 7",
)

# The last constant is then an energy. E is the part of the kinetic energy that is free of r.
excess = tidy(norm - values[norm], polar)
kinetic = sp.expand(r_dot**2 / 2 - excess / excess.diff(r_dot, 2))
E, falling = kinetic.as_independent(r, as_Add=True)
U = derivation.define("The potential", sp.Symbol("U"), sp.collect(-falling, r), equation="Eq. 9")
derivation.define("The energy", sp.Symbol("E"), E, equation="Eq. 9")
extremal = regular.also("on an extremal", zero={r_dot: excess})
derivation.prove("The energy is conserved", r_dot**2 / 2 + U, E, on=extremal, equation="Eq. 8")

# The energy alone would let r rest at a turning point. Newton's law does not.
r_acceleration = derivation.prove_rate(
    "Newton's law: the rate of ṙ is −U′", rate_along(radius, flow), flow, -U.diff(r), on=polar
)

Q = derivation.define(
    "A quartic in r", sp.Symbol("Q"), sp.collect(sp.expand(2 * r**2 * (E - U)), r)
)
derivation.prove("It is the square of r ṙ", Q, (r * r_dot) ** 2, on=extremal)
time_per_radius = derivation.prove(
    "dt/dr, while r rises",
    1 / r_dot,
    r / sp.sqrt(Q),
    on=Domain("ṙ > 0", equal={r_dot: sp.sqrt(2 * (E - U))}, positive=[Q]),
    equation="Eq. 10",
)

derivation.export(
    "potential",
    [principle.omega, r0, s, r],
    {"U": U},
    summary="The potential in which the radius moves.",
    equation="Eq. 9",
    on=regular,
)

if __name__ == "__main__":
    print(derivation)
