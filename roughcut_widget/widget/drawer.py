"""The folded panels under the views."""

from __future__ import annotations

from importlib import import_module
from typing import Any

import anywidget
import ipywidgets
import traitlets

from ..assets import script
from ..views.closing import close_all
from .panels import PANEL_TITLES, PANELS
from .panels.owner import Owner
from .panels.panel import Panel


class Tabs(anywidget.AnyWidget):
    """A button per panel, and the remarks on the input and on the stop."""

    _esm = script("controls/tabs.js")

    #: Each ``{name, title, open}``.
    tabs: traitlets.List[dict[str, Any]] = traitlets.List().tag(sync=True)
    remarks: traitlets.List[str] = traitlets.List().tag(sync=True)


class Drawer(ipywidgets.VBox):
    """Makes each panel when it is first unfolded, and refreshes those that are open."""

    def __init__(self, owner: Owner) -> None:
        self._owner, self._tabs = owner, Tabs()
        self._made: dict[str, Panel] = {}
        #: Holds the panels that belong over the views.
        self.above = ipywidgets.VBox(_dom_classes=["roughcut-above"])
        super().__init__([self._tabs], _dom_classes=["roughcut-drawer"])
        self._tabs.on_msg(self._toggle)

    def panel(self, name: str) -> Panel:
        if name not in self._made:
            _, module, kind = PANELS[name]
            home = import_module(f".panels.{module}", __package__)
            self._made[name] = getattr(home, kind)(self._owner)
        return self._made[name]

    def refresh(self) -> None:
        owner = self._owner
        with self._tabs.hold_sync():
            self._tabs.tabs = [
                {"name": name, "title": PANEL_TITLES[name], "open": name in owner.open_panels}
                for name in owner.panels
            ]
            self._tabs.remarks = list(owner.session.current.remarks)
        shown = [self.panel(name) for name in reversed(owner.open_panels) if name in owner.panels]
        for panel in shown:
            panel.refresh()
        self.above.children = [panel for panel in shown if panel.above]
        self.children = [self._tabs, *(panel for panel in shown if not panel.above)]

    def close(self) -> None:
        super().close()
        for part in (self.above, *self._made.values()):
            close_all(part)

    def _toggle(self, _: object, message: dict[str, Any], buffers: object) -> None:
        with self._owner.lock:
            name, now = message["name"], self._owner.open_panels
            self._owner.open_panels = (
                [*now, name] if name not in now else [n for n in now if n != name]
            )
