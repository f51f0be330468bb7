"""What answers the pointer in a page, worked out in advance for ``js/page/zones.js``."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np

from ..model.state import State
from ..model.wording import number
from ..scene.drawing import Drawing, Zone
from ..scene.matrix import Look
from ..scene.scene import Scene

#: Past this many, a tooltip for each cell at each step gives way to one for each cell.
_MOST_TIPS = 100_000
#: Past this many, a cell's tooltip is its names alone.
_MOST_VALUES = 300 * 300

Json = dict[str, Any]


class Zones:
    """Keeps each distinct set of answers, and each tooltip, once."""

    def __init__(self, look: Look, frames: int) -> None:
        self._look, self._frames = look, frames
        self._answers: dict[str, tuple[int, Json]] = {}
        self._known: dict[Hashable, int] = {}
        self._tips: dict[str, int] = {"": 0}
        #: The names and values behind a matrix that has too many cells for ready-made tooltips.
        self._table: Json | None = None

    def of(self, view: str, scene: Scene, drawing: Drawing) -> list[list[float]]:
        """Each zone of a drawing: left, top, right and bottom, and the number of its answers."""
        return [
            [*(round(edge, 1) for edge in zone.box), self._number(view, scene, at, zone)]
            for at, zone in enumerate(drawing.zones)
        ]

    def pools(self) -> Json:
        answers = [answers for _, answers in self._answers.values()]
        return {"answers": answers, "tips": list(self._tips), "table": self._table}

    def _number(self, view: str, scene: Scene, at: int, zone: Zone) -> int:
        # A chart shows the whole run, and answers alike while it starts at the same step. A
        # matrix answers alike at every size.
        is_chart = view in ("objective", "timeline")
        if not is_chart and view != "matrix":
            return self._kept(zone, self._asked(zone))
        step = zone.hit(0, 0) if is_chart else (id(scene.history), scene.position)
        key = (view, at, zone.rows, zone.columns, step)
        if key not in self._known:
            cells = zone.rows * zone.columns
            if is_chart and cells > _MOST_TIPS // 4 and zone.rows > 1:
                answers = self._steps(zone)
            elif not is_chart and at == 0 and cells * self._frames > _MOST_TIPS:
                answers = self._axes(scene)
            else:
                answers = self._asked(zone)
            self._known[key] = self._kept(zone, answers)
        return self._known[key]

    def _kept(self, zone: Zone, answers: Json) -> int:
        kept = {"shape": [zone.rows, zone.columns]} | answers
        return self._answers.setdefault(repr(kept), (len(self._answers), kept))[0]

    def _tip(self, text: str) -> int:
        return self._tips.setdefault(text, len(self._tips))

    def _asked(self, zone: Zone) -> Json:
        hits = [[zone.hit(row, at) for at in range(zone.columns)] for row in range(zone.rows)]
        tips = [[self._tip(hit.text if hit else "") for hit in line] for line in hits]
        grids: Json = {"tip": tips}
        for field in ("row", "column", "time"):
            grids[field] = [[hit and getattr(hit, field) for hit in line] for line in hits]
        squeezed = {field: _squeezed(grid) for field, grid in grids.items()}
        return {field: grid for field, grid in squeezed.items() if grid != [[None]]}

    def _steps(self, zone: Zone) -> Json:
        steps = range(zone.columns)
        return {"tip": [[self._tip(f"Step {at:,}") for at in steps]], "time": [[*steps]]}

    def _axes(self, scene: Scene) -> Json:
        """The row of the table at each row of the view, and so for the columns."""
        state = scene.state
        self._table = self._table or _table(scene, self._look.values == "increments")
        groups = (
            (scene.labels,) * 2
            if isinstance(state, State)
            else (state.machine_cells, state.part_cells)
        )
        rows, columns = (
            np.argsort(of, kind="stable") if self._look.order == "cluster" else np.arange(len(of))
            for of in groups
        )
        return {"row": rows[:, None].tolist(), "column": [columns.tolist()]}


def _squeezed(grid: list[list[Any]]) -> list[list[Any]]:
    """A grid with one line, or one item a line, where the others only repeat it.

    >>> _squeezed([[3, 3], [4, 4]]), _squeezed([[3, 4], [3, 4]])
    ([[3], [4]], [[3, 4]])
    """
    if all(line == grid[0] for line in grid):
        grid = grid[:1]
    return [line[:1] for line in grid] if all(len(set(line)) < 2 for line in grid) else grid


def _table(scene: Scene, pairs: bool) -> Json:
    state = scene.state
    values = state.problem.values if isinstance(state, State) else state.table
    height, width = values.shape
    column_title = scene.row_title if pairs and isinstance(state, State) else scene.column_title
    cells: Any = None
    if values.size <= _MOST_VALUES and not pairs:
        texts = [number(value, 6) for value in values.ravel().tolist()]
        cells = np.array(texts, object).reshape(values.shape)
        if isinstance(state, State):
            problem = state.problem
            cells[list(problem.dummy_rows)] = cells[:, list(problem.dummy_columns)] = "a dummy cell"
            if problem.forbidden is not None:
                cells[problem.forbidden] = "forbidden"
        cells = cells.tolist()
    return {
        "rows": [scene.row_title(row) for row in range(height)],
        "columns": [column_title(column) for column in range(width)],
        "cells": cells,
    }
