"""The extremals of a control system."""

import warnings
from collections.abc import Mapping, Sequence

import sympy as sp

from twospin_sym.errors import InputError
from twospin_sym.symbolic.extremals.principle import Principle
from twospin_sym.symbolic.extremals.problem import posed
from twospin_sym.symbolic.extremals.result import Extremals
from twospin_sym.symbolic.extremals.statement import state
from twospin_sym.symbolic.language.domain import EVERYWHERE, Domain
from twospin_sym.symbolic.language.flow import Flow, valid_flow, warn_of_time
from twospin_sym.symbolic.limits import deeply
from twospin_sym.symbolic.steps.derivation import Derivation
from twospin_sym.symbolic.text.terminal import readable


@deeply()
def pontryagin(
    flow: Flow,
    controls: Sequence[sp.Symbol],
    cost: sp.Expr = 1,
    bound: sp.Expr | Mapping[sp.Symbol, tuple[sp.Expr, sp.Expr]] | None = None,
    *,
    costates: Sequence[sp.Symbol] | None = None,
    momenta: Mapping[sp.Symbol, sp.Expr] | bool = False,
    on: Domain = EVERYWHERE,
    time: sp.Symbol | None = None,
    derivation: Derivation | None = None,
) -> Extremals:
    """The extremals of a control system, on which the control maximises H = p·f − cost.

    Args:
        flow: the rate f of each state. It is affine in the controls.
        cost: what is integrated over time, at most quadratic in the controls. With 1 the time is
            least, and 0 gives the abnormal extremals.
        bound: a number that bounds the controls' Euclidean norm, or a box {u: (low, high)}.
        costates: the symbols p, one for each state.
        momenta: symbols for functions of the states and costates, in which H and their own rates
            are linear. The results are then in terms of these. With True they are found.
        on: what is known of the parameters and states. Its `zero` serves singular arcs alone.
        time: the symbol for the time, if the system holds it.
        derivation: gets the steps, each proved.
    """
    if not isinstance(derivation, Derivation | None):
        raise InputError(f"`derivation` must be a Derivation, not {derivation!r}")
    problem = posed(flow, controls, cost, bound, on, time)
    warn_of_time(problem.expressions, valid_flow(problem.flow, time))
    principle = Principle(problem, costates, momenta)
    for span in principle.assumed:
        advice = "declare its symbols positive, or say so in `on=`"
        warnings.warn(f"the bound is taken to mean {readable(span)} > 0: {advice}", stacklevel=3)
    if derivation is not None:
        state(principle, derivation)
    return principle.extremals()
