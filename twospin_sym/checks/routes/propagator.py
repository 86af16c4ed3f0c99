"""The propagator by matrix exponentials, its slopes by differences, and the bounds for bands.

That those bounds hold is tested on pulses, in tests/test_band_bounds.py.
"""

import random
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from twospin_sym.checks.numeric import Case, Check
from twospin_sym.checks.routes.pulses import EXPONENTIAL, Matrix, Real, north, rotation

_SLICE = "ux uy offset duration"
_Q = "q0 qx qy qz"


def _named(names: str, values: Sequence[Real]) -> dict[str, Real]:
    return dict(zip(names.split(), values, strict=True))


def _drawn(ctx: Any, rng: random.Random, count: int) -> list[Real]:
    return [ctx.mpf(rng.uniform(-2, 2)) for _ in range(count)]


def _unitary(ctx: Any, ux: Real, uy: Real, offset: Real, duration: Real) -> Matrix:
    """Eq. 1 for a spinor."""
    return ctx.expm(ctx.matrix([[offset, ux - 1j * uy], [ux + 1j * uy, -offset]]) * 0.5j * duration)


def _quaternion(unitary: Matrix) -> list[Real]:
    a, b = unitary[0, 0], unitary[1, 0]
    return [a.real, -b.imag, b.real, -a.imag]


def _slices(ctx: Any, rng: random.Random) -> Iterator[list[Real]]:
    for sizes in ((1, 1, 1, 1), (1, 1, 0, 1), (0, 0, 1, 1), (0, 0, 0, 1), (1, 1, 1, 1e-7)):
        yield [x * size for x, size in zip(_drawn(ctx, rng, 4), sizes, strict=True)]


def _slice_rotation(ctx: Any, rng: random.Random) -> Iterator[Case]:
    for values in _slices(ctx, rng):
        yield Case(_named(_SLICE, values), _named(_Q, _quaternion(_unitary(ctx, *values))))


def _composed(ctx: Any, rng: random.Random) -> Iterator[Case]:
    p, q = (_unitary(ctx, *_drawn(ctx, rng, 4)) for _ in range(2))
    inputs = _named(f"p0 px py pz {_Q}", _quaternion(p) + _quaternion(q))
    yield Case(inputs, _named(_Q, _quaternion(p * q)))


def _turned_vector(ctx: Any, rng: random.Random) -> Iterator[Case]:
    values, start = _drawn(ctx, rng, 4), _drawn(ctx, rng, 3)
    inputs = _named(f"{_Q} x y z", _quaternion(_unitary(ctx, *values) * 1.25) + start)
    yield Case(inputs, _named("x y z", rotation(ctx, *values) * ctx.matrix(start)))


def _slice_slopes(ctx: Any, rng: random.Random) -> Iterator[Case]:
    """A field acts through m as it is at each time. The exponential integrates that too."""
    for values in _slices(ctx, rng):
        (ux, uy, offset, duration), m = values, _drawn(ctx, rng, 3)
        rows = [[0, -offset, uy, m[0]], [offset, 0, -ux, m[1]], [-uy, ux, 0, m[2]], [0] * 4]
        back = ctx.expm(ctx.matrix(rows) * duration)
        before = back[:3, :3] * ctx.matrix(m)
        expected = [*before, back[0, 3], back[1, 3], ctx.fdot(before, values[:3])]
        inputs = _named(f"mx my mz {_SLICE}", m + values)
        yield Case(inputs, _named("mx my mz by_ux by_uy by_duration", expected))


def _goals(ctx: Any, rng: random.Random) -> Iterator[tuple[dict[str, Real], Matrix]]:
    """Inputs, and a hard pulse's matrix, transposed, for the propagator's to be compared with."""
    for whole in (0, 1):
        values, [aim] = _drawn(ctx, rng, 4), _drawn(ctx, rng, 1)
        goal = [ctx.cos(aim / 2), ctx.sin(aim / 2), whole]
        inputs = _named(f"{_Q} aim_cos aim_sin whole", _quaternion(_unitary(ctx, *values)) + goal)
        yield inputs, (rotation(ctx, 1, 0, 0, aim), rotation(ctx, *values))


def _cosine(ctx: Any, left: Matrix, whole: int) -> Real:
    trace = ctx.fsum(left[k, k] for k in range(3))
    return (trace - 1) / 2 if whole else (left * north(ctx))[2]


def _goal_miss(ctx: Any, rng: random.Random) -> Iterator[Case]:
    for inputs, (undo, done) in _goals(ctx, rng):
        yield Case(inputs, {"missed": (1 - _cosine(ctx, undo * done, inputs["whole"])) / 2})


def _goal_error(ctx: Any, rng: random.Random) -> Iterator[Case]:
    for inputs, (undo, done) in _goals(ctx, rng):
        angle = ctx.acos(_cosine(ctx, undo * done, inputs["whole"]))
        # The cosine is affine in a kick's matrix, which is odd in the kick but for a part that is
        # even. So kicks of a quarter turn each way give the slope exactly.
        kicks = (
            [undo * rotation(ctx, *axis, x * ctx.pi / 2) * done for x in (1, -1)]
            for axis in ((1, 0, 0), (0, 1, 0), (0, 0, 1))
        )
        ends = ([_cosine(ctx, x, inputs["whole"]) for x in two] for two in kicks)
        m = [(behind - ahead) / (2 * ctx.sin(angle)) for ahead, behind in ends]
        yield Case(inputs | {"base": 0.25}, _named("error mx my mz", [angle - 0.25, *m]))
    on_target = _named(f"{_Q} aim_cos aim_sin whole base", [1, 0, 0, 0, 1, 0, 1, 0])
    yield Case(on_target, _named("error mx my mz", [0] * 4))


def _control_values(ctx: Any, rng: random.Random) -> Iterator[Case]:
    controls, values = _drawn(ctx, rng, 9), []
    for node in range(9):
        row = controls
        while len(row) > 1:
            row = [a + (b - a) * node / 8 for a, b in pairwise(row)]
        values += row
    yield Case(
        {f"f{k}": x for k, x in enumerate(values)}, {f"b{k}": x for k, x in enumerate(controls)}
    )


def _cell_bound(ctx: Any, _: random.Random) -> Iterator[Case]:
    """Each term in turn is made large enough to be seen."""
    names, unit = "top hull highest spread width height slices turns", ctx.ldexp(1, -53)
    for values in (
        [0.25, 9, 0.5, 3e8, 11, 9, 1e11, 3e10],
        [0, 1, 2.0**-100, 0, 0, 0, 3, 2],
        [1, 0.25, 0, 0, 20, 15, 1e11, 3e10],
        [1, 0, 0, 0, 0, 0, 3, 2],
    ):
        top, hull, highest, spread, width, height, slices, turns = map(ctx.mpf, values)
        drift, growth = unit * ctx.fdot([32, 256, 256], [slices, turns, 1]), 32 * unit * 560 * 560
        of_square, of_q = (
            5000 * ctx.fdot([1, 11], [(x / k) ** 9 for x in (width, height)]) / ctx.fac(9)
            for k in (8, 16)
        )
        square, by_q = top + of_square / 2, ctx.sqrt(hull) + of_q
        at_nodes = (ctx.sqrt(highest) + drift) ** 2 - highest
        rounded = (
            ctx.sqrt(square + 121 * at_nodes + growth * spread),
            by_q + 121 * drift + 2 * growth,
        )
        expected = {"exact": min(ctx.sqrt(square), by_q), "rounded": min(rounded) + drift}
        yield Case(_named(names, values), expected)


def _least_energy(ctx: Any, _: random.Random) -> Iterator[Case]:
    """The rate of −ln cos(θ/2) is tan(θ/2)/2."""
    for width, theta in ((0.75, 1e-6), (3, 1.25)):
        energy = width * 2 / ctx.pi * ctx.quadgl(lambda x: ctx.tan(x / 2), [0, theta])
        yield Case({"bandwidth": width, "theta": theta}, {"energy": energy})


CHECKS = [
    Check("slice_rotation", EXPONENTIAL, _slice_rotation),
    Check("composed", EXPONENTIAL, _composed),
    Check("turned_vector", EXPONENTIAL, _turned_vector),
    Check("slice_slopes", EXPONENTIAL, _slice_slopes),
    Check("goal_miss", EXPONENTIAL, _goal_miss),
    Check("goal_error", EXPONENTIAL, _goal_error),
    Check("control_values", "de Casteljau's algorithm", _control_values),
    Check("cell_bound", "the bound put together from its parts", _cell_bound),
    Check("least_energy", "quadrature", _least_energy),
]
