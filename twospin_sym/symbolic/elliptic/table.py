"""The integrals ∫f dφ/Δ to which every case comes down, each real and continuous where it is used.

Entries hold the amplitude φ, its `sine` and `cosine`, and Δ = √(1 − m sin²φ) as plain symbols, so
that a limit can give each its own algebraic value.
"""

from typing import NamedTuple

import sympy as sp

from twospin_sym.symbolic.derivation import Derivation
from twospin_sym.symbolic.domain import Domain
from twospin_sym.symbolic.elliptic import lemma
from twospin_sym.symbolic.elliptic.lemma import arc, kappa, m

phi, sine, cosine, delta = sp.symbols("phi sin_phi cos_phi Delta", real=True)
n, z0, s0, c0 = sp.symbols("n z_0 s_0 c_0", real=True)
IN_PHI = {sine: sp.sin(phi), cosine: sp.cos(phi), delta: sp.sqrt(1 - m * sp.sin(phi) ** 2)}


class Entry(NamedTuple):
    """∫ integrand dφ/Δ = antiderivative. Each term of that has one transcendental factor."""

    name: str
    integrand: sp.Expr
    antiderivative: sp.Expr
    holds: str = "wherever both sides are defined"

    def prove(self, derivation: Derivation) -> None:
        integrand, antiderivative = (
            x.xreplace(IN_PHI) for x in (self.integrand / delta, self.antiderivative)
        )
        derivation.prove_antiderivative(
            self.name, integrand, phi, antiderivative, on=Domain(self.holds)
        )


def _from_lemma(expression: sp.Expr) -> sp.Expr:
    in_z = {sp.asin(lemma.z): phi, lemma.cosine: cosine, 1 / lemma.delta: 1 / delta, lemma.z: sine}
    return expression.xreplace(in_z)


def _pi(characteristic: sp.Expr) -> sp.Expr:
    return _from_lemma(lemma.third_kind).xreplace({lemma.n: characteristic})


_F = _from_lemma(lemma.first_kind)
FIRST = Entry("First kind", sp.S.One, _F)
SECOND = Entry("Second kind", delta**2, _from_lemma(lemma.second_kind))
THIRD = Entry("Third kind", 1 / (1 - n * sine**2), _pi(n))


def general_pole(sign: int | None) -> Entry:
    integrand, antiderivative = map(_from_lemma, (lemma.one_pole, lemma.general_pole(sign)))
    return Entry("A general pole", integrand, antiderivative, "κ ≠ 0 is complex, or |κ| < 1")


def odd(sign: int | None) -> Entry:
    return Entry("The odd integral", sine, _from_lemma(lemma.odd_kind(sign)).subs(kappa, 0))


def mixed(sign: int | None, *, inverted: bool) -> Entry:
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
    return Entry("Third kind, with n > 1", THIRD.integrand, antiderivative, "n > 1")


def _sine_pole() -> Entry:
    cosine0, delta0 = sp.sqrt(1 - z0**2), sp.sqrt(1 - m * z0**2)
    logarithm = _logarithm(
        z0 * delta * cosine - cosine0 * delta0 * sine, cosine0 * delta + delta0 * cosine, z0**2
    )
    antiderivative = _pi(m * z0**2) / z0 - _F / z0 + logarithm / (2 * cosine0 * delta0)
    return Entry("A pole at a real amplitude", 1 / (sine - z0), antiderivative, "0 < |z₀| < 1")


def _tangent_pole() -> Entry:
    """The integrand is cot(φ − φ₀), where tan φ₀ = s₀/c₀."""
    square = s0**2 / (s0**2 + c0**2)
    delta0 = sp.sqrt(1 - m * square)
    logarithm = _logarithm(s0 * delta * cosine - c0 * delta0 * sine, delta + delta0, square)
    antiderivative = c0 / s0 * _pi(m * square) - c0 / s0 * _F + logarithm / (2 * delta0)
    integrand = (c0 * cosine + s0 * sine) / (c0 * sine - s0 * cosine)
    return Entry("A pole at a real amplitude", integrand, antiderivative, "s₀ ≠ 0")


def _at_zero(entry: Entry, point: dict[sp.Symbol, int]) -> Entry:
    """As the pole moves to φ = 0, Π and F cancel and leave the logarithm."""
    (logarithm,) = (term for term in entry.antiderivative.args if term.has(sp.log))
    return Entry("A pole at φ = 0", entry.integrand.subs(point), logarithm.subs(point))


THIRD_BEYOND = _third_beyond()
SINE_POLE = _sine_pole()
SINE_POLE_AT_ZERO = _at_zero(SINE_POLE, {z0: 0})
TANGENT_POLE = _tangent_pole()
TANGENT_POLE_AT_ZERO = _at_zero(TANGENT_POLE, {s0: 0, c0: 1})
