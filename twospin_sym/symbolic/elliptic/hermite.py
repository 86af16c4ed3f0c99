"""Hermite's reduction: all but simple poles and a low polynomial integrate algebraically."""

from dataclasses import dataclass

import sympy as sp

Factors = list[tuple[sp.Poly, int]]


@dataclass(frozen=True)
class Reduction:
    """R/√Q = (S√Q)′ + (polynomial + Σ top/bottom)/√Q, where S is the sum of `algebraic`.

    Attributes:
        algebraic: terms top/factor**power.
        polynomial: of degree at most deg Q − 2.
        fractions: proper ones, with irreducible denominators that do not divide Q.
    """

    algebraic: list[tuple[sp.Poly, sp.Poly, int]]
    polynomial: sp.Poly
    fractions: list[tuple[sp.Poly, sp.Poly]]


def hermite(top: sp.Poly, factors: Factors, radicand: sp.Poly) -> Reduction:
    """Reduce R = top/Π factor**power, for a square-free Q. No root is needed."""
    one, slope = radicand.one, radicand.diff()
    half_slope = slope.quo_ground(2)
    bottom = sp.prod((factor**power for factor, power in factors), one)
    algebraic, simple = [], []
    for factor, power in factors:
        rest = bottom.quo(factor**power)
        cofactor, remainder = radicand.div(factor)
        at_root = remainder.is_zero
        # (B√Q/fʲ)′√Q has a pole of order j + 1, or only j where f divides Q.
        for j in range(power if at_root else power - 1, 0, -1):
            if at_root:
                of_value = half_slope - j * factor.diff() * cofactor
                of_slope = radicand
            else:
                of_value = half_slope * factor - j * factor.diff() * radicand
                of_slope = radicand * factor
            term = _quotient_modulo(top, rest * of_value, factor)
            top = (top - rest * (term * of_value + term.diff() * of_slope)).exquo(factor)
            algebraic.append((term, factor, j))
        bottom = rest if at_root else rest * factor
        simple += [] if at_root else [factor]
    fractions = [(_quotient_modulo(top, bottom.quo(factor), factor), factor) for factor in simple]
    polynomial, variable = top.quo(bottom), sp.Poly(one.gen, one.gen, domain=one.domain)
    while (excess := polynomial.degree() - radicand.degree() + 1) >= 0:
        monomial = variable**excess
        image = monomial.diff() * radicand + monomial * half_slope
        multiple, polynomial = polynomial.div(image)
        algebraic.append((multiple * monomial, one, 0))
    return Reduction(algebraic, polynomial, [pair for pair in fractions if not pair[0].is_zero])


def residue(top: sp.Poly, bottom: sp.Poly) -> sp.Poly:
    """The polynomial whose value at each root of `bottom` is the residue of top/bottom."""
    return _quotient_modulo(top, bottom.diff(), bottom)


def tail(reduction: Reduction, order: int) -> sp.Expr:
    """The coefficient of 1/u**order in the expansion of S at infinity."""
    return sp.Add(
        *(
            (top * top.gen**order).quo(factor**power).nth(0)
            for top, factor, power in reduction.algebraic
        )
    )


def value_at(polynomial: sp.Poly, point: sp.Expr) -> sp.Expr:
    return sp.Add(*(coefficient * point**k for (k,), coefficient in polynomial.terms()))


def _quotient_modulo(top: sp.Poly, bottom: sp.Poly, modulus: sp.Poly) -> sp.Poly:
    return (top.rem(modulus) * bottom.rem(modulus).invert(modulus)).rem(modulus)
