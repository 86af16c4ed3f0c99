"""Runs the benchmarks and prints their table: `python tests/benchmarks/run.py [TOPIC ...]`."""

import os
import runpy
import sys
from pathlib import Path

HERE = Path(__file__).parent


def main(topics):
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.path.insert(0, str(HERE))
    known = {path.stem.removeprefix("bench_"): path for path in sorted(HERE.glob("bench_*.py"))}
    if unknown := set(topics) - known.keys():
        sys.exit(f"unknown benchmark {min(unknown)}; choose from {', '.join(known)}")
    for topic in topics or known:
        print(f"\n## {topic}\n\n| what | measured | target |\n|---|---|---|", flush=True)
        for row in runpy.run_path(str(known[topic]))["rows"]():
            print("|", " | ".join(row), "|", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
