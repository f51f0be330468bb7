"""The matrix view."""

from __future__ import annotations

from typing import Any

import traitlets

from ..model.state import State
from ..scene.drawing import Drawing, Size
from ..scene.grid import Window
from ..scene.matrix import Look, draw_matrix
from ..scene.scene import Scene
from .canvas import CanvasMaker
from .view import View, bqplot_canvas

_FEWEST_CELLS = 4
_ZOOMABLE_FROM = 13
_ZOOM_BUTTONS = [
    {"name": "zoom", "label": "Zoom in", "text": "+", "value": 2},
    {"name": "zoom", "label": "Zoom out", "text": "−", "value": 0.5},
    {"name": "zoom", "label": "Show the whole matrix", "text": "all", "value": 0},
]


class MatrixView(View):
    """The matrix, with its indicators, the best pair and the lowered column.

    Attributes
    ----------
    order
        Trait: ``"input"`` or ``"cluster"``.
    values
        Trait: ``"working"``, ``"original"``, or ``"increments"`` for every pair's increment.
    cell
        Trait: the ``(row, column)`` that is framed for editing, or ``None``.
    """

    order: Any = traitlets.Enum(["input", "cluster"], "input")
    values: Any = traitlets.Enum(["working", "original", "increments"], "working")
    cell: Any = traitlets.Tuple(
        traitlets.CInt(), traitlets.CInt(), default_value=None, allow_none=True
    )

    def __init__(self, canvas: CanvasMaker = bqplot_canvas) -> None:
        super().__init__("matrix", canvas)
        #: The cell that a panel points at, which is framed in place of ``cell``.
        self.pointed: Any = None
        self._window, self._is_chosen = Window(), False
        self._suited: tuple[Look, tuple[int, int]] | None = None
        self.observe(self._redraw, ["order", "values", "cell"])

    @property
    def look(self) -> Look:
        return Look(
            self.order, self.values, self._window, self.pointed or self.cell, self._is_chosen
        )

    def zoom_to(self, row: int, column: int, cells: int = 12) -> None:
        """Show about ``cells`` rows around a place, counted in the order on show."""
        assert self._scene is not None
        rows, columns = _shape(self._scene)
        span = min(1.0, max(1, cells) / rows)
        window = Window((row + 0.5) / rows - span / 2, (column + 0.5) / columns - span / 2, span)
        self._window = window.panned(0, 0)
        self._redraw()

    @traitlets.validate("values")
    def _choose(self, proposal: dict[str, Any]) -> Any:
        # Asking for the values that are set already fires no change, but is a choice too.
        was_chosen, self._is_chosen = self._is_chosen, True
        if not was_chosen and proposal["value"] == self.values:
            self._redraw()
        return proposal["value"]

    def _suit(self, scene: Scene) -> None:
        suited, before = (Look.suiting(scene), _shape(scene)), self._suited
        if suited != before:
            # Another kind of input gets its own look, but an edit keeps the user's choices.
            self._suited, self._window = suited, Window()
            self._pane.zoomable = max(_shape(scene)) >= _ZOOMABLE_FROM
            if before is None or suited[0] != before[0]:
                self.order, self.values = suited[0].order, suited[0].values
                self._is_chosen = False

    def _inputs(self, scene: Scene) -> object:
        return super()._inputs(scene), self.look

    def _draw(self, scene: Scene, size: Size) -> Drawing:
        return draw_matrix(scene, size, self.look)

    def _tools(self, scene: Scene) -> list[dict[str, Any]]:
        orders = {"input": "input order", "cluster": "cluster order"}
        tools = [{"name": "order", "label": "Matrix order", "options": orders, "value": self.order}]
        if isinstance(scene.state, State):
            kinds = {
                "working": "working values",
                "original": "original values",
                "increments": "increments",
            }
            shown = self.look.at(scene).values
            tools.append(
                {"name": "values", "label": "Matrix values", "options": kinds, "value": shown}
            )
        return tools + _ZOOM_BUTTONS * self._pane.zoomable

    def _act(self, message: dict[str, Any]) -> None:
        assert self._scene is not None
        name, box, size = message.get("name"), self.drawing.zones[0].box, self.drawing.size
        if name in ("order", "values"):
            setattr(self, name, message["value"])
            return
        if message["type"] == "pan":
            by = -message["x"] * size.width / box.width, -message["y"] * size.height / box.height
            self._window = self._window.panned(*by)
        elif message["value"] == 0:
            self._window = Window()
        else:
            x = (message["x"] * size.width - box.left) / box.width if "x" in message else 0.5
            y = (message["y"] * size.height - box.top) / box.height if "y" in message else 0.5
            smallest = min(1.0, _FEWEST_CELLS / max(_shape(self._scene)))
            about = min(1.0, max(0.0, x)), min(1.0, max(0.0, y))
            self._window = self._window.zoomed(message["value"], *about, smallest)
        self._redraw()


def _shape(scene: Scene) -> tuple[int, int]:
    return len(scene.row_names), len(scene.column_names)
