"""The choice of a substitution, from where the roots lie."""

import sympy as sp

from twospin_sym.symbolic.elliptic.constants import Constants
from twospin_sym.symbolic.elliptic.forms import Form, Point, Sine, SineSquared, Tangent, point
from twospin_sym.symbolic.elliptic.problem import Problem


def substitution(problem: Problem, constants: Constants) -> Form:
    roots, below = problem.real_roots, problem.below
    if not roots:
        return _no_real_root(problem, constants)
    # Once round the line, through infinity, starting with the root below the interval.
    cycle = [*roots[below:], *([sp.oo] if len(roots) % 2 else []), *roots[:below]]
    cycle.insert(0, cycle.pop())
    if cycle[0] is sp.oo:
        cycle[0] = -sp.oo
    if problem.complex_roots:
        return _two_real_roots(problem, cycle, constants)
    if len(roots) == 4 and below == 2 and constants.vanishes(sum(cycle[:2]) - sum(cycle[2:])):
        return _symmetric(problem, cycle, constants)
    return _all_roots_real(problem, cycle, constants)


def _named(
    constants: Constants, moebius: list[sp.Expr], m: sp.Expr, scale: sp.Expr
) -> tuple[Constants, tuple[sp.Expr, ...], sp.Expr, sp.Expr]:
    names = ("alpha", "beta", "gamma", "delta")
    return (
        constants,
        tuple(
            constants.let(name, sp.S.One * x, "The substitution u = (α + βt)/(γ + δt)")
            for name, x in zip(names, moebius, strict=True)
        ),
        constants.let("m", m, "The parameter"),
        constants.let("g", scale, "The scale in du/√P = g dφ/Δ"),
    )


def _all_roots_real(problem: Problem, cycle: list[sp.Expr], constants: Constants) -> Form:
    ends = cycle[0], cycle[1]
    at_root = [limit in ends for limit in (problem.low, problem.high)]
    # Start from a limit if that saves a term; else keep a cubic's substitution linear if possible.
    downwards = at_root[1] if at_root[0] != at_root[1] else cycle[2].is_infinite
    if downwards:
        cycle = [cycle[1], cycle[0], cycle[3], cycle[2]]
    points = [point(abs(root) if root.is_infinite else root) for root in cycle]
    rank = [problem.real_roots.index(x) if x in problem.real_roots else len(cycle) for x in cycle]

    def bracket(i: int, j: int) -> sp.Expr:
        return points[i][0] * points[j][1] - points[j][0] * points[i][1]

    def distance(i: int, j: int) -> sp.Expr:
        return bracket(i, j) if rank[i] > rank[j] else bracket(j, i)

    moebius = _pencil(points[0], bracket(1, 3), points[3], bracket(0, 1))
    spread = distance(0, 2) * distance(1, 3)
    m = distance(0, 1) * distance(2, 3) / spread
    scale = (-2 if downwards else 2) / sp.sqrt(problem.lead_sign * problem.lead * spread)
    return SineSquared(*_named(constants, moebius, m, scale), ends, origin=ends[bool(downwards)])


def _symmetric(problem: Problem, cycle: list[sp.Expr], constants: Constants) -> Form:
    """Between the inner two of four roots that are symmetric about a point: Legendre's own form."""
    low, high, outer, mirror = cycle
    centre = (low + high) / 2
    m = ((high - centre) / (outer - centre)) ** 2
    scale = 1 / (sp.sqrt(problem.lead) * (outer - centre))
    named = _named(constants, [centre, high - centre, 1, 0], m, scale)
    return Sine(*named, (low, high), {mirror: 2 * centre - outer})


def _two_real_roots(problem: Problem, cycle: list[sp.Expr], constants: Constants) -> Form:
    """t = ∓1 at the real roots, scaled so that the complex ones become imaginary."""
    centre, width = problem.complex_roots[0].pair
    start, end = map(point, cycle)
    if problem.lead_sign > 0 and len(problem.real_roots) == 2:  # the way leads through infinity
        end = -end[0], -end[1]

    def product(one: Point, other: Point) -> sp.Expr:
        (x, w), (y, v) = one, other
        return (x - centre * w) * (y - centre * v) + width**2 * w * v

    first, second = (
        constants.let("A", sp.sqrt(product(x, x)), "From a real root to the complex ones")
        for x in (start, end)
    )
    inner = constants.let("X", product(start, end), "The inner product of those two distances")
    x0, x1, w0, w1 = _pencil(start, second, end, first)
    m = (inner - first * second) / (inner + first * second)
    scale = sp.sqrt(2 / (problem.lead_sign * problem.lead * (inner + first * second)))
    return Sine(*_named(constants, [x1 + x0, x1 - x0, w1 + w0, w1 - w0], m, scale), tuple(cycle))


def _no_real_root(problem: Problem, constants: Constants) -> Form:
    """One pair goes to ±i, and a rotation by θ makes the other pair imaginary too."""
    (centre, width), (other_centre, other_width) = (root.pair for root in problem.complex_roots)
    shift = centre - other_centre
    if constants.vanishes(shift):
        if constants.sign(width - other_width) == 1:
            width, other_width = other_width, width
        m, scale = 1 - (width / other_width) ** 2, 1 / (sp.sqrt(problem.lead) * other_width)
        named = _named(constants, [centre, width, 1, 0], m, scale)
        return Tangent(*named, (), {other_centre: centre})
    far, near = (
        constants.let("A", sp.sqrt(shift**2 + height**2), "From one complex root to another")
        for height in (width + other_width, width - other_width)
    )
    tilt = 2 * width * shift / (far * near + shift**2 + other_width**2 - width**2)
    tilt = constants.let("tan_theta", tilt, "The rotation")
    m, scale = 4 * far * near / (far + near) ** 2, 2 / (sp.sqrt(problem.lead) * (far + near))
    moebius = [centre + width * tilt, width - centre * tilt, 1, -tilt]
    return Tangent(*_named(constants, moebius, m, scale))


def _pencil(start: Point, weight: sp.Expr, end: Point, other_weight: sp.Expr) -> list[sp.Expr]:
    """α, β, γ, δ for the point weight·start + t·other_weight·end."""
    return [weight * start[0], other_weight * end[0], weight * start[1], other_weight * end[1]]
