"""The time-optimal selective pulse."""

from twospin_sym.control.optimal.pulse import Pulse
from twospin_sym.control.optimal.solver import solve, solve_all

__all__ = ["Pulse", "solve", "solve_all"]
