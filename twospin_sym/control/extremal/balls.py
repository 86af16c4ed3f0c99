"""Extremals in ball arithmetic: every result encloses the true value.

Start values that are zero must be exact zeros.
"""

from collections.abc import Callable

from flint import arb

from twospin_sym.control.extremal.chain import Known, apply
from twospin_sym.control.extremal.state import COLUMNS
from twospin_sym.errors import InputError
from twospin_sym.generated.flint import extremal_motion
from twospin_sym.generated.flint._support import find_root, nth_root
from twospin_sym.generated.flint.extremal_elementary import collinear_arcs
from twospin_sym.generated.flint.extremal_integrals import bloch_poles
from twospin_sym.generated.mpmath import extremal_integrals as generic_integrals
from twospin_sym.generated.mpmath import extremal_motion as generic_motion
from twospin_sym.numbers import jet
from twospin_sym.numbers.jet import Jet
from twospin_sym.numbers.precision import NeedsPrecision, sign_of

AT_SWITCH = (
    "at this t the field jumps, or t is too near a jump to tell the side; give a time just before "
    "or after it"
)


def orbit_of(start: Known) -> Known:
    """`start` and all that follows from it alone."""
    known = start if "r_low1" in start else start | apply(bloch_poles, start)
    orbit = apply(extremal_motion.orbit_of_start, known)
    if not all(x.is_finite() for x in orbit.values()):
        raise NeedsPrecision
    return known | orbit | {"direction": sign_of(orbit["direction"])}


def orbit_with_slopes(start: Known) -> Known:
    """The same for jets, which enclose the derivatives too."""
    jets = jet.context()
    vars(jets).update(inf=Jet(arb.pos_inf()), root=_nth_root, monotone_root=_implicit_root)
    known = start | apply(generic_integrals.bloch_poles, start, ctx=jets)
    orbit = apply(generic_motion.orbit_of_start, known, ctx=jets)
    return known | orbit | {"direction": sign_of(orbit["direction"].value)}


def _nth_root(x: Jet, n: Jet) -> Jet:
    root = nth_root(x.value, n.value)
    return Jet.chained(root, (root / (n.value * x.value), x))


def _implicit_root(function: Callable[[Jet], tuple[Jet, ...]], *search: Jet) -> Jet:
    """The root over the whole box, and its slopes by the implicit function theorem."""

    def part(index: int) -> Callable[[arb], arb]:
        return lambda x: function(Jet(x))[index].value

    root = find_root(part(0), part(1), *(x.value for x in search), arb(0))
    value, slope, _ = function(Jet(root))
    return Jet.chained(root, (-1 / slope.value, value))


def state(orbit: Known, t: arb) -> Known:
    """Each of COLUMNS at time t."""
    values = apply(extremal_motion.state_on_orbit, orbit, t=t)
    if orbit["s"].is_zero():
        if not values["ux"].is_exact():
            raise NeedsPrecision(AT_SWITCH)
        if orbit["energy"].is_zero() and not values["alpha"].is_zero():
            arcs = apply(collinear_arcs, orbit)
            first, last = (float(arcs["to_peak"] + x * arcs["half_arc"]) for x in (-1, 1))
            raise InputError(
                f"this extremal (s = 0, E = 0) is at the singular point r = 0 at t = {first:.15g} "
                f"and t = {last:.15g}; its continuation past that point is not unique, so t must "
                "lie between the two"
            )
    return {name: values[name] for name in COLUMNS}


def timing(orbit: Known, k: arb) -> Known:
    """r_min, r_max, the period, and the time of the k-th return to r₀."""
    values = apply(extremal_motion.timing_on_orbit, orbit, k=k)
    return {name: x for name, x in values.items() if name != "doubt"}
