"""The sentence for each state after the rough cut. They are written only when asked for."""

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
    return f"{_one_move(state, source)}, which it resembles more: {_change(state, gain)}."


def split(state: State, *, source: int, gain: float, n_clusters: int | None) -> str:
    (row,) = state.rows
    return (
        f"Split {state.problem.row_name(row)} off from "
        f"{_group(state, np.flatnonzero(_numbers(state) == source))}: "
        f"n_clusters={n_clusters} forces this split, and {_change(state, gain)}."
    )


def describe(state: State) -> str:
    return (
        f"Describe each of the {len(state.clusters):,} clusters by its means and its shares of "
        f"each value: the table's log-likelihood is then {state.objective:,.2f}."
    )


def likelier(state: State, *, source: int, before: float) -> str:
    """``source`` is the cluster that the first of ``state.rows`` left."""
    if len(state.rows) == 1:
        action = f"{_one_move(state, source)}, where it is likelier"
    else:
        names = listed([state.problem.row_name(row) for row in state.rows], 3)
        action = f"Move {names} to the clusters where they are likeliest"
    gain = round(state.objective, 2) - round(before, 2)
    rise = f"{gain:,.2f}" if gain else "less than 0.01"
    return f"{action}: the log-likelihood rises by {rise} to {state.objective:,.2f}."


def stop(state: State, *, n_clusters: int | None) -> str:
    total = number(state.objective)
    if n_clusters is None:
        return (
            f"Stop with {_found(state)}, as more merging would set them apart no better: the sum "
            f"within clusters is {total}."
        )
    return (
        f"Stop with {_found(state)}, as asked: no move to a closer cluster raises the sum within "
        f"clusters from {total}."
    )


def stop_likeliest(state: State, *, log_likelihood: float) -> str:
    return (
        f"Stop with {_found(state)}, at a log-likelihood of {log_likelihood:,.2f}, which more "
        f"rounds hardly raise: the sum within clusters is {number(state.objective)}."
    )


def _found(state: State) -> str:
    sizes = sorted(np.bincount(state.labels).tolist(), reverse=True)
    if len(sizes) == 1:
        return f"1 cluster of {counted(sizes[0], 'object')}"
    if sizes[0] == sizes[-1]:
        return f"{len(sizes):,} clusters of {counted(sizes[0], 'object')} each"
    if len(sizes) <= 8:
        return f"{len(sizes)} clusters of {listed([f'{size:,}' for size in sizes], 8)} objects"
    return f"{len(sizes):,} clusters of {sizes[-1]:,} to {sizes[0]:,} objects"


def _one_move(state: State, source: int) -> str:
    (row,) = state.rows
    numbers = _numbers(state)
    joined = np.flatnonzero(numbers == numbers[row])
    return (
        f"Move {state.problem.row_name(row)} from "
        f"{_group(state, np.flatnonzero(numbers == source))} to "
        f"{_group(state, joined[joined != row])}"
    )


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
