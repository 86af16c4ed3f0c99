"""Kepler's equation: a formula that holds a root, and its derivatives."""

import sympy as sp

from twospin_sym.symbolic import Case, Derivation, Domain
from twospin_sym.symbolic.functions import root_of

derivation = Derivation("Kepler's equation")

M, E = sp.symbols("M E", real=True)
e = sp.Symbol("e", nonnegative=True)
derivation.introduce({E: "the eccentric anomaly", e: "the eccentricity"})
ellipse = Domain("0 ≤ e < 1", positive=[1 - e])
mean = derivation.premise("The mean anomaly grows with the time", M, E - e * sp.sin(E))

# What `root_of` takes on trust: the function is monotone, and changes sign in the bracket.
derivation.prove_positive("M rises with E", mean.diff(E), on=ellipse)
derivation.prove_at_most("E is within 1 of M", (E - mean) ** 2, 1, on=ellipse)
anomaly = root_of(mean - M, (E, M - 1, M + 1))

# The semi-major axis and the mean motion are 1. `diff` knows the implicit function theorem.
place = sp.Matrix([sp.cos(anomaly) - e, sp.sqrt(1 - e**2) * sp.sin(anomaly)])
orbit = derivation.export(
    "orbit",
    [M, e],
    {"E": anomaly, "place": place, "velocity": place.diff(M)},
    summary="The planet at the time M after its perihelion.",
    on=ellipse,
)


@derivation.check(orbit, "Taylor integration of Newton's law")
def integrated(ctx, rng):
    def newton(t, state):
        x, y, *velocity = state
        pull = ctx.hypot(x, y) ** -3
        return [*velocity, -pull * x, -pull * y]

    for _ in range(2):
        e, time = ctx.mpf(rng.uniform(0, 0.5)), ctx.mpf(rng.uniform(0.5, 1.5))
        x, y, *velocity = ctx.odefun(newton, 0, [1 - e, 0, 0, ctx.sqrt((1 + e) / (1 - e))])(time)
        angle = ctx.atan2(y / ctx.sqrt(1 - e**2), x + e)
        yield Case({"M": time, "e": e}, {"E": angle, "place": [x, y], "velocity": velocity})
