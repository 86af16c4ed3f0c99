"""The whole state, by Taylor integration: the generated state of each kind of extremal."""

import random
from collections.abc import Iterator
from functools import cache
from typing import Any

import mpmath

from twospin_sym.checks.numeric import Case, Check
from twospin_sym.checks.routes import taylor
from twospin_sym.checks.routes.extremal_orbit import SHAPE, START, orbit_values
from twospin_sym.checks.routes.extremal_start import case, start_values
from twospin_sym.checks.routes.taylor import Real

ROUTE = "Taylor integration of Eqs. 1–3"
_STATE = "r ux uy mx my mz x1 y1 z1 x2 y2 z2"
WHOLE_STATE = "r alpha ux uy lx ly lz mx my mz x1 y1 z1 x2 y2 z2"  # in the order of the C struct

# (ω, r₀, s, rising, t), as doubles so that every target sees the same point.
Point = tuple[float, float, float, bool, float]
GENERAL: tuple[Point, ...] = (
    (1, 0.9, 0.3, False, 1.5),
    (3, 0.5, -0.2, True, -0.4),
    (0.3, 1.2, 0.7, True, 4.5),
    (2, 1.1, -0.9, False, 1.3),
    (1, 0.7, 1e-12, True, 0.9),
    (2, 1, 1 - 1e-12, False, 1.2),
    (0.5, 0.5, 0.6614378277, False, 0.7),  # beside the rim
    (0.5, 1, -1 / 9, False, 0.9),  # a pole beside a turning point
)
COLLINEAR: tuple[Point, ...] = (
    (0.5, 1, 0, True, 5.5),
    (0.4, 1.3, 0, False, -1.1),
    (1.5, 0.7, 0, False, 3.4),
    (0.8, 1.1, 0, True, -2.9),
    (2, 0.3, 0, True, 0.5),
)
CIRCULAR: tuple[Point, ...] = (
    (0.7, 1, 1, False, 1.9),
    (2, 1, -1, False, -0.6),
    (3, 1, 1, True, 0.4),
)


@cache
def integrated(digits: int, point: Point) -> dict[str, Real]:
    ctx = mpmath.MPContext()
    ctx.dps = digits
    omega, r0, s, rising, t = map(ctx.convert, point)
    momenta = taylor.initial_momenta(ctx, r0, s, bool(rising))
    end = taylor.flow(ctx, omega, momenta, t)
    L1, L2 = ctx.matrix(end.L1), ctx.matrix(end.L2)
    ell, m = L1 + L2, L1 - L2
    state = [end.r, end.alpha, ell[0] / end.r, ell[1] / end.r, *ell, *m, *end.M1, *end.M2]
    values = start_values(ctx, omega, momenta) | {"s": s, "rising": rising, "t": t}
    values |= zip(WHOLE_STATE.split(), state, strict=True)
    for name, (x, y, z), M in (("psi1_change", end.L1, end.M1), ("psi2_change", end.L2, end.M2)):
        # The angle of M about L, from the direction in which M is highest.
        values[name] = ctx.atan2(y * M[0] - x * M[1], ctx.norm([x, y, z]) * M[2])
    return values


def _general_cases(ctx: Any, _: random.Random) -> Iterator[Case]:
    for point in GENERAL:
        x = integrated(ctx.dps, point)
        orbit = orbit_values(ctx, *map(ctx.convert, point[:3]))
        part = (x["r"] - orbit["r_min"]) / (orbit["r_max"] - orbit["r_min"])
        direction = ctx.sign(x["ly"] * x["mx"] - x["lx"] * x["my"])
        place = {"sine": direction * ctx.sqrt(part), "cosine": ctx.sqrt(1 - part)}
        inputs = f"{START} {SHAPE} sine cosine alpha psi1_change psi2_change"
        yield case(orbit | x | place, inputs, _STATE)


def arcs_of(ctx: Any, point: Point) -> dict[str, Real]:
    """Where s = 0 and the field is +x, each vector turns steadily; a root finder times ℓx."""
    omega, r0, _, rising, _ = map(ctx.convert, point)
    momenta = taylor.initial_momenta(ctx, r0, 0, bool(rising))
    axis = ctx.matrix([1, 0, -omega]) / ctx.hypot(1, omega)

    def cross(a: Any, b: Any) -> Any:
        return ctx.matrix([a[i - 2] * b[i - 1] - a[i - 1] * b[i - 2] for i in range(3)])

    def turned(vector: Any, t: Real) -> Any:
        """Rodrigues' rotation, for spin 1."""
        angle, along = -ctx.hypot(1, omega) * t, axis * ctx.fdot(axis, vector)
        across = cross(list(axis), list(vector))
        return along + (ctx.matrix(vector) - along) * ctx.cos(angle) + across * ctx.sin(angle)

    def ell_x(t: Real) -> Real:
        return 2 * turned(momenta[0], t)[0]

    def root(function: Any, *bracket: Real) -> Real:
        return ctx.findroot(function, bracket, solver="anderson")

    half = ctx.pi / ctx.hypot(1, omega)
    peak = root(lambda t: turned(momenta[0], t)[1], 0, half if rising else -half)
    values = {"r_min": ell_x(peak + half), "r_max": ell_x(peak), "to_peak": peak}
    if values["r_min"] > 0:
        return values | {"half_arc": half, "psi_per_arc": 0}
    leaving = root(ell_x, peak, peak + half)
    x, y, z = turned((0, 0, 1), leaving)
    M, (Lx, Ly, _) = turned((-x, -y, z), leaving - 2 * peak), momenta[0]
    psi = ctx.atan2(Ly * M[0] - Lx * M[1], ctx.hypot(Lx, Ly) * M[2])
    return values | {"r_min": 0, "half_arc": leaving - peak, "psi_per_arc": psi}


def _arc_cases(ctx: Any, _: random.Random) -> Iterator[Case]:
    for point in COLLINEAR:
        values = integrated(ctx.dps, point) | arcs_of(ctx, point)
        yield case(values, "omega r0 energy velocity", "r_min r_max to_peak half_arc psi_per_arc")


def _collinear_cases(ctx: Any, _: random.Random) -> Iterator[Case]:
    for point in COLLINEAR:
        x, arcs = integrated(ctx.dps, point), arcs_of(ctx, point)
        switches = ctx.nint(x["alpha"] / ctx.pi)
        on_arc = {"side": x["ux"], "psi_change": switches * arcs["psi_per_arc"]}
        on_arc["t"] = x["t"] - 2 * switches * arcs["half_arc"]
        yield case(x | on_arc, "omega r0 velocity side psi_change t", _STATE)


def _circular_cases(ctx: Any, _: random.Random) -> Iterator[Case]:
    for point in CIRCULAR:
        # Nearby, r oscillates as the small momentum turns, at the length of its effective field.
        period = 2 * ctx.pi / ctx.hypot(1, 2 * point[0])
        values = integrated(ctx.dps, point) | {"period": period}
        yield case(values, "omega s t", f"{_STATE} alpha period")


# Listed by extremal_motion, so that one process integrates these points for both.
CHECKS_OF_KINDS = [
    Check("extremal_state", ROUTE, _general_cases),
    Check("collinear_arcs", "Rodrigues' rotation and a root finder", _arc_cases),
    Check("collinear_state", ROUTE, _collinear_cases),
    Check("circular_state", ROUTE, _circular_cases),
]
