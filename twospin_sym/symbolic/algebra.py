"""Expressions as rational functions of generators that obey polynomial relations."""

import sympy as sp

from twospin_sym.errors import ProofError
from twospin_sym.symbolic.domain import Domain
from twospin_sym.symbolic.ring import Ring
from twospin_sym.symbolic.signs import Signs

_CIRCULAR = {
    sp.sin: lambda sine, cosine: sine,
    sp.cos: lambda sine, cosine: cosine,
    sp.tan: lambda sine, cosine: sine / cosine,
    sp.cot: lambda sine, cosine: cosine / sine,
}


class Algebra:
    """Replaces whatever is not rational by a generator.

    - A square root is split over the factors whose signs are known, so that √(xy) and √x·√y
      meet. Each piece g obeys g² = radicand.
    - Sines and cosines are expanded down to single angles, which obey cos² + sin² = 1.
    - Any other function value is a generator with no relation.

    All symbols are taken to be real, and all radicands non-negative.
    """

    def __init__(self, domain: Domain) -> None:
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
        expression = sp.sympify(expression, strict=True)
        if expression not in self._rational:
            self._rational[expression] = self._convert(expression)
        return self._rational[expression]

    def original(self, expression: sp.Expr) -> sp.Expr:
        """The inverse of `rational`."""
        return expression.xreplace(self.meanings)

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

    def _sine_and_cosine(self, angle: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        sine, cosine = sp.S.Zero, sp.S.One
        for term in sp.Add.make_args(sp.expand(self._domain.expand(angle))):
            multiple, unit = term.as_coeff_Mul(rational=True)
            if unit == sp.pi:
                multiple, unit = sp.S.One, term
            step_sine, step_cosine = self._single_angle(unit / multiple.q)
            step_sine *= sp.sign(multiple)
            for _ in range(abs(multiple.p)):
                sine, cosine = (
                    sine * step_cosine + cosine * step_sine,
                    cosine * step_cosine - sine * step_sine,
                )
        return sine, cosine

    def _single_angle(self, angle: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        sine, cosine = sp.sin(angle), sp.cos(angle)
        if sine.func is not sp.sin or cosine.func is not sp.cos:  # as in sin(acos(x))
            return self.rational(sine), self.rational(cosine)
        sine = self._generator(sine, real=True)
        return sine, self._generator(cosine, 1 - sine**2, real=True)
