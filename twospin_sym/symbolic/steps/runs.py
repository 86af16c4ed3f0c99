"""Which run of which notebook cell is stating something. In a script there is none."""

import sys
import traceback
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from functools import cache
from typing import Any, Protocol
from weakref import WeakSet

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
        words = self.source.split(), other.source.split()
        return SequenceMatcher(None, *words, autojunk=False).ratio() >= _LEAST_LIKENESS


class Watcher(Protocol):
    def _begin_run(self, run: Run) -> None: ...

    def _end_run(self) -> None: ...


watchers = WeakSet[Watcher]()  # hear of every cell, even of one that no longer states anything
_latest: tuple[object, Run] = None, Run()


def current_run() -> Run | None:
    frames = (x for x, _ in traceback.walk_stack(sys._getframe()))
    top = next((x for x in frames if x.f_code.co_name == "<module>"), None)
    if not top or top.f_globals.get("__file__") == top.f_code.co_filename or is_recorded():
        return None
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    if shell and shell.displayhook.exec_result:
        _listen_to(shell)
        return _run_of(shell.displayhook.exec_result.info)
    return None if top.f_code.co_filename.endswith(".py") else _run_of(top)


def is_by_the_author() -> bool:
    """Whether the step is not one that a function such as `integrate_elliptic` appends."""
    for frame, _ in traceback.walk_stack(sys._getframe()):
        module = frame.f_globals.get("__name__", "")
        if not module.startswith((__package__, "contextlib")):
            return not module.startswith("twospin_sym.")
    return True


def _run_of(info: Any) -> Run:
    """Of IPython's record of an execution, or of the frame of some other code at the top level."""
    global _latest
    if _latest[0] is not info:
        deleted = (getattr(info, "cell_meta", None) or {}).get("deletedCells", [])
        _latest = info, Run(getattr(info, "cell_id", None), getattr(info, "raw_cell", ""), deleted)
    return _latest[1]


@cache
def _listen_to(shell: Any) -> None:
    def begin(info: Any) -> None:
        for watcher in [*watchers]:
            watcher._begin_run(_run_of(info))

    def end(result: object) -> None:
        for watcher in [*watchers]:
            watcher._end_run()

    shell.events.register("pre_run_cell", begin)
    shell.events.register("post_run_cell", end)
