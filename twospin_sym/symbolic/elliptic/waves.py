"""The motion (du/dt)² = P(u) as a function of the amplitude φ = am(ωt + F(φ₀, m), m)."""

from contextlib import suppress
from typing import NamedTuple

import sympy as sp

from twospin_sym.errors import InputError
from twospin_sym.symbolic.elliptic.mobius import MobiusForm
from twospin_sym.symbolic.elliptic.mobius_choice import choose_mobius
from twospin_sym.symbolic.elliptic.named_constants import Constants
from twospin_sym.symbolic.elliptic.polynomial_roots import real_roots, roots_of
from twospin_sym.symbolic.elliptic.posed_integral import Arc, ascending, leading
from twospin_sym.symbolic.elliptic.result import applied
from twospin_sym.symbolic.elliptic.shorten import size
from twospin_sym.symbolic.elliptic.standard_integrals import cosine, delta, phi, sine
from twospin_sym.symbolic.elliptic.symmetry import symmetry_of
from twospin_sym.symbolic.functions import cn, dn, sn


class Wave(NamedTuple):
    """u is `shape`, in sin φ, cos φ and Δ. It starts at φ = `angle`, and ω is its `rate`.

    Attributes:
        arc, form: the roots and the substitution, if it comes from one.
    """

    shape: sp.Expr
    m: sp.Expr
    rate: sp.Expr
    angle: sp.Expr
    arc: Arc | None = None
    form: MobiusForm | None = None

    def shortest(self, constants: Constants) -> "Wave":
        """In values, with ω > 0, and with no phase if it starts at a quarter period."""
        shape, m, rate, angle = self.shape, *map(constants.neat, self[1:4])
        if constants.order.sign(rate) == -1:
            shape, rate, angle = shape.xreplace({sine: -sine}), constants.neat(-rate), -angle
        if (quarters := angle / (sp.pi / 2)).is_Integer and m != 1:
            co, angle = constants.power(1 - m, sp.S.Half), sp.S.Zero
            for _ in range(quarters % 4):  # DLMF §22.4(iii)
                shape = shape.xreplace(
                    {sine: cosine / delta, cosine: -co * sine / delta, delta: co / delta}
                )
        terms = (
            x.as_independent(sine, cosine, delta, as_Add=False) for x in sp.Add.make_args(shape)
        )
        return Wave(sp.Add(*(constants.neat(weight) * x for weight, x in terms)), m, rate, angle)

    @property
    def phase(self) -> sp.Expr:
        if self.m in (0, 1):
            return sp.atanh(sp.sin(self.angle)) if self.m == 1 else self.angle
        return applied(sp.elliptic_f, self.angle, self.m)

    def at(self, t: sp.Expr, phase: sp.Expr) -> sp.Expr:
        x, m = self.rate * t + phase, self.m
        shape = self.shape.subs(sine / cosine, sp.tan(x)) if m == 0 else self.shape
        return shape.xreplace({sine: sn(x, m), cosine: cn(x, m), delta: dn(x, m)})


def wave_of(P: sp.Poly, start: sp.Expr, turns: bool, constants: Constants) -> Wave:
    """For a cubic or a quartic with simple roots, or a square. It `turns` if P(start) = 0.

    Else it rises at first.
    """
    symmetry = symmetry_of([P])
    if not symmetry or P.degree() == 3 or symmetry.order % 2:
        return _by_mobius(P, start, turns, constants)
    centre, folded = symmetry.centre, symmetry._replace(order=2).folded(P)[1]
    wave = _even(folded, constants.neat(start - centre), turns, constants)
    return wave._replace(shape=constants.neat(centre) + wave.shape)


def _by_mobius(P: sp.Poly, start: sp.Expr, turns: bool, constants: Constants) -> Wave:
    """The substitution that makes du/√P a multiple of dφ/Δ makes t that multiple of F(φ, m)."""
    factors = (factor.monic() for factor, _ in P.factor_list()[1])
    roots = [root for factor in factors for root in roots_of(factor, "r", "A root of P", constants)]
    real = ascending([root.real for root in roots if root.imaginary is None], constants)
    lead, sign = leading(P, constants)
    # The arcs on which P > 0, by the roots below them.
    arcs = [k for k in range(len(real) + 1) if sign * (-1) ** (len(real) - k) > 0]
    if turns:
        index = _which(real, start, constants)
        start, below = real[index], index if index in arcs else index + 1
        low = high = start
        if P.degree() == 4 or below in (0, len(real)):  # φ = 0 there, unless u is linear in sn²
            low, high = (sp.nan, start) if below == index else (start, sp.nan)
    else:
        below = _arc_of(start, real, arcs, constants)
        low = high = start = constants.given("u_0", start, "The start")
    pairs = [root for root in roots if root.imaginary is not None]
    form = choose_mobius(arc := Arc(P, lead, sign, real, pairs, below, low, high), constants)
    plain = [*map(constants.neat, form.mobius)]
    units = [x for x in plain[2:] if not constants.order.vanishes(x)][:1]
    scaled = ([constants.neat(x / unit) for x in plain] for unit in (*units, 1))
    shape = min(map(form.shape, scaled), key=size).xreplace({1 - sine**2: cosine**2})
    return Wave(shape, form.m, 1 / form.scale, form.amplitude(start)[phi], arc, form)


def _which(roots: list[sp.Expr], start: sp.Expr, constants: Constants) -> int:
    for index, root in enumerate(roots):
        if constants.order.vanishes(start - root):
            return index
    shown = ", ".join(map(constants.shown, roots))
    raise InputError(f"cannot tell which of the roots {shown} is {start}; factor P")


def _arc_of(start: sp.Expr, roots: list[sp.Expr], arcs: list[int], constants: Constants) -> int:
    """P(start) > 0 is known, so the start is compared only with roots that part two arcs."""
    if arcs == [0, 2] and len(roots) == 2:  # they are one, through infinity
        return 0
    for below in arcs[:-1]:
        with suppress(InputError):  # the other end of the gap may settle it
            if constants.order.compare(start, roots[below]) < 0:
                return below
            continue
        if constants.order.compare(start, roots[below + 1]) < 0:
            return below
    return arcs[-1]


def _even(folded: sp.Poly, start: sp.Expr, turns: bool, constants: Constants) -> Wave:
    """(dz/dt)² = c·(z² − e₁)(z² − e₂) is the equation of one of Jacobi's functions, DLMF §22.13."""
    order, (c, sign) = constants.order, leading(folded, constants)

    def root(x: sp.Expr) -> sp.Expr:
        return constants.power(x, sp.S.Half)

    factors = folded.factor_list()[1]
    e = [constants.given("e", x, "") for f, _ in factors for x in real_roots(f, constants)]
    if not e:
        _, p, q = folded.monic().all_coeffs()
        A = root(root(q))
        angle = 2 * sp.atan(constants.neat(start / A))
        return Wave(A * sine / (1 + cosine), (2 - p / A**2) / 4, 2 * root(c * A**2), angle)
    e = ascending([*e, sp.S.Zero], constants)
    positive = len(e) - 1 - e.index(0)
    e.remove(0)
    low, high = e[0], e[-1]
    if not positive:
        A = root(-high)
        angle = sp.atan(constants.neat(start / A))
        return Wave(A * sine / cosine, 1 - high / low, root(-c * low), angle)
    is_inner = positive == len(e) and sign > 0 and order.compare(start**2, low) <= 0
    square = low if is_inner else high
    A = start if turns and order.vanishes(start**2 - square) else root(square)
    x = constants.neat(start / A)
    if positive < len(e):
        rate, m = root(sign * c * (high - low)), high / (high - low)
        if sign < 0:
            return Wave(A * cosine, m, -rate, sp.acos(x))
        return Wave(A / cosine, 1 - m, rate, sp.acos(constants.neat(1 / x)))
    rate, m = root(sign * c * high), low / high
    if is_inner:
        return Wave(A * sine, m, rate, sp.asin(x))
    if sign > 0:
        return Wave(A / sine, m, -rate, sp.asin(constants.neat(1 / x)))
    if start == A:
        return Wave(A * delta, 1 - m, rate, sp.S.Zero)
    side = order.required_sign(start, "the side on which the motion starts")
    angle = sp.pi / 2 if turns else sp.asin(root((high - start**2) / (high - low)))
    return Wave(side * A * delta, 1 - m, -side * rate, angle)
