"""From an approximate solution to any number of digits, with a proof that it exists."""

import math
from typing import Any

from flint import arb, arb_mat, ctx

from twospin_sym.control.extremal import balls, chain
from twospin_sym.control.extremal.chain import Known, apply
from twospin_sym.control.optimal.equations import Chart, Ending, Sphere, across_seams, total
from twospin_sym.errors import PrecisionError
from twospin_sym.generated.flint import extremal_start
from twospin_sym.generated.mpmath import extremal_integrals as generic_integrals
from twospin_sym.generated.mpmath import extremal_orbit as generic_orbit
from twospin_sym.generated.mpmath import extremal_start as generic_start
from twospin_sym.numbers import jet
from twospin_sym.numbers.exact import Exact
from twospin_sym.numbers.jet import Jet
from twospin_sym.numbers.precision import NeedsPrecision, working_precision

_GUARD_BITS = 60
_ESTIMATE_BITS = 48  # by a cautious count; one step from the search usually gives 60
_MOST_SLOW_STEPS = 25
_MOST_LOST_BITS = 1 << 14

Point = tuple[arb, arb]


class Diverged(PrecisionError):
    def __init__(self) -> None:
        super().__init__("Newton's method did not converge on the pulse that the search found")


class Solution:
    """A root of the two equations, refined on demand. Raises `Diverged` if there is none."""

    def __init__(
        self, omega: Exact, theta: Exact, chart: Chart, ending: Ending, x: float, y: float
    ) -> None:
        self._omega, self._theta, self._chart, self._ending = omega, theta, chart, ending
        self._seed = x, y
        self._point: Point = arb(x), arb(y)
        self._known_bits, self._lost_bits = 0, 0  # of the point, and by the equations' conditioning
        self._enclosures: dict[int, Known] = {}
        self._improve(_ESTIMATE_BITS)
        with working_precision(64 + _GUARD_BITS + self._lost_bits):
            self.estimate = self._values(self._point)

    def __reduce__(self) -> tuple[Any, ...]:
        return Solution, (self._omega, self._theta, self._chart, self._ending, *self._seed)

    def enclosure(self) -> Known:
        """The start values and t_f as balls, proved to hold a true root's."""
        bits = ctx.prec
        if bits not in self._enclosures:
            self._improve(bits + self._lost_bits)
            with working_precision(bits + _GUARD_BITS + 2 * self._lost_bits):
                self._enclosures[bits] = self._values(self._proved_box())
        return self._enclosures[bits]

    def _orbit(self, point: Point) -> Known:
        return balls.orbit_of(self._chart.start(extremal_start, self._omega.ball(), *point))

    def _ending_at(self, point: Point, direction: int) -> tuple[Ending, int]:
        """The ending, numbered for this point, and the sign that ψ₂ has there."""
        if not isinstance(self._chart, Sphere):
            return self._ending, 1
        side, turns = balls.sign_of(point[0]), float(point[1].mid()) / (2 * math.pi)
        ending = across_seams(self._ending, turns, side < 0, direction)
        return ending._replace(number=int(ending.number)), side

    def _values(self, point: Point) -> Known:
        orbit = self._orbit(point)
        ending, _ = self._ending_at(point, orbit["direction"])
        returns = 2 * ending.number - ending.mirrored * orbit["direction"]
        return orbit | {"t_f": total(orbit, ending, "t"), "returns": returns}

    def _misses(self, point: Point, orbit: Known) -> list[Any]:
        ending, side = self._ending_at(point, orbit["direction"])
        turn = ending.sense * self._theta.ball()
        return [total(orbit, ending, "psi1") - turn, side * total(orbit, ending, "psi2")]

    def _residual(self, point: Point) -> arb_mat:
        turn = 2 * arb.pi()
        misses = self._misses(point, self._orbit(point))
        return arb_mat([[x - turn * balls.nearest_integer(x / turn)] for x in misses])

    def _improve(self, bits: int) -> None:
        """Newton's method, with a precision that doubles as the digits come."""
        slow_steps = 0
        while self._known_bits < bits:
            aim = max(min(2 * self._known_bits, bits), 64)
            with working_precision(aim + _GUARD_BITS + self._lost_bits):
                step = self._step(arb(2) ** (-aim // 2 - 12))
                size = max(abs(x).upper() for x in step)
                if not all(x.rad() < max(size / 64, arb(2) ** -aim) for x in step):
                    self._lost_bits = 2 * self._lost_bits + 32
                    if self._lost_bits > _MOST_LOST_BITS:
                        raise Diverged
                    continue
                damping = (1 / (1 + 4 * size * size)).mid()
                x, y = (x - damping * dx for x, dx in zip(self._point, step, strict=True))
                self._point = x.mid(), y.mid()
                # The step was the error, and the new error is about its square.
                step_bits = -float((size + arb(2) ** -aim).log_base(2).mid())
                self._known_bits = min(aim, int(2 * step_bits) - 8)
            slow_steps += self._known_bits < aim // 2
            if slow_steps > _MOST_SLOW_STEPS:
                raise Diverged

    def _step(self, probe: arb) -> list[arb]:
        x, y = self._point
        try:
            here = self._residual(self._point)
            columns = [(self._residual(p) - here) / probe for p in ((x + probe, y), (x, y + probe))]
        except NeedsPrecision:
            return [arb.nan()]
        return _solved([[column[i, 0] for column in columns] for i in (0, 1)], here)

    def _proved_box(self) -> Point:
        """The interval Newton test: a box that the step maps into itself holds exactly one root."""
        residual = self._residual(self._point)
        radius = arb(0, arb(2) ** -(self._known_bits // 2))
        box = self._point[0] + radius, self._point[1] + radius
        with working_precision(self._known_bits // 2 + _GUARD_BITS + self._lost_bits):
            jacobian = [list(miss.slopes) for miss in self._misses(box, self._jets(box))]
        x, y = (x - dx for x, dx in zip(self._point, _solved(jacobian, residual), strict=True))
        if not (x.is_finite() and y.is_finite() and box[0].contains(x) and box[1].contains(y)):
            raise NeedsPrecision
        return x, y

    def _jets(self, box: Point) -> Known:
        """The orbit over a box, with its derivatives."""
        jets = jet.context()
        x, y = Jet(box[0], (arb(1), arb(0))), Jet(box[1], (arb(0), arb(1)))
        start = self._chart.start(generic_start, Jet(self._omega.ball()), x, y, ctx=jets)
        eta = balls.root_sum({name: Jet.of(value).value for name, value in start.items()})
        held = apply(generic_orbit.energy_of_root_sum, start, eta=eta, ctx=jets)
        moving = Jet.chained(eta, (1 / held["slope"].value, start["energy"] - held["energy"]))
        orbit = start | apply(generic_orbit.extremal_orbit, start, eta=moving, ctx=jets)
        orbit |= apply(generic_integrals.bloch_poles, start, ctx=jets)
        orbit["direction"] = 1 if start["velocity"] > 0 else -1
        return orbit | chain.half_and_start(generic_integrals.extremal_integrals, orbit, ctx=jets)


def _solved(matrix: list[list[arb]], right: arb_mat) -> list[arb]:
    """Cramer's rule. The result is not finite if the balls allow a singular matrix."""
    (a, b), (c, d) = matrix
    first, second = right.entries()
    return [x / (a * d - b * c) for x in (d * first - b * second, a * second - c * first)]
