"""Unequal numbers of workers and jobs, and forbidden cells."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..model.arrays import Bools, Floats, frozen
from ..model.checks import MAX_ROWS, as_grid, as_problem, checked_flag
from ..model.errors import InputError, Mend
from ..model.problem import Problem, recall

Names = tuple[str, ...] | None


def balance(matrix: Any, *, maximize: bool = True) -> Problem:
    """Pad a matrix to a square, and turn its forbidden cells into a penalty.

    Parameters
    ----------
    matrix
        Workers × jobs, of any shape. A forbidden cell holds ``-inf``, or ``inf`` when minimising.
    maximize
        The direction in which the result will be solved.

    Returns
    -------
    Problem
        Accepted wherever a matrix is. It remembers the names, the forbidden cells, and the dummy
        rows or columns of zeros, which come last.

    Examples
    --------
    >>> balance([[4, 5, 1], [3, -np.inf, 2]])
    <Problem 3 × 3, dummy rows: 1, dummy columns: 0, forbidden cells: 1>
    """
    maximize = checked_flag("maximize", maximize)
    if (known := recall(matrix)) is not None:
        grid, forbidden, names, column_names = _rectangle(known)
    else:
        grid, names, column_names = as_grid(matrix)
        forbidden = np.isinf(grid)
        _check_signs(grid, names, column_names, maximize)
    rows, columns = grid.shape
    size = max(rows, columns)
    if size > MAX_ROWS:
        raise InputError(
            f"The matrix is {rows:,} × {columns:,}, and the limit is {MAX_ROWS:,} each way."
        )
    names, column_names = _padded(names, size), _padded(column_names, size)
    values = np.zeros((size, size))
    np.copyto(values[:rows, :columns], grid, where=~forbidden)
    # The user's own numbers are checked before the penalty joins them.
    as_problem(values)
    mask = None
    if forbidden.any():
        mask = np.zeros((size, size), dtype=bool)
        mask[:rows, :columns] = forbidden
        values[mask] = _penalty(grid, forbidden, maximize)
    return Problem(
        frozen(values),
        names,
        column_names,
        None if mask is None else frozen(mask),
        dummy_rows=tuple(range(rows, size)),
        dummy_columns=tuple(range(columns, size)),
    )


def unbalanced(problem: Problem) -> Any:
    """The rectangle that ``balance`` was given: a DataFrame if it had names, else an array.

    >>> unbalanced(balance([[4, np.inf]], maximize=False)).tolist()
    [[4.0, inf]]
    """
    grid, forbidden, names, column_names = _rectangle(problem)
    values = grid.copy()
    if forbidden.any():
        allowed = 0.0 if forbidden.all() else grid.flat[forbidden.argmin()]
        values[forbidden] = np.inf if grid.flat[forbidden.argmax()] > allowed else -np.inf
    if names is None and column_names is None:
        return values
    import pandas as pd

    return pd.DataFrame(
        values,
        index=None if names is None else list(names),
        columns=None if column_names is None else list(column_names),
        copy=False,
    )


def _rectangle(problem: Problem) -> tuple[Floats, Bools, Names, Names]:
    rows = len(problem) - len(problem.dummy_rows)
    columns = len(problem) - len(problem.dummy_columns)
    grid = problem.values[:rows, :columns]
    mask = problem.forbidden
    return (
        grid,
        np.zeros(grid.shape, dtype=bool) if mask is None else mask[:rows, :columns],
        problem.names and problem.names[:rows],
        problem.column_names and problem.column_names[:columns],
    )


def _penalty(grid: Floats, forbidden: Bools, maximize: bool) -> float:
    """A value so poor that one forbidden cell fewer outweighs all other differences.

    An assignment takes k real cells, so giving up a forbidden one costs at most k − 1 times the
    range of the allowed values. Anything larger would only swamp them in rounding.
    """
    low = high = 0.0
    if not forbidden.all():
        low = float(grid.min(where=~forbidden, initial=np.inf))
        high = float(grid.max(where=~forbidden, initial=-np.inf))
    scale = max(high, -low) or 1.0
    # The floor keeps the margin above the largest tolerance, where values are nearly equal.
    margin = min(grid.shape) * (max(high - low, 1e-4 * scale) if high > low else scale)
    if not np.isfinite(4 * max(grid.shape) * (scale + margin)):
        raise InputError(
            f"The values reach {scale:.3g}, so a penalty for the forbidden cells would overflow. "
            "Divide the matrix by a constant."
        )
    if grid.shape[0] != grid.shape[1]:
        # Being the worst cell, the dummies' zeros included, shows which way it was balanced.
        low, high = min(low, 0.0), max(high, 0.0)
    return float(low - margin if maximize else high + margin)


def _check_signs(grid: Floats, names: Names, column_names: Names, maximize: bool) -> None:
    wrong = grid == (np.inf if maximize else -np.inf)
    if not wrong.any():
        return
    row, column = divmod(int(wrong.argmax()), grid.shape[1])
    place = (
        f"row {row if names is None else repr(names[row])}, "
        f"column {column if column_names is None else repr(column_names[column])}"
    )
    sign, aim, others = ("", "maximising", "costs") if maximize else ("-", "minimising", "gains")
    raise InputError(
        f"The cell in {place} is {sign}inf, which would always be chosen when {aim}. "
        f"Write {'-' * maximize}inf for a forbidden cell.",
        Mend(f"If these are {others}", "maximize", not maximize),
    )


def _padded(names: Names, size: int) -> Names:
    if names is None:
        return None
    return (*names, *(f"dummy {number}" for number in range(1, size - len(names) + 1)))
