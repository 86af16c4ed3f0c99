"""The holes around a regular pulse and its twin, shown to hold the very pulse that was found."""

import math
from functools import partial
from typing import cast

import numpy as np
from flint import arb

from twospin_sym.control.exclusion.holes import Hole
from twospin_sym.control.exclusion.krawczyk import Krawczyk
from twospin_sym.control.exclusion.shooting import NotShown, column, matrix
from twospin_sym.control.optimal.pulse import Pulse
from twospin_sym.control.optimal.refine import Solution
from twospin_sym.control.optimal.regular import RegularMotion
from twospin_sym.generated.flint.optimality_shooting import shot_start
from twospin_sym.numbers.precision import with_enough_precision, working_precision

_BITS = 96


def point_of(root: Solution, side: int = 1) -> list[arb]:
    """Balls around its (w_x, w_y, t_f), or with a side of −1 its twin's."""
    known = root.enclosure()
    if not all(abs(root.estimate[x] / known[x] - 1) < 1e-13 for x in ("t_f", "r0", "s")):
        raise NotShown("the pulse in doubles is not the root that was proved")
    start = shot_start(known["omega"], known["r0"], known["s"], side * known["velocity"])
    return [*start, known["t_f"]]


def holes_around(pulse: Pulse) -> tuple[list[Hole], float, float]:
    """Holes in which any other selective extremal ends later; and doubles on both sides of t_f.

    The closed form shows that the pulse is selective, with its sense. So it is a zero of the miss,
    and a hole that holds it has no other. Raises `NotShown`.
    """
    root = cast(Solution, cast(RegularMotion, pulse.unchecked_at).source)
    equations, holes = root.equations, []
    for side in (1, -1) if pulse.returns % 2 == 0 else (1,):
        point = with_enough_precision(partial(point_of, root, side), _BITS, 16 * _BITS)
        centre = np.array(point, float)
        test = Krawczyk(equations.omega, equations.theta, equations.ending.sense, centre)
        hole, enclosure, *_ = test.largest()
        with working_precision(_BITS):
            place = matrix(hole.frame) * (column(point) - column(centre.tolist()))
            inside = all(abs(x) < r for x, r in zip(place.entries(), hole.radius, strict=True))
            if not (inside and enclosure.overlaps(column(point))):
                raise NotShown("the root in the box is not the pulse that was found")
        holes.append(hole)
    with working_precision(_BITS):
        before, after = float(point[2].lower()), float(point[2].upper())
    return holes, math.nextafter(before, 0), math.nextafter(after, math.inf)
