"""Real numbers that stay exact until a precision is chosen."""

from __future__ import annotations

import math
import operator
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from flint import arb, ctx, fmpq

from twospin_sym.errors import InputError, PrecisionError

_MOST_BITS_FOR_A_SIGN = 1 << 17
_PRECISION_LOCK = threading.RLock()


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    """Set FLINT's precision. It is global to the process, so threads take turns."""
    with _PRECISION_LOCK:
        before, ctx.prec = ctx.prec, bits
        try:
            yield
        finally:
            ctx.prec = before


@dataclass(frozen=True)
class _Size:
    """What Liouville's inequality needs to tell an algebraic number from zero."""

    height: float  # bounds the absolute logarithmic height, in bits; inf if not known algebraic
    extensions: frozenset[tuple[str, int]] = frozenset()  # each adjoined number, with its degree

    def separation_bits(self) -> float:
        """A number of this size is zero, or at least 2**-separation_bits in magnitude."""
        degree = math.prod(degree for _, degree in self.extensions)
        return min(degree, _MOST_BITS_FOR_A_SIGN) * max(self.height, 1) + 1


_TRANSCENDENTAL = _Size(math.inf)


def _bit_length(q: Fraction) -> int:
    return max(q.numerator.bit_length(), q.denominator.bit_length())


class Exact:
    """A real number built from rationals and π by arithmetic, roots and circular functions.

    Comparisons are exact: they are decided, or raise `PrecisionError`.
    """

    def __init__(
        self,
        text: str,
        evaluate: Callable[[], arb],
        size: _Size,
        monomial: tuple[Fraction, int] | None = None,
    ) -> None:
        self._text = text
        self._ball_at = lru_cache(maxsize=1)(lambda _bits: evaluate())
        self._size = size
        self._monomial = monomial  # (q, k) where the number is known to be q·π**k

    @staticmethod
    def of(value: Operand, pi_power: int = 0) -> Exact:
        """The rational `value`, times a power of π."""
        if isinstance(value, Exact):
            return value
        q = Fraction(value)
        if pi_power == 0 or q == 0:
            ratio = fmpq(q.numerator, q.denominator)
            return Exact(str(ratio), lambda: arb(ratio), _Size(_bit_length(q)), (q, 0))
        factor = Exact.of(q)
        return Exact(
            f"{factor._text}*pi**{pi_power}",
            lambda: factor.ball() * arb.pi() ** pi_power,
            _TRANSCENDENTAL,
            (q, pi_power),
        )

    @property
    def rational(self) -> Fraction | None:
        """The value, where it is known to be rational."""
        return self._monomial[0] if self._monomial and self._monomial[1] == 0 else None

    @property
    def stored_bits(self) -> int:
        """The length of the rational factor that is kept in full, if there is one."""
        return _bit_length(self._monomial[0]) if self._monomial else 0

    def ball(self) -> arb:
        """An enclosure at the working precision."""
        return self._ball_at(ctx.prec)

    def sign(self) -> int:
        """−1, 0 or 1."""
        if self._monomial:
            return (self._monomial[0] > 0) - (self._monomial[0] < 0)
        separation = self._size.separation_bits()
        bits = 64
        while bits <= _MOST_BITS_FOR_A_SIGN:
            with working_precision(bits):
                ball = self.ball()
                if ball > 0 or ball < 0:
                    return 1 if ball > 0 else -1
                if ball.is_zero() or (
                    separation < bits and abs(ball) < arb(2) ** -math.ceil(separation)
                ):
                    return 0
            bits *= 2
        raise PrecisionError(
            "the input lies on a boundary between two cases, or too near one to tell; "
            "write it with rationals and square roots, or move it off the boundary"
        )

    def __float__(self) -> float:
        bits = 96
        if self.sign() == 0:
            return 0.0
        while True:
            with working_precision(bits):
                if (ball := self.ball()).rel_accuracy_bits() > 80:
                    return float(ball.mid())
            bits *= 2

    def __str__(self) -> str:
        """A short decimal, for messages."""
        if 0 < abs(value := float(self)) < math.inf or self.sign() == 0:
            return f"{value:.15g}"
        with working_precision(96):
            return str(self.ball().str(6, radius=False))

    def __repr__(self) -> str:
        return f"Exact({self._text})"

    def _combine(self, other: Exact, symbol: str, operation: Callable[[arb, arb], arb]) -> Exact:
        size = _Size(
            self._size.height + other._size.height + (symbol == "+"),
            self._size.extensions | other._size.extensions,
        )
        text = f"({self._text}{symbol}{other._text})"
        return Exact(text, lambda: operation(self.ball(), other.ball()), size)

    def __add__(self, other: Operand) -> Exact:
        other = Exact.of(other)
        if self.rational == 0 or other.rational == 0:
            return other if self.rational == 0 else self
        if self._monomial and other._monomial and self._monomial[1] == other._monomial[1]:
            return Exact.of(self._monomial[0] + other._monomial[0], self._monomial[1])
        return self._combine(other, "+", operator.add)

    def __mul__(self, other: Operand) -> Exact:
        other = Exact.of(other)
        if self.rational == 0 or other.rational == 0:
            return Exact.of(0)
        if self._monomial and other._monomial:
            (p, j), (q, k) = self._monomial, other._monomial
            return Exact.of(p * q, j + k)
        return self._combine(other, "*", operator.mul)

    def __pow__(self, exponent: int | Fraction) -> Exact:
        if exponent.denominator != 1:
            return self.root(exponent.denominator) ** exponent.numerator
        power = int(exponent)
        if power < 0 and self.sign() == 0:
            raise InputError("division by zero")
        if self._monomial:
            return Exact.of(self._monomial[0] ** power, self._monomial[1] * power)
        if power == 0 or self.sign() == 0:
            return Exact.of(int(power == 0))
        size = _Size(self._size.height * abs(power), self._size.extensions)
        return Exact(f"{self._text}**{power}", lambda: self.ball() ** power, size)

    __radd__ = __add__
    __rmul__ = __mul__

    def __pos__(self) -> Exact:
        return self

    def __neg__(self) -> Exact:
        return self * -1

    def __abs__(self) -> Exact:
        return self * self.sign()

    def __sub__(self, other: Operand) -> Exact:
        return self + -Exact.of(other)

    def __rsub__(self, other: Operand) -> Exact:
        return -self + other

    def __truediv__(self, other: Operand) -> Exact:
        return self * Exact.of(other) ** -1

    def __rtruediv__(self, other: Operand) -> Exact:
        return self**-1 * other

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Exact | int | Fraction | float) and (self - other).sign() == 0

    def __lt__(self, other: Operand) -> bool:
        return (self - other).sign() < 0

    def __gt__(self, other: Operand) -> bool:
        return (self - other).sign() > 0

    def __le__(self, other: Operand) -> bool:
        return not self > other

    def __ge__(self, other: Operand) -> bool:
        return not self < other

    def sqrt(self) -> Exact:
        return self.root(2)

    def root(self, degree: int) -> Exact:
        """The non-negative root of a non-negative number."""
        if (sign := self.sign()) < 0:
            raise InputError(f"a root of the negative number {self} is not real")
        if sign == 0:
            return Exact.of(0)
        if (q := self.rational) is not None and degree == 2:
            guess = Fraction(math.isqrt(q.numerator), math.isqrt(q.denominator))
            if guess**2 == q:
                return Exact.of(guess)
        text = f"root({self._text},{degree})"
        size = _Size(self._size.height / degree, self._size.extensions | {(text, degree)})
        return Exact(text, lambda: self.ball().root(degree), size)

    def sin(self) -> Exact:
        half_turns = (self / PI).rational
        if half_turns is None:
            return self._apply("sin", arb.sin)
        if (2 * half_turns).denominator == 1:
            return Exact.of((0, 1, 0, -1)[int(2 * half_turns) % 4])
        # 2·sin(πp/q) is an algebraic integer whose conjugates lie in [−2, 2], and every such sine
        # lies in the field of cos(π/2q), of degree at most q.
        q = half_turns.denominator
        size = _Size(1, frozenset({(f"cos(pi/{2 * q})", q)}))
        return Exact(f"sin({self._text})", lambda: self.ball().sin(), size)

    def cos(self) -> Exact:
        return Exact.of(1) if self.rational == 0 else (self + PI / 2).sin()

    def atan(self) -> Exact:
        return self if self.rational == 0 else self._apply("atan", arb.atan)

    def _apply(self, name: str, function: Callable[[arb], arb]) -> Exact:
        return Exact(f"{name}({self._text})", lambda: function(self.ball()), _TRANSCENDENTAL)


Operand = Exact | int | Fraction | float
PI = Exact.of(1, pi_power=1)
