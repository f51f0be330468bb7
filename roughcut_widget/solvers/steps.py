"""``steps`` and ``solve``: the rough cut, and then the exact finish if it is asked for."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from functools import partial
from itertools import dropwhile
from typing import Any

from ..model.checks import (
    as_problem,
    checked_flag,
)
from ..model.errors import InputError
from ..model.state import State, Stop
from .exact.optimum import finish_steps
from .rough_cut.heuristic import carried_on, from_start, start_state, stopped
from .rough_cut.pseudocode import ROUGH_CUT
from .rough_cut.tuned.without_states import run_through


def steps(
    matrix: Any,
    *,
    maximize: bool = True,
    subtraction: float = 1.0,
    start: Any = None,
    max_steps: int | None = None,
    tolerance: float | None = None,
    phases: bool = False,
    finish: bool = False,
) -> Iterator[State]:
    """Run the rough-cut heuristic lazily, one state for each ``next``.

    Parameters
    ----------
    matrix
        A square matrix: nested lists, an array, a DataFrame or the result of ``balance``.
        It is checked and copied at once.
    maximize
        Whether to seek a large total, or a small one.
    subtraction
        The share of the larger difference that is subtracted from its column, from 0 to 2.
    start
        The column of each row to begin from. The default is the diagonal.
    max_steps
        The most exchanges to make. The default is ``100 + 20 * m``.
    tolerance
        Numbers this close are equal. The default is ``2**-44`` of the largest absolute value,
        and the limit is a millionth of it.
    phases
        Whether each exchange yields ``select``, ``assign`` and ``subtract``, or only the last.
    finish
        Whether to go on to the exact optimum, in ``rotate`` states.

    Returns
    -------
    Iterator[State]
        A ``start`` state, the exchanges, and one ``stop`` state.

    Raises
    ------
    InputError
        If the matrix or an option can't be used.

    Examples
    --------
    >>> [(state.phase, state.objective) for state in steps([[1, 5], [7, 2]])]
    [('start', 3.0), ('subtract', 12.0), ('stop', 12.0)]
    """
    first = start_state(
        as_problem(matrix),
        maximize,
        start,
        subtraction=subtraction,
        max_steps=max_steps,
        tolerance=tolerance,
        phases=phases,
        finish=finish,
    )
    return _then_finish(from_start(first))


def solve(
    matrix: Any,
    *,
    maximize: bool = True,
    subtraction: float = 1.0,
    start: Any = None,
    max_steps: int | None = None,
    tolerance: float | None = None,
    finish: bool = False,
    progress: bool = False,
) -> State:
    """The last state of ``steps``, without the cost of the others.

    Parameters
    ----------
    matrix, maximize, subtraction, start, max_steps, tolerance, finish
        As for ``steps``.
    progress
        Whether to show a progress bar.

    Returns
    -------
    State
        The ``stop`` state.

    Raises
    ------
    InputError
        If the matrix or an option can't be used.

    Examples
    --------
    >>> matrix = [[3, 5, 0], [0, 3, 5], [5, 0, 3]]
    >>> solve(matrix).objective, solve(matrix, finish=True).objective
    (9.0, 15.0)
    """
    maximize = checked_flag("maximize", maximize)
    begin = partial(
        start_state,
        maximize=maximize,
        start=start,
        subtraction=subtraction,
        max_steps=max_steps,
        tolerance=tolerance,
        finish=finish,
    )
    stop = stopped(*run_through(matrix, maximize, begin, checked_flag("progress", progress)))
    return deque(_then_finish(iter([stop])), maxlen=1).pop()


def resume(state: State) -> Iterator[State]:
    """The states that follow a rough-cut state, under its ``options``.

    Nothing follows a stop, unless its options have since been changed to let the run go on.

    >>> start = next(steps([[1, 5], [7, 2]]))
    >>> [state.phase for state in resume(start)]
    ['subtract', 'stop']
    """
    if state.options is None:
        raise InputError(
            "This state is not the rough cut's, so it can't be resumed. "
            "To go on from its assignment, pass steps(matrix, start=state.assignment)."
        )
    state = state.replace(method=ROUGH_CUT)
    if state.stop == Stop.OPTIMAL:
        return iter(())
    if state.phase == "rotate":
        return finish_steps(state)
    later = _then_finish(carried_on(state))
    return dropwhile(lambda step: _repeats(step, state), later)


def _repeats(later: State, state: State) -> bool:
    """Whether a selection, or a stop, has only been made over again."""
    is_same = (later.phase, later.stop) == (state.phase, state.stop)
    return is_same and state.phase in ("select", "stop")


def _then_finish(states: Iterator[State]) -> Iterator[State]:
    """The states as they are or, under ``finish``, with the rotations in place of the stop."""
    for state in states:
        if state.phase == "stop" and state.options is not None and state.options.finish:
            yield from finish_steps(state)
        else:
            yield state
