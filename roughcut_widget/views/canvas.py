"""What a view draws on."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Protocol

from ..scene.drawing import Drawing


class Canvas(Protocol):
    """Shows a ``Drawing`` in ``figure``, a widget that fills the view under its title."""

    figure: Any

    def draw(self, drawing: Drawing, zoom: float = 1.0) -> None:
        """Show a drawing, with its type and lines ``zoom`` times as large."""

    def close(self) -> None: ...


CanvasMaker = Callable[[], Canvas]
