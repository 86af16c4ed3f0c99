"""Newton's method on a smooth stand-in for "shortest, with every error within its tolerance".

With e the errors over their tolerances, the score is log T + (weight/p)·log(1 + Σ|e|ᵖ/c). As the
power p grows, that tends to log T + weight·log max(1, |e|). At a fixed T it is a p-norm's log.

The variables are log T and, for each slice, a z with u = sin|z|·z/|z|, so the limit on the field
needs no constraint. Nothing here is trusted: a wrong slope could only make the pulse longer.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.lapack import dpotrf, dpotrs

from twospin_sym.control.bands.draft import TOLERANCE, Draft
from twospin_sym.control.bands.errors import Errors, as_equation_1
from twospin_sym.control.propagation import Reals, Rotations, composed, slopes

Index = NDArray[np.intp]

NEGLIGIBLE = 1e-3  # of a tolerance; at a fixed duration no error is pressed below it
MOST_STRETCH = 0.35  # of log T in one descent, since the points were chosen for one duration
_WEIGHT = 5.0
_SMALL_SHARE = 1e-4  # of the largest: a point with less is left out of the slopes
_NUDGE = 1e-7
_PATIENCE = 4
_IDENTITY = np.eye(3)[..., None]
_CROSS = np.cross(np.eye(3)[:, None], np.eye(3)).transpose(2, 1, 0)  # _CROSS @ g is g × ·
CONJUGATE = np.array([[1.0], [-1], [-1], [-1]])


class Aim(NamedTuple):
    points: Reals
    power: float
    free: bool  # whether the duration may change
    weight: float = 1.0  # in units of the usual one
    step: float | None = None  # if smooth: the most by which neighbours differ; the ends stay put
    correction: Reals | None = None  # rotations that come first, and make up for a coarse draft


class Descended(NamedTuple):
    draft: Draft
    score: float
    errors: Reals  # over the tolerances
    work: float  # about a microsecond each, but counted and never timed


class Score:
    """The score at x, which holds each Re z, then each Im z, and last log T."""

    def __init__(self, aim: Aim, x: Reals, centre: float) -> None:
        self.aim, self.x = aim, x
        count = len(x) // 2
        z = x[:count] + 1j * x[count:-1]
        self._radius = abs(z) + 1e-100
        self._direction = z / self._radius
        fields = np.asarray(self._direction * np.sin(self._radius), complex)
        self.draft = draft = Draft(fields, math.exp(x[-1]), centre)
        self._points = aim.points.copy()
        self._points[0] -= centre
        first = draft.turn_of_frame() if centre else None
        if aim.correction is not None:
            first = composed(draft.turn_of_frame(), aim.correction)
        self._found = Errors(self._points, draft.fields, draft.duration, first)
        self.errors = abs(self._found.values) / aim.points[TOLERANCE] + 1e-100

        unit, power, weight = 1.0 if aim.free else NEGLIGIBLE, aim.power, _WEIGHT * aim.weight
        top = max(float(self.errors.max()), unit)
        # A low power sums over most points, and a high one over a few peaks.
        c = len(self.errors) if power <= 4 * aim.weight else 10
        terms = np.maximum(self.errors / top, math.exp(-200 / power)) ** power / c
        total = terms.sum() + (unit / top) ** power
        self._shares = terms * (weight / total)
        self.value: float = aim.free * x[-1] + weight * (math.log(top) + math.log(total) / power)
        if aim.step:
            self._jumps = np.diff(draft.fields) / aim.step
            self._excess = np.maximum(abs(self._jumps) - 1, 0)
            self._stiffness = weight * power * (1 if aim.free else 10) / count
            self.value += self._stiffness * float(self._excess @ self._excess) / 2
        self.work = 50 + 0.002 * count * len(self.errors)

    def expansion(self) -> tuple[Reals, Reals, Callable[["Score"], Reals]]:
        """The gradient, the Hessian, and what a trial's curved path adds to the gradient.

        The Hessian leaves out the outer logarithm's part, and terms of third order in one slice.
        """
        chosen = np.flatnonzero(self._shares >= _SMALL_SHARE * self._shares.max())
        count, size = len(self._radius), len(self.x)
        self.work += 300 + count * len(chosen) * (0.03 + 4e-4 * count) + 2e-4 * count**3
        by_turn, curvature = self._by_last_turn(chosen)

        # Each variable turns each spin's last propagator about some axis.
        pulse = rows, step = as_equation_1(self.draft.fields, self.draft.duration)
        offsets, scales = self._points[:2, chosen]
        axes = np.repeat(-np.eye(3), len(chosen), axis=1)
        turns = slopes(*pulse, np.tile(offsets, 3), np.tile(scales, 3), axes, None)
        turns[-1] *= step
        by_stretch = turns[-1] @ by_turn.ravel()
        of_frame = np.zeros_like(by_turn)
        if self.aim.free and self.draft.centre and self._points[4].any():
            pole = Rotations(*self._found.ends[:, chosen]).bloch_vectors().T
            of_frame = self.draft.centre * self.draft.duration * pole
            turns[-1] += of_frame.ravel()
        gradient = turns @ by_turn.ravel()

        # Two turns do not commute: the later one times the earlier adds half their cross product.
        ordered = curvature - _CROSS @ by_turn / 2
        bent = np.einsum("abm,vbm->vam", ordered, turns.reshape(size, 3, -1))
        hessian = turns @ bent.reshape(size, -1).T * _later(count)
        if self.aim.free:  # the duration acts in every slice, so its column is a difference
            longer = step * (1 + _NUDGE)
            nudged = slopes(rows, longer, offsets, scales, -by_turn, np.ones(len(chosen)))
            hessian[:-1, -1] += (nudged[:-1] - gradient[:-1]) / _NUDGE
            drift = of_frame + np.einsum(
                "abc,cm,bm->am", _CROSS, turns[-1].reshape(3, -1), of_frame
            )
            own = (nudged[-1] * longer[0] - by_stretch) / _NUDGE + np.vdot(drift, by_turn)
            hessian[-1, -1] += own / 2
        hessian += hessian.T
        if self.aim.step:
            self._add_slew(gradient, hessian, self.aim.step)
        by_z, second = self._chain_rule(gradient)
        hessian = by_z(by_z(hessian).T)
        hessian[_blocks(count)] += second
        gradient = by_z(gradient)
        gradient[-1] += 1

        def detour(trial: Score) -> Reals:
            back = self._found.ends[:, chosen] * CONJUGATE
            made = 2 * composed(trial._found.ends[:, chosen], back)[1:]
            extra = made - (by_z(trial.x - self.x) @ turns).reshape(3, -1)
            return by_z(turns @ np.einsum("abm,bm->am", curvature, extra).ravel())

        return gradient, hessian, detour

    def _by_last_turn(self, chosen: Index) -> tuple[Reals, Reals]:
        """The score's first and second derivatives by a small rotation after the pulse."""
        _, _, cos, sin, whole, base, tolerance = self._points[:, chosen]
        error = np.copysign(self.errors[chosen] * tolerance, self._found.values[chosen])
        axis, angle = -self._found.m[:, chosen], np.maximum(error + base, 1e-100)
        slope = self._shares[chosen] / error
        goal = np.array([0 * cos, -2 * sin * cos, cos * cos - sin * sin])
        aside = np.einsum("abm,bm->am", _CROSS @ axis, goal)
        along, mixed = axis * axis[:, None], aside * goal[:, None]
        of_vector = aside * aside[:, None] / np.tan(angle) - (mixed + mixed.transpose(1, 0, 2)) / 2
        of_angle = np.where(whole, (_IDENTITY - along) / (2 * np.tan(angle / 2)), of_vector)
        return slope * axis, slope * (of_angle + (self.aim.power - 1) / error * along)

    def _add_slew(self, gradient: Reals, hessian: Reals, step: float) -> None:
        count, sizes = len(self._radius), abs(self._jumps) + 1e-100
        unit = np.array([self._jumps.real, self._jumps.imag]) / sizes
        pull = self._stiffness / step * self._excess * unit
        gradient[:-1] -= np.diff(pull, prepend=0, append=0).ravel()
        slack = self._excess / sizes
        blocks = slack * np.eye(2)[..., None] + ((self._excess > 0) - slack) * unit * unit[:, None]
        rows, columns = (index[..., :-1] for index in _blocks(count))
        for down, right in np.ndindex(2, 2):
            sign = 1 if down == right else -1
            hessian[rows + down, columns + right] += sign * self._stiffness / step**2 * blocks

    def _chain_rule(self, by_u: Reals) -> tuple[Callable[[Reals], Reals], Reals]:
        """A product with du/dz, which is symmetric; and the blocks of `by_u` times d²u/dz²."""
        radius, eye = self._radius, np.eye(2)[..., None]
        unit = np.array([self._direction.real, self._direction.imag])
        ratio, radial = np.sin(radius) / radius, unit * unit[:, None]
        bend = np.cos(radius) - ratio
        first = np.moveaxis(ratio * eye + bend * radial, 2, 0)
        pull = by_u[:-1].reshape(2, -1)
        outward, mixed = (pull * unit).sum(0), pull * unit[:, None]
        second = bend / radius * (mixed + mixed.transpose(1, 0, 2) + outward * (eye - 3 * radial))

        def by_z(table: Reals) -> Reals:
            result = np.empty(table.shape)
            given, made = (
                x[:-1].reshape(2, len(radius), -1).swapaxes(0, 1) for x in (table, result)
            )
            np.matmul(first, np.ascontiguousarray(given), out=made)
            result[-1] = table[-1]
            return result

        return by_z, second - outward * np.sin(radius) * radial


def variables(draft: Draft) -> Reals:
    sizes = abs(draft.fields) + 1e-100
    z = draft.fields * (np.arcsin(np.minimum(sizes, 1)) / sizes)
    return np.concatenate([z.real, z.imag, [math.log(draft.duration)]])


def descend(draft: Draft, aim: Aim, steps: int, gain: float, enough: float = 0.0) -> Descended:
    """Damped Newton steps, until they `gain` less than that each, or all errors are `enough`."""
    count = len(draft.fields)
    here = Score(aim, variables(draft), draft.centre)
    strength = min(1, 2 * math.sqrt(np.mean(abs(draft.fields) ** 2)) + 1e-12)
    metric = np.append(np.full(2 * count, 1 / (count * strength**2)), 4)
    ends = [0, count - 1, count, 2 * count - 1] if aim.step else []
    held = np.array(ends + [2 * count] * (not aim.free), int)
    values, damping, work = [here.value], 1.0, 0.0

    def moved(start: Score, step: Reals) -> Score:
        nonlocal work
        trial = Score(aim, start.x + step, draft.centre)
        work += trial.work
        return trial

    while len(values) <= steps and here.errors.max() > enough:
        gradient, hessian, detour = here.expansion()
        work += here.work
        gradient[held] = hessian[held] = hessian[:, held] = 0
        diagonal = hessian.diagonal().copy()
        for _ in range(40):
            np.fill_diagonal(hessian, diagonal + damping * metric)
            factor, indefinite = dpotrf(hessian.T, lower=True, clean=False)
            if (
                indefinite
                or not metric @ (step := -dpotrs(factor, gradient, lower=True)[0]) ** 2 < 1
            ):
                damping *= 3
                continue
            promised = (damping * metric @ step**2 - gradient @ step) / 2
            trial = moved(here, step)
            if here.value - trial.value < 0.7 * promised:  # the valley curves: follow it
                pull = detour(trial)
                pull[held] = 0
                if metric @ (step := -dpotrs(factor, pull, lower=True)[0]) ** 2 < 1:
                    trial = min(trial, moved(trial, step), key=lambda score: score.value)
            if (gained := here.value - trial.value) > 0 or promised < 1e-12:
                break
            damping *= 4
        else:
            break
        if gained <= 0:
            break
        damping *= 1 / 3 if gained > 0.7 * promised else 1 if gained > promised / 4 else 2
        here = trial
        values.append(here.value)
        stalled = len(values) > _PATIENCE and values[-1 - _PATIENCE] - here.value < _PATIENCE * gain
        if stalled or abs(math.log(here.draft.duration / draft.duration)) > MOST_STRETCH:
            break
    found = here.draft if aim.free else here.draft._replace(duration=draft.duration)
    return Descended(found, here.value, here.errors, work + here.work)


@cache
def _later(count: int) -> Reals:
    """1 where a row's slice is later than a column's, and ½ where they are the same."""
    order = np.append(np.tile(np.arange(count), 2), -1)
    later: Reals = (1 + np.sign(order[:, None] - order)) / 2
    return later


@cache
def _blocks(count: int) -> tuple[Index, Index]:
    """The index of each slice's 2 × 2 block."""
    index = np.arange(2 * count).reshape(2, count)
    return index[:, None], index[None]
