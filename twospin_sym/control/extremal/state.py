"""The state of both spins and their momenta, at one time or at many."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

COLUMNS = (
    *("r", "alpha", "ux", "uy", "lx", "ly", "lz", "mx", "my", "mz"),
    *("x1", "y1", "z1", "x2", "y2", "z2"),
)


@dataclass(frozen=True, eq=False)
class State:
    """Doubles, or mpmath numbers where `digits` was given. Vectors lie along the last axis.

    Attributes:
        r: the length of ℓ.
        alpha: the phase of the field, never wrapped.
        field: (ux, uy).
        ell, m: L₁ + L₂ and L₁ − L₂.
        M1, M2: the Bloch vectors.
    """

    r: Any
    alpha: Any
    field: NDArray[Any]
    ell: NDArray[Any]
    m: NDArray[Any]
    M1: NDArray[Any]
    M2: NDArray[Any]


def from_table(table: NDArray[Any], shape: tuple[int, ...]) -> State:
    """A state that views `table`, which has a row for each of COLUMNS."""
    values = np.moveaxis(table.reshape(len(COLUMNS), *shape), 0, -1)
    vectors = np.split(values[..., 2:], [2, 5, 8, 11], axis=-1)
    return State(values[..., 0][()], values[..., 1][()], *vectors)


def with_ell(values: Mapping[str, Any]) -> dict[str, Any]:
    """Each of COLUMNS, from the outputs of a generated state."""
    r = values["r"]
    ell = {"lx": r * values["ux"], "ly": r * values["uy"], "lz": 0 * r}
    return {name: ell[name] if name in ell else values[name] for name in COLUMNS}
