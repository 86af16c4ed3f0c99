# Written by `twospin generate`. Do not edit.
"""What NumPy and SciPy lack, above all Legendre's Π. The parameter is m = k²."""

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

Array = NDArray[np.float64]

_MANY = 700  # points, from which whole-array steps pay
_MOST_DUPLICATIONS = 16


def doubles(value: ArrayLike) -> Array:
    return np.asarray(value, dtype=np.float64)


def nth_root(x: ArrayLike, n: float) -> Array:
    return doubles(x) ** (1 / n)


def elliprf(x: ArrayLike, y: ArrayLike, z: ArrayLike) -> Array:
    x, y, z = doubles(x), doubles(y), doubles(z)
    if not _suits_arrays(x, y, z):
        return doubles(special.elliprf(x, y, z))
    for _ in range(_MOST_DUPLICATIONS):
        x, y, z = _duplicated(np.sqrt(x), np.sqrt(y), np.sqrt(z), x, y, z)
        if _nearly_equal(x, y, z):
            break
    scale = 3 / (x + y + z)
    X, Y = 1 - x * scale, 1 - y * scale
    E2, E3 = X * Y - (X + Y) ** 2, -X * Y * (X + Y)
    series = E2 * (-1 / 10 + E2 * (1 / 24 - E2 * (5 / 208)))  # DLMF 19.36.1
    series += E3 * (1 / 14 + E3 * (3 / 104) + E2 * (-3 / 44 + E2 / 16))
    return doubles((1 + series) * np.sqrt(scale))


def elliprj(x: ArrayLike, y: ArrayLike, z: ArrayLike, p: ArrayLike) -> Array:
    x, y, z, p = doubles(x), doubles(y), doubles(z), doubles(p)
    if not _suits_arrays(x, y, z, p):
        return doubles(special.elliprj(x, y, z, p))
    delta = (p - x) * (p - y) * (p - z)
    if (delta < -(2.0**-50) * (p + x) * (p + y) * (p + z)).any():  # beyond mere rounding
        return doubles(special.elliprj(x, y, z, p))
    # Each duplication splits off an arctangent (DLMF 19.26.20). The floor gives 0/0 its limit.
    root = np.maximum(np.sqrt(abs(delta)), 1e-150)
    angles, halvings = np.zeros_like(root), 1.0
    for _ in range(_MOST_DUPLICATIONS):
        rx, ry, rz, rp = np.sqrt(x), np.sqrt(y), np.sqrt(z), np.sqrt(p)
        angles += halvings * np.arctan(root / ((rp + rx) * (rp + ry) * (rp + rz) * halvings**3))
        x, y, z, p = _duplicated(rx, ry, rz, x, y, z, p)
        halvings *= 2
        if halvings > 8 and _nearly_equal(x, y, z, p):
            break
    scale = 5 / (x + y + z + 2 * p)
    X, Y, Z = 1 - x * scale, 1 - y * scale, 1 - z * scale
    P, XYZ = -(X + Y + Z) / 2, X * Y * Z
    P2 = P * P
    E2 = X * Y + (X + Y) * Z - 3 * P2
    E3, E4 = XYZ + P * (2 * E2 + 4 * P2), P * (2 * XYZ + P * (E2 + 3 * P2))
    series = E2 * (-3 / 14 + E2 * (9 / 88 - E2 / 16))  # DLMF 19.36.2
    series += E3 * (1 / 6 + E3 * (3 / 40) + E2 * (-9 / 52 + E2 * (45 / 272)))
    series += E4 * (-3 / 22 + E2 * (3 / 20) - E3 * (9 / 68)) + XYZ * P2 * (3 / 26 - E2 * (9 / 68))
    return doubles(6 * angles / root + (1 + series) * scale * np.sqrt(scale) / halvings**2)


def _suits_arrays(x: Array, *others: Array) -> bool:
    """SciPy takes one point at a time. On many ordinary ones, whole-array steps are faster."""
    if max(array.size for array in (x, *others)) < _MANY or not 0 <= x.min() <= x.max() < 1e6:
        return False
    return all(1e-40 < array.min() <= array.max() < 1e6 for array in others)


def _duplicated(rx: Array, ry: Array, rz: Array, *arguments: Array) -> list[Array]:
    shift = rx * (ry + rz) + ry * rz
    return [(argument + shift) * 0.25 for argument in arguments]


def _nearly_equal(first: Array, *others: Array) -> bool:
    """Near enough for the series of the seventh order to give every digit."""
    return all((abs(other - first) < 0.0125 * first).all() for other in others)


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
