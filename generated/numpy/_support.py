# Written by `twospin generate`. Do not edit.
"""What NumPy and SciPy lack, above all Legendre's Π. The parameter is m = k²."""

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

Array = NDArray[np.float64]


def doubles(value: ArrayLike) -> Array:
    return np.asarray(value, dtype=np.float64)


def nth_root(x: ArrayLike, n: float) -> Array:
    return doubles(x) ** (1 / n)


def elliprf(x: ArrayLike, y: ArrayLike, z: ArrayLike) -> Array:
    return doubles(special.elliprf(doubles(x), doubles(y), doubles(z)))


def elliprj(x: ArrayLike, y: ArrayLike, z: ArrayLike, p: ArrayLike) -> Array:
    return doubles(special.elliprj(doubles(x), doubles(y), doubles(z), doubles(p)))


def ellipk(m: ArrayLike) -> Array:
    return doubles(special.ellipk(doubles(m)))


def ellipe(m: ArrayLike) -> Array:
    return doubles(special.ellipe(doubles(m)))


def ellippi(n: ArrayLike, m: ArrayLike) -> Array:
    return _part(doubles(n), doubles(n), doubles(1), doubles(0), doubles(m))


def ellipf(phi: ArrayLike, m: ArrayLike) -> Array:
    return _legendre(None, doubles(0), doubles(phi), doubles(m))


def ellipeinc(phi: ArrayLike, m: ArrayLike) -> Array:
    return _legendre(-doubles(m), doubles(0), doubles(phi), doubles(m))


def ellippiinc(n: ArrayLike, phi: ArrayLike, m: ArrayLike) -> Array:
    return _legendre(doubles(n), doubles(n), doubles(phi), doubles(m))


def _legendre(weight: Array | None, n: Array, phi: Array, m: Array) -> Array:
    """`_part` for any amplitude: each half turn adds twice the complete integral."""
    cosine = np.cos(phi)
    sine = np.copysign(1, cosine) * np.sin(phi)
    part = _part(weight, n, sine, cosine * cosine, m)
    half_turns = np.rint((phi - np.arcsin(sine)) / np.pi)
    if not half_turns.any():
        return part
    # Where there is no half turn, the complete integral need not exist.
    n, m = np.where(half_turns, n, 0), np.where(half_turns, m, 0)
    return doubles(part + 2 * half_turns * _part(weight, n, doubles(1), doubles(0), m))


def _part(weight: Array | None, n: Array, sine: Array, cosine_sq: Array, m: Array) -> Array:
    """F + weight·(Π − F)/n, for an amplitude within ±π/2 (DLMF 19.25.5, 19.25.9, 19.25.14)."""
    sine_sq = sine * sine
    delta_sq = cosine_sq + (1 - m) * sine_sq
    total = elliprf(cosine_sq, delta_sq, 1.0)
    if weight is not None:
        pole = cosine_sq + (1 - n) * sine_sq
        total = total + weight * sine_sq * elliprj(cosine_sq, delta_sq, 1.0, pole) / 3
    return doubles(sine * total)
