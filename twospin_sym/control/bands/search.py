"""The search among local minima: many coarse starts, each fitted and then shortened.

Starts are sweeps, random steps, and cropped copies of the best pulses so far. Every attempt has its
own seed, and work is counted, so the outcome depends on the problem alone.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from twospin_sym.control.bands.descent import MOST_STRETCH, NEGLIGIBLE, Aim, Descended, descend
from twospin_sym.control.bands.draft import Draft, grid, within_limit
from twospin_sym.control.bands.problem import Problem
from twospin_sym.control.bands.scales import Scales
from twospin_sym.control.propagation import Complexes

SEED = 0
BUDGET = 40e6  # of work, in the units of `Descended`
_USUAL_WORK = 5e6
_FEWEST_ATTEMPTS = 40
_AGREEING = 12  # fresh starts that end at the best score, after which more would hardly help
_ALIKE = 0.002  # scores that differ by less count as one
_WIDE = 30  # radians of the targets' half span in the duration, past which sweeps do best
_FITS = 1.6  # the root mean square, in tolerances, from which a pulse is worth shortening


class Stage(NamedTuple):
    power: float
    spacing: float  # of the grid
    steps: int
    gain: float
    lead: float = math.inf  # a score this far above the best is given up


COARSE = Stage(4, 2.0, 50, 5e-4), Stage(16, 1.2, 50, 4e-4, 0.1), Stage(64, 0.9, 40, 2e-4)
FINE = Stage(32, 0.7, 60, 1e-4), Stage(128, 0.5, 60, 5e-5)


class Found(NamedTuple):
    draft: Draft
    score: float  # the lower the better
    worst: float  # error over tolerance
    solved: bool
    work: float
    fresh: bool = False

    @property
    def rank(self) -> tuple[bool, float]:
        return not self.solved, self.score if self.solved else self.worst


class Task(NamedTuple):
    problem: Problem
    scales: Scales
    free: bool  # whether the duration may change

    @property
    def unit(self) -> float:
        """Scores lie about this much further apart than they would at a free duration."""
        return 1 if self.free else 20


class Search:
    """`blank` gives the duration, slices and frame in which to try a wanted duration."""

    def __init__(self, task: Task, blank: Callable[[float], Draft], budget: float) -> None:
        self._task, self._blank, self._budget = task, blank, budget
        self._alike = _ALIKE * task.unit
        self.found: list[Found] = []  # the best first
        self._work = self._work_to_best = 0.0
        # Off the carrier, a rotation is the same task only for durations this far apart.
        turning = task.scales.centre and any(x.goal == "rotation" for x in task.problem.bands)
        self._period = math.tau / abs(task.scales.centre) if turning else math.inf

    def attempts(self) -> Iterator[Callable[[], Found]]:
        """Goes on until `note` has been told of enough."""
        scales, random = self._task.scales, np.random.default_rng(SEED)
        rung = max(1.05 * scales.least, scales.likely / 3)
        while self.progress() < 1:
            solved = [found for found in self.distinct() if found.solved]
            parent, best = None, math.inf
            if solved:
                best = solved[0].score
                duration = solved[0].draft.duration * random.uniform(0.88, 1.1)
                if random.random() < 0.5:
                    parent = solved[min(random.geometric(0.35), len(solved)) - 1].draft
            else:
                duration, rung = rung, rung * (1.15 if scales.cycles(rung) < 20 else 1.07)
                if not scales.allows(rung):
                    rung = scales.likely
            if self._period < duration / 8 and random.random() < 0.8:
                offset = parent.duration if parent else 0
                duration -= math.remainder(duration - offset, self._period)
            seed = int(random.integers(2**63))
            yield partial(attempt, self._task, self._blank(duration), parent, best, seed)

    def note(self, found: Found) -> None:
        self._work += found.work
        if not self.found or (found.rank[0], found.rank[1] + self._alike) < self.found[0].rank:
            self._work_to_best = self._work
        self.found = sorted([*self.found, found], key=lambda found: found.rank)

    def progress(self) -> float:
        """1 or more once the search should stop."""
        if not self.found or not (best := self.found[0]).solved:
            return self._work / self._budget
        if not self._task.free and best.worst <= 2 * NEGLIGIBLE:
            return 1
        fresh = [x.solved and x.score < best.score + self._alike for x in self.found if x.fresh]
        agreed = sum(fresh) / max(_AGREEING, len(fresh) / 2)
        wanted = max(_USUAL_WORK, 2 * self._work_to_best)
        usual = min(self._work / wanted, len(self.found) / _FEWEST_ATTEMPTS)
        return max(agreed, usual, self._work / self._budget)

    def distinct(self) -> list[Found]:
        kept = self.found[:1]
        for found in self.found[1:]:
            if found.rank > (kept[-1].rank[0], kept[-1].rank[1] + self._alike):
                kept.append(found)
        return kept


def attempt(task: Task, blank: Draft, parent: Draft | None, best: float, seed: int) -> Found:
    """Fit up to three starts at the blank's duration, and go on with the best."""
    random = np.random.default_rng(seed)
    fits: list[Descended] = []
    for _ in range(random.integers(1, 4)):
        fits.append(fitted(task, blank, parent, random))
        if (work := sum(fit.work for fit in fits)) > _USUAL_WORK / 10:
            break
    fit = min(fits, key=lambda fit: fit.score)
    if task.free and np.mean(fit.errors**2) > _FITS**2:
        return Found(fit.draft, math.inf, float(fit.errors.max()), False, work, parent is None)
    found = improved(task, fit.draft, COARSE, best=best)
    return found._replace(work=work + found.work, fresh=parent is None)


def fitted(task: Task, blank: Draft, parent: Draft | None, random: Generator) -> Descended:
    """One random start, fitted by mean square."""
    wide = task.scales.targets * blank.duration > _WIDE
    swept = parent is None and random.random() < (0.7 if wide else 0.35)
    draft, work = _start(task.scales, blank, parent, swept, random), 0.0
    # Widening the bands in steps avoids traps, above all for rotations, but it undoes a wide sweep.
    polar = all(band.goal == "angle" for band in task.problem.bands)
    for share in (1,) if parent or (swept and wide and polar) else (0.3, 0.65, 1):
        aim = Aim(grid(task.problem, draft, 2.5, share), 2, free=False)
        enough = 0.5 if task.free or share < 1 else NEGLIGIBLE
        fit = descend(draft, aim, 8 if share < 1 else 40, 1e-2, enough)
        draft, work = fit.draft, work + fit.work
    return fit._replace(work=work)


def improved(
    task: Task,
    draft: Draft,
    stages: Sequence[Stage],
    jump: float | None = None,
    best: float = math.inf,
) -> Found:
    work, weight = 0.0, task.scales.weight if task.free else 1.0
    for stage in stages:
        for _ in range(4):  # a duration that moves far needs new points
            points = grid(task.problem, draft, stage.spacing)
            aim = Aim(points, stage.power * weight, task.free, weight, jump)
            end = descend(draft, aim, stage.steps, stage.gain, 0 if task.free else NEGLIGIBLE)
            stretch = abs(math.log(end.draft.duration / draft.duration))
            draft, work = end.draft, work + end.work
            if stretch <= MOST_STRETCH or not task.scales.allows(draft.duration):
                break
        if end.score > best + stage.lead * task.unit:
            break
    worst = float(end.errors.max())
    solved = not task.free or worst < 1 + 0.03 / weight
    return Found(draft, end.score, worst, solved, work)


def smoothed(task: Task, draft: Draft, jump: float) -> Found:
    """From a pulse with edges, one with ends at zero and neighbours at most `jump` apart."""
    fields = draft.fields.copy()
    fields[[0, -1]] = 0
    for _ in range(2):  # forwards, and then backwards
        for k in range(1, len(fields) - 1):
            fields[k] = fields[k - 1] + within_limit(fields[k] - fields[k - 1], jump)
        fields = fields[::-1]
    draft = draft._replace(fields=fields)
    for _ in range(8):
        draft = draft._replace(duration=draft.duration * (1.06 if task.free else 1))
        aim = Aim(grid(task.problem, draft, 1.5), 4, free=False, jump=jump)
        fit = descend(draft, aim, 40, 1e-2, 1 if task.free else NEGLIGIBLE)
        draft = fit.draft
        if not task.free or fit.errors.max() < _FITS:
            break
    return improved(task, draft, (*COARSE[1:2], *FINE), jump)


def _start(
    scales: Scales, blank: Draft, parent: Draft | None, swept: bool, random: Generator
) -> Draft:
    count, duration = len(blank.fields), blank.duration
    area = max(4 * math.pi, scales.targets * duration) * min(1, scales.flip)
    strength = min(0.95, area / duration) * 6 ** -random.random()
    knots = min(count, int(max(32, count) / 2 ** random.integers(1, 5)))
    steps = random.normal(size=(knots, 2)) @ np.array([0.6, 0.6j])
    fields: Complexes = Draft(steps * strength, duration).resliced(count).fields
    times = np.linspace(-1, 1, count)
    if parent is not None:
        cropped = np.linspace(random.uniform(-0.1, 0.2), random.uniform(0.8, 1.1), count)
        known = np.linspace(0, 1, len(parent.fields))
        fields = fields * random.random() + np.interp(cropped, known, parent.fields, 0, 0)
    elif swept:
        sweep = random.choice([-1, 1]) * random.triangular(0, 1.1, 1.5)
        sweep *= max(scales.targets * duration, math.tau)
        phases = random.uniform(0, math.tau) + sweep / 4 * times**2
        fields = 0.1 * fields + min(0.95, 2.5 * strength) * np.exp(1j * phases)
    elif random.random() < 0.4:  # many of the best pulses are the same backwards
        fields = (fields + fields[::-1]) / math.sqrt(2)
    if not blank.centre and parent is None:
        fields = Draft(fields, duration, scales.centre).at_carrier().fields
    return blank._replace(fields=within_limit(fields, 0.95))
