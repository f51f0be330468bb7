"""What watching a user's solver costs, as a ratio to the bare function in the same run.

Run ``python benchmarks/tracing.py``. Times are CPU time, the least of five interleaved rounds.
"""

import sys
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from types import FrameType
from typing import Any

import numpy as np

from roughcut_widget import State, find_counterexample, optimum, trace
from roughcut_widget.playback.own_solver import adopted

ROUNDS = 5


def greedy(matrix: Any) -> list[int]:
    assignment: list[int] = []
    for row in range(len(matrix)):
        best, choice = -np.inf, -1
        for column in range(len(matrix)):
            if column not in assignment and matrix[row, column] > best:
                best, choice = matrix[row, column], column
        assignment.append(choice)
    return assignment


def swapping(matrix: Any) -> Iterator[State]:
    columns = list(range(len(matrix)))
    for s in range(len(matrix)):
        for t in range(s):
            now = matrix[s, columns[s]] + matrix[t, columns[t]]
            if matrix[s, columns[t]] + matrix[t, columns[s]] > now:
                columns[s], columns[t] = columns[t], columns[s]
                yield State(matrix, columns)


def reducing(matrix: Any, turns: int) -> None:
    for turn in range(turns):
        matrix[turn % 7, turn % 5] -= 1


def under_an_idle_tracer(matrix: Any) -> None:
    """The least that any debugger written in Python costs."""

    def tracer(frame: FrameType, event: str, _: object) -> Any:
        return tracer

    sys.settrace(tracer)
    try:
        greedy(matrix)
    finally:
        sys.settrace(None)


def seconds(*calls: Callable[[], object]) -> list[float]:
    def once(call: Callable[[], object]) -> float:
        start = time.process_time()
        call()
        return time.process_time() - start

    return np.min([[once(call) for call in calls] for _ in range(ROUNDS)], axis=0).tolist()


def states(solver: Callable[..., Iterator[State]], *arguments: Any) -> list[State]:
    return list(solver(*arguments))


def bytes_per_step(size: int) -> float:
    held = []
    for turns in (50, 2_050):
        tracemalloc.start()
        run = states(trace(reducing), np.zeros((size, size)), turns)
        held.append((tracemalloc.get_traced_memory()[0], len(run)))
        tracemalloc.stop()
    return (held[1][0] - held[0][0]) / (held[1][1] - held[0][1])


def main() -> None:
    for size in (12, 60):
        matrix = np.random.default_rng(0).integers(0, 100, (size, size)).astype(float)
        count = len(states(trace(greedy), matrix))
        calls = (greedy, under_an_idle_tracer, partial(states, trace(greedy)))
        bare, idle, traced = seconds(*(partial(call, matrix) for call in calls))
        print(
            f"trace, m = {size}: {count:,} steps at {traced / count * 1e6:.0f} µs, "
            f"{traced / bare:.0f}× the bare function (an idle tracer: {idle / bare:.1f}×)"
        )
        bare, watched = seconds(
            partial(states, swapping, matrix),
            partial(states, lambda it: adopted(swapping(it)), matrix),
        )
        print(f"a generator in the widget, m = {size}: {watched / bare:.1f}× the bare generator")
    for size in (10, 100, 1000):
        print(f"one cell changed in place, m = {size}: {bytes_per_step(size):,.0f} bytes a step")
    failing, passing = seconds(
        partial(find_counterexample, greedy), partial(find_counterexample, optimum)
    )
    print(f"find_counterexample: {failing:.3f} s for greedy, {passing:.2f} s for one that passes")


if __name__ == "__main__":
    main()
