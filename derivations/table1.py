"""Both columns of Table 1, as cases of the pole lemma (Eq. 18).

The signs are definite: ΣAᵢIᵢ = ∫du/(u√P) and ΣBᵢJᵢ = ∫u du/√P, from u₀ to u. The Iᵢ and Jᵢ are the
paper's, and m = λ₁/λ₂.
"""

from typing import NamedTuple

import sympy as sp

from twospin_sym.derivations import pole_lemma as lemma
from twospin_sym.derivations import quartic
from twospin_sym.derivations.pole_lemma import kappa, m, z
from twospin_sym.derivations.quartic import C, beta1, beta2, both_columns, u
from twospin_sym.symbolic import Derivation, Formula, tidy
from twospin_sym.symbolic.domain import EVERYWHERE
from twospin_sym.symbolic.linear import solve_linear

derivation = Derivation("Table 1")

u0, K, Q1 = sp.symbols("u0 K Q1", positive=True)
c1, c2, sigma, cosine, ratio, n, slope = sp.symbols("c1 c2 sigma cosine ratio n slope", real=True)
substitution = {K: quartic.stretch, c1: quartic.c1, c2: quartic.c2}
P = sp.prod(quartic.factors_in_m)
motion = both_columns.also("β₁ < u < β₂", equal=substitution, positive=quartic.factors_in_m)

z_of_u = K * (u - c1) / (u - c2)
u_of_z = solve_linear([(z - z_of_u) * (u - c2)], [u], both_columns)[u]
per_z = (lemma.measure.subs(z, z_of_u) * z_of_u.diff(u)).xreplace(substitution)
density = tidy(1 / (sp.sqrt(P) * per_z), motion)
derivation.prove(
    "du/√P is a constant times the lemma's measure",
    1 / (sp.sqrt(P) * per_z),
    density,
    on=motion,
    equation="App. A.2",
    shown=sp.Derivative(u, z) / (sp.sqrt(sp.Symbol("P")) * lemma.measure),
)

# The lemma's elementary part is odd_factor·atan(slope·ratio), with ratio = √((1 − z²)/(1 − mz²)).
(arctangent,) = lemma.odd_kind.atoms(sp.atan)
lemma_domain = lemma.domain.also(positive=[1 - m])


def in_n(even: sp.Expr) -> sp.Expr:
    """An even function of the lemma's κ, as a signed root of a rational function of n = κ²."""
    square = sp.cancel(tidy(even**2, lemma_domain))
    return tidy(even / sp.sqrt(square), lemma_domain) * sp.sqrt(square.subs(kappa, sp.sqrt(n)))


odd_factor = in_n(lemma.odd_kind / arctangent)
odd_slope = in_n(arctangent.args[0] * lemma.delta / lemma.cosine)


class Integral(NamedTuple):
    """One integral of Eq. 17, by the lemma, with the amplitude arcsin z."""

    name: str
    numerator: sp.Expr
    subscript: str
    n: sp.Expr
    slope: sp.Expr
    coefficients: list[sp.Expr]


def by_lemma(name: str, numerator: sp.Expr, subscript: str) -> Integral:
    matched = lemma.match(numerator.subs(u, u_of_z), EVERYWHERE)

    def here(general: sp.Expr) -> sp.Expr:
        return tidy(tidy(general.xreplace(matched)).xreplace(substitution), both_columns)

    characteristic = derivation.define(
        f"The characteristic of the {name}", sp.Symbol(f"n_{subscript}"), here(lemma.n)
    )
    for claim, gap in (("n < 1", 1 - characteristic), ("n > m", characteristic - m)):
        derivation.prove_positive(f"The lemma applies, as {claim}", tidy(gap), on=both_columns)
    odd, first, third = (density * here(weight) for weight in lemma.weights)
    coefficients = [odd * odd_factor.subs(n, characteristic), first, third]
    pitch = here(odd_slope.subs(n, characteristic))
    derivation.define("The slope of its arctangent", sp.Symbol(f"slope_{subscript}"), pitch)
    return Integral(name, numerator, subscript, characteristic, pitch, coefficients)


time = by_lemma("time", quartic.time_numerator, "a")
phase = by_lemma("phase", quartic.phase_numerator, "b")


def reflected(parameter: sp.Expr) -> sp.Expr:
    """With z = cos σ, 1 − parameter·z² is a multiple of 1 − reflected(parameter)·sin²σ."""
    sine_squared = sp.Dummy()
    even = 1 - parameter * (1 - sine_squared)
    return tidy(-even.diff(sine_squared) / even.subs(sine_squared, 0))


class Column(NamedTuple):
    """How a column writes the lemma's two elliptic integrals."""

    name: str
    domain: str
    amplitude: sp.Expr  # in z and cosine = √(1 − z²)
    kinds: tuple[sp.Expr, sp.Expr]  # in sigma, n and m


arcsine = sp.atan2(z, cosine)
real = Column("real", "m ≥ 0", arcsine, (sp.elliptic_f(sigma, m), sp.elliptic_pi(n, sigma, m)))
# Where m < 0, the amplitude arccos z brings the parameter back into [0, 1].
complex_ = Column(
    "complex",
    "m ≤ 0",
    sp.pi / 2 - arcsine,
    (sp.elliptic_f(sigma, reflected(m)), sp.elliptic_pi(reflected(n), sigma, reflected(m))),
)


def conversion(column: Column) -> list[sp.Expr]:
    """The multiples of a column's two functions that are the lemma's, up to a constant."""
    angle = column.amplitude.subs(arcsine, sp.asin(z))
    factors = []
    for kind, standard in zip(column.kinds, (lemma.first_kind, lemma.third_kind), strict=True):
        function = kind.subs({sigma: angle, n: lemma.n})
        factor = tidy(standard.diff(z) / function.diff(z), lemma_domain)
        factors.append(in_n(factor))
    return factors


# √(1 − z²) is taken from the distances to the roots, so that it is exactly 0 at a root.
at_limit = {
    Q1: quartic.Q1,
    z: z_of_u,
    cosine: sp.sqrt(quartic.scales[0] * Q1) / (u - c2),
    ratio: cosine / lemma.delta,
}
at_start = {x: sp.Symbol(f"{x}_start", real=True) for x in (*at_limit, sigma)} | {u: u0}


def tabulate(column: Column) -> Formula:
    """Assemble a column, prove both of its sums by differentiating them, and export it."""
    amplitude = derivation.define(f"The {column.name} column's amplitude", sigma, column.amplitude)
    limit = at_limit | {sigma: amplitude}
    let = (
        substitution | limit | {at_start[x]: value.xreplace(at_start) for x, value in limit.items()}
    )
    factors = [1, *conversion(column)]
    outputs: dict[str, sp.Expr] = {}
    for integral, letters in ((time, "AI"), (phase, "BJ")):
        own = {x: sp.Symbol(f"{x}_{integral.subscript}", real=True) for x in (n, slope)}
        let |= {own[n]: integral.n, own[slope]: integral.slope}
        functions = [x.xreplace(own) for x in (sp.atan(slope * ratio), *column.kinds)]
        weights, differences = (sp.symbols(f"{letter}:3", real=True) for letter in letters)
        for weight, value, factor in zip(weights, integral.coefficients, factors, strict=True):
            value = tidy((value * factor).subs(n, integral.n), both_columns)
            name = f"A coefficient of the {column.name} column"
            let[weight] = derivation.define(name, weight, value, equation="Table 1")
        for difference, function in zip(differences, functions, strict=True):
            let[difference] = function - function.xreplace(at_start)
        derivation.prove_antiderivative(
            f"The {integral.name} integral, {column.name} column",
            integral.numerator / sp.sqrt(P),
            u,
            sum(w * f for w, f in zip(weights, functions, strict=True)),
            on=motion.also(column.domain, equal=let | {Q1: quartic.factors_in_m[0]}),
            equation="Table 1",
            shown=sp.Integral(integral.numerator / sp.sqrt(sp.Symbol("P")), u),
        )
        outputs |= {x.name: x for x in (*weights, *differences)}
        outputs[f"{integral.name}_integral"] = sum(map(sp.Mul, weights, differences))
    return derivation.export(
        f"table1_{column.name}",
        [beta1, beta2, C, u0, u],
        outputs,
        let=quartic.from_roots | {m: quartic.m_value} | let,
        summary=f"∫du/(u√P) and ∫u du/√P from u0 to u, for {column.name} γ. Small s costs digits.",
        equation="Table 1",
        on=both_columns.also(f"β₁ ≤ u₀, u ≤ β₂; {column.domain}"),
    )


for symbol, value in (substitution | at_limit).items():
    derivation.define("An abbreviation", symbol, value)
real_column, complex_column = tabulate(real), tabulate(complex_)

if __name__ == "__main__":
    print(derivation)
