"""Balls that fix every asked digit, and those digits as text."""

import math
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Any, TypeVar

from flint import arb, fmpq, fmpz

from twospin_sym.numbers.precision import NeedsPrecision, is_negligible, with_enough_precision
from twospin_sym.numbers.whole import whole_number

MOST_DIGITS = 10_000
_GUARD_BITS = 48
_MOST_CANCELLATION = 1 << 14  # in bits
_ORDER = 3  # a result may be as small as the cube of an input
_DOUBLE_DECADES, _MOST_DECADES = 300, 1000  # of a double's size, and of any input's

Key = TypeVar("Key")


def valid_digits(digits: object) -> int:
    return whole_number(digits, "digits", 1, MOST_DIGITS)


def narrow_balls(
    compute: Callable[[], Mapping[Key, arb]], digits: int, inputs: Iterable[float] | None = None
) -> dict[Key, arb]:
    """Call `compute` until each ball fixes `digits` significant digits, or is negligible.

    A result that is zero takes thousands of digits to become negligible. Where that is common,
    give the `inputs`: their sizes say how small a result can be expected to get.
    """
    bits = _in_bits(digits)
    cancellation = _MOST_CANCELLATION if inputs is None else _cancellation(inputs)

    def attempt() -> dict[Key, arb]:
        balls = dict(compute())
        wide = [str(name) for name, x in balls.items() if not _is_narrow(x, digits, cancellation)]
        if wide:
            raise NeedsPrecision(f"{digits} digits of {', '.join(wide[:4])} cannot be made certain")
        return balls

    return with_enough_precision(attempt, bits + _GUARD_BITS, 8 * bits + 3 * _MOST_CANCELLATION)


def _in_bits(digits: float) -> int:
    return math.ceil(digits * math.log2(10))


def _cancellation(inputs: Iterable[float]) -> int:
    decades = max((abs(math.log10(abs(x))) for x in inputs if x), default=0)
    return _in_bits(_ORDER * (_MOST_DECADES if decades > _DOUBLE_DECADES else decades))


def _is_narrow(ball: arb, digits: int, cancellation: int) -> bool:
    if not ball.is_finite():
        return False
    if ball.contains(0):
        return is_negligible(ball, _in_bits(digits), cancellation)
    # The distance from a tie between two roundings may be zero too.
    return is_negligible(arb(0, ball.rad()) / ball, _in_bits(digits)) or (
        decimal_parts(ball.lower(), digits) == decimal_parts(ball.upper(), digits)
    )


def decimal_parts(point: arb, digits: int) -> tuple[int, int]:
    """(n, e) such that n·10**e is the exact `point` rounded to `digits` significant digits."""
    mantissa, binary_exponent = point.man_exp()
    exponent = math.floor((mantissa.bit_length() - 1 + int(binary_exponent)) * math.log10(2))
    exponent -= digits
    while True:
        scaled = abs(point.fmpq()) / fmpq(10) ** exponent
        whole = ((2 * scaled + 1) / 2).floor()
        if whole < fmpz(10) ** digits:
            return int(whole) if mantissa > 0 else -int(whole), exponent
        exponent += 1


def to_text(ball: arb, digits: int) -> str:
    """The digits of a narrow ball. A negligible one reads 0e-140 if it is smaller than 1e-140."""
    if ball.is_zero():
        return "0.0"
    if ball.contains(0):
        _, exponent = decimal_parts(ball.rad(), 1)  # and no value is beyond twice the radius
        return f"0e{exponent + 2}"
    whole, exponent = decimal_parts(ball.mid(), digits)
    return format(Decimal(f"{fmpz(whole)}e{exponent}"), "g")


def decimal_text(value: Any) -> str:
    """A result as a decimal string: every certified digit, or a double that reads back."""
    if not hasattr(value, "_mpf_"):
        return repr(float(value) + 0.0)  # adding zero turns −0.0 into 0.0
    if not value:
        return str(value)
    return format(Decimal(value.context.nstr(value, value.context.dps, strip_zeros=False)), "g")
