"""A regular pulse, from the start values of its extremal."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from flint import arb

from twospin_sym.control.extremal.chain import Known, apply
from twospin_sym.control.extremal.evaluate import Evaluator
from twospin_sym.control.extremal.start import NAMES, Starts
from twospin_sym.control.optimal import bound, witness
from twospin_sym.control.optimal.pulse import Pulse
from twospin_sym.control.optimal.refine import Solution
from twospin_sym.generated.flint import extremal_start
from twospin_sym.numbers.exact import PI, Exact
from twospin_sym.numbers.results import rounded, signed_double, to_digits

_LEAST_S = 1e-130  # that formulas in doubles can square


def regular_pulse(omega: Exact, degrees: Exact, root: Solution, digits: int | None) -> Pulse:
    estimate = {name: signed_double(x) for name, x in _with_angles(root.estimate).items()}
    timing = witness.Timing(
        period=2 * estimate["half_t"],
        swing=-estimate["start_t"],
        swing_length=float(root.estimate["r_min"] ** 2 / abs(omega.ball() * root.estimate["s"])),
    )
    # Beside the threshold, E ∼ d² and s ∼ d³. Where s underflows, a d of about 1e-40 gives the
    # same field to all the digits of a double.
    resolved = estimate
    if abs(estimate["s"]) < _LEAST_S:
        scale = (_LEAST_S / abs(root.estimate["s"])).root(3)
        powers = {"energy": 2, "s": 3}
        resolved = estimate | {x: float(root.estimate[x] * scale**n) for x, n in powers.items()}
    return _pulse(omega, degrees, partial(_enclosure, root), estimate, resolved, timing, digits)


def _with_angles(known: Known) -> Known:
    return known | apply(extremal_start.angles_of_start, known)


def _enclosure(root: Solution, _index: int = 0) -> Known:
    return _with_angles(root.enclosure())


def resonant_pulse(omega: Exact, degrees: Exact, turns: int, digits: int | None) -> Pulse:
    """The field follows spin 1, while spin 2 makes a whole number of turns."""
    values = partial(_resonant, omega, degrees, turns)
    estimate = to_digits(values, None, ())
    period = estimate["t_f"] / turns
    timing = witness.Timing(period, swing=0, swing_length=period)
    return _pulse(omega, degrees, values, estimate, estimate, timing, digits, resonant=True)


def _resonant(omega: Exact, degrees: Exact, turns: int, _index: int = 0) -> Known:
    known = extremal_start.start_on_sphere(omega.ball(), 0, 0)._asdict()
    # L₂ = 0 has no direction: Eq. 4 gives this extremal for φ₁ = 0 and any φ₂ but 0 or π.
    angles = {"phi1": arb(0), "phi2": arb.pi() / 2}
    duration = {"t_f": (degrees * PI / 180).ball(), "returns": arb(turns)}
    return known | angles | duration | {"omega": omega.ball()}


def _pulse(
    omega: Exact,
    degrees: Exact,
    enclosure: Callable[..., Known],
    estimate: dict[str, float],
    resolved: dict[str, float],
    timing: witness.Timing,
    digits: int | None,
    resonant: bool = False,
) -> Pulse:
    """`enclosure` serves as `Starts.balls`. `resolved` stands in for `estimate` in doubles."""

    def starts(values: dict[str, float]) -> Starts:
        return Starts((), {x: np.array([values[x]]) for x in NAMES}, enclosure)

    def results(known: Known) -> Known:
        return {name: known[name] for name in ("t_f", "r0", "s", "phi1", "phi2")}

    numbers = to_digits(lambda: results(enclosure()), digits, ()) if digits else results(estimate)
    # A rounding of the time cannot matter to a pulse, however far it moves the phase in a swing.
    in_doubles = Evaluator(starts(resolved), None, tolerance=math.inf)
    rotation = witness.smooth_rotation(
        lambda t: in_doubles.at(t).field, float(omega), estimate["t_f"], timing
    )
    too_short_for_doubles = estimate["t_f"] < 1e-9 * timing.period
    evaluator = (
        Evaluator(starts(estimate), digits) if digits or too_short_for_doubles else in_doubles
    )
    least, gap = numbers["t_f"], 0.0
    if not resonant:
        theta = degrees * PI / 180
        in_double = bound.lower_bound(omega, theta, None)
        least = min(least, bound.lower_bound(omega, theta, digits) if digits else in_double)
        gap = bound.gap(in_double, estimate["t_f"])
    return Pulse(
        kind="regular",
        omega=rounded(omega, digits),
        flip_deg=rounded(degrees, digits),
        lower_bound=least,
        gap=gap,
        rising=estimate["velocity"] > 0,
        returns=int(estimate["returns"]),
        resonant=resonant,
        Ts=None,
        delta_alpha=None,
        switches=(),
        error=witness.miss(rotation, math.radians(degrees)),
        duration=estimate["t_f"],
        unchecked_at=evaluator.at,
        **numbers,
    )
