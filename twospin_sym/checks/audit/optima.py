"""Sec. 4: the claims that rest on a search, against `solve`. One is proved, at one offset."""

import math
from collections.abc import Iterator
from dataclasses import replace

import mpmath
import sympy as sp

from twospin_sym import solve
from twospin_sym.checks.audit.finding import (
    IN_PART_ARGUED,
    Counterexample,
    Finding,
    decimal,
    judge,
    rounds_to,
)
from twospin_sym.checks.printed import equations as paper
from twospin_sym.checks.routes.taylor import flow
from twospin_sym.derivations.maximum_principle import initial_momenta, phi1, phi2

_STEP = 1e-6  # to either side of a threshold
_KINK = 1e-3  # a jump of the slope that curvature over that step cannot explain
_ROUNDING = 1e-9


def searched_claims() -> Iterator[Finding]:
    yield from _optimum()
    for section, degrees, threshold, resonance in (
        ("Sec. 4.1", 90, paper.excitation_threshold, paper.excitation_resonance),
        ("Sec. 4.2", 180, paper.inversion_threshold, paper.inversion_resonance),
    ):
        yield from _transition(section, degrees, float(threshold))
        yield _resonance(section, degrees, resonance)


def _optimum() -> Iterator[Finding]:
    omega = paper.optimum_offset
    pulse = solve(omega, 90, within=0)
    claim = _claim(
        "Sec. 4.1, a regular pulse is the fastest",
        (pulse.kind, pulse.gap) == ("regular", 0),
        f"the optimum at ω = {omega} is regular",
        pulse.optimality,
    )
    yield replace(claim, basis=IN_PART_ARGUED, note=f"at ω = {omega}, {pulse.optimality}")
    printed = {name: sp.Rational(x) * sp.pi for name, x in paper.optimum_over_pi.items()}
    found = {"phi1": pulse.phi1 % math.pi, "phi2": pulse.phi2 % math.pi, "t_f": pulse.t_f}
    ends = [_end_state(omega, **point) for point in (printed, found)]
    note = (
        "The printed optimum is close to the target but not on it, and a slightly shorter pulse "
        "reaches it. The target is z₁ = 0, z₂ = 1; the end states are by Taylor integration."
    )
    for name, label in (("t_f", "t_f"), ("phi1", "φ₁"), ("phi2", "φ₂")):
        yield rounds_to(
            f"Sec. 4.1, optimal {label}",
            paper.optimum_over_pi[name],
            found[name] / math.pi,
            unit="π",
            example=Counterexample(f"ω = {omega}, for the end state", *ends),
            note=note if name == "t_f" else "This belongs to the same optimum as t_f above.",
        )


def _end_state(omega: int, **point: sp.Expr | float) -> str:
    ctx = mpmath.MPContext()
    momenta = initial_momenta.subs({phi1: point["phi1"], phi2: point["phi2"]})
    L1, L2 = ((float(x), float(y), float(z)) for x, y, z in momenta.T.tolist())
    end = flow(ctx, omega, (L1, L2), float(point["t_f"]))
    z1, z2 = (round(float(M[2]), 6) + 0.0 for M in (end.M1, end.M2))
    return f"z₁ = {z1:.6f}, z₂ = {z2:.6f}"


def _claim(where: str, holds: bool, printed: str, found: str) -> Finding:
    example = Counterexample("the offsets named", printed, found)
    return judge(where, holds, "not reproduced", printed=printed, found=found, example=example)


def _transition(section: str, degrees: int, threshold: float) -> Iterator[Finding]:
    below, at, above = (solve(threshold + k * _STEP, degrees) for k in (-1, 0, 1))
    yield _claim(
        f"{section}, change of regime",
        (below.kind, above.kind) == ("singular", "regular"),
        "singular below the threshold, regular above",
        f"{below.kind} {_STEP:g} below the threshold, {above.kind} as far above",
    )
    left, right = (at.t_f - below.t_f) / _STEP, (above.t_f - at.t_f) / _STEP
    yield _claim(
        f"{section}, smooth transition",
        abs(right - left) < _KINK,
        "t_f passes the threshold smoothly",
        f"dt_f/dω is {left:.3f} below and {right:.3f} above",
    )


def _resonance(section: str, degrees: int, offset: sp.Expr) -> Finding:
    pulses = [solve(float(offset.subs(paper.n, n)), degrees) for n in (1, 2)]
    claimed = {"t_f": math.radians(degrees), "r0": paper.resonant_r0, "s": paper.resonant_s}
    miss = max(abs(getattr(pulse, x) - value) for pulse in pulses for x, value in claimed.items())
    return _claim(
        f"{section}, optimum at resonance",
        miss < _ROUNDING,
        "t_f is the flip angle, and s = r₀ = 1",
        "for n = 1, 2: " + ", ".join(f"{x} = {decimal(getattr(pulses[-1], x))}" for x in claimed),
    )
