"""Moved to `twospin_sym.sources`."""

from twospin_sym.sources import *  # noqa: F403
