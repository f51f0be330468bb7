"""From a run to the JSON of a saved run."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from itertools import groupby
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..cells.state import Cells
from ..model.errors import InputError
from ..model.state import Method, State
from ..playback.ending import in_grain
from ..playback.history import History, Step
from .attributes import attributes_of
from .constants import BUILT_IN, MAX_STEPS, MAX_VARIABLES
from .marks import marks_of
from .own_steps import seen_of

Json = dict[str, Any]

_AS_THEY_ARE = ("names", "column_names", "attributes")


def input_of(state: Step) -> Json:
    """The matrix, or the machine × part table, with all that is known about it."""
    names: Json = {"names": state.names, "column_names": state.column_names}
    if isinstance(state, Cells):
        return names | {"values": state.table.astype(np.uint8)}
    problem = state.problem
    if problem.capacities is not None:
        names["capacities"] = problem.capacities
    if state.attributes is not None:
        names["attributes"] = attributes_of(state.attributes)
    return names | {
        "dummy_rows": len(problem.dummy_rows),
        "dummy_columns": len(problem.dummy_columns),
        "forbidden": None if problem.forbidden is None else np.flatnonzero(problem.forbidden),
        "values": problem.values,
    }


def steps_of(history: History) -> list[Json]:
    """Each state as its changes from the one before. An epilogue comes last."""
    states = [*_recorded(history), *filter(None, [history.epilogue])]
    if len(states) > MAX_STEPS:
        raise InputError(
            f"The run has {len(states):,} steps, and a saved run holds at most {MAX_STEPS:,}. "
            "Save history.to_frame() as a table instead."
        )
    steps: list[Json] = []
    carried: Json = {}
    for before, state in zip([None, *states], states, strict=False):
        step = _event(state)
        if before is not None and not _same_input(before, state):
            step["input"] = input_of(state)
        for name, value in _carried(state).items():
            old = carried.get(name)
            if isinstance(value, np.ndarray):
                if (change := _change(old, value)) is not None:
                    step[name] = change
            elif isinstance(old, np.ndarray) or value != old:
                step[name] = value
            carried[name] = value
        if isinstance(state, State):
            step |= _working(before, state) | seen_of(before, state)
        steps.append(step)
    held = (
        len(getattr(it, "variables", ()))
        for it, step in zip(states, steps, strict=True)
        if "variables" in step
    )
    if sum(held) > MAX_VARIABLES:
        raise InputError(
            f"Over all its steps the solver has more than {MAX_VARIABLES:,} variables, which is "
            "the limit. Save a run on a smaller matrix."
        )
    return steps


def plain_options(options: Mapping[str, Any]) -> Json:
    """Options as JSON. What is not a plain value, or a list of them, is described in words."""
    return {str(name): _plain(value) for name, value in options.items()}


def text_of(value: Any, indent: str = "") -> str:
    """JSON with a line for each row and each step, so that it can be read and compared."""
    inner = indent + " "
    if isinstance(value, dict) and len(indent) < 2:
        lines = [f"{_compact(key)}: {text_of(item, inner)}" for key, item in value.items()]
        ends = "{}"
    elif getattr(value, "ndim", 1) == 2 or (isinstance(value, list) and len(indent) == 1):
        lines, ends = [_compact(item) for item in value], "[]"
    else:
        return _compact(value)
    return (
        f"{ends[0]}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{ends[1]}"
        if lines
        else ends
    )


def _compact(value: Any) -> str:
    return json.dumps(
        value, ensure_ascii=False, allow_nan=False, separators=(",", ":"), default=_listed
    )


def _listed(array: NDArray[Any] | np.generic) -> Any:
    if array.dtype.kind == "f" and np.all(np.abs(array) < 2**53):
        whole = array.astype(np.int64)
        # Comparing bytes keeps the sign of a zero.
        if whole.astype(float).tobytes() == array.tobytes():
            return whole.tolist()
    return array.tolist()


def _plain(value: Any, nested: bool = False) -> Any:
    if isinstance(value, np.generic):
        value = value.item()
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, int | float) and abs(value) < 1e308:
        return value
    is_list = isinstance(value, list | tuple | range) or getattr(value, "ndim", None) == 1
    if is_list and not nested and len(value) <= MAX_STEPS:
        return [_plain(item, nested=True) for item in value]
    # Not repr, which may be huge, may fail, or may give away a secret.
    return str(value) if isinstance(value, float) else f"<{type(value).__name__}>"


def _recorded(history: History) -> Iterator[Step]:
    """The whole steps, and any phases that can't be rebuilt from them."""
    fine, wholes = in_grain(history, True), history.wholes
    for step, positions in groupby(range(len(fine)), lambda at: math.ceil(fine.time(at))):
        parts = [fine[at] for at in positions]
        is_split = [part.phase for part in parts] == ["select", "assign", "subtract"]
        if is_split and wholes[step].iteration == wholes[step - 1].iteration + 1:
            parts = [wholes[step]]
        yield from parts


def _event(state: Step) -> Json:
    """What happened at this step."""
    step: Json = {"phase": state.phase, "iteration": state.iteration, "objective": state.objective}
    optional: Json = {"line": state.line, "stop": None if state.stop is None else str(state.stop)}
    if state.method is None or not 0 <= (state.line or 0) < len(state.method.pseudocode):
        del optional["line"]
    if isinstance(state, State):
        optional |= {
            "pair": state.pair,
            "column": state.column,
            "amount": state.amount,
            "rows": state.rows or None,
            "forced": state.forced or None,
        } | marks_of(state)
        if np.isfinite([*(state.differences or ()), state.increment or 0]).all():
            optional |= {"differences": state.differences, "increment": state.increment}
    step |= {name: value for name, value in optional.items() if value is not None}
    return step | {"message": state.message}


def _carried(state: Step) -> Json:
    """What lasts until a later step changes it."""
    method = _method(state.method)
    if isinstance(state, Cells):
        cells = {"machine_cells": state.machine_cells, "part_cells": state.part_cells}
        return cells | {"method": method}
    return {
        "assignment": state.assignment,
        "offsets": None if state._offsets is None else state.offsets,
        "row_offsets": None if state._row_offsets is None else state.row_offsets,
        "labels": None if state._labels is None else state._labels.array(),
        "maximize": bool(state.maximize),
        "settings": None if state.options is None else asdict(state.options),
        "method": method,
    }


def _working(before: Step | None, state: State) -> Json:
    old, new = getattr(before, "_working", None), state._working
    if new is old:
        return {}
    if new is None or old is None:
        return {"working": None if new is None else new.array().ravel()}
    patch = new.patch_since(old)
    if patch is not None:
        return {"working": {"at": patch[0], "to": patch[1]}}
    change = _change(old.array().ravel(), new.array().ravel())
    return {} if change is None else {"working": change}


def _method(method: Method | None) -> Json | None:
    if method is None:
        return None
    known = next((name for name, built_in in BUILT_IN.items() if built_in == method), None)
    numbers = {"numbers": method.numbers} if method.numbers else {}
    return {"built_in": known, "name": method.name, "pseudocode": method.pseudocode} | numbers


def _change(old: NDArray[Any] | None, new: NDArray[Any]) -> Any:
    if old is None:
        return new
    at = np.flatnonzero((old != new) | (np.signbit(old) != np.signbit(new)))
    if len(at) == 0:
        return None
    return new if 2 * len(at) > len(new) else {"at": at, "to": new[at]}


def _same_input(before: Step, state: Step) -> bool:
    if getattr(before, "attributes", None) is not getattr(state, "attributes", None):
        return False
    if isinstance(before, State) and isinstance(state, State) and before.problem is state.problem:
        return True
    if (before.names, before.column_names) != (state.names, state.column_names):
        return False
    old, new = input_of(before), input_of(state)
    return all(
        np.array_equal(old.get(name, -1), new.get(name, -1))
        for name in old | new
        if name not in _AS_THEY_ARE
    )
