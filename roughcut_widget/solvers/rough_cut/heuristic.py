"""The rough cut: select the best pair of rows, exchange their columns, subtract, and repeat.

A row's *indicator* is the cell in its own column. Its *difference* is what it gains by taking
another row's column, and a pair's *increment* is the sum of its two differences.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...model import arithmetic
from ...model.arrays import Versioned
from ...model.checks import check_direction, checked_assignment, checked_flag, checked_options
from ...model.problem import Problem
from ...model.state import State, Stop
from . import messages
from .pair_search import PairSearch
from .phases import split
from .pseudocode import ROUGH_CUT, following
from .run import Pair, Run


def exchanges(state: State) -> Iterator[State]:
    """Each exchange that follows a state, and then the stop."""
    if len(state.problem) == 1:
        yield stopped(state, Stop.NO_PAIR, None)
        return
    run = Run(state)
    pairs = PairSearch(run)
    while True:
        best, reason = run.judge(*pairs.best())
        if reason:
            yield stopped(state, reason, best)
            return
        run.assign(best)
        previous, state = state, _exchanged(state, run, best, *run.subtract(best))
        yield from split(previous, state) if run.options.phases else (state,)
        pairs.exchanged(*best.pair)


def from_start(first: State) -> Iterator[State]:
    """A whole run."""
    yield first
    yield from exchanges(first)


def carried_on(state: State) -> Iterator[State]:
    """As ``exchanges``, from a state that may lie between an exchange and its subtraction."""
    if state.phase == "assign" and not state.forced:
        assert state.pair is not None
        assert state.differences is not None
        run, best = Run(state), Pair(state.pair, state.differences, state.increment or 0.0)
        state = split(state, _exchanged(state, run, best, *run.subtract(best)))[-1]
        yield state
    yield from exchanges(state)


def start_state(problem: Problem, maximize: Any, start: Any, **options: Any) -> State:
    """Every row on its own column, or on the one that ``start`` gives it."""
    maximize = checked_flag("maximize", maximize)
    check_direction(problem, maximize)
    assignment = np.arange(len(problem))
    if start is not None:
        assignment = checked_assignment("start", start, len(problem), partial=False)
    return State.of(
        problem=problem,
        objective=arithmetic.total(problem.values, assignment),
        phase="start",
        maximize=maximize,
        options=checked_options(problem, **options),
        method=ROUGH_CUT,
        line=0,
        _assignment=Versioned(assignment),
        _offsets=Versioned(np.zeros(len(problem))),
        _message=messages.start,
    )


def stopped(state: State, reason: Stop, declined: Pair | None) -> State:
    """The stop that follows a state."""
    pair = {} if declined is None else declined._asdict()
    return following(state, "stop", stop=reason, **pair, _message=messages.stop)


def _exchanged(previous: State, run: Run, best: Pair, column: int, amount: float) -> State:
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
