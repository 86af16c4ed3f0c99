"""Where a statement holds."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from numbers import Number

import sympy as sp
from sympy.logic.boolalg import Boolean

from twospin_sym.errors import InputError


def as_expression(value: object) -> sp.Expr:
    """A number or SymPy expression as the latter. Text is never parsed."""
    if isinstance(value, Number) and not isinstance(value, bool):
        value = sp.sympify(value, strict=True)
    if isinstance(value, sp.Expr):
        return value
    advice = ""
    if isinstance(value, bool | Boolean):
        advice = "; write a − b, not a comparison of a and b"
    elif isinstance(value, list | tuple):
        advice = "; for several values use a Matrix"
    raise InputError(f"{value!r} is not a SymPy expression{advice}")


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
        if not isinstance(self.text, str):
            raise InputError('a domain begins with its text: Domain("x > 0", positive=[x])')
        if not isinstance(self.positive, Iterable):
            raise InputError("`positive` must be a list of expressions")
        object.__setattr__(self, "positive", tuple(map(as_expression, self.positive)))
        for name in ("equal", "zero", "chart"):
            if not isinstance(given := getattr(self, name), Mapping):
                raise InputError(f"`{name}` must be a dict from symbols to expressions")
            object.__setattr__(self, name, {x: as_expression(y) for x, y in given.items()})
        needs = {x: value.free_symbols & self.equal.keys() for x, value in self.equal.items()}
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
