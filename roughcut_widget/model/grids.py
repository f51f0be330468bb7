"""Numbers and names out of whatever holds them: lists, arrays, frames and sparse matrices.

Frames are recognised by their attributes, so that none of their libraries is imported.
"""

from __future__ import annotations

import numbers
import os
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple, NoReturn

import numpy as np
from numpy.typing import NDArray

from .arrays import Floats
from .errors import InputError, Mend, warn
from .wording import counted

MAX_ROWS = 20_000

Names = tuple[str, ...] | None

_EXACT_INTEGERS = 2**53
AS_ATTRIBUTES = Mend("For objects × attributes", "attributes", call="similarity(table)")
#: What people write in a cell that has no number.
PLACEHOLDERS = frozenset(
    {"", "-", "--", "---", "–", "—", ".", "/", "*", "?", "m", "x", "×", "✗", "✘"}
    | {"na", "n/a", "#n/a", "nan", "none", "null"}
)
_EXAMPLE = "such as [[4, 5], [4, 5]]"


class Grid(NamedTuple):
    """A table of floats, with NaN where a cell is missing."""

    values: Floats
    names: Names = None
    column_names: Names = None
    #: Whether the values may be the caller's own memory.
    is_shared: bool = False

    def cell(self, row: int, column: int) -> str:
        """What a message calls this cell."""
        return _cell_name(row, column, self.names, self.column_names)


def missing_mend(purpose: str, value: str | float) -> Mend:
    call = f"balance(matrix, missing={value!r}), with maximize=False for costs"
    return Mend(purpose, "missing", value, call)


def read_grid(matrix: Any, *, square: bool, absent_is_missing: bool = False) -> Grid:
    """The numbers and names in ``matrix``. Its shape is checked before anything is converted.

    The cells that a sparse matrix leaves out are 0, with a warning, unless they are missing.
    """

    def check_shape(shape: tuple[int, ...]) -> None:
        _check_shape(shape, square)

    if isinstance(matrix, Grid):
        check_shape(matrix.values.shape)
        return _aligned(matrix._replace(is_shared=True))
    if hasattr(matrix, "iloc") and hasattr(matrix, "columns"):
        if len(matrix.columns) and all(
            getattr(dtype, "fill_value", None) == 0 for dtype in matrix.dtypes
        ):
            check_shape(matrix.shape)
            names = _labels(matrix.index), _labels(matrix.columns)
            return _aligned(Grid(_from_sparse(matrix.sparse.to_coo(), absent_is_missing), *names))
        return _from_pandas(matrix, check_shape)
    if hasattr(matrix, "get_columns") and hasattr(matrix, "height"):
        return _from_columns(matrix.columns, matrix.get_columns(), check_shape)
    if hasattr(matrix, "column_names") and hasattr(matrix, "num_rows"):
        return _from_arrow(matrix, check_shape)
    if hasattr(matrix, "toarray") and hasattr(matrix, "nnz"):
        check_shape(matrix.shape)
        return Grid(_from_sparse(matrix, absent_is_missing))
    if hasattr(matrix, "__array__"):
        array = np.asanyarray(matrix)
        if array.dtype == object and array.ndim == 1 and len(array) and _is_row(array[0]):
            return _from_rows(list(array), check_shape)
        check_shape(array.shape)
        values = _floats(array, _cell_name)
        return Grid(values, is_shared=np.may_share_memory(values, array))
    if isinstance(matrix, str | os.PathLike):
        raise InputError(
            "The matrix is text or a path, and must be numbers. For a file, pass read_table(path)."
        )
    if not _is_row(matrix):
        mend = "its collect()" if hasattr(matrix, "collect") else f"a list of rows, {_EXAMPLE}"
        raise InputError(
            f"The matrix is of type {type(matrix).__name__}, and must be nested lists, an array "
            f"or a DataFrame. Pass {mend}."
        )
    return _from_rows(matrix, check_shape)


def _check_shape(shape: tuple[int, ...], square: bool) -> None:
    size = " × ".join(f"{length:,}" for length in shape)
    if 0 in shape:
        raise InputError(f"The matrix is empty ({size}). Give it at least one row and one column.")
    if len(shape) != 2:
        found = f"{len(shape)}-D ({size})" if shape else "a single value"
        raise InputError(f"The matrix is {found}, and must be 2-D: a list of rows, {_EXAMPLE}.")
    if square and shape[0] != shape[1] and min(shape) <= MAX_ROWS:
        raise InputError(
            f"The matrix is {size}, and must be square.",
            AS_ATTRIBUTES,
            Mend("For unequal numbers of workers and jobs", "balance", call="balance(matrix)"),
        )
    if max(shape) > MAX_ROWS:
        raise InputError(
            f"The matrix is {size}, and the limit is {MAX_ROWS:,} rows and columns. "
            "Solve a sample, or split the problem into parts."
        )


def _is_row(value: Any) -> bool:
    if isinstance(value, str | bytes | bytearray):
        return False
    return isinstance(value, Sequence) or getattr(value, "ndim", 0) > 0


def _from_rows(rows: Sequence[Any], check_shape: Callable[[tuple[int, ...]], None]) -> Grid:
    if len(rows) > MAX_ROWS and _is_row(rows[0]):
        check_shape((len(rows), len(rows[0])))
    if not any(map(_is_row, rows)):
        check_shape((len(rows),))
    for index, row in enumerate(rows):
        if not _is_row(row):
            raise InputError(
                f"The matrix is ragged: row {index} is the single value {_shown(row)}. "
                "Make every row a list of the same length."
            )
        if len(row) != len(rows[0]):
            raise InputError(
                f"The matrix is ragged: row {index} has {counted(len(row), 'value')} and row 0 "
                f"has {len(rows[0]):,}. Make every row the same length."
            )
    shape = [len(rows)]
    first = rows[0]
    while _is_row(first) and len(shape) < 8:
        shape.append(len(first))
        first = next(iter(first), None)
    check_shape(tuple(shape))
    values = np.empty((shape[0], shape[1]))
    for index, row in enumerate(rows):
        values[index] = _line(row, partial(_cell_name, index))
    return Grid(values)


def _from_pandas(frame: Any, check_shape: Callable[[tuple[int, ...]], None]) -> Grid:
    if frame.shape[1] == frame.shape[0] + 1 and _is_text(frame.iloc[:, 0].tolist()):
        label = _shown(frame.columns[0])
        raise InputError(
            f"Column {label} holds text, and the matrix must be numbers.",
            Mend("If it names the rows", "index", call=f"frame.set_index({label})"),
        )
    check_shape(frame.shape)
    names, column_names = _labels(frame.index), _labels(frame.columns)
    kinds = set(frame.dtypes)
    if len(kinds) == 1 and isinstance(kinds.pop(), np.dtype):
        array = frame.to_numpy()
        values = _floats(array, partial(_cell_name, names=names, column_names=column_names))
        return _aligned(Grid(values, names, column_names, np.may_share_memory(values, array)))
    # One conversion of mixed columns would round large integers unnoticed.
    columns = [column.to_numpy() for _, column in frame.items()]
    return _aligned(Grid(_stacked(columns, names, column_names), names, column_names))


def _from_sparse(matrix: Any, absent_is_missing: bool) -> Floats:
    values, stored = _floats(matrix.toarray(), _cell_name), matrix.tocoo()
    absent = np.ones(values.shape, dtype=bool)
    absent[stored.row, stored.col] = False
    if absent_is_missing:
        values[absent] = np.nan
    elif count := np.count_nonzero(absent):
        warn(
            f"The sparse matrix leaves out {counted(int(count), 'cell')}, read as 0.",
            missing_mend("To forbid such cells", "forbid"),
        )
    return values


def _from_arrow(table: Any, check_shape: Callable[[tuple[int, ...]], None]) -> Grid:
    headers, columns = list(table.column_names), list(table.columns)
    # A table made from pandas keeps the row names in its last column.
    if (table.schema.pandas_metadata or {}).get("index_columns") == headers[-1:] != []:
        names = tuple(map(str, columns.pop().to_pylist()))
        return _from_columns(headers[:-1], columns, check_shape, names)
    return _from_columns(headers, columns, check_shape)


def _from_columns(
    headers: Sequence[str],
    columns: Sequence[Any],
    check_shape: Callable[[tuple[int, ...]], None],
    names: Names = None,
) -> Grid:
    height = len(columns[0]) if columns else 0
    if names is None and columns and _is_text(_as_list(columns[0][: MAX_ROWS + 1])):
        names = tuple("" if name is None else name for name in _as_list(columns[0][:MAX_ROWS]))
        headers, columns = headers[1:], columns[1:]
    check_shape((height, len(columns)))
    unnamed = all(header == f"column_{index}" for index, header in enumerate(headers))
    column_names = None if unnamed else tuple(headers)
    values = _stacked([np.asarray(column) for column in columns], names, column_names)
    return _aligned(Grid(values, names, column_names))


def _as_list(column: Any) -> list[Any]:
    return list(column.to_pylist() if hasattr(column, "to_pylist") else column.to_list())


def _is_text(cells: list[Any]) -> bool:
    return {type(cell) for cell in cells} - {type(None)} == {str}


def _labels(index: Any) -> Names:
    labels = index.tolist()
    if index.dtype.kind in "iu" and labels == list(range(len(labels))):
        return None
    return tuple(
        " ".join(map(str, label)) if isinstance(label, tuple) else str(label) for label in labels
    )


def _aligned(grid: Grid) -> Grid:
    """The grid with its columns in the rows' order, if they bear the same unique names."""
    rows = grid.names or tuple(map(str, range(grid.values.shape[0])))
    columns = grid.column_names or tuple(map(str, range(grid.values.shape[1])))
    position = {name: index for index, name in enumerate(columns)}
    if rows == columns or not len(rows) == len(columns) == len(position):
        return grid
    if position.keys() != set(rows):
        return grid
    return Grid(grid.values.take([position[name] for name in rows], axis=1), grid.names, grid.names)


def _stacked(columns: list[NDArray[Any]], names: Names, column_names: Names) -> Floats:
    values = np.empty((len(columns), len(columns[0])))
    for index, column in enumerate(columns):
        name = partial(_cell_name, column=index, names=names, column_names=column_names)
        values[index] = _line(column, name)
    return values.T


def _line(cells: Any, name: Callable[[int], str]) -> Floats:
    """One row or column as floats."""
    if not isinstance(cells, np.ndarray):
        cells = list(cells)
        kinds = set(map(type, cells))
        if kinds <= {float, int, bool, np.float64}:
            plain = np.array(cells)
            # NumPy rounds a large integer that stands among floats.
            if plain.dtype != object and not (np.abs(plain) >= _EXACT_INTEGERS).any():
                return plain.astype(np.float64, copy=False)
        cells = np.fromiter(cells, dtype=object, count=len(cells))
    if cells.ndim != 1:
        raise InputError(f"{name(0)} holds several values. Put one number in each cell.")
    return _floats(cells[np.newaxis], lambda _, index: name(index)).ravel()


def _floats(array: NDArray[Any], name: Callable[[int, int], str]) -> Floats:
    if isinstance(array, np.ndarray) and hasattr(array, "mask"):
        return np.where(array.mask, np.nan, _floats(array.filled(0), name))  # type: ignore[attr-defined]
    array = np.asarray(array)
    kind = array.dtype.kind
    if kind not in "biuf":
        if kind in "mM":
            raise InputError(
                f"{name(0, 0)} holds a date or a duration. Convert them to numbers, such as days."
            )
        values = np.empty(array.shape)
        for row, line in enumerate(array):
            values[row] = [_number(cell, name, row, at) for at, cell in enumerate(line.tolist())]
        return values
    if kind in "iu" and max(int(array.max()), -int(array.min())) > _EXACT_INTEGERS:
        for row, line in enumerate(array):
            for column in np.flatnonzero(np.abs(line.astype(np.float64)) >= _EXACT_INTEGERS):
                _number(int(line[column]), name, row, int(column))
    with np.errstate(over="ignore"):
        return array.astype(np.float64, copy=False)


def _number(cell: Any, name: Callable[[int, int], str], row: int, column: int) -> float:
    def refuse(problem: str, *mends: Mend) -> NoReturn:
        raise InputError(f"{name(row, column)} {problem}", *mends)

    if type(cell) is float:
        return cell
    if cell is None or type(cell).__name__ in ("NAType", "NaTType", "MaskedConstant"):
        return np.nan
    if isinstance(cell, str) and cell.strip().lower() in PLACEHOLDERS:
        return np.nan
    if isinstance(cell, str | bytes):
        refuse(f"holds the text {_shown(cell)}, and must be a number. Correct it.", AS_ATTRIBUTES)
    if isinstance(cell, complex | np.complexfloating):
        refuse(f"is complex ({cell}). Pass real numbers, such as matrix.real or abs(matrix).")
    if _is_row(cell):
        refuse("holds several values, so the matrix is ragged. Put one number in each cell.")
    if not isinstance(cell, numbers.Number | np.bool_) or isinstance(cell, np.timedelta64):
        refuse(f"holds a value of type {type(cell).__name__}. Put a number there.")
    try:
        value = float(cell)  # type: ignore[arg-type]
    except (OverflowError, ValueError):
        refuse("holds a number that float64 can't hold. Scale the matrix down.")
    if isinstance(cell, numbers.Integral) and int(value) != int(cell):
        refuse(
            f"holds the integer {_shown(int(cell))}, which float64 can't hold exactly. Subtract a "
            "constant, or convert to float if rounding is harmless. To forbid a cell, make it "
            "infinite."
        )
    return value


def _cell_name(row: int, column: int, names: Names = None, column_names: Names = None) -> str:
    place = f"Cell ({row}, {column})"
    if names is None and column_names is None:
        return place
    row_name = row if names is None else _shown(names[row])
    column_name = column if column_names is None else _shown(column_names[column])
    return f"{place}, in row {row_name} and column {column_name},"


def _shown(value: Any) -> str:
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:59]}…"
