"""Reading a flip angle."""

import math
import re

from twospin_sym.errors import InputError
from twospin_sym.numbers.exact import Exact
from twospin_sym.numbers.parser import Number, exact

_NAMED = {"excitation": 90, "inversion": 180}
# Keyboards offer the ordinal sign and the ring in place of a degree sign.
DEGREES = re.compile(r"(?:[°º˚]|deg(?:rees?)?)$")


def flip_angle(value: Number) -> Exact:
    """The angle in degrees: a number or expression, `90°`, `90deg`, `excitation` or `inversion`."""
    text = value.strip().lower() if isinstance(value, str) else ""
    if text:
        value = _NAMED.get(text, DEGREES.sub("", text))
    try:
        degrees = exact(value, "the flip angle")
    except InputError as error:
        raise InputError(f"{error}. Give degrees, or {' or '.join(_NAMED)}") from None
    if re.search("pi|π", text) and not DEGREES.search(text) and 0 < float(degrees) <= math.pi:
        raise InputError(
            f"the flip angle {text!r} is ambiguous: angles are in degrees, so write "
            f"{math.degrees(float(degrees)):.10g}, or add ° if you mean {float(degrees):.4g}°"
        )
    if not 0 < degrees <= 180:
        raise InputError(f"the flip angle must be above 0° and at most 180°, not {degrees}°")
    return degrees
