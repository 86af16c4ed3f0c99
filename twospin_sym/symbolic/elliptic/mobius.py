"""Substitutions u = (α + βt)/(γ + δt) that turn du/√P into a multiple of dφ/√(1 − m sin²φ).

    real roots of P     t         the roots go to
    all                 sin²φ     0, 1, 1/m, ∞
    two                 cos φ     ±1, ±i√(1/m − 1)
    none                tan φ     ±i, ±i/√(1 − m)

Each gives du/√P = (βγ − αδ)dt/√Q, where Q = (γ + δt)⁴P(u) has the images of the roots of P. So it
is enough that these be the roots of the form's `normal` Q: the constant left over is the scale.

A cubic is a quartic with a root at infinity, so points of the line are pairs (x, w) with u = x/w.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

import sympy as sp

from twospin_sym.errors import InputError
from twospin_sym.symbolic.elliptic import standard_integrals as standard
from twospin_sym.symbolic.elliptic.angles import arcsine, arctangent
from twospin_sym.symbolic.elliptic.named_constants import Constants
from twospin_sym.symbolic.elliptic.posed_integral import Arc
from twospin_sym.symbolic.elliptic.standard_integrals import (
    StandardIntegral,
    cosine,
    delta,
    phi,
    sine,
)

Point = tuple[sp.Expr, sp.Expr]
Amplitude = dict[sp.Symbol, sp.Expr]  # values of φ, sin φ, cos φ and Δ


def point(u: sp.Expr) -> Point:
    return (sp.sign(u), sp.S.Zero) if u.is_infinite else (u, sp.S.One)


def bracket(one: Point, other: Point) -> sp.Expr:
    """The difference of two points."""
    return one[0] * other[1] - other[0] * one[1]


class Pencil(NamedTuple):
    """The points weight·start + r·other_weight·end, where r = 0 is φ = 0."""

    start: Point
    weight: sp.Expr
    end: Point
    other_weight: sp.Expr

    def mobius(self) -> list[sp.Expr]:
        """α, β, γ and δ, for t = r."""
        (x, w), (y, v) = self.start, self.end
        return [self.weight * x, self.other_weight * y, self.weight * w, self.other_weight * v]

    def r(self, u: sp.Expr) -> sp.Expr:
        ratio = bracket(point(u), self.start) / bracket(self.end, point(u))
        return self.weight / self.other_weight * ratio

    def slope(self, u: sp.Expr) -> sp.Expr:
        """dr/du."""
        ratio = bracket(self.end, self.start) / bracket(self.end, point(u)) ** 2
        return self.weight / self.other_weight * ratio


class Piece(NamedTuple):
    """A multiple of a standard integral, with values for its parameters.

    If the order leaves open which form is real, each holds where its `case` is positive.
    """

    weight: sp.Expr
    integral: StandardIntegral
    parameters: Mapping[sp.Symbol, sp.Expr] = {}
    case: sp.Expr | None = None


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
class MobiusForm(ABC):
    """One substitution, with du/√P = scale·dφ/Δ."""

    constants: Constants
    mobius: tuple[sp.Expr, ...]
    m: sp.Expr
    scale: sp.Expr
    # The equalities among the constants on which it rests.
    coincidences: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict, kw_only=True)
    # m(1 − m), in a form that shows it to be positive, where a search for its sign is long.
    m_by_complement: sp.Expr | None = field(default=None, kw_only=True)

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
    def split(self, pole: Pole) -> list[Piece]:
        """A function with one pole, as a sum of standard integrands."""

    def u(self, t: sp.Expr) -> sp.Expr:
        alpha, beta, gamma, delta = self.mobius
        return (alpha + beta * t) / (gamma + delta * t)

    def shape(self, mobius: Sequence[sp.Expr] = ()) -> sp.Expr:
        """u in sin φ and cos φ, for these α, β, γ and δ or else its own."""
        (a, b, c, d), (top, bottom) = mobius or self.mobius, self.t_of_phi.as_numer_denom()
        return (a * bottom + b * top) / (c * bottom + d * top)

    def _at(self, angle: sp.Expr, sine_value: sp.Expr, cosine_value: sp.Expr) -> Amplitude:
        root = sp.sqrt(1 - self.m * sine_value**2)
        return {phi: angle, sine: sine_value, cosine: cosine_value, delta: root}


@dataclass
class BetweenRoots(MobiusForm):
    """The interval lies between two roots, which it may reach through infinity.

    Attributes:
        origin: the one of these `ends` at which φ = 0.
    """

    ends: tuple[sp.Expr, sp.Expr]
    origin: sp.Expr
    pencil: Pencil
    arc: Arc

    def _is_on_the_way(self, pole: Pole, start: sp.Expr, end: sp.Expr) -> bool:
        """Whether the pole is passed on going up from `start` to `end`, through infinity or not."""
        if not pole.is_real or start == end:
            return False
        compare = self.constants.order.compare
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


class SineSquared(BetweenRoots):
    """The pencil's r is t = sin²φ, so dt = 2√(t(1 − t))dφ.

    Three roots fix the map by going to 0, 1 and ∞. The fourth goes to their cross-ratio, 1/m.
    """

    t_of_phi = sine**2

    @staticmethod
    def normal(t: sp.Expr, m: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        return 4 * t * (1 - t) * (1 - m * t), 1 - m * t

    def amplitude(self, limit: sp.Expr) -> Amplitude:
        if limit in self.ends:
            t = sp.Integer(limit != self.origin)
            return self._at(t * sp.pi / 2, t, 1 - t)
        t = self.constants.let("tau", self.pencil.r(limit), "sin²φ at a limit")
        return self._at(arcsine(t, self.constants), sp.sqrt(t), sp.sqrt(1 - t))

    def split(self, pole: Pole) -> list[Piece]:
        # (p + qt)/(e + ft) = q/f + (p/e − q/f)/(1 − nt), where 1/n is t at the pole.
        n = self.constants.let("n", 1 / self.pencil.r(pole.where), "The characteristic")
        (start, end), low, high = self.ends, self.arc.low, self.arc.high
        approach = (start, low) if self.origin == start else (high, end)
        third = standard.THIRD_BEYOND if self._is_on_the_way(pole, *approach) else standard.THIRD
        return [
            Piece(pole.q / pole.f, standard.FIRST),
            Piece(pole.p / pole.e - pole.q / pole.f, third, {standard.n: n}),
        ]


class Cosine(BetweenRoots):
    """The pencil's r is tan²(φ/2) = (1 − t)/(1 + t), and dt = −√(1 − t²)dφ.

    The real roots go to r = 0 and ∞. Weights that are their distances from the complex pair put
    that on |r| = 1, where t is imaginary.
    """

    t_of_phi = cosine

    @staticmethod
    def normal(t: sp.Expr, m: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        return (1 - t**2) * (1 - m + m * t**2), 1 - m + m * t**2

    def amplitude(self, limit: sp.Expr) -> Amplitude:
        if limit in self.ends:
            far = sp.Integer(limit != self.origin)
            return self._at(far * sp.pi, sp.S.Zero, 1 - 2 * far)
        r = self.constants.let("tau", self.pencil.r(limit), "tan²(φ/2) at a limit")
        angle = 2 * arctangent(r, self.constants)
        values = self._at(angle, 2 * sp.sqrt(r) / (1 + r), (1 - r) / (1 + r))
        if not limit.is_infinite:  # Δ = g√P·dφ/du has no root inside a root
            rate = self.pencil.slope(limit) / (sp.sqrt(r) * (1 + r))
            values[delta] = self.scale * sp.sqrt(self.arc.at(limit)) * rate
        return values

    def split(self, pole: Pole) -> list[Piece]:
        constants, (p, q, e, f, *_) = self.constants, pole
        if f == 0:
            return [
                Piece(p / e, standard.FIRST),
                Piece(q / e, standard.odd(1), {standard.n: sp.S.Zero}),
            ]
        first, weight = Piece(q / f, standard.FIRST), p / f - q * e / f**2
        c0 = constants.let("c", -e / f, "cos φ at the pole") if e else e
        if e == 0 or self._is_on_the_way(pole, *self.ends):
            return [first, Piece(weight, standard.COSINE_POLE, {standard.c0: c0})]
        # 1/(cos φ − c₀) = n(c₀ + cos φ)/(1 − n sin²φ)
        n = constants.let("n", 1 / (1 - c0**2), "The characteristic")
        # A real pole that is not on the way has |cos φ| > 1, and so n < 0.
        cases = constants.order.cases(
            {1: sp.S.One} if pole.is_real else {1: self.m - n, -1: n - self.m}
        )
        return [
            first,
            Piece(weight * n * c0, standard.THIRD, {standard.n: n}),
            *(Piece(weight * n, standard.odd(sign), {standard.n: n}, case) for sign, case in cases),
        ]


class Tangent(MobiusForm):
    """t = tan φ, so dt = (1 + t²)dφ.

    A shift and a stretch take one pair to ±i. A rotation of φ keeps it there, and can make the
    other pair imaginary too.
    """

    t_of_phi = sine / cosine

    @staticmethod
    def normal(t: sp.Expr, m: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        return (1 + t**2) * (1 + (1 - m) * t**2), 1 - m * t**2 / (1 + t**2)

    @staticmethod
    def second_kind_poles(top: sp.Expr, bottom: sp.Expr) -> tuple[sp.Expr, int]:
        return top**2 + bottom**2, 2

    def amplitude(self, limit: sp.Expr) -> Amplitude:
        # u = centre + width·tan(φ + θ), which lets φ pass ±π/2 without a jump.
        alpha, beta, _, minus_tilt = self.mobius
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

    def split(self, pole: Pole) -> list[Piece]:
        constants, (p, q, e, f, *_) = self.constants, pole
        # The pole is a constant plus a multiple of (f − et)/(e + ft) = cot(φ − φ₀).
        size = e**2 + f**2
        first, weight = Piece((p * e + q * f) / size, standard.FIRST), (p * f - q * e) / size
        if e == 0:
            return [first, Piece(weight, standard.TANGENT_POLE_AT_ZERO)]
        if pole.is_real:
            return [first, Piece(weight, standard.TANGENT_POLE, {standard.s0: -e, standard.c0: f})]
        # (f − et)/(e + ft) = (f/e − n sin φ cos φ)/(1 − n sin²φ)
        n = constants.let("n", size / e**2, "The characteristic")
        square = n / (self.m - n)
        cases = constants.order.cases(
            {
                standard.mixed(1, inverted=False): square,
                standard.mixed(-1, inverted=True): -1 - square,
                standard.mixed(-1, inverted=False): -square * (1 + square),
            }
        )
        return [
            first,
            Piece(weight * f / e, standard.THIRD, {standard.n: n}),
            *(Piece(-weight * n, integral, {standard.n: n}, case) for integral, case in cases),
        ]
