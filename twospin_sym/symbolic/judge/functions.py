"""The functions that the judge knows, on their principal branches, by their names in SymPy."""

from collections.abc import Callable
from typing import Any

Number = Any  # an int, which is exact, or a real or complex number of mpmath
Context = Any


class Undefined(ArithmeticError):
    """There is no value at this point, or none that can be trusted."""


def real(ctx: Context, value: Number) -> Number:
    """The value, without an imaginary part that is only rounding error."""
    if value.imag and abs(value.imag) > ctx.ldexp(abs(value), -ctx.prec // 3):
        raise Undefined
    return value.real


def _as_in_mpmath(name: str) -> Callable[..., Number]:
    return lambda ctx, *arguments: getattr(ctx, name)(*arguments)


def _of_reals(function: Callable[..., Number]) -> Callable[..., Number]:
    return lambda ctx, *arguments: function(ctx, *(real(ctx, x) for x in arguments))


def _angle(ctx: Context, z: Number) -> Number:
    if not z:
        raise Undefined
    return ctx.arg(z)


def _third_kind(ctx: Context, n: Number, *others: Number) -> Number:
    *amplitude, m = others
    reach = ctx.sin(amplitude[0]) ** 2 if amplitude and abs(amplitude[0]) < ctx.pi / 2 else 1
    if max(n, m) * reach >= 1:  # past a pole or a branch point, libraries differ
        raise Undefined
    return ctx.ellippi(n, *others)


def _carlson_j(ctx: Context, x: Number, y: Number, z: Number, p: Number) -> Number:
    if min(x, y, z) < 0 or p <= 0:  # as for the third kind
        raise Undefined
    return ctx.elliprj(x, y, z, p)


def _jacobi(name: str) -> Callable[..., Number]:
    def function(ctx: Context, u: Number, m: Number) -> Number:
        value = ctx.ellipfun(name, u, m)
        return value if u.imag or m.imag else value.real

    return function


_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
_SAME_NAME = (
    *(f"{inverse}{x}{h}" for x in _CIRCULAR for inverse in ("", "a") for h in ("", "h")),
    *("exp", "log", "sinc", "gamma", "loggamma", "factorial", "binomial", "beta", "zeta"),
    *("erf", "erfc", "erfi", "besselj", "bessely", "besseli", "besselk", "fresnels", "fresnelc"),
    *("legendre", "hermite", "elliprf", "elliprd", "elliprc"),
)
_OTHER_NAME = {
    "elliptic_k": "ellipk", "elliptic_f": "ellipf", "elliptic_e": "ellipe", "LambertW": "lambertw",
    "Si": "si", "Ci": "ci", "Ei": "ei", "chebyshevt": "chebyt", "chebyshevu": "chebyu",
}  # fmt: skip

# These keep an integer exact, and take an argument of any size.
PLAIN: dict[str, Callable[..., Number]] = {
    "Abs": lambda ctx, z: abs(z),
    "re": lambda ctx, z: z.real,
    "im": lambda ctx, z: z.imag,
    "conjugate": lambda ctx, z: z.conjugate(),
    "sign": lambda ctx, z: z / abs(z) if z.imag else (z.real > 0) - (z.real < 0),
    "Min": _of_reals(lambda ctx, *xs: min(xs)),
    "Max": _of_reals(lambda ctx, *xs: max(xs)),
    "Heaviside": _of_reals(lambda ctx, x, middle: int(x > 0) if x else middle),
    "UnevaluatedExpr": lambda ctx, z: z,
}
FUNCTIONS: dict[str, Callable[..., Number]] = {
    **{name: _as_in_mpmath(name) for name in _SAME_NAME},
    **{name: _as_in_mpmath(other) for name, other in _OTHER_NAME.items()},
    **{name: _jacobi(name) for name in ("sn", "cn", "dn")},
    "arg": _angle,
    "atan2": _of_reals(lambda ctx, y, x: _angle(ctx, ctx.mpc(x, y))),
    "floor": _of_reals(lambda ctx, x: int(ctx.floor(x))),
    "ceiling": _of_reals(lambda ctx, x: int(ctx.ceil(x))),
    "Mod": _of_reals(lambda ctx, x, y: x % y),
    "elliptic_pi": _of_reals(_third_kind),
    "elliprj": _of_reals(_carlson_j),
    **PLAIN,
}
CONSTANTS = {
    "Pi": "pi", "Exp1": "e", "ImaginaryUnit": "j", "EulerGamma": "euler", "Catalan": "catalan",
    "GoldenRatio": "phi",
}  # fmt: skip
