"""All that a user's state leaves out, worked out from the state before."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..model.arrays import Floats
from ..model.faults import Fault
from ..model.patched import Patched
from ..model.problem import Problem
from ..model.state import State
from ..model.wording import listed, number
from ..solvers.rough_cut.moves import exchange_gain


def completed(state: State, previous: object, problem: Problem, maximize: bool | None) -> State:
    """The state with its total on ``problem``, its count, its exchange and a sentence."""
    assignment = state.assignment
    rows = np.flatnonzero(assignment >= 0)
    fields: dict[str, Any] = {
        "problem": problem,
        "maximize": state.maximize if maximize is None else maximize,
        "objective": float(problem.values[rows, assignment[rows]].sum()),
        "phase": "start",
    }
    if state.problem is not problem and not np.array_equal(state.problem, problem):
        # The solver works on its matrix in place. Show that, but score the original.
        fields["_working"] = working(getattr(previous, "_working", None), state.problem.values)
    moved = rows
    if isinstance(previous, State):
        before = previous.assignment
        moved = np.flatnonzero(assignment != before)
        fields.update(
            phase="assign",
            iteration=previous.iteration + 1,
            _assignment=previous._assignment.becoming(assignment),
        )
        if state._offsets is not None and previous._offsets is not None:
            fields["_offsets"] = previous._offsets.becoming(state.offsets)
        pair = state.pair or tuple(moved.tolist())
        if len(pair) == len(moved) == 2 and _swapped(before, assignment, *pair):
            d_s, d_t, increment = exchange_gain(previous, *pair)
            fields.update(pair=pair, differences=(d_s, d_t), increment=increment)
    state = state.replace(**fields)
    if state._message:
        return state
    return state.replace(_message=_sentence(state, moved.tolist()))


def working(before: Patched | None, values: Floats) -> Patched:
    return Patched(values) if before is None else before.becoming(values)


def changed_input(problem: Problem, lent: Floats, where: str) -> Fault:
    """The fault of a solver that has written into the matrix which it was given."""
    change = "its shape is another"
    if lent.shape == problem.shape:
        row, column = np.unravel_index(np.argmax(lent != problem.values), lent.shape)
        was, now = problem.values[row, column], lent[row, column]
        change = f"cell [{row}, {column}] goes from {number(was, 6)} to {number(now, 6)}"
    text = f"The input is changed in place: {change}. Unless that is meant, work on a copy."
    return Fault("input", f"{text} {where}")


def total_sentence(state: State) -> str:
    return f"The total{' so far' * bool(state.assignment.min() < 0)} is {number(state.objective)}."


def _swapped(before: Any, after: Any, s: int, t: int) -> bool:
    return bool(after[s] == before[t] >= 0 and after[t] == before[s] >= 0)


def _sentence(state: State, moved: list[int]) -> str:
    problem, assignment = state.problem, state.assignment
    total = total_sentence(state)
    if state.phase == "start" and len(moved) != 1:
        return f"Start with {len(moved):,} of {len(problem):,} rows assigned. {total}"
    changes = [
        f"{problem.row_name(row)} "
        + (
            "gives up its column"
            if assignment[row] < 0
            else f"takes column {problem.column_name(assignment[row])}"
        )
        for row in moved
    ]
    if not changes:
        return f"No row changes column. {total}"
    text = listed(changes, most=3)
    return f"{text[0].upper() + text[1:] if problem.names is None else text}. {total}"
