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
            both = None if constants.is_complex(function) else self._with_conjugate(weight)
            if both is None:
                paired += weight * function
            else:
                real[function] = real.get(function, sp.S.Zero) + both
        total = sp.Add(*(constants.neat(weight) * function for function, weight in real.items()))
        if constants.is_complex(paired):
            paired = sp.re(paired, evaluate=False)
        return total + 2 * paired

    def _with_conjugate(self, weight: sp.Expr) -> sp.Expr | None:
        """weight + its conjugate, if that can be written without i."""
        if not weight.free_symbols:
            return 2 * sp.re(weight)
        both = self._constants.neat(weight + weight.xreplace({sp.I: -sp.I}))
        hidden = any(map(self._constants.is_complex, weight.free_symbols))
        return None if hidden or self._constants.is_complex(both) else both
