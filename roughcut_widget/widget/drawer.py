"""The folded panels under the views."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

import anywidget
import ipywidgets
import traitlets

from ..assets import script
from ..views.closing import close_all
from .panels.panel import Panel

if TYPE_CHECKING:
    from .solver_widget import SolverWidget

# Each name is a module of `panels`, which is loaded when its panel is first unfolded.
_PANELS = {
    "inspect": ("Inspect", "InspectPanel"),
    "breakpoints": ("Breakpoints", "BreakpointsPanel"),
    "edit": ("Edit matrix", "EditPanel"),
    "upload": ("Load a file", "UploadPanel"),
    "predict": ("Predict", "PredictPanel"),
    "teach": ("Notes and views", "TeachPanel"),
    "export": ("Save and export", "ExportPanel"),
}
PANEL_NAMES = tuple(_PANELS)
PANEL_TITLES = {name: title for name, (title, _) in _PANELS.items()}


class Tabs(anywidget.AnyWidget):
    """A button per panel, and the remarks on the input and on the stop."""

    _esm = script("tabs.js")

    #: Each ``{name, title, open}``.
    tabs: traitlets.List[dict[str, Any]] = traitlets.List().tag(sync=True)
    remarks: traitlets.List[str] = traitlets.List().tag(sync=True)


class Drawer(ipywidgets.VBox):
    """Makes each panel when it is first unfolded, and refreshes those that are open."""

    def __init__(self, owner: SolverWidget) -> None:
        self._owner, self._tabs = owner, Tabs()
        self._made: dict[str, Panel] = {}
        #: Holds the panels that belong over the views.
        self.above = ipywidgets.VBox(_dom_classes=["roughcut-above"])
        super().__init__([self._tabs], _dom_classes=["roughcut-drawer"])
        self._tabs.on_msg(self._toggle)

    def panel(self, name: str) -> Panel:
        if name not in self._made:
            module = import_module(f".panels.{name}", __package__)
            self._made[name] = getattr(module, _PANELS[name][1])(self._owner)
        return self._made[name]

    def refresh(self) -> None:
        owner = self._owner
        with self._tabs.hold_sync():
            self._tabs.tabs = [
                {"name": name, "title": _PANELS[name][0], "open": name in owner.open_panels}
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
