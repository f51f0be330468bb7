"""What the classic methods share: a partial assignment, the offsets, and snapshots of them."""

from typing import Any

import numpy as np

from ...model.arrays import Floats, Versioned
from ...model.checks import check_direction, checked_flag
from ...model.options import ROUNDING
from ...model.problem import Problem
from ...model.state import Method, Phase, State
from ...model.wording import counted, listed, number


class Board:
    """A run in progress. The methods always maximise; the states are in the user's sign.

    Attributes
    ----------
    column_of, row_of
        The assignment, from each side, with -1 for none.
    prices, profits
        The offsets of the columns and of the rows, as gains.
    spread
        The widest gap between two cells of one row.
    """

    def __init__(self, problem: Problem, maximize: bool, method: Method) -> None:
        self.maximize = checked_flag("maximize", maximize)
        check_direction(problem, self.maximize)
        size = len(problem)
        self.problem = problem
        self.sign = 1.0 if maximize else -1.0
        self.column_of = np.full(size, -1, dtype=np.intp)
        self.row_of = np.full(size, -1, dtype=np.intp)
        self.prices: Floats = np.zeros(size)
        self.profits: Floats = np.zeros(size)
        self.iteration = 0
        highest, lowest = problem.values.max(axis=1), problem.values.min(axis=1)
        self.row_bests: Floats = highest if maximize else -lowest
        self.spread = float((highest - lowest).max())
        self.tolerance = ROUNDING * self.spread
        self._method = method
        self._assignment = Versioned(self.column_of)
        self._offsets = self._row_offsets = Versioned(self.prices)

    def gains(self, row: int) -> Floats:
        """A row's cells, less its best one, so that a large common part costs no precision."""
        gains: Floats = self.sign * self.problem.values[row] - self.row_bests[row]
        return gains

    def give(self, row: int, column: int) -> None:
        self.column_of[row], self.row_of[column] = column, row

    def total(self) -> float:
        rows = np.flatnonzero(self.column_of >= 0)
        return float(self.problem.values[rows, self.column_of[rows]].sum())

    def state(self, phase: Phase, line: int, message: str, **fields: Any) -> State:
        self._assignment = self._assignment.becoming(self.column_of)
        # Adding zero turns -0.0 into 0.0.
        self._offsets = self._offsets.becoming(self.sign * self.prices + 0.0)
        self._row_offsets = self._row_offsets.becoming(self.sign * self.profits + 0.0)
        return State.of(
            problem=self.problem,
            objective=self.total(),
            phase=phase,
            iteration=self.iteration,
            maximize=self.maximize,
            method=self._method,
            line=line,
            _assignment=self._assignment,
            _offsets=self._offsets,
            _row_offsets=self._row_offsets,
            _message=message,
            **fields,
        )

    def word(self, maximising: str, minimising: str) -> str:
        return maximising if self.maximize else minimising

    def row_names(self, rows: list[int]) -> str:
        return listed([self.problem.row_name(row) for row in rows], most=3)

    def column_names(self, columns: list[int]) -> str:
        names = listed([self.problem.column_name(column) for column in columns], most=3)
        return f"column {names}" if len(columns) == 1 else f"columns {names}"

    def total_text(self) -> str:
        total = self.total()
        # What is left of a sum that cancels is rounding, and would read as 1.1e-16.
        return number(0.0 if abs(total) <= min(self.tolerance, 1e-9) else total, 4)

    def caveats(self, optimal: bool) -> str:
        """Sentences on the rows that end on a forbidden cell or with a dummy, if any do."""
        problem, text = self.problem, ""
        if problem.forbidden is not None:
            stuck = problem.forbidden[np.arange(len(problem)), self.column_of]
            if stuck.any():
                mend = "no assignment avoids them all" if optimal else "try a smaller epsilon"
                text += f" It uses {counted(int(stuck.sum()), 'forbidden cell')}: {mend}."
        if problem.dummy_columns:
            rows = sorted(self.row_of[list(problem.dummy_columns)].tolist())
            text += f" Left with a dummy: {self.row_names(rows)}."
        if problem.dummy_rows:
            columns = sorted(self.column_of[list(problem.dummy_rows)].tolist())
            text += f" Left with a dummy: {self.column_names(columns)}."
        return text
