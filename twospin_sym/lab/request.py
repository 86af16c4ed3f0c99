"""What the spectroscopist asks for, in hertz, and its place in the paper's problem."""

import math
from dataclasses import dataclass

from twospin_sym.control.bands import problem
from twospin_sym.control.resonance import next_resonant_offset
from twospin_sym.lab.bands import (
    Band,
)
from twospin_sym.lab.nuclei import Nucleus
from twospin_sym.lab.units import hertz_text
from twospin_sym.numbers.exact import Exact

_USUAL_TOLERANCE_DEG = 2


@dataclass(frozen=True)
class ShiftScale:
    """The link between chemical shifts and offsets from the carrier."""

    hz_per_ppm: Exact
    carrier_ppm: Exact

    def offset_hz(self, shift_ppm: Exact) -> Exact:
        return (shift_ppm - self.carrier_ppm) * self.hz_per_ppm

    def shift_ppm(self, offset_hz: Exact) -> Exact:
        return offset_hz / self.hz_per_ppm + self.carrier_ppm


@dataclass(frozen=True)
class Request:
    bands: tuple[Band, ...]  # targets first
    b1_hz: Exact
    scale: ShiftScale | None
    nucleus: Nucleus | None
    hard_pulse_s: Exact  # the 90° pulse that powers are stated against
    doubts: tuple[str, ...]  # where the text may not say what was meant
    goal: problem.Goal = "angle"
    b1_error: float = 0.0
    duration_s: float | None = None
    smooth: bool = False

    @property
    def is_two_lines(self) -> bool:
        """Whether this is the paper's problem. Any other has tolerances or a fixed duration."""
        return self.duration_s is None and self.bands[0].tolerance_deg is None

    @property
    def main_target(self) -> Band:
        """The first of those that are turned most. A header describes this one."""
        return max(self.bands, key=lambda band: float(band.flip_deg))

    @property
    def flip_deg(self) -> Exact:
        return self.main_target.flip_deg

    @property
    def flip_rad(self) -> float:
        return math.radians(float(self.flip_deg))

    @property
    def purpose(self) -> str:
        if self.flip_deg != 180:
            return "excitation"
        return "refocusing" if self.goal == "rotation" else "inversion"

    @property
    def offsets_hz(self) -> tuple[float, ...]:
        """The middle of each band."""
        return tuple(band.centre_hz for band in self.bands)

    @property
    def goals_deg(self) -> tuple[float, ...]:
        """The final polar angle of each band."""
        return tuple(float(band.flip_deg) for band in self.bands)

    @property
    def unit_s(self) -> float:
        """The time in which the field limit turns a spin by one radian."""
        return 1 / (2 * math.pi * float(self.b1_hz))

    @property
    def usual_tolerance_deg(self) -> Exact:
        flips = [band.flip_deg for band in self.bands if band.role == "target"]
        return min(Exact.of(_USUAL_TOLERANCE_DEG), min(flips) / 10)

    def posed(self, band: Band, tolerance_deg: float) -> problem.Band:
        """In radians, and in units of the field limit."""
        return problem.Band(
            float(band.low_hz / self.b1_hz),
            float(band.high_hz / self.b1_hz),
            math.radians(float(band.flip_deg)),
            math.radians(tolerance_deg),
            self.goal if band.role == "target" else "angle",
        )

    def span_text(self, low_hz: float, high_hz: float, digits: int = 10) -> str:
        """As shifts, if there is a scale for them."""
        ends = sorted({low_hz, high_hz})
        if not self.scale:
            return " to ".join(hertz_text(hz, digits) for hz in ends)
        shifts = (round(float(self.scale.shift_ppm(Exact.of(hz))), 9) + 0.0 for hz in ends)
        return " to ".join(f"{ppm:.{digits}g}" for ppm in shifts) + " ppm"

    def name_of(self, band: Band) -> str:
        return f"{band.role} {self.span_text(*band.edges_hz)}"

    # The rest is for two lines.

    @property
    def target_hz(self) -> Exact:
        return self.bands[0].low_hz

    @property
    def spare_hz(self) -> Exact:
        return self.bands[1].low_hz

    @property
    def omega(self) -> Exact:
        """The paper's ω: half the separation, in units of the field limit."""
        return abs(self.target_hz - self.spare_hz) / (2 * self.b1_hz)

    @property
    def separation_hz(self) -> float:
        return float(abs(self.target_hz - self.spare_hz))

    @property
    def handedness(self) -> int:
        """+1 if the paper's phases serve as they are, and −1 if they must be mirrored.

        Under Eq. 1 the target precesses the way the phase rises, like the higher of two offsets.
        """
        return 1 if self.target_hz > self.spare_hz else -1

    def rectangular_pulse(self) -> tuple[float, float]:
        """The length in s and field in Hz of the shortest sparing pulse of constant field.

        It is on resonance with the target, with the field lowered until ω is a resonant offset.
        """
        field = self.separation_hz / (2 * next_resonant_offset(float(self.omega), self.flip_rad))
        return float(self.flip_deg) / 360 / field, field
