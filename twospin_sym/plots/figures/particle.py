"""Figs. 1 and 2: the particle in its well, and the three arcs of a regular-singular pulse."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from twospin_sym import Extremal, solve
from twospin_sym.control.optimal.pulse import Pulse
from twospin_sym.generated.numpy.extremal_start import start_from_invariants
from twospin_sym.generated.numpy.reduction import potential
from twospin_sym.plots.figures.look import (
    COLUMN,
    GUIDE,
    LINES,
    PAGE,
    RED,
    shared_legend,
    ticks_in_pi,
)
from twospin_sym.plots.figures.tables import Table, each, groups, table
from twospin_sym.plots.style import BLUE, GREY, new_figure

_REGULAR_OMEGA, SINGULAR_OMEGA = "1", "0.2"
_PERIODS = 4  # of the regular motion, which goes on past the end of its pulse
_POINTS = 200  # on each arc, and across each well
_ORIGIN = 1e-100  # stands for r = 0, where U is a limit
_HEADROOM = 0.6  # above the energy, in depths of the well
_SINGULAR_POINT: dict[str, Any] = {"marker": "o", "color": RED, "mec": "black", "ls": "none"}


def _potential(pulse: Pulse, r: Any) -> Any:
    return potential(pulse.omega, pulse.r0, pulse.s, np.maximum(r, _ORIGIN)).U


def _times_on_arcs(pulse: Pulse) -> Any:
    """Times from 0 to t_f, with one just before and one just after each jump of the field."""
    edges = np.array([0, *pulse.switches, pulse.t_f])
    starts, ends = edges[:-1] * (1 + 1e-12), edges[1:] * (1 - 1e-12)
    return np.linspace(starts, ends, _POINTS).T.ravel()


def _well(omega: str) -> Table:
    pulse = solve(omega)
    name = {"omega": pulse.omega, "r0": pulse.r0, "s": pulse.s}
    inner, outer = Extremal(**name).turning_points
    r = np.linspace(inner / 2, 1.2 * outer, 2 * _POINTS)
    energy = start_from_invariants(**name).energy
    return table(case=pulse.kind, **name, E=energy, r=r, U=_potential(pulse, r))


def _motion(omega: str) -> Table:
    pulse = solve(omega)
    if pulse.kind == "regular":
        extremal = Extremal(pulse.omega, pulse.r0, pulse.s, pulse.rising)
        t = np.linspace(0, _PERIODS * extremal.period, 2 * _PERIODS * _POINTS)
        state = extremal.at(t)
    else:
        t = _times_on_arcs(pulse)
        state = pulse.at(t)
    lx, ly, _ = state.ell.T
    return table(case=pulse.kind, t=t, r=state.r, lx=lx, ly=ly, U=_potential(pulse, state.r))


def _arcs(omega: str) -> Table:
    pulse = solve(omega)
    t = _times_on_arcs(pulse)
    state = pulse.at(t)
    amplitude = np.hypot(*state.field.T)
    return table(
        omega=pulse.omega,
        arc=1 + np.searchsorted(pulse.switches, t),
        t=t,
        r=state.r,
        amplitude=amplitude,
        alpha_rad=np.where(amplitude > 0, state.alpha, np.nan),
    )


WELLS = each(_well, [_REGULAR_OMEGA, SINGULAR_OMEGA])
MOTIONS = each(_motion, [_REGULAR_OMEGA, SINGULAR_OMEGA])
SINGULAR_PULSE = each(_arcs, [SINGULAR_OMEGA])


def draw_particle(wells: Table, motions: Table) -> Figure:
    figure = new_figure(PAGE, 8.8)
    grid = figure.add_gridspec(3, 2, height_ratios=(2, 3.1, 2.9))
    for column, (case, well) in enumerate(groups(wells, "case").items()):
        motion = groups(motions, "case")[case]
        energy, floor = well["E"][0], well["U"].min()
        well = well[well["U"] <= energy + _HEADROOM * (energy - floor)]
        profile = figure.add_subplot(grid[0, column])
        surface = figure.add_subplot(grid[1, column], projection="3d", computed_zorder=False)
        plane = figure.add_subplot(grid[2, column])
        _draw_profile(profile, well, motion)
        _draw_surface(surface, well, motion)
        _draw_plane(plane, motion)
        omega, r0, s = well[["omega", "r0", "s"]][0].tolist()
        title = rf"{case}: $\omega = {omega:g}$, $r_0 = {r0:.3f}$, $s = {s:.3g}$"
        profile.set_title(title, fontsize="medium")
        if case == "singular":
            profile.plot(0, energy, label="singular point", clip_on=False, **_SINGULAR_POINT)
            surface.plot(0, 0, energy, zorder=4, **_SINGULAR_POINT)
            plane.plot(0, 0, **_SINGULAR_POINT)
    shared_legend(figure, profile, "upper")
    return figure


def _draw_start(axes: Any, *point: float) -> None:
    axes.plot(*point, "s", color=BLUE, mfc="white", markersize=5, zorder=4, label="start")


def _draw_profile(axes: Axes, well: Table, motion: Table) -> None:
    axes.plot(well["r"], well["U"], color="black", linewidth=1, zorder=2, label="$U$")
    axes.axhline(well["E"][0], linestyle="--", label="$E$", zorder=1, **GUIDE)
    axes.plot(motion["r"], motion["U"], color=BLUE, linewidth=3, label="motion")
    _draw_start(axes, motion["r"][0], motion["U"][0])
    axes.set(xlabel="$r$", ylabel="$U(r)$", xlim=(0, None))


def _draw_surface(axes: Any, well: Table, motion: Table) -> None:
    """The well turned about its axis, cut off at the energy so that its wall hides little."""
    inside = well[well["U"] <= well["E"] + 1e-12]
    turn = np.linspace(0, 2 * np.pi, 97)[:, None]
    x, y = inside["r"] * np.cos(turn), inside["r"] * np.sin(turn)
    height = np.broadcast_to(inside["U"], x.shape)
    axes.plot_surface(x, y, height, color=GREY, alpha=0.13, linewidth=0, rstride=2, cstride=5)
    axes.plot_wireframe(x, y, height, color=GREY, linewidth=0.25, rstride=4, cstride=45)
    axes.plot(motion["lx"], motion["ly"], motion["U"], zorder=3, **LINES["regular"])
    _draw_start(axes, *motion[["lx", "ly", "U"]][0].tolist())
    axes.set(xlabel=r"$\ell_x$", ylabel=r"$\ell_y$", zlabel="$U$")
    axes.view_init(elev=52, azim=-110)
    axes.set_box_aspect((1, 1, 0.5), zoom=0.9)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_rotate_label(False)
        axis.labelpad = 0
    axes.locator_params(nbins=3)
    axes.tick_params(labelsize="small", pad=0)
    axes.tick_params("z", pad=4)
    axes.zaxis.labelpad = 8
    axes.grid(False)


def _draw_plane(axes: Axes, motion: Table) -> None:
    axes.plot(motion["lx"], motion["ly"], **LINES["regular"])
    travelled = np.cumsum(np.hypot(np.diff(motion["lx"]), np.diff(motion["ly"])))
    for index in np.searchsorted(travelled, np.array([0.2, 0.8]) * travelled[-1]):
        tail, tip = motion[["lx", "ly"]][[index, index + 1]].tolist()
        head = {"arrowstyle": "-|>", "color": BLUE, "shrinkA": 0, "shrinkB": 0}
        axes.annotate("", tip, tail, arrowprops=head | {"mutation_scale": 14})
    _draw_start(axes, motion["lx"][0], motion["ly"][0])
    limits = np.array([-1.15, 1.15]) * motion["r"].max()
    axes.set(xlabel=r"$\ell_x$", ylabel=r"$\ell_y$", xlim=limits, ylim=limits, aspect=1)
    axes.locator_params(nbins=5)


def draw_arcs(pulse: Table) -> Figure:
    figure = new_figure(COLUMN, 4.8)
    radius, amplitude, phase = panels = figure.subplots(3, sharex=True)
    arcs = groups(pulse, "arc").values()
    pause = pulse["t"][pulse["arc"] == 2][[0, -1]]
    for axes, column in zip(panels, ("r", "amplitude", "alpha_rad"), strict=True):
        axes.axvspan(*pause, color=RED, alpha=0.15, linewidth=0)
        axes.plot(pulse["t"], pulse[column], **LINES["regular"])
    lengths = radius.secondary_xaxis("top")
    lengths.set_xticks([arc["t"].mean() for arc in arcs], ["$T_r$", "$T_s$", "$T_r$"])
    lengths.set_xticks(pause, minor=True)
    lengths.tick_params(length=0)
    lengths.tick_params(which="minor", length=10)
    jump = pulse["alpha_rad"][-1]
    phase.annotate("", (pause[1], jump), (pause[1], 0), arrowprops={"arrowstyle": "<->"})
    phase.annotate(r"$\Delta\alpha$", (pause[1], jump / 2), (5, -3), textcoords="offset points")
    figure.suptitle(rf"Selective excitation at $\omega = {pulse['omega'][0]:g}$", fontsize="medium")
    radius.set(ylabel="radius $r$")
    amplitude.set(ylabel="amplitude")
    phase.set(xlabel="time $t$", ylabel=r"phase $\alpha$", xlim=(0, pulse["t"][-1]))
    ticks_in_pi(phase.yaxis)
    figure.align_ylabels()
    return figure
