"""Measures what the package adds to a solve: python python/benchmark.py [CALLS]

The overhead of a call is its wall time, with `values` read, less the `solve_ms` of its answer. It holds the
conversions, the pipe, and the decoding and encoding in the program.
"""

import statistics
import sys
import time
from typing import Any

import numpy as np

import spps

DEPTHS = np.linspace(0, 4000, 50)
PROBLEMS: dict[str, dict[str, Any]] = {
    "Mathieu, as q": {"interval": (0, np.pi), "q": "2*cos(2*x)"},
    "a drum, typed": {"equation": "R'' + R'/x + k^2*R = 0", "interval": (0, 1), "eigenvalue": "k"},
    "a table of 50 rows": {"interval": (0, 4000), "r": (DEPTHS, 1e-4 * np.exp(-DEPTHS / 1300))},
}


def measure(problem: dict[str, Any]) -> tuple[float, float]:
    """Returns the milliseconds of the solve, and those beyond it."""
    began = time.perf_counter()
    modes = spps.solve(problem, url="")
    assert len(modes.values) == 10
    took, solve = 1000 * (time.perf_counter() - began), modes.answer["timing"]["solve_ms"]
    return solve, took - solve


def main() -> None:
    calls = int(sys.argv[1]) if len(sys.argv) > 1 else 2000
    print(f"the first call, which starts the program: {sum(measure(PROBLEMS['Mathieu, as q'])):.1f} ms")
    print(f"{'milliseconds':<20}{'solve':>8}{'overhead':>10}{'its 90th percentile':>21}")
    for name, problem in PROBLEMS.items():
        solves, overheads = zip(*(measure(problem) for _ in range(calls)), strict=True)
        solve, overhead = statistics.median(solves), statistics.median(overheads)
        print(f"{name:<20}{solve:>8.3f}{overhead:>10.3f}{statistics.quantiles(overheads, n=10)[-1]:>21.3f}")


if __name__ == "__main__":
    main()
