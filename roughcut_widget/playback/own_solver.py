"""States from a user's own generator, completed so that every view can draw them."""

from __future__ import annotations

import inspect
import linecache
import sysconfig
import traceback
from collections.abc import Iterator
from pathlib import Path
from types import CodeType
from typing import Any

import numpy as np

from ..cells.state import Cells
from ..model.errors import InputError
from ..model.problem import Problem
from ..model.state import Method, State
from ..model.wording import listed, number
from ..solvers.rough_cut.moves import exchange_gain
from .history import Step

_MOST_LISTED_LINES = 60
_NOT_THE_USERS = (
    str(Path(__file__).parents[1]),
    *(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")),
)


def adopted(
    source: Iterator[Any],
    problem: Problem | None = None,
    maximize: bool | None = None,
    after: State | None = None,
) -> Iterator[Step]:
    """Check what ``source`` yields, and derive all that a user's state leaves out.

    ``problem`` is the original matrix, if it is known; otherwise the first state's is.
    ``after`` is the state that the source carries on from.
    """
    method, first_line = _listing(getattr(source, "gi_code", None))
    previous: Step | None = after
    for state in source:
        frame = getattr(source, "gi_frame", None)
        if complaint := _complaint(state, previous, problem):
            if frame is not None:
                complaint += f" {_place(frame.f_code, frame.f_lineno)}"
            raise InputError(complaint)
        if isinstance(state, State):
            problem = problem or state.problem
            if state.method is None:
                line = None if frame is None else frame.f_lineno - first_line
                state = _completed(state, previous, problem, maximize).replace(
                    method=method, line=line if method.pseudocode else None
                )
        previous = state
        yield state


def describe(error: BaseException) -> str:
    """An error in one line, ending with the line of the user's code that led to it."""
    text = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    for frame, line in reversed(list(traceback.walk_tb(error.__traceback__))):
        if frame.f_code.co_filename.startswith(_NOT_THE_USERS):
            continue
        # Only frames inside the run count, and not the cell that asked for the step.
        return (
            f"{text.rstrip('.')}. {_place(frame.f_code, line)}" if _inside(error, frame) else text
        )
    return text


def _inside(error: BaseException, wanted: object) -> bool:
    """Whether the package called ``wanted``, rather than the other way round."""
    called = False
    for frame, _ in traceback.walk_tb(error.__traceback__):
        if frame is wanted and called:
            return True
        called = called or frame.f_code.co_filename.startswith(_NOT_THE_USERS[0])
    return False


def _place(code: CodeType, line: int) -> str:
    source = linecache.getline(code.co_filename, line).strip()
    return f"In {code.co_name}, line {line}{': ' if source else '.'}{source}"


def _listing(code: CodeType | None) -> tuple[Method, int]:
    """The generator's own source as its pseudocode, and the number of its first line."""
    if code is None:
        return Method("Your solver"), 0
    try:
        lines, first = inspect.getsourcelines(code)
    except (OSError, TypeError):
        return Method(code.co_name), 0
    if len(lines) > _MOST_LISTED_LINES:
        return Method(code.co_name), 0
    indent = len(lines[0]) - len(lines[0].lstrip())
    return Method(code.co_name, tuple(line[indent:].rstrip() for line in lines)), first


def _complaint(state: object, previous: Step | None, problem: Problem | None) -> str | None:
    mend = "Yield State(matrix=..., assignment=...)."
    if not isinstance(state, State | Cells):
        kind = "None" if state is None else f"a value of type {type(state).__name__}"
        return f"The solver yielded {kind}, not a State. {mend}"
    if previous is not None and isinstance(state, State) != isinstance(previous, State):
        return "The solver yielded both State and Cells. One run holds one kind."
    if isinstance(state, State) and problem is not None and len(state.problem) != len(problem):
        return (
            f"The solver yielded a state with {len(state.problem)} rows, but the run has "
            f"{len(problem)}. Pass the original matrix to State."
        )
    return None


def _completed(
    state: State, previous: Step | None, problem: Problem, maximize: bool | None
) -> State:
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
        fields["_working"] = state.problem.values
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


def _swapped(before: Any, after: Any, s: int, t: int) -> bool:
    return bool(after[s] == before[t] >= 0 and after[t] == before[s] >= 0)


def _sentence(state: State, moved: list[int]) -> str:
    problem, assignment = state.problem, state.assignment
    total = f"The total is {number(state.objective)}."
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
    return f"{text.capitalize() if problem.names is None else text}. {total}"
