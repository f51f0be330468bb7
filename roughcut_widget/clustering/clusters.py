"""From a table of attributes, through the rough cut, to final clusters."""

from __future__ import annotations

import numbers
from collections.abc import Generator, Iterator
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from ..inputs.similarity import centre, jaccard
from ..model.arrays import Bools, Versioned, frozen
from ..model.attributes import Attributes
from ..model.checks import checked_flag
from ..model.errors import InputError, Mend
from ..model.problem import Problem
from ..model.state import State, Stop
from ..solvers.steps import steps
from . import messages
from .mixture import rounds
from .partition import Change, Partition
from .reading import Likeness, read_for_clustering
from .regroup import regroup
from .stages import CLUSTERING, MIXTURE

__all__ = ["CLUSTERING", "cluster", "cluster_steps"]

_LINES = {"start": 0, "subtract": 1, "split": 2, "merge": 3, "move": 4, "stop": 5}


def cluster_steps(
    table: Any,
    *,
    n_clusters: int | None = None,
    drop: Any = (),
    precomputed: str | bool | None = None,
    measurements: Any = None,
) -> Iterator[State]:
    """Cluster a table's rows lazily, one state for each ``next``.

    Parameters
    ----------
    table
        Objects × attributes, as for ``similarity``. It is checked and copied at once.
    n_clusters
        How many clusters to end with, from 1 to the number of objects. By default it is found.
    drop
        The name of a column to leave out, or several.
    precomputed
        ``"similarity"`` or ``"distance"``, if ``table`` is a square matrix of those. ``False``
        says that a square, symmetric table is not.
    measurements
        Whether columns of a few whole numbers are measurements or categories, or the names of
        those that are measurements. By default it is worked out.

    Returns
    -------
    Iterator[State]
        The rough cut's ``start`` and exchanges, then ``merge`` and ``move`` states, and one
        ``stop``. After the exchanges, ``objective`` is the sum of the centred similarity over
        all pairs within clusters. On the last moves of a table with measurements or categories it
        is a log-likelihood, and on the ``stop`` it is that sum again.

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
    read = read_for_clustering(table, drop=drop, precomputed=precomputed, measurements=measurements)
    n_clusters = _checked_count(n_clusters, read.values.shape[0])
    if isinstance(read, Likeness):
        problem = Problem(frozen(centre(read.values)), read.names, read.names)
        return _states(problem, None, n_clusters)
    return _states(similarity_problem(read), read, n_clusters)


def cluster(
    table: Any,
    *,
    n_clusters: int | None = None,
    drop: Any = (),
    precomputed: str | bool | None = None,
    measurements: Any = None,
    progress: bool = False,
) -> State:
    """Cluster a table's rows: the last state of ``cluster_steps``.

    Parameters
    ----------
    table, n_clusters, drop, precomputed, measurements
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
    states = cluster_steps(
        table, n_clusters=n_clusters, drop=drop, precomputed=precomputed, measurements=measurements
    )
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
            f"The number of clusters is {given!r}, and must be a whole number from 1 to {size:,} "
            "(the number of objects).",
            Mend("To have it found", "n_clusters", None),
        )
    return int(given)


def _states(
    problem: Problem, attributes: Attributes | None, n_clusters: int | None
) -> Iterator[State]:
    for seed in steps(problem):
        if seed.stop is None:
            yield seed.replace(method=CLUSTERING, line=_LINES[seed.phase], attributes=attributes)
    # Each later state is made from this one, which has the seed's clusters as its own.
    partition = Partition(problem.values, seed.labels, _blank(problem, attributes), n_clusters or 0)
    state = State.of(
        problem=problem,
        attributes=attributes,
        iteration=seed.iteration,
        objective=partition.objective,
        method=CLUSTERING,
        _assignment=seed._assignment,
        _offsets=seed._offsets,
        _labels=Versioned(partition.labels),
    )
    state = yield from _regrouped(state, regroup(partition, n_clusters), n_clusters)
    del partition
    if attributes is not None:
        state = yield from _refitted(state, attributes)
    if state.method is MIXTURE:
        sentence = partial(messages.stop_likeliest, log_likelihood=state.objective)
        within = Partition(problem.values, state.labels, _blank(problem, None)).objective
        state = state.replace(objective=within, line=2, _message=sentence)
    else:
        sentence = partial(messages.stop, n_clusters=n_clusters)
        state = state.replace(line=_LINES["stop"], _message=sentence)
    yield state.replace(phase="stop", stop=Stop.CONVERGED, rows=())


def _blank(problem: Problem, attributes: Attributes | None) -> Bools:
    """Which objects have no attribute and no measurement."""
    if attributes is None:
        return np.zeros(len(problem), dtype=bool)
    blank: Bools = np.asarray(attributes.values.sum(axis=1)).ravel() == 0
    blank &= np.isnan(attributes.scaled()).all(axis=1)
    return blank


def _regrouped(
    state: State, changes: Iterator[Change], n_clusters: int | None
) -> Generator[State, None, State]:
    assert state._labels is not None
    versions, labels = state._labels, state._labels.array()
    # The states share these integers, which matters when a merge lists thousands of rows.
    rows = np.arange(len(labels)).astype(object)
    for change in changes:
        acted_on = change.rows
        if change.kind == "merge":
            acted_on = np.concatenate([np.flatnonzero(labels == change.target), change.rows])
        labels[change.rows] = change.target
        versions = versions.changed(rows[change.rows].tolist(), [change.target] * len(change.rows))
        state = state.replace(
            phase="merge" if change.kind == "merge" else "move",
            line=_LINES[change.kind],
            objective=change.objective,
            rows=tuple(rows[acted_on]),
            _labels=versions,
            _message=_sentence(change, n_clusters),
        )
        yield state
    return state


def _refitted(state: State, attributes: Attributes) -> Generator[State, None, State]:
    """The moves by likelihood. The stage is left out where it would move nobody."""
    assert state._labels is not None
    versions = state._labels
    numbers, labels = np.unique(versions.array(), return_inverse=True)
    for before, after in pairwise(rounds(attributes, labels)):
        if state.method is not MIXTURE:
            state = state.replace(
                phase="move",
                method=MIXTURE,
                line=0,
                objective=before.log_likelihood,
                rows=(),
                _message=messages.describe,
            )
            yield state
        moved = np.flatnonzero(before.labels != after.labels)
        source = int(numbers[before.labels[moved[0]]])
        versions = versions.becoming(numbers[after.labels])
        state = state.replace(
            line=1,
            objective=after.log_likelihood,
            rows=tuple(moved.tolist()),
            _labels=versions,
            _message=partial(messages.likelier, source=source, before=before.log_likelihood),
        )
        yield state
    return state


def _sentence(change: Change, n_clusters: int | None) -> partial[str]:
    gain = change.gain
    if change.kind == "merge":
        return partial(messages.merge, joined=len(change.rows), gain=gain, n_clusters=n_clusters)
    if change.kind == "move":
        return partial(messages.move, source=change.source, gain=gain)
    return partial(messages.split, source=change.source, gain=gain, n_clusters=n_clusters)
