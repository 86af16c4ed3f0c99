"""The general-pole lemma in Carlson's integrals, on the orbit of an extremal.

Table 1 divides by λ₂ − λ₁, by κ and by other numbers that vanish at the hard places. Here every
argument is a sum of positive terms and no denominator can vanish.
"""

from typing import NamedTuple

import sympy as sp

from twospin_sym.derivations import pole_lemma as lemma
from twospin_sym.derivations.extremal_orbit import G, K, cosine, g0, g1, r_max, r_min, sine
from twospin_sym.derivations.pole_lemma import kappa, m, z
from twospin_sym.symbolic import Derivation, Domain, tidy
from twospin_sym.symbolic.functions import elliprf, elliprj
from twospin_sym.symbolic.linear import solve_linear

derivation = Derivation("The lemma in Carlson's integrals")

# Legendre's integrals are Carlson's with t = z²/w² − 1: from ∞ to 0 as w goes from 0 to z.
w, t = sp.symbols("w t", positive=True)
cos_squared, delta_squared = lemma.cosine**2, lemma.delta**2
arguments = (cos_squared, delta_squared, sp.S.One)
first_kernel = 1 / (2 * sp.sqrt(sp.Mul(*(t + x for x in arguments))))
kernels = sp.Matrix([z * first_kernel, z**3 * first_kernel / (t + 1 - lemma.n * z**2)])
t_of_w = z**2 / w**2 - 1
derivation.prove(
    "The integrands of z·R_F and z³·R_J/3 are those of F and (Π − F)/κ²; all four are odd in z",
    -kernels.subs(t, t_of_w) * t_of_w.diff(w),
    sp.Matrix([lemma.measure, z**2 * lemma.measure / (1 - lemma.n * z**2)]).subs(z, w),
    on=Domain("0 < w < z < 1", positive=[z, 1 - w, 1 - m * w**2]),
)
R_F, R_J = elliprf(*arguments), elliprj(*arguments, 1 - lemma.n * z**2)
in_legendre = {
    R_F: lemma.first_kind / z,
    R_J: 3 * (lemma.third_kind - lemma.first_kind) / (lemma.n * z**3),
}
F, Pi, first, third = sp.symbols("F Pi R_F R_J", real=True)
legendre = {lemma.first_kind: F, lemma.third_kind: Pi}
in_carlson = solve_linear(
    [first - in_legendre[R_F].subs(legendre), third - in_legendre[R_J].subs(legendre)],
    [F, Pi],
)

# Scale the pole's part to unit residue. It is then an angle, with no large coefficient.
pull = sp.Symbol("pull", real=True)
slack, cos_amplitude, delta = sp.symbols("slack cos_amplitude delta", positive=True)
unit_residue = pull**2 - (lemma.n - m) * (1 - lemma.n)
weights = lemma.Weights(*(x.subs({lemma.p: 0, lemma.q: pull}) for x in lemma.weights))
named = {slack: 1 - lemma.n, cos_amplitude: lemma.cosine, delta: lemma.delta}
even_part = tidy((weights.first * F + weights.third * Pi).subs(in_carlson)).subs(third, R_J)
odd_part = (weights.odd * lemma.odd_kind).subs(sp.sqrt(lemma.slope_squared), pull / slack)
odd_part = odd_part.subs({value: x for x, value in named.items()})
angle = even_part + odd_part.replace(sp.atan, lambda x: sp.atan2(*sp.fraction(x)))
pole_integrand = pull * z / (1 + kappa * z)
derivation.prove_antiderivative(
    "A pole of unit residue",
    pole_integrand * lemma.measure,
    z,
    angle.xreplace(in_legendre).xreplace(named),
    on=lemma.domain.also("pull² = (κ² − m)(1 − κ²), of either sign", zero={pull: unit_residue}),
)
near_touching = [
    {
        z: sp.Rational(place, 10),
        m: sp.Rational(parameter, 10),
        kappa: side * (1 - sp.S(10) ** -power),
    }
    for place, parameter, side, power in (
        (-7, 4, 1, 4),
        (2, -6, 1, 8),
        (8, 1, -1, 12),
        (-3, -2, -1, 16),
    )
]
derivation.check_positive(
    "As the pole reaches a turning point, its angle tends to a quarter turn between the two",
    100 * (1 - lemma.n) - (angle.xreplace(in_legendre).xreplace(named) + sp.pi / 2) ** 2,
    at=near_touching,
    on=lemma.domain.also("pull > 0", equal={pull: sp.sqrt(pull**2 - unit_residue)}),
)

# The orbit, with the turning points at z = ∓1. The weights A and B make G even in z.
A, B, cross, unit, norm = sp.symbols("A B cross unit norm", positive=True)
ends = {A: sp.sqrt(G(r_min)), B: sp.sqrt(G(r_max))}
ends[cross] = sp.collect(sp.expand((G(r_min) + G(r_max) - (r_max - r_min) ** 2) / 2), [g1, g0])
derivation.define("The weights", sp.Matrix(list(ends)), sp.Matrix(list(ends.values())))


def between(low: sp.Expr, high: sp.Expr) -> sp.Expr:
    """What is linear in r and has these values at the turning points, as a function of z."""
    return (B * low * (1 - z) + A * high * (1 + z)) / (B * (1 - z) + A * (1 + z))


r_of_z = derivation.define("The substitution", sp.Symbol("r"), between(r_min, r_max))
weighted = Domain(
    "|z| < 1",
    zero={
        g0: A**2 - G(r_min),
        g1: sp.expand(B**2 - A**2 - G(r_max) + G(r_min)),
        r_max: 2 * cross - A**2 - B**2 + (r_max - r_min) ** 2,
    },
)
Q_of_z = K * (r_of_z - r_min) * (r_max - r_of_z) * G(r_of_z)
normal_form = sp.Poly(tidy(Q_of_z / (r_of_z.diff(z) ** 2 * cos_squared), weighted), z)
modulus = {m: tidy(-normal_form.nth(2) / normal_form.nth(0))}
modulus[unit] = sp.sqrt(tidy(1 / normal_form.nth(0)))
derivation.prove(
    "dr/√Q is a multiple of Legendre's measure, in both columns: m < 0 in the complex one",
    r_of_z.diff(z) ** 2 / Q_of_z,
    (unit * lemma.measure) ** 2,
    on=weighted.also(equal=modulus),
    shown=sp.Derivative(sp.Symbol("r"), z) ** 2 / sp.Symbol("Q"),
)
derivation.define("Its constants", sp.Matrix(list(modulus)), sp.Matrix(list(modulus.values())))
derivation.prove(
    "m has the sign of the discriminant of G",
    modulus[m] * (cross + A * B) ** 2,
    (r_max - r_min) ** 2 * sp.discriminant(G(w), w) / 4,
    on=Domain(equal=ends),
)
derivation.prove_positive("m < 1", 1 - modulus[m])

# The arguments, from the half-angle of the orbit.
cos_square, delta_square = sp.symbols("cos_amplitude_sq delta_sq", positive=True)
z_of_angle = sp.solve(between(0, 1) / between(1, 0) - sine**2 / cosine**2, z)[0]
by_angle = Domain(equal={norm: sp.denom(z_of_angle)})
point = {**by_angle.equal, z: sp.numer(z_of_angle) / norm}
point[cos_amplitude] = tidy(sp.sqrt(tidy((1 - z_of_angle**2) * norm**2, by_angle))) / norm
point[cos_square] = cos_amplitude**2
point[delta_square] = cos_square + tidy(1 - modulus[m]) * z**2
point[delta] = sp.sqrt(delta_square)
first_kind = sp.Symbol("first_kind", real=True)
derivation.prove(
    "The arguments as sums of positive terms",
    sp.Matrix([r_of_z, cos_squared, delta_squared]),
    sp.Matrix([r_min * cosine**2 + r_max * sine**2, cos_square, delta_square]),
    on=Domain("on the orbit", equal=point | modulus, zero={cosine: sine**2 + cosine**2 - 1}),
)
shared = ends | {unit: modulus[unit]} | point
shared[first_kind] = z * elliprf(cos_square, delta_square, 1)

# A pole at c, with residue ρ: the function ρ/(r − c). Only the ratio of the gaps to the turning
# points matters, and the strength ρ·(r_max − r_min), so any unit of length will do.
c, rho, strength, gap_min, gap_max = sp.symbols("c rho strength gap_min gap_max", real=True)
total = sp.Symbol("gap_sum", real=True)
matched = lemma.match(rho / between(gap_min, gap_max), Domain())
gap_sum = sp.denom(matched[kappa])
constants = {
    total: gap_sum,
    kappa: matched[kappa],
    slack: tidy(1 - matched[kappa] ** 2),
    pull: tidy(
        unit * (matched[lemma.q] - matched[kappa] * matched[lemma.p]) / rho / (gap_max - gap_min)
    )
    * strength,
}
constants |= {x: constants[x].subs(gap_sum, total) for x in (kappa, slack, pull)}
derivation.define(
    "The constants of a pole", sp.Matrix(list(constants)), sp.Matrix(list(constants.values()))
)
outside = Domain("a pole outside the orbit", equal=constants | modulus | ends)
finite = {gap_min: r_min - c, gap_max: r_max - c, strength: rho * (r_max - r_min)}
derivation.prove(
    "The residue is a unit one if ρ² = −Q(c)",
    unit_residue,
    0,
    on=outside.also(equal=finite, zero={rho: rho**2 + K * (c - r_min) * (r_max - c) * G(c)}),
)
infinite = {gap_min: sp.S.One, gap_max: sp.S.One, strength: -sp.sqrt(K) * (r_max - r_min)}
derivation.prove(
    "So is that of √K·r at infinity",
    unit_residue,
    0,
    on=outside.also("equal gaps", equal=infinite),
    shown=sp.Symbol("pull_infinity") ** 2 - (pull**2 - unit_residue),
)
scale = sp.Symbol("scale", positive=True)
in_gaps = sp.Matrix([constants[x].subs(total, gap_sum) for x in (kappa, slack, pull)])
derivation.prove(
    "The constants do not depend on the unit of length",
    in_gaps.xreplace(
        {gap_min: scale * gap_min, gap_max: scale * gap_max, strength: scale**2 * strength}
    ),
    in_gaps,
    shown=sp.Matrix([kappa, slack, pull]),
)
derivation.prove(
    "The last argument of R_J as a sum of positive terms",
    1 - lemma.n * z**2,
    cos_squared + slack * z**2,
    on=Domain(equal=constants),
)


class Pole(NamedTuple):
    """The lemma for one pole: `angle` is the integral of `integrand` against Legendre's measure."""

    let: dict[sp.Symbol, sp.Expr]
    gap_sum: sp.Symbol
    integrand: sp.Expr
    angle: sp.Expr


def pole(name: str, place: dict[sp.Symbol, sp.Expr]) -> Pole:
    """The lemma for the gaps and strength in `place`, with `name` added to its constants."""
    own = {x: sp.Symbol(f"{x.name}_{name}", real=True) for x in constants}
    stable = elliprj(cos_square, delta_square, 1, cos_square + slack * z**2)
    return Pole(
        {own[x]: value.xreplace(place | own) for x, value in constants.items()},
        own[total],
        pole_integrand.xreplace(own),
        angle.xreplace({R_J: stable}).xreplace(own),
    )


if __name__ == "__main__":
    print(derivation)
