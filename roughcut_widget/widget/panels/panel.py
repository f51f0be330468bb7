"""What all panels share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import anywidget
import traitlets

from ...playback.own_solver import describe
from .owner import Owner


class Panel(anywidget.AnyWidget):
    """A form in the browser, drawn by ``js/panels/panel.js`` from what ``content`` returns.

    An action ``name`` calls the method ``do_name`` with the action's arguments as keywords.
    What it raises is shown in the panel. If it returns a file name and bytes, the browser
    downloads them.
    """

    data: traitlets.Dict[str, Any] = traitlets.Dict().tag(sync=True)
    error = traitlets.Unicode().tag(sync=True)

    def __init__(self, owner: Owner) -> None:
        super().__init__()
        self.owner, self.session = owner, owner.session
        self.on_msg(self._receive)

    def content(self) -> dict[str, Any]:
        """All that the panel shows now, as JSON. Called at every step while it is open."""
        raise NotImplementedError

    def refresh(self) -> None:
        self.data = self.content()

    def act(self, action: str, **arguments: Any) -> Any:
        """Do what a control of the panel does."""
        handler: Callable[..., Any] = getattr(self, f"do_{action}")
        result = None
        with self.owner.lock, self.hold_sync():
            try:
                result, self.error = handler(**arguments), ""
            except OSError as error:
                self.error = str(error)
            except Exception as error:
                # An action may run the user's solver, which can raise anything.
                self.error = describe(error)
            self.refresh()
        return result

    def _receive(self, _: object, message: dict[str, Any], buffers: list[memoryview]) -> None:
        if message["action"] == "point":
            self.owner._point_at(**message["arguments"])
            self.owner._paint()
            return
        arguments = message.get("arguments", {}) | ({"data": bytes(buffers[0])} if buffers else {})
        result = self.act(message["action"], **arguments)
        if isinstance(result, tuple):
            name, data = result
            self.send({"type": "download", "id": message["id"], "name": name}, [data])
