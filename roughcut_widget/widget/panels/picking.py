"""What the panels with menus of rows share. ``js/panels/picking.js`` is the other half."""

from __future__ import annotations

from typing import Any

import traitlets

from ...model.errors import InputError
from ...model.state import State
from ...playback.history import Step
from ...scene.scene import axis_names
from .owner import Owner
from .panel import Panel


class PickingPanel(Panel):
    """A panel that knows the names of the rows and columns, and says which action it last saw."""

    #: Apart from ``data``, so that thousands of names are not sent again at each step.
    axes: traitlets.Dict[str, list[str]] = traitlets.Dict().tag(sync=True)
    #: Until this echoes its latest action, a form leaves its controls as the user set them.
    turn = traitlets.Unicode().tag(sync=True)

    def __init__(self, owner: Owner) -> None:
        super().__init__(owner)
        self._named_after: Step | None = None

    def refresh(self) -> None:
        first = self.session.history[0]
        with self.hold_sync():
            if first is not self._named_after:
                self._named_after = first
                self.axes = {"rows": _row_titles(first), "columns": _column_titles(first)}
            super().refresh()

    def act(self, action: str, **arguments: Any) -> Any:
        with self.owner.lock, self.hold_sync():
            self.turn = arguments.pop("turn", self.turn)
            return super().act(action, **arguments)

    def do_undo(self) -> None:
        self.session.undo()


def whole_number(what: str, given: object, low: int, high: int) -> int:
    """What a field holds, if that is a whole number in this range."""
    text = str(given).strip()
    if not (text.isdecimal() and len(text) < 20 and low <= int(text) <= high):
        raise InputError(
            f"{what} is {repr(text[:40]) if text else 'empty'}. "
            f"Give a whole number from {low:,} to {high:,}."
        )
    return int(text)


def row_title(state: Step, row: int) -> str:
    """What a sentence calls a row, in a run of any kind."""
    if isinstance(state, State):
        return state.problem.row_name(row)
    return f"row {row}" if state.names is None else axis_names(state.names, len(state.names))[row]


def _row_titles(state: Step) -> list[str]:
    if state.names is None:
        # Bare numbers, so that typing one finds it in a menu.
        return list(axis_names(None, len(state.labels)))
    if isinstance(state, State):
        return [state.problem.row_name(row) for row in range(len(state.problem))]
    return list(axis_names(state.names, len(state.names)))


def _column_titles(state: Step) -> list[str]:
    if isinstance(state, State):
        return [state.problem.column_name(column) for column in range(len(state.problem))]
    return list(axis_names(state.column_names, len(state.part_cells)))
