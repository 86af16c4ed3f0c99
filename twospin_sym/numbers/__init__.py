"""Exact inputs and certified digits. Knows nothing of spins or of SymPy."""
