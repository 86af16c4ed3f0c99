"""Functions that SymPy lacks: Carlson's integrals and Jacobi's sn, cn and dn."""

from typing import Any, ClassVar

import mpmath
import sympy as sp
from sympy.core.function import ArgumentIndexError

_GUARD_BITS = 30
_MOST_DOUBLINGS = 6


class _Special(sp.Function):  # type: ignore[misc]
    """A function that `evalf` computes to the precision asked, or else leaves as it is."""

    symbol: ClassVar[str]  # in LaTeX
    separator: ClassVar[str] = ", "

    @classmethod
    def in_mpmath(cls, ctx: Any, *args: Any) -> Any:
        """The principal value at about the precision of `ctx`."""
        return getattr(ctx, cls.__name__)(*args)

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        if not all(x.is_number for x in self.args):
            return None
        ctx, before = mpmath.MPContext(), None  # its own, since mpmath's precision is global
        for doublings in range(_MOST_DOUBLINGS):
            ctx.prec = (prec + _GUARD_BITS) << doublings
            try:
                args = [ctx.convert(x._to_mpmath(ctx.prec)) for x in self.args]
            except ValueError:
                return None
            value = self.in_mpmath(ctx, *args)
            if before is not None and abs(value - before) <= ctx.ldexp(abs(value), -prec - 2):
                return sp.Expr._from_mpmath(value, prec)
            before = value if ctx.isfinite(value) else None
        return None

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        arguments = self.separator.join(map(printer._print, self.args))
        power = f"^{{{exp}}}" if exp else ""
        return rf"{self.symbol}{power}\left({arguments}\right)"


class elliprf(_Special):
    """R_F(x, y, z) = ½ ∫₀^∞ dt / √((t + x)(t + y)(t + z)), named as in mpmath and SciPy."""

    nargs = 3
    symbol = "R_F"

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return -elliprj(*self.args, self.args[argindex - 1]) / 6  # DLMF 19.18.1


class elliprj(_Special):
    """R_J(x, y, z, p) = 3/2 ∫₀^∞ dt / ((t + p) √((t + x)(t + y)(t + z)))."""

    nargs = 4
    symbol = "R_J"


class _Jacobi(_Special):
    """Of (u, m), where the parameter is m = k²."""

    nargs = 2
    separator = r"\middle| "
    parity: ClassVar[int] = 1

    @classmethod
    def eval(cls, u: sp.Expr, m: sp.Expr) -> sp.Expr | None:
        if u.is_zero or m.is_zero:
            return cls._of(sp.sin(u), sp.cos(u), sp.S.One)
        if m == 1:
            return cls._of(sp.tanh(u), 1 / sp.cosh(u), 1 / sp.cosh(u))
        if u.could_extract_minus_sign():
            return cls.parity * cls(-u, m)
        if u.has(sp.elliptic_k) and (quarters := u / sp.elliptic_k(m)).is_Integer:
            angle = quarters * sp.pi / 2
            return cls._of(sp.sin(angle), sp.cos(angle), sp.sqrt(1 - m * sp.sin(angle) ** 2))
        return None

    @classmethod
    def _of(cls, *values: sp.Expr) -> sp.Expr:
        """This function's own among three values, for sn, cn and dn."""
        return values[(sn, cn, dn).index(cls)]

    @classmethod
    def in_mpmath(cls, ctx: Any, *args: Any) -> Any:
        value = ctx.ellipfun(cls.__name__, *args)
        return value if any(x.imag for x in args) else value.real

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        if argindex != 1:
            raise ArgumentIndexError(self, argindex)
        s, c, d = (function(*self.args) for function in (sn, cn, dn))
        return self._of(c * d, -s * d, -self.args[1] * s * c)

    def _eval_is_real(self) -> bool | None:
        return all(x.is_real for x in self.args) or None


class sn(_Jacobi):
    """sn(u, m) = sin φ, where u = F(φ, m)."""

    symbol = r"\operatorname{sn}"
    parity = -1


class cn(_Jacobi):
    """cn(u, m) = cos φ, where u = F(φ, m)."""

    symbol = r"\operatorname{cn}"


class dn(_Jacobi):
    """dn(u, m) = dφ/du, where u = F(φ, m). Its square is 1 − m sn²."""

    symbol = r"\operatorname{dn}"
