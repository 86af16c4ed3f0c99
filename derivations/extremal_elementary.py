"""The whole state where it is elementary: |s| = 1, and s = 0 through any number of switches."""

import sympy as sp

from twospin_sym.derivations import bloch_vectors, reduction, table2
from twospin_sym.derivations import maximum_principle as principle
from twospin_sym.derivations.constant_pulse import after
from twospin_sym.derivations.extremal_start import (
    energy,
    initial_momenta,
    velocity,
    velocity_squared,
)
from twospin_sym.derivations.extremal_state import bloch_vector, named_state
from twospin_sym.derivations.maximum_principle import (
    bloch_matrix,
    components,
    north_pole,
    offset,
    offsets,
    omega,
    r,
    r0,
    s,
    ux,
    uy,
    vector,
)
from twospin_sym.derivations.reduction import alpha
from twospin_sym.derivations.table2 import t
from twospin_sym.symbolic import Derivation, Domain, tidy

derivation = Derivation("The elementary extremals")
x_axis = sp.Matrix([1, 0, 0])

# |s| = 1 forces r₀ = 1, the bottom of the well. The field turns steadily, and in its own axes it is
# a constant pulse.
circular = Domain("|s| = 1", zero={s: s**2 - 1})
at_rest = {r: 1, r0: 1, reduction.r_dot: 0}
derivation.prove(
    "r rests at 1",
    sp.Matrix([reduction.U - reduction.E, reduction.r_acceleration]).subs(at_rest),
    sp.zeros(2, 1),
    on=circular,
    shown=sp.Matrix([sp.Symbol("U") - sp.Symbol("E"), sp.Symbol("rddot")]),
)
turning_rate = reduction.alpha_rate.subs(at_rest)
field = principle.in_plane(alpha)
circling = []
for spin, own_offset in enumerate(offsets, 1):
    M = sp.rot_ccw_axis3(alpha) * after(north_pole, x_axis, own_offset + turning_rate, t)
    timed = M.subs(alpha, turning_rate * t)
    generator = bloch_matrix.subs({ux: field[0], uy: field[1], offset: own_offset})
    named = sp.Function(f"M_{spin}")
    derivation.prove(
        f"Spin {spin} starts at the north pole", timed.subs(t, 0), north_pole, shown=named(0)
    )
    derivation.prove(
        f"Spin {spin} obeys the Bloch equation, whose matrix is B",
        timed.diff(t) - generator.subs(alpha, turning_rate * t) * timed,
        sp.zeros(3, 1),
        shown=named(t).diff(t) - sp.Symbol("B") * named(t),
    )
    circling.append(M)
small_period = 2 * sp.pi / sp.sqrt(tidy(reduction.U.diff(r, 2).subs(at_rest), circular))
derivation.export(
    "circular_state",
    [omega, s, t],
    named_state(sp.S.One, field, reduction.m.subs(at_rest), *circling)
    | {"alpha": alpha, "period": small_period},
    let={alpha: turning_rate * t},
    summary="The state where the field is resonant with one spin, and the limit of r's period.",
    equation="Eqs. 7, 23",
    on=circular,
)

# Where s = 0 the field is ±x, and r is a harmonic about its peak until it reaches 0.
Omega, r_max = sp.symbols("Omega r_max", positive=True)
swing, r_low = sp.Symbol("swing", positive=True), sp.Symbol("r_low", real=True)
swing_squared = tidy((table2.amplitude * table2.frequency**2) ** 2)
let = {
    Omega: table2.frequency,
    swing: sp.sqrt(swing_squared),
    r_max: (r0 + swing) / Omega**2,
    r_low: -2 * energy / (Omega**2 * r_max),
}
collinear = Domain(
    "s = 0",
    equal=let | {energy: reduction.E},
    zero={velocity: velocity**2 - velocity_squared.subs(s, 0)},
    positive=table2.domain.positive,
)
u = sp.Symbol("u", real=True)
harmonic = table2.harmonic.subs(table2.u, u + sp.pi)
derivation.prove(
    "The ends of the harmonic",
    sp.Matrix([harmonic.subs(u, 0), harmonic.subs(u, sp.pi)]),
    sp.Matrix([r_max, r_low]),
    on=collinear,
)


def time_to_peak(name: str, radius: sp.Expr, rate: sp.Expr, on: Domain) -> sp.Expr:
    """The time from a given r and ṙ to the nearest peak of the harmonic."""
    rise, run = Omega * rate, tidy(Omega**2 * (radius - table2.centre), on)
    angle = sp.atan2(rise, run)
    on_circle = {sp.cos(u): run / swing, sp.sin(u): -rise / swing}
    derivation.prove(
        f"{name}, by its angle before the peak",
        sp.Matrix([harmonic, Omega * harmonic.diff(u), rise**2 + run**2]).subs(on_circle),
        sp.Matrix([radius, rate, swing**2]),
        on=on,
        shown=sp.Matrix([r, principle.dotted("r"), rise**2 + run**2]),
    )
    return angle / Omega


crossing = collinear.also("E > 0", positive=[reduction.E])
crossing_speed = sp.sqrt(2 * energy)
to_peak = time_to_peak("The start", r0, omega * velocity / r0, collinear)
half_arc = time_to_peak("The rise from r = 0", sp.S.Zero, crossing_speed, crossing)

# At r = 0 the field changes sign. Turned by π about z, the next arc repeats the last, so each arc
# adds the same amount to ψ.
half_turn = sp.rot_ccw_axis3(sp.pi)
m_at_zero = reduction.m.subs(s, 0).subs({r: 0, alpha: 0})
derivation.prove(
    "A half turn about z maps m at the entry of an arc to m at its exit",
    half_turn * m_at_zero,
    m_at_zero.subs(reduction.r_dot, -reduction.r_dot),
    shown=sp.Symbol("m_exit"),
)
derivation.prove(
    "It reverses the field in the Bloch matrix",
    half_turn * bloch_matrix * half_turn,
    bloch_matrix.subs({ux: -ux, uy: -uy}, simultaneous=True),
    shown=sp.Symbol("B_turned"),
)
tangent = sp.Symbol("tau", real=True)  # of half the angle from the peak
r_of_tangent = (r_max + r_low * tangent**2) / (1 + tangent**2)
psi_rate = bloch_vectors.psi1_rate.subs(s, 0)
derivation.prove(
    "ψ₂ has the same rate",
    bloch_vectors.psi2_rate.subs(s, 0),
    psi_rate,
    shown=principle.dotted("psi_2"),
)
high, low = (
    omega * c * tangent / (Omega * (r_max - c))
    for c in sorted(sp.solve(sp.denom(psi_rate), r), key=lambda c: -c.subs({omega: 1, r0: 1}))
)
derivation.prove_antiderivative(
    "ψ along an arc",
    psi_rate.subs(r, r_of_tangent) * 2 / (Omega * (1 + tangent**2)),
    tangent,
    sp.atan(high) - sp.atan(low),
    on=crossing,
    shown=bloch_vectors.psi,
)
at_exit = {tangent: Omega * r_max / crossing_speed}
derivation.prove("The arc ends at r = 0", r_of_tangent.subs(at_exit), 0, on=crossing)
half_tangent = ((high - low) / (1 + high * low)).subs(at_exit)
half_tangent = derivation.prove(
    "The tangent of half the change of ψ over one arc",
    half_tangent,
    tidy(half_tangent * sp.sqrt(energy), crossing) / sp.sqrt(energy),
    on=crossing,
    shown=sp.tan(sp.Symbol("Delta_psi") / 2),
)
derivation.export(
    "collinear_arcs",
    [omega, r0, energy, velocity],
    {
        "r_min": sp.Piecewise((0, energy >= 0), (r_low, True)),
        "r_max": r_max,
        "to_peak": to_peak,
        "half_arc": sp.Piecewise((half_arc, energy > 0), (sp.pi / Omega, True)),
        "psi_per_arc": sp.Piecewise((2 * sp.atan(half_tangent), energy > 0), (0, True)),
    },
    let=let,
    summary=(
        "The range of r, the signed time to its nearest peak, half the time between its minima, "
        "and what each arc between two switches adds to ψ, modulo 2π."
    ),
    equation="Table 2",
    on=Domain("s = 0"),
)

side, psi_change = sp.symbols("side psi_change", real=True)
to_side = sp.diag(side, side, 1)  # the turn by nπ
momenta, spins, let = [], [], {}
for spin, own_offset in enumerate(offsets, 1):
    momentum, M = vector(f"Lx{spin} Ly{spin} Lz{spin}"), vector(f"x0_{spin} y0_{spin} z0_{spin}")
    start = initial_momenta[:, spin - 1].subs(s, 0)
    let |= components(momentum, after(start, x_axis, own_offset, t))
    let |= components(M, bloch_vector(start, psi_change))
    momenta.append(momentum)
    spins.append(to_side * after(M, x_axis, own_offset, t))
derivation.export(
    "collinear_state",
    [omega, r0, velocity, side, psi_change, t],
    named_state(
        momenta[0][0] + momenta[1][0], side * x_axis, to_side * (momenta[0] - momenta[1]), *spins
    ),
    let=let,
    summary=(
        "The state on arc n: side is (−1)ⁿ, psi_change is n·psi_per_arc, and t is the time less "
        "n whole arcs."
    ),
    equation="Table 2, Eq. 23",
    on=Domain("s = 0"),
)

if __name__ == "__main__":
    print(derivation)
