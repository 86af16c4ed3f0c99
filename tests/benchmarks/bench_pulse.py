"""`twospin pulse` as a whole command: the usual export, and growth with the number of points."""

import os
import subprocess
import sys
import tempfile
import time

USUAL = "pulse --target 1.2kHz --spare -400Hz --b1 1kHz --force -o shape"


def measure(options: str) -> tuple[float, float]:
    """Seconds on the clock, and the peak memory in MB."""
    line = [sys.executable, "-m", "twospin_sym", *USUAL.split(), *options.split()]
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        with subprocess.Popen(line, cwd=folder, stdout=subprocess.DEVNULL) as process:
            _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    if status:
        raise RuntimeError(f"twospin {USUAL} {options} failed")
    return seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def rows() -> list[tuple[str, str, str]]:
    def best(options: str) -> str:
        return f"{min(measure(options)[0] for _ in range(3)):.2f} s"

    table = [
        ("pulse: a Bruker file, whole command", best("--format bruker"), "under 2 s"),
        ("pulse: the same with --plot", best("--format bruker --plot picture.png"), ""),
        ("pulse: a Pulseq file, with the import of pypulseq", best("--format pulseq"), ""),
    ]
    for points in (100_000, 1_000_000, 10_000_000):
        seconds, megabytes = measure(f"--format bruker --points {points}")
        table.append(
            (f"pulse: {points:,} points", f"{seconds:.1f} s, {megabytes:.0f} MB", "linear")
        )
    return table
