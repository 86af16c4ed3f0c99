"""The quartic P(u), and the substitution that makes it even (Eqs. 17 and 19, App. A.2).

The paper's λ₂ is infinite on the border between the columns of Table 1. So the results are also
given in λ₁ and m = λ₁/λ₂, which is 0 there, positive in the real column and negative in the other.
"""

import sympy as sp

from twospin_sym.derivations import reduction
from twospin_sym.derivations.maximum_principle import omega, r, r0, s
from twospin_sym.derivations.pole_lemma import m, z
from twospin_sym.symbolic import Derivation, Domain, tidy
from twospin_sym.symbolic.linear import solve_linear

derivation = Derivation("The quartic")

u, C, beta1, beta2, S, delta, lambda1 = sp.symbols("u C beta1 beta2 S delta lambda1", positive=True)
A, B, lam, lambda2 = sp.symbols("A B lambda lambda2", real=True)

# Eq. 17. With u = 1/r, the quartic Q(r) turns into one with leading term −u⁴.
reversed_Q = sp.Poly(sp.expand(u**4 * reduction.Q.subs(r, 1 / u)), u)
_, _, *lower = (tidy(-x / reversed_Q.LC()) for x in reversed_Q.all_coeffs())
coefficients = {A: lower[0], B: lower[1], C: -lower[2]}
P = derivation.define("The quartic", sp.Symbol("P"), -(u**4) + A * u**2 + B * u - C)
for symbol, value in coefficients.items():
    derivation.define("Its coefficient", symbol, value, equation="Eq. 17")
moving = Domain("s ≠ 0, P(u) > 0", equal=coefficients, positive=[reversed_Q.as_expr()])
forward = Domain(
    "P(u) > 0, s > 0, u rising; reversing s or u flips both signs",
    equal=coefficients,
    positive=[*moving.positive, s],
)
time_per_u = reduction.time_per_radius.subs(r, 1 / u) / u**2  # t rises as u does


def over_root(name: str, rate: sp.Expr, shown: sp.Expr) -> sp.Expr:
    """The rational function R with which a rate is R/√P."""
    numerator = sp.sqrt(tidy(rate**2 * P, moving))
    derivation.prove(name, rate, numerator / sp.sqrt(P), on=forward, equation="Eq. 17", shown=shown)
    return numerator


t = sp.Symbol("t")
time_numerator = over_root("The time", omega * s * time_per_u, omega * s * sp.Derivative(t, u))
phase_numerator = over_root(
    "The phase", reduction.alpha_rate.subs(r, 1 / u) * time_per_u, sp.Derivative(reduction.alpha, u)
)

# The signs of B and C leave two sign changes, so by Descartes' rule P has at most two positive
# roots. P is negative at 0 and at ∞, and not negative at the start, so it has two: β₁ ≤ β₂.
for symbol in (B, C):
    derivation.prove_positive(
        "A sign for Descartes' rule", s**2 * symbol, on=Domain("s ≠ 0", equal=coefficients)
    )
derivation.prove(
    "P at the start, which is not negative as |m(0)|² = 2 − r₀² ≥ s²/r₀²",
    P.subs(u, 1 / r0),
    tidy(P.subs(u, 1 / r0), moving),
    on=moving,
    shown=sp.Function("P")(1 / r0),
)
derivation.export(
    "quartic",
    [omega, r0, s],
    {"A": A, "B": B, "C": C, "discriminant": sp.discriminant(P, u)},
    let=coefficients,
    summary="P = −u⁴ + Au² + Bu − C. A negative discriminant means Table 1's complex column.",
    equation="Eq. 17",
    on=Domain("s ≠ 0"),
)

# P = Q₁Q₂, where Q₁ holds the roots β and Q₂ the roots γ.
in_roots = solve_linear([P.subs(u, beta) for beta in (beta1, beta2)], [A, B])
Q1 = derivation.define("The first factor", sp.Symbol("Q_1"), (u - beta1) * (beta2 - u))
Q2 = sp.collect(sp.expand(tidy(P.xreplace(in_roots) / Q1)), u)
derivation.prove(
    "The second factor",
    P / Q1,
    Q2,
    on=Domain("P(β₁) = P(β₂) = 0, β₁ ≠ β₂", equal=in_roots),
    equation="App. A.2",
    shown=sp.Symbol("Q_2"),
)
beta_product, gamma_product = sp.symbols("p g", positive=True)
symmetric = {S: beta1 + beta2, beta_product: beta1 * beta2, gamma_product: Q2.subs(u, 0)}
factors = sp.Matrix([-(u**2) + S * u - beta_product, u**2 + S * u + gamma_product])
for symbol, value in symmetric.items():
    derivation.define("An abbreviation", symbol, value)
derivation.prove("Both factors", sp.Matrix([Q1, Q2]), factors, on=Domain(equal=symmetric))

# Eq. 19. Q₁ − λQ₂ is a square where its discriminant, a quadratic in λ, vanishes.
pencil = factors[0] - lam * factors[1]
discriminant = sp.discriminant(pencil, u)
square, linear, constant = (sp.expand(x) for x in sp.Poly(discriminant, lam).all_coeffs())
scale, delta_value = sp.expand(linear**2 - 4 * square * constant).as_content_primitive()
derivation.define("Its own discriminant, up to a factor", delta, delta_value, equation="Eq. 19")
D = sp.Symbol("D", positive=True)
D_value = derivation.define("A denominator", D, (sp.sqrt(scale * delta) - linear) / 2)
# These forms of the two roots have no 0/0 on the border, where `square` vanishes.
lambdas = {lambda1: constant / D, lambda2: D / square}
roots = Domain("0 < β₁ < β₂, C > 0", equal={D: D_value}, zero={delta: delta - delta_value})
for symbol, value in lambdas.items():
    derivation.define("A root", symbol, value, equation="Eq. 19")
    derivation.prove(
        "It makes a square",
        discriminant.subs(lam, value),
        0,
        on=roots,
        equation="Eq. 19",
        shown=discriminant.subs(lam, symbol),
    )

# The ranges: 0 < λ₁ < 1 < |λ₂|, and λ₂ has the sign of Q₂'s discriminant.
gap = beta_product - gamma_product
derivation.prove_positive("δ exceeds a square", sp.expand(delta_value - gap**2), on=roots)
derivation.prove_positive("D is positive", D, on=roots)
derivation.prove_positive(
    "λ₁ > 0",
    (constant.xreplace(symmetric) / D),
    on=roots.also(positive=[beta2 - beta1]),
    equation="App. A.1",
)
derivation.prove_positive("λ₁ < 1", 1 - lambdas[lambda1], on=roots, equation="App. A.1")
derivation.prove_positive("1/λ₂ < 1", 1 - 1 / lambdas[lambda2], on=roots, equation="App. A.1")
any_real = sp.Symbol("w", real=True)
visibly_positive = (2 * S**2 + (any_real**2 + sp.expand(delta_value - gap**2)) / sp.sqrt(delta)) / D
derivation.prove(
    "1 + 1/λ₂ as a sum of squares",
    1 + 1 / lambdas[lambda2],
    visibly_positive,
    on=roots.also("w = √δ + p − g", equal={any_real: sp.sqrt(delta) + gap}),
)
derivation.prove_positive("1/λ₂ > −1", visibly_positive, on=roots, equation="App. A.1")
derivation.prove(
    "λ₂ is positive just where the γ are real",
    D / lambdas[lambda2],
    sp.discriminant(factors[1], u),
    on=roots,
    shown=D / lambda2,
    equation="App. A.1",
)

# From the roots to the λ, in an order that keeps digits. Table 1 starts with the same lines.
from_roots = symmetric | {
    delta: gap**2 + sp.factor(delta_value - gap**2),
    D: D_value,
    lambda1: sp.factor(constant.xreplace(symmetric)) / D,
}
derivation.prove(
    "δ and λ₁ with no difference of large numbers",
    sp.Matrix([delta_value, lambdas[lambda1]]),
    sp.Matrix([from_roots[delta], from_roots[lambda1]]),
    on=Domain(roots.text, equal=symmetric),
    shown=sp.Matrix([delta, lambda1]),
)
m_value = derivation.define("The parameter λ₁/λ₂", m, lambda1 * square / D)
derivation.export(
    "table1_lambdas",
    [beta1, beta2, C],
    {"lambda1": lambda1, "lambda2": lambdas[lambda2]},
    let=from_roots,
    summary="The two λ for which Q1 − λ·Q2 is a square, from the positive roots of P.",
    equation="Eq. 19",
    on=roots.also("λ₂ is infinite on the border of the columns"),
)

# From here on S, λ₁ and λ₂ are the parameters. The discriminant is linear in p and g.
products = solve_linear([discriminant.subs(lam, x) for x in lambdas], [beta_product, gamma_product])
products_in_m = {x: tidy(value.subs(lambda2, lambda1 / m)) for x, value in products.items()}
derivation.prove(
    "The products of the roots, from λ₁ and m = λ₁/λ₂",
    sp.Matrix(list(products_in_m)),
    sp.Matrix(list(products_in_m.values())),
    on=roots.also(equal={lambda1: lambdas[lambda1], m: m_value}),
)
pencil = pencil.xreplace(products)
centres = [solve_linear([pencil.subs(lam, x).diff(u)], [u])[u] for x in lambdas]
squares = sp.symbols("X_1:3", real=True)
unknown_factors = sp.symbols("Q_1:3", real=True)
in_squares = solve_linear(
    [
        unknown_factors[0] - x * unknown_factors[1] - pencil.subs(lam, x).diff(u, 2) / 2 * X
        for x, X in zip(lambdas, squares, strict=True)
    ],
    unknown_factors,
)
weights = tidy(sp.Matrix(list(in_squares.values())).jacobian(squares))
sums_of_squares = derivation.prove(
    "Both factors are sums of the same two squares",
    factors.xreplace(products),
    weights * sp.Matrix([(u - centre) ** 2 for centre in centres]),
    on=Domain("off the border"),
    equation="App. A.2",
    shown=sp.Matrix(unknown_factors),
)

# The ranges just proved, as a chart. The hypotheses p > 0 and g > 0 complete the domain.
a, b = sp.symbols("a b", positive=True)
both_columns = Domain(
    "0 < β₁ < β₂, C > 0",
    equal={lambda2: lambda1 / m},
    positive=list(products_in_m.values()),
    chart={lambda1: a / (1 + a), m: a / (1 + a) * (1 - b) / (1 + b)},
)
c1, c2 = (tidy(centre, both_columns) for centre in centres)
factors_in_m = factors.xreplace(products_in_m)

# z is the ratio of the two linear forms, scaled to be ∓1 where Q₁ vanishes.
stretch = tidy(sp.sqrt(-weights[0, 0] / weights[0, 1]), both_columns)
z_of_u = derivation.define(
    "The substitution", z, stretch * (u - c1) / (u - c2), equation="App. A.2"
)
even_factors = sp.Matrix([1 - z**2, 1 - m * z**2])
scales = [
    tidy(even.subs(z, z_of_u) * (u - c2) ** 2 / factor)
    for even, factor in zip(even_factors, factors_in_m, strict=True)
]
derivation.prove(
    "It makes both factors even",
    even_factors.subs(z, z_of_u),
    sp.Matrix([x * Q / (u - c2) ** 2 for x, Q in zip(scales, unknown_factors, strict=True)]),
    on=both_columns.also(equal=dict(zip(unknown_factors, factors_in_m, strict=True))),
    equation="App. A.2",
    shown=even_factors,
)
derivation.prove_positive("Its pole is at a negative u", -c2, on=both_columns)
derivation.prove_positive(
    "So it rises, from −1 at β₁ to 1 at β₂", tidy(z_of_u.diff(u), both_columns), on=both_columns
)

if __name__ == "__main__":
    print(derivation)
