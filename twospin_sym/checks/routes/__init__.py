"""Numeric routes that share no formula with the derivations."""
