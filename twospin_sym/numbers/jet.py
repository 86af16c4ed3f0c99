"""Balls that carry enclosures of their derivatives, for proofs that a root exists."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from types import SimpleNamespace

from flint import acb, arb, ctx

from twospin_sym.numbers.precision import NeedsPrecision


@dataclass(frozen=True, eq=False)
class Jet:
    """A function of two variables over a box: its values and its two partial derivatives.

    A comparison that the box does not decide raises `NeedsPrecision`.
    """

    value: arb
    slopes: tuple[arb, arb] = (arb(0), arb(0))

    @staticmethod
    def of(value: Operand) -> Jet:
        return value if isinstance(value, Jet) else Jet(arb(value))

    @staticmethod
    def chained(value: arb, *parts: tuple[arb | int, Jet]) -> Jet:
        """The chain rule, from each argument with the partial derivative in it."""
        x, y = (sum((slope * jet.slopes[i] for slope, jet in parts), arb(0)) for i in (0, 1))
        return Jet(value, (x, y))

    def __add__(self, other: Operand) -> Jet:
        other = Jet.of(other)
        return Jet.chained(self.value + other.value, (1, self), (1, other))

    def __mul__(self, other: Operand) -> Jet:
        other = Jet.of(other)
        return Jet.chained(self.value * other.value, (other.value, self), (self.value, other))

    def __truediv__(self, other: Operand) -> Jet:
        other = Jet.of(other)
        quotient = self.value / other.value
        return Jet.chained(quotient, (1 / other.value, self), (-quotient / other.value, other))

    __radd__ = __add__
    __rmul__ = __mul__

    def __rtruediv__(self, other: Operand) -> Jet:
        return Jet.of(other) / self

    def __pos__(self) -> Jet:
        return self

    def __neg__(self) -> Jet:
        return self * -1

    def __sub__(self, other: Operand) -> Jet:
        return self + -Jet.of(other)

    def __rsub__(self, other: Operand) -> Jet:
        return -self + other

    def __pow__(self, exponent: float) -> Jet:
        if exponent == Fraction(1, 2):
            return _sqrt(self)
        return self if exponent == 1 else self * self ** (exponent - 1)

    def __abs__(self) -> Jet:
        return self if self > 0 else -self

    def _compared(self, other: Operand) -> int:
        difference = self.value - Jet.of(other).value
        if not (difference > 0 or difference < 0 or difference.is_zero()):
            raise NeedsPrecision
        return int(difference > 0) - int(difference < 0)

    def __gt__(self, other: Operand) -> bool:
        return self._compared(other) > 0

    def __lt__(self, other: Operand) -> bool:
        return self._compared(other) < 0

    def __ge__(self, other: Operand) -> bool:
        return self._compared(other) >= 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Operand) and self._compared(other) == 0


Operand = Jet | arb | int


def _unary(function: Callable[[arb], arb], slope: Callable[[arb], arb]) -> Callable[[Operand], Jet]:
    def lifted(argument: Operand) -> Jet:
        x = Jet.of(argument)
        return Jet.chained(function(x.value), (slope(x.value), x))

    return lifted


_sqrt = _unary(arb.sqrt, lambda x: x.rsqrt() / 2)


def _carlson(integral: Callable[..., acb]) -> Callable[..., Jet]:
    """R_F and R_J are convex in each argument, so two difference quotients enclose a derivative."""

    def lifted(*arguments: Operand) -> Jet:
        jets = [Jet.of(x) for x in arguments]

        def shifted(index: int, step: arb) -> arb:
            return integral(*(acb(x.value + step * (i == index)) for i, x in enumerate(jets))).real

        value, parts = shifted(0, arb(0)), []
        for index, jet in enumerate(jets):
            if not all(slope.is_zero() for slope in jet.slopes):
                step = (jet.value * arb(2) ** (-ctx.prec // 4)).mid()
                before, after = ((shifted(index, h) - value) / h for h in (-step, step))
                parts.append((before.union(after), jet))
        return Jet.chained(value, *parts)

    return lifted


def context() -> SimpleNamespace:
    """What generated mpmath code asks of its `ctx`, for jets at the working precision."""
    return SimpleNamespace(
        convert=Jet.of,
        mpf=Jet.of,
        pi=Jet(arb.pi()),
        sqrt=_sqrt,
        sin=_unary(arb.sin, arb.cos),
        cos=_unary(arb.cos, lambda x: -x.sin()),
        atan=_unary(arb.atan, lambda x: 1 / (1 + x * x)),
        elliprf=_carlson(acb.elliptic_rf),
        elliprj=_carlson(acb.elliptic_rj),
    )
