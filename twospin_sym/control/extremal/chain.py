"""Generated formulas chain by name: one's outputs are the next one's inputs.

What stands here works on arrays of doubles and on balls alike.
"""

import inspect
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

Known = dict[str, Any]
Formula = Callable[..., Any]

SWEPT = ("t", "alpha", "psi1", "psi2")


def apply(formula: Formula, known: Mapping[str, Any], **more: Any) -> Known:
    """A formula's outputs by name, with its inputs taken by name from `more` and `known`."""
    inputs = {name: known[name] for name in _inputs(formula) if name not in more}
    outputs: Known = formula(**inputs, **more)._asdict()
    return outputs


@cache
def _inputs(formula: Formula) -> tuple[str, ...]:
    parameters = inspect.signature(formula).parameters.values()
    return tuple(x.name for x in parameters if x.default is x.empty)


def half_and_start(integrals: Formula, orbit: Known, **ctx: Any) -> Known:
    """Each of SWEPT over half a period, and from the lower turning point to the start.

    `orbit["direction"]` is 1 if r rises first, and −1 if the start comes before that point.
    """
    lowest = apply(integrals, orbit, sine=0, cosine=1, **ctx)
    start = apply(integrals, orbit, **ctx)
    halves = {f"half_{x}": -2 * lowest[x] for x in SWEPT}
    return halves | {f"start_{x}": orbit["direction"] * (start[x] - lowest[x]) for x in SWEPT}


def since_start(orbit: Known, integrals: Known, periods: Any, direction: Any) -> Known:
    """The angles since t = 0, at a place on either side of a later lower turning point."""
    alpha, psi1, psi2 = (
        (2 * periods + direction / 2) * orbit[f"half_{x}"]
        + (direction * integrals[x] - orbit[f"start_{x}"])
        for x in SWEPT[1:]
    )
    return {"alpha": alpha, "psi1_change": psi1, "psi2_change": psi2}


def root_sum_guess(start: Known, positive_energy: Any) -> Any:
    """A value above the root η, near enough that a few steps of `improved_root_sum` reach it."""
    h = start["omega"] * abs(start["s"])
    return (
        2 * positive_energy + 2 * h * (1 + start["omega"]) + (2 * h * start["r0"]) ** (2 / 3)
    ) ** 0.5


def improved_root_sum(eta: Any, surplus: Any, slope: Any) -> Any:
    """Newton's step for η·surplus = 0, as a product: the root may be a tiny part of η."""
    return eta * (eta * slope) / (surplus + eta * slope)
