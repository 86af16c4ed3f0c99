"""∫R(u)du/√P(u), from the input to the answer."""

from collections.abc import Sequence

import sympy as sp

from twospin_sym.errors import InputError
from twospin_sym.symbolic.derivation import Derivation
from twospin_sym.symbolic.elliptic.constants import Constants
from twospin_sym.symbolic.elliptic.elementary import Elementary
from twospin_sym.symbolic.elliptic.field import Field
from twospin_sym.symbolic.elliptic.hermite import Reduction, hermite, residue, tail
from twospin_sym.symbolic.elliptic.legendre import Legendre
from twospin_sym.symbolic.elliptic.problem import Problem, chains_of, exact, pose
from twospin_sym.symbolic.elliptic.result import finished
from twospin_sym.symbolic.elliptic.terms import Terms


def integrate_elliptic(
    R: sp.Expr,
    P: sp.Expr,
    limits: tuple[sp.Symbol, sp.Expr, sp.Expr],
    *,
    order: Sequence[sp.Expr] | Sequence[Sequence[sp.Expr]] = (),
    derivation: Derivation | None = None,
) -> sp.Expr:
    """∫R(u)/√P(u) du from a to b, in Legendre's integrals and elementary functions.

    If the input holds no symbol but u, `.evalf(n)` of the result gives n correct digits.

    Args:
        R: a real rational function of u, with no pole in the interval.
        P: a real polynomial of degree four at most, positive between the limits.
        limits: (u, a, b). A limit may be a root of P, or infinite.
        order: symbolic roots, poles and limits in ascending order, or several such lists.
        derivation: if given, the steps are proved and appended to it.

    Raises:
        InputError: the integral is not real, not finite or not elliptic, the input is not exact,
            or `order` leaves a case open.
    """
    if not isinstance(limits, tuple | list | sp.Tuple) or len(limits) != 3:
        raise InputError("the limits must be given as (u, a, b)")
    if not isinstance(u := limits[0], sp.Symbol):
        raise InputError(f"the variable of integration must be a Symbol, not {u!r}")
    if derivation is not None and not isinstance(derivation, Derivation):
        raise InputError(f"derivation must be a Derivation, not {type(derivation).__name__}")
    R, P = exact(R, "R"), exact(P, "P")
    a, b = (exact(x, "a limit", infinite=True) for x in limits[1:])
    chains = chains_of(order)
    field = Field(R, P, u)
    if field.radicand.is_zero:
        raise InputError("P is zero")
    if (degree := field.radicand.degree()) > 4:
        raise InputError(f"P has degree {degree}; the integral is elliptic only up to degree four")

    inputs = sp.Tuple(R, P, u, a, b, *(x for chain in chains for x in chain))
    constants = Constants(inputs.free_symbols, chains, derivation)
    if (direction := constants.compare(b, a)) == 0:
        return sp.S.Zero
    problem = pose(field, *((a, b) if direction > 0 else (b, a)), constants)
    terms = _integrated(problem, field, constants)
    if derivation:
        integral = sp.Integral(R / sp.sqrt(P), (u, a, b))
        derivation.define("The parts, taken between the limits", integral, direction * terms.named)
    return finished(direction * terms.total(), constants.withheld)


def _integrated(problem: Problem, field: Field, constants: Constants) -> Terms:
    reduction = hermite(problem.top, problem.factors, problem.radicand)
    if constants.derivation:
        _prove(reduction, problem, field, constants.derivation)
    terms = Terms(constants)
    for sign, limit in ((-1, problem.low), (1, problem.high)):
        terms.add(sign * _algebraic_part(reduction, problem, limit))
    if reduction.polynomial.is_zero and not reduction.fractions:
        return terms
    method = (Legendre if problem.radicand.degree() > 2 else Elementary)(problem, constants, terms)
    method.polynomial(reduction.polynomial)
    for top, bottom in reduction.fractions:
        for pole in problem.poles[bottom]:
            weight = _at(residue(top, bottom), pole.value)
            method.pole(constants.given("w", weight, f"The residue at {pole.value}"), pole)
    return terms


def _algebraic_part(reduction: Reduction, problem: Problem, limit: sp.Expr) -> sp.Expr:
    """S√Q at a limit. At infinity it is the constant term: what grows cancels in the total."""
    degree = problem.radicand.degree()
    if limit in problem.real_roots or (limit.is_infinite and degree % 2):
        return sp.S.Zero
    if limit.is_infinite:
        return (
            tail(reduction, degree // 2) * sp.sqrt(problem.lead) * sp.sign(limit) ** (degree // 2)
        )
    terms = (_at(top, limit) / _at(factor, limit) ** j for top, factor, j in reduction.algebraic)
    return sp.Add(*terms) * sp.sqrt(problem.radicand_at(limit))


def _at(polynomial: sp.Poly, point: sp.Expr) -> sp.Expr:
    return sp.Add(*(coefficient * point**k for (k,), coefficient in polynomial.terms()))


def _prove(reduction: Reduction, problem: Problem, field: Field, derivation: Derivation) -> None:
    written, on, u = field.for_prover, field.domain, field.radicand.gen
    square, radicand = written(problem.square), written(problem.radicand)
    if problem.square != problem.square.one:
        derivation.prove("Repeated roots", written(field.radicand), square**2 * radicand, on=on)
    algebraic = sp.Add(*(written(x) / written(f) ** j for x, f, j in reduction.algebraic))
    simple = written(reduction.polynomial) + sum(
        written(top) / written(bottom) for top, bottom in reduction.fractions
    )
    derivation.prove(
        "Hermite's reduction leaves simple poles",
        written(field.top) / (written(field.bottom) * square * sp.sqrt(radicand)),
        (algebraic * sp.sqrt(radicand)).diff(u) + simple / sp.sqrt(radicand),
        on=on,
    )
