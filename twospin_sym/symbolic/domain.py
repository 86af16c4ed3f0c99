"""Where a statement holds."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter

import sympy as sp

from twospin_sym.errors import InputError


@dataclass(frozen=True)
class Domain:
    """The hypotheses of a step. A symbol's own `positive` or `nonnegative` flag counts too.

    Attributes:
        text: the domain in words, for readers.
        equal: symbols that stand for expressions.
        zero: expressions that vanish, each under the symbol that it is used to eliminate.
        positive: expressions that are positive.
        chart: symbols in terms of positive ones, covering the whole domain. It decides signs:
            `{x: p / (1 + p)}` says 0 < x < 1.
    """

    text: str = "wherever both sides are defined"
    equal: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    zero: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    positive: Iterable[sp.Expr] = ()
    chart: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)

    def __post_init__(self) -> None:
        object.__setattr__(self, "positive", tuple(self.positive))
        values = {x: sp.sympify(value, strict=True) for x, value in self.equal.items()}
        needs = {x: value.free_symbols & values.keys() for x, value in values.items()}
        try:
            TopologicalSorter(needs).prepare()
        except CycleError as error:
            raise InputError(f"{min(map(str, error.args[1]))} is defined by itself") from None

    def also(
        self,
        text: str = "",
        *,
        equal: Mapping[sp.Symbol, sp.Expr] | None = None,
        zero: Mapping[sp.Symbol, sp.Expr] | None = None,
        positive: Iterable[sp.Expr] = (),
        chart: Mapping[sp.Symbol, sp.Expr] | None = None,
    ) -> Domain:
        """This domain with further hypotheses."""
        return Domain(
            f"{self.text}; {text}" if text else self.text,
            {**self.equal, **(equal or {})},
            {**self.zero, **(zero or {})},
            (*self.positive, *positive),
            {**self.chart, **(chart or {})},
        )

    def expand(self, expression: sp.Expr, holding: sp.Symbol | None = None) -> sp.Expr:
        """`expression` with every symbol of `equal` written out, except `holding`."""
        definitions = {x: value for x, value in self.equal.items() if x != holding}
        for _ in definitions:
            before, expression = expression, expression.xreplace(definitions)
            if expression == before:
                break
        return expression


EVERYWHERE = Domain()
