"""The free rigid body, from Euler's equations to code for ω(t)."""

import sympy as sp

from twospin_sym.symbolic import Case, Derivation, Domain
from twospin_sym.symbolic.functions import cn, dn, sn

derivation = Derivation("The free rigid body")

I1, I2, I3, a, b, c, rate, m = sp.symbols("I1 I2 I3 a b c lambda m", positive=True)
t, *spin = sp.symbols("t omega1:4", real=True)
derivation.introduce(
    dict.fromkeys([I1, I2, I3], "the principal moments of inertia")
    | dict.fromkeys(spin, "the angular velocity ω in the body's frame")
    | dict.fromkeys([a, c], "the start ω = (a, 0, c)")
    | dict.fromkeys([b, rate, m], "constants to be found")
    | {t: "the time"}
)
body = Domain("I₁ < I₂ < I₃", positive=[I2 - I1, I3 - I2, I3 - I1])
inertia, omega = sp.diag(I1, I2, I3), sp.Matrix(spin)
flow = derivation.premise(
    "Euler's equations", sp.Symbol("omegadot"), inertia.inv() * (inertia * omega).cross(omega)
)

# The rate of each of Jacobi's functions is the product of the other two, as in Euler's equations.
waves = sp.Matrix([a * cn(rate * t, m), b * sn(rate * t, m), c * dn(rate * t, m)])
misses = waves.diff(t) - flow.subs(zip(omega, waves, strict=True))
conditions = [sp.factor(miss).as_independent(t)[0] for miss in misses]
solved = sp.solve(conditions, [b, rate, m], dict=True)[-1]
constants = {x: sp.factor(solved[x] ** 2) for x in (b, rate)}
constants = {x: sp.sqrt(square) for x, square in constants.items()} | {m: sp.factor(solved[m])}
derivation.prove_solution("The waves obey Euler's equations", list(misses), constants, on=body)
derivation.prove("They start as they should", waves.subs(t, 0), sp.Matrix([a, 0, c]))

tumble = derivation.export(
    "tumble",
    [I1, I2, I3, a, c, t],
    {"omega": waves},
    let=constants,
    summary="The angular velocity at the time t, from (a, 0, c).",
    on=body,
)


@derivation.check(tumble, "Taylor integration of Euler's equations")
def integrated(ctx, rng):
    def euler(t, w):
        return [-w[1] * w[2], w[2] * w[0], -w[0] * w[1] / 3]

    # About the third axis, about the first, and very near the separatrix, where m = 1.
    for a in (ctx.mpf(0.5), ctx.mpf(2), ctx.sqrt(3 - ctx.mpf(1e-12))):
        time = ctx.mpf(rng.uniform(1, 2))
        inputs = {"I1": 1, "I2": 2, "I3": 3, "a": a, "c": 1, "t": time}
        yield Case(inputs, {"omega": ctx.odefun(euler, 0, [a, 0, 1])(time)})
