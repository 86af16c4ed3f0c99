"""Changes of variable that bring an integral, as it is written, to a sum of ∫R(u)du/√P(u)."""

import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import sympy as sp

from twospin_sym.errors import InputError
from twospin_sym.symbolic.elliptic import periodic
from twospin_sym.symbolic.elliptic.exact_polynomials import ExactPolynomials
from twospin_sym.symbolic.elliptic.interval import Interval, SignChange
from twospin_sym.symbolic.elliptic.mobius import point
from twospin_sym.symbolic.elliptic.named_constants import Constants
from twospin_sym.symbolic.elliptic.posed_integral import PosedIntegral, pose
from twospin_sym.symbolic.elliptic.radicals import NO_WAY, Nested, Radicals, RootProduct, product_of
from twospin_sym.symbolic.elliptic.symmetry import Symmetry, hidden_centre, symmetry_of
from twospin_sym.symbolic.language.domain import Domain
from twospin_sym.symbolic.steps.derivation import Derivation
from twospin_sym.symbolic.text.terminal import readable

Parts = list[tuple[sp.Expr, PosedIntegral]]  # the integral is the sum of these multiples

_HIGHEST_ROOT = 24


class VariableSpan(NamedTuple):
    """A variable, its limits in ascending order, and how many substitutions led to it."""

    u: sp.Symbol
    low: sp.Expr
    high: sp.Expr
    depth: int = 0


class NotElliptic(InputError):
    """No substitution helps with the roots of a term."""


class NotReal(InputError):
    """A radicand is negative throughout `span`."""

    span: VariableSpan | None = None


class Substitutions:
    """Each method takes an integrand and a span, and returns its parts."""

    def __init__(self, constants: Constants) -> None:
        self._constants, self._steps = constants, constants.steps
        self._variables: dict[int, sp.Symbol] = {}
        self._angles: dict[sp.Expr, sp.Symbol] = {}
        self._posed: dict[tuple[sp.Expr, sp.Expr, VariableSpan], PosedIntegral] = {}

    def written(self, f: sp.Expr, span: VariableSpan) -> Parts:
        if not periodic.functions_of(f, span.u):
            return self._algebraic(f, span)

        def whole() -> Parts:
            ways = periodic.charts(f, span.u)
            return self._first(partial(self._periodic, f, span, *way) for way in ways)

        def by_terms() -> Parts:
            return [part for term in f.args for part in self.written(term, span)]

        return self._first([whole, by_terms] if f.is_Add else [whole])

    def reduced(self, R: sp.Expr, P: sp.Expr, span: VariableSpan, name: str = "R") -> Parts:
        """R/√P. Where P has a symmetry, a power of the variable gives shorter answers."""
        polys = ExactPolynomials(R, [P], span.u)
        if polys.radicand.degree() > 2 and polys.radicand.is_sqf:
            with suppress(InputError), self._steps.tentatively():  # as where a mirror pole is met
                if parts := self._folded(polys, span, name):
                    return parts
        if (key := (R, P, span)) not in self._posed:
            self._posed[key] = pose(polys, self._interval(span), name)
        return [(sp.S.One, self._posed[key])]

    def _folded(self, polys: ExactPolynomials, span: VariableSpan, name: str) -> Parts:
        """An even quartic is a cubic in u², and another may be even in 1/(u − c).

        Of an integrand with a threefold symmetry, a third is elementary.
        """
        P, R, half = polys.radicand, polys.top.as_expr() / polys.bottom.as_expr(), sp.S.Half
        symmetry = symmetry_of([P])
        if symmetry and symmetry.order % 2 == 0 and P.degree() == 4:
            return self._power(polys, [-half], symmetry._replace(order=2), span)
        if symmetry and symmetry.order == 3 and symmetry_of([P, polys.bottom]) == symmetry:
            u, z, j = span.u, span.u - symmetry.centre, 5 - P.degree()
            third = z**j * symmetry.classes(polys.top, polys.bottom, 1)[j].subs(u, z**3)
            if third != 0:
                rest = sp.factor(R - third)
                parts = self._power(
                    ExactPolynomials(third, [P.as_expr()], u), [-half], symmetry, span
                )
                return parts + (self.reduced(rest, P.as_expr(), span, name) if rest != 0 else [])
        is_hard = not symmetry and P.degree() == 4 and len(P.factor_list()[1]) == 1
        if is_hard and (centre := hidden_centre(P)) is not None:
            return self._inverted(R / sp.sqrt(P.as_expr()), centre, span)
        return []

    def _inverted(self, f: sp.Expr, centre: sp.Expr, span: VariableSpan) -> Parts:
        if not (side := -self._interval(span).place(centre)):
            return self._cut(partial(self._inverted, f, centre), span, centre)
        return self._root(f, sp.S.One, side * (span.u - centre), 1, span)

    def _first(self, ways: Iterable[Callable[[], Parts]]) -> Parts:
        """The first way that works, or else the first refusal."""
        refusals = []
        for way in ways:
            try:
                with self._steps.tentatively():
                    return way()
            except InputError as refusal:
                refusals.append(refusal)
        raise refusals[0]

    def _algebraic(self, f: sp.Expr, span: VariableSpan) -> Parts:
        radicals = Radicals(span.u, partial(self._interval(span).sign, u=span.u))
        try:
            terms = radicals.split(f)
        except SignChange as change:
            return self._cut(partial(self._algebraic, f), span, change.where)
        except Nested as nested:
            return self._root(f, nested.linear, sp.S.One, nested.order, span)
        total = sp.Add(*(rational * product_of(roots) for roots, rational in terms.items()))
        if total.has(sp.I):
            raise self._not_real(span)
        on = Domain(positive=list(radicals.positive))
        self._steps.prove("The roots, factor by factor", f, total, on=on)
        parts = []
        for roots, rational in terms.items():
            try:
                parts += self._term(rational, roots, span)
            except InputError as error:
                term = rational * product_of(roots)
                alone = f"the integrand is split into terms, and {term} fails on its own: "
                raise type(error)(f"{alone if len(terms) > 1 else ''}{error}") from None
        return parts

    def _term(self, rational: sp.Expr, roots: RootProduct, span: VariableSpan) -> Parts:
        u, half = span.u, sp.S.Half
        classes: dict[sp.Rational, sp.Expr] = {}
        for factor, exponent in sorted(roots, key=sp.default_sort_key):
            classes[exponent] = classes.get(exponent, 1) * factor
        radicand = classes.get(half, sp.S.One)
        degree = sum(sp.degree(factor, u) for factor, _ in roots)
        only_square_roots = classes.keys() <= {half}
        if only_square_roots and degree <= 4:
            scale, R = sp.factor(rational * radicand).as_independent(u, as_Add=False)
            return _times(scale, self.reduced(R, radicand, span, "the integrand"))
        with suppress(NotElliptic):
            if ends := _two_higher_roots(roots, u):
                return self._root(rational * product_of(roots), *ends, span)
            polys = ExactPolynomials(rational, list(classes.values()), u)
            if symmetry := symmetry_of(polys.radicands):
                symmetry = symmetry._replace(order=min(sp.primefactors(symmetry.order)))
                return self._power(polys, list(classes), symmetry, span)
        roots_shown = f"a radicand of degree {degree}" if only_square_roots else product_of(roots)
        raise NotElliptic(
            f"{NO_WAY}: no power or root of {u} brings {roots_shown} down to the square root "
            "of a quartic"
        )

    def _root(
        self, f: sp.Expr, top: sp.Expr, bottom: sp.Expr, order: int, span: VariableSpan
    ) -> Parts:
        """Substitutes a root of top/bottom. Both are positive, and linear or 1."""
        if order > _HIGHEST_ROOT:
            raise InputError(f"roots of an order above {_HIGHEST_ROOT} are not supported")
        constants, u, w = self._constants, span.u, self._variable(span)
        (a, b), (c, d) = ((x.diff(u), x.subs(u, 0)) for x in (top, bottom))
        direction = constants.order.required_sign(a * d - b * c, "the slope of a substitution")
        limits = []
        for x, y in map(point, span[1:3]):
            above, below = a * x + b * y, c * x + d * y
            if constants.order.vanishes(above) or constants.order.vanishes(below):
                limits.append(sp.S.Zero if constants.order.vanishes(above) else sp.oo)
            else:
                limits.append(constants.power(above / below, sp.S.One / order))
        old, new = (d * w**order - b) / (a - c * w**order), (top / bottom) ** sp.Rational(1, order)
        on = Domain(equal={w: new}, positive=[x for x in (top, bottom) if x != 1])
        self._steps.prove(f"The substitution for {readable(u)}", u, old, on=on)
        g = direction * f.xreplace({u: old}) * sp.factor(old.diff(w))
        return self._changed(f, span, new, g, limits[::direction])

    def _power(
        self,
        polys: ExactPolynomials,
        exponents: list[sp.Rational],
        symmetry: Symmetry,
        span: VariableSpan,
    ) -> Parts:
        """Substitutes a power of u − centre, in R·Π radicand**exponent."""
        constants, u, w = self._constants, span.u, self._variable(span)
        centre, order = symmetry.centre, symmetry.order
        if not (side := -self._interval(span).place(centre)):
            return self._cut(partial(self._power, polys, exponents, symmetry), span, centre)
        f, g, of_z = polys.top.as_expr() / polys.bottom.as_expr(), sp.S.One / order, sp.S.One
        positive = [side * (u - centre)]
        for radicand, exponent in zip(polys.radicands, exponents, strict=True):
            power, folded = symmetry.folded(radicand, side)
            positive.append(radicand.as_expr())
            f *= positive[-1] ** exponent
            g *= folded.as_expr(w) ** exponent
            of_z += power * exponent
        classes = enumerate(symmetry.classes(polys.top, polys.bottom, side))
        g *= sp.Add(*(w ** ((j + of_z) / order - 1) * x.xreplace({u: w}) for j, x in classes))
        new = (side * (u - centre)) ** order
        on = Domain(equal={w: new}, positive=positive)
        self._steps.prove(f"In a power of {readable(u)}", f, side * g * new.diff(u), on=on)
        limits = [
            sp.oo if x.is_infinite else constants.neat((side * (x - centre)) ** order)
            for x in span[1:3]
        ]
        return self._changed(f, span, new, g, limits[::side])

    def _periodic(
        self, f: sp.Expr, span: VariableSpan, angle: periodic.Angle, chart: periodic.Chart
    ) -> Parts:
        constants, x, u = self._constants, span.u, self._variable(span)
        slope, offset = angle.value.diff(x), angle.value.subs(x, 0)
        forwards = constants.order.required_sign(slope, f"the factor of {x} in the angle")
        angles = [forwards * y if y.is_infinite else slope * y + offset for y in span[1:3]]
        low, high = angles[::forwards]
        new, in_angle, parts = chart.function(angle.value), f.xreplace(angle.functions), []

        def in_x(theta: sp.Expr) -> sp.Expr:
            return forwards * theta if theta.is_infinite else (theta - offset) / slope

        for stretch in periodic.stretches(in_angle, chart, low, high, constants):
            in_u = partial(chart.put_in, sigma=stretch.sigma, u=u)
            named = in_angle.xreplace({value: y for y, value in constants.disguised.items()})
            if self._steps:
                self._prove_chart(x, u, angle, chart, stretch.sigma)
            g = stretch.direction * in_u(named) / (forwards * slope * in_u(chart.rate))
            ends = [in_x(y) for y in stretch[:2]]
            limits = [stretch.start, stretch.end][:: stretch.direction]
            try:
                piece = VariableSpan(x, *ends[::forwards])
                found = self._changed(f, piece, new, g, limits, stretch.repeats)
            except NotReal as error:
                if error.span is None or error.span.u != u:
                    raise
                ends = [in_x(chart.angle_at(y, stretch)) for y in error.span[1:3]]
                raise self._not_real(
                    VariableSpan(x, *ends[:: forwards * stretch.direction])
                ) from None
            parts += _times(stretch.repeats, found)
        return parts

    def _prove_chart(
        self, x: sp.Symbol, u: sp.Symbol, angle: periodic.Angle, chart: periodic.Chart, sigma: int
    ) -> None:
        if angle.value not in self._angles:
            self._angles[angle.value] = self._constants.symbol("theta", real=True)
            self._steps.define("The angle", self._angles[angle.value], angle.value)
        theta = self._angles[angle.value]
        new, old = chart.function(theta), (theta - angle.value.subs(x, 0)) / angle.value.diff(x)
        functions = [y.func(y.args[0].subs(x, old).expand()) for y in angle.functions]
        values = [chart.put_in(y, sigma, u) for y in (*angle.functions.values(), chart.rate)]
        signed = [sigma * angle.written_out(chart.signed, theta)] if chart.signed else []
        self._steps.prove(
            f"The functions of {theta}, and d{u}/d{theta}",
            sp.ImmutableMatrix([*functions, new.diff(theta)]),
            sp.ImmutableMatrix(values),
            Domain(equal={u: new}, positive=signed),
        )

    def _changed(
        self,
        f: sp.Expr,
        span: VariableSpan,
        new: sp.Expr,
        g: sp.Expr,
        ends: list[sp.Expr],
        count: int = 1,
    ) -> Parts:
        """∫f is ∫g in the new variable, between its ascending limits."""
        w = self._variable(span)
        if self._steps:
            text = f"{readable(w)} = {readable(new)} is monotone between these limits."
            text += f" By periodicity, this stretch counts {count} times." if count > 1 else ""
            both = sp.Integral(f, tuple(span[:3])), sp.Integral(g, (w, *ends))
            self._steps.add(_argue, text, sp.Eq(*both, evaluate=False))
        try:
            return self._algebraic(g, VariableSpan(w, ends[0], ends[1], span.depth + 1))
        except InputError as error:
            error.args = (f"{error} (where {w} = {new}, for {self._shown(span)})",)
            raise

    def _not_real(self, span: VariableSpan) -> NotReal:
        where = self._shown(span)
        error = NotReal(f"the integrand is not real for {where}: a radicand is negative")
        error.span = span
        return error

    def _shown(self, span: VariableSpan) -> str:
        low, high = map(self._constants.shown, span[1:3])
        return f"{span.u} from {low} to {high}"

    def _cut(
        self, method: Callable[[VariableSpan], Parts], span: VariableSpan, where: sp.Expr
    ) -> Parts:
        return method(span._replace(high=where)) + method(span._replace(low=where))

    def _interval(self, span: VariableSpan) -> Interval:
        return Interval(span.low, span.high, self._constants)

    def _variable(self, span: VariableSpan) -> sp.Symbol:
        """One a depth, so that equal parts are known as such."""
        if span.depth not in self._variables:
            self._variables[span.depth] = self._constants.symbol("uvw"[span.depth % 3], real=True)
            self._steps.introduce({self._variables[span.depth]: "a new variable of integration"})
        return self._variables[span.depth]


def _two_higher_roots(roots: RootProduct, u: sp.Symbol) -> tuple[sp.Expr, sp.Expr, int] | None:
    """The top, bottom and order of a root that leaves the square root of a quartic, if one does.

    It unwinds the integrand about two branch points, of which one may be infinity. Every other
    one must be that of a square root, and is multiplied by the order.
    """
    points = [(x, e, sp.degree(x, u)) for x, e in sorted(roots, key=sp.default_sort_key)]
    points.append((sp.S.One, -sum(e * degree for _, e, degree in points) % 1, 1))
    higher = [(x, e) for x, e, degree in points for _ in range(degree) if e.q > 2]
    if len(higher) != 2 or higher[0] == higher[1]:
        return None
    order = math.lcm(*((2 * e).q for _, e in higher))
    higher.sort(key=lambda pair: (order * pair[1]).q)  # a branch point at infinity leaves a cubic
    left = order * sum(degree for _, e, degree in points if e.q == 2)
    left += sum((order * e).q - 1 for _, e in higher)
    return (higher[0][0], higher[1][0], order) if left <= 4 else None


def _times(scale: sp.Expr, parts: Parts) -> Parts:
    return [(scale * weight, posed) for weight, posed in parts]


def _argue(derivation: Derivation, text: str, conclusion: sp.Eq) -> None:
    derivation.argue("The change of variable", text, conclusion)
