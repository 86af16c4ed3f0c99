"""A reference trajectory for each box, and how far the box's extremals can be from it.

The derivation `optimality_enclosure` proves the bounds and names the symbols; docs/optimality.md
accounts for the rounding. Only +, −, ×, / and √ of doubles are used. Rates are per unit of Ωt.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from flint import arb
from numpy.typing import NDArray

from twospin_sym.control.exclusion.boxes import Boxes
from twospin_sym.control.propagation import Reals
from twospin_sym.generated.numpy import optimality_enclosure as formulas
from twospin_sym.numbers.precision import working_precision

_ROUNDOFF = 2.0**-53
_OUTWARD = 1 + 1024 * _ROUNDOFF  # covers the rounding of a bound without cancellation
_FIRST_NOISE, _NOISE_PER_STEP, _NOISE_PER_PHASE = (n * _ROUNDOFF for n in (256, 8, 1024))
_LEAST_RADIUS = 1e-100  # the square of a smaller one may have underflowed

# These choose the slices and when to give a box up. They bear on speed alone.
_LENGTHS = 80  # phases from 1/2 down, in ratios of √2
_COARSENESS = 1.0
_LEAST_MISS = 1 / 16


@dataclass(frozen=True)
class Tubes(Boxes):
    """Boxes whose extremals are enclosed at the times `t`.

    Attributes:
        waves, rates: Gx, Gy and S, and their rates. The reference has ℓ = r₀G + vS.
        spins: the reference's Bloch vectors, by component and by spin.
        J, P: bounds on the first and second integrals of the field's error.
        noise: bounds the rounding errors of `t`, of ℓ and its rate, and of the spins.
    """

    t: Reals
    waves: Reals
    rates: Reals
    spins: Reals
    J: Reals
    P: Reals
    noise: Reals


class Momentum(NamedTuple):
    """Every extremal has ℓ within `delta` of `ell`, and ℓ′ within `delta_rate` of `rate`."""

    ell: Reals
    rate: Reals
    delta: Reals
    delta_rate: Reals
    r: Reals  # at least |ℓ|
    speed: Reals  # at least |ℓ′|
    kappa: Reals  # at least r₀/Ω²


class Slice(NamedTuple):
    phase: Reals
    duration: Reals
    sine: Reals
    versine: Reals


def _length(x: Reals, y: Reals) -> Reals:
    lengths: Reals = np.sqrt(x * x + y * y)
    return lengths


class Flow:
    """Carries enclosures forward, for one offset and flip angle, as far as the time `goal`."""

    def __init__(self, omega: float, theta: float, goal: float) -> None:
        with working_precision(128):
            offset, flip = arb(omega), arb(theta)
            Omega = (1 + offset * offset).sqrt()
            phases = [arb(float(arb(2) ** (-1 - arb(n) / 2))) for n in range(_LENGTHS)]
            slices = [(x, x / Omega, x.sin(), 2 * (x / 2).sin() ** 2) for x in phases]
            self._slices = np.array(slices, float).T.copy()
            self._tilts = np.array([[-offset / Omega], [offset / Omega]], float)
            self._target_rho, self._target_z = np.array(
                [[[flip.sin()], [0]], [[flip.cos()], [1]]], float
            )
            self.Omega, self._Omega_squared = float(Omega), float(Omega * Omega)
        self._goal = goal
        self._amplitude = 1 + goal  # bounds t, and the length of (G, G′)

    def start(self, boxes: Boxes) -> Tubes:
        ones, zeros = np.ones(len(boxes)), np.zeros(len(boxes))
        return Tubes(
            **vars(boxes),
            t=zeros,
            waves=np.array([ones, zeros, zeros]),
            rates=np.array([zeros, zeros, ones]),
            spins=np.array([[zeros] * 2, [zeros] * 2, [ones] * 2]),
            J=zeros,
            P=zeros,
            noise=_FIRST_NOISE * self._amplitude * ones,
        )

    def momentum(self, tubes: Tubes) -> Momentum:
        r0, v, dr0 = tubes.centre[0], tubes.centre[1:], tubes.half_width[0]
        G, S = tubes.waves[:2], tubes.waves[2]
        kappa = (r0 + dr0) / self._Omega_squared
        dv = _length(*tubes.half_width[1:])
        spread = formulas.box_spread(
            dr0, dv, _length(*G), abs(S), self._amplitude, kappa, tubes.J, tubes.P
        )
        delta, delta_rate = (_OUTWARD * x + tubes.noise for x in spread)
        ell, rate = r0 * G + v * S, r0 * tubes.rates[:2] + v * tubes.rates[2]
        r, speed = _length(*ell) + delta, _length(*rate) + delta_rate
        return Momentum(ell, rate, delta, delta_rate, r, speed, kappa)

    def spin_error(self, tubes: Tubes) -> Reals:
        """Every extremal's Bloch vectors are within this distance of the reference's."""
        return tubes.J / self.Omega + tubes.noise

    def advanced(self, tubes: Tubes) -> Tubes:
        """One slice later. The reference field points along the tangent of ℓ at mid-slice."""
        now = self.momentum(tubes)
        a, duration, sine, versine = self._next_slice(tubes, now)
        half = now.rate * (a / 2)
        middle = now.ell + half
        R = _length(*middle)
        u = middle / np.where(R > _LEAST_RADIUS, R, np.nan)  # nan clears no time
        slip, sway = abs(half[0] * u[0] + half[1] * u[1]), abs(half[0] * u[1] - half[1] * u[0])
        K = formulas.curvature(a, now.r, now.speed, now.kappa).K
        A, B = formulas.field_error(a, R, slip, sway, now.delta, now.delta_rate, K)
        J, P = formulas.accumulated_error(a, A, B, tubes.J, tubes.P)

        rest = np.zeros_like(tubes.waves)
        rest[:2] = u / self._Omega_squared
        swing = formulas.harmonic_step(tubes.waves, tubes.rates, rest, sine, versine)
        (x, y, z), (nx, ny) = tubes.spins, u / self.Omega
        turn = formulas.rotation_step(x, y, z, nx, ny, self._tilts, sine, versine)
        return replace(
            tubes,
            t=tubes.t + duration,
            waves=tubes.waves + swing.dx,
            rates=tubes.rates + swing.dv,
            spins=tubes.spins + np.array(turn),
            J=_OUTWARD * J,
            P=_OUTWARD * P,
            noise=tubes.noise + self._amplitude * (_NOISE_PER_STEP + _NOISE_PER_PHASE * a),
        )

    def _next_slice(self, tubes: Tubes, now: Momentum) -> Slice:
        """Short enough that the defect is a part of the box's own spread, and ending in time."""
        bending = np.maximum(now.kappa, now.r) + now.speed * now.speed / now.r
        squared = _COARSENESS * (now.delta + now.delta_rate / 8) / bending
        room = self.Omega * (tubes.cleared - tubes.t)
        _, exponents = np.frexp(np.minimum(squared, np.maximum(room * room, 1e-30)))
        return Slice(*self._slices.take(-1 - exponents, axis=1, mode="clip"))

    def cleared_by_spins(self, tubes: Tubes) -> Tubes:
        """A polar angle changes at a rate of 1 at most, so a miss takes time to make up."""
        x, y, z = tubes.spins
        first, second = _length(_length(x, y) - self._target_rho, z - self._target_z)
        miss = np.maximum(first, second) - self.spin_error(tubes)
        return self._cleared_for(tubes, formulas.least_angle(miss).angle)

    def cleared_by_radius(self, tubes: Tubes) -> Tubes:
        """A pulse ends with r = r₀, and from near ℓ = 0 that takes time."""
        now = self.momentum(tubes)
        share = _OUTWARD * _length(now.r, now.speed) / (tubes.centre[0] - tubes.half_width[0])
        phase = formulas.least_angle(formulas.return_chord(self.Omega, share).chord).angle
        return self._cleared_for(tubes, phase / self.Omega)

    def _cleared_for(self, tubes: Tubes, wait: Reals) -> Tubes:
        """Use that no extremal ends for the time `wait`, if that leaves no time uncovered."""
        until = np.minimum(tubes.t + (wait - tubes.noise), self._goal)
        gains = (tubes.t + tubes.noise <= tubes.cleared) & (until > tubes.cleared)
        return replace(tubes, cleared=np.where(gains, until, tubes.cleared))

    def is_promising(self, tubes: Tubes) -> NDArray[np.bool_]:
        """False where an enclosure has come so near the target that its box is better halved."""
        margin = _LEAST_MISS * np.minimum(self.spin_error(tubes), 0.1)
        return tubes.cleared - tubes.t > margin
