"""App. A: Eqs. 17–19, and Tables 1 and 2."""

from collections.abc import Iterator

import sympy as sp
from sympy import Matrix

from twospin_sym.checks.audit.dynamics import subscripted
from twospin_sym.checks.audit.finding import (
    Erratum,
    Finding,
    Point,
    compare,
    confirm_positive,
    value_at,
)
from twospin_sym.checks.printed import equations as paper
from twospin_sym.checks.printed import table1 as printed_table
from twospin_sym.checks.table1 import Table1
from twospin_sym.derivations import pole_lemma, quartic, table1, table2
from twospin_sym.derivations.maximum_principle import omega, r0, t
from twospin_sym.derivations.pole_lemma import m, z
from twospin_sym.derivations.quartic import A, B, C, S, beta1, beta2, lambda1, lambda2, u
from twospin_sym.numbers.digits import to_text
from twospin_sym.symbolic import Domain

_EXAMPLES = {"real": ("3", "0.5", "0.2"), "complex": ("1", "0.9", "0.3")}  # ω, r₀, s
_FORMULAS = {"real": table1.real_column, "complex": table1.complex_column}


class _Symbols:
    """The printed paper's operations in SymPy. Names stay symbols, and are collected."""

    sqrt = staticmethod(sp.sqrt)
    atan, asin, acos, F, Pi = sp.atan, sp.asin, sp.acos, sp.elliptic_f, sp.elliptic_pi

    def __init__(self) -> None:
        self.names: dict[sp.Symbol, sp.Expr] = {}

    def let(self, name: str, value: sp.Expr) -> sp.Symbol:
        self.names[sp.Symbol(name)] = value
        return sp.Symbol(name)

    def undefined(self, name: str, reading: sp.Expr) -> sp.Symbol:
        return sp.Symbol(name)


def _domain(column: str) -> Domain:
    """One side of the border, within the ranges that the derivation of the quartic proves."""
    chart = quartic.both_columns.chart
    side = 1 if column == "real" else -1
    return quartic.both_columns.also(
        positive=[1 - z, 1 + z, 1 - m * z**2], chart={m: side * chart[lambda1] / (1 + quartic.b)}
    )


def _point(column: str) -> Point:
    found = Table1.at(*_EXAMPLES[column]).derived(30)
    b1, b2, l1, l2 = (
        sp.Rational(to_text(found[x], 30)) for x in ("beta1", "beta2", "lambda1", "lambda2")
    )
    text = "ω = {}, r₀ = {}, s = {}".format(*_EXAMPLES[column])
    return Point(text, {S: b1 + b2, lambda1: l1, m: l1 / l2, z: sp.S.Half})


def _at_half(point: Point) -> Point:
    return point._replace(text=f"{point.text}, z = 1/2")


def appendix_a() -> Iterator[Finding]:
    yield from _quartic()
    for column in _FORMULAS:
        yield from _column(column)
    yield from _substitution()
    yield from _table2()


def _quartic() -> Iterator[Finding]:
    numerators = Matrix([quartic.time_numerator, quartic.phase_numerator])
    yield compare("Eq. 17", paper.numerators_17, numerators.subs(u, paper.u_prime))
    yield compare(
        "Eq. 17, P",
        paper.quartic_17,
        quartic.P.subs(u, paper.u_prime),
        otherwise=Erratum(
            sp.Symbol("P"),
            paper.quartic_17.subs(u, paper.u_prime),
            Point("A = B = C = 3, u = 2, u′ = 1", {A: 3, B: 3, C: 3, u: 2, paper.u_prime: 1}),
            "The linear term lacks its prime, and so holds the limit, not the variable.",
        ),
    )
    derived = Matrix(list(quartic.coefficients.values()))
    yield compare("Eq. 17, A, B and C", paper.coefficients_17, derived)
    sums = [Matrix([x.outputs[name] for name in printed_table.SUMS]) for x in _FORMULAS.values()]
    yield compare(
        "Eq. 18",
        Matrix.hstack(paper.terms_18, paper.terms_18),
        Matrix.hstack(*sums),
        note="the form of both sums; their entries follow",
    )
    operations = _Symbols()
    lambdas = Matrix(printed_table.lambdas(operations, beta1, beta2, C))
    roots = Domain(equal=quartic.from_roots | operations.names)
    yield compare("Eq. 19", lambdas, Matrix(list(quartic.lambdas.values())), roots)
    for column, claims in paper.ranges.items():
        where = f"App. A.1, ranges of λ₁, λ₂ and m, {column} case"
        yield confirm_positive(where, claims, _domain(column))


def _derived_entries(column: str) -> dict[str, sp.Expr]:
    """The column's coefficients, and its functions at the upper limit, in S, λ₁, m and z."""
    let = _FORMULAS[column].let
    amplitude = let[table1.sigma].subs(table1.arcsine, sp.asin(z))
    in_z = {table1.sigma: amplitude, table1.ratio: pole_lemma.cosine / pole_lemma.delta}
    in_z |= {x: value for x, value in let.items() if x.name.startswith(("n_", "slope_"))}
    return {
        name: let[symbol].as_independent(*table1.at_start.values(), as_Add=True)[0].xreplace(in_z)
        for name, symbol in _FORMULAS[column].outputs.items()
        if name not in printed_table.SUMS
    }


def _column(column: str) -> Iterator[Finding]:
    operations = _Symbols()
    printed = printed_table.COLUMNS[column](operations, S, lambda1, lambda2, z)
    derived, point = _derived_entries(column), _point(column)
    domain = _domain(column).also(equal=operations.names)
    # Eq. 17 leaves the sign of each sum open, so entries are compared under their sum's own sign.
    signs = {x: sp.sign(value_at(printed[f"{x}1"] / derived[f"{x}1"], point, domain)) for x in "AB"}
    n, n_a, n_b, sigma = sp.symbols("n n_a n_b sigma")
    parameter = lambda1 / (lambda1 - lambda2)
    errata = {
        "A2": Erratum(
            sp.Symbol("A2"),
            printed["A2"].subs(n, n_a),
            point,
            "n is not defined, and should read n_a. S stands for β₁ + β₂.",
            "undefined symbol",
        ),
        "J1": Erratum(
            sp.Symbol("J1"),
            sp.elliptic_f(sigma, parameter),
            _at_half(point),
            "The parameter is that of the real column, and should be that of I₁. "
            "One limit is shown; the other changes alike.",
        ),
        "J2": Erratum(
            sp.Symbol("J2"),
            sp.elliptic_pi(n_b / (n_b - 1), sigma, parameter),
            _at_half(point),
            "Characteristic and parameter are those of the real column, and should follow I₂. "
            "One limit is shown; the other changes alike.",
        ),
    }
    for name, value in printed.items():
        yield compare(
            f"Table 1, {column} column, {subscripted(name)}",
            value,
            signs.get(name[0], 1) * derived[name],
            domain,
            otherwise=errata.get(name),
        )
    yield compare(
        f"Table 1, {column} column, z",
        printed_table.variable_z(operations, S, lambda1, lambda2, u),
        quartic.z_of_u,
        domain,
    )
    yield compare(
        f"Table 1, {column} column, signs",
        printed["A1"],
        signs["B"] * derived["A1"],
        domain,
        note=f"both sums take the {'upper' if signs['B'] > 0 else 'lower'} sign of Eq. 17",
        otherwise=Erratum(
            sp.Symbol("A1"),
            -printed["A1"],
            point,
            "Eq. 7 gives ωst and α one sign, but ΣBᵢJᵢ is its integral while ΣAᵢIᵢ is minus its "
            "own. A₀, A₁ and A₂ should all be negated; A₁ is shown. S stands for β₁ + β₂.",
            "wrong sign",
        ),
    )


def _substitution() -> Iterator[Finding]:
    yield compare("App. A.2, Q₁ and Q₂", paper.factors, Matrix([quartic.Q1, quartic.Q2]))
    yield compare("App. A.2, sums of squares", paper.sums_of_squares, quartic.sums_of_squares)
    operations = _Symbols()
    printed_table.real_column(operations, S, lambda1, lambda2, z)
    integrand = table1.density * pole_lemma.measure * quartic.time_numerator.subs(u, table1.u_of_z)
    yield compare(
        "App. A.2, integral in z",
        paper.time_integrand_in_z,
        integrand,
        _domain("real").also(equal=operations.names | table1.substitution),
        otherwise=Erratum(
            sp.Symbol("integrand"),
            -paper.time_integrand_in_z,
            _at_half(_point("real")),
            "As printed it is minus ∫du/(u√P), which is ωst only while u falls. "
            "S stands for β₁ + β₂.",
            "wrong sign",
        ),
    )


def _table2() -> Iterator[Finding]:
    falling = table2.crossing.also(equal={table2.direction: sp.S.NegativeOne})
    harmonic = table2.harmonic.subs(table2.u, table2.frequency * t + paper.rho)
    yield compare("Table 2, r(t)", paper.table2_radius, harmonic, table2.domain)
    for name, printed, derived in (
        ("ρ and ρ₀", paper.table2_rho_0, table2.rho),
        ("ρ_n", paper.table2_rho_n, table2.rho_n),
        ("t_n", paper.table2_t_n, table2.t_n),
        ("α", paper.table2_alpha, table2.alpha_n),
    ):
        yield compare(f"Table 2, {name}", printed, derived, falling, note="where r falls first")
    yield compare(
        "Table 2, rising start",
        paper.table2_rho_0,
        table2.rho_rising,
        table2.domain,
        otherwise=Erratum(
            sp.Symbol("rho_0"),
            -paper.table2_rho_0 - 2 * sp.pi,
            Point("ω = r₀ = 1, with r rising", {omega: 1, r0: 1}),
            "The table covers a start with r falling. Where r rises first, this ρ = ρ₀ takes the "
            "place of the printed one, and all other entries stand.",
            "incomplete",
        ),
    )
