"""The roots of an irreducible real polynomial, in real terms."""

from typing import NamedTuple

import sympy as sp

from twospin_sym.errors import InputError
from twospin_sym.symbolic.balls import RootNear, enclose, isolate
from twospin_sym.symbolic.elliptic.constants import Constants


class Root(NamedTuple):
    """A real root, or the pair real ± i·imaginary with imaginary > 0."""

    real: sp.Symbol
    imaginary: sp.Symbol | None = None

    @property
    def value(self) -> sp.Expr:
        return self.real + sp.I * (self.imaginary or 0)

    @property
    def pair(self) -> tuple[sp.Symbol, sp.Symbol]:
        assert self.imaginary is not None
        return self.real, self.imaginary

    def factor(self, u: sp.Expr) -> sp.Expr:
        return u - self.real if self.imaginary is None else (u - self.real) ** 2 + self.imaginary**2


def roots_of(polynomial: sp.Poly, letter: str, role: str, constants: Constants) -> list[Root]:
    """Names the roots after `letter`. `role` says in the derivation what they are."""
    return [
        Root(constants.given(letter, real, role))
        if imaginary == 0
        else Root(
            constants.given(f"{letter}_re", real, f"{role}: real part"),
            constants.given(f"{letter}_im", imaginary, f"{role}: imaginary part"),
        )
        for real, imaginary in _Solver(polynomial, constants).roots()
    ]


Parts = list[tuple[sp.Expr, sp.Expr]]


class _Solver:
    """Square roots where they suffice; else real `CRootOf`s, as complex ones are slow to find."""

    def __init__(self, polynomial: sp.Poly, constants: Constants) -> None:
        self._polynomial = polynomial.monic()
        self._constants = constants

    def roots(self) -> Parts:
        _, *lower = self._polynomial.all_coeffs()
        if len(lower) == 1:
            return [(-lower[0], sp.S.Zero)]
        if len(lower) == 2:
            return self._quadratic(*lower)
        if len(lower) == 4:
            *_, p, q, r = self._depressed().all_coeffs()
            if q == 0:
                return [(x - lower[0] / 4, y) for x, y in self._biquadratic(p, r)]
        if any(x.free_symbols for x in lower):
            raise InputError(
                f"cannot find the roots of {self._polynomial.as_expr()}; "
                "write it as a product of linear and quadratic factors"
            )
        points = [point for point, _ in isolate([sp.S.One, *lower])]
        real = [self._numbered(i, point) for i, point in enumerate(points) if point.is_Rational]
        if len(lower) - len(real) == 2:
            real, (b, c) = [self._step(x) for x in real], lower[:2]
            for x in real:  # dividing them out leaves the quadratic of the one complex pair
                b, c = b + x, c + x * (b + x)
            return [*((x, sp.S.Zero) for x in real), *self._quadratic(b, c)]
        if len(lower) == 4 and not real:
            return [(x - lower[0] / 4, y) for x, y in self._two_pairs()]
        others = [self._numbered(i, point) for i, point in enumerate(points) if i >= len(real)]
        return [(x, sp.S.Zero) for x in real] + [
            (sp.re(z, evaluate=False), sp.im(z, evaluate=False))
            for z in others
            if enclose(sp.im(z, evaluate=False), 2).real > 0
        ]

    def _step(self, value: sp.Expr) -> sp.Symbol:
        return self._constants.given("x", value, "A step towards the roots")

    def _depressed(self) -> sp.Poly:
        field = self._polynomial.domain
        shift = -self._polynomial.rep.to_list()[1] / field.convert(4)
        return self._polynomial.per(self._polynomial.rep.shift(shift))

    def _numbered(self, index: int, point: sp.Expr) -> sp.Expr:
        coefficients = self._polynomial.all_coeffs()
        if len(coefficients) == 4 and coefficients[1:3] == [0, 0] and point.is_Rational:
            sign = self._constants.required_sign(coefficients[3], "a coefficient")
            return -sign * sp.cbrt(self._step(sign * coefficients[3]))
        if all(x.is_Rational for x in coefficients):
            return sp.CRootOf(sp.Poly(coefficients, sp.Symbol("x")), index)
        return RootNear(sp.Tuple(*coefficients), point)

    def _root_of_size(self, value: sp.Expr) -> tuple[int, sp.Expr]:
        """The sign of a discriminant, and the square root of its absolute value."""
        value = self._constants.neat(value)
        sign = self._constants.required_sign(value, "which decides whether two roots are real")
        return sign, sp.sqrt(self._step(sign * value))

    def _quadratic(self, b: sp.Expr, c: sp.Expr) -> Parts:
        """The roots of u² + bu + c."""
        sign, offset = self._root_of_size(b**2 / 4 - c)
        if sign < 0:
            return [(-b / 2, offset)]
        return [(-b / 2 - offset, sp.S.Zero), (-b / 2 + offset, sp.S.Zero)]

    def _biquadratic(self, p: sp.Expr, r: sp.Expr) -> Parts:
        """The roots of u⁴ + pu² + r."""
        squares = self._quadratic(p, r)
        if len(squares) == 2:
            return [root for square, _ in squares for root in self._quadratic(sp.S.Zero, -square)]
        _, modulus = self._root_of_size(r)
        real, imaginary = (self._root_of_size(modulus / 2 + x)[1] for x in (-p / 4, p / 4))
        return [(-real, imaginary), (real, imaginary)]

    def _two_pairs(self) -> Parts:
        """Descartes: u⁴ + pu² + qu + r = (u² + ku + ·)(u² − ku + ·), with k² from a cubic."""
        depressed = self._depressed()
        *_, p, q, r = depressed.rep.to_list()
        cubic = [depressed.domain.one, 2 * p, p**2 - 4 * r, -(q**2)]
        resolvent = sp.Poly.from_list(cubic, depressed.gen, domain=depressed.domain)
        candidates = (
            root
            for factor, _ in resolvent.factor_list()[1]
            for root, _ in _Solver(factor, self._constants).roots()
        )
        square = self._step(next(x for x in candidates if self._constants.sign(x) == 1))
        *_, p, q, _ = depressed.all_coeffs()
        return [
            root
            for k in (sp.sqrt(square), -sp.sqrt(square))
            for root in self._quadratic(k, (p + square - q / k) / 2)
        ]
