"""Time, phase and both Bloch angles in closed form, for both columns.

Each is ∫ rate·r dr/√Q, and each rate·r is rational with simple poles: at infinity for t, at 0 for
α, and at r₀ ± ω√(2(1 ± s)) for ψ. So each is a multiple of F plus one angle for each pole.
"""

import sympy as sp

from twospin_sym.derivations import bloch_vectors, reduction
from twospin_sym.derivations import carlson_form as carlson
from twospin_sym.derivations import extremal_orbit as orbit
from twospin_sym.derivations.carlson_form import between, gap_max, gap_min, strength, unit
from twospin_sym.derivations.extremal_orbit import (
    G,
    K,
    cosine,
    g0,
    g1,
    mz,
    mz_max,
    mz_min,
    r_max,
    r_min,
    sine,
)
from twospin_sym.derivations.extremal_start import differences, energy, excess, minus, plus
from twospin_sym.derivations.maximum_principle import omega, r, r0, s
from twospin_sym.derivations.pole_lemma import z
from twospin_sym.symbolic import Derivation, Domain, tidy

derivation = Derivation("Time, phase and the Bloch angles in closed form")

HALF = sp.Rational(1, 2)
Definitions = dict[sp.Symbol, sp.Expr]
r_middle, mz_middle = sp.symbols("r_middle mz_middle", real=True)
middle = {r_middle: between(r_min, r_max).subs(z, 0), mz_middle: between(mz_min, mz_max).subs(z, 0)}
common = {K: orbit.stiffness} | carlson.shared | {r_middle: middle[r_middle]}
on_orbit = Domain(
    "0 < |s| < 1, while r rises",
    equal=middle
    | {r_min: orbit.r_of_mz.subs(mz, mz_min), r_max: orbit.r_of_mz.subs(mz, mz_max)}
    | {excess: differences[excess]},
)


def integral(
    name: str, rate: sp.Expr, steady: sp.Expr, poles: list[tuple[sp.Expr, carlson.Pole]], on: Domain
) -> sp.Expr:
    """∫ rate dt, given rate·r in the middle of the orbit, and each pole with its weight."""
    constants = {x: value for _, pole in poles for x, value in pole.let.items()}
    derivation.prove(
        f"Partial fractions for {name}",
        (unit * rate * r).subs(r, carlson.r_of_z),
        unit * steady + sum(weight * pole.integrand for weight, pole in poles),
        on=on.also(equal=constants),
        shown=sp.Derivative(sp.Symbol(name), z) / carlson.lemma.measure,
    )
    return derivation.define(
        f"{name} in closed form",
        sp.Symbol(name),
        unit * steady * carlson.first_kind + sum(weight * pole.angle for weight, pole in poles),
    )


at_infinity = carlson.pole("t", carlson.infinite)
time = integral("t", sp.S.One, r_middle, [(1 / sp.sqrt(K), at_infinity)], on_orbit)

phase_residue = tidy(reduction.alpha_rate * r**2)
derivation.prove("The residue of α is a unit one", phase_residue**2, -reduction.Q.subs(r, 0))
at_zero = carlson.pole(
    "alpha",
    {x: y.subs({carlson.c: 0, carlson.rho: phase_residue}) for x, y in carlson.finite.items()},
)
phase = integral(
    "alpha", reduction.alpha_rate, phase_residue / r_middle, [(sp.S.One, at_zero)], on_orbit
)


def shifted_square(radius: sp.Expr, offset: sp.Expr, own_s: sp.Expr, one_plus: sp.Expr) -> sp.Expr:
    """radius² + own_s, where m_z = offset. Near own_s = −1 the terms cancel; count from there."""
    counted = excess + one_plus + omega * offset * (radius + r0)
    return sp.Piecewise((counted, own_s < -HALF), (radius**2 + own_s, True))


derivation.prove(
    "r² + s, counted from r² = 1 and s = −1",
    r**2 + s,
    shifted_square(r, mz, s, plus).args[0].expr,
    on=Domain(equal=differences | {r: orbit.r_of_mz}),
)


class BlochAngle:
    """ψ of one spin. Its poles lie where m_z = ±length, the length of 2Lᵢ."""

    def __init__(self, spin: int, rate: sp.Expr, own_s: sp.Expr, one_plus: sp.Symbol) -> None:
        self.spin, self.own_s, self.one_plus = spin, own_s, one_plus
        self.length, self.high, self.low = (self._symbol(x) for x in ("length", "r_high", "r_low"))
        self.residues = [self._symbol(x) for x in ("residue_high", "residue_low")]
        self.lengths = {self.length: sp.sqrt(2 * one_plus)}
        self.places = {
            self.high: orbit.r_of_mz.subs(mz, self.length),
            self.low: orbit.r_of_mz.subs(mz, -self.length),
        }
        plain_residues = {x: c**2 + own_s for x, c in zip(self.residues, self.places, strict=True)}
        self.domain = on_orbit.also(
            equal=differences | self.lengths | self.places | plain_residues, positive=[1 + own_s]
        )
        self.pole_values = self._poles()
        self.let, self.angle = self._integrate(rate)

    def _symbol(self, name: str) -> sp.Symbol:
        return sp.Symbol(f"{name}{self.spin}", real=True)

    def _poles(self) -> Definitions:
        for residue, place in zip(self.residues, self.places, strict=True):
            derivation.prove(
                f"The residue at {place} is a unit one",
                -reduction.Q.subs(r, place),
                (omega * residue) ** 2,
                on=self.domain,
                shown=-sp.Function("Q")(place),
            )
        product = tidy(self.high * self.low, self.domain)
        in_energy = sp.expand(product.subs(r0**2, sp.solve(reduction.E - energy, r0**2)[0]))
        low = derivation.prove(
            f"{self.low} where it is small, near E = s = 0",
            self.low,
            in_energy / self.high,
            on=self.domain,
        )
        values = {self.high: self.places[self.high]}
        values[self.low] = sp.Piecewise((self.places[self.low], self.own_s < -HALF), (low, True))
        for residue, place, side in zip(self.residues, self.places, (1, -1), strict=True):
            values[residue] = shifted_square(place, side * self.length, self.own_s, self.one_plus)
        return values

    def _integrate(self, rate: sp.Expr) -> tuple[Definitions, sp.Expr]:
        far_high, near_high, far_low, near_low = (
            self._symbol(x) for x in ("far_high", "near_high", "far_low", "near_low")
        )
        gaps = {far_high: mz_min - self.length, near_high: mz_max - self.length}
        gaps |= {far_low: mz_max + self.length, near_low: mz_min + self.length}
        span = mz_max - mz_min
        high = carlson.pole(
            f"high{self.spin}",
            {gap_min: far_high, gap_max: near_high, strength: self.residues[0] * span},
        )
        low = carlson.pole(
            f"low{self.spin}",
            {gap_min: near_low, gap_max: far_low, strength: self.residues[1] * span},
        )
        domain = self.domain.also(equal=gaps)
        top, bottom = sp.fraction(tidy(r * rate, domain))
        weights = [
            tidy((top / bottom.diff(r)).subs(r, c) / (omega * residue), domain)
            for c, residue in zip(self.places, self.residues, strict=True)
        ]

        # In the middle of the orbit, 2L has the transverse length √(−to_high·to_low).
        to_high, to_low = (next(iter(pole.let)) / (carlson.A + carlson.B) for pole in (high, low))
        radial = self._symbol("radial")
        steady = radial * self.length / (to_high * to_low)
        domain = domain.also(equal={radial: r_middle**2 + self.own_s})
        swept = self._symbol("swept_high"), self._symbol("swept_low")
        poles = list(zip(weights, (high, low), strict=True))
        integral(f"psi{self.spin}", rate, steady, poles, domain)
        angle = unit * steady * carlson.first_kind + sum(
            weight * x for weight, x in zip(weights, swept, strict=True)
        )

        # A pole may all but touch a turning point. That gap then follows from the residue.
        def near(residue: sp.Symbol, place: sp.Symbol, far: sp.Symbol, gap: sp.Symbol) -> sp.Expr:
            quartic = K * (place - r_min) * (r_max - place) * G(place)
            return derivation.prove(
                f"{gap} without cancellation",
                gap,
                residue**2 / (K * G(place) * far),
                on=domain.also(zero={K: quartic - reduction.Q.subs(r, place)}),
            )

        below_zero = derivation.prove(
            f"{near_low} where the pole is negative",
            near_low,
            (r_min - self.low) / omega,
            on=domain,
        )
        let = self.lengths | {self.high: self.places[self.high]} | gaps
        let[near_high] = near(self.residues[0], self.high, far_high, near_high)
        let[near_low] = sp.Piecewise(
            (near(self.residues[1], self.low, far_low, near_low), self.low > 0), (below_zero, True)
        )
        let |= high.let | low.let
        let[radial] = shifted_square(r_middle, mz_middle, self.own_s, self.one_plus)
        # Where it does touch, L passes through the z axis, and the pole's angle is a step of π
        # at that turning point. M does not feel the sign of the step.
        step = sp.Piecewise((sp.pi / 2, sine > 0), (-sp.pi / 2, True))
        let[swept[0]] = sp.Piecewise((sp.pi / 2, sp.Eq(near_high, 0)), (high.angle, True))
        let[swept[1]] = sp.Piecewise((step, sp.Eq(near_low, 0)), (low.angle, True))
        return let, angle


spins = (
    BlochAngle(1, bloch_vectors.psi1_rate, s, plus),
    BlochAngle(2, bloch_vectors.psi2_rate, -s, minus),
)
pole_outputs = [x for spin in spins for x in (spin.low, *spin.residues)]
derivation.export(
    "bloch_poles",
    [omega, r0, s, energy, excess, plus, minus],
    {x.name: x for x in pole_outputs},
    let={x: y for spin in spins for x, y in (spin.lengths | spin.pole_values).items()},
    summary="For each spin, the lower pole of ψ's rate, and r² ± s at both poles.",
    equation="Eq. 13",
    on=Domain("|s| < 1"),
)

ORIGIN = (
    "at r = r_min·cosine² + r_max·sine², counted from the mean of the values at the turning points"
)
rising = Domain("0 < |s| < 1; r rises; sine, cosine ≥ 0 and their squares sum to 1")
derivation.export(
    "extremal_integrals",
    [
        *(omega, r0, s, excess, plus, minus),
        *(r_min, r_max, mz_min, mz_max, g0, g1),
        *pole_outputs,
        *(sine, cosine),
    ],
    {"t": time, "alpha": phase, "psi1": spins[0].angle, "psi2": spins[1].angle},
    let=common | middle | at_infinity.let | at_zero.let | spins[0].let | spins[1].let,
    summary=f"Time, phase and Bloch angles {ORIGIN}.",
    equation="Eqs. 7, 10, 13",
    on=rising,
)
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
    "r's rate in the angle", r_of_angle.subs(half_angle).diff(angle), r_rate.subs(half_angle)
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
