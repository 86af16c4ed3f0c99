# Written by `twospin generate`. Do not edit.
"""The formulas for numpy, one module a topic."""
