"""Quantities with units: read as people type them, and printed."""

import re
from decimal import Context
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from twospin_sym.errors import InputError
from twospin_sym.lab import ambiguity
from twospin_sym.numbers.exact import PI, Exact, Operand
from twospin_sym.numbers.parser import Number, exact

_PREFIXES = {
    prefix: Fraction(1000) ** power
    for prefix, power in zip([*"pnuµm", "", *"kMG"], (-4, -3, -2, -2, -1, 0, 1, 2, 3), strict=True)
}
_LARGE = ("", "k", "M", "G")


def _family(
    symbol: str, prefixes: tuple[str, ...], base: str, size: Operand = 1
) -> dict[str, tuple[str, Exact]]:
    return {prefix + symbol: (base, Exact.of(size) * _PREFIXES[prefix]) for prefix in prefixes}


# Each unit, with the base unit of its kind and its size in that.
_UNITS = {
    **_family("Hz", _LARGE, "Hz"),
    **_family("rad/s", _LARGE, "Hz", 1 / (2 * PI)),
    **_family("ppm", ("",), "ppm"),
    **_family("s", ("", *"muµnp"), "s"),
    **_family("S/s", _LARGE, "S/s"),
    **_family("T", ("", *"muµn"), "T"),
    **_family("G", ("", "m", "k"), "T", Fraction(1, 10**4)),
}
_LONG_NAMES = {"s": ["sec"], "S/s": ["Sa/s", "SPS"], "T": ["tesla"], "G": ["gauss"]}
# Folding the case also makes the micro sign and the Greek mu one letter.
_SPELLINGS = {unit.casefold(): unit for unit in _UNITS} | {
    (prefix + long).casefold(): prefix + symbol
    for symbol, names in _LONG_NAMES.items()
    for long in names
    for prefix in _PREFIXES
    if prefix + symbol in _UNITS
}
_MILLI_OR_MEGA = ("mHz", "mrad/s")
_LAST_WORD = re.compile(r"(?:[^\W\d_]+\s*/\s*)?[^\W\d_]+$")
_LONGEST_TEXT = 200
_LARGEST = 1e15  # in base units; its inverse is the smallest


class Quantity(NamedTuple):
    value: Exact
    unit: str  # Hz, ppm, s, S/s or T
    bare: bool  # typed as text with no unit


def quantity(typed: Number, name: str, *kinds: str) -> Quantity:
    """`typed` in one of the base units `kinds`. A bare number is in Hz, where Hz comes first."""
    number, unit = split_unit(typed, name) if isinstance(typed, str) else (typed, "")
    kind, size = _UNITS.get(unit or "Hz", ("", 1))
    if kind not in (kinds if unit else kinds[:1]):
        allowed = ", ".join(known for known, (base, _) in _UNITS.items() if base in kinds)
        fault = "the wrong kind of unit" if kind else f"the unknown unit {unit!r}"
        raise InputError(f"{name} = {typed!r} has {fault if unit else 'no unit'}; use {allowed}")
    if isinstance(typed, str):
        if kind == "ppm":
            ambiguity.require_one_shift(number, typed, name)
        if kind == "Hz" and "rad" not in unit:
            ambiguity.require_cyclic(number, unit, typed, name)
        if kind != kinds[0] and "s" in (kind, kinds[0]):
            ambiguity.require_no_reciprocal(number, unit, typed, name)
    value = exact(number, name) * size
    if value != 0 and not 1 / _LARGEST <= abs(float(value)) <= _LARGEST:
        raise InputError(
            f"{name} = {value} {kind} is out of range: "
            f"its size must be from {1 / _LARGEST:g} to {_LARGEST:g} {kind}"
        )
    return Quantity(value, kind, bare=isinstance(typed, str) and not unit)


def positive(typed: Number, name: str, *kinds: str) -> Quantity:
    read = quantity(typed, name, *kinds)
    if read.value <= 0:
        raise InputError(f"{name} must be above zero, not {read.value} {read.unit}")
    return read


def switch(value: object, name: str) -> bool:
    """Python would take any text, "no" too, for true."""
    if value is None or (isinstance(value, int | np.integer | np.bool_) and value in (0, 1)):
        return bool(value)
    raise InputError(f"{name} must be True or False, not {value!r}")


def split_unit(typed: str, name: str) -> tuple[str, str]:
    """The number, and the unit in its proper spelling if it has one."""
    if len(typed) > _LONGEST_TEXT:
        raise InputError(f"{name} is longer than {_LONGEST_TEXT} characters")
    if "," in typed:
        raise InputError(
            f"{name} = {typed!r} is ambiguous: a comma can mark decimals or thousands; "
            "write 1.2 or 1200"
        )
    ambiguity.require_one_value(typed, name)
    text = ambiguity.plain_dashes(typed).strip()
    word = _LAST_WORD.search(text)
    if word is None or word.start() == 0 or word[0].endswith(("pi", "π")):
        return text, ""
    unit = "".join(word[0].split())
    if unit in _MILLI_OR_MEGA:
        raise InputError(
            f"{name} = {typed!r} is ambiguous: write M{unit[1:]} for mega, "
            f"or give thousandths in {unit[1:]}"
        )
    return text[: word.start()], _SPELLINGS.get(unit.casefold(), unit)


def _fitting(size: float, *units: str) -> tuple[str, float]:
    """The first of the falling `units` that `size` fills, or the last, and how large it is."""
    unit = next((unit for unit in units if float(_UNITS[unit][1]) <= size), units[-1])
    return unit, float(_UNITS[unit][1])


def frequency_unit(hertz: float) -> tuple[str, float]:
    # Offsets and fields of some kHz are spoken of, and typed at the console, in Hz.
    return _fitting(abs(hertz), "GHz", "MHz", "kHz") if abs(hertz) >= 1e5 else ("Hz", 1)


def time_unit(seconds: float) -> tuple[str, float]:
    return _fitting(abs(seconds), "s", "ms", "µs", "ns", "ps")


def significant(value: float, digits: int, rounding: str) -> float:
    """To that many decimal digits, under one of the roundings of `decimal`."""
    return float(Context(digits, rounding, traps=[]).create_decimal(repr(value)))


def hertz_text(hertz: float, digits: int = 10) -> str:
    return _text(hertz, *frequency_unit(hertz), digits)


def time_text(seconds: float, digits: int = 6) -> str:
    return _text(seconds, *time_unit(seconds or 1), digits)


def _text(value: float, unit: str, size: float, digits: int) -> str:
    # Printing twice spares 1200 an exponent at three digits. Adding zero turns −0.0 into 0.0.
    return f"{float(f'{value / size:.{digits}g}') + 0.0:.15g} {unit}"
