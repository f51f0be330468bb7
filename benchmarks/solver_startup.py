"""What do importing the solver and its first call cost? Each figure is from a new process."""

import os
import statistics
import subprocess
import sys
import tempfile

from solver_common import milliseconds, print_table, times

IMPORT = """
import time
began = time.process_time()
{}
print(time.process_time() - began)
"""

CALLS = """
import sys, time, numpy as np
{}
from roughcut_widget import solve
matrix = np.random.default_rng(0).random((2000, 2000))
for _ in range(2):
    began = time.process_time()
    solve(matrix, finish=True)
    print(time.process_time() - began)
"""


def measure(code: str, **settings: str) -> list[float]:
    environment = os.environ | {"ROUGHCUT_NUMBA": ""} | settings
    output = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)
    return [float(line) for line in output.split()]


def two_calls(repeats: int, setup: str = "", **settings: str) -> list[float]:
    """Unless the settings name a cache, each process has an empty one."""
    runs = []
    for _ in range(repeats):
        with tempfile.TemporaryDirectory() as empty:
            runs.append(measure(CALLS.format(setup), **{"NUMBA_CACHE_DIR": empty} | settings))
    return [statistics.median(taken) for taken in zip(*runs, strict=True)]


def main() -> None:
    lines = ["import numpy", "from roughcut_widget import solve, steps"]
    runs = [[measure(IMPORT.format(line))[0] for line in lines] for _ in range(7)]
    medians = [statistics.median(taken) for taken in zip(*runs, strict=True)]
    print_table(
        ["Statement", "ms", "Against NumPy"],
        (
            [f"`{line}`", milliseconds(taken), times(taken / medians[0])]
            for line, taken in zip(lines, medians, strict=True)
        ),
    )
    with tempfile.TemporaryDirectory() as cache:
        forced = {"NUMBA_CACHE_DIR": cache, "ROUGHCUT_NUMBA": "1"}
        results = {
            "Numba not installed": two_calls(3, "sys.modules['numba'] = None"),
            "Installed, empty cache": two_calls(3),
            "`ROUGHCUT_NUMBA=1`, empty cache": two_calls(1, **forced),
            "`ROUGHCUT_NUMBA=1`, cached": two_calls(3, **forced),
            "Installed, cached": two_calls(3, NUMBA_CACHE_DIR=cache),
        }
    plain = results["Numba not installed"][0]
    print_table(
        ["`solve(finish=True)`, m = 2,000", "First call, ms", "Against no Numba", "Second, ms"],
        (
            [name, milliseconds(first), times(first / plain), milliseconds(second)]
            for name, (first, second) in results.items()
        ),
    )


if __name__ == "__main__":
    main()
