"""What the solver's benchmarks share: the matrices, the solvers, the clock and the tables."""

import os
import platform
import statistics
import time
from collections.abc import Callable, Iterable
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

import lap
import numpy as np
from scipy.optimize import linear_sum_assignment

from roughcut_widget import similarity, solve
from roughcut_widget.model.arrays import Floats, Ints
from roughcut_widget.solvers.rough_cut.tuned import compiled

COMPILED, NUMPY, SCIPY, LAP = "Compiled", "NumPy alone", "SciPy", "lap"


class Timed(NamedTuple):
    seconds: float
    assignment: Ints


def similarity_matrix(size: int) -> Floats:
    """From 40 attributes, each held by a fifth of the objects at random."""
    return similarity(np.random.default_rng(size).random((size, 40)) < 0.2)


def planted_matrix(size: int) -> Floats:
    """From 60 attributes: ten prototypes, each cell of each object flipped one time in ten."""
    rng = np.random.default_rng(size)
    prototypes = rng.random((10, 60)) < 0.3
    return similarity(prototypes[rng.integers(10, size=size)] ^ (rng.random((size, 60)) < 0.1))


def uniform_matrix(size: int) -> Floats:
    return np.random.default_rng(size).random((size, size))


def use_path(path: str) -> None:
    os.environ["ROUGHCUT_NUMBA"] = "1" if path == COMPILED else "0"
    if compiled.PATH.is_chosen(1) != (path == COMPILED):
        raise SystemExit("These benchmarks need Numba: install the extra [fast].")


def race(
    matrix: Floats,
    names: Iterable[str] = (COMPILED, NUMPY, SCIPY, LAP),
    *,
    repeats: int = 7,
    patience: float = 3.0,
    finish: bool = False,
) -> dict[str, Timed]:
    """Each solver's median time. It gets no more repeats after ``patience`` seconds."""
    # The peers minimise, and lap can be very slow on negative costs.
    costs = matrix.max() - matrix
    calls: dict[str, Callable[[], Ints]] = {
        COMPILED: lambda: solve(matrix, finish=finish).assignment,
        NUMPY: lambda: solve(matrix, finish=finish).assignment,
        SCIPY: lambda: linear_sum_assignment(costs)[1],
        LAP: lambda: lap.lapjv(costs)[1],
    }
    use_path(COMPILED)
    solve([[1, 5], [7, 2]])
    times: dict[str, list[float]] = {name: [] for name in names}
    found = {}
    # The repeats run back to back. Some virtual machines take freed memory back within seconds,
    # so if the solvers took turns, whichever allocated first would pay to get it again.
    for name, taken in times.items():
        use_path(name)
        while len(taken) < repeats and sum(taken) < patience:
            began = time.perf_counter()
            found[name] = calls[name]()
            taken.append(time.perf_counter() - began)
    if COMPILED in found and NUMPY in found and not np.array_equal(found[COMPILED], found[NUMPY]):
        raise SystemExit("The two paths disagree.")
    return {name: Timed(statistics.median(times[name]), found[name]) for name in times}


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
    packages = ", ".join(f"{name} {version(name)}" for name in ("numpy", "numba", "scipy", "lap"))
    print(
        f"{processor}, {os.cpu_count()} cores, {platform.system()}, "
        f"Python {platform.python_version()}, {packages}.\n"
    )
