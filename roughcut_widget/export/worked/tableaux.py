"""A step of any method as a tableau, with the marks that a student would pencil on it."""

from __future__ import annotations

import numpy as np

from ...cells.state import Cells
from ...model.arrays import Floats, Ints
from ...model.pencil import Pencil
from ...model.state import State
from ...playback.history import Step
from ...scene.explanation.sums import figure, tidy
from ...scene.scene import axis_names
from ...solvers.classics.tableau import is_by_lines, tableau
from .document import TICK, Entry, Margin, Tableau

FORBIDDEN = "†"
_WIDEST_IN_FULL = 8


def tableau_of(step: Step) -> Tableau:
    if isinstance(step, Cells):
        return _in_blocks(step, step.table.astype(float), step.machine_cells, step.part_cells)
    if step.regrouped:
        return _in_blocks(step, step.problem.values, step.labels, step.labels)
    return _working(step)


def answer_of(state: State) -> Tableau:
    """The table as it was given, with the state's choices boxed."""
    return _working(State.of(problem=state.problem, _assignment=state._assignment), as_given=True)


def _working(state: State, *, as_given: bool = False) -> Tableau:
    problem, pencil = state.problem, state.pencil or Pencil("")
    rows = columns = size = len(problem)
    # The lines form adds its dummies and its penalty in steps of their own.
    as_given = as_given or (is_by_lines(state) and pencil.action == "start")
    if as_given:
        rows, columns = size - len(problem.dummy_rows), size - len(problem.dummy_columns)
    values, own, stressed = tableau(state), state.assignment.tolist(), set(pencil.cells)
    if state.pencil is None and state.phase != "stop":
        stressed = {(row, own[row]) for row in state.pair or state.rows}
    notes = {cell: str(place) for place, cell in enumerate(pencil.path, 1)}

    def entry(row: int, column: int) -> Entry:
        is_forbidden = problem.forbidden is not None and problem.forbidden[row, column]
        if is_forbidden and (as_given or pencil.action == "dummies"):
            return Entry(FORBIDDEN, boxed=own[row] == column)
        return Entry(
            _in_cell(tidy(state, values[row, column]), size),
            boxed=own[row] == column,
            stressed=(row, column) in stressed,
            note=notes.get((row, column), FORBIDDEN if is_forbidden else ""),
        )

    right, below = _margins(state, pencil)
    return Tableau(
        axis_names(state.names, size)[:rows],
        [problem.column_name(column) for column in range(columns)],
        [[entry(row, column) for column in range(columns)] for row in range(rows)],
        state.covered_rows,
        state.covered_columns,
        right,
        below,
    )


def _in_cell(value: float, columns: int) -> str:
    """A wide table has no room for many decimals, but only a zero may read as 0."""
    return figure(value if columns <= _WIDEST_IN_FULL else round(value, 3) or value)


def _margins(state: State, pencil: Pencil) -> tuple[list[Margin], list[Margin]]:
    def figures(heading: str, values: Floats) -> list[Margin]:
        return [Margin(heading, [figure(tidy(state, value)) for value in values])]

    def ticks(ticked: tuple[int, ...]) -> Margin:
        return Margin("", [TICK * (at in ticked) for at in range(len(state.problem))])

    sign = 1 if state.maximize else -1
    if pencil.epsilon is not None:
        return [], figures("price", sign * state.offsets)
    if state.bound is None:
        heading = "lowered" if state.maximize else "raised"
        return [], figures(heading, sign * state.offsets) if state.offsets.any() else []
    right, below = figures("u", state.row_offsets), figures("v", state.offsets)
    right.append(ticks(pencil.ticked_rows))
    if pencil.ticked_columns:
        below.append(ticks(pencil.ticked_columns))
    return right, below


def _in_blocks(step: Step, values: Floats, of_rows: Ints, of_columns: Ints) -> Tableau:
    """The table in order of group, with each group's block shaded."""
    rows, columns = (np.argsort(groups, kind="stable") for groups in (of_rows, of_columns))
    names, column_names = (
        axis_names(step.names, len(rows)),
        axis_names(step.column_names, len(columns)),
    )
    values = values.round(12) + 0.0
    return Tableau(
        [names[row] for row in rows],
        [column_names[column] for column in columns],
        [
            [
                Entry(
                    _in_cell(values[r, c], len(columns)), shaded=bool(of_rows[r] == of_columns[c])
                )
                for c in columns
            ]
            for r in rows
        ],
    )
