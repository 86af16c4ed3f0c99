"""Results in balls, as the numbers that users get."""

from collections.abc import Callable, Mapping
from typing import Any

from flint import arb

from twospin_sym.numbers.certified import certify, to_mpf
from twospin_sym.numbers.exact import Exact

_DOUBLE_DIGITS = 17


def certified(compute: Callable[[], Mapping[str, arb]], digits: int | None) -> dict[str, Any]:
    """mpmath numbers of that many digits, or doubles."""
    balls = certify(compute, digits or _DOUBLE_DIGITS)
    if digits is None:
        return {name: 0.0 if x.contains(0) else float(x.mid()) for name, x in balls.items()}
    return {name: to_mpf(x, digits) for name, x in balls.items()}


def rounded(value: Exact | Callable[[], arb], digits: int | None) -> Any:
    """The same for one number."""
    ball = value.ball if isinstance(value, Exact) else value
    return certified(lambda: {"the result": ball()}, digits)["the result"]
