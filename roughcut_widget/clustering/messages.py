"""The sentence for each state of the second stage. They are written only when asked for."""

from __future__ import annotations

import numpy as np

from ..model.arrays import Ints
from ..model.state import State
from ..model.wording import counted, listed, number


def merge(state: State, *, joined: int, gain: float, n_clusters: int | None) -> str:
    """``state.rows`` holds both clusters: the last ``joined`` of them were the smaller."""
    rows = np.array(state.rows)
    larger, smaller = _group(state, rows[:-joined]), _group(state, rows[-joined:])
    forced = f"n_clusters={n_clusters} forces this merge, and " if n_clusters and gain <= 0 else ""
    left = counted(int(state.labels.max()) + 1, "cluster")
    return f"Merge {smaller} with {larger}, leaving {left}: {forced}{_change(state, gain)}."


def move(state: State, *, source: int, gain: float) -> str:
    (row,) = state.rows
    numbers = _numbers(state)
    joined = np.flatnonzero(numbers == numbers[row])
    return (
        f"Move {state.problem.row_name(row)} from "
        f"{_group(state, np.flatnonzero(numbers == source))} to "
        f"{_group(state, joined[joined != row])}, which it resembles more: {_change(state, gain)}."
    )


def split(state: State, *, source: int, gain: float, n_clusters: int | None) -> str:
    (row,) = state.rows
    return (
        f"Split {state.problem.row_name(row)} off from "
        f"{_group(state, np.flatnonzero(_numbers(state) == source))}: "
        f"n_clusters={n_clusters} forces this split, and {_change(state, gain)}."
    )


def stop(state: State, *, n_clusters: int | None) -> str:
    sizes = sorted(np.bincount(state.labels).tolist(), reverse=True)
    if len(sizes) == 1:
        found = f"1 cluster of {counted(sizes[0], 'object')}"
    elif sizes[0] == sizes[-1]:
        found = f"{len(sizes):,} clusters of {counted(sizes[0], 'object')} each"
    elif len(sizes) <= 8:
        found = f"{len(sizes)} clusters of {listed([f'{size:,}' for size in sizes], 8)} objects"
    else:
        found = f"{len(sizes):,} clusters of {sizes[-1]:,} to {sizes[0]:,} objects"
    if n_clusters is None:
        why = ": no merge of alike clusters, and no move to a closer one,"
    else:
        why = ", as asked: no move to a closer cluster"
    return f"Stop with {found}{why} raises the sum within clusters from {number(state.objective)}."


def _numbers(state: State) -> Ints:
    assert state._labels is not None
    return state._labels.array()


def _group(state: State, rows: Ints) -> str:
    names = [state.problem.row_name(row) for row in rows.tolist()]
    return names[0] if len(names) == 1 else f"({listed(names, 3 if len(names) == 3 else 2)})"


def _change(state: State, gain: float) -> str:
    total = number(state.objective)
    if gain == 0:
        return f"the sum within clusters stays at {total}"
    verb = "rises" if gain > 0 else "falls"
    return f"the sum within clusters {verb} by {number(abs(gain))} to {total}"
