"""Narrow balls as mpmath numbers that keep their digits, whatever `mpmath.mp` is set to."""

import copyreg
from fractions import Fraction
from functools import cache
from typing import Any

import mpmath
from flint import arb

from twospin_sym.numbers.digits import decimal_parts, to_text


def to_mpf(ball: arb, digits: int) -> Any:
    if ball.contains(0):
        return _zero(digits, to_text(ball, digits))
    whole, exponent = decimal_parts(ball.mid(), digits)
    value, context = whole * Fraction(10) ** exponent, _context(digits)
    # With fewer bits than a double has, float() would show digits that were never computed.
    return context.fdiv(value.numerator, value.denominator, prec=max(context.prec, 53))


@cache
def _context(digits: int) -> Any:
    context = mpmath.MPContext()
    context.dps = digits
    context.pretty = True  # or repr, which arrays and tuples print, would append wrong digits
    # Each context makes a class of its own, and keeps in _ctxdata which class arithmetic returns.
    context.mpf = context.mpf._ctxdata[0] = type("mpf", (context.mpf, mpmath.mpf), {})
    copyreg.pickle(context.mpf, lambda x: (restored, (digits, x._mpf_)))
    return context


def restored(digits: int, parts: tuple[int, ...]) -> Any:
    """What a pickle calls."""
    return _context(digits).make_mpf(parts)


@cache
def _zero(digits: int, text: str) -> Any:
    """A zero that prints as `text`, which may hold a bound."""
    methods = {"__str__": lambda _: text, "__reduce__": lambda _: (_zero, (digits, text))}
    return type("mpf", (_context(digits).mpf,), methods)(0)
