"""A run as it is to be shown outside the widget: which views, how, and at which steps."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..model.state import State
from ..playback.ending import Ending, complete
from ..playback.history import History
from ..playback.session import Run, Session
from ..scene.catalogue import VIEWS, draw_view, usual_views
from ..scene.drawing import Drawing, Size
from ..scene.layout import WIDTH, Places, arranged, repeated, run_keys
from ..scene.matrix import Look
from ..scene.scene import Scene
from ..scene.status import status_of


@dataclass(frozen=True)
class Presentation:
    """A scene, with the teacher's choices. Every other step is drawn in the same way."""

    scene: Scene
    views: Sequence[str]
    look: Look
    notes: Mapping[int, str] = field(default_factory=dict)
    #: What the reader must be told about how the input was read.
    remarks: Sequence[str] = ()
    #: Steps per second.
    speed: float = 2.0
    #: The panel that a page opens with: ``"inspect"``, ``"predict"`` or none.
    panel: str | None = None

    @classmethod
    def of(cls, history: History) -> Presentation:
        """A run at its start, as a new widget would show it."""
        scene = Scene.of(Session(Run(history)))
        return cls(scene, usual_views(scene), Look.suiting(scene))

    @property
    def length(self) -> int:
        """How many positions there are so far. In a comparison, those of the longest run."""
        return max(map(len, self._histories()))

    def places(self, width: int = WIDTH, *, panel: bool = False) -> Places:
        """Where each view goes: the arrangement of the live widget."""
        return arranged(self.views, width, panel=panel, runs=len(self.scene.lanes))

    def name_of(self, key: str) -> str:
        """The kind of view in a place. A comparison has one kind in several."""
        return str(repeated(self.views)) if key in self._run_keys() else key

    def scene_of(self, key: str, scene: Scene) -> Scene:
        """What the view in a place shows, which in a comparison may be a run of its own."""
        if key not in self._run_keys():
            return scene
        return self.at(scene.clock, scene.lanes[self._run_keys().index(key)].history)

    def draw(self, key: str, scene: Scene, size: Size) -> tuple[str, Drawing]:
        """The title and the shapes of the view in a place."""
        name, scene = self.name_of(key), self.scene_of(key, scene)
        title = VIEWS[name].title(scene)
        if name != key:
            lane, status = scene.lanes[self._run_keys().index(key)], status_of(scene, {})
            title = f"{lane.name}: {status.get('brief', status['label'])}"
        elif name == "matrix":
            values = self.look.at(scene).values
            kind = f"{values}{'' if values == 'increments' else ' values'}, "
            title += f": {kind * isinstance(scene.state, State)}{self.look.order} order"
        return title, draw_view(name, scene, size, self.look)

    def at(self, position: int, history: History | None = None) -> Scene:
        """Another step of the run, or of ``history``: its other grain, or a run it races."""
        history = history or self.scene.history
        clock = position if self.scene.lanes else 0
        own = min(position, len(history) - 1)
        return replace(self.scene, history=history, position=own, clock=clock)

    def ending(self) -> Ending:
        """Compute the rest of the run, or of all that are compared."""
        if not self.scene.lanes:
            return complete(self.scene.history)
        endings = [(lane.name, complete(lane.history)) for lane in self.scene.lanes]
        cut = [Ending(e.kind, f"{name}: {e.message}") for name, e in endings if e.kind != "done"]
        return Ending(cut[0].kind, " ".join(e.message for e in cut)) if cut else Ending("done")

    def status(self, scene: Scene, ending: Ending | None = None) -> dict[str, Any]:
        """The words above the views. The last step says why, if the run was cut short."""
        status, is_last = status_of(scene, self.notes), scene.position == len(scene.history) - 1
        if scene.lanes:
            lane = next(lane.name for lane in scene.lanes if lane.history is scene.history)
            status |= {"label": f"step {scene.clock:,}", "lane": lane}
            is_last = scene.clock == self.length - 1
        if ending and ending.kind != "done" and is_last:
            status["notice"] = {"kind": ending.kind, "text": ending.message}
        return status

    def noted(self, history: History) -> list[int]:
        """The positions of the steps that have a note."""
        return [history.position_at(step) for step in self.notes if step < len(history.wholes)]

    def _histories(self) -> list[History]:
        return [lane.history for lane in self.scene.lanes] or [self.scene.history]

    def _run_keys(self) -> list[str]:
        return run_keys(self.views, len(self.scene.lanes))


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
