"""The shortest pulse found whose guaranteed errors meet every tolerance.

    scales.py    the size of a problem, its frame and its slices
    search.py    many coarse starts, on all cores
    descent.py   one local minimum, by Gauss-Newton steps
    design.py    finer slices, the medium's samples, and the guarantee

docs/bands.md describes the method.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Protocol

import numpy as np
from threadpoolctl import threadpool_limits

from twospin_sym.control.bands import search
from twospin_sym.control.bands.descent import NEGLIGIBLE, Aim, descend
from twospin_sym.control.bands.draft import Draft, grid, peaks, within_limit
from twospin_sym.control.bands.guarantee import guarantee
from twospin_sym.control.bands.problem import Problem
from twospin_sym.control.bands.scales import refuse_oversized, scales_of
from twospin_sym.control.bands.search import FINE, Found, Search, Task, improved, smoothed
from twospin_sym.control.crew import Crew
from twospin_sym.control.grape import Track
from twospin_sym.control.propagation import Complexes
from twospin_sym.errors import InputError, TwospinError

RAMPS = 25  # a smooth pulse takes at least this part of its length to reach its usual strength
_USUAL_SLICES = 128
_MOST_SLICES = 320  # that are varied one by one
_SLICES_PER_RADIAN = 10  # of the frame's turn; a staircase then loses 4e-4 of the field
_COARSE_TURN = 0.5  # of the frame in one sample, from which a few samples are designed as they are
_FINALISTS = 6
_CLOSE = 0.04  # a finalist's score is at most this far above the best
_LAST_POWER = 1024
_EXCHANGES = 12
_POLISHING_WORK = 6e6
_PLATEAU = 3 / _LAST_POWER  # a polished error this far over its tolerance is stuck
_STRICTER = 0.05  # of each tolerance, in the search that then follows
_NEAR = 1.5  # tolerances, up to which a pulse is worth lengthening
_SLEW_MARGIN = 0.99
_BAR = 20
_CARRIED = 128  # samples over which a rounding error is passed on


class Medium(Protocol):
    """What a file can hold."""

    def timing(self, duration: float, slices: int) -> tuple[float, int]:
        """The least allowed duration from `duration` up, and the allowed count nearest `slices`."""

    def rounded(self, fields: Complexes) -> Complexes:
        """The samples as the file would have them."""


class Exact:
    """The medium that holds any pulse."""

    def timing(self, duration: float, slices: int) -> tuple[float, int]:
        return duration, slices

    def rounded(self, fields: Complexes) -> Complexes:
        return fields


@dataclass(frozen=True, eq=False)
class Design:
    fields: Complexes = field(repr=False)  # as the medium rounds them
    duration: float
    errors: tuple[float, ...]  # guaranteed, band by band
    slew: float | None = None  # if smooth: no |u[k+1] − u[k]| exceeds this times a slice's length
    unsmoothed: float | None = None  # if smooth and of free length: the duration found without


class NotFoundError(TwospinError):
    """No pulse met the tolerances within the budget. `nearest` came closest."""

    def __init__(self, message: str, nearest: Design) -> None:
        super().__init__(message)
        self.nearest = nearest


def design(
    problem: Problem,
    medium: Medium | None = None,
    *,
    duration: float | None = None,
    smooth: bool = False,
    track: Track = iter,
) -> Design:
    """With a `duration`, the least worst error, even if that misses a tolerance."""
    refuse_oversized(problem, duration)
    designer = _Designer(problem, medium or Exact(), track)
    if duration is None and not smooth and (hard := designer.hard_pulse()):
        return hard
    # The matrices are small, and one thread adds them up in one order.
    with threadpool_limits(1, user_api="blas"), Crew(search.__name__) as crew:
        return designer.run(crew, duration, smooth)


class _Designer:
    def __init__(self, problem: Problem, medium: Medium, track: Track) -> None:
        self._problem, self._medium, self._track = problem, medium, track
        self._scales = scales_of(problem)
        self._slew: float | None = None  # if smooth: the slew in the frame, times the duration
        self._found: list[Found] = []  # the coarse finalists

    def hard_pulse(self) -> Design | None:
        """The full field, if that meets the problem at the lower bound."""
        for stretch in (1e-5, 1e-3):
            duration, count = self._timing(self._scales.least * (1 + stretch))
            draft = Draft(np.ones(count, complex), duration, self._scales.centre)
            quick = draft.resliced(1)
            if quick.errors(grid(self._problem, quick, 1.0)).max() <= 1:
                found = self._written(draft, count)
                if self._worst(found) <= 1:
                    return found
        return None

    def run(self, crew: Crew, duration: float | None, smooth: bool) -> Design:
        if duration is not None:
            duration = self._timing(duration)[0]
        if smooth and self._timing(duration or self._scales.likely * 100)[1] < 3:
            raise InputError("a smooth pulse starts and ends at zero, so it needs 3 points or more")
        self._found = self._searched(crew, duration, search.BUDGET)
        if not smooth:
            return self._finished(crew, duration)
        plain = None if duration else self._finished(crew, None).duration
        scales, coarse = self._scales, self._found[0].draft
        strength = min(1, 3 * math.sqrt(np.mean(abs(coarse.fields) ** 2)))
        self._slew = strength * max(RAMPS, scales.targets * (plain or coarse.duration))
        made = self._finished(crew, duration)
        slice_length = made.duration / len(made.fields)
        steepest = float(abs(np.diff(made.fields)).max()) / slice_length
        stated = self._slew / made.duration + abs(scales.centre) * float(abs(made.fields).max())
        return replace(made, slew=max(stated, steepest), unsmoothed=plain)

    def _usual_slices(self, duration: float) -> int:
        return max(_USUAL_SLICES, 2 * self._scales.slices(duration))

    def _timing(self, duration: float) -> tuple[float, int]:
        usual = self._usual_slices(duration)
        turns = _SLICES_PER_RADIAN * abs(self._scales.centre) * duration
        return self._medium.timing(duration, usual * max(1, math.ceil(turns / usual)))

    def _blank(self, fixed: float | None, wanted: float) -> Draft:
        duration, count = self._timing(fixed or wanted)
        slices, centre = self._scales.slices(duration), self._scales.centre
        if count < 1.5 * slices:
            slices, centre = count, centre * (abs(centre) * duration < _COARSE_TURN * count)
        return Draft(np.zeros(slices, complex), fixed or duration, centre).for_samples(count)

    def _searched(
        self, crew: Crew, duration: float | None, budget: float, share: float = 1.0
    ) -> list[Found]:
        """The best coarse pulses, for this `share` of each tolerance."""
        bands = tuple(replace(x, tolerance=share * x.tolerance) for x in self._problem.bands)
        task = Task(replace(self._problem, bands=bands), self._scales, duration is None)
        hunt = Search(task, partial(self._blank, duration), budget)
        results = crew.results(hunt.attempts())
        for part in self._track(range(1, _BAR + 1)):
            while (part == _BAR or hunt.progress() < part / _BAR) and (
                found := next(results, None)
            ):
                hunt.note(found)
        best, *others = hunt.distinct()[: _FINALISTS if hunt.found[0].work < 1e6 else 2]
        close = best.score + _CLOSE * task.unit
        return [best, *(found for found in others if found.solved and found.score < close)]

    def _refined(self, crew: Crew, found: Sequence[Found], free: bool) -> tuple[Draft, float, int]:
        """The best of these coarse pulses, polished; its worst error; and the medium's count."""
        task = Task(self._problem, self._scales, free)
        tasks = (self._refinement(task, each.draft) for each in found)
        best = min(crew.results(tasks), key=lambda found: found.rank)
        count = self._timing(best.draft.duration)[1]
        return *self._polished(best.draft, best.worst, count, free and best.solved), count

    def _finished(self, crew: Crew, fixed: float | None) -> Design:
        """From coarse pulses to the medium's samples."""
        draft, worst, count = self._refined(crew, self._found, fixed is None)
        if fixed:
            return self._written(draft, count)

        weight = self._scales.weight
        if self._found[0].solved and worst > 1 + _PLATEAU / weight:
            # The coarse grid hid a peak that time hardly lowers. Stricter limits rule it out.
            found = self._searched(crew, None, search.BUDGET / 4, 1 - _STRICTER / weight)
            if (other := self._refined(crew, found, free=True))[1] < worst:
                self._found, (draft, worst, count) = found, other

        tried: list[Design] = []
        shortest, margin, searched = draft.duration, 0.0, 0
        duration = 0.0
        while not tried or (margin < 1 and (self._found[0].solved or worst < _NEAR)):
            duration, count = self._timing(max(shortest * (1 + margin), duration * (1 + 1e-5)))
            draft, worst = self._polished(draft.stretched(duration), worst, count, free=False)
            tried.append(self._written(draft, count))
            # A pulse that misses even when far longer may need another shape.
            far = duration > 1.03 * shortest
            if self._worst(tried[-1]) > 1 and far and (searched := searched + 1) <= 4:
                again = self._searched(crew, duration, search.BUDGET / 10)
                fresh, _, samples = self._refined(crew, again, free=False)
                tried.append(self._written(fresh, samples))
            if self._worst(tried[-1]) <= 1:
                return tried[-1]
            margin = max(2 * margin, 2e-4, min(worst - 1, 1) / 10)
        nearest = min(tried, key=self._worst)
        errors = ", ".join(
            f"{math.degrees(error):.4g}° for {math.degrees(band.tolerance):.4g}°"
            for error, band in zip(nearest.errors, self._problem.bands, strict=True)
        )
        raise NotFoundError(
            f"no pulse was found within the budget; band by band, the nearest errs by {errors}",
            nearest,
        )

    def _refinement(self, task: Task, draft: Draft) -> Callable[[], Found]:
        count = self._timing(draft.duration)[1]
        slices = min(2 * len(draft.fields), _MOST_SLICES)
        draft = draft.resliced(count if count < 1.5 * slices else slices)
        if jump := self._jump(draft):
            return partial(smoothed, task, draft, jump)
        return partial(improved, task, draft, FINE)

    def _jump(self, draft: Draft) -> float | None:
        return self._slew and _SLEW_MARGIN * self._slew / len(draft.fields)

    def _polished(self, draft: Draft, worst: float, count: int, free: bool) -> tuple[Draft, float]:
        """Aim at the errors of `count` samples, adding their peaks to the points until none is new.

        `worst` is the largest error over tolerance that the draft was last seen to have.
        """
        slices = min(self._usual_slices(draft.duration), _MOST_SLICES)
        draft = draft.resliced(count if count < 1.5 * slices else slices, bool(self._slew))
        draft, weight = draft.for_samples(count), self._scales.weight if free else 1.0
        limit = jump = self._jump(draft)
        points, power = grid(self._problem, draft, 0.9), _LAST_POWER / 16
        work = 0.0
        for _ in range(_EXCHANGES):
            points = np.hstack([points, peaks(self._problem, draft)])
            correction = draft.correction(
                points, Draft(self._samples(draft, count), draft.duration)
            )
            surprise = math.log(max(1 + 1e-9, draft.errors(points, correction).max() / worst))
            settled = power == _LAST_POWER and surprise * weight < 1 / _LAST_POWER
            if limit and jump and (over := abs(np.diff(draft.fields)).max() / limit) > 1.005:
                jump, settled = jump / min(over, 1.05), False  # its penalty lets the slew overshoot
            if settled or work > _POLISHING_WORK:
                break
            # A high power sees only the highest peaks, so a pulse that was upset starts lower.
            power = min(4 * power, _LAST_POWER, max(4, 8 / (surprise * weight)))
            aim = Aim(points, power * weight, free, weight, jump, correction)
            end = descend(draft, aim, 30, 1e-5 if free else 2e-4, 0 if free else NEGLIGIBLE)
            draft, worst = end.draft, max(float(end.errors.max()), NEGLIGIBLE)
            work += end.work
        return draft, worst

    def _samples(self, draft: Draft, count: int) -> Complexes:
        return within_limit(draft.resliced(count, bool(self._slew)).at_carrier().fields, 1 - 1e-15)

    def _written(self, draft: Draft, count: int) -> Design:
        def guaranteed(samples: Complexes) -> Design:
            fields = self._medium.rounded(samples)
            return Design(fields, draft.duration, guarantee(self._problem, fields, draft.duration))

        samples = self._samples(draft, count)
        plain = guaranteed(samples)
        harm = abs(plain.fields - samples).mean() * draft.duration
        if harm < 0.01 * min(band.tolerance for band in self._problem.bands):
            return plain
        # Where rounding is coarse, each sample makes up for the one before. A smooth end stays 0.
        for place in range(1, min(count, _CARRIED)):
            lost = samples - self._medium.rounded(samples)
            index = np.arange(place, count - bool(self._slew), _CARRIED)
            samples[index] = within_limit(samples[index] + lost[index - 1])
        return min(plain, guaranteed(samples), key=self._worst)

    def _worst(self, found: Design) -> float:
        pairs = zip(found.errors, self._problem.bands, strict=True)
        return max(error / band.tolerance for error, band in pairs)
