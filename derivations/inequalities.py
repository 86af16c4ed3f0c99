"""The inequalities of lengths and angles that the proofs of optimality rest on.

Each function gives one of them at some values, for `using`.
"""

from collections.abc import Iterable
from itertools import combinations

import sympy as sp

from twospin_sym.derivations.maximum_principle import components, t, vector
from twospin_sym.symbolic import Derivation, Domain
from twospin_sym.symbolic.steps.step import Step

derivation = Derivation("Lengths and angles")

Instance = tuple[Step, dict[sp.Expr, sp.Expr]]

e, f = vector("e_x e_y e_z"), vector("f_x f_y f_z")
A, B, product, first, second = sp.symbols("A B p e_2 f_2", real=True)
derivation.introduce(
    dict.fromkeys([*e, *f], "two vectors e and f")
    | dict.fromkeys([A, B], "bounds on their lengths")
    | dict.fromkeys([product, first, second], "e·f, |e|² and |f|²")
)
derivation.prove_positive("A squared cross product", e.cross(f).dot(e.cross(f)), strict=False)
derivation.prove_at_most(
    "Cauchy's inequality", e.dot(f) ** 2, e.dot(e) * f.dot(f), using=["A squared cross product"]
)
derivation.prove_at_most(
    "Its root",
    product,
    A * B,
    on=Domain(
        nonnegative=[A, B, first, second, A**2 - first, B**2 - second, first * second - product**2]
    ),
)
derivation.prove_at_most(
    "A dot product",
    e.dot(f),
    A * B,
    on=Domain("|e| ≤ A, |f| ≤ B", nonnegative=[A, B, A**2 - e.dot(e), B**2 - f.dot(f)]),
    using=[
        "Cauchy's inequality",
        ("Its root", {product: e.dot(f), first: e.dot(e), second: f.dot(f)}),
    ],
)


def dot_bound(
    left: Iterable[sp.Expr], right: Iterable[sp.Expr], a: sp.Expr = 1, b: sp.Expr = 1
) -> Instance:
    """That left·right ≤ ab, for vectors in the plane or in space of lengths up to a and b."""
    values = dict(zip(e, [*left, 0], strict=False)) | dict(zip(f, [*right, 0], strict=False))
    return derivation.step("A dot product"), values | {A: a, B: b}


multiple = sp.Symbol("lambda", real=True)
derivation.introduce({multiple: "a factor"})
derivation.prove_at_most(
    "The length of a multiple",
    multiple**2 * e.dot(e),
    (B * A) ** 2,
    on=Domain("|e| ≤ |A|, |λ| ≤ |B|", nonnegative=[A**2 - e.dot(e), B**2 - multiple**2]),
)


def scaled(factor: sp.Expr, plane: sp.Matrix, most: sp.Expr, length: sp.Expr) -> Instance:
    """That a factor up to `most` times a vector up to a length is no longer than their product."""
    values = components([multiple, *e, B, A], [factor, *plane, 0, most, length])
    return derivation.step("The length of a multiple"), values


summands = [vector(f"a_{i}x a_{i}y") for i in "123"]
bounds = sp.symbols("b_1:4", nonnegative=True)
derivation.introduce(
    dict.fromkeys(sp.flatten(summands), "three vectors in the plane")
    | dict.fromkeys(bounds, "bounds on their lengths")
)
total, bounded = sum(summands, sp.zeros(2, 1)), [*zip(summands, bounds, strict=True)]
derivation.prove_at_most(
    "The length of a sum",
    total.dot(total),
    sum(bounds) ** 2,
    on=Domain(nonnegative=[b**2 - a.dot(a) for a, b in bounded]),
    using=[dot_bound(x, y, a, b) for (x, a), (y, b) in combinations(bounded, 2)],
)


def summed(vectors: list[sp.Matrix], lengths: list[sp.Expr]) -> Instance:
    """That the sum of three vectors in the plane is no longer than that of their lengths."""
    values = components(sp.flatten([*summands, bounds]), sp.flatten([*vectors, lengths]))
    return derivation.step("The length of a sum"), values


for x in (A, B):
    derivation.prove_at_most(f"A minimum is at most {x}", sp.Min(A, B), x)
derivation.prove_positive("It is positive if both are", sp.Min(A, B), on=Domain(positive=[A, B]))
MINIMUM = derivation.steps[-3:]
derivation.prove_at_most(
    "A bound on both is one on their maximum",
    sp.Max(A, B),
    multiple,
    on=Domain(nonnegative=[multiple - A, multiple - B]),
)
MAXIMUM = derivation.steps[-1]

derivation.prove_positive("A sine up to π", sp.sin(t), on=Domain(positive=[t, sp.pi - t]))
SINE = derivation.steps[-1]

# An angle that changes at a bounded rate. It is followed by its cosine, which has no corners.
cosine_of = sp.Function("c", real=True)
c, speed = cosine_of(t), sp.Symbol("k", positive=True)
t0, t1, gamma, gamma1, Gamma = sp.symbols("t_0 t_1 gamma gamma_1 Gamma", real=True)
derivation.introduce(
    dict.fromkeys([t0, t1], "two times")
    | dict.fromkeys([gamma, gamma1, Gamma], "bounds on an angle, whose cosine is c(t)")
    | {speed: "a bound on its rate"}
)
keeps_up = Domain(
    "the angle's rate is at most 1",
    nonnegative=[1 - c**2 - c.diff(t) ** 2],
    positive=[gamma, sp.pi - gamma1, cosine_of(gamma) - sp.cos(gamma)],
    over=(t, gamma, gamma1),
)
derivation.prove_by_rate(
    "An angle that starts below t stays below it",
    (c - sp.cos(t)) / sp.sin(t),
    ">",
    0,
    on=keeps_up,
    using=[SINE, dot_bound([c, -c.diff(t)], [sp.cos(t), sp.sin(t)])],
)
derivation.prove_at_most(
    "So it ends below any greater bound",
    sp.cos(Gamma),
    cosine_of(gamma1),
    strict=True,
    on=keeps_up.also(nonnegative=[Gamma - gamma1, sp.pi - Gamma]),
    using=[(SINE, {t: gamma1}), ("An angle that starts below t stays below it", {t: gamma1})],
)
grown = gamma + speed * (t1 - t0)
derivation.prove_at_most(
    "An angle that changes at the rate k at most",
    sp.cos(Gamma),
    cosine_of(t1),
    strict=True,
    on=Domain(
        "it starts below γ",
        nonnegative=[speed**2 * (1 - c**2) - c.diff(t) ** 2, Gamma - grown, sp.pi - Gamma],
        positive=[gamma, sp.pi - grown, cosine_of(t0) - sp.cos(gamma)],
        over=(t, t0, t1),
    ),
    using=[
        (
            "So it ends below any greater bound",
            {c: cosine_of(t0 + (t - gamma) / speed), gamma1: grown},
        )
    ],
)


def angle_bound(
    cosine: sp.Expr, k: sp.Expr, times: Iterable[sp.Expr], bounds: Iterable[sp.Expr]
) -> Instance:
    """That an angle below one bound at one time is below the other bound at the other time."""
    values = dict(zip((t0, t1, gamma, Gamma), (*times, *bounds), strict=True))
    step = derivation.step("An angle that changes at the rate k at most")
    return step, values | {c: cosine, speed: k}


derivation.prove_at_most(
    "A greater angle has a smaller cosine",
    sp.cos(Gamma),
    sp.cos(gamma),
    strict=True,
    on=Domain(positive=[Gamma - gamma], nonnegative=[gamma, sp.pi - Gamma]),
)
derivation.prove_by_rate(
    "One that is no smaller has no greater cosine",
    sp.cos(t),
    "<=",
    sp.cos(gamma),
    on=Domain(nonnegative=[gamma], over=(t, gamma, sp.pi)),
    using=[SINE],
)


def not_rising(first: sp.Expr, second: sp.Expr) -> Instance:
    """That the cosine does not rise from one angle to the same or a greater one, up to π."""
    step = derivation.step("One that is no smaller has no greater cosine")
    return step, {gamma: first, t: second}


def falling(smaller: sp.Expr, greater: sp.Expr) -> Instance:
    """That the cosine falls from one angle to another, between 0 and π."""
    return derivation.step("A greater angle has a smaller cosine"), {gamma: smaller, Gamma: greater}


if __name__ == "__main__":
    print(derivation)
