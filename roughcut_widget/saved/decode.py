"""From the steps of a saved run to states, trusting nothing."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any, get_args

import numpy as np
from numpy.typing import NDArray

from ..cells.state import Cells
from ..model.arrays import Versioned, frozen
from ..model.options import Options
from ..model.patched import Patched
from ..model.problem import Problem
from ..model.state import Method, Phase, State, Stop
from ..playback.history import Step
from . import marks, own_steps
from .attributes import read_attributes
from .constants import BUILT_IN, MAX_CELLS, MAX_HELD_CELLS, MAX_STEPS
from .fields import Field

Fields = dict[str, Any]

_COMMON = ("phase", "iteration", "objective", "message", "line", "stop", "method", "input")
_OF_CELLS = (*_COMMON, "machine_cells", "part_cells")
_OF_STATES = (
    *_COMMON,
    *("assignment", "offsets", "row_offsets", "labels", "working", "maximize", "settings"),
    *("pair", "differences", "increment", "column", "amount", "rows", "forced"),
)
_OF_INPUT = ("values", "names", "column_names", "forbidden", "dummy_rows", "dummy_columns")
_STOPS = {stop.value: stop for stop in Stop}
# Leaves room for the sums and differences that the views work out.
_LARGEST_TOTAL = sys.float_info.max / 4


def read_states(file: Field) -> tuple[list[Step], State | None]:
    """The states of a file of either kind, and the epilogue of a user's generator."""
    steps = file["steps"]
    if isinstance(steps.value, list) and not 1 <= len(steps.value) <= MAX_STEPS:
        steps.refuse(f"holds {len(steps.value):,} steps, and must hold 1 to {MAX_STEPS:,}")
    is_cells = file["kind"].choice(("assignment", "cells")) == "cells"
    reader = _CellsReader(file) if is_cells else _StateReader(file)
    states: list[Step] = [reader.read(step) for step in steps.items()]
    if "epilogue" not in file["end"]:
        return states, None
    if not isinstance(reader, _StateReader) or reader.is_version_1:
        file["end"].refuse("has the unknown key 'epilogue'")
    return states, reader.read(file["end"]["epilogue"])


class _Reader:
    """What the steps of both kinds share."""

    def __init__(self, file: Field) -> None:
        self.is_version_1 = file["version"].value == 1
        self._method: Method | None = None
        self._lines = 0

    def _since_2(self, *keys: str) -> tuple[str, ...]:
        return () if self.is_version_1 else keys

    def _common(self, step: Field) -> Fields:
        if "method" in step:
            self._read_method(step["method"])
        line = step["line"].whole(0, self._lines - 1) if step["line"] else None
        is_reworded = self._method is not None and len(self._method.pseudocode) != self._lines
        return {
            "phase": step["phase"].choice(get_args(Phase)),
            "iteration": step["iteration"].whole(0, 2**53),
            "stop": _STOPS.get(step["stop"].text(), step["stop"].value) if step["stop"] else None,
            "method": self._method,
            "line": None if is_reworded else line,
        }

    def _read_method(self, field: Field) -> None:
        self._method, self._lines = None, 0
        if field:
            field.only("built_in", "name", "pseudocode", *self._since_2("numbers"))
            lines = field["pseudocode"].texts()
            numbers = field["numbers"].indices(10**9, len(lines)) if "numbers" in field else ()
            self._method, self._lines = Method(field["name"].text(), lines, numbers), len(lines)
            if field["built_in"]:
                self._method = BUILT_IN[field["built_in"].choice(BUILT_IN)]


class _CellsReader(_Reader):
    def __init__(self, file: Field) -> None:
        super().__init__(file)
        self._input = _table(file["input"])
        self._cells: Fields = {"machine_cells": None, "part_cells": None}
        self._held = 0

    def read(self, step: Field) -> Cells:
        step.only(*_OF_CELLS)
        shape = self._input["table"].shape
        if "input" in step:
            self._input = _table(step["input"], shape)
        for (name, old), length in zip(self._cells.items(), shape, strict=True):
            if name in step or old is None:
                self._cells[name] = frozen(_vector(step[name], old, length, (0, sum(shape))))
                self._held += length
        if self._held > MAX_HELD_CELLS:
            step.refuse(f"takes the run past the limit of {MAX_HELD_CELLS:,} cells")
        return Cells(
            efficacy=step["objective"].number(1.0),
            message=step["message"].text(),
            **self._input | self._cells | self._common(step),
        )


class _StateReader(_Reader):
    def __init__(self, file: Field) -> None:
        super().__init__(file)
        self._carried = self._input(file["input"])
        self._size = len(self._carried["problem"])
        self._count, self._seen = 0, own_steps.SeenReader()

    def read(self, step: Field) -> State:
        self._carry(step.only(*_OF_STATES, *self._since_2(*marks.KEYS, *own_steps.KEYS)))
        state = State.of(
            objective=step["objective"].number(_LARGEST_TOTAL),
            _message=step["message"].text(),
            **self._carried | self._common(step) | self._event(step),
            **self._seen.read(step, self._lines, self._count),
        )
        self._count += 1
        if state.options is not None:
            self._check_rough_cut(step, state)
        return marks.with_marks(state, step)

    def _input(self, source: Field, size: int | None = None) -> Fields:
        problem = _problem(
            source.only(*_OF_INPUT, *self._since_2("attributes", "capacities")), size
        )
        table = source["attributes"]
        attributes = read_attributes(table, len(problem), problem.names) if table else None
        return {"problem": problem, "attributes": attributes}

    def _carry(self, step: Field) -> None:
        carried, size, is_first = self._carried, self._size, self._count == 0
        if "input" in step:
            carried |= self._input(step["input"], size)
        if "maximize" in step or is_first:
            carried["maximize"] = step["maximize"].flag()
        if "settings" in step:
            carried["options"] = _settings(step["settings"]) if step["settings"] else None
        if "assignment" in step or is_first:
            columns = self._version("_assignment", step["assignment"], (-1, size - 1))
            if np.bincount(columns[columns >= 0]).max(initial=0) > 1:
                step["assignment"].refuse("gives one column to two rows")
        for name, bounds in (("offsets", None), ("row_offsets", None), ("labels", (0, 2 * size))):
            if step[name]:
                self._version(f"_{name}", step[name], bounds)
            elif name in step:
                carried[f"_{name}"] = None
        if "working" in step:
            carried["_working"] = self._working(step["working"]) if step["working"] else None

    def _version(self, name: str, field: Field, bounds: tuple[int, int] | None) -> NDArray[Any]:
        old = self._carried.get(name)
        new = _vector(field, old and old.array(), self._size, bounds)
        if isinstance(field.value, dict):
            assert old is not None
            self._carried[name] = old.changed(field.value["at"], new[field.value["at"]].tolist())
        else:
            self._carried[name] = Versioned(new)
        return new

    def _working(self, field: Field) -> Patched:
        old: Patched | None = self._carried.get("_working")
        if old is None or not isinstance(field.value, dict):
            return Patched(field.numbers(self._size**2).reshape(self._size, self._size))
        at = field.only("at", "to")["at"].wholes(0, self._size**2 - 1)
        return old.changed(at, field["to"].numbers(len(at)))

    def _event(self, step: Field) -> Fields:
        last = self._size - 1
        readers: dict[str, Callable[[Field], Any]] = {
            "pair": lambda field: field.indices(self._size, 2),
            "differences": lambda field: tuple(field.numbers(2).tolist()),
            "increment": Field.number,
            "column": lambda field: field.whole(0, last),
            "amount": Field.number,
            "rows": lambda field: field.indices(self._size),
            "forced": Field.flag,
        }
        event = {name: read(step[name]) for name, read in readers.items() if name in step}
        if "pair" in event and event["pair"][0] == event["pair"][1]:
            step["pair"].refuse("names one row twice")
        for name, needed in (("differences", "pair"), ("amount", "column")):
            if name in event and needed not in event:
                step.refuse(f"has {name} but no {needed}")
        if ("differences" in event) != ("increment" in event):
            step.refuse("must have both differences and increment, or neither")
        return event

    def _check_rough_cut(self, step: Field, state: State) -> None:
        """Its phases are rebuilt from it and a run can go on from it, so it must add up."""
        assert state.options is not None
        problem, assignment = state.problem, state.assignment
        if assignment.min() < 0:
            step.refuse("is the rough cut's, yet leaves a row with no column")
        needed = ["differences"] * (state.phase in ("select", "assign", "subtract"))
        for name in needed + ["amount"] * (state.phase == "subtract"):
            if name not in step:
                step.refuse(f"is an exchange with no {name}")
        if state.phase == "subtract" and state.column not in assignment[list(state.pair or ())]:
            step["column"].refuse("is not a column of the pair that was exchanged")
        total = problem.values[np.arange(self._size), assignment].sum()
        # An increment within the tolerance of zero leaves the objective as it was.
        slack = 4 * state.options.tolerance * (state.iteration + 1)
        slack += 1e-9 * self._size * problem.scale
        if not state.regrouped and abs(total - state.objective) > slack:
            step["objective"].refuse(f"is {state.objective!r}, but its cells add up to {total}")


def _vector(
    field: Field, old: NDArray[Any] | None, length: int, bounds: tuple[int, int] | None
) -> NDArray[Any]:
    """A whole list, or changes to ``old``: of numbers, or of whole numbers within ``bounds``."""

    def values(listed: Field, count: int) -> NDArray[Any]:
        return listed.numbers(count) if bounds is None else listed.wholes(*bounds, count)

    if old is None or not isinstance(field.value, dict):
        return values(field, length)
    at, new = field.only("at", "to")["at"].wholes(0, length - 1), old.copy()
    new[at] = values(field["to"], len(at))
    return new


def _settings(field: Field) -> Options:
    field.only("subtraction", "max_steps", "tolerance", "phases", "finish")
    subtraction, tolerance = field["subtraction"].number(2), field["tolerance"].number(1e302)
    if min(subtraction, tolerance) < 0:
        field.refuse("holds a negative number")
    most = field["max_steps"].whole(0, 10**400)
    return Options(subtraction, most, tolerance, field["phases"].flag(), field["finish"].flag())


def _rows(source: Field, height: int | None, width: int | None) -> tuple[list[Field], int]:
    rows = source["values"].items(height)
    if not rows:
        source["values"].refuse("is empty")
    width = width or len(rows[0].items())
    if not 0 < len(rows) * width <= MAX_CELLS:
        source["values"].refuse(
            f"has {len(rows) * width:,} cells, and must have 1 to {MAX_CELLS:,}"
        )
    return rows, width


def _names(source: Field, rows: int, columns: int) -> Fields:
    lengths = {"names": rows, "column_names": columns}
    return {
        key: source[key].texts(count) if source[key] else None for key, count in lengths.items()
    }


def _table(source: Field, shape: tuple[int | None, int | None] = (None, None)) -> Fields:
    rows, width = _rows(source.only("values", "names", "column_names"), *shape)
    table = np.array([row.wholes(0, 1, width) for row in rows], bool)
    return {"table": frozen(table)} | _names(source, len(rows), width)


def _problem(source: Field, size: int | None = None) -> Problem:
    rows, size = _rows(source, size, size)
    if len(rows) != size:
        source["values"].refuse(f"is {len(rows):,} × {size:,}, and must be square")
    values = np.array([row.numbers(size, _LARGEST_TOTAL / size) for row in rows])
    forbidden = None
    if source["forbidden"]:
        forbidden = np.zeros((size, size), bool)
        forbidden.flat[source["forbidden"].wholes(0, size**2 - 1)] = True
        frozen(forbidden)
    dummies: Fields = {
        key: tuple(range(size - source[key].whole(0, size - 1), size))
        for key in ("dummy_rows", "dummy_columns")
    }
    if source["capacities"]:
        counts = dummies["capacities"] = tuple(source["capacities"].wholes(1, size).tolist())
        if sum(counts) != (real := size - len(dummies["dummy_columns"])):
            source["capacities"].refuse(f"add up to {sum(counts):,}, and must add up to {real:,}")
    return Problem(frozen(values), forbidden=forbidden, **dummies | _names(source, size, size))
