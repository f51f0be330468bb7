"""A table that a file gives cell by cell, and that may be far larger than the file."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ...model.errors import InputError
from .limits import check_shape
from .values import axis_of

if TYPE_CHECKING:
    import pandas as pd

_MOST_DENSE_CELLS = 2_000_000


@dataclass
class Scattered:
    """The filled cells. None may be given twice once ``to_frame`` is called.

    Attributes
    ----------
    absent
        What the other cells hold: 0 or NaN.
    is_sparse
        Whether the frame must tell absent cells from stored zeros, as a sparse matrix does.
    """

    shape: tuple[int, int]
    rows: Any
    columns: Any
    values: NDArray[Any]
    names: list[str] | None = None
    column_names: list[str] | None = None
    corner: str = ""
    absent: float = np.nan
    is_sparse: bool = False
    format: str = ""

    def __post_init__(self) -> None:
        check_shape(*self.shape)
        if self.values.dtype.kind not in "biuf":
            raise InputError(
                f"The matrix holds {self.values.dtype.name} values. Save real numbers."
            )

    def first_repeat(self) -> tuple[int, int] | None:
        """The positions of the first cell that is given again, and of its repeat."""
        keys, firsts = self._keys()
        if len(firsts) == len(keys):
            return None
        again = int(np.setdiff1d(np.arange(len(keys)), firsts, assume_unique=True)[0])
        return int(np.argmax(keys == keys[again])), again

    def without_repeats(self) -> Scattered:
        """Each cell as it is first given."""
        kept = self._keys()[1]
        return replace(
            self, rows=self.rows[kept], columns=self.columns[kept], values=self.values[kept]
        )

    def _keys(self) -> tuple[NDArray[np.int64], NDArray[np.intp]]:
        keys = self.rows.astype(np.int64) * self.shape[1] + self.columns
        return keys, np.unique(keys, return_index=True)[1]

    def to_frame(self) -> pd.DataFrame:
        import pandas as pd

        if self.is_sparse or is_mostly_empty(self.shape, len(self.values)):
            frame = self._sparse_frame()
        else:
            is_full = len(self.values) == self.shape[0] * self.shape[1]
            kept = is_full or self.absent == 0
            cells = np.full(self.shape, 0 if kept else np.nan, self.values.dtype if kept else float)
            cells[self.rows, self.columns] = self.values
            frame = pd.DataFrame(cells, copy=False)
        frame.index = axis_of(self.names, self.shape[0]).rename(self.corner or None)
        frame.columns = axis_of(self.column_names, self.shape[1])
        return frame

    def _sparse_frame(self) -> pd.DataFrame:
        import pandas as pd
        from scipy.sparse import csc_matrix

        values = self.values if self.absent == 0 else self.values.astype(float)
        matrix = csc_matrix((values, (self.rows, self.columns)), self.shape)
        accessor: Any = pd.DataFrame.sparse
        frame: pd.DataFrame = accessor.from_spmatrix(matrix)
        wanted = pd.SparseDtype(values.dtype, self.absent)
        if frame.dtypes.iloc[0] == wanted:
            return frame
        # What pandas puts in the absent cells depends on its version and on the values' type.
        arrays: Any = (column.array for _, column in frame.items())
        refilled = (_refilled(array, wanted) for array in arrays)
        return pd.DataFrame(dict(enumerate(refilled)), copy=False)


def _refilled(array: Any, dtype: Any) -> Any:
    make, fill = type(array), dtype.fill_value
    if hasattr(make, "from_indices"):
        indices = array.sp_index.indices
        return make.from_indices(
            array.sp_values, indices=indices, length=len(array), fill_value=fill
        )
    return make(array.sp_values, sparse_index=array.sp_index, dtype=dtype)


def is_mostly_empty(shape: tuple[int, int], filled: int) -> bool:
    """Whether to build every cell would cost much, and out of all proportion to the file."""
    return shape[0] * shape[1] > max(_MOST_DENSE_CELLS, 50 * filled)


def from_sparse(matrix: Any, description: str) -> Scattered:
    """A SciPy sparse matrix."""
    cells = matrix.tocoo()
    values = cells.data.astype(float) if cells.data.dtype == bool else cells.data
    return Scattered(
        cells.shape, cells.row, cells.col, values, absent=0, is_sparse=True, format=description
    )


def coded(names: Iterable[str]) -> tuple[list[str], NDArray[np.intp]]:
    """The distinct names, and the position of each one given.

    They are in order of first appearance or, if they are whole numbers, of size.

    >>> coded("bab")
    (['b', 'a'], array([0, 1, 0]))
    """
    places: dict[str, int] = {}
    codes = np.fromiter((places.setdefault(name, len(places)) for name in names), np.intp)
    distinct = list(places)
    if all(each.isdecimal() and len(each) < 19 for each in distinct):
        order = np.argsort([int(each) for each in distinct], kind="stable")
        return [distinct[at] for at in order], np.argsort(order)[codes]
    return distinct, codes
