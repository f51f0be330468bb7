"""What the classic methods share: a partial assignment, the offsets, and snapshots of them."""

from functools import partial
from typing import Any

import numpy as np

from ...model.arrays import Floats, Versioned, frozen
from ...model.checks import check_direction, checked_flag
from ...model.options import ROUNDING
from ...model.outcome import outcome
from ...model.pencil import Pencil
from ...model.problem import Problem
from ...model.state import Method, Phase, State, Stop
from ...model.wording import listed, number
from .precision import WIDEST_RANGE, fine_gap, fraction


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
    in_fractions
        Whether the numbers here are fractions and not floats, as some cells dwarf the others.
    bound
        The least dual objective so far, as a gain, or ``None`` before there is one.
    """

    def __init__(self, problem: Problem, maximize: bool, method: Method) -> None:
        self.maximize = checked_flag("maximize", maximize)
        check_direction(problem, self.maximize)
        size = len(problem)
        self.problem = problem
        self.sign = 1 if maximize else -1
        self.column_of = np.full(size, -1, dtype=np.intp)
        self.row_of = np.full(size, -1, dtype=np.intp)
        self.iteration = 0
        highest, lowest = problem.values.max(axis=1), problem.values.min(axis=1)
        self.spread = float((highest - lowest).max())
        self.fine_gap = fine_gap(problem)
        self.in_fractions = self.spread / WIDEST_RANGE > self.fine_gap
        self.tolerance = self.scalar(
            ROUNDING * (self.fine_gap if self.in_fractions else self.spread)
        )
        self.row_bests = self.vector(highest if maximize else -lowest)
        self.prices, self.profits = self.zeros(), self.zeros()
        self.bound: float | None = None
        self._gains: dict[int, Floats] = {}
        self._method = method
        self._assignment = Versioned(self.column_of)
        self._offsets = self._row_offsets = Versioned(np.zeros(size))

    def scalar(self, value: float) -> Any:
        """A float in this run's arithmetic."""
        return fraction(value) if self.in_fractions else value

    def vector(self, values: Floats) -> Floats:
        return np.array([*map(fraction, values)], dtype=object) if self.in_fractions else values

    def zeros(self) -> Floats:
        return self.vector(np.zeros(len(self.problem)))

    def gains(self, row: int) -> Floats:
        """A row's cells, less its best one, so that a large common part costs no precision."""
        if row in self._gains:
            return self._gains[row]
        gains: Floats = self.vector(self.sign * self.problem.values[row]) - self.row_bests[row]
        if self.in_fractions:
            self._gains[row] = gains
        return gains

    def give(self, row: int, column: int) -> None:
        self.column_of[row], self.row_of[column] = column, row

    def total(self) -> float:
        rows = np.flatnonzero(self.column_of >= 0)
        return float(self.problem.values[rows, self.column_of[rows]].sum())

    def tighten(self, shifts: Floats) -> None:
        """Take the bound from the prices and from each row's best net gain, if that is closer."""
        bound = self.row_bests.sum() + (shifts.sum() + self.prices.sum())
        self.bound = bound if self.bound is None else min(self.bound, bound)

    def state(self, phase: Phase, line: int, message: str, pencil: Pencil, **fields: Any) -> State:
        self._assignment = self._assignment.becoming(self.column_of)
        self._offsets = self._offsets.becoming(self._signed(self.prices))
        self._row_offsets = self._row_offsets.becoming(self._signed(self.profits))
        return State.of(
            problem=self.problem,
            objective=self.total(),
            phase=phase,
            iteration=self.iteration,
            maximize=self.maximize,
            method=self._method,
            line=line,
            pencil=pencil,
            bound=None if self.bound is None else float(self.sign * self.bound) + 0.0,
            _assignment=self._assignment,
            _offsets=self._offsets,
            _row_offsets=self._row_offsets,
            _message=message,
            **fields,
        )

    def optimal(self, line: int, message: str, epsilon: float | None = None) -> State:
        """The last state, with the duals that prove it."""
        pencil = Pencil("optimal", epsilon=epsilon)
        state = self.state("stop", line, message + self.caveats(True), pencil, stop=Stop.OPTIMAL)
        return state.replace(bound=state.objective, _duals=partial(_duals, state))

    def _signed(self, gains: Floats) -> Floats:
        # Adding zero turns -0.0 into 0.0.
        return np.asarray(self.sign * gains, dtype=np.float64) + 0.0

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
        """Sentences on what the result means for a balanced problem, each after a space."""
        text = outcome(self.problem, self.column_of, maximize=self.maximize, optimal=optimal)
        # The note's mends are options of the rough cut.
        return f" {text.cause}".rstrip()


def _duals(state: State) -> tuple[Floats, Floats]:
    own = state.assignment
    chosen = state.problem.values[np.arange(len(own)), own]
    return frozen(chosen - state.offsets[own]), state.offsets
