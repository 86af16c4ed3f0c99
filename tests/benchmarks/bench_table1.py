"""`twospin table1` as a whole command, with all three ways of taking each integral."""

import json
import subprocess
import sys
import time

RUNS = (
    ("real column", "3 0.5 0.2", 50, ""),
    ("real column", "3 0.5 0.2", 1000, "within 30 s"),
    ("complex column", "1 0.9 0.3", 1000, "within 30 s"),
    ("s = 1e-12", "1 0.7 1e-12", 1000, "within 30 s"),
    ("s = 1e-100", "1 0.7 1e-100", 1000, "within 30 s"),
    ("s = 1 − 1e-40", "1 1 1-1e-40", 1000, "within 30 s"),
    ("on the border", "1 1 sqrt(6)/16", 1000, "within 30 s"),
    ("complex column", "1 0.9 0.3", 10_000, ""),
)


def measure(point: str, digits: int) -> str:
    omega, r0, s = point.split()
    line = [sys.executable, "-m", "twospin_sym", "table1", "--json", "--digits", str(digits)]
    start = time.perf_counter()
    output = subprocess.check_output([*line, "--omega", omega, "--r0", r0, "--s", s])
    seconds = time.perf_counter() - start
    shared = min(x["digits_of_agreement"] for x in json.loads(output)["quadrature"].values())
    return f"{seconds:.1f} s; quadrature confirms {shared} digits"


def rows() -> list[tuple[str, str, str]]:
    return [
        (f"table1: {name}, {digits} digits", measure(point, digits), target)
        for name, point, digits, target in RUNS
    ]
