"""The named constants of one reduction: their values, their signs and their record."""

from collections.abc import Iterable, Sequence
from itertools import combinations, count, pairwise

import sympy as sp

from twospin_sym.errors import InputError, ProofError
from twospin_sym.numbers.precision import working_precision
from twospin_sym.symbolic.algebra import Algebra
from twospin_sym.symbolic.balls import BallNumber, enclose, nodes
from twospin_sym.symbolic.derivation import Derivation
from twospin_sym.symbolic.domain import Domain
from twospin_sym.symbolic.elliptic.order import Chain, ordered_domain
from twospin_sym.symbolic.elliptic.surds import is_hard_radicand, rationalised, size
from twospin_sym.symbolic.step import Status, Step

_LARGEST_PLAIN_NUMBER = 40
_LARGEST_TIDIED_NUMBER = 70
_LARGEST_TIDIED = 400


class Constants:
    """The reduction is written in named constants, so its proofs are the same for all inputs.

    A long or complex number, or a root with no radicals, keeps its name until the very end:
    SymPy is slow with such numbers, and balls give their signs.

    Attributes:
        derivation: where the steps go, if anybody asked for them.
        domain: the stated order.
        definitions: the constants that are defined by earlier ones.
        withheld: the numbers that keep their names.
    """

    def __init__(
        self, symbols: Iterable[sp.Symbol], chains: Sequence[Chain], derivation: Derivation | None
    ) -> None:
        self.derivation = derivation
        self.domain = ordered_domain(chains)
        self.definitions: dict[sp.Symbol, sp.Expr] = {}
        self.withheld: dict[sp.Symbol, sp.Expr] = {}
        self._values: dict[sp.Expr, sp.Expr] = {}
        self._radicands: dict[sp.Expr, sp.Symbol] = {}
        self._chains = chains
        try:
            self._algebra = Algebra(self.domain)
        except ProofError as error:
            raise InputError(f"the order is contradictory: {error}") from None
        earlier = [step.lhs for step in derivation.steps] if derivation else []
        self._names = {x.name for x in (*symbols, *earlier) if isinstance(x, sp.Symbol)}
        for low, high in (pair for chain in chains for pair in pairwise(chain)):
            if self.sign(high - low) in (0, -1):
                raise InputError(f"the order is contradictory: {low} < {high} cannot hold")

    def given(self, name: str, value: sp.Expr, meaning: str) -> sp.Symbol:
        """Name a value of which the proofs need to know nothing."""
        candidates = (f"{name}_{i}" if i > 1 else name for i in count(1))
        name = next(x for x in candidates if x not in self._names)
        self._names.add(name)
        neat = self.neat(value)
        symbol = sp.Symbol(name, **{"complex" if self.is_complex(neat) else "real": True})
        if self.is_number(neat) and not _is_plain(neat):
            self.withheld[symbol] = neat
        else:
            self._values[symbol] = neat
        if self.derivation:
            self.derivation.define(meaning, symbol, value)
        return symbol

    def let(self, name: str, definition: sp.Expr, meaning: str) -> sp.Symbol:
        """Name an expression in earlier constants."""
        symbol = self.given(name, definition, meaning)
        self.definitions[symbol] = definition
        return symbol

    def defined(self) -> Domain:
        """The domain on which the definitions so far hold."""
        return Domain("by the definitions", equal=dict(self.definitions))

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
            base, exponent = arguments
            base = self.neat(base) if self.is_complex(base) else base
            if self.is_number(base) and is_hard_radicand(base):
                name = sp.Dummy(**{"complex" if self.is_complex(base) else "nonnegative": True})
                name = self._radicands.setdefault(base, name)
                self.withheld[name] = base
                return name**exponent
            return base**exponent
        return expression.func(*arguments)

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
        if value.is_Atom or size(value) > _LARGEST_TIDIED or any(map(_is_root, nodes(value, {}))):
            return value
        if not value.free_symbols:
            return rationalised(value)
        radicands = (x.base for x in value.atoms(sp.Pow) if not x.exp.is_Integer)
        if value.has(sp.Function) or any(map(self.is_complex, radicands)):
            return value  # the prover's algebra is for real radicands
        if self.is_complex(value):
            product = self._factored(value) if size(value) <= _LARGEST_TIDIED_NUMBER else value
            return value if self.is_complex(product) else product
        if self.is_number(value):
            small = size(value) <= _LARGEST_TIDIED_NUMBER
            return min(self._factored(value), value, key=size) if small else value
        if size(product := self._factored(value)) > 1.5 * size(value):
            return value
        factors = []
        for factor in sp.Mul.make_args(product):
            base, exponent = factor.as_base_exp()
            negative = base.is_Add and exponent.is_Integer and self.sign(base) == -1
            factors += [(-1) ** exponent, (-base) ** exponent] if negative else [factor]
        return sp.Mul(*factors)

    def _factored(self, value: sp.Expr) -> sp.Expr:
        return self._algebra.original(self._algebra.factored(self._algebra.rational(value)))

    def sign(self, expression: sp.Expr) -> int | None:
        """−1, 0 or 1; None if the stated order does not decide it. Of a number, its real part's."""
        value = self.value(expression)
        if self.is_number(value):
            ball = enclose(sp.re(value, evaluate=False), 2, self.withheld).real
            return int(ball > 0) - int(ball < 0)
        if self.is_complex(value) and self.is_complex(value := self.neat(value)):
            return None
        number, rest = value.as_independent(
            *value.free_symbols - self.withheld.keys(), as_Add=False
        )
        rational = self._algebra.rational(rest)
        if self._algebra.factored(rational) == 0:
            return 0
        sign = self._algebra.signs.of(rational)
        return None if sign is None else sign.value * (self.sign(number) or 0)

    def vanishes(self, expression: sp.Expr) -> bool:
        """True for zero. What is zero only for special values of the symbols is not."""
        value = self.neat(expression)
        if value == 0 or not self.is_number(value):
            return bool(value == 0)
        if not enclose(value, 2, self.withheld).is_zero():
            return False
        if self.derivation:
            step = Step("A coincidence", Status.NUMERICAL, expression, "=", sp.S.Zero)
            self.derivation.steps.append(step)
        return True

    def compare(self, x: sp.Expr, y: sp.Expr) -> int:
        """The sign of x − y, where either may be infinite."""
        if x.is_infinite or y.is_infinite:
            return 0 if x == y else 1 if x is sp.oo or y is -sp.oo else -1
        if self.vanishes(x - y):
            return 0
        if sign := self.sign(x - y):
            return sign
        for low, high in (pair for chain in self._chains for pair in combinations(chain, 2)):
            for sign, (small, large) in ((-1, (x, y)), (1, (y, x))):
                if self.sign(low - small) in (0, 1) and self.sign(large - high) in (0, 1):
                    return sign
        raise InputError(
            f"cannot tell whether {self.shown(x)} is below or above {self.shown(y)}; "
            "list them in ascending order, as in order=[x, y]"
        )

    def required_sign(self, expression: sp.Expr, role: str) -> int:
        if sign := self.sign(expression):
            return sign
        raise InputError(
            f"cannot tell the sign of {self.shown(expression)}, {role}; declare its symbols "
            "positive, or state the sign, as in order=[0, x]"
        )

    def shown(self, expression: sp.Expr) -> str:
        """For messages."""
        value = self.value(expression)
        if value.free_symbols and self.is_number(value):
            return str(enclose(value, 40, self.withheld).real.str(10, radius=False))
        return str(value.xreplace(self.withheld))


def _is_root(node: sp.Basic) -> bool:
    return isinstance(node, sp.CRootOf | BallNumber)


def _is_plain(number: sp.Expr) -> bool:
    parts = list(nodes(number, {}))
    if size(number) > _LARGEST_PLAIN_NUMBER or any(map(_is_root, parts)):
        return False
    # SymPy takes the sign of a sum from a few digits, and may get it wrong after cancellation.
    sums = (x for x in parts if x.is_Add and x.is_number)
    with working_precision(64):
        return all(abs(enclose(x, 2)) * 10**12 > abs(enclose(y, 2)) for x in sums for y in x.args)
