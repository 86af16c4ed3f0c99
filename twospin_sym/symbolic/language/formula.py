"""The one declaration of a formula that feeds every target."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import sympy as sp

from twospin_sym.errors import InputError
from twospin_sym.lazy import from_above
from twospin_sym.stored import Reduced, record, record_of_fields
from twospin_sym.symbolic.language.definitions import written_out
from twospin_sym.symbolic.language.domain import EVERYWHERE, Domain
from twospin_sym.symbolic.language.kinds import Kinds
from twospin_sym.symbolic.language.symbols import in_order
from twospin_sym.symbolic.limits import deeply, require_within_limits
from twospin_sym.symbolic.text.latex_text import escaped
from twospin_sym.symbolic.text.notebook import Displayed, Row, listed

_LONGEST = 10**3000  # Python refuses to compile a much longer integer


class Field(NamedTuple):
    """The type of an output."""

    name: str
    shape: tuple[int, ...]  # of a matrix, or () for a number
    is_complex: bool


@dataclass(frozen=True, eq=False)
class Formula(Displayed):
    """A function to generate, from numbers to named numbers or matrices.

    Attributes:
        let: named intermediate values, in order. Generated code keeps their names and their
            grouping, which is how a derivation fixes the order of floating-point operations.
        domain: the words for `on`, which holds the hypotheses themselves.
    """

    name: str
    inputs: Sequence[sp.Symbol]
    outputs: Mapping[str, sp.Expr]
    let: Mapping[sp.Symbol, sp.Expr]
    summary: str
    equation: str
    domain: str
    origin: str  # the file and line of the declaration, for messages
    on: Domain = field(default=EVERYWHERE, kw_only=True, repr=False)

    @deeply()
    def __post_init__(self) -> None:
        require_within_limits([*self.inputs, *self.let.values(), *self.outputs.values()])
        defined = set(self.inputs)
        if not all(isinstance(x, sp.Symbol) for x in (*self.inputs, *self.let)):
            raise InputError(f"formula {self.name}: inputs and `let` names must be symbols")
        if len({x.name for x in defined}) < len(self.inputs):
            raise InputError(f"formula {self.name}: the inputs must have distinct names")
        if again := in_order(defined & self.let.keys()):
            raise InputError(f"formula {self.name}: {again[0]} is both an input and a `let` name")
        if not self.outputs:
            raise InputError(f"formula {self.name} has no output")
        for name, value in (*self.let.items(), *self.outputs.items()):
            if name in self.let and (not isinstance(value, sp.Expr) or value.is_Matrix):
                raise InputError(f"formula {self.name}: {name} in `let` is not one number")
            found = entries(value)
            if not found or not all(isinstance(x, sp.Expr) and not x.is_Matrix for x in found):
                raise InputError(f"formula {self.name}: {name} is no number or explicit matrix")
            if missing := in_order(value.free_symbols - defined):
                raise InputError(f"formula {self.name}: {name} uses {missing[0]}, not an input")
            if value.has(sp.Float):
                raise InputError(f"formula {self.name}: {name} holds a float; use a Rational")
            if any(max(abs(x.p), x.q) > _LONGEST for x in value.atoms(sp.Rational)):
                raise InputError(f"formula {self.name}: {name} holds a number of over 3000 digits")
            defined.add(name)

    def __reduce__(self) -> Reduced:
        return record_of_fields("formula", self)

    def __call__(self, /, *inputs: Any, **named: Any) -> Any:
        """Its generated NumPy function, which gives the outputs as a named tuple."""
        return from_above("function")(self)(*inputs, **named)

    def _rows(self) -> list[Row]:
        rows = [Row([self.name + f" ({self.equation})" * bool(self.equation)], is_heading=True)]
        rows += [Row([self.summary])] * bool(self.summary)
        rows.append(listed("Inputs:" if self.inputs else "No inputs", self.inputs))
        rows += [Row(["let ", (x, "=", value)]) for x, value in self.let.items()]
        rows += [Row([f"{name} = ", value]) for name, value in self.outputs.items()]
        return [*rows, Row([f"Domain: {self.domain}"]), *self.on._rows()[1:]]

    @cached_property
    @deeply()
    def kinds(self) -> Kinds:
        return Kinds(self.let)

    @cached_property
    @deeply()
    def fields(self) -> list[Field]:
        return [
            Field(name, getattr(x, "shape", ()), any(map(self.kinds.is_complex, entries(x))))
            for name, x in self.outputs.items()
        ]

    def expanded(self, output: str) -> sp.Expr:
        """An output in terms of the inputs alone."""
        return written_out(self.outputs[output], self.let)

    @deeply()
    def call(self, arguments: Mapping[sp.Symbol, sp.Expr] | None = None) -> dict[str, sp.Expr]:
        """The outputs, for use in another formula, whose code then calls this one's.

        An input that `arguments` leaves out stands for itself.
        """
        arguments = arguments or {}
        if unknown := [x for x in arguments if x not in self.inputs]:
            raise InputError(f"formula {self.name} has no input {unknown[0]}")
        complex_input = any(map(self.kinds.is_complex, self.inputs))
        if complex_input or any(x.shape or x.is_complex for x in self.fields):
            raise InputError(f"formula {self.name} cannot be called: it has more than real numbers")
        values = [sp.sympify(arguments.get(x, x), strict=True) for x in self.inputs]
        return {name: Call(Output(self, name), *values) for name in self.outputs}

    @cached_property
    @deeply()
    def callees(self) -> list[Formula]:
        """The formulas that this one calls itself."""
        values = sp.Tuple(*self.let.values(), *self.outputs.values())
        return sorted({x.formula for x in values.atoms(Output)}, key=lambda x: (x.name, x.origin))


def entries(value: sp.Basic) -> list[sp.Basic]:
    """Those of a matrix, row by row. A number is its own one entry."""
    return list(value) if isinstance(value, sp.MatrixBase) else [value]


class Output(sp.Atom):  # type: ignore[misc]
    """One output of a formula, as the head of a `Call`."""

    formula: Formula
    name: str

    def __new__(cls, formula: Formula, name: str) -> Any:
        output = super().__new__(cls)
        output.formula, output.name = formula, name
        return output

    def __reduce_ex__(self, protocol: object) -> Reduced:
        return record("output", formula=self.formula, name=self.name)

    def _hashable_content(self) -> tuple[str, str, int]:
        return self.formula.name, self.name, id(self.formula)

    def _sympystr(self, printer: Any) -> str:
        return f"{self.formula.name}.{self.name}"


class Call(sp.Expr):  # type: ignore[misc]
    """An `Output` at the arguments that follow it."""

    is_real = True
    is_commutative = True

    def __reduce_ex__(self, protocol: object) -> Reduced:
        return record("call", arguments=self.args)

    def doit(self, **hints: Any) -> sp.Expr:
        output, *values = self.args
        formula = output.formula
        return formula.expanded(output.name).xreplace(
            dict(zip(formula.inputs, values, strict=True))
        )

    def _eval_derivative(self, symbol: sp.Symbol) -> sp.Expr:
        return self.doit().diff(symbol)

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        return None if self.free_symbols else self.doit()._evalf(prec)

    def _sympystr(self, printer: Any) -> str:
        return f"{self.args[0]}({printer.stringify(self.args[1:], ', ')})"

    def _latex(self, printer: Any) -> str:
        """Only the arguments that differ from the formula's own inputs are shown."""
        output, *values = self.args
        pairs = zip(output.formula.inputs, values, strict=True)
        given = [f"{printer._print(x)} = {printer._print(y)}" for x, y in pairs if str(x) != str(y)]
        name = rf"\text{{{escaped(str(output))}}}"
        return name + (rf"\left({', '.join(given)}\right)" if given else "")


def call_of(arguments: Sequence[sp.Basic]) -> Call:
    return Call(*arguments)
