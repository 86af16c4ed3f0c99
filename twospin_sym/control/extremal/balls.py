"""Extremals in ball arithmetic: every result encloses the true value."""

from collections.abc import Callable

from flint import arb, ctx

from twospin_sym.control.extremal import chain
from twospin_sym.control.extremal.chain import Known, apply
from twospin_sym.control.extremal.state import with_ell
from twospin_sym.errors import InputError
from twospin_sym.generated.flint import extremal_elementary as elementary
from twospin_sym.generated.flint import extremal_integrals as integrals
from twospin_sym.generated.flint.extremal_orbit import energy_of_root_sum, extremal_orbit
from twospin_sym.generated.flint.extremal_state import extremal_state
from twospin_sym.generated.flint.extremal_time import extremal_time, extremal_time_rate
from twospin_sym.numbers.certified import NeedsPrecision
from twospin_sym.numbers.exact import working_precision

_FIRST_BITS = 64
AT_SWITCH = (
    "at this t the field jumps, or t is too near a jump to tell the side; give a time just before "
    "or after it"
)


def orbit_of(start: Known) -> Known:
    """`start` and all that follows from it alone, for 0 < |s| < 1."""
    poles = {} if "r_low1" in start else apply(integrals.bloch_poles, start)
    orbit = start | poles | apply(extremal_orbit, start, eta=root_sum(start))
    orbit["direction"] = sign_of(start["velocity"])
    return orbit | chain.half_and_start(integrals.extremal_integrals, orbit)


def state(start: Known, t: arb) -> dict[str, arb]:
    """Each of COLUMNS at time t. Start values that are zero must be exact zeros."""
    if start["s"].is_zero():
        return with_ell(_collinear(start, t))
    if _is_circular(start):
        return with_ell(apply(elementary.circular_state, start, t=t))
    return with_ell(_general(orbit_of(start), t))


def timing(start: Known) -> dict[str, arb]:
    """r_min, r_max, the period and the time to the next turning point."""
    if start["s"].is_zero():
        known = apply(elementary.collinear_arcs, start)
        half, ahead = known["half_arc"], known["to_peak"]
        passed = start["velocity"] < 0
    elif _is_circular(start):
        circle = apply(elementary.circular_state, start, t=0)
        known, half = {"r_min": circle["r"], "r_max": circle["r"]}, circle["period"] / 2
    else:
        known = orbit_of(start)
        half, ahead, passed = known["half_t"], -known["start_t"], start["velocity"] > 0
    to_turning = half if start["velocity"].is_zero() else ahead + half * passed
    return {x: known[x] for x in ("r_min", "r_max")} | {
        "period": 2 * half,
        "to_turning": to_turning,
    }


def _is_circular(start: Known) -> bool:
    return bool((start["plus"] * start["minus"]).is_zero())


def sign_of(value: arb, doubt: str = "") -> int:
    if not (value >= 0 or value < 0):
        raise NeedsPrecision(doubt)
    return 1 if value >= 0 else -1


def nearest_integer(value: arb, doubt: str = "") -> arb:
    whole = (value + 0.5).floor()
    if not whole.is_exact():
        raise NeedsPrecision(doubt)
    return whole


def _enclosed_root(near: arb, residual: arb, slope: Callable[[arb], arb]) -> arb:
    """The interval Newton test: if the step maps a box into itself, it holds the one root there."""
    box = near + arb(0, 4 * abs(residual / slope(near)).upper() + near * arb(2) ** (4 - ctx.prec))
    root = near - residual / slope(box)
    if not (box > 0 and root.is_finite() and box.contains(root)):
        raise NeedsPrecision
    return root


def root_sum(start: Known) -> arb:
    """η, from which the turning points follow."""

    def surplus_and_slope(eta: arb) -> tuple[arb, arb]:
        energy, slope = energy_of_root_sum(start["omega"], start["r0"], start["s"], eta)
        return energy - start["energy"], slope

    eta = chain.root_sum_guess(start, start["energy"].max(0)).mid()
    for _ in range(ctx.prec):
        surplus, slope = surplus_and_slope(eta)
        if not abs(surplus) > eta * slope * arb(2) ** (4 - ctx.prec):
            return _enclosed_root(eta, surplus, lambda x: surplus_and_slope(x)[1])
        eta = chain.improved_root_sum(eta, surplus, slope).mid()
    raise NeedsPrecision


def _half_angle(angle: arb) -> Known:
    return dict(zip(("sine", "cosine"), (angle / 2).sin_cos(), strict=True))


def _angle_at(orbit: Known, since_lowest: arb) -> arb:
    """Invert t by Newton's method, doubling the precision as the digits come."""

    def late(angle: arb) -> arb:
        time = apply(extremal_time, orbit, **_half_angle(angle))["t"]
        return arb(time + orbit["half_t"] / 2 - since_lowest)

    def rate(angle: arb) -> arb:
        value: arb = apply(extremal_time_rate, orbit, **_half_angle(angle))["rate"]
        return value

    ladder = [ctx.prec]
    while ladder[-1] > 2 * _FIRST_BITS:
        ladder.append(ladder[-1] // 2 + 8)
    angle: arb = (arb.pi() * (since_lowest / orbit["half_t"]).sqrt()).mid()
    for bits in reversed(ladder):
        for _ in range(bits):
            with working_precision(bits):
                angle = min(angle, (arb.pi() - arb(2) ** (8 - bits)).mid())
                residual = late(angle)
                step = residual / rate(angle)
                settled = not abs(step) > angle * arb(2) ** (-bits // 2)
                if settled and bits == ladder[0]:
                    root = _enclosed_root(angle, residual, rate)
                    if not root < arb.pi():
                        raise NeedsPrecision
                    return root
                if abs(step) > 0:
                    angle = max((angle - step).mid(), (angle / 16).mid())
            if settled:
                break
    raise NeedsPrecision


def _general(orbit: Known, t: arb) -> Known:
    if t.is_zero():
        place = {name: orbit[name] for name in ("sine", "cosine")}
        direction, angles = orbit["direction"], {"alpha": t, "psi1_change": t, "psi2_change": t}
    else:
        since_lowest = t + orbit["start_t"]
        periods = nearest_integer(since_lowest / (2 * orbit["half_t"]))
        within = since_lowest - 2 * orbit["half_t"] * periods
        direction = sign_of(within)
        place = _half_angle(_angle_at(orbit, direction * within))
        swept = apply(integrals.extremal_integrals, orbit, **place)
        angles = chain.since_start(orbit, swept, periods, direction)
    place["sine"] *= direction
    return apply(extremal_state, orbit, **place, **angles) | angles


def _collinear(start: Known, t: arb) -> Known:
    arcs = apply(elementary.collinear_arcs, start)
    arc = 2 * arcs["half_arc"]
    reaches_zero = sign_of(start["energy"]) > 0
    switches = nearest_integer((t - arcs["to_peak"]) / arc, AT_SWITCH) if reaches_zero else arb(0)
    if start["energy"].is_zero() and not switches.is_zero():
        first, last = (float(arcs["to_peak"] + x * arcs["half_arc"]) for x in (-1, 1))
        raise InputError(
            f"this extremal (s = 0, E = 0) is at the singular point r = 0 at t = {first:.15g} and "
            f"t = {last:.15g}; its continuation past that point is not unique, so t must lie "
            "between the two"
        )
    values = apply(
        elementary.collinear_state,
        start,
        side=1 - 2 * int(switches.fmpz() % 2),
        psi_change=switches * arcs["psi_per_arc"],
        t=t - switches * arc,
    )
    return values | {"alpha": arb.pi() * switches}
