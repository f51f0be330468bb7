"""What the exact methods pencil on the matrix: lines, ticks, the cells that count, and a path."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from ...model.arrays import Floats, Ints
from ...model.pencil import Pencil
from ...model.state import State
from .. import palette, shapes
from ..drawing import Layer, stroke
from ..grid import Axis, Grid
from ..scene import Scene
from .margins import DUALS
from .overlays import Marks, rings

#: What the outlined cells are, by the step's action.
_CELLS = {
    "smallest": "smallest uncovered",
    "blocked": "smallest uncovered",
    "adjust": "new zero",
    "tick_rows": "leads to a tick",
    "tick_columns": "leads to a tick",
    "bid": "next best",
}


def _lines(state: State) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """The covered rows and columns. An adjustment is drawn under the lines that it was made by."""
    pencil = state.pencil
    if pencil is None or pencil.action != "adjust":
        return state.covered_rows, state.covered_columns
    unticked = np.setdiff1d(np.arange(len(state.problem)), pencil.ticked_rows)
    return tuple(unticked.tolist()), pencil.ticked_columns


def zero_levels(state: State, values: Floats, rows: Ints, columns: Ints) -> NDArray[np.uint8]:
    """Each cell's place in ``palette.TABLEAU``: a zero, or else how many lines cover it."""
    down, across = _lines(state)
    lines = np.isin(rows, down)[:, None] + 1 * np.isin(columns, across)
    return np.where(values == 0, palette.ZERO_LEVEL, lines).astype(np.uint8)


def pencilled(grid: Grid, scene: Scene, state: State) -> Marks:
    pencil, box = state.pencil or Pencil(""), grid.box
    ys, xs = map(_places, (grid.rows, grid.columns), _lines(state))
    # Broad and pale, as by a highlighter: a thin line would strike the numbers out.
    breadth = max(1.5, min(22, grid.cell * 0.42))
    reach = 5 - breadth / 2
    covers = [
        shapes.segments(box.left - reach, ys, box.right + reach, ys),
        shapes.segments(xs, box.top - reach, xs, box.bottom + reach),
    ]
    # Ticks stand outside the duals, where those are written.
    tick, right, under = min(4.5, grid.cell / 2), 8 + DUALS * grid.numbered, 9 + 14 * grid.numbered
    ticks = [
        shapes.ticks(box.right + right, _places(grid.rows, pencil.ticked_rows), tick),
        shapes.ticks(_places(grid.columns, pencil.ticked_columns), box.bottom + under, tick),
    ]
    # A bid's best cell has the bidder's ring already.
    cells = np.array(
        pencil.cells[scene.has_prices :] if pencil.action in _CELLS else (), int
    ).reshape(-1, 2)
    path = np.array(pencil.path, int).reshape(-1, 2)
    frames, weight = _frames(grid, cells), min(2.6, max(1.4, grid.cell / 10))
    layers: dict[str, Layer] = {
        "covers": stroke(covers, palette.ON_CELL_LINE, breadth, opacity=0.24),
        "ticks": stroke(ticks, "line", 1.8),
        "smallest-halo": stroke([frames] * scene.has_prices, palette.WHITE, weight + 3),
        "smallest": stroke(
            [frames],
            palette.ON_CELL_LINE if scene.has_prices else palette.ON_CELL_WARNING,
            weight + 0.6,
        ),
        "path": stroke([_links(grid, path)], palette.ON_CELL_ANSWER, weight),
        # As everywhere, a dashed ring is one that no row holds now.
        "path-ends": stroke(
            [rings(grid, *path[state.assignment[path[:, 0]] != path[:, 1]].T)],
            palette.ON_CELL_ANSWER,
            weight,
            dashed=True,
        ),
    }
    meanings = {
        "planned": (len(path), "to be taken next"),
        "second" if scene.has_prices else "smallest": (len(cells), _CELLS.get(pencil.action, "")),
        "cover": (len(xs) + len(ys), "line"),
        "twice": (len(xs) * len(ys) * (pencil.amount is not None), "covered twice"),
        "tick": (len(pencil.ticked_rows), "tick: searched"),
    }
    return Marks(layers, {symbol: text for symbol, (count, text) in meanings.items() if count})


def _places(axis: Axis, indices: tuple[int, ...]) -> Floats:
    return axis.centre(indices)[axis.sees(indices)]


def _frames(grid: Grid, cells: Ints) -> Floats:
    rows, columns = cells[grid.rows.sees(cells[:, 0]) & grid.columns.sees(cells[:, 1])].T
    width, height = (max(axis.pitch, 8) for axis in (grid.columns, grid.rows))
    return shapes.rings(grid.columns.centre(columns), grid.rows.centre(rows), width, height, 0)


def _links(grid: Grid, path: Ints) -> Floats:
    """An arrow from each cell of a path to the next, which keeps clear of the numbers."""
    path = path[grid.rows.sees(path[:, 0]) & grid.columns.sees(path[:, 1])]
    points = np.column_stack([grid.columns.centre(path[:, 1]), grid.rows.centre(path[:, 0])])
    way, pitch = np.sign(np.diff(points, axis=0)), np.array([grid.columns.pitch, grid.rows.pitch])
    aside = (way == 0) * pitch * 0.38 * grid.numbered
    # A long arrow goes from rim to rim, so that two of them don't meet at a turn.
    rim = way * pitch * np.where(abs(np.diff(points, axis=0)) > 1.5 * pitch, 0.5, 0.25)
    start, end = points[:-1] + rim + aside, points[1:] - rim + aside
    head = min(7.0, max(3.0, grid.cell / 4))
    heads = shapes.heads(end[:, 0], end[:, 1], way[:, 0], way[:, 1], head)
    return np.concatenate([shapes.segments(start[:, 0], start[:, 1], end[:, 0], end[:, 1]), heads])
