"""The machine × part matrix, with its cells as blocks."""

import numpy as np

from ...cells.state import Cells
from .. import shapes
from ..drawing import Drawing, Heat, Hit, Size, Zone, stroke
from ..grid import Axis, Grid, Window
from ..palette import BLACK, ON_CELL_ACCENT, ONE
from ..scene import Scene
from . import overlays
from .caption import Caption, Statement

# Indexed by 2 × (inside a cell) + value.
_COLOURS = ("#f8f8f6", "#f0a04b", "#d3e5f4", ONE)
_MEANINGS = ("0, outside the cells", "1, outside the cells", "0, inside a cell", "1, inside a cell")
_SMALLEST_MARKED = 3.0
_MOST_OUTLINED = 4


def draw_cells(scene: Scene, cells: Cells, size: Size, by_cell: bool, window: Window) -> Drawing:
    machines, parts = cells.machine_cells, cells.part_cells
    rows, columns = (
        Axis(np.argsort(of, kind="stable") if by_cell else np.arange(len(of)), start, window.span)
        for of, start in ((machines, window.top), (parts, window.left))
    )
    caption = Caption(size)
    grid = Grid(caption.table, rows, columns, (scene.row_names, scene.column_names), 24, 2)
    inside = machines[rows.sample, None] == parts[columns.sample]
    kinds = (2 * inside + cells.table[np.ix_(rows.sample, columns.sample)]).astype(np.uint8)

    drawing = Drawing(size, f"{len(machines):,} machines × {len(parts):,} parts, in their cells.")
    layers = drawing.layers
    layers["cells"] = Heat(kinds, _COLOURS, grid.box, ruled=grid.cell >= 7)
    if by_cell:
        layers |= overlays.blocks(grid, machines, parts)
    layers |= overlays.selection(grid, scene.selected)
    if grid.cell >= _SMALLEST_MARKED:
        outside, voids = (
            (grid.columns.centre(columns.sample[across]), grid.rows.centre(rows.sample[down]))
            for down, across in (np.nonzero(kinds == 1), np.nonzero(kinds == 2))
        )
        reach, weight = grid.cell * 0.2, min(1.3, grid.cell / 9)
        circles = shapes.rings(*voids, 2 * reach, 2 * reach, reach)
        layers["ones-outside"] = stroke([shapes.crosses(*outside, reach)], BLACK, weight)
        layers["zeros-inside"] = stroke([circles], _COLOURS[3], weight)
    moved = scene.moved_parts
    layers |= grid.row_labels(scene.acting, scene.selected) | grid.column_labels(moved, ())
    x, y = (axis.centre(at)[axis.sees(at)] for axis, at in ((columns, moved), (rows, scene.acting)))
    box, half_x, half_y = grid.box, columns.pitch / 2, rows.pitch / 2
    outlines = [
        shapes.boxes(x - half_x, box.top, x + half_x, box.bottom),
        shapes.boxes(box.left, y - half_y, box.right, y + half_y),
    ]
    layers["moved"] = stroke(outlines * (len(x) + len(y) <= _MOST_OUTLINED), ON_CELL_ACCENT, 2)
    layers |= caption.sums([_efficacy(cells)])
    key = {
        "block": "cell: a group",
        "one": "1 (a visit) inside",
        "cross": "1 outside",
        "circle": "0 inside",
    }
    layers |= caption.key(key, size.width)

    def cell(at_row: int, at_column: int) -> Hit:
        row, column = int(rows.shown[at_row]), int(columns.shown[at_column])
        kind = 2 * int(machines[row] == parts[column]) + int(cells.table[row, column])
        return Hit(f"{scene.row_title(row)}, {scene.column_title(column)}: {_MEANINGS[kind]}", row)

    drawing.zones = [
        Zone(grid.box, len(rows), len(columns), cell),
        *overlays.name_zones(grid, scene),
    ]
    return drawing


def _efficacy(cells: Cells) -> Statement:
    ones, voids = int(np.count_nonzero(cells.table)), cells.voids
    inside, share = ones - cells.exceptions, f"{cells.efficacy:.4g}"
    counts = f"Ones: {inside:,} inside + {cells.exceptions:,} outside = {ones:,}."
    sum_ = f"Efficacy {inside:,} / ({ones:,} + {voids:,}) = {share}."
    return Statement([[counts, f"Zeros inside: {voids:,}.", sum_], [sum_]])
