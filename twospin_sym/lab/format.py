"""What a kind of shape file must know of the program that reads it."""

import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Iterator
from decimal import ROUND_FLOOR, ROUND_HALF_EVEN
from fractions import Fraction
from typing import ClassVar, NamedTuple

import numpy as np

from twospin_sym.control.propagation import Complexes, Reals
from twospin_sym.lab.nuclei import Nucleus
from twospin_sym.lab.timing import Raster
from twospin_sym.lab.units import significant
from twospin_sym.lab.waveform import Waveform

_ROWS_AT_ONCE = 1 << 14
_LONGEST_TITLE = 70  # a JCAMP-DX line holds 80 characters


class Rounding(NamedTuple):
    """The values that a writer's digits can hold."""

    amplitude_steps: int  # from zero to the peak
    phase_steps: int  # in a turn
    peak_digits: int

    def apply(self, samples_hz: Complexes, limit_hz: float) -> tuple[float, Reals, Reals]:
        """The peak and amplitudes in Hz and the phases in degrees that the file will hold."""
        amplitude = abs(samples_hz)
        highest = float(amplitude.max())
        peak = min(
            significant(highest, self.peak_digits, ROUND_HALF_EVEN),
            significant(limit_hz, self.peak_digits, ROUND_FLOOR),
        )
        amplitude = np.rint(amplitude * (self.amplitude_steps / highest)) / self.amplitude_steps
        steps = np.rint(np.angle(samples_hz) * (self.phase_steps / (2 * np.pi))) % self.phase_steps
        steps[amplitude == 0] = 0
        return peak, amplitude * peak, steps * (360 / self.phase_steps)


class Format(ABC):
    """The defaults are those of a reader with no clock and no header."""

    name: ClassVar[str]
    suffix: ClassVar[str | None] = None
    rounding: ClassVar[Rounding] = Rounding(10**9, 360 * 10**6, 10)
    full_scale: ClassVar[str | None] = None  # where amplitudes are relative: that of the peak
    usual_points: ClassVar[int] = 256
    fills_raster: ClassVar[bool] = False  # whether a long slice is best written tick by tick

    @abstractmethod
    def text(self, wave: Waveform, title: str) -> Iterator[str]:
        """The file, in pieces."""

    def options(self) -> dict[str, str]:
        """Those of `read_format` that give this reader again."""
        return {}

    def phase_sign(self, nucleus: Nucleus | None) -> int:
        """The sign of the offset that a rising phase is resonant with."""
        return 1

    def raster(self, tick_s: Fraction | None) -> Raster | None:
        """The reader's own raster, or the one with the tick that was asked for."""
        return None if tick_s is None else Raster(tick_s)

    def written_slice_s(self, wave: Waveform) -> float:
        """The time from one row of the file to the next."""
        return wave.slice_s

    def remarks(self, wave: Waveform) -> list[tuple[str, str]]:
        """Rows for the summary."""
        return []

    def details(self, wave: Waveform) -> dict[str, float]:
        """The numbers of those rows, by their keys in JSON."""
        return {}

    def objections(self, wave: Waveform) -> Iterator[str]:
        """What the reader will not play as written."""
        yield from ()


def header_text(text: str) -> str:
    """One short line of ASCII, with nothing that opens a JCAMP-DX record or comment."""
    letters = unicodedata.normalize("NFKD", text)
    unaccented = "".join(letter for letter in letters if not unicodedata.combining(letter))
    printable = re.sub(r"[^ -~]", "?", " ".join(unaccented.split()))
    return re.sub(r"([#$])\1+", r"\1", printable)[:_LONGEST_TITLE].rstrip()


def table(row: str, *columns: Reals) -> Iterator[str]:
    """Lines in the %-format `row`, many at a time."""
    for start in range(0, len(columns[0]), _ROWS_AT_ONCE):
        rows = np.column_stack([column[start : start + _ROWS_AT_ONCE] for column in columns])
        yield f"{row}\n" * len(rows) % tuple(rows.ravel().tolist())
