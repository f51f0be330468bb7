"""The views, each in its place."""

from __future__ import annotations

import uuid
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

import ipywidgets
import traitlets

from ..scene.catalogue import VIEW_NAMES
from ..scene.drawing import Hit
from ..scene.layout import repeated, run_keys, stage_css
from ..scene.matrix import Look
from ..scene.scene import Scene
from ..views.matrix import MatrixView
from ..views.objective import ObjectiveView
from ..views.view import View
from .portable.renderers import Renderer


class Stage(ipywidgets.Box):
    """Makes each view when it is first wanted, and from then on keeps it up to date.

    Attributes
    ----------
    views
        All that were made, by their keys in ``scene.layout``.
    css
        What places those on show.
    """

    def __init__(
        self,
        lock: Any,
        clicked: Callable[[Hit], None],
        find_optimum: Callable[[], object],
        renderer: Renderer,
    ) -> None:
        self._own_class = f"roughcut-stage-{uuid.uuid4().hex[:8]}"
        self.views: dict[str, View] = {}
        super().__init__(_dom_classes=["roughcut-stage", self._own_class])
        self._lock, self._clicked, self._find_optimum = lock, clicked, find_optimum
        self._renderer = renderer
        self.css = ""
        #: Called when a matrix is given another order or other values.
        self.on_look: Callable[[], None] = lambda: None

    def view(self, name: str, scene: Callable[[], Scene]) -> View:
        if name not in self.views:
            self._make(name, name).show(scene())
            if name == "matrix":
                self.views[name].observe(self._pass_on_look, ["order", "values"])
        return self.views[name]

    def show(
        self,
        scene: Scene,
        names: Sequence[str],
        speed: float,
        *,
        drawer: ipywidgets.Box | None = None,
        runs: Sequence[tuple[Scene, str]] = (),
    ) -> None:
        """Draw a step, beside the open panels, or with each of the ``runs`` under its title."""
        own = dict(zip(run_keys(names, len(runs)), runs, strict=False))
        shared = repeated(names) if own else None
        wanted = dict.fromkeys(own, shared) | {
            name: name for name in VIEW_NAMES if name in names and name != shared
        }
        children = [self.views.get(key) or self._make(key, str(wanted[key])) for key in wanted]
        shown = {key: (scene, None) for key, view in self.views.items() if key == view.name} | own
        # Sent one after another, the views are painted in one frame.
        for send in [
            self.views[key].prepare(drawn, speed=speed, title=title)
            for key, (drawn, title) in shown.items()
        ]:
            send()
        # The drawer stays, and stays first, since a box builds again all that follows a change.
        self.children = children if drawer is None else [drawer, *children]
        self.css = _css(self._own_class, tuple(names), bool(drawer and drawer.children), len(runs))

    def rehearse(self, scene: Scene) -> None:
        for view in self.views.values():
            view.rehearse(scene)

    def look(self) -> Look:
        """How the user has set the matrix."""
        return next((view.look for view in self._matrices()), Look())

    def point_at(self, cell: object) -> None:
        for view in self._matrices():
            view.pointed = cell

    def _matrices(self) -> list[MatrixView]:
        return [view for view in self.views.values() if isinstance(view, MatrixView)]

    def _pass_on_look(self, change: traitlets.Bunch) -> None:
        """In a comparison, ``matrix_view`` sets the look of every run's matrix."""
        for view in self._matrices():
            if view is not change.owner:
                setattr(view, change.name, change.new)

    def _make(self, key: str, name: str) -> View:
        canvas, view_class = self._renderer
        if name == "matrix":
            view: View = view_class(MatrixView)(canvas)
            view.observe(lambda _: self.on_look(), ["order", "values"])
        elif name == "objective":
            view = view_class(ObjectiveView)(self._find_optimum, canvas)
        else:
            view = view_class(View)(name, canvas)
        view.add_class(f"roughcut-at-{key}")
        if key != name:
            view.add_class("roughcut-run")
        view.lock = self._lock
        view.on_click(self._clicked)
        self.views[key] = view
        return view


@lru_cache(maxsize=16)
def _css(own_class: str, names: tuple[str, ...], panel: bool, runs: int) -> str:
    return stage_css(f".roughcut .{own_class}", names, panel=panel, runs=runs)
