"""A derivation: steps that are proved as they are stated, and the formulas that they yield."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from contextlib import contextmanager

import sympy as sp
from sympy.core.evalf import PrecisionExhausted

from twospin_sym.errors import InputError, ProofError
from twospin_sym.symbolic.algebra import Algebra
from twospin_sym.symbolic.check import Cases, Check
from twospin_sym.symbolic.domain import EVERYWHERE, Domain, as_expression
from twospin_sym.symbolic.formula import Formula
from twospin_sym.symbolic.latex_text import escaped
from twospin_sym.symbolic.proof import certify_equal, certify_positive
from twospin_sym.symbolic.ring import in_order
from twospin_sym.symbolic.step import Status, Step, notebook_latex

_SAMPLE_DIGITS = 30


class Derivation:
    """Collects steps in order. A false step raises `ProofError` with its name and residual.

    Where a method takes `equation`, it is a label such as "Eq. 6". Where it takes `shown`, that
    is displayed in place of the left side. Both sides may be matrices of one shape.
    """

    def __init__(self, title: str) -> None:
        self.title = title
        self.module: str = sys._getframe(1).f_globals.get("__name__", "")  # where it was begun
        self.checks: list[Check] = []
        self.steps: list[Step] = []
        self.formulas: list[Formula] = []
        self._algebras: dict[int, tuple[Domain, Algebra]] = {}

    def premise(self, name: str, lhs: sp.Expr, rhs: sp.Expr, *, equation: str = "") -> sp.Expr:
        """Take lhs = rhs as given. Returns rhs."""
        self.steps.append(Step(name, Status.PREMISE, lhs, "=", rhs, equation))
        return rhs

    def define(self, name: str, lhs: sp.Expr, rhs: sp.Expr, *, equation: str = "") -> sp.Expr:
        """Introduce lhs as a name for rhs. Returns rhs."""
        self.steps.append(Step(name, Status.DEFINITION, lhs, "=", rhs, equation))
        return rhs

    def prove(
        self,
        name: str,
        lhs: sp.Expr,
        rhs: sp.Expr,
        *,
        on: Domain = EVERYWHERE,
        equation: str = "",
        shown: sp.Expr | None = None,
    ) -> sp.Expr:
        """Prove lhs = rhs by a polynomial remainder of zero. Returns rhs."""
        with _named(name):
            algebra = self._algebra(on)
            certificates = tuple(certify_equal(*pair, algebra) for pair in _pairs(lhs, rhs))
        left = lhs if shown is None else shown
        self.steps.append(
            Step(name, Status.PROVED, left, "=", rhs, equation, on.text, certificates)
        )
        return rhs

    def prove_antiderivative(
        self,
        name: str,
        integrand: sp.Expr,
        variable: sp.Symbol,
        antiderivative: sp.Expr,
        *,
        on: Domain = EVERYWHERE,
        equation: str = "",
        shown: sp.Expr | None = None,
    ) -> sp.Expr:
        """Prove ∫ integrand = antiderivative by differentiating. Returns the antiderivative."""
        with _named(name):
            integrand, antiderivative = as_expression(integrand), as_expression(antiderivative)
            derivative = on.expand(antiderivative, holding=variable).diff(variable)
            _require_free(variable, [integrand, antiderivative], on)
            certificates = (certify_equal(derivative, integrand, self._algebra(on)),)
        left = sp.Integral(integrand, variable) if shown is None else shown
        self.steps.append(
            Step(name, Status.PROVED, left, "=", antiderivative, equation, on.text, certificates)
        )
        return antiderivative

    def prove_positive(
        self,
        name: str,
        expression: sp.Expr,
        *,
        on: Domain = EVERYWHERE,
        strict: bool = True,
        equation: str = "",
    ) -> None:
        """Prove expression > 0, or ≥ 0 unless `strict`, from the signs of its factors."""
        with _named(name):
            certify_positive(expression, self._algebra(on), strict=strict)
        relation = ">" if strict else "≥"
        self.steps.append(Step(name, Status.PROVED, expression, relation, 0, equation, on.text))

    def check_positive(
        self,
        name: str,
        expression: sp.Expr,
        *,
        at: Iterable[Mapping[sp.Symbol, sp.Expr]],
        on: Domain = EVERYWHERE,
        equation: str = "",
    ) -> None:
        """Test expression > 0 at sample points. It is reported as checked numerically only."""
        points = [{x: _exactly(value) for x, value in point.items()} for point in at]
        with _named(name):
            if all(point == points[0] for point in points):
                raise ProofError("a numerical check needs at least two different sample points")
            for point in points:
                for hypothesis in map(on.expand, on.positive):
                    if hypothesis.free_symbols <= point.keys():
                        _require_positive_at(point, f"the domain's {hypothesis}", hypothesis)
                _require_positive_at(point, "its value", on.expand(as_expression(expression)))
        self.steps.append(Step(name, Status.NUMERICAL, expression, ">", 0, equation, on.text))

    def export(
        self,
        name: str,
        inputs: Sequence[sp.Symbol],
        outputs: Mapping[str, sp.Expr],
        *,
        let: Mapping[sp.Symbol, sp.Expr] | None = None,
        summary: str = "",
        equation: str = "",
        on: Domain = EVERYWHERE,
    ) -> Formula:
        """Declare a function for `twospin generate`."""
        # A set would order the function's parameters by the hash seed.
        if isinstance(inputs, Set | str) or not isinstance(inputs, Iterable | sp.MatrixBase):
            raise InputError(f"formula {name}: the inputs must be a list of symbols, in order")
        if not isinstance(outputs, Mapping):
            raise InputError(f'formula {name}: the outputs must be a dict, such as {{"y": x**2}}')
        values = {str(key): sp.sympify(value, strict=True) for key, value in outputs.items()}
        named = {key: sp.sympify(value, strict=True) for key, value in (let or {}).items()}
        domain = "wherever it is defined" if on.text == EVERYWHERE.text else on.text
        caller = sys._getframe(1)
        origin = f"{caller.f_code.co_filename}:{caller.f_lineno}"
        formula = Formula(name, tuple(inputs), values, named, summary, equation, domain, origin)
        if any(other.name == name for other in self.formulas):
            raise InputError(f"a formula named {name} is exported already")
        self.formulas.append(formula)
        return formula

    def check(self, formula: Formula, route: str) -> Callable[[Cases], Cases]:
        """Decorates a function `(ctx, rng)` that yields the `Case`s of an independent route."""
        if not isinstance(formula, Formula):
            raise InputError(f"a check needs the formula that `export` returned, not {formula!r}")

        def register(cases: Cases) -> Cases:
            self.checks.append(Check(formula.name, route, cases))
            return cases

        return register

    def _algebra(self, domain: Domain) -> Algebra:
        if not isinstance(domain, Domain):
            raise InputError(f"`on` must be a Domain, not {domain!r}")
        if id(domain) not in self._algebras:
            self._algebras[id(domain)] = domain, Algebra(domain)
        return self._algebras[id(domain)][1]

    def __str__(self) -> str:
        return "\n\n".join([f"{self.title}\n{'=' * len(self.title)}", *map(str, self.steps)])

    def _repr_latex_(self) -> str:
        rows = (row for step in self.steps for row in step.latex_rows())
        return notebook_latex([rf"\textbf{{{escaped(self.title)}}}", *rows])


@contextmanager
def _named(name: str) -> Iterator[None]:
    try:
        yield
    except ProofError as error:
        raise ProofError(f"step '{name}' fails: {error}") from None


def _require_positive_at(point: Mapping[sp.Symbol, sp.Expr], what: str, value: sp.Expr) -> None:
    try:
        number = value.subs(point).evalf(_SAMPLE_DIGITS, strict=True)
    except PrecisionExhausted:  # what is left is rounding error, of either sign
        raise ProofError(f"{what} cannot be told from 0 at {point}") from None
    if not (number.is_number and number.is_positive):
        raise ProofError(f"{what} is {number} at {point}")


def _exactly(value: object) -> sp.Expr:
    """A float stands for its exact value, so that evaluation can raise the precision."""
    return as_expression(value).replace(lambda x: x.is_Float, sp.Rational)


def _require_free(variable: sp.Symbol, expressions: Sequence[sp.Expr], on: Domain) -> None:
    """Refuse to differentiate where the domain keeps the other symbols from standing still."""

    def symbols(expression: sp.Expr) -> set[sp.Symbol]:
        return set(on.expand(expression, holding=variable).free_symbols) - {variable}

    held = set().union(*map(symbols, expressions))
    while waiting := {y for x in held & on.zero.keys() for y in symbols(on.zero[x])} - held:
        held |= waiting
    for symbol in in_order(held & on.zero.keys()):
        if on.expand(on.zero[symbol], holding=variable).has(variable):
            raise ProofError(f"{symbol} depends on {variable} through a relation")
    for ties in (on.equal, on.zero):
        if variable in ties and symbols(ties[variable]) <= held:
            raise ProofError(f"the domain ties {variable} to symbols that are held constant")


def _pairs(lhs: sp.Expr, rhs: sp.Expr) -> list[tuple[sp.Expr, sp.Expr]]:
    if not isinstance(lhs, sp.MatrixBase) and not isinstance(rhs, sp.MatrixBase):
        return [(lhs, rhs)]
    if getattr(lhs, "shape", None) != getattr(rhs, "shape", None):
        raise ProofError("its two sides differ in shape")
    return list(zip(lhs, rhs, strict=True))
