"""`twospin figures` as a whole command."""

import subprocess
import sys
import tempfile
import time

RUNS = (("all ten", [], "within 15 s"), ("Fig. 3 alone", ["3"], ""))


def measure(numbers: list[str]) -> str:
    with tempfile.TemporaryDirectory() as folder:
        line = [sys.executable, "-m", "twospin_sym", "figures", *numbers, "--out", folder]
        start = time.perf_counter()
        files = subprocess.run(line, check=True, capture_output=True).stdout.splitlines()
        return f"{time.perf_counter() - start:.0f} s for {len(files)} files"


def rows() -> list[tuple[str, str, str]]:
    return [(f"figures: {name}", measure(numbers), target) for name, numbers, target in RUNS]
