# Written by `twospin generate`. Do not edit.
"""Generated code, one folder a target."""
