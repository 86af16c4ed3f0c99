"""Quantities with units: read as people type them, and printed."""

import re
from fractions import Fraction
from typing import NamedTuple

from twospin_sym.errors import InputError
from twospin_sym.numbers.exact import PI, Exact, Operand
from twospin_sym.numbers.parser import Number, exact

# Each unit, with the base unit of its kind and its size in that.
_UNITS: dict[str, tuple[str, Operand]] = {
    "Hz": ("Hz", 1),
    "kHz": ("Hz", 10**3),
    "MHz": ("Hz", 10**6),
    "GHz": ("Hz", 10**9),
    "rad/s": ("Hz", 1 / (2 * PI)),
    "krad/s": ("Hz", 500 / PI),
    "ppm": ("ppm", 1),
    "s": ("s", 1),
    "ms": ("s", Fraction(1, 10**3)),
    "us": ("s", Fraction(1, 10**6)),
    "µs": ("s", Fraction(1, 10**6)),
    "ns": ("s", Fraction(1, 10**9)),
}
# Folding the case also makes the micro sign and the Greek mu one letter.
_SPELLINGS = {unit.casefold(): unit for unit in _UNITS}
_SPELLINGS |= {f"{unit}ec".casefold(): unit for unit, (base, _) in _UNITS.items() if base == "s"}
_LAST_WORD = re.compile(r"(?:[^\W\d_]+\s*/\s*)?[^\W\d_]+$")
_LONGEST_TEXT = 200
_LARGEST = 1e15  # in base units; its inverse is the smallest


class Quantity(NamedTuple):
    value: Exact
    unit: str  # Hz, ppm or s


def quantity(typed: Number, name: str, *kinds: str) -> Quantity:
    """`typed` in one of the base units `kinds`. A bare number is in Hz, where Hz is among them."""
    number, unit = _split(typed, name) if isinstance(typed, str) else (typed, "")
    kind, size = _UNITS.get(unit or "Hz", ("", 1))
    if kind not in kinds:
        allowed = ", ".join(known for known, (base, _) in _UNITS.items() if base in kinds)
        fault = "the wrong kind of unit" if kind else f"the unknown unit {unit!r}"
        raise InputError(f"{name} = {typed!r} has {fault if unit else 'no unit'}; use {allowed}")
    value = exact(number, name) * size
    if value != 0 and not 1 / _LARGEST <= abs(float(value)) <= _LARGEST:
        raise InputError(
            f"{name} = {value} {kind} is out of range: "
            f"its size must be from {1 / _LARGEST:g} to {_LARGEST:g} {kind}"
        )
    return Quantity(value, kind)


def _split(typed: str, name: str) -> tuple[str, str]:
    """The number, and the unit in its proper spelling if it has one."""
    if len(typed) > _LONGEST_TEXT:
        raise InputError(f"{name} is longer than {_LONGEST_TEXT} characters")
    if "," in typed:
        raise InputError(
            f"{name} = {typed!r} is ambiguous: a comma can mark decimals or thousands; "
            "write 1.2 or 1200"
        )
    text = typed.strip().replace("–", "-")  # word processors turn a minus into an en dash
    word = _LAST_WORD.search(text)
    if word is None or word.start() == 0 or word[0].endswith(("pi", "π")):
        return text, ""
    unit = "".join(word[0].split())
    if unit == "mHz":
        raise InputError(
            f"{name} = {typed!r} is ambiguous: write MHz for megahertz, or give millihertz in Hz"
        )
    return text[: word.start()], _SPELLINGS.get(unit.casefold(), unit)


def hertz_text(hertz: float) -> str:
    return f"{hertz + 0.0:.10g} Hz"  # adding zero turns −0.0 into 0.0


def time_text(seconds: float, digits: int = 6) -> str:
    unit = next((unit for unit in ("s", "ms", "µs") if float(_UNITS[unit][1]) <= seconds), "ns")
    return f"{seconds / float(_UNITS[unit][1]):.{digits}g} {unit}"
