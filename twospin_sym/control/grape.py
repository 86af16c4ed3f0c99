"""GRAPE: direct optimisation of a piecewise-constant field (Sec. 5).

It uses the propagator of Eq. 1, and nothing of the maximum principle or of the extremals' closed
forms. That makes it an independent witness for `solve`.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.optimize import Bounds, minimize
from threadpoolctl import threadpool_limits

from twospin_sym.control.bands.errors import Errors
from twospin_sym.control.flip import flip_angle
from twospin_sym.control.offset import valid_omega
from twospin_sym.control.propagation import Reals, propagate
from twospin_sym.errors import InputError
from twospin_sym.numbers.parser import Number, exact
from twospin_sym.numbers.whole import whole_number
from twospin_sym.stored import Reduced, record

MOST_SLICES = 5000
RESTARTS = 4
_USUAL_SLICES = 100
_SLICES_PER_RADIAN = 10  # of free precession; a staircase then loses 4e-4 of the resonant field
_SMALLEST_FLIP_DEG = 1e-3
_LONGEST_DURATION = 1e9
_REACHED = 1e-6  # the largest miss that counts as none, as a fraction of the flip angle
_DOUBLINGS = 12
_BISECTIONS = 14
_ITERATIONS = 1000
_LARGEST_TURN = math.pi / 2  # by the field, in one slice
_HARMONICS = 4  # in a random first guess

Track = Callable[[Sequence[Any]], Iterable[Any]]


@dataclass(frozen=True, eq=False)
class Trial:
    """The best pulse that was found for one duration."""

    duration: float
    fields: Reals = field(repr=False)  # a row (ux, uy) for each of the equal slices
    miss: float  # the root sum of squares of the two errors in polar angle, in radians
    merit: float  # the paper's J = (z₁ − cos θ)² + (1 − z₂)²
    reached: bool

    def __reduce__(self) -> Reduced:
        return record("grape trial", **vars(self))


@dataclass(frozen=True)
class Scan:
    """The trials, by rising duration."""

    trials: tuple[Trial, ...]

    def __reduce__(self) -> Reduced:
        return record("grape scan", trials=self.trials)

    @property
    def shortest(self) -> Trial | None:
        """The shortest trial that reached the target, if any did."""
        return next((trial for trial in self.trials if trial.reached), None)


def grape(
    omega: Number,
    flip_deg: Number = 90,
    *,
    durations: Number | Iterable[Number] | None = None,
    slices: int | None = None,
    restarts: int = RESTARTS,
    seed: int = 0,
) -> Scan:
    """Optimise a pulse for each of `durations`, or else bisect for the shortest that works."""
    return Search(omega, flip_deg, slices, restarts, seed).scan(durations)


class Search:
    """One control problem, and the trials made on it so far."""

    def __init__(
        self, omega: Number, flip_deg: Number, slices: int | None, restarts: int, seed: int
    ) -> None:
        offset, degrees = valid_omega(omega), flip_angle(flip_deg)
        if float(degrees) < _SMALLEST_FLIP_DEG:
            raise InputError(f"GRAPE needs a flip angle of at least {_SMALLEST_FLIP_DEG}°")
        self._omega, self._flip = float(offset), math.radians(float(degrees))
        self._offsets = np.array([-self._omega, self._omega])
        self._goals = np.array([self._flip, 0.0])
        if slices is None:
            slices = max(_USUAL_SLICES, math.ceil(_SLICES_PER_RADIAN * self._omega * self._flip))
            if slices > MOST_SLICES:
                raise InputError(
                    f"omega = {offset} needs about {slices} slices, and GRAPE takes at most "
                    f"{MOST_SLICES}; `solve` has no such limit"
                )
        self.slices = whole_number(slices, "slices", 1, MOST_SLICES)
        self._restarts = whole_number(restarts, "restarts", 1, 1000)
        self._random = np.random.default_rng(whole_number(seed, "the seed", 0, 2**64))
        self._trials: list[Trial] = []

    def scan(self, durations: Number | Iterable[Number] | None, track: Track = iter) -> Scan:
        # The matrices are tiny, and on a busy machine BLAS threads only wait for each other.
        with threadpool_limits(1, user_api="blas"), np.errstate(all="ignore"):
            if durations is None:
                self._bisect(track)
            else:
                for duration in track(_read_durations(durations)):
                    self._attempt(duration)
        return self.so_far()

    def so_far(self) -> Scan:
        return Scan(tuple(sorted(self._trials, key=lambda trial: trial.duration)))

    def _bisect(self, track: Track) -> None:
        # No spin turns faster than the field limit, and the two part no faster than 2ω.
        short = self._flip * max(1, 1 / (2 * self._omega))
        for _ in track(range(_DOUBLINGS)):
            if self._attempt(long := 2 * short):
                break
            short = long
        else:
            return
        for _ in track(range(_BISECTIONS)):
            middle = (short + long) / 2
            short, long = (short, middle) if self._attempt(middle) else (middle, long)

    def _attempt(self, duration: float) -> bool:
        """Record the best pulse of that duration, and tell whether it reaches the target."""
        nearest = sorted(self._trials, key=lambda trial: abs(trial.duration - duration))[:1]
        guesses = [trial.fields / self._strongest(trial.duration) for trial in nearest]
        guesses += [self._random_fields() for _ in range(self._restarts)]
        results = []
        for guess in guesses:
            results.append(self._descend(guess, duration))
            if results[-1].reached:
                break
        self._trials.append(min(results, key=lambda trial: trial.miss))
        return self._trials[-1].reached

    def _strongest(self, duration: float) -> float:
        """The largest amplitude tried. Slices that could turn further only add local minima."""
        return min(1, _LARGEST_TURN * self.slices / duration)

    def _random_fields(self) -> Reals:
        """A smooth field: slice-to-slice noise would average out before the spins felt it."""
        waves = np.cos(np.outer(np.linspace(0, np.pi, self.slices), np.arange(_HARMONICS)))
        fields: Reals = waves @ self._random.normal(scale=0.5, size=(_HARMONICS, 2))
        return fields

    def _descend(self, guess: Reals, duration: float) -> Trial:
        # In polar form the disc is a box. Amplitudes may be negative, so that none sticks at zero.
        start = np.concatenate([np.hypot(*guess.T).clip(max=1), np.arctan2(*guess.T[::-1])])
        limit = np.repeat([1, np.inf], self.slices)
        enough = _REACHED * self._flip
        strongest, step = self._strongest(duration), duration / self.slices

        def cost(polar: Reals) -> tuple[float, Reals]:
            amplitude, phase = polar.reshape(2, -1)
            along = strongest * _directions(phase)
            value, gradient = squared_miss(
                amplitude[:, None] * along, step, self._offsets, self._goals
            )
            by_amplitude = gradient[:, 0] * along[:, 0] + gradient[:, 1] * along[:, 1]
            by_phase = amplitude * (gradient[:, 1] * along[:, 0] - gradient[:, 0] * along[:, 1])
            # In units of the tolerance, the optimiser's test of progress is a relative one.
            return value / enough**2, np.concatenate([by_amplitude, by_phase]) / enough**2

        result = minimize(
            cost,
            start,
            jac=True,
            method="L-BFGS-B",
            bounds=Bounds(-limit, limit),
            options={"maxiter": _ITERATIONS, "ftol": 1e-7, "gtol": 0},
        )
        amplitude, phase = result.x.reshape(2, -1)
        fields = strongest * amplitude[:, None] * _directions(phase)
        ends = propagate(fields, step, self._offsets)
        miss = float(np.linalg.norm(_polar_angles(ends) - self._goals))
        merit = float(np.sum((ends[:, 2] - np.cos(self._goals)) ** 2))
        return Trial(duration, fields, miss, merit, miss <= enough)


def squared_miss(fields: Reals, step: float, offsets: Reals, goals: Reals) -> tuple[float, Reals]:
    """Σ (final polar angle − goal)² over the spins, and its exact gradient by `fields`.

    J is flat to fourth order at a pole, where an optimiser would stall on it; the angle is not.
    """
    points = np.zeros((6, len(offsets)))
    points[0], points[1:3], points[5] = offsets, 1, goals
    errors = Errors(points, fields[:, 0] + 1j * fields[:, 1], -step * len(fields))
    gradient = errors.gradient(2 * errors.values)[:-1]
    return float(errors.values @ errors.values), gradient.reshape(2, -1).T


def _directions(phase: Reals) -> Reals:
    return np.stack([np.cos(phase), np.sin(phase)], axis=-1)


def _polar_angles(vectors: Reals) -> Reals:
    angles: Reals = np.arctan2(np.hypot(vectors[:, 0], vectors[:, 1]), vectors[:, 2])
    return angles


def _read_durations(durations: Number | Iterable[Number]) -> list[float]:
    several = isinstance(durations, Iterable) and not isinstance(durations, str)
    values = [exact(value, "a duration") for value in (durations if several else [durations])]
    if not values:
        raise InputError("no duration was given")
    for value in values:
        if not 0 < float(value) <= _LONGEST_DURATION:
            raise InputError(
                f"a duration must be above 0 and at most {_LONGEST_DURATION:g}, not {value}"
            )
    return sorted({float(value) for value in values})
