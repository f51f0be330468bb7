"""The open panels, beside the views."""

from __future__ import annotations

from importlib import import_module

import ipywidgets

from ..scene.layout import PANEL
from .panels import PANELS
from .panels.owner import Owner
from .panels.panel import Panel


class Drawer(ipywidgets.VBox):
    """Makes each panel when it is first opened, and refreshes those that are open."""

    def __init__(self, owner: Owner) -> None:
        self._owner = owner
        self.made: dict[str, Panel] = {}
        super().__init__(_dom_classes=["roughcut-drawer", f"roughcut-at-{PANEL}"])

    def panel(self, name: str) -> Panel:
        if name not in self.made:
            _, module, kind = PANELS[name]
            home = import_module(f".panels.{module}", __package__)
            self.made[name] = getattr(home, kind)(self._owner)
        return self.made[name]

    def refresh(self) -> None:
        owner = self._owner
        shown = [self.panel(name) for name in owner.panels if name in owner.open_panels]
        for panel in shown:
            panel.refresh()
        self.children = shown
