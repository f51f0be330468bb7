"""What was seen of a user's solver in a saved step, both ways. Values are stored as text."""

from __future__ import annotations

from typing import Any, get_args

from ..model.faults import Fault, FaultKind
from ..model.state import State
from ..model.variables import MOST_CHARACTERS, NO_VARIABLES, SavedVariables, Text, Variables
from .constants import MAX_STEPS, MAX_VARIABLES
from .fields import Field

KEYS = ("variables", "changed", "output", "callers", "lines_run", "faults")


def seen_of(before: object, state: State) -> dict[str, Any]:
    """The step's keys. The variables are those that differ from the state before."""
    old, new = getattr(before, "variables", NO_VARIABLES), state.variables
    seen = {
        "variables": _difference(old, new),
        "changed": {name: new.change(name) for name in new.changed},
        "output": state.output,
        "callers": state.callers,
        "lines_run": state.lines_run,
        "faults": [fault._asdict() for fault in state.faults],
    }
    return {key: value for key, value in seen.items() if value}


def _difference(old: Variables, new: Variables) -> dict[str, Any]:
    texts = {name: new.text(name) for name in new if not new.shares(name, old)}
    texts = {
        name: text for name, text in texts.items() if name not in old or old.text(name) != text
    }
    difference: dict[str, Any] = {"function": new.function} if new.function != old.function else {}
    if list(new) != list(old):
        difference["names"] = list(new)
    return difference | ({"texts": texts} if texts else {})


class SeenReader:
    """Reads the steps in order."""

    def __init__(self) -> None:
        self._function, self._texts, self._held = "", dict[str, Any](), 0

    def read(self, step: Field, lines: int, count: int) -> dict[str, Any]:
        """The fields of a state that has ``count`` before it, and a listing of ``lines``."""
        if "variables" in step:
            self._carry(step["variables"].only("function", "names", "texts"))
        seen: dict[str, Any] = {}
        changed = {name: step["changed"][name].text() for name in self._known(step, "changed")}
        if self._function or self._texts:
            seen["variables"] = SavedVariables(self._function, self._texts, changed)
        if "output" in step:
            seen["output"] = step["output"].text()
        seen |= {key: step[key].indices(lines) for key in ("callers", "lines_run") if key in step}
        if "faults" in step:
            seen["faults"] = tuple(_fault(item, count) for item in step["faults"].items())
        return seen

    def _carry(self, field: Field) -> None:
        if "function" in field:
            self._function = field["function"].text()
        names = field["names"].texts() if "names" in field else self._texts
        self._texts = {name: self._texts.get(name) for name in names}
        for name in self._known(field, "texts"):
            self._texts[name] = Text(field["texts"][name].text()[:MOST_CHARACTERS])
        if None in self._texts.values():
            field.refuse("names a variable that has no text")
        self._held += len(self._texts)
        if self._held > MAX_VARIABLES:
            field.refuse(f"takes the run past the limit of {MAX_VARIABLES:,} variables")

    def _known(self, field: Field, key: str) -> list[str]:
        names = list(field[key].mapping()) if key in field else []
        for name in names:
            if name not in self._texts:
                field[key].refuse(f"has {name[:40]!r}, which is not among the variables")
        return names


def _fault(field: Field, count: int) -> Fault:
    field.only("kind", "text", "back")
    back = field["back"].whole(0, min(count, MAX_STEPS))
    return Fault(field["kind"].choice(get_args(FaultKind)), field["text"].text(), back)
