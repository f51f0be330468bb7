"""The optimum on a thread of its own, for a widget that must go on drawing meanwhile."""

from __future__ import annotations

import atexit
import threading
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module

from ...model.problem import Problem
from ...model.state import State
from ..acceleration.row_blocks import HAS_THREADS
from .optimum import optimal_state
from .solution import PATH, solution

#: Beyond this SciPy would keep a core busy for too long, so only compiled code is run unasked.
PLAIN_ROWS = 4000

# One at a time, so that a burst of edits leaves a core to the frames.
_TURN = threading.Lock()
# Python may exit in the middle of a solve, but not safely while a C++ library is being loaded.
_LOADING = threading.Lock()
atexit.register(_LOADING.acquire, timeout=5)


def find_later(
    problem: Problem, maximize: bool, is_wanted: Callable[[], bool], found: Callable[[State], None]
) -> None:
    """Call ``found`` with the optimum, from another thread, unless it is too slow to find.

    Both solvers let Python run meanwhile. Compiling would not, so it is never begun here.
    Where there are no threads, nothing happens.
    """

    def work() -> None:
        best = None
        # Short of memory or of threads, the optimum is left to be asked for.
        with _TURN, suppress(ImportError, MemoryError, RuntimeError):
            if is_wanted() and _load_solver(problem):
                best = optimal_state(solution(problem, maximize, may_compile=False), maximize)
        if best is not None:
            found(best)

    if HAS_THREADS:
        threading.Thread(target=work, name="roughcut optimum", daemon=True).start()


def _load_solver(problem: Problem) -> bool:
    """Whether a solver that is quick enough is now ready."""
    with _LOADING:
        if PATH.is_chosen(problem.block.size, may_compile=False):
            return True
        return len(problem) <= PLAIN_ROWS and bool(import_module("scipy.optimize"))
