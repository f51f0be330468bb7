"""Turns a class of boxes into a class of anywidgets, each of which shows its whole box."""

from __future__ import annotations

import contextvars
import sys
from functools import cache
from typing import Any

import anywidget
import traitlets

from ...assets import script, stylesheet
from .relay import Json, Relay

# These go in the description of the tree, and mean nothing to an anywidget's own view.
_OF_A_BOX = ("children", "box_style", "_dom_classes")


def in_marimo() -> bool:
    marimo = sys.modules.get("marimo")
    return marimo is not None and bool(marimo.running_in_notebook())


class Host(anywidget.AnyWidget):
    """Goes before a box that has a ``lock`` among a class's bases. ``hosted`` puts it there."""

    _esm = script("portable/host.js")
    _css = stylesheet("portable/host.css")

    _tree: traitlets.Dict[str, Any] = traitlets.Dict().tag(sync=True)
    _sources: traitlets.Dict[str, Any] = traitlets.Dict().tag(sync=True)

    #: Whether the browser is sent the tree before it asks. Most views are never shown alone.
    _is_eager = False
    _relay: Relay | None = None

    def __init__(self, *arguments: Any, **options: Any) -> None:
        self.keys = self._shared_traits()
        super().__init__(*arguments, **options)
        self._context = contextvars.copy_context() if in_marimo() else None
        self._relay = Relay(self, self._publish if self._is_eager else None)
        self.on_msg(self._relay_message)

    def _shared_traits(self) -> list[str]:
        return [name for name in self.trait_names(sync=True) if name not in _OF_A_BOX]

    def _publish(self, whole: Json) -> None:
        with self.hold_sync():
            self._sources = whole["sources"]
            self._tree = {key: value for key, value in whole.items() if key != "sources"}

    def _relay_message(self, _: object, message: Json, buffers: list[Any]) -> None:
        assert self._relay is not None
        with self._relay.batch() as reply:
            if "ticket" in message:
                reply["ticket"] = message["ticket"]
            if self._context is None:
                self._relay.receive(message, buffers)
                return
            before = self._watched()
            # marimo makes a widget, such as a panel, only for a cell. The context names ours.
            self._context.copy().run(self._relay.receive, message, buffers)
            if self._watched() != before:
                reply["announce"] = message["from"]

    def _watched(self) -> object:
        """What marimo's other cells should run again for."""
        return None


class PlayerHost(Host):
    """Shares ``position`` and ``selected``, so that ``mo.ui.anywidget`` has them in its value."""

    renderer = "svg"
    _is_eager = True

    # marimo runs other cells only when the browser sets a trait. If that were `position`, a late
    # echo would move the run back, so the browser counts the changes here.
    _announced = traitlets.Int().tag(sync=True)

    def _shared_traits(self) -> list[str]:
        return [*super()._shared_traits(), "position", "selected"]

    def _watched(self) -> object:
        return self.position, self.selected, id(self._session.state)

    def _paint(self, *arguments: Any, **options: Any) -> None:
        if self._relay is None:
            super()._paint(*arguments, **options)
            return
        with self._relay.batch():
            super()._paint(*arguments, **options)


@cache
def hosted(box: type, host: type[Host] = Host) -> type:
    """A subclass of ``box`` that is one anywidget."""
    if issubclass(box, Host):
        return box
    # marimo asks for the bundle and drops it, so there the box's still picture would be wasted.
    kept = ["__repr__", "__doc__", "__module__", *["_repr_mimebundle_"] * (not in_marimo())]
    namespace = {name: getattr(box, name) for name in kept if hasattr(box, name)}
    return type(box.__name__, (host, box), namespace)
