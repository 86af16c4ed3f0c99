"""Which run of which notebook cell is stating something. In a script there is none."""

import dis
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
    assigned: frozenset[str] = frozenset()  # Python's names
    is_batch: bool = False  # nobody is there to edit a cell, as under nbclient

    def supersedes(self, other: "Run") -> bool:
        if self.cell is not None and other.cell is not None:
            return other.cell in (self.cell, *self.deleted)
        return bool(self.source) and self.source == other.source

    def resembles(self, other: "Run") -> bool:
        old, new = (re.findall(r"\w+|\S", x.source) for x in (self, other))
        likeness = SequenceMatcher(None, old, new, autojunk=False).ratio()
        return self.assigned == other.assigned and likeness >= _LEAST_LIKENESS


_runs = WeakKeyDictionary[Any, Run]()  # by IPython's record of an execution


def current_run() -> Run | None:
    frames = (x for x, _ in traceback.walk_stack(sys._getframe()))
    top = next((x for x in frames if x.f_code.co_name == "<module>"), None)
    if not top or top.f_globals.get("__file__") == top.f_code.co_filename or is_recorded():
        return None
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    if shell and shell.displayhook.exec_result:
        _listen_to(shell)
        return _run_of(shell, shell.displayhook.exec_result.info)
    return None if top.f_code.co_filename.endswith(".py") else _run_in(top)


def is_by_the_author() -> bool:
    """Whether the step is not one that a function such as `integrate_elliptic` appends."""
    for frame, _ in traceback.walk_stack(sys._getframe()):
        module = frame.f_globals.get("__name__", "")
        if not module.startswith((__package__, "contextlib")):
            return not module.startswith("twospin_sym.")
    return True


def _run_of(shell: Any, info: Any) -> Run:
    if info not in _runs:
        cell, request = getattr(info, "cell_id", None), getattr(shell, "parent_header", None) or {}
        deleted = (getattr(info, "cell_meta", None) or {}).get("deletedCells", [])
        assigned = frozenset(re.findall(r"(?m)^(\w[\w, ]*?) *=", info.raw_cell))
        is_batch = cell is None and request.get("content", {}).get("allow_stdin") is False
        _runs[info] = Run(cell, info.raw_cell, deleted, assigned, is_batch)
    return _runs[info]


@lru_cache(maxsize=1)
def _run_in(frame: FrameType) -> Run:
    stores = (x for x in dis.get_instructions(frame.f_code) if x.opname == "STORE_NAME")
    return Run(assigned=frozenset(x.argval for x in stores))


@cache
def _listen_to(shell: Any) -> None:
    """The derivations that have a name hear of every cell, even one that now states nothing."""

    def end(result: Any) -> None:
        for name, value in [*shell.user_ns.items()] if result else []:
            if not name.startswith("_") and hasattr(type(value), "_end_run"):
                value._end_run(_run_of(shell, result.info))

    shell.events.register("post_run_cell", end)
