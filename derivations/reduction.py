"""The constants of motion, and the reduction to one particle in a well (Eqs. 6–10)."""

import sympy as sp

from twospin_sym.derivations import maximum_principle as principle
from twospin_sym.derivations.maximum_principle import components, dotted, in_plane, r, r0, s
from twospin_sym.symbolic import Derivation, Domain, tidy
from twospin_sym.symbolic.first_integrals import first_integrals, rate_along
from twospin_sym.symbolic.linear import solve_linear

derivation = Derivation("Reduction to a particle in a well")

alpha, r_dot, alpha_dot = sp.symbols("alpha r_dot alpha_dot", real=True)
radius = principle.ell_radius
regular = Domain("r > 0")


def conserved(flow: dict[sp.Symbol, sp.Expr], degree: int) -> list[sp.Expr]:
    """The polynomials in ℓ, m and r that a flow conserves."""
    explicit = {x: rate.subs(r, radius) for x, rate in flow.items()}
    found = first_integrals(explicit, degree, also=[radius])
    for integral in found:
        derivation.prove(
            f"Conserved in {len(flow)} dimensions, found by an ansatz of degree {degree}",
            rate_along(integral, explicit),
            0,
            on=regular,
            equation="Eq. 6",
            shown=sp.Derivative(integral.subs(radius, r), sp.Symbol("t")),
        )
    return [integral.subs(radius, r) for integral in found]


# The full flow conserves ℓz, which starts at 0. What remains has three constants.
conserved(principle.regular_flow, 1)
integrals = conserved(principle.planar_flow, 2)
hamiltonian, norm, overlap = integrals

# Their values at the start, where m has no z component.
start = principle.at_start
values = {
    hamiltonian: hamiltonian.xreplace(principle.in_momenta).subs(r, r0),
    norm: norm.xreplace(principle.in_momenta),
}
values = {x: tidy(value, start) for x, value in values.items()} | {overlap: s}
for integral in (hamiltonian, norm):
    derivation.prove(
        "Its value, read at the start",
        integral.xreplace(principle.in_momenta).subs(r, r0),
        values[integral],
        on=start,
        equation="Eq. 6",
        shown=integral,
    )
derivation.define("The name of the third constant", overlap, s, equation="Eq. 6")

# In polar coordinates, the rates of ℓ and two of the constants are linear in m and in α's rate.
ell = derivation.define("Polar coordinates", principle.ell, r * in_plane(alpha))
in_polar = components(principle.ell, ell)
ell_rate = rate_along(ell, {r: r_dot, alpha: alpha_dot})
conditions = sp.Matrix(
    [ell_rate[i] - principle.planar_flow[principle.ell[i]] for i in (0, 1)]
    + [integral - values[integral] for integral in (hamiltonian, overlap)]
).xreplace(in_polar)
solution = solve_linear(conditions, [*principle.m, alpha_dot])
derivation.prove(
    "Four linear conditions fix m and the rate of α",
    conditions.xreplace(solution),
    sp.zeros(4, 1),
    on=regular,
    shown=conditions,
)
m = derivation.define("m in polar coordinates", principle.m, principle.m.xreplace(solution))
in_polar |= components(principle.m, m)
alpha_rate = derivation.prove(
    "The law of areas",
    rate_along(sp.atan2(principle.ell[1], principle.ell[0]), principle.planar_flow),
    solution[alpha_dot],
    on=regular.also(equal=in_polar),
    equation="Eq. 7",
    shown=dotted("alpha"),
)

# The last constant is then an energy. E is the part of the kinetic energy that is free of r.
excess = tidy((norm - values[norm]).xreplace(in_polar))
kinetic = sp.expand(r_dot**2 / 2 - excess / excess.diff(r_dot, 2))
E, falling = kinetic.as_independent(r, as_Add=True)
U = derivation.define("The potential", sp.Symbol("U"), sp.collect(-falling, r), equation="Eq. 9")
derivation.define("The energy", sp.Symbol("E"), E, equation="Eq. 9")
derivation.prove(
    "The energy is conserved",
    r_dot**2 / 2 + U,
    E,
    on=regular.also("on an extremal", zero={r_dot: (norm - values[norm]).xreplace(in_polar)}),
    equation="Eq. 8",
)

# The energy alone would let r rest at a turning point. Newton's law does not.
flow = {x: rate.subs(r, radius) for x, rate in principle.planar_flow.items()}
r_acceleration = derivation.prove(
    "Newton's law",
    rate_along(rate_along(radius, flow), flow).subs(radius, r).xreplace(in_polar),
    -U.diff(r),
    on=regular,
    shown=sp.Symbol("rddot"),
)

Q = derivation.define(
    "A quartic in r", sp.Symbol("Q"), sp.collect(sp.expand(2 * r**2 * (E - U)), r)
)
time_per_radius = derivation.prove(
    "The time, while r rises",
    1 / sp.sqrt(2 * kinetic),
    r / sp.sqrt(Q),
    on=Domain("Q > 0", positive=[Q]),
    equation="Eq. 10",
    shown=sp.Derivative(sp.Symbol("t"), r),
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
