"""The field against time, and both spins on their Bloch spheres."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from twospin_sym.control.extremal import State
from twospin_sym.plots.style import BLUE, GREEN, GREY, VERMILION, new_figure

_ELEVATION, _AZIMUTH = 20, 55  # of the viewer, in degrees


def bloch_sphere(figure: Figure, place: Any, title: str, azimuth: float = _AZIMUTH) -> Any:
    """Empty axes with a sphere drawn in them, at a place of the figure's grid."""
    axes: Any = figure.add_subplot(place, projection="3d", proj_type="ortho")
    turn = np.linspace(0, 2 * np.pi, 121)
    cosine, sine = np.cos(turn), np.sin(turn)
    for latitude in np.radians([-60, -30, 0, 30, 60]):
        ring = np.cos(latitude) * cosine, np.cos(latitude) * sine, np.sin(latitude)
        axes.plot(*ring, color=GREY, lw=0.7 if latitude == 0 else 0.25)
    for longitude in np.radians([0, 45, 90, 135]):
        axes.plot(np.cos(longitude) * sine, np.sin(longitude) * sine, cosine, color=GREY, lw=0.25)
    for name, tip in zip("xyz", np.eye(3), strict=True):
        axes.plot(*np.outer(tip, [0, 1.15]), color="black", lw=0.6)
        axes.text(*(1.32 * tip), f"${name}$", ha="center", va="center")
    axes.set(xlim=(-1, 1), ylim=(-1, 1), zlim=(-1, 1))
    axes.set_title(title, pad=16)
    axes.set_box_aspect((1, 1, 1), zoom=1.35)
    axes.view_init(elev=_ELEVATION, azim=azimuth)
    axes.set_axis_off()
    return axes


def draw_path(sphere: Any, path: NDArray[np.float64], **style: Any) -> None:
    """A path of shape (n, 3), pale behind the sphere, from a ring to a dot."""
    elevation, azimuth = np.radians([sphere.elev, sphere.azim])
    viewer = np.cos(elevation) * np.array([np.cos(azimuth), np.sin(azimuth), np.tan(elevation)])
    in_front = np.where((path @ viewer >= 0)[:, None], path, np.nan)
    (line,) = sphere.plot(*in_front.T, **style)
    sphere.plot(*path.T, **(style | {"color": line.get_color(), "alpha": 0.35, "label": None}))
    sphere.plot(*path[:1].T, "o", color="black", markerfacecolor="white", markersize=5)
    sphere.plot(*path[-1:].T, "o", color=line.get_color(), markersize=6)


def draw_trajectory(times: NDArray[np.float64], state: State, title: str) -> Figure:
    figure = new_figure(8, 7)
    figure.suptitle(title)
    grid = figure.add_gridspec(3, 2, height_ratios=(1, 1, 2.4))
    field = figure.add_subplot(grid[0, :])
    field.plot(times, state.field[:, 0], color=BLUE, label="$u_x$")
    field.plot(times, state.field[:, 1], "--", color=VERMILION, label="$u_y$")
    field.set(ylabel="field", ylim=(-1.1, 1.1), xmargin=0)
    field.tick_params(labelbottom=False)
    field.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    phase = figure.add_subplot(grid[1, :], sharex=field)
    is_on = np.hypot(*state.field.T) > 0
    phase.plot(times, np.where(is_on, state.alpha / np.pi, np.nan), color=GREEN)
    phase.set(xlabel="time $t$", ylabel=r"phase $\alpha/\pi$", xmargin=0)
    for column, (path, offset, colour) in enumerate(
        ((state.M1, r"-\omega", BLUE), (state.M2, r"+\omega", VERMILION))
    ):
        sphere = bloch_sphere(figure, grid[2, column], f"spin {column + 1}, offset ${offset}$")
        draw_path(sphere, path, color=colour, lw=1.6)
    return figure
