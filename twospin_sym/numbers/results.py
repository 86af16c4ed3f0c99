"""Results in balls, as the numbers that users get."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from flint import arb

from twospin_sym.errors import InputError
from twospin_sym.numbers.certified import NeedsPrecision, certify, to_mpf
from twospin_sym.numbers.exact import Exact

_DOUBLE_DIGITS = 17


def certified(
    compute: Callable[[], Mapping[str, arb]], digits: int | None, inputs: Iterable[float] = ()
) -> dict[str, Any]:
    """mpmath numbers of that many digits, or doubles. `inputs` is as for `certify`."""
    balls = certify(compute, digits or _DOUBLE_DIGITS, inputs)
    if digits:
        return {name: to_mpf(x, digits) for name, x in balls.items()}
    doubles = {name: 0.0 if x.contains(0) else float(x.mid()) for name, x in balls.items()}
    for name, value in doubles.items():
        if math.isinf(value):
            raise InputError(f"{name} is too large for doubles; ask for digits")
    return doubles


def rounded(value: Exact | Callable[[], arb], digits: int | None) -> Any:
    """The same for one number, which is 0 only if it is exactly so."""

    def clear_of_zero() -> dict[str, arb]:
        ball = value.ball() if isinstance(value, Exact) else value()
        if ball.contains(0) and not (ball.is_zero() or (isinstance(value, Exact) and value == 0)):
            raise NeedsPrecision
        return {"the result": ball}

    return certified(clear_of_zero, digits)["the result"]


def signed_double(value: Exact | arb) -> float:
    """The nearest double, except that only 0 gives 0: formulas branch on zeros and on signs."""
    return float(value) or math.ulp(0) * ((value > 0) - (value < 0))
