"""Figs. 7 and 8: the paths of both spins above, at and below the threshold."""

from functools import partial

import numpy as np
from matplotlib.figure import Figure

from twospin_sym import solve
from twospin_sym.numbers.parser import Number
from twospin_sym.plots.figures.look import LINES, PAGE, shared_legend
from twospin_sym.plots.figures.optima import threshold
from twospin_sym.plots.figures.tables import Parts, Table, each, groups, table
from twospin_sym.plots.style import new_figure
from twospin_sym.plots.trajectory import bloch_sphere, draw_path


def _path(flip_deg: int, named_offset: tuple[str, Number]) -> Table:
    case, omega = named_offset
    pulse = solve(omega, flip_deg)
    t = np.union1d(np.linspace(0, pulse.t_f, 400), pulse.switches)
    state = pulse.at(t)
    x, y, z = np.stack([state.M1.T, state.M2.T], axis=1)
    return table(case=case, omega=pulse.omega, spin=[[1], [2]], t=t, x=x, y=y, z=z)


def _paths(flip_deg: int, **offsets: str) -> Parts:
    return each(partial(_path, flip_deg), [*offsets.items(), ("threshold", threshold(flip_deg))])


EXCITATIONS = _paths(90, singular="0.2", regular="0.7")
INVERSIONS = _paths(180, singular="0.5", regular="0.8")


def draw_paths(paths: Table) -> Figure:
    figure = new_figure(PAGE, 4.3)
    figure.set_layout_engine("constrained", rect=(0, 0, 1, 0.96))  # the titles stand outside
    grid = figure.add_gridspec(1, 2)
    for spin, rows in groups(paths, "spin").items():
        # Each sphere turns its paths towards the viewer.
        facing = np.degrees(np.arctan2(rows["y"].sum(), rows["x"].sum()))
        sphere = bloch_sphere(figure, grid[spin - 1], f"spin {spin}", facing)
        for case, path in groups(rows, "case").items():
            points = np.column_stack([path[axis] for axis in "xyz"])
            label = rf"{case}, $\omega = {path['omega'][0]:.3g}$"
            draw_path(sphere, points, label=label, **LINES[case])
    shared_legend(figure, sphere, "lower")
    return figure
