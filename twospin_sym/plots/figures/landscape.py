"""Fig. 3: how near each regular extremal comes to a selective excitation, and when."""

from functools import cache, partial
from typing import Any

import numpy as np
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from scipy.interpolate import CubicSpline

from twospin_sym import Extremal, solve_all
from twospin_sym.control.extremal import State
from twospin_sym.generated.numpy.extremal_start import start_from_angles, start_from_invariants
from twospin_sym.plots.figures.look import (
    GUIDE,
    PAGE,
    angle_plane,
    pi_text,
    shared_legend,
    ticks_in_pi,
)
from twospin_sym.plots.figures.tables import Table, each, table
from twospin_sym.plots.style import new_figure

OMEGA = 1
HORIZON = 3 * np.pi  # the paper's T, whose value it does not give
_CELLS = 200  # along each axis
_STRIPS = 20  # of each plane, computed one at a time
_SAMPLES = 49  # times from 0 to the horizon
_WINDOW = 0.12  # of time, for a second look
_BLOCK = 64  # extremals
_LEAST_SHOWN = 1e-4
_LARGEST_R0 = np.sqrt(2)


def _misses(state: State) -> Any:
    """The paper's J for an excitation is the sum of their squares."""
    return np.stack([state.M1[..., 2], 1 - state.M2[..., 2]])


@cache
def _spline(span: float, count: int) -> tuple[Any, Any, Any]:
    """The times of the samples, twenty times as many between, and the weights that lead there."""
    samples, times = np.linspace(0, span, count), np.linspace(0, span, 20 * count)
    return samples, times, CubicSpline(samples, np.eye(count))(times).T.astype(np.float32)


def _time_of_least_merit(extremals: Extremal, start: Any, span: float, count: int) -> Any:
    """By splines through `count` samples of z₁ and z₂, which are costly but smooth."""
    samples, times, weights = _spline(span, count)
    # Single precision is finer than the splines, and small blocks stay in the cache.
    misses = _misses(extremals.at(start + samples[:, None])).astype(np.float32).transpose(0, 2, 1)
    least = []
    for first in range(0, misses.shape[1], _BLOCK):
        squares = (misses[:, first : first + _BLOCK] @ weights) ** 2
        least.append((squares[0] + squares[1]).argmin(axis=1))
    return start + times[np.concatenate(least)]


def _closest_approach(extremals: Extremal) -> dict[str, Any]:
    """The least J up to the horizon, and its time, for a flat array of extremals."""
    rough = _time_of_least_merit(extremals, 0, HORIZON, _SAMPLES)
    start = np.clip(rough - _WINDOW / 2, 0, HORIZON - _WINDOW)
    t_f = _time_of_least_merit(extremals, start, _WINDOW, 4)
    return {"J": (_misses(extremals.at(t_f)) ** 2).sum(axis=0), "t_f": t_f}


def by_angles(phi1: Any, phi2: Any) -> Table:
    phi1, phi2 = (x.ravel() for x in np.meshgrid(phi1, phi2))
    # `Extremal.from_angles` would treat the cells beside s = 0 exactly, which a picture can spare.
    start = start_from_angles(OMEGA, phi1, phi2)
    extremals = Extremal(OMEGA, start.r0, start.s, start.velocity > 0)
    return table(phi1_rad=phi1, phi2_rad=phi2, **_closest_approach(extremals))


def by_invariants(r0: Any, s: Any) -> Table:
    """The extremals on which r falls first. Where (r₀, s) names none, J and t_f are nan."""
    r0, s = (x.ravel() for x in np.meshgrid(r0, s))
    rows = table(r0=r0, s=s, J=np.nan, t_f=np.nan)
    exists = start_from_invariants(OMEGA, r0, s).velocity_squared > 0
    for column, values in _closest_approach(Extremal(OMEGA, r0[exists], s[exists])).items():
        rows[column][exists] = values
    return rows


def _solutions(horizon: float) -> Table:
    """The extremals that reach the target in time, fastest first."""
    pulses, _ = solve_all(OMEGA, up_to=horizon)
    return table(
        phi1_rad=[x.phi1 % np.pi for x in pulses],
        phi2_rad=[x.phi2 % np.pi for x in pulses],
        **{name: [getattr(x, name) for x in pulses] for name in ("r0", "s", "rising", "t_f")},
    )


def _centres(low: float, high: float, cells: int = _CELLS) -> Any:
    return low + (high - low) * (np.arange(cells) + 0.5) / cells


# With one more row than columns, no centre lies on the diagonal, where r₀ = 0.
ANGLES = each(
    partial(by_angles, _centres(0, np.pi)), np.array_split(_centres(0, np.pi, _CELLS + 1), _STRIPS)
)
INVARIANTS = each(
    partial(by_invariants, _centres(0, _LARGEST_R0)), np.array_split(_centres(-1, 1), _STRIPS)
)
SOLUTIONS = each(_solutions, [HORIZON])


def draw_landscape(angles: Table, invariants: Table, solutions: Table) -> Figure:
    figure = new_figure(PAGE, 7.7)
    panels = figure.subplots(2, 2)
    planes = (
        (angles, "phi1_rad", "phi2_rad", solutions),
        (invariants, "r0", "s", solutions[~solutions["rising"]]),
    )
    scales = (
        ("J", "YlGnBu_r", LogNorm(_LEAST_SHOWN, 1), "figure of merit $J(t_f)$", "min"),
        ("t_f", "YlOrBr", Normalize(0, HORIZON), "final time $t_f$", "neither"),
    )
    for (upper, lower), (column, colours, norm, label, extend) in zip(
        panels.T, scales, strict=True
    ):
        for axes, (rows, x, y, marked) in zip((upper, lower), planes, strict=True):
            across, up = np.unique(rows[x]), np.unique(rows[y])
            values = rows[column].reshape(len(up), len(across))
            mesh = axes.pcolormesh(across, up, values, cmap=colours, norm=norm, rasterized=True)
            _mark(axes, marked[x], marked[y])
        angle_plane(upper, ":")
        lower.axhline(0, linestyle=":", **GUIDE)
        lower.set(xlabel="$r_0$", ylabel="$s$", box_aspect=1, facecolor="0.85")
        lower.locator_params(nbins=5)
        bar = figure.colorbar(mesh, ax=upper, location="top", label=label, extend=extend)
    ticks_in_pi(bar.ax.xaxis, 1)
    title = rf"$\omega = {OMEGA}$, $t \leq {pi_text(HORIZON)}$; in the lower panels $r$ falls first"
    shared_legend(figure, panels[0, 0], "lower", title=title)
    return figure


def _mark(axes: Any, x: Any, y: Any) -> None:
    """White marks with a dark rim show on every colour."""
    white = {"color": "white", "path_effects": [withStroke(linewidth=3, foreground="black")]}
    axes.plot(x[:1], y[:1], "x", markersize=7, mew=1.6, label="fastest found", **white)
    axes.plot(
        x[1:],
        y[1:],
        "o",
        ms=3.5,
        color="white",
        mec="black",
        mew=0.6,
        zorder=3,
        label="slower solution",
    )
