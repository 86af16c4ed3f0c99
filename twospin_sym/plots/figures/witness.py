"""Fig. 10: GRAPE beside the regular-singular pulse."""

from functools import cache
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from twospin_sym import grape, solve
from twospin_sym.control.grape import Scan
from twospin_sym.plots.figures.look import LINES, PAGE, ticks_in_pi
from twospin_sym.plots.figures.particle import SINGULAR_OMEGA
from twospin_sym.plots.figures.tables import Table, table
from twospin_sym.plots.style import new_figure

_DURATIONS = np.r_[450:500:10, 500:510, 510:551:5] / 100
_FIELD_OFF = 0.2  # a weaker field has no phase worth drawing
_LINEAR_BELOW = 1e-7
_NUMERICAL = LINES["regular"]
_ANALYTICAL: dict[str, Any] = {**LINES["singular"], "linestyle": "--", "linewidth": 3, "zorder": 0}


@cache
def _scan() -> Scan:
    return grape(SINGULAR_OMEGA, durations=[*_DURATIONS, solve(SINGULAR_OMEGA).t_f], restarts=2)


def merits() -> Table:
    trials = _scan().trials
    return table(
        t_f=[trial.duration for trial in trials],
        J=[trial.merit for trial in trials],
        reached=[trial.reached for trial in trials],
    )


def slices() -> Table:
    """The best field that lasts as long as the singular pulse, turned to start at phase 0."""
    t_f = solve(SINGULAR_OMEGA).t_f
    (fields,) = (trial.fields for trial in _scan().trials if trial.duration == t_f)
    field = fields @ (1, 1j)
    edges = np.linspace(0, t_f, len(field) + 1)
    return table(
        t_start=edges[:-1],
        t_end=edges[1:],
        amplitude=abs(field),
        alpha_rad=np.where(abs(field) > _FIELD_OFF, np.angle(field / field[0]), np.nan),
    )


def draw_comparison(merits: Table, slices: Table, pulse: Table) -> Figure:
    figure = new_figure(PAGE, 5.2)
    panels = figure.subplot_mosaic([["J", "J"], ["amplitude", "alpha_rad"]])

    scan, t_f = panels["J"], pulse["t"][-1]
    label = f"GRAPE, {len(slices)} slices"
    scan.plot(merits["t_f"], merits["J"], marker="o", markersize=3, label=label, **_NUMERICAL)
    scan.axvline(t_f, label=f"singular pulse, $t_f = {t_f:.4f}$", **_ANALYTICAL)
    scan.set_yscale("symlog", linthresh=_LINEAR_BELOW)
    scan.set(xlabel="final time $t_f$", ylabel="figure of merit $J(t_f)$")
    scan.set_ylim(-_LINEAR_BELOW / 3, 3 * merits["J"].max())
    scan.legend(loc="upper right", frameon=False, title=rf"$\omega = {pulse['omega'][0]:g}$")

    edges = np.append(slices["t_start"], slices["t_end"][-1])
    for column, name in (("amplitude", "amplitude"), ("alpha_rad", r"phase $\alpha$")):
        panels[column].stairs(slices[column], edges, baseline=None, **_NUMERICAL)
        panels[column].plot(pulse["t"], pulse[column], **_ANALYTICAL)
        panels[column].set(xlabel="time $t$", ylabel=name, xlim=(0, t_f))
    ticks_in_pi(panels["alpha_rad"].yaxis)
    return figure
