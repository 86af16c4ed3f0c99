"""Timers that the benchmarks share."""

import subprocess
import sys
import time


def best_of(repeats, work):
    """The least processor time of several runs, in seconds, and the last result."""
    times = []
    for _ in range(repeats):
        before = time.process_time()
        result = work()
        times.append(time.process_time() - before)
    return min(times), result


def command_seconds(*arguments):
    """The least wall time of three runs of a `twospin` command."""
    times = []
    for _ in range(3):
        before = time.perf_counter()
        command = [sys.executable, "-m", "twospin_sym", *arguments]
        subprocess.run(command, check=True, capture_output=True)
        times.append(time.perf_counter() - before)
    return min(times)
