"""The panel that sets breakpoints, and lists where they hit."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from ...assets import script, stylesheet
from ...model.errors import InputError
from ...model.state import State
from ...playback import breakpoints as conditions
from ...playback.breakpoints import AtLine, Breakpoint, Condition
from ...playback.history import Step
from ...scene.scene import Scene
from .picking import PickingPanel, row_title, whole_number

_MOST_HITS = 100


class _Object(NamedTuple):
    """An object that is known by its name, since an edit may move it to another row."""

    row: int
    name: str | None

    def row_in(self, state: Step) -> int | None:
        if self.name is None:
            count = len(state.problem) if isinstance(state, State) else len(state.machine_cells)
            return self.row if self.row < count else None
        names = state.names or ()
        if self.row < len(names) and names[self.row] == self.name:
            return self.row
        return names.index(self.name) if names.count(self.name) == 1 else None


@dataclass(frozen=True)
class _About:
    """A condition on some objects, which never holds in a matrix that lacks one of them."""

    make: Callable[..., Condition]
    objects: tuple[_Object, ...]

    def __call__(self, before: Step, state: Step) -> object:
        rows = [item.row_in(state) for item in self.objects]
        return None not in rows and self.make(*rows)(before, state)


class BreakpointsPanel(PickingPanel):
    """Adds the six ready-made kinds, and lists and removes those from Python too."""

    _esm = script("panels/breakpoints.js")
    _css = stylesheet("panels/picking.css")

    def content(self) -> dict[str, Any]:
        session, history = self.session, self.session.history
        times = sorted(session.current.hits)
        places = [(time, history.position_at(time)) for time in times[-_MOST_HITS:]]
        return {
            "breakpoints": [
                {"key": str(id(item)), "label": item.label, "idle": self._is_idle(item)}
                | ({"isLine": True} if isinstance(item.condition, AtLine) else {})
                for item in session.breakpoints
            ],
            "hits": [
                {
                    "time": time,
                    "place": Scene(history, position).step_label,
                    "labels": "; ".join(session.current.hits[time]),
                    "here": position == session.position,
                }
                for time, position in places
            ],
            "earlier": len(times) - len(places),
        }

    def do_add(self, kind: str, number: object = "", row: int = 0, other: int = 0) -> None:
        label, condition = self._made(kind, number, row, other)
        if any(item.label == label for item in self.session.breakpoints):
            raise InputError(f"That breakpoint is set already: {label}.")
        self.session.breakpoints.add(label, condition)

    def do_remove(self, key: str) -> None:
        for item in self.session.breakpoints:
            if str(id(item)) == key:
                item.remove()

    def do_jump(self, time: float) -> None:
        self.owner.pause()
        self.session.seek_time(time)

    def do_clear(self) -> None:
        self.session.current.hits.clear()
        self.session.tell("marks")

    def _made(self, kind: str, number: object, row: int, other: int) -> tuple[str, Condition]:
        state = self.session.state
        if kind == "exchange":
            count = whole_number("The exchange number", number, 1, 10**9)
            return f"exchange {count:,}", conditions.at_exchange(count)
        if kind == "line":
            about_line = AtLine.numbered(state.method, whole_number("The line", number, 1, 10**9))
            return about_line.label, about_line
        if kind == "moves":
            about = _About(conditions.object_moves, (self._object(row),))
            return f"{row_title(state, row)} moves", about
        if kind == "together":
            if row == other:
                raise InputError("An object is always in its own cluster. Choose two that differ.")
            pair = sorted((row, other))
            about = _About(conditions.objects_join, tuple(map(self._object, pair)))
            return f"{' and '.join(row_title(state, at) for at in pair)} share a cluster", about
        if kind == "zero" and not isinstance(state, State):
            raise InputError("Machine cells have no increments. Choose another kind.")
        return {
            "zero": ("a zero increment", conditions.zero_increment),
            "splits": ("a cluster splits", conditions.cluster_splits),
        }[kind]

    def _object(self, row: int) -> _Object:
        state = self.session.state
        whole_number("The row", row, 0, len(state.labels) - 1)
        return _Object(row, None if state.names is None else state.names[row])

    def _is_idle(self, item: Breakpoint) -> bool:
        about, state = item.condition, self.session.state
        if isinstance(about, AtLine):
            return not about.is_in(self.session.history[-1]) and not about.is_in(state)
        return isinstance(about, _About) and any(o.row_in(state) is None for o in about.objects)
