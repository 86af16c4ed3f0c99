"""Table 1 at one point, in ball arithmetic. Every decision between cases is exact."""

from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from flint import arb, arb_poly, ctx

from twospin_sym.control.extremal.start import valid_extremal
from twospin_sym.errors import InputError
from twospin_sym.generated.flint.quartic import other_roots, table1_lambdas
from twospin_sym.generated.flint.table1 import table1_complex, table1_real
from twospin_sym.generated.mpmath.quartic import quartic
from twospin_sym.numbers.digits import narrow_balls, to_text
from twospin_sym.numbers.exact import EXACT, Exact
from twospin_sym.numbers.parser import Number, exact
from twospin_sym.numbers.precision import NeedsPrecision

_DIGITS_IN_MESSAGES = 20
_DIFFERENCES = ("I0", "I1", "I2", "J0", "J1", "J2", "time_integral", "phase_integral")


class Root(Enum):
    BETA1 = 1
    BETA2 = 2


class Span(NamedTuple):
    """The inputs of the generated table: the positive roots of P, its C, and the two limits."""

    beta1: arb
    beta2: arb
    C: arb
    u0: arb
    u: arb


@dataclass(frozen=True)
class Table1:
    """The quartic P = −u⁴ + Au² + Bu − C of one extremal, and two limits between its roots."""

    A: Exact
    B: Exact
    C: Exact
    discriminant_sign: int
    limits: tuple[Exact | Root, Exact | Root] = (Root.BETA1, Root.BETA2)

    @staticmethod
    def at(
        omega: Number, r0: Number, s: Number, start: Number = None, end: Number = None
    ) -> "Table1":
        """Reads and checks the input. The limits default to β₁ and β₂."""
        A, B, C, discriminant = quartic(*_with_table(omega, r0, s), ctx=EXACT)
        whole = Table1(A, B, C, discriminant.sign())
        limits = (
            Root.BETA1 if start is None else whole._valid_limit(start, "the lower limit"),
            Root.BETA2 if end is None else whole._valid_limit(end, "the upper limit"),
        )
        return Table1(A, B, C, whole.discriminant_sign, limits)

    @property
    def column(self) -> str:
        return "complex" if self.discriminant_sign < 0 else "real"

    @property
    def on_border(self) -> bool:
        """Whether γ₁ = γ₂. The real column holds there, with m = 0, but λ₂ is infinite."""
        return self.discriminant_sign == 0

    @property
    def is_empty(self) -> bool:
        return self.limits[0] == self.limits[1]

    def span(self) -> Span:
        """Enclosures at the working precision."""
        A, B, C = self.A.ball(), self.B.ball(), self.C.ball()
        beta1, beta2 = 1 / _largest_root([-1, 0, A, B, -C]), _largest_root([-C, B, A, 0, -1])
        roots = {Root.BETA1: beta1, Root.BETA2: beta2}
        u0, u = (roots[x] if isinstance(x, Root) else x.ball() for x in self.limits)
        return Span(beta1, beta2, C, u0, u)

    def derived(self, digits: int) -> dict[str, arb]:
        """The limits, roots, λ's, entries and both sums, each certain to `digits` digits."""
        return narrow_balls(self._derived, digits)

    def _derived(self) -> dict[str, arb]:
        span = self.span()
        column = table1_complex if self.column == "complex" else table1_real
        values = {"from": span.u0, "to": span.u, "beta1": span.beta1, "beta2": span.beta2}
        values |= self._other_roots(span)
        values |= table1_lambdas(span.beta1, span.beta2, span.C)._asdict() | column(*span)._asdict()
        if self.on_border:
            del values["lambda2"]
        if self.is_empty:
            values |= dict.fromkeys(_DIFFERENCES, arb(0))
        elif all(isinstance(limit, Root) for limit in self.limits):
            values |= {"I0": arb(0), "J0": arb(0)}  # their arctangents vanish at both roots
        return values

    def _other_roots(self, span: Span) -> dict[str, arb]:
        mean, spread_squared = other_roots(span.beta1, span.beta2, span.C)
        spread = (self.discriminant_sign * spread_squared).sqrt()
        real, imaginary = (arb(0), spread) if self.column == "complex" else (spread, arb(0))
        return {
            "gamma1_real": mean - real,
            "gamma1_imag": -imaginary,
            "gamma2_real": mean + real,
            "gamma2_imag": imaginary,
        }

    def _valid_limit(self, value: Number, name: str) -> Exact | Root:
        u = exact(value, name)
        height = (-(u**4) + self.A * u**2 + self.B * u - self.C).sign() if u > 0 else -1
        if height < 0:
            roots = narrow_balls(lambda: self.span()._asdict(), _DIGITS_IN_MESSAGES)
            beta1, beta2 = (to_text(roots[x], _DIGITS_IN_MESSAGES) for x in ("beta1", "beta2"))
            raise InputError(
                f"{name} {u} is outside [β₁, β₂] ≈ [{beta1}, {beta2}], where P(u) ≥ 0; "
                "leave a limit out to put it exactly at its root"
            )
        if height > 0:
            return u
        return Root.BETA1 if -4 * u**3 + 2 * self.A * u + self.B > 0 else Root.BETA2


def _with_table(omega: Number, r0: Number, s: Number) -> tuple[Exact, Exact, Exact]:
    """The name of an extremal that Table 1 applies to."""
    omega, r0, s = valid_extremal(exact(omega, "omega"), exact(r0, "r0"), exact(s, "s"))
    if s == 0:
        raise InputError(
            "Table 1 needs s ≠ 0. For s = 0 the motion is elementary (Table 2): "
            "see `twospin extremal` and `twospin derive table2`"
        )
    if s**2 == 1:
        raise InputError(
            "Table 1 needs |s| < 1. At |s| = 1 the roots meet at β₁ = β₂ = 1, so u does not move "
            "and there is nothing to integrate: r = 1 and α = ωst (see `twospin extremal`)"
        )
    return omega, r0, s


def _largest_root(coefficients: list[arb | int]) -> arb:
    """Encloses the larger positive root of P, or of P with its coefficients reversed.

    Each has just two positive roots and is positive between them, so a fall through 0 isolates the
    larger. Each is concave beyond that root, so Newton's method descends to it from any bound.
    """
    polynomial = arb_poly(coefficients)
    slope = polynomial.derivative()
    *lower, leading = polynomial.coeffs()
    sizes = ((c / leading).abs_upper() for c in reversed(lower))
    x = 2 * max(size.root(k).upper() for k, size in enumerate(sizes, 1) if size > 0)  # Fujiwara
    while (step := polynomial(x) / slope(x)) > x * arb(2) ** (2 - ctx.prec):
        x = (x - step).mid()
    radius = 4 * (abs(step) + x * arb(2) ** -ctx.prec).upper()
    below, above = (x - radius).lower(), (x + radius).upper()
    if not (below > 0 and polynomial(below) > 0 and polynomial(above) < 0):
        raise NeedsPrecision
    return below.union(above)
