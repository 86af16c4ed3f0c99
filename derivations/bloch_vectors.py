"""The Bloch vectors, from the Euler angles of each spin (Eqs. 12, 13 and 20–22)."""

import sympy as sp

from twospin_sym.derivations import maximum_principle as principle
from twospin_sym.derivations import reduction
from twospin_sym.derivations.maximum_principle import L, components, dotted, s, ux, uy
from twospin_sym.symbolic import Derivation, Domain, tidy
from twospin_sym.symbolic.first_integrals import rate_along
from twospin_sym.symbolic.linear import solve_linear

derivation = Derivation("The Bloch vectors")

# M is a unit vector at right angles to L = p × M, so one rotation carries the y and z axes to both.
theta, phi, psi, psi1, psi2 = sp.symbols("theta phi psi psi1 psi2", real=True)
length, transverse = sp.symbols("length transverse", positive=True)
rotation = sp.rot_ccw_axis3(phi) * sp.rot_ccw_axis2(theta) * sp.rot_ccw_axis3(psi)
euler_L = derivation.define("L in Euler angles", L, length * rotation[:, 2], equation="Eq. 20")
euler_M = derivation.define("M in Euler angles", principle.M, rotation[:, 1], equation="Eq. 21")

both = euler_L.col_join(euler_M)
in_angles = components(L.col_join(principle.M), both)
required = principle.L_rate.col_join(principle.M_rate).xreplace(in_angles)
unknown = {angle: dotted(angle.name) for angle in (theta, phi, psi)}
spin_of_frame = rate_along(rotation, unknown) * rotation.T - principle.bloch_matrix
equations = [spin_of_frame[1, 2], spin_of_frame[2, 0], spin_of_frame[0, 1]]
solution = solve_linear(equations, list(unknown.values()))
angle_rates = {angle: solution[rate] for angle, rate in unknown.items()}
derivation.prove(
    "Three angular rates satisfy the equations of both L and M",
    rate_along(both, angle_rates),
    required,
    on=Domain("0 < θ < π"),
    shown=sp.Matrix([dotted("L"), dotted("M")]),
)
derivation.prove(
    "The rate of ψ, from that of z",
    (required[-1] - euler_M[2].diff(theta) * angle_rates[theta]) / euler_M[2].diff(psi),
    angle_rates[psi],
    on=Domain("0 < θ < π"),
    equation="Eq. 22",
    shown=unknown[psi],
)

# Eq. 20 is linear in the cosine of θ and in the cosine and sine of φ.
lengths = {transverse: sp.sqrt(L[0] ** 2 + L[1] ** 2), length: sp.sqrt(L.dot(L))}
off_axis = Domain("L is off the z axis", equal=lengths)
circular = {sp.sin(theta): transverse / length}
value = sp.Symbol("value", real=True)
for row, function in zip(euler_L - L, (sp.cos(phi), sp.sin(phi), sp.cos(theta)), strict=True):
    circular[function] = solve_linear([row.xreplace(circular | {function: value})], [value])[value]
required = sp.Matrix([*euler_L, *(sp.sin(x) ** 2 + sp.cos(x) ** 2 for x in (theta, phi))])
derivation.prove(
    "The angles from L",
    required.xreplace(circular),
    sp.Matrix([*L, 1, 1]),
    on=off_axis,
    equation="App. C.1",
    shown=required,
)
M_in_lengths = euler_M.xreplace(circular)
M = derivation.define("M from L and ψ", principle.M, off_axis.expand(M_in_lengths))
psi_rate = tidy(angle_rates[psi].xreplace(circular))
derivation.prove(
    "M obeys the Bloch equation",
    rate_along(M, components(L, principle.L_rate) | {psi: psi_rate}) - principle.bloch_matrix * M,
    sp.zeros(3, 1),
    on=off_axis,
    shown=principle.bloch_residual,
)
psi_start = sp.pi / 2
derivation.prove(
    "ψ = π/2 is the north pole",
    M.subs({L[2]: 0, psi: psi_start}),
    principle.north_pole,
    on=Domain("L_z = 0"),
    shown=principle.M,
)
derivation.export(
    "bloch_vector",
    [*L, psi],
    dict(zip("xyz", M_in_lengths, strict=True)),
    let=lengths,
    summary="The Bloch vector at the angle ψ about a momentum L of any length.",
    equation="Eqs. 12, 20, 21",
    on=off_axis,
)

# On an extremal, the constants of motion fix both lengths.
extremal = Domain(
    "on a regular extremal, |s| < 1",
    zero={reduction.r_dot: reduction.r_dot**2 / 2 + reduction.U - reduction.E},
    positive=[1 + s, 1 - s],
)
regular_field = components([ux, uy], principle.regular_field.xreplace(reduction.in_polar))


def on_extremal(momentum: sp.Matrix, angle: sp.Symbol, spin: int) -> tuple[sp.Matrix, sp.Expr]:
    """One spin's Bloch vector in ℓ, m and ψ, and the rate of its ψ as a function of r."""
    cartesian = momentum.xreplace(principle.in_ell_and_m).subs(principle.ell[2], 0)
    polar = cartesian.xreplace(reduction.in_polar)
    index = "₁₂"[spin - 1]
    square = derivation.prove(
        f"The squared length of L{index}",
        polar.dot(polar),
        tidy(polar.dot(polar), extremal),
        on=extremal,
        shown=sp.Symbol(f"L_{spin}") ** 2,
    )
    known = {length: sp.sqrt(square), transverse: sp.sqrt(square - cartesian[2] ** 2)}
    bloch = derivation.define(
        f"With that length put in, the Bloch vector of spin {spin}",
        sp.Symbol(f"M_{spin}"),
        M_in_lengths.xreplace(components(L, cartesian) | known | {psi: angle}),
        equation="Eq. 12",
    )
    rate = psi_rate.xreplace(components(L, polar) | regular_field | known)
    rate = rate.xreplace(reduction.in_polar)
    return bloch, derivation.prove(
        f"The rate of ψ{index} depends on r alone",
        rate,
        tidy(rate, extremal),
        on=extremal,
        equation="Eq. 13",
        shown=dotted(f"psi_{spin}"),
    )


M1, psi1_rate = on_extremal(principle.L1, psi1, 1)
M2, psi2_rate = on_extremal(principle.L2, psi2, 2)

if __name__ == "__main__":
    print(derivation)
