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
from twospin_sym.generated.flint.extremal_elementary import circular_state
from twospin_sym.numbers.exact import PI, Exact
from twospin_sym.numbers.results import certified, rounded


def regular_pulse(omega: Exact, degrees: Exact, root: Solution, digits: int | None) -> Pulse:
    estimate = root.estimate

    def values() -> Known:
        known = root.enclosure() if digits else estimate
        return known | apply(extremal_start.angles_of_start, known)

    period, r_min = 2 * float(estimate["half_t"]), estimate["r_min"]
    swing = -float(estimate["start_t"]), float(r_min**2 / abs(estimate["omega"] * estimate["s"]))
    return _pulse(omega, degrees, values, estimate, period, swing, digits)


def resonant_pulse(omega: Exact, degrees: Exact, turns: int, digits: int | None) -> Pulse:
    """The field follows spin 1, while spin 2 makes a whole number of turns."""

    def values() -> Known:
        known = extremal_start.start_on_sphere(omega.ball(), 0, 0)._asdict()
        # L₂ = 0 has no direction: Eq. 4 gives this extremal for φ₁ = 0 and any φ₂ but 0 or π.
        angles = {"phi1": arb(0), "phi2": arb.pi() / 2}
        duration = {"t_f": (degrees * PI / 180).ball(), "returns": turns}
        return known | angles | duration | {"omega": omega.ball()}

    estimate = certified(lambda: {name: arb(x) for name, x in values().items()}, None)
    period = rounded(lambda: circular_state(omega.ball(), 1, 0).period, None)
    return _pulse(
        omega, degrees, values, estimate | {"returns": turns}, period, (0, period), digits
    )


def _pulse(
    omega: Exact,
    degrees: Exact,
    values: Callable[[], Known],
    estimate: Known,
    period: float,
    swing: tuple[float, float],
    digits: int | None,
) -> Pulse:
    names = ("t_f", "r0", "s", "phi1", "phi2")

    def results() -> dict[str, arb]:
        known = values()
        return {name: known[name] for name in names}

    if digits:
        numbers = certified(results, digits)
    else:
        numbers = {name: float(x) for name, x in results().items()}
    starts = Starts((), {x: np.array([float(estimate[x])]) for x in NAMES}, lambda _: values())
    # A pulse in doubles is known only to rounding, so its phase cannot be had better in a swing.
    in_doubles = Evaluator(starts, None, redo=False)
    rotation = witness.smooth_rotation(
        lambda t: in_doubles.at(t).field, float(omega), float(estimate["t_f"]), period, swing
    )
    return Pulse(
        kind="regular",
        omega=rounded(omega, digits),
        flip_deg=rounded(degrees, digits),
        rising=bool(estimate["velocity"] > 0),
        returns=estimate["returns"],
        resonant=bool(estimate["minus"] == 0),
        Ts=None,
        delta_alpha=None,
        switches=(),
        error=witness.miss(rotation, math.radians(degrees)),
        _at=(Evaluator(starts, digits) if digits else in_doubles).at,
        **numbers,
    )
