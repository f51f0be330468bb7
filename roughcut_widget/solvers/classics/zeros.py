"""What both forms of the Hungarian method do: make zeros, and search along them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...model.arrays import Floats
from ...model.pencil import Cell, Pencil
from ...model.problem import Problem
from ...model.state import Method
from .board import Board


class ZeroBoard(Board):
    """A board on which no working cell is better than zero, once the rows are reduced."""

    def __init__(self, problem: Problem, maximize: bool, method: Method) -> None:
        super().__init__(problem, maximize, method)
        # The rows' offsets, less the best cells that `gains` has already taken off.
        self._shifts = self.zeros()

    def gaps(self, row: int) -> Floats:
        """How far each of a row's working cells is from zero."""
        gaps: Floats = self._shifts[row] + self.prices - self.gains(row)
        return gaps

    def reduce_rows(self) -> None:
        self.profits, self.bound = self.row_bests, None
        self.tighten(self._shifts)

    def reduce_columns(self) -> list[int]:
        """Give every column a zero, and return those that had none."""
        bests = self.gains(0).copy()
        for row in range(1, len(self.problem)):
            np.maximum(bests, self.gains(row), out=bests)
        self.prices = bests
        self.tighten(self._shifts)
        return np.flatnonzero(bests < -self.tolerance).tolist()

    def shift(self, rows: list[int], columns: list[int], gap: float) -> None:
        """Bring some rows nearer to zero, and take some columns as far away."""
        self._shifts[rows] -= gap
        self.prices[columns] += gap
        self.profits = self.row_bests + self._shifts
        self.tighten(self._shifts)

    def augment(self, path: Sequence[Cell]) -> None:
        for row, column in path[::2]:
            self.give(row, column)
        self.iteration += 1


class Search:
    """The rows and columns ticked on the way from some unassigned rows, along zeros.

    Attributes
    ----------
    rows, columns
        Those ticked, in order.
    via
        For each column, the ticked row that is nearest to a zero in it.
    """

    def __init__(self, board: ZeroBoard, roots: list[int]) -> None:
        size = len(board.problem)
        self._board = board
        self.rows, self.columns = roots[:1], list[int]()
        self.via = np.full(size, roots[0])
        self._gaps = board.gaps(roots[0])
        self._open = np.ones(size, dtype=bool)
        for row in roots[1:]:
            self.tick_row(row)

    def tick_row(self, row: int) -> None:
        self.rows.append(row)
        own = self._board.gaps(row)
        closer = (own < self._gaps) & self._open
        self._gaps[closer], self.via[closer] = own[closer], row

    def tick_column(self, column: int) -> None:
        self.columns.append(column)
        self._open[column], self._gaps[column] = False, np.inf

    def nearest(self) -> tuple[float, list[int]]:
        """The smallest value in a ticked row and an unticked column, and the columns with it."""
        gap = self._gaps.min()
        return gap, np.flatnonzero(self._gaps <= max(gap, 0) + self._board.tolerance).tolist()

    def leading_to(self, columns: list[int]) -> tuple[Cell, ...]:
        return tuple(zip(self.via[columns].tolist(), columns, strict=True))

    def adjust(self, gap: float) -> None:
        self._board.shift(self.rows, self.columns, gap)
        self._gaps -= gap

    def path_to(self, column: int) -> tuple[Cell, ...]:
        """From an unassigned row to this free column: a zero to take, one to give up, and so on."""
        path = []
        while column >= 0:
            row = int(self.via[column])
            path.append((row, column))
            column = int(self._board.column_of[row])
            path.append((row, column))
        return tuple(path[-2::-1])

    def lines(self) -> dict[str, Any]:
        """A state's fields for lines through the unticked rows and the ticked columns."""
        unticked = sorted(set(range(len(self.via))).difference(self.rows))
        return {"covered_rows": tuple(unticked), "covered_columns": tuple(sorted(self.columns))}

    def pencil(self, action: str, cells: tuple[Cell, ...] = (), **marks: Any) -> Pencil:
        return Pencil(action, tuple(self.rows), tuple(self.columns), cells, **marks)
