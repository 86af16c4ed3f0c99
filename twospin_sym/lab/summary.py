"""What every summary says: how to play the file.

The words keep to the characters that every Windows console has.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import ROUND_FLOOR

from twospin_sym.lab.format import Format
from twospin_sym.lab.optimum import Optimum
from twospin_sym.lab.units import hertz_text, significant, time_text
from twospin_sym.lab.waveform import Waveform

Rows = Iterator[tuple[str, str]]
_UNTRIED = "No file has been tried on a spectrometer: check the phase sign once."


@dataclass(frozen=True)
class Report(ABC):
    wave: Waveform
    reader: Format
    optimum: Optimum

    def text(self) -> str:
        rows = [*self._rows(), ("", _UNTRIED)]
        width = max(len(label) for label, _ in rows)
        return "\n".join(f"{label:<{width}}  {text}" for label, text in rows)

    @abstractmethod
    def document(self) -> dict[str, object]:
        """The same for JSON."""

    @abstractmethod
    def _rows(self) -> Rows:
        """Labels and their texts."""

    def _spectrometer(self) -> Rows:
        request = self.wave.request
        if request.nucleus:
            yield "nucleus", request.nucleus.name
        if scale := request.scale:
            yield "carrier", f"{scale.carrier_ppm} ppm at {float(scale.hz_per_ppm):.10g} MHz"

    def _duration_text(self) -> str:
        duration = time_text(self.wave.duration_s, digits=10)
        if self._is_stretched():
            duration += f", stretched to the raster from {time_text(self.optimum.duration_s)}"
        return duration

    def _is_stretched(self) -> bool:
        return self.wave.duration_s > self.optimum.duration_s * (1 + 1e-9)

    def _settings(self) -> Rows:
        wave, full_scale = self.wave, self.reader.full_scale
        meaning = f"amplitude {full_scale}; " if full_scale else ""
        hard_90 = f"a hard 90° pulse of {time_text(1 / (4 * wave.peak_hz))}"
        yield "peak field", f"{hertz_text(wave.peak_hz)} ({meaning}{hard_90})"
        stated = f"a hard 90° pulse of {time_text(float(wave.request.hard_pulse_s))}"
        yield "power", f"{signed(self._power_db(), 3)} dB at the peak, against {stated}"
        slices = f"{wave.points} of {time_text(wave.slice_s)}"
        yield "points", f"{slices}, rounded for {self.reader.name}"
        side = "positive" if wave.phase_sign > 0 else "negative"
        yield "phase sign", f"{wave.phase_sign:+d}: a rising phase is resonant with a {side} offset"
        yield from self.reader.remarks(wave)

    def _power_db(self, field_hz: float | None = None) -> float:
        """Of the peak field, unless another is given."""
        hard_pulse_s = float(self.wave.request.hard_pulse_s)
        return 20 * math.log10(4 * hard_pulse_s * (field_hz or self.wave.peak_hz))

    def _bound(self) -> str:
        return time_text(significant(self.optimum.lower_bound_s, 7, ROUND_FLOOR), 7)


def signed(value: float, decimals: int) -> str:
    return f"{round(float(value), decimals) + 0.0:+.{decimals}f}"  # never −0.000
