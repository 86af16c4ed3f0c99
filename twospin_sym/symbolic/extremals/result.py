"""What the maximum principle says of a control system."""

from dataclasses import dataclass

import sympy as sp

from twospin_sym.symbolic.language.domain import Domain
from twospin_sym.symbolic.text.notebook import Displayed, Row, listed

Values = dict[sp.Symbol, sp.Expr]


@dataclass(frozen=True)
class Extremals(Displayed):
    """Where there are momenta, they take the costates' place in all the expressions.

    Attributes:
        costates: the costate of each state.
        control: the value of each control that maximises H.
        flow: the rates of the states and costates under that control.
        hamiltonian: H at its maximum.
        switching: for each control, the slope of H in it where all the controls are 0.
        singular: the value that keeps a switching function at 0, where its rates settle one.
        singular_arc: for each control in which H is linear, what vanishes on a singular arc.
        regular: where no other control maximises H.
        momenta: what each stands for.
        controlled_flow: the rates under any control.
        controlled_hamiltonian: H under any control.
    """

    costates: Values
    control: Values
    flow: Values
    hamiltonian: sp.Expr
    switching: Values
    singular: Values
    singular_arc: dict[sp.Symbol, tuple[sp.Expr, ...]]
    regular: Domain
    momenta: Values
    controlled_flow: Values
    controlled_hamiltonian: sp.Expr

    def _rows(self) -> list[Row]:
        time = sp.Symbol("t")
        parts = {
            "The momenta": self.momenta,
            "The control": self.control,
            "The singular control": self.singular,
            "The Hamiltonian at its maximum": {sp.Symbol("H"): self.hamiltonian},
            "The flow": {sp.Derivative(x, time): rate for x, rate in self.flow.items()},
        }
        rows = []
        for heading, values in parts.items():
            rows += [Row([heading], is_heading=True)] * bool(values)
            rows += [Row([(x, "=", value)]) for x, value in values.items()]
        signs = {">": self.regular.positive, "≠": self.regular.nonzero}
        stated = [(x, sign, 0) for sign, xs in signs.items() for x in xs]
        return rows + [listed("where", stated)] * bool(stated)
