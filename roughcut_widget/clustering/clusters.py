"""From a table of attributes, through the rough cut, to final clusters."""

from __future__ import annotations

import numbers
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from ..inputs.attributes import Attributes, as_attributes
from ..inputs.similarity import centre, jaccard
from ..model.arrays import Bools, Versioned, frozen
from ..model.checks import checked_flag
from ..model.errors import InputError
from ..model.problem import Problem
from ..model.state import State, Stop
from ..solvers.steps import steps
from . import messages
from .partition import Change, Partition
from .regroup import regroup
from .stages import CLUSTERING

__all__ = ["CLUSTERING", "cluster", "cluster_steps"]

_LINES = {"start": 0, "subtract": 1, "split": 2, "merge": 3, "move": 4, "stop": 5}


def cluster_steps(table: Any, *, n_clusters: int | None = None, drop: Any = ()) -> Iterator[State]:
    """Cluster a table's rows lazily, one state for each ``next``.

    Parameters
    ----------
    table
        Objects × attributes, as for ``similarity``. It is checked and copied at once.
    n_clusters
        How many clusters to end with, from 1 to the number of objects. By default it is found.
    drop
        The name of a column to leave out, or several.

    Returns
    -------
    Iterator[State]
        The rough cut's ``start`` and exchanges, then ``merge`` and ``move`` states, and one
        ``stop``. After the exchanges, ``objective`` is the sum of the centred similarity over
        all pairs within clusters.

    Raises
    ------
    InputError
        If the table or ``n_clusters`` can't be used.

    Examples
    --------
    >>> table = [[1, 1, 0], [1, 1, 0], [0, 0, 1], [0, 0, 1]]
    >>> [state.phase for state in cluster_steps(table, n_clusters=1)]
    ['start', 'subtract', 'subtract', 'merge', 'stop']
    """
    attributes = as_attributes(table, drop)
    n_clusters = _checked_count(n_clusters, len(attributes))
    blank = np.asarray(attributes.values.sum(axis=1)).ravel() == 0
    blank &= np.isnan(attributes.scaled()).all(axis=1)
    return _states(similarity_problem(attributes), blank, n_clusters)


def cluster(
    table: Any, *, n_clusters: int | None = None, drop: Any = (), progress: bool = False
) -> State:
    """Cluster a table's rows: the last state of ``cluster_steps``.

    Parameters
    ----------
    table, n_clusters, drop
        As for ``cluster_steps``.
    progress
        Whether to show a progress bar.

    Returns
    -------
    State
        The ``stop`` state. ``labels``, ``clusters`` and ``to_frame()`` give the result.

    Raises
    ------
    InputError
        If the table or an option can't be used.

    Examples
    --------
    >>> cluster([[1, 1, 0], [0, 0, 1], [1, 0, 0], [0, 0, 1]]).clusters
    ((0, 2), (1, 3))
    """
    progress = checked_flag("progress", progress)
    states = cluster_steps(table, n_clusters=n_clusters, drop=drop)
    last = next(states)
    if not progress:
        for last in states:  # noqa: B007
            pass
        return last
    from tqdm.auto import tqdm

    # Nearly every exchange, and every merge, leaves one cluster fewer.
    joins = max(1, len(last.problem) - int(n_clusters or 1))
    with tqdm(total=joins, desc="Clustering", unit="join") as bar:
        for last in states:
            bar.update(int(last.phase != "move" and bar.n < joins - 1))
        bar.update(joins - bar.n)
    return last


def similarity_problem(attributes: Attributes) -> Problem:
    """The centred similarity, ready for the solver without a second m × m copy."""
    return Problem(frozen(centre(jaccard(attributes))), attributes.names, attributes.names)


def _checked_count(given: Any, size: int) -> int | None:
    if given is None:
        return None
    is_number = isinstance(given, numbers.Real) and not isinstance(given, bool)
    if not (is_number and 1 <= given <= size and given == int(given)):
        raise InputError(
            f"n_clusters is {given!r}, and must be a whole number from 1 to {size:,} (the number "
            "of objects), or None to have it found."
        )
    return int(given)


def _states(problem: Problem, blank: Bools, n_clusters: int | None) -> Iterator[State]:
    for seed in steps(problem):
        if seed.stop is None:
            yield seed.replace(method=CLUSTERING, line=_LINES[seed.phase])
    partition = Partition(problem.values, seed.labels, blank, room=n_clusters or 0)
    labels = Versioned(partition.labels)
    later = partial(
        State.of,
        problem=problem,
        iteration=seed.iteration,
        method=CLUSTERING,
        _assignment=seed._assignment,
        _offsets=seed._offsets,
    )
    # The states share these integers, which matters when a merge lists thousands of rows.
    rows = np.arange(len(problem)).astype(object)
    for change in regroup(partition, n_clusters):
        labels = labels.changed(rows[change.rows].tolist(), [change.target] * len(change.rows))
        acted_on = change.rows
        if change.kind == "merge":
            stayed = partition.labels == change.target
            stayed[change.rows] = False
            acted_on = np.concatenate([np.flatnonzero(stayed), change.rows])
        yield later(
            phase="merge" if change.kind == "merge" else "move",
            line=_LINES[change.kind],
            objective=partition.objective,
            rows=tuple(rows[acted_on]),
            _labels=labels,
            _message=_sentence(change, n_clusters),
        )
    yield later(
        phase="stop",
        stop=Stop.CONVERGED,
        line=_LINES["stop"],
        objective=partition.objective,
        _labels=labels,
        _message=partial(messages.stop, n_clusters=n_clusters),
    )


def _sentence(change: Change, n_clusters: int | None) -> partial[str]:
    gain = change.gain
    if change.kind == "merge":
        return partial(messages.merge, joined=len(change.rows), gain=gain, n_clusters=n_clusters)
    if change.kind == "move":
        return partial(messages.move, source=change.source, gain=gain)
    return partial(messages.split, source=change.source, gain=gain, n_clusters=n_clusters)
