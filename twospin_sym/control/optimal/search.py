"""The global search, in doubles: a grid over each chart, then Newton's method from its cells."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from twospin_sym.control.extremal import doubles
from twospin_sym.control.extremal.chain import Known
from twospin_sym.control.optimal.equations import Ending, Magnifier, Sphere, across_seams, total
from twospin_sym.generated.numpy import extremal_start

Array = NDArray[np.float64]

SPHERE = 0  # as a chart's number; a magnifier's is its direction
_MOST_COUNTS = 40  # in one cell; a grid cannot tell more of them apart
_MOST_STEPS = 16
_PROBE = 1e-4  # the step of a finite difference, in cells


class Problem(NamedTuple):
    omega: float
    theta: float
    distance: float  # from the threshold, for the magnifier


class Candidates(NamedTuple):
    """Flat arrays, one entry for each approximate solution."""

    chart: Array
    x: Array
    y: Array
    number: Array
    mirrored: Array
    sense: Array
    t: Array
    cell_x: Array  # the size of the cell that it came from
    cell_y: Array

    def take(self, index: NDArray[np.bool_ | np.intp]) -> "Candidates":
        return Candidates(*(column[index] for column in self))


def search(problem: Problem, earliest: float, latest: float, *, every: bool) -> Candidates:
    """Solutions between two times, fastest first. Unless `every`, the slower ones are dropped."""
    with np.errstate(all="ignore"):
        found = _newton(problem, _from_cells(problem, earliest, latest, 3 if every else 1), every)
        # At s = 1, every whole period returns spin 2 to the pole: a false root beside a resonance.
        at_pole = (found.chart == SPHERE) & (found.mirrored == 0) & (abs(found.x) < 1e-6)
        found = found.take((found.t > 0) & (found.t <= latest) & ~at_pole)
        found = _distinct(problem, found.take(np.argsort(found.chart == SPHERE)))
    return found.take(np.argsort(found.t))


def _distinct(problem: Problem, found: Candidates) -> Candidates:
    """Neighbouring cells, and both charts, lead to the same solution. Keep the first."""
    start = _starts(problem, found.chart, found.x, found.y)
    points = np.stack([found.t, found.mirrored, start["s"], start["excess"], start["velocity"]])
    same = abs(points[:, :, None] - points[:, None, :]).max(axis=0) < 1e-8
    return found.take(~np.tril(same, -1).any(axis=1))


def _grids(problem: Problem, density: int) -> list[tuple[int, Array, Array]]:
    """Each chart's number and axes. No node lies on s = 0, on the rim or at a pole."""
    even = np.linspace(1e-7, 1 - 1e-7, 20 * density)
    polar = np.pi * (even + np.sin(2 * np.pi * even) / 12)  # denser near s = 0
    azimuth = np.linspace(0.01, 0.01 + 2 * np.pi, 24 * density + 1)
    grids = [(SPHERE, polar, azimuth)]
    if problem.omega * problem.theta < 4:
        ratio = np.sinh(np.linspace(-4, 4, 12 * density))
        s = np.sinh(np.linspace(-6.5, 6.5, 12 * density)) / 5
        grids += [(direction, ratio, s) for direction in (-1, 1)]
    return grids


def _starts(problem: Problem, chart: Array, x: Array, y: Array) -> Known:
    omega = np.array([problem.omega])
    start = Sphere().start(extremal_start, omega, x, y)
    if chart.any():
        near = Magnifier(*Magnifier.units(*problem), chart).start(extremal_start, omega, x, y)
        start = {
            name: np.where(chart == SPHERE, value, near[name]) for name, value in start.items()
        }
    return start


def _orbits(problem: Problem, chart: Array, x: Array, y: Array) -> Known:
    orbit = doubles.orbits(_starts(problem, chart, x, y))
    orbit["through_pole"] = (chart == SPHERE) & (x < 0)
    return orbit | {"y_turns": np.where(chart == SPHERE, y / (2 * np.pi), 0.5)}


def _wrapped(angle: Array) -> Array:
    wrapped: Array = angle - 2 * np.pi * np.rint(angle / (2 * np.pi))
    return wrapped


def _residuals(problem: Problem, orbit: Known, ending: Ending) -> tuple[Array, Array, Array]:
    """The duration, and by how much each ψ misses, modulo 2π."""
    ending = across_seams(ending, orbit["y_turns"], orbit["through_pole"], orbit["direction"])
    t, psi1, psi2 = (total(orbit, ending, name) for name in ("t", "psi1", "psi2"))
    return t, psi1 - ending.sense * problem.theta, np.where(orbit["through_pole"], -psi2, psi2)


def _step(residuals: Array, by_x: Array, by_y: Array) -> tuple[Array, Array, Array]:
    """Newton's step in x and y, and the duration that it predicts. Rows are as in `_residuals`."""
    t, first, second = residuals[0], _wrapped(residuals[1]), _wrapped(residuals[2])
    determinant = by_x[1] * by_y[2] - by_y[1] * by_x[2]
    dx = (by_y[1] * second - by_y[2] * first) / determinant
    dy = (by_x[2] * first - by_x[1] * second) / determinant
    return dx, dy, t + by_x[0] * dx + by_y[0] * dy


def _changes(residuals: Array) -> Array:
    """The residuals at the other points of the middle axis, less those at the first."""
    changes = residuals[:, 1:] - residuals[:, :1]
    changes[1:] = _wrapped(changes[1:])
    return changes


def _from_cells(problem: Problem, earliest: float, latest: float, density: int) -> Candidates:
    """A candidate wherever the linear model of half a cell has a root in or near it."""
    nodes: list[Array] = []
    triangles = []
    for label, x_axis, y_axis in _grids(problem, density):
        index = sum(block.shape[1] for block in nodes) + np.arange(x_axis.size * y_axis.size)
        index = index.reshape(x_axis.size, y_axis.size)
        for turned in (index, index[::-1, ::-1]):  # a corner, its neighbour in x, and that in y
            triangles.append(
                np.reshape([turned[:-1, :-1], turned[1:, :-1], turned[:-1, 1:]], (3, -1))
            )
        nodes.append(np.reshape(np.meshgrid(label, x_axis, y_axis, indexing="ij"), (3, -1)))
    chart, x, y = np.concatenate(nodes, axis=1)
    orbit = _orbits(problem, chart, x, y)
    orbit = {name: value for name, value in orbit.items() if name in _NEEDED}
    corners, ending = _endings(problem, orbit, np.concatenate(triangles, axis=1), earliest, latest)

    residuals = np.array(_residuals(problem, doubles.take(orbit, corners), ending))
    dx, dy, t = _step(residuals[:, 0], *_changes(residuals).swapaxes(0, 1))
    inside = (np.minimum(dx, dy) > -0.3) & (dx + dy < 1.3)
    (corner, beside_x, beside_y), dx, dy = corners[:, inside], dx[inside], dy[inside]
    cell_x, cell_y = x[beside_x] - x[corner], y[beside_y] - y[corner]
    number, mirrored, sense = (column[inside] for column in ending)
    return Candidates(
        chart[corner],
        x[corner] + dx * cell_x,
        y[corner] + dy * cell_y,
        number,
        mirrored,
        sense,
        t[inside],
        abs(cell_x),
        abs(cell_y),
    )


_NEEDED = {
    *(f"{part}_{name}" for part in ("half", "start") for name in ("t", "psi1", "psi2")),
    *("y_turns", "through_pole", "direction"),
}


def _endings(
    problem: Problem, orbit: Known, triangles: NDArray[np.intp], earliest: float, latest: float
) -> tuple[NDArray[np.intp], Ending]:
    """Each triangle with each ending that could give a pulse of the right length in it."""
    period = 2 * orbit["half_t"][triangles]
    drift = abs(_wrapped(2 * (orbit["half_psi1"] - orbit["half_psi2"])))[triangles].max(axis=0)
    corners, columns = [], []
    for mirrored in (0, 1):
        t, psi1, psi2 = _residuals(problem, orbit, Ending(0, mirrored, 0))
        least = np.ceil(((earliest - t[triangles]) / period).min(axis=0) - 0.1)
        most = np.floor(((latest - t[triangles]) / period).max(axis=0) + 0.1)
        # ψ₁ and ψ₂ must also have had time to drift θ apart. At small ω that rules out nearly all.
        head_start = abs(_wrapped(psi1 - psi2))[triangles].max(axis=0)
        drifting = np.ceil((problem.theta / 1.25 - head_start) / drift)
        least = np.maximum(least, np.where(most > 4, drifting, 0)).clip(min=1 - mirrored)
        spans = np.nan_to_num(np.clip(most - least + 1, 0, _MOST_COUNTS)).astype(int)
        which = np.repeat(np.arange(spans.size), spans)
        number = least[which] + np.arange(which.size) - (np.cumsum(spans) - spans)[which]
        for sense in (-1,) if problem.theta == np.pi else (-1, 1):
            corners.append(triangles[:, which])
            columns.append(np.broadcast_arrays(number, mirrored, sense))
    return np.concatenate(corners, axis=1), Ending(*np.concatenate(columns, axis=1))


def _newton(problem: Problem, active: Candidates, every: bool) -> Candidates:
    """Iterate all candidates at once, and keep those that converge."""
    done = [active.take(np.arange(0))]
    travelled, fastest = np.zeros(active.x.size), np.inf
    for _ in range(_MOST_STEPS):
        if not active.x.size:
            break
        x = active.x + _PROBE * np.outer([0, 1, 0], active.cell_x)
        y = active.y + _PROBE * np.outer([0, 0, 1], active.cell_y)
        orbit = _orbits(problem, np.tile(active.chart, 3), x.ravel(), y.ravel())
        ending = Ending(*(np.tile(c, 3) for c in (active.number, active.mirrored, active.sense)))
        residuals = np.reshape(_residuals(problem, orbit, ending), (3, 3, -1))
        slopes = _changes(residuals) / _PROBE
        dx, dy, t = _step(residuals[:, 0], slopes[:, 0], slopes[:, 1])
        size = np.maximum(abs(dx), abs(dy))
        damping = np.minimum(1, 0.7 / size)
        active = active._replace(
            x=active.x + damping * dx * active.cell_x,
            y=active.y + damping * dy * active.cell_y,
            t=t,
        )
        travelled += damping * size
        converged = size < 1e-5
        done.append(active.take(converged))
        if not every:
            fastest = t[converged & (t > 0)].min(initial=fastest)
        hopeless = t - 3 * size * abs(slopes[0]).sum(axis=0) > fastest
        going = ~converged & ~hopeless & (travelled < 4)
        active, travelled = active.take(going), travelled[going]
    return Candidates(*map(np.concatenate, zip(*done, strict=True)))
