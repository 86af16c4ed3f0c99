"""The paper's reduction, for any two offsets ω₁, ω₂ and any bound b on the field."""

import sympy as sp

from twospin_sym.derivations import maximum_principle as paper
from twospin_sym.symbolic import Case, Derivation, Domain, first_integrals, rate_along, tidy

derivation = Derivation("Unequal offsets and a general field bound")

omega1, omega2, s, alpha, r_dot = sp.symbols("omega1 omega2 s alpha r_dot", real=True)
b, r, r0 = sp.symbols("b r r0", positive=True)
lx, ly, mx, my, mz = sp.symbols("ell_x ell_y m_x m_y m_z", real=True)
ell, m, radius = sp.Matrix([lx, ly, 0]), sp.Matrix([mx, my, mz]), sp.sqrt(lx**2 + ly**2)
derivation.introduce(
    {omega1: "the offset of spin 1", omega2: "that of spin 2", b: "the bound on the field"}
    | {r: "the length of ℓ", r0: "its value at the start", r_dot: "its rate"}
    | {alpha: "the direction of ℓ", s: "the constant ℓ·m"}
)

# The paper's flow of one momentum holds for any offset and any field.
field = derivation.premise("The optimal field", sp.Symbol("u"), b * ell[:2, :] / radius)
rate1, rate2 = (
    paper.L_rate.subs(zip([*paper.L, paper.offset, paper.ux, paper.uy], values, strict=True))
    for values in ([*(ell + m) / 2, omega1, *field], [*(ell - m) / 2, omega2, *field])
)
derivation.prove("Where ℓz is 0, so is its rate", (rate1 + rate2)[2], 0)
flow = dict(zip([lx, ly, *m], [*(rate1 + rate2)[:2], *(rate1 - rate2)], strict=True))

hamiltonian, norm, overlap = constants = first_integrals(flow, 2, also=[radius])
for constant in constants:
    derivation.prove_rate("A constant of motion", constant, flow, 0)

# At the start r = r₀, mz = 0 and |ℓ|² + |m|² = 2. The constants then give m from r and its rate.
polar = {lx: r * sp.cos(alpha), ly: r * sp.sin(alpha)}
start = hamiltonian.subs({radius: r0, mz: 0})
conditions = sp.Matrix([hamiltonian - start, overlap - s, rate_along(radius, flow) - r_dot])
in_polar = Domain("r > 0, ω₁ ≠ ω₂", equal=polar, nonzero=[omega1 - omega2])
solution = sp.solve(tidy(conditions, in_polar), list(m))
derivation.prove_solution("m on an extremal", conditions, solution, on=in_polar)
on_orbit = in_polar.also(equal=solution)

azimuth = sp.atan2(ly, lx)
law_of_areas = derivation.prove_rate(
    "The law of areas", azimuth, flow, tidy(rate_along(azimuth, flow), on_orbit), on=on_orbit
)
excess = tidy(norm - 2, on_orbit)
(speed_squared,) = sp.solve(excess, r_dot**2)
derivation.prove("The energy", r_dot**2, speed_squared, on=on_orbit.also(zero={r_dot: excess}))

rates = derivation.export(
    "rates",
    [omega1, omega2, b, r0, s, r],
    {"alpha_dot": law_of_areas, "r_dot_squared": speed_squared},
    summary="How ℓ turns and stretches at the radius r.",
    on=Domain("r > 0, ω₁ ≠ ω₂"),
)


@derivation.check(rates, "Taylor integration of both momenta")
def integrated(ctx, rng):
    for _ in range(3):
        w1, w2, bound, tilt, turn = (ctx.mpf(rng.uniform(0.3, 1.3)) for _ in range(5))

        def moving(t, L, offsets=(-w1, w2), bound=bound):
            u = bound * ctx.sign(ctx.mpc(L[0] + L[3], L[1] + L[4]))
            return [
                rate
                for w, (x, y, z) in zip(offsets, (L[:3], L[3:]), strict=True)
                for rate in (w * y - u.imag * z, u.real * z - w * x, u.imag * x - u.real * y)
            ]

        first, second = ctx.cos(tilt), ctx.sin(tilt) * ctx.expj(turn)
        L = ctx.odefun(moving, 0, [first, 0, 0, second.real, second.imag, 0])(0.1)
        now, rate = (ctx.mpc(x[0] + x[3], x[1] + x[4]) for x in (L, moving(0, L)))
        yield Case(
            {"omega1": -w1, "omega2": w2, "b": bound, "r": abs(now)}
            | {"r0": abs(first + second), "s": ctx.cos(2 * tilt)},
            {"alpha_dot": (rate / now).imag, "r_dot_squared": (rate / ctx.sign(now)).real ** 2},
        )
