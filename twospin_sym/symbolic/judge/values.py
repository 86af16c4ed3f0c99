"""The values of expressions at one point, at one precision."""

from __future__ import annotations

import operator
import random
from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from typing import Any, ClassVar

import sympy as sp
from sympy.core.function import AppliedUndef

from twospin_sym.symbolic.judge.arithmetic import (
    Context,
    Number,
    Undefined,
    Unknown,
    is_exact,
    mixable,
    power,
    product,
    real,
    total,
)
from twospin_sym.symbolic.judge.principal_values import (
    CONSTANTS,
    FUNCTIONS,
    applied,
    hypergeometric,
)
from twospin_sym.symbolic.judge.walks import Definitions, Memo

_MOST_TERMS = 1000
_LOST_BITS = 40
TESTS = {
    "==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le,
    ">": operator.gt, ">=": operator.ge,
}  # fmt: skip


def is_complex(value: sp.Expr) -> bool:
    """Whether a symbol or undefined function was declared complex. A plain one is real."""
    return value.is_extended_real is False or bool(value.is_complex and not value.is_real)


def holds(test: Any, compared: Callable[[Any], bool]) -> bool:
    """The truth of a condition, from that of its comparisons."""
    if test.is_Relational:
        return compared(test)
    if test.is_Symbol or not isinstance(test, sp.logic.boolalg.Boolean):
        raise Unknown(f"it does not know the condition {test}")
    return bool(test.func(*(holds(x, compared) for x in test.args)))


def is_endless(x: sp.Basic) -> bool:
    return isinstance(x, sp.Sum | sp.Product) and any(y.is_infinite for y in x.limits[-1][1:])


def term_of(series: sp.Sum | sp.Product) -> tuple[sp.Expr, sp.Symbol]:
    """The term of a sum or product, and its index."""
    *inner, (index, *_) = series.limits
    return series.func(series.function, *inner) if inner else series.function, index


def terms_of(
    series: sp.Sum | sp.Product, value_of: Callable[[sp.Expr], Number]
) -> tuple[sp.Expr, sp.Symbol, range]:
    """With the values of its index. As in SymPy, one that runs backward takes terms away."""
    first, last = map(value_of, series.limits[-1][1:])
    if not (type(first) is type(last) is int and abs(last - first) < _MOST_TERMS):
        raise Undefined
    term, index = term_of(series)
    if last < first - 1:
        return -term if isinstance(series, sp.Sum) else 1 / term, index, range(last + 1, first)
    return term, index, range(first, last + 1)


def tails_of(
    series: sp.Sum | sp.Product, value_of: Callable[[sp.Expr], Number]
) -> list[tuple[int, int]]:
    """Of one with an infinite end: each run of its index, as a first value and a step."""
    first, last = series.limits[-1][1:]
    if (first, last) == (-sp.oo, sp.oo):
        return [(0, 1), (-1, -1)]
    start, step = (first, 1) if last is sp.oo else (last, -1)
    if (step < 0 and first is not -sp.oo) or type(value := value_of(start)) is not int:
        raise Undefined
    return [(value, step)]


@dataclass
class Values:
    """Call it with an expression for its value. Each subexpression is computed once.

    Attributes:
        exact: gives the value of a free symbol.
        definitions: what symbols stand for. They follow a variable that is moved.
        reals: the defined symbols that have no value unless it is real.
        held: values that stay as they are when a variable is moved.
        seed: of the smooth functions that stand in for undefined ones.
        shake: if given, it stirs every rounding error. What stays the same over several shaken
            runs is no artefact of rounding.
        side: from which a limit is taken that is claimed of both.
    """

    ctx: Context
    exact: Callable[[sp.Symbol], sp.Expr]
    definitions: Definitions
    reals: Set[sp.Expr]
    seed: int
    shake: random.Random | None = None
    side: int = 1
    integrating: bool = False
    held: dict[sp.Expr, Number] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.of: Memo[Number] = Memo(
            (lambda x: self._stirred(self._computed(x))) if self.shake else self._computed
        )

    def __call__(self, expression: sp.Expr) -> Number:
        """The value as mpmath's number. `of` gives an exact one where there is one."""
        return self.ctx.convert(mixable(self.ctx, self.of(expression)))

    def moved(self, places: Mapping[sp.Expr, Number]) -> Values:
        return replace(self, held={**self.held, **places})

    def function(self, x: sp.Expr) -> tuple[Callable[..., Number], Sequence[sp.Expr]] | None:
        """If it is a call: what is called, as a function of numbers, and the arguments."""
        name = "UnevaluatedExpr" if isinstance(x, sp.UnevaluatedExpr) else type(x).__name__
        if isinstance(x, AppliedUndef):
            return partial(self._stand_in, x, name), x.args
        if name in FUNCTIONS:
            return partial(applied, self.ctx, name, FUNCTIONS[name]), x.args
        if isinstance(x, sp.Indexed):
            indices = [getattr(i, "label", i) for i in x.indices]
            return partial(self._stand_in, x, f"{x.base}[]"), indices
        if isinstance(x, sp.hyper):
            function = partial(applied, self.ctx, name, hypergeometric(len(x.ap)))
            return function, (*x.ap, *x.bq, x.argument)
        return None

    def _computed(self, x: sp.Expr) -> Number:
        if x.is_Mul:
            return product(self.ctx, *map(self.of, x.args))
        if x.is_Add:
            return self._sum(*map(self.of, x.args))
        if x.is_Pow:
            return self._called(partial(power, self.ctx), *map(self.of, x.args))
        if x.is_Rational:
            return x.p if x.q == 1 else Fraction(x.p, x.q)
        if x in self.held:
            return self.held[x]
        if x in self.definitions:
            value = self.of(self.definitions[x])
            return real(self.ctx, value) if x in self.reals else value
        if x.is_Symbol:
            given = self.exact(x)
            return self._computed(given) if given.is_Rational else self.of(given)
        if call := self.function(x):
            arguments = [*map(self.of, call[1])]
            return self._perhaps_zero(self._called(call[0], *arguments), arguments)
        name = type(x).__name__
        if name in CONSTANTS:
            return +getattr(self.ctx, CONSTANTS[name])
        if name in self.CONSTRUCTS:
            return self.CONSTRUCTS[name](self, x)
        if x in (sp.nan, sp.zoo, sp.oo, -sp.oo):
            raise Undefined
        raise Unknown(f"it does not know {name}")

    def _called(self, function: Callable[..., Number], *arguments: Number) -> Number:
        """An inexact result has rounded its exact arguments, and that error is stirred too."""
        value = function(*arguments)
        if not self.shake or is_exact(value):
            return value
        rounded = [is_exact(x) and not (x.denominator <= 2 and abs(x) < 2**53) for x in arguments]
        if not any(rounded):
            return value
        pairs = zip(arguments, rounded, strict=True)
        return function(
            *(self._stirred(self.ctx.convert(mixable(self.ctx, x))) if y else x for x, y in pairs)
        )

    def _stirred(self, value: Number) -> Number:
        if not self.shake or is_exact(value):
            return value
        error = self.shake.uniform(-256, 256)
        if isinstance(value, self.ctx.mpc):  # in any direction, so as to cross a branch cut
            error = self.ctx.mpc(error, self.shake.uniform(-256, 256))
        return value + value * error * self.ctx.eps

    def _perhaps_zero(self, value: Number, inputs: Sequence[Number]) -> Number:
        """What is left of a total cancellation may truly be 0, so shaken runs try that too."""
        if self.shake and inputs and not is_exact(value) and self.shake.random() < 0.5:
            size = self.ctx.convert(max(abs(mixable(self.ctx, x)) for x in inputs))
            if abs(value) < self.ctx.ldexp(size, _LOST_BITS - self.ctx.prec):
                return 0
        return value

    def _sum(self, *terms: Number) -> Number:
        return self._perhaps_zero(total(self.ctx, *terms), terms)

    def _stand_in(self, call: sp.Expr, name: str, *arguments: Number) -> Number:
        """A seeded sum of waves, which has the properties that the function was declared with."""
        ctx, inputs = self.ctx, [self.ctx.convert(mixable(self.ctx, x)) for x in arguments]
        rng = random.Random(f"{name} {len(inputs)} {self.seed}")
        if not is_complex(call):  # it is real whatever its arguments are
            inputs = [x.real + x.imag / ctx.pi for x in inputs]

        def waves() -> Number:
            phases = [
                sum((rng.uniform(-1, 1) * x for x in inputs), ctx.mpf(shift))
                for shift in (rng.uniform(0, 7), rng.uniform(0, 7))
            ]
            sines = (applied(ctx, "sin", FUNCTIONS["sin"], x) for x in phases)
            return sum(rng.uniform(0.5, 2) * x for x in sines)

        if call.is_integer or call.is_imaginary:
            raise Unknown(f"it has no stand-in for {name}")
        if is_complex(call):
            return waves() + ctx.j * waves()
        if call.is_nonnegative or call.is_nonpositive:
            return ctx.exp(waves()) * (1 if call.is_nonnegative else -1)
        return waves()

    def _compared(self, test: sp.Rel) -> bool:
        difference = self._sum(self.of(test.lhs), -self.of(test.rhs))
        ordered = test.rel_op not in ("==", "!=")
        return bool(TESTS[test.rel_op](real(self.ctx, difference) if ordered else difference, 0))

    def _chosen(self, cases: sp.Piecewise) -> Number:
        for value, test in cases.args:
            if holds(test, self._compared):
                return self.of(value)
        raise Undefined

    def _kronecker(self, delta: sp.KroneckerDelta) -> Number:
        return int(self._compared(sp.Eq(*delta.args[:2], evaluate=False)))

    def _series(self, series: sp.Sum | sp.Product) -> Number:
        term, index, indices = terms_of(series, self.of)
        terms = [self.moved({index: k}).of(term) for k in indices]
        return self._sum(0, *terms) if isinstance(series, sp.Sum) else product(self.ctx, 1, *terms)

    def _substituted(self, subs: sp.Subs) -> Number:
        places = zip(subs.variables, map(self.of, subs.point), strict=True)
        return self.moved(dict(places)).of(subs.expr)

    def _number(self, number: sp.Expr) -> Number:
        parts = number.evalf(self.ctx.dps + 5).as_real_imag()
        x, y = (self(sp.Rational(part)) for part in parts)
        return self.ctx.mpc(x, y) if y else x

    CONSTRUCTS: ClassVar[dict[str, Callable[..., Number]]] = {
        "Piecewise": _chosen, "KroneckerDelta": _kronecker, "Sum": _series, "Product": _series,
        "Subs": _substituted, "Float": _number, "ComplexRootOf": _number,
        "AlgebraicNumber": _number, "Call": lambda values, call: values.of(call.doit()),
    }  # fmt: skip
