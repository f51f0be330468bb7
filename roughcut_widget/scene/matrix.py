"""The matrix view: the cells, their names and numbers, and what the pointer finds there."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from ..model.arrays import Floats, Ints
from ..model.state import State
from ..model.wording import number
from ..solvers.rough_cut.moves import increments
from . import overlays, palette
from .drawing import Drawing, Heat, Hit, Size, Text, Texts, Zone
from .grid import MOST_NUMBERED, Axis, Grid, Window
from .lettering import ems, in_cell
from .machine_cells import draw_cells
from .scene import Scene
from .shading import Shading, value_range

Order = Literal["input", "cluster"]
Values = Literal["working", "original", "increments"]

_RIGHT, _BOTTOM = 52, 42


@dataclass(frozen=True)
class Look:
    """How the matrix is shown."""

    order: Order = "input"
    values: Values = "working"
    window: Window = field(default_factory=Window)
    #: The cell that is picked for editing.
    cell: tuple[int, int] | None = None

    @classmethod
    def suiting(cls, scene: Scene) -> Look:
        """The look that a run opens with."""
        if scene.grouping:
            return cls("cluster", "original")
        # Without numbers to read, lowered columns only flood the picture and hide the data.
        return cls(values="working" if len(scene.labels) <= MOST_NUMBERED else "original")


def draw_matrix(scene: Scene, size: Size, look: Look | None = None) -> Drawing:
    state, look = scene.state, look or Look.suiting(scene)
    if not isinstance(state, State):
        return draw_cells(scene, state, size, look.order == "cluster", look.window)
    m, window, pairs = len(state.problem), look.window, look.values == "increments"
    order = np.argsort(scene.labels, kind="stable") if look.order == "cluster" else np.arange(m)
    rows, columns = Axis(order, window.top, window.span), Axis(order, window.left, window.span)
    names = (scene.row_names, scene.row_names if pairs else scene.column_names)
    grid = Grid(size, rows, columns, names, _RIGHT, _BOTTOM)
    shading = _shading(state, look.values)
    values = _values(state, look.values, rows.sample, columns.sample)
    levels = shading.levels(values)
    if not pairs:
        _grey_out(levels, state, rows.sample, columns.sample)

    drawing = Drawing(size, f"The {m:,} × {m:,} matrix, {look.values}, in {look.order} order.")
    layers = drawing.layers
    layers["cells"] = Heat(levels, shading.colours, grid.box, ruled=grid.cell >= 9)
    if look.order == "cluster":
        layers |= overlays.blocks(grid, scene.labels, scene.labels)
    step = (
        overlays.on_increments(grid, scene, values)
        if pairs
        else overlays.on_values(grid, scene, state)
    )
    layers |= step.layers
    layers |= overlays.picked(grid, None if pairs else look.cell, m)
    layers["numbers"] = _numbers(grid, values, levels, shading)
    layers |= grid.row_labels(scene.acting, scene.selected)
    layers |= grid.column_labels(step.columns, scene.selected if pairs else ())
    legend, start = shading.legend(size.width - 4, size.height - 9)
    layers |= legend
    if look.values == "working" and (state.offsets.any() or state.row_offsets.any()):
        step.key["words"] = "total is of original values"
    layers |= overlays.key(step.key, start, size.height - 9)

    def cell(at_row: int, at_column: int) -> Hit:
        row, column = int(rows.shown[at_row]), int(columns.shown[at_column])
        return Hit(_tooltip(scene, state, look.values, row, column), row, None if pairs else column)

    drawing.zones = [
        Zone(grid.box, len(rows), len(columns), cell),
        *overlays.name_zones(grid, scene, pairs),
    ]
    return drawing


def _values(state: State, kind: Values, rows: Ints, columns: Ints) -> Floats:
    if kind == "increments":
        return increments(state, rows, columns)
    if kind == "original":
        return state.problem.values[np.ix_(rows, columns)]
    return state.working_block(rows, columns)


def _shading(state: State, kind: Values) -> Shading:
    low, high = value_range(state.problem)
    if kind == "increments":
        return Shading.between(low - high, high - low) if high > low else Shading.between(-1, 1)
    if kind == "working" and state.row_offsets.any():
        # A method that also lowers rows works on values that are all on one side of zero.
        return Shading.between(low - high, 0) if state.maximize else Shading.between(0, high - low)
    return Shading.between(low, high)


def _grey_out(levels: NDArray[np.uint8], state: State, rows: Ints, columns: Ints) -> None:
    problem = state.problem
    levels[rows >= len(problem) - len(problem.dummy_rows)] = palette.BLANK
    levels[:, columns >= len(problem) - len(problem.dummy_columns)] = palette.BLANK
    if problem.forbidden is not None:
        levels[problem.forbidden[np.ix_(rows, columns)]] = palette.FORBIDDEN


def _numbers(grid: Grid, values: Floats, levels: NDArray[np.uint8], shading: Shading) -> Texts:
    if not grid.numbered:
        return Texts([])
    # What is left of a subtraction by rounding is a zero.
    values = np.where(abs(values) < 1e-11 * max(-shading.low, shading.high), 0, values)
    letters = max(3, int(grid.columns.pitch / 7.5))
    inks = [palette.text_on(colour) for colour in shading.colours]
    signs = {palette.FORBIDDEN: "×", palette.BLANK: "–"}
    xs, ys = grid.columns.centre(grid.columns.shown), grid.rows.centre(grid.rows.shown)
    items = [
        Text(x, y, signs.get(level) or in_cell(value, letters), inks[level])
        for y, row_values, row_levels in zip(ys, values.tolist(), levels.tolist(), strict=True)
        for x, value, level in zip(xs, row_values, row_levels, strict=True)
    ]
    # One size for the whole run, unless a number is too long for it.
    widest = max(2.2, *(ems(item.text) for item in items))
    font = min(
        26,
        max(grid.rows.pitch * 0.36, min(13, grid.rows.pitch * 0.55)),
        (grid.columns.pitch * 0.86 - 1) / widest,
    )
    return Texts(items if font >= 6.5 else [], font, "middle")


def _tooltip(scene: Scene, state: State, kind: Values, row: int, column: int) -> str:
    cell = np.array([row]), np.array([column])
    if kind == "increments":
        gain = increments(state, *cell)[0, 0]
        outcome = "no exchange" if np.isnan(gain) else f"increment {number(gain, 6)}"
        return f"{scene.row_title(row)} with {scene.row_title(column)}: {outcome}"
    problem, place = state.problem, f"{scene.row_title(row)}, {scene.column_title(column)}"
    if problem.forbidden is not None and problem.forbidden[row, column]:
        return f"{place}: forbidden"
    if row in problem.dummy_rows or column in problem.dummy_columns:
        return f"{place}: a dummy cell, which leaves its partner out"
    original, working = problem.values[row, column], state.working_block(*cell)[0, 0]
    lowered = "" if working == original else f" (working value {number(working, 6)})"
    return f"{place}: {number(original, 6)}{lowered}"
