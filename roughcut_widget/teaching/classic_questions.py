"""What the Hungarian method and the auction are asked before each kind of step."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from ..model.options import ROUNDING
from ..model.pencil import Cell, Pencil
from ..model.state import State
from ..model.wording import counted, listed, number
from ..solvers.classics.tableau import is_by_lines, lines_over, tableau
from .question import MOST_ROWS, Choice, Question, column_choices, row_choices


def classic_questions(state: State, following: State) -> tuple[Question, ...]:
    """The questions on the step from ``state`` to ``following``. Some steps have none."""
    if state.pencil is None or following.pencil is None or len(state.problem) > MOST_ROWS:
        return ()
    ask = _ASKERS.get(following.pencil.action)
    return tuple(ask(_Step(state, following, state.pencil, following.pencil))) if ask else ()


class _Step:
    def __init__(self, state: State, following: State, marks: Pencil, coming: Pencil) -> None:
        self._state, self._following, self._marks, self._coming = state, following, marks, coming
        self._problem = state.problem
        self._table, self._next = tableau(state), tableau(following)
        self._by_lines = is_by_lines(state)
        self._rows, self._columns = row_choices(state.problem), column_choices(state.problem)

    def regrets(self) -> Iterator[Question]:
        largest = self._table.max()
        cell = self._telling_cell(self._next > 0)
        why = f"Every cell is subtracted from the largest, {number(largest)}"
        yield self._becomes(
            cell, "The table is turned into regrets.", why, largest, self._table[cell]
        )

    def reduce(self) -> Iterator[Question]:
        cell = self._telling_cell(self._next != self._table)
        side = "row" if self._coming.action == "reduce_rows" else "column"
        best = "largest" if self._state.maximize and not self._by_lines else "smallest"
        taken = self._table[cell] - self._next[cell]
        why = f"That {side}'s {best} value is {number(taken)}"
        yield self._becomes(cell, f"The {side}s are reduced.", why, self._table[cell], taken)

    def pick(self) -> Iterator[Question]:
        left = np.flatnonzero(self._following.assignment < 0).tolist()
        if left and not self._by_lines:
            prompt = "Each row in turn takes its first free zero. Which rows get none?"
            yield self._several("free zeros", prompt, self._rows, left)

    def tick_rows(self) -> Iterator[Question]:
        new = self._coming.ticked_rows[len(self._marks.ticked_rows) :]
        prompt = "next?" if self._marks.ticked_rows else "first, on the way to the lines?"
        yield self._several("ticks", f"Which rows are ticked {prompt}", self._rows, new)

    def tick_columns(self) -> Iterator[Question]:
        new = self._coming.ticked_columns[len(self._marks.ticked_columns) :]
        yield self._several("ticks", "Which columns are ticked next?", self._columns, new)

    def blocked(self) -> Iterator[Question]:
        rows = self._coming.ticked_rows
        prompt = (
            f"A search starts from {self._rows[rows[0]].text}, and follows each zero to the row "
            "that holds its column. Which rows does it reach, the first included?"
        )
        yield self._several("search", prompt, self._rows, rows)

    def cover(self) -> Iterator[Question]:
        size, following = len(self._problem), self._following
        lines = (*following.covered_rows, *(size + at for at in following.covered_columns))
        if len(lines) == size:
            prompt = "How few lines can cover all the zeros?"
            yield self._number("lines", prompt, size, following.message)
            return
        choices = self._rows + self._columns
        yield Question(
            "lines",
            "Which lines cover all the zeros? Use as few as you can.",
            "several",
            f"The unticked rows and ticked columns give {counted(len(lines), 'line')}: "
            f"{listed([choices[at].text for at in lines], most=6)}. No fewer will do, as each box "
            "needs a line of its own.",
            choices,
            (lines,),
            zeros=tuple((row, size + at) for row, at in np.argwhere(self._table == 0).tolist()),
        )

    def smallest(self) -> Iterator[Question]:
        prompt = "Which value will the table be adjusted by?"
        yield self._number("value", prompt, self._coming.amount or 0.0, self._following.message)

    def adjust(self) -> Iterator[Question]:
        state, amount = self._state, self._coming.amount or 0.0
        if not (state.covered_rows or state.covered_columns):
            rows = listed([self._rows[at].text for at in self._coming.ticked_rows], MOST_ROWS)
            held = listed([self._columns[at].text for at in self._coming.ticked_columns], MOST_ROWS)
            prompt = f"The search has reached {rows}, with zeros only in {held}."
            why = self._following.message
            yield self._number("value", f"{prompt} How large is the shift?", amount, why)
            return
        over = lines_over(state)
        for count, why in ((0, "No line covers it"), (2, "Two lines cross on it")):
            if (over == count).any():
                cell = self._telling_cell(over == count)
                taken = self._table[cell] - self._next[cell]
                lead = f"The table is adjusted by {number(amount)}."
                topic = "crossing" if count else "uncovered cell"
                yield self._becomes(cell, lead, why, self._table[cell], taken, topic)

    def augment(self) -> Iterator[Question]:
        path = self._coming.cells
        if len(path) > 1:
            cells = sorted(path)
            choices = tuple(Choice(self._place(cell), *cell) for cell in cells)
            prompt = "Which cells of the path are chosen once it is applied?"
            yield self._several("path", prompt, choices, map(cells.index, path[::2]))

    def bid(self) -> Iterator[Question]:
        state, (row, column) = self._state, self._coming.cells[0]
        bidder, epsilon = self._rows[row].text, self._coming.epsilon or 0.0
        waiting = np.flatnonzero(state.assignment < 0).tolist()
        why = f"Any row with no column may bid, and {bidder} has waited longest."
        yield _one("bidder", "Who bids next?", why, self._rows, row, waiting)

        net = self._table[row] if state.maximize else -self._table[row]
        tied = np.flatnonzero(net >= net[column] - ROUNDING * abs(net[column])).tolist()
        what = "value less price is largest" if state.maximize else "cost plus price is smallest"
        why = f"Its {what} in {self._columns[column].text}: {number(self._table[row, column])}."
        yield _one(
            "column", f"Which column does {bidder} bid for?", why, self._columns, column, tied
        )

        prompt = (
            f"With ε = {number(epsilon)}, how much does {bidder} raise the price of "
            f"{self._columns[column].text}?"
        )
        amount, why = self._coming.amount or 0.0, self._following.message
        yield self._number("raise", prompt, amount, why, *(net[at] for _, at in self._coming.cells))

    def reopen(self) -> Iterator[Question]:
        prompt = f"ε is cut to {number(self._coming.epsilon or 0.0)}. Which rows must bid again?"
        yield self._several("new round", prompt, self._rows, self._following.rows)

    def _telling_cell(self, wanted: np.ndarray) -> Cell:
        """A wanted cell, if possible a real one that ends far from 0, so that it takes a sum."""
        problem = self._problem
        real = np.ones_like(wanted) if problem.forbidden is None else ~problem.forbidden
        keys = (np.abs(self._next), real, wanted)
        return divmod(int(np.lexsort([key.ravel() for key in keys])[-1]), len(problem))

    def _becomes(
        self, cell: Cell, lead: str, why: str, left: float, right: float, topic: str = "cell"
    ) -> Question:
        value = float(self._next[cell])
        working = f"{number(left)} {'+' if right < 0 else '−'} {number(abs(right))}"
        prompt = f"{lead} What does the {number(self._table[cell])} at {self._place(cell)} become?"
        explanation = f"{why}: {working} = {number(value)}."
        return self._number(topic, prompt, value, explanation, left, right)

    def _number(self, topic: str, prompt: str, value: float, why: str, *terms: float) -> Question:
        """A sum of numbers that are shown rounded may be out by as much as they are."""
        sizes = [abs(float(term)) for term in (value, *terms)]
        rounded = any(
            abs(size - float(number(size).replace(",", ""))) > 1e-9 * size for size in sizes
        )
        slack = (0.01 if rounded else 1e-9) * max(sizes)
        return Question(topic, prompt, "number", why, value=float(value), slack=slack)

    def _several(
        self, topic: str, prompt: str, choices: tuple[Choice, ...], right: Iterable[int]
    ) -> Question:
        answers = (tuple(sorted(right)),)
        return Question(topic, prompt, "several", self._following.message, choices, answers)

    def _place(self, cell: Cell) -> str:
        return f"{self._rows[cell[0]].text}, {self._columns[cell[1]].text}"


def _one(
    topic: str, prompt: str, why: str, choices: tuple[Choice, ...], own: int, right: list[int]
) -> Question:
    answers = tuple((at,) for at in dict.fromkeys([own, *right]))
    return Question(topic, prompt, "one", why, choices, answers)


_ASKERS: dict[str, Callable[[_Step], Iterator[Question]]] = {
    "regrets": _Step.regrets,
    "reduce_rows": _Step.reduce,
    "reduce_columns": _Step.reduce,
    "pick": _Step.pick,
    "tick_rows": _Step.tick_rows,
    "tick_columns": _Step.tick_columns,
    "blocked": _Step.blocked,
    "cover": _Step.cover,
    "smallest": _Step.smallest,
    "adjust": _Step.adjust,
    "augment": _Step.augment,
    "bid": _Step.bid,
    "reopen": _Step.reopen,
}
