"""A reduced integral over a square-free cubic or quartic, in F, E and Π."""

from functools import cache

import sympy as sp

from twospin_sym.symbolic.elliptic import standard_integrals as standard
from twospin_sym.symbolic.elliptic.mobius import MobiusForm, Piece, Pole, Tangent
from twospin_sym.symbolic.elliptic.mobius_choice import choose_mobius
from twospin_sym.symbolic.elliptic.named_constants import Constants
from twospin_sym.symbolic.elliptic.polynomial_roots import NamedRoot
from twospin_sym.symbolic.elliptic.posed_integral import PosedIntegral
from twospin_sym.symbolic.elliptic.summands import Terms
from twospin_sym.symbolic.search.simplify import tidy
from twospin_sym.symbolic.text.terminal import readable

_u, _scale = sp.Dummy("u"), sp.Dummy("g")
_mobius = sp.symbols("alpha beta gamma delta", cls=sp.Dummy)


class Legendre:
    """Adds integrals between the posed limits, all against du/√P, to `summands`."""

    def __init__(self, posed: PosedIntegral, constants: Constants, terms: Terms) -> None:
        self._posed, self._constants, self._terms = posed, constants, terms
        self._form = form = choose_mobius(posed, constants)
        self._t = constants.symbol("eta", real=True)  # t itself is often the author's time
        if isinstance(form, Tangent) and posed.low.is_infinite and posed.high.is_infinite:
            self._limits = form.whole_line()
        else:
            self._limits = [form.amplitude(posed.low), form.amplitude(posed.high)]
        if constants.steps:
            constants.steps.introduce(
                {self._t: "a function of the amplitude", standard.phi: "the amplitude"}
            )
            t, value = map(readable, (self._t, form.t_of_phi.xreplace(standard.IN_PHI)))
            constants.prove(
                f"With {t} = {value}, du/√P = g dφ/Δ",
                form.scale**2 * posed.in_roots(form.u(self._t)),
                form.normal(self._t, form.m)[0] * form.u(self._t).diff(self._t) ** 2,
                form.coincidences,
            )

    def polynomial(self, polynomial: sp.Poly) -> None:
        radicand, constants = self._posed.radicand, self._constants
        u = radicand.one * radicand.gen
        # 2c₄u² + c₃u has no residue at infinity, and so needs no Π.
        residue_free = (radicand.quo(u**3) + radicand.quo(u**4) * u) * u
        second, rest = polynomial.div(residue_free)
        self._add(rest.nth(0), [Piece(sp.S.One, standard.FIRST)])
        if rest.nth(1) != 0:
            alpha, beta, gamma, delta = self._form.mobius
            weight = constants.given("w", rest.nth(1), "The weight of the pole at infinity")
            self._pole(weight, Pole(alpha, beta, gamma, delta, sp.oo, is_real=True))
        if not second.is_zero:
            self._second_kind(constants.given("w", 2 * second.nth(0), "The weight of E"))

    def pole(self, weight: sp.Expr, pole: NamedRoot) -> None:
        """weight/(u − pole), and its conjugate if it has one."""
        alpha, beta, gamma, delta = self._form.mobius
        e, f = (
            self._constants.let(name, x - pole.value * w, "The denominator of a pole")
            for name, x, w in (("e", alpha, gamma), ("f", beta, delta))
        )
        self._pole(weight, Pole(gamma, delta, e, f, pole.value, pole.imaginary is None))

    def _pole(self, weight: sp.Expr, pole: Pole) -> None:
        form, constants = self._form, self._constants
        for name in ("e", "f"):
            if constants.order.vanishes(getattr(pole, name)):
                pole = pole._replace(**{name: sp.S.Zero})
        pieces = form.split(pole)
        if constants.steps:
            parts = sp.Add(
                *{x.weight * x.integral.integrand.xreplace(x.parameters) for x in pieces}
            )
            constants.prove(
                "A pole in terms of the amplitude",
                pole.at(form.t_of_phi).xreplace(standard.IN_PHI),
                parts.xreplace(standard.IN_PHI),
                form.coincidences,
            )
        self._add(weight, pieces, paired=not pole.is_real)

    def _second_kind(self, weight: sp.Expr) -> None:
        form, posed, constants = self._form, self._posed, self._constants
        values = {
            **dict(zip(_mobius, form.mobius, strict=True)),
            standard.m: form.m,
            _scale: form.scale,
        }
        multiplier, centre, first, second = (x.xreplace(values) for x in _second_kind(type(form)))
        first, second = (constants.let("k", x, "A weight for F or E") for x in (first, second))
        if constants.steps:
            u = form.u(self._t)
            radicand = posed.in_roots(_u)
            constants.prove(
                "The second kind: c₄u² + c₃u/2 = √P·(h√P)′ + k₁ + k₂Δ²",
                _residue_free(radicand).xreplace({_u: u}),
                _image(multiplier, radicand).xreplace({_u: u})
                + first
                + second * form.normal(self._t, form.m)[1],
                form.coincidences,
            )
        self._add(weight, [Piece(first, standard.FIRST), Piece(second, standard.SECOND)])
        for sign, limit in ((-1, posed.low), (1, posed.high)):
            if not limit.is_infinite:
                if limit not in posed.real_roots:
                    self._terms.add_root(
                        sign * weight * multiplier.xreplace({_u: limit}), posed.at(limit)
                    )
            elif posed.radicand.degree() == 4:  # what diverges cancels against S√P
                self._terms.add(sign * weight * centre * sp.sqrt(posed.lead))

    def _add(self, weight: sp.Expr, pieces: list[Piece], *, paired: bool = False) -> None:
        form, steps = self._form, self._constants.steps
        for piece in pieces:
            if weight * piece.weight == 0:
                continue
            if steps:
                piece.integral.prove(self._constants, {**piece.parameters, standard.m: form.m})
            for sign, amplitude in zip((-1, 1), self._limits, strict=True):
                self._terms.add(
                    sign * weight * piece.weight * form.scale,
                    piece.integral.antiderivative,
                    {**piece.parameters, **amplitude, standard.m: form.m},
                    paired=paired,
                    case=piece.case,
                )


def _residue_free(radicand: sp.Expr) -> sp.Expr:
    """c₄u² + c₃u/2, from the coefficients of the radicand."""
    c3, c4 = (radicand.diff(_u, k).xreplace({_u: 0}) / sp.factorial(k) for k in (3, 4))
    return c4 * _u**2 + c3 * _u / 2


def _image(multiplier: sp.Expr, radicand: sp.Expr) -> sp.Expr:
    """√P·(multiplier·√P)′."""
    return multiplier.diff(_u) * radicand + multiplier * radicand.diff(_u) / 2


@cache
def _second_kind(form: type[MobiusForm]) -> tuple[sp.Expr, sp.Expr, sp.Expr, sp.Expr]:
    """h, its coefficient of 1/u² at infinity, k₁ and k₂, in c₄u² + c₃u/2 = √P·(h√P)′ + k₁ + k₂Δ².

    With h ~ 1/u, the derivative moves the double pole from u = ∞ to where Δ² has its own.
    """
    alpha, beta, gamma, delta = _mobius
    top, bottom = alpha - gamma * _u, delta * _u - beta
    normal, delta_squared = form.normal(top / bottom, standard.m)
    radicand = tidy(normal * (bottom**2 / (_scale * (beta * gamma - alpha * delta))) ** 2)
    poles, degree = form.second_kind_poles(top, bottom)
    multiplier = poles.diff(_u) / (degree * poles)
    leading, following = sp.Poly(poles, _u).all_coeffs()[:2]
    rest = _residue_free(radicand) - _image(multiplier, radicand)
    second = tidy(rest.diff(_u) / delta_squared.diff(_u))
    return multiplier, -following / (degree * leading), tidy(rest - second * delta_squared), second
