"""An elliptic integral, from the input to the answer."""

from collections.abc import Sequence

import sympy as sp

from twospin_sym.errors import InputError
from twospin_sym.symbolic.elliptic.cross_check import cross_check
from twospin_sym.symbolic.elliptic.elementary import Elementary
from twospin_sym.symbolic.elliptic.hermite import Reduction, hermite, residue, tail, value_at
from twospin_sym.symbolic.elliptic.inputs import chains_of, exact, limits_of, polynomial_in
from twospin_sym.symbolic.elliptic.legendre import Legendre
from twospin_sym.symbolic.elliptic.named_constants import Constants
from twospin_sym.symbolic.elliptic.normal_form import add_normal_form
from twospin_sym.symbolic.elliptic.periodic import OpenAngle
from twospin_sym.symbolic.elliptic.posed_integral import PosedIntegral
from twospin_sym.symbolic.elliptic.result import finished
from twospin_sym.symbolic.elliptic.substitutions import Substitutions, VariableSpan
from twospin_sym.symbolic.elliptic.summands import Terms
from twospin_sym.symbolic.limits import deeply
from twospin_sym.symbolic.steps.derivation import Derivation

Limits = tuple[sp.Symbol, sp.Expr, sp.Expr]


@deeply()
def integrate_elliptic(
    R: sp.Expr,
    P: sp.Expr | Limits | None = None,
    limits: Limits | None = None,
    *,
    order: Sequence[sp.Expr] | Sequence[Sequence[sp.Expr]] = (),
    derivation: Derivation | None = None,
) -> sp.Expr:
    """A definite integral, in Legendre's integrals and elementary functions.

        integrate_elliptic(f, (x, a, b))       ∫f dx
        integrate_elliptic(R, P, (u, a, b))    ∫R du/√P

    f is built from rational functions and roots, of x or of the circular or hyperbolic functions of
    a linear argument. If the input holds no other symbol, `.evalf(n)` gives n correct digits.

    Args:
        R: the integrand f; or, beside P, a real rational function with no pole in the interval.
        P: a real polynomial of degree four at most, positive between the limits.
        limits: a limit may be a root of a radicand, or infinite.
        order: symbols and numbers in ascending order, or several such lists.
        derivation: if given, the steps are proved and appended to it.

    Raises:
        InputError: the integral is not real or not finite, no known substitution makes it
            elliptic, the input is not exact, or `order` leaves a case open.
        ProofError: the answer differs from quadrature, with which each is compared.
    """
    if limits is None and isinstance(P, tuple | list | sp.Tuple):
        P, limits = None, P
    u, a, b = limits_of(limits)
    R = exact(R, "the integrand" if P is None else "R")
    radicand = sp.S.One if P is None else polynomial_in(u, P)
    if radicand.is_zero:
        raise InputError("P is zero")
    chains = chains_of(order)

    inputs = sp.Tuple(R, radicand, u, a, b, *(x for chain in chains for x in chain))
    constants = Constants(inputs.free_symbols, chains, derivation)
    if (direction := constants.order.compare(b, a)) == 0:
        return sp.S.Zero
    constants.steps.introduce({u: "the variable of integration"})
    substitutions, span = Substitutions(constants), VariableSpan(u, *(a, b)[::direction])
    f, terms = R / sp.sqrt(radicand), Terms(constants)
    if P is not None and R.is_rational_function(u) and sp.degree(radicand, u) <= 4:
        parts = substitutions.reduced(R, radicand, span)
    else:
        try:
            parts = substitutions.written(f, span)
        except OpenAngle:
            if f.is_Add or not add_normal_form(f, span, constants, terms.times(direction)):
                raise
            parts = []

    weights = dict.fromkeys((x for _, x in parts), sp.S.Zero)
    for weight, posed in parts:
        weights[posed] += direction * weight
    for posed, weight in weights.items():
        if weight != 0:
            _integrate(posed, constants, terms.times(weight))
    result = finished(terms.total(), constants)
    cross_check(direction * result, f, span, chains)
    if derivation:
        whole = sp.Integral(f, (u, a, b)), sp.Add(*terms.named)
        constants.steps.add(Derivation.define, "The parts, taken between the limits", *whole)
        constants.steps.write()
    return result


def _integrate(posed: PosedIntegral, constants: Constants, terms: Terms) -> None:
    reduction = hermite(posed.top, posed.factors, posed.radicand)
    if constants.steps:
        _prove(reduction, posed, constants)
    for sign, limit in ((-1, posed.low), (1, posed.high)):
        _add_algebraic_part(reduction, posed, limit, terms.times(sign))
    if reduction.polynomial.is_zero and not reduction.fractions:
        return
    method = (Legendre if posed.radicand.degree() > 2 else Elementary)(posed, constants, terms)
    method.polynomial(reduction.polynomial)
    for top, bottom in reduction.fractions:
        for pole in posed.poles[bottom]:
            weight = value_at(residue(top, bottom), pole.value)
            method.pole(constants.given("w", weight, f"The residue at {pole.value}"), pole)


def _add_algebraic_part(
    reduction: Reduction, posed: PosedIntegral, limit: sp.Expr, terms: Terms
) -> None:
    """S√Q at a limit. At infinity it is the constant term: what grows cancels in the total."""
    half, odd = divmod(posed.radicand.degree(), 2)
    if limit.is_infinite:
        if not odd:
            terms.add_root(tail(reduction, half) * sp.sign(limit) ** half, posed.lead)
    elif limit not in posed.real_roots:
        parts = (value_at(x, limit) / value_at(f, limit) ** j for x, f, j in reduction.algebraic)
        terms.add_root(sp.Add(*parts), posed.at(limit))


def _prove(reduction: Reduction, posed: PosedIntegral, constants: Constants) -> None:
    polys = posed.polys
    written, u = polys.for_prover, polys.radicand.gen
    square, radicand = written(posed.square), written(posed.radicand)
    on = polys.domain.also(positive=[radicand] if radicand.free_symbols else [])
    if posed.square != posed.square.one:
        sides = written(polys.radicand), square**2 * radicand
        constants.steps.prove("Repeated roots", *sides, on=polys.domain)
    algebraic = sp.Add(*(written(x) / written(f) ** j for x, f, j in reduction.algebraic))
    simple = written(reduction.polynomial) + sum(
        written(top) / written(bottom) for top, bottom in reduction.fractions
    )
    constants.steps.prove(
        "Hermite's reduction leaves simple poles",
        written(polys.top) / (written(polys.bottom) * square * sp.sqrt(radicand)),
        (algebraic * sp.sqrt(radicand)).diff(u) + simple / sp.sqrt(radicand),
        on=on,
    )
