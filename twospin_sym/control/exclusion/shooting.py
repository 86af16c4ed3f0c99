"""The extremals of a parallelepiped of starts and times, and their slopes, all in balls.

Doubles only choose the steps, and any choice is sound. The derivation `optimality_shooting` gives
the state and its flow.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import reduce
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np
from flint import arb, arb_mat, arb_series, ctx

from twospin_sym.control.extremal.chain import inputs_of
from twospin_sym.control.propagation import Reals
from twospin_sym.generated.flint.optimality_shooting import shot_miss, shot_rate
from twospin_sym.generated.mpmath import optimality_shooting as generic
from twospin_sym.numbers.precision import working_precision

_BITS = 128
_ORDER = 12
_TOLERANCE = 1e-8  # of one step, as a share of |ℓ|/r₀ where that is below 1
_LEAST_STRIDE = 1e-2
_MOST_STEPS, _STEPS_PER_PHASE = 3000, 7
_GROUP = 12  # of steps, after which the older errors are brought up to date
_IDENTITY, _LAST = arb_mat(np.eye(10).tolist()), arb_mat([[0, 0, 0, 1]])
_STATE, _MISSES = inputs_of(shot_rate)[1:], ("x2", "y2", "sine")
_TOO_WIDE = "the balls around the pulse are too wide"
_TOO_LONG = "the pulse is too long to be enclosed in balls"
_ON_SERIES = SimpleNamespace(convert=lambda x: x, sqrt=lambda x: x.sqrt())


class NotShown(ArithmeticError):
    """The balls do not show what was wanted. The message says what is in doubt."""


class Shot(NamedTuple):
    """The state at the end of each extremal of a parallelepiped.

    Attributes:
        centre, whole: it holds the state for ξ = 0, and for all ξ.
        terms: the sum of each pair's product holds ∂x/∂ξ in its first three columns, for all ξ.
    """

    centre: list[arb]
    whole: list[arb]
    terms: list[tuple[arb_mat, arb_mat]]

    def slopes(self, of: arb_mat) -> arb_mat:
        """The slopes in ξ of functions that have these slopes in the state."""
        return _sum([(of * later, error) for later, error in self.terms]) * matrix(np.eye(4, 3))


def matrix(rows: Any) -> arb_mat:
    return arb_mat(rows.tolist() if isinstance(rows, np.ndarray) else rows)


def column(entries: Sequence[Any]) -> arb_mat:
    return arb_mat(len(entries), 1, list(entries))


def doubles(balls: arb_mat) -> Reals:
    return np.array(balls.tolist(), float)


def around_zero(radii: Iterable[Any]) -> list[arb]:
    return [arb(0, x) for x in radii]


@contextmanager
def in_balls(phase: float) -> Iterator[None]:
    """For a pulse with this Ωt. FLINT's length of series is as global as its precision."""
    if phase * _STEPS_PER_PHASE > _MOST_STEPS:
        raise NotShown(_TOO_LONG)
    with working_precision(_BITS + 64 * int(phase / 64)):
        before, ctx.cap = ctx.cap, _ORDER + 1
        try:
            yield
        finally:
            ctx.cap = before


def shoot(
    omega: arb, centre: arb_mat, axes: arb_mat, radius: Iterable[Any], steps: int = _MOST_STEPS
) -> Shot:
    """From (w_x, w_y, t) = centre + axes·ξ, for |ξᵢ| ≤ radius[i]. It shows that ℓ ≠ 0 on the way.

    The fourth column of the slopes carries the error of the point x. As in Lohner's method, each
    step's error is kept apart from the product of the later steps, so that no ball is turned twice.
    """
    (wx,), (wy,), (left,) = centre.tolist()
    *by_w, by_t = ([*row, 0] for row in axes.tolist())
    x = column([1, 0, wx, wy, 0, 0, 1, 0, 0, 0])
    total = matrix([[0] * 4] * 2 + by_w + [[0] * 4] * 6) + (x - x.mid()) * _LAST
    x, middle, lag = x.mid(), total.mid(), matrix([by_t])
    # The errors of all but the latest steps stand in `terms` as one, their sum.
    older, terms = [(_IDENTITY, total - middle)], [(_IDENTITY, total - middle)]
    spread = column([*around_zero(radius), 1])
    stride, Omega = 0.1, math.hypot(1, float(omega))
    for count in range(1, steps):
        whole = (x + total * spread).entries()
        rate = column(shot_rate(omega, *whole))
        pace, slide = _pace_and_slide(Omega, x, rate, middle)
        is_last = left.is_zero()
        slide = lag if is_last else slide
        while True:
            h = arb(stride * pace) if left > stride * pace else left
            step = _step(omega, x.entries(), whole, h, (slide * spread)[0, 0])
            stride *= min(max(0.9 * step.room ** (1 / _ORDER), 0.5), 1.3)
            if step.room > 1:
                break
            if is_last or stride < _LEAST_STRIDE:
                raise NotShown(_TOO_WIDE)
        left, lag = arb(0) if h is left else left - h, lag - slide
        x, slid, turn = step.moved.mid(), rate * slide, step.slopes.mid()
        moved = turn * (middle + slid)
        error = (step.slopes - turn) * (total + slid) + (step.moved - x) * _LAST
        middle = moved.mid()
        terms = [*((turn * a, b) for a, b in terms), (_IDENTITY, error + (moved - middle))]
        if is_last or count % _GROUP == 0:
            older = [*((terms[0][0] * a, b) for a, b in older), *terms[1:]]
            terms = [(_IDENTITY, _sum(older))]
        total = middle + _sum(terms)
        if is_last:
            at_centre, whole = ((x + total * xi).entries() for xi in (_LAST.transpose(), spread))
            return Shot(at_centre, whole, [*older, (_IDENTITY, middle)])
    raise NotShown(_TOO_LONG)


def miss(omega: arb, angle: arb, state: list[arb]) -> tuple[Any, arb_mat]:
    """The values of `shot_miss`, and the Jacobian of its three misses."""
    values, jacobian = shot_miss(omega, angle, *state), arb_mat(3, 10)
    for place, entry in _placed(values, _MISSES):
        jacobian[place] = entry
    return values, jacobian


def _placed(outputs: Any, rows: Sequence[str]) -> Iterator[tuple[tuple[int, int], Any]]:
    """The entries of a Jacobian, which are named by their row and column."""
    for name, entry in outputs._asdict().items():
        row, _, variable = name.partition("_by_")
        if variable:
            yield (rows.index(row), _STATE.index(variable)), entry


def _sum(terms: list[tuple[arb_mat, arb_mat]]) -> arb_mat:
    return reduce(arb_mat.__add__, (a * b for a, b in terms))


def _pace_and_slide(
    Omega: float, x: arb_mat, rate: arb_mat, slopes: arb_mat
) -> tuple[float, arb_mat]:
    """The time in which ℓ changes wholly, and the slopes in ξ of the next step's length.

    Each extremal has its own clock, set to keep it abreast of the centre's. So they pass ℓ ≈ 0
    together, which lets their starts lie much further apart than they are from 0 there.
    """
    state, f, V = doubles(x)[:4, 0], doubles(rate)[:4, 0], doubles(slopes)[:4, :3]
    r, speed, force = math.hypot(*state[:2]), math.hypot(*f[:2]), math.hypot(*f[2:])
    if not math.isfinite(speed + force):
        raise NotShown(_TOO_WIDE)
    pace = 1 / max(Omega, speed / r, r**-0.5)
    weights = np.array([1, 1, *[(Omega * pace) ** 2] * 2]) * f
    return pace, matrix([[*(-(weights @ V) / max(weights @ f, 1e-3 * (r / pace) ** 2)), 0]])


class _Step(NamedTuple):
    room: float  # the step holds if this is above 1
    moved: arb_mat
    slopes: arb_mat


def _step(omega: arb, point: list[arb], whole: list[arb], h: arb, slack: arb) -> _Step:
    """The point after the time h, and the flow's Jacobian on `whole` for times within h + slack.

    No solution leaves a tube that holds its Taylor polynomial and the tube's own remainder.
    """
    span, pad = (h + slack).union(0), _TOLERANCE * min(math.hypot(*map(float, point[:2])), 1)
    try:
        near = _series(omega, whole, _ORDER - 1)
        far = _series(omega, [_horner(_terms(x), span) + arb(0, pad) for x in near], _ORDER)
        last = [x[_ORDER] for x in far]
        rest = reduce(arb.max, (abs(x) for x in last)) * arb(span.abs_upper()) ** _ORDER
        if not rest < pad:
            return _Step(min(pad / float(rest.upper()), 1) if rest.is_finite() else 0, _LAST, _LAST)
        own = _series(omega, point, _ORDER - 1)
        near_slopes, far_slopes = _variations(omega, near), _variations(omega, far)
    except (ValueError, ZeroDivisionError):  # a series was divided by one that may be 0
        return _Step(0, _LAST, _LAST)
    # By Gronwall's lemma, entry by entry, this holds the Jacobian at all times of the step.
    sizes = arb_mat(10, 10, [x.abs_upper() for x in far_slopes[1].entries()]) * span.abs_upper()
    growth = arb_mat(10, 10, around_zero(x.abs_upper() for x in sizes.exp().entries()))
    moved = column([_horner([*_terms(x), y], h) for x, y in zip(own, last, strict=True)])
    slopes = _horner([*near_slopes[:_ORDER], far_slopes[_ORDER] * growth], h + slack)
    return _Step(max(pad / max(float(rest.upper()), 1e-300), 1.0001), moved, slopes)


def _terms(series: arb_series) -> list[arb]:
    return [series[n] for n in range(_ORDER)]


def _horner(coefficients: list[Any], h: arb) -> Any:
    return reduce(lambda total, x: total * h + x, reversed(coefficients))


def _series(omega: arb, start: list[arb], order: int) -> list[arb_series]:
    """The Taylor series of every solution that starts in these balls. Each pass adds a term."""
    series = [arb_series([x], prec=1) for x in start]
    for _ in range(order):
        rates = generic.shot_rate(omega, *series, ctx=_ON_SERIES)
        series = [rate.integral() + x for rate, x in zip(rates, start, strict=True)]
    if any(x.prec <= order for x in series):  # a missing term would read as 0
        raise NotShown(_TOO_WIDE)
    return series


def _variations(omega: arb, series: list[arb_series]) -> list[arb_mat]:
    """The Taylor coefficients of the Jacobian of those solutions in their start."""
    slopes = [arb_mat(10, 10) for _ in range(_ORDER)]
    for place, entry in _placed(generic.shot_slopes(omega, *series, ctx=_ON_SERIES), _STATE):
        for n, x in enumerate(entry.coeffs()[:_ORDER] if type(entry) is arb_series else [entry]):
            slopes[n][place] = x
    found = [_IDENTITY]
    for n in range(_ORDER):
        found.append(_sum(list(zip(slopes[n::-1], found, strict=True))) / (n + 1))
    return found
