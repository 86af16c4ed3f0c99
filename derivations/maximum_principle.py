"""From the Bloch equation to the flow of the momenta (Eqs. 1–5 and 11).

The premises of the whole project stand here: Eq. 1, the bound on the field, the maximum principle
and the start at the north pole.
"""

from collections.abc import Iterable, Mapping, Sequence

import sympy as sp

from twospin_sym.symbolic import Derivation, Domain, pontryagin, rate_along, tidy
from twospin_sym.symbolic.compute.linear import solve_linear
from twospin_sym.symbolic.language.domain import EVERYWHERE

derivation = Derivation("The maximum principle")

omega, r0, r = sp.symbols("omega r0 r", positive=True)
s, t, ux, uy, offset = sp.symbols("s t ux uy offset", real=True)
offsets = (-omega, omega)
spin_offsets = dict(zip("12", offsets, strict=True))
north_pole = sp.Matrix([0, 0, 1])


def vector(names: str) -> sp.Matrix:
    return sp.Matrix(sp.symbols(names, real=True))


def dotted(name: str) -> sp.Symbol:
    """The name of a time derivative, for display."""
    letter, _, index = name.partition("_")
    return sp.Symbol(f"{letter}dot_{index}" if index else f"{letter}dot", real=True)


def components(symbols: sp.Matrix, values: sp.Matrix) -> dict[sp.Symbol, sp.Expr]:
    return dict(zip(symbols, values, strict=True))


def sides(values: Mapping[sp.Expr, sp.Expr]) -> tuple[sp.Matrix, sp.Matrix]:
    """Several equations as the left and the right side of one."""
    return sp.Matrix(list(values)), sp.Matrix(list(values.values()))


def positive_root(equation: sp.Expr, unknown: sp.Symbol) -> sp.Expr:
    """The positive solution of an equation whose numerator is a·unknown² + b."""
    a, _, b = sp.Poly(sp.numer(tidy(equation)), unknown).all_coeffs()
    top, bottom = sp.fraction(tidy(-b / a))
    return sp.sqrt(sp.expand(top)) / sp.sqrt(bottom)


def only_solution(
    steps: Derivation,
    name: str,
    equations: Sequence[sp.Expr],
    unknowns: Sequence[sp.Symbol],
    on: Domain = EVERYWHERE,
    equation: str = "",
) -> dict[sp.Symbol, sp.Expr]:
    """Solve as many linear equations as unknowns, and prove that there is no other solution."""
    solution = solve_linear(equations, unknowns)
    steps.prove_solution(name, equations, solution, on=on, equation=equation)
    determinant = tidy(sp.Matrix(equations).jacobian(unknowns).det(method="berkowitz"))
    steps.prove_positive("Their determinant is not 0, so there is no other", determinant**2, on=on)
    return solution


def in_time(expression: sp.Expr, moving: Iterable[sp.Symbol], at: sp.Expr = t) -> sp.Expr:
    """With each of these symbols as the function of its name, at some time."""
    return expression.xreplace({x: sp.Function(x.name, real=True)(at) for x in moving})


def solving(
    text: str,
    flow: Mapping[sp.Symbol, sp.Expr],
    over: tuple[sp.Symbol, sp.Expr, sp.Expr],
    start: Mapping[sp.Symbol, sp.Expr] | None = None,
    fields: Iterable[sp.Matrix] = (),
) -> Domain:
    """The functions that obey a flow over an interval, under any fields in the unit disc."""
    moving, (time, first, _) = [*flow, *(x for u in fields for x in u)], over
    rates = {in_time(x, moving, time).diff(time): in_time(y, moving, time) for x, y in flow.items()}
    values = {in_time(x, moving, first): y for x, y in (start or {}).items()}
    room = [in_time(1 - u.dot(u), moving, time) for u in fields]
    return Domain(text, equal=rates | values, nonnegative=room, over=over)


def in_plane(angle: sp.Expr) -> sp.Matrix:
    return sp.Matrix([sp.cos(angle), sp.sin(angle), 0])


# One spin, with any offset.
M, p, L, field = vector("x y z"), vector("p_x p_y p_z"), vector("Lx Ly Lz"), sp.Matrix([ux, uy])
derivation.introduce(
    {t: "the time", offset: "the offset of a spin"}
    | dict.fromkeys(field, "the field u, with |u| ≤ 1")
    | dict.fromkeys(M, "the spin's Bloch vector M")
    | dict.fromkeys(p, "its costate p")
)
bloch_matrix = sp.Matrix([[0, offset, -uy], [-offset, 0, ux], [uy, -ux, 0]])
M_rate = derivation.premise("The Bloch equation", dotted("M"), bloch_matrix * M, equation="Eq. 1")
derivation.premise("Both spins start at the north pole", sp.Symbol("M_start"), north_pole)
momentum = derivation.define("The momentum L = p × M", L, p.cross(M))
at_pole = Domain("t = 0", equal=components(L, momentum) | components(M, north_pole))
derivation.prove("L starts in the equatorial plane", L[2], 0, on=at_pole)

# Two spins. The cost of time is a constant, which the pseudo-Hamiltonian leaves out.
M1, M2, p1, p2, L1, L2 = (vector(f"{x}_x{i} {x}_y{i} {x}_z{i}") for x in "MpL" for i in "12")
derivation.introduce(
    {omega: "the offset of spin 2, and minus that of spin 1"}
    | dict.fromkeys([*M1, *M2], "the Bloch vectors M₁ and M₂")
)
rate1, rate2 = bloch_matrix.subs(offset, -omega) * M1, bloch_matrix.subs(offset, omega) * M2
extremals = pontryagin(
    components(M1, rate1) | components(M2, rate2),
    field,
    cost=0,
    bound=1,
    costates=[*p1, *p2],
    momenta=components(L1, p1.cross(M1)) | components(L2, p2.cross(M2)),
    on=Domain(zero={L1[2]: L1[2] + L2[2]}),  # as is shown below
    derivation=derivation,
)
hamiltonian = extremals.controlled_hamiltonian
momentum_flow = {x: extremals.controlled_flow[x] for x in extremals.momenta}
radius = derivation.define("The length of Φ", r, sp.denom(extremals.control[ux]))
optimal_field = field.xreplace(extremals.control).subs(radius, r)
derivation.define("The regular field", field, optimal_field, equation="Eq. 2")
L_rate = L2.xreplace(momentum_flow).xreplace(components(L2, L) | {omega: offset})
regular_momentum_rate = L_rate.xreplace(components(field, optimal_field))
derivation.define("The regular flow of L", dotted("L"), regular_momentum_rate, equation="Eq. 3")

# Sum and difference.
ell, m = vector("ell_x ell_y ell_z"), vector("m_x m_y m_z")
sum_and_difference = derivation.define(
    "Sum and difference", ell.row_join(m), (L1 + L2).row_join(L1 - L2)
)
in_momenta = components(ell.row_join(m), sum_and_difference)
in_ell_and_m = solve_linear([x - value for x, value in in_momenta.items()], [*L1, *L2])
rates = derivation.prove_rate(
    "Their flow under any field",
    sum_and_difference,
    momentum_flow,
    rate_along(sum_and_difference, momentum_flow).xreplace(in_ell_and_m).expand(),
    on=Domain(equal=in_momenta),
    equation="App. B",
)
controlled_flow = components(ell.row_join(m), rates)
regular_field = tidy(optimal_field.xreplace(in_ell_and_m))
ell_radius = sp.sqrt(sp.expand((radius**2).xreplace(in_ell_and_m)))
steered = Domain("r > 0, under the regular field", equal=components(field, regular_field))
regular_flow = {x: tidy(controlled_flow[x], steered) for x in (*ell, *m)}
derivation.prove_rate("The z component of ℓ is conserved", ell[2], controlled_flow, 0, on=steered)

# It starts at 0, so ℓ stays in the equatorial plane.
planar_flow = {x: rate.subs(ell[2], 0) for x, rate in regular_flow.items() if x != ell[2]}
planar, planar_rates = sides(planar_flow)
derivation.prove_rate(
    "The regular flow of ℓ and m",
    planar,
    controlled_flow,
    planar_rates,
    on=steered.also(zero={ell[2]: ell[2]}),
    equation="Eq. 5",
)

# The start. Turning the axes makes uy(0) = 0, and the flow does not feel a common scale of L₁, L₂.
phi1, phi2, size1, size2 = sp.symbols("phi1 phi2 L_1 L_2", real=True)
derivation.introduce(
    dict.fromkeys([phi1, phi2], "the directions of L₁ and L₂ at the start")
    | dict.fromkeys([size1, size2], "their lengths, with a sign")
    | {r0: "r at the start"}
)
polar = sp.Matrix.hstack(size1 * in_plane(phi1), size2 * in_plane(phi2))
squared_norm, field_y = sp.Add(*(x**2 for x in polar)), sum(polar[1, :])
along_x = solve_linear([field_y], [size2])
unit_scale = 1 / sp.sqrt(tidy(squared_norm.xreplace(along_x) / size1**2))
started = Domain("t = 0, sin φ₂ ≠ 0", nonzero=[sp.sin(phi2)])
sizes = derivation.prove_solution(
    "These lengths give unit norm, and a field that starts along the x axis",
    [squared_norm - 1, field_y],
    {size1: unit_scale, size2: along_x[size2].subs(size1, unit_scale)},
    on=started,
    equation="Eq. 4",
)
initial_momenta = polar.xreplace(sizes)
overlap = derivation.define("The overlap of ℓ and m", s, ell.dot(m), equation="Eq. 6")
at_start = started.also(equal=components(L1.row_join(L2), initial_momenta) | in_momenta)
initial_s, initial_r0_squared = (
    derivation.prove_function_of(name, value, [phi1, phi2], on=at_start, equation="Eq. 11")
    for name, value in (("s from the two angles", overlap), ("r₀² from them", ell_radius**2))
)

if __name__ == "__main__":
    print(derivation)
