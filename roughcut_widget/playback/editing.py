"""Changes to a matrix, made on the user's own rectangle so that the balancing is done afresh."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import pandas as pd

from ..inputs.balance import balance
from ..model.arrays import Floats
from ..model.errors import InputError
from ..model.problem import Problem
from ..model.wording import counted

Names = tuple[str, ...] | None
#: An object is a row together with the column in the same place.
Part = Literal["object", "row", "column"]


def own_shape(problem: Problem) -> tuple[int, int]:
    """The numbers of rows and of columns that are not dummies."""
    return len(problem) - len(problem.dummy_rows), len(problem) - len(problem.dummy_columns)


def has_objects(problem: Problem) -> bool:
    """Whether each row and the column in the same place stand for one thing."""
    rows, columns = own_shape(problem)
    return rows == columns and problem.column_names in (None, problem.names)


@dataclass(frozen=True, eq=False)
class Draft:
    """A matrix with no dummies and no penalty: either infinity marks a forbidden cell.

    >>> draft = Draft.of(balance([[4, 5, 1], [3, -np.inf, 2]]))
    >>> draft.without("column", 2).problem(maximize=False)
    <Problem 2 × 2, dummy rows: 0, dummy columns: 0, forbidden cells: 1>
    """

    values: Floats
    names: Names = None
    column_names: Names = None

    @classmethod
    def of(cls, problem: Problem) -> Draft:
        rows, columns = own_shape(problem)
        values = problem.values[:rows, :columns]
        if problem.forbidden is not None:
            values = np.where(problem.forbidden[:rows, :columns], np.inf, values)
        names, column_names = problem.names, problem.column_names
        return cls(values, names and names[:rows], column_names and column_names[:columns])

    def problem(self, *, maximize: bool) -> Problem:
        """The checked square matrix, with the dummies and the penalty that this direction needs."""
        values = np.where(np.isinf(self.values), -np.inf if maximize else np.inf, self.values)
        frame = pd.DataFrame(
            values,
            index=None if self.names is None else list(self.names),
            columns=None if self.column_names is None else list(self.column_names),
            copy=False,
        )
        return balance(frame, maximize=maximize)

    def with_block(self, row: int, column: int, block: Floats) -> Draft:
        """A copy with ``block`` written in, its top left corner at this cell."""
        self._check("row", row)
        self._check("column", column)
        height, width = block.shape
        below, beside = self.values.shape[0] - row, self.values.shape[1] - column
        if height > below or width > beside:
            raise InputError(
                f"The block is {height:,} × {width:,}, and from this cell there is room for "
                f"{below:,} × {beside:,}. Pick a cell further up or left, or use the block as "
                "the whole matrix."
            )
        values = self.values.copy()
        values[row : row + height, column : column + width] = block
        return replace(self, values=values)

    def with_new(self, part: Part, name: str = "") -> Draft:
        """A copy with a last row of zeros, a last column of zeros, or both."""
        rows, columns = self.values.shape
        names, column_names = self.names, self.column_names
        if part != "column":
            names = _extended(names, rows, name, f"{part} ")
        if part == "column":
            column_names = _extended(column_names, columns, name, "")
        elif part == "object" and column_names == self.names and rows == columns:
            column_names = names
        elif part == "object" and column_names is not None:
            column_names = _extended(column_names, columns, name, "")
        values = np.pad(self.values, ((0, int(part != "column")), (0, int(part != "row"))))
        return Draft(values, names, column_names)

    def without(self, part: Part, index: int) -> Draft:
        """A copy less one row, one column, or both."""
        values, names = self.values, [self.names, self.column_names]
        for axis, side in enumerate(("row", "column")):
            if part in (side, "object"):
                self._check(side, index)
                if values.shape[axis] == 1:
                    raise InputError(f"This is the only {part}. Add another before removing it.")
                values = np.delete(values, index, axis)
                if (old := names[axis]) is not None:
                    names[axis] = old[:index] + old[index + 1 :]
        return Draft(values, *names)

    def _check(self, side: str, index: int) -> None:
        count = self.values.shape[side == "column"]
        if not 0 <= index < count:
            raise InputError(
                f"There is no {side} {index}: the matrix has {counted(count, side)}, from 0. "
                "Pick one of those."
            )


def _extended(names: Names, count: int, name: str, prefix: str) -> Names:
    """Once one line has a name all need one, so the others are called by their positions."""
    if names is None and not name:
        return None
    old = names or tuple(f"{prefix}{at}" for at in range(count))
    return (*old, name or f"{prefix}{count}")
