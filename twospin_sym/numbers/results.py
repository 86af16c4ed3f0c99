"""Results in balls, as the numbers that users get."""

import math
from collections.abc import Callable, Iterable, Mapping
from decimal import ROUND_FLOOR, Context
from fractions import Fraction
from typing import Any

from flint import arb

from twospin_sym.errors import InputError
from twospin_sym.numbers.digits import narrow_balls
from twospin_sym.numbers.exact import Exact

_DOUBLE_DIGITS = 17


def to_digits(
    compute: Callable[[], Mapping[str, arb]],
    digits: int | None,
    inputs: Iterable[float] | None = None,
) -> dict[str, Any]:
    """mpmath numbers of that many digits, or doubles. `inputs` is as for `narrow_balls`."""
    balls = narrow_balls(compute, digits or _DOUBLE_DIGITS, inputs)
    if digits:
        from twospin_sym.numbers.mpf import to_mpf  # work in doubles need not wait for mpmath

        return {name: to_mpf(x, digits) for name, x in balls.items()}
    doubles = {name: 0.0 if x.contains(0) else float(x.mid()) for name, x in balls.items()}
    for name, value in doubles.items():
        if math.isinf(value):
            raise InputError(f"{name} is too large for doubles; ask for digits")
    return doubles


def rounded(value: Exact | Callable[[], arb], digits: int | None) -> Any:
    """The same for one number."""
    if not digits and isinstance(value, Exact) and math.isfinite(float(value)):
        return float(value)
    ball = value if callable(value) else arb if value == 0 else value.ball
    return to_digits(lambda: {"the result": ball()}, digits)["the result"]


def rounded_down(value: Callable[[], arb], digits: int | None) -> Any:
    """The same for a lower bound, which must stay one."""
    (ball,) = narrow_balls(lambda: {"the bound": value()}, (digits or _DOUBLE_DIGITS) + 5).values()
    least = ball.mid().fmpq() - ball.rad().fmpq()
    top, bottom = int(least.p), int(least.q)
    if digits:
        floor = Context(digits, ROUND_FLOOR, traps=[]).divide(top, bottom)
        return rounded(Exact.of(Fraction(floor)), digits)
    nearest = top / bottom
    return nearest if nearest <= Fraction(top, bottom) else math.nextafter(nearest, -math.inf)


def signed_double(value: Exact | arb) -> float:
    """The nearest double, except that only 0 gives 0: formulas branch on zeros and on signs."""
    return float(value) or math.ulp(0) * ((value > 0) - (value < 0))
