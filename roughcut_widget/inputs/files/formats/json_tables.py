"""Tables in JSON: lists of rows, records, and the shapes that pandas writes."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ....model.checks import MAX_ROWS
from ....model.errors import InputError
from ....model.wording import counted
from ..cell_text import quoted
from ..file import File
from ..layouts.long import list_places
from ..limits import LIST_COLUMNS, MAX_FILLED_LINES, MAX_NESTING, check_shape, too_many_rows
from ..rows import Sheet
from ..scattered import Scattered, is_mostly_empty

_START = re.compile(r'\s*(\[\s*[\[{\]]|\{\s*["}]|\[[-+\d.,eE\s]*\]\s*$)')
_STRING = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*(?:"|\\?$)', re.DOTALL)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))
_SHAPES = 'Write a list of rows, a list of records, or {"index": […], "columns": […], "data": […]}.'


def read(file: File) -> Sheet | Scattered | None:
    text = file.text
    is_named = file.name.lower().endswith(".json") and text.lstrip().startswith(("[", "{"))
    if not is_named and not _START.match(text):
        return None
    _check_brackets(text, lambda: _starts_list(file))
    try:
        value = json.loads(text, object_pairs_hook=_object, parse_float=_float)
    except json.JSONDecodeError as error:
        raise InputError(
            f"The JSON is not valid at line {error.lineno:,}, column {error.colno:,}: "
            f"{error.msg}. Mend it there."
        ) from None
    except InputError:
        raise
    except ValueError:
        raise InputError("The JSON holds a number with thousands of digits. Remove it.") from None
    if isinstance(value, dict):
        return _from_object(value)
    if not isinstance(value, list) or not value:
        raise InputError(f"The JSON holds no table. {_SHAPES}")
    if all(isinstance(record, dict) for record in value):
        return _from_records(value)
    _check_rows(value)
    if any(isinstance(cell, str) for cell in [*value[0], *(row[0] for row in value)]):
        return _sheet(value)
    return _sheet(value, header=False, index=False)


def _starts_list(file: File) -> bool:
    """Whether the first records or rows may be a list of pairs, which may be long."""
    head = file.text[:20_000]
    try:
        value = json.loads(head[: max(head.rfind("}"), head.rfind("]")) + 1] + "]")[:100]
        table = _from_records(value) if isinstance(value[0], dict) else _sheet(value)
    except (ValueError, TypeError, LookupError, AttributeError):
        return file.options.layout == "long"
    return isinstance(table, Sheet) and bool(list_places(table, file.options))


def _check_brackets(text: str, is_list: Callable[[], bool]) -> None:
    bare = _STRING.sub("", text).encode(errors="replace")
    brackets = np.frombuffer(bare.translate(None, _NOT_BRACKETS), dtype=np.uint8)
    # Enough to pass either limit, since every bracket beyond the first few belongs to a row.
    brackets = brackets[: 50 * MAX_FILLED_LINES]
    opens = np.isin(brackets, list(b"[{"))
    depths, openers = np.cumsum(np.where(opens, 1, -1))[opens], brackets[opens]
    if depths.max(initial=0) > MAX_NESTING:
        raise InputError(f"The JSON is nested deeper than the limit of {MAX_NESTING}. {_SHAPES}")
    # Only in a bare list of rows can one of them be a header.
    may_have_header = openers[:2].tobytes() == b"[[" and '"' in text
    for depth in range(1, depths.max(initial=0)):
        parents = depths == depth
        children = np.bincount(np.cumsum(parents)[depths == depth + 1], minlength=parents.sum() + 1)
        if children[1:][openers[parents] == ord("[")].max(initial=0) > MAX_ROWS + may_have_header:
            if is_list():
                return
            raise too_many_rows()


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for key, value in pairs:
        if key in result:
            raise InputError(f"The JSON repeats the key {quoted(key)}. {_SHAPES}")
        result[key] = value
    return result


def _float(text: str) -> float | str:
    """An overflow stays text, lest it pass for a forbidden cell."""
    value = float(text)
    return value if value - value == 0 else text


def _from_object(value: dict[str, Any]) -> Sheet | Scattered:
    if value.get("format") == "roughcut-run":
        raise InputError("The file is a saved run, not a table. Open it with SolverWidget.open.")
    rows = next((value[key] for key in ("data", "matrix", "values") if key in value), None)
    if isinstance(rows, list) and rows and all(isinstance(row, dict) for row in rows):
        return _from_records(rows)
    if isinstance(rows, list) and rows and isinstance(rows[0], list):
        _check_rows(rows)
        names = _names(value, ("index", "names"), len(rows))
        columns = _names(value, ("columns", "column_names"), len(rows[0]))
        if columns is None and "names" in value and len(rows) == len(rows[0]):
            columns = names
        return _named(rows, names, columns)
    columns, inner = list(value), list(value.values())
    if inner and all(isinstance(column, dict) for column in inner):
        names = list(dict.fromkeys(key for column in inner for key in column))
        if is_mostly_empty((len(names), len(columns)), sum(map(len, inner))):
            turned = _scattered(inner, names, columns)
            shape = turned.shape[::-1]
            return Scattered(
                shape, turned.columns, turned.rows, turned.values, names, columns, format="JSON"
            )
        check_shape(len(names), len(columns))
        table = _named([[column.get(key) for column in inner] for key in names], names, columns)
    elif inner and all(isinstance(column, list) for column in inner):
        _check_rows(inner, "column")
        check_shape(len(inner[0]) if len(inner) not in (2, 3) else 1, len(inner))
        table = _named(list(zip(*inner, strict=True)), None, columns)
    else:
        raise InputError(f"The JSON holds no table. {_SHAPES}")
    table.notes.append(
        f"The outer keys, such as {quoted(columns[0])}, were read as the columns, which is how "
        f"pandas writes them. If they are the rows: {_SHAPES[0].lower()}{_SHAPES[1:]}"
    )
    return table


def _from_records(records: list[dict[str, Any]]) -> Sheet | Scattered:
    columns = list(dict.fromkeys(key for record in records for key in record))
    if is_mostly_empty((len(records), len(columns)), sum(map(len, records))):
        label, names = columns[0], None
        if all(isinstance(record.get(label), str) for record in records):
            names, columns = [record.pop(label) for record in records], columns[1:]
        return _scattered(records, columns, names)
    check_shape(len(records) if len(columns) > LIST_COLUMNS else 1, len(columns))
    return _named([[record.get(key) for key in columns] for record in records], None, columns)


def _scattered(
    records: list[dict[str, Any]], keys: list[str], names: list[str] | None
) -> Scattered:
    places = {key: at for at, key in enumerate(keys)}
    cells = [
        (at, places[key], cell) for at, each in enumerate(records) for key, cell in each.items()
    ]
    if not all(
        isinstance(cell, int | float | None) and abs(cell or 0) < 2**53 for *_, cell in cells
    ):
        raise InputError(
            f"The JSON's {len(records):,} records have {len(keys):,} different keys, so nearly all "
            "of the table would be empty. Give them the same keys, or only numbers as values."
        )
    rows, columns, values = np.array(cells, dtype=float).reshape(-1, 3).T
    shape = len(records), len(keys)
    return Scattered(
        shape, rows.astype(int), columns.astype(int), values, names, keys, format="JSON"
    )


def _names(value: dict[str, Any], keys: Sequence[str], count: int) -> list[Any] | None:
    for key in keys:
        if (names := value.get(key)) is not None:
            if not isinstance(names, list) or len(names) != count:
                raise InputError(f'The JSON\'s "{key}" must be a list of {counted(count, "name")}.')
            return names
    return None


def _named(
    rows: Sequence[Sequence[Any]], names: list[Any] | None, columns: list[Any] | None
) -> Sheet:
    if names is not None:
        rows = [[name, *row] for name, row in zip(names, rows, strict=True)]
    if columns is not None:
        rows = [[""] * (names is not None) + columns, *rows]
    has_text = any(row and isinstance(row[0], str) for row in rows[columns is not None :])
    index = True if names is not None else None if has_text else False
    return _sheet(rows, columns is not None, index)


def _check_rows(rows: list[Any], what: str = "row") -> None:
    for at, row in enumerate(rows):
        if not isinstance(row, list) or not row:
            raise InputError(f"The JSON's {what} {at} is not a list of cells. {_SHAPES}")
        if len(row) != len(rows[0]):
            raise InputError(
                f"The JSON is ragged: {what} {at} has {counted(len(row), 'cell')}, and {what} 0 "
                f"has {len(rows[0]):,}. Give every {what} the same number."
            )


def _sheet(
    rows: Sequence[Sequence[Any]], header: bool | None = None, index: bool | None = None
) -> Sheet:
    sheet = Sheet("JSON", exact=True, header=header, index=index)
    for at, row in enumerate(rows):
        if not {list, dict}.isdisjoint(map(type, row)):
            raise InputError(f"The JSON has a list or object where a cell should be. {_SHAPES}")
        sheet.add_values(at, row, len(row))
    return sheet
