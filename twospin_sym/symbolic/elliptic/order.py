"""Signs and comparisons: of numbers by balls, of symbols by the prover from the stated order."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import combinations, pairwise
from typing import Protocol, TypeVar

import sympy as sp

from twospin_sym.errors import InputError, ProofError
from twospin_sym.symbolic.elliptic.pending_steps import PendingSteps
from twospin_sym.symbolic.elliptic.shorten import in_half_angles
from twospin_sym.symbolic.language.domain import Domain
from twospin_sym.symbolic.language.enclosures import enclose
from twospin_sym.symbolic.search.simplify import is_empty, sign_of
from twospin_sym.symbolic.steps.derivation import Derivation
from twospin_sym.symbolic.text.terminal import readable

Chain = Sequence[sp.Expr]  # in ascending order
Case = TypeVar("Case")

_OFFSETS = (0, -1, 1, -2, 2, -3, 3, -4)
_BOUND_BITS = 40


class _Values(Protocol):
    """What an order needs of the `Constants` that own it."""

    steps: PendingSteps
    withheld: dict[sp.Symbol, sp.Expr]

    def value(self, expression: sp.Expr) -> sp.Expr: ...
    def neat(self, expression: sp.Expr) -> sp.Expr: ...
    def shown(self, expression: sp.Expr) -> str: ...
    def is_number(self, value: sp.Expr) -> bool: ...
    def is_complex(self, value: sp.Expr) -> bool: ...


class Order:
    """Decides for expressions in the named constants. `domain` is the order, for the prover."""

    def __init__(self, chains: Sequence[Chain], values: _Values) -> None:
        self._chains, self._values = list(chains), values
        self.domain = _ordered(chains)

    def require_consistent(self) -> None:
        for low, high in (pair for chain in self._chains for pair in pairwise(chain)):
            if self._values.is_number(high - low) and self.sign(high - low) != 1:
                raise InputError(f"the order is contradictory: {low} < {high} cannot hold")
        with suppress(ProofError):  # a function that the prover does not know
            if self.domain.positive and is_empty(self.domain):
                raise InputError(f"the order is contradictory: {self.domain.text} cannot hold")

    def inherit(self, symbol: sp.Symbol, value: sp.Expr) -> None:
        """What is stated of a value holds for the symbol that stands for it."""
        stated = [chain for chain in self._chains if any(x.has(value) for x in chain)]
        self._extend([[x.xreplace({value: symbol}) for x in chain] for chain in stated])

    def place(self, symbol: sp.Symbol, above: Sequence[sp.Expr], below: Sequence[sp.Expr]) -> None:
        """The symbol lies above some points and below others."""
        self._extend([[x, symbol] for x in above] + [[symbol, x] for x in below])

    def _extend(self, chains: Sequence[Chain]) -> None:
        self._chains += chains
        self.domain = _ordered(self._chains)

    def sign(self, expression: sp.Expr) -> int | None:
        """−1, 0 or 1; None if the stated order does not decide it. Of a number, its real part's."""
        values = self._values
        if values.is_number(value := values.value(expression)):
            ball = enclose(sp.re(value, evaluate=False), 2, values.withheld).real
            return int(ball > 0) - int(ball < 0)
        if values.is_complex(value) and values.is_complex(value := values.neat(value)):
            return None
        if _is_multiple_of_square(square := in_half_angles(value)):
            value = square  # the prover takes seconds to see a square in 1 − cos²2a
        number, rest = value.as_independent(
            *value.free_symbols - values.withheld.keys(), as_Add=False
        )
        try:
            sign = sign_of(rest, self.domain.also(positive=self._bounds(rest)))
        except ProofError:  # a function that the prover does not know
            return None
        return None if sign is None else sign * (self.sign(number) or 0)

    def _bounds(self, value: sp.Expr) -> list[sp.Expr]:
        """What the prover is told of the withheld numbers in a value: close rational bounds."""
        bounds = []
        for name in sorted(value.free_symbols & self._values.withheld.keys(), key=str):
            ball = enclose(name, _BOUND_BITS + 2, self._values.withheld).real
            middle = sp.Rational(str(ball.mid().fmpq()))
            margin = abs(middle) / 2**_BOUND_BITS
            bounds += [name - middle + margin, middle + margin - name] if margin else []
        return bounds

    def cases(self, conditions: Mapping[Case, sp.Expr]) -> list[tuple[Case, sp.Expr | None]]:
        """The case whose condition is positive; or all that may be, each with its condition.

        Of a complex number the real part counts. Complex symbols give the first case.
        """
        values = map(self._values.neat, conditions.values())
        if any(self._values.is_complex(x) and not self._values.is_number(x) for x in values):
            return [(next(iter(conditions)), None)]
        signs = {case: self.sign(x) for case, x in conditions.items()}
        certain: list[tuple[Case, sp.Expr | None]] = [
            (case, None) for case, sign in signs.items() if sign == 1
        ]
        possible = [(case, x) for case, x in conditions.items() if signs[case] is None]
        return certain[:1] or possible or [(next(iter(conditions)), None)]

    def vanishes(self, expression: sp.Expr) -> bool:
        """True for zero. What is zero only for special values of the symbols is not."""
        value = self._values.neat(expression)
        if value == 0 or not self._values.is_number(value):
            return bool(value == 0)
        if not enclose(value, 2, self._values.withheld).is_zero():
            return False
        self._values.steps.add(Derivation.record_coincidence, "A coincidence", expression)
        return True

    def compare(self, x: sp.Expr, y: sp.Expr) -> int:
        """The sign of x − y, where either may be infinite."""
        if x.is_infinite or y.is_infinite:
            return 0 if x == y else 1 if x is sp.oo or y is -sp.oo else -1
        if self.vanishes(x - y):
            return 0
        if sign := self.sign(x - y):
            return sign
        # A withheld number may equal one in the order, which no bounds can show.
        for low, high in (pair for chain in self._chains for pair in combinations(chain, 2)):
            for sign, (small, large) in ((-1, (x, y)), (1, (y, x))):
                if self._is_at_most(small, low) and self._is_at_most(high, large):
                    return sign
        shown = self._values.shown
        example = ", ".join(map(shown, (y, x) if y == 0 else (x, y)))
        raise InputError(
            f"cannot tell whether {shown(x)} is below or above {shown(y)}; "
            f"list them in ascending order, as in order=[{example}]"
        )

    def _is_at_most(self, x: sp.Expr, y: sp.Expr) -> bool:
        return self._values.is_number(self._values.value(y - x)) and self.sign(y - x) != -1

    def floor(self, x: sp.Expr, step: sp.Expr) -> int | None:
        """A k with k·step ≤ x ≤ (k + 1)·step, if one is known."""
        guess = 0
        if self._values.is_number(x):
            ratio = enclose(x / step, 8, self._values.withheld).real
            bits = 16 + max(0, int(ratio.mid().fmpq().floor()).bit_length())
            guess = int(enclose(x / step, bits, self._values.withheld).real.mid().fmpq().floor())
        for k in (guess + x for x in _OFFSETS):
            with suppress(InputError):
                if self.compare(x, k * step) >= 0 >= self.compare(x, (k + 1) * step):
                    return k
        return None

    def required_sign(self, expression: sp.Expr, role: str) -> int:
        if sign := self.sign(expression):
            return sign
        _, open_part = self._values.value(expression).as_coeff_Mul()
        base, exponent = open_part.as_base_exp()
        example = self._values.shown(base if exponent.is_odd else open_part)
        raise InputError(
            f"cannot tell the sign of {self._values.shown(expression)}, {role}; declare its "
            f"symbols positive, or state the sign, as in order=[0, {example}]"
        )


def _ordered(chains: Sequence[Chain]) -> Domain:
    gaps = [high - low for chain in chains for low, high in combinations(chain, 2)]
    text = ", ".join(" < ".join(map(readable, chain)) for chain in chains)
    return Domain(text, positive=[gap for gap in gaps if gap.free_symbols])


def _is_multiple_of_square(value: sp.Expr) -> bool:
    return bool(value.as_coeff_Mul()[1].as_base_exp()[1].is_even)
