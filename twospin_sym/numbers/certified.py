"""Raising the precision until every asked digit is certain."""

import copyreg
import math
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any, TypeVar

from flint import arb, fmpq, fmpz

from twospin_sym.errors import PrecisionError
from twospin_sym.numbers.exact import working_precision
from twospin_sym.numbers.whole import whole_number

MOST_DIGITS = 10_000
_GUARD_BITS = 48
_SPARE_BITS = 1 << 15  # allowed for cancellation, beyond the bits that the digits need
_ZERO_DIGITS = 100  # see `certify`
_ORDER = 3  # a result may be as small as the cube of an input
_DOUBLE_DECADES, _MOST_DECADES = 300, 1000  # of a double's size, and of any input's

Key = TypeVar("Key")


class NeedsPrecision(ArithmeticError):
    """Raised by a computation whose balls are too wide to go on; `certify` tries again.

    Its message, if any, says what is wrong if no precision helps.
    """


def valid_digits(digits: object) -> int:
    return whole_number(digits, "digits", 1, MOST_DIGITS)


def certify(
    compute: Callable[[], Mapping[Key, arb]], digits: int, inputs: Iterable[float] = ()
) -> dict[Key, arb]:
    """Call `compute` at rising precision until each ball fixes `digits` significant digits.

    No precision can show that a ball holds exactly zero, or exactly a tie between two roundings.
    A ball that does so to within 10**-(2·digits + 100) is accepted, and prints as that value.
    Tiny or huge `inputs` make tiny results, so they lower that bound.
    """
    decades = max((abs(math.log10(abs(x))) for x in inputs if x), default=0)
    decades = _MOST_DECADES if decades > _DOUBLE_DECADES else decades
    zero_digits = 2 * digits + _ZERO_DIGITS + math.ceil(_ORDER * decades)
    bits = needed = math.ceil(digits * math.log2(10)) + _GUARD_BITS
    unsettled: list[Key] = []
    cause = ""
    while bits <= 4 * needed + _SPARE_BITS:
        with working_precision(bits):
            try:
                balls = dict(compute())
                unsettled = [k for k, x in balls.items() if not _settled(x, digits, zero_digits)]
                if not unsettled:
                    return balls
            except NeedsPrecision as error:
                cause = str(error)
        bits *= 2
    names = ", ".join(map(str, unsettled[:4])) or "the result"
    raise PrecisionError(
        cause or f"{digits} digits of {names} are not certain even at {bits // 2} bits"
    )


def _settled(ball: arb, digits: int, zero_digits: int) -> bool:
    if not ball.is_finite():
        return False
    negligible = arb(10) ** -zero_digits
    if ball.contains(0):
        return bool(ball.rad() < negligible)
    if ball.rad() < negligible * abs(ball):
        return True
    return _rounded(ball.lower(), digits) == _rounded(ball.upper(), digits)


def _rounded(point: arb, digits: int) -> tuple[int, int]:
    """(n, e) such that n·10**e is `point` rounded to `digits` significant digits."""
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
    """The decimal digits of a ball that `certify` accepted."""
    if ball.contains(0):
        return "0.0"
    whole, exponent = _rounded(ball.mid(), digits)
    return format(Decimal(f"{fmpz(whole)}e{exponent}"), "g")


def to_mpf(ball: arb, digits: int) -> Any:
    """A ball that `certify` accepted, as an mpmath number that prints the certified digits."""
    context = _context(digits)
    if ball.contains(0):
        return context.zero
    whole, exponent = _rounded(ball.mid(), digits)
    value = whole * Fraction(10) ** exponent
    # With fewer bits than a double has, float() would show digits that were never computed.
    bits = max(context.prec, 53)
    return context.fdiv(value.numerator, value.denominator, prec=bits)


def decimal_text(value: Any) -> str:
    """A result as a decimal string: every digit from `to_mpf`, or a double that reads back."""
    if hasattr(value, "_mpf_"):
        digits = value.context.nstr(value, value.context.dps, strip_zeros=False)
        return format(Decimal(digits), "g")
    return repr(float(value) + 0.0)  # adding zero turns −0.0 into 0.0


@cache
def _context(digits: int) -> Any:
    import mpmath  # slow to import, and work in doubles never gets here

    context = mpmath.MPContext()
    context.dps = digits
    context.pretty = True  # or repr, which arrays and tuples print, would append wrong digits
    copyreg.pickle(context.mpf, lambda x: (_unpickled, (digits, x._mpf_)))
    return context


def _unpickled(digits: int, parts: tuple[int, ...]) -> Any:
    return _context(digits).make_mpf(parts)
