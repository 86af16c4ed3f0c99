"""Stored pickles of integrals name this module."""

from twospin_sym.symbolic.balls import RootNear as RootNear
