"""`twospin verify` with nothing cached: its time, and the memory of all its processes."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

_SECONDS_BETWEEN_SAMPLES = 0.1


def _resident_bytes(pid: int) -> int:
    """Of a process and its descendants, from Linux's /proc; 0 elsewhere."""
    total = 0
    with suppress(OSError):
        total += int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE")
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            total += sum(_resident_bytes(int(child)) for child in children.read_text().split())
    return total


def rows() -> list[tuple[str, str, str]]:
    command, peak = [sys.executable, "-m", "twospin_sym", "verify"], 0
    with tempfile.TemporaryDirectory() as empty:
        start = time.perf_counter()
        environment = os.environ | {"PYTHONPYCACHEPREFIX": empty}  # not even bytecode is cached
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, env=environment)
        while process.poll() is None:
            peak = max(peak, _resident_bytes(process.pid))
            time.sleep(_SECONDS_BETWEEN_SAMPLES)
        seconds = time.perf_counter() - start
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    memory = f"{peak / 1e6:.0f} MB" if peak else "not measured"
    return [
        ("twospin verify, nothing cached", f"{seconds:.1f} s", "30 s"),
        ("twospin verify, peak memory of all its processes", memory, "1000 MB"),
    ]
