"""Text that is sound arithmetic, but means something else to the spectroscopist who typed it."""

import re

from twospin_sym.errors import InputError

_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—−", "-"))
_VALUE = r"(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?+\s*(?:[^\W\d_]+|°)?+"  # with its unit, if any
_SIGNED = rf"\s*[+-]?\s*{_VALUE}\s*"
_SPREAD = re.compile(r"±|[+-]\s*/?\s*[+-]")
_LIST = re.compile(rf"\(?{_SIGNED}(?:[+~:;&-]{_SIGNED})+\)?\s*[^\d()]*", re.IGNORECASE)
_END = r"([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?+)\s*\)?\s*([^\W\d_]*)"
_RANGE = re.compile(rf"\(?{_END}\s*[~:-]\s*{_END}", re.IGNORECASE)
_SLASHED = re.compile(rf"{_SIGNED}/{_SIGNED}", re.IGNORECASE)
_TWO_NUMBERS = re.compile(r"[+-]?(\d+\.?\d*)\s*/\s*[+-]?(\d+\.?\d*)\s*[^\d()*/]*")
_BRACKETED_SUM = re.compile(rf"\({_SIGNED}(?:[+-]{_SIGNED})+\)\s*[^\d()]*", re.IGNORECASE)
_NOT_A_FACTOR = re.compile(r"(?:/|sqrt|sin|cos|a?tan)\s*\([^()]*\)|/\s*pi")
_TWO_PI = re.compile(r"(?<![\d.])2(?:\.0*)?\s*[*×x·]?\s*pi|pi\s*\*\s*2(?![\d.])")
_PI_IN_DIGITS = re.compile(r"^\W*(?:6\.28\d*|2\s*\*\s*3\.14\d*)\W*\*")


def plain_dashes(text: str) -> str:
    """Word processors turn a minus into one of many dashes."""
    return text.translate(_DASHES)


def require_one_value(typed: str, name: str, advice: str = "") -> None:
    """Refuse 50-60, 900 +1200, 56+-10 and 90/180, each of which would be worked out."""
    text = plain_dashes(typed).strip()
    if _SPREAD.search(text):
        fault = "two signs in a row, as for a spread"
    elif _LIST.fullmatch(text) and not is_bracketed_sum(typed):
        fault = "a range or a list (a sum or difference needs brackets)"
    elif (pair := _TWO_NUMBERS.fullmatch(text)) and _are_alike(*map(float, pair.groups())):
        fault = "two values of like size around a slash"
    else:
        return
    raise InputError(f"{name} = {typed!r} is ambiguous: it has {fault}; give one value{advice}")


def band_advice(typed: str) -> str:
    """How to write 50-60ppm, if a band was meant."""
    ends = _RANGE.fullmatch(plain_dashes(typed).strip())
    band = f"{ends[1]}{ends[2] or ends[4]}..{ends[3]}{ends[4] or ends[2]}" if ends else "A..B"
    return f", or a band as {band}"


def is_bracketed_sum(typed: str) -> bool:
    """Such as (3.9-4.7)ppm. With a dash in place of the minus, it is a range."""
    return bool(_BRACKETED_SUM.fullmatch(typed.strip().replace("−", "-")))


def _are_alike(first: float, second: float) -> bool:
    """As 900 and 1200 are, and the two of a fraction such as 1000/3 or 1/16 are not."""
    return second >= 10 and second / 10 < first < second * 10


def require_one_shift(number: str, typed: str, name: str) -> None:
    if _SLASHED.fullmatch(number):
        raise InputError(f"{name} = {typed!r} is ambiguous: it looks like two shifts; give one")


def require_cyclic(number: str, unit: str, typed: str, name: str) -> None:
    """Refuse 2*pi*20 MHz, which is how physicists write the angular frequency of 20 MHz."""
    factors, removed = number.lower().replace("π", "pi"), 1
    while removed:
        factors, removed = _NOT_A_FACTOR.subn("", factors)
    if _PI_IN_DIGITS.search(factors) or ("pi" in factors if unit else _TWO_PI.search(factors)):
        raise InputError(
            f"{name} = {typed!r} is ambiguous: a factor of pi suggests an angular frequency; "
            f"give {unit or 'Hz'} without the 2*pi, or use rad/s"
        )


def require_no_reciprocal(number: str, unit: str, typed: str, name: str) -> None:
    """Where a time may stand for a frequency, 1/25us could be either 40 kHz or 0.04 µs."""
    if re.match(r"\s*1\s*/", number):
        raise InputError(
            f"{name} = {typed!r} is ambiguous: {unit} may belong to the divisor or to the whole; "
            "give one number"
        )
