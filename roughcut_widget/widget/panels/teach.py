"""The Notes and views panel: what a teacher sets up before a lecture."""

from __future__ import annotations

import math
from typing import Any

from ...assets import script, stylesheet
from ...playback.session import RUN_LIMIT
from ...scene.catalogue import VIEW_NAMES
from . import PANEL_NAMES, PANEL_TITLES
from .owner import Owner
from .panel import Panel


class TeachPanel(Panel):
    """Notes on steps, the views and panels on show, and large type."""

    _esm = script("panels/teach.js")
    _css = stylesheet("panels/teach.css")

    def __init__(self, owner: Owner) -> None:
        super().__init__(owner)
        self._draft: dict[str, Any] | None = None
        owner.observe(lambda _: self.refresh(), "presenting")

    def content(self) -> dict[str, Any]:
        owner, history = self.owner, self.session.history
        last = len(history.wholes) - 1 if history.done else math.inf
        return {
            "step": math.ceil(self.session.time),
            "notes": [
                {"step": step, "text": text, "beyond": step > last}
                for step, text in sorted(owner.notes.items())
            ],
            "draft": self._draft,
            "views": [[name, name.capitalize(), name in owner.views] for name in VIEW_NAMES],
            "panels": [[name, title, name in owner.panels] for name, title in PANEL_TITLES.items()],
            "presenting": owner.presenting,
        }

    def do_note(self, step: int, text: str) -> None:
        """Attach a note, or remove it if the text is blank."""
        self.owner.notes = {**self.owner.notes, step: text.strip()}
        if self._draft is not None and self._draft["step"] == step:
            self._draft = None

    def do_draft(self, step: int | None = None, text: str = "") -> None:
        """Keep half-typed text, since the form is built anew when a panel is folded or unfolded."""
        self._draft = None if step is None else {"step": step, "text": text}

    def do_jump(self, step: int) -> None:
        self.owner.pause()
        self.session.seek_time(min(step, len(self.session.history.wholes) - 1 + RUN_LIMIT))

    def do_view(self, name: str, on: bool) -> None:
        self.owner.views = _switched(self.owner.views, VIEW_NAMES, name, on)

    def do_panel(self, name: str, on: bool) -> None:
        self.owner.panels = _switched(self.owner.panels, PANEL_NAMES, name, on)

    def do_presenting(self, on: bool) -> None:
        self.owner.presenting = on


def _switched(chosen: tuple[str, ...], every: tuple[str, ...], name: str, on: bool) -> list[str]:
    """``chosen`` without a name, or with it back in its usual place."""
    others = [other for other in chosen if other != name]
    if on:
        earlier = every[: every.index(name)]
        others.insert(sum(other in earlier for other in others), name)
    return others
