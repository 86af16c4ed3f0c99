"""A shape, its offset profile, and what an error in the field does to it."""

import os
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from twospin_sym.lab.shape import Shape, profile_near
from twospin_sym.lab.summary import CAVEAT, FIELD_ERROR
from twospin_sym.lab.units import time_text
from twospin_sym.plots.style import BLUE, GREEN, GREY, ORANGE, SKY, VERMILION, new_figure, save

_MOST_STEPS_DRAWN = 4096
# In bandwidths, that is in units of 1/duration:
_MARGIN = 2.0
_FAR_APART = 12.0
_SPINS = (("target", VERMILION, "o"), ("spare", GREEN, "s"))


def plot_pulse(
    shape: Shape, path: str | os.PathLike[str] | None = None, *, force: bool = False
) -> Figure:
    """Draw `shape`, and save the picture if a path is given. Only `force` replaces a file."""
    figure = new_figure(9, 6.4)
    grid = figure.add_gridspec(2, 6, height_ratios=(2, 3))
    _draw_waveform(shape, figure.add_subplot(grid[0, :3]), figure.add_subplot(grid[0, 3:]))

    low, high = sorted(shape.request.offsets_hz)
    margin = _MARGIN / shape.duration_s
    if (high - low) * shape.duration_s < _FAR_APART:
        first = figure.add_subplot(grid[1, :4])
        _draw_profile(shape, first, (low + high) / 2, (high - low) / 2 + margin)
    else:
        first = figure.add_subplot(grid[1, :2])
        _draw_profile(shape, first, low, 2 * margin)
        _draw_profile(shape, figure.add_subplot(grid[1, 2:4]), high, 2 * margin)
    first.set_ylabel("final $M_z$")
    # The legend may be wider than its panel, so a blank title makes room for it instead.
    legend = first.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, frameon=False)
    legend.set_in_layout(False)
    first.set_title(" ", pad=14)
    _draw_field_error(shape, figure.add_subplot(grid[1, 4:]))

    figure.suptitle(
        f"Selective {float(shape.request.flip_deg):g}° pulse: {time_text(shape.duration_s)}, "
        f"peak field {shape.peak_hz:.5g} Hz"
    )
    figure.supxlabel(CAVEAT, fontsize="medium")
    if path is not None:
        save(figure, Path(path), replace=force)
    return figure


def _draw_waveform(shape: Shape, amplitude_axes: Axes, phase_axes: Axes) -> None:
    length, unit = time_text(shape.duration_s, digits=10).split()
    drawn = np.linspace(0, shape.points - 1, min(shape.points, _MOST_STEPS_DRAWN), dtype=int)
    edges = np.append(drawn, shape.points) * float(length) / shape.points
    on = shape.amplitude_hz > 0
    phase = np.full(shape.points, np.nan)
    phase[on] = np.unwrap(shape.phase_deg[on], period=360)

    amplitude_axes.stairs(shape.amplitude_hz[drawn], edges, color=BLUE, linewidth=1.5)
    amplitude_axes.set(ylabel="amplitude (Hz)", ylim=(0, 1.1 * shape.peak_hz))
    phase_axes.stairs(phase[drawn], edges, baseline=None, color=BLUE, linewidth=1.5)
    phase_axes.set(ylabel="phase, unwrapped (°)")
    for axes in (amplitude_axes, phase_axes):
        axes.set(xlabel=f"time ({unit})", xlim=(-0.02 * edges[-1], 1.02 * edges[-1]))


def _draw_profile(shape: Shape, axes: Axes, centre_hz: float, reach_hz: float) -> None:
    detunings = np.linspace(-reach_hz, reach_hz, 401)
    for error, colour, style in (
        (0, BLUE, "-"),
        (-FIELD_ERROR, SKY, "--"),
        (FIELD_ERROR, ORANGE, ":"),
    ):
        label = f"field {100 * error:+.0f} %".replace("-", "−") if error else "nominal field"
        mz = profile_near(shape, centre_hz, detunings, 1 + error)
        axes.plot(centre_hz + detunings, mz, style, color=colour, label=label)
    spins = zip(_SPINS, shape.request.offsets_hz, shape.end_states[:, 2], strict=True)
    for (name, colour, marker), offset, mz in spins:
        if abs(offset - centre_hz) < reach_hz:
            axes.axvline(offset, color=GREY, linewidth=0.6)
            axes.plot(offset, mz, marker, color=colour)
            side = 1 if offset == max(shape.request.offsets_hz) else -1
            axes.annotate(
                name,
                (offset, 1.13),
                xytext=(3 * side, 0),
                textcoords="offset points",
                ha="left" if side > 0 else "right",
                color=colour,
            )
    axes.set(xlabel="offset from the carrier (Hz)", ylim=(-1.08, 1.28))
    axes.margins(x=0)
    axes.ticklabel_format(axis="x", style="plain", useOffset=False)
    axes.locator_params(axis="x", nbins=4 if reach_hz < shape.request.separation_hz / 2 else 7)


def _draw_field_error(shape: Shape, axes: Axes) -> None:
    errors = np.linspace(-FIELD_ERROR, FIELD_ERROR, 9)
    mz = np.array([shape.simulate(shape.request.offsets_hz, 1 + error)[:, 2] for error in errors])
    for (name, colour, marker), values in zip(_SPINS, mz.T, strict=True):
        change = values - values[len(errors) // 2]
        axes.plot(100 * errors, change, marker=marker, markersize=4, color=colour, label=name)
    axes.set(xlabel="error in the field (%)", ylabel="change in final $M_z$")
    axes.legend(frameon=False)
