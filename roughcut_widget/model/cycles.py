"""Clusters as the cycles of an assignment."""

from functools import lru_cache

import numpy as np

from .arrays import Ints


def cycle_labels(assignment: Ints) -> Ints:
    """Each row's cycle, or its open chain where rows are unassigned (-1).

    >>> cycle_labels(np.array([2, -1, 0, 1])).tolist()
    [0, 1, 0, 1]
    """
    return _cycle_labels(np.asarray(assignment, np.intp).tobytes()).copy()


# The views ask several times a step, and for the step before too.
@lru_cache(maxsize=4)
def _cycle_labels(packed: bytes) -> Ints:
    assignment = np.frombuffer(packed, np.intp)
    rows = np.arange(len(assignment))
    ahead = np.where(assignment < 0, rows, assignment)
    lowest = rows
    # Each round doubles how far every row has looked along its cycle.
    for _ in range(len(rows).bit_length()):
        lowest = np.minimum(lowest, lowest[ahead])
        ahead = ahead[ahead]
    return renumbered(np.where(assignment[ahead] < 0, ahead, lowest))


def renumbered(labels: Ints) -> Ints:
    """The same grouping, numbered from 0 in order of first member."""
    _, first, inverse = np.unique(labels, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(first))[inverse]


def groups(labels: Ints) -> tuple[tuple[int, ...], ...]:
    """The rows under each label, for labels numbered from 0."""
    members: list[list[int]] = [[] for _ in range(int(labels.max()) + 1)]
    for row, label in enumerate(labels.tolist()):
        members[label].append(row)
    return tuple(map(tuple, members))
