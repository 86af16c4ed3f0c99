"""A regular pulse, from the start values of its extremal."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
from flint import arb

from twospin_sym.control.extremal.chain import Known, apply
from twospin_sym.control.extremal.doubles import TOLERANCE
from twospin_sym.control.extremal.evaluate import Evaluator
from twospin_sym.control.extremal.start import NAMES, Starts
from twospin_sym.control.extremal.state import State
from twospin_sym.control.optimal import witness
from twospin_sym.control.optimal.problem import DEGREE, Problem, gap_of
from twospin_sym.control.optimal.pulse import Pulse
from twospin_sym.control.optimal.refine import Solution
from twospin_sym.generated.flint import extremal_start
from twospin_sym.numbers.exact import Exact
from twospin_sym.numbers.precision import working_precision
from twospin_sym.numbers.results import rounded, signed_double, to_digits
from twospin_sym.stored import Reduced, record

_LEAST_S = 1e-130  # that formulas in doubles can square
_RESULTS = ("t_f", "r0", "s", "phi1", "phi2")


# A root; or a resonance, as ω, the flip in degrees and the turns of spin 2.
Source = Solution | tuple[Exact, Exact, int]


@dataclass(frozen=True, eq=False)
class RegularMotion:
    """The state at any time.

    Attributes:
        start: the start values in doubles.
        in_balls: whether a point is redone in balls where doubles are in doubt.
    """

    source: Source
    start: dict[str, float]
    digits: int | None
    in_balls: bool

    def __reduce__(self) -> Reduced:
        values = {"source": self.source, "start": self.start, "digits": self.digits}
        return record("regular motion", **values, in_balls=self.in_balls)

    def __call__(self, t: Any) -> State:
        return self._evaluator.at(t)

    @cached_property
    def _evaluator(self) -> Evaluator:
        doubles = {name: np.array([x]) for name, x in self.start.items()}
        tolerance = TOLERANCE if self.in_balls else math.inf
        return Evaluator(Starts((), doubles, _in_balls(self.source)), self.digits, tolerance)


def _in_balls(source: Source) -> Callable[..., Known]:
    """The start values and the results, in a call that serves as `Starts.balls`."""
    if isinstance(source, Solution):
        return partial(_enclosure, source)
    return partial(_resonant, *source)


def regular_pulse(problem: Problem, root: Solution) -> Pulse:
    with working_precision(96):
        known = _with_angles(root.estimate)
        estimate = {name: signed_double(known[name]) for name in {*NAMES, *_RESULTS, "returns"}}
        if known["phi2"].rel_accuracy_bits() < 56:  # it cancels beside a resonance
            estimate |= to_digits(lambda: _results(_enclosure(root)), None)
        timing = witness.Timing(
            period=2 * float(known["half_t"]),
            swing=-float(known["start_t"]),
            swing_length=float(known["r_min"] ** 2 / abs(known["omega"] * known["s"])),
        )
        # Beside the threshold, E ∼ d² and s ∼ d³. Where s underflows, a d of about 1e-40 gives the
        # same field to all the digits of a double.
        resolved = estimate
        if abs(estimate["s"]) < _LEAST_S:
            scale = (_LEAST_S / abs(known["s"])).root(3)
            powers = {"energy": 2, "s": 3}
            resolved = estimate | {x: float(known[x] * scale**n) for x, n in powers.items()}
    return _pulse(problem, root, estimate, resolved, timing)


def _results(known: Known) -> Known:
    return {name: known[name] for name in _RESULTS}


def _with_angles(known: Known) -> Known:
    return known | apply(extremal_start.angles_of_start, known)


def _enclosure(root: Solution, _index: int = 0) -> Known:
    return _with_angles(root.enclosure())


def resonant_pulse(problem: Problem, turns: int) -> Pulse:
    """The field follows spin 1, while spin 2 makes a whole number of turns."""
    source = problem.omega, problem.degrees, turns
    estimate = to_digits(_in_balls(source), None)
    period = estimate["t_f"] / turns
    timing = witness.Timing(period, swing=0, swing_length=period)
    return _pulse(problem, source, estimate, estimate, timing)


def _resonant(omega: Exact, degrees: Exact, turns: int, _index: int = 0) -> Known:
    known = {"omega": omega.ball(), "t_f": (degrees * DEGREE).ball(), "returns": arb(turns)}
    known |= extremal_start.start_on_sphere(known["omega"], 0, 0)._asdict()
    # L₂ = 0 has no direction: Eq. 4 gives this extremal for φ₁ = 0 and any φ₂ but 0 or π.
    return known | {"phi1": arb(0), "phi2": arb.pi() / 2}


def _pulse(
    problem: Problem,
    source: Source,
    estimate: dict[str, float],
    resolved: dict[str, float],
    timing: witness.Timing,
) -> Pulse:
    """`resolved` stands in for `estimate` in doubles."""
    enclosure, resonant = _in_balls(source), not isinstance(source, Solution)
    digits, duration = problem.digits, estimate["t_f"]
    numbers = to_digits(lambda: _results(enclosure()), digits, ()) if digits else _results(estimate)
    # A rounding of the time cannot matter to a pulse, however far it moves the phase in a swing.
    motion = in_doubles = RegularMotion(source, {x: resolved[x] for x in NAMES}, None, False)
    if digits or duration < 1e-9 * timing.period:  # too short for doubles
        motion = RegularMotion(source, {x: estimate[x] for x in NAMES}, digits, True)
    return Pulse(
        kind="regular",
        omega=rounded(problem.omega, digits),
        flip_deg=rounded(problem.degrees, digits),
        lower_bound=numbers["t_f"] if resonant else min(numbers["t_f"], problem.lower_bound()),
        gap=0.0 if resonant else gap_of(problem, duration, lambda: enclosure()["t_f"]),
        rising=estimate["velocity"] > 0,
        returns=int(estimate["returns"]),
        resonant=resonant,
        Ts=None,
        delta_alpha=None,
        switches=(),
        error=witness.error_of_smooth(
            in_doubles, estimate["omega"], float(problem.theta), duration, timing
        ),
        duration=duration,
        unchecked_at=motion,
        **numbers,
    )
