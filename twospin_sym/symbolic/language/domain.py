"""Where a statement holds."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from graphlib import CycleError, TopologicalSorter
from numbers import Number

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean

from twospin_sym.errors import InputError
from twospin_sym.stored import Reduced, record_of_fields
from twospin_sym.symbolic.language.definitions import BINDING as BINDING
from twospin_sym.symbolic.language.definitions import defined_in, written_out
from twospin_sym.symbolic.language.symbols import is_real
from twospin_sym.symbolic.limits import deeply, require_within_limits
from twospin_sym.symbolic.text.notebook import Displayed, Row, listed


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
class Domain(Displayed):
    """The hypotheses of a step. A symbol's own `positive` or `nonnegative` flag counts too.

    Attributes:
        text: the domain in words, for readers.
        equal: symbols that stand for expressions.
        zero: expressions that vanish, each under the symbol that it is used to eliminate.
        positive: expressions that are positive.
        chart: symbols in terms of positive ones. It is a hypothesis like the others:
            `{x: p / (1 + p)}` says 0 < x < 1.
        nonnegative: expressions that are positive or zero.
        nonzero: expressions that do not vanish.
        over: an interval (t, a, b) with a ≤ t ≤ b. A hypothesis on undefined functions that holds
            t is then one for all a < t < b.
    """

    text: str = "wherever both sides are defined"
    equal: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    zero: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    positive: Iterable[sp.Expr] = ()
    chart: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    nonnegative: Iterable[sp.Expr] = ()
    nonzero: Iterable[sp.Expr] = ()
    over: tuple[sp.Expr, ...] = ()

    @deeply()
    def __post_init__(self) -> None:
        if not isinstance(self.text, str):
            raise InputError('a domain begins with its text: Domain("x > 0", positive=[x])')
        for name in ("positive", "nonnegative", "nonzero"):
            if not isinstance(given := getattr(self, name), Iterable):
                raise InputError(f"`{name}` must be a list of expressions")
            object.__setattr__(self, name, tuple(map(as_expression, given)))
        for name in ("equal", "zero", "chart"):
            given = getattr(self, name)
            if not isinstance(given, Mapping) or not all(isinstance(x, sp.Expr) for x in given):
                raise InputError(f"`{name}` must be a dict from symbols to expressions")
            object.__setattr__(self, name, {x: as_expression(y) for x, y in given.items()})
        require_within_limits([*self.equal.values(), *self.chart.values(), *self.constraints])
        if self.over != ():
            object.__setattr__(self, "over", self._interval())
        # Over an interval, one for a function is an equation and no definition.
        names = {x: y for x, y in self.equal.items() if not (self.over and x.has(AppliedUndef))}
        needs = {x: defined_in(value, names) for x, value in names.items()}
        try:
            TopologicalSorter(needs).prepare()
        except CycleError as error:
            raise InputError(f"{min(map(str, error.args[1]))} is defined by itself") from None

    def _interval(self) -> tuple[sp.Expr, ...]:
        if isinstance(self.over, tuple | list) and len(self.over) == 3:
            t, a, b = map(as_expression, self.over)
            is_free = not any(t in x for x in (self.equal, self.zero, self.chart))
            is_finite = not a.is_infinite and (b is sp.oo or not b.is_infinite)
            moves = sp.Tuple(a, b).xreplace(dict(self.equal)).has(t)
            if t.is_Symbol and is_real(t) and not (t.is_integer or moves) and is_free and is_finite:
                return t, a, b
        raise InputError("`over` is (t, a, b), for a free real symbol t from a finite a up to b")

    def __reduce__(self) -> Reduced:
        return record_of_fields("domain", self)

    def _rows(self) -> list[Row]:
        stated = [(x, "=", y) for x, y in (*self.equal.items(), *self.chart.items())]
        signs = {"=": self.zero.values(), ">": self.positive, "≥": self.nonnegative}
        stated += [(x, sign, 0) for sign, xs in (signs | {"≠": self.nonzero}).items() for x in xs]
        if self.over:
            t, a, b = self.over
            stated += [(t, "≥", a), *[(t, "≤", b)] * (b is not sp.oo)]
        return [Row([self.text], is_heading=True), *[listed("where", stated)] * bool(stated)]

    def also(
        self,
        text: str = "",
        *,
        equal: Mapping[sp.Symbol, sp.Expr] | None = None,
        zero: Mapping[sp.Symbol, sp.Expr] | None = None,
        positive: Iterable[sp.Expr] = (),
        chart: Mapping[sp.Symbol, sp.Expr] | None = None,
        nonnegative: Iterable[sp.Expr] = (),
        nonzero: Iterable[sp.Expr] = (),
        over: tuple[sp.Expr, ...] = (),
    ) -> Domain:
        """This domain with further hypotheses."""
        return replace(
            self,
            text=f"{self.text}; {text}" if text else self.text,
            equal={**self.equal, **(equal or {})},
            zero={**self.zero, **(zero or {})},
            positive=(*self.positive, *positive),
            chart={**self.chart, **(chart or {})},
            nonnegative=(*self.nonnegative, *nonnegative),
            nonzero=(*self.nonzero, *nonzero),
            over=over or self.over,
        )

    def expand(self, expression: sp.Expr, holding: Collection[sp.Symbol] = ()) -> sp.Expr:
        """`expression` with every symbol of `equal` written out, except those of `holding`."""
        if not isinstance(expression, sp.Basic | sp.MatrixBase | sp.NDimArray):
            expression = as_expression(expression)
        return written_out(expression, {x: y for x, y in self.equal.items() if x not in holding})

    @deeply()
    def definitions_in(self, expressions: Iterable[sp.Basic]) -> dict[sp.Symbol, sp.Expr]:
        """The part of `equal` that writing these expressions out would use."""
        used: set[sp.Symbol] = set()
        waiting, kinds = list(expressions), {type(x) for x in self.equal}
        while waiting and kinds:
            found = {x for x in waiting.pop().atoms(*kinds) if x in self.equal and x not in used}
            waiting += [self.equal[x] for x in found]
            used |= found
        return {x: value for x, value in self.equal.items() if x in used}

    @property
    def constraints(self) -> tuple[sp.Expr, ...]:
        """The expressions of which a sign is stated, or that they vanish or do not."""
        return (*self.positive, *self.nonnegative, *self.nonzero, *self.zero.values())


EVERYWHERE = Domain()
