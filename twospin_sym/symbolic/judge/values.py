"""The values of expressions at one point, at one precision."""

from __future__ import annotations

import math
import operator
import random
from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any, ClassVar

import sympy as sp
from mpmath.libmp import NoConvergence
from sympy.core.function import AppliedUndef

from twospin_sym.symbolic.judge.functions import (
    CONSTANTS,
    FUNCTIONS,
    PLAIN,
    Context,
    Number,
    Undefined,
    real,
)

NO_VALUE = (ArithmeticError, ValueError, NoConvergence)  # mpmath raises ValueError at a pole
_LARGEST_ARGUMENT = 2**2048  # exp(exp(exp(100))) would never end
_MOST_TERMS = 1000
_LOST_BITS = 40
_TESTS = {
    "==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le,
    ">": operator.gt, ">=": operator.ge,
}  # fmt: skip


class Unknown(Exception):
    """The judge cannot evaluate this at any point. The message says what it is."""


def is_complex(value: sp.Expr) -> bool:
    """Whether a symbol or undefined function was declared complex. A plain one is real."""
    return value.is_extended_real is False or bool(value.is_complex and not value.is_real)


@dataclass
class Values:
    """Call it with an expression for its value. Each subexpression is computed once.

    Attributes:
        exact: gives the value of a free symbol.
        definitions: what symbols stand for. They follow a variable that is moved.
        reals: the defined symbols that have no value unless it is real.
        held: values that stay as they are when a variable is moved.
        seed: of the smooth functions that stand in for undefined ones.
        shake: if given, it stirs every rounding error and every choice of a step or a node. What
            stays the same over several shaken runs is no artefact of either.
    """

    ctx: Context
    exact: Callable[[sp.Symbol], sp.Expr]
    definitions: Mapping[sp.Expr, sp.Expr]
    reals: Set[sp.Expr]
    seed: int
    shake: random.Random | None = None
    integrating: bool = False
    held: dict[sp.Expr, Number] = field(default_factory=dict)
    known: dict[sp.Expr, Number] = field(default_factory=dict)

    def __call__(self, expression: sp.Expr) -> Number:
        value = self.known.get(expression)
        if value is None:
            value = self.known[expression] = self._shaken(self._computed(expression))
        return value

    def moved(self, variable: sp.Expr, value: Number) -> Values:
        return replace(self, held={**self.held, variable: value}, known={})

    def _computed(self, x: sp.Expr) -> Number:
        if x in self.held:
            return self.held[x]
        if x in self.definitions:
            value = self(self.definitions[x])
            return real(self.ctx, value) if x in self.reals else value
        if x.is_Mul:
            return reduce(operator.mul, map(self, x.args))
        if x.is_Add:
            return self._sum([*map(self, x.args)])
        if x.is_Pow:
            return self._power(self(x.base), x.exp)
        if x.is_Rational:
            return x.p if x.q == 1 else self.ctx.mpf(x.p) / x.q
        if x.is_Symbol:
            return self(self.exact(x))
        if isinstance(x, AppliedUndef):
            return self._stand_in(x, x.func.__name__, x.args)
        if isinstance(x, sp.Indexed):
            return self._stand_in(x, f"{x.base}[]", [getattr(i, "label", i) for i in x.indices])
        name = type(x).__name__
        if name in FUNCTIONS:
            return self._applied(name, [*map(self, x.args)])
        if name in CONSTANTS:
            return +getattr(self.ctx, CONSTANTS[name])
        if name in self._CONSTRUCTS:
            return self._CONSTRUCTS[name](self, x)
        if x in (sp.nan, sp.zoo, sp.oo, -sp.oo):
            raise Undefined
        raise Unknown(f"it does not know {name}")

    def _shaken(self, value: Number) -> Number:
        if not self.shake or isinstance(value, int):
            return value
        error = self.shake.uniform(-256, 256)
        if isinstance(value, self.ctx.mpc):  # in any direction, so as to cross a branch cut
            error = self.ctx.mpc(error, self.shake.uniform(-256, 256))
        return value + value * error * self.ctx.eps

    def _perhaps_zero(self, value: Number, inputs: Sequence[Number]) -> Number:
        """What is left of a total cancellation may truly be 0, so shaken runs try that too."""
        if self.shake and not isinstance(value, int) and self.shake.random() < 0.5:
            size = self.ctx.convert(max(map(abs, inputs)))
            if abs(value) < self.ctx.ldexp(size, _LOST_BITS - self.ctx.prec):
                return 0
        return value

    def _sum(self, terms: Sequence[Number]) -> Number:
        return self._perhaps_zero(reduce(operator.add, terms), terms)

    def _power(self, base: Number, exponent: sp.Expr) -> Number:
        ctx, power = self.ctx, self(exponent)
        if isinstance(power, int):
            if isinstance(base, int) and 0 <= power <= 64:
                return base**power
            return ctx.convert(base) ** power
        if exponent.is_Rational and exponent.q == 2:
            return ctx.sqrt(base) ** exponent.p
        if abs(power) > _LARGEST_ARGUMENT or (not base and not power.real > 0):
            raise Undefined
        return ctx.power(base, power)

    def _applied(self, name: str, arguments: Sequence[Number]) -> Number:
        if name not in PLAIN and any(abs(x) > _LARGEST_ARGUMENT for x in arguments):
            raise Undefined
        value = FUNCTIONS[name](self.ctx, *arguments)
        if not self.ctx.isfinite(value):
            raise Undefined
        return self._perhaps_zero(value, arguments)

    def _stand_in(self, call: sp.Expr, name: str, inputs: Sequence[sp.Expr]) -> Number:
        """A seeded sum of waves, which has the properties that the function was declared with."""
        ctx, arguments = self.ctx, [*map(self, inputs)]
        rng = random.Random(f"{name} {len(arguments)} {self.seed}")
        if not is_complex(call):  # it is real whatever its arguments are
            arguments = [x.real + x.imag / ctx.pi for x in arguments]

        def waves() -> Number:
            phases = [
                sum((rng.uniform(-1, 1) * ctx.convert(x) for x in arguments), ctx.mpf(shift))
                for shift in (rng.uniform(0, 7), rng.uniform(0, 7))
            ]
            return sum(rng.uniform(0.5, 2) * self._applied("sin", [x]) for x in phases)

        if call.is_integer or call.is_imaginary:
            raise Unknown(f"it has no stand-in for {name}")
        if is_complex(call):
            return waves() + ctx.j * waves()
        if call.is_nonnegative or call.is_nonpositive:
            return ctx.exp(waves()) * (1 if call.is_nonnegative else -1)
        return waves()

    def _holds(self, test: Any) -> bool:
        if test.is_Relational:
            difference = self._sum([self(test.lhs), -self(test.rhs)])
            ordered = test.rel_op not in ("==", "!=")
            return bool(
                _TESTS[test.rel_op](real(self.ctx, difference) if ordered else difference, 0)
            )
        if test.is_Symbol or not isinstance(test, sp.logic.boolalg.Boolean):
            raise Unknown(f"it does not know the condition {test}")
        return bool(test.func(*map(self._holds, test.args)))

    def _chosen(self, cases: sp.Piecewise) -> Number:
        for value, test in cases.args:
            if self._holds(test):
                return self(value)
        raise Undefined

    def _stirred(self) -> float:
        return self.shake.uniform(0.3, 1) if self.shake else 1.0

    def _derivative(self, derivative: sp.Derivative) -> Number:
        """By central differences."""
        if not all(sp.S(order).is_Integer for _, order in derivative.variable_count):
            raise Unknown("it does not know a derivative of symbolic order")
        bound = {*self.held, *self.definitions} - set(derivative.variables)
        if derivative.expr.has(AppliedUndef) and any(x.has(AppliedUndef) for x in bound):
            raise Unknown("it has no stand-in for a function that obeys an equation")
        ctx = self.ctx
        step = ctx.ldexp(self._stirred(), -ctx.prec // (int(derivative.derivative_count) + 2))

        def difference(values: Values, counts: Sequence[tuple[sp.Expr, int]]) -> Number:
            if not counts:
                return values(derivative.expr)
            (variable, order), *others = counts
            # A shaken run goes to one side, so that a corner gives no steady slope.
            middle = order / 2 + (self.shake.uniform(-1, 1) if self.shake else 0)
            start = values(variable) - middle * step
            terms = (
                (-1) ** (order - k)
                * math.comb(order, k)
                * difference(values.moved(variable, start + k * step), others)
                for k in range(order + 1)
            )
            return sum(terms) / step**order

        return difference(self, [(x, int(order)) for x, order in derivative.variable_count])

    def _end(self, limit: sp.Expr) -> Number:
        if limit in (sp.oo, -sp.oo):
            return self.ctx.inf * int(sp.sign(limit))
        return self.ctx.convert(real(self.ctx, self(limit)))

    def _integral(self, integral: sp.Integral) -> Number:
        """By quadrature, twice, with the range cut in different places."""
        *inner, (variable, *limits) = integral.limits
        function = sp.Integral(integral.function, *inner) if inner else integral.function
        nested = sum(len(x.limits) for x in function.atoms(sp.Integral))
        if len(limits) < 2 or nested > 1:
            raise Unknown("it knows only single and double definite integrals")
        ctx, (start, end) = self.ctx, map(self._end, limits)
        bits, sizes, finite = ctx.prec, [], ctx.isfinite(start) and ctx.isfinite(end)
        in_haste = nested or self.integrating  # a double integral gets the quick rule alone

        def integrand(x: Number) -> Number:
            with ctx.workprec(bits):
                value = replace(self.moved(variable, x), integrating=True)(function)
            sizes.append(min(abs(x - start), abs(x - end), 1) * abs(value))
            return value

        def cut(share: float) -> Number:
            if finite:
                return start + share * (end - start)
            anchor, far = (end, start) if ctx.isfinite(end) else (start, end)
            return (anchor if ctx.isfinite(anchor) else 0) + 2 * share * ctx.sign(far)

        cuts = [cut(share * self._stirred()) for share in (0.4142, 0.7321)]
        unit = ctx.convert(max(abs(integrand(x)) for x in cuts) or 1)  # quad's goal is absolute

        def quadrature(middle: Number) -> Number:
            problem = (lambda x: integrand(x) / unit, [start, middle, end])
            with ctx.workprec(bits // 2):
                if finite:
                    value, error = ctx.quadgl(*problem, maxdegree=4, error=True)
                    if error <= ctx.ldexp(1, -bits // 3):
                        return value
                if in_haste:
                    raise Undefined
                return ctx.quadts(*problem)

        first, second = map(quadrature, cuts)
        if not abs(first - second) * unit <= 1e-9 * max(sizes):
            raise Undefined
        return first * unit

    def _series(self, series: sp.Sum | sp.Product) -> Number:
        *inner, (index, *limits) = series.limits
        term = series.func(series.function, *inner) if inner else series.function
        if any(x.is_infinite for x in limits):
            raise Unknown("it knows only finite sums and products")
        first, last = map(self, limits)
        if not (isinstance(last - first, int) and -1 <= last - first < _MOST_TERMS):
            raise Undefined
        terms = [self.moved(index, k)(term) for k in range(first, last + 1)]
        return self._sum([0, *terms]) if isinstance(series, sp.Sum) else math.prod(terms)

    def _limit(self, limit: sp.Limit) -> Number:
        """The value so near the end that it converges as the precision rises."""
        value, variable, end, side = limit.args
        gap = self.ctx.ldexp(self._stirred(), -self.ctx.prec // 6)
        if end.is_infinite:
            return self.moved(variable, self(sp.sign(end)) / gap)(value)
        return self.moved(variable, self(end) + (-gap if str(side) == "-" else gap))(value)

    def _substituted(self, subs: sp.Subs) -> Number:
        values = self
        for variable, place in zip(subs.variables, subs.point, strict=True):
            values = values.moved(variable, self(place))
        return values(subs.expr)

    def _number(self, number: sp.Expr) -> Number:
        parts = number.evalf(self.ctx.dps + 5).as_real_imag()
        x, y = (self.ctx.convert(self(sp.Rational(part))) for part in parts)
        return self.ctx.mpc(x, y) if y else x

    _CONSTRUCTS: ClassVar[dict[str, Callable[..., Number]]] = {
        "Piecewise": _chosen, "Derivative": _derivative, "Integral": _integral, "Sum": _series,
        "Product": _series, "Limit": _limit, "Subs": _substituted, "Float": _number,
        "ComplexRootOf": _number, "AlgebraicNumber": _number,
        "Call": lambda values, call: values(call.doit()),
    }  # fmt: skip
