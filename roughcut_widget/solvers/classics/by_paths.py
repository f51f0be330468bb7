"""The Hungarian method as programs run it: one row at a time, along a path of zeros."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...model.pencil import Cell, Pencil
from ...model.problem import Problem
from ...model.state import Method, State
from ...model.wording import counted, number
from .zeros import Search, ZeroBoard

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


class ByPaths:
    def __init__(self, problem: Problem, maximize: bool) -> None:
        self._board = ZeroBoard(problem, maximize, METHOD)
        self._size = len(problem)
        self._best = self._board.word("largest", "smallest")

    def run(self) -> Iterator[State]:
        board = self._board
        yield board.state(
            "start",
            _START,
            "No row has a column yet. Shifting a whole row or column changes every total alike, "
            f"so the assignment with the {self._best} total stays the same.",
            Pencil("start"),
        )
        yield self._reduce_rows()
        yield self._reduce_columns()
        # Each state waits for the next, so that it can show a path before that is applied.
        waiting = self._take_free_zeros()
        for row in np.flatnonzero(board.column_of < 0).tolist():
            for state in self._place(row):
                if waiting.pencil and state.pencil and state.pencil.action == "augment":
                    waiting = waiting.replace(
                        pencil=replace(waiting.pencil, path=state.pencil.cells)
                    )
                yield waiting
                waiting = state
        yield waiting
        yield board.optimal(
            _STOP,
            f"Every row is on a zero and no cell is {board.word('above', 'below')} zero, so the "
            f"total, {board.total_text()}, is the {self._best} possible.",
        )

    def _reduce_rows(self) -> State:
        board = self._board
        board.reduce_rows()
        return board.state(
            "subtract",
            _ROWS,
            f"Subtract each row's {self._best} value from that row, such as "
            f"{number(float(board.sign * board.profits[0]))} from {board.row_names([0])}. "
            "Each row's best cell is now zero.",
            Pencil("reduce_rows"),
            rows=tuple(range(self._size)),
        )

    def _reduce_columns(self) -> State:
        board = self._board
        message = "Every column has a zero already, so there is nothing to subtract."
        if lacking := board.reduce_columns():
            example = number(float(board.sign * board.prices[lacking[0]]))
            message = (
                f"There is no zero in {counted(len(lacking), 'column')}. Subtract each column's "
                f"{self._best} value from that column, such as {example} from "
                f"{board.column_names(lacking[:1])}, and every column has one."
            )
        return board.state("subtract", _COLUMNS, message, Pencil("reduce_columns"))

    def _take_free_zeros(self) -> State:
        board = self._board
        for row in range(self._size):
            gaps = np.where(board.row_of < 0, board.gaps(row), np.inf)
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
            Pencil("pick", cells=tuple((row, int(board.column_of[row])) for row in placed)),
            rows=tuple(placed),
        )

    def _place(self, root: int) -> Iterator[State]:
        """Search from a free row until a path of zeros ends in a free column, then use it."""
        board = self._board
        search = Search(board, [root])
        explained = False
        while True:
            gap, nearest = search.nearest()
            column = next((c for c in nearest if board.row_of[c] < 0), nearest[0])
            if gap > board.tolerance:
                marks = search.pencil("adjust", search.leading_to(nearest), amount=float(gap))
                # Later dead ends of one search differ little, so the shift alone shows them.
                if not explained:
                    yield self._blocked(search, replace(marks, action="blocked"))
                explained = True
                search.adjust(gap)
                yield self._shifted(search, marks, column)
            if (holder := int(board.row_of[column])) < 0:
                break
            search.tick_column(column)
            search.tick_row(holder)
        path = search.path_to(column)
        board.augment(path)
        yield self._moved(path)

    def _blocked(self, search: Search, pencil: Pencil) -> State:
        board, rows, columns = self._board, search.rows, search.columns
        message = f"Next is {board.row_names(rows)}, which has no zero left to take."
        if columns:
            message = (
                f"Between them, {board.row_names(rows)} have zeros only in "
                f"{board.column_names(columns)}: {len(rows):,} rows for "
                f"{counted(len(columns), 'column')}. A new zero is needed."
            )
        return board.state("select", _FOLLOW, message, pencil, rows=tuple(rows), **search.lines())

    def _shifted(self, search: Search, pencil: Pencil, column: int) -> State:
        board, rows, columns = self._board, search.rows, search.columns
        gap, row = pencil.amount or 0.0, int(search.via[column])
        towards, away = board.word("Raise", "Lower"), board.word("lower", "raise")
        message = f"{towards} {board.row_names(rows)} by {number(gap)}"
        if len(rows) > 2:
            message = f"{towards} the {len(rows):,} rows reached by {number(gap)}"
        if columns:
            held = f"their {len(columns):,} columns" if columns[1:] else board.column_names(columns)
            message += f", and {away} {held} to match"
        message += f". Now {board.row_names([row])} has a zero in {board.column_names([column])}."
        single = {"column": columns[0], "amount": gap} if len(columns) == 1 else {}
        return board.state("subtract", _SHIFT, message, pencil, rows=tuple(rows), **single)

    def _moved(self, cells: tuple[Cell, ...]) -> State:
        board = self._board
        path = [row for row, _ in cells[::2]]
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
        return board.state(
            "assign", _MOVE, message, Pencil("augment", cells=cells), rows=tuple(path)
        )
