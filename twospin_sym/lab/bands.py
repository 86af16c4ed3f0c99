"""Lines and bands as they are typed, as in 168ppm..184ppm:flip=30:tolerance=2."""

import re
import reprlib
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple, cast

import numpy as np

from twospin_sym.control.flip import DEGREES, flip_angle
from twospin_sym.errors import InputError
from twospin_sym.lab import ambiguity
from twospin_sym.lab.units import Quantity, quantity, split_unit
from twospin_sym.numbers.exact import Exact
from twospin_sym.numbers.parser import Number, exact

Offsets = Number | Iterable[Number] | None

_SMALLEST_FLIP_DEG = 1e-6
MOST_TOLERANCE_DEG = 90
_MOST_FIELD_PERCENT = 50
_UNLIKE = 20  # times: the first end of 500..2kHz is hardly meant in kHz
_BEFORE_OPTION = re.compile(r":(?=\s*[^\W\d])")


class Band(NamedTuple):
    """Offsets from the carrier. A line has equal ends, and a spared band the flip 0."""

    low_hz: Exact
    high_hz: Exact
    flip_deg: Exact
    tolerance_deg: Exact | None = None

    @property
    def role(self) -> str:
        return "spare" if self.flip_deg == 0 else "target"

    @property
    def edges_hz(self) -> tuple[float, float]:
        return float(self.low_hz), float(self.high_hz)

    @property
    def centre_hz(self) -> float:
        return sum(self.edges_hz) / 2

    @property
    def width_hz(self) -> float:
        return float(self.high_hz) - float(self.low_hz)


class Typed(NamedTuple):
    """A band whose ends may still be shifts."""

    role: str
    texts: tuple[Number, ...]  # of the ends
    ends: tuple[Quantity, ...]  # one or two
    flip_deg: Exact
    tolerance_deg: Exact | None


def read_bands(
    offsets: Offsets, role: str, flip_deg: Exact, tolerance_deg: Exact | None
) -> list[Typed]:
    """The flip and the tolerance serve the bands that state none."""
    if offsets is None:
        return []
    if isinstance(offsets, str | bytes) or not np.iterable(offsets):
        offsets = [cast(Number, offsets)]
    return [_band(typed, role, flip_deg, tolerance_deg) for typed in offsets]


def _band(typed: Number, role: str, flip_deg: Exact, tolerance_deg: Exact | None) -> Typed:
    texts: tuple[Number, ...] = (typed,)
    if isinstance(typed, str):
        span, *settings = _BEFORE_OPTION.split(typed)
        texts, options = _ends(span, role), _options(settings, typed, role)
        if "flip" in options:
            flip_deg = read_flip(options["flip"])
        if "tolerance" in options:
            tolerance_deg = read_tolerance(options["tolerance"])
    elif not isinstance(typed, bytes) and np.iterable(typed):
        ends_given = [*islice(typed, 3)]
        example = "{}..{}".format(*ends_given) if len(ends_given) == 2 else "A..B"
        raise InputError(
            f"{role} holds {reprlib.repr(typed)}, which is no line or band: "
            f'write a band as text, as in "{example}"'
        )
    ends = tuple(quantity(text, role, "Hz", "ppm") for text in texts)
    return Typed(role, texts, ends, flip_deg, tolerance_deg)


def _options(settings: list[str], typed: str, role: str) -> dict[str, str]:
    known = ["flip", "tolerance"] if role == "target" else ["tolerance"]
    options: dict[str, str] = {}
    for setting in settings:
        name, _, value = (part.strip() for part in setting.partition("="))
        if name.lower() not in known:
            allowed = " and ".join(f":{option}=DEG" for option in known)
            raise InputError(f"{role} = {typed!r} has the option {name!r}, but takes {allowed}")
        if not value or name.lower() in options:
            raise InputError(f"{role} = {typed!r} must give its {name} one value, as in :{name}=5")
        options[name.lower()] = value
    return options


def _ends(span: str, role: str) -> tuple[str, ...]:
    """The text of each end. The unit of the second serves a first that has none."""
    ends = [end.strip() for end in span.split("..")]
    if len(ends) > 2 or "..." in span or "…" in span or (len(ends) == 2 and not all(ends)):
        raise InputError(f"{role} = {span!r} is no band: write two ends with two dots, as in A..B")
    if len(ends) == 1:
        ambiguity.require_one_value(span, role, ambiguity.band_advice(span))
        return (span,)
    (first, own), (second, unit) = (split_unit(end, role) for end in ends)
    if own not in ("", "Hz") and not unit:
        raise InputError(f"{role} = {span!r} is ambiguous: give the second end a unit too")
    if own or not unit:
        return tuple(ends)
    sizes = [abs(float(exact(number, role))) for number in (first, second)]
    if unit[0] in "kMG" and 0 < _UNLIKE * sizes[1] < sizes[0]:
        raise InputError(f"{role} = {span!r} is ambiguous: give the first end a unit too")
    return f"{first} {unit}", ends[1]


def read_flip(typed: Number) -> Exact:
    if isinstance(typed, str):
        ambiguity.require_one_value(typed, "the flip angle")
    degrees = flip_angle(typed)
    if float(degrees) < _SMALLEST_FLIP_DEG:
        raise InputError(f"a shape file needs a flip angle of at least {_SMALLEST_FLIP_DEG:g}°")
    return degrees


def read_tolerance(typed: Number) -> Exact:
    degrees = _size(typed, "the tolerance in degrees", DEGREES)
    if not 0 < degrees <= MOST_TOLERANCE_DEG:
        raise InputError(
            f"a tolerance must be above 0° and at most {MOST_TOLERANCE_DEG}°, not {degrees}°"
        )
    return degrees


def read_field_error(typed: Number) -> Exact:
    """As a part of the field, from that part or from a percentage."""
    part = _size(typed, "the b1 error", re.compile("%$"))
    if isinstance(typed, str) and "%" in typed:
        part /= 100
    elif part >= 1:
        raise InputError(f"the b1 error {typed!r} is ambiguous: write it as in 5% or 0.05")
    if not 0 <= 100 * part <= _MOST_FIELD_PERCENT:
        raise InputError(
            f"the b1 error must be from 0 to {_MOST_FIELD_PERCENT} %, not {100 * part} %"
        )
    return part


def _size(typed: Number, name: str, unit: re.Pattern[str]) -> Exact:
    """A margin to either side, so it may start with ±."""
    if isinstance(typed, str):
        typed = unit.sub("", re.sub(r"^(±|\+/?-)", "", typed.strip().lower()))
        ambiguity.require_one_value(typed, name)
    return exact(typed, name)
