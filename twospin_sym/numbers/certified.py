"""Stored pickles of numbers with digits name this module."""

from twospin_sym.numbers.mpf import restored

_unpickled = restored
