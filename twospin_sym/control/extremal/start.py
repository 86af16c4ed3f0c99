"""From the name of an extremal to its start values: exactly, and in doubles."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache, partial
from types import SimpleNamespace
from typing import Any

import numpy as np
from flint import arb
from numpy.typing import NDArray

from twospin_sym.control.extremal.chain import Known, apply
from twospin_sym.errors import InputError
from twospin_sym.generated.mpmath import extremal_integrals as generic_integrals
from twospin_sym.generated.mpmath import extremal_start as generic
from twospin_sym.generated.numpy import extremal_start as vectorised
from twospin_sym.numbers.double_double import DoubleDouble
from twospin_sym.numbers.exact import EXACT, Exact
from twospin_sym.numbers.parser import exact
from twospin_sym.numbers.results import signed_double

NAMES = ("omega", "r0", "s", "energy", "excess", "plus", "minus", "velocity")
CHUNK = 4096  # points at a time, so that the temporaries stay in the processor's cache
_ROUNDING = 2.0**-50  # how far outside the rim a double may lie, relative to its size

_DOUBLE_DOUBLE = SimpleNamespace(convert=DoubleDouble)


@dataclass(frozen=True)
class Starts:
    """The start values of an array of extremals.

    Attributes:
        doubles: a flat array for each of NAMES. A value is 0 only if it is exactly so.
        balls: the values at a flat index, as balls at the working precision.
    """

    shape: tuple[int, ...]
    doubles: Known
    balls: Callable[[int], Known]


def as_array(value: Any, name: str) -> NDArray[Any]:
    """An array of finite doubles where `value` holds nothing else; otherwise one of `Exact`."""
    try:
        array = np.asarray(value)
        if _fits_doubles(value, array):
            if not np.isfinite(array).all():
                raise InputError(f"{name} must be finite, not {array[~np.isfinite(array)][0]}")
            return array.astype(np.float64, copy=False)
        array = np.asarray(value, dtype=object)
    except InputError:
        raise
    except ValueError:
        raise InputError(f"{name} is not a number or a rectangular array of numbers") from None
    return np.array([exact(x, name) for x in array.flat], dtype=object).reshape(array.shape)


def _fits_doubles(value: Any, array: NDArray[Any]) -> bool:
    if array.dtype.kind not in "fiu" or array.itemsize > 8:
        return False
    # Among the floats of a list, NumPy has rounded any long integer.
    all_floats = array.dtype.kind == "f" and isinstance(value, float | np.ndarray)
    return all_floats or not (abs(array.astype(np.float64)) >= 2**53).any()


def chunks(size: int) -> Iterator[slice]:
    return (slice(first, first + CHUNK) for first in range(0, size, CHUNK))


def common_shape(**shapes: tuple[int, ...]) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        listed = ", ".join(f"{name} {shape}" for name, shape in shapes.items())
        raise InputError(f"the shapes do not broadcast: {listed}") from None


def valid_extremal(
    omega: Exact, r0: Exact, s: Exact, *, forgiving: bool = False
) -> tuple[Exact, Exact, Exact]:
    """(ω, r₀, s), if they name an extremal. `forgiving` undoes a double's rounding past the rim."""
    _check_offset(omega)
    if r0 <= 0 or r0**2 > 2 * (1 + forgiving * _ROUNDING):
        raise InputError(f"r0 = {r0} is out of range: it must be above 0 and at most sqrt(2)")
    r0 = min(r0, Exact.of(2).sqrt())
    rim = generic.start_from_invariants(omega, r0, 0, ctx=EXACT).velocity_squared.sqrt()
    if abs(s) > rim:
        if not forgiving or s**2 - rim**2 > 4 * _ROUNDING * r0**2:
            raise InputError(
                f"s = {s} is out of range: s² may not exceed r0²(2 − r0²), so at r0 = {r0} "
                f"s must lie between −{rim} and {rim}; it is {float(abs(s) - rim):.2g} outside"
            )
        s = rim * s.sign()
    return omega, r0, s


def _check_offset(omega: Exact) -> None:
    if omega <= 0:
        raise InputError(f"omega = {omega} is out of range: it must be above 0")


def _exact_invariants(
    forgiving: bool, omega: Exact, r0: Exact, s: Exact, direction: Exact
) -> Known:
    omega, r0, s = valid_extremal(omega, r0, s, forgiving=forgiving)
    start = {"omega": omega, "r0": r0, "s": s}
    start |= apply(generic.start_from_invariants, start, ctx=EXACT)
    return start | {"velocity": start["velocity_squared"].sqrt() * direction}


def by_invariants(omega: Any, r0: Any, s: Any, rising: Any, *, strict: bool) -> Starts:
    """Unless `strict`, a double that rounding has put just outside the rim is moved onto it."""
    if (directions := np.asarray(rising)).dtype.kind not in "biu":
        raise InputError(f"rising must be True or False, not {rising!r}")
    inputs = {name: as_array(x, name) for name, x in (("omega", omega), ("r0", r0), ("s", s))}
    forgiving = not strict and inputs["s"].dtype != object and inputs["r0"].dtype != object

    def in_doubles(given: Known) -> tuple[Known, NDArray[np.bool_]]:
        # The energy cancels near the singular point, and the velocity near the rim.
        precise = apply(generic.start_from_invariants, given, ctx=_DOUBLE_DOUBLE)
        start = given | {name: x.high for name, x in precise.items()}
        start["velocity"] = np.sqrt(start["velocity_squared"]) * given["direction"]
        inside = start["velocity_squared"] > 1e-24 * start["r0"] ** 2
        return start, inside & (start["r0"] > 1e-100)

    exactly = partial(_exact_invariants, forgiving)
    return _starts(inputs | {"direction": np.where(directions, 1.0, -1.0)}, exactly, in_doubles)


def _exact_angles(omega: Exact, phi1: Exact, phi2: Exact) -> Known:
    _check_offset(omega)
    if phi1.sin() == 0 and phi2.sin() == 0:
        raise InputError("Eq. 4 is 0/0 where sin(phi1) = sin(phi2) = 0; give r0 and s instead")
    if (phi2 - phi1).sin() == 0:
        raise InputError(
            "phi1 and phi2 may not be equal modulo pi: then r0 = 0, and the field has no "
            "direction at the start"
        )
    return {"omega": omega} | generic.start_from_angles(omega, phi1, phi2, ctx=EXACT)._asdict()


def by_angles(omega: Any, phi1: Any, phi2: Any) -> Starts:
    def in_doubles(given: Known) -> tuple[Known, NDArray[np.bool_]]:
        start = given | apply(vectorised.start_from_angles, given)
        # For small s, the state feels the rounding of φ₁ ± φ₂ and of the energy. Where both sines
        # are small, Eq. 4 magnifies that rounding.
        size = np.maximum(abs(given["phi1"]) + abs(given["phi2"]), 1)
        sines = np.hypot(np.sin(given["phi1"]), np.sin(given["phi2"]))
        sound = abs(start["s"]) * np.minimum(2 * sines, 1) > 1e-3 * size
        return start, sound & (size < 20) & (np.minimum(start["plus"], start["minus"]) > 1e-100)

    given = (("omega", omega), ("phi1", phi1), ("phi2", phi2))
    return _starts({name: as_array(x, name) for name, x in given}, _exact_angles, in_doubles)


def _starts(
    inputs: Known,
    exactly: Callable[..., Known],
    in_doubles: Callable[[Known], tuple[Known, NDArray[np.bool_]]],
) -> Starts:
    """Compute in doubles, and exactly wherever they cancel or the input may be invalid."""
    shape = common_shape(**{name: x.shape for name, x in inputs.items()})
    flat = {name: np.broadcast_to(x, shape).flatten() for name, x in inputs.items()}
    exact_starts = _ExactStarts(flat, exactly)
    count = flat["omega"].size
    doubles, sound = {name: np.empty(count) for name in NAMES}, np.zeros(count, dtype=bool)
    if all(x.dtype != object for x in flat.values()):
        for chunk in chunks(count):
            with np.errstate(all="ignore"):
                start, sound[chunk] = in_doubles({name: x[chunk] for name, x in flat.items()})
            for name in NAMES:
                doubles[name][chunk] = start[name]
        sound &= flat["omega"] > 0
    for index in np.flatnonzero(~sound).tolist():
        start = exact_starts.values(index)
        for name in NAMES:
            doubles[name][index] = signed_double(start[name])
    return Starts(shape, doubles, exact_starts.balls)


class _ExactStarts:
    """The start values at a flat index, computed when they are first needed."""

    def __init__(self, inputs: Known, exactly: Callable[..., Known]) -> None:
        self._inputs, self._exactly = inputs, exactly
        self.values = lru_cache(maxsize=CHUNK)(self._computed)

    def __reduce__(self) -> tuple[Any, ...]:
        return _ExactStarts, (self._inputs, self._exactly)

    def _computed(self, index: int) -> Known:
        given = {name: Exact.of(x[index]) for name, x in self._inputs.items()}
        return self._exactly(**given)

    def balls(self, index: int) -> Known:
        """What is exactly zero becomes an exact zero, for the formulas branch there."""
        values = {name: self.values(index)[name] for name in NAMES}
        values |= apply(generic_integrals.bloch_poles, values, ctx=EXACT)
        return {
            name: arb(0) if x.ball().contains(0) and x.sign() == 0 else x.ball()
            for name, x in values.items()
        }
