"""The arithmetic of a step of the Hungarian method or of the auction."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

import numpy as np

from ...model.arrays import Floats
from ...model.pencil import Cell, Pencil
from ...model.state import State
from ...model.wording import counted, listed
from ...solvers.classics.tableau import is_by_lines, tableau
from .sums import Line, Working, equation, figure, long_sum, signed, sum_of_cells, term, tidy

_Item = TypeVar("_Item")
_LONGEST_LIST = 8


def classic_working(before: State, state: State, pencil: Pencil, most: int) -> Working:
    """The sums of a step, with at most ``most`` lines of a kind."""
    work = _WORK.get(pencil.action)
    return Working([]) if work is None else work(_Step(before, state, pencil, most))


class _Step:
    def __init__(self, before: State, state: State, pencil: Pencil, most: int) -> None:
        self._before, self._state, self._pencil, self._most = before, state, pencil, most
        self._problem, self._size = state.problem, len(state.problem)

    def dummies(self) -> Working:
        rows = self._size - len(self._problem.dummy_rows)
        columns = self._size - len(self._problem.dummy_columns)
        return Working(
            [("Size", f"{rows:,} × {columns:,} → {self._size:,} × {self._size:,}")],
            "A dummy adds 0 to every total.",
        )

    def forbid(self) -> Working:
        problem = self._problem
        assert problem.forbidden is not None
        allowed = problem.values[~problem.forbidden]
        lines = [("Penalty", figure(problem.values[problem.forbidden][0]))]
        if len(allowed):
            lines.append(("Other cells", f"{figure(allowed.min())} to {figure(allowed.max())}"))
        return Working(lines, "The textbooks' big M. It outweighs all that other cells could save.")

    def regrets(self) -> Working:
        largest = figure(self._state.row_offsets[0])

        def line(row: int) -> Line:
            old, new = (_vector(self._row(at, row)) for at in (self._before, self._state))
            return self._problem.row_name(row), f"{largest} − {old} = {new}"

        bound = f"{self._size:,} × {largest} = {figure(self._state.bound or 0.0)}"
        lines = [*self._each(range(self._size), line), ("Bound", bound)]
        return Working(lines, "A regret is how far a cell falls short of the largest.")

    def reduce(self) -> Working:
        before, state = self._before, self._state
        by_rows = self._pencil.action == "reduce_rows"
        shifts = state.row_offsets - before.row_offsets if by_rows else state.offsets

        def line(at: int) -> Line:
            old, new = (
                self._row(step, at) if by_rows else tableau(step, None, np.array([at]))[:, 0]
                for step in (before, state)
            )
            taken = old[np.abs(new).argmin()]
            name = self._problem.row_name(at) if by_rows else self._column(at)
            return name, f"{_vector(old)} − {term(taken)} = {_vector(new)}"

        moved = [at for at, shift in enumerate(shifts) if tidy(state, shift)]
        terms = shifts[moved].tolist() if before.bound is None else [before.bound, *shifts[moved]]
        return Working(
            [*self._each(moved, line), ("Bound", long_sum(terms, state.bound or 0.0, self._most))],
            "The bound is the sum of the duals. No assignment can beat it.",
        )

    def pick(self) -> Working:
        cells, own = self._pencil.cells, self._before.assignment
        rows, columns = (np.ones(self._size, dtype=bool) for _ in range(2))
        rows[own >= 0] = columns[own[own >= 0]] = False

        def line(cell: Cell) -> Line:
            row, column = cell
            across = int((self._row(self._state, row)[columns] == 0).sum())
            down = int((tableau(self._state, np.flatnonzero(rows), np.array([column])) == 0).sum())
            rows[row] = columns[column] = False
            by_column = is_by_lines(self._state) and down < across
            side, count = ("column", down) if by_column else ("row", across)
            which = "the only free zero" if count == 1 else f"first of {count:,} free zeros"
            return self._place(cell), f"{which} in its {side}"

        return Working(self._each(cells, line), "A zero is free if its row and column have no box.")

    def tick_rows(self) -> Working:
        name, pencil = self._problem.row_name, self._pencil
        if not pencil.cells:
            return Working(self._each(pencil.ticked_rows, lambda row: (name(row), "has no box")))
        return Working(
            self._each(pencil.cells, lambda at: (name(at[0]), f"box in {self._column(at[1])}"))
        )

    def tick_columns(self) -> Working:
        name, cells = self._problem.row_name, self._pencil.cells
        return Working(
            self._each(cells, lambda at: (self._column(at[1]), f"zero in {name(at[0])}"))
        )

    def cover(self) -> Working:
        rows, columns = self._state.covered_rows, self._state.covered_columns
        count = len(rows) + len(columns)
        if count == self._size:
            return Working([("Lines", f"{count:,}, for {counted(count, 'row')}: stop")])
        return Working(
            [
                ("Unticked rows", self._names(map(self._problem.row_name, rows))),
                ("Ticked columns", self._names(map(self._problem.column_name, columns))),
                ("Lines", f"{len(rows):,} + {len(columns):,} = {count:,} < {self._size:,}"),
            ],
            "Each box needs a line of its own, so no fewer lines will do.",
        )

    def smallest(self) -> Working:
        state, pencil = self._state, self._pencil
        open_columns = np.setdiff1d(np.arange(self._size), pencil.ticked_columns)

        def line(row: int) -> Line:
            values = self._row(state, row)[open_columns]
            nearest = figure(values[np.abs(values).argmin()])
            return self._problem.row_name(row), f"{_vector(values)} → {nearest}"

        lines = self._each(sorted(pencil.ticked_rows), line)
        return Working(
            [*lines, ("Nearest to zero", f"{figure(pencil.amount or 0.0)} away")]
            if state.maximize and not is_by_lines(state)
            else [*lines, ("Smallest", figure(pencil.amount or 0.0))],
            "Each ticked row's uncovered cells, and the one nearest to zero.",
        )

    def adjust(self) -> Working:
        before, state, pencil = self._before, self._state, self._pencil
        amount, rows, columns = pencil.amount or 0.0, pencil.ticked_rows, pencil.ticked_columns
        lines = [self._change("Uncovered", pencil.cells[0])]
        covered = np.setdiff1d(np.arange(self._size), rows)
        if len(covered) and columns:
            lines.append(self._change("Crossing", (int(covered[0]), columns[0])))
        step = -amount if state.maximize else amount
        lines.append((f"Duals of {counted(len(rows), 'ticked row')}", signed(step)))
        if columns:
            lines.append((f"Duals of {counted(len(columns), 'ticked column')}", signed(-step)))
        bound = (
            f"{figure(before.bound or 0.0)} {'−' if state.maximize else '+'} {figure(amount)} × "
            f"({len(rows):,} − {len(columns):,}) = {figure(state.bound or 0.0)}"
        )
        return Working([*lines, ("Bound", bound)], "A cell under just one line stays as it is.")

    def path(self) -> Working:
        pencil = self._pencil
        path = pencil.cells if pencil.action == "augment" else pencil.path

        def line(at: int) -> Line:
            return f"{at + 1}. {self._place(path[at])}", "unbox" if at % 2 else "box"

        caption = "Both ends of the path are plain zeros, so there is one box more."
        return Working(self._each(range(len(path)), line), caption if path[1:] else "")

    def optimal(self) -> Working:
        state = self._state
        lines = [("Total", sum_of_cells(state, self._most))]
        if state.duals is None:
            return Working(lines)
        u, v = (tidy(state, side.sum()) for side in state.duals)
        is_auction = self._pencil.epsilon is not None
        names = ("Best net values", "Prices") if is_auction else ("Row duals", "Column duals")
        sign = -1 if is_auction and not state.maximize else 1
        lines.append((names[0], long_sum(state.duals[0].tolist(), u, self._most)))
        lines.append((names[1], long_sum((sign * state.duals[1]).tolist(), sign * v, self._most)))
        bound = equation(u, "+" if sign > 0 else "−", sign * v, tidy(state, state.objective))
        caption = "The total meets a bound that no assignment can beat, so it is optimal."
        return Working([*lines, ("Bound", bound)], caption)

    def bid(self) -> Working:
        before, state, pencil = self._before, self._state, self._pencil
        sign = 1 if state.maximize else -1
        prices, nets, lines = sign * before.offsets, [], []
        for rank, cell in zip(("Best", "Next"), pencil.cells, strict=False):
            value, price = float(self._problem.values[cell]), float(prices[cell[1]])
            nets.append(tidy(state, value - sign * price))
            working = equation(value, "−" if state.maximize else "+", price, nets[-1])
            lines.append((f"{rank}: {self._column(cell[1])}", working))
        amount, column = pencil.amount or 0.0, pencil.cells[0][1]
        lead = f"{figure(max(nets))} − {term(min(nets))} + " if nets[1:] else ""
        lines.append(("Raise", f"{lead}{figure(pencil.epsilon or 0.0)} = {figure(amount)}"))
        raised = equation(float(prices[column]), "+", amount, float(sign * state.offsets[column]))
        what = "Value less price" if state.maximize else "Cost plus price"
        return Working(
            [*lines, ("New price", raised)],
            f"{what}, before the bid. The raise is their gap plus ε.",
        )

    def reopen(self) -> Working:
        epsilon = figure(self._pencil.epsilon or 0.0)

        def line(cell: Cell) -> Line:
            net = self._row(self._state, cell[0])
            own, best = float(net[cell[1]]), float(net.max() if self._state.maximize else net.min())
            gap = equation(max(own, best), "−", min(own, best), abs(best - own))
            return self._problem.row_name(cell[0]), f"{gap} > {epsilon}"

        caption = "The gap between a row's own column and its best, at these prices."
        return Working(self._each(self._pencil.cells, line), caption)

    def _change(self, what: str, cell: Cell) -> Line:
        old, new = (float(self._row(at, cell[0])[cell[1]]) for at in (self._before, self._state))
        working = equation(old, "+" if new > old else "−", self._pencil.amount or 0.0, new)
        return f"{what}: {self._place(cell)}", working

    def _each(self, items: Sequence[_Item], line: Callable[[_Item], Line]) -> list[Line]:
        rest = len(items) - self._most
        return [*map(line, items[: self._most]), *[(f"{rest:,} more", "…")] * (rest > 0)]

    def _row(self, state: State, row: int) -> Floats:
        cells: Floats = tableau(state, np.array([row]))[0]
        return cells

    def _names(self, names: Iterable[str]) -> str:
        return listed(list(names), self._most) or "none"

    def _column(self, column: int) -> str:
        return f"column {self._problem.column_name(column)}"

    def _place(self, cell: Cell) -> str:
        return f"{self._problem.row_name(cell[0])}, {self._column(cell[1])}"


def _vector(values: Floats) -> str:
    shown = values if len(values) <= _LONGEST_LIST else values[:3]
    return f"({' '.join(map(figure, shown))}{' …' * (len(shown) < len(values))})"


_WORK: dict[str, Callable[[_Step], Working]] = {
    "dummies": _Step.dummies,
    "forbid": _Step.forbid,
    "regrets": _Step.regrets,
    "reduce_rows": _Step.reduce,
    "reduce_columns": _Step.reduce,
    "pick": _Step.pick,
    "tick_rows": _Step.tick_rows,
    "tick_columns": _Step.tick_columns,
    "cover": _Step.cover,
    "smallest": _Step.smallest,
    "blocked": _Step.smallest,
    "adjust": _Step.adjust,
    "path": _Step.path,
    "augment": _Step.path,
    "optimal": _Step.optimal,
    "converged": _Step.optimal,
    "bid": _Step.bid,
    "reopen": _Step.reopen,
}
