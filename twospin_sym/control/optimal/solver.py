"""`solve`: the special cases first, then the search, then the comparison."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from flint import arb

from twospin_sym.control.optimal import bound, search
from twospin_sym.control.optimal.equations import Ending, Magnifier, Sphere
from twospin_sym.control.optimal.problem import Problem
from twospin_sym.control.optimal.pulse import Pulse
from twospin_sym.control.optimal.refine import Diverged, Solution
from twospin_sym.control.optimal.regular import regular_pulse, resonant_pulse
from twospin_sym.control.optimal.singular import singular_pulse
from twospin_sym.errors import InputError, PrecisionError
from twospin_sym.generated.numpy.singular import threshold
from twospin_sym.numbers.parser import Number, exact
from twospin_sym.numbers.precision import working_precision
from twospin_sym.numbers.results import rounded, to_digits

_RESOLVED = 1e-3  # the least angle, and distance from the threshold, that doubles are asked to see
_TIE = 1e-9  # relative difference of two times that the search cannot order
_USUAL_GAP = 0.1  # the search looks this far beyond the bound first; 7.1 % is the most seen
_LARGEST_ERROR = 1e-7
_WIDEST_WINDOW = 3  # for `solve_all`, in units of the default


@np.errstate(all="ignore")
def solve(
    omega: Number, flip_deg: Number = 90, digits: int | None = None, *, within: Number = None
) -> Pulse:
    """The fastest pulse that turns spin 1 by `flip_deg` and returns spin 2 to the pole.

    It is proved that no pulse is shorter than the result's `lower_bound`. Up to the threshold and
    at a resonance that equals t_f. Elsewhere the pulse is the fastest that a search finds.

    Args:
        omega: the offset, from 1e-6 to 1e4. Strings and fractions are exact.
        flip_deg: degrees, from 1e-100 to 180; or "excitation" or "inversion".
        digits: significant digits, all certified. Without it the results are doubles.
        within: prove that no pulse is shorter than (1 − within)·t_f; with 0, that this one is the
            fastest. If that takes too long, the `PrecisionError` has an attribute `pulse`, with the
            bound that was proved.
    """
    problem = Problem(omega, flip_deg, digits)
    share = None if within is None else bound.valid_share(within)
    pulse, _ = fastest(problem)
    return pulse if share is None else bound.with_gap_closed(problem, pulse, share)


@np.errstate(all="ignore")
def solve_all(
    omega: Number, flip_deg: Number = 90, digits: int | None = None, up_to: Number = None
) -> tuple[list[Pulse], float]:
    """The pulse of `solve` and the slower extremals that were found, and the time searched up to.

    By default that time lies about one period of r beyond t_f.
    """
    problem = Problem(omega, flip_deg, digits)
    best, best_root = fastest(problem)
    t_f = best.duration
    latest = t_f + problem.window if up_to is None else float(exact(up_to, "the time limit"))
    most = t_f + _WIDEST_WINDOW * problem.window
    if not t_f <= latest <= most:
        raise InputError(f"the time limit must be from t_f = {t_f:.9g} to {most:.9g}, not {latest}")
    # The search sees the fastest pulse again, even where a closed form gave it.
    slower = [
        root
        for root in _roots(problem, latest, every=True)
        if not (
            _is_same(problem, root, best_root) if best_root else abs(root.t_f / t_f - 1) <= 1e-15
        )
    ]
    others = (_witnessed(regular_pulse(problem, root)) for root in slower)
    return [best, *(replace(pulse, runner_up=True) for pulse in others)], latest


def fastest(problem: Problem) -> tuple[Pulse, Solution | None]:
    """The pulse, and the root that it comes from where there is no closed form."""
    if problem.is_singular:
        return _witnessed(singular_pulse(problem)), None
    if turns := problem.resonance():
        return _witnessed(resonant_pulse(problem, turns)), None
    for room in sorted({min(_USUAL_GAP * problem.earliest, problem.window), problem.window}):
        if roots := _roots(problem, problem.earliest + room, every=False):
            return _witnessed(regular_pulse(problem, roots[0])), roots[0]
    raise PrecisionError(
        f"the search did not converge at omega = {problem.omega} and a flip of "
        f"{problem.degrees}°, so no pulse is returned"
    )


def _witnessed(pulse: Pulse) -> Pulse:
    if not pulse.error < _LARGEST_ERROR:
        raise PrecisionError(
            f"the pulse found misses its target by {pulse.error:.1e} rad in an independent "
            "propagation, so it is not returned"
        )
    return pulse


def _roots(problem: Problem, latest: float, *, every: bool) -> list[Solution]:
    """True solutions up to a time, fastest first: all that are found, or the first few."""
    roots: list[Solution] = []
    for found, units, unresolved in _searches(problem, latest, every):
        first_t = None
        for index, t in enumerate(found.t):
            if not every and first_t and t > first_t * (1 + _TIE):
                break
            with suppress(Diverged):
                root = _refined(problem, found.take(index), units, unresolved)
                first_t = first_t or t
                if not any(_is_same(problem, root, other) for other in roots):
                    roots.append(root)
    roots = [root for root in roots if problem.earliest * (1 - 1e-15) <= root.t_f <= latest]
    # A pulse of whole periods has a twin, just as long, on which r rises first.
    return sorted(roots, key=lambda root: (_time(problem, root), root.estimate["direction"]))


def _time(problem: Problem, root: Solution) -> Any:
    """t_f, finely enough to tell a pulse that stops just before the pole from one just past it."""
    if (short := problem.short_of_pole) is None or float(short) > _TIE:
        return root.t_f
    digits = 10 - int(to_digits(lambda: {"zeros": short.ball().log_base(10)}, 3)["zeros"])
    return to_digits(lambda: {"t_f": root.enclosure()["t_f"]}, digits, ())["t_f"]


def _searches(
    problem: Problem, latest: float, every: bool
) -> Iterator[tuple[search.Candidates, Any, bool]]:
    """Candidates and their magnifier's units, from this problem and perhaps from a stand-in.

    With each goes whether doubles fail to resolve the problem, so that their slopes are noise.
    """
    omega, theta, distance = float(problem.omega), float(problem.theta), problem.distance
    if problem.short_of_pole is not None:  # at π itself the search tries only one sense
        theta = min(theta, math.nextafter(math.pi, 0))
    tiny_angle = theta < _RESOLVED and omega * theta < 10 * _RESOLVED
    unresolved = tiny_angle or distance < _RESOLVED
    if theta > 1e-9:
        target = search.Target(omega, theta, max(distance, _RESOLVED))
        found = search.search(target, problem.earliest, latest, every=every)
        yield found, Magnifier.units(*target), unresolved
    if unresolved and not problem.is_singular:
        # In the magnifier's units, the solution hardly differs from that of a resolved problem.
        theta = _RESOLVED if tiny_angle else theta
        distance = min(max(distance, _RESOLVED), 1 / _RESOLVED)
        omega = float(threshold(theta).omega) * (1 + distance)
        found = search.search(search.Target(omega, theta, distance), 0, 2 * math.pi, every=False)
        units = Magnifier.units(problem.omega, problem.theta, problem.excess)
        yield found.take(found.chart != search.SPHERE), [rounded(unit, 17) for unit in units], True


def _refined(problem: Problem, found: search.Candidates, units: Any, unresolved: bool) -> Solution:
    ratio_unit, s_unit = (arb(unit).mid().fmpq() for unit in units)
    chart = Magnifier(ratio_unit, s_unit, int(found.chart)) if found.chart else Sphere()
    ending = Ending(int(found.number), int(found.mirrored), int(found.sense))
    seed = float(found.x), float(found.y), None if unresolved else found.slopes.tolist()
    return Solution(problem.omega, problem.theta, chart, ending, *seed)


def _is_same(problem: Problem, first: Solution, second: Solution) -> bool:
    senses = {root.equations.ending.sense for root in (first, second)}
    if problem.short_of_pole is not None and len(senses) > 1:
        return False
    a, b = first.estimate, second.estimate
    with working_precision(64):
        return a["direction"] == b["direction"] and all(
            abs(a[name] - b[name]) < 1e-12 * abs(a[name]) for name in ("t_f", "r0")
        )
