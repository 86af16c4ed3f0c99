"""Figs. 4, 5, 6 and 9: how the optimal pulse changes with the offset."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import count, cycle, takewhile
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from twospin_sym import solve
from twospin_sym.generated.mpmath import singular
from twospin_sym.numbers.exact import EXACT, PI, Exact
from twospin_sym.plots.figures.look import (
    COLUMN,
    GUIDE,
    LINES,
    PAGE,
    angle_plane,
    pi_text,
    shared_legend,
    ticks_in_pi,
)
from twospin_sym.plots.figures.tables import Parts, Table, each, groups, table
from twospin_sym.plots.style import GREY, new_figure

_PROCESSES = {90: "excitation", 180: "inversion"}
_SMALLEST_OMEGA, _LARGEST_OMEGA = Fraction(1, 10**6), 5
_STEP, _CROSS_STEP = Fraction(1, 50), Fraction(1, 5)
_PHASE_OFFSETS = "0.4", "0.5", "0.7", "1", "1.5", "2", "2.5", "3"
_TOO_FAST: dict[str, Any] = {"facecolor": "0.88", "linewidth": 0, "label": "proved impossible"}
_CALLOUT: dict[str, Any] = {
    "textcoords": "offset points",
    "ha": "center",
    "va": "center",
    "fontsize": "small",
    "arrowprops": {"arrowstyle": "-", "color": GREY, "linewidth": 0.6},
}


def threshold(flip_deg: int) -> Exact:
    omega: Exact = singular.threshold(flip_deg * PI / 180, ctx=EXACT).omega
    return omega


def _resonances(flip_deg: int) -> Iterator[Exact]:
    offsets = (singular.resonant_offset(flip_deg * PI / 180, n, ctx=EXACT).omega for n in count(1))
    return takewhile(lambda omega: omega <= _LARGEST_OMEGA, offsets)


def _phase(omega: str) -> Table:
    pulse = solve(omega)
    t = np.linspace(0, pulse.t_f, 801)
    return table(omega=pulse.omega, t=t, alpha_rad=pulse.at(t).alpha)


def _optimum(flip_deg: int, marked_offset: tuple[Exact | Fraction, str]) -> Table:
    omega, mark = marked_offset
    pulse = solve(omega, flip_deg)
    return table(
        flip_deg=flip_deg,
        omega=pulse.omega,
        kind=pulse.kind,
        mark=mark,
        t_f=pulse.t_f,
        inverse_t_f=1 / pulse.t_f,
        r0=pulse.r0,
        s=pulse.s,
        phi1_rad=pulse.phi1 % np.pi,
        # At a resonance L₂ = 0, so it has no direction. The curve leaves at π and comes back at 0.
        phi2_rad=np.nan if pulse.resonant else pulse.phi2 % np.pi,
        lower_bound=pulse.lower_bound,
    )


def sweep(flip_deg: int, step: Fraction = _STEP) -> Parts:
    """The optimum at even steps of ω, at the threshold, and at each resonant offset."""
    even = [k * step or _SMALLEST_OMEGA for k in range(_LARGEST_OMEGA // step + 1)]
    offsets = [
        *((omega, "" if omega % _CROSS_STEP else "cross") for omega in even),
        (threshold(flip_deg), "threshold"),
        *((omega, "resonance") for omega in _resonances(flip_deg)),
    ]
    return each(partial(_optimum, flip_deg), sorted(offsets, key=lambda pair: float(pair[0])))


PHASES = each(_phase, _PHASE_OFFSETS)
EXCITATIONS, INVERSIONS = sweep(90), sweep(180)


def draw_phases(phases: Table) -> Figure:
    figure = new_figure(COLUMN + 1, 3.8)
    axes = figure.subplots()
    curves = groups(phases, "omega")
    colours = colormaps["viridis"](np.linspace(0, 0.75, len(curves)))
    styles = cycle(("-", "--", "-.", (0, (1, 1))))
    for (omega, curve), colour, style in zip(curves.items(), colours, styles, strict=False):
        line = {"color": colour, "linestyle": style, "label": f"{omega:g}"}
        axes.plot(curve["t"], curve["alpha_rad"], **line)
        axes.plot(curve["t"][-1], curve["alpha_rad"][-1], "o", color=colour, markersize=4)
    axes.set(xlabel="time $t$", ylabel=r"optimal phase $\alpha^*$", xlim=(0, None))
    axes.legend(title=r"offset $\omega$", ncols=2, loc="upper right", frameon=False)
    ticks_in_pi(axes.yaxis)
    return figure


def _draw_regimes(axes: Axes, optima: Table, x: str, y: str) -> None:
    """Both regimes, which share the point at the threshold."""
    (border,) = np.flatnonzero(optima["mark"] == "threshold")
    for kind, rows in (("singular", optima[: border + 1]), ("regular", optima[border:])):
        axes.plot(rows[x], rows[y], label=kind, **LINES[kind])


def draw_positions(optima: Table) -> Figure:
    figure = new_figure(PAGE, 3.9)
    angles, invariants = figure.subplots(1, 2)
    crosses = optima[optima["mark"] == "cross"]
    # Where some crosses get their value of ω, in points from the cross.
    for axes, x, y, shifts in (
        (angles, "phi1_rad", "phi2_rad", {0.2: (14, 22), 1: (24, 22), 2: (62, 6), 3: (38, -8)}),
        (invariants, "r0", "s", {0.2: (0, 20), 1: (-34, 10), 2: (-44, -2), 3: (0, -22)}),
    ):
        _draw_regimes(axes, optima, x, y)
        label = rf"steps of {float(_CROSS_STEP):g} in $\omega$"
        axes.plot(crosses[x], crosses[y], "x", color="black", ms=4, mew=0.8, label=label)
        for omega, shift in shifts.items():
            (point,) = crosses[crosses["omega"] == omega][[x, y]].tolist()
            axes.annotate(rf"$\omega = {omega}$", point, shift, **_CALLOUT)
    angle_plane(angles, "--", star="^*")
    angles.set_xlim(-0.04, 0.55 * np.pi)
    ticks_in_pi(angles.xaxis, 1 / 8)
    invariants.set(xlabel="$r_0^*$", ylabel="$s^*$", xlim=(0, np.sqrt(2)), box_aspect=1)
    shared_legend(figure, angles, "upper")
    return figure


def draw_speed(optima: Table) -> Figure:
    flip_deg = int(optima["flip_deg"][0])
    theta = np.radians(flip_deg)
    resonances = optima[optima["mark"] == "resonance"]
    figure = new_figure(PAGE, 4.6)
    whole = figure.subplots()
    detail = whole.inset_axes((0.42, 0.13, 0.54, 0.5))
    for axes in (whole, detail):
        _draw_regimes(axes, optima, "omega", "inverse_t_f")
        axes.fill_between(optima["omega"], 1 / optima["lower_bound"], 2 / theta, **_TOO_FAST)
        axes.axhline(1 / theta, linestyle="--", label=f"$t_f = {pi_text(theta)}$", **GUIDE)
        marks = resonances["omega"], resonances["inverse_t_f"]
        axes.plot(*marks, "o", color="black", mfc="white", ms=5, label="resonance", clip_on=False)
    ripple = optima["inverse_t_f"][optima["omega"] >= resonances["omega"][0]]
    margin = 0.15 * np.ptp(ripple)
    detail.set_xlim(resonances["omega"][0] - 0.4, _LARGEST_OMEGA)
    detail.set_ylim(ripple.min() - margin, ripple.max() + margin)
    detail.set_title("enlarged", fontsize="small", pad=3)
    detail.tick_params(labelsize="small")
    whole.set(xlabel=r"offset $\omega$", ylabel=f"$1/t_f$ of the selective {_PROCESSES[flip_deg]}")
    whole.set(xlim=(0, _LARGEST_OMEGA), ylim=(0, 1.06 / theta))
    shared_legend(figure, whole, "upper")
    return figure
