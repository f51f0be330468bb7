"""The states that users' own solvers make."""

from __future__ import annotations

import weakref
from typing import Any

import numpy as np

from .arithmetic import total
from .arrays import Versioned
from .checks import as_problem, checked_assignment, checked_pair
from .errors import InputError
from .problem import Problem, recall

_latest: weakref.ref[Problem] | None = None


def checked_fields(
    matrix: Any, assignment: Any, pair: Any, message: Any, offsets: Any, row_offsets: Any
) -> dict[str, Any]:
    """The fields of ``State(matrix, assignment, ...)``, checked and copied."""
    problem = _shared_problem(matrix)
    size = len(problem)
    columns = checked_assignment("assignment", assignment, size, partial=True)
    if message is not None and not isinstance(message, str):
        raise InputError(f"message is of type {type(message).__name__}, and must be text or None.")
    return {
        "problem": problem,
        "objective": total(problem.values, columns),
        "pair": None if pair is None else checked_pair(pair, size),
        "_assignment": Versioned(columns),
        "_offsets": _checked_offsets("offsets", offsets, size, "column"),
        "_row_offsets": _checked_offsets("row_offsets", row_offsets, size, "row"),
        "_message": message,
    }


def _shared_problem(matrix: Any) -> Problem:
    """One problem for all the states made from an unchanged matrix."""
    global _latest
    known = recall(matrix)
    if known is not None:
        return known
    problem = as_problem(matrix)
    # Lists and frames can't be recalled, but a solver's states are made one after another.
    latest = None if _latest is None else _latest()
    if (
        latest is not None
        and (latest.names, latest.column_names) == (problem.names, problem.column_names)
        and np.array_equal(latest.values, problem.values)
    ):
        problem = latest
    _latest = weakref.ref(problem)
    if type(matrix) is np.ndarray and matrix.dtype.kind in "biuf":
        problem.remember(matrix)
    return problem


def _checked_offsets(name: str, given: Any, size: int, axis: str) -> Versioned[np.float64] | None:
    if given is None:
        return None
    mend = f"Give one finite number for each {axis}, {size:,} in all."
    try:
        values = np.asarray(given)
        if values.dtype.kind not in "biufO":
            raise TypeError
        values = values.astype(np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} is not a list of numbers. {mend}") from None
    if values.shape != (size,):
        raise InputError(f"{name} has the shape {values.shape}. {mend}")
    if not np.isfinite(values).all():
        index = int(np.argmin(np.isfinite(values)))
        raise InputError(f"{name}[{index}] is {values[index]}. {mend}")
    return Versioned(values)
