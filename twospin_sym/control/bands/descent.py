"""Gauss-Newton steps on a smooth stand-in for "shortest, with every error within its tolerance".

With e the errors over their tolerances, the score is log T + (weight/p)·log(1 + Σ|e|ᵖ/c). As the
power p grows, that tends to log T + weight·log max(1, |e|). At a fixed T it is a p-norm's log.

The variables are log T and, for each slice, a z with u = sin|z|·z/|z|, so the limit on the field
needs no constraint. A step holds each z's move outwards, then each one's sideways, and last that of
log T. Nothing here is trusted: a wrong slope could only make the pulse longer.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dpotrf, dpotrs

from twospin_sym.control.bands.draft import TOLERANCE, Draft
from twospin_sym.control.bands.errors import as_equation_1
from twospin_sym.control.propagation import Complexes, Reals, Rotations, slopes

NEGLIGIBLE = 1e-3  # of a tolerance; at a fixed duration no error is pressed below it
MOST_STRETCH = 0.35  # of log T in one descent, since the points were chosen for one duration
_WEIGHT = 5.0
_LOW_POWER = 16  # up to here, points with small errors restrain a step too
_SMALL_SHARE = 1e-4  # of the largest: above that power, a point with less is left out of a step
_KEPT = 0.7  # of the promised gain, in a good step
_DETOURS = 6
_PATIENCE = 4
_TINY = 1e-100


class Aim(NamedTuple):
    points: Reals
    power: float
    free: bool  # whether the duration may change
    weight: float = 1.0  # in units of the usual one
    jump: float | None = None  # if smooth: the most by which neighbours differ; the ends stay put
    correction: Reals | None = None  # rotations that come first, and make up for a coarse draft


class Descended(NamedTuple):
    draft: Draft
    score: float
    errors: Reals  # over the tolerances
    work: float  # about a microsecond each, but counted and never timed


class Score:
    """That of one pulse."""

    def __init__(self, aim: Aim, z: Complexes, duration: float, frame: Draft) -> None:
        self.aim, self.z, self.radius = aim, z, abs(z) + _TINY
        fields = np.asarray(z * (np.sin(self.radius) / self.radius), complex)
        self.draft = Draft(fields, duration, frame.centre, frame.gain)
        self.found = self.draft.at(aim.points, aim.correction)
        self.errors = abs(self.found.values) / aim.points[TOLERANCE] + _TINY

        unit, power, weight = 1.0 if aim.free else NEGLIGIBLE, aim.power, _WEIGHT * aim.weight
        top = max(float(self.errors.max()), unit)
        # A low power sums over most points, and a high one over a few peaks.
        c = len(self.errors) if power <= 4 * aim.weight else 10
        terms = np.maximum(self.errors / top, math.exp(-200 / power)) ** power / c
        total = float(terms.sum()) + (unit / top) ** power
        self.shares = terms * (weight / total)  # the slopes by log|e|
        self.value = aim.free * math.log(duration) + weight * math.log(top * total ** (1 / power))
        if aim.jump:
            self.jumps = np.diff(fields) / aim.jump
            self.excess = abs(self.jumps) - 1
            self.stiffness = weight * power * (0.15 if aim.free else 3) / len(z)
            self.value += self.stiffness * float((np.maximum(self.excess, 0) ** 2).sum()) / 2
        self.work = 45 + (0.03 + 0.002 * len(z)) * len(self.errors)

    @classmethod
    def of(cls, aim: Aim, draft: Draft) -> "Score":
        sizes = abs(draft.fields) + _TINY
        z = np.asarray(draft.fields * (np.arcsin(np.minimum(sizes, 1)) / sizes), complex)
        return cls(aim, z, draft.duration, draft)


class Model:
    """The score near one pulse, if the residuals that matter there were linear in a step.

    A residual is an error or an excess of slew, or the part of either that lies across it.
    """

    _roots: Reals  # of the residuals' weights

    def __init__(self, here: Score) -> None:
        self._here, aim, count = here, here.aim, len(here.z)
        self._slopes, pulls = self._of_errors()
        if aim.jump:
            self._steep = steep = np.flatnonzero(here.excess > 0)
            excess, along = here.excess[steep], np.exp(1j * np.angle(here.jumps[steep]))
            self._across = 1j * along
            roots = np.sqrt(here.stiffness * np.append(0 * excess + 1, excess / (1 + excess)))
            ways = np.append(along, self._across) * roots / aim.jump
            by_jump = np.diff(np.eye(count))[:, np.tile(steep, 2)] * ways
            columns = np.vstack([by_jump.real, by_jump.imag, 0 * roots])
            self._slopes = np.hstack([self._slopes, columns])
            self._roots = np.append(self._roots, roots)
            pulls = np.append(pulls, roots * np.append(excess, 0 * excess))

        # How u follows a move of z outwards, and one sideways.
        self._outward = outward = np.exp(1j * np.angle(here.z))
        sine, cosine = np.sin(here.radius), np.cos(here.radius)
        self._ways = np.array([cosine * outward, 1j * sine / here.radius * outward])
        if aim.jump:
            self._ways[:, [0, -1]] = 0
        by_u = self._slopes @ pulls
        self.gradient = self._by_step(by_u)
        self.gradient[-1] += aim.free
        self._hessian = self._by_step(self._by_step(self._slopes @ self._slopes.T).T)
        # A field that presses on its limit bends the score, which the residuals do not show.
        pressing = -outward.real * by_u[:count] - outward.imag * by_u[count:-1]
        bends = pressing * np.array([sine, (sine / here.radius - cosine) / here.radius])
        self._diagonal = self._hessian.diagonal() + np.append(np.maximum(bends, 0), 0)
        self.work = 200 + count * (0.015 * count + len(pulls) * (0.006 + 6e-5 * count))

    def _of_errors(self) -> tuple[Reals, Reals]:
        """The weighted residuals' slopes by Re u, Im u and log T; and the score's by them."""
        here, aim, draft = self._here, self._here.aim, self._here.draft
        low = aim.power <= _LOW_POWER
        chosen = np.flatnonzero(here.shares >= (0 if low else _SMALL_SHARE * here.shares.max()))
        # An error without a base is the length of a rotation vector, which has further parts.
        cones = chosen[aim.points[5, chosen] == 0]
        _, _, cos, sin, whole, _, _ = aim.points[:, cones]
        m = here.found.m[:, cones]
        across = _cross(m, np.array([0 * cos, -2 * sin * cos, cos * cos - sin * sin]))
        across /= np.sqrt((across**2).sum(0)) + _TINY
        self._axes = np.hstack([here.found.m[:, chosen], across, _cross(m, across)[:, whole > 0]])
        self._spins = spins = np.concatenate([chosen, cones, cones[whole > 0]])
        offsets, scales, _, _, _, bases, tolerances = aim.points[:, spins]
        self._cones, own = bases == 0, np.arange(len(spins)) < len(chosen)
        self._residuals = own * here.found.values[spins]

        weights = here.shares[spins] / (here.errors[spins] * tolerances) ** 2
        pulls = weights * self._residuals
        weights[own] *= aim.power - 1
        if low and aim.power > 2:
            weights += 2 * here.shares.mean() / (here.errors.max() * tolerances) ** 2
        self._roots = np.sqrt(weights) + _TINY

        rows, step = as_equation_1(draft.fields, draft.duration)
        axes = self._axes * self._roots
        table = slopes(rows, step, offsets - draft.centre, scales * draft.gain, axes, None)
        table[-1] *= step
        if aim.free and draft.centre and whole.any():  # the frame's turn grows with the duration
            poles = Rotations(*here.found.ends[:, spins]).bloch_vectors().T
            table[-1] -= draft.centre * draft.duration * (poles * axes).sum(0)
        return table, pulls / self._roots

    def _by_step(self, by_u: Reals) -> Reals:
        """Slopes by Re u, Im u and log T, along the last axis, as slopes by a step's parts."""
        count = len(self._here.z)
        x, y, last = by_u[..., :count], by_u[..., count:-1], by_u[..., -1:]
        parts = (way.real * x + way.imag * y for way in self._ways)
        return np.concatenate([*parts, self._here.aim.free * last], axis=-1)

    def tried(self, damping: float, metric: Reals) -> tuple[Score, float]:
        """Where one damped step ends, and the gain that it promised."""
        here = self._here
        np.fill_diagonal(self._hessian, self._diagonal + damping * metric)
        factor, singular = dpotrf(self._hessian.T, lower=True, clean=False)
        self.work += 20 + here.work + 6e-5 * len(here.z) ** 3
        if singular:
            return here, math.inf
        direct = step = -dpotrs(factor, self.gradient, lower=True)[0]
        if not metric @ step**2 < 1:
            return here, math.inf
        promised = float(damping * metric @ step**2 - self.gradient @ step) / 2 + _TINY
        trial = self.moved(step)
        for _ in range(_DETOURS):  # where the valley curves, follow it
            if here.value - trial.value >= _KEPT * promised:
                break
            step = direct - dpotrs(factor, self._detour(step, trial), lower=True)[0]
            self.work += 25 + 1.3 * here.work
            if not (metric @ step**2 < 2 and (bent := self.moved(step)).value < trial.value):
                break
            trial = bent
        return trial, promised

    def moved(self, step: Reals) -> Score:
        here, count = self._here, len(step) // 2
        z = here.z + self._outward * (step[:count] + 1j * step[count:-1])
        return Score(here.aim, z, here.draft.duration * math.exp(step[-1]), here.draft)

    def _detour(self, step: Reals, trial: Score) -> Reals:
        """What the gradient gains from the residuals' bending on the way to a trial."""
        new, spins = trial.found, self._spins
        parts = np.where(self._cones, (new.m[:, spins] * self._axes).sum(0), 1)
        change = new.values[spins] * parts - self._residuals
        if trial.aim.jump:
            grown = (trial.excess - self._here.excess)[self._steep]
            change = np.concatenate([change, grown, (trial.jumps[self._steep] / self._across).real])
        du = (self._ways * step[:-1].reshape(2, -1)).sum(0)
        linear = np.concatenate([du.real, du.imag, step[-1:]]) @ self._slopes
        return self._by_step(self._slopes @ (self._roots * change - linear))


def descend(draft: Draft, aim: Aim, steps: int, gain: float, enough: float = 0.0) -> Descended:
    """Damped steps, until they `gain` less than that each, or all errors are small `enough`."""
    here, count = Score.of(aim, draft), len(draft.fields)
    strength = min(1, 2 * math.sqrt(np.mean(abs(draft.fields) ** 2)) + 1e-12)
    metric = np.append(np.full(2 * count, 1 / (count * strength**2)), 4)
    gains: list[float] = []
    damping, work = 1.0, here.work
    while len(gains) < steps and here.errors.max() > enough:
        model, trial, promised = Model(here), here, math.inf
        while not trial.value < here.value and promised > 1e-12 and damping < 1e30:
            trial, promised = model.tried(damping, metric)
            kept = (here.value - trial.value) / promised
            damping *= 1 / 3 if kept > _KEPT else 1 if kept > 1 / 4 else 2 if kept > 0 else 4
        work += model.work
        if not trial.value < here.value:
            break
        gains.append(here.value - trial.value)
        here, damping = trial, max(damping, 1e-9)
        slow = len(gains) >= _PATIENCE and sum(gains[-_PATIENCE:]) < _PATIENCE * gain
        stretch = abs(math.log(here.draft.duration / draft.duration))
        if (slow and gains[-1] <= 1.2 * gains[-2]) or stretch > MOST_STRETCH:
            break
    return Descended(here.draft, here.value, here.errors, work)


def _cross(a: Reals, b: Reals) -> Reals:
    """Of columns; `np.cross` takes several times as long for so few."""
    return np.array(
        [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
    )
