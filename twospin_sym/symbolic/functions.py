"""Carlson's symmetric elliptic integrals, which SymPy lacks."""

from typing import Any

import sympy as sp


class _Carlson(sp.Function):  # type: ignore[misc]
    letter: str

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        arguments = ", ".join(map(printer._print, self.args))
        power = f"^{{{exp}}}" if exp else ""
        return rf"R_{self.letter}{power}\left({arguments}\right)"


class elliprf(_Carlson):
    """R_F(x, y, z) = ½ ∫₀^∞ dt / √((t + x)(t + y)(t + z)), named as in mpmath and SciPy."""

    nargs = 3
    letter = "F"


class elliprj(_Carlson):
    """R_J(x, y, z, p) = 3/2 ∫₀^∞ dt / ((t + p) √((t + x)(t + y)(t + z)))."""

    nargs = 4
    letter = "J"
