"""The errors that the package raises on purpose."""


class TwospinError(Exception):
    """A failure whose message is complete: the command line prints it without a traceback."""

    exit_status = 1


class InputError(TwospinError, ValueError):
    """The input is malformed or outside the valid range."""

    exit_status = 2


class PrecisionError(TwospinError, ArithmeticError):
    """The asked accuracy could not be reached, so no number is given."""


class ProofError(TwospinError):
    """A step of a derivation is false, or could not be certified."""
