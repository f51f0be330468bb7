"""Any kind of objects × attributes table, as columns under their names."""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..model.errors import InputError
from ..model.wording import counted


@dataclass(frozen=True)
class Table:
    """A table whose cells have not been looked at yet.

    Attributes
    ----------
    column
        Gives one column. An unknown cell is ``None`` or NaN.
    numbers
        The whole table as one numeric or sparse array, where it is to hand.
    index_labels
        What the column that ``names`` came from was called.
    """

    shape: tuple[int, int]
    column: Callable[[int], NDArray[Any]]
    numbers: Any = None
    names: tuple[str, ...] | None = None
    column_names: tuple[str, ...] | None = None
    index_labels: tuple[str, ...] = ()

    @property
    def labels(self) -> tuple[str, ...]:
        """What to call each column: its name, or else its position."""
        return self.column_names or tuple(map(str, range(self.shape[1])))


def is_sparse(table: object) -> bool:
    # Nobody can hold a sparse matrix unless SciPy is loaded already.
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(table))


def as_table(table: Any) -> Table:
    """The columns of a pandas, polars or Arrow frame, a sparse matrix, an array or lists."""
    pandas = sys.modules.get("pandas")
    if pandas is not None and isinstance(table, pandas.DataFrame):
        return _from_pandas(table)
    if is_sparse(table):
        return _from_sparse(table)
    if hasattr(table, "column_names") and hasattr(table, "num_rows"):
        return _from_arrow(table)
    if hasattr(table, "get_columns") and hasattr(table, "height"):
        return _from_columns(table.columns, table.get_columns(), table.height)
    if isinstance(table, str | bytes) or hasattr(table, "__fspath__"):
        raise InputError("The table is text or a path. To read a file, pass read_table(path).")
    if isinstance(table, Mapping):
        raise InputError("The table is a dict. Pass pandas.DataFrame(table), or a list of rows.")
    return _from_array(_array(table))


def _from_pandas(frame: Any) -> Table:
    def column(position: int) -> NDArray[Any]:
        series = frame.iloc[:, position]
        if _is_numeric(series.dtype):
            return np.asarray(series)
        cells = np.array(series.to_numpy(dtype=object))
        cells[series.isna().to_numpy()] = None
        return cells

    dtypes = set(frame.dtypes)
    numbers = None
    if dtypes and all(_is_numeric(dtype) for dtype in dtypes):
        numbers = frame.to_numpy(dtype=np.result_type(*dtypes))
    elif dtypes and all(_is_numeric(getattr(dtype, "subtype", None)) for dtype in dtypes):
        numbers = _stored_cells(frame)
    index_labels = tuple(str(name) for name in frame.index.names if name is not None)
    names, column_names = _labels(frame.index), _labels(frame.columns)
    return Table(frame.shape, column, numbers, names, column_names, index_labels)


def _stored_cells(frame: Any) -> Any:
    """A frame of sparse columns as one sparse matrix, if all that it stores is 0s and 1s."""
    from scipy.sparse import csc_array

    arrays = [series.array for _, series in frame.items()]
    if not all(hasattr(array, "sp_values") and not array.fill_value > 0 for array in arrays):
        return None
    cells = np.concatenate([array.sp_values for array in arrays]).astype(float)
    if np.any((cells != 0) & (cells != 1)) or any(array.fill_value < 0 for array in arrays):
        return None
    rows = np.concatenate([array.sp_index.to_int_index().indices for array in arrays])
    starts = np.cumsum([0, *(array.npoints for array in arrays)])
    return csc_array((cells, rows, starts), shape=frame.shape)


def _labels(axis: Any) -> tuple[str, ...] | None:
    if axis.dtype.kind in "iu" and np.array_equal(axis, np.arange(len(axis))):
        return None
    return tuple(
        " / ".join(map(str, label)) if isinstance(label, tuple) else str(label) for label in axis
    )


def _from_arrow(table: Any) -> Table:
    # A table made from pandas carries the index as its last columns.
    if getattr(table.schema, "pandas_metadata", None):
        return _from_pandas(table.to_pandas())
    return _from_columns(table.column_names, table.columns, table.num_rows)


def _from_columns(labels: Sequence[str], columns: Sequence[Any], rows: int) -> Table:
    def column(position: int) -> NDArray[Any]:
        cells = columns[position]
        values = cells.to_pylist() if hasattr(cells, "to_pylist") else cells.to_list()
        return np.fromiter(values, dtype=object, count=rows)

    return Table((rows, len(labels)), column, column_names=tuple(labels))


def _from_sparse(table: Any) -> Table:
    from scipy.sparse import csc_array

    _check_dimensions(table.shape)
    columns = csc_array(table, copy=True)
    columns.sum_duplicates()
    return Table(columns.shape, lambda at: columns[:, [at]].toarray().ravel(), columns)


def _from_array(array: NDArray[Any]) -> Table:
    if array.dtype.names and array.ndim == 1:
        fields = array.dtype.names
        return Table((len(array), len(fields)), lambda at: array[fields[at]], column_names=fields)
    if array.size == 0:
        raise InputError("The table is empty. It needs a row per object, a column per attribute.")
    _check_dimensions(array.shape)
    numbers = array if _is_numeric(array.dtype) else None
    return Table((array.shape[0], array.shape[1]), lambda at: array[:, at], numbers)


def _array(table: Any) -> NDArray[Any]:
    masked = sys.modules.get("numpy.ma")
    if masked is not None and isinstance(table, masked.MaskedArray):
        array = np.asarray(table.data).astype(object)
        array[masked.getmaskarray(table)] = None
        return array
    if not isinstance(table, list | tuple):
        return np.asarray(table)
    lengths = [len(row) if isinstance(row, list | tuple | np.ndarray) else 1 for row in table]
    for row, length in enumerate(lengths):
        if length != lengths[0]:
            raise InputError(
                f"The table is ragged: row {row} has {counted(length, 'cell')}, and row 0 has "
                f"{lengths[0]:,}. Give every row one cell per attribute."
            )
    try:
        array = np.asarray(table)
    except ValueError:
        raise InputError("The table is ragged. Give every cell one number or word.") from None
    return array if _is_numeric(array.dtype) else np.array(table, dtype=object)


def _is_numeric(dtype: Any) -> bool:
    return isinstance(dtype, np.dtype) and dtype.kind in "biuf"


def _check_dimensions(shape: tuple[int, ...]) -> None:
    if len(shape) != 2:
        raise InputError(
            f"The table is {len(shape)}-D, and must be 2-D. Pass a row per object and a column "
            "per attribute, as a DataFrame, an array or a list of lists."
        )
