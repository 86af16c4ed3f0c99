"""A regular pulse, from the start values of its extremal."""

import math
from collections.abc import Callable

import numpy as np
from flint import arb

from twospin_sym.control.extremal.chain import Known, apply
from twospin_sym.control.extremal.evaluate import Evaluator
from twospin_sym.control.extremal.start import NAMES, Starts
from twospin_sym.control.optimal import witness
from twospin_sym.control.optimal.pulse import Pulse
from twospin_sym.control.optimal.refine import Solution
from twospin_sym.generated.flint import extremal_start
from twospin_sym.numbers.exact import PI, Exact
from twospin_sym.numbers.results import certified, rounded


def regular_pulse(omega: Exact, degrees: Exact, root: Solution, digits: int | None) -> Pulse:
    def with_angles(known: Known) -> Known:
        return known | apply(extremal_start.angles_of_start, known)

    estimate = {name: float(x) for name, x in with_angles(root.estimate).items()}
    timing = witness.Timing(
        period=2 * estimate["half_t"],
        swing=-estimate["start_t"],
        swing_length=float(root.estimate["r_min"] ** 2 / abs(omega.ball() * root.estimate["s"])),
    )
    return _pulse(omega, degrees, lambda: with_angles(root.enclosure()), estimate, timing, digits)


def resonant_pulse(omega: Exact, degrees: Exact, turns: int, digits: int | None) -> Pulse:
    """The field follows spin 1, while spin 2 makes a whole number of turns."""

    def values() -> Known:
        known = extremal_start.start_on_sphere(omega.ball(), 0, 0)._asdict()
        # L₂ = 0 has no direction: Eq. 4 gives this extremal for φ₁ = 0 and any φ₂ but 0 or π.
        angles = {"phi1": arb(0), "phi2": arb.pi() / 2}
        duration = {"t_f": (degrees * PI / 180).ball(), "returns": arb(turns)}
        return known | angles | duration | {"omega": omega.ball()}

    estimate = certified(values, None)
    period = estimate["t_f"] / turns
    timing = witness.Timing(period, swing=0, swing_length=period)
    return _pulse(omega, degrees, values, estimate, timing, digits, resonant=True)


def _pulse(
    omega: Exact,
    degrees: Exact,
    enclosure: Callable[[], Known],
    estimate: dict[str, float],
    timing: witness.Timing,
    digits: int | None,
    resonant: bool = False,
) -> Pulse:
    def results(known: Known) -> Known:
        return {name: known[name] for name in ("t_f", "r0", "s", "phi1", "phi2")}

    numbers = certified(lambda: results(enclosure()), digits) if digits else results(estimate)
    starts = Starts((), {x: np.array([estimate[x]]) for x in NAMES}, lambda _: enclosure())
    # A rounding of the time cannot matter to a pulse, however far it moves the phase in a swing.
    in_doubles = Evaluator(starts, None, redo=False)
    rotation = witness.smooth_rotation(
        lambda t: in_doubles.at(t).field, float(omega), estimate["t_f"], timing
    )
    too_short_for_doubles = estimate["t_f"] < 1e-9 * timing.period
    evaluator = Evaluator(starts, digits) if digits or too_short_for_doubles else in_doubles
    return Pulse(
        kind="regular",
        omega=rounded(omega, digits),
        flip_deg=rounded(degrees, digits),
        rising=estimate["velocity"] > 0,
        returns=int(estimate["returns"]),
        resonant=resonant,
        Ts=None,
        delta_alpha=None,
        switches=(),
        error=witness.miss(rotation, math.radians(degrees)),
        _at=evaluator.at,
        **numbers,
    )
