"""A Pulseq sequence of one block with one RF event.

It is written here because importing pypulseq takes twice as long as all the rest of an export.
"""

import hashlib
import math
from collections.abc import Iterator
from fractions import Fraction

from twospin_sym.errors import InputError
from twospin_sym.lab.format import Format, Rounding, table
from twospin_sym.lab.response import rotation_centre_s
from twospin_sym.lab.timing import Raster, read_pause
from twospin_sym.lab.units import time_text
from twospin_sym.lab.waveform import Waveform

_MICROSECOND = Fraction(1, 10**6)  # the raster of RF events
_BLOCK_US = 10
_REVISIONS = {"1.5": 0, "1.4": 1}
_PACKED_LENGTH = 4  # of the evenly spaced times: the first, the step twice, and a count


class Pulseq(Format):
    name = "pulseq"
    suffix = ".seq"
    rounding = Rounding(10**7, 10**7, 6)
    usual_points = 100_000  # so that all but long pulses get the finest dwell
    fills_raster = True  # some readers draw straight lines between samples

    def __init__(
        self, dead_time: str | None = None, ringdown: str | None = None, version: str | None = None
    ) -> None:
        self._dead_us = math.ceil(read_pause(dead_time, "the dead time") / _MICROSECOND)
        self._ringdown_us = math.ceil(read_pause(ringdown, "the ring-down") / _MICROSECOND)
        self._version = "1.5" if version is None else str(version)
        if self._version not in _REVISIONS:
            raise InputError(f"the Pulseq version must be 1.4 or 1.5, not {version!r}")

    def options(self) -> dict[str, str]:
        pauses = {"dead_time": f"{self._dead_us}us", "ringdown": f"{self._ringdown_us}us"}
        return pauses | {"pulseq_version": self._version}

    def raster(self, tick_s: Fraction | None) -> Raster:
        tick_us = (tick_s or _MICROSECOND) / _MICROSECOND
        if tick_us.denominator != 1:
            raise InputError(
                f"a pulseq raster must be a whole number of microseconds, not {float(tick_us):g}"
            )
        return Raster(tick_us * _MICROSECOND, _BLOCK_US // math.gcd(_BLOCK_US, int(tick_us)))

    def written_slice_s(self, wave: Waveform) -> float:
        # Interpreters know a dwell only by its packed times, and so few cannot be packed.
        return float(_MICROSECOND) if wave.points <= _PACKED_LENGTH else wave.slice_s

    def remarks(self, wave: Waveform) -> list[tuple[str, str]]:
        pauses = f"dead time {self._dead_us} µs, ring-down {self._ringdown_us} µs"
        if not (self._dead_us and self._ringdown_us):
            pauses += " (scanners need both: --dead-time, --ringdown)"
        block, centre = self.details(wave).values()
        place = f"{time_text(abs(centre))} {'before' if centre < 0 else 'after'} the pulse starts"
        if self._version != "1.4" and not 0 <= centre <= wave.duration_s:
            place += f"; the file holds its {'start' if centre < 0 else 'end'} instead"
        return [("block", f"{time_text(block, 10)}, with {pauses}"), ("center", place)]

    def details(self, wave: Waveform) -> dict[str, float]:
        return {"block_s": self._block_us(wave) / 1e6, "center_s": rotation_centre_s(wave)}

    def text(self, wave: Waveform, title: str) -> Iterator[str]:
        digest = hashlib.md5(usedforsecurity=False)
        for piece in self._sections(wave, title):
            digest.update(piece.encode("ascii"))
            yield piece
        yield f"\n[SIGNATURE]\nType md5\nHash {digest.hexdigest()}\n"

    def _block_us(self, wave: Waveform) -> int:
        busy_us = self._dead_us + round(wave.duration_s * 1e6) + self._ringdown_us
        return math.ceil(busy_us / _BLOCK_US) * _BLOCK_US

    def _sections(self, wave: Waveform, title: str) -> Iterator[str]:
        magnitude, turns = wave.amplitude_hz / wave.peak_hz, wave.phase_deg / 360
        dwell_us, block_us = round(self.written_slice_s(wave) * 1e6), self._block_us(wave)
        if (repeats := round(wave.slice_s * 1e6) // dwell_us) > 1:
            magnitude, turns = magnitude.repeat(repeats), turns.repeat(repeats)
        count = len(magnitude)
        event = self._event(wave, time_shape=0 if dwell_us == 1 else 3)
        major, minor = self._version.split(".")

        yield (
            "# Pulseq sequence file, written by twospin-sym\n\n"
            f"[VERSION]\nmajor {major}\nminor {minor}\nrevision {_REVISIONS[self._version]}\n\n"
            "[DEFINITIONS]\nAdcRasterTime 1e-07\nBlockDurationRaster 1e-05\n"
            f"GradientRasterTime 1e-05\nName {title}\nRadiofrequencyRasterTime 1e-06\n"
            f"TotalDuration {block_us / 1e6:.12g}\n\n"
            "# id duration rf gx gy gz adc extension\n"
            f"[BLOCKS]\n1 {block_us // _BLOCK_US} 1 0 0 0 0 0\n\n"
            f"# {' '.join(event)}\n[RF]\n{' '.join(map(str, event.values()))}\n\n"
            "[SHAPES]\n\n"
        )
        shapes = [table("%.7f", magnitude), table("%.7f", turns)]
        if dwell_us > 1:
            shapes.append(iter([f"{dwell_us / 2}\n{dwell_us}\n{dwell_us}\n{count - 3}\n"]))
        for number, samples in enumerate(shapes, 1):
            yield f"shape_id {number}\nnum_samples {count}\n"
            yield from samples
            yield "\n"

    def _event(self, wave: Waveform, time_shape: int) -> dict[str, object]:
        """The columns of the RF event."""
        shapes = {
            "id": 1,
            "amplitude_hz": f"{wave.peak_hz:.6g}",
            "magnitude_shape": 1,
            "phase_shape": 2,
            "time_shape": time_shape,
        }
        if self._version == "1.4":
            return {**shapes, "delay_us": self._dead_us, "hz": 0, "rad": 0}
        centre_s = min(max(rotation_centre_s(wave), 0), wave.duration_s)
        return {
            **shapes,
            "center_us": f"{centre_s * 1e6:.3f}",
            "delay_us": self._dead_us,
            **dict.fromkeys(("ppm", "rad_per_mhz", "hz", "rad"), 0),
            "use": wave.request.purpose[0],
        }
