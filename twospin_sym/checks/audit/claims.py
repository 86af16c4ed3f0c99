"""Secs. 4 and 5: the singular pulses, and the numbers that the paper reports."""

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp
from sympy import Matrix

from twospin_sym.checks.audit.dynamics import AS_IN_PAPER
from twospin_sym.checks.audit.finding import IN_PART_ARGUED, Finding, compare, rounds_to
from twospin_sym.checks.printed import equations as paper
from twospin_sym.derivations import maximum_principle as principle
from twospin_sym.derivations import optimality, singular
from twospin_sym.derivations.maximum_principle import omega, phi1, phi2
from twospin_sym.derivations.singular import theta
from twospin_sym.symbolic import Domain

_EXCITATION, _INVERSION = sp.pi / 2, sp.pi


def sections_4_and_5() -> Iterator[Finding]:
    yield from _singular_pulses()
    yield from _landscape()
    yield from _limits(
        "Sec. 4.1", _EXCITATION, paper.excitation_threshold, paper.excitation_resonance
    )
    yield rounds_to(
        "Sec. 4.1, threshold as a decimal",
        paper.excitation_threshold_decimal,
        singular.threshold.subs(theta, _EXCITATION),
    )
    yield from _limits("Sec. 4.2", _INVERSION, paper.inversion_threshold, paper.inversion_resonance)
    duration = singular.final_time.subs(
        {theta: _EXCITATION, omega: sp.Rational(paper.grape_offset)}
    )
    yield rounds_to(f"Sec. 5, t_f at ω = {paper.grape_offset}", paper.grape_time, duration)


def _singular_pulses() -> Iterator[Finding]:
    # Both thresholds are at most 1/√2, below which the printed γ is confirmed.
    domain = singular.small_offset.also(equal=AS_IN_PAPER | {paper.gamma_14: singular.gamma_value})
    yield compare(
        "Eq. 15",
        paper.angles_15.row_join(paper.targets_15),
        singular.angles.row_join(singular.conditions.subs(theta, _EXCITATION)),
        domain,
        note="with the upper signs",
    )
    pulse = Matrix([singular.phase_jump, singular.singular_time, singular.final_time])
    durations = []
    for where, printed, angle in (
        ("Eq. 16", paper.excitation_16, _EXCITATION),
        ("Sec. 4.2, singular pulse", paper.inversion, _INVERSION),
    ):
        printed = printed.subs(singular.T_s, printed[1])
        yield compare(
            where, printed, pulse.subs(theta, angle), domain, note="it reaches the target"
        )
        durations.append(printed[2])

    (bound,) = (x.expanded("T") for x in optimality.derivation.formulas if x.name == "lower_bound")
    up_to_threshold = bound.xreplace({omega <= singular.threshold: sp.true})
    conjecture = compare(
        "Secs. 3.2 and 4, conjecture",
        Matrix(durations),
        Matrix([up_to_threshold.subs(theta, angle) for angle in (_EXCITATION, _INVERSION)]),
        domain,
        note="no field is faster than the singular pulse, and up to a phase none is as fast",
    )
    yield replace(conjecture, basis=IN_PART_ARGUED)


def _landscape() -> Iterator[Finding]:
    """An extremal is fixed, up to a turn about z, by r₀², s and the initial rate of r²."""
    ell, m = (principle.initial_momenta * Matrix([1, sign]) for sign in (1, -1))
    name = Matrix([principle.initial_r0_squared, principle.initial_s, ell[0] * m[1]])
    shifted = [name.subs(phi, phi + paper.landscape_period) for phi in (phi1, phi2)]
    yield compare("Sec. 4.1, period of the landscape", Matrix.hstack(*shifted), name.row_join(name))
    on_lines = Matrix([principle.initial_s.subs(phi1, sign * phi2) for sign in (1, -1)])
    yield compare("Sec. 4.1, s = 0 on the lines φ₁ = ±φ₂", sp.zeros(2, 1), on_lines)


def _limits(
    section: str, angle: sp.Expr, threshold: sp.Expr, resonance: sp.Expr
) -> Iterator[Finding]:
    yield compare(f"{section}, threshold", threshold, singular.threshold.subs(theta, angle))
    yield compare(
        f"{section}, resonant offsets",
        resonance.subs(paper.n, singular.n),
        singular.resonant_offset.subs(theta, angle),
        Domain(positive=[2 * singular.n - 1, 4 * singular.n - 1]),
        note="for n ≥ 1",
    )
