"""Proving that no pulse is shorter than a given time, by excluding every extremal."""

from twospin_sym.control.exclusion.holes import Hole
from twospin_sym.control.exclusion.search import BUDGET, Exclusion, exclude

__all__ = ["BUDGET", "Exclusion", "Hole", "exclude"]
