"""`plot_pulse`; and a shape for two lines, with its response to offset and field."""

import os
import reprlib
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from twospin_sym.control.optimal import Pulse
from twospin_sym.errors import InputError
from twospin_sym.lab.line_report import CAVEAT, FIELD_ERROR
from twospin_sym.lab.response import Neighbourhood
from twospin_sym.lab.shape import Shape
from twospin_sym.lab.units import hertz_text, switch, time_text
from twospin_sym.lab.waveform import Waveform, polar_deg, transverse
from twospin_sym.plots.bands import draw_bands
from twospin_sym.plots.shape_parts import draw_waveform, field_styles, label_offsets
from twospin_sym.plots.style import (
    GREEN,
    GREY,
    VERMILION,
    new_figure,
    require_picture_path,
    save,
)
from twospin_sym.plots.trajectory import draw_pulse

# In bandwidths, that is in units of 1/duration:
_MARGIN = 2.0
_FAR_APART = 12.0
_WIDEST = 0.5  # margin, in separations, so that the picture stays within the spectrum
_SPINS = (("target", VERMILION, "o"), ("spare", GREEN, "s"))


@np.errstate(all="ignore")
def plot_pulse(
    shape: Shape | Pulse, path: str | os.PathLike[str] | None = None, *, force: bool = False
) -> Figure:
    """Draw what `shaped_pulse` or `solve` returns, and save the picture if a path is given.

    Only `force` replaces a file.
    """
    force = switch(force, "force")
    if not isinstance(shape, Shape | Pulse):
        raise InputError(
            "plot_pulse takes one shape from shaped_pulse or one pulse from solve, "
            f"not {reprlib.repr(shape)}"
        )
    if path is not None:
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"plot_pulse saves to the name of a file, not {reprlib.repr(path)}")
        require_picture_path(Path(path), replace=force)
    if isinstance(shape, Pulse):
        figure = draw_pulse(shape)
    else:
        figure = _draw_lines(shape) if shape.request.is_two_lines else draw_bands(shape)
    if path is not None:
        save(figure, Path(path), replace=force)
    return figure


def _draw_lines(shape: Waveform) -> Figure:
    figure = new_figure(10, 7.6)
    windows = _windows(shape)
    grid = figure.add_gridspec(3, 6, height_ratios=(4, 5, 5))
    draw_waveform(shape, figure.add_subplot(grid[0, :3]), figure.add_subplot(grid[0, 3:]))

    width, panels = 4 // len(windows), []
    for column, (centre, reach) in zip(range(0, 4, width), windows, strict=True):
        mz_axes = figure.add_subplot(grid[1, column : column + width])
        mxy_axes = figure.add_subplot(grid[2, column : column + width], sharex=mz_axes)
        _draw_profile(shape, mz_axes, mxy_axes, centre, reach)
        label_offsets(shape.request.scale, mz_axes, mxy_axes, reach, ticks=2 * width - 1)
        panels.append((mz_axes, mxy_axes))
    for axes, label in zip(panels[0], ("final $M_z$", "final $M_{xy}$"), strict=True):
        axes.set_ylabel(label)

    side = grid[1:, 4:].subgridspec(2, 1, height_ratios=(1, 3))
    key = figure.add_subplot(side[0])
    key.legend(*panels[0][0].get_legend_handles_labels(), loc="center", frameon=False)
    key.set_axis_off()
    _draw_field_error(shape, figure.add_subplot(side[1]))

    figure.suptitle(
        f"Selective {float(shape.request.flip_deg):g}° pulse: {time_text(shape.duration_s)}, "
        f"peak field {hertz_text(shape.peak_hz, 5)}"
    )
    figure.supxlabel(CAVEAT, fontsize="medium")
    return figure


def _windows(shape: Waveform) -> list[tuple[float, float]]:
    """The centre and reach in Hz of each range of offsets to draw, from the left."""
    low, high = sorted(shape.request.offsets_hz)
    margin = _MARGIN / shape.duration_s
    if (high - low) * shape.duration_s < _FAR_APART:
        return [((low + high) / 2, (high - low) / 2 + min(margin, _WIDEST * (high - low)))]
    return [(centre, 2 * margin) for centre in sorted((low, high), reverse=_in_ppm(shape))]


def _in_ppm(shape: Waveform) -> bool:
    """Shifts fall from left to right, as in a spectrum."""
    return shape.request.scale is not None


def _draw_profile(
    shape: Waveform, mz_axes: Axes, mxy_axes: Axes, centre_hz: float, reach_hz: float
) -> None:
    detunings = np.linspace(-reach_hz, reach_hz, 401)
    for scale, style in field_styles(FIELD_ERROR):
        states = Neighbourhood(shape, centre_hz, scale).states(detunings)
        mz_axes.plot(centre_hz + detunings, states[:, 2], **style)
        mxy_axes.plot(centre_hz + detunings, transverse(states), **style)
    mz_axes.tick_params(labelbottom=False)
    for axes in (mz_axes, mxy_axes):
        axes.margins(x=0, y=0.07)
        axes.ticklabel_format(axis="y", useOffset=False)

    offsets = shape.request.offsets_hz
    for (name, colour, marker), offset, end in zip(_SPINS, offsets, shape.end_states, strict=True):
        if abs(offset - centre_hz) < reach_hz:
            for axes, value in ((mz_axes, end[2]), (mxy_axes, transverse(end))):
                axes.axvline(offset, color=GREY, linewidth=0.6)
                axes.plot(offset, value, marker, color=colour)
            # In the gap between the panels, on the side away from the other spin.
            on_the_right = (offset == max(offsets)) != _in_ppm(shape)
            mxy_axes.annotate(
                name,
                (offset, 1),
                xycoords=("data", "axes fraction"),
                xytext=(2 if on_the_right else -2, 4),
                textcoords="offset points",
                ha="left" if on_the_right else "right",
                color=colour,
            )


def _draw_field_error(shape: Waveform, axes: Axes) -> None:
    request, errors = shape.request, np.linspace(-FIELD_ERROR, FIELD_ERROR, 9)
    states = np.array([shape.simulate(request.offsets_hz, 1 + error) for error in errors])
    misses = polar_deg(states) - request.goals_deg
    for (name, colour, marker), miss in zip(_SPINS, misses.T, strict=True):
        axes.plot(100 * errors, miss, marker=marker, markersize=4, color=colour, label=name)
    axes.set(xlabel="error in the field (%)", ylabel="error in the polar angle (°)")
    axes.legend(frameon=False)
