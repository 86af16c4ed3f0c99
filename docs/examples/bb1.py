"""Wimperis's composite pulse BB1: its phase, and the exact order of its error."""

import sympy as sp

from twospin_sym.symbolic import Case, Derivation, Domain, tidy

derivation = Derivation("The order of BB1's error")

theta, phi, epsilon, alpha, beta = sp.symbols("theta phi epsilon alpha beta", real=True)
derivation.introduce(
    {theta: "the angle that is wanted, about x", phi: "a phase to be found"}
    | {epsilon: "the relative error of the field's amplitude"}
    | {alpha: "the angle of a pulse", beta: "its phase"}
)
pauli = [sp.Matrix([[0, 1], [1, 0]]), sp.Matrix([[0, -sp.I], [sp.I, 0]])]
X, Y = map(derivation.define, ["Pauli's matrices"] * 2, sp.symbols("sigma_x sigma_y"), pauli)
one, axis = sp.eye(2), sp.cos(beta) * X + sp.sin(beta) * Y
rotation = derivation.premise(
    "A pulse is a rotation",
    sp.Function("R")(alpha, beta),
    sp.cos(alpha / 2) * one - sp.I * sp.sin(alpha / 2) * axis,
)


def R(angle, phase):
    return rotation.subs({alpha: angle, beta: phase})


scale = 1 + epsilon
U = derivation.premise(
    "The sequence, with every angle in error",
    sp.Symbol("U"),
    R(sp.pi * scale, phi)
    * R(2 * sp.pi * scale, 3 * phi)
    * R(sp.pi * scale, phi)
    * R(theta * scale, 0),
)
V = derivation.define("What is left beside the wanted rotation", sp.Symbol("V"), U * R(theta, 0).H)


def coefficient(order, on):
    """Of ε to this power in V. It is a proposal, which the next step proves."""
    return tidy(V.diff(epsilon, order).subs(epsilon, 0) / sp.factorial(order), on)


def remainder(order):
    return sp.O(epsilon**order, epsilon) * sp.ones(2)


A = derivation.define("The term of first order", sp.Symbol("A"), coefficient(1, Domain()))
derivation.prove("For any phase", V, one + epsilon * A + remainder(2))

possible = Domain("|θ| ≤ 4π", nonnegative=[4 * sp.pi - theta, 4 * sp.pi + theta])
root = min(sp.solve(A[0, 1], phi), key=sp.count_ops)  # the other is its mirror image
phase = derivation.prove_solution("The phase that cancels it", list(A), {phi: root}, on=possible)
tuned = possible.also(equal=phase)

B = derivation.define("The term of third order", sp.Symbol("B"), coefficient(3, tuned))
derivation.prove("The second order goes too", V, one + epsilon**3 * B + remainder(4), on=tuned)

F = derivation.define("The fidelity", sp.Symbol("F"), abs(V.trace()) / 2)
c = derivation.define("A coefficient", sp.Symbol("c"), tidy(B.det() / 2, possible))
derivation.prove("It vanishes if B does", B.det(), 2 * c, on=possible)
derivation.prove("The infidelity", 1 - F, c * epsilon**6 + sp.O(epsilon**7, epsilon), on=tuned)
inside = Domain("0 < |θ| < 4π", positive=possible.nonnegative, nonzero=[theta])
derivation.prove_positive("So B is not 0, and the orders 3 and 6 are exact", c, on=inside)

bb1 = derivation.export(
    "bb1",
    [theta],
    {"phi": root, "c": c},
    summary="The phase, and the infidelity's leading coefficient.",
    on=inside,
)


@derivation.check(bb1, "matrix exponentials at a tiny error")
def propagated(ctx, rng):
    def left(angle, phase, error):
        total = ctx.eye(2)
        pulses = [(ctx.pi, phase), (2 * ctx.pi, 3 * phase), (ctx.pi, phase), (angle, 0)]
        for a, p in [*((a * (1 + error), p) for a, p in pulses), (-angle, 0)]:
            total *= ctx.expm(ctx.matrix([[0, ctx.expj(-p)], [ctx.expj(p), 0]]) * a / 2j)
        return total

    for angle in (ctx.mpf(rng.uniform(0.5, 6)), ctx.mpf(rng.uniform(-6, -0.5))):
        error = +ctx.eps
        with ctx.workprec(8 * ctx.prec):
            p = ctx.findroot(
                lambda p, a=angle, e=error: left(a, p, e**3)[0, 1].imag / e**3, 1.6, tol=error**6
            )
            V = left(angle, p, error)
            size = (1 - abs(V[0, 0] + V[1, 1]) / 2) / error**6
        yield Case({"theta": angle}, {"phi": +p, "c": +size})
