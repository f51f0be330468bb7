"""The objective view."""

from collections.abc import Callable
from typing import Any

from ..scene.drawing import Drawing, Size
from ..scene.objective import draw_objective
from ..scene.scene import Scene
from ..solver.state import State
from .view import View


class ObjectiveView(View):
    """The objective at each step, against the exact optimum."""

    name = "objective"
    usual_size = Size(450, 152)

    def __init__(self, find_optimum: Callable[[], object] | None = None) -> None:
        super().__init__()
        self._find_optimum = find_optimum

    def _draw(self, scene: Scene, size: Size) -> Drawing:
        return draw_objective(scene, size)

    def _tools(self, scene: Scene) -> list[dict[str, Any]]:
        if scene.optimum is None and self._find_optimum and isinstance(scene.state, State):
            text = "Find the exact optimum"
            return [{"name": "optimum", "label": text, "text": text}]
        return []

    def _act(self, message: dict[str, Any]) -> None:
        if self._find_optimum:
            self._find_optimum()
