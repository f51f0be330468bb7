"""The exact optimum, and the rotations that lead to it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from ...model import arithmetic
from ...model.arrays import Ints, Versioned
from ...model.checks import checked_flag
from ...model.errors import InputError
from ...model.options import ROUNDING
from ...model.state import State, Stop
from ..rough_cut import messages
from ..rough_cut.pseudocode import following
from .rotations import Rotation, gaining
from .solution import Solution, solution

__all__ = ["Rotation", "finish_steps", "optimal_state", "optimum", "rotations"]


def optimum(matrix: Any, *, maximize: bool = True) -> State:
    """The best assignment there is, with its proof.

    Parameters
    ----------
    matrix
        A square matrix: nested lists, an array, a DataFrame or the result of ``balance``.
    maximize
        Whether to seek the largest total, or the smallest.

    Returns
    -------
    State
        A ``stop`` state, whose ``stop`` is ``"optimal"`` and whose ``duals`` prove it.

    Examples
    --------
    >>> best = optimum([[3, 5, 0], [0, 3, 5], [5, 0, 3]])
    >>> best.objective, best.assignment.tolist()
    (15.0, [1, 2, 0])
    """
    maximize = checked_flag("maximize", maximize)
    return optimal_state(solution(matrix, maximize), maximize)


def optimal_state(found: Solution, maximize: bool) -> State:
    """The stop that stands for a solution."""
    problem, assignment, duals = found
    cells = problem.cells(np.arange(len(problem)), assignment)
    return State.of(
        problem=problem,
        objective=math.fsum(cells[cells != 0].tolist()) + 0.0,
        phase="stop",
        stop=Stop.OPTIMAL,
        maximize=maximize,
        _assignment=Versioned(assignment),
        _duals=duals,
        _message=messages.optimal,
    )


def rotations(state: State, best: Ints) -> list[Rotation]:
    """The gaining rotations from a state to the optimal assignment ``best``, largest first.

    >>> rotations(State([[3, 5, 0], [0, 3, 5], [5, 0, 3]], [0, 1, 2]), np.array([1, 2, 0]))
    [Rotation(rows=(0, 1, 2), gain=6.0)]
    """
    return gaining(state.problem.values, _full_assignment(state), best, state.maximize)


def finish_steps(state: State) -> Iterator[State]:
    """A ``rotate`` state for each gaining rotation, then the one ``optimal`` stop.

    >>> start = State([[3, 5, 0], [0, 3, 5], [5, 0, 3]], [0, 1, 2])
    >>> [(state.phase, state.objective) for state in finish_steps(start)]
    [('rotate', 15.0), ('stop', 15.0)]
    """
    assignment = _full_assignment(state).copy()
    _, best, duals = solution(state.problem, state.maximize)
    # A run's own total leaves out what is below its tolerance, which a huge cell makes wide.
    total = arithmetic.total(state.problem.values, assignment)
    sizes = np.abs(state.problem.values[np.arange(len(best)), assignment])
    if state.regrouped or abs(total - state.objective) > ROUNDING * sizes.sum():
        state = state.replace(objective=total)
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
    yield following(state, "stop", stop=Stop.OPTIMAL, _duals=duals, _message=messages.stop)


def _full_assignment(state: State) -> Ints:
    assignment = state.assignment
    if assignment.min() < 0:
        raise InputError(
            f"Rotations need every row to have a column, and "
            f"{state.problem.row_name(int(assignment.argmin()))} has none. Use optimum(matrix)."
        )
    return assignment
