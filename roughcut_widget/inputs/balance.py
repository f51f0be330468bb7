"""Unequal numbers of workers and jobs, forbidden cells, and jobs that take several workers."""

from __future__ import annotations

import math
import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..model.arrays import Bools, Floats, Ints, frozen
from ..model.checks import (
    MAX_ROWS,
    check_values,
    checked_flag,
    copy_and_size,
    largest_size,
    refuse_missing,
)
from ..model.errors import InputError, Mend
from ..model.grids import Grid, Names, read_grid
from ..model.problem import Problem, recall
from .capacity import places_of


def balance(
    matrix: Any,
    *,
    maximize: bool = True,
    missing: str | float | None = None,
    diagonal: bool = True,
    capacity: int | Mapping[Any, int] | None = None,
) -> Problem:
    """Pad a matrix to a square, and turn its forbidden cells into a penalty.

    Parameters
    ----------
    matrix
        Workers × jobs, of any shape. A forbidden cell holds ``-inf``, or ``inf`` when minimising.
    maximize
        The direction in which the result will be solved.
    missing
        ``"forbid"`` or a number: what to make of cells that are blank, that hold a mark such as
        ``-``, ``x`` or ``M``, or that a sparse matrix leaves out.
    diagonal
        ``False`` forbids pairing a row with itself: with the column of its name or, in a square
        whose axes share no name, of its position.
    capacity
        How many rows a column takes: one number for all, or a mapping from the columns' names.
        A column that the mapping leaves out takes one, and one that takes 0 is left out.

    Returns
    -------
    Problem
        Accepted wherever a matrix is. It remembers the names, the forbidden cells, and the dummy
        rows or columns of zeros, which come last.

    Examples
    --------
    >>> balance([[4, 5, 1], [3, -np.inf, 2]])
    <Problem 3 × 3, dummy rows: 1, dummy columns: 0, forbidden cells: 1>
    >>> balance([[1, 2], [1, None], [2, 1]], missing="forbid", capacity=2).column_names
    ('0', '0', '1', '1')
    """
    maximize, diagonal = checked_flag("maximize", maximize), checked_flag("diagonal", diagonal)
    barred = -np.inf if maximize else np.inf
    filler = barred if isinstance(missing, str) and missing == "forbid" else _number(missing)
    places = scale = None
    if (known := recall(matrix)) is not None:
        grid, places = rectangle(known, barred), known.capacities
    else:
        grid = read_grid(matrix, square=False, absent_is_missing=filler is not None)
    if grid.is_shared or not (grid.values.flags.writeable and grid.values.flags.c_contiguous):
        values, scale = copy_and_size(grid.values)
        grid = grid._replace(values=values, is_shared=False)
    if filler is not None:
        grid.values[np.isnan(grid.values)] = filler
    if not diagonal:
        grid.values[_own_cells(grid)] = barred
    if capacity is not None:
        places = places_of(capacity, grid)
    return balanced(grid, maximize, places, scale if filler is None and diagonal else None)


def balanced(
    grid: Grid, maximize: bool, places: tuple[int, ...] | None = None, scale: float | None = None
) -> Problem:
    """The problem of a grid that is ours to change, given how many rows each column takes."""
    forbidden, scale = None, largest_size(grid.values) if scale is None else scale
    if not math.isfinite(scale):
        refuse_missing(grid)
        _check_signs(grid.values, grid.names, grid.column_names, maximize)
        forbidden = np.isinf(grid.values)
        grid.values[forbidden] = 0
        scale = largest_size(grid.values)
    # The user's own numbers are checked before the penalty joins them.
    check_values(grid, scale)
    block, column_names, capacities = grid.values, grid.column_names, None
    if places is not None and set(places) != {1}:
        copies = _copies(places)
        block, forbidden = (
            block.take(copies, 1),
            None if forbidden is None else forbidden[:, copies],
        )
        column_names = tuple(column_names[at] if column_names else str(at) for at in copies)
        capacities = tuple(filter(None, places))
    size, mask = max(block.shape), None
    if forbidden is not None and forbidden.any():
        block[forbidden] = _penalty(block, forbidden, maximize)
        mask = np.zeros((size, size), dtype=bool)
        mask[: block.shape[0], : block.shape[1]] = forbidden
    problem = Problem.padded(
        frozen(block),
        names=_padded(grid.names, size),
        column_names=_padded(column_names, size),
        forbidden=None if mask is None else frozen(mask),
        capacities=capacities,
    )
    return problem if mask is not None or capacities else problem.with_scale(scale)


def rectangle(problem: Problem, barred: float) -> Grid:
    """A copy of the user's own rows and columns, with ``barred`` in the forbidden cells."""
    rows, columns = len(problem.block), problem.first_places
    values = problem.block.take(columns, axis=1)
    if problem.forbidden is not None:
        values[problem.forbidden[:rows, columns]] = barred
    names, column_names = problem.names, problem.column_names
    return Grid(
        values, names and names[:rows], column_names and tuple(column_names[at] for at in columns)
    )


def unbalanced(problem: Problem) -> Any:
    """The rectangle that ``balance`` was given: a DataFrame if it had names, else an array.

    >>> unbalanced(balance([[4, np.inf]], maximize=False)).tolist()
    [[4.0, inf]]
    """
    block, barred = problem.block, np.inf
    if problem.forbidden is not None:
        forbidden = problem.forbidden[: block.shape[0], : block.shape[1]]
        allowed = 0.0 if forbidden.all() else block.flat[forbidden.argmin()]
        barred = np.inf if block.flat[forbidden.argmax()] > allowed else -np.inf
    values, names, column_names, _ = rectangle(problem, barred)
    if names is None and column_names is None:
        return values
    import pandas as pd

    return pd.DataFrame(
        values,
        index=None if names is None else list(names),
        columns=None if column_names is None else list(column_names),
        copy=False,
    )


def _number(missing: Any) -> float | None:
    if missing is None:
        return None
    is_real = isinstance(missing, numbers.Real) and not isinstance(missing, bool)
    if not is_real or not abs(missing) < 1e300:
        raise InputError(f"The value for missing cells is {missing!r}. Give 'forbid' or a number.")
    return float(missing)


def _own_cells(grid: Grid) -> Bools:
    """Where each row meets itself."""
    rows, columns = grid.values.shape
    names, column_names = grid.names, grid.column_names
    if names and column_names and names != column_names and set(names) & set(column_names):
        codes = {name: code for code, name in enumerate(names)}
        own: Bools = np.equal.outer(
            [codes[name] for name in names], [codes.get(name, -1) for name in column_names]
        )
        return own
    if rows != columns:
        raise InputError(
            f"The matrix is {rows:,} × {columns:,} and no column bears a row's name, so it has no "
            "diagonal to forbid.",
            Mend("To solve it as it is", "diagonal", True),
        )
    return np.eye(rows, dtype=bool)


def _copies(places: tuple[int, ...]) -> Ints:
    if not 0 < sum(places) <= MAX_ROWS:
        raise InputError(
            f"The columns have {sum(places):,} places in all, and must have from 1 to "
            f"{MAX_ROWS:,}. Change the capacities."
        )
    return np.repeat(np.arange(len(places)), places)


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
