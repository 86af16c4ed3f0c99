"""Pulses for bands: a bound on the error between nodes, and lower bounds on the duration.

This goes beyond the paper. docs/bands.md has the proofs in words.
"""

import sympy as sp
from sympy.codegen.cfunctions import log1p

from twospin_sym.derivations import inequalities, optimality, propagator
from twospin_sym.derivations.inequalities import A, B, first, product, second
from twospin_sym.derivations.maximum_principle import (
    M,
    bloch_matrix,
    components,
    in_plane,
    in_time,
    north_pole,
    offset,
    sides,
    t,
    ux,
    uy,
    vector,
)
from twospin_sym.derivations.propagator import generator, inverse, p, q, times, turned
from twospin_sym.symbolic import Derivation, Domain

derivation = Derivation("Pulses for bands")

# A derivative of the propagator by the offset or the scale is a rotation with a source.
r, source = vector("r_0 r_x r_y r_z"), vector("f_0 f_x f_y f_z")
reach, speed = sp.symbols("R k", real=True)
slack, T = sp.symbols("epsilon T", positive=True)
derivation.introduce(
    dict.fromkeys(r, "a derivative r of the propagator")
    | dict.fromkeys(source, "its source f")
    | {speed: "a bound on |f|", reach: "its integral", slack: "any positive number"}
    | {T: "the length of a pulse"}
)
length, along = sp.sqrt(r.dot(r) + slack**2), r.dot(source)
rest = times(inverse(r), source)[1:, :]
derivation.prove_positive("A sum of squares", rest.dot(rest), strict=False)
derivation.prove_at_most(
    "Cauchy's inequality", along**2, r.dot(r) * source.dot(source), using=["A sum of squares"]
)
forced = components(r, times(generator, r) + source)
rate = derivation.prove_rate("Only the source changes a length", length, forced, along / length)
squares = {product: along, first: r.dot(r), second: source.dot(source), A: length, B: speed}
derivation.prove_at_most(
    "And no faster than by its size",
    rate,
    speed,
    on=Domain("|f| ≤ k", nonnegative=[speed, speed**2 - source.dot(source)]),
    using=["Cauchy's inequality", (inequalities.derivation.step("Its root"), squares)],
)
paths = [*r, *source, ux, uy, speed, reach]
rates = {in_time(x, paths).diff(t): in_time(y, paths) for x, y in (forced | {reach: speed}).items()}
derivation.prove_by_rate(
    "So a derivative is no longer than the integral of its source",
    in_time(length, paths),
    "<=",
    in_time(slack + reach, paths),
    on=Domain(
        "r and R start at 0",
        equal=rates | {in_time(x, paths, 0): 0 for x in (*r, reach)},
        nonnegative=[in_time(x, paths) for x in (speed, speed**2 - source.dot(source))],
        over=(t, 0, T),
    ),
    using=["And no faster than by its size"],
)
mirrored = (2 * propagator.projector - sp.eye(4)) * q
derivation.prove(
    "2P − 1 keeps lengths",
    mirrored.dot(mirrored),
    q.dot(q),
    on=Domain("a projector", zero={propagator.whole: propagator.whole**2 - propagator.whole}),
)

# Interpolation at nine even nodes.
DEGREE = 8
LEBESGUE, NODAL, GROWTH = sp.Integer(11), sp.Rational(5000, DEGREE ** (DEGREE + 1)), sp.Integer(560)
x, top = sp.Symbol("xi", real=True), sp.Symbol("top", nonnegative=True)
indices = range(DEGREE + 1)
nodes = [sp.Rational(k, DEGREE) for k in indices]
values, controls = (vector(f"{name}0:{DEGREE + 1}") for name in "fb")
derivation.introduce(
    {x: "a place in a cell, from 0 to 1", top: "the largest control value"}
    | dict.fromkeys(values, "the value at a node k/8")
)
in_cell = Domain("0 ≤ ξ ≤ 1", nonnegative=[x, 1 - x])
lagrange = sp.Matrix([sp.prod((x - b) / (a - b) for b in nodes if b != a) for a in nodes])
bernstein = sp.Matrix([sp.binomial(DEGREE, k) * x**k * (1 - x) ** (DEGREE - k) for k in indices])
to_controls = sp.Matrix([bernstein.T.subs(x, node) for node in nodes]).inv()
named = components(controls, to_controls * values)
derivation.define("The control values", *sides(named))
derivation.prove(
    "They are the interpolant's Bernstein coefficients",
    lagrange.dot(values),
    bernstein.dot(controls),
    on=Domain(equal=named),
)
below = bernstein.dot(sp.Matrix([top - b for b in controls]))
derivation.prove("Its distance from any level", top - bernstein.dot(controls), below)
derivation.prove_positive(
    "So it is at most the largest of them",
    below,
    strict=False,
    on=in_cell.also(nonnegative=[top - b for b in controls]),
)
derivation.export(
    "control_values",
    list(values),
    {b.name: value for b, value in named.items()},
    summary="The Bernstein coefficients of the polynomial with these values at 0, 1/8, …, 1.",
)
derivation.prove_at_most(
    "The product of the distances from the nodes",
    abs(sp.prod(x - node for node in nodes)),
    NODAL / sp.Rational(101, 100),
    on=in_cell,
)
derivation.prove_at_most(
    "Interpolation enlarges no value more than this", sum(map(abs, lagrange)), LEBESGUE, on=in_cell
)
derivation.prove_at_most(
    "And the control values none more than this",
    max(sum(map(abs, row)) for row in to_controls.tolist()),
    GROWTH,
)
derivation.argue(
    "The guarantee in exact arithmetic",
    """The nth derivative of q by the offset or the scale has the source n·D times the one before,
    where |D| is 1/2 or |u|/2. Norms multiply, so by induction, and slice by slice, it is at most
    (T/2)ⁿ or (A/2)ⁿ for the area A. As 2|Pq|² − 1 = q·(2P − 1)q, Leibniz's rule bounds the nth
    derivative of |Pq|² by Tⁿ/2 or Aⁿ/2. Lagrange's remainder, in the offset and then at each of its
    nodes in the scale, gives η below. The interpolant is at most its largest control value. The
    same holds for each component of q along a unit vector, with η/2⁸, and |Pq| is convex in q.""",
    using=[
        propagator.derivation.step("So do norms"),
        "So a derivative is no longer than the integral of its source",
        "2P − 1 keeps lengths",
        "The product of the distances from the nodes",
        "Interpolation enlarges no value more than this",
        "So it is at most the largest of them",
    ],
)
meanings = {
    "hull": "the largest |Pq|² among the control values of q",
    "highest": "the largest |Pq|² at a node",
    "spread": "that less the least",
    "width": "the cell's width times T",
    "height": "its height times A",
    "slices": "the number of slices",
    "turns": "a bound on any spin's whole turn",
}
hull, highest, spread, width, height, slices, turns = sizes = sp.symbols(
    [*meanings], nonnegative=True
)
derivation.introduce(dict(zip(sizes, meanings.values(), strict=True)))
unit, order = sp.Rational(1, 2**53), DEGREE + 1
drift, remainder, rounding, direct = sp.symbols("delta eta rounding direct", real=True)
at_node = drift * (2 * sp.sqrt(highest) + drift)
let = {
    drift: 32 * unit * (slices + 8 * turns + 8),
    remainder: NODAL * (width**order + LEBESGUE * height**order) / (2 * sp.factorial(order)),
    rounding: LEBESGUE**2 * at_node + 32 * unit * GROWTH**2 * spread,
    direct: sp.sqrt(hull) + remainder / 2**DEGREE,
}
derivation.define("The drift of q, the remainder, its rounding, and the bound by q", *sides(let))
computed, true = sp.symbols("computed true", nonnegative=True)
derivation.introduce({computed: "|Pq| at a node, as computed", true: "its true value"})
derivation.prove_at_most(
    "The drift's effect on a square",
    (true**2 - computed**2) ** 2,
    at_node**2,
    on=Domain(
        nonnegative=[drift - true + computed, drift + true - computed, sp.sqrt(highest) - computed]
    ),
)
derivation.argue(
    "The guarantee in doubles",
    """Let ε = 2⁻⁵³, and take arithmetic as IEEE 754 has it, and sine and cosine as right to 8ε. A
    slice's quaternion changes by no more than its half turn v, which is right to 14ε of its bound;
    it is then computed to 17ε. A product adds 8ε, and since norms multiply, old errors do not grow.
    Undoing the hard pulse and squaring add 32ε. So the computed |Pq| is within δ of the true one,
    unless δ is so large that the bound exceeds 1. The values' errors pass through the interpolation
    twice, and the two products with the matrix of control values add 32ε of their terms. For q's
    own control values, the projection adds as much again. A relative error of 64ε in each given
    number moves |Pq| by less than δ.""",
    using=[
        "The guarantee in exact arithmetic",
        "The drift's effect on a square",
        "And the control values none more than this",
    ],
)
rounded = sp.sqrt(top + remainder + rounding), direct + LEBESGUE**2 * drift + 64 * unit * GROWTH**2
derivation.export(
    "cell_bound",
    [top, *sizes],
    {"exact": sp.Min(sp.sqrt(top + remainder), direct), "rounded": sp.Min(*rounded) + drift},
    let=let,
    summary="What |Pq| cannot exceed in a cell: in exact arithmetic, and in doubles.",
)

# The pair bound.
mean = sp.Symbol("w", real=True)
derivation.introduce({mean: "the rate of a frame that turns about z"})
frame = sp.rot_axis3(-mean * t)
field = frame * sp.Matrix([ux, uy, 0])
derivation.prove_rate(
    "In that frame every offset is less by w, and the field is only turned",
    frame * M,
    components(M, bloch_matrix * M) | {t: 1},
    bloch_matrix.xreplace({ux: field[0], uy: field[1], offset: offset - mean}) * frame * M,
)
derivation.prove(
    "After q and then p, the polar angle is that between qN and p⁻¹N",
    turned(times(p, q), north_pole).dot(north_pole),
    turned(q, north_pole).dot(turned(inverse(p), north_pole)),
)
derivation.argue(
    "The area and pair bounds",
    """Take the weakest field as the unit. Under every goal, a spin ends within the tolerance of the
    hard pulse's polar angle, and a polar angle changes at the rate 1 at most. Let two spins end at
    polar angles that differ by θ or more, and turn the frame so that their offsets are ±ω. Cut the
    pulse in half. By the triangle inequality, θ is at most the angle between the spins after the
    first half, plus that between them after the second half played backwards. So one of these is
    θ/2 or more, and one spin turns by θ. The theorem for two spins uses nothing else.""",
    using=[*derivation.steps[-2:], optimality.POLAR, optimality.BELOW, optimality.ABOVE],
)

# The energy bound.
kick, phase, precession = sp.symbols("beta phi psi", real=True)
theta, band = sp.symbols("theta bandwidth", positive=True)
derivation.introduce(
    {kick: "the angle of a kick", phase: "its phase", precession: "the precession before it"}
    | {theta: "a polar angle", band: "the width of a band"}
)


def spinor(x: sp.Matrix) -> sp.Matrix:
    return sp.Matrix([x[0] - sp.I * x[3], x[2] - sp.I * x[1]])


c, s = sp.cos(kick / 2), sp.sin(kick / 2)
axis = propagator.pure(in_plane(phase))
kicked = c * propagator.one + s * axis
derivation.prove_rate("A kick", kicked, {kick: 1}, times(axis, kicked) / 2)
precessed = sp.Matrix([sp.cos(precession / 2), 0, 0, sp.sin(precession / 2)])
z, tilt = sp.exp(sp.I * precession), -sp.I * s * sp.exp(sp.I * phase)
derivation.prove(
    "But for a phase, precession and a kick act on a spinor by a polynomial in z = exp(iψ)",
    sp.exp(sp.I * precession / 2) * spinor(times(kicked, precessed, q)),
    sp.Matrix([[c, -z * tilt.conjugate()], [tilt, z * c]]) * spinor(q),
)
derivation.prove(
    "The spinor's first entry has the size cos(θ/2)",
    q[0] ** 2 + q[3] ** 2,
    (1 + turned(q, north_pole)[2]) / 2,
    on=propagator.unit,
)
cost = derivation.prove_limit(
    "At z = 0 a kick multiplies that entry by cos(β/2), and costs this times β²",
    -sp.log(c) / kick**2,
    kick,
    0,
    sp.Rational(1, 8),
)
short_of_pi = Domain("θ < π", positive=[sp.pi - theta])
energy = derivation.prove(
    "The least energy, in a form that keeps its digits",
    -band * sp.log(sp.cos(theta / 2)) / (2 * sp.pi * cost),
    2 * band * log1p(sp.tan(theta / 2) ** 2) / sp.pi,
    on=short_of_pi,
)
derivation.argue(
    "The energy bound",
    """Replace the field by kicks a time τ apart, each with its integral over that time. The first
    entry of the last spinor is a polynomial in exp(iτ·offset), at most 1 in size, and is the
    product of the cos(β/2) at 0. By Jensen's formula, the integral of −ln cos(θ/2) over a period of
    the offset is at most 2π/τ times the sum of the −ln cos(β/2). As τ → 0 that has an upper limit
    of at most (π/4)∫|u|² dt, and the kicks' propagator tends to the field's at each offset. Fatou's
    lemma then bounds the field's own integral, over all offsets.""",
    using=derivation.steps[-5:],
)
derivation.export(
    "least_energy",
    [band, theta],
    {"energy": energy},
    summary="No smaller ∫|u|² dt takes a band of this width to the polar angle θ or beyond.",
    on=short_of_pi,
)

if __name__ == "__main__":
    print(derivation)
