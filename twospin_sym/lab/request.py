"""What the spectroscopist asks for, in hertz, and its place in the paper's problem."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations
from typing import cast, get_args

from twospin_sym.control.bands import problem
from twospin_sym.control.offset import LEAST_OMEGA, MOST_OMEGA
from twospin_sym.control.resonance import next_resonant_offset
from twospin_sym.errors import InputError
from twospin_sym.lab.ambiguity import is_bracketed_sum
from twospin_sym.lab.bands import (
    Band,
    Offsets,
    read_bands,
    read_field_error,
    read_flip,
    read_tolerance,
)
from twospin_sym.lab.nuclei import PROTON_HZ_PER_TESLA, Nucleus, read_nucleus
from twospin_sym.lab.units import Quantity, hertz_text, positive, quantity
from twospin_sym.numbers.exact import Exact
from twospin_sym.numbers.parser import Number

_USUAL_TOLERANCE_DEG = 2
_LEAST_SPECTROMETER_HZ = 10**5
_MOST_IMPLIED_TESLA = 35  # above it, the frequency that was given is surely the proton's
_MOST_TESLA = 100
_MOST_B1_TESLA = Fraction(1, 10)  # beyond any coil, so it is surely the magnet's field
_MOST_OVER_HARD_PULSE = Fraction(21, 20)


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


def read_request(
    target: Offsets,
    spare: Offsets,
    b1: Number,
    flip_deg: Number,
    spectrometer: Number | None,
    carrier: Number | None,
    nucleus: str | None = None,
    magnet: str | None = None,
    hard_pulse: str | None = None,
    *,
    tolerance: Number | None = None,
    b1_error: Number = 0,
    goal: str = "angle",
    duration: str | None = None,
    smooth: bool = False,
) -> Request:
    tolerance_deg = None if tolerance is None else read_tolerance(tolerance)
    typed = read_bands(target, "target", read_flip(flip_deg), tolerance_deg)
    if not typed:
        raise InputError("a pulse needs at least one target")
    typed += read_bands(spare, "spare", Exact.of(0), tolerance_deg)
    ends = [(band.role, end) for band in typed for end in band.ends]
    if carrier is not None and all(end.unit == "Hz" for _, end in ends):
        raise InputError(
            "the carrier is for shifts in ppm; offsets in Hz count from the carrier already"
        )
    pulsed = None if nucleus is None else read_nucleus(nucleus)
    scale = _read_scale(spectrometer, magnet, pulsed, carrier)
    bands = []
    for band in typed:
        edges = sorted(_offset_hz(end, band.role, scale) for end in band.ends)
        bands.append(Band(edges[0], edges[-1], band.flip_deg, band.tolerance_deg))
    b1_hz = _field_hz(b1, scale, pulsed)
    hard_s = (
        1 / (4 * b1_hz) if hard_pulse is None else positive(hard_pulse, "the hard pulse", "s").value
    )
    doubts = tuple(
        f"{name} = {end.value} has no unit and was read as Hz; add ppm, or Hz to confirm it"
        for name, end in ends
        if scale and end.bare and end.value != 0
    )
    texts = [(band.role, text) for band in typed for text in band.texts]
    doubts += tuple(
        f"{name} = {text!r} was worked out as arithmetic, and not read as a range"
        for name, text in (*texts, ("b1", b1), ("flip", flip_deg))
        if isinstance(text, str) and is_bracketed_sum(text)
    )
    if 4 * b1_hz * hard_s > _MOST_OVER_HARD_PULSE:
        doubts += (
            f"b1 = {hertz_text(float(b1_hz))} is above the field of the stated hard pulse, "
            f"{hertz_text(float(1 / (4 * hard_s)))}; check both before you set the power",
        )
    if str(goal).lower() not in get_args(problem.Goal):
        raise InputError(f"unknown goal {goal!r}; use {', '.join(get_args(problem.Goal))}")
    request = Request(
        *(tuple(bands), b1_hz, scale, pulsed, hard_s, doubts),
        goal=cast(problem.Goal, goal.lower()),
        b1_error=float(read_field_error(b1_error)),
        duration_s=None if duration is None else float(positive(duration, "the duration", "s")[0]),
        smooth=bool(smooth),
    )
    _require_apart(request)
    request = _with_tolerances(request)
    if request.is_two_lines and not LEAST_OMEGA <= float(request.omega) <= MOST_OMEGA:
        raise InputError(
            f"b1 = {request.b1_hz} Hz is out of range for spins {request.separation_hz:g} Hz "
            f"apart: it must be from {request.separation_hz / 2 / MOST_OMEGA:g} "
            f"to {request.separation_hz / 2 / LEAST_OMEGA:g} Hz"
        )
    return request


def _require_apart(request: Request) -> None:
    listed = [(band, *band.edges_hz, float(band.flip_deg)) for band in request.bands]
    for (one, *first), (other, *second) in combinations(listed, 2):
        low, high = max(first[0], second[0]), min(first[1], second[1])
        if low <= high and first[2] != second[2]:
            raise InputError(
                f"{request.name_of(one)} and {request.name_of(other)} overlap at "
                f"{request.span_text(low, high)}, but ask for {one.flip_deg}° and "
                f"{other.flip_deg}°: no pulse can tell equal offsets apart, so leave a gap"
            )


def _with_tolerances(request: Request) -> Request:
    """Every band gets one, unless none is stated and none is needed."""
    lines = [band.role for band in request.bands if band.width_hz == 0]
    exact = lines == ["target", "spare"] and len(request.bands) == 2
    exact &= (request.goal, request.b1_error, request.smooth) == ("angle", 0, False)
    if (exact or request.duration_s) and all(b.tolerance_deg is None for b in request.bands):
        return request
    usual = request.usual_tolerance_deg
    bands = (
        b._replace(tolerance_deg=usual) if b.tolerance_deg is None else b for b in request.bands
    )
    return replace(request, bands=tuple(bands))


def _read_scale(
    spectrometer: Number | None, magnet: str | None, nucleus: Nucleus | None, carrier: Number | None
) -> ShiftScale | None:
    if spectrometer is not None and magnet is not None:
        raise InputError("give the spectrometer frequency or the magnet, not both")
    if magnet is not None:
        hertz = _magnet_tesla(magnet) * _known(nucleus, "the magnet").hz_per_tesla
    elif spectrometer is not None:
        hertz = _spectrometer_hz(spectrometer, nucleus)
    else:
        return None
    carrier_ppm = Exact.of(0) if carrier is None else quantity(carrier, "carrier", "ppm").value
    return ShiftScale(hertz / 10**6, carrier_ppm)


def _magnet_tesla(typed: str) -> Exact:
    size, unit, _ = positive(typed, "the magnet", "T", "Hz")
    tesla = size if unit == "T" else size / PROTON_HZ_PER_TESLA
    if tesla > _MOST_TESLA:
        raise InputError(
            f"a magnet of {float(tesla):.4g} T is above {_MOST_TESLA} T; "
            "give its field, as in 14.1T, or its proton frequency, as in 600MHz"
        )
    return tesla


def _spectrometer_hz(typed: Number, nucleus: Nucleus | None) -> Exact:
    hertz = quantity(typed, "spectrometer", "Hz").value
    if hertz < _LEAST_SPECTROMETER_HZ:
        raise InputError(
            f"the spectrometer frequency must be at least 0.1 MHz, not {hertz} Hz; "
            "a bare number is in Hz, so write it as in 600MHz"
        )
    if nucleus and (tesla := hertz / nucleus.hz_per_tesla) > _MOST_IMPLIED_TESLA:
        raise InputError(
            f"{nucleus.name} at {hertz_text(float(hertz))} needs {float(tesla):.3g} T, more than "
            f"{_MOST_IMPLIED_TESLA} T: --spectrometer is the frequency of the pulsed nucleus; "
            "give the proton frequency as --magnet"
        )
    return hertz


def _offset_hz(line: Quantity, name: str, scale: ShiftScale | None) -> Exact:
    if line.unit == "ppm":
        return _needed(scale).offset_hz(line.value)
    if scale and line.value > scale.hz_per_ppm * 10**6 / 2:
        raise InputError(
            f"{name} = {hertz_text(float(line.value))} looks like an absolute frequency; "
            "give the offset from the carrier, or the shift in ppm"
        )
    return line.value


def _field_hz(typed: Number, scale: ShiftScale | None, nucleus: Nucleus | None) -> Exact:
    size, unit, _ = positive(typed, "b1", "Hz", "ppm", "s", "T")
    if unit == "s":
        return 1 / (4 * size)  # a hard 90° pulse is a quarter of a turn
    if unit == "T" and size > _MOST_B1_TESLA:
        raise InputError(f"b1 = {typed!r} looks like the magnet's field; b1 is that of the pulse")
    if unit == "T":
        return size * _known(nucleus, "b1 in tesla or gauss").hz_per_tesla
    return size if unit == "Hz" else size * _needed(scale).hz_per_ppm


def _needed(scale: ShiftScale | None) -> ShiftScale:
    if scale is None:
        raise InputError(
            "ppm needs the spectrometer frequency, as in --spectrometer 600MHz, "
            "or --nucleus and --magnet"
        )
    return scale


def _known(nucleus: Nucleus | None, what: str) -> Nucleus:
    if nucleus is None:
        raise InputError(f"{what} needs the nucleus, as in --nucleus 1H")
    return nucleus
