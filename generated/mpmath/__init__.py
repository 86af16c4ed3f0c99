# Written by `twospin generate`. Do not edit.
"""The formulas for mpmath, one module a topic."""
