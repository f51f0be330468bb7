"""Which of a user's variables are rows, columns or cells, judging by how the source uses them.

It reads text alone, so that it serves a saved run too.
"""

from __future__ import annotations

import ast
import re
from functools import lru_cache
from typing import Any

from ...model.state import State
from ...model.variables import text_of

_INDEX = r"\s*(\w+(?:\[\w+\])?)\s*"
#: ``name[a][b]`` or ``name[a, b]``, where each index is ``i``, ``3`` or ``assignment[i]``.
_CELL = re.compile(rf"\b(\w+)\[{_INDEX}(?:\]\[|,){_INDEX}\]")
_GIVEN = re.compile(r"^\s*\w+\[(\w+)\]\s*=\s*(\w+)\s*$")
_COLUMN = re.compile(r"(.*_)?(c|j|col|column|job|task|choice|pick)\d?(_.*)?")
_ROW = re.compile(r"(.*_)?([abikrstuv]|row|worker|index|idx)\d?(_.*)?")


class Indices:
    """The places in the matrix that the variables of one state stand for."""

    def __init__(self, state: State) -> None:
        self._state, self._size = state, len(state.problem)
        self._lines = state.method.pseudocode if state.method and state.method.numbers else ()

    def point_of(self, name: str) -> dict[str, Any] | None:
        """What to mark in the views while the pointer is on a variable."""
        value = self._value(name)
        if isinstance(value, tuple) and len(value) == 2 and all(map(self._is_index, value)):
            # Two rows have a cell too: their increment's.
            are_rows = "pair" in name or sorted(value) == sorted(self._state.pair or ())
            return {"cell": list(value)} | ({"rows": list(value)} if are_rows else {})
        if not self._is_index(value):
            return None
        rows, columns = _roles(self._lines)
        if name in rows or (name not in columns and _ROW.fullmatch(name)):
            return {"rows": [value]}
        if name in columns or _COLUMN.fullmatch(name):
            return {"cell": [None, value]}
        return None

    def cells_read(self) -> list[dict[str, Any]]:
        """An entry for each cell of the input that the lit line names, such as ``matrix[i][j]``."""
        state, entries = self._state, {}
        if state.line is None or not self._lines:
            return []
        for found in _CELL.finditer(self._lines[state.line]):
            cell = [self._index(part) for part in found.groups()[1:]]
            if found[1] == _matrix_name(self._lines) and all(map(self._is_index, cell)):
                values = state.problem.values if state._working is None else state._working
                entry = {"name": found[0], "text": text_of(values[tuple(cell)]), "change": ""}
                entries[found[0]] = entry | {"point": {"cell": cell}}
        return list(entries.values())

    def _is_index(self, value: object) -> bool:
        return type(value) is int and 0 <= value < self._size

    def _value(self, name: str) -> Any:
        try:
            return ast.literal_eval(self._state.variables.text(name))
        except (KeyError, ValueError, TypeError, SyntaxError, RecursionError, MemoryError):
            return None

    def _index(self, text: str) -> Any:
        name, _, inner = text.rstrip("]").partition("[")
        if name in self._state.variables.changed and self._state.lines_run == ():
            # The line read it before it changed.
            return None
        value = int(name) if name.isdecimal() and len(name) < 9 else self._value(name)
        if not inner:
            return value
        at = self._index(inner)
        return value[at] if isinstance(value, list) and at in range(len(value)) else None


@lru_cache(maxsize=8)
def _roles(lines: tuple[str, ...]) -> tuple[set[str], set[str]]:
    """The names that are used as rows, and those that are used as columns."""
    cells = [found[1:] for line in lines for found in _CELL.findall(line)]
    cells += [found for line in lines for found in _GIVEN.findall(line)]
    return {row for row, _ in cells}, {column for _, column in cells}


def _matrix_name(lines: tuple[str, ...]) -> str | None:
    found = re.search(r"\bdef \w+\(\s*(?:self,\s*)?(\w+)", "\n".join(lines[:10]))
    return found and found[1]
