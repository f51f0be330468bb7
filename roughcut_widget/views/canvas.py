"""What a view draws on."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Protocol, runtime_checkable

from ..scene.drawing import Drawing


class Canvas(Protocol):
    """Shows a ``Drawing`` in ``figure``, a widget that fills the view under its title."""

    figure: Any

    def draw(self, drawing: Drawing, zoom: float = 1.0) -> None:
        """Show a drawing, with its type and lines ``zoom`` times as large."""

    def rehearse(self, drawing: Drawing, zoom: float) -> None:
        """Do now what would speed up the next ``draw``, should it be of this drawing."""

    def close(self) -> None: ...


@runtime_checkable
class Batching(Protocol):
    """A canvas of many widgets, whose changes can travel in one message of the view's."""

    def start_batching(self) -> None:
        """Keep changes from now on. The first batch holds all that was ever kept."""

    def batch(self, motions: list[Any]) -> bytes:
        """The changes since the last batch, with their motions. Empty if nothing changed."""


CanvasMaker = Callable[[], Canvas]
