"""Running a user's derivation script, with its errors reported at the user's line."""

import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from types import ModuleType

from twospin_sym.errors import InputError, TwospinError
from twospin_sym.symbolic.derivation import Derivation


def run_script(path: Path) -> list[Derivation]:
    """The derivations that the script creates. Those that it imports are not its own."""
    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    module = ModuleType(f"twospin_script_{path.stem}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module  # dataclasses look their module up
    # Last, so that generated folders named numpy or flint beside the script hide nothing.
    sys.path.append(str(path.resolve().parent))
    with reported_at(path):
        exec(compile(source, str(path), "exec"), vars(module))
    found = {id(x): x for x in vars(module).values() if isinstance(x, Derivation)}
    own = [x for x in found.values() if x.module == module.__name__]
    if not own:
        raise InputError(
            f'{path} has no derivation; begin with derivation = Derivation("Title") at the top '
            "level, outside any function or test of __name__"
        )
    if not any(x.steps or x.formulas for x in own):
        raise InputError(f"{path} states no step and exports no formula")
    return own


@contextmanager
def reported_at(path: Path) -> Iterator[None]:
    """While the script's code runs, errors name its line, and what it prints is no result."""
    try:
        with redirect_stdout(sys.stderr):
            yield
    except (Exception, SystemExit) as error:
        frames = [x for x in traceback.extract_tb(error.__traceback__) if x.filename == str(path)]
        kind = type(error) if isinstance(error, TwospinError) else InputError
        name = "" if isinstance(error, TwospinError) else f"{type(error).__name__}: "
        if frames:
            line, code, cause = frames[-1].lineno, frames[-1].line, str(error)
        elif isinstance(error, SyntaxError):
            line, code, cause = error.lineno, error.text, error.msg
        else:
            line, code, cause = None, None, str(error)
        place = f"{path}:{line}" if line else str(path)
        raise kind(f"{place}: {name}{cause}\n    {(code or '').strip()}".rstrip()) from None
