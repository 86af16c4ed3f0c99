"""A script that uses every operation that can be generated, and awkward names."""

import sympy as sp

from twospin_sym.symbolic import Derivation
from twospin_sym.symbolic.functions import cn, dn, elliprf, elliprj, root_of, sn

derivation = Derivation('Every "operation" \\ */ 100% of them')
x, y, n, m, phi, ratio, gap = sp.symbols("x y n m phi ratio gap", real=True)
third = sp.Rational(1, 3)

derivation.export(
    "powers",
    [x, y],
    {
        "whole": -(x**2) + (x - y) ** 5 - 3 * (x + 1) * y / (2 * x**3) + 10**30 / (10**30 + y),
        "roots": sp.sqrt(x) + x ** sp.Rational(-3, 2) + y ** (2 * third) + x ** sp.Rational(5, 12),
        "general": x**y + 2**x + sp.E * sp.exp(-x) + sp.log(y),
        "constant": third,
        "surd": sp.sqrt(2) * sp.pi,
        "same": x,
    },
    summary='Powers """ and */ roots??/',
)
_FUNCTIONS = "sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan acot asinh atanh"
derivation.export(
    "functions",
    [x, y],
    {
        **{name: getattr(sp, name)(x) for name in _FUNCTIONS.split()},
        "acosh": sp.acosh(1 + y),
        "asec": sp.asec(1 + y),
        "atan2": sp.atan2(x - y, -y),
        "sinc": sp.sinc(x),
        "steps": sp.floor(7 * x) + sp.ceiling(7 * y) * sp.sign(x - y) + sp.Abs(x - y),
        "bounds": sp.Min(x, y, third) + sp.Max(x, y),
    },
)
derivation.export(
    "branches",
    [x, y],
    {
        "first": sp.Piecewise((1, sp.Eq(x, 0)), (ratio + sp.sqrt(gap), x > y), (ratio, True)),
        "second": sp.Piecewise((y, sp.Eq(x, 0)), (ratio**2, True)),
        "third": sp.Piecewise((x, (x >= 0) & (y < x) | sp.Ne(y, 1) & (x <= -1)), (-y, True)),
    },
    let={ratio: sp.sin(x) / x, gap: x - y},
)
derivation.export(
    "legendre_forms",
    [n, phi, m],
    {
        "F": sp.elliptic_f(phi, m),
        "E": sp.elliptic_e(phi, m),
        "Pi": sp.elliptic_pi(n, phi, m),
        "whole_K": sp.elliptic_k(m),
        "whole_E": sp.elliptic_e(m),
        "whole_Pi": sp.elliptic_pi(n, m),
    },
)
p, q, z = sp.symbols("p q z", real=True)
derivation.export(
    "carlson_forms",
    [x, y, z, p, q],
    {"first": elliprf(x, y, z), "third": elliprj(x, y, z, p), "other": elliprj(y, x, z, q)},
)
derivation.export("nested", [x, y], {"value": elliprj(x, y, 1, elliprf(x, y, 1))})
derivation.export("jacobi", [x, m], {f.__name__: f(x, m) for f in (sn, cn, dn)})
derivation.export("third_kind", [n, phi, m], {"value": sp.elliptic_pi(n, phi, m)})
derivation.export("complex_pole", [x, y, phi, m], {"value": sp.elliptic_pi(x + sp.I * y, phi, m)})

c, turn = sp.Symbol("c", complex=True), sp.Symbol("turn")
_WITH_CUTS = "sqrt log asin acos atan asinh acosh atanh"
derivation.export("cuts", [c], {name: getattr(sp, name)(c) for name in _WITH_CUTS.split()})
derivation.export(
    "matrices",
    [x, c],
    {
        "real": sp.Matrix([[x, 1, 0], [abs(c), sp.re(turn), x**2]]),
        "unitary": sp.Matrix([[turn, 0], [c, sp.conjugate(turn)]]),
        "wave": sp.exp(sp.sqrt(-(x**2) - 1)),
    },
    let={turn: sp.exp(sp.I * x)},
)
near_one = 1 - sp.Rational(1, 10**40)
derivation.export(
    "constants",
    [x],
    {
        "real_root": x * sp.CRootOf(z**5 - z - 1, 0),
        "complex_root": x * sp.CRootOf(z**5 - z - 1, 3),
        "cancelling": x * sp.log(sp.cos(sp.Rational(1, 10**30))),
        "near_a_pole": x * sp.elliptic_k(near_one),
        "long": x * sp.Rational(7**600 + 1, 7**600),
        "long_root": x * sp.sqrt(sp.Rational(2**2200 + 1, 2**2200), evaluate=False),
        "balanced": x * (sp.exp(sp.Rational(1, 10**500)) - 1) * 10**500,
        "huge": x * 10**400 * sp.exp(-230 * x),
    },
)
cube_root = derivation.export("cube_root", [x], {"y": root_of(z**3 - x, (z, 0, 9))}).call()["y"]
derivation.export("caller", [x], {"y": sp.Piecewise((cube_root, x > 0), (0, True))})

awkward = [
    sp.Symbol(name)
    for name in ("λ", "lambda", "gamma", "I", "y1", "np", "sqrt", "double", "a'", "a_prime", "M_PI")
]
total = sum(weight * symbol for weight, symbol in enumerate(awkward, 2))
derivation.export(
    "lambda",
    [*awkward, sp.Symbol("unused")],
    {"lambda": sp.sqrt(total) * sp.pi, "I": awkward[3] ** 2, "y1": total, "count": 1, "int": 2},
)
