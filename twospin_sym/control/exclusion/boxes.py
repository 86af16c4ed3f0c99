"""Boxes of starts (r₀, vx, vy), on the five faces of a cube that meet every extremal."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from twospin_sym.control.propagation import Reals


@dataclass(frozen=True)
class Boxes:
    """Boxes along the last axis. Their corners are short binary fractions, so halving is exact.

    Attributes:
        centre, half_width: three rows each, for r₀, vx and vy.
        cleared: no extremal of the box is a selective pulse shorter than this time, but for
            those in the holes.
    """

    centre: Reals
    half_width: Reals
    cleared: Reals

    def __len__(self) -> int:
        return len(self.cleared)

    def take(self, index: NDArray[Any]) -> Self:
        return type(self)(*(x[..., index] for x in vars(self).values()))

    def joined(self, other: Self) -> Self:
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return type(self)(*(np.concatenate(pair, axis=-1) for pair in pairs))

    def halves(self, weights: Reals) -> "Boxes":
        """Each box cut across the axis on which its width times the weight is largest."""
        axis = np.argmax(self.half_width * weights[:, None], axis=0)
        shift = np.where(np.arange(3)[:, None] == axis, self.half_width / 2, 0)
        lower = Boxes(self.centre - shift, self.half_width - shift, self.cleared)
        return lower.joined(replace(lower, centre=self.centre + shift))


def faces(cleared: float) -> Boxes:
    """The faces of [0, 1] × [−1, 1]² other than r₀ = 0, whose edges they hold."""
    centre = [(1, 0, 0), (0.5, 1, 0), (0.5, -1, 0), (0.5, 0, 1), (0.5, 0, -1)]
    half_width = [(0, 1, 1), (0.5, 0, 1), (0.5, 0, 1), (0.5, 1, 0), (0.5, 1, 0)]
    return Boxes(np.array(centre).T, np.array(half_width).T, np.full(5, cleared))
