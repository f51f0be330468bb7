"""The views, side by side."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import ipywidgets

from ..scene.catalogue import VIEW_NAMES
from ..scene.drawing import Hit
from ..scene.scene import Scene
from ..views.canvas import CanvasMaker
from ..views.closing import close_all
from ..views.matrix import MatrixView
from ..views.objective import ObjectiveView
from ..views.view import View


class Stage(ipywidgets.Box):
    """Makes each view when it is first wanted, and from then on keeps it up to date."""

    def __init__(
        self,
        lock: Any,
        clicked: Callable[[Hit], None],
        find_optimum: Callable[[], object],
        canvas: CanvasMaker,
    ) -> None:
        super().__init__(_dom_classes=["roughcut-stage"])
        self._lock, self._clicked, self._canvas = lock, clicked, canvas
        self._makers: dict[str, Callable[[], View]] = {
            "matrix": lambda: MatrixView(canvas),
            "objective": lambda: ObjectiveView(find_optimum, canvas),
        }
        self._views: dict[str, View] = {}

    def view(self, name: str, scene: Callable[[], Scene]) -> View:
        if name not in self._views:
            self._make(name).show(scene())
        return self._views[name]

    def show(self, scene: Scene, names: tuple[str, ...]) -> None:
        wanted = [self._views.get(name) or self._make(name) for name in VIEW_NAMES if name in names]
        for view in self._views.values():
            view.show(scene)
        self.children = wanted

    def close(self) -> None:
        super().close()
        for view in self._views.values():
            close_all(view)

    def _make(self, name: str) -> View:
        view = self._views[name] = self._makers.get(name, lambda: View(name, self._canvas))()
        view.lock = self._lock
        view.on_click(self._clicked)
        return view
