"""Secs. 2 and 3, and Apps. B and C: the flow and the Bloch vectors."""

from collections.abc import Iterator

import sympy as sp
from sympy import Matrix

from twospin_sym.checks.audit.finding import (
    BY_EXAMPLE,
    Counterexample,
    Erratum,
    Finding,
    Point,
    compare,
    decimal,
    judge,
)
from twospin_sym.checks.printed import equations as paper
from twospin_sym.derivations import bloch_vectors, constant_pulse, reduction, singular
from twospin_sym.derivations import maximum_principle as principle
from twospin_sym.derivations.maximum_principle import components, omega, phi1, phi2, r, s
from twospin_sym.symbolic import Domain

# The derivations' symbols, under the paper's names.
AS_IN_PAPER = {
    principle.ux: paper.u_x,
    principle.uy: paper.u_y,
    principle.offset: paper.omega_i,
    singular.delta_alpha: paper.jump,
    constant_pulse.duration: paper.dt,
} | components(principle.M, [paper.x_a, paper.y_a, paper.z_a])
_FIELD_NAMES = Domain(equal=AS_IN_PAPER)


def section_2() -> Iterator[Finding]:
    yield compare("Eq. 1", paper.matrix_1, principle.bloch_matrix, _FIELD_NAMES, note="the premise")
    yield compare("Sec. 2.1, H_p", paper.pseudo_hamiltonian, principle.hamiltonian, _FIELD_NAMES)
    yield compare(
        "Eq. 2",
        Matrix([*paper.field_2, paper.radius_2]),
        Matrix([*principle.optimal_field, principle.radius]),
    )
    yield compare(
        "Eq. 3", paper.matrix_3 * principle.L, principle.regular_momentum_rate, _FIELD_NAMES
    )
    either_sign = [Domain(positive=[sign * sp.sin(phi2)]) for sign in (1, -1)]
    yield compare(
        "Eq. 4", paper.momenta_4, principle.initial_momenta, either_sign, note="for sin φ₂ ≠ 0"
    )
    yield _defined_at_zero(
        "Eq. 4, domain",
        paper.momenta_4[0, 0],
        "Lx₁(0)",
        printed="every pair of angles gives a solution",
        found="sin φ₂ must not be 0; where sin φ₁ = 0 too, the ratio L₂/L₁ is free",
    )
    start = sp.Add(*paper.momenta_4[0, :]).subs({phi1: 3 * sp.pi / 4, phi2: sp.pi / 4})
    yield judge(
        "Eq. 4, initial phase",
        bool(start > 0),
        "incomplete",
        printed="the pulse starts with α = 0 (Table 2, App. C.2)",
        found="α(0) is 0 or π; negating both momenta turns one case into the other",
        example=Counterexample("φ₁ = 3π/4, φ₂ = π/4, for ux(0)", "1", str(sp.sign(start))),
        note="The condition uy(0) = 0 leaves the sign of ℓx(0) open. No z component depends on it.",
        basis=BY_EXAMPLE,
    )


def _defined_at_zero(where: str, formula: sp.Expr, name: str, printed: str, found: str) -> Finding:
    origin = formula.xreplace({phi1: sp.S.Zero, phi2: sp.S.Zero})
    limits = [decimal(sp.limit(formula.subs(phi2, slope * phi1), phi1, 0)) for slope in (1, 2)]
    return judge(
        where,
        origin.is_finite is True,
        "incomplete",
        printed=printed,
        found=found,
        example=Counterexample(
            f"φ₁ = φ₂ = 0, for {name}",
            decimal(origin),
            f"no limit: {limits[0]} along φ₂ = φ₁, {limits[1]} along φ₂ = 2φ₁",
        ),
        note="The formula is 0/0 where both sines vanish.",
        basis=BY_EXAMPLE,
    )


def section_3() -> Iterator[Finding]:
    yield compare("Eq. 5", paper.flow_5, Matrix(list(principle.planar_flow.values())))
    orbit = bloch_vectors.extremal.also(equal=reduction.in_polar)
    yield compare("Eq. 6", paper.constants_6, paper.values_6, orbit)
    yield compare("Eq. 7", paper.alpha_rate_7, reduction.alpha_rate)
    yield compare("Eq. 8", paper.energy_8, reduction.E, orbit)
    yield compare(
        "Eq. 9", Matrix([paper.potential_9, paper.energy_9]), Matrix([reduction.U, reduction.E])
    )
    yield compare(
        "Eq. 10",
        paper.integrand_10,
        reduction.time_per_radius,
        Domain(positive=[reduction.Q]),
        note="while r rises; the sign reverses while it falls",
    )
    yield compare(
        "Eq. 11",
        Matrix([paper.s_11, paper.r0_squared_11]),
        Matrix([principle.initial_s, principle.initial_r0_squared]),
        note="unless sin φ₁ = sin φ₂ = 0",
    )
    yield _defined_at_zero(
        "Eq. 11, domain",
        paper.s_11,
        "s",
        printed="s and r₀ are defined for all angles",
        found="they are defined unless sin φ₁ = sin φ₂ = 0",
    )
    yield from _singular_arc()
    yield from _regular_bloch_vectors()
    yield from _end_state()


def _singular_arc() -> Iterator[Finding]:
    repulsion = reduction.U - reduction.U.subs(s, 0)
    yield compare(
        "Sec. 3.2, repulsive term",
        paper.repulsion,
        repulsion,
        otherwise=Erratum(
            sp.Symbol("U") - sp.Symbol("U_0"),
            repulsion,
            Point("ω = r = 1, s = 1/2", {omega: 1, r: 1, s: sp.S.Half}),
            "The text drops the factor ½ of Eq. 9, with no effect on its argument. "
            "U₀ is the potential at s = 0.",
        ),
    )
    yield compare("Sec. 3.2, r₀ of the singular arc", paper.singular_r0, singular.singular_r0)
    m_at_start = principle.initial_momenta * Matrix([1, -1])
    yield compare(
        "Sec. 3.2, bound on r₀",
        paper.greatest_r0**2 - paper.r0_squared_11,
        m_at_start.dot(m_at_start),
        note="2 − r₀² is a sum of squares",
    )
    yield compare(
        "Sec. 3.2, r(t) and t_S",
        Matrix([paper.approach, paper.regular_time]),
        Matrix([singular.approach, singular.regular_time]),
        singular.small_offset,
    )


def _regular_bloch_vectors() -> Iterator[Finding]:
    off_axis = Domain(positive=[1 + s, 1 - s, *(2 * (1 + x) - paper.mz**2 for x in (s, -s))])
    yield compare("Eq. 12, spin 1", paper.M1_12, bloch_vectors.M1, off_axis)
    yield compare("Eq. 12, spin 2", paper.M2_12, bloch_vectors.M2, off_axis)
    yield compare("Eq. 13, spin 1", paper.psi1_rate_13, bloch_vectors.psi1_rate, off_axis)
    yield compare("Eq. 13, spin 2", paper.psi2_rate_13, bloch_vectors.psi2_rate, off_axis)
    yield compare("Eq. 13, initial values", paper.psi_start_13, bloch_vectors.psi_start)


def _end_state() -> Iterator[Finding]:
    jump, T_s, gamma = paper.jump, singular.T_s, singular.gamma
    point = Point("ω = 0.2, Δα = 1, T_s = 2", {omega: sp.Rational(1, 5), jump: 1, T_s: 2})
    printed = paper.end_state_14
    errata = {
        z: Erratum(
            sp.Symbol(z),
            printed[z].subs(jump, jump / 2),
            point,
            "2Δα should read Δα, as it does in Eq. 15.",
        )
        for z in ("z1", "z2")
    }
    wrong, right = (sp.sin(2 * jump + sign * (omega * T_s + gamma)) for sign in (-1, 1))
    errata["y2"] = Erratum(
        sp.Symbol("y2"),
        (4 * omega * printed["y2"] + wrong - right) / (4 * omega),
        point,
        "sin(2Δα − ωT_s − γ) should read sin(2Δα + ωT_s + γ), like the first term of x₂.",
    )
    three_arcs = singular.three_arcs.also(equal=AS_IN_PAPER)
    for name, derived in zip(printed, (*singular.M1, *singular.M2), strict=True):
        where = f"Eq. 14, {subscripted(name)}"
        yield compare(where, printed[name], derived, three_arcs, otherwise=errata.get(name))

    def rate_and_start(angle: sp.Expr) -> Matrix:
        return Matrix([angle.diff(omega), angle.subs(omega, 0)])

    yield compare(
        "Eq. 14, γ for ω < 1/√2",
        rate_and_start(paper.gamma_14),
        rate_and_start(singular.gamma_value),
        singular.small_offset,
        note="it has the rate of 2 arcsin ω, and the same value at 0",
    )
    yield compare(
        "Eq. 14, γ for ω ≥ 1/√2",
        paper.gamma_14,
        singular.gamma_value,
        singular.small_offset,
        otherwise=Erratum(
            gamma,
            singular.gamma_value,
            Point("ω = 0.9", {omega: sp.Rational(9, 10)}),
            "The arctangent is said to serve for all ω ≤ 1, but falls short by π above 1/√2. "
            "No singular pulse of Sec. 4 lies above that offset.",
            "wrong branch",
        ),
    )


def subscripted(name: str) -> str:
    return name.translate(str.maketrans("012", "₀₁₂"))


def appendix_b() -> Iterator[Finding]:
    hamiltonian = principle.hamiltonian.xreplace(principle.in_ell_and_m)
    yield compare("App. B, H_p", paper.hamiltonian_B, hamiltonian, _FIELD_NAMES)
    yield compare(
        "App. B, flow",
        paper.ell_flow_B.row_join(paper.m_flow_B),
        principle.rates,
        _FIELD_NAMES,
    )
    yield compare("App. B, singular field", paper.singular_field, singular.singular_field)


def appendix_c() -> Iterator[Finding]:
    yield compare("Eq. 20", paper.L_20, bloch_vectors.euler_L, note="a definition")
    yield compare("Eq. 21", paper.M_21, bloch_vectors.euler_M, note="a definition")
    rate = bloch_vectors.angle_rates[bloch_vectors.psi]
    yield compare("Eq. 22", paper.psi_rate_22, rate, _FIELD_NAMES)
    yield compare(
        "App. C.1, the angles from L",
        Matrix(list(paper.euler_inverse.values())),
        Matrix([bloch_vectors.circular[function] for function in paper.euler_inverse]),
        bloch_vectors.off_axis,
    )

    u, u_x, u_y, z_a = paper.u, paper.u_x, paper.u_y, paper.z_a
    values = (0, sp.Rational(3, 5), sp.Rational(4, 5), sp.Rational(3, 10), sp.Rational(2, 5), 1, 2)
    symbols = (paper.x_a, paper.y_a, z_a, u_x, u_y, paper.omega_i, paper.dt)
    point = Point(
        "M = (0, 0.6, 0.8), ux = 0.3, uy = 0.4, ωᵢ = 1, Δt = 2", components(symbols, values)
    )
    _, y_b, z_b = paper.end_state_23.values()
    errata = [
        None,
        Erratum(
            sp.Symbol("y_b"),
            y_b.subs(paper.u_yn, u_y),
            point,
            "The field component carries a stray subscript n.",
            "undefined symbol",
        ),
        Erratum(
            sp.Symbol("z_b"),
            z_b.subs(1 - u, 1 - u * (u_x**2 + u_y**2)),
            point,
            "As printed it holds at unit amplitude only. Eq. 14 is not affected, since z_a = 0 "
            "while the field is off.",
        ),
    ]
    constant = Domain(equal=AS_IN_PAPER | paper.abbreviations_23)
    rows = zip(paper.end_state_23.items(), constant_pulse.end, errata, strict=True)
    for (name, printed), derived, erratum in rows:
        yield compare(f"Eq. 23, {name}", printed, derived, constant, otherwise=erratum)
