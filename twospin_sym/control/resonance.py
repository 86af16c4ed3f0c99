"""A field that follows spin 1, and takes spin 2 round while it does."""

import math

from twospin_sym.generated.numpy.extremal_elementary import circular_state
from twospin_sym.generated.numpy.singular import resonant_offset


def turns_of_spin_2(omega: float, theta: float) -> float:
    """While the full field turns spin 1 by θ. The offset is resonant where this is whole."""
    return theta / float(circular_state(omega, 1, 0).period)


def next_resonant_offset(omega: float, theta: float) -> float:
    """The least resonant offset from ω up."""
    # At a resonant offset, rounding must not add a turn.
    turns = math.ceil(turns_of_spin_2(omega, theta) * (1 - 1e-12))
    return float(resonant_offset(theta, turns).omega)
