"""The spherical pendulum, from its equations of motion to its period and precession."""

import sympy as sp

from twospin_sym import integrate_elliptic
from twospin_sym.symbolic import Case, Derivation, Domain, first_integrals, rate_along, tidy

derivation = Derivation("The spherical pendulum")

# Mass, length and gravity are 1. The bob is at q, with angular momentum L; z points up.
x, y, z, Lx, Ly, Lz, E, a, b, c = sp.symbols("x y z L_x L_y L_z E a b c", real=True)
q, L = sp.Matrix([x, y, z]), sp.Matrix([Lx, Ly, Lz])
velocity = derivation.premise("The bob turns about L", sp.Symbol("qdot"), L.cross(q))
torque = derivation.premise("Gravity's torque", sp.Symbol("Ldot"), q.cross(sp.Matrix([0, 0, -1])))
flow = dict(zip([*q, *L], [*velocity, *torque], strict=True))

constants = first_integrals(flow, 2)
for constant in constants:
    rate = sp.Derivative(constant, sp.Symbol("t"))
    derivation.prove("A constant of motion", rate_along(constant, flow), 0, shown=rate)
_, length, energy, twist = constants
levels = [twist, length - 1, energy + Lz**2 - 2 * E]
motion = Domain(
    "|q| = 1, q·L = 0, energy E",
    zero={Lx: levels[0], x: levels[1], Ly: sp.resultant(levels[2], twist, Lx)},
)

climbing, turning = flow[z] ** 2, rate_along(sp.atan2(y, x), flow)
_, P = sp.groebner(levels, Lx, Ly, x, y, z, order="lex").reduce(climbing)
derivation.prove(
    "The height moves in a cubic", climbing, P, on=motion, shown=sp.Symbol("zdot") ** 2
)
turning = derivation.prove(
    "The azimuth", turning, tidy(turning, motion), on=motion, shown=sp.Symbol("phidot")
)

# The lowest and highest points a and b are roots of P. They fix E, Lz and the third root c.
factored = sp.LC(P, z) * (z - a) * (z - b) * (z - c)
solution = sp.solve(sp.Poly(P - factored, z).coeffs(), [E, Lz**2, c], dict=True)[0]
known = {E: tidy(solution[E]), Lz: sp.sqrt(tidy(solution[Lz**2])), c: tidy(solution[c])}
swinging = Domain("−1 < a < b < −a, Lz > 0", equal=known)
derivation.prove("P by its roots", P, factored, on=swinging)

period, azimuth = (
    2 * integrate_elliptic(R, factored, (z, a, b), order=[-1, a, b, 1, c], derivation=derivation)
    for R in (1, turning / Lz)
)
swing = derivation.export(
    "swing",
    [a, b],
    {"period": period, "precession": Lz * azimuth - sp.pi},
    let=known,
    summary="The period of the height between a and b, and how far the orbit turns meanwhile.",
    on=swinging,
)


@derivation.check(swing, "Taylor integration of Newton's law")
def integrated(ctx, rng):
    def newton(t, state):
        (x, y, z), v = state[:3], state[3:]
        tension = ctx.fdot(v, v) - z
        return [*v, -tension * x, -tension * y, -tension * z - 1]

    for _ in range(2):
        lowest, speed = ctx.mpf(rng.uniform(-0.9, -0.6)), ctx.mpf(rng.uniform(1.5, 2.5))
        path = ctx.odefun(newton, 0, [ctx.sqrt(1 - lowest**2), 0, lowest, 0, speed, 0])
        top = ctx.findroot(lambda t, path=path: path(t)[5], (0.3, 2), solver="anderson")
        x, y, highest = path(top)[:3]
        yield Case(
            {"a": lowest, "b": highest},
            {"period": 2 * top, "precession": 2 * ctx.atan2(y, x) - ctx.pi},
        )
