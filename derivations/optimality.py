"""How fast two spins can part, and from it the least duration of a selective pulse.

Only Eq. 1 is used, and not the maximum principle. The steps are proved for every smooth field u
with |u| ≤ 1, and the last argues that they hold for measurable ones.
"""

import sympy as sp

from twospin_sym.derivations import constant_pulse
from twospin_sym.derivations.inequalities import (
    MAXIMUM,
    MINIMUM,
    SINE,
    A,
    B,
    Gamma,
    angle_bound,
    dot_bound,
    falling,
    not_rising,
    t0,
    t1,
)
from twospin_sym.derivations.maximum_principle import (
    bloch_matrix,
    components,
    field,
    in_time,
    north_pole,
    offset,
    offsets,
    omega,
    sides,
    solving,
    spin_offsets,
    t,
    ux,
    uy,
    vector,
)
from twospin_sym.derivations.propagator import inverse, times
from twospin_sym.derivations.singular import T_r, final_time, flip, regular_time, theta, threshold
from twospin_sym.symbolic import Derivation, Domain, rate_along, tidy
from twospin_sym.symbolic.compute.linear import solve_linear

derivation = Derivation("No pulse is faster")

Omega, tau, T, S = sp.symbols("Omega tau T S", positive=True)
rho, one = sp.Symbol("rho", nonnegative=True), sp.Matrix([1, 0, 0, 0])
frequency = derivation.define("The frequency under a full field", Omega, sp.sqrt(1 + omega**2))
named = Domain("Ω² = 1 + ω²", equal={Omega: frequency})


def both(first: Domain, second: Domain) -> Domain:
    return first.also(
        second.text, equal=second.equal, positive=second.positive, nonnegative=second.nonnegative
    )


def turned_pole(unit: sp.Matrix) -> sp.Matrix:
    return times(unit, sp.Matrix([0, *north_pole]), inverse(unit))[1:, :]


# The propagators, and the rotation that takes one into the other.
U1, U2, Q = vector("g_0 g_x g_y g_z"), vector("h_0 h_x h_y h_z"), vector("q_0 q_x q_y q_z")
q0, qx, qy, qz = Q
derivation.introduce(
    dict.fromkeys(U1, "the propagator U₁ of spin 1, as a unit quaternion")
    | dict.fromkeys(U2, "the propagator U₂ of spin 2")
)
propagator_flow: dict[sp.Symbol, sp.Expr] = {}
for U, (spin, detuning) in zip((U1, U2), spin_offsets.items(), strict=True):
    propagator_flow |= components(U, times(sp.Matrix([0, ux, uy, detuning]), -U / 2))
    derivation.prove_rate(
        f"The north pole N, turned by the propagator of spin {spin}, obeys the Bloch equation",
        turned_pole(U),
        propagator_flow,
        bloch_matrix.subs(offset, detuning) * turned_pole(U),
        equation="Eq. 1",
    )
relative = derivation.define("The relative rotation Q = U₁U₂⁻¹", Q, times(U1, inverse(U2)))
of_propagators = Domain(equal=components(Q, relative))
Q_rate = rate_along(relative, propagator_flow)
Q_rate = Q_rate.xreplace(solve_linear(Q - relative, list(U1))).applyfunc(tidy).expand()
derivation.prove_rate("Its flow", Q, propagator_flow, Q_rate, on=of_propagators)
flow = components(Q, Q_rate)

transverse = derivation.define("The transverse part of Q", rho, sp.sqrt(qx**2 + qy**2))
derivation.prove(
    "The angle between U₁⁻¹N and U₂⁻¹N is 2 arcsin ρ: its cosine, with |Q| = 1",
    turned_pole(inverse(U1)).dot(turned_pole(inverse(U2))),
    Q.dot(Q) - 2 * transverse**2,
    on=of_propagators,
)

# The reference: a full field from the time 0. Under it, (q_y, q_z, q₀) moves as one spin does, with
# field and offset exchanged.
y, z, scalar = constant_pulse.after(north_pole, sp.Matrix([omega, 0]), 1, t)
driven = sp.Matrix([scalar, 0, y, z]).subs(1 + omega**2, Omega**2)
derivation.prove_rate(
    "Q under the field (1, 0)",
    driven,
    {t: 1},
    Q_rate.xreplace(components(Q, driven) | {ux: 1, uy: 0}),
    on=named,
)
derivation.prove("It starts at 1", driven, one, on=named.also(equal={t: 0}))
derivation.introduce({tau: "a time up to which the lemma holds"})
reach = derivation.prove(
    "Its ρ at the time τ is this R(τ)",
    driven[2].subs(t, tau),
    2 * omega * sp.sin(Omega * tau / 2) ** 2 / Omega**2,
)

# The lemma. A weighted lead of any Q over the reference never rises.
early = named.also(
    "ωτ ≤ π/2, Ωτ < π, R(τ) ≤ ω",
    positive=[sp.pi - Omega * tau],
    nonnegative=[sp.pi / 2 - omega * tau, omega**2 + sp.cos(Omega * tau)],
)
derivation.prove_positive(
    "R(τ) ≤ ω makes this not negative",
    omega**2 + sp.cos(Omega * tau),
    strict=False,
    on=named.also(nonnegative=[omega - reach]),
)
derivation.prove_by_rate(
    "A cosine lies above its tangent at π/2",
    sp.cos(t),
    ">=",
    sp.pi / 2 - t,
    on=Domain(over=(t, sp.pi / 2, sp.oo)),
)
derivation.prove_positive(
    "Past a quarter turn the reference's q₀ is not negative",
    1 + omega**2 * sp.cos(Omega * tau),
    strict=False,
    on=early.also(nonnegative=[Omega * tau - sp.pi / 2]),
    using=["A cosine lies above its tangent at π/2"],
)
derivation.prove_impossible(
    "So it is negative at no such τ",
    on=early.also(positive=[-1 - omega**2 * sp.cos(Omega * tau)]),
    using=["Past a quarter turn the reference's q₀ is not negative"],
)

sine, cosine, last_sine, last_cosine = sp.symbols("sigma kappa sigma_tau kappa_tau", real=True)
alpha, beta, least, v = sp.symbols("alpha beta beta_0 v", real=True)
phases = {sine: sp.sin(Omega * t), cosine: sp.cos(Omega * t)}
phases |= {last_sine: sp.sin(Omega * tau), last_cosine: sp.cos(Omega * tau)}
derivation.define("The sines and cosines of two phases", *sides(phases))
weights = {least: (omega**2 + last_cosine) / last_sine}
weights |= {alpha: omega * ((1 - cosine) / sine + least), beta: (omega**2 + cosine) / sine - least}
derivation.define("A constant, and two weights", *sides(weights))
half_circle = Domain(
    "two phases in order, below π",
    equal=weights,
    zero={sine: sine**2 + cosine**2 - 1, last_sine: last_sine**2 + last_cosine**2 - 1},
    positive=[sine, last_sine],
    nonnegative=[cosine - last_cosine, 1 + omega**2 * last_cosine, omega**2 + last_cosine],
)
derivation.prove_positive("α is positive", alpha, on=half_circle)
derivation.prove_positive("β is not negative", beta, strict=False, on=half_circle)
weighted = early.also(equal=phases | weights, positive=[t], nonnegative=[tau - t])
in_order = SINE, not_rising(Omega * t, Omega * tau), "So it is negative at no such τ"
derivation.prove_positive(
    "Up to τ, α is positive",
    alpha,
    on=weighted,
    using=[*in_order, "α is positive"],
)
derivation.prove_positive(
    "Up to τ, β is not negative",
    beta,
    strict=False,
    on=weighted,
    using=[*in_order, "β is not negative"],
)

direction, lead = vector("d_x d_y"), sp.Symbol("V", real=True)
derivation.introduce(dict.fromkeys(direction, "a fixed vector d in the unit disc"))
along = direction.dot(Q[1:3, :])
steering = derivation.define("The rate of d·q over q_z", v, tidy(rate_along(along, flow) / qz))
lead_value = derivation.define(
    "The lead", lead, alpha * (along - driven[2]) - beta * (q0 - driven[0])
)
scale = Omega**3 / sine**2
state = sp.Matrix([along, q0, qz])
aim = sp.Matrix([driven[2], driven[0], (alpha * v + beta * omega) / scale])
steered = weighted.also(equal={v: steering})
lead_rate = derivation.prove_rate(
    "Its rate", lead_value, flow | {t: 1}, scale * (state.dot(aim) - 1), on=steered
)
discs = [1 - field.dot(field), 1 - direction.dot(direction)]
in_discs = steered.also("|Q| = 1, |u| ≤ 1, |d| ≤ 1", zero={q0: Q.dot(Q) - 1}, nonnegative=discs)
derivation.prove_at_most(
    "The field can do no more than the reference's",
    (alpha * v + beta * omega) ** 2,
    (alpha + beta * omega) ** 2,
    on=Domain(equal={v: steering}, nonnegative=[alpha, beta, *discs]),
    using=[dot_bound(u, steering.diff(field)) for u in (field, -field)],
)
derivation.prove_at_most(
    "One vector of that dot product lies in the unit ball",
    state.dot(state),
    1,
    on=Domain("|Q| = 1, |d| ≤ 1", zero=in_discs.zero, nonnegative=[1 - direction.dot(direction)]),
)
derivation.prove_at_most(
    "So the rate is not positive",
    lead_rate,
    0,
    on=in_discs,
    using=[
        "Up to τ, α is positive",
        "Up to τ, β is not negative",
        "The field can do no more than the reference's",
        "One vector of that dot product lies in the unit ball",
        dot_bound(state, aim),
    ],
)

delay = sp.Symbol("epsilon", positive=True)
derivation.introduce({delay: "the time at which Q is 1"})
paths = [*Q, *field]
delayed = solving("Eq. 1 from the time ε", flow, (t, delay, tau), components(Q, one), [field])
derivation.prove_by_rate("Q stays a unit quaternion", in_time(Q.dot(Q), paths), "=", 1, on=delayed)
delayed = both(delayed, early)
derivation.prove_by_rate(
    "The lead starts negative, and stays so",
    in_time(lead_value, paths),
    "<",
    0,
    on=delayed.also(equal=phases | weights, nonnegative=[1 - direction.dot(direction)]),
    using=[
        SINE,
        "Q stays a unit quaternion",
        "Up to τ, α is positive",
        "Up to τ, β is not negative",
        "So the rate is not positive",
    ],
)
last = in_time(Q[1:3, :], paths, tau)
derivation.prove_at_most(
    "At τ, where β = 0, that bounds d·q",
    direction.dot(last),
    driven[2].subs(t, tau),
    strict=True,
    on=delayed.also(nonnegative=[1 - direction.dot(direction)]),
    using=[
        (x, {t: tau}) for x in ("Up to τ, α is positive", "The lead starts negative, and stays so")
    ],
)
derivation.prove_positive("R(τ) is positive", reach, on=early)
derivation.prove_at_most(
    "The lemma: a field that is shorter than τ leaves ρ below R(τ)",
    last.dot(last),
    reach**2,
    strict=True,
    on=delayed,
    using=[
        "R(τ) is positive",
        (
            "At τ, where β = 0, that bounds d·q",
            components(direction, 2 * reach * last / (reach**2 + last.dot(last))),
        ),
    ],
)
LEMMA = derivation.steps[-1]

# How fast two spins can part.
M1, M2 = vector("x_1 y_1 z_1"), vector("x_2 y_2 z_2")
derivation.introduce(dict.fromkeys(M1, "the Bloch vector M₁") | dict.fromkeys(M2, "M₂"))
spin_flow = {
    x: rate
    for M, detuning in zip((M1, M2), offsets, strict=True)
    for x, rate in components(M, bloch_matrix.subs(offset, detuning) * M).items()
}
on_spheres = Domain("|M₁| = |M₂| = 1", zero={M[2]: M.dot(M) - 1 for M in (M1, M2)})
cosine_rate = derivation.prove_rate(
    "The cosine of the spins' angle does not feel the field",
    M1.dot(M2),
    spin_flow,
    tidy(rate_along(M1.dot(M2), spin_flow)),
)
normal = M1.cross(M2)
derivation.prove_at_most(
    "Its rate is at most 2ω|M₁ × M₂|", cosine_rate**2, 4 * omega**2 * normal.dot(normal)
)
derivation.prove_at_most(
    "So their angle changes at the rate 2ω at most",
    cosine_rate**2,
    4 * omega**2 * (1 - M1.dot(M2) ** 2),
    on=on_spheres,
    using=["Its rate is at most 2ω|M₁ × M₂|"],
)
derivation.prove_at_most(
    "A polar angle changes at the rate 1 at most",
    spin_flow[M1[2]] ** 2,
    1 - M1[2] ** 2,
    on=Domain(
        "|M₁| = 1, |u| ≤ 1", zero={M1[2]: M1.dot(M1) - 1}, nonnegative=[1 - field.dot(field)]
    ),
)
POLAR = derivation.steps[-1]

derivation.introduce({T: "the length of a pulse"})
paths = [*U1, *U2, *field]
pulse = solving(
    "Eq. 1 for both propagators",
    propagator_flow,
    (t, 0, T),
    components(U1, one) | components(U2, one),
    [field],
)


def at(time: sp.Expr, expression: sp.Expr) -> sp.Expr:
    return in_time(expression, paths, time)


def backwards(end: sp.Expr, time: sp.Expr) -> dict[sp.Expr, sp.Expr]:
    """The field played back from `end` with its sign changed, and its propagators after a time."""
    swapped = (times(at(end - time, U), inverse(at(end, U))) for U in (U2, U1))
    return components(paths, [*next(swapped), *next(swapped), *at(end - time, -field)])


UNIT = "The propagators stay unit quaternions"
lengths = sp.Matrix([U1.dot(U1), U2.dot(U2)])
derivation.prove_by_rate(UNIT, at(t, lengths), "=", sp.ones(2, 1), on=pulse)
spins = components(M1, turned_pole(U1)) | components(M2, turned_pole(U2))
overlap = M1.dot(M2).xreplace(spins)
clock = sp.Symbol("clock", real=True)
played_back = backwards(t, clock - (tau - t))
derivation.prove_at_most(
    "Reversing time: before τ, the spins are less than 2 arcsin R(τ) apart",
    1 - 2 * reach**2,
    at(t, overlap),
    strict=True,
    on=both(pulse, early).also(positive=[tau - t]),
    using=[
        UNIT,
        (
            "The lemma: a field that is shorter than τ leaves ρ below R(τ)",
            components(in_time(Q, Q, clock), relative.xreplace(played_back))
            | components(at(clock, field), field.xreplace(played_back))
            | {delay: tau - t},
        ),
    ],
)
PARTING = derivation.steps[-1]
derivation.prove_at_most("There R(τ)² is at most ω²", reach**2, omega**2, on=early)
WITHIN = derivation.steps[-1]
derivation.prove_at_most(
    "So before τ they are less than 2 arcsin ω apart",
    1 - 2 * omega**2,
    at(t, overlap),
    strict=True,
    on=both(pulse, early).also(positive=[tau - t]),
    using=[WITHIN, PARTING],
)

# Up to the threshold.
needed = derivation.define("The ρ that each half must reach: the threshold", S, threshold)
highest = sp.sqrt(sp.S.Half)
derivation.prove_at_most("It is at most 1/√2", needed, highest, on=flip)
low = Domain(
    "ω ≤ 1/√2",
    equal={Omega: frequency, T_r: regular_time},
    nonnegative=[highest**2 - omega**2],
    positive=[1 - omega],
)
derivation.prove(
    "R reaches ω at the end of the first regular arc",
    reach.subs(tau, T_r),
    omega,
    on=low,
)
derivation.prove_at_most("There ωT_r ≤ π/2", omega * T_r, sp.pi / 2, on=low)
derivation.prove_at_most("There ΩT_r < π", Omega * T_r, sp.pi, strict=True, on=low)
parted = 2 * sp.asin(omega)
derivation.prove_at_most(
    "From 2 arcsin ω at a time before T_r, the spins' angle grows by 2ω at most",
    sp.cos(Gamma),
    at(t1, overlap),
    strict=True,
    on=both(pulse, low).also(
        positive=[T_r - t0, sp.pi - Gamma],
        nonnegative=[t0, t1 - t0, T - t1, Gamma - parted - 2 * omega * (t1 - t0)],
    ),
    using=[
        UNIT,
        ("So their angle changes at the rate 2ω at most", {x: at(t, y) for x, y in spins.items()}),
        "There ωT_r ≤ π/2",
        "There ΩT_r < π",
        ("So before τ they are less than 2 arcsin ω apart", {tau: T_r, t: t0}),
        angle_bound(at(t, overlap), 2 * omega, (t0, t1), (parted, Gamma)),
    ],
)
GROWING = derivation.steps[-1]
up_to = flip.also("ω ≤ sin(θ/4)", equal={T_r: regular_time}, nonnegative=[needed - omega])
derivation.prove_at_most(
    "Up to the threshold, ω² ≤ 1/2", omega**2, highest**2, on=up_to, using=["It is at most 1/√2"]
)
derivation.prove_positive("There T_r is positive", T_r, on=up_to)
derivation.prove_at_most(
    "There the singular pulse lasts 2T_r or more", 2 * T_r, final_time, on=up_to
)
derivation.prove_positive(
    "There the singular pulse has a positive length",
    final_time,
    on=up_to,
    using=derivation.steps[-2:],
)
derivation.prove_at_most(
    "Before the middle of the singular pulse, the spins are less than θ/2 apart",
    sp.cos(theta / 2),
    at(t, overlap),
    strict=True,
    on=both(pulse, up_to).also(positive=[final_time - 2 * t]),
    using=[
        "Up to the threshold, ω² ≤ 1/2",
        "There T_r is positive",
        "There the singular pulse has a positive length",
        "There the singular pulse lasts 2T_r or more",
        (GROWING, {t0: 2 * t * T_r / final_time, t1: t, Gamma: theta / 2}),
    ],
    equation="Eq. 16",
)
BELOW = derivation.steps[-1]

# Above it. Written with arccos, the time would lose its digits at small angles.
haversine = Omega**2 * S / (2 * omega)
mu, h = sp.symbols("mu h", positive=True)
squared_sine = derivation.define("A squared sine", mu, sp.Min(1, haversine))
limits = sp.pi / (2 * omega), 2 * sp.asin(sp.sqrt(mu)) / Omega
half_time = derivation.define("A time", h, sp.Min(*limits)).subs(mu, squared_sine)
above = sp.Max(theta, 2 * half_time)
below_cap = Domain("for that μ, or a smaller one", nonnegative=[1 - mu, haversine - mu])
sooner = below_cap.also(positive=[limits[1] - tau])
derivation.prove_at_most("Before that time, Ωτ < π", Omega * tau, sp.pi, strict=True, on=sooner)
derivation.prove_at_most("Before it, R(τ) ≤ S", reach, S, on=sooner)
beyond = flip.also("ω > sin(θ/4)", equal={Omega: frequency, S: needed}, positive=[omega - needed])
in_reach = beyond.also(
    "ωτ ≤ π/2, Ωτ < π, R(τ) ≤ S",
    positive=early.positive,
    nonnegative=[S - reach, sp.pi / 2 - omega * tau],
)
derivation.prove_at_most(
    "Up to S, 2 arcsin ρ is at most θ/2",
    sp.cos(theta / 2),
    1 - 2 * rho**2,
    on=Domain(nonnegative=[needed - rho]),
)
derivation.prove_at_most(
    "Before such a τ, the spins are less than θ/2 apart",
    sp.cos(theta / 2),
    at(t, overlap),
    strict=True,
    on=both(pulse, in_reach).also(positive=[tau - t]),
    using=["R(τ) ≤ ω makes this not negative", PARTING, (derivation.steps[-1], {rho: reach})],
)
ABOVE = derivation.steps[-1]

# Cut a pulse in half. A third spin W has the offset of spin 1, and ends at N with spin 2.
W = vector("w_x w_y w_z")
derivation.introduce(dict.fromkeys(W, "a third unit vector W"))
TRIANGLE = "The triangle inequality: M₁ and W are not θ apart, if within θ/2 of M₂, M₁ strictly"
derivation.prove_impossible(
    TRIANGLE,
    on=flip.also(
        zero={M[2]: M.dot(M) - 1 for M in (M1, M2, W)},
        positive=[M1.dot(M2) - sp.cos(theta / 2)],
        nonnegative=[W.dot(M2) - sp.cos(theta / 2), sp.cos(theta) - M1.dot(W)],
    ),
    using=[dot_bound(M1 + W, M2, 2 * sp.cos(theta / 2))],
)
selective = pulse.also(
    "spin 1 reaches θ, and U₂ ends as a turn about z",
    equal=components(at(T, U2[1:3, :]), [0, 0]),
    nonnegative=[sp.cos(theta) - at(T, spins[M1[2]])],
)
halves = {x: at(T / 2, y) for x, y in spins.items()}
halves |= components(W, turned_pole(U2).xreplace(backwards(T, T / 2)))
second_half = {at(clock, x): y for x, y in backwards(T, clock).items()}
for name, regime, slow in (
    ("Up to the threshold, a shorter pulse fails", up_to.also(positive=[final_time - T]), BELOW),
    ("Above it, one that is shorter than 2τ fails", in_reach.also(positive=[2 * tau - T]), ABOVE),
):
    derivation.prove_impossible(
        name,
        on=both(selective, regime),
        using=[
            (UNIT, {t: T / 2}),
            (UNIT, {t: T}),
            (slow, {t: T / 2}),
            (slow, second_half | {t: T / 2}),
            (TRIANGLE, halves),
        ],
    )
capped = both(both(selective, beyond), below_cap)
derivation.prove_impossible(
    "So does one that is shorter than 2h, for any h up to both times",
    on=capped.also(positive=[2 * h - T], nonnegative=[x - h for x in limits]),
    using=[
        (x, {tau: (T / 2 + h) / 2})
        for x in (
            "Before that time, Ωτ < π",
            "Before it, R(τ) ≤ S",
            "Above it, one that is shorter than 2τ fails",
        )
    ],
)
SHORT = derivation.steps[-1]
derivation.prove_impossible(
    "That holds for h itself",
    on=capped.also(positive=[2 * sp.Min(*limits) - T]),
    using=[*MINIMUM, (SHORT, {h: sp.Min(*limits)})],
)
derivation.prove_impossible(
    "No pulse is shorter than θ",
    on=both(selective, flip).also(positive=[theta - T]),
    using=[
        UNIT,
        (POLAR, {x: at(t, spins[x]) for x in M1}),
        falling(0, (theta - T) / 2),
        angle_bound(at(t, spins[M1[2]]), 1, (0, T), ((theta - T) / 2, theta)),
    ],
)
derivation.prove_at_most(
    "Theorem: up to the threshold, no smooth field is faster than the singular pulse",
    final_time,
    T,
    on=both(selective, up_to),
    using=["Up to the threshold, a shorter pulse fails"],
)
derivation.prove_at_most(
    "So a pulse lasts both θ and 2h",
    sp.Max(theta, 2 * sp.Min(*limits)),
    T,
    on=capped,
    using=[
        "No pulse is shorter than θ",
        "That holds for h itself",
        MAXIMUM,
    ],
)
derivation.prove_at_most(
    "Theorem: a lower bound above the threshold, for smooth fields",
    above,
    T,
    on=both(selective, beyond),
    using=[
        (SINE, {t: theta / 4}),
        *((x, {A: 1, B: haversine}) for x in MINIMUM),
        ("So a pulse lasts both θ and 2h", {mu: squared_sine}),
    ],
)
derivation.argue(
    "From smooth fields to measurable ones",
    """No step differentiates a field. Each takes the sign of a rate at one time from the values at
    that time, and then the mean value theorem. Under a measurable field the paths are Lipschitz,
    and obey their equations at almost all times. A Lipschitz function whose rate has one sign at
    almost all times is monotone too. So the steps on paths, here and for the enclosure, hold for
    every measurable field.""",
    using=[x for x in derivation.steps if x.name.startswith("Theorem")],
)
derivation.export(
    "lower_bound",
    [omega, theta],
    {"T": sp.Piecewise((final_time, omega <= S), (above, True))},
    let={Omega: frequency, S: needed},
    summary="No field turns spin 1 by θ radians and restores spin 2 in a shorter time.",
    on=flip.also("ω > 0"),
)

if __name__ == "__main__":
    print(derivation)
