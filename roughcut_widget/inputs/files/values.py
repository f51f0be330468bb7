"""From a body of cells to a DataFrame of numbers and words."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...model.arrays import Floats
from ...model.errors import Mend, Note
from ..attributes import are_names
from ..yes_no import UNKNOWN
from .cell_text import STORED, Number, name, number, quoted, readings
from .names_and_body import Layout
from .rows import JOIN

_THREE_DIGITS = re.compile(rf"[.,]\d\d\d(?![\d{STORED}])")
_EXACT_INTEGERS = 2**53


def to_frame(
    layout: Layout, decimal: str | None, separator: str | None, notes: list[str]
) -> pd.DataFrame:
    """The table under its names. A cell that is not a number keeps its text."""
    decimal = decimal or _decimal_mark(layout.body, separator, notes)
    numbers, others = _parsed(layout, decimal)
    mixed = [] if others is None else np.flatnonzero(others.astype(bool).any(axis=0)).tolist()
    whole = all(_is_whole(row) for row in numbers)
    if others is None and not np.isnan(numbers).any():
        frame = pd.DataFrame(numbers.astype(np.int64) if whole else numbers, copy=False)
    else:
        columns: dict[int, Any] = dict(enumerate(numbers.T))
        for at in np.flatnonzero(whole & ~np.isnan(numbers).any(axis=0)).tolist():
            columns[at] = columns[at].astype(np.int64)
        if others is not None:
            columns |= {at: _mixed_column(numbers[:, at], others[:, at]) for at in mixed}
        frame = pd.DataFrame(columns)
    frame.index = _axis(layout.names, len(numbers)).rename(layout.corner or None)
    frame.columns = _axis(layout.column_names, layout.width)
    return frame


def with_names_from_within(frame: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """Make the one column of distinct words the index, wherever it stands."""
    texts = [at for at, dtype in enumerate(frame.dtypes) if dtype.kind == "O"]
    found = [at for at in texts if are_names(frame.iloc[:, at].to_numpy())]
    if len(found) != 1 or frame.shape[1] == 1:
        return frame
    column = frame.iloc[:, found[0]]
    mend = Mend("If it holds values", "index", False)
    notes.append(Note(f"Column {quoted(str(column.name))} was read as the names.", mend))
    names = pd.Index(["" if cell is None else str(cell) for cell in column], name=column.name)
    rest: pd.DataFrame = frame.iloc[:, np.arange(frame.shape[1]) != found[0]]
    return rest.set_axis(names)


def _axis(names: list[str] | None, length: int) -> pd.Index[Any]:
    # pandas writes 0, 1, 2 and so on for an axis that has no names.
    if names is None or names == [str(position) for position in range(length)]:
        return pd.RangeIndex(length)
    return pd.Index(names)


def _is_whole(row: Floats) -> bool:
    return bool(np.all(np.isnan(row) | ((np.abs(row) <= _EXACT_INTEGERS) & (row == np.rint(row)))))


def _parsed(layout: Layout, decimal: str | None) -> tuple[Floats, NDArray[Any] | None]:
    """The numbers, with NaN elsewhere, and all that a float can't hold, with None elsewhere."""
    numbers = np.full((len(layout.body), layout.width), np.nan)
    others = None
    parse = _parser(decimal)
    for at, text in enumerate(layout.body):
        row = _plain_numbers(text, decimal)
        if row is not None:
            numbers[at, : len(row)] = row
            continue
        floats, rest = zip(*map(parse, text.split(JOIN)), strict=True)
        numbers[at, : len(floats)] = floats
        if any(rest):
            others = np.full(numbers.shape, None) if others is None else others
            others[at, : len(rest)] = rest
    return numbers, others


def _parser(decimal: str | None) -> Callable[[str], tuple[float, Number | str | None]]:
    @lru_cache(maxsize=2**14)
    def parse(cell: str) -> tuple[float, Number | str | None]:
        plain = _plain_text(cell, decimal)
        try:
            if plain and abs(quick := float(plain)) < _EXACT_INTEGERS:
                return quick, None
        except ValueError:
            pass
        value = number(cell, decimal)
        return (value, None) if isinstance(value, float) else (np.nan, value or name(cell) or None)

    return parse


def _plain_text(text: str, decimal: str | None) -> str | None:
    """The text as ``float`` should see it, unless ``float`` might take it the wrong way."""
    if not text.isascii() or "_" in text or (decimal == "," and "." in text):
        return None
    return text if decimal == "." else text.replace(",", ".")


def _plain_numbers(text: str, decimal: str | None) -> Floats | None:
    plain = _plain_text(text, decimal)
    if plain is None:
        return None
    try:
        row = np.array(plain.split(JOIN), dtype=np.float64)
    except ValueError:
        return None
    return row if np.abs(row).max() < _EXACT_INTEGERS else None


def _mixed_column(numbers: Floats, others: NDArray[Any]) -> Any:
    words = {str(cell).lower() for cell in set(others.tolist()) - {None}}
    is_number = ~np.isnan(numbers)
    if is_number.any() and words <= UNKNOWN:
        return numbers
    if words <= {"true", "false"} and others.astype(bool).all():
        return np.array([cell.lower() == "true" for cell in others])
    column = others.copy()
    column[is_number] = [
        int(value) if value.is_integer() else value for value in numbers[is_number].tolist()
    ]
    return pd.Series(column, dtype=object)


def _decimal_mark(body: list[str], separator: str | None, notes: list[str]) -> str | None:
    """The mark that settles cells such as 1,234, or ``None`` if there is no such cell."""
    has_commas = any("," in row for row in body)
    if separator == "," and not has_commas:
        return "."
    if not any(_THREE_DIGITS.search(row) for row in body):
        return None
    both_marks = has_commas and any("." in row for row in body)
    shown: set[str] = set()
    unsure, has_whole = "", False
    for row in body:
        for cell in set(row.split(JOIN)):
            if unsure and _is_like(cell, unsure):
                continue
            with_point, with_comma = readings(cell)
            if with_point == with_comma:
                has_whole |= bool(with_point) and abs(with_point or 0) < 1000
            elif with_point is None or with_comma is None:
                shown.add("," if with_point is None else ".")
            else:
                unsure = min(unsure or cell, cell)
        if shown and not both_marks:
            break
    if len(shown) == 1 or not unsure:
        return min(shown, default=None)
    mark = "," if "," in unsure else "."
    if mark == "." and separator != ";" and not has_whole and not shown:
        return "."
    # A separator is never the decimal mark too, and semicolons go with decimal commas.
    if separator == ";":
        decimal = "," if mark == "," or has_whole else "."
    else:
        decimal = "," if mark == "," and separator != "," and not has_whole else "."
    other = "." if decimal == "," else ","
    mend = Mend(f"If it means {number(unsure, other):g}", "decimal", other)
    notes.append(Note(f"{quoted(unsure)} was read as {number(unsure, decimal):g}.", mend))
    return decimal


def _is_like(cell: str, unsure: str) -> bool:
    """A quick way to pass over the many cells of a table written to three decimals."""
    return (
        4 < len(cell) < 8
        and cell[-4] in unsure
        and cell[-4] in ".,"
        and cell[0] != "0"
        and (cell[:-4] + cell[-3:]).isdigit()
    )
