"""Writing a trajectory as CSV or as a picture, for `extremal` and `solve`."""

import itertools
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click
import numpy as np

from twospin_sym.cli.common import progress, warn
from twospin_sym.control.extremal import State
from twospin_sym.control.extremal.state import COLUMNS
from twospin_sym.errors import InputError
from twospin_sym.files import require_writable, written_whole
from twospin_sym.numbers.digits import decimal_text
from twospin_sym.numbers.exact import Exact
from twospin_sym.numbers.results import rounded

FILE = click.Path(path_type=Path)
_ROWS_AT_A_TIME = 1000, 10  # in doubles, and with digits; few, for a row may need balls
_MOST_DEFAULT_POINTS = 200_000


def require_paths(csv: Path | None, plot: Path | None) -> None:
    if csv == Path("-"):
        raise InputError("--csv takes the name of a file; standard output holds the summary")
    if csv:
        require_writable(csv)
    if plot:
        from twospin_sym.plots.style import require_picture_path

        require_picture_path(plot)
    if csv and plot and csv.resolve() == plot.resolve():
        raise InputError("--csv and --plot name the same file")


def write_csv(
    path: Path, at: Callable[[Any], State], end: Exact, points: int, digits: int | None
) -> None:
    """The state at `points` even steps from 0 to `end`."""
    rows = _ROWS_AT_A_TIME[bool(digits)]
    with written_whole(path) as scratch, scratch.open("w") as file:
        print("t", *COLUMNS, sep=",", file=file)
        for first in progress(range(0, points, rows), "Writing"):
            steps = range(first, min(first + rows, points))
            times: Any
            if digits:
                times = [end * k / (points - 1) for k in steps]
                shown = [rounded(t, digits) for t in times]
            else:
                times = shown = np.array(steps) / (points - 1) * float(end)
            x = at(times)
            table = np.column_stack([shown, x.r, x.alpha, x.field, x.ell, x.m, x.M1, x.M2])
            file.writelines(",".join(map(decimal_text, row)) + "\n" for row in table.tolist())


def write_plot(
    path: Path, at: Callable[[Any], State], edges: Sequence[float], points: int, title: str
) -> None:
    """Each piece between two `edges` gets its share of the points, however short it is."""
    from twospin_sym.plots.style import save
    from twospin_sym.plots.trajectory import draw_trajectory

    share = max(points // (len(edges) - 1), 2)
    # A piece stops just short of its edge, so that a jump there is drawn upright.
    pieces = itertools.pairwise(edges)
    times = np.concatenate([np.linspace(a, np.nextafter(b, a), share) for a, b in pieces])
    save(draw_trajectory(times, at(times), title), path)


def points_for(omega: float, duration: float) -> int:
    """Enough points to draw every turn of the field and of the spins smoothly."""
    needed = 20 * (1 + omega) * abs(duration) if duration else 0
    if needed > 5 * _MOST_DEFAULT_POINTS:
        warn(f"{_MOST_DEFAULT_POINTS} even steps do not resolve this trajectory; see --points")
    return 1 + int(min(max(1000, needed), _MOST_DEFAULT_POINTS))
