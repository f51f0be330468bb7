"""The checks at the door: a matrix and its options are checked once, here."""

from __future__ import annotations

import math
import numbers
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from .arrays import Bools, Floats, Ints, frozen
from .errors import InputError, Mend, warn
from .grids import MAX_ROWS, Grid, Names, missing_mend, read_grid
from .options import ROUNDING, Options
from .problem import Problem, recall
from .wording import counted, number

__all__ = [
    "MAX_ROWS",
    "as_grid",
    "as_problem",
    "check_direction",
    "check_values",
    "checked_assignment",
    "checked_flag",
    "checked_options",
    "checked_pair",
    "checked_problem",
    "copy_and_size",
    "largest_size",
    "refuse_missing",
    "warn",
]

_FORBID = Mend(
    "To forbid a cell, make it -inf (inf when minimising). Then", "balance", call="balance(matrix)"
)


#: Copies a block and gives its ``largest_size`` in one pass. Set once the exact solver is compiled.
compiled_copy: Callable[[Floats, Floats], float] | None = None


def as_problem(matrix: Any) -> Problem:
    """The checked, private copy of a square matrix.

    >>> as_problem([[4, 5], [4, 5]]).shape
    (2, 2)
    """
    known = recall(matrix)
    if known is not None:
        return known
    grid = read_grid(matrix, square=True)
    values = _private(grid)
    return checked_problem(grid._replace(values=values), largest_size(values))


def largest_size(values: Floats) -> float:
    """The largest absolute value, or NaN if there is one."""
    return float(max(values.max(), -values.min()))


def copy_and_size(values: Floats) -> tuple[Floats, float]:
    """A C-ordered copy and its ``largest_size``, each block measured while it is in the cache."""
    copy, height = np.empty(values.shape), 1 + 2**17 // values.shape[1]
    sizes, flags = [], values.flags
    for top in range(0, len(values), height):
        block, target = frozen(values[top : top + height]), copy[top : top + height]
        if compiled_copy and flags.c_contiguous and flags.aligned and values.dtype == copy.dtype:
            sizes.append(compiled_copy(block, target))
        else:
            target[:] = block
            sizes.append(largest_size(target))
    return copy, float(np.max(sizes))


def checked_problem(grid: Grid, scale: float) -> Problem:
    """The problem that holds these very values, given their ``largest_size``."""
    check_values(grid, scale)
    return Problem(frozen(grid.values), grid.names, grid.column_names).with_scale(scale)


def check_values(grid: Grid, scale: float) -> None:
    """Refuse cells that are not finite or would overflow, and warn of any that drown the rest."""
    values = grid.values
    if not math.isfinite(scale):
        refuse_missing(grid)
        row, column = _first(np.isinf(values))
        raise InputError(
            f"{grid.cell(row, column)} is {values[row, column]}, and must be finite.",
            _FORBID._replace(purpose="To have -inf (inf when minimising) read as forbidden"),
        )
    # The margin leaves room for differences of sums, and for the column offsets.
    if scale > sys.float_info.max / (16 * max(values.shape)):
        row, column = _first(np.abs(values) == scale)
        raise InputError(
            f"{grid.cell(row, column)} is {values[row, column]:g}, so large that sums would "
            "overflow. Scale the matrix down.",
            _FORBID,
        )
    if _drowns_the_rest(values, scale):
        row, column = _first(np.abs(values) == scale)
        warn(
            f"{grid.cell(row, column)} is {values[row, column]:g}, so large that the small values "
            "drown in rounding.",
            _FORBID,
        )


def as_grid(matrix: Any) -> tuple[Floats, Names, Names]:
    """A fresh float64 copy of a 2-D table of any shape, and its names. Infinities are let by.

    >>> as_grid([[1, float("inf")]])
    (array([[ 1., inf]]), None, None)
    """
    known = recall(matrix)
    if known is not None:
        return known.values.copy(), known.names, known.column_names
    grid = read_grid(matrix, square=False)
    refuse_missing(grid)
    return _private(grid), grid.names, grid.column_names


def check_direction(problem: Problem, maximize: bool) -> None:
    """Refuse a balanced problem whose penalty would be a prize in this direction."""
    if problem.forbidden is None or not problem.forbidden.any():
        return
    values = problem.block
    if values[_first(problem.forbidden)] != (values.min() if maximize else values.max()):
        made, run = ("minimising", "maximises") if maximize else ("maximising", "minimises")
        raise InputError(
            f"The matrix was balanced for {made} and this run {run}, so it would seek the "
            f"forbidden cells. Pass balance(matrix, maximize={maximize}), or run with "
            f"maximize={not maximize}."
        )


def checked_flag(name: str, value: Any) -> bool:
    """An option that is on or off. Text is refused, since "False" would count as true."""
    if isinstance(value, bool | np.bool_) or (isinstance(value, int) and value in (0, 1)):
        return bool(value)
    raise InputError(f"{name} is {value!r}, and must be True or False.")


def checked_options(
    problem: Problem,
    *,
    subtraction: Any = 1.0,
    max_steps: Any = None,
    tolerance: Any = None,
    phases: Any = False,
    finish: Any = False,
) -> Options:
    """The options of a run on ``problem``, with their defaults worked out."""
    if not _is_real(subtraction) or not 0 <= subtraction <= 2:
        raise InputError(f"subtraction is {subtraction!r}, and must be a number from 0 to 2.")
    if max_steps is None:
        max_steps = 100 + 20 * len(problem)
    elif not _is_whole(max_steps) or max_steps < 0:
        raise InputError(f"max_steps is {max_steps!r}, and must be a whole number from 0, or None.")
    widest = 1e-6 * problem.scale
    if tolerance is None:
        tolerance = ROUNDING * problem.scale
    # The limit itself must pass, however the caller happened to round it.
    elif not _is_real(tolerance) or not 0 <= tolerance <= widest * (1 + ROUNDING):
        raise InputError(
            f"tolerance is {tolerance!r}, and must be a number from 0 to {number(widest)} (a "
            "millionth of the largest value), or None. It is for rounding alone."
        )
    return Options(
        float(subtraction),
        int(max_steps),
        float(tolerance),
        checked_flag("phases", phases),
        checked_flag("finish", finish),
    )


def checked_assignment(name: str, given: Any, size: int, *, partial: bool) -> Ints:
    """A copy of one column per row. With ``partial``, -1 or ``None`` leaves a row unassigned."""
    allowed = f"a whole number from 0 to {size - 1}" + (", or -1 for none" if partial else "")
    if isinstance(given, str | bytes | dict | set | frozenset) or not _has_length(given):
        raise InputError(
            f"{name} is of type {type(given).__name__}, and must be a list with each row's column."
        )
    if len(given) != size:
        raise InputError(
            f"{name} has {counted(len(given), 'entry', 'entries')}, and the matrix has "
            f"{counted(size, 'row')}. Give one column for each row: {allowed}."
        )
    lowest = -1 if partial else 0
    is_plain = type(given) is np.ndarray and given.dtype.kind in "iu" and given.ndim == 1
    if not (is_plain and lowest <= given.min() and given.max() < size):
        given = [-1 if partial and column is None else column for column in given]
        for row, column in enumerate(given):
            if not _is_whole(column) or not lowest <= column < size:
                shown = column.item() if isinstance(column, np.generic) else column
                raise InputError(f"{name}[{row}] is {shown!r}, and must be a column: {allowed}.")
    columns = np.array(given, dtype=np.intp)
    uses = np.bincount(columns[columns >= 0], minlength=size)
    if uses.max() > 1:
        repeated = int(np.argmax(uses > 1))
        first, second = np.flatnonzero(columns == repeated)[:2]
        raise InputError(
            f"{name} gives column {repeated} to both row {first} and row {second}. "
            "Give each column to one row only."
        )
    return columns


def checked_pair(pair: Any, size: int) -> tuple[int, int]:
    """Two different rows."""
    rows = list(pair) if _has_length(pair) and len(pair) == 2 else []
    if not rows or not all(_is_whole(row) and 0 <= row < size for row in rows):
        raise InputError(f"pair is {pair!r}, and must be two rows from 0 to {size - 1}.")
    if rows[0] == rows[1]:
        raise InputError(f"pair names row {int(rows[0])} twice. Give two different rows.")
    return int(rows[0]), int(rows[1])


def _private(grid: Grid) -> Floats:
    return grid.values.copy() if grid.is_shared else np.ascontiguousarray(grid.values)


def _has_length(value: Any) -> bool:
    return hasattr(value, "__len__") and getattr(value, "ndim", 1) > 0


def _is_real(value: Any) -> bool:
    return type(value) is int or (isinstance(value, numbers.Real) and not isinstance(value, bool))


def _is_whole(value: Any) -> bool:
    return _is_real(value) and abs(value) < math.inf and value == int(value)


def _first(cells: Bools) -> tuple[int, int]:
    row, column = divmod(int(cells.argmax()), int(cells.shape[1]))
    return row, column


def refuse_missing(grid: Grid) -> None:
    """Name the first cell that has no number."""
    if not np.isnan(grid.values.max()):
        return
    gaps = np.isnan(grid.values)
    count = int(gaps.sum())
    first = f"{grid.cell(*_first(gaps))} is missing"
    is_diagonal = count == len(gaps) > 1 and gaps.shape[0] == gaps.shape[1] == gaps.trace()
    no_diagonal = "balance(matrix, diagonal=False), with maximize=False for costs"
    raise InputError(
        f"{first}, the first of {count:,} with no number." if count > 1 else f"{first}.",
        Mend("To pair no row with itself", "diagonal", False, no_diagonal) if is_diagonal else "",
        missing_mend("To forbid such cells", "forbid"),
        missing_mend("To count each as a number, such as 100", 100),
    )


def _drowns_the_rest(values: Floats, scale: float) -> bool:
    """Whether most values that are not huge are within a few hundred tolerances of zero."""
    if scale < 1e6:
        return False
    sample = values[:: 1 + len(values) // 128]
    sizes = np.abs(sample)
    rest = sizes[(sizes > 0) & (sizes < scale / 1000)]
    drowned = rest[rest < 256 * ROUNDING * scale]
    if 2 * len(drowned) <= len(rest):
        return False
    # A centred matrix has huge values of both signs, and mere rounding errors for its zeros.
    return bool(drowned.max() > 1e-3 or min(sample.max(), -sample.min()) < scale / 1000)
