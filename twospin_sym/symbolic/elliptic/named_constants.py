"""The named constants of one reduction: their definitions and their values."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import count

import sympy as sp

from twospin_sym.numbers.precision import working_precision
from twospin_sym.symbolic.elliptic.order import Chain, Order
from twospin_sym.symbolic.elliptic.pending_steps import PendingSteps
from twospin_sym.symbolic.elliptic.shorten import (
    holds_root,
    is_hard_radicand,
    is_workable,
    shortened,
    size,
    square_root,
)
from twospin_sym.symbolic.language.domain import Domain
from twospin_sym.symbolic.language.enclosures import enclose, nodes
from twospin_sym.symbolic.search.simplify import tidy
from twospin_sym.symbolic.steps.derivation import Derivation

_LARGEST_PLAIN_NUMBER = 60


class Constants:
    """The reduction is written in named constants, so its proofs are the same for all inputs.

    A long or complex number, or a root with no radicals, keeps its name until the very end:
    SymPy is slow with such numbers, and balls give their signs.

    Attributes:
        steps: what goes into the derivation.
        order: decides their signs, and compares them.
        withheld: the numbers that keep their names.
        disguised: symbolic limits such as sin φ, which are plain symbols until the end too.
    """

    def __init__(
        self, symbols: Iterable[sp.Symbol], chains: Sequence[Chain], derivation: Derivation | None
    ) -> None:
        self.steps = PendingSteps(derivation)
        self.order = Order(chains, self)
        self.withheld: dict[sp.Symbol, sp.Expr] = {}
        self.disguised: dict[sp.Symbol, sp.Expr] = {}
        self._definitions: dict[sp.Symbol, sp.Expr] = {}
        self._values: dict[sp.Expr, sp.Expr] = {}
        self._radicands: dict[sp.Expr, sp.Symbol] = {}
        earlier = [step.lhs for step in derivation.steps_so_far()] if derivation else []
        self._names = {x.name for x in (*symbols, *earlier) if isinstance(x, sp.Symbol)}
        self.order.require_consistent()

    def symbol(self, name: str, **assumptions: bool) -> sp.Symbol:
        """A symbol whose name is not taken."""
        candidates = (f"{name}_{i}" if i > 1 else name for i in count(1))
        name = next(x for x in candidates if x not in self._names)
        self._names.add(name)
        return sp.Symbol(name, **assumptions)

    def given(self, name: str, value: sp.Expr, meaning: str) -> sp.Symbol:
        """Name a value of which the proofs need to know nothing."""
        neat = self.neat(value)
        symbol = self.symbol(name, **{"complex" if self.is_complex(neat) else "real": True})
        if self.is_number(neat) and not _is_plain(neat):
            self.withheld[symbol] = neat
        else:
            self._values[symbol] = neat
        self.steps.define(meaning, symbol, value)
        return symbol

    def let(self, name: str, definition: sp.Expr, meaning: str) -> sp.Symbol:
        """Name an expression in earlier constants."""
        symbol = self.given(name, definition, meaning)
        self._definitions[symbol] = definition
        return symbol

    def disguise(
        self, value: sp.Expr, above: Sequence[sp.Expr], below: Sequence[sp.Expr]
    ) -> sp.Symbol:
        """A plain symbol for a value that is known to lie above some points and below others."""
        symbol = next((x for x, known in self.disguised.items() if known == value), None)
        if symbol is None:
            self.disguised[symbol := self.symbol("b", real=True)] = value
            self.steps.define("A value of the new variable", symbol, value)
            self.order.inherit(symbol, value)
        self.order.place(symbol, above, below)
        return symbol

    def prove(
        self, name: str, lhs: sp.Expr, rhs: sp.Expr, equal: Mapping[sp.Symbol, sp.Expr]
    ) -> None:
        """Record an identity that follows from the definitions, and from `equal`."""
        self.steps.prove(name, lhs, rhs, on=self.defining(sp.Tuple(lhs, rhs), equal))

    def defining(self, claim: sp.Basic, equal: Mapping[sp.Symbol, sp.Expr]) -> Domain:
        """The definitions that a claim uses, with their radicands positive."""
        known = {**self._definitions, **equal}
        parts = list(nodes(claim, known))
        radicands = {x.base for x in parts if x.is_Pow and not x.exp.is_Integer}
        return Domain(
            "by the definitions",
            equal={x: value for x, value in known.items() if x in parts},
            positive=sorted(radicands, key=sp.default_sort_key),
        )

    def value(self, expression: sp.Expr) -> sp.Expr:
        """`expression` in the user's symbols and the withheld numbers."""
        expression = sp.sympify(expression, strict=True)
        if expression not in self._values:
            self._values[expression] = self._put_in(expression)
        return self._values[expression]

    def _put_in(self, expression: sp.Expr) -> sp.Expr:
        if not isinstance(expression, sp.Add | sp.Mul | sp.Pow | sp.Function):
            return expression
        arguments = tuple(map(self.value, expression.args))
        if arguments == expression.args:
            return expression
        if expression.is_Pow and not expression.exp.is_Integer:
            return self.power(*arguments)
        return expression.func(*arguments)

    def power(self, base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
        """A fractional power, of a complex number or of one that is not negative."""
        base = self.neat(base)
        if self.is_number(base) and (is_hard_radicand(base) or holds_root(base)):
            if base not in self._radicands:
                kind = "complex" if self.is_complex(base) else "nonnegative"
                self._radicands[base] = name = self.symbol("y", **{kind: True})
                self.withheld[name] = base
                self.steps.define("A radicand", name, base)
            base = self._radicands[base]
        return self.neat(square_root(base) if exponent == sp.S.Half else base**exponent)

    def is_number(self, value: sp.Expr) -> bool:
        return bool(value.free_symbols <= self.withheld.keys())

    def is_complex(self, value: sp.Expr) -> bool:
        """False if a value is visibly real."""
        if isinstance(value, sp.re | sp.im):
            return False
        if value in self.withheld:
            return not value.is_real
        return value is sp.I or any(map(self.is_complex, value.args))

    def neat(self, expression: sp.Expr) -> sp.Expr:
        """The value of `expression`, simplified if that is quick."""
        value = self.value(expression)
        if value.is_Atom or holds_root(value):
            return value
        if self.is_number(value) or value.has(sp.Function) or self.is_complex(value):
            return shortened(value)
        if not is_workable(value) or size(product := tidy(value, self.order.domain)) > size(value):
            return value
        factors = []
        for factor in sp.Mul.make_args(product):
            base, exponent = factor.as_base_exp()
            negative = base.is_Add and exponent.is_Integer and self.order.sign(base) == -1
            factors += [(-1) ** exponent, (-base) ** exponent] if negative else [factor]
        return sp.Mul(*factors)

    def shown(self, expression: sp.Expr) -> str:
        """For messages."""
        value = self.value(expression)
        if value.free_symbols and self.is_number(value):
            return str(enclose(value, 40, self.withheld).real.str(10, radius=False))
        return str(value.xreplace(self.withheld).xreplace(self.disguised))


def _is_plain(number: sp.Expr) -> bool:
    if size(number) > _LARGEST_PLAIN_NUMBER or holds_root(number):
        return False
    # SymPy takes the sign of a sum from a few digits, and may get it wrong after cancellation.
    sums = (x for x in nodes(number, {}) if x.is_Add and x.is_number)
    with working_precision(64):
        return all(abs(enclose(x, 2)) * 10**12 > abs(enclose(y, 2)) for x in sums for y in x.args)
