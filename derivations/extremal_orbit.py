"""The turning points of r, from one well-conditioned unknown.

Q = K(r − r_min)(r_max − r)G(r), with G = r² + g₁r + g₀. The roots of G may be real or complex: the
two columns of Table 1. They are never needed, so one set of formulas serves both and their border.
"""

import sympy as sp

from twospin_sym.derivations import maximum_principle as principle
from twospin_sym.derivations import reduction
from twospin_sym.derivations.extremal_start import (
    differences,
    energy,
    excess,
    velocity,
    velocity_squared,
)
from twospin_sym.derivations.maximum_principle import omega, r, r0, s
from twospin_sym.symbolic import Derivation, Domain, tidy
from twospin_sym.symbolic.linear import solve_linear

derivation = Derivation("The turning points")

K, h, eta, g0, g1 = sp.symbols("K h eta g0 g1", positive=True)
total, product, root = sp.symbols("total product root", positive=True)
r_min, r_max, width = sp.symbols("r_min r_max width", positive=True)
mz, mz_min, mz_max = sp.symbols("mz mz_min mz_max", real=True)


def G(x: sp.Expr) -> sp.Expr:
    return x * (x + g1) + g0


quartic = sp.Poly(reduction.Q, r)
stiffness = derivation.define("The leading coefficient", K, -quartic.LC())
Q = -K * r**4 + quartic.nth(3) * r**3 + 2 * energy * r**2 - h**2
constants = {K: stiffness, h: omega * sp.Abs(s)}
derivation.prove(
    "Q in the energy and h = ω|s|",
    reduction.Q,
    Q,
    on=Domain(equal=constants | differences),
    shown=sp.Symbol("Q"),
)

# Compare coefficients. With η = h(β₁ + β₂), all conditions but one have positive solutions.
factored = K * (-(r**2) + total * r - product) * G(r)
_, cubic, quadratic, linear, constant = (sp.Poly(Q - factored, r).nth(4 - i) for i in range(5))
factors = {root: sp.sqrt(K * eta**2 + r0**2), total: (root + r0) / K}
derivation.define("The sum of the turning points", total, factors[total].xreplace(factors))
factors[product] = derivation.define("Their product", product, h * total / eta)
for unknown, condition in ((g0, constant), (g1, linear)):
    value = solve_linear([condition], [unknown])[unknown]
    factors[unknown] = tidy(value.xreplace(factors | {total: total}))
in_root = Domain(
    equal={x: value for x, value in factors.items() if x != root},
    zero={K: root**2 - factors[root] ** 2},
)
energy_in_root = sp.expand(tidy(solve_linear([quadratic], [energy])[energy], in_root))
energy_of_eta = energy_in_root.subs(root, factors[root])
well = Domain("s ≠ 0", equal=factors | {energy: energy_of_eta})
derivation.prove("The factors of Q", Q, factored, on=well, shown=sp.Symbol("Q"))
derivation.define("The condition on η", energy, energy_of_eta)
slope = derivation.prove(
    "Its slope",
    energy_of_eta.diff(eta),
    sp.expand(tidy(energy_of_eta.diff(eta).subs(factors[root], root), in_root)),
    on=well,
    shown=sp.Derivative(sp.Symbol("E"), eta),
)
derivation.prove_positive("It rises with η, so its one root is simple", slope)
derivation.prove_positive("G has no root where r ≥ 0", G(r), on=well)
derivation.export(
    "energy_of_root_sum",
    [omega, r0, s, eta],
    {"energy": energy_in_root, "slope": slope},
    let=constants | {root: factors[root]},
    summary="The energy at which ω|s|(β₁ + β₂) equals eta, and its derivative in eta.",
    equation="Eqs. 9, 17",
    on=Domain("s ≠ 0, eta > 0"),
)

# The turning points may be close, so they are found as offsets from r₀: in m_z.
mz_of_r = reduction.m[2]
r_of_mz = derivation.define("r in m_z", r, solve_linear([mz - mz_of_r], [r])[r])
in_mz = reduction.Q.subs(r, r_of_mz) / omega**2
force, G0, drift, spread = sp.symbols("force G0 drift spread", real=True)
force_value = tidy(in_mz.diff(mz).subs(mz, 0) / differences[excess]) * excess
vertex = sp.Poly(K * (spread**2 / 4 + drift * mz - mz**2) * G(r_of_mz), mz)
offsets = {force: force_value, G0: G(r0), spread: 2 * sp.Abs(velocity) / sp.sqrt(K * G0)}
drift_value = solve_linear([vertex.nth(1) - force], [drift])[drift]
offsets[drift] = (
    tidy(drift_value.diff(force) * G(r0)) * force + tidy(drift_value.subs(force, 0) * G(r0))
) / G0
offsets[width] = sp.sqrt(drift**2 + spread**2)

# r = r_min·cosine² + r_max·sine², with the sine and cosine of half an angle that runs round once
# in each period. The greater of the two is found first, and the other from their product.
greater, lesser = sp.symbols("greater lesser", nonnegative=True)
offsets[greater] = sp.sqrt((width + sp.Abs(drift)) / (2 * width))
offsets[lesser] = spread / (2 * width * greater)
sine, cosine = sp.symbols("sine cosine", nonnegative=True)
branches = ({sine: lesser, cosine: greater}, {sine: greater, cosine: lesser})
turning = {mz_min: -width * sine**2, mz_max: width * cosine**2}
turning |= {r_max: r_of_mz.subs(mz, mz_max), r_min: product / r_max}

quadratic_in_mz = K * (mz - mz_min) * (mz_max - mz)
roots = Domain("|s| < 1", equal=turning | {x: offsets[x] for x in (greater, lesser)})
for sign, branch in zip((1, -1), branches, strict=True):
    derivation.prove(
        f"The offsets are the roots of their quadratic, where the drift is {'≥≤'[sign < 0]} 0",
        sp.Matrix([quadratic_in_mz, sine**2 + cosine**2]),
        sp.Matrix([K * (spread**2 / 4 + drift * mz - mz**2), 1]),
        on=roots.also(
            equal=branch, zero={spread: offsets[width] ** 2 - width**2}, positive=[sign * drift]
        ),
    )
on_orbit = Domain(
    "0 < |s| < 1",
    equal=factors | offsets | {excess: differences[excess]},
    zero={
        velocity: velocity**2 - velocity_squared,
        s: omega**2 * s**2 - h**2,
        h: energy_of_eta - reduction.E,
        K: K - stiffness,
    },
)
derivation.prove(
    "That quadratic is the factor of Q",
    omega**2 * (spread**2 / 4 + drift * mz - mz**2),
    (-(r**2) + total * r - product).subs(r, r_of_mz),
    on=on_orbit,
)
start = {
    x: sp.Piecewise((branches[0][x], drift >= 0), (branches[1][x], True)) for x in (sine, cosine)
}
derivation.export(
    "extremal_orbit",
    [omega, r0, s, excess, velocity, eta],
    {x.name: x for x in (r_min, r_max, mz_min, mz_max, g0, g1, sine, cosine)},
    let=constants | factors | offsets | start | turning,
    summary=(
        "The range of r and of m_z, the other factor r² + g1·r + g0 of the quartic, and the start "
        "as r₀ = r_min·cosine² + r_max·sine²."
    ),
    equation="Eqs. 9, 10",
    on=Domain("0 < |s| < 1; eta is the root of energy_of_root_sum"),
)

# Everything on the orbit, in terms of the half-angle. The sine is negative while r falls.
signed_sine = sp.Symbol("sine", real=True)
place = {
    r: r_min * cosine**2 + r_max * signed_sine**2,
    mz: mz_min * cosine**2 + mz_max * signed_sine**2,
}
orbit = Domain(
    "0 < |s| < 1",
    equal={r_min: r_of_mz.subs(mz, mz_min), r_max: r_of_mz.subs(mz, mz_max)} | place,
    zero={cosine: signed_sine**2 + cosine**2 - 1},
)
radial_velocity = sp.sqrt(K * G(r)) * (mz_max - mz_min) * signed_sine * cosine
derivation.prove(
    "r ṙ/ω on the orbit",
    radial_velocity**2,
    quadratic_in_mz * G(r),
    on=orbit,
    shown=(r * principle.dotted("r") / omega) ** 2,
)

if __name__ == "__main__":
    print(derivation)
