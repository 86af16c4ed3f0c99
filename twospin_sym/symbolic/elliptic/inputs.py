"""What the user typed, as exact real expressions."""

from fractions import Fraction
from numbers import Integral, Real

import sympy as sp

from twospin_sym.errors import InputError
from twospin_sym.symbolic.elliptic.conditioning import is_real, shielded
from twospin_sym.symbolic.elliptic.order import Chain


def exact(value: object, role: str, *, infinite: bool = False) -> sp.Expr:
    """`value` as an exact real expression. Text is never parsed."""
    if isinstance(value, sp.Poly):
        value = value.as_expr()
    elif isinstance(value, Integral | Fraction) and not isinstance(value, bool | sp.Basic):
        value = sp.Rational(int(value.numerator), int(value.denominator))
    elif isinstance(value, Real) and not isinstance(value, bool | sp.Basic):
        value = sp.Float(float(value))
    if not isinstance(value, sp.Expr) or value.is_Matrix:
        raise InputError(
            f"{role} must be a SymPy expression, an int or a Fraction, not {type(value).__name__}"
        )
    if infinite and value in (sp.oo, -sp.oo):
        return value
    if floats := value.atoms(sp.Float):
        raise InputError(_float_refusal(min(floats), role))
    if value.has(sp.nan, sp.zoo, sp.oo, -sp.oo):
        raise InputError(f"{role} is not finite: {value}")
    safe = shielded(value)
    if safe.has(sp.I):  # (u − i)(u + i) is real
        safe = sp.cancel(sp.expand(safe))
    _require_real(safe, role)
    return safe


def _float_refusal(number: sp.Float, role: str) -> str:
    refusal = f"{role} holds the float {float(number)}; write it exactly"
    if not 1e-9 < abs(number) < 1e9:
        return f"{refusal}, with Integer or Rational"
    near = sp.Rational(number).limit_denominator(10**9)
    return f"{refusal}, as in {near if near.q == 1 else f'Rational({near.p}, {near.q})'}"


def _require_real(value: sp.Expr, role: str) -> None:
    if value.is_number:
        real = is_real(value)
    else:
        real = not (value.is_Symbol and value.is_real is False)
        for argument in value.args:
            _require_real(argument, role)
    if not real:
        raise InputError(f"{role} must be real, and {value} is not")


def polynomial_in(u: sp.Symbol, P: object) -> sp.Expr:
    if not (polynomial := exact(P, "P")).is_polynomial(u):
        raise InputError(f"P must be a polynomial in {u}, and {polynomial} is not")
    return polynomial


def chains_of(order: object) -> list[Chain]:
    """`order` is one ascending list, or a list of them."""
    if not isinstance(order, list | tuple):
        raise InputError("order must be an ascending list, such as [u1, u2, u3], or a list of them")
    nested = all(isinstance(chain, list | tuple) for chain in order)
    return [[exact(x, "order") for x in chain] for chain in (order if nested else [order])]


def limits_of(limits: object) -> tuple[sp.Symbol, sp.Expr, sp.Expr]:
    if not isinstance(limits, tuple | list | sp.Tuple) or len(limits) != 3:
        raise InputError("the limits must be given as (u, a, b)")
    if not isinstance(u := limits[0], sp.Symbol):
        raise InputError(f"the variable of integration must be a Symbol, not {u!r}")
    a, b = (exact(x, "a limit", infinite=True) for x in limits[1:])
    return u, a, b
