"""Which run of which notebook cell is stating something. In a script there is none."""

import re
import sys
import traceback
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from functools import cache, lru_cache
from types import FrameType
from typing import Any
from weakref import WeakKeyDictionary

from twospin_sym.symbolic.steps.listeners import is_recorded

_LEAST_LIKENESS = 0.6  # difflib's own measure of a close match


@dataclass(frozen=True, eq=False)
class Run:
    """Jupyter names its cells. Other front ends give only the source, and `exec` not even that."""

    cell: str | None = None
    source: str = ""
    deleted: list[str] = field(default_factory=list)  # cells, since the run before

    def supersedes(self, other: "Run") -> bool:
        is_same = bool(self.source) and self.source == other.source
        return is_same or (other.cell is not None and other.cell in (self.cell, *self.deleted))

    def resembles(self, other: "Run") -> bool:
        old, new = (re.findall(r"\w+|\S", x.source) for x in (self, other))
        return SequenceMatcher(None, old, new, autojunk=False).ratio() >= _LEAST_LIKENESS


_runs = WeakKeyDictionary[Any, Run]()  # by IPython's record of an execution


def current_run() -> Run | None:
    frames = (x for x, _ in traceback.walk_stack(sys._getframe()))
    top = next((x for x in frames if x.f_code.co_name == "<module>"), None)
    if not top or top.f_globals.get("__file__") == top.f_code.co_filename or is_recorded():
        return None
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    if shell and shell.displayhook.exec_result:
        _listen_to(shell)
        return _run_of(shell.displayhook.exec_result.info)
    return None if top.f_code.co_filename.endswith(".py") else _run_in(top)


def is_by_the_author() -> bool:
    """Whether the step is not one that a function such as `integrate_elliptic` appends."""
    for frame, _ in traceback.walk_stack(sys._getframe()):
        module = frame.f_globals.get("__name__", "")
        if not module.startswith((__package__, "contextlib")):
            return not module.startswith("twospin_sym.")
    return True


def _run_of(info: Any) -> Run:
    deleted = (getattr(info, "cell_meta", None) or {}).get("deletedCells", [])
    return _runs.setdefault(info, Run(getattr(info, "cell_id", None), info.raw_cell, deleted))


@lru_cache(maxsize=1)
def _run_in(frame: FrameType) -> Run:
    return Run()


@cache
def _listen_to(shell: Any) -> None:
    """The derivations that have a name hear of every cell, even one that now states nothing."""

    def end(result: Any) -> None:
        for name, value in [*shell.user_ns.items()] if result else []:
            if not name.startswith("_") and hasattr(type(value), "_end_run"):
                value._end_run(_run_of(result.info))

    shell.events.register("post_run_cell", end)
