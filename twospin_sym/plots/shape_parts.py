"""What the pictures of all shapes share: the waveform, and axes of offsets."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import MaxNLocator

from twospin_sym.lab.request import ShiftScale
from twospin_sym.lab.units import frequency_unit, time_unit
from twospin_sym.lab.waveform import Waveform
from twospin_sym.plots.style import BLUE, ORANGE, SKY
from twospin_sym.plots.thinning import COLUMNS, envelope


def field_styles(error: float) -> list[tuple[float, dict[str, Any]]]:
    """The nominal scale of the field and the two extreme ones, each with the look of its lines."""
    styles = [(1.0, {"color": BLUE, "label": "nominal field"})]
    if error:
        percent = f"{100 * error:.4g} %"
        styles += [
            (1 - error, {"color": SKY, "linestyle": "--", "label": f"field −{percent}"}),
            (1 + error, {"color": ORANGE, "linestyle": ":", "label": f"field +{percent}"}),
        ]
    return styles


def draw_waveform(shape: Waveform, amplitude_axes: Axes, phase_axes: Axes) -> None:
    (time_name, time_size), (name, size) = (
        time_unit(shape.duration_s),
        frequency_unit(shape.peak_hz),
    )
    on = shape.amplitude_hz > 0
    phase = np.full(shape.points, np.nan)
    phase[on] = np.unwrap(shape.phase_deg[on], period=360)
    drawn = envelope(shape.amplitude_hz, phase, run=-(-shape.points // COLUMNS))
    edges = np.append(drawn, shape.points) * shape.slice_s / time_size

    amplitude_axes.stairs(shape.amplitude_hz[drawn] / size, edges, color=BLUE, linewidth=1.5)
    amplitude_axes.set(ylabel=f"amplitude ({name})", ylim=(0, 1.1 * shape.peak_hz / size))
    phase_axes.stairs(phase[drawn], edges, baseline=None, color=BLUE, linewidth=1.5)
    # A hard pulse can be too short beside its delay to show as a line.
    starts = np.flatnonzero(on & ~np.append(False, on[:-1]))
    phase_axes.plot(
        starts * shape.slice_s / time_size, phase[starts], "o", color=BLUE, markersize=4
    )
    phase_axes.set(ylabel="phase, unwrapped (°)")
    for axes in (amplitude_axes, phase_axes):
        axes.set(xlabel=f"time ({time_name})", xlim=(-0.02 * edges[-1], 1.02 * edges[-1]))
        axes.ticklabel_format(style="plain", useOffset=False)


def label_offsets(
    scale: ShiftScale | None, upper: Axes, lower: Axes, reach_hz: float, ticks: int
) -> None:
    name, size = frequency_unit(2 * reach_hz)
    lower.set_xlabel(f"offset from the carrier ({name})")
    _plain_ticks(lower.xaxis, size, ticks)
    if scale:
        hz_per_ppm, carrier = float(scale.hz_per_ppm), float(scale.carrier_ppm)
        functions = (
            lambda hz: np.asarray(hz) / hz_per_ppm + carrier,
            lambda ppm: (np.asarray(ppm) - carrier) * hz_per_ppm,
        )
        shifts = upper.secondary_xaxis("top", functions)
        shifts.set_xlabel("shift (ppm)")
        _plain_ticks(shifts.xaxis, 1, ticks)
        upper.invert_xaxis()


def _plain_ticks(axis: Axis, unit: float, most: int) -> None:
    """Whole values, never an offset or a power of ten in the corner."""
    axis.set_major_locator(MaxNLocator(most, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(lambda x, _: f"{round(x / unit, 10) + 0.0:.12g}".replace("-", "−"))
