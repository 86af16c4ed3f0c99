"""The two equations of a selective pulse, in two charts of the extremals.

Spin 2 at the north pole forces m_z = 0, so the pulse ends at a return of r to r₀. There ψ₂ must be
as it was, and ψ₁ changed by ±θ, modulo 2π. What stands here works on doubles and on balls alike.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from twospin_sym.control.extremal.chain import Known

Run = Callable[[str, Known], Known]  # a formula of `extremal_start`, by name, on one kind of number

SUMS = ("t", "psi1", "psi2")


@dataclass(frozen=True)
class Sphere:
    """(x, y) are the polar angle from s = 1 and the azimuth. It covers every extremal."""

    def start(self, run: Run, omega: Any, x: Any, y: Any) -> Known:
        return {"omega": omega} | run("start_on_sphere", {"omega": omega, "polar": x, "azimuth": y})

    def scale(self, x: float) -> float:
        """The distance over which a pulse changes wholly: that to s = 0, or to a pole."""
        return max(abs(math.sin(x) * math.cos(x)), 1e-17)


@dataclass(frozen=True)
class Magnifier:
    """2E/r₀² = ratio_unit·x and s = s_unit·y: the region near s = 0 where E or r₀ is small."""

    ratio_unit: Any
    s_unit: Any
    direction: Any  # 1 where r rises first, −1 where it falls

    def start(self, run: Run, omega: Any, x: Any, y: Any) -> Known:
        named = {"omega": omega, "ratio": self.ratio_unit * x, "s": self.s_unit * y}
        named |= run("start_from_energy_ratio", named)
        start = run("start_from_invariants", named) | named
        return start | {"velocity": self.direction * start["velocity_squared"] ** 0.5}

    def scale(self, _x: float) -> float:
        return 1.0

    @staticmethod
    def units(omega: Any, theta: Any, distance: Any) -> tuple[Any, Any]:
        """The sizes of 2E/r₀² and of s that an optimum has at this distance from the threshold.

        The distance is |ω/ω_threshold − 1|. These are observed scaling laws; they only aim the
        search.
        """
        nearness = distance / (1 + distance)
        return distance * nearness, omega * theta * nearness**3


Chart = Sphere | Magnifier


class Ending(NamedTuple):
    """Which return ends the pulse, and which way spin 1 turns.

    If `mirrored` is 1, the pulse is symmetric about the turning point of that `number`, where the
    lower one nearest the start has 0. If it is 0, the pulse lasts that `number` of periods.
    """

    number: Any
    mirrored: Any
    sense: Any


def total(half: Any, start: Any, ending: Ending) -> Any:
    """What the pulse adds to t, ψ₁ or ψ₂, from its change in half a period and its first value."""
    return 2 * (ending.number * half - ending.mirrored * start)


def renumbering(y_turns: Any, through_pole: Any, direction: Any) -> Any:
    """What to add to a mirrored ending's number, at a point that has left the sphere's first sheet.

    On that sheet the polar angle is positive, r falls first where the azimuth is within (0, π), and
    rises first within (π, 2π). `y_turns` is the azimuth in turns. Past the pole, where
    `through_pole` is 1, the turning points trade places and ψ₂ changes sign.
    """
    return through_pole - 2 * ((y_turns + through_pole / 2 - direction / 4) // 1)
