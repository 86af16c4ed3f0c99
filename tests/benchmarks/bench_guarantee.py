"""The propagator on each path, and the guarantee where it has most to do."""

import math
from functools import partial

import numpy as np
from timing import best_of

from twospin_sym.control import compiled
from twospin_sym.control.bands.errors import Errors, as_equation_1, limits
from twospin_sym.control.bands.guarantee import guarantee
from twospin_sym.control.bands.problem import Band, Problem
from twospin_sym.control.propagation import slopes

DEGREE = math.pi / 180


def chirp(slices):
    """An adiabatic inversion of the offsets within ±1, in the time 60."""
    time = (np.arange(slices) + 0.5) / slices - 0.5
    return (1 - (2 * time) ** 20) * np.exp(240j * time**2)


def rows():
    table, band = [], Band(-1, 1, math.pi, DEGREE)
    points, fields = limits(band)[0].at(np.linspace(-1, 1, 256)), chirp(128)
    for lanes in (x for x in (8, 4, 2, 0) if x <= compiled.lanes.get()):
        with compiled.using_lanes(lanes):
            forward, errors = best_of(50, lambda: Errors(points, fields, 60))
            jacobian = partial(slopes, *as_equation_1(fields, 60), *points[:2], errors.m, None)
            times = (x * 1e9 / (256 * 128) for x in (forward, best_of(50, jacobian)[0]))
        table.append((f"errors, Jacobian: {lanes} lanes", "{:.1f}, {:.1f} ns".format(*times), ""))
    for name, wanted, pulse in (
        ("a chirp of 128 slices", band, chirp(128)),
        ("a chirp of 4096 slices", band, chirp(4096)),
        ("no error anywhere, 4096 slices", Band(-1, 1, 0, DEGREE), np.zeros(4096)),
        ("a line with no error, 4096 slices", Band(0, 0, 0, DEGREE), np.repeat([1, -1], 2048)),
    ):
        problem = Problem((wanted,), 0.2)
        seconds, _ = best_of(3, lambda x=problem, u=pulse: guarantee(x, u, 60))
        table.append((f"guarantee: {name}", f"{seconds * 1e3:.0f} ms", "under 1 s"))
    return table
