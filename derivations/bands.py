"""Pulses for bands: a bound on the error between samples, and lower bounds on the duration.

This goes beyond the paper. docs/bands.md has the proofs in words.
"""

import sympy as sp
from sympy.codegen.cfunctions import log1p

from twospin_sym.derivations.maximum_principle import sides
from twospin_sym.symbolic import Derivation, Domain

derivation = Derivation("Pulses for bands")

# Interpolation at nine even nodes.
DEGREE = 8
x = sp.Symbol("x", real=True)
nodes = [sp.Rational(k, DEGREE) for k in range(DEGREE + 1)]
values = sp.Matrix(sp.symbols(f"f0:{DEGREE + 1}", real=True))
controls = sp.Matrix(sp.symbols(f"b0:{DEGREE + 1}", real=True))
derivation.introduce(
    {x: "the place in a cell, from 0 to 1"} | dict.fromkeys(values, "a value at a node k/8")
)
bernstein = sp.Matrix([sp.binomial(DEGREE, k) * x**k * (1 - x) ** (DEGREE - k) for k in range(9)])
to_controls = sp.Matrix([bernstein.T.subs(x, node) for node in nodes]).inv()
named = dict(zip(controls, to_controls * values, strict=True))
derivation.define("The control values", *sides(named))
derivation.export(
    "control_values",
    list(values),
    {b.name: value for b, value in named.items()},
    summary="The Bernstein coefficients of the polynomial with these values at 0, 1/8, …, 1.",
)
LEBESGUE, NODAL, GROWTH = sp.Integer(11), sp.Rational(5000, DEGREE**9), sp.Integer(500)
top, highest, spread, width, height, slices, turns = sp.symbols(
    "top highest spread width height slices turns", nonnegative=True
)
u = sp.Rational(1, 2**53)
drift, smooth, rounding = sp.symbols("drift smooth rounding", real=True)
let = {
    drift: 32 * u * (slices + 8 * turns + 8),
    smooth: NODAL * (width**9 + LEBESGUE * height**9) / (2 * sp.factorial(9)),
    rounding: LEBESGUE**2 * drift * (2 * sp.sqrt(highest) + drift) + 32 * u * GROWTH**2 * spread,
}
derivation.export(
    "cell_bound",
    [top, highest, spread, width, height, slices, turns],
    {"exact": sp.sqrt(top + smooth), "rounded": sp.sqrt(top + smooth + rounding) + drift},
    let=let,
    summary="What |Pq| cannot exceed in a cell.",
)
theta, band = sp.symbols("theta width", positive=True)
derivation.export(
    "least_energy",
    [band, theta],
    {"energy": 2 * band * log1p(sp.tan(theta / 2) ** 2) / sp.pi},
    summary="The least ∫|u|² dt that takes a band of this width to the polar angle θ or beyond.",
    on=Domain("θ < π", positive=[sp.pi - theta]),
)
