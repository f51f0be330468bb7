"""The rough-cut heuristic, one state at a time or all at once."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from . import messages, rule
from .arrays import Versioned
from .checks import as_problem, check_direction, checked_assignment, checked_flag, checked_options
from .direct import run_through
from .errors import InputError
from .exact import finish_steps
from .method import ROUGH_CUT, following
from .pairs import PairSearch
from .phases import split
from .problem import Problem
from .run import Pair, Run
from .state import State, Stop

__all__ = ["ROUGH_CUT", "resume", "solve", "steps"]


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
    first = _start_state(
        as_problem(matrix),
        maximize,
        start,
        subtraction=subtraction,
        max_steps=max_steps,
        tolerance=tolerance,
        phases=phases,
        finish=finish,
    )
    return _from_start(first)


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
        _start_state,
        maximize=maximize,
        start=start,
        subtraction=subtraction,
        max_steps=max_steps,
        tolerance=tolerance,
        finish=finish,
    )
    ending = _ending(*run_through(matrix, maximize, begin, checked_flag("progress", progress)))
    return deque(ending, maxlen=1).pop()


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
    return _resumed(state.replace(method=ROUGH_CUT))


def _start_state(problem: Problem, maximize: Any, start: Any, **options: Any) -> State:
    maximize = checked_flag("maximize", maximize)
    check_direction(problem, maximize)
    assignment = np.arange(len(problem))
    if start is not None:
        assignment = checked_assignment("start", start, len(problem), partial=False)
    return State.of(
        problem=problem,
        objective=rule.total(problem.values, assignment),
        phase="start",
        maximize=maximize,
        options=checked_options(problem, **options),
        method=ROUGH_CUT,
        line=0,
        _assignment=Versioned(assignment),
        _offsets=Versioned(np.zeros(len(problem))),
        _message=messages.start,
    )


def _from_start(first: State) -> Iterator[State]:
    yield first
    yield from _exchanges(first)


def _resumed(state: State) -> Iterator[State]:
    if state.stop == Stop.OPTIMAL:
        return
    if state.phase == "rotate":
        yield from finish_steps(state)
        return
    if state.phase == "assign" and not state.forced:
        assert state.pair is not None
        assert state.differences is not None
        best = Pair(state.pair, state.differences, state.increment or 0.0)
        state = split(state, _subtracted(state, Run(state), best))[-1]
        yield state
    for index, later in enumerate(_exchanges(state)):
        is_repeat = index == 0 and (later.phase, later.stop) == (state.phase, state.stop)
        if not (is_repeat and state.phase in ("select", "stop")):
            yield later


def _exchanges(state: State) -> Iterator[State]:
    run = Run(state)
    if len(state.problem) == 1:
        yield from _ending(state, Stop.NO_PAIR, None)
        return
    pairs = PairSearch(run)
    while True:
        best, reason = run.judge(*pairs.best())
        if reason:
            yield from _ending(state, reason, best)
            return
        run.assign(best)
        previous, state = state, _subtracted(state, run, best)
        yield from split(previous, state) if run.options.phases else (state,)
        pairs.exchanged(*best.pair)


def _subtracted(previous: State, run: Run, best: Pair) -> State:
    """Make the subtraction, and return the state of the whole exchange."""
    column, amount = run.subtract(best)
    offsets = previous._offsets or Versioned(previous.offsets)
    taken = [run.assignment.item(row) for row in best.pair]
    return following(
        previous,
        "subtract",
        **best._asdict(),
        column=column,
        amount=amount,
        iteration=run.iteration,
        objective=run.objective,
        _assignment=previous._assignment.changed(best.pair, taken),
        _offsets=offsets.changed([column], [run.offsets.item(column)]),
        _message=messages.exchange,
    )


def _ending(state: State, reason: Stop, best: Pair | None) -> Iterator[State]:
    if state.options is not None and state.options.finish:
        yield from finish_steps(state)
    else:
        turned_down = {} if best is None else best._asdict()
        yield following(state, "stop", stop=reason, **turned_down, _message=messages.stop)
