"""Halving boxes until no extremal is left that could reach the target in time."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from twospin_sym.control.exclusion.boxes import faces
from twospin_sym.control.exclusion.enclosure import Flow
from twospin_sym.control.exclusion.holes import Hole
from twospin_sym.generated.flint.optimality import lower_bound
from twospin_sym.numbers.exact import Exact
from twospin_sym.numbers.results import rounded_down

BUDGET = 600_000_000  # a unit of work is one slice of one box

_MOST_TUBES = 4096  # carried at once; more would leave the cache
_OVERHEAD = 1000  # the work that a slice costs even for a single box
_FEW = 64
_SLICES_PER_ROUND = 16
_ROUNDS_PER_REPORT = 32
_LEAST_WIDTH = 2.0**-48  # a little further, and halving would round


class Exclusion(NamedTuple):
    """Outside the holes, no selective extremal ends before `bound`. `reached`: that is the goal."""

    bound: float
    reached: bool
    boxes: int
    work: int


@np.errstate(all="ignore")
def exclude(
    omega: Exact,
    theta: Exact,
    goal: float,
    budget: int = BUDGET,
    progress: Callable[[float, float], None] | None = None,
    holes: Sequence[Hole] = (),
) -> Exclusion:
    """Try to prove that no pulse shorter than `goal` turns spin 1 by θ and restores spin 2.

    The boxes that hold the bound down go first, so it rises even if the budget is too small.
    `progress` is given the bound so far, and the share of the budget that is spent. What
    lies in the `holes` is left to the caller.
    """
    bound = rounded_down(lambda: lower_bound(omega.ball(), theta.ball()).T, None)
    flow = Flow(float(omega), float(theta), goal)
    weights = np.array([1, *[min(1, flow.Omega * goal / 2)] * 2])  # v acts through sin Ωt
    waiting = faces(bound)
    tubes = flow.start(waiting.take(np.arange(0)))
    boxes = work = rounds = 0
    while bound < goal and work < budget:
        # While the overhead is most of the cost, several halvings come at the price of one.
        while 0 < len(waiting) < _FEW - len(tubes) // 8:
            waiting = waiting.halves(weights)
        if (waiting.half_width[waiting.half_width > 0] < _LEAST_WIDTH).any():
            break
        first, later = np.split(waiting.cleared.argsort(kind="stable"), [_MOST_TUBES - len(tubes)])
        tubes, waiting = tubes.joined(flow.start(waiting.take(first))), waiting.take(later)
        for _ in range(_SLICES_PER_ROUND):
            tubes = flow.cleared_by_spins(flow.advanced(tubes))
        tubes = flow.cleared_by_radius(tubes)
        for hole in holes:
            tubes = replace(tubes, cleared=np.minimum(hole.cleared(tubes), goal))

        # Charging for the queue also bounds its memory.
        work += _SLICES_PER_ROUND * (len(tubes) + _OVERHEAD) + len(waiting) // 2
        boxes, rounds = boxes + len(first), rounds + 1
        unfinished, promising = tubes.cleared < goal, flow.is_promising(tubes)
        waiting = waiting.joined(tubes.take(unfinished & ~promising).halves(weights))
        tubes = tubes.take(unfinished & promising)
        bound = float(min(x.cleared.min(initial=goal) for x in (waiting, tubes)))
        if progress and rounds % _ROUNDS_PER_REPORT == 0:
            progress(bound, min(work / budget, 1))
    return Exclusion(bound, bound >= goal, boxes, work)
