"""The optimum without Numba: by SciPy or, where that is missing too, by a short loop in NumPy."""

from __future__ import annotations

import threading
from collections.abc import Callable
from functools import partial

import numpy as np

from ...model.arrays import Floats, Ints
from ..acceleration.row_blocks import HAS_THREADS

# From here SciPy can take long enough for someone to interrupt it.
_SLOW_CELLS = 1000**2


def plain_assignment(values: Floats, maximize: bool) -> Ints:
    """The best column for each row. There must be no more rows than columns.

    >>> plain_assignment(np.array([[1.0, 5, 0], [7, 9, 0]]), True).tolist()
    [1, 0]
    """
    try:
        from scipy.optimize import linear_sum_assignment
    except ImportError:
        return _by_shortest_paths(-values if maximize else values)
    solve = partial(linear_sum_assignment, values, maximize=maximize)
    is_slow = HAS_THREADS and values.size >= _SLOW_CELLS
    return (_interruptibly(solve) if is_slow else solve())[1].astype(np.intp)


def _interruptibly(solve: Callable[[], tuple[Ints, Ints]]) -> tuple[Ints, Ints]:
    """SciPy never looks for an interrupt, so it works on a thread that can be left behind."""
    from concurrent.futures import Future, wait

    result: Future[tuple[Ints, Ints]] = Future()

    def work() -> None:
        try:
            result.set_result(solve())
        except Exception as error:
            result.set_exception(error)

    threading.Thread(target=work, daemon=True).start()
    while not result.done():
        wait([result], timeout=0.05)
    return result.result()


def _by_shortest_paths(costs: Floats) -> Ints:
    """Give each row in turn a column, along the cheapest chain of rows that make way."""
    height, width = costs.shape
    assignment, holder = np.full(height, -1, np.intp), np.full(width, -1)
    prices = np.zeros(width)
    for start in range(height):
        distance, via = costs[start] + prices, np.full(width, start)
        is_open = np.ones(width, bool)
        while True:
            nearest = np.flatnonzero(is_open & (distance == distance[is_open].min()))
            column = nearest[holder[nearest].argmin()]
            if (row := holder[column]) < 0:
                break
            is_open[column] = False
            onward = costs[row] + prices
            onward = (onward - onward[column]) + distance[column]
            is_nearer = is_open & (onward < distance)
            distance[is_nearer], via[is_nearer] = onward[is_nearer], row
        prices[~is_open] += distance[column] - distance[~is_open]
        while column >= 0:
            row = holder[column] = via[column]
            assignment[row], column = column, assignment[row]
    return assignment
