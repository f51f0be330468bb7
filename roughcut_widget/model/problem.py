"""A checked matrix, with all that is known about its rows and columns."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any
from weakref import WeakValueDictionary, finalize

import numpy as np

from .arrays import Bools, Floats, Ints, frozen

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
    capacities
        How many rows each of the user's columns takes, or ``None`` if each takes one. A column
        stands that many times in ``values``, side by side, each time under its own name.
    """

    values: Floats
    names: tuple[str, ...] | None = None
    column_names: tuple[str, ...] | None = None
    forbidden: Bools | None = None
    dummy_rows: tuple[int, ...] = ()
    dummy_columns: tuple[int, ...] = ()
    capacities: tuple[int, ...] | None = None

    @classmethod
    def padded(cls, block: Floats, **fields: Any) -> Problem:
        """A problem whose dummies' zeros are not stored until ``values`` is asked for."""
        (rows, columns), size = block.shape, max(block.shape)
        dummies = tuple(range(rows, size)), tuple(range(columns, size))
        problem = cls(block, dummy_rows=dummies[0], dummy_columns=dummies[1], **fields)
        if rows != columns:
            vars(problem)["block"] = vars(problem).pop("values")
        return problem

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Floats:
            if name != "values" or "block" not in vars(self):
                raise AttributeError(f"A Problem has no attribute {name!r}.")
            values = np.zeros(self.shape)
            values[: self.block.shape[0], : self.block.shape[1]] = self.block
            vars(self)["values"] = frozen(values)
            del vars(self)["block"]
            return self.values

    @cached_property
    def block(self) -> Floats:
        """``values`` less the dummy rows and columns."""
        size = len(self.values)
        return self.values[: size - len(self.dummy_rows), : size - len(self.dummy_columns)]

    def __len__(self) -> int:
        return int(max(self.block.shape))

    def cells(self, rows: Ints, columns: Ints) -> Floats:
        """``values[rows, columns]``, without building the dummies. Column -1 gives 0."""
        real = (rows < self.block.shape[0]) & (columns >= 0) & (columns < self.block.shape[1])
        values = np.zeros(len(rows))
        values[real] = self.block[rows[real], columns[real]]
        return values

    @cached_property
    def real_columns(self) -> Ints:
        """For each column here, the user's column that it is a place in. Dummies count on."""
        if self.capacities is None:
            return frozen(np.arange(len(self)))
        places = [*self.capacities, *[1] * len(self.dummy_columns)]
        return frozen(np.repeat(np.arange(len(places)), places))

    @cached_property
    def first_places(self) -> Ints:
        """For each of the user's columns, the first column here that stands for it."""
        real = self.real_columns[: self.block.shape[1]]
        return frozen(np.flatnonzero(np.diff(real, prepend=-1)))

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
        return float(max(self.block.max(), -self.block.min()))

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
        real = column if self.capacities is None else self.real_columns[column]
        if self.column_names is None or not self.column_names[column].strip():
            return str(real)
        name = self.column_names[column]
        return f"{name} ({real})" if name in self._repeated[1] else name

    @cached_property
    def _repeated(self) -> list[set[str]]:
        columns = dict(zip(self.real_columns.tolist(), self.column_names or (), strict=False))
        axes = Counter(self.names or ()), Counter(columns.values())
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
