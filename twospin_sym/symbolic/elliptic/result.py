"""The last step: numbers go into the formula, in such a way that `evalf` can be trusted."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import sympy as sp

from twospin_sym.numbers.precision import working_precision
from twospin_sym.symbolic.balls import BallNumber, Balls, condition, enclose, nodes

_TRIAL_BITS = 192
_MOST_BITS_LOST = 48  # SymPy makes up for this much cancellation in a sum
_WORST_CONDITION = 16  # SymPy gives the arguments of a function five more bits

_COMPLETE = {
    sp.elliptic_f: sp.elliptic_k,
    sp.elliptic_e: sp.elliptic_e,
    sp.elliptic_pi: sp.elliptic_pi,
}


class Guarded(BallNumber, sp.UnevaluatedExpr):  # type: ignore[misc]
    """A real number that prints as `args[0]` does, and is evaluated in ball arithmetic."""

    is_real = True

    # To put the terms of a sum in order, SymPy would evaluate each of them.
    def _sympystr(self, printer: Any) -> str:
        return str(sp.sstr(self.args[0], order="none"))

    def _latex(self, printer: Any) -> str:
        return str(sp.latex(self.args[0], order="none"))

    def _pretty(self, printer: Any) -> Any:
        return type(printer)({**printer._settings, "order": "none"})._print(self.args[0])


def applied(function: type, *arguments: sp.Expr) -> sp.Expr:
    """A function's value. SymPy's own rules for Legendre's integrals are not all right."""
    if function not in _COMPLETE:
        return function(*arguments)
    *characteristic, amplitude, parameter = arguments
    if characteristic == [0]:
        return applied(sp.elliptic_f, amplitude, parameter)
    if amplitude == 0:
        return amplitude
    if amplitude.could_extract_minus_sign():
        return -applied(function, *characteristic, -amplitude, parameter)
    if amplitude == sp.pi / 2:
        return _COMPLETE[function](*characteristic, parameter, evaluate=False)
    return function(*arguments, evaluate=False)


def finished(formula: sp.Expr, values: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """`formula` with the values put in; `Guarded` if SymPy might lose digits of it."""

    # Unevaluated, because SymPy would compute signs of nested numbers, slowly and again and again.
    @cache
    def filled(node: sp.Expr) -> sp.Expr:
        if node in values:
            return filled(values[node])
        if not isinstance(node, sp.Add | sp.Mul | sp.Pow | sp.Function):
            return node
        arguments = tuple(map(filled, node.args))
        return node if arguments == node.args else node.func(*arguments, evaluate=False)

    result = filled(formula)
    if formula.free_symbols - values.keys():
        return result
    enclose(result, 1)  # refuses a formula that has no value
    return result if result is formula and _is_tame(result) else Guarded(result)


def _is_tame(number: sp.Expr) -> bool:
    parts = list(nodes(number, {}))
    if any(part is sp.I or isinstance(part, sp.CRootOf | BallNumber) for part in parts):
        return False
    with working_precision(_TRIAL_BITS):
        balls = Balls()
        return all(
            balls(part).rel_accuracy_bits() >= _TRIAL_BITS - _MOST_BITS_LOST for part in parts
        ) and all(
            condition(part, balls) < _WORST_CONDITION
            for part in parts
            if isinstance(part, sp.Function)
        )
