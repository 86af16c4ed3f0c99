"""Holes in the search: starts and times whose selective extremals are known."""

from typing import NamedTuple

import numpy as np

from twospin_sym.control.exclusion.boxes import Boxes
from twospin_sym.control.propagation import Reals

_MARGIN = 2.0**-44  # of the sum of the terms' sizes; each has fewer than 20 roundings


class Hole(NamedTuple):
    """The points p = (w_x, w_y, t) with |frame·(p − centre)| ≤ radius, where w = v/r₀.

    The frame's last column is (0, 0, 1), so that each start in the hole has a span of times.
    """

    centre: Reals
    frame: Reals
    radius: Reals

    def cleared(self, boxes: Boxes) -> Reals:
        """The boxes' cleared times, moved to the hole's end where they have reached its start."""
        low, high = boxes.centre - boxes.half_width, boxes.centre + boxes.half_width  # exact
        corners = np.array([v[1:] / r0[0] for v in (low, high) for r0 in (low, high)])
        least, most = corners.min(0), corners.max(0)
        start, time, by_w = self.centre[:2, None], self.centre[2], self.frame[:, :2]
        middle = by_w @ ((least + most) / 2 - start)
        sizes = abs(by_w) @ (abs(least) + abs(most) + abs(start))
        sizes += (self.radius + np.array([0, 0, time]))[:, None]
        room = self.radius[:, None] - abs(by_w) @ ((most - least) / 2) - _MARGIN * sizes
        first, last = time - middle[2] - room[2], time - middle[2] + room[2]
        inside = (low[0] > 0) & (abs(middle[:2]) <= room[:2]).all(0) & (first <= boxes.cleared)
        return np.where(inside, np.maximum(boxes.cleared, last), boxes.cleared)
