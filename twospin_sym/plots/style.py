"""One look for every picture, and saving it whole."""

from pathlib import Path
from typing import Any

from matplotlib import rc_context
from matplotlib.figure import Figure

from twospin_sym.errors import InputError
from twospin_sym.files import require_writable, written_whole

# The palette of Okabe and Ito, which stays distinct under colour blindness.
BLUE, VERMILION, GREEN, ORANGE, SKY = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#E69F00",
    "#56B4E9",
)
GREY = "#777777"
SUFFIXES = (".png", ".pdf", ".svg")


def new_figure(width: float, height: float) -> Figure:
    """A figure of that size in inches. It needs no screen and leaves pyplot's state alone."""
    return Figure(figsize=(width, height), dpi=150, layout="constrained")


def require_picture_path(path: Path, *, replace: bool = True) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"cannot draw to {path}: the name must end in {', '.join(SUFFIXES)}")
    require_writable(path, replace=replace)


def save(figure: Figure, path: Path, *, replace: bool = True, dpi: int | None = None) -> None:
    require_picture_path(path, replace=replace)
    # A PNG's default compression is slow, and makes these pictures hardly smaller.
    options: Any = {"pil_kwargs": {"compress_level": 2}} if path.suffix.lower() == ".png" else {}
    # Embed TrueType fonts: publishers refuse Matplotlib's default, Type 3.
    with written_whole(path, replace=replace) as scratch, rc_context({"pdf.fonttype": 42}):
        figure.savefig(scratch, dpi=dpi, **options)
