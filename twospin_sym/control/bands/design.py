"""The shortest pulse found whose guaranteed errors meet every tolerance."""

from dataclasses import dataclass, field
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from twospin_sym.control.bands.problem import Problem
from twospin_sym.control.grape import Track
from twospin_sym.errors import TwospinError

Fields = NDArray[np.complex128]


class Medium(Protocol):
    """What a file can hold."""

    def timing(self, duration: float, slices: int) -> tuple[float, int]:
        """The least allowed duration from `duration` up, and the allowed count nearest `slices`."""

    def rounded(self, fields: Fields) -> Fields:
        """The samples as the file would have them."""


class Exact:
    """The medium that holds any pulse."""

    def timing(self, duration: float, slices: int) -> tuple[float, int]:
        return duration, slices

    def rounded(self, fields: Fields) -> Fields:
        return fields


@dataclass(frozen=True, eq=False)
class Design:
    fields: Fields = field(repr=False)  # as the medium rounds them
    duration: float
    errors: tuple[float, ...]  # guaranteed, band by band
    slew: float | None = None  # if smooth: no |u[k+1] − u[k]| exceeds this times a slice's length
    unsmoothed: float | None = None  # if smooth and of free length: the duration found without


class NotFoundError(TwospinError):
    """No pulse met the tolerances within the budget. `nearest` came closest."""

    def __init__(self, message: str, nearest: Design) -> None:
        super().__init__(message)
        self.nearest = nearest


def refuse_oversized(problem: Problem, duration: float | None = None) -> None:
    """Raise `InputError`, at once, for a problem past the size limit. `design` calls this."""


def design(
    problem: Problem,
    medium: Medium | None = None,
    *,
    duration: float | None = None,
    smooth: bool = False,
    track: Track = iter,
) -> Design:
    """With a `duration`, the least worst error, even if that misses a tolerance."""
    raise NotImplementedError
