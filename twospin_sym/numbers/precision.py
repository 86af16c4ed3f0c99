"""FLINT's working precision, the one loop that raises it, and the one rule for zero."""

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from flint import acb, arb, ctx

from twospin_sym.errors import PrecisionError

Result = TypeVar("Result")

_SPARE_BITS = 333  # a hundred digits
_turn = threading.RLock()
_interrupted: list[int] = []  # the precisions to go back to, the user's first


class NeedsPrecision(ArithmeticError):
    """Raised by a computation whose balls are too wide to go on, so that it is tried again.

    Its message, if any, says what is wrong if no precision helps.
    """


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    """Set FLINT's precision. It is global to the process, so threads take turns."""
    with _turn:
        _interrupted.append(ctx.prec)
        try:
            ctx.prec = bits
            yield
            if ctx.prec != bits:
                raise PrecisionError("another thread changed FLINT's precision during the call")
        finally:
            ctx.prec = _interrupted[-1]
            _interrupted.pop()


def _end_lost_turn() -> None:
    """A fork keeps one thread. If it was another's turn, nobody is left to end it."""
    global _turn
    if _turn.acquire(blocking=False):
        _turn.release()
        return
    _turn = threading.RLock()
    while _interrupted:
        ctx.prec = _interrupted.pop()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_end_lost_turn)


def with_enough_precision(compute: Callable[[], Result], bits: int, most_bits: int) -> Result:
    """Call `compute` at `bits`, and at twice as many whenever it raises `NeedsPrecision`.

    Past `most_bits` that becomes a `PrecisionError`, with the last message given.
    """
    cause = ""
    while True:
        with working_precision(bits):
            try:
                return compute()
            except NeedsPrecision as doubt:
                cause = str(doubt) or cause
        if 2 * bits > most_bits:
            raise PrecisionError(cause or f"the result is not certain even at {bits} bits")
        bits *= 2


def is_negligible(ball: arb | acb, bits: int, cancellation: int = 0) -> bool:
    """Whether to stop trying to tell a value, wanted to `bits` bits, from zero.

    A value is zero only if its ball is exactly so, and no precision makes it so. The search for its
    sign ends a hundred digits beyond twice the bits asked for, and `cancellation` more where the
    inputs can make a result that much smaller. Such a value is then shown with its bound.
    """
    floor = arb((1, -(2 * bits + _SPARE_BITS + cancellation)))
    return bool(ball.contains(0) and ball.rad() < floor)


def sign_of(value: arb, doubt: str = "") -> int:
    """−1, or 1 for a value that is not negative."""
    if not (value >= 0 or value < 0):
        raise NeedsPrecision(doubt)
    return 1 if value >= 0 else -1


def nearest_integer(value: arb, doubt: str = "") -> arb:
    whole = (value + 0.5).floor()
    if not whole.is_exact():
        raise NeedsPrecision(doubt)
    return whole
