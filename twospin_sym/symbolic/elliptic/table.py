"""The integrals ∫f dφ/Δ to which every case comes down, each real and continuous where it is used.

Entries hold the amplitude φ, its `sine` and `cosine`, and Δ = √(1 − m sin²φ) as plain symbols, so
that a limit can give each its own algebraic value.
"""

from typing import NamedTuple

import sympy as sp

from twospin_sym.symbolic.derivation import Derivation
from twospin_sym.symbolic.domain import Domain
from twospin_sym.symbolic.elliptic.record import Record

phi, sine, cosine, delta = sp.symbols("phi sin_phi cos_phi Delta", real=True)
m, n, s0, c0 = sp.symbols("m n s_0 c_0", real=True)
IN_PHI = {sine: sp.sin(phi), cosine: sp.cos(phi), delta: sp.sqrt(1 - m * sp.sin(phi) ** 2)}
MEANINGS = {
    phi: "the amplitude",
    m: "the parameter",
    n: "a characteristic",
    s0: "a multiple of sin φ at a pole",
    c0: "cos φ at a pole, or a multiple of it",
}


class Entry(NamedTuple):
    """∫ integrand dφ/Δ = antiderivative, where the conditions are positive.

    Each term of the antiderivative has one transcendental factor.
    """

    name: str
    integrand: sp.Expr
    antiderivative: sp.Expr
    conditions: tuple[sp.Expr, ...] = ()

    def prove(self, record: Record) -> None:
        integrand, antiderivative, *positive = (
            x.xreplace(IN_PHI)
            for x in (self.integrand / delta, self.antiderivative, delta**2, *self.conditions)
        )
        on = Domain(positive=positive)
        record.introduce(MEANINGS)
        record.add(
            Derivation.prove_antiderivative, self.name, integrand, phi, antiderivative, on=on
        )


def arc(square: sp.Expr, x: sp.Expr, sign: int) -> sp.Expr:
    """∫dx/(1 + square·x²) from 0. Both forms are right; the sign of `square` picks the real one."""
    if sign < 0:
        return sp.atanh(sp.sqrt(-square) * x) / sp.sqrt(-square)
    return sp.atan(sp.sqrt(square) * x) / sp.sqrt(square)


def _pi(characteristic: sp.Expr) -> sp.Expr:
    return sp.elliptic_pi(characteristic, phi, m)


_F = sp.elliptic_f(phi, m)
FIRST = Entry("First kind", sp.S.One, _F)
SECOND = Entry("Second kind", delta**2, sp.elliptic_e(phi, m))
THIRD = Entry("Third kind", 1 / (1 - n * sine**2), _pi(n))


def odd(sign: int) -> Entry:
    """Rational in sin φ/Δ. `sign` is that of m − n."""
    return Entry("The odd part", cosine / (1 - n * sine**2), arc(m - n, sine / delta, sign))


def mixed(sign: int, *, inverted: bool) -> Entry:
    """Rational in Δ. `inverted` integrates from Δ = ∞, and so stays off the cut of artanh."""
    square = n / (m - n)
    elementary = (
        -arc(1 / square, 1 / delta, sign) / square if inverted else arc(square, delta, sign)
    )
    return Entry("The odd part", sine * cosine / (1 - n * sine**2), elementary / (n - m))


# A pole at a real amplitude φ₀, though outside the interval, makes n = 1/sin²φ₀ exceed 1. Then
# Π(n) is complex beyond the pole, and singular at its mirror image too. It is traded for Π(m/n)
# and a logarithm, into which the odd part is merged so that the false singularity cancels.


def _logarithm(top: sp.Expr, bottom: sp.Expr, sine_squared: sp.Expr) -> sp.Expr:
    return sp.log(top**2 / (bottom**2 * (1 - m * sine_squared * sine**2)))


def _third_beyond() -> Entry:
    root = sp.sqrt((n - 1) * (1 - m / n))
    ratio = (delta * cosine + root * sine) / (delta * cosine - root * sine)
    antiderivative = _F - _pi(m / n) + sp.log(ratio**2) / (4 * root)
    return Entry("Third kind, with n > 1", THIRD.integrand, antiderivative, (n - 1, 1 - m))


def _cosine_pole() -> Entry:
    square = 1 - c0**2
    sine0, delta0 = sp.sqrt(square), sp.sqrt(1 - m * square)
    logarithm = _logarithm(
        sine0 * delta * cosine - c0 * delta0 * sine, sine0 * delta + delta0 * sine, square
    )
    antiderivative = c0 / square * _F - c0 / square * _pi(m * square)
    antiderivative -= logarithm / (2 * sine0 * delta0)
    conditions = 1 - c0, 1 + c0, delta0**2
    return Entry("A pole at a real amplitude", 1 / (cosine - c0), antiderivative, conditions)


def _tangent_pole() -> Entry:
    """The integrand is cot(φ − φ₀), where tan φ₀ = s₀/c₀."""
    square = s0**2 / (s0**2 + c0**2)
    delta0 = sp.sqrt(1 - m * square)
    logarithm = _logarithm(s0 * delta * cosine - c0 * delta0 * sine, delta + delta0, square)
    antiderivative = c0 / s0 * _pi(m * square) - c0 / s0 * _F + logarithm / (2 * delta0)
    integrand = (c0 * cosine + s0 * sine) / (c0 * sine - s0 * cosine)
    return Entry("A pole at a real amplitude", integrand, antiderivative, (delta0**2,))


def _tangent_pole_at_zero() -> Entry:
    """As the pole moves to φ = 0, Π and F cancel and leave the logarithm."""
    (logarithm,) = (term for term in TANGENT_POLE.antiderivative.args if term.has(sp.log))
    point = {s0: 0, c0: 1}
    return Entry("A pole at φ = 0", TANGENT_POLE.integrand.subs(point), logarithm.subs(point))


THIRD_BEYOND = _third_beyond()
COSINE_POLE = _cosine_pole()
TANGENT_POLE = _tangent_pole()
TANGENT_POLE_AT_ZERO = _tangent_pole_at_zero()
