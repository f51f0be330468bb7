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
from ..scene.layout import Place, arranged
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

    @classmethod
    def of(cls, history: History) -> Presentation:
        """A run at its start, as a new widget would show it."""
        scene = Scene.of(Session(Run(history)))
        return cls(scene, usual_views(scene), Look.suiting(scene))

    def places(self) -> dict[str, Place]:
        """Where each view goes: the arrangement of the live widget."""
        return arranged(self.views)

    def draw(self, name: str, scene: Scene, size: Size) -> tuple[str, Drawing]:
        """A view's title and its shapes."""
        title = VIEWS[name].title(scene)
        if name == "matrix":
            kind = f"{self.look.values}{'' if self.look.values == 'increments' else ' values'}, "
            title += f": {kind * isinstance(scene.state, State)}{self.look.order} order"
        return title, draw_view(name, scene, size, self.look)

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
