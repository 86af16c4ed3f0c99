"""`solve`: the special cases first, then the search, then the comparison."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
from flint import arb

from twospin_sym.control.flip import flip_angle
from twospin_sym.control.offset import valid_omega
from twospin_sym.control.optimal import bound, search
from twospin_sym.control.optimal.equations import Chart, Ending, Magnifier, Sphere
from twospin_sym.control.optimal.pulse import Pulse
from twospin_sym.control.optimal.refine import Diverged, Solution
from twospin_sym.control.optimal.regular import regular_pulse, resonant_pulse
from twospin_sym.control.optimal.singular import singular_pulse
from twospin_sym.control.resonance import turns_of_spin_2
from twospin_sym.errors import InputError, PrecisionError
from twospin_sym.generated.mpmath import singular as generic
from twospin_sym.numbers.digits import valid_digits
from twospin_sym.numbers.exact import EXACT, PI, Exact
from twospin_sym.numbers.parser import Number, exact
from twospin_sym.numbers.results import rounded, signed_double

_LEAST_DEGREES = 1e-100  # below it, the sizes of r₀ and s leave the range of doubles
_RESOLVED = 1e-3  # the least angle, and distance from the threshold, that doubles are asked to see
_TIE = 1e-9  # relative difference of two times that the search cannot order
_USUAL_GAP = 0.1  # the search looks this far beyond the bound first; 7.1 % is the most seen
_LARGEST_ERROR = 1e-7
_WIDEST_WINDOW = 3  # for `solve_all`, in units of the default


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
        within: prove that no pulse is shorter than (1 − within)·t_f. If that takes too long, the
            `PrecisionError` has an attribute `pulse`, with the bound that was proved.
    """
    task = _Task(omega, flip_deg, digits)
    share = None if within is None else bound.valid_share(within)
    pulse, _ = task.fastest()
    if share is None:
        return pulse
    return bound.with_gap_closed(pulse, task.omega, task.theta, task.digits, share)


def solve_all(
    omega: Number, flip_deg: Number = 90, digits: int | None = None, up_to: Number = None
) -> tuple[list[Pulse], float]:
    """The pulse of `solve` and the slower extremals that were found, and the time searched up to.

    By default that time lies about one period of r beyond t_f.
    """
    task = _Task(omega, flip_deg, digits)
    best, best_root = task.fastest()
    t_f = best.duration
    latest = t_f + task.window if up_to is None else float(exact(up_to, "the time limit"))
    most = t_f + _WIDEST_WINDOW * task.window
    if not t_f <= latest <= most:
        raise InputError(f"the time limit must be from t_f = {t_f:.9g} to {most:.9g}, not {latest}")
    roots = task.roots(latest, every=True)
    # The search sees the fastest pulse again, even where a closed form gave it.
    slower = [
        root
        for root in roots
        if not (best_root and _is_same(root, best_root))
        and (best_root or abs(float(root.estimate["t_f"]) / t_f - 1) > 1e-15)
    ]
    pulses = [regular_pulse(task.omega, task.degrees, root, task.digits) for root in slower]
    return [best, *map(_witnessed, pulses)], latest


def _witnessed(pulse: Pulse) -> Pulse:
    if not pulse.error < _LARGEST_ERROR:
        raise PrecisionError(
            f"the pulse found misses its target by {pulse.error:.1e} rad in an independent "
            "propagation, so it is not returned"
        )
    return pulse


def _sign(value: Exact) -> int:
    """A number too small to tell from 0 is smaller than any digit that can be asked for."""
    with suppress(PrecisionError):
        return value.sign()
    return 0


class _Task:
    def __init__(self, omega: Number, flip_deg: Number, digits: int | None) -> None:
        self.omega, self.degrees = valid_omega(omega), flip_angle(flip_deg)
        if float(self.degrees) < _LEAST_DEGREES:
            raise InputError(f"a flip of {self.degrees}° is too small: the least is 1e-100°")
        self.digits = None if digits is None else valid_digits(digits)
        self.theta = self.degrees * PI / 180
        self._distance = self.omega / generic.threshold(self.theta, ctx=EXACT).omega - 1
        side = _sign(self._distance)
        self.is_singular = side <= 0
        self._gap = abs(signed_double(self._distance)) if side else 0.0
        self.earliest = bound.lower_bound(self.omega, self.theta, None)
        self.window = 2 * math.pi / math.hypot(1, float(self.omega))

    def fastest(self) -> tuple[Pulse, Solution | None]:
        given = self.omega, self.degrees
        if self.is_singular:
            return _witnessed(singular_pulse(*given, self._gap, self.digits)), None
        if turns := self._resonance():
            return _witnessed(resonant_pulse(*given, turns, self.digits)), None
        for room in (min(_USUAL_GAP * self.earliest, self.window), self.window):
            if roots := self.roots(self.earliest + room, every=False):
                return _witnessed(regular_pulse(*given, roots[0], self.digits)), roots[0]
        raise PrecisionError(
            f"the search did not converge at omega = {self.omega} and a flip of {self.degrees}°, "
            "so no pulse is returned"
        )

    def _resonance(self) -> int:
        """The number of the resonant offset that ω equals, or 0. There t_f meets its bound, θ."""
        turns = round(turns_of_spin_2(float(self.omega), float(self.theta)))
        offset = generic.resonant_offset(self.theta, turns, ctx=EXACT).omega if turns else None
        return turns if offset and _sign(self.omega - offset) == 0 else 0

    def roots(self, latest: float, *, every: bool) -> list[Solution]:
        """True solutions up to a time, fastest first: all that are found, or the first few."""
        roots: list[Solution] = []
        for seeds in self._seeds(latest, every):
            first_t = None
            for chart, ending, x, y, t in seeds:
                if not every and first_t and t > first_t * (1 + _TIE):
                    break
                with suppress(Diverged):
                    root = Solution(self.omega, self.theta, chart, ending, x, y)
                    first_t = first_t or t
                    if not any(_is_same(root, other) for other in roots):
                        roots.append(root)
        roots = [root for root in roots if 0 < root.estimate["t_f"].mid() <= latest]
        return sorted(roots, key=lambda root: root.estimate["t_f"].mid())

    def _seeds(
        self, latest: float, every: bool
    ) -> Iterator[list[tuple[Chart, Ending, float, float, float]]]:
        """Approximate solutions, fastest first, from this problem and perhaps from a stand-in."""
        omega, theta, distance = float(self.omega), float(self.theta), self._gap
        tiny_angle = theta < _RESOLVED and omega * theta < 10 * _RESOLVED
        if theta > 1e-9:
            problem = search.Problem(omega, theta, max(distance, _RESOLVED))
            found = search.search(problem, self.earliest, latest, every=every)
            yield _listed(found, Magnifier.units(*problem))
        if not self.is_singular and (tiny_angle or distance < _RESOLVED):
            # Doubles cannot resolve this problem. But in the magnifier's units its solution hardly
            # differs from that of one that they can.
            theta = _RESOLVED if tiny_angle else theta
            distance = min(max(distance, _RESOLVED), 1 / _RESOLVED)
            omega = float(generic.threshold(theta).omega) * (1 + distance)
            found = search.search(
                search.Problem(omega, theta, distance), 0, 2 * math.pi, every=False
            )
            sizes = (self.omega, self.theta, self._distance)
            units = [rounded(unit, 17) for unit in Magnifier.units(*sizes)]
            yield _listed(found.take(found.chart != search.SPHERE), units)


def _listed(
    found: search.Candidates, units: Any
) -> list[tuple[Chart, Ending, float, float, float]]:
    ratio_unit, s_unit = (arb(unit).mid().fmpq() for unit in units)
    return [
        (
            Sphere() if chart == search.SPHERE else Magnifier(ratio_unit, s_unit, int(chart)),
            Ending(int(number), int(mirrored), int(sense)),
            *(x, y, t),
        )
        for chart, x, y, number, mirrored, sense, t, *_ in np.array(found).T.tolist()
    ]


def _is_same(first: Solution, second: Solution) -> bool:
    a, b = first.estimate, second.estimate
    return a["direction"] == b["direction"] and all(
        abs(a[name] - b[name]) < 1e-12 * abs(a[name]) for name in ("t_f", "r0")
    )
