"""The steps of one integral, held back until it is known which way leads to the answer."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple

import sympy as sp

from twospin_sym.errors import InputError
from twospin_sym.symbolic.language.domain import Domain
from twospin_sym.symbolic.steps.derivation import Derivation


class _Step(NamedTuple):
    method: Callable[..., object]
    name: str
    arguments: tuple[sp.Basic, ...]
    on: Domain | None
    defines: sp.Symbol | None = None


class PendingSteps:
    """False if nobody asked for the steps. A refusal leaves the derivation as it was."""

    def __init__(self, derivation: Derivation | None) -> None:
        if derivation is not None and not isinstance(derivation, Derivation):
            raise InputError(f"derivation must be a Derivation, not {type(derivation).__name__}")
        self._derivation = derivation
        self._steps: list[_Step] = []

    def __bool__(self) -> bool:
        return self._derivation is not None

    def define(self, name: str, symbol: sp.Symbol, value: sp.Expr) -> None:
        self._steps.append(_Step(Derivation.define, name, (symbol, value), None, symbol))

    def introduce(self, meanings: Mapping[sp.Symbol, str]) -> None:
        """Say what symbols stand for, unless that is said already."""
        named = {step.defines for step in self._steps}
        self._steps += [
            _Step(_introduce, meaning, (symbol,), None, symbol)
            for symbol, meaning in meanings.items()
            if symbol not in named
        ]

    def prove(self, name: str, lhs: sp.Basic, rhs: sp.Basic, on: Domain) -> None:
        if lhs != rhs:
            self.add(Derivation.prove, name, lhs, rhs, on=on)

    def antiderivative(self, name: str, f: sp.Expr, x: sp.Symbol, F: sp.Expr, on: Domain) -> None:
        self.add(Derivation.prove_antiderivative, name, f, x, F, on=on)

    def add(
        self,
        method: Callable[..., object],
        name: str,
        *arguments: sp.Basic,
        on: Domain | None = None,
    ) -> None:
        """Call a method of `Derivation` later, unless the same step is there already."""
        if (step := _Step(method, name, arguments, on)) not in self._steps:
            self._steps.append(step)

    @contextmanager
    def tentatively(self) -> Iterator[None]:
        """Forget the steps of a way that is refused. Its constants may serve another."""
        start = len(self._steps)
        try:
            yield
        except InputError:
            self._steps[start:] = [step for step in self._steps[start:] if step.defines]
            raise

    def write(self) -> None:
        """Prove and append the steps, leaving out the constants that none of them uses."""
        used: set[sp.Symbol] = set()
        needed = []
        for step in reversed(self._steps if self else []):
            if step.defines is None or step.defines in used:
                needed.append(step)
                used.update(*(x.atoms(sp.Symbol) for x in step.arguments))
        for method, name, arguments, on, _ in reversed(needed):
            method(self._derivation, name, *arguments, **({"on": on} if on else {}))


def _introduce(derivation: Derivation, meaning: str, symbol: sp.Symbol) -> None:
    derivation.introduce({symbol: meaning})
