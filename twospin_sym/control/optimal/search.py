"""The global search, in doubles: a grid over each chart, then Newton's method from its cells.

The first axis of a sum, a residual or a slope runs over t, ψ₁ and ψ₂.
"""

from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from twospin_sym.control.extremal import doubles
from twospin_sym.control.extremal.chain import Known
from twospin_sym.control.optimal.equations import (
    SUMS,
    Ending,
    Magnifier,
    Sphere,
    renumbering,
    total,
)
from twospin_sym.generated.numpy import extremal_start

Array = NDArray[np.float64]
Index = NDArray[np.intp]

SPHERE = 0  # as a chart's number; a magnifier's is its direction
_MOST_COUNTS = 40  # in one cell; a grid cannot tell more of them apart
_MOST_STEPS = 16
_START = ("s", "excess", "velocity")
_PROBE = 1e-4  # the step of a central difference, in cells
_STENCIL = _PROBE * np.array([[0, 1, 0, -1, 0], [0, 0, 1, 0, -1]])[..., None]


class Target(NamedTuple):
    omega: float
    theta: float
    distance: float  # from the threshold, for the magnifier


class Candidates:
    """Approximate solutions, as the columns of a table."""

    def __init__(self, table: Array) -> None:
        self.table = table
        self.chart, self.x, self.y, self.number, self.mirrored, self.sense, self.t = table[:7]
        self.cell = table[7:9]  # the sides of the cell that it came from
        self.slopes = table[9:].reshape(3, 2, *table.shape[1:])  # in x and in y

    def take(self, index: Any) -> "Candidates":
        return Candidates(self.table[:, index])


@np.errstate(all="ignore")
def search(target: Target, earliest: float, latest: float, *, every: bool) -> Candidates:
    """Solutions between two times, fastest first. Unless `every`, the slower ones are dropped."""
    found = _newton(target, _from_cells(target, earliest, latest, 3 if every else 1), every)
    # At s = 1, every whole period returns spin 2 to the pole: a false root beside a resonance.
    at_pole = (found.chart == SPHERE) & (found.mirrored == 0) & (abs(found.x) < 1e-6)
    found = found.take((found.t > 0) & (found.t <= latest) & ~at_pole)
    found = _distinct(target, found.take(np.argsort(found.chart == SPHERE)))
    return found.take(np.argsort(found.t))


def _distinct(target: Target, found: Candidates) -> Candidates:
    """Neighbouring cells, and both charts, lead to the same solution. Keep the first."""
    start = _starts(target, found.chart, found.x, found.y)
    # Just below π, the pulse that overshoots the pole differs in its sense alone.
    points = np.array([found.t, found.mirrored, found.sense, *map(start.get, _START)])
    same = abs(points[:, :, None] - points[:, None, :]).max(axis=0) < 1e-8
    return found.take(same.cumsum(axis=1).diagonal() == 1)


@cache
def _grid(density: int, magnified: bool) -> tuple[Array, Index]:
    """The chart, x and y of each node; and of each triangle a corner and its neighbours in x and y.

    No node lies on s = 0, on the rim or at a pole.
    """
    even = np.linspace(1e-7, 1 - 1e-7, 20 * density)
    polar = np.pi * (even + np.sin(2 * np.pi * even) / 12)  # denser near s = 0
    azimuth = np.linspace(0.01, 0.01 + 2 * np.pi, 24 * density + 1)
    ratio = np.sinh(np.linspace(-4, 4, 12 * density))
    s = np.sinh(np.linspace(-6.5, 6.5, 12 * density)) / 5
    nodes: list[Array] = []
    triangles = []
    for chart, x, y in [(SPHERE, polar, azimuth), *[(-1, ratio, s), (1, ratio, s)] * magnified]:
        first = sum(block.shape[1] for block in nodes)
        index = first + np.arange(x.size * y.size).reshape(x.size, y.size)
        for turned in (index, index[::-1, ::-1]):
            corners = [turned[:-1, :-1], turned[1:, :-1], turned[:-1, 1:]]
            triangles.append(np.reshape(corners, (3, -1)))
        nodes.append(np.reshape(np.meshgrid(chart, x, y, indexing="ij"), (3, -1)))
    return np.concatenate(nodes, axis=1), np.concatenate(triangles, axis=1)


def _run(name: str, known: Known) -> Known:
    return doubles.run(getattr(extremal_start, name), known)


def _starts(target: Target, chart: Array, x: Array, y: Array) -> Known:
    omega = np.array([target.omega])
    start = Sphere().start(_run, omega, x, y)
    if chart.any():
        near = Magnifier(*Magnifier.units(*target), chart).start(_run, omega, x, y)
        on_sphere = chart == SPHERE
        start = {name: np.where(on_sphere, value, near[name]) for name, value in start.items()}
    return start


def _sums(target: Target, chart: Array, x: Array, y: Array) -> tuple[Array, Array]:
    """The `half` and `start` that `total` takes, made continuous across the sphere's seams."""
    orbit = doubles.orbits(_starts(target, chart, x, y))
    half, start = (np.array([orbit[f"{x}_{name}"] for name in SUMS]) for x in ("half", "start"))
    on_sphere = chart == SPHERE
    through_pole = on_sphere & (x < 0)
    start -= half * (on_sphere * renumbering(y / (2 * np.pi), through_pole, orbit["direction"]))
    half[2, through_pole] *= -1
    start[2, through_pole] *= -1
    return half, start


def _wrapped(angle: Array) -> Array:
    wrapped: Array = angle - 2 * np.pi * np.rint(angle / (2 * np.pi))
    return wrapped


def _changes(after: Array, before: Array) -> Array:
    changes = after - before
    changes[1:] = _wrapped(changes[1:])
    return changes


def _step(totals: Array, slopes: Array, turn: Array) -> tuple[Array, Array, Array]:
    """Newton's step in x and y towards this turn of spin 1, and the duration that it predicts."""
    first, second = _wrapped(totals[1] - turn), _wrapped(totals[2])
    (t_by_x, t_by_y), (a, b), (c, d) = slopes
    determinant = a * d - b * c
    dx, dy = (b * second - d * first) / determinant, (c * first - a * second) / determinant
    return dx, dy, totals[0] + t_by_x * dx + t_by_y * dy


def _from_cells(target: Target, earliest: float, latest: float, density: int) -> Candidates:
    """A candidate wherever the linear model of half a cell has a root in or near it."""
    (chart, x, y), triangles = _grid(density, target.omega * target.theta < 4)
    half, start = _sums(target, chart, x, y)
    corners, ending = _endings(target, half, start, triangles, earliest, latest)
    totals = total(half.take(corners, axis=1), start.take(corners, axis=1), ending)
    senses = np.array([-1] if target.theta == np.pi else [-1, 1])
    slopes = _changes(totals[:, 1:], totals[:, :1])
    dx, dy, t = _step(totals[:, 0], slopes, target.theta * senses[:, None])
    sense, which = inside = np.nonzero((np.minimum(dx, dy) > -0.3) & (dx + dy < 1.3))
    corner, beside_x, beside_y = corners[:, which]
    cell_x, cell_y = x[beside_x] - x[corner], y[beside_y] - y[corner]
    place = chart[corner], x[corner] + dx[inside] * cell_x, y[corner] + dy[inside] * cell_y
    named = ending.number[which], ending.mirrored[which], senses[sense]
    unknown = np.zeros((6, which.size))
    return Candidates(np.array([*place, *named, t[inside], abs(cell_x), abs(cell_y), *unknown]))


def _endings(
    target: Target, half: Array, start: Array, triangles: Index, earliest: float, latest: float
) -> tuple[Index, Ending]:
    """Each triangle with each ending that could give a pulse of the right length in it."""
    t, psi1, psi2 = total(half[:, None], start[:, None], Ending(0, np.array([[0], [1]]), None))
    period = 2 * half[0]

    def largest(values: Array) -> Array:
        """In each triangle."""
        most: Array = values.take(triangles, axis=-1).max(axis=-2)
        return most

    least = np.ceil(-largest((t - earliest) / period) - 0.1)
    most = np.floor(largest((latest - t) / period) + 0.1)
    if (many := most > 4).any():
        # ψ₁ and ψ₂ must also have had time to drift θ apart. At small ω that rules out nearly all.
        drift = largest(abs(_wrapped(2 * (half[1] - half[2]))))
        drifting = np.ceil((target.theta / 1.25 - largest(abs(_wrapped(psi1 - psi2)))) / drift)
        least = np.maximum(least, np.where(many, drifting, 0))
    least = np.maximum(least, [[1], [0]]).ravel()
    (some,) = np.nonzero(most.ravel() >= least)
    spans = np.fmin(most.ravel()[some] - least[some] + 1, _MOST_COUNTS).astype(int)
    which = np.repeat(some, spans)
    number = least[which] + np.arange(which.size) - np.repeat(np.cumsum(spans) - spans, spans)
    mirrored, triangle = np.divmod(which, triangles.shape[1])
    return triangles.take(triangle, axis=1), Ending(number, mirrored, None)


def _newton(target: Target, active: Candidates, every: bool) -> Candidates:
    """Iterate all candidates at once, and keep those that converge."""
    done = [active.table[:, :0]]
    travelled, last, fastest = np.zeros(active.x.size), np.ones(active.x.size), np.inf
    for _ in range(_MOST_STEPS):
        if not active.x.size:
            break
        x, y = active.table[1:3, None] + _STENCIL * active.cell[:, None]
        sums = _sums(target, np.tile(active.chart, len(x)), x.ravel(), y.ravel())
        half, start = (values.reshape(3, *x.shape) for values in sums)
        totals = total(half, start, Ending(active.number, active.mirrored, active.sense))
        slopes = _changes(totals[:, 1:3], totals[:, 3:]) / (2 * _PROBE)
        dx, dy, t = _step(totals[:, 0], slopes, active.sense * target.theta)
        size = np.maximum(abs(dx), abs(dy))
        damping = np.minimum(1, 0.7 / size)
        active.x += damping * dx * active.cell[0]
        active.y += damping * dy * active.cell[1]
        active.t[:], active.slopes[:] = t, slopes / active.cell
        travelled += damping * size
        # A step here is cheaper than one in balls, but rounding may keep it from getting smaller.
        converged = size < np.where(last < 1e-5, 1e-3, 3e-7)
        done.append(active.table[:, converged])
        if not every:
            fastest = t[converged & (t > 0)].min(initial=fastest)
        hopeless = t - 3 * size * abs(slopes[0]).sum(axis=0) > fastest
        going = ~converged & ~hopeless & (travelled < 4)
        active, travelled, last = active.take(going), travelled[going], size[going]
    return Candidates(np.concatenate(done, axis=1))
