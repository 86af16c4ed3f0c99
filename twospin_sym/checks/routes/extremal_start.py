"""The start values of an extremal, from its two momenta as plain vectors."""

import math
import random
from collections.abc import Iterator, Mapping
from typing import Any

from twospin_sym.checks.numeric import Case, Check
from twospin_sym.checks.routes.taylor import Real, Vector, initial_momenta

ROUTE = "dot and cross products of L₁ and L₂"


def start_values(ctx: Any, omega: Real, momenta: tuple[Vector, Vector]) -> dict[str, Real]:
    L1, L2 = (ctx.mpc(x, y) for x, y, _ in momenta)
    ell, m = L1 + L2, L1 - L2
    r0, s = abs(ell), (ell.conjugate() * m).real
    ell_rate = 1j * omega * m  # Eq. 5
    r_dot = (ell.conjugate() * ell_rate).real / r0
    potential = (1 + omega**2) * r0**2 / 2 - r0**2 + (omega * s / r0) ** 2 / 2  # Eq. 9
    return {
        "omega": omega,
        "r0": r0,
        "s": s,
        "energy": r_dot**2 / 2 + potential,
        "excess": 2 * (L1.conjugate() * L2).real,
        "plus": 2 * abs(L1) ** 2,
        "minus": 2 * abs(L2) ** 2,
        "velocity": r0 * r_dot / omega,
    }


def case(values: Mapping[str, Real], inputs: str, outputs: str, doubles: bool = True) -> Case:
    """The case whose inputs and outputs have these names."""
    given, expected = ({x: values[x] for x in names.split()} for names in (inputs, outputs))
    return Case(given, expected, doubles)


def _random_starts(ctx: Any, rng: random.Random) -> Iterator[dict[str, Real]]:
    for i in range(8):
        omega, r0 = ctx.mpf(rng.uniform(0.1, 3)), ctx.mpf(rng.uniform(0.1, 1.4))
        momenta = initial_momenta(ctx, r0, rng.uniform(-1, 1) * r0 * ctx.sqrt(2 - r0**2), i % 2 > 0)
        start = start_values(ctx, omega, momenta)
        (x1, y1, _), (x2, y2, _) = momenta
        yield start | {
            "velocity_squared": start["velocity"] ** 2,
            "ratio": 2 * start["energy"] / r0**2,
            "phi1": ctx.arg(ctx.mpc(x1, y1)),
            "phi2": ctx.arg(-ctx.mpc(x2, y2)),
            "polar": 2 * ctx.atan(ctx.hypot(x2, y2) / ctx.hypot(x1, y1)),
            "azimuth": ctx.arg(ctx.mpc(x1, y1) / ctx.mpc(x2, y2)),
        }


def _check(formula: str, inputs: str, outputs: str) -> Check:
    return Check(
        formula,
        ROUTE,
        lambda ctx, rng: (case(x, inputs, outputs) for x in _random_starts(ctx, rng)),
    )


def _cancelling_cases(ctx: Any, rng: random.Random) -> Iterator[Case]:
    """The doubles nearest to E = 0 and the rim, where a rounding error is all of the value."""
    for _ in range(6):
        r0 = ctx.mpf(rng.uniform(0.1, 1.4))
        omega = ctx.mpf(float(r0 / ctx.sqrt(2)))
        s = ctx.mpf(math.nextafter(float(r0 * ctx.sqrt(2 - r0**2)), 0))
        start = start_values(ctx, omega, initial_momenta(ctx, r0, s, rising=False))
        start |= {"direction": -1, "velocity_squared": start["velocity"] ** 2}
        yield case(start, "omega r0 s direction", _DIFFERENCES + " velocity")


_DIFFERENCES = "energy excess plus minus velocity_squared"
_START = "r0 s energy excess plus minus velocity"
CHECKS = [
    _check("start_from_invariants", "omega r0 s", _DIFFERENCES),
    Check("start_in_doubles", ROUTE, _cancelling_cases),
    _check("start_from_angles", "omega phi1 phi2", _START),
    _check("start_on_sphere", "omega polar azimuth", _START),
    _check("start_from_energy_ratio", "omega ratio", "r0 energy"),
    _check("angles_of_start", "r0 s velocity", "phi1 phi2"),
]
