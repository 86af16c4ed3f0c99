"""Formulas to source text, one printer a target. Knows nothing of spins."""
