"""How much memory does ``solve`` need beyond its input, and does it handle 10,000 rows?"""

import _thread
import math
import signal
import threading
import time
import tracemalloc
from collections import deque
from collections.abc import Callable, Iterator

import numpy as np
from solver_common import (
    COMPILED,
    NUMPY,
    SCIPY,
    milliseconds,
    print_table,
    race,
    share,
    similarity_matrix,
    uniform_matrix,
    use_path,
)

from roughcut_widget import solve, steps
from roughcut_widget.model.arrays import Floats

SIZE, HUGE = 2000, 10_000
PATHS = (COMPILED, NUMPY)


def peak_in_matrices(call: Callable[[Floats], object], matrix: Floats, path: str) -> str:
    """The most that is held at once, in float64 matrices. NumPy reports to tracemalloc."""
    use_path(path)
    call(matrix[:2, :2])
    tracemalloc.start()
    call(matrix)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return f"{peak / (8 * matrix.size):.2f}"


def memory_rows() -> Iterator[list[str]]:
    uniform, symmetric = uniform_matrix(SIZE), similarity_matrix(SIZE)
    cases = [
        ("`solve`, symmetric", solve, symmetric),
        ("`solve`, not symmetric", solve, uniform),
        ("`solve`, Fortran order", solve, np.asfortranarray(uniform)),
        ("`solve`, integers", solve, (uniform * 1000).astype(int)),
        ("`steps`, no state kept", lambda matrix: deque(steps(matrix), 0), symmetric),
        ("`steps`, every state kept", lambda matrix: list(steps(matrix)), symmetric),
    ]
    for name, call, matrix in cases:
        yield [name, *(peak_in_matrices(call, matrix, path) for path in PATHS)]


def interrupt_delay(matrix: Floats, path: str, after: float) -> float:
    """The time from an interrupt, sent ``after`` seconds into a run, to the end of the call."""
    use_path(path)
    # A background job starts with interrupts ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(after, _thread.interrupt_main)
    began = time.perf_counter()
    timer.start()
    try:
        solve(matrix)
        # On an unsteady machine the run may have ended first.
        timer.cancel()
        timer.join()
    except KeyboardInterrupt:
        return time.perf_counter() - began - after
    return math.nan


def huge_rows() -> Iterator[list[str]]:
    for kind, make in {"Similarity": similarity_matrix, "Uniform random": uniform_matrix}.items():
        matrix = make(HUGE)
        result = race(matrix, (*PATHS, SCIPY), repeats=3)
        delays = [
            interrupt_delay(matrix, path, part * result[path].seconds)
            for path in PATHS
            for part in (0.05, 0.15, 0.3)
        ]
        yield [
            kind,
            *(milliseconds(timed.seconds) for timed in result.values()),
            f"{share(matrix, result[NUMPY].assignment, result[SCIPY].assignment):.3f}",
            milliseconds(np.nanmax(delays)),
        ]


if __name__ == "__main__":
    print_table([f"Call, m = {SIZE:,}", *PATHS], memory_rows())
    solvers = [f"{name}, ms" for name in (*PATHS, SCIPY)]
    print_table([f"Input, m = {HUGE:,}", *solvers, "Share", "Slowest interrupt, ms"], huge_rows())
