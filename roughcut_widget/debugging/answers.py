"""Reading an assignment out of whatever a user's function keeps or returns."""

from __future__ import annotations

from numbers import Real
from typing import Any

import numpy as np

from ..model.arrays import Ints
from ..model.problem import Problem
from ..model.state import State
from ..model.wording import counted, listed


def columns_in(value: Any, size: int) -> Ints | None:
    """Each row's column as the user has it, right or wrong, with -1 for none so far.

    ``None`` if the value is no assignment of any kind.

    >>> forms = [[2, None], {0: 2}, [(0, 2)], ([0], [2]), (7.5, [2])]
    >>> {tuple(columns_in(form, 3).tolist()) for form in forms}, columns_in(7.5, 3)
    ({(2, -1, -1)}, None)
    """
    if isinstance(value, State):
        value = value.assignment
    if isinstance(value, dict):
        return _from_pairs(list(value.items()), size)
    items = _items(value)
    if items is None:
        return None
    inner = [_items(item) if not isinstance(item, dict) else item for item in items]
    if all(part is None for part in inner):
        if not all(item is None or isinstance(item, Real) for item in items):
            return None
        return np.array([*map(_column, items), *[-1] * (size - len(items))], np.intp)
    if isinstance(value, tuple) and len(items) == 2:
        if inner.count(None) == 1:
            return columns_in(items[1 - inner.index(None)], size)
        rows, columns = map(_items, items)
        if rows is not None and columns is not None and not isinstance(items[0], tuple):
            return _from_pairs(list(zip(rows, columns, strict=False)), size)
    return _from_pairs(inner, size)


def flaw_in(columns: Ints, problem: Problem) -> tuple[str, list[int]] | None:
    """Why this is no full assignment, and the rows at fault."""
    size = len(problem)
    if len(columns) > size:
        return f"has {len(columns):,} entries for {counted(size, 'row')}", [size]
    for row in np.flatnonzero((columns < -1) | (columns >= size)).tolist():
        given = f"gives {problem.row_name(row)} column {columns[row]}"
        return f"{given}, but the columns run from 0 to {size - 1}", [row]
    uses = np.bincount(columns[columns >= 0], minlength=size)
    for column in np.flatnonzero(uses > 1).tolist():
        rows = np.flatnonzero(columns == column)[:2].tolist()
        both = " and ".join(map(problem.row_name, rows))
        return f"gives column {problem.column_name(column)} twice: to {both}", rows
    if free := np.flatnonzero(columns < 0).tolist():
        return f"leaves {listed([problem.row_name(row) for row in free])} with no column", []
    return None


def drawable(columns: Ints, shown: Ints, *, is_last: bool) -> Ints:
    """What the views can show of a list that may be halfway through a change, after ``shown``.

    A column that is given twice stays with the row that had it. An exchange that takes several
    lines is therefore held back until it is whole.
    """
    size = len(shown)
    columns = np.where((columns >= 0) & (columns < size), columns, -1)[:size]
    is_shared = (np.bincount(columns + 1, minlength=size + 1) > 1)[columns + 1] & (columns >= 0)
    if not is_last and is_shared.any() and min(columns.min(), shown.min()) >= 0:
        return shown
    return np.where(is_shared & (columns != shown), -1, columns)


def _items(value: Any) -> list[Any] | None:
    if isinstance(value, list | tuple | range):
        return list(value[:100_000])
    if isinstance(value, np.ndarray) or hasattr(type(value), "to_numpy"):
        return np.asarray(value).tolist() if np.ndim(value) else None
    return None


def _column(value: Any) -> int:
    is_whole = isinstance(value, Real) and -1e18 < value < 1e18 and value % 1 == 0  # type: ignore[operator]
    return int(value) if is_whole else -1


def _from_pairs(pairs: list[Any], size: int) -> Ints | None:
    columns = np.full(size, -1, np.intp)
    for pair in pairs:
        if not isinstance(pair, list | tuple) or len(pair) != 2 or not 0 <= _column(pair[0]) < size:
            return None
        columns[_column(pair[0])] = _column(pair[1])
    return columns
