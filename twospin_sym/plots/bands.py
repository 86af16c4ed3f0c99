"""A shape for bands: its profile, and its errors beside the tolerances."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from twospin_sym.lab.band_report import NEGLECTED
from twospin_sym.lab.bands import Band
from twospin_sym.lab.request import Request
from twospin_sym.lab.response import errors_deg, field_reach, offsets_across, worst_error_deg
from twospin_sym.lab.shape import Shape
from twospin_sym.lab.units import hertz_text, time_text
from twospin_sym.lab.waveform import polar_deg
from twospin_sym.plots.shape_parts import draw_waveform, field_styles, label_offsets
from twospin_sym.plots.style import BLUE, GREEN, GREY, VERMILION, new_figure

_COLOURS = {"target": VERMILION, "spare": GREEN}
_MARGIN = 0.2  # of the span of the bands, on each side
# For the bands that a field error harms most.
_CURVES = (("black", "-"), ("#CC79A7", "--"), (BLUE, "-."), ("#882255", ":"), ("#999933", "-"))
_UPRIGHT_NAMES = 4  # more bands than this have slanted names
_SLOT, _LINE_SLOT = 0.43, 0.06  # half the width that a band or a line's marks fill, of 1


def draw_bands(shape: Shape) -> Figure:
    crowded = len(shape.request.bands) > _UPRIGHT_NAMES
    figure = new_figure(10, 10.4 if crowded else 8.8)
    grid = figure.add_gridspec(3, height_ratios=(7, 9, 12 if crowded else 8))
    top, bottom = grid[0].subgridspec(1, 2), grid[2].subgridspec(1, 2, width_ratios=(7, 3))
    draw_waveform(shape.merged, figure.add_subplot(top[0]), figure.add_subplot(top[1]))
    _draw_profile(shape, figure.add_subplot(grid[1]))
    by_offset, by_field = figure.add_subplot(bottom[0]), figure.add_subplot(bottom[1])
    _draw_errors(shape, by_offset)
    _draw_field_error(shape, by_field)

    lines, labels = by_offset.get_legend_handles_labels()
    key = dict(zip(labels, lines, strict=True))
    columns = 6 if all(band.width_hz for band in shape.request.bands) else 4
    figure.legend(
        key.values(),
        key.keys(),
        loc="outside lower center",
        ncols=columns,
        frameon=False,
    )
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
        if band.width_hz:
            axes.axvspan(*band.edges_hz, color=colour, alpha=0.15, linewidth=0)
        if band.width_hz < np.ptp(offsets) / 200:  # a hairline claims no width
            axes.axvline(band.centre_hz, color=colour, linewidth=0.6)
            axes.plot(band.centre_hz, flip, "o", color=colour, markersize=4)
        allowed = np.clip(flip + np.array([-1, 1]) * float(band.tolerance_deg or 0), 0, 180)
        axes.fill_between(band.edges_hz, *allowed, color=colour, alpha=0.35, linewidth=0)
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
        half = _SLOT if band.width_hz else _LINE_SLOT
        offsets, sides = offsets_across(shape, *band.edges_hz), (slot - half, slot + half)
        places = np.linspace(*sides, len(offsets))
        if not band.width_hz:
            offsets, places = offsets[:1], np.array([slot])
        for scale, style in field_styles(request.b1_error):
            marker = "" if band.width_hz else "o"
            axes.plot(places, errors_deg(shape, band, offsets, scale), marker=marker, **style)
        axes.hlines(guaranteed, *sides, color="black", linewidth=0.8, label="guaranteed")
        label = band.role if band.tolerance_deg is None else f"tolerance, {band.role}"
        height = float(band.tolerance_deg or guaranteed)
        colour = _COLOURS[band.role]
        if band.width_hz:
            axes.fill_between(sides, height, color=colour, alpha=0.15, lw=0, label=label)
        else:
            axes.vlines(slot, 0, height, color=colour, lw=1, zorder=1, label=f"{label} line")
    names = [_name(request, band) for band, _ in ordered]
    axes.set_xticks(range(len(names)), names)
    if len(names) > _UPRIGHT_NAMES:
        for name in axes.get_xticklabels():
            name.set(rotation=35, ha="right", rotation_mode="anchor")
    axes.tick_params(axis="x", length=0)
    axes.set(ylabel="error across each band (°)", ylim=(0, None), xlim=(-0.5, len(names) - 0.5))
    axes.xaxis.set_inverted(request.scale is not None)


def _draw_field_error(shape: Shape, axes: Axes) -> None:
    request, reach = shape.request, field_reach(shape)
    errors = np.linspace(-reach, reach, 41)
    curves = [
        ([worst_error_deg(shape, band, 1 + error, steps=12) for error in errors], band)
        for band in request.bands
    ]
    curves.sort(key=lambda curve: -max(curve[0]))
    for (worst, band), (colour, dashes) in zip(curves, _CURVES, strict=False):
        label = f"{band.role} {_name(request, band)}"
        axes.plot(100 * errors, worst, color=colour, linestyle=dashes, label=label)
    for count, (worst, _) in enumerate(curves[len(_CURVES) :]):
        label = "" if count else "the other bands"
        axes.plot(100 * errors, worst, color=GREY, linewidth=0.6, zorder=1, label=label)
    if percent := 100 * request.b1_error:
        axes.axvspan(-percent, percent, color=GREY, alpha=0.2, linewidth=0)
    axes.margins(x=0)
    top = max(curves[0][0]) / (0.92 - 0.085 * min(len(curves), len(_CURVES) + 1))  # for the key
    axes.set(xlabel="error in the field (%)", ylabel="worst error of a band (°)", ylim=(0, top))
    axes.legend(loc="upper center", fontsize="small", frameon=False, labelspacing=0.2)


def _name(request: Request, band: Band) -> str:
    *ends, unit = request.span_text(*band.edges_hz, 5).replace("-", "−").split()
    # Shifts fall from left to right.
    return " ".join([*(ends[::-1] if request.scale else ends), unit])
