"""How much memory do the solvers need beyond the input, and do they handle 10,000 rows?"""

import _thread
import math
import signal
import threading
import time
import tracemalloc
from collections import deque
from collections.abc import Callable, Iterator

import numpy as np
from solver_classes import CLASSES
from solver_common import COMPILED, NUMPY, milliseconds, ours, print_table, use_path

from roughcut_widget import optimum, solve, steps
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
    uniform, symmetric = (CLASSES[name].matrix(SIZE) for name in ("Uniform", "Similarity"))
    cases = [
        ("`optimum`", optimum, uniform),
        ("`solve`, `finish=True`", lambda matrix: solve(matrix, finish=True), uniform),
        ("`solve`, symmetric", solve, symmetric),
        ("`solve`, not symmetric", solve, uniform),
        ("`solve`, Fortran order", solve, np.asfortranarray(uniform)),
        ("`solve`, integers", solve, (uniform * 1000).astype(int)),
        ("`steps`, no state kept", lambda matrix: deque(steps(matrix), 0), symmetric),
        ("`steps`, every state kept", lambda matrix: list(steps(matrix)), symmetric),
    ]
    for name, call, matrix in cases:
        yield [name, *(peak_in_matrices(call, matrix, path) for path in PATHS)]


def interrupt_delay(solver: Callable[[Floats], object], matrix: Floats, after: float) -> float:
    """The time from an interrupt, sent ``after`` seconds into a run, to the end of the call."""
    # A background job starts with interrupts ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(after, _thread.interrupt_main)
    began = time.perf_counter()
    timer.start()
    try:
        solver(matrix)
        # On an unsteady machine the run may have ended first.
        timer.cancel()
        timer.join()
    except KeyboardInterrupt:
        return time.perf_counter() - began - after
    return math.nan


def huge_rows() -> Iterator[list[str]]:
    matrix = CLASSES["Uniform"].matrix(HUGE)
    for solver, path in [(optimum, COMPILED), (solve, COMPILED), (solve, NUMPY)]:
        seconds = ours(matrix, solver, path, repeats=2).seconds
        delays = [interrupt_delay(solver, matrix, part * seconds) for part in (0.1, 0.3, 0.6)]
        yield [f"`{solver.__name__}`", path, milliseconds(seconds), milliseconds(np.nanmax(delays))]


if __name__ == "__main__":
    print_table([f"Call, m = {SIZE:,}", *PATHS], memory_rows())
    headers = [f"Uniform, m = {HUGE:,}", "Path", "Wall clock, ms", "Slowest interrupt, ms"]
    print_table(headers, huge_rows(), words=2)
