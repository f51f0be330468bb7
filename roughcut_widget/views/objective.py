"""The objective view."""

from collections.abc import Callable
from typing import Any

from ..model.state import State
from ..scene.scene import Scene
from .canvas import CanvasMaker
from .view import View, bqplot_canvas


class ObjectiveView(View):
    """The objective at each step, against the exact optimum."""

    def __init__(
        self, find_optimum: Callable[[], object] | None = None, canvas: CanvasMaker = bqplot_canvas
    ) -> None:
        super().__init__("objective", canvas)
        self._find_optimum = find_optimum

    def _tools(self, scene: Scene) -> list[dict[str, Any]]:
        if scene.optimum is None and self._find_optimum and isinstance(scene.state, State):
            text = "Find the exact optimum"
            return [{"name": "optimum", "label": text, "text": text}]
        return []

    def _act(self, message: dict[str, Any]) -> None:
        if self._find_optimum:
            self._find_optimum()
