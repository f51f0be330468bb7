"""What the solvers' benchmarks share: the solvers, the clock and the tables."""

import os
import platform
import time
from collections.abc import Callable, Iterable
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

import lap
import numpy as np
from scipy.optimize import linear_sum_assignment

from roughcut_widget import solve
from roughcut_widget.model.arrays import Floats, Ints
from roughcut_widget.solvers.acceleration.loading import SWITCH
from roughcut_widget.solvers.exact import solution
from roughcut_widget.solvers.rough_cut.tuned import compiled

COMPILED, NUMPY = "Compiled", "NumPy alone"

#: SciPy and each of lapx's dense solvers, in float64. Each maps costs to columns.
PEERS: dict[str, Callable[[Floats], Ints]] = {
    "SciPy": lambda costs: linear_sum_assignment(costs)[1],
    "lapjv": lambda costs: lap.lapjv(costs)[1],
    "lapjvc": lambda costs: lap.lapjvc(costs)[2],
    "lapjvh": lambda costs: lap.lapjvh(costs)[2],
    "lapjvr": lambda costs: lap.lapjvr(costs)[2],
    "lapjvs": lambda costs: lap.lapjvs(costs, prefer_float32=False)[2],
    "lapjvx": lambda costs: lap.lapjvx(costs)[2],
}


class Timed(NamedTuple):
    seconds: float
    assignment: Ints


def use_path(path: str) -> None:
    os.environ[SWITCH] = "1" if path == COMPILED else "0"
    if {compiled.PATH.is_chosen(1), solution.PATH.is_chosen(1)} != {path == COMPILED}:
        raise SystemExit("These benchmarks need Numba: install the extra [fast].")


def use_one_core() -> None:
    """Keep our passes over the matrix to one thread, as the peers are. This needs Linux."""
    os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])


def timed(call: Callable[[], Ints], repeats: int = 7, patience: float = 1.0) -> Timed:
    """The least time of calls made back to back, which end after ``patience`` seconds.

    On one core it is processor time, which other programs disturb less. Else it is the wall's.
    """
    is_alone = hasattr(os, "sched_getaffinity") and len(os.sched_getaffinity(0)) == 1
    clock = time.process_time if is_alone else time.perf_counter
    taken: list[float] = []
    while len(taken) < repeats and sum(taken) < patience:
        began = clock()
        found = call()
        taken.append(clock() - began)
    return Timed(min(taken), found)


def as_costs(matrix: Floats, maximize: bool) -> Floats:
    """The peers minimise, and some are very slow on negative costs."""
    return matrix.max() - matrix if maximize else matrix


def quickest_peers(costs: Floats) -> list[str]:
    """The two peers that are quickest on a smaller matrix of the class, to time on a large one."""
    return sorted(PEERS, key=lambda name: timed(partial(PEERS[name], costs), 3, 0.05).seconds)[:2]


def best_peer(costs: Floats, names: Iterable[str] = PEERS, repeats: int = 7) -> tuple[str, Timed]:
    """The quickest of these peers. After one that takes over ten seconds, no more are tried."""
    results = {}
    for name in names:
        results[name] = timed(partial(PEERS[name], costs), repeats)
        if results[name].seconds > 10:
            break
    return min(results.items(), key=lambda result: result[1].seconds)


def ours(
    matrix: Floats,
    solver: Callable = solve,
    path: str = COMPILED,
    repeats: int = 7,
    **options: bool,
) -> Timed:
    """The whole call, with its checks and its copy of the matrix."""
    use_path(path)
    return timed(lambda: solver(matrix, **options).assignment, repeats, patience=3)


def share(matrix: Floats, found: Ints, best: Ints) -> float:
    """The gain over the diagonal, as a share of the optimum's gain."""
    rows, start = np.arange(len(matrix)), matrix.trace()
    possible = matrix[rows, best].sum() - start
    if abs(possible) <= 1e-12 * len(matrix) * np.abs(matrix).max():
        return 1.0
    return float((matrix[rows, found].sum() - start) / possible)


def milliseconds(seconds: float) -> str:
    return f"{seconds * 1000:,.0f}" if seconds >= 0.01 else f"{seconds * 1000:.2g}"


def times(ratio: float) -> str:
    return f"{ratio:,.0f}×" if ratio >= 20 else f"{ratio:.1f}×" if ratio >= 1 else f"{ratio:.2f}×"


def print_table(headers: list[str], rows: Iterable[Iterable[object]], words: int = 1) -> None:
    """A Markdown table whose first ``words`` columns hold text, and the others numbers."""
    print("|", " | ".join(headers), "|")
    print("|" + "---|" * words + "--:|" * (len(headers) - words))
    for row in rows:
        print("|", " | ".join(map(str, row)), "|", flush=True)
    print()


def print_machine() -> None:
    processor = platform.processor() or platform.machine()
    if (info := Path("/proc/cpuinfo")).exists():
        named = [line for line in info.read_text().splitlines() if line.startswith("model name")]
        processor = named[0].partition(": ")[2] if named else processor
    packages = ", ".join(f"{name} {version(name)}" for name in ("numpy", "numba", "scipy", "lapx"))
    print(
        f"{processor}, {os.cpu_count()} cores, {platform.system()}, "
        f"Python {platform.python_version()}, {packages}.\n"
    )
