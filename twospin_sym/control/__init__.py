"""Extremals, the optimal pulse and GRAPE. Never imports SymPy."""
