"""Changes to a matrix, made on the user's own rectangle so that the balancing is done afresh."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ..inputs.balance import balance, balanced, rectangle
from ..model.arrays import Floats
from ..model.errors import InputError
from ..model.grids import Grid
from ..model.problem import Problem
from ..model.wording import counted

Names = tuple[str, ...] | None
#: An object is a row together with the column in the same place.
Part = Literal["object", "row", "column"]


def own_shape(problem: Problem) -> tuple[int, int]:
    """The numbers of rows and of columns that are not dummies."""
    rows, columns = problem.block.shape
    return rows, columns


def has_objects(problem: Problem) -> bool:
    """Whether each row and the column in the same place stand for one thing."""
    rows, columns = own_shape(problem)
    is_plain = rows == columns and problem.capacities is None
    return is_plain and problem.column_names in (None, problem.names)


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
    #: As on a problem. ``values`` has each column once, and the methods take any of its places.
    capacities: tuple[int, ...] | None = None

    @classmethod
    def of(cls, problem: Problem) -> Draft:
        values, names, column_names, _ = rectangle(problem, np.inf)
        return cls(values, names, column_names, problem.capacities)

    def problem(self, *, maximize: bool) -> Problem:
        """The checked square matrix, with the dummies and the penalty that this direction needs."""
        values = np.where(np.isinf(self.values), -np.inf if maximize else np.inf, self.values)
        grid = Grid(values, self.names, self.column_names)
        if self.capacities is None:
            return balance(grid, maximize=maximize)
        return balanced(grid, maximize, self.capacities)

    def with_block(self, row: int, column: int, block: Floats) -> Draft:
        """A copy with ``block`` written in, its top left corner at this cell."""
        column = self._real(column)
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
        capacities = self.capacities and self.capacities + (1,) * (part != "row")
        return Draft(values, names, column_names, capacities)

    def without(self, part: Part, index: int) -> Draft:
        """A copy less one row, one column, or both."""
        values, names = self.values, [self.names, self.column_names]
        capacities = self.capacities
        if capacities and part != "row":
            index = self._real(index)
            capacities = capacities[:index] + capacities[index + 1 :]
        for axis, side in enumerate(("row", "column")):
            if part in (side, "object"):
                self._check(side, index)
                if values.shape[axis] == 1:
                    raise InputError(f"This is the only {part}. Add another before removing it.")
                values = np.delete(values, index, axis)
                if (old := names[axis]) is not None:
                    names[axis] = old[:index] + old[index + 1 :]
        return Draft(values, names[0], names[1], capacities)

    def _real(self, column: int) -> int:
        if self.capacities is None or column < 0:
            return column
        return int(np.searchsorted(np.cumsum(self.capacities), column, side="right"))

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
