"""From the Bloch equation to the flow of the momenta (Eqs. 1–5 and 11).

The premises of the whole project stand here: Eq. 1, the bound on the field, the maximum principle
and the start at the north pole.
"""

import sympy as sp

from twospin_sym.symbolic import Derivation, Domain, tidy
from twospin_sym.symbolic.first_integrals import rate_along
from twospin_sym.symbolic.linear import solve_linear

derivation = Derivation("The maximum principle")

omega, r0, r = sp.symbols("omega r0 r", positive=True)
s, ux, uy, offset = sp.symbols("s ux uy offset", real=True)
offsets = (-omega, omega)
north_pole = sp.Matrix([0, 0, 1])


def vector(names: str) -> sp.Matrix:
    return sp.Matrix(sp.symbols(names, real=True))


def dotted(name: str) -> sp.Symbol:
    """The name of a time derivative, for display."""
    letter, _, index = name.partition("_")
    return sp.Symbol(f"{letter}dot_{index}" if index else f"{letter}dot", real=True)


def components(symbols: sp.Matrix, values: sp.Matrix) -> dict[sp.Symbol, sp.Expr]:
    return dict(zip(symbols, values, strict=True))


def in_plane(angle: sp.Expr) -> sp.Matrix:
    return sp.Matrix([sp.cos(angle), sp.sin(angle), 0])


# One spin, with any offset.
M, p, L = vector("x y z"), vector("p_x p_y p_z"), vector("Lx Ly Lz")
bloch_matrix = sp.Matrix([[0, offset, -uy], [-offset, 0, ux], [uy, -ux, 0]])
M_rate = derivation.premise("The Bloch equation", dotted("M"), bloch_matrix * M, equation="Eq. 1")
bloch_residual = dotted("M") - sp.Function("Bloch")(sp.Symbol("M"))  # Eq. 1, for display
derivation.premise("Both spins start at the north pole", sp.Function("M")(0), north_pole)
one_hamiltonian = derivation.premise(
    "The maximum principle: the field maximises H₁ + H₂ over |u| ≤ 1",
    sp.Symbol("H_i"),
    p.dot(M_rate),
)
p_rate = derivation.premise("Hamilton's equation", dotted("p"), -one_hamiltonian.diff(M))
momentum = derivation.define("The momentum of a spin", sp.Symbol("L"), p.cross(M))
on_momentum = Domain("L = p × M", equal=components(L, momentum))


def in_momentum(bilinear: sp.Expr) -> sp.Expr:
    """A form in p and M as a combination of the components of L."""
    weights = vector("w_0:3")
    mismatch = sp.Poly(bilinear - weights.dot(momentum), *p, *M)
    return weights.dot(L).xreplace(solve_linear(mismatch.coeffs(), list(weights)))


one_hamiltonian = derivation.prove(
    "H depends on p and M through L alone",
    one_hamiltonian,
    in_momentum(one_hamiltonian),
    on=on_momentum,
    shown=sp.Symbol("H_i"),
)
L_rate = rate_along(momentum, components(M, M_rate) | components(p, p_rate))
L_rate = derivation.prove(
    "L turns as M does", L_rate, L_rate.applyfunc(in_momentum), on=on_momentum, shown=dotted("L")
)

# Two spins.
L1, L2 = vector("L_x1 L_y1 L_z1"), vector("L_x2 L_y2 L_z2")
each_spin = [components(L, Li) | {offset: w} for Li, w in zip((L1, L2), offsets, strict=True)]
hamiltonian = derivation.define(
    "The pseudo-Hamiltonian",
    sp.Symbol("H_p"),
    sp.collect(sum(one_hamiltonian.xreplace(spin) for spin in each_spin), [ux, uy, omega]),
)

# H is linear in the field, so it is greatest at the unit vector along its gradient.
field = sp.Matrix([ux, uy])
gradient = hamiltonian.diff(field)
radius = derivation.define("The length of the gradient", r, sp.sqrt(gradient.dot(gradient)))
optimal_field = derivation.define(
    "The regular field", sp.Symbol("u^*"), gradient / r, equation="Eq. 2"
)
optimal = components(field, optimal_field)
regular = Domain("r > 0", equal={r: radius})
derivation.prove(
    "Any other field in the unit disc gives a smaller H",
    hamiltonian.xreplace(optimal) - hamiltonian,
    r / 2 * (sum(x**2 for x in field - optimal_field) + 1 - field.dot(field)),
    on=regular,
    equation="Eq. 2",
)

L1_rate, L2_rate = (L_rate.xreplace(spin) for spin in each_spin)
momentum_flow = components(L1, L1_rate) | components(L2, L2_rate)
regular_momentum_rate = derivation.prove(
    "The regular flow",
    L_rate,
    L_rate.xreplace(optimal),
    on=Domain("r > 0, under the regular field", equal=optimal),
    equation="Eq. 3",
    shown=dotted("L_i"),
)

# Sum and difference.
ell, m = vector("ell_x ell_y ell_z"), vector("m_x m_y m_z")
sum_and_difference = derivation.define(
    "Sum and difference", ell.row_join(m), (L1 + L2).row_join(L1 - L2)
)
in_momenta = components(ell.row_join(m), sum_and_difference)
in_ell_and_m = solve_linear([x - value for x, value in in_momenta.items()], [*L1, *L2])
rates = rate_along(sum_and_difference, momentum_flow)
rates = derivation.prove(
    "Their flow under any field",
    rates,
    rates.xreplace(in_ell_and_m).expand(),
    on=Domain(equal=in_momenta),
    equation="App. B",
    shown=sp.Matrix([[dotted("ell"), dotted("m")]]),
)
controlled_flow = components(ell.row_join(m), rates)
regular_field = tidy(optimal_field.xreplace(in_ell_and_m))
ell_radius = sp.sqrt(sp.expand((radius**2).xreplace(in_ell_and_m)))
regular_flow = {
    x: tidy(controlled_flow[x].xreplace(components(field, regular_field))) for x in (*ell, *m)
}

# The start. At the north pole L = p × M has no z component.
derivation.prove(
    "The momenta start in the equatorial plane",
    momentum[2].xreplace(components(M, north_pole)),
    0,
    shown=sp.Function("L_z")(0),
)
derivation.prove(
    "The z component of ℓ is conserved, and so stays 0",
    regular_flow[ell[2]],
    0,
    shown=dotted("ell_z"),
)
planar_flow = {x: rate.subs(ell[2], 0) for x, rate in regular_flow.items() if x != ell[2]}
derivation.prove(
    "The regular flow of ℓ and m",
    sp.Matrix([controlled_flow[x] for x in planar_flow]),
    sp.Matrix(list(planar_flow.values())),
    on=Domain(
        "r > 0, ℓ in the equatorial plane",
        equal=components(field, regular_field) | {ell[2]: sp.S.Zero},
    ),
    equation="Eq. 5",
    shown=sp.Matrix([dotted(x.name) for x in planar_flow]),
)

# Turning the axes makes uy(0) = 0, and the flow does not feel a common scale of the momenta.
phi1, phi2, size1, size2 = sp.symbols("phi1 phi2 L_1 L_2", real=True)
polar = sp.Matrix.hstack(size1 * in_plane(phi1), size2 * in_plane(phi2))
polar = polar.xreplace(solve_linear([sum(polar[1, :])], [size2]))
unit_scale = 1 / sp.sqrt(tidy(sum(x**2 for x in polar) / size1**2))
initial_momenta = derivation.define(
    "The initial momenta", L1.row_join(L2), polar.subs(size1, unit_scale), equation="Eq. 4"
)
at_start = Domain("t = 0, sin φ₂ ≠ 0", equal=components(L1.row_join(L2), initial_momenta))
derivation.prove(
    "They have unit norm, and the field starts along the x axis",
    sp.Matrix([L1.dot(L1) + L2.dot(L2), gradient[1]]),
    sp.Matrix([1, 0]),
    on=at_start,
    equation="Eq. 4",
)
initial_s, initial_r0_squared = (
    derivation.prove(name, value, tidy(value, at_start), on=at_start, equation="Eq. 11", shown=x)
    for name, x, value in (
        ("s = ℓ·m from the two angles", s, ell.dot(m).xreplace(in_momenta)),
        ("r₀ = r(0) from the two angles", r0**2, radius**2),
    )
)

if __name__ == "__main__":
    print(derivation)
