"""The control that maximises H = H₀ + Φ·u − uᵀRu/2, where the bounds and R leave it a formula."""

from dataclasses import dataclass

import sympy as sp

from twospin_sym.errors import InputError
from twospin_sym.symbolic.extremals.problem import Problem
from twospin_sym.symbolic.language.domain import Domain
from twospin_sym.symbolic.search.simplify import is_empty, tidy
from twospin_sym.symbolic.text.terminal import readable


@dataclass(frozen=True)
class Block:
    """Controls that can be chosen with no regard to the others. All is in terms of the symbols Φ.

    Attributes:
        best: the value of each at the maximum.
        share: what they add to H.
        gain: what they add at the maximum.
        room: not negative just where they are admissible.
        spans: what must be positive for the bounds to leave room, and is not known to be.
        loss: the gain less the share, in a form that shows its sign.
        switch: where H is linear in them, what must not vanish for `best` to be the only maximum.
    """

    best: dict[sp.Symbol, sp.Expr]
    share: sp.Expr
    gain: sp.Expr
    room: tuple[sp.Expr, ...] = ()
    spans: tuple[sp.Expr, ...] = ()
    loss: sp.Expr | None = None
    switch: sp.Expr | None = None


def starred(u: sp.Symbol) -> sp.Symbol:
    """The name of a control's best value."""
    return sp.Symbol(f"{u.name}^*", real=True)


def blocks(problem: Problem, Phi: sp.Matrix, R: sp.Matrix) -> list[Block]:
    u = sp.Matrix(problem.controls)
    if problem.radius is not None and len(u) > 1:
        if sp.eye(len(u)) * R[0, 0] != R:
            raise InputError(
                "under a bound on the norm, the cost must weigh all controls alike and have no "
                "product of two: else the maximum is the root of a polynomial"
            )
        return [_ball(u, Phi, _weight(R[0, 0], u[0], problem), problem.radius, problem.on)]
    box = problem.box if problem.radius is None else {u[0]: (-problem.radius, problem.radius)}
    free = [i for i, x in enumerate(u) if box.get(x, (-sp.oo, sp.oo)) == (-sp.oo, sp.oo)]
    found = [_free(u[free, :], Phi[free, :], R[free, free], problem)] if free else []
    for i in sorted({*range(len(u))} - {*free}):
        if other := next((x for j, x in enumerate(u) if j != i and R[i, j] != 0), None):
            raise InputError(
                f"the cost holds the product of {u[i]} and {other}. In a box that is not treated, "
                "since each face then has its own maximum"
            )
        found.append(
            _interval(u[i], Phi[i], _weight(R[i, i], u[i], problem), *box[u[i]], problem.on)
        )
    return found


def _weight(weight: sp.Expr, u: sp.Symbol, problem: Problem) -> sp.Expr:
    if weight != 0 and not is_empty(problem.on.also(nonnegative=[-weight])):
        raise InputError(
            f"the cost is not known to be convex in {u}, for that needs {readable(weight)} > 0. "
            "Declare its symbols positive, or say so in `on=`"
        )
    return weight


def _unbounded(u: sp.Symbol) -> InputError:
    return InputError(
        f"H has no maximum, as it is linear in {u} and nothing bounds that on both sides. "
        "Give a `bound`, or a cost that is quadratic in it"
    )


def _free(u: sp.Matrix, Phi: sp.Matrix, R: sp.Matrix, problem: Problem) -> Block:
    """By completing one square after another, as Cholesky does."""
    rest, squares = R, []
    for i, x in enumerate(u):
        if _weight(pivot := rest[i, i], x, problem) == 0:
            raise _unbounded(x)
        squares.append((pivot, rest[i, :] / pivot))
        rest = tidy(rest - rest[:, i] * rest[i, :] / pivot)
    best = tidy(R.LUsolve(Phi))
    loss = sum(pivot * row.dot(u - u.applyfunc(starred)) ** 2 for pivot, row in squares) / 2
    gain = sum(x * y for x, y in zip(Phi, best, strict=True)) / 2
    share = Phi.dot(u) - sp.expand(u.dot(R * u)) / 2
    return Block(dict(zip(u, best, strict=True)), share, gain, loss=loss)


def _ball(u: sp.Matrix, Phi: sp.Matrix, weight: sp.Expr, radius: sp.Expr, on: Domain) -> Block:
    """The gradient at the maximum is (stiffness − weight)·u, which is 0 unless u is on the edge."""
    length, room = sp.sqrt(Phi.dot(Phi)), radius**2 - u.dot(u)
    stiffness = sp.Max(weight, length / radius) if weight else length / radius
    best = Phi / stiffness
    gain = length**2 / stiffness * (1 - weight / stiffness / 2) if weight else radius * length
    edge = sp.Max(0, length / radius - weight) if weight else stiffness
    loss = (stiffness * sum((x - starred(x)) ** 2 for x in u) + edge * room) / 2
    share, switch = Phi.dot(u) - weight * u.dot(u) / 2, None if weight else length**2
    values = dict(zip(u, best, strict=True))
    return Block(values, share, gain, (room,), _unknown(radius, on), loss, switch)


def _interval(
    u: sp.Symbol, Phi: sp.Symbol, weight: sp.Expr, low: sp.Expr, high: sp.Expr, on: Domain
) -> Block:
    room = tuple(x for x, end in ((u - low, low), (high - u, high)) if not end.is_infinite)
    share, spans = Phi * u - weight * u**2 / 2, _unknown(high - low, on) if len(room) == 2 else ()
    if weight:
        best = sp.Max(low, sp.Min(high, Phi / weight))
        return Block({u: best}, share, share.xreplace({u: best}), room, spans)
    if len(room) < 2:
        raise _unbounded(u)
    middle, half = (high + low) / 2, (high - low) / 2
    gain = middle * Phi + half * abs(Phi)
    return Block({u: middle + half * sp.sign(Phi)}, share, gain, room, spans, switch=Phi)


def _unknown(span: sp.Expr, on: Domain) -> tuple[sp.Expr, ...]:
    return (
        ()
        if is_empty(on.also(nonnegative=[-span]))
        else (sp.factor(span).as_content_primitive()[1],)
    )
