"""The Hungarian method: make zeros by shifting rows and columns, and assign along the zeros."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...model.arrays import Floats
from ...model.checks import as_problem
from ...model.state import Method, State, Stop
from ...model.wording import counted, number
from .board import Board

METHOD = Method(
    "Hungarian method",
    (
        "start with no row assigned",
        "subtract each row's best value from that row",
        "subtract each column's best value from that column",
        "give each row in turn a free zero, if it has one",
        "while some row has no column:",
        "    follow its zeros, and the zeros of the rows that hold them",
        "    while none is free: shift those rows and columns to make a new zero",
        "    move each row on the path along to its next zero",
        "stop: every row is on a zero, which is optimal",
    ),
)
_START, _ROWS, _COLUMNS, _GREEDY, _, _FOLLOW, _SHIFT, _MOVE, _STOP = range(9)


def hungarian(matrix: Any, *, maximize: bool = True) -> Iterator[State]:
    """The steps of the Hungarian method, which always ends at the optimum.

    Subtracting one number from a whole row or column changes every assignment's total alike.
    The method subtracts until no cell is better than zero and each row can have a zero of its
    own. A state's ``matrix`` shows the zeros, ``row_offsets`` and ``offsets`` are the duals, and
    ``iteration`` counts the rows assigned. The objective is the total of those rows alone.

    Parameters
    ----------
    matrix
        A square matrix, as for ``steps``. It is checked at once; states are computed as needed.
    maximize
        Whether to seek the largest total, or the smallest.

    Examples
    --------
    >>> *_, last = hungarian([[7, 9, 2], [4, 8, 7], [9, 4, 5]])
    >>> last.assignment.tolist(), last.objective, last.stop
    ([1, 2, 0], 25.0, 'optimal')
    """
    return _Hungarian(Board(as_problem(matrix), maximize, METHOD)).run()


class _Hungarian:
    def __init__(self, board: Board) -> None:
        self._board = board
        self._size = len(board.problem)
        self._best = board.word("largest", "smallest")
        # The rows' offsets, less the best cells that `Board.gains` has already taken off.
        self._shifts: Floats = np.zeros(self._size)

    def run(self) -> Iterator[State]:
        board = self._board
        yield board.state(
            "start",
            _START,
            "No row has a column yet. Shifting a whole row or column changes every total alike, "
            f"so the assignment with the {self._best} total stays the same.",
        )
        yield self._reduce_rows()
        yield self._reduce_columns()
        yield self._take_free_zeros()
        for row in np.flatnonzero(board.column_of < 0).tolist():
            yield from self._place(row)
        yield board.state(
            "stop",
            _STOP,
            f"Every row is on a zero and no cell is {board.word('above', 'below')} zero, so the "
            f"total, {board.total_text()}, is the {self._best} possible.{board.caveats(True)}",
            stop=Stop.OPTIMAL,
        )

    def _gaps(self, row: int) -> Floats:
        """How far each of a row's working cells is from zero."""
        gaps: Floats = self._shifts[row] + self._board.prices - self._board.gains(row)
        return gaps

    def _reduce_rows(self) -> State:
        board = self._board
        board.profits = board.row_bests
        return board.state(
            "subtract",
            _ROWS,
            f"Subtract each row's {self._best} value from that row, such as "
            f"{number(board.sign * board.profits[0])} from {board.row_names([0])}. "
            "Each row's best cell is now zero.",
            rows=tuple(range(self._size)),
        )

    def _reduce_columns(self) -> State:
        board = self._board
        bests = board.gains(0)
        for row in range(1, self._size):
            np.maximum(bests, board.gains(row), out=bests)
        board.prices = bests
        lacking = np.flatnonzero(bests < -board.tolerance).tolist()
        message = "Every column has a zero already, so there is nothing to subtract."
        if lacking:
            example = number(board.sign * bests[lacking[0]])
            message = (
                f"There is no zero in {counted(len(lacking), 'column')}. Subtract each column's "
                f"{self._best} value from that column, such as {example} from "
                f"{board.column_names(lacking[:1])}, and every column has one."
            )
        return board.state("subtract", _COLUMNS, message)

    def _take_free_zeros(self) -> State:
        board = self._board
        for row in range(self._size):
            gaps = np.where(board.row_of < 0, self._gaps(row), np.inf)
            if (zeros := gaps <= board.tolerance).any():
                board.give(row, int(zeros.argmax()))
        placed = np.flatnonzero(board.column_of >= 0).tolist()
        left = np.flatnonzero(board.column_of < 0).tolist()
        board.iteration = len(placed)
        outcome = f"leaves none for {board.row_names(left)}" if left else "leaves no row out"
        return board.state(
            "assign",
            _GREEDY,
            "Each row in turn takes its first zero in a free column. That places "
            f"{counted(len(placed), 'row')}, and {outcome}.",
            rows=tuple(placed),
        )

    def _place(self, root: int) -> Iterator[State]:
        """Search from a free row until a path of zeros ends in a free column, then use it."""
        board = self._board
        rows, columns = [root], list[int]()
        # For each column not yet reached: its least gap from the rows reached, and in which row.
        gaps, via = self._gaps(root), np.full(self._size, root)
        reached = np.zeros(self._size, dtype=bool)
        explained = False
        while True:
            gap = float(gaps.min())
            nearest = gaps <= max(gap, 0) + board.tolerance
            free = nearest & (board.row_of < 0)
            column = int((free if free.any() else nearest).argmax())
            if gap > board.tolerance:
                # Later dead ends of one search differ little, so the shift alone shows them.
                if not explained:
                    yield self._blocked(rows, columns)
                explained = True
                self._shifts[rows] -= gap
                board.prices[columns] += gap
                gaps -= gap
                yield self._shifted(rows, columns, gap, int(via[column]), column)
            if (holder := int(board.row_of[column])) < 0:
                break
            rows.append(holder)
            columns.append(column)
            reached[column], gaps[column] = True, np.inf
            own = self._gaps(holder)
            closer = (own < gaps) & ~reached
            gaps[closer], via[closer] = own[closer], holder
        path = []
        while column >= 0:
            row = int(via[column])
            vacated = int(board.column_of[row])
            board.give(row, column)
            path.append(row)
            column = vacated
        board.iteration += 1
        yield self._moved(path[::-1])

    def _blocked(self, rows: list[int], columns: list[int]) -> State:
        board = self._board
        message = f"Next is {board.row_names(rows)}, which has no zero left to take."
        if columns:
            message = (
                f"Between them, {board.row_names(rows)} have zeros only in "
                f"{board.column_names(columns)}: {len(rows):,} rows for "
                f"{counted(len(columns), 'column')}. A new zero is needed."
            )
        return board.state("select", _FOLLOW, message, rows=tuple(rows))

    def _shifted(
        self, rows: list[int], columns: list[int], gap: float, row: int, column: int
    ) -> State:
        board = self._board
        board.profits = board.row_bests + self._shifts
        towards, away = board.word("Raise", "Lower"), board.word("lower", "raise")
        message = f"{towards} {board.row_names(rows)} by {number(gap)}"
        if len(rows) > 2:
            message = f"{towards} the {len(rows):,} rows reached by {number(gap)}"
        if columns:
            held = f"their {len(columns):,} columns" if columns[1:] else board.column_names(columns)
            message += f", and {away} {held} to match"
        message += f". Now {board.row_names([row])} has a zero in {board.column_names([column])}."
        single = {"column": columns[0], "amount": gap} if len(columns) == 1 else {}
        return board.state("subtract", _SHIFT, message, rows=tuple(rows), **single)

    def _moved(self, path: list[int]) -> State:
        board = self._board
        first, *others = path
        taken = [board.column_names([int(board.column_of[row])]) for row in (first, path[-1])]
        message = f"Give {board.row_names([first])} its zero in {taken[0]}"
        if not others:
            message += ", which is free"
        elif len(others) == 1:
            message += f"; {board.row_names(others)} makes way, to its zero in {taken[1]}"
        else:
            message += f"; {len(others):,} rows make way from zero to zero, the last to {taken[1]}"
        message += f". That is {board.iteration:,} of {self._size:,} rows placed."
        return board.state("assign", _MOVE, message, rows=tuple(path))
