"""Worker processes that neither outlive their parent nor leave it waiting."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing.connection import Connection, wait

_MOST_WORKERS = 2


@contextmanager
def workers() -> Iterator[ProcessPoolExecutor]:
    """If a worker dies, all that is pending raises `BrokenExecutor`. Leaving ends them at once."""
    context = multiprocessing.get_context("spawn")
    lifeline, held_end = context.Pipe(duplex=False)
    # The parent has the most to do, so it keeps a core to itself.
    count = max(1, min(_MOST_WORKERS, (os.cpu_count() or 1) - 1))
    pool = ProcessPoolExecutor(count, context, _begin, (lifeline,))
    with lifeline, pool, held_end:
        yield pool


def _begin(lifeline: Connection) -> None:
    def end_with_parent() -> None:
        wait([lifeline])
        os._exit(0)

    # Ctrl-C reaches the workers too. The parent ends them, with no traceback from each.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_parent, daemon=True).start()
