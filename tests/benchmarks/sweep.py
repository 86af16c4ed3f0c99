"""A seeded sweep of `solve`: it must succeed, keep its bounds, and be continuous in ω.

Run as `python tests/benchmarks/sweep.py [PAIRS] [SEED]`. Each pair is solved at ω and just beside.
"""

import math
import random
import sys
import time
from concurrent.futures import ProcessPoolExecutor

from twospin_sym import TwospinError, solve


def pairs(count, seed):
    """Even shares of the whole range and of each place where searches tend to fail."""
    rng = random.Random(seed)

    def log_uniform(least, most):
        return math.exp(rng.uniform(math.log(least), math.log(most)))

    for index in range(count):
        degrees = rng.choice([90, 180, rng.uniform(1, 180), log_uniform(1e-9, 180)])
        theta, beside = math.radians(degrees), rng.choice([-1, 1]) * log_uniform(1e-16, 0.1)
        omega = [
            log_uniform(1e-6, 1e4),
            rng.uniform(0.05, 6),
            log_uniform(0.3, 100) / max(theta, 0.1),
            math.sin(theta / 4) * (1 + beside),
            math.sqrt((2 * math.pi * rng.randint(1, 9) / theta) ** 2 - 1) / 2 * (1 + beside),
            rng.uniform(0.7, 0.9),
        ][index % 6]
        yield min(max(omega, 1e-6), 9900.0), rng.uniform(170, 180) if index % 12 == 5 else degrees


def faults(pair):
    """What is wrong at a pair, and the time of one solve."""
    omega, degrees = pair
    step = 1e-3 * min(omega, 1 / math.radians(degrees))
    try:
        before = time.process_time()
        pulse = solve(omega, degrees)
        seconds = time.process_time() - before
        beside = solve(omega + step, degrees)
    except TwospinError as error:
        return [str(error)], 0
    theta, found = math.radians(degrees), []
    if not pulse.lower_bound <= pulse.t_f < 1.075 * pulse.lower_bound:
        found.append(f"t_f = {pulse.t_f} is not just above its bound, {pulse.lower_bound}")
    # The maximum principle gives dt_f/dω = ∫m_z dt/r₀, and |m_z| ≤ √2. A jump exceeds that.
    if abs(beside.t_f - pulse.t_f) > step * pulse.t_f * math.sqrt(2) / min(pulse.r0, beside.r0):
        found.append(f"t_f jumps from {pulse.t_f} to {beside.t_f}")
    # A rectangular pulse that spares spin 2 is one of the pulses that were competing.
    turns = math.ceil(theta * math.hypot(1, 2 * omega) / (2 * math.pi))
    if pulse.t_f > math.sqrt((2 * math.pi * turns) ** 2 - theta**2) / (2 * omega) * (1 + 1e-12):
        found.append(f"t_f = {pulse.t_f} loses to a rectangular pulse")
    return found, seconds


def main(count=3000, seed=0):
    points = list(pairs(count, seed))
    with ProcessPoolExecutor() as pool:
        outcomes = list(pool.map(faults, points, chunksize=20))
    failures = [(pair, found) for pair, (found, _) in zip(points, outcomes, strict=True) if found]
    for pair, found in failures:
        print(pair, *found)
    slowest = max(seconds for _, seconds in outcomes)
    print(f"{count} pairs, {len(failures)} faults; the slowest solve took {slowest:.2f} s")
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
