"""The matrix view: the cells, their names and numbers, and what the pointer finds there."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from ...model.arrays import Floats, Ints
from ...model.state import State
from ...model.wording import number
from ...solvers.rough_cut.moves import increments
from .. import palette, shapes
from ..drawing import Drawing, Heat, Hit, Size, Zone, stroke
from ..grid import MOST_NUMBERED, Axis, Grid
from ..moves import moves_of
from ..scene import Scene
from . import margins, overlays, sums
from .caption import Caption, Statement
from .cell_numbers import write_numbers
from .look import Look, Values
from .machine_cells import draw_cells
from .pencil_marks import pencilled, zero_levels
from .shading import Shading, value_range
from .tableau import Tableau, unsubtracted

_SMALLEST_VIVID = 4


def draw_matrix(scene: Scene, size: Size, look: Look | None = None) -> Drawing:
    state, look = scene.state, (look or Look.suiting(scene)).at(scene)
    if not isinstance(state, State):
        return draw_cells(scene, state, size, look.order == "cluster", look.window)
    m, window, pairs = len(state.problem), look.window, look.values == "increments"
    order = np.argsort(scene.labels, kind="stable") if look.order == "cluster" else np.arange(m)
    rows, columns = Axis(order, window.top, window.span), Axis(order, window.left, window.span)
    if state.problem.capacities is not None and not pairs:
        columns.owners = state.problem.real_columns
    names = (scene.row_names, scene.row_names if pairs else scene.column_names)
    caption, is_small = Caption(size), len(rows) <= MOST_NUMBERED
    grid = Grid(caption.table, rows, columns, names, *margins.room(scene, is_small))
    tableau = Tableau(scene, state, look.values)
    values = (
        increments(state, rows.sample, columns.sample)
        if pairs
        else tableau.block(rows.sample, columns.sample)
    )
    shading = _shading(state, look.values)
    is_tableau = scene.has_zeros and look.values == "working"
    # Until the first subtraction a zero is a value like any other.
    is_reduced = is_tableau and (state.bound is not None or bool(state.row_offsets.any()))
    if is_tableau:
        levels, colours = zero_levels(state, values, rows.sample, columns.sample), palette.TABLEAU
        levels *= is_reduced
    else:
        levels, colours = shading.levels(values), shading.colours
    if not pairs:
        _grey_out(levels, state, rows.sample, columns.sample, dummies=not is_reduced)

    drawing = Drawing(size, f"The {m:,} × {m:,} matrix, {look.values}, in {look.order} order.")
    layers = drawing.layers
    layers["cells"] = Heat(levels, colours, grid.box, ruled=grid.cell >= 9)
    # Cells of a pixel or two are mere noise at full strength, and would hide the indicators.
    is_veiled = grid.cell < _SMALLEST_VIVID and not (pairs or is_tableau or state.regrouped)
    layers["veil"] = stroke([shapes.boxes(*grid.box)] * is_veiled, palette.WHITE, 0.01, fill=0.62)
    if look.order == "cluster":
        layers |= overlays.blocks(grid, scene.labels, scene.labels)
    layers |= overlays.dividers(grid) | overlays.selection(grid, scene.selected)
    marks = _marks(grid, scene, state, values if pairs else None)
    layers |= marks.layers | overlays.picked(grid, None if pairs else look.cell, m)
    drawing.motions += marks.slides
    is_in_cells = write_numbers(drawing, grid, values, None if pairs else tableau, levels, colours)
    layers |= grid.row_labels(scene.acting, scene.selected)
    stressed = [] if pairs or state.column is None else [state.column]
    layers |= grid.column_labels(stressed, scene.selected if pairs else ())
    if pairs:
        words = "Each cell is what its two rows would gain together by exchanging columns."
        layers |= caption.sums([Statement([[words], ["Each cell is a pair's increment."]])])
    elif state.regrouped:
        words = "Each outlined block holds the pairs within one cluster."
        layers |= caption.sums([Statement([[words]], "muted")] * (look.order == "cluster"))
    else:
        layers |= margins.shifts(grid, scene, tableau)
        layers |= margins.lowering(grid, scene, tableau, is_in_cells=is_in_cells)
        _work_out(drawing, grid, scene, tableau, caption)
    key, end = marks.key | {"zero": "zero"} if is_reduced else marks.key, size.width
    if caption.scale_level is not None and not is_tableau and size.width >= 400:
        scale, end = shading.legend(
            size.width - 4, caption.scale_level, values[levels < palette.BLANK]
        )
        layers |= scale
    layers |= caption.key(key, end)

    def cell(at_row: int, at_column: int) -> Hit:
        row, column = int(rows.shown[at_row]), int(columns.shown[at_column])
        return Hit(_tooltip(scene, state, look.values, row, column), row, None if pairs else column)

    drawing.zones = [
        Zone(grid.box, len(rows), len(columns), cell),
        *overlays.name_zones(grid, scene, pairs),
    ]
    return drawing


def _marks(grid: Grid, scene: Scene, state: State, pairs: Floats | None) -> overlays.Marks:
    if pairs is not None:
        return overlays.on_increments(grid, scene, pairs)
    if state.regrouped:
        return overlays.Marks({}, {})
    marks = overlays.indicators(grid, scene, state, moves_of(scene, state))
    if not (scene.has_zeros or scene.has_prices):
        return marks
    layers, key, _ = pencilled(grid, scene, state)
    return marks._replace(layers=marks.layers | layers, key=key | marks.key)


def _work_out(
    drawing: Drawing, grid: Grid, scene: Scene, tableau: Tableau, caption: Caption
) -> None:
    """The step's sums, and then the total's. At the end the answer comes first."""
    state = tableau.state
    if scene.has_zeros:
        step = sums.bound(state) if tableau.basis is not None else []
    elif scene.has_prices:
        step = sums.bid(scene, Tableau(scene, state, "working")) + sums.price_bound(state)
    else:
        moves, basis = moves_of(scene, state).between_columns(), tableau.basis
        chosen_on, lead = unsubtracted(state), ""
        is_shifted = len(set(chosen_on.offsets[moves.old].tolist())) > 1
        if moves.fate == "declined":
            lead = "Not made (original values):" if basis is None and is_shifted else "Not made:"
        elif basis is None and is_shifted and state.differences is not None:
            # Numbers in the cells must give the gains. Without any, the sentence's gains stand.
            lead = "On original values:" if grid.numbered else "On working values:"
            basis = None if grid.numbered else chosen_on
        cells = margins.cells_moved(basis, state, moves)
        if not state.row_offsets.any():
            drawing.layers |= margins.gains(grid, scene, moves, *cells)
        step = sums.exchange(scene, moves, *cells, lead)
    total = sums.total(scene, tableau)
    drawing.layers |= caption.sums([total, *step] if scene.is_answer else [*step, total])


def _shading(state: State, kind: Values) -> Shading:
    low, high = value_range(state.problem)
    if kind == "increments":
        return Shading.between(low - high, high - low) if high > low else Shading.between(-1, 1)
    if kind == "working" and state.row_offsets.any():
        # A method that also lowers rows works on values that are all on one side of zero.
        return Shading.between(low - high, 0) if state.maximize else Shading.between(0, high - low)
    return Shading.between(low, high)


def _grey_out(
    levels: NDArray[np.uint8], state: State, rows: Ints, columns: Ints, *, dummies: bool
) -> None:
    problem = state.problem
    if dummies:
        levels[rows >= len(problem) - len(problem.dummy_rows)] = palette.BLANK
        levels[:, columns >= len(problem) - len(problem.dummy_columns)] = palette.BLANK
    if problem.forbidden is not None:
        levels[problem.forbidden[np.ix_(rows, columns)]] = palette.FORBIDDEN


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
