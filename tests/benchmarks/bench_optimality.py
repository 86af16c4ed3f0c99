"""`solve --within`: its time and memory on the hardest pairs, and the smallest gap in a minute."""

import os
import subprocess
import sys
import time

# The last four lie where the formula's gap is barely above 1e-3. The first of them is the slowest.
HARD = ((0.55, 90), (0.78, 180), (0.95, 180), (0.7633, 180), (0.387, 45), (9.5, 180), (1710, 1))
GAPS = ("1e-5", "1e-6", "3e-7", "1e-7", "3e-8")
MINUTE = 60


def closing(omega, degrees, within):
    """Whether the whole command succeeds, its wall time in seconds, and its peak memory in MB."""
    command = [sys.executable, "-m", "twospin_sym", "solve"]
    command += [f"--omega={omega}", f"--flip={degrees}", f"--within={within}"]
    before = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    return status == 0, time.perf_counter() - before, usage.ru_maxrss / 1024


def rows():
    for pair in ((1, 90), *HARD):
        proved, seconds, megabytes = closing(*pair, "1e-3")
        yield (
            f"`--within 1e-3` at ω = {pair[0]}, {pair[1]}°",
            f"{seconds:.1f} s, {megabytes:.0f} MB" + ("" if proved else ", FAILED"),
            "120 s, 1 GB" if pair in HARD else "10 s",
        )
    smallest = "none of those tried"
    for within in GAPS:
        proved, seconds, _ = closing(1, 90, within)
        if not proved or seconds > MINUTE:
            break
        smallest = f"{within}, in {seconds:.0f} s"
    yield "the smallest gap at ω = 1, 90° within a minute", smallest, "none"
