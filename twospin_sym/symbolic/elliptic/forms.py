"""Substitutions u = (α + βt)/(γ + δt) that turn du/√P into a multiple of dφ/√(1 − m sin²φ).

    real roots of P     t         the roots go to
    all                 sin²φ     0, 1, 1/m, ∞
    two, or symmetric   sin φ     ±1, ±1/√m
    none                tan φ     ±i, ±i/√(1 − m)

A cubic is a quartic with a root at infinity, so points of the line are pairs (x, w) with u = x/w.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

import sympy as sp

from twospin_sym.errors import InputError
from twospin_sym.symbolic.domain import EVERYWHERE
from twospin_sym.symbolic.elliptic import lemma, table
from twospin_sym.symbolic.elliptic.constants import Constants
from twospin_sym.symbolic.elliptic.table import Entry, cosine, delta, phi, sine

Point = tuple[sp.Expr, sp.Expr]
Amplitude = dict[sp.Symbol, sp.Expr]  # values of φ, sin φ, cos φ and Δ


def point(u: sp.Expr) -> Point:
    return (sp.sign(u), sp.S.Zero) if u.is_infinite else (u, sp.S.One)


class Piece(NamedTuple):
    """A multiple of an entry of the table, with values for the entry's parameters."""

    weight: sp.Expr
    entry: Entry
    parameters: Mapping[sp.Symbol, sp.Expr] = {}


class Pole(NamedTuple):
    """The function (p + qt)/(e + ft), which is infinite at u = `where`."""

    p: sp.Expr
    q: sp.Expr
    e: sp.Expr
    f: sp.Expr
    where: sp.Expr
    is_real: bool

    def at(self, t: sp.Expr) -> sp.Expr:
        return (self.p + self.q * t) / (self.e + self.f * t)


@dataclass
class Form(ABC):
    """One substitution, with du/√P = scale·dφ/Δ.

    Attributes:
        ends: the roots on either side of the interval, which may reach them through infinity.
        coincidences: equalities among the constants on which the substitution rests.
    """

    constants: Constants
    moebius: tuple[sp.Expr, ...]
    m: sp.Expr
    scale: sp.Expr
    ends: tuple[sp.Expr, ...] = ()
    coincidences: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)

    t_of_phi: ClassVar[sp.Expr]

    @staticmethod
    @abstractmethod
    def normal(t: sp.Expr, m: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        """The Q with dφ/Δ = dt/√Q, and Δ²."""

    @staticmethod
    def second_kind_poles(top: sp.Expr, bottom: sp.Expr) -> tuple[sp.Expr, int]:
        """What vanishes where Δ² is infinite, at t = top/bottom, and its degree."""
        return bottom, 1

    @abstractmethod
    def amplitude(self, limit: sp.Expr) -> Amplitude: ...

    @abstractmethod
    def split(self, pole: Pole, limits: list[Amplitude]) -> list[Piece]:
        """A function with one pole, as a sum of integrands of the table."""

    def u(self, t: sp.Expr) -> sp.Expr:
        alpha, beta, gamma, delta = self.moebius
        return (alpha + beta * t) / (gamma + delta * t)

    def t(self, u: sp.Expr) -> sp.Expr:
        (alpha, beta, gamma, delta), (x, w) = self.moebius, point(u)
        return self.constants.let(
            "tau", (alpha * w - gamma * x) / (delta * x - beta * w), "A limit"
        )

    def _has_amplitude(self, pole: Pole) -> bool:
        """Whether the pole lies between the same two roots as the interval."""
        if not pole.is_real:
            return False
        compare, (start, end) = self.constants.compare, self.ends
        through_infinity = compare(start, end) > 0
        sides, undecided = [], None
        for low, high in ((start, pole.where), (pole.where, end)):
            try:
                sides.append(compare(low, high) < 0)
            except InputError as error:  # the other end may settle it
                undecided = error
        if undecided and through_infinity not in sides:
            raise undecided
        return any(sides) if through_infinity else all(sides)

    def _at(self, angle: sp.Expr, sine_value: sp.Expr, cosine_value: sp.Expr) -> Amplitude:
        root = sp.sqrt(1 - self.m * sine_value**2)
        return {phi: angle, sine: sine_value, cosine: cosine_value, delta: root}


@dataclass
class SineSquared(Form):
    origin: sp.Expr = field(kw_only=True)  # the end at which φ = 0

    t_of_phi = sine**2

    @staticmethod
    def normal(t: sp.Expr, m: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        return 4 * t * (1 - t) * (1 - m * t), 1 - m * t

    def amplitude(self, limit: sp.Expr) -> Amplitude:
        t = sp.Integer(limit != self.origin) if limit in self.ends else self.t(limit)
        root = (
            self.constants.let("z", sp.sqrt(t), "The sine of the amplitude") if t.is_Symbol else t
        )
        return self._at(sp.asin(root), root, sp.sqrt(1 - t))

    def split(self, pole: Pole, limits: list[Amplitude]) -> list[Piece]:
        n = self.constants.let("n", -pole.f / pole.e, "The characteristic")
        passed = self._has_amplitude(pole) and not all(
            self.constants.sign(1 - n * at[sine] ** 2) == 1 for at in limits
        )
        third = table.THIRD_BEYOND if passed else table.THIRD
        return [
            Piece(pole.q / pole.f, table.FIRST),
            Piece(pole.p / pole.e - pole.q / pole.f, third, {table.n: n}),
        ]


class Sine(Form):
    t_of_phi = sine

    @staticmethod
    def normal(t: sp.Expr, m: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        return (1 - t**2) * (1 - m * t**2), 1 - m * t**2

    def amplitude(self, limit: sp.Expr) -> Amplitude:
        t = sp.Integer(2 * self.ends.index(limit) - 1) if limit in self.ends else self.t(limit)
        return self._at(sp.asin(t), t, sp.sqrt(1 - t**2))

    def split(self, pole: Pole, limits: list[Amplitude]) -> list[Piece]:
        constants, (p, q, e, f, *_) = self.constants, pole
        if f == 0:
            odd = table.odd(constants.sign(-self.m))
            return [Piece(p / e, table.FIRST), Piece(q / e, odd)]
        if e == 0:
            return [Piece(q / f, table.FIRST), Piece(p / f, table.SINE_POLE_AT_ZERO)]
        if self._has_amplitude(pole):
            z0 = constants.let("z", -e / f, "The pole")
            return [
                Piece(q / f, table.FIRST),
                Piece((p + q * z0) / f, table.SINE_POLE, {table.z0: z0}),
            ]
        parameters = {
            symbol: constants.let(symbol.name, value, "The pole in the lemma's form")
            for symbol, value in lemma.match(pole.at(lemma.z), EVERYWHERE).items()
        }
        sign = constants.sign(lemma.slope_squared.xreplace({**parameters, lemma.m: self.m}))
        return [Piece(sp.S.One, table.general_pole(sign), parameters)]


class Tangent(Form):
    t_of_phi = sine / cosine

    @staticmethod
    def normal(t: sp.Expr, m: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        return (1 + t**2) * (1 + (1 - m) * t**2), 1 - m * t**2 / (1 + t**2)

    @staticmethod
    def second_kind_poles(top: sp.Expr, bottom: sp.Expr) -> tuple[sp.Expr, int]:
        return top**2 + bottom**2, 2

    def amplitude(self, limit: sp.Expr) -> Amplitude:
        # u = centre + width·tan(φ + θ), which lets φ pass ±π/2 without a jump.
        alpha, beta, _, minus_tilt = self.moebius
        tilt = -minus_tilt
        centre, width = ((x + tilt * y) / (1 + tilt**2) for x, y in ((alpha, -beta), (beta, alpha)))
        if limit.is_infinite:
            angle, (x, w) = sp.sign(limit) * sp.pi / 2, point(limit)
        else:
            x, w = self.constants.let("tau", (limit - centre) / width, "A limit"), sp.S.One
            angle = sp.atan(x)
        length = sp.sqrt((x**2 + w**2) * (1 + tilt**2))
        return self._at(angle - sp.atan(tilt), (x - tilt * w) / length, (w + tilt * x) / length)

    def whole_line(self) -> list[Amplitude]:
        """The integrand has the period π, so any amplitudes that far apart will do."""
        return [self._at(x * sp.pi / 2, sp.Integer(x), sp.S.Zero) for x in (-1, 1)]

    def split(self, pole: Pole, limits: list[Amplitude]) -> list[Piece]:
        constants, (p, q, e, f, *_) = self.constants, pole
        size = e**2 + f**2
        first, weight = Piece((p * e + q * f) / size, table.FIRST), (p * f - q * e) / size
        if e == 0:
            return [first, Piece(weight, table.TANGENT_POLE_AT_ZERO)]
        if pole.is_real:
            return [first, Piece(weight, table.TANGENT_POLE, {table.s0: -e, table.c0: f})]
        n = constants.let("n", size / e**2, "The characteristic")
        square = n / (self.m - n)
        sign = constants.sign(square)
        mixed = table.mixed(sign, inverted=sign == -1 and constants.sign(1 + square) == -1)
        return [
            first,
            Piece(weight * f / e, table.THIRD, {table.n: n}),
            Piece(-weight * n, mixed, {table.n: n}),
        ]
