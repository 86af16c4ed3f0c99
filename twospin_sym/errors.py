"""The errors that the package raises on purpose."""

import traceback
from importlib import import_module

_NOT_THE_USERS = ("twospin_sym", "sympy", "numpy", "contextlib", "IPython")


class TwospinError(Exception):
    """A failure whose message is complete: the command line prints it without a traceback."""

    exit_status = 1
    shown: object = None  # what a notebook displays above the message

    def _render_traceback_(self) -> list[str]:
        """For IPython: the user's own line and the message."""
        if shown := vars(self).pop("shown", None):  # IPython asks again, for its history
            import_module("IPython.display").display(shown)
        frames = [
            (frame, line)
            for frame, line in traceback.walk_tb(self.__traceback__)
            if frame.f_globals.get("__name__", "").partition(".")[0] not in _NOT_THE_USERS
        ]
        places = traceback.StackSummary.extract(iter(frames[-1:]))
        lines = [f"line {x.lineno}: {x.line}" for x in places if x.line]
        return [*lines, f"{type(self).__name__}: {self}"]


class InputError(TwospinError, ValueError):
    """The input is malformed or outside the valid range."""

    exit_status = 2


class PrecisionError(TwospinError, ArithmeticError):
    """The asked accuracy could not be reached, so no number is given."""


class ProofError(TwospinError):
    """A step of a derivation is false, or could not be certified."""
