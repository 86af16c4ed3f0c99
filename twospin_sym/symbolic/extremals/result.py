"""What the maximum principle says of a control system."""

from dataclasses import dataclass

import sympy as sp

from twospin_sym.symbolic.language.domain import Domain

Values = dict[sp.Symbol, sp.Expr]


@dataclass(frozen=True)
class Extremals:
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
