"""What a site's first page runs: a box to paste a matrix in, and the widget under it."""

from __future__ import annotations

import asyncio
import html
import re
from typing import Any

import ipywidgets

from ..model.errors import InputError
from ..solvers.classics.auction import auction
from ..solvers.classics.hungarian import hungarian
from ..widget.solver_widget import SolverWidget
from .libraries import fetch

_FIRST_MATRIX = "3  8  2  6\n7  4  9  1\n5  2  3  8\n9  6  4  2"
_METHODS = {"Rough cut": None, "Hungarian method": hungarian, "Auction": auction}
_NUMBER = re.compile(r" *[-+]?(0|[1-9]\d*)(\.\d+)? *", re.ASCII)


def plain_square(text: str) -> list[list[float]] | None:
    """A square of bare numbers, which is read without waiting for pandas. Else ``None``.

    >>> plain_square("1, 2\\n3, 4"), plain_square("[[1, 2], [3, 4]]")
    ([[1.0, 2.0], [3.0, 4.0]], [[1.0, 2.0], [3.0, 4.0]])
    """
    if listed := re.fullmatch(r"\s*\[\s*\[(.*)\]\s*,?\s*\]\s*", text, re.DOTALL):
        lines = re.split(r"\]\s*,?\s*\[", listed[1])
    else:
        lines = [line for line in text.splitlines() if line.strip()]
    for separator in ("\t", ";", ",", None):
        rows = [line.split(separator) for line in lines]
        if rows and all(len(row) == len(rows) and all(map(_NUMBER.fullmatch, row)) for row in rows):
            return [[float(cell) for cell in row] for row in rows]
    return None


class PasteBox(ipywidgets.VBox):
    """It opens on a matrix of its own, so that there is something to step at once."""

    def __init__(self) -> None:
        self.text = ipywidgets.Textarea(_FIRST_MATRIX, description="Matrix", rows=5)
        self.text.layout.flex = "1 1 20em"
        self.method = ipywidgets.Dropdown(options=list(_METHODS), description="Method")
        self.goal = ipywidgets.Dropdown(
            options=["Greatest total", "Least cost"], description="Goal"
        )
        self.message = ipywidgets.HTML()
        self.widget = self._widget_for(plain_square(_FIRST_MATRIX))
        button = ipywidgets.Button(description="Use this matrix", button_style="primary")
        button.on_click(self._on_request)
        for menu in (self.method, self.goal):
            menu.observe(self._on_request, "value")
        choices = ipywidgets.VBox([self.method, self.goal, button])
        choices.layout.align_items = "flex-end"
        form = ipywidgets.HBox([self.text, choices], layout={"flex_flow": "row wrap"})
        super().__init__([form, self.message, self.widget])

    async def use_text(self) -> None:
        """Show the run on what is in the box. On bad input, say why and keep the run on show."""
        try:
            matrix, notes = await self._read(self.text.value)
            widget = self._widget_for(matrix)
        except InputError as error:
            self._say(str(error))
            return
        self._say(" ".join(notes))
        self.widget, earlier = widget, self.widget
        self.children: tuple[Any, ...] = (*self.children[:-1], widget)
        earlier.close()

    @property
    def _maximize(self) -> bool:
        return bool(self.goal.index == 0)

    def _on_request(self, _: Any) -> None:
        # The loop holds a task only weakly.
        self._task = asyncio.ensure_future(self.use_text())

    async def _read(self, text: str) -> tuple[Any, tuple[str, ...]]:
        if not text.strip():
            raise InputError("The box is empty. Paste or type a matrix, one row to a line.")
        if (square := plain_square(text)) is not None:
            return square, ()
        self._say("Fetching the reader for tables…")
        if await fetch(["pandas", "charset-normalizer"]):
            raise InputError(
                "This is not a square of plain numbers, and the reader for other tables could not "
                "be fetched. Check your connection, or give as many numbers a line as there are "
                "lines."
            )
        from ..playback.pasting import read_matrix

        draft, notes = read_matrix(text, maximize=self._maximize)
        return draft.problem(maximize=self._maximize), notes

    def _widget_for(self, matrix: Any) -> SolverWidget:
        return SolverWidget(
            matrix,
            solver=_METHODS[self.method.value],
            maximize=self._maximize,
            panels=["inspect", "predict"],
        )

    def _say(self, text: str) -> None:
        self.message.value = f'<div role="alert">{html.escape(text)}</div>'
