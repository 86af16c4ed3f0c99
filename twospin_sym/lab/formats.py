"""The shape files: how each rounds its samples, and how it is written."""

from __future__ import annotations

import re
import shutil
import tempfile
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from decimal import ROUND_FLOOR, Context
from fractions import Fraction
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from twospin_sym.control.propagation import Complexes, Reals
from twospin_sym.errors import InputError
from twospin_sym.lab.timing import Raster

if TYPE_CHECKING:
    from twospin_sym.lab.shape import Shape

_ROWS_AT_ONCE = 1 << 14
_LONGEST_TITLE = 70  # a JCAMP-DX line holds 80 characters


@dataclass(frozen=True)
class Rounding:
    """The values that a writer's digits can hold."""

    amplitude_steps: int  # from zero to the peak
    phase_steps: int  # in a turn
    peak_digits: int

    def apply(self, samples_hz: Complexes, limit_hz: float) -> tuple[float, Reals, Reals]:
        """The peak and amplitudes in Hz and the phases in degrees that the file will hold."""
        amplitude = abs(samples_hz)
        highest = amplitude.max()
        peak = float(
            min(
                Context(self.peak_digits).create_decimal(float(highest)),
                Context(self.peak_digits, ROUND_FLOOR).create_decimal(repr(limit_hz)),
            )
        )
        amplitude = np.rint(amplitude * (self.amplitude_steps / highest)) / self.amplitude_steps
        steps = np.rint(np.angle(samples_hz) * (self.phase_steps / (2 * np.pi))) % self.phase_steps
        steps[amplitude == 0] = 0
        return peak, amplitude * peak, steps * (360 / self.phase_steps)


@dataclass(frozen=True)
class Format:
    write: Callable[[Shape, Path, str], None]
    rounding: Rounding
    full_scale: str | None = None  # where amplitudes are relative: the one that means the peak
    suffix: str | None = None
    raster: Raster | None = None
    usual_points: int = 256


def header_text(text: str) -> str:
    """One short line of ASCII, with nothing that opens a JCAMP-DX record or comment."""
    letters = unicodedata.normalize("NFKD", text)
    unaccented = "".join(letter for letter in letters if not unicodedata.combining(letter))
    printable = re.sub(r"[^ -~]", "?", " ".join(unaccented.split()))
    return re.sub(r"([#$])\1+", r"\1", printable)[:_LONGEST_TITLE].rstrip()


def _write_table(path: Path, head: list[str], row: str, *columns: Reals, foot: str = "") -> None:
    with path.open("w", encoding="ascii", newline="\n") as file:
        file.writelines(f"{line}\n" for line in head)
        for start in range(0, len(columns[0]), _ROWS_AT_ONCE):
            rows = np.column_stack([column[start : start + _ROWS_AT_ONCE] for column in columns])
            file.write(f"{row}\n" * len(rows) % tuple(rows.ravel().tolist()))
        file.write(foot)


def _settings(shape: Shape) -> str:
    """What a file of relative amplitudes cannot hold in its rows."""
    return f"Duration: {shape.duration_s * 1e6:.10g} us; Peak field: {shape.peak_hz:.10g} Hz"


def _purpose(shape: Shape) -> str:
    return "inversion" if shape.request.flip_deg == 180 else "excitation"


def _write_csv(shape: Shape, path: Path, _title: str) -> None:
    head = ["start_s,duration_s,amplitude_hz,phase_deg"]
    row = f"%.15g,{shape.slice_s:.15g},%.12g,%.6f"
    starts = np.arange(shape.points, dtype=float) * shape.slice_s
    _write_table(path, head, row, starts, shape.amplitude_hz, shape.phase_deg)


def _write_simpson(shape: Shape, path: Path, _title: str) -> None:
    _write_table(path, [], "%.12g %.6f", shape.amplitude_hz, shape.phase_deg)


def _write_varian(shape: Shape, path: Path, title: str) -> None:
    head = [f"# Title: {title}", f"# {_settings(shape)}", "# phase_deg amplitude count"]
    amplitude = shape.amplitude_hz * (1023 / shape.peak_hz)
    _write_table(path, head, "%8.3f %8.3f 1", shape.phase_deg, amplitude)


def _write_bruker(shape: Shape, path: Path, title: str) -> None:
    percent = shape.amplitude_hz * (100 / shape.peak_hz)
    flip_deg, now = float(shape.request.flip_deg), datetime.now()
    records = {
        "TITLE": title,
        "JCAMP-DX": "5.00 Bruker JCAMP library",
        "DATA TYPE": "Shape Data",
        "ORIGIN": "twospin-sym",
        "OWNER": "<twospin>",
        "DATE": f"{now:%Y/%m/%d}",
        "TIME": f"{now:%H:%M:%S}",
        "$SHAPE_PARAMETERS": _settings(shape),
        "MINX": f"{percent.min():.6E}",
        "MAXX": f"{percent.max():.6E}",
        "MINY": f"{shape.phase_deg.min():.6E}",
        "MAXY": f"{shape.phase_deg.max():.6E}",
        "$SHAPE_EXMODE": _purpose(shape).title(),
        "$SHAPE_TOTROT": f"{flip_deg:.6E}",
        "$SHAPE_TYPE": _purpose(shape).title(),
        "$SHAPE_USER_DEF": "",
        "$SHAPE_REPHFAC": "",
        "$SHAPE_BWFAC": f"{0:.6E}",  # the pulse serves two offsets, not a band
        "$SHAPE_BWFAC50": "",
        # A field worked out from this factor is the peak field. From the mean of a
        # phase-modulated shape it would not be.
        "$SHAPE_INTEGFAC": f"{flip_deg / (360 * shape.peak_hz * shape.duration_s):.6E}",
        "$SHAPE_MODE": "0",
        "NPOINTS": str(shape.points),
        "XYPOINTS": "(XY..XY)",
    }
    head = [f"##{label}= {value}" for label, value in records.items()]
    _write_table(path, head, "%.6E, %.6E", percent, shape.phase_deg, foot="##END=\n")


def _write_pulseq(shape: Shape, path: Path, title: str) -> None:
    import pypulseq  # an extra, and slow to import

    system = pypulseq.Opts(rf_raster_time=1e-6, block_duration_raster=1e-5)
    sequence = pypulseq.Sequence(system)
    sequence.set_definition("Name", title)
    rf = pypulseq.make_arbitrary_rf(
        shape.amplitude_hz * np.exp(1j * np.radians(shape.phase_deg)),
        shape.request.flip_rad,
        dwell=shape.slice_s,
        no_signal_scaling=True,
        system=system,
        use=_purpose(shape),
        center=shape.duration_s / 2,
    )
    sequence.add_block(rf)
    with tempfile.TemporaryDirectory() as folder:
        named = Path(folder, "pulse.seq")  # pypulseq would add this suffix to any other name
        sequence.write(str(named))
        shutil.copyfile(named, path)


_FINE = Rounding(amplitude_steps=10**9, phase_steps=360 * 10**6, peak_digits=10)
FORMATS = {
    "csv": Format(_write_csv, _FINE, suffix=".csv"),
    "bruker": Format(_write_bruker, Rounding(100 * 10**5, 360 * 10**4, 7), full_scale="100 %"),
    "varian": Format(
        _write_varian, Rounding(1023 * 10**3, 360 * 10**3, 7), full_scale="1023", suffix=".rf"
    ),
    "simpson": Format(_write_simpson, _FINE),
    "pulseq": Format(
        _write_pulseq,
        Rounding(10**7, 10**7, 6),
        suffix=".seq",
        raster=Raster(Fraction(1, 10**6), ticks_per_block=10),
        usual_points=100_000,  # so that all but long pulses get the format's own dwell of 1 µs
    ),
}


def format_name(typed: str) -> str:
    """The key in FORMATS of a format that can be written here."""
    name = str(typed).lower().replace("agilent", "varian")
    if name not in FORMATS:
        raise InputError(f"unknown format {typed!r}; use {', '.join(FORMATS)}")
    if name == "pulseq" and find_spec("pypulseq") is None:
        raise InputError(
            "the pulseq format needs pypulseq: install the extra twospin-sym[pulseq], "
            "or run `pip install pypulseq`"
        )
    return name


def format_of(path: Path) -> str:
    for name, known in FORMATS.items():
        if known.suffix == path.suffix.lower():
            return name
    raise InputError(f"the name {path} does not tell the format; add --format {'|'.join(FORMATS)}")
