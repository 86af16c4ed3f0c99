"""Any extremal at any time, in closed form."""

from twospin_sym.control.extremal.public import Extremal
from twospin_sym.control.extremal.state import State

__all__ = ["Extremal", "State"]
