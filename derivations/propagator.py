"""The propagator of Eq. 1 for a field in constant slices, a pulse's errors, and their slopes.

Only the Bloch equation is used, and not the maximum principle.
"""

import sympy as sp

from twospin_sym.derivations.constant_pulse import duration
from twospin_sym.derivations.maximum_principle import (
    M,
    bloch_matrix,
    components,
    north_pole,
    offset,
    sides,
    ux,
    uy,
    vector,
)
from twospin_sym.symbolic import Derivation, Domain

derivation = Derivation("The propagator of a pulse")
one = sp.Matrix([1, 0, 0, 0])


def times(*quaternions: sp.Matrix) -> sp.Matrix:
    """The product of quaternions, each a column with its scalar part first."""
    product = sp.prod(sp.Quaternion(*x) for x in quaternions)
    return sp.Matrix(product.args)


def inverse(unit: sp.Matrix) -> sp.Matrix:
    return sp.diag(1, -1, -1, -1) * unit


def pure(three: sp.Matrix) -> sp.Matrix:
    return sp.Matrix([0, *three])


def turned(unit: sp.Matrix, three: sp.Matrix) -> sp.Matrix:
    return times(unit, pure(three), inverse(unit))[1:, :]


def by_name(symbols: sp.Matrix, values: sp.Matrix) -> dict[str, sp.Expr]:
    return {x.name: value for x, value in components(symbols, values).items()}


q, p, B = vector("q0 qx qy qz"), vector("p0 px py pz"), sp.Matrix([ux, uy, offset])
derivation.introduce(
    dict.fromkeys(q, "a propagator q, as a quaternion") | dict.fromkeys(p, "a later one, p")
)
unit = Domain("|q| = 1", zero={q[0]: q.dot(q) - 1})
nonzero = Domain("q ≠ 0", positive=[q.dot(q)])
generator = pure(-B / 2)
flow = components(q, times(generator, q))
derivation.prove_rate(
    "If q has the rate −Bq/2, with B = (u, offset), then qMq⁻¹ obeys the Bloch equation",
    turned(q, M),
    flow,
    bloch_matrix * turned(q, M),
    equation="Eq. 1",
)
derivation.export(
    "turned_vector",
    [*q, *M],
    by_name(M, sp.expand(turned(q, M)).applyfunc(lambda x: sp.collect(x, M)) / q.dot(q)),
    summary="A vector after the rotation q, whose norm may have drifted from 1.",
    on=nonzero,
)

# Slices in turn.
derivation.prove("Rotations multiply", turned(times(p, q), M), turned(p, turned(q, M)))
derivation.prove("So do norms", times(p, q).dot(times(p, q)), p.dot(p) * q.dot(q))
derivation.export(
    "composed", [*p, *q], by_name(q, times(p, q)), summary="The rotation q, and then p."
)

# One slice.
v = vector("vx vy vz")
square, angle, cosine, ratio, axial = sp.symbols("square angle cosine ratio axial", real=True)
half_turn = components(v, duration * generator[1:, :])
derivation.define("Half the rotation vector of a slice", *sides(half_turn))
lengths = {square: v.dot(v), angle: sp.sqrt(square), cosine: sp.cos(angle)}
weights = {ratio: sp.sin(angle) / angle, axial: (1 - ratio * cosine) / square}
derivation.define("Its length, and three weights", *sides(lengths | weights))
turning = Domain("v ≠ 0", equal=half_turn | lengths | weights, positive=[v.dot(v)])
rotation = sp.Matrix([cosine, *(ratio * v)])
derivation.prove_rate(
    "A slice's propagator", rotation, {duration: 1}, times(generator, rotation), on=turning
)
derivation.prove("It is a unit quaternion", rotation.dot(rotation), 1, on=turning)
size = sp.Symbol("h", positive=True)
derivation.introduce({size: "the length of v"})
at_rest = {ratio: sp.Integer(1), axial: sp.Rational(2, 3)}
for weight, limit in at_rest.items():
    value = weights[weight].subs(weights).subs({cosine: sp.cos(size), square: size**2, angle: size})
    derivation.prove_limit(f"The {weight} weight as v tends to 0", value, size, 0, limit)
shared = half_turn | lengths
shared |= {x: sp.Piecewise((weights[x], square > 0), (at_rest[x], True)) for x in weights}
derivation.export(
    "slice_rotation",
    [*B, duration],
    by_name(q, rotation),
    let={x: value for x, value in shared.items() if x != axial},
    summary="The propagator of a constant field (ux, uy), as a unit quaternion.",
    equation="Eq. 1",
)

# A small change dq of the propagator so far changes a final error by m·(−2 dq q⁻¹).
m, across = vector("mx my mz"), vector("nx ny nz")
derivation.introduce(dict.fromkeys(m, "the error's slope m by a kick of the field after a slice"))
crossed = components(across, m.cross(v))
derivation.define("A cross product", *sides(crossed))
sloping = turning.also(equal=crossed)
before = derivation.prove(
    "Before the slice, m is this",
    turned(inverse(rotation), m),
    m + 2 * ratio * (cosine * across + ratio * across.cross(v)),
    on=sloping,
)
kick = -2 * times(pure(m), rotation)
slopes = duration * (ratio * cosine * m + axial * m.dot(v) * v + ratio**2 * across)
by_slice = {f"by_{x}": slope for x, slope in zip(B[:2], slopes[:2], strict=True)}
by_slice["by_duration"] = m.dot(B)
written_out = rotation.subs(weights).subs(lengths).subs(lengths).subs(half_turn)
for x, slope in zip((ux, uy, duration), by_slice.values(), strict=True):
    derivation.prove(f"The error's slope by {x}", kick.dot(written_out.diff(x)), slope, on=sloping)
derivation.export(
    "slice_slopes",
    [*m, *B, duration],
    by_name(m, before) | by_slice,
    let=shared | crossed,
    summary="From the slope m after a slice: that before it, and those by the slice's own values.",
)

# The errors. Undo a hard pulse about x, and measure what is left.
aim_cos, aim_sin, whole, base = sp.symbols("aim_cos aim_sin whole base", real=True)
missed, kept, inside, outside = sp.symbols("missed kept inside outside", real=True)
left = vector("d0 dx dy dz")
derivation.introduce(
    dict.fromkeys([aim_cos, aim_sin], "the cosine and sine of half a hard pulse's angle about x")
    | {whole: "1 if a turn about z counts as an error, and else 0", base: "an angle"}
)
hard = sp.Matrix([aim_cos, aim_sin, 0, 0])
undone = components(left, times(inverse(hard), q))
derivation.define("What is left once the hard pulse is undone", *sides(undone))
projector = sp.diag(0, 1, 1, whole)
parts = {missed: left.dot(projector * left), kept: left.dot((sp.eye(4) - projector) * left)}
derivation.define("The squares of Pq and of the rest", *sides(parts))
aimed = unit.also(equal=undone | parts, zero={aim_cos: hard.dot(hard) - 1})
derivation.prove("They add up to 1", missed + kept, 1, on=aimed)
derivation.prove(
    "A spin from the north pole ends 2 arcsin|Pq| from where the hard pulse puts it: the cosine",
    turned(q, north_pole).dot(turned(hard, north_pole)),
    1 - 2 * missed,
    on=aimed.also(equal={whole: 0}),
)
axes = [sp.eye(3)[:, k] for k in range(3)]
derivation.prove(
    "The rotation that is left has the angle 2 arcsin|Pq|: the cosine, by its trace",
    (sum(turned(q, x).dot(turned(hard, x)) for x in axes) - 1) / 2,
    1 - 2 * missed,
    on=aimed.also(equal={whole: 1}),
)
derivation.prove(
    "Against an inversion, 2 arcsin|Pq| is π less the polar angle: the cosine",
    -turned(q, north_pole).dot(north_pole),
    1 - 2 * missed,
    on=unit.also(equal=undone | parts | {aim_cos: 0, aim_sin: 1, whole: 0}),
)
roots = {inside: sp.sqrt(missed), outside: sp.sqrt(kept)}
derivation.define("Their roots", *sides(roots))
by_sine = 2 * sp.asin(inside) - base
error = derivation.prove(
    "The error, in a form that keeps its digits at both ends",
    by_sine,
    2 * sp.atan2(inside, outside) - base,
    on=Domain(equal={outside: sp.sqrt(1 - inside**2)}, nonnegative=[inside], positive=[1 - inside]),
)
steepness = sp.Symbol("steepness", real=True)
pulled = -times(hard, projector * left, inverse(q))[1:, :]
derivation.prove_rate(
    "Under a kick B, |Pq|² has the rate g·B, with this g",
    missed,
    flow,
    pulled.dot(B),
    on=Domain(equal=undone | parts),
)
derivation.prove_rate(
    "So the error has the rate m·B, where m is g times this",
    by_sine.subs(roots),
    {missed: 1},
    1 / (inside * outside),
    on=Domain(equal=roots | {kept: 1 - missed}, positive=[missed, 1 - missed]),
)
away = vector("e0 ex ey ez")
goal = [*q, aim_cos, aim_sin, whole]
derivation.export(
    "goal_miss",
    goal,
    {"missed": missed},
    let=undone | {missed: parts[missed]},
    summary="|Pq|², the squared sine of half the angle by which q misses a hard pulse.",
)
# Near the antipode the terms of g cancel, unless the part along q is taken out first.
derivation.prove(
    "A part along q changes nothing",
    -times(hard, kept * projector * left - missed * (left - projector * left), inverse(q))[1:, :],
    pulled,
    on=aimed,
)
steep = sp.Piecewise((1 / (inside * outside), inside * outside > 0), (0, True))
balanced = sp.Matrix([-missed, kept, kept, whole * kept - (1 - whole) * missed])
derivation.export(
    "goal_error",
    [*goal, base],
    {"error": error} | by_name(m, -steepness * times(away, inverse(q))[1:, :]),
    let=undone
    | parts
    | roots
    | {steepness: steep}
    | components(away, times(hard, balanced.multiply_elementwise(left))),
    summary="2 arcsin|Pq| − base, and its slope m by a kick at the end. At a corner, m is 0.",
    on=unit.also(zero={aim_cos: hard.dot(hard) - 1, whole: whole**2 - whole}),
)

if __name__ == "__main__":
    print(derivation)
