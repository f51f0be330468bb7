"""What exchanges would gain from any state, and exchanges that the user forces."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...model import arithmetic
from ...model.arrays import Floats, Ints
from ...model.checks import checked_pair
from ...model.errors import InputError
from ...model.options import ROUNDING
from ...model.state import State
from . import messages
from .pseudocode import following
from .run import Pair

__all__ = ["Pair", "exchange_gain", "force", "increments", "top_pairs"]

_BLOCK_CELLS = 2**16


def exchange_gain(state: State, s: int, t: int) -> tuple[float, float, float]:
    """What row s and row t would each gain by exchanging columns, and the increment.

    All three are NaN if either row is unassigned.

    >>> exchange_gain(State([[4, 5], [4, 5]], [0, 1]), 0, 1)
    (1.0, -1.0, 0.0)
    """
    s, t = checked_pair((s, t), len(state.problem))
    assignment = state.assignment
    if min(assignment[s], assignment[t]) < 0:
        return np.nan, np.nan, np.nan
    return arithmetic.differences(
        state.problem.values, assignment, state.offsets, _sign(state), _tolerance(state), s, t
    )


def increments(state: State, rows: Any, columns: Any) -> Floats:
    """The increment of each of ``rows`` with each of ``columns``, which are rows too.

    A row with itself, or with an unassigned row, has NaN.

    >>> increments(State([[1, 5], [7, 2]], [0, 1]), [0], [0, 1]).tolist()
    [[nan, 9.0]]
    """
    block = _block(state, state.assignment, np.asarray(rows, np.intp), np.asarray(columns, np.intp))
    block[np.abs(block) <= _tolerance(state)] = 0.0
    return block


def top_pairs(state: State, count: int) -> list[Pair]:
    """The ``count`` best pairs, in the order of the tie rule. Some may not be candidates.

    >>> top_pairs(State([[5, 1, 0], [1, 0, 4], [0, 4, 0]], [0, 1, 2]), 1)
    [Pair(pair=(1, 2), differences=(4.0, 4.0), increment=8.0)]
    """
    assignment, tolerance = state.assignment, _tolerance(state)
    assigned = np.flatnonzero(assignment >= 0)

    def with_later_rows(rows: Ints) -> Floats:
        later = assigned[assigned >= rows[0]]
        block = _block(state, assignment, rows, later)
        block[later <= rows[:, np.newaxis]] = -np.inf
        return block

    best = np.full(len(assigned), -np.inf)
    height = max(1, _BLOCK_CELLS // len(assignment))
    for top in range(0, len(assigned), height):
        best[top : top + height] = with_later_rows(assigned[top : top + height]).max(axis=1)

    pairs: list[Pair] = []
    taken: dict[int, list[int]] = {}
    while len(pairs) < count and best.max(initial=-np.inf) > -np.inf:
        enough = best.max() - tolerance
        index = int((best >= enough).argmax())
        line = with_later_rows(assigned[index : index + 1])[0]
        line[taken.setdefault(index, [])] = -np.inf
        ahead = int((line >= enough).argmax())
        taken[index].append(ahead)
        line[ahead] = -np.inf
        best[index] = line.max()
        s, t = int(assigned[index]), int(assigned[index + ahead])
        d_s, d_t, increment = exchange_gain(state, s, t)
        pairs.append(Pair((s, t), (d_s, d_t), increment))
    return pairs


def force(state: State, s: int, t: int) -> State:
    """The state after the user exchanges two rows, whatever that gains. Nothing is subtracted.

    >>> force(State([[5, 1], [1, 5]], [0, 1]), 0, 1).objective
    2.0
    """
    s, t = sorted(checked_pair((s, t), len(state.problem)))
    assignment = state.assignment.copy()
    for row in (s, t):
        if assignment[row] < 0:
            raise InputError(
                f"There is no column to exchange: {state.problem.row_name(row)} is unassigned. "
                "Choose two rows that have columns."
            )
    d_s, d_t, increment = exchange_gain(state, s, t)
    assignment[[s, t]] = assignment[[t, s]]
    is_level = increment == 0 and not state.regrouped
    return following(
        state,
        "assign",
        forced=True,
        iteration=state.iteration + 1,
        objective=state.objective
        if is_level
        else arithmetic.total(state.problem.values, assignment),
        pair=(s, t),
        differences=(d_s, d_t),
        increment=increment,
        _assignment=state._assignment.becoming(assignment),
        _message=messages.forced,
    )


def _block(state: State, assignment: Ints, rows: Ints, others: Ints) -> Floats:
    values = state.problem.values
    of_rows, of_others = assignment[rows], assignment[others]
    block: Floats = values[np.ix_(rows, of_others)] - values[rows, of_rows][:, np.newaxis]
    block += values[np.ix_(others, of_rows)].T - values[others, of_others]
    block *= _sign(state)
    block[rows[:, np.newaxis] == others] = np.nan
    block[of_rows < 0] = np.nan
    block[:, of_others < 0] = np.nan
    return block


def _sign(state: State) -> float:
    return 1.0 if state.maximize else -1.0


def _tolerance(state: State) -> float:
    return state.options.tolerance if state.options else ROUNDING * state.problem.scale
