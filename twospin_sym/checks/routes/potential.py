"""The potential, as what the kinetic energy leaves of E along a Taylor integration of Eqs. 1–3."""

import random
from collections.abc import Iterator
from typing import Any

from twospin_sym.checks.numeric import Case, Check
from twospin_sym.checks.routes.taylor import flow, initial_momenta


def _potential(ctx: Any, rng: random.Random) -> Iterator[Case]:
    points = [("1", "0.9", "0.3"), ("3", "0.5", "-0.2"), ("0.6", "1.2", "0.7"), ("0.4", "1.2", "0")]
    for point in points:
        omega, r0, s = map(ctx.mpf, point)
        momenta = initial_momenta(ctx, r0, s, rising=False)
        state = flow(ctx, omega, momenta, ctx.mpf(rng.uniform(0.3, 1)))
        (x1, y1, _), (x2, y2, _) = state.L1, state.L2
        velocity = 2 * omega * (x1 * y2 - y1 * x2) / state.r  # ℓ·dℓ/dt over r, by Eq. 3
        energy = omega**2 - r0**2 / 2
        inputs = {"omega": omega, "r0": r0, "s": s, "r": state.r}
        yield Case(inputs, {"U": energy - velocity**2 / 2})


CHECKS = [Check("potential", "kinetic energy along a Taylor integration of Eqs. 1–3", _potential)]
