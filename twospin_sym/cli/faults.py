"""Telling the user that generated/ is at fault, in place of a traceback."""

import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType

from twospin_sym.errors import TwospinError

_PACKAGE = "twospin_sym.generated"


@contextmanager
def generated_code_blamed() -> Iterator[None]:
    """A generated module that cannot be imported ends the command with the remedy."""
    try:
        yield
    except Exception as error:
        if not _from_importing_generated_code(error):
            raise
        raise TwospinError(
            f"generated/ is missing or broken ({type(error).__name__}: {error}); "
            "run `twospin generate` to write it again"
        ) from None


def _from_importing_generated_code(error: Exception) -> bool:
    if isinstance(error, ImportError):  # a missing library is no fault of the code that needs it
        return f"{error.name}.".startswith(f"{_PACKAGE}.")
    if isinstance(error, AttributeError) and isinstance(error.obj, ModuleType):
        return error.obj.__name__.startswith(_PACKAGE)
    if isinstance(error, SyntaxError):
        return "generated" in Path(error.filename or "").parts[-3:-1]
    return any(
        frame.f_code.co_name == "<module>"
        and frame.f_globals.get("__name__", "").startswith(_PACKAGE)
        for frame, _ in traceback.walk_tb(error.__traceback__)
    )
