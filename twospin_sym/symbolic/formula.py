"""The one declaration of a formula that feeds every target."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import sympy as sp

from twospin_sym.errors import InputError
from twospin_sym.symbolic.ring import in_order


@dataclass(frozen=True)
class Formula:
    """A function to generate, from real inputs to named real outputs.

    Attributes:
        let: named intermediate values, in order. Generated code keeps their names and their
            grouping, which is how a derivation fixes the order of floating-point operations.
    """

    name: str
    inputs: Sequence[sp.Symbol]
    outputs: Mapping[str, sp.Expr]
    let: Mapping[sp.Symbol, sp.Expr]
    summary: str
    equation: str
    domain: str
    origin: str  # the file and line of the declaration, for messages

    def __post_init__(self) -> None:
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
            if not isinstance(value, sp.Expr) or value.is_Matrix:
                raise InputError(f"formula {self.name}: {name} is not one real number")
            if missing := in_order(value.free_symbols - defined):
                raise InputError(f"formula {self.name}: {name} uses {missing[0]}, not an input")
            if value.has(sp.Float):
                raise InputError(f"formula {self.name}: {name} holds a float; use a Rational")
            defined.add(name)

    def expanded(self, output: str) -> sp.Expr:
        """An output in terms of the inputs alone."""
        value = self.outputs[output]
        for symbol in reversed(list(self.let)):
            value = value.xreplace({symbol: self.let[symbol]})
        return value
