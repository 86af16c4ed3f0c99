"""The regular-singular pulse and the resonant pulse, for any flip angle θ (Eqs. 14–16, App. B).

What is proved here is that each pulse reaches its target. That no field is faster is the theorem of
`optimality`.
"""

import sympy as sp

from twospin_sym.derivations import constant_pulse, reduction, table2
from twospin_sym.derivations import maximum_principle as principle
from twospin_sym.derivations.maximum_principle import (
    components,
    ell,
    in_plane,
    m,
    north_pole,
    omega,
    only_solution,
    positive_root,
    r,
    r0,
    s,
    spin_offsets,
    t,
    ux,
    uy,
)
from twospin_sym.symbolic import Derivation, Domain, rate_along, tidy
from twospin_sym.symbolic.compute.linear import solve_linear

derivation = Derivation("Singular and resonant pulses")

theta, n = sp.Symbol("theta", positive=True), sp.Symbol("n", positive=True, integer=True)
gamma, delta_alpha, T_r, T_s = sp.symbols("gamma delta_alpha T_r T_s", real=True)
derivation.introduce(
    {
        theta: "the flip angle of spin 1",
        T_r: "the duration of each regular arc",
        T_s: "that of the singular arc between them",
        delta_alpha: "the phase of the second regular arc; the first has phase 0",
    }
)

# The singular arc: ℓ stays at 0. Each rate that must vanish fixes more, and H fixes m_z ≠ 0.
at_centre = components(ell, sp.zeros(3, 1)) | {r: sp.S.Zero}
flow = {x: rate.xreplace(at_centre) for x, rate in principle.controlled_flow.items()}
H_excess, norm_excess = (
    (x - reduction.values[x]).xreplace(at_centre) for x in (reduction.hamiltonian, reduction.norm)
)
resting = [flow[ell[0]], flow[ell[1]], H_excess]
on_arc = only_solution(derivation, "The m at which ℓ rests at 0, with H = r₀", resting, list(m))
on_arc |= principle.extremals.singular
derivation.prove_rate(
    "Under that field all of ℓ and m rest",
    ell.col_join(m),
    principle.controlled_flow,
    sp.zeros(6, 1),
    on=Domain("on the singular arc", equal=at_centre | on_arc),
    equation="App. B",
)
singular_field = principle.field.xreplace(on_arc)
singular_r0 = positive_root(norm_excess.xreplace(on_arc), r0)
derivation.prove_solution(
    "The r₀ at which that m has the right norm", [norm_excess.xreplace(on_arc)], {r0: singular_r0}
)
derivation.prove(
    "The arc has ℓ·m = 0 and E = 0",
    sp.Matrix([reduction.overlap, reduction.E]),
    sp.zeros(2, 1),
    on=Domain("ℓ = 0", equal=components(ell, sp.zeros(3, 1)) | {r0: singular_r0}),
)

# The first regular arc is Table 2's, up to the bottom of the harmonic at u = 0.
small_offset = Domain("ω < 1", positive=[1 - omega])
start_phase = tidy(table2.rho_falling.subs(r0, singular_r0), small_offset)
approach = tidy(table2.harmonic.subs(r0, singular_r0), small_offset)
approach = approach.subs(table2.u, table2.frequency * t + start_phase)
regular_time = derivation.prove_solution(
    "The time at which r comes to rest at 0",
    [approach.subs(t, T_r), approach.diff(t).subs(t, T_r)],
    {T_r: -start_phase / table2.frequency},
    on=small_offset,
    equation="Sec. 3.2",
)[T_r]

# The end state is three constant pulses. With ω = sin(γ/2) it is a sum of single harmonics.
gamma_value = derivation.define("An angle for the offset", gamma, 2 * sp.asin(omega))
three_arcs = small_offset.also(equal={gamma: gamma_value})
in_gamma = {sp.sqrt(1 - omega): sp.cos(gamma / 2) / sp.sqrt(1 + omega), omega: sp.sin(gamma / 2)}
phasors = {angle: sp.Dummy() for angle in (omega * T_s, delta_alpha, gamma / 2)}  # exp(i·angle)
in_phasors = {sp.cos(angle): (w + 1 / w) / 2 for angle, w in phasors.items()}
in_phasors |= {sp.sin(angle): (w - 1 / w) / (2 * sp.I) for angle, w in phasors.items()}


def harmonics(polynomial: sp.Expr) -> sp.Expr:
    """A polynomial in ω, √(1 − ω²), sines and cosines, as a sum of single sines and cosines."""
    waves = polynomial.xreplace(in_phasors).subs(in_gamma.items()).xreplace(in_phasors)
    total = sp.S.Zero
    for term in sp.Add.make_args(sp.expand(tidy(waves))):
        weight, wave = term.as_independent(*phasors.values(), as_Add=False)
        angle = sum(wave.as_powers_dict()[w] * angle for angle, w in phasors.items())
        total += sp.re(weight) * sp.cos(angle) - sp.im(weight) * sp.sin(angle)
    return total


def end_state(spin: str, detuning: sp.Expr) -> sp.Matrix:
    first = constant_pulse.after(north_pole, in_plane(0), detuning, regular_time)
    derivation.prove(f"The first arc takes spin {spin} to z = 0", first[2], 0, on=three_arcs)
    second = constant_pulse.after(tidy(first, three_arcs), singular_field, detuning, T_s)
    third = constant_pulse.after(second, in_plane(delta_alpha), detuning, regular_time)
    return derivation.prove(
        f"The end state of spin {spin}",
        third,
        tidy(third, three_arcs).applyfunc(harmonics),
        on=three_arcs,
        equation="Eq. 14",
    )


M1, M2 = (end_state(*spin) for spin in spin_offsets.items())
derivation.export(
    "singular_end_state",
    [omega, delta_alpha, T_s],
    dict(zip(("x1", "y1", "z1", "x2", "y2", "z2"), (*M1, *M2), strict=True)),
    let={gamma: gamma_value},
    summary="Both Bloch vectors after a regular, a singular and a second regular arc.",
    equation="Eq. 14",
    on=small_offset,
)

# Each z is minus the cosine of one angle. Of all that reach the target, these lie closest together.
parting, heights = omega * T_s + gamma, sp.Matrix([M1[2], M2[2]])
angles = sp.Matrix([delta_alpha - parting, delta_alpha + parting])
conditions = sp.Matrix([sp.pi - theta, sp.pi])
pulse = derivation.prove_solution(
    "The jump of the phase, and the duration of the singular arc",
    angles - conditions,
    solve_linear(angles - conditions, [delta_alpha, T_s]),
    equation="Eqs. 15, 16",
)
derivation.prove(
    "With them spin 1 is turned by θ, and spin 2 is back",
    heights,
    sp.Matrix([sp.cos(theta), 1]),
    on=Domain(equal=pulse),
    equation="Eq. 16",
)
phase_jump, singular_time = sp.expand(pulse[delta_alpha]), pulse[T_s].subs(gamma, gamma_value)
total = derivation.define("The total duration", sp.Symbol("t_f"), 2 * T_r + T_s, equation="Eq. 16")
durations = {T_r: regular_time, T_s: singular_time}
final_time = total.xreplace(durations)

# The arc has a positive duration until γ, which rises with ω, reaches a limit.
flip = Domain("0 < θ ≤ π", nonnegative=[sp.pi - theta])
last_gamma = solve_linear([pulse[T_s]], [gamma])[gamma]
threshold = derivation.prove_solution(
    "The threshold: the offset at which T_s = 0",
    [singular_time],
    {omega: in_gamma[omega].subs(gamma, last_gamma)},
    on=flip,
    equation="Sec. 4",
)[omega]
derivation.prove_positive("γ rises with ω", sp.Derivative(gamma_value, omega), on=small_offset)
derivation.prove_positive(
    "T_s > 0 while γ is below its value at the threshold",
    pulse[T_s],
    on=Domain("γ < θ/2", positive=[last_gamma - gamma]),
)
derivation.export(
    "singular_pulse",
    [omega, theta],
    {"delta_alpha": phase_jump, "T_r": T_r, "T_s": T_s, "t_f": total, "r0": singular_r0},
    let=durations,
    summary="The regular-singular pulse that turns spin 1 by θ radians and restores spin 2.",
    equation="Eq. 16",
    on=Domain("0 < θ ≤ π, 0 < ω ≤ sin(θ/4)", nonnegative=[sp.pi - theta, threshold - omega]),
)
derivation.export(
    "threshold",
    [theta],
    {"omega": threshold},
    summary="The offset at which the singular arc shrinks to nothing.",
    equation="Sec. 4",
    on=flip,
)

# No field turns a spin faster than at unit rate, so t_f ≥ θ.
x, y, z = principle.M
off_axis = Domain("M is off the z axis", positive=[x**2 + y**2])
polar_angle = sp.atan2(sp.sqrt(x**2 + y**2), z)
bloch_flow = components(principle.M, principle.M_rate)
polar_rate = derivation.prove_rate(
    "The rate of a spin's polar angle",
    polar_angle,
    bloch_flow,
    tidy(rate_along(polar_angle, bloch_flow), off_axis),
    on=off_axis,
)
squares = polar_rate**2, principle.field.dot(principle.field)
derivation.prove_at_most(
    "The polar angle changes no faster than the field's amplitude", *squares, on=off_axis
)
derivation.prove(
    "It changes just so fast under a field at right angles to M",
    *squares,
    on=off_axis.also(zero={ux: ux * x + uy * y}),
)

# The bound is met by a field that turns with spin 1. In the frame of that field it is constant.
resonant_field = derivation.define(
    "The resonant field", principle.field, in_plane(omega * t)[:2, :]
)
frame = sp.rot_ccw_axis3(omega * t)


def under_resonance(spin: str, detuning: sp.Expr) -> tuple[sp.Matrix, sp.Expr]:
    """A spin's state at time t, and the rate at which it turns in the field's frame."""
    values = components(principle.field, resonant_field) | {principle.offset: detuning}
    matrix = principle.bloch_matrix.xreplace(values)
    in_frame = tidy(frame.T * (matrix * frame - frame.diff(t)))
    state = frame * constant_pulse.after(north_pole, in_plane(0), in_frame[0, 1], t)
    derivation.prove_rate(f"Under it, spin {spin} obeys Eq. 1", state, {t: 1}, matrix * state)
    derivation.prove("It starts at the north pole", state, north_pole, on=Domain(equal={t: 0}))
    return state, sp.sqrt(-(in_frame**2).trace() / 2)


(driven, _), (spared, turning_rate) = (under_resonance(*spin) for spin in spin_offsets.items())
derivation.prove(
    "At time θ spin 1 is turned by θ", driven[2], sp.cos(theta), on=Domain(equal={t: theta})
)
derivation.introduce({n: "a number of whole turns"})
whole_turns = 2 * sp.pi * n / turning_rate
derivation.prove(
    "After n turns spin 2 is back", spared, north_pole, on=Domain(equal={t: whole_turns})
)
resonant = Domain("n = 1, 2, …", positive=[2 * sp.pi * n - theta])
resonant_offset = derivation.prove_solution(
    "The offsets at which that takes the time θ",
    [whole_turns**2 - theta**2],
    {omega: positive_root(whole_turns**2 - theta**2, omega)},
    on=resonant,
    equation="Sec. 4",
)[omega]
derivation.prove(
    "It is the extremal s = r₀ = 1: at r = 1, E − U and U′ vanish, and α has the rate ω",
    sp.Matrix([reduction.E - reduction.U, reduction.U.diff(r), reduction.alpha_rate]),
    sp.Matrix([0, 0, omega]),
    on=Domain(equal={r: 1, r0: 1, s: 1}),
    equation="Sec. 4.1",
)
derivation.export(
    "resonant_offset",
    [theta, n],
    {"omega": resonant_offset},
    summary="The n-th offset at which a pulse of the least possible duration, θ, is selective.",
    equation="Sec. 4",
    on=flip.also("n = 1, 2, …"),
)

if __name__ == "__main__":
    print(derivation)
