"""Tasks shared with helper processes, for work that holds the GIL.

A helper is a fresh interpreter that imports only what its tasks name, so the caller needs no main
guard. The caller works too: it never waits for a helper to start, and it redoes a lost task.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import IO, Any, Self, TypeVar

from twospin_sym.control import compiled

Result = TypeVar("Result")
_Job = tuple[Callable[[], Any], Future[Any]]

AHEAD = 4  # tasks under way at once; fixed, so that no result depends on the number of cores
_LOST = object()
_START = (
    "import pickle, sys; sys.path[:], module, lanes = pickle.load(sys.stdin.buffer); "
    f"__import__(module); from {__name__} import _serve; _serve(lanes)"
)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Crew:
    """Helpers for tasks of one module. They end when the `with` does, or when this process dies."""

    def __init__(self, module: str) -> None:
        self._greeting = sys.path, module, compiled.lanes.get()
        self._jobs: SimpleQueue[_Job | None] = SimpleQueue()
        self._helpers: list[subprocess.Popen[bytes]] = []

    def __enter__(self) -> Self:
        alone = not sys.executable or getattr(sys, "frozen", False)
        one_thread = {f"{name}_NUM_THREADS": "1" for name in ("OMP", "OPENBLAS", "MKL")}
        for _ in range(0 if alone else min(cores(), AHEAD) - 1):
            with suppress(OSError):
                helper = subprocess.Popen(
                    [sys.executable, "-P", "-c", _START],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    env=os.environ | one_thread,
                )
                self._helpers.append(helper)
                pipes = helper.stdin, helper.stdout
                threading.Thread(target=self._feed, args=pipes, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        for helper in self._helpers:
            helper.kill()
            self._jobs.put(None)
        for helper in self._helpers:
            helper.wait()

    def results(self, tasks: Iterable[Callable[[], Result]]) -> Iterator[Result]:
        """In order. A task is drawn only once the result `AHEAD` places before it was taken."""
        pending: deque[_Job] = deque()
        for task in tasks:
            pending.append((task, Future()))
            self._jobs.put(pending[-1])
            if len(pending) == AHEAD:
                yield self._finished(*pending.popleft())
        while pending:
            yield self._finished(*pending.popleft())

    def _finished(self, task: Callable[[], Any], future: Future[Any]) -> Any:
        with suppress(Empty):
            while not future.done() and (job := self._jobs.get_nowait()):
                job[1].set_result(job[0]())
        return task() if future.result() is _LOST else future.result()

    def _feed(self, to_helper: IO[bytes], from_helper: IO[bytes]) -> None:
        def ask(message: object) -> Any:
            pickle.dump(message, to_helper)
            to_helper.flush()
            return pickle.load(from_helper)

        job = None
        # Whatever ended the helper, the caller repeats its task, and meets any real error there.
        with suppress(Exception), to_helper, from_helper:
            ask(self._greeting)
            while job := self._jobs.get():
                job[1].set_result(ask(job[0]))
        if job:
            job[1].set_result(_LOST)


def _serve(lanes: int) -> None:
    compiled.lanes.set(lanes)
    result = None
    while True:
        pickle.dump(result, sys.stdout.buffer)
        sys.stdout.buffer.flush()
        result = pickle.load(sys.stdin.buffer)()
