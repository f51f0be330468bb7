"""What do importing the solver and its first call cost? Each figure is from a new process."""

import os
import statistics
import subprocess
import sys
import tempfile

from solver_common import milliseconds, print_table, times

IMPORT = """
import time
began = time.perf_counter()
{}
print(time.perf_counter() - began)
"""

TWO_CALLS = """
import time, numpy as np
from roughcut_widget import solve
matrix = np.random.default_rng(0).random(({0}, {0}))
for _ in range(2):
    began = time.perf_counter()
    solve(matrix)
    print(time.perf_counter() - began)
"""


def measure(code: str, **settings: str) -> list[float]:
    environment = os.environ | {"ROUGHCUT_NUMBA": ""} | settings
    output = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)
    return [float(line) for line in output.split()]


def two_calls(size: int, repeats: int, **settings: str) -> list[str]:
    runs = [measure(TWO_CALLS.format(size), **settings) for _ in range(repeats)]
    medians = map(statistics.median, zip(*runs, strict=True))
    return [f"{size:,}", *map(milliseconds, medians)]


def main() -> None:
    lines = ["import numpy", "from roughcut_widget import solve, steps"]
    runs = [[measure(IMPORT.format(line))[0] for line in lines] for _ in range(15)]
    medians = [statistics.median(taken) for taken in zip(*runs, strict=True)]
    print_table(
        ["Statement", "ms", "Against NumPy"],
        (
            [f"`{line}`", milliseconds(taken), times(taken / medians[0])]
            for line, taken in zip(lines, medians, strict=True)
        ),
    )
    with tempfile.TemporaryDirectory() as cache:
        rows = [
            ["Small matrix, empty cache", *two_calls(100, 3, NUMBA_CACHE_DIR=cache)],
            ["Compiled, empty cache", *two_calls(2000, 1, NUMBA_CACHE_DIR=cache)],
            ["Compiled, cached on disk", *two_calls(2000, 3, NUMBA_CACHE_DIR=cache)],
            ["NumPy alone", *two_calls(2000, 3, ROUGHCUT_NUMBA="0")],
        ]
    print_table(["Uniform random", "m", "First call, ms", "Second call, ms"], rows)


if __name__ == "__main__":
    main()
