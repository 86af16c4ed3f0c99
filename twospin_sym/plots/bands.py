"""A shape for bands: its profile, and its errors beside the tolerances."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from twospin_sym.lab.band_report import NEGLECTED
from twospin_sym.lab.response import errors_deg, offsets_across
from twospin_sym.lab.shape import Shape
from twospin_sym.lab.units import hertz_text, time_text
from twospin_sym.lab.waveform import polar_deg
from twospin_sym.plots.shape_parts import draw_waveform, field_styles, label_offsets
from twospin_sym.plots.style import GREEN, GREY, VERMILION, new_figure

_COLOURS = {"target": VERMILION, "spare": GREEN}
_MARGIN = 0.2  # of the span of the bands, on each side
_LEAST_FIELD_REACH = 0.05
_UPRIGHT_NAMES = 4  # more bands than this have slanted names
_SLOT = 0.43  # half the width that a band fills, of 1


def draw_bands(shape: Shape) -> Figure:
    figure = new_figure(10, 8.8)
    grid = figure.add_gridspec(3, height_ratios=(7, 9, 8))
    top, bottom = grid[0].subgridspec(1, 2), grid[2].subgridspec(1, 2, width_ratios=(7, 3))
    draw_waveform(shape.merged, figure.add_subplot(top[0]), figure.add_subplot(top[1]))
    _draw_profile(shape, figure.add_subplot(grid[1]))
    by_offset, by_field = figure.add_subplot(bottom[0]), figure.add_subplot(bottom[1])
    _draw_errors(shape, by_offset)
    _draw_field_error(shape, by_field)

    lines, labels = by_offset.get_legend_handles_labels()
    key = dict(zip(labels, lines, strict=True))
    figure.legend(key.values(), key.keys(), loc="outside lower center", ncols=6, frameon=False)
    figure.suptitle(
        f"{time_text(shape.duration_s)} at a peak field of {hertz_text(shape.peak_hz, 5)}, "
        f"for the goal “{shape.request.goal}”. {NEGLECTED}"
    )
    return figure


def _draw_profile(shape: Shape, axes: Axes) -> None:
    request = shape.request
    edges = [hz for band in request.bands for hz in band.edges_hz]
    margin = _MARGIN * (max(edges) - min(edges) or 5 / shape.duration_s)
    offsets = offsets_across(shape, min(edges) - margin, max(edges) + margin)
    for scale, style in field_styles(request.b1_error):
        axes.plot(offsets, polar_deg(shape.merged.simulate(offsets, scale)), **style)
    for band in request.bands:
        colour, flip = _COLOURS[band.role], float(band.flip_deg)
        # The edge keeps a line, or a narrow band, in sight.
        edge = 4 if band.width_hz < np.ptp(offsets) / 200 else 0
        axes.axvspan(*band.edges_hz, color=colour, alpha=0.15, linewidth=edge)
        allowed = np.clip(flip + np.array([-1, 1]) * float(band.tolerance_deg or 0), 0, 180)
        axes.fill_between(band.edges_hz, *allowed, color=colour, alpha=0.35, linewidth=1)
    axes.margins(x=0, y=0.04)
    axes.set_ylabel("polar angle from +z (°)")
    if axes.get_ylim()[1] > 90:
        axes.set_yticks([angle for angle in range(0, 181, 30) if angle < axes.get_ylim()[1]])
    label_offsets(request.scale, axes, axes, np.ptp(offsets) / 2, ticks=12)


def _draw_errors(shape: Shape, axes: Axes) -> None:
    """The bands side by side, each as wide as the next."""
    request = shape.request
    pairs = zip(request.bands, shape.guaranteed_error_deg or (), strict=True)
    ordered = sorted(pairs, key=lambda pair: pair[0].edges_hz)
    for slot, (band, guaranteed) in enumerate(ordered):
        offsets, sides = offsets_across(shape, *band.edges_hz), (slot - _SLOT, slot + _SLOT)
        places = np.linspace(*sides, len(offsets))
        for scale, style in field_styles(request.b1_error):
            axes.plot(places, errors_deg(shape, band, offsets, scale), **style)
        axes.hlines(guaranteed, *sides, color="black", linewidth=0.8, label="guaranteed")
        label = band.role if band.tolerance_deg is None else f"tolerance, {band.role}"
        height = float(band.tolerance_deg or guaranteed)
        axes.fill_between(sides, height, color=_COLOURS[band.role], alpha=0.15, lw=0, label=label)
    names = []
    for band, _ in ordered:
        *ends, unit = request.span_text(*band.edges_hz, 5).replace("-", "−").split()
        # Shifts fall from left to right.
        names.append(" ".join([*(ends[::-1] if request.scale else ends), unit]))
    axes.set_xticks(range(len(names)), names)
    if len(names) > _UPRIGHT_NAMES:
        for name in axes.get_xticklabels():
            name.set(rotation=35, ha="right", rotation_mode="anchor")
    axes.tick_params(axis="x", length=0)
    axes.set(ylabel="error across each band (°)", ylim=(0, None), xlim=(-0.5, len(names) - 0.5))
    axes.xaxis.set_inverted(request.scale is not None)


def _draw_field_error(shape: Shape, axes: Axes) -> None:
    request = shape.request
    reach = 2 * request.b1_error or _LEAST_FIELD_REACH
    errors = np.linspace(-reach, reach, 41)
    for band in request.bands:
        offsets = offsets_across(shape, *band.edges_hz, steps=12)
        worst = [errors_deg(shape, band, offsets, 1 + error).max() for error in errors]
        axes.plot(100 * errors, worst, color=_COLOURS[band.role])
    axes.axvspan(-100 * request.b1_error, 100 * request.b1_error, color=GREY, alpha=0.2)
    axes.margins(x=0)
    axes.set(xlabel="error in the field (%)", ylabel="worst error of a band (°)", ylim=(0, None))
