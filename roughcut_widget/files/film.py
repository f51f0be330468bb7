"""A run as it is to be shown outside the widget: which views, how, and at which steps."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..playback.history import History
from ..playback.session import Run, Session
from ..scene.clusters import draw_clusters
from ..scene.drawing import Drawing, Size
from ..scene.matrix import Look, draw_matrix
from ..scene.objective import draw_objective
from ..scene.scene import Scene
from ..scene.status import status_of
from ..scene.timeline import draw_timeline
from ..solver.state import State
from .ending import Ending, complete

VIEWS = ("matrix", "clusters", "objective", "timeline")
WIDTH, HEAD, GAP = 936, 26, 6
_STAGE_HEIGHT, _TIMELINE_HEIGHT = 452, 262
_MATRIX_WIDTH = 478


@dataclass(frozen=True)
class Place:
    """A view's frame on the stage. Its title takes the top ``HEAD`` pixels."""

    left: int
    top: int
    width: int
    height: int

    @property
    def size(self) -> Size:
        return Size(self.width, self.height - HEAD)


@dataclass(frozen=True)
class Film:
    """A scene, with the teacher's choices. Every other step is drawn in the same way."""

    scene: Scene
    views: Sequence[str]
    look: Look
    notes: Mapping[int, str] = field(default_factory=dict)
    #: What the reader must be told about how the input was read.
    remarks: Sequence[str] = ()
    #: Steps per second.
    speed: float = 2.0

    @classmethod
    def of(cls, history: History) -> Film:
        """A run at its start, as a new widget would show it."""
        scene = Scene.of(Session(Run(history)))
        clustering = scene.grouping and isinstance(scene.state, State)
        return cls(scene, VIEWS if clustering else VIEWS[:3], Look.suiting(scene))

    def places(self) -> dict[str, Place]:
        """Where each view goes: the arrangement of the live widget."""
        names = [name for name in VIEWS[:3] if name in self.views]
        left = _MATRIX_WIDTH + GAP
        right, upper = WIDTH - left, 268
        first = Place(0, 0, _MATRIX_WIDTH, _STAGE_HEIGHT)
        arrangements = [
            [],
            [Place(0, 0, WIDTH, _STAGE_HEIGHT)],
            [first, Place(left, 0, right, _STAGE_HEIGHT)],
            [
                first,
                Place(left, 0, right, upper),
                Place(left, upper + GAP, right, _STAGE_HEIGHT - upper - GAP),
            ],
        ]
        places = dict(zip(names, arrangements[len(names)], strict=True))
        if "timeline" in self.views:
            under = Place(0, _STAGE_HEIGHT + GAP, WIDTH, _TIMELINE_HEIGHT)
            places["timeline"] = under if names else arrangements[1][0]
        return places

    def draw(self, name: str, scene: Scene, size: Size) -> tuple[str, Drawing]:
        """A view's title and its shapes."""
        if name == "matrix":
            kind = f"{self.look.values}{'' if self.look.values == 'increments' else ' values'}, "
            title = f"Matrix: {kind * isinstance(scene.state, State)}{self.look.order} order"
            return title, draw_matrix(scene, size, self.look)
        if name == "clusters":
            lead = "Clusters: " * isinstance(scene.state, State)
            return lead + scene.cluster_summary, draw_clusters(scene, size)
        if name == "objective":
            return "Objective", draw_objective(scene, size)
        return "Membership over time", draw_timeline(scene, size)

    def at(self, position: int, history: History | None = None) -> Scene:
        """Another step of the run, or of ``history``, which is the run in its other grain."""
        return replace(self.scene, history=history or self.scene.history, position=position)

    def ending(self) -> Ending:
        """Compute the rest of the run."""
        return complete(self.scene.history)

    def status(self, scene: Scene, ending: Ending | None = None) -> dict[str, Any]:
        """The words above the views. The last step says why, if the run was cut short."""
        status = status_of(scene, self.notes)
        if ending and ending.kind != "done" and scene.position == len(scene.history) - 1:
            status["notice"] = {"kind": ending.kind, "text": ending.message}
        return status

    def noted(self, history: History) -> list[int]:
        """The positions of the steps that have a note."""
        return [history.position_at(step) for step in self.notes if step < len(history.wholes)]


def thinned(count: int, most: int, keep: Collection[int] = ()) -> list[int]:
    """At most ``most`` of ``count`` positions, evenly spread, with the ends and ``keep``.

    >>> thinned(3, 5), thinned(101, 4, keep=[7])
    ([0, 1, 2], [0, 7, 50, 100])
    """
    if count <= most:
        return list(range(count))
    kept = list(keep)[: most // 2]
    spread: Iterable[int] = np.linspace(0, count - 1, most - len(kept)).round().astype(int).tolist()
    return sorted({*kept, *spread})
