"""What the spectroscopist asks for, in hertz, and its place in the paper's problem."""

import math
from dataclasses import dataclass

from twospin_sym.control.flip import flip_angle
from twospin_sym.control.offset import LEAST_OMEGA, MOST_OMEGA
from twospin_sym.control.resonance import next_resonant_offset
from twospin_sym.errors import InputError
from twospin_sym.lab.units import Quantity, quantity
from twospin_sym.numbers.exact import Exact
from twospin_sym.numbers.parser import Number

_LEAST_SPECTROMETER_HZ = 10**5
_SMALLEST_FLIP_DEG = 1e-6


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
    target_hz: Exact
    spare_hz: Exact
    b1_hz: Exact
    flip_deg: Exact
    scale: ShiftScale | None

    @property
    def omega(self) -> Exact:
        """The paper's ω: half the separation, in units of the field limit."""
        return abs(self.target_hz - self.spare_hz) / (2 * self.b1_hz)

    @property
    def offsets_hz(self) -> tuple[float, float]:
        return float(self.target_hz), float(self.spare_hz)

    @property
    def separation_hz(self) -> float:
        return float(abs(self.target_hz - self.spare_hz))

    @property
    def flip_rad(self) -> float:
        return math.radians(float(self.flip_deg))

    def rectangular_pulse(self) -> tuple[float, float]:
        """The length in s and field in Hz of the shortest sparing pulse of constant field.

        It is on resonance with the target, with the field lowered until ω is a resonant offset.
        """
        field = self.separation_hz / (2 * next_resonant_offset(float(self.omega), self.flip_rad))
        return float(self.flip_deg) / 360 / field, field


def read_request(
    target: Number,
    spare: Number,
    b1: Number,
    flip_deg: Number,
    spectrometer: Number | None,
    carrier: Number | None,
) -> Request:
    offsets = quantity(target, "target", "Hz", "ppm"), quantity(spare, "spare", "Hz", "ppm")
    field = quantity(b1, "b1", "Hz", "ppm", "s")
    if carrier is not None and all(offset.unit == "Hz" for offset in offsets):
        raise InputError(
            "the carrier is for shifts in ppm; offsets in Hz count from the carrier already"
        )
    scale = None if spectrometer is None else _read_scale(spectrometer, carrier)
    target_hz, spare_hz = (
        value if unit == "Hz" else _needed(scale).offset_hz(value) for value, unit in offsets
    )
    if target_hz == spare_hz:
        raise InputError(
            f"target and spare are both at {target_hz} Hz: no pulse can tell equal offsets apart"
        )
    request = Request(target_hz, spare_hz, _field_hz(field, scale), flip_angle(flip_deg), scale)
    if float(request.flip_deg) < _SMALLEST_FLIP_DEG:
        raise InputError(f"a shape file needs a flip angle of at least {_SMALLEST_FLIP_DEG:g}°")
    if not LEAST_OMEGA <= float(request.omega) <= MOST_OMEGA:
        raise InputError(
            f"b1 = {request.b1_hz} Hz is out of range for spins {request.separation_hz:g} Hz "
            f"apart: it must be from {request.separation_hz / 2 / MOST_OMEGA:g} "
            f"to {request.separation_hz / 2 / LEAST_OMEGA:g} Hz"
        )
    return request


def _read_scale(spectrometer: Number, carrier: Number | None) -> ShiftScale:
    hertz = quantity(spectrometer, "spectrometer", "Hz").value
    if hertz < _LEAST_SPECTROMETER_HZ:
        raise InputError(
            f"the spectrometer frequency must be at least 0.1 MHz, not {hertz} Hz; "
            "a bare number is in Hz, so write it as in 600MHz"
        )
    carrier_ppm = Exact.of(0) if carrier is None else quantity(carrier, "carrier", "ppm").value
    return ShiftScale(hertz / 10**6, carrier_ppm)


def _needed(scale: ShiftScale | None) -> ShiftScale:
    if scale is None:
        raise InputError("ppm needs the spectrometer frequency, as in --spectrometer 600MHz")
    return scale


def _field_hz(field: Quantity, scale: ShiftScale | None) -> Exact:
    if field.value <= 0:
        raise InputError(f"the field b1 must be above zero, not {field.value} {field.unit}")
    if field.unit == "s":
        return 1 / (4 * field.value)  # a hard 90° pulse is a quarter of a turn
    return field.value if field.unit == "Hz" else field.value * _needed(scale).hz_per_ppm
