"""Pulses for bands: durations and times, and two usual designs at the same guaranteed error."""

import math
import os
import statistics
import time

import numpy as np

from twospin_sym.control.bands.bound import lower_bound
from twospin_sym.control.bands.descent import Aim, descend
from twospin_sym.control.bands.design import design
from twospin_sym.control.bands.draft import Draft, grid
from twospin_sym.control.bands.guarantee import guarantee
from twospin_sym.control.bands.problem import Band, Problem
from twospin_sym.control.bands.scales import scales_of
from twospin_sym.control.bands.search import Task, fitted

# The reference duration in µs, b1 in Hz, its error, the goal, and each band's edges in Hz with its
# flip and tolerance in degrees.
PROBLEMS = {
    "co-excite": (49.35654, 15000, 0, "angle", [(-1200, 1200, 90, 2), (-20500, -16000, 0, 2)]),
    "ca-invert": (98.94303, 15000, 0.05, "angle", [(-2250, 2250, 180, 5), (17050, 19450, 0, 3)]),
    "amide": (755.9354, 3000, 0.05, "angle", [(-1050, 1050, 120, 8), (-2190, -2070, 0, 2)]),
    "flip-back": (636.7183, 1000, 0, "vector", [(-15, 15, 90, 3), (1080, 3180, 0, 3)]),
    "fat-sat": (2185.296, 600, 0.1, "angle", [(-515, -355, 90, 10), (-60, 60, 0, 2)]),
    "pyruvate-lactate": (
        2725.192,
        500,
        0.05,
        "angle",
        [(-20, 20, 5, 1), (375, 415, 30, 3), (160, 200, 0, 1)],
    ),
    "two-lines": (1426.37, 500, 0.1, "angle", [(-480, -480, 90, 1), (-720, -720, 0, 1)]),
    "five-lines": (
        1848.811,
        1000,
        0,
        "angle",
        [
            (150, 150, 180, 2),
            (-900, -900, 0, 1),
            (-350, -350, 0, 1),
            (480, 480, 0, 1),
            (1100, 1100, 0, 1),
        ],
    ),
    "middle-band": (
        2242.689,
        2000,
        0,
        "angle",
        [(-300, 300, 180, 8), (-2400, -900, 0, 5), (900, 2400, 0, 5)],
    ),
    "broad-invert": (232.8837, 10000, 0.1, "angle", [(-12000, 12000, 180, 10)]),
    "broad-excite": (210.4419, 10000, 0.05, "vector", [(-10000, 10000, 90, 6)]),
    "universal-90": (340.8322, 10000, 0.1, "rotation", [(-6000, 6000, 90, 6)]),
}


def problem_of(b1_hz, field_error, goal, bands):
    def band(low, high, flip, tolerance):
        angles = math.radians(flip), math.radians(tolerance)
        return Band(low / b1_hz, high / b1_hz, *angles, goal if flip else "angle")

    return Problem(tuple(band(*each) for each in bands), field_error)


def worst(problem, draft):
    """The largest guaranteed error over its tolerance."""
    errors = guarantee(problem, draft.resliced(256).at_carrier().fields, draft.duration)
    return max(error / band.tolerance for error, band in zip(errors, problem.bands, strict=True))


def mean_square(problem, found):
    """The least stretch at which the best mean-square fit meets the tolerances."""
    scales, random = scales_of(problem), np.random.default_rng(0)
    task = Task(problem, scales, free=False)
    in_frame = Draft(found.fields, found.duration, -scales.centre).at_carrier()
    best = in_frame._replace(centre=scales.centre).resliced(64)
    for stretch in np.arange(1, 2, 0.025):
        best = best.stretched(stretch * found.duration)
        starts = [best, *(fitted(task, best, None, random).draft for _ in range(8))]
        aim = Aim(grid(problem, best, 0.9), 2, free=False)
        fits = (descend(start, aim, 100, 1e-3) for start in starts)
        best = min(fits, key=lambda fit: fit.score).draft
        if worst(problem, best) <= 1:
            return f"{stretch:.3f}×"
    return "none"


def gaussian(problem, found):
    """The same for a Gaussian of the nominal area, cut at 1 %, on a problem's only target."""
    target, *others = (band for band in problem.bands if band.flip)
    if others:
        return "not one target"
    shape, nearest = 0.01 ** np.linspace(-1, 1, 256) ** 2 + 0j, math.inf
    for stretch in np.arange(1, 12, 0.025):
        duration = stretch * found.duration
        fields = shape * target.flip / (duration * shape.mean())
        if abs(fields).max() <= 1:
            draft = Draft(fields, duration, (target.low + target.high) / 2)
            if (nearest := min(nearest, worst(problem, draft))) <= 1:
                return f"{stretch:.2f}×"
    return f"none, at best {nearest:.1f} tolerances"


def rows():
    seconds = []
    for name, (reference_us, b1_hz, *rest) in PROBLEMS.items():
        problem, before = problem_of(b1_hz, *rest), time.perf_counter()
        used = sum(os.times()[:4])
        found = design(problem)
        used = sum(os.times()[:4]) - used  # the helpers' time too
        seconds.append(time.perf_counter() - before)
        microseconds = found.duration / (math.tau * b1_hz) * 1e6
        measured = (
            f"{microseconds:.5g} µs, {microseconds / reference_us:.4f}× the reference, "
            f"{found.duration / lower_bound(problem).duration:.2f}× the bound; "
            f"{seconds[-1]:.1f} s, {used:.1f} s of processor time; "
            f"mean square {mean_square(problem, found)}; Gaussian {gaussian(problem, found)}"
        )
        yield f"bands: {name}", measured, "1.06×" if "rotation" in rest else "1.02×"
    yield "bands: the median design", f"{statistics.median(seconds):.1f} s", "5 s"
    yield "bands: the slowest design", f"{max(seconds):.1f} s", "30 s"
