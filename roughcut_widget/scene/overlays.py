"""What is drawn over a table's cells: indicators, the step's moves, blocks and the selection."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..model.arrays import Floats, Ints
from ..model.state import State
from . import shapes
from .drawing import Box, Hit, Layer, Text, Texts, Zone, stroke
from .grid import MOST_SAMPLES, Axis, Grid
from .lettering import ems, signed
from .palette import BLACK, ON_CELL_ACCENT, ON_CELL_SELECTED, ON_CELL_WARNING, WHITE
from .scene import Scene

_MOST_ARROWS = 24
_SMALLEST_RING = 7


class StepMarks(NamedTuple):
    layers: dict[str, Layer]
    #: The columns whose names to stress.
    columns: Sequence[int]
    #: What the legend explains, by the name of each symbol.
    key: dict[str, str]


def on_values(grid: Grid, scene: Scene, state: State) -> StepMarks:
    """The indicators, each move as an arrow from old cell to new, and the lowered column."""
    if state.regrouped:
        return StepMarks(selection(grid, scene.selected), (), {"block": "cluster"})
    assignment = state.assignment
    placed = np.flatnonzero(assignment >= 0)
    rows, old, new, made = _moves(scene, state)
    held, other = (new, old) if made else (old, new)
    arrows = _arrows(grid, rows, old, new)
    outline = [_rings(grid, rows, other, marked=True), _sides(grid, rows, old)]
    lowered, amount = _lowered(grid, state)
    indicators, bold = (
        _rings(grid, placed, assignment[placed]),
        _rings(grid, rows, held, marked=True),
    )
    weight = min(2.0, max(1.2, grid.cell / 12))
    thin = weight if grid.cell >= _SMALLEST_RING else max(1.6, grid.cell * 0.8)
    layers: dict[str, Layer] = {
        **selection(grid, scene.selected),
        "indicator-halo": stroke([indicators] if len(grid.rows) <= 300 else [], WHITE, thin + 1.6),
        "indicators": stroke([indicators], BLACK, thin),
        "step-halo": stroke([bold, arrows, outline[0]], WHITE, weight + 2.6, opacity=0.85),
        "lowered": stroke(lowered, ON_CELL_WARNING, 2),
        "pair-outline": stroke(outline, ON_CELL_ACCENT, weight, dashed=True),
        "pair": stroke([bold, arrows], ON_CELL_ACCENT, weight + 0.8),
        "amounts": Texts(
            [*_differences(grid, state), *amount], min(grid.font, 12), "middle", bold=True
        ),
    }
    legend = {"ring": "indicator"}
    if len(rows):
        legend["arrow"] = "old to new" if made else "declined" if state.stop else "best pair"
    return StepMarks(layers, [] if state.column is None else [state.column], legend)


def on_increments(grid: Grid, scene: Scene, values: Floats) -> StepMarks:
    """A ring on each of the pairs with the largest increment, if all pairs are in sight."""
    rows = columns = np.empty(0, int)
    if len(grid.rows) == len(scene.labels) <= MOST_SAMPLES and not np.isnan(values).all():
        at_rows, at_columns = np.nonzero(np.isclose(values, np.nanmax(values), 1e-12, 0))
        rows, columns = grid.rows.shown[at_rows[:100]], grid.columns.shown[at_columns[:100]]
    best = _rings(grid, rows, columns, marked=True)
    layers = selection(grid, scene.selected) | {
        "indicator-halo": stroke([best], WHITE, 3.6),
        "indicators": stroke([best], BLACK, 2),
    }
    return StepMarks(layers, (), {"ring": "largest increment now"} if len(rows) else {})


def selection(grid: Grid, selected: Sequence[int]) -> dict[str, Layer]:
    y = grid.rows.centre([row for row in selected if grid.rows.sees(row)])
    reach = max(grid.rows.pitch / 2, 1.5)
    bands = shapes.boxes(grid.box.left, y - reach, grid.box.right, y + reach)
    return {"selected": stroke([bands], ON_CELL_SELECTED, 2)}


def picked(grid: Grid, cell: tuple[int, int] | None, count: int) -> dict[str, Layer]:
    """A frame around the cell that is being edited."""
    frames = []
    if cell and max(cell) < count and grid.rows.sees(cell[0]) and grid.columns.sees(cell[1]):
        x, y = grid.columns.centre(cell[1]), grid.rows.centre(cell[0])
        frames = [shapes.rings(x, y, max(grid.columns.pitch, 7), max(grid.rows.pitch, 7), 0)]
    return {"picked": stroke(frames, ON_CELL_SELECTED, 4)}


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


def key(entries: dict[str, str], right: float, y: float) -> dict[str, Layer]:
    """A legend of as many entries as fit left of ``right``."""
    symbols, arrows, texts, x = [], [], [], 4.0
    for symbol, text in entries.items():
        x -= 19 * (symbol == "words")
        if x + 20 + ems(text) * 10 > right:
            break
        if symbol == "arrow":
            arrows += [shapes.segments(x, y, x + 14, y), shapes.heads(x + 14, y, 1, 0, 4)]
        elif symbol == "cross":
            symbols.append(shapes.crosses(x + 8, y, 3))
        elif symbol != "words":
            width, radius = {"ring": (13, 4), "block": (13, 0), "circle": (7, 3.5)}[symbol]
            symbols.append(shapes.rings(x + 8, y, width, min(width, 10), radius))
        texts.append(Text(x + 19, y, text, "muted"))
        x += 28 + ems(text) * 10
    return {
        "key-symbols": stroke(symbols, "ink", 1.3),
        "key-arrow": stroke(arrows, "accent", 1.6),
        "key": Texts(texts, 10),
    }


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


def _moves(scene: Scene, state: State) -> tuple[Ints, Ints, Ints, bool]:
    """Rows with their old and new columns, and whether the move is made or only looked at."""
    assignment, rows = state.assignment, scene.moved
    if 0 < len(rows) <= _MOST_ARROWS:
        assert isinstance(scene.before, State)
        return rows, scene.before.assignment[rows], assignment[rows], True
    rows = np.array(state.pair or (), int)
    # A state shown by itself has no state before it, but its phase says that the pair has moved.
    if state.increment is not None and state.phase in ("assign", "subtract"):
        return rows, assignment[rows[::-1]], assignment[rows], True
    return rows, assignment[rows], assignment[rows[::-1]], False


def _rings(grid: Grid, rows: ArrayLike, columns: Ints, *, marked: bool = False) -> Floats:
    seen = (columns >= 0) & grid.rows.sees(rows) & grid.columns.sees(columns)
    x, y = grid.columns.centre(columns)[seen], grid.rows.centre(rows)[seen]
    if grid.cell < _SMALLEST_RING and not marked:
        return shapes.dots(x, y)
    width, height = _ring_size(grid)
    return shapes.rings(x, y, width, height, min(14, min(width, height) * 0.36))


def _ring_size(grid: Grid) -> tuple[float, float]:
    inset = max(2.0, grid.cell * 0.16)
    return max(grid.columns.pitch - inset, 8), max(grid.rows.pitch - inset, 8)


def _arrows(grid: Grid, rows: Ints, old: Ints, new: Ints) -> Floats:
    seen = (old >= 0) & (new >= 0) & grid.rows.sees(rows)
    start, end = grid.columns.centre(old[seen]), grid.columns.centre(new[seen])
    y, way = _clear_of_numbers(grid, grid.rows, rows[seen]), np.sign(end - start)
    # Between neighbouring cells there is no gap, so the arrow reaches into both rings.
    reach = np.minimum(_ring_size(grid)[0] / 2, abs(end - start) * 0.36)
    start, end = grid.columns.clip(start + way * reach), grid.columns.clip(end - way * reach)
    heads = shapes.heads(end, y, way, 0, min(7.0, max(4.0, grid.cell / 4)))
    return np.concatenate([shapes.segments(start, y, end, y), heads[np.repeat(start != end, 4)]])


def _clear_of_numbers(grid: Grid, axis: Axis, indices: Ints) -> Floats:
    """Where lines run along rows or columns: outwards of the middle, if numbers stand there."""
    centres = axis.centre(indices)
    if not grid.numbered or not len(centres):
        return centres
    return centres + np.where(centres < centres.mean(), -1, 1) * axis.pitch * (
        0.3 if axis is grid.rows else 0.39
    )


def _sides(grid: Grid, rows: Ints, columns: Ints) -> Floats:
    """The upright sides that close a pair's four cells into a rectangle."""
    if len(rows) != 2 or (columns < 0).any():
        return np.empty((0, 2))
    top, bottom = np.sort(grid.rows.centre(rows))
    reach = min(_ring_size(grid)[1] / 2, (bottom - top) / 2)
    x = _clear_of_numbers(grid, grid.columns, columns)[grid.columns.sees(columns)]
    return shapes.segments(x, grid.rows.clip(top + reach), x, grid.rows.clip(bottom - reach))


def _lowered(grid: Grid, state: State) -> tuple[list[Floats], list[Text]]:
    if state.column is None or state.amount is None or not grid.columns.sees(state.column):
        return [], []
    x, reach, box = (
        float(grid.columns.centre(state.column)),
        max(grid.columns.pitch / 2, 2),
        grid.box,
    )
    change = signed(-state.amount if state.maximize else state.amount)
    return (
        [shapes.boxes(x - reach, box.top, x + reach, box.bottom)],
        [Text(x, box.bottom + 11, f"{'↓' if state.maximize else '↑'} {change}", "warning")],
    )


def _differences(grid: Grid, state: State) -> list[Text]:
    """What each row of the pair gains, beside that row."""
    if state.pair is None or state.differences is None:
        return []
    ys = grid.rows.centre(state.pair)
    if abs(ys[1] - ys[0]) < 12:
        ys = ys.mean() + np.sign(ys - ys.mean()) * 6
    return [
        Text(grid.box.right + 4 + ems(text) * 6, y, text, "accent")
        for row, y, text in zip(state.pair, ys, map(signed, state.differences), strict=True)
        if grid.rows.sees(row)
    ]
