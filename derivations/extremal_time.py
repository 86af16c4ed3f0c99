"""Time and phase in closed form, for both columns.

Each is ∫ rate·r dr/√Q, where rate·r has one simple pole: at infinity for t, and at 0 for α. So each
is a multiple of F plus the angle of that pole.
"""

import sympy as sp

from twospin_sym.derivations import carlson_form as carlson
from twospin_sym.derivations import extremal_orbit as orbit
from twospin_sym.derivations import reduction
from twospin_sym.derivations.carlson_form import between, unit
from twospin_sym.derivations.extremal_orbit import G, K, cosine, g0, g1, r_max, r_min, sine
from twospin_sym.derivations.maximum_principle import omega, r
from twospin_sym.derivations.pole_lemma import measure, z
from twospin_sym.symbolic import Derivation, Domain, tidy

derivation = Derivation("Time and phase in closed form")

r_middle = sp.Symbol("r_middle", real=True)
middle = {r_middle: between(r_min, r_max).subs(z, 0)}
common = {K: orbit.stiffness} | carlson.shared | middle
on_orbit = Domain("0 < |s| < 1, while r rises", equal=middle)


def integral(
    steps: Derivation,
    name: sp.Symbol,
    rate: sp.Expr,
    steady: sp.Expr,
    poles: list[tuple[sp.Expr, carlson.Pole]],
    on: Domain,
) -> sp.Expr:
    """∫ rate dt, given rate·r in the middle of the orbit, and each pole with its weight."""
    constants = {x: value for _, pole in poles for x, value in pole.let.items()}
    steps.prove(
        "Partial fractions",
        (unit * rate * r).subs(r, carlson.r_of_z),
        unit * steady + sum(weight * pole.integrand for weight, pole in poles),
        on=on.also(equal=constants),
        shown=sp.Derivative(name, z) / measure,
    )
    return steps.define(
        "The lemma integrates each of them",
        name,
        unit * steady * carlson.first_kind + sum(weight * pole.angle for weight, pole in poles),
    )


at_infinity = carlson.pole("t", carlson.infinite)
time = integral(
    derivation, sp.Symbol("t"), sp.S.One, r_middle, [(1 / sp.sqrt(K), at_infinity)], on_orbit
)

phase_residue = tidy(reduction.alpha_rate * r**2)
derivation.prove(
    "The residue of α is a unit one",
    -reduction.Q.subs(r, 0),
    phase_residue**2,
    shown=-sp.Function("Q")(0),
)
at_zero = carlson.pole(
    "alpha",
    {x: y.subs({carlson.c: 0, carlson.rho: phase_residue}) for x, y in carlson.finite.items()},
)
phase = integral(
    derivation,
    reduction.alpha,
    reduction.alpha_rate,
    phase_residue / r_middle,
    [(sp.S.One, at_zero)],
    on_orbit,
)

ORIGIN = (
    "at r = r_min·cosine² + r_max·sine², counted from the mean of the values at the turning points"
)
rising = Domain("0 < |s| < 1; r rises; sine, cosine ≥ 0 and their squares sum to 1")
time_inputs = [omega, r_min, r_max, g0, g1, sine, cosine]
derivation.export(
    "extremal_time",
    time_inputs,
    {"t": time},
    let=common | at_infinity.let,
    summary=f"The time {ORIGIN}.",
    equation="Eq. 10",
    on=rising,
)

# To invert t, in the angle whose half has that sine and cosine.
angle = sp.Symbol("zeta", real=True)
half_angle = {sine: sp.sin(angle / 2), cosine: sp.cos(angle / 2)}
r_of_angle = r_min * cosine**2 + r_max * sine**2
r_rate = (r_max - r_min) * sine * cosine
derivation.prove(
    "r's rate in the angle",
    r_of_angle.subs(half_angle).diff(angle),
    r_rate.subs(half_angle),
    shown=sp.Derivative(r, angle),
)
time_rate = r / sp.sqrt(K * G(r))
derivation.prove(
    "t's rate in the angle",
    (r * r_rate) ** 2 / (K * (r - r_min) * (r_max - r) * G(r)),
    time_rate**2,
    on=Domain("on the orbit", equal={r: r_of_angle}, zero={cosine: sine**2 + cosine**2 - 1}),
    shown=sp.Derivative(sp.Symbol("t"), angle) ** 2,
)
bend = tidy(time_rate.diff(r) / time_rate)
derivation.prove_positive("t is convex in the angle while r rises", bend)
derivation.export(
    "extremal_time_rate",
    time_inputs,
    {"rate": time_rate, "bend": bend * r_rate},
    let={K: orbit.stiffness, r: r_of_angle},
    summary="t′ and t″/t′ in the angle whose half has this sine and cosine.",
    equation="Eq. 10",
    on=rising,
)

if __name__ == "__main__":
    print(derivation)
