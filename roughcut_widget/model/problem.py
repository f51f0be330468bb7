"""A checked matrix, with all that is known about its rows and columns."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any
from weakref import WeakValueDictionary, finalize

import numpy as np

from .arrays import Bools, Floats

if TYPE_CHECKING:
    import pandas as pd

_SEEN: WeakValueDictionary[int, Problem] = WeakValueDictionary()


@dataclass(frozen=True, eq=False, repr=False)
class Problem:
    """A square matrix that has passed the checks. It is accepted wherever a matrix is.

    Attributes
    ----------
    values
        Finite, float64, C-ordered, read-only and shared with no caller.
    names, column_names
        One string per row and per column, or ``None``. Names may repeat.
    forbidden
        Which cells hold a penalty in place of a value, or ``None`` if none does.
    dummy_rows, dummy_columns
        The rows or columns of zeros that ``balance`` added last.
    """

    values: Floats
    names: tuple[str, ...] | None = None
    column_names: tuple[str, ...] | None = None
    forbidden: Bools | None = None
    dummy_rows: tuple[int, ...] = ()
    dummy_columns: tuple[int, ...] = ()

    def __len__(self) -> int:
        return len(self.values)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        values = np.asarray(self.values, dtype=dtype)
        return values.copy() if copy else values

    def __repr__(self) -> str:
        forbidden = 0 if self.forbidden is None else int(self.forbidden.sum())
        return (
            f"<Problem {len(self)} × {len(self)}, dummy rows: {len(self.dummy_rows)}, "
            f"dummy columns: {len(self.dummy_columns)}, forbidden cells: {forbidden}>"
        )

    @property
    def shape(self) -> tuple[int, int]:
        return len(self), len(self)

    @cached_property
    def scale(self) -> float:
        """The largest absolute value."""
        return float(max(self.values.max(), -self.values.min()))

    def with_scale(self, scale: float) -> Problem:
        """This problem, spared the pass that finds ``scale``, which the checks already know."""
        vars(self)["scale"] = scale
        return self

    def row_name(self, row: int) -> str:
        """What a sentence calls this row. A repeated or blank name gets its position."""
        if self.names is None or not self.names[row].strip():
            return f"row {row}"
        name = self.names[row]
        return f"{name} (row {row})" if name in self._repeated[0] else name

    def column_name(self, column: int) -> str:
        """What a sentence calls this column, after the word "column"."""
        if self.column_names is None or not self.column_names[column].strip():
            return str(column)
        name = self.column_names[column]
        return f"{name} ({column})" if name in self._repeated[1] else name

    @cached_property
    def _repeated(self) -> list[set[str]]:
        axes = Counter(self.names or ()), Counter(self.column_names or ())
        return [{name for name, count in axis.items() if count > 1} for axis in axes]

    def to_frame(self) -> pd.DataFrame:
        """The values under their names."""
        import pandas as pd

        return pd.DataFrame(
            self.values.copy(),
            index=None if self.names is None else list(self.names),
            columns=None if self.column_names is None else list(self.column_names),
        )

    def lend(self) -> Floats:
        """A plain, writable copy for a user's solver, which ``recall`` traces back to here."""
        array = self.values.copy()
        self.remember(array)
        return array

    def remember(self, array: Floats) -> None:
        """Let ``recall(array)`` return this problem for as long as the two are equal."""
        _SEEN[id(array)] = self
        finalize(array, _SEEN.pop, id(array), None)


def recall(matrix: object) -> Problem | None:
    """The problem behind an array, so that states made from it share one copy and its names."""
    if isinstance(matrix, Problem):
        return matrix
    problem = _SEEN.get(id(matrix))
    if problem is not None and np.array_equal(np.asarray(matrix), problem.values):
        return problem
    return None
