"""The fastest pulse within the field limit, in laboratory terms and before any sampling."""

import math
from typing import NamedTuple

from twospin_sym.control.optimal import Pulse
from twospin_sym.lab.request import Request

_ROUNDED_DOWN = 1 - 1e-15  # so that a bound stays one through the change of units


class HardPulses(NamedTuple):
    """Two pulses at the field limit with a delay between, the first at phase 0."""

    length_s: float
    delay_s: float
    second_phase_deg: float
    carrier_hz: float  # midway between the lines, counted from the carrier of the request


class Optimum(NamedTuple):
    duration_s: float
    lower_bound_s: float  # it is proved that no pulse is shorter
    proved: bool  # whether the duration meets the bound
    hard_pulses: HardPulses | None  # if it is singular


class Guarantee(NamedTuple):
    """What is known of a pulse for bands, besides its duration and the bound on that."""

    errors_deg: tuple[float, ...]  # band by band, rounded up
    bound: str  # the argument that gave the lower bound
    unsmoothed_s: float | None  # if smooth and of free length: the duration found without
    unsmoothed_deg: float | None  # if smooth and of fixed length: the largest error without


def in_the_laboratory(fastest: Pulse, request: Request, phase_sign: int) -> Optimum:
    unit_s = request.unit_s
    hard_pulses = None
    if fastest.kind == "singular":
        hard_pulses = HardPulses(
            fastest.switches[0] * unit_s,
            fastest.Ts * unit_s,
            phase_sign * request.handedness * math.degrees(fastest.delta_alpha) % 360,
            float((request.target_hz + request.spare_hz) / 2),
        )
    proved = not fastest.gap
    bound = fastest.t_f if proved else fastest.lower_bound * _ROUNDED_DOWN
    return Optimum(fastest.t_f * unit_s, bound * unit_s, proved, hard_pulses)
