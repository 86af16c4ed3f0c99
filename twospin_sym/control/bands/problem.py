"""What a pulse for bands must do. The field limit is 1, and times and angles are in radians.

A spin at the offset w follows H = w·Sz + s·(Re u·Sx + Im u·Sy), where |u| ≤ 1 and the scale s lies
within 1 ± `field_error`. A pulse is a duration, and a complex u for each of its equal slices.
"""

from dataclasses import dataclass
from typing import Literal

Goal = Literal["angle", "vector", "rotation"]


@dataclass(frozen=True)
class Band:
    """The offsets from `low` to `high`, which may be equal. A spared band has the flip 0.

    Its error is measured against a hard pulse of phase 0, by the goal: in the polar angle of a spin
    from +z, in that spin's direction, or in the whole rotation.
    """

    low: float
    high: float
    flip: float
    tolerance: float
    goal: Goal = "angle"


@dataclass(frozen=True)
class Problem:
    bands: tuple[Band, ...]
    field_error: float = 0.0
