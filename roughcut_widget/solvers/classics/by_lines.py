"""The Hungarian method as it is done on paper: cover the zeros with the fewest lines."""

from collections.abc import Iterator

import numpy as np

from ...model.arrays import Bools
from ...model.pencil import Cell, Pencil
from ...model.problem import Problem
from ...model.state import Method, State
from ...model.wording import counted, number
from .tableau import LINES
from .zeros import Search, ZeroBoard

METHOD = Method(
    LINES,
    (
        "make the table square, and penalise any forbidden cell",
        "if maximising: subtract every cell from the largest",
        "subtract each row's smallest value from that row",
        "subtract each column's smallest value from that column",
        "box zeros, no two in a row or column",
        "while some row has no box: tick those rows, and",
        "    tick each column with a zero in a ticked row",
        "    tick each row with a box in a ticked column; repeat",
        "    if a ticked column has no box: swap boxes along the path",
        "    else: draw lines through unticked rows and ticked columns",
        "        find the smallest uncovered value",
        "        subtract it where uncovered, add it where lines cross",
        "stop: it takes a line for every row, so the boxes are optimal",
    ),
)
_START, _REGRETS, _ROWS, _COLUMNS, _PICK, _ROOTS, _TICK_COLUMNS, _TICK_ROWS = range(8)
_SWAP, _COVER, _SMALLEST, _ADJUST, _STOP = range(8, 13)


def independent_zeros(zeros: Bools) -> Iterator[Cell]:
    """Zeros with no row or column in common, each from the line that has the fewest left.

    This is the textbooks' rule. It can fall short of the most possible, which a path then mends.

    >>> list(independent_zeros(np.array([[True, True], [True, False]])))
    [(1, 0), (0, 1)]
    """
    zeros, size = zeros.copy(), len(zeros)
    counts = np.concatenate([zeros.sum(axis=1), zeros.sum(axis=0)])
    while counts.any():
        line = int(np.where(counts > 0, counts, size + 1).argmin())
        row = line if line < size else int(zeros[:, line - size].argmax())
        column = line - size if line >= size else int(zeros[row].argmax())
        yield row, column
        counts -= np.concatenate([zeros[:, column], zeros[row]])
        counts[row] = counts[size + column] = 0
        zeros[row] = zeros[:, column] = False


class ByLines:
    def __init__(self, problem: Problem, maximize: bool) -> None:
        self._board = ZeroBoard(problem, maximize, METHOD)
        self._size = len(problem)

    def run(self) -> Iterator[State]:
        board = self._board
        yield from self._prepare()
        yield from self._reduce()
        yield self._pick()
        while (board.column_of < 0).any():
            yield from self._box_one_more()
        yield board.state(
            "select",
            _STOP,
            "Every row has a box, and no line can cover two boxes. So covering the zeros takes "
            f"{counted(self._size, 'line')}, one for each row, and no more adjusting is needed.",
            Pencil("cover"),
            covered_rows=tuple(range(self._size)),
        )
        yield board.optimal(
            _STOP,
            "The boxes add up to 0 here, and no cell is below 0. So their total in the original "
            f"table, {board.total_text()}, is the {board.word('largest', 'smallest')} possible.",
        )

    def _prepare(self) -> Iterator[State]:
        board, problem = self._board, self._board.problem
        yield board.state(
            "start",
            _START,
            f"Seek the {board.word('largest', 'smallest')} total, with one cell in each row and "
            "column. Taking a number off a whole row or column changes every total alike.",
            Pencil("start"),
        )
        if count := len(problem.dummy_rows) + len(problem.dummy_columns):
            short, long = ("row", "column") if problem.dummy_rows else ("column", "row")
            yield board.state(
                "select",
                _START,
                f"There are more {long}s than {short}s, so add {counted(count, f'dummy {short}')} "
                f"of zeros to make a square. A {long} that gets a dummy is left out.",
                Pencil("dummies"),
            )
        if problem.forbidden is not None and problem.forbidden.any():
            penalty = problem.values.flat[problem.forbidden.argmax()]
            yield board.state(
                "select",
                _START,
                "Give each forbidden cell a "
                f"{board.word('value', 'cost')} of {number(penalty)}: so "
                f"{board.word('low', 'high')} that the best assignment avoids any that it can.",
                Pencil("forbid"),
            )
        if board.maximize:
            largest = board.row_bests.max()
            board.profits, board.bound = board.zeros() + largest, self._size * largest
            yield board.state(
                "subtract",
                _REGRETS,
                f"The method minimises, so subtract every cell from the largest, "
                f"{number(float(largest))}. The smallest total of these regrets is the largest "
                "total of the values.",
                Pencil("regrets"),
            )

    def _reduce(self) -> Iterator[State]:
        board = self._board
        smallest = board.profits - board.row_bests
        board.reduce_rows()
        message = "Every row's smallest value is 0 already, so there is nothing to subtract."
        if lacking := np.flatnonzero(smallest != 0).tolist():
            message = (
                "Subtract each row's smallest value from that row, such as "
                f"{number(float(smallest[lacking[0]]))} from {board.row_names(lacking[:1])}. "
                "Now every row has a zero."
            )
        yield board.state("subtract", _ROWS, message, Pencil("reduce_rows"))
        message = "Every column has a zero already, so there is nothing to subtract."
        if lacking := board.reduce_columns():
            message = (
                "Subtract each column's smallest value from that column, such as "
                f"{number(float(-board.prices[lacking[0]]))} from "
                f"{board.column_names(lacking[:1])}. Now every column has a zero too."
            )
        yield board.state("subtract", _COLUMNS, message, Pencil("reduce_columns"))

    def _pick(self) -> State:
        board = self._board
        zeros = np.zeros((self._size, self._size), dtype=bool)
        for row in np.flatnonzero(board.column_of < 0).tolist():
            zeros[row] = (board.gaps(row) <= board.tolerance) & (board.row_of < 0)
        cells = tuple(independent_zeros(zeros))
        message = (
            "Box zeros, no two in a row or column, always from the row or column with the "
            "fewest free zeros."
        )
        if board.iteration:
            message = (
                f"Box the new zero at {self._place(cells[0])}: its row and column have no box."
                if len(cells) == 1
                else f"Box {len(cells):,} new zeros, whose rows and columns have no box."
            )
        for cell in cells:
            board.augment([cell])
        rows = tuple(row for row, _ in cells)
        pencil = Pencil("pick", cells=cells)
        return board.state("assign", _PICK, f"{message} {self._tally()}", pencil, rows=rows)

    def _box_one_more(self) -> Iterator[State]:
        """Tick, cover and adjust until another row can have a box."""
        board = self._board
        roots = np.flatnonzero(board.column_of < 0).tolist()
        search = Search(board, roots)
        yield board.state(
            "select",
            _ROOTS,
            f"To find the fewest lines that cover the zeros, first tick each row with no box: "
            f"{board.row_names(roots)}.",
            search.pencil("tick_rows"),
        )
        while True:
            gap, columns = search.nearest()
            free = [column for column in columns if board.row_of[column] < 0]
            if gap > board.tolerance:
                yield from self._cover_and_adjust(search, gap, columns)
                if any(board.column_of[row] < 0 for row, _ in search.leading_to(free)):
                    yield self._pick()
                    return
            yield self._tick_columns(search, columns)
            if free:
                yield from self._swap(search, free[0])
                return
            yield self._tick_rows(search, columns)

    def _tick_columns(self, search: Search, columns: list[int]) -> State:
        board = self._board
        for column in columns:
            search.tick_column(column)
        return board.state(
            "select",
            _TICK_COLUMNS,
            f"Tick each column that has a zero in a ticked row: {board.column_names(columns)}.",
            search.pencil("tick_columns", search.leading_to(columns)),
        )

    def _tick_rows(self, search: Search, columns: list[int]) -> State:
        board = self._board
        boxes = sorted((int(board.row_of[column]), column) for column in columns)
        rows = [row for row, _ in boxes]
        for row in rows:
            search.tick_row(row)
        return board.state(
            "select",
            _TICK_ROWS,
            f"Tick each row that has its box in a ticked column: {board.row_names(rows)}.",
            search.pencil("tick_rows", tuple(boxes)),
        )

    def _cover_and_adjust(self, search: Search, gap: float, columns: list[int]) -> Iterator[State]:
        board, lines, amount = self._board, search.lines(), float(gap)
        yield board.state(
            "select",
            _COVER,
            "Nothing more can be ticked. Draw lines through the unticked rows and the ticked "
            f"columns. That covers every zero with {counted(board.iteration, 'line')}, fewer than "
            f"{self._size:,}, so a new zero is needed.",
            search.pencil("cover"),
            **lines,
        )
        cells = tuple(
            (row, columns[at])
            for row in sorted(search.rows)
            for at in np.flatnonzero(board.gaps(row)[columns] <= gap + board.tolerance).tolist()
        ) or search.leading_to(columns)
        others = f", and in {counted(len(cells) - 1, 'more cell')}" if cells[1:] else ""
        yield board.state(
            "select",
            _SMALLEST,
            f"The smallest value that no line covers is {number(amount)}, at "
            f"{self._place(cells[0])}{others}.",
            search.pencil("smallest", cells, amount=amount),
            **lines,
        )
        search.adjust(gap)
        yield board.state(
            "subtract",
            _ADJUST,
            f"Subtract the smallest uncovered value, {number(amount)}, from every uncovered cell, "
            f"and add it where two lines cross. That makes {counted(len(cells), 'new zero')}. "
            "The boxes and ticks stay.",
            search.pencil("adjust", cells, amount=amount),
        )

    def _swap(self, search: Search, column: int) -> Iterator[State]:
        board, path = self._board, search.path_to(column)
        rows = tuple(row for row, _ in path[::2])
        moves = [
            f"{board.row_names([row])} will {'move to' if at else 'take'} "
            f"{board.column_names([new])}"
            for at, (row, new) in enumerate(path[::2])
        ]
        if len(moves) > 3:
            moves[1:-1] = [f"{len(moves) - 2:,} rows will make way"]
        yield board.state(
            "select",
            _SWAP,
            f"Ticked {board.column_names([column])} has no box, so a path of zeros "
            f"makes room: {'; '.join(moves)}.",
            search.pencil("path", path=path),
        )
        board.augment(path)
        yield board.state(
            "assign",
            _SWAP,
            f"Swap along the path: box its {counted(len(rows), 'plain zero')}, unbox the "
            f"{'other' if len(rows) == 2 else f'other {len(rows) - 1:,}'}, and rub out the ticks. "
            f"{self._tally()}",
            Pencil("augment", cells=path),
            rows=rows,
        )

    def _place(self, cell: Cell) -> str:
        return f"{self._board.row_names([cell[0]])}, {self._board.column_names([cell[1]])}"

    def _tally(self) -> str:
        return f"Rows with a box: {self._board.iteration:,} of {self._size:,}."
