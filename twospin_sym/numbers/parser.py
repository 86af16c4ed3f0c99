"""Typed numbers and expressions, read without evaluating any Python."""

import numbers
import operator
import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from flint import fmpz

from twospin_sym.errors import InputError
from twospin_sym.numbers.exact import PI, Exact
from twospin_sym.numbers.precision import working_precision

# A string, int, float, Fraction, Decimal, mpmath number or Exact.
Number = Any

_LONGEST_TEXT = 25_000
_MOST_TOKENS = 120
_LARGEST_EXPONENT = 1000  # decimal, either way
_MOST_BITS = 100_000  # in a numerator or denominator
_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?|[a-z_π]\w*|\*\*|\S")
_FUNCTIONS: dict[str, Callable[[Exact], Exact]] = {
    "sqrt": Exact.sqrt,
    "sin": Exact.sin,
    "cos": Exact.cos,
    "tan": lambda x: x.sin() / x.cos(),
    "atan": Exact.atan,
}
_SUMS = {"+": operator.add, "-": operator.sub}
_PRODUCTS = {"*": operator.mul, "/": operator.truediv}
_GRAMMAR = f"use finite numbers, pi, + - * / ** ( ) and {', '.join(_FUNCTIONS)}"
_RANGE = f"a number must be 0 or between 1e-{_LARGEST_EXPONENT} and 1e{_LARGEST_EXPONENT} in size"


def exact(value: Number, name: str) -> Exact:
    """`value` as an exact number; a float stands for its binary value. Errors cite `name`."""
    try:
        return _convert(value)
    except InputError as error:
        shown = repr(value) if len(repr(value)) < 60 else repr(value)[:50] + "…"
        raise InputError(f"cannot read {name} = {shown}: {error}") from None


def _convert(value: Number) -> Exact:
    if getattr(value, "shape", None) == ():  # a NumPy scalar, or an array of no dimensions
        value = value.item()
    if isinstance(value, Exact):
        return value
    if isinstance(value, str | Decimal):
        return _Parser(str(value)).whole()
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError("it is not a real number")
    if isinstance(value, numbers.Rational):
        return Exact.of(Fraction(int(value.numerator), int(value.denominator)))
    if value != value or abs(value) == float("inf"):
        raise InputError("it is not finite")
    if hasattr(value, "_mpf_"):
        negative, mantissa, exponent, _ = value._mpf_
        if abs(exponent) > _MOST_BITS:
            raise InputError(_RANGE)
        return Exact.of((-1) ** negative * int(mantissa) * Fraction(2) ** int(exponent))
    ratio = getattr(value, "as_integer_ratio", float(value).as_integer_ratio)  # for long doubles
    return Exact.of(Fraction(*ratio()))


class _Parser:
    """Recursive descent with Python's precedence; `^` is a power too."""

    def __init__(self, text: str) -> None:
        if len(text) > _LONGEST_TEXT:
            raise InputError(f"it is longer than {_LONGEST_TEXT} characters")
        plain = text.lower().replace("−", "-").replace("^", "**")
        self._tokens: list[str] = _TOKEN.findall(plain)[::-1]
        if len(self._tokens) > _MOST_TOKENS:
            raise InputError(f"it has more than {_MOST_TOKENS} numbers and symbols")

    def whole(self) -> Exact:
        value = self._sum()
        if self._tokens:
            raise _unexpected(self._tokens[-1])
        return value

    def _take(self, *wanted: str) -> str | None:
        return self._tokens.pop() if self._tokens and self._tokens[-1] in wanted else None

    def _sum(self) -> Exact:
        value = self._product()
        while symbol := self._take(*_SUMS):
            value = _in_range(_SUMS[symbol](value, self._product()))
        return value

    def _product(self) -> Exact:
        value = self._signed()
        while symbol := self._take(*_PRODUCTS):
            value = _in_range(_PRODUCTS[symbol](value, self._signed()))
        return value

    def _signed(self) -> Exact:
        if symbol := self._take(*_SUMS):
            return -self._signed() if symbol == "-" else self._signed()
        base = self._atom()
        return _power(base, self._signed()) if self._take("**") else base

    def _atom(self) -> Exact:
        if self._take("pi", "π"):
            return PI
        if name := self._take(*_FUNCTIONS):
            if not self._take("("):
                raise InputError(f"{name} needs brackets, as in {name}(2)")
            return _in_range(_FUNCTIONS[name](self._bracketed()))
        if self._take("("):
            return self._bracketed()
        if not self._tokens:
            raise InputError(f"a number is missing; {_GRAMMAR}")
        return _literal(self._tokens.pop())

    def _bracketed(self) -> Exact:
        value = self._sum()
        if not self._take(")"):
            raise _unexpected(self._tokens[-1]) if self._tokens else InputError("a ) is missing")
        return value


def _unexpected(token: str) -> InputError:
    advice = "write decimals with a point" if token == "," else _GRAMMAR
    return InputError(f"unexpected {token[:20]!r}; {advice}")


def _literal(token: str) -> Exact:
    if not re.match(r"\.?[0-9]", token):
        raise _unexpected(token)
    mantissa, _, exponent = token.partition("e")
    whole, _, decimals = mantissa.partition(".")
    if len(exponent) > 6:
        raise InputError(_RANGE)
    # Python's int() refuses more than 4300 digits; FLINT's does not.
    scale = Fraction(10) ** (int(exponent or 0) - len(decimals))
    return _in_range(Exact.of(int(fmpz(whole + decimals)) * scale))


def _power(base: Exact, exponent: Exact) -> Exact:
    q = exponent.rational
    if q is None or max(abs(q.numerator), q.denominator) > _LARGEST_EXPONENT:
        raise InputError(
            f"an exponent must be whole or a fraction, with parts up to {_LARGEST_EXPONENT}"
        )
    if base.stored_bits * abs(q) > _MOST_BITS:
        raise InputError("the power has too many digits")
    return _in_range(base**q)


def _in_range(value: Exact) -> Exact:
    with working_precision(64):
        size, largest = abs(value.ball()), 10**_LARGEST_EXPONENT
        if size > largest or (size > 0 and size * largest < 1):
            raise InputError(_RANGE)
    return value
