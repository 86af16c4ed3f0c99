"""The shape files, each with the sign, clock, limits and header of its reader."""

import math
from collections.abc import Iterator
from datetime import datetime
from fractions import Fraction
from pathlib import Path

import numpy as np

from twospin_sym.errors import InputError
from twospin_sym.lab.format import Format, Rounding, table
from twospin_sym.lab.nuclei import Nucleus
from twospin_sym.lab.pulseq import Pulseq
from twospin_sym.lab.timing import Raster
from twospin_sym.lab.units import time_text
from twospin_sym.lab.waveform import Waveform


class Csv(Format):
    name = "csv"
    suffix = ".csv"

    def text(self, wave: Waveform, title: str) -> Iterator[str]:
        yield "start_s,duration_s,amplitude_hz,phase_deg\n"
        row = f"%.15g,{wave.slice_s:.15g},%.12g,%.6f"
        starts = np.arange(wave.points, dtype=float) * wave.slice_s
        yield from table(row, starts, wave.amplitude_hz, wave.phase_deg)


class Bruker(Format):
    name = "bruker"
    rounding = Rounding(100 * 10**5, 360 * 10**4, 7)
    full_scale = "100 %"

    def phase_sign(self, nucleus: Nucleus | None) -> int:
        return -1  # as its stock off-resonance shapes show

    def text(self, wave: Waveform, title: str) -> Iterator[str]:
        percent, now = wave.amplitude_hz * (100 / wave.peak_hz), datetime.now()
        purpose = wave.request.purpose.title().replace("Refocusing", "Refocussing")
        records = {
            "TITLE": title,
            "JCAMP-DX": "5.00 Bruker JCAMP library",
            "DATA TYPE": "Shape Data",
            "ORIGIN": "twospin-sym",
            "OWNER": "<twospin>",
            "DATE": f"{now:%Y/%m/%d}",
            "TIME": f"{now:%H:%M:%S}",
            "$SHAPE_PARAMETERS": _settings(wave),
            "MINX": f"{percent.min():.6E}",
            "MAXX": f"{percent.max():.6E}",
            "MINY": f"{wave.phase_deg.min():.6E}",
            "MAXY": f"{wave.phase_deg.max():.6E}",
            "$SHAPE_EXMODE": "Universal" if wave.request.goal == "rotation" else purpose,
            "$SHAPE_TOTROT": f"{float(wave.request.flip_deg):.6E}",
            "$SHAPE_TYPE": purpose,
            "$SHAPE_USER_DEF": "",
            "$SHAPE_REPHFAC": "",
            "$SHAPE_BWFAC": f"{_bandwidth_factor(wave):.6E}",
            "$SHAPE_BWFAC50": "",
            "$SHAPE_INTEGFAC": f"{_integral(wave):.6E}",
            "$SHAPE_MODE": "0",
            "NPOINTS": str(wave.points),
            "XYPOINTS": "(XY..XY)",
        }
        yield from (f"##{label}= {value}\n" for label, value in records.items())
        yield from table("%.6E, %.6E", percent, wave.phase_deg)
        yield "##END=\n"


class Varian(Format):
    name = "varian"
    suffix = ".rf"
    rounding = Rounding(1023 * 10**3, 360 * 10**3, 7)
    full_scale = "1023"
    _CLOCK_S = Fraction("12.5e-9")
    _LEAST_SLICE_S = Fraction("50e-9")

    def raster(self, tick_s: Fraction | None) -> Raster:
        return Raster(tick_s or self._CLOCK_S, least_slice_s=self._LEAST_SLICE_S)

    def objections(self, wave: Waveform) -> Iterator[str]:
        ticks = wave.slice_s / self._CLOCK_S
        if not math.isclose(ticks, round(ticks)):
            yield (
                f"a Varian console rounds slices of {time_text(wave.slice_s)} to its clock of "
                f"{time_text(float(self._CLOCK_S))}; leave the raster out, or give a multiple"
            )

    def text(self, wave: Waveform, title: str) -> Iterator[str]:
        factor, inverts = _bandwidth_factor(wave), wave.request.flip_deg == 180
        keys = {
            "TYPE": "selective",
            "MODULATION": "amplitude",  # Pbox's word for all but adiabatic pulses
            "EXCITEWIDTH": _plain(factor if factor and not inverts else -1),  # −1: does not apply
            "INVERTWIDTH": _plain(factor if factor and inverts else -1),
            "INTEGRAL": _plain(_integral(wave)),
        }
        yield f"# Title: {title}\n# {_settings(wave)}\n"
        yield from (f"# {key:<13} {value}\n" for key, value in keys.items())
        yield "# phase_deg amplitude count\n"
        yield from table("%8.3f %8.3f 1", wave.phase_deg, wave.amplitude_hz * (1023 / wave.peak_hz))


class Simpson(Format):
    name = "simpson"

    def phase_sign(self, nucleus: Nucleus | None) -> int:
        return -nucleus.gamma_sign if nucleus else -1  # it negates the shifts where γ > 0

    def remarks(self, wave: Waveform) -> list[tuple[str, str]]:
        advice = "not given; SIMPSON needs -1 for 1H or 13C, but +1 for 15N: use --nucleus"
        return [] if wave.request.nucleus else [("nucleus", advice)]

    def text(self, wave: Waveform, title: str) -> Iterator[str]:
        return table("%.12g %.6f", wave.amplitude_hz, wave.phase_deg)


def _settings(wave: Waveform) -> str:
    """What a file of relative amplitudes cannot hold in its rows."""
    return f"Duration: {wave.duration_s * 1e6:.10g} us; Peak field: {wave.peak_hz:.10g} Hz"


def _plain(number: float) -> str:
    return np.format_float_positional(number, 7, fractional=False, trim="0")


def _bandwidth_factor(wave: Waveform) -> float:
    """The factor from which a console works out the duration, or 0 if there is no one band."""
    request = wave.request
    targets = [band.edges_hz for band in request.bands if band.role == "target"]
    lows, highs = zip(*targets, strict=True)
    low, high = min(lows), max(highs)
    return (high - low) * wave.duration_s if (low, high) in targets else 0


def _integral(wave: Waveform) -> float:
    """The factor from which a console works out the peak field.

    The mean of a phase-modulated shape would give another field.
    """
    return float(wave.request.flip_deg) / (360 * wave.peak_hz * wave.duration_s)


FORMATS: dict[str, type[Format]] = {
    known.name: known for known in (Csv, Bruker, Varian, Simpson, Pulseq)
}


def read_format(
    typed: str,
    dead_time: str | None = None,
    ringdown: str | None = None,
    pulseq_version: str | None = None,
) -> Format:
    name = str(typed).lower().replace("agilent", "varian")
    if name not in FORMATS:
        raise InputError(f"unknown format {typed!r}; use {', '.join(FORMATS)}")
    if name == Pulseq.name:
        return Pulseq(dead_time, ringdown, pulseq_version)
    if (dead_time, ringdown, pulseq_version) != (None, None, None):
        raise InputError(f"a dead time, ring-down or version is for pulseq files, not for {name}")
    return FORMATS[name]()


def format_of(path: Path) -> str:
    for name, known in FORMATS.items():
        if known.suffix == path.suffix.lower():
            return name
    raise InputError(f"the name {path} does not tell the format; add --format {'|'.join(FORMATS)}")
