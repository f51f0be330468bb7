"""What is drawn over a table's cells: indicators, the step's moves, blocks and the selection."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...model.arrays import Floats, Ints
from ...model.state import State
from .. import palette, shapes
from ..drawing import Box, Hit, Layer, Paths, Slide, Zone, stroke
from ..grid import MOST_SAMPLES, Axis, Grid
from ..moves import Moves
from ..palette import BLACK, ON_CELL_ACCENT, ON_CELL_SELECTED, ON_CELL_WARNING, WHITE
from ..scene import Scene

_SMALLEST_RING = 7
#: Up to this many rings are a curve each, so that each can slide.
_MOST_SLIDING = 30


class Marks(NamedTuple):
    layers: dict[str, Layer]
    #: What the key explains, by the name of each symbol.
    key: dict[str, str]
    slides: Sequence[Slide] = ()


def indicators(grid: Grid, scene: Scene, state: State, moves: Moves) -> Marks:
    """A ring on each row's cell, and each move as an arrow from the old cell to the new."""
    assignment, is_declined = state.assignment, moves.fate == "declined"
    rows = np.flatnonzero(assignment >= 0)
    rows = rows[grid.rows.sees(rows) & grid.columns.sees(assignment[rows])]
    weight = min(2.0, max(1.2, grid.cell / 12))
    if grid.cell >= _SMALLEST_RING:
        outlines, thin = rings(grid, rows, assignment[rows]), weight * (1 + 0.7 * scene.is_answer)
    else:
        outlines = shapes.dots(grid.columns.centre(assignment[rows]), grid.rows.centre(rows))
        thin = max(2.2, grid.cell * 0.8)
    curves = np.split(outlines, len(rows)) if 0 < len(rows) <= _MOST_SLIDING else [outlines]
    ink = palette.ON_CELL_ANSWER if scene.is_answer else BLACK
    pair = [] if is_declined else list(zip(moves.rows, moves.new, strict=True))
    bold = [rings(grid, [row], [column]) for row, column in pair] or [np.empty((0, 2))]
    # Solid is always the new cell. The old one is dashed once it has been left.
    left = {"made": moves.old, "proposed": moves.old * 0 - 1, "declined": moves.new}[moves.fate]
    arrows, others = _arrows(grid, moves), rings(grid, moves.rows, left)
    colour = palette.ON_CELL_DECLINED if is_declined else ON_CELL_ACCENT
    haloed = curves if len(rows) <= 300 else [outlines[:0]]
    layers: dict[str, Layer] = {
        "lowered": stroke(_lowered(grid, scene, state), ON_CELL_WARNING, 2),
        "step-halo": stroke([arrows] * (not is_declined), WHITE, weight + 2.6, opacity=0.85),
        "indicator-halo": Paths(haloed, [WHITE] * len(haloed), thin + 2),
        "indicators": Paths(curves, [ink] * len(curves), thin),
        "pair-outline": stroke([others], colour, 1.2 if is_declined else weight, dashed=True),
        "pair": Paths(bold, [ON_CELL_ACCENT] * len(bold), weight + 0.8),
        "arrows": stroke([arrows], colour, weight + 0.6),
    }
    name = (
        "held (indicator)"
        if state.options is not None
        else "box: assigned"
        if scene.has_zeros
        else "assigned"
    )
    key = {"answer": "the answer"} if scene.is_answer else {"ring": name} if len(rows) else {}
    if is_declined and len(others):
        key["declined"] = "not taken"
    elif any(map(len, bold)):
        key["new"] = "just taken" if moves.fate == "made" else "would take"
    if len(others) and not is_declined:
        key["dashed"] = "given up"
    return Marks(layers, key, _slides(grid, scene, moves, rows.tolist()))


def _slides(grid: Grid, scene: Scene, moves: Moves, ringed: list[int]) -> list[Slide]:
    if moves.fate != "made" or not isinstance(scene.previous, State):
        return []
    slides, before = [], scene.previous.assignment
    for at, (row, new) in enumerate(zip(moves.rows.tolist(), moves.new.tolist(), strict=True)):
        if before[row] not in (-1, new) and row in ringed:
            dx = float(
                grid.columns.clip(grid.columns.centre(before[row])) - grid.columns.centre(new)
            )
            slides.append(Slide("pair", at, dx, 0))
            if len(ringed) <= _MOST_SLIDING:
                item = ringed.index(row)
                slides += [Slide(name, item, dx, 0) for name in ("indicator-halo", "indicators")]
    return slides


def on_increments(grid: Grid, scene: Scene, values: Floats) -> Marks:
    """A ring on each of the pairs with the largest increment, if all pairs are in sight."""
    rows = columns = np.empty(0, int)
    if len(grid.rows) == len(scene.labels) <= MOST_SAMPLES and not np.isnan(values).all():
        at_rows, at_columns = np.nonzero(np.isclose(values, np.nanmax(values), 1e-12, 0))
        rows, columns = grid.rows.shown[at_rows[:100]], grid.columns.shown[at_columns[:100]]
    best = rings(grid, rows, columns)
    layers: dict[str, Layer] = {
        "indicator-halo": stroke([best], WHITE, 3.6),
        "indicators": stroke([best], BLACK, 2),
    }
    return Marks(layers, {"ring": "largest increment now"} if len(rows) else {})


def selection(grid: Grid, selected: Sequence[int]) -> dict[str, Layer]:
    y = grid.rows.centre([row for row in selected if grid.rows.sees(row)])
    reach = max(grid.rows.pitch / 2, 1.5)
    bands = shapes.boxes(grid.box.left, y - reach, grid.box.right, y + reach)
    return {"selected": stroke([bands], ON_CELL_SELECTED, 2)}


def picked(grid: Grid, cell: tuple[int | None, int] | None, count: int) -> dict[str, Layer]:
    """A frame around one cell, or with no row around a whole column."""
    frames, (row, column) = [], cell or (None, count)
    if max(row or 0, column) < count and grid.columns.sees(column):
        x, width = grid.columns.centre(column), max(grid.columns.pitch, 7)
        if row is None:
            frames = [shapes.boxes(x - width / 2, grid.box.top, x + width / 2, grid.box.bottom)]
        elif grid.rows.sees(row):
            frames = [shapes.rings(x, grid.rows.centre(row), width, max(grid.rows.pitch, 7), 0)]
    return {"picked": stroke(frames, ON_CELL_SELECTED, 4)}


def dividers(grid: Grid) -> dict[str, Layer]:
    """Lines between the columns, where each stands once for every row that it takes."""
    columns, box = grid.columns, grid.box
    x = box.left + columns.borders() * columns.pitch if columns.owners is not None else np.empty(0)
    lines = shapes.segments(x, box.top - 5, x, box.bottom)
    return {"dividers": stroke([lines] * (len(x) < box.width / 6), "ink", 1.2)}


def blocks(grid: Grid, row_labels: Ints, column_labels: Ints) -> dict[str, Layer]:
    """An outline around the cells whose row and column share a label. Both must be sorted by it."""
    down, across = row_labels[grid.rows.shown], column_labels[grid.columns.shown]
    labels = np.intersect1d(down, across)
    top, bottom = (np.searchsorted(down, labels, side) for side in ("left", "right"))
    left, right = (np.searchsorted(across, labels, side) for side in ("left", "right"))
    seen = (bottom - top) * grid.rows.pitch + (right - left) * grid.columns.pitch >= 8
    if row_labels is column_labels:
        seen &= np.bincount(row_labels)[labels] > 1
    outlines = shapes.boxes(
        grid.box.left + left[seen] * grid.columns.pitch,
        grid.box.top + top[seen] * grid.rows.pitch,
        grid.box.left + right[seen] * grid.columns.pitch,
        grid.box.top + bottom[seen] * grid.rows.pitch,
    )
    return {"blocks": stroke([outlines], BLACK, 1.3)}


def name_zones(grid: Grid, scene: Scene, pairs: bool = False) -> list[Zone]:
    """The margins, where the pointer finds each name in full."""
    box, rows, columns = grid.box, grid.rows.shown.tolist(), grid.columns.shown.tolist()
    title = scene.row_title if pairs else scene.column_title
    return [
        Zone(
            Box(0, box.top, box.left, box.bottom),
            len(rows),
            1,
            lambda at, _: Hit(scene.row_title(rows[at]), rows[at]),
        ),
        Zone(
            Box(box.left, 0, box.right, box.top),
            1,
            len(columns),
            lambda _, at: Hit(title(columns[at]), column=None if pairs else columns[at]),
        ),
    ]


def rings(grid: Grid, rows: ArrayLike, columns: ArrayLike) -> Floats:
    """A ring around each of these cells that is in sight."""
    seen = (np.asarray(columns) >= 0) & grid.rows.sees(rows) & grid.columns.sees(columns)
    x, y = grid.columns.centre(columns)[seen], grid.rows.centre(rows)[seen]
    width, height = _ring_size(grid)
    return shapes.rings(x, y, width, height, min(14, min(width, height) * 0.3))


def _ring_size(grid: Grid) -> tuple[float, float]:
    inset = max(2.0, grid.cell * 0.11)
    return max(grid.columns.pitch - inset, 8), max(grid.rows.pitch - inset, 8)


def _arrows(grid: Grid, moves: Moves) -> Floats:
    """From each old cell to the new. A declined move has only a cross, in the cell not taken."""
    rows, old, new, fate = moves.between_columns()
    seen = grid.rows.sees(rows)
    if fate == "declined":
        seen &= grid.columns.sees(new)
        size, (width, height) = min(5.0, max(2.5, grid.cell / 9)), _ring_size(grid)
        aside = grid.numbered * np.array([width / 2 - size * 2, size * 2 - height / 2])
        x, y = grid.columns.centre(new[seen]), grid.rows.centre(rows[seen])
        return shapes.crosses(x + aside[0], y + aside[1], size)
    start, end = grid.columns.centre(old[seen]), grid.columns.centre(new[seen])
    y, way = _clear_of_numbers(grid, grid.rows, rows[seen]), np.sign(end - start)
    # Between neighbouring cells there is no gap, so the arrow reaches into both rings.
    reach = np.minimum(_ring_size(grid)[0] / 2, abs(end - start) * 0.36)
    start, end = grid.columns.clip(start + way * reach), grid.columns.clip(end - way * reach)
    size, long = min(7.0, max(4.0, grid.cell / 4)), start != end
    ends = shapes.heads(end[long], y[long], way[long], 0, size)
    return np.concatenate([shapes.segments(start, y, end, y), ends])


def _clear_of_numbers(grid: Grid, axis: Axis, indices: Ints) -> Floats:
    """Where lines run along rows: outwards of the middle, if numbers stand there."""
    centres = axis.centre(indices)
    if not grid.numbered or not len(centres):
        return centres
    return centres + np.where(centres < centres.mean(), -1, 1) * axis.pitch * 0.34


def _lowered(grid: Grid, scene: Scene, state: State) -> list[Floats]:
    if state.column is None or not state.amount or scene.has_zeros:
        return []
    x, reach = grid.columns.centre(state.column), max(grid.columns.pitch / 2, 2)
    outline = shapes.boxes(x - reach, grid.box.top, x + reach, grid.box.bottom)
    return [outline] if grid.columns.sees(state.column) else []
