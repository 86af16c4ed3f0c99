"""The equations of a selective extremal in its start and its time, with their slopes.

Krawczyk's test in `control/exclusion` rests on them. They need no closed form, and stay regular at
a resonance and as the flip angle goes to π.
"""

from collections.abc import Iterable
from itertools import product

import sympy as sp

from twospin_sym.derivations import bloch_vectors, extremal_start, reduction
from twospin_sym.derivations import maximum_principle as principle
from twospin_sym.derivations.maximum_principle import (
    L,
    M,
    bloch_matrix,
    components,
    ell,
    field,
    in_time,
    m,
    north_pole,
    offset,
    offsets,
    omega,
    r,
    r0,
    s,
    sides,
    solving,
    t,
    vector,
)
from twospin_sym.symbolic import Derivation, Domain, rate_along, tidy
from twospin_sym.symbolic.compute.linear import solve_linear

derivation = Derivation("Shooting at the target")

# The state. For a small ω the spins move almost alike. Balls around each would lose that.
Omega, k, span, T = sp.symbols("Omega k span T", positive=True)
named = {Omega: derivation.define("The frequency under a full field", Omega, sp.sqrt(1 + omega**2))}
place, pace, mean, half = (vector(x) for x in ("kx ky", "vx vy", "sx sy sz", "dx dy dz"))
state, spins = (
    sp.Matrix([*place, *pace, *mean, *half]),
    [vector(f"x_{i} y_{i} z_{i}") for i in "12"],
)
derivation.introduce(dict.fromkeys([*spins[0], *spins[1]], "the Bloch vectors M₁ and M₂"))
flow = dict(principle.controlled_flow)
for spin, detuning in zip(spins, offsets, strict=True):
    flow |= components(spin, bloch_matrix.subs(offset, detuning) * spin)
ell_rate = rate_along(ell[:2, :], flow).subs(ell[2], 0)
halves = [(spins[0] + side * spins[1]) / 2 for side in (1, -1)]
meaning = derivation.define(
    "The state: ℓ/r₀, its rate over Ω, and half the sum and half the difference of the spins",
    state,
    sp.Matrix([ell[:2, :] / r0, ell_rate / (Omega * r0), *halves]),
)
steering = {k: sp.sqrt(place.dot(place))} | components(field, place / k)
derivation.define("The field is the direction of ℓ", *sides(steering))
regular = Domain("ℓ ≠ 0", equal=named | steering, positive=[place.dot(place)])

by_state = solve_linear(state - meaning, [*ell[:2], *m[:2], *spins[0], *spins[1]])
by_state |= solve_linear([reduction.hamiltonian.subs(r, k * r0) - r0, ell[2]], [m[2], ell[2]])
M1, M2, L1, L2 = (
    x.xreplace(principle.in_ell_and_m).xreplace(by_state)
    for x in (*spins, principle.L1, principle.L2)
)
rate = rate_along(meaning, flow).xreplace(by_state).expand()
rate[2:4, 0] = field / Omega - Omega * place
extremal = regular.also("ℓ ≠ 0, and H = r₀", equal=by_state)
derivation.prove_rate("Its flow", meaning, flow, rate, on=extremal, equation="Eqs. 1, 5")

change, turn = (
    sp.Matrix([sp.Symbol(f"delta_{x}", real=True) for x in state]),
    vector("turn_x turn_y"),
)
derivation.introduce(dict.fromkeys(change, "any change of the state"))
varied, normal = components(state, change), sp.Matrix([-field[1], field[0]])
turning = components(turn, normal / k)
derivation.define("The slopes of the field's phase in ℓ/r₀", *sides(turning))
slopes = rate.jacobian(state) + rate.jacobian(field) * normal * turn.T * place.jacobian(state)
derivation.prove_rate(
    "The flow's Jacobian",
    rate.xreplace(steering).xreplace(steering),
    varied,
    slopes * change,
    on=regular.also(equal=turning),
)


def entries(rows: Iterable[object], jacobian: sp.Matrix) -> dict[str, sp.Expr]:
    """Those that are not 0, by the names of their row and column."""
    places = product(rows, state)
    return {f"{row}_by_{x}": y for (row, x), y in zip(places, jacobian, strict=True) if y != 0}


rates = {f"{x}_rate": y for x, y in zip(state, rate, strict=True)}
for name, outputs, let, summary in (
    ("rate", rates, {}, "The rate of an extremal's state."),
    ("slopes", entries(state, slopes), turning, "That rate's Jacobian, but for its zeros."),
):
    derivation.export(
        f"shot_{name}",
        [omega, *state],
        outputs,
        let=named | steering | let,
        summary=summary,
        on=Domain("ℓ ≠ 0", positive=[place.dot(place)]),
    )

# The start is (1, 0, w, N, 0).
started = Domain("t = 0", equal=reduction.in_polar | extremal_start.at_start)
w = tidy(meaning[2:4, :], started)
derivation.prove(
    "The start of the extremal with these values", meaning[:4, :], sp.Matrix([1, 0, *w]), on=started
)
derivation.export(
    "shot_start",
    [omega, r0, s, extremal_start.velocity],
    {"wx": w[0], "wy": w[1]},
    let=named,
    summary="The rate of ℓ at the start, over Ωr₀.",
    on=Domain("r₀ > 0"),
)

# The end. z₁ has no slope at the south pole, so the third equation is in the angle of M₁ about L₁.
lever, (tilt, angle) = vector("lever_x lever_y"), vector("tilt angle")
derivation.introduce({angle: "±θ, the change of ψ₁ that is aimed at"})
ending = components(lever, (2 * omega * L1[:2, :] / r0).expand())
ending[span] = sp.sqrt(lever.dot(lever))
ending[tilt] = M1.cross(sp.Matrix([*lever, 0]))[2] / span
derivation.define("L₁ in the plane, its length, and the part of M₁ across it", *sides(ending))
off_axis = Domain("L₁ is off the z axis", equal=named | ending, positive=[lever.dot(lever)])
cosine, sine = sp.rot_axis3(angle)[:2, :2] * sp.Matrix([M1[2], tilt])
miss = derivation.define("The miss", sp.Symbol("F"), sp.Matrix([*M2[:2], sine]))

derivation.prove(
    "With |M₁| = 1, M₁ ⊥ L₁ and L₂ in the plane, the tilt and z₁ lie on the unit circle",
    tilt**2 + M1[2] ** 2,
    M1.dot(M1) - (2 * omega * (M1.dot(L1) + M1[2] * L2[2]) / (r0 * span)) ** 2,
    on=off_axis,
)
chi = sp.Symbol("chi", real=True)
derivation.introduce({chi: "the change of ψ₁"})
euler = bloch_vectors.M_in_lengths.subs(bloch_vectors.psi, bloch_vectors.psi_start + chi)
on_circle = {M1[2]: sp.cos(chi), tilt: sp.sin(chi)}
across = (
    ending[tilt]
    .xreplace(solve_linear(M1 - M, list(mean)))
    .xreplace(components([*lever, span], [*L[:2], bloch_vectors.transverse]))
)
derivation.prove(
    "Their angle is the change of ψ₁, which is ±θ on the target",
    sp.Matrix([M[2], across]).xreplace(components(M, euler)),
    sides(on_circle)[1],
    on=bloch_vectors.off_axis.also("L is in the plane", equal={L[2]: 0}),
)
derivation.prove(
    "The third miss is the sine of that angle's error, and this is its cosine",
    sp.Matrix([sine, cosine]),
    sp.Matrix([sp.sin(chi - angle), sp.cos(chi - angle)]),
    on=Domain(equal={tilt: sp.sin(chi), mean[2]: sp.cos(chi) - half[2]}),
)

swing = sp.Symbol("swing", real=True)
swinging = {swing: M1[:2, :].dot(lever) / span**3}
derivation.define(
    "The slope of the tilt in L₁'s azimuth, over the squared length", *sides(swinging)
)
tilt_slopes = sp.Matrix([ending[tilt]]).jacobian(state)
tilt_slopes += swing * sp.Matrix([[-lever[1], lever[0]]]) * lever.xreplace(ending).jacobian(state)
miss_slopes = miss.jacobian(state) + miss.diff(tilt) * tilt_slopes
derivation.prove_rate(
    "The Jacobian of the miss",
    Domain(equal=ending).expand(miss),
    varied,
    miss_slopes * change,
    on=off_axis.also(equal=swinging),
)
misses = dict(zip(("x2", "y2", "sine"), miss, strict=True))
derivation.export(
    "shot_miss",
    [omega, angle, *state],
    misses | {"z2": M2[2], "cosine": cosine, "tilt": tilt} | entries(misses, miss_slopes),
    let=named | ending | swinging,
    summary="The three misses and their slopes. Where they are 0, and z2 and cosine are positive, "
    "the pulse is on target.",
    on=Domain("L₁ is off the z axis", positive=[lever.dot(lever)]),
)

# The twin of an extremal is its image in the mirror y → −y, played backwards.
mirror = sp.diag(1, -1, -1, 1, 1, -1, 1, 1, -1, 1)
mirrored = components(state, mirror * state) | {field[1]: -field[1]}
derivation.prove_rate(
    "Played backwards, the mirror image obeys the flow",
    mirror * state,
    components(state, -rate),
    rate.xreplace(mirrored),
)
areal = place[0] * pace[1] - place[1] * pace[0]
kept = sp.Matrix([areal, pace.dot(pace) + k**2 - 2 * k / Omega**2]).xreplace(steering)
derivation.prove_rate(
    "These are constant, so at the end, where k = 1, the twin starts from (±w_x, w_y)",
    kept,
    components(state, rate),
    0 * kept,
    on=regular,
)
W = vector("W_x W_y W_z")
derivation.introduce(
    dict.fromkeys(W, "a spin of the twin, mirrored and played backwards") | {T: "the duration"}
)
carried = {x: rate for V in (M, L, W) for x, rate in components(V, bloch_matrix * V).items()}
products = sp.Matrix([M.dot(W), M.dot(W.cross(L))])
derivation.prove_by_rate(
    "These are constant too, and W ends at N, so the twin ends with the same z and tilt",
    in_time(products, carried),
    "=",
    in_time(products.xreplace(components(M, north_pole)), carried, 0),
    on=solving("Eq. 1", carried, (t, 0, T), components(M, north_pole), [field]),
)

if __name__ == "__main__":
    print(derivation)
