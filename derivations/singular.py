"""The regular-singular pulse and the resonant pulse, for any flip angle θ (Eqs. 14–16, App. B).

That one singular arc is optimal is the paper's conjecture. What is proved here is that the pulse
reaches its target.
"""

import sympy as sp

from twospin_sym.derivations import constant_pulse, reduction, table2
from twospin_sym.derivations import maximum_principle as principle
from twospin_sym.derivations.maximum_principle import (
    components,
    dotted,
    ell,
    in_plane,
    m,
    north_pole,
    offsets,
    omega,
    r,
    r0,
    s,
    ux,
    uy,
)
from twospin_sym.symbolic import Derivation, Domain, tidy
from twospin_sym.symbolic.linear import solve_linear

derivation = Derivation("Singular and resonant pulses")

theta, n = sp.symbols("theta n", positive=True)
gamma, delta_alpha, T_r, T_s, t = sp.symbols("gamma delta_alpha T_r T_s t", real=True)

# The singular arc: ℓ stays at 0. Each rate that must vanish fixes more, and H fixes m_z ≠ 0.
on_arc = components(ell, sp.zeros(3, 1)) | {r: sp.S.Zero}
flow = principle.controlled_flow
for must_vanish, unknowns in (
    ([flow[ell[0]], flow[ell[1]], reduction.hamiltonian - r0], list(m)),
    ([flow[m[0]], flow[m[1]]], [ux, uy]),
):
    on_arc |= solve_linear([x.xreplace(on_arc) for x in must_vanish], unknowns)
singular_field = derivation.define(
    "The singular field", principle.field, principle.field.xreplace(on_arc), equation="App. B"
)
derivation.prove(
    "Under it ℓ and m rest",
    sp.Matrix(list(flow.values())).xreplace(on_arc),
    sp.zeros(6, 1),
    on=Domain("ℓ = 0"),
    equation="App. B",
    shown=sp.Matrix([dotted("ell"), dotted("m")]),
)
norm_excess = (reduction.norm - reduction.values[reduction.norm]).xreplace(on_arc)
(singular_r0,) = sp.solve(norm_excess, r0)
derivation.define("The constants of motion fix r₀", r0, singular_r0)
derivation.prove(
    "The arc has s = 0 and E = 0",
    sp.Matrix([reduction.overlap.xreplace(on_arc), reduction.E.subs(r0, singular_r0)]),
    sp.zeros(2, 1),
    shown=sp.Matrix([s, sp.Symbol("E")]),
)

# The first regular arc is Table 2's, up to the bottom of the harmonic at u = 0.
small_offset = Domain("ω < 1", positive=[1 - omega])
start_phase = tidy(table2.rho_falling.subs(r0, singular_r0), small_offset)
regular_time = derivation.define(
    "The duration of a regular arc", T_r, -start_phase / table2.frequency, equation="Sec. 3.2"
)
approach = tidy(table2.harmonic.subs(r0, singular_r0), small_offset)
approach = approach.subs(table2.u, table2.frequency * t + start_phase)
derivation.prove(
    "r comes to rest at 0 after that time",
    sp.Matrix([approach, approach.diff(t)]).subs(t, regular_time),
    sp.zeros(2, 1),
    on=small_offset,
    equation="Sec. 3.2",
    shown=sp.Matrix([r, dotted("r")]),
)

# The end state is three constant pulses. With ω = sin(γ/2) it is a sum of four harmonics.
gamma_value = derivation.define("An angle for the offset", gamma, 2 * sp.asin(omega))
three_arcs = small_offset.also(equal={gamma: gamma_value})
precession = sp.Symbol("precession", real=True)


def harmonics(polynomial: sp.Expr) -> sp.Expr:
    """A polynomial in ω, √(1 − ω²), sines and cosines, as a sum of single sines and cosines."""
    half = gamma / 2
    polynomial = polynomial.subs(sp.sqrt(1 - omega), sp.cos(half) / sp.sqrt(1 + omega))
    waves = sp.expand(polynomial.subs(omega * T_s, precession))
    waves = sp.expand(waves.subs(omega, sp.sin(half)).rewrite(sp.exp))
    total = sp.S.Zero
    for term in sp.Add.make_args(waves):
        weight, wave = term.as_independent(sp.exp, as_Add=False)
        angle = sp.expand(sp.powsimp(wave).as_base_exp()[1] / sp.I)
        total += sp.re(weight) * sp.cos(angle) - sp.im(weight) * sp.sin(angle)
    return total.subs(precession, omega * T_s)


def end_state(detuning: sp.Expr, spin: int) -> sp.Matrix:
    state = tidy(constant_pulse.after(north_pole, in_plane(0), detuning, regular_time), three_arcs)
    derivation.prove(
        f"The first arc takes spin {spin} to the equator",
        constant_pulse.after(north_pole, in_plane(0), detuning, regular_time)[2],
        0,
        on=three_arcs,
        shown=sp.Function(f"z_{spin}")(T_r),
    )
    state = constant_pulse.after(state, singular_field, detuning, T_s)
    state = constant_pulse.after(state, in_plane(delta_alpha), detuning, regular_time)
    return derivation.prove(
        f"The end state of spin {spin}",
        state,
        tidy(state, three_arcs).applyfunc(harmonics),
        on=three_arcs,
        equation="Eq. 14",
        shown=sp.Symbol(f"M_{spin}"),
    )


M1, M2 = (end_state(detuning, spin) for spin, detuning in enumerate(offsets, 1))
derivation.export(
    "singular_end_state",
    [omega, delta_alpha, T_s],
    dict(zip(("x1", "y1", "z1", "x2", "y2", "z2"), (*M1, *M2), strict=True)),
    let={gamma: gamma_value},
    summary="Both Bloch vectors after a regular, a singular and a second regular arc.",
    equation="Eq. 14",
    on=small_offset,
)

# Each z is minus one cosine. Of the angles that reach the target, these lie closest together, and
# their difference is 2(ωT_s + γ).
angle1, angle2 = (angle * angle.diff(delta_alpha) for angle in ((-M[2]).args[0] for M in (M1, M2)))
conditions = derivation.define(
    "The target", sp.Matrix([angle1, angle2]), sp.Matrix([sp.pi - theta, sp.pi]), equation="Eq. 15"
)
pulse = solve_linear(sp.Matrix([angle1, angle2]) - conditions, [delta_alpha, T_s])
phase_jump = derivation.define(
    "The jump of the phase", delta_alpha, sp.expand(pulse[delta_alpha]), equation="Eq. 16"
)
singular_time = derivation.define(
    "The duration of the singular arc", T_s, pulse[T_s].subs(gamma, gamma_value), equation="Eq. 16"
)
final_time = derivation.define(
    "The total duration", sp.Symbol("t_f"), 2 * regular_time + singular_time, equation="Eq. 16"
)
derivation.prove(
    "Spin 1 is turned by θ, and spin 2 is back",
    sp.Matrix([M1[2], M2[2]]).xreplace({delta_alpha: phase_jump, T_s: singular_time}),
    sp.Matrix([sp.cos(theta), 1]),
    on=three_arcs,
    equation="Eq. 16",
    shown=sp.Matrix(sp.symbols("z_1 z_2")),
)

# The arc has a positive duration until γ, which rises with ω, reaches a limit.
last_gamma = solve_linear([pulse[T_s]], [gamma])[gamma]
(threshold,) = sp.solve(gamma_value - last_gamma, omega)
derivation.define("The threshold", sp.Symbol("omega_S"), threshold, equation="Sec. 4")
derivation.prove_positive("γ rises with ω", gamma_value.diff(omega), on=small_offset)
derivation.prove_positive(
    "Below the threshold T_s > 0",
    pulse[T_s],
    on=Domain("γ < θ/2", positive=[last_gamma - gamma]),
)
derivation.export(
    "singular_pulse",
    [omega, theta],
    {
        "delta_alpha": phase_jump,
        "T_r": T_r,
        "T_s": T_s,
        "t_f": 2 * T_r + T_s,
        "r0": singular_r0,
    },
    let={T_r: regular_time, T_s: singular_time},
    summary="The regular-singular pulse that turns spin 1 by θ radians and restores spin 2.",
    equation="Eq. 16",
    on=Domain("0 < θ ≤ π, 0 < ω ≤ sin(θ/4)"),
)
flip = Domain("0 < θ ≤ π")
derivation.export(
    "threshold",
    [theta],
    {"omega": threshold},
    summary="The offset at which the singular arc shrinks to nothing.",
    equation="Sec. 4",
    on=flip,
)

# No field turns a spin faster than at unit rate, so t_f ≥ θ.
x, y, _ = principle.M
derivation.prove(
    "The polar angle changes no faster than the field's amplitude",
    (ux**2 + uy**2) * (x**2 + y**2) - principle.M_rate[2] ** 2,
    tidy((ux**2 + uy**2) * (x**2 + y**2) - principle.M_rate[2] ** 2),
)

# The bound is met by a field that turns with spin 1. In the frame of that field it is constant.
resonant_field = derivation.define(
    "The resonant field", principle.field, in_plane(omega * t)[:2, :]
)
frame = sp.rot_ccw_axis3(omega * t)
turning_states, turning_rates = [], []
for spin, detuning in enumerate(offsets, 1):
    matrix = principle.bloch_matrix.xreplace(
        components(principle.field, resonant_field) | {principle.offset: detuning}
    )
    in_frame = tidy(frame.T * (matrix * frame - frame.diff(t)))
    state = frame * constant_pulse.after(north_pole, in_plane(0), in_frame[0, 1], t)
    derivation.prove(
        f"Spin {spin} under the resonant field",
        state.diff(t) - matrix * state,
        sp.zeros(3, 1),
        shown=principle.bloch_residual,
    )
    turning_states.append(state)
    turning_rates.append(sp.sqrt(-(in_frame**2).trace() / 2))
(resonant_offset,) = (
    root
    for root in sp.solve(turning_rates[1] ** 2 - (2 * sp.pi * n / theta) ** 2, omega)
    if not root.could_extract_minus_sign()
)
derivation.define("The resonant offsets", omega, resonant_offset, equation="Sec. 4")
derivation.prove(
    "At time θ spin 1 is turned by θ, and spin 2 has made n whole turns",
    sp.Matrix([turning_states[0][2].subs(t, theta), theta * turning_rates[1]]).subs(
        omega, resonant_offset
    ),
    sp.Matrix([sp.cos(theta), 2 * sp.pi * n]),
    on=Domain("n = 1, 2, …", positive=[2 * sp.pi * n - theta]),
    equation="Sec. 4",
    shown=sp.Matrix([sp.Symbol("z_1"), sp.Symbol("Omega_2") * theta]),
)
at_rest = {r: 1, r0: 1, s: 1}
derivation.prove(
    "It is the extremal s = r₀ = 1, on which r rests",
    sp.Matrix([reduction.E - reduction.U, reduction.U.diff(r), reduction.alpha_rate]).subs(at_rest),
    sp.Matrix([0, 0, omega]),
    equation="Sec. 4.1",
    shown=sp.Matrix([dotted("r") ** 2 / 2, -sp.Symbol("rddot"), dotted("alpha")]),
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
