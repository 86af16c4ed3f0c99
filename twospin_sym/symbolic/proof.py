"""Exact proofs of identities and of signs."""

import textwrap
from collections import Counter
from dataclasses import dataclass
from enum import StrEnum

import sympy as sp

from twospin_sym.errors import ProofError
from twospin_sym.symbolic.algebra import Algebra
from twospin_sym.symbolic.domain import EVERYWHERE, Domain
from twospin_sym.symbolic.ring import Ring, in_order

_MOST_TERMS_SHOWN = 200
_MOST_CHARACTERS_SHOWN = 1000


@dataclass(frozen=True)
class Certificate:
    """The numerator of lhs − rhs leaves no remainder on division by the relations, in order.

    Everything is rational in symbols and generators; `meanings` says what a generator stands for.
    """

    lhs: sp.Expr
    rhs: sp.Expr
    relations: dict[sp.Symbol, sp.Expr]
    meanings: dict[sp.Symbol, sp.Expr]


class Basis(StrEnum):
    """What a proof rests on."""

    CERTIFICATE = "with a certificate"
    BALLS = "in ball arithmetic"
    SOLVER = "by the solver"


@dataclass(frozen=True)
class Proof:
    """`nonzero` is what it divides by, and the domain does not keep from vanishing."""

    basis: Basis | None = None
    certificates: tuple[Certificate, ...] = ()
    nonzero: tuple[sp.Expr, ...] = ()


def prove_equal(pairs: list[tuple[sp.Expr, sp.Expr]], on: Domain) -> Proof:
    algebra = Algebra(on)
    return Proof(Basis.CERTIFICATE, tuple(certify_equal(*pair, algebra) for pair in pairs))


def prove_sign(expression: sp.Expr, on: Domain, *, strict: bool) -> Proof:
    certify_positive(expression, Algebra(on), strict=strict)
    return Proof(Basis.CERTIFICATE)


def sign_of(expression: sp.Expr, on: Domain = EVERYWHERE) -> int | None:
    algebra = Algebra(on)
    if algebra.factored(rational := algebra.rational(expression)) == 0:
        return 0
    sign = algebra.signs.of(rational)
    return sign.value if sign else None


def certify_equal(lhs: sp.Expr, rhs: sp.Expr, algebra: Algebra) -> Certificate:
    """Prove lhs = rhs, or raise `ProofError` with the residual."""
    left, right = algebra.rational(lhs), algebra.rational(rhs)
    ring = Ring([left, right], algebra.relations)
    difference = sp.Add(left, -right, evaluate=False)
    residual, _ = ring.remainder(ring.ratio(difference)[0])
    if not residual.is_zero() and (finer := algebra.finer()):
        return certify_equal(lhs, rhs, finer)
    if len(residual) > _MOST_TERMS_SHOWN:
        raise ProofError(f"the residual is not zero: its numerator has {len(residual)} terms")
    if not residual.is_zero():
        shown = algebra.original(algebra.factored(difference))
        names = Counter(symbol.name for symbol in in_order(shown.free_symbols))
        twins = [
            f"; {count} different symbols are named {x}" for x, count in names.items() if count > 1
        ]
        raise ProofError(f"the residual is {_shortened(shown)}{''.join(twins)}")
    meanings = {x: algebra.meanings[x] for x in ring.symbols if x in algebra.meanings}
    return Certificate(left, right, ring.relations, meanings)


def _shortened(expression: sp.Expr) -> str:
    return textwrap.shorten(str(expression), _MOST_CHARACTERS_SHOWN, placeholder=" …")


def certify_positive(expression: sp.Expr, algebra: Algebra, *, strict: bool = True) -> None:
    """Prove expression > 0 (≥ 0 unless `strict`), or raise `ProofError`."""
    rational = algebra.rational(expression)
    algebra.require_real(rational)
    sign = algebra.signs.of(rational)
    if sign is None or sign.value < 0 or (strict and not sign.strict):
        finding = (
            "is undecided" if sign is None else "is negative" if sign.value < 0 else "may be 0"
        )
        raise ProofError(f"the sign of {algebra.original(algebra.factored(rational))} {finding}")


def is_identity(lhs: sp.Expr, rhs: sp.Expr, on: Domain = EVERYWHERE) -> bool:
    """True if lhs = rhs has a certificate. False alone does not refute it."""
    algebra = Algebra(on)
    difference = algebra.rational(lhs) - algebra.rational(rhs)
    ring = Ring([difference], algebra.relations)
    return bool(ring.remainder(ring.ratio(difference)[0])[0].is_zero())


def tidy(expression: sp.Expr, on: Domain = EVERYWHERE) -> sp.Expr:
    """An equal expression, reduced by the domain's relations and factored. Maps over a matrix."""
    algebra = Algebra(on)

    def tidied(entry: sp.Expr) -> sp.Expr:
        return algebra.original(algebra.factored(algebra.rational(entry)))

    if isinstance(expression, sp.MatrixBase):
        return expression.applyfunc(tidied)
    return tidied(expression)
