# Written by `twospin generate`. Do not edit.
"""The formulas for flint, one module a topic."""
