"""An exact method's marks in a saved step, both ways: lines, bound, pencil and duals."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import fields
from functools import partial
from typing import Any, get_type_hints

import numpy as np

from ..model.arrays import Floats, frozen
from ..model.pencil import Cell, Pencil
from ..model.state import State, Stop
from ..solvers.exact.duals import Duals
from .fields import Field

KEYS = ("covered_rows", "covered_columns", "bound", "pencil", "duals")

# A field of the pencil is read by its type, so a new one of these types needs no code here.
_READERS: dict[Any, Callable[[Field, int], Any]] = {
    str: lambda field, _: field.text(),
    bool: lambda field, _: field.flag(),
    int | None: lambda field, size: field.whole(0, size - 1),
    float | None: lambda field, _: field.number(),
    tuple[int, ...]: lambda field, size: field.indices(size),
    tuple[Cell, ...]: lambda field, size: tuple(cell.indices(size, 2) for cell in field.items()),
}
_PENCIL = {name: _READERS[kind] for name, kind in get_type_hints(Pencil).items()}


def marks_of(state: State) -> dict[str, Any]:
    """``None`` stands for a key that is left out."""
    pencil = state.pencil and {
        field.name: value
        for field in fields(Pencil)
        if (value := getattr(state.pencil, field.name)) != field.default
    }
    source = "exact" if isinstance(state._duals, Duals) else "offsets"
    return {
        "covered_rows": state.covered_rows or None,
        "covered_columns": state.covered_columns or None,
        "bound": state.bound if math.isfinite(state.bound or 0) else None,
        "pencil": pencil,
        "duals": None if state._duals is None else source,
    }


def with_marks(state: State, step: Field) -> State:
    size, marks = len(state.problem), dict[str, Any]()
    for name in ("covered_rows", "covered_columns"):
        if name in step:
            marks[name] = step[name].indices(size)
    if "bound" in step:
        marks["bound"] = step["bound"].number()
    if "pencil" in step:
        given = ["action", *step["pencil"].only(*_PENCIL).mapping()]
        marks["pencil"] = Pencil(**{key: _PENCIL[key](step["pencil"][key], size) for key in given})
    if "duals" in step:
        if state.stop != Stop.OPTIMAL or state.assignment.min() < 0:
            step["duals"].refuse("is on a step that is no optimum")
        if step["duals"].choice(("exact", "offsets")) == "exact":
            marks["_duals"] = Duals(state.problem, state.assignment, state.maximize)
        else:
            marks["_duals"] = partial(_from_offsets, state)
    return state.replace(**marks) if marks else state


def _from_offsets(state: State) -> tuple[Floats, Floats]:
    own = state.assignment
    return frozen(
        state.problem.values[np.arange(len(own)), own] - state.offsets[own]
    ), state.offsets
