"""`twospin pulse` as a whole command: the usual export, and growth with the number of points."""

import subprocess
import sys
import tempfile

from twospin_sym.lab.formats import FORMATS

USUAL = "pulse --target 1.2kHz --spare -400Hz --b1 1kHz --force -o shape"
# A child starts with its parent's peak memory, so the parent must be a small one.
LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], capture_output=True, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def measure(options: str) -> tuple[float, float]:
    """Seconds on the clock, and the peak memory in MB."""
    line = [sys.executable, "-m", "twospin_sym", *USUAL.split(), *options.split()]
    with tempfile.TemporaryDirectory() as folder:
        report = subprocess.check_output([sys.executable, "-c", LAUNCHER, *line], cwd=folder)
    seconds, peak = map(float, report.split())
    return seconds, peak / (1e6 if sys.platform == "darwin" else 1e3)


def rows() -> list[tuple[str, str, str]]:
    def best(options: str) -> str:
        return f"{min(measure(options)[0] for _ in range(3)):.2f} s"

    table = [
        (f"pulse: a {name} file, whole command", best(f"--format {name}"), "under 2 s")
        for name in FORMATS
    ]
    table.append(
        ("pulse: a bruker file and --plot", best("--format bruker --plot picture.png"), "")
    )
    for points in (100_000, 1_000_000, 10_000_000):
        seconds, megabytes = measure(f"--format bruker --points {points}")
        table.append(
            (f"pulse: {points:,} points", f"{seconds:.1f} s, {megabytes:.0f} MB", "linear")
        )
    return table
