"""The exact optimum, from SciPy, and the rotations that lead to it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...model import arithmetic
from ...model.arrays import Ints, Versioned
from ...model.checks import as_problem, check_direction, checked_flag
from ...model.errors import InputError
from ...model.options import ROUNDING
from ...model.problem import Problem
from ...model.state import State, Stop
from ..rough_cut import messages
from ..rough_cut.pseudocode import following


class Rotation(NamedTuple):
    """Rows that each take the next one's column, the last taking the first's, and the gain."""

    rows: tuple[int, ...]
    gain: float


def optimum(matrix: Any, *, maximize: bool = True) -> State:
    """The best assignment there is, by SciPy's ``linear_sum_assignment``.

    Parameters
    ----------
    matrix
        A square matrix: nested lists, an array, a DataFrame or the result of ``balance``.
    maximize
        Whether to seek the largest total, or the smallest.

    Returns
    -------
    State
        A ``stop`` state, whose ``stop`` is ``"optimal"``.

    Examples
    --------
    >>> best = optimum([[3, 5, 0], [0, 3, 5], [5, 0, 3]])
    >>> best.objective, best.assignment.tolist()
    (15.0, [1, 2, 0])
    """
    maximize = checked_flag("maximize", maximize)
    problem = as_problem(matrix)
    check_direction(problem, maximize)
    assignment = _best_assignment(problem, maximize)
    return State.of(
        problem=problem,
        objective=arithmetic.total(problem.values, assignment),
        phase="stop",
        stop=Stop.OPTIMAL,
        maximize=maximize,
        _assignment=Versioned(assignment),
        _message=messages.optimal,
    )


def rotations(state: State, best: Ints) -> list[Rotation]:
    """The gaining rotations from a state to the optimal assignment ``best``, largest first.

    >>> rotations(State([[3, 5, 0], [0, 3, 5], [5, 0, 3]], [0, 1, 2]), np.array([1, 2, 0]))
    [Rotation(rows=(0, 1, 2), gain=6.0)]
    """
    values, assignment = state.problem.values, _full_assignment(state)
    everyone = np.arange(len(values))
    now, then = values[everyone, assignment], values[everyone, best]
    # Measured on these cells alone, so that a huge cell elsewhere can't hide a real gain.
    rounding = ROUNDING * max(np.abs(now).max(), np.abs(then).max())
    sign = 1 if state.maximize else -1
    giver = dict(enumerate(np.argsort(assignment)[best].tolist()))
    found = []
    for first in range(len(values)):
        rows, row = [], first
        while row in giver:
            rows.append(row)
            row = giver.pop(row)
        if len(rows) > 1 and (gain := sign * math.fsum([*then[rows], *-now[rows]])) > rounding:
            found.append(Rotation(tuple(rows), gain))
    return sorted(found, key=lambda rotation: -rotation.gain)


def finish_steps(state: State) -> Iterator[State]:
    """A ``rotate`` state for each gaining rotation, then the one ``optimal`` stop.

    >>> start = State([[3, 5, 0], [0, 3, 5], [5, 0, 3]], [0, 1, 2])
    >>> [(state.phase, state.objective) for state in finish_steps(start)]
    [('rotate', 15.0), ('stop', 15.0)]
    """
    assignment = _full_assignment(state).copy()
    check_direction(state.problem, state.maximize)
    best = _best_assignment(state.problem, state.maximize)
    if state.regrouped:
        state = state.replace(objective=arithmetic.total(state.problem.values, assignment))
    better = max if state.maximize else min
    for rows, gain in rotations(state, best):
        assignment[list(rows)] = best[list(rows)]
        state = following(
            state,
            "rotate",
            rows=rows,
            objective=better(state.objective, arithmetic.total(state.problem.values, assignment)),
            _assignment=state._assignment.becoming(assignment),
            _message=partial(messages.rotate, gain=gain),
        )
        yield state
    yield following(state, "stop", stop=Stop.OPTIMAL, _message=messages.stop)


def _best_assignment(problem: Problem, maximize: bool) -> Ints:
    from scipy.optimize import linear_sum_assignment

    return linear_sum_assignment(problem.values, maximize=maximize)[1].astype(np.intp)


def _full_assignment(state: State) -> Ints:
    assignment = state.assignment
    if assignment.min() < 0:
        raise InputError(
            f"Rotations need every row to have a column, and "
            f"{state.problem.row_name(int(assignment.argmin()))} has none. Use optimum(matrix)."
        )
    return assignment
