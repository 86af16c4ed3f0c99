"""Arrays of about 32 digits, for polynomials whose terms cancel in doubles (Dekker, 1971)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

_SPLITTER = 2.0**27 + 1


@dataclass(frozen=True)
class DoubleDouble:
    """The unevaluated sum high + low, where `high` is the nearest double."""

    high: Any
    low: Any = 0.0

    def __add__(self, other: DoubleDouble | int) -> DoubleDouble:
        other = _converted(other)
        leading = _exact_sum(self.high, other.high)
        return _exact_sum(leading.high, leading.low + (self.low + other.low))

    def __mul__(self, other: DoubleDouble | int) -> DoubleDouble:
        other = _converted(other)
        (a, b), (c, d), product = _halves(self.high), _halves(other.high), self.high * other.high
        rounding = ((a * c - product) + a * d + b * c) + b * d
        return _exact_sum(product, rounding + (self.high * other.low + self.low * other.high))

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> DoubleDouble:
        return DoubleDouble(-self.high, -self.low)

    def __sub__(self, other: DoubleDouble | int) -> DoubleDouble:
        return self + -other

    def __rsub__(self, other: int) -> DoubleDouble:
        return -self + other

    def __truediv__(self, power_of_two: int) -> DoubleDouble:
        assert power_of_two.bit_count() == 1
        return DoubleDouble(self.high / power_of_two, self.low / power_of_two)

    def __pow__(self, exponent: int) -> DoubleDouble:
        return self if exponent == 1 else self * self ** (exponent - 1)


def _converted(value: DoubleDouble | int) -> DoubleDouble:
    return value if isinstance(value, DoubleDouble) else DoubleDouble(float(value))


def _exact_sum(a: Any, b: Any) -> DoubleDouble:
    total = a + b
    b_part = total - a
    return DoubleDouble(total, (a - (total - b_part)) + (b - b_part))


def _halves(value: Any) -> tuple[Any, Any]:
    scaled = _SPLITTER * value
    upper = scaled - (scaled - value)
    return upper, value - upper
