"""A seeded sweep of `within=0`: flips from 10° to 180°, and ω from 1.2 thresholds to 20.

Run as `python tests/benchmarks/sweep_exact.py [PAIRS] [SEED]`. It uses one process, and prints the
processor time of each pair.
"""

import math
import random
import resource
import statistics
import sys
import time

from twospin_sym import TwospinError, solve


def pairs(count, seed):
    """Each tenth flip is 180° and each tenth is just below; ω is even in its logarithm."""
    rng = random.Random(seed)
    for index in range(count):
        special = {0: 180, 5: 180 - 10 ** rng.uniform(-6, 0)}
        degrees = special.get(index % 10, rng.uniform(10, 180))
        least = 1.2 * math.sin(math.radians(degrees) / 4)
        yield least * (20 / least) ** rng.random(), degrees


def main(count=200, seed=0):
    times, failures = [], 0
    for pair in pairs(count, seed):
        before = time.process_time()
        try:
            outcome = solve(*pair, within=0).optimality
        except TwospinError as error:
            outcome, failures = f"FAILED: {error}", failures + 1
        times.append(time.process_time() - before)
        print(*pair, f"{times[-1]:.1f} s", outcome, flush=True)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(
        f"{count} pairs, {failures} failures; median {statistics.median(times):.1f} s, "
        f"{sum(x < 5 for x in times)} under 5 s, slowest {max(times):.0f} s; {megabytes:.0f} MB"
    )
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
