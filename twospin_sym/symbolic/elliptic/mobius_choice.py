"""The choice of a substitution, from where the roots lie."""

import sympy as sp

from twospin_sym.symbolic.elliptic.mobius import (
    Cosine,
    MobiusForm,
    Pencil,
    Point,
    SineSquared,
    Tangent,
    bracket,
    point,
)
from twospin_sym.symbolic.elliptic.named_constants import Constants
from twospin_sym.symbolic.elliptic.posed_integral import Arc


def choose_mobius(arc: Arc, constants: Constants) -> MobiusForm:
    roots, below = arc.real_roots, arc.below
    if not roots:
        return _no_real_root(arc, constants)
    # Once round the line, through infinity, starting with the root below the interval.
    cycle = [*roots[below:], *([sp.oo] if len(roots) % 2 else []), *roots[:below]]
    cycle.insert(0, cycle.pop())
    if cycle[0] is sp.oo:
        cycle[0] = -sp.oo
    # Start from a limit if that saves a term; else away from infinity.
    at_root = [limit in cycle[:2] for limit in (arc.low, arc.high)]
    downwards = at_root[1] if at_root[0] != at_root[1] else cycle[2 % len(cycle)].is_infinite
    form = _two_real_roots if arc.complex_roots else _all_roots_real
    return form(arc, cycle, bool(downwards), constants)


def _named(
    constants: Constants, mobius: list[sp.Expr], m: sp.Expr, scale: sp.Expr
) -> tuple[Constants, tuple[sp.Expr, ...], sp.Expr, sp.Expr]:
    names = ("alpha", "beta", "gamma", "delta")
    return (
        constants,
        tuple(
            constants.let(name, sp.S.One * x, "The substitution u = (α + βt)/(γ + δt)")
            for name, x in zip(names, mobius, strict=True)
        ),
        constants.let("m", m, "The parameter"),
        constants.let("g", scale, "The scale in du/√P = g dφ/Δ"),
    )


def _all_roots_real(
    arc: Arc, cycle: list[sp.Expr], downwards: bool, constants: Constants
) -> MobiusForm:
    """In their order round the line, the roots go to t = 0, 1, 1/m and ∞."""
    ends = cycle[0], cycle[1]
    if downwards:
        cycle = [cycle[1], cycle[0], cycle[3], cycle[2]]
    if cycle[2].is_infinite:  # a negative m keeps the substitution linear
        cycle = [cycle[0], cycle[1], cycle[3], cycle[2]]
    points = [point(abs(root) if root.is_infinite else root) for root in cycle]
    rank = [arc.real_roots.index(x) if x in arc.real_roots else len(cycle) for x in cycle]

    def gap(i: int, j: int) -> sp.Expr:
        return bracket(points[i], points[j])

    pencil = Pencil(points[0], gap(1, 3), points[3], gap(0, 1))
    m = gap(0, 1) * gap(2, 3) / (gap(0, 2) * gap(1, 3))
    spread = sp.prod(gap(*sorted(pair, key=lambda i: -rank[i])) for pair in ((0, 2), (1, 3)))
    scale = (-2 if downwards else 2) / sp.sqrt(arc.lead_sign * arc.lead * spread)
    named = _named(constants, pencil.mobius(), m, scale)
    return SineSquared(*named, ends, ends[downwards], pencil, arc)


def _two_real_roots(
    arc: Arc, cycle: list[sp.Expr], downwards: bool, constants: Constants
) -> MobiusForm:
    """t = ±1 at the real roots, scaled so that the complex ones become imaginary."""
    centre, width = arc.complex_roots[0].pair
    start, end = map(point, cycle)
    if arc.lead_sign > 0 and len(arc.real_roots) == 2:  # the way leads through infinity
        end = -end[0], -end[1]
    if downwards:
        start, end = end, start

    def product(one: Point, other: Point) -> sp.Expr:
        (x, w), (y, v) = one, other
        return (x - centre * w) * (y - centre * v) + width**2 * w * v

    first, second = (
        constants.let("A", sp.sqrt(product(x, x)), "From a real root to the complex ones")
        for x in (start, end)
    )
    pencil = Pencil(start, second, end, first)
    x0, x1, w0, w1 = pencil.mobius()
    m = (1 - product(start, end) / (first * second)) / 2
    scale = (-1 if downwards else 1) / sp.sqrt(arc.lead_sign * arc.lead * first * second)
    named = _named(constants, [x0 + x1, x0 - x1, w0 + w1, w0 - w1], m, scale)
    ends = cycle[0], cycle[1]
    square = (width * bracket(start, end) / (2 * first * second)) ** 2
    return Cosine(*named, ends, ends[downwards], pencil, arc, m_by_complement=square)


def _no_real_root(arc: Arc, constants: Constants) -> MobiusForm:
    """One pair goes to ±i, and a rotation by θ makes the other pair imaginary too."""
    (centre, width), (other_centre, other_width) = (root.pair for root in arc.complex_roots)
    shift = centre - other_centre
    if constants.order.vanishes(shift):
        if constants.order.sign(width - other_width) == 1:
            width, other_width = other_width, width
        m, scale = 1 - (width / other_width) ** 2, 1 / (sp.sqrt(arc.lead) * other_width)
        named = _named(constants, [centre, width, 1, 0], m, scale)
        return Tangent(*named, coincidences={other_centre: centre})
    total = constants.let("X", shift**2 + width**2 + other_width**2, "A sum of squares")
    product = sp.sqrt(total**2 - 4 * width**2 * other_width**2)
    product = constants.let("A", product, "The product of the distances from one pair to the other")
    tilt = 2 * width * shift / (product + total - 2 * width**2)
    tilt = constants.let("tan_theta", tilt, "The rotation")
    m, scale = 2 * product / (total + product), sp.sqrt(2 / (arc.lead * (total + product)))
    mobius = [centre + width * tilt, width - centre * tilt, 1, -tilt]
    complement = (2 * width * other_width / (total + product)) ** 2
    return Tangent(*_named(constants, mobius, m, scale), m_by_complement=m * complement)
