"""From the continuous optimal field to equal slices in the frame of the carrier."""

from collections.abc import Callable

import numpy as np

from twospin_sym.control.optimal import Pulse
from twospin_sym.control.propagation import Complexes, Reals
from twospin_sym.lab.request import Request

_SLICES_AT_ONCE = 1 << 15
_SMOOTH = 1e-6  # the largest second difference of the field across one parabola
_LEAST_PIECES = 256
_MOST_HALVINGS = 36


def sample(request: Request, optimum: Pulse, duration_s: float, points: int) -> Complexes:
    """The field of each slice, in units of its limit, for the positive sign of the phase.

    The field is averaged in the frame of the target, where it varies least, and the phase ramp is
    put on afterwards. Averaging the ramp too would double the error for a distant carrier.
    """
    omega, t_f = float(optimum.omega), float(optimum.t_f)

    def seen_by_the_target(t: Reals) -> Complexes:
        field = optimum.field(t)
        return np.asarray((field[:, 0] + 1j * field[:, 1]) * np.exp(-1j * omega * t), complex)

    # The field ripples at the separation 2ω, which the first pieces must not step over.
    integral = Antiderivative(seen_by_the_target, t_f, _LEAST_PIECES + int(2 * omega * t_f))
    mirrored = request.handedness < 0
    ramp = 2 * np.pi * float(request.target_hz) * duration_s
    samples = np.empty(points, complex)
    for start in range(0, points, _SLICES_AT_ONCE):
        edges = np.arange(start, min(start + _SLICES_AT_ONCE, points) + 1) / points
        means = np.diff(integral(edges * t_f)) * (points / t_f)
        turn = np.exp(1j * ramp * (edges[:-1] + edges[1:]) / 2)
        samples[start : start + len(means)] = (means.conj() if mirrored else means) * turn
    return samples


class Antiderivative:
    """The integral of a function from 0, through parabolas on adaptively halved pieces.

    Halving finds both the switches of a singular pulse and the sudden swings of phase of a regular
    one. The function is called only here, so a slice costs little however many there are.
    """

    def __init__(self, function: Callable[[Reals], Complexes], end: float, pieces: int) -> None:
        times = np.linspace(0, end, 2 * pieces + 1)
        values = function(times)
        for _ in range(_MOST_HALVINGS):
            # Each piece is three nodes: an even one, its middle, and the next even one.
            bend = values[:-2:2] - 2 * values[1::2] + values[2::2]
            rough = 2 * np.flatnonzero(abs(bend) > _SMOOTH)
            if not len(rough):
                break
            places = np.column_stack([rough + 1, rough + 2]).ravel()
            quarters = (times[places - 1] + times[places]) / 2
            times = np.insert(times, places, quarters)
            values = np.insert(values, places, function(quarters))

        left, middle, right = values[:-2:2], values[1::2], values[2::2]
        self._starts, self._widths = times[:-2:2], np.diff(times[::2])
        self._cubic = left, (4 * middle - 3 * left - right) / 2, (left - 2 * middle + right) * 2 / 3
        self._before = np.cumsum(np.append(0, self._widths * sum(self._cubic)))

    def __call__(self, t: Reals) -> Complexes:
        piece = np.searchsorted(self._starts, t, side="right") - 1
        elapsed = t - self._starts[piece]
        x = elapsed / self._widths[piece]
        c1, c2, c3 = (coefficients[piece] for coefficients in self._cubic)
        integral: Complexes = self._before[piece] + elapsed * (c1 + x * (c2 + x * c3))
        return integral
