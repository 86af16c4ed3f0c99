"""The compiled extension: whether it is there, and whether it was built from today's C.

setup.py runs this file for what it builds, and how, so it imports only the standard library.
"""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from importlib import import_module
from pathlib import Path
from typing import Any

# The formulas that have a batch function.
FORMULAS = (
    *("start_in_doubles", "start_from_angles", "start_from_invariants"),
    *("start_on_sphere", "start_from_energy_ratio"),
    *("bloch_poles", "orbit_of_start", "state_on_orbit", "timing_on_orbit", "state_of_extremal"),
    *("place_in_period", "angles_on_rise", "state_from_rise"),
    *("slice_rotation", "composed", "slice_slopes", "goal_error"),
)
# After an -O, which undoes -Ofast, these undo any fast math that a user has asked of the compiler.
# It spoils the forms that avoid cancellation, and once linked it flushes the whole process's
# subnormal numbers to zero.
NO_FAST_MATH = ("-fno-fast-math", "-fno-unsafe-math-optimizations")
_REMEDY = "install twospin-sym again; in a checkout, run `make compiled`"


def sources() -> list[Path]:
    """All that the extension is built from."""
    package = Path(__file__).parent.parent
    generated = package / "generated"  # in a checkout, a link or Git's stand-in for one
    folder = generated.resolve() if generated.is_dir() else package.parent / "generated"
    return [package / "control" / "c" / "module.c", *sorted(folder.glob("c/**/[a-z]*.[ch]"))]


def digest() -> str:
    return "sha256_" + hashlib.sha256(b"".join(map(Path.read_bytes, sources()))).hexdigest()


def _load() -> tuple[Any, str]:
    """The extension if it is fit for use, and what is wrong with it if it is not."""
    try:
        extension = import_module("twospin_sym._compiled")
        if digest() != extension.DIGEST:
            return None, "is stale: it was built from other C than generated/ now holds"
    except ModuleNotFoundError:
        return None, ""
    except (ImportError, OSError) as error:
        return None, f"cannot be loaded ({error})"
    return extension, ""


extension: Any
extension, _fault = _load() if __package__ else (None, "")
# How many doubles the batch functions take at a time, or 0 where NumPy does the work.
lanes = ContextVar[int]("lanes", default=extension.MOST_LANES if extension else 0)


@contextmanager
def using_lanes(count: int) -> Iterator[None]:
    """For checks and benchmarks of the paths that this machine would not choose."""
    token = lanes.set(count)
    try:
        yield
    finally:
        lanes.reset(token)


def path_in_use() -> str:
    if extension:
        return f"compiled C, {lanes.get()} lanes"
    return f"NumPy; the compiled extension {_fault or 'was not built'}"


def faults() -> list[str]:
    """A build that is there but unfit. It is never used, so it costs only speed."""
    return [f"the compiled extension {_fault}; {_REMEDY}"] if _fault else []
