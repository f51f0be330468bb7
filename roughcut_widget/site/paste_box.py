"""What a site's first page runs: a box to paste a matrix in, and the widget under it."""

from __future__ import annotations

import asyncio
import html
from typing import Any

import ipywidgets

from ..model.errors import InputError
from ..playback.pasting import read_matrix
from ..widget.solver_widget import SolverWidget
from .libraries import fetch

_FIRST_MATRIX = [[3, 8, 2, 6], [7, 4, 9, 1], [5, 2, 3, 8], [9, 6, 4, 2]]
_GOALS = {"Greatest total": True, "Least cost": False}
#: Whether the first row holds names, and whether the first column does.
_NAMES = {
    "Work it out": (None, None),
    "None": (False, False),
    "First row": (True, False),
    "First column": (False, True),
    "First row and column": (True, True),
}
#: For the menu's named examples and for uploads.
_LIBRARIES = ("pandas", "charset-normalizer", "openpyxl")


class PasteBox(ipywidgets.VBox):
    """It opens on a matrix of its own, so that there is something to step at once."""

    def __init__(self) -> None:
        lines = "\n".join("  ".join(map(str, row)) for row in _FIRST_MATRIX)
        self.text = ipywidgets.Textarea(lines, description="Matrix", rows=5)
        self.text.layout.flex = "1 1 20em"
        self.text.style.description_width = "initial"
        self.goal = ipywidgets.Dropdown(options=list(_GOALS), description="Goal")
        self.names = ipywidgets.Dropdown(options=list(_NAMES), description="Names")
        for menu in (self.goal, self.names):
            menu.observe(self.use_text, "value")
        button = ipywidgets.Button(description="Use this matrix", button_style="primary")
        button.on_click(self.use_text)
        self.message = ipywidgets.HTML()
        self.widget = SolverWidget(_FIRST_MATRIX, panels=["inspect", "predict"])
        choices = ipywidgets.VBox([self.goal, self.names, button])
        choices.layout.align_items = "flex-end"
        form = ipywidgets.HBox([self.text, choices], layout={"flex_flow": "row wrap"})
        super().__init__([form, self.message, self.widget])

    def fetch_libraries(self) -> PasteBox:
        """Fetch what a plain matrix does without, while the student steps."""
        self._fetching = asyncio.ensure_future(self._offer_uploads())
        return self

    async def _offer_uploads(self) -> None:
        if not await fetch(_LIBRARIES):
            self.widget.panels = (*self.widget.panels, "upload")

    def use_text(self, _: Any = None) -> None:
        """Show the run on what is in the box. On bad input, say why and keep the run on show."""
        maximize, (header, index) = _GOALS[self.goal.value], _NAMES[self.names.value]
        try:
            draft, notes = read_matrix(
                self.text.value, maximize=maximize, header=header, index=index
            )
            self.widget.load(draft.problem(maximize=maximize), maximize=maximize)
        except InputError as error:
            notes = (str(error),)
        said = html.escape(" ".join(notes))
        self.message.value = f'<div role="alert">{said}</div>' if said else ""
