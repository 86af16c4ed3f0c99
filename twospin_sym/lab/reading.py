"""From typed options to a request, or to the reason why they make none."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from typing import cast, get_args

from twospin_sym.control.bands import problem
from twospin_sym.control.offset import LEAST_OMEGA, MOST_OMEGA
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
from twospin_sym.lab.request import Request, ShiftScale
from twospin_sym.lab.units import Quantity, hertz_text, positive, quantity, switch
from twospin_sym.numbers.exact import Exact
from twospin_sym.numbers.parser import Number

_LEAST_SPECTROMETER_HZ = 10**5
_MOST_IMPLIED_TESLA = 35  # above it, the frequency that was given is surely the proton's
_MOST_TESLA = 100
_MOST_B1_TESLA = Fraction(1, 10)  # beyond any coil, so it is surely the magnet's field
_MOST_OVER_HARD_PULSE = Fraction(21, 20)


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
        smooth=switch(smooth, "smooth"),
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
