"""Generated code against independent routes."""

from twospin_sym.symbolic.check import Case, Check

__all__ = ["Case", "Check"]
