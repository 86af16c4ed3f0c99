"""Expressions as rational functions of generators that obey polynomial relations."""

import math
from collections.abc import Iterator, Mapping

import sympy as sp

from twospin_sym.errors import ProofError
from twospin_sym.symbolic.domain import Domain, as_expression
from twospin_sym.symbolic.ring import Ring
from twospin_sym.symbolic.signs import Signs

_CIRCULAR = {
    sp.sin: lambda sine, cosine: sine,
    sp.cos: lambda sine, cosine: cosine,
    sp.tan: lambda sine, cosine: sine / cosine,
    sp.cot: lambda sine, cosine: cosine / sine,
    sp.sec: lambda sine, cosine: 1 / cosine,
    sp.csc: lambda sine, cosine: 1 / sine,
}
_MOST_MULTIPLE = 100  # beyond it, a multiple of an angle or exponent is a generator of its own


class Algebra:
    """Replaces whatever is not rational by a generator.

    - A square root is split over the factors whose signs are known, so that √(xy) and √x·√y
      meet. Each piece g obeys g² = radicand.
    - Sines and cosines are expanded down to single angles, which obey cos² + sin² = 1.
    - Exponentials, and other powers of a positive base, are split over their exponent's terms.
    - Any other function value is a generator with no relation.

    All symbols and function values are taken to be real, and all radicands non-negative.
    `parts` says into how many parts to cut an angle or exponent, so that x/2 and x/3 meet.
    """

    def __init__(self, domain: Domain, parts: Mapping[sp.Expr, int] | None = None) -> None:
        self._parts = parts or {}
        self._denominators: dict[sp.Expr, set[int]] = {}
        self.meanings: dict[sp.Symbol, sp.Expr] = {}
        self.relations: dict[sp.Symbol, sp.Expr] = {}
        self._domain = domain
        self._generators: dict[sp.Expr, sp.Symbol] = {}
        self._rational: dict[sp.Expr, sp.Expr] = {}
        self._chart: dict[sp.Symbol, sp.Expr] = {}
        self.signs = Signs(lambda factor: factor.xreplace(self._chart), self.relations)
        for symbol, value in domain.chart.items():
            self._chart[symbol] = self.rational(value)
        for hypothesis in domain.positive:
            if not self.signs.assume_positive(self.rational(hypothesis)):
                raise ProofError(f"the domain is empty, since {hypothesis} cannot be positive")
        for symbol, relation in domain.zero.items():
            if not self.rational(relation).has(self.rational(symbol)):
                raise ProofError(f"the relation for {symbol} does not contain it")
            self.relations[self.rational(symbol)] = self.rational(relation)

    def rational(self, expression: sp.Expr) -> sp.Expr:
        """`expression` as a rational function of symbols and generators."""
        expression = as_expression(expression)
        if expression not in self._rational:
            self._rational[expression] = self._convert(expression)
        return self._rational[expression]

    def original(self, expression: sp.Expr) -> sp.Expr:
        """The inverse of `rational`."""
        return expression.xreplace(self.meanings)

    def finer(self) -> "Algebra | None":
        """An algebra in which the fractions of one angle or exponent meet, if here they do not."""
        if all(len(seen) == 1 for seen in self._denominators.values()) or self._parts:
            return None
        return Algebra(self._domain, {x: math.lcm(*seen) for x, seen in self._denominators.items()})

    def require_real(self, rational: sp.Expr) -> None:
        """Signs, roots and absolute values are all reasoned about as those of real numbers."""
        if sp.I in self._generators and self.original(rational).has(sp.I):
            raise ProofError(f"{self.original(rational)} is not known to be real")

    def _convert(self, expression: sp.Expr) -> sp.Expr:
        if expression in self._domain.equal:
            return self.rational(self._domain.equal[expression])
        if expression.is_Symbol and (expression.is_real is False or not expression.is_commutative):
            raise ProofError(f"{expression} is not a real symbol")
        if expression.is_Symbol or expression.is_Rational:
            return expression
        if expression.is_Float:
            raise ProofError(f"it holds the float {expression}; write an exact Rational")
        if expression in (sp.nan, sp.zoo, sp.oo, -sp.oo):
            raise ProofError(f"it holds {expression}")
        if expression == sp.I:
            return self._generator(sp.I, square=sp.S.NegativeOne)
        if expression.is_Add or expression.is_Mul:
            return expression.func(*map(self.rational, expression.args))
        if expression.is_Pow and expression.exp.is_Rational:
            return self._power(self.rational(expression.base), expression.exp)
        base, exponent = expression.as_base_exp()
        if exponent != 1 and base.is_positive:
            return self._exponential(base, exponent)
        if expression.func in _CIRCULAR:
            return _CIRCULAR[expression.func](*self._sine_and_cosine(expression.args[0]))
        if expression.func is sp.Abs:
            return self._square_root(self.rational(expression.args[0]) ** 2)
        if isinstance(expression, sp.Function) and expression.func is not sp.Piecewise:
            # Equal arguments must look equal, or one value would get two generators.
            arguments = [self.original(self.factored(self.rational(x))) for x in expression.args]
            value = expression.func(*arguments, evaluate=False)
            return self._generator(value)
        return self._generator(expression, positive=expression.is_NumberSymbol or None)

    def _generator(
        self, meaning: sp.Expr, square: sp.Expr | None = None, **assumptions: bool | None
    ) -> sp.Symbol:
        if meaning not in self._generators:
            symbol = sp.Symbol(f"#{len(self._generators) + 1}", **assumptions)
            self._generators[meaning], self.meanings[symbol] = symbol, meaning
            if square is not None:
                self.relations[symbol] = symbol**2 - square
        return self._generators[meaning]

    def factored(self, expression: sp.Expr) -> sp.Expr:
        """A rational expression, reduced by the relations and factored."""
        ring = Ring([expression], self.relations)
        constant, factors = ring.factors(ring.reduced(expression))
        return sp.Mul(*(factor**power for factor, power in factors)) * constant

    def _power(self, base: sp.Expr, exponent: sp.Rational) -> sp.Expr:
        if exponent.q == 1:
            return base**exponent
        if exponent.q % 2 == 0:
            return self._power(self._square_root(base), 2 * exponent)
        root = self._generator(self.original(base) ** sp.Rational(1, exponent.q))
        self.relations[root] = root**exponent.q - base
        return root**exponent.p

    def _square_root(self, radicand: sp.Expr) -> sp.Expr:
        self.require_real(radicand)
        ring = Ring([radicand])
        constant, factors = ring.factors(ring.ratio(radicand))
        for factor, power in factors:
            if factor.is_Add and factor.free_symbols & self.relations.keys():
                reduced = self.factored(factor)
                if reduced and reduced.free_symbols < factor.free_symbols:  # as in cos² + sin²
                    others = (x**n for x, n in factors if x != factor)
                    return self._square_root(sp.Mul(constant, reduced**power, *others))
        if constant == 0:
            return constant
        root, undecided = sp.S.One, sp.sign(constant)
        for factor, power in factors:
            if sign := self.signs.of_factor(factor):
                undecided *= sign.value ** (power % 2)
                root *= (sign.value * factor) ** (power // 2)
                root *= self._radical(sign.value * factor, sign.strict) if power % 2 else 1
            else:
                undecided *= factor**power
        if undecided == -1:
            raise ProofError(f"it takes the root of {self.original(radicand)}, which is negative")
        for prime, power in sp.factorrat(abs(constant), limit=1 << 16).items():
            whole = sp.Integer(prime)
            root *= whole ** (power // 2) * (self._radical(whole, True) if power % 2 else 1)
        return root if undecided == 1 else root * self._radical(undecided, False)

    def _radical(self, radicand: sp.Expr, positive: bool) -> sp.Symbol:
        meaning = sp.sqrt(self.original(radicand))
        return self._generator(meaning, radicand, nonnegative=True, positive=positive or None)

    def _multiples(self, total: sp.Expr) -> Iterator[tuple[int, sp.Expr]]:
        """An angle or exponent as a sum of whole multiples of steps."""
        for term in sp.Add.make_args(sp.expand(self._domain.expand(total))):
            multiple, unit = term.as_coeff_Mul(rational=True)
            parts = math.lcm(multiple.q, self._parts.get(unit, 1))
            if unit == sp.pi:
                yield 1, term
            elif abs(multiple) * parts > _MOST_MULTIPLE:
                yield int(sp.sign(multiple)), abs(multiple) * unit
            else:
                self._denominators.setdefault(unit, set()).add(parts)
                yield int(multiple * parts), unit / parts

    def _exponential(self, base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
        self.rational(exponent)  # refuses floats, and notes an imaginary unit
        base, product = self._domain.expand(base), sp.S.One
        for count, step in self._multiples(exponent):
            if step.is_Rational and base is not sp.E:
                product *= self._power(self.rational(base), count * step)
            else:
                real = not (base.has(sp.I) or step.has(sp.I))
                product *= self._generator(base**step, positive=real or None) ** count
        return product

    def _sine_and_cosine(self, angle: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        sine, cosine = sp.S.Zero, sp.S.One
        for count, step in self._multiples(angle):
            if count:
                step_sine, step_cosine = self._single_angle(step)
                chebyshev = sp.chebyshevt_poly(abs(count), sp.Dummy(), polys=True)
                term_cosine = chebyshev.as_expr(step_cosine)
                term_sine = step_sine * chebyshev.diff().as_expr(step_cosine) / count
                sine, cosine = (
                    sine * term_cosine + cosine * term_sine,
                    cosine * term_cosine - sine * term_sine,
                )
        return sine, cosine

    def _single_angle(self, angle: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        sine, cosine = sp.sin(angle), sp.cos(angle)
        if sine.func is not sp.sin or cosine.func is not sp.cos:  # as in sin(acos(x))
            return self.rational(sine), self.rational(cosine)
        sine = self._generator(sine, real=True)
        return sine, self._generator(cosine, 1 - sine**2, real=True)
