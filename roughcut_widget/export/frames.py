"""Every step of a run drawn in advance: the ``Frames`` that ``js/page/page.js`` plays."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import asdict
from typing import Any

import numpy as np

from ..model.checks import warn
from ..model.state import State
from ..model.wording import number
from ..playback.ending import Ending, in_grain
from ..playback.history import History
from ..scene.drawing import Drawing, Layer, Zone
from ..scene.scene import Scene
from .presentation import Presentation, thinned
from .svg import CSS_COLOURS, fingerprint, layer_svg

#: A page holds at most this many states, and fewer of a large matrix: rows × states is bounded.
MOST_FRAMES = 1000
MOST_ROW_FRAMES = 120_000
_FEWEST_FRAMES = 20
#: Past this many, a tooltip for each cell at each step gives way to one for each cell.
_MOST_TIPS = 100_000
#: Past this many, a cell's tooltip is its names alone.
_MOST_VALUES = 300 * 300

Json = dict[str, Any]


def frames_of(presentation: Presentation, ending: Ending) -> Json:
    """The whole steps, and the phases too where the run has them and they fit."""
    history, first = presentation.scene.history, presentation.scene.history[0]
    rows = len(first.labels) if isinstance(first, State) else sum(first.table.shape)
    most = max(_FEWEST_FRAMES, min(MOST_FRAMES, MOST_ROW_FRAMES // rows))
    wholes, fine = in_grain(history, False), in_grain(history, True)
    grains = [(wholes, thinned(len(wholes), most, presentation.noted(wholes)))]
    limits = []
    if len(wholes) > most:
        limits.append(
            f"The run is too long for one page, which shows {len(grains[0][1]):,} of its "
            f"{len(wholes):,} states, evenly spread."
        )
    elif len(wholes) < len(fine) <= most - len(wholes):
        grains.append((fine, list(range(len(fine)))))
    elif len(wholes) < len(fine):
        limits.append("The run is too long for the page to show the phases of its exchanges.")
    for limit in limits:
        warn(limit)
    pools = _Pools(presentation, ending, sum(len(positions) for _, positions in grains))
    return {
        "views": [{"name": name, **asdict(place)} for name, place in presentation.places().items()],
        "grains": [[pools.frame(grain, at) for at in positions] for grain, positions in grains],
        "phases": history.phases and len(grains) > 1,
        "speed": presentation.speed,
        "remarks": [*presentation.remarks, *limits],
        "table": pools.table,
        **pools.pools(),
    }


class _Pools:
    """Draws frames, and keeps each distinct layer, zone and tooltip once."""

    def __init__(self, presentation: Presentation, ending: Ending, frames: int) -> None:
        self._presentation, self._ending, self._frames = presentation, ending, frames
        self._places = presentation.places()
        # By view and name, so that like layers lie side by side, where deflate can see both.
        self._layers: dict[str, dict[str, int]] = {}
        self._known: dict[Hashable, int] = {}
        self._zones: dict[Hashable, tuple[int, Json]] = {}
        self._steady: dict[Hashable, int] = {}
        self._tips: dict[str, int] = {"": 0}
        #: The names and values behind a matrix that has too many cells for ready-made tooltips.
        self.table: Json | None = None

    def frame(self, history: History, position: int) -> Json:
        scene = self._presentation.at(position, history)
        status, views = self._presentation.status(scene, self._ending), []
        for name, place in self._places.items():
            title, drawing = self._presentation.draw(name, scene, place.size)
            layers = {key: self._layer(f"{name}/{key}", it) for key, it in drawing.layers.items()}
            views.append(
                {
                    "title": title,
                    "description": drawing.description,
                    "layers": list(layers.items()),
                    "zones": [self._zone(name, scene, drawing, zone) for zone in drawing.zones],
                }
            )
        words = {key: status[key] for key in ("message", "label", "notice", "note")}
        return {"time": scene.time, "words": words, "views": views}

    def pools(self) -> Json:
        return {
            "layers": {name: list(pool) for name, pool in self._layers.items()},
            "zones": [zone for _, zone in self._zones.values()],
            "tips": list(self._tips),
        }

    def _layer(self, name: str, layer: Layer) -> int:
        key = (name, fingerprint(layer))
        if key not in self._known:
            pool = self._layers.setdefault(name, {})
            self._known[key] = pool.setdefault(layer_svg(layer, CSS_COLOURS), len(pool))
        return self._known[key]

    def _zone(self, view: str, scene: Scene, drawing: Drawing, zone: Zone) -> int:
        if view in ("objective", "timeline"):
            # These show the whole run, so they answer alike at every step.
            key = (view, *zone[:3])
            if key not in self._steady:
                too_many = zone.rows * zone.columns > _MOST_TIPS // 4 and zone.rows > 1
                self._steady[key] = self._kept(zone, self._steps(zone) if too_many else None)
            return self._steady[key]
        is_cells = view == "matrix" and zone is drawing.zones[0]
        if is_cells and zone.rows * zone.columns * self._frames > _MOST_TIPS:
            return self._kept(zone, self._axes(scene))
        return self._kept(zone)

    def _kept(self, zone: Zone, answers: Json | None = None) -> int:
        if answers is None:
            hits = [zone.hit(*cell) for cell in np.ndindex(zone.rows, zone.columns)]
            answers = {"tips": [self._tip(hit.text if hit else "") for hit in hits]}
            if any(hit and hit.time is not None for hit in hits[: zone.columns]):
                answers["times"] = [hit and hit.time for hit in hits[: zone.columns]]
        box = [round(edge, 2) for edge in zone.box]
        kept = {"box": box, "rows": zone.rows, "columns": zone.columns} | answers
        return self._zones.setdefault(repr(kept), (len(self._zones), kept))[0]

    def _tip(self, text: str) -> int:
        return self._tips.setdefault(text, len(self._tips))

    def _steps(self, zone: Zone) -> Json:
        steps = range(zone.columns)
        return {"rows": 1, "tips": [self._tip(f"Step {at:,}") for at in steps], "times": [*steps]}

    def _axes(self, scene: Scene) -> Json:
        """The row of the table at each row of the view, and so for the columns."""
        state, look = scene.state, self._presentation.look
        self.table = self.table or _table(scene, look.values == "increments")
        groups = (
            (scene.labels,) * 2
            if isinstance(state, State)
            else (state.machine_cells, state.part_cells)
        )
        orders = [
            np.argsort(of, kind="stable") if look.order == "cluster" else np.arange(len(of))
            for of in groups
        ]
        return {"axes": [order.tolist() for order in orders]}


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
