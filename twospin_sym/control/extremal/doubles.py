"""Extremals in doubles. Every array is flat, and one of length 1 stands for all points."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from twospin_sym.control.extremal import chain
from twospin_sym.control.extremal.chain import Known, apply
from twospin_sym.control.extremal.state import COLUMNS, with_ell
from twospin_sym.generated.numpy import extremal_elementary as elementary
from twospin_sym.generated.numpy import extremal_integrals as integrals
from twospin_sym.generated.numpy.extremal_orbit import energy_of_root_sum, extremal_orbit
from twospin_sym.generated.numpy.extremal_state import extremal_state
from twospin_sym.generated.numpy.extremal_time import extremal_time, extremal_time_rate

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]

TOLERANCE = 1e-11  # times 1 + |t|
_EPSILON = 2.0**-52
_TIME_ERROR = 8 * _EPSILON  # relative; the worst that was observed is 5.2 of these roundings
_MOST_STEPS = 80
_SMALLEST = 1e-30  # below it, products of ω|s|, r₀ or 1 ± s may underflow
_TIME_INPUTS = ("omega", "r_min", "r_max", "g0", "g1", "half_t")


def take(known: Known, index: Any) -> Known:
    return {name: x if x.size == 1 else x[index] for name, x in known.items()}


@np.errstate(all="ignore")
def orbits(start: Known) -> Known:
    """`start` and all that follows from it alone. It holds nan where s = 0 or |s| = 1."""
    eta = chain.root_sum_guess(start, np.maximum(start["energy"], 0))
    for _ in range(_MOST_STEPS):
        energy, slope = energy_of_root_sum(start["omega"], start["r0"], start["s"], eta)
        before, eta = eta, chain.improved_root_sum(eta, energy - start["energy"], slope)
        if not (abs(eta - before) > 1e-9 * eta).any():  # the next step would be below rounding
            break
    orbit = start | apply(extremal_orbit, start, eta=eta) | apply(integrals.bloch_poles, start)
    orbit["direction"] = np.where(start["velocity"] < 0, -1.0, 1.0)
    return orbit | chain.half_and_start(integrals.extremal_integrals, orbit)


@np.errstate(all="ignore")
def states(orbit: Known, t: Array, tolerance: float) -> tuple[Array, Mask]:
    """A row for each of COLUMNS, and where the error may exceed tolerance·(1 + |t|)."""
    table, doubtful = np.empty((len(COLUMNS), t.size)), np.zeros(t.size, dtype=bool)
    collinear, circular = _special(orbit)
    for kind, compute in (
        (~(collinear | circular), _general),
        (collinear, _collinear),
        (circular, _circular),
    ):
        if kind.any():
            index = slice(None) if kind.all() else kind
            values, error = compute(take(orbit, index), t[index])
            for row, value in zip(table, with_ell(values).values(), strict=True):
                row[index] = value
            if tolerance < np.inf:
                doubtful[index] = ~(error <= tolerance * (1 + abs(t[index])))
    return table, doubtful | ~np.isfinite(table.sum(axis=0))


def _special(start: Known) -> tuple[Mask, Mask]:
    """Where s = 0, and where |s| = 1."""
    return start["s"] == 0, start["plus"] * start["minus"] == 0


def _general(orbit: Known, t: Array) -> tuple[Known, Array]:
    half, since_lowest = orbit["half_t"], t + orbit["start_t"]
    periods = np.rint(since_lowest / (2 * half))
    within = since_lowest - 2 * half * periods
    direction = np.copysign(1.0, within)
    place = _half_angle(_angle_at(orbit, np.minimum(abs(within), half)))
    swept = apply(integrals.extremal_integrals, orbit, **place)
    angles = chain.since_start(orbit, swept, periods, direction)
    place["sine"] = direction * place["sine"]
    values = apply(extremal_state, orbit, **place, **angles) | angles

    # The place on the orbit is known to a few roundings of the time. Euler's angles lose accuracy
    # as a momentum nears the z axis.
    h = orbit["omega"] * abs(orbit["s"])
    fastest = np.maximum(h / values["r"] ** 2, 1 + orbit["omega"])
    lesser = np.minimum(orbit["plus"], orbit["minus"])
    tilt = np.sqrt(1 - values["mz"] ** 2 / (2 * lesser))
    error = _TIME_ERROR * ((abs(t) + 2 * half) * fastest + 2 / tilt)
    return values, np.where(_underflows(h, lesser), np.inf, error)


def _underflows(h: Array, lesser: Array) -> Mask:
    """From ω|s| and 1 − |s|."""
    return np.minimum(h, np.sqrt(lesser)) < _SMALLEST


def _half_angle(angle: Array) -> Known:
    return {"sine": np.sin(angle / 2), "cosine": np.cos(angle / 2)}


def _angle_at(orbit: Known, since_lowest: Array) -> Array:
    """Invert t, by Halley's method. t is convex on [0, π], so the steps cannot go far astray."""
    known = {name: orbit[name] for name in _TIME_INPUTS}
    first, last = (apply(extremal_time_rate, known, sine=x, cosine=1 - x)["rate"] for x in (0, 1))
    # A first guess with the right slope at both ends.
    mean, part = known["half_t"] / np.pi, since_lowest / known["half_t"]
    slopes = (1 - part) * np.maximum(first / mean, np.sqrt(part) / 2) + part * mean / last
    result: Array = 2 * np.arctan(np.tan(part * (np.pi / 2)) / slopes)
    angle = result
    known["target"] = since_lowest - known["half_t"] / 2
    waiting = np.arange(angle.size)
    for _ in range(_MOST_STEPS):
        place = _half_angle(angle)
        late = apply(extremal_time, known, **place)["t"] - known["target"]
        rate, bend = apply(extremal_time_rate, known, **place).values()
        step = late / rate
        step /= np.clip(1 - step * bend / 2, 0.5, 4)
        step[abs(late) <= 6 * _EPSILON * known["half_t"]] = 0  # the rounding of t itself
        result[waiting] = angle = np.clip(angle - step, angle / 16, np.pi)
        unfinished = abs(step) > 5e-6 * angle  # the error is the cube of the last step
        if not unfinished.any():
            return result
        known, angle, waiting = take(known, unfinished), angle[unfinished], waiting[unfinished]
    result[waiting] = np.nan
    return result


def _collinear(start: Known, t: Array) -> tuple[Known, Array]:
    arcs = apply(elementary.collinear_arcs, start)
    arc = 2 * arcs["half_arc"]
    position = (t - arcs["to_peak"]) / arc
    switches = np.where(start["energy"] < 0, 0, np.rint(position))
    values = apply(
        elementary.collinear_state,
        start,
        side=1 - 2 * (switches % 2),
        psi_change=switches * arcs["psi_per_arc"],
        t=t - switches * arc,
    )
    error = _TIME_ERROR * (abs(t) + arc) * (1 + start["omega"])
    at_switch = (start["energy"] >= 0) & (arc * (0.5 - abs(position - switches)) < 4 * error)
    past_singular_point = (start["energy"] == 0) & (switches != 0)
    error[at_switch | past_singular_point | (start["r0"] < _SMALLEST)] = np.inf
    return values | {"alpha": np.pi * switches, "r": abs(values["r"])}, error


def _circular(start: Known, t: Array) -> tuple[Known, Array]:
    error = _TIME_ERROR * abs(t) * (1 + start["omega"])
    return apply(elementary.circular_state, start, t=t), error


@np.errstate(all="ignore")
def timing(orbit: Known) -> tuple[Known, Mask]:
    """r_min, r_max, the period and the time to the next turning point; and where in doubt."""
    arcs = apply(elementary.collinear_arcs, orbit)
    collinear, circular = _special(orbit)
    circle = apply(elementary.circular_state, orbit, t=0)
    special = [collinear, circular]
    half = np.select(special, [arcs["half_arc"], circle["period"] / 2], orbit["half_t"])
    ahead: Array = np.where(collinear, arcs["to_peak"], -orbit["start_t"])
    ahead = np.where(ahead > 0, ahead, ahead + half)
    values: Known = {
        "period": 2 * half,
        "to_turning": np.where(orbit["velocity"] == 0, half, ahead),
    }
    for name in ("r_min", "r_max"):
        values[name] = np.select(special, [arcs[name], circle["r"]], orbit[name])
    h, lesser = orbit["omega"] * abs(orbit["s"]), np.minimum(orbit["plus"], orbit["minus"])
    least = np.minimum(orbit["r0"], abs(orbit["energy"]))
    tiny = np.select(special, [least < _SMALLEST, False], _underflows(h, lesser))
    near_rim = (orbit["velocity"] != 0) & (abs(ahead / half - 0.5) > 0.4999)
    return values, tiny | near_rim | ~np.isfinite(sum(values.values()))
