"""What the ten figures have in common: line styles, and axes in units of π."""

from fractions import Fraction
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator

from twospin_sym.plots.style import BLUE

PAGE, COLUMN = 7.0, 4.6  # widths, in inches
# The captions need a red that prints as light grey beside the blue; the palette's is as dark.
RED = "#F97B5F"
LINES: dict[str, dict[str, Any]] = {
    "regular": {"color": BLUE, "linewidth": 1.5},
    "threshold": {"color": "black", "linewidth": 1.5, "linestyle": ":"},
    "singular": {"color": RED, "linewidth": 2.4},
}
GUIDE: dict[str, Any] = {"color": "black", "linewidth": 0.7}


def shared_legend(figure: Figure, axes: Axes, side: str, **options: Any) -> None:
    """The legend of one panel, in a row on the "upper" or "lower" side of the whole figure."""
    handles, labels = axes.get_legend_handles_labels()
    options |= {"loc": f"outside {side} center", "ncols": len(labels), "columnspacing": 1.4}
    figure.legend(handles, labels, frameon=False, **options)


def ticks_in_pi(axis: Axis, step: float = 1 / 4) -> None:
    axis.set_major_locator(MultipleLocator(step * np.pi))
    axis.set_major_formatter(lambda angle, _: f"${pi_text(angle)}$")


def pi_text(angle: float) -> str:
    top, bottom = Fraction(angle / np.pi).limit_denominator(16).as_integer_ratio()
    multiple = {0: "0", 1: r"\pi", -1: r"-\pi"}.get(top, rf"{top}\pi")
    return multiple if bottom == 1 else f"{multiple}/{bottom}"


def angle_plane(axes: Axes, linestyle: str, star: str = "") -> None:
    """One period of (φ₁, φ₂), with the lines φ₁ = ±φ₂ mod π."""
    ends = (0, np.pi)
    axes.plot(ends, ends, linestyle=linestyle, label="$s = 0$", **GUIDE)
    axes.plot(ends, ends[::-1], linestyle=linestyle, **GUIDE)
    axes.set(xlabel=rf"$\varphi_1{star}$", ylabel=rf"$\varphi_2{star}$", xlim=ends, ylim=ends)
    axes.set_box_aspect(1)
    ticks_in_pi(axes.xaxis)
    ticks_in_pi(axes.yaxis)
