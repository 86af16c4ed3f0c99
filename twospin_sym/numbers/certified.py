"""Former names, until their last importers have moved."""

from twospin_sym.numbers.digits import MOST_DIGITS, decimal_text, to_text, valid_digits
from twospin_sym.numbers.precision import NeedsPrecision

__all__ = ["MOST_DIGITS", "NeedsPrecision", "decimal_text", "to_text", "valid_digits"]
