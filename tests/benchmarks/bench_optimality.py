"""`solve --within`: its time and memory on a usual pair and on the hardest."""

import os
import subprocess
import sys
import time

# The last four lie where the formula's gap is barely above 1e-3. The first of them is the slowest.
HARD = ((0.55, 90), (0.78, 180), (0.95, 180), (0.7633, 180), (0.387, 45), (9.5, 180), (1710, 1))
EXACT = ((0.0523433, 10), (0.420952, 90), (0.763675, 180), (1, 1), (1, 0.01), (50, 180))


def closing(omega, degrees, within):
    """Whether the whole command succeeds, its wall time in seconds, and its peak memory in MB."""
    command = [sys.executable, "-m", "twospin_sym", "solve"]
    command += [f"--omega={omega}", f"--flip={degrees}", f"--within={within}"]
    before = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    return status == 0, time.perf_counter() - before, usage.ru_maxrss / 1024


def rows():
    for within, usual, hard in (("1e-3", "10 s", HARD), ("0", "5 s", EXACT)):
        for pair in ((1, 90), *hard):
            proved, seconds, megabytes = closing(*pair, within)
            yield (
                f"`--within {within}` at ω = {pair[0]}, {pair[1]}°",
                f"{seconds:.1f} s, {megabytes:.0f} MB" + ("" if proved else ", FAILED"),
                "120 s, 1 GB" if pair in hard else usual,
            )
