"""The optimum on a thread of its own, for a widget that must go on drawing meanwhile."""

from __future__ import annotations

import threading
from collections.abc import Callable

from ...model.problem import Problem
from ...model.state import State
from ..acceleration.row_blocks import HAS_THREADS
from .optimum import optimal_state
from .solution import PATH, solution

#: Beyond this SciPy would keep a core busy for too long, so only compiled code is run unasked.
PLAIN_ROWS = 4000

# One at a time, so that a burst of edits leaves a core to the frames.
_TURN = threading.Lock()


def find_later(
    problem: Problem, maximize: bool, is_wanted: Callable[[], bool], found: Callable[[State], None]
) -> None:
    """Call ``found`` with the optimum, from another thread, unless it is too slow to find.

    Both solvers let Python run meanwhile. Compiling would not, so it is never begun here.
    """

    def work() -> None:
        with _TURN:
            if not is_wanted():
                return
            if len(problem) > PLAIN_ROWS and not PATH.is_chosen(
                problem.block.size, may_compile=False
            ):
                return
            best = optimal_state(solution(problem, maximize, may_compile=False), maximize)
        found(best)

    if HAS_THREADS:
        threading.Thread(target=work, name="roughcut optimum", daemon=True).start()
