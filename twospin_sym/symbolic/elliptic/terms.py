"""A sum of weighted function values, with like terms collected."""

import sympy as sp

from twospin_sym.symbolic.elliptic.constants import Constants
from twospin_sym.symbolic.elliptic.result import applied


class Terms:
    def __init__(self, constants: Constants) -> None:
        self._constants = constants
        self._real: dict[sp.Expr, sp.Expr] = {}
        self._complex: dict[sp.Expr, sp.Expr] = {}
        self.named = sp.S.Zero  # the same sum, in the names of the constants

    def add(
        self,
        weight: sp.Expr,
        formula: sp.Expr = sp.S.One,
        values: dict[sp.Symbol, sp.Expr] | None = None,
        *,
        paired: bool = False,
    ) -> None:
        """Add weight·formula at the values, and its complex conjugate too if `paired`.

        Each term of `formula` has one transcendental factor at most.
        """
        for term in sp.Add.make_args(formula):
            call = next((x for x in sp.Mul.make_args(term) if x.is_Function), None)
            factor = weight * (term / (call or 1)).xreplace(values or {})
            function = value = sp.S.One
            if call is not None:
                arguments = [x.xreplace(values or {}) for x in call.args]
                function = applied(call.func, *arguments)
                value = applied(call.func, *map(self._constants.neat, arguments))
            named = factor * function
            self.named += 2 * sp.re(named, evaluate=False) if paired else named
            multiple, value = value.as_coeff_Mul()
            terms = self._complex if paired else self._real
            terms[value] = terms.get(value, sp.S.Zero) + multiple * factor

    def total(self) -> sp.Expr:
        constants, real, paired = self._constants, dict(self._real), sp.S.Zero
        for function, weight in self._complex.items():
            weight = constants.neat(weight)
            if not (weight * function).free_symbols and not constants.is_complex(function):
                real[function] = real.get(function, sp.S.Zero) + 2 * sp.re(weight)
            else:
                paired += weight * function
        total = sp.Add(*(constants.neat(weight) * function for function, weight in real.items()))
        return total if paired == 0 else total + 2 * sp.re(paired, evaluate=False)
