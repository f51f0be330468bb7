"""From a body of cells to numbers and words. pandas is needed only for ``to_frame``."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ...model.arrays import Floats
from ...model.errors import InputError, Mend, Note
from ..attribute_columns import are_names
from ..yes_no import UNKNOWN
from .cell_text import STORED, Number, name, number, quoted, readings
from .limits import LIST_COLUMNS, check_shape
from .names_and_body import Parts
from .options import Options
from .rows import JOIN, Sheet

if TYPE_CHECKING:
    import pandas as pd

_THREE_DIGITS = re.compile(rf"[.,]\d\d\d(?![\d{STORED}])")
_EXACT_INTEGERS = 2**53
_MOST_UNWRITTEN_CELLS = 25_000_000


@dataclass
class Values:
    """A table with all its cells.

    Attributes
    ----------
    numbers
        With NaN where a cell holds no number.
    others
        The words, and the integers that a float would round, with ``None`` elsewhere.
    """

    numbers: NDArray[Any]
    others: NDArray[Any] | None = None
    names: list[str] | None = None
    column_names: list[str] | None = None
    corner: str = ""
    format: str = ""
    #: Whether the numbers came from text, where whole ones are integers.
    is_parsed: bool = False

    @property
    def mixed(self) -> list[int]:
        """The columns that hold any of the ``others``."""
        if self.others is None:
            return []
        return np.flatnonzero(self.others.astype(bool).any(axis=0)).tolist()

    def cells(self, column: int) -> NDArray[Any]:
        """One column's numbers and words, with ``None`` for a blank."""
        assert self.others is not None
        cells, numbers = self.others[:, column].copy(), self.numbers[:, column]
        is_number = ~np.isnan(numbers)
        cells[is_number] = [
            int(value) if value.is_integer() else value for value in numbers[is_number].tolist()
        ]
        return cells

    def to_frame(self) -> pd.DataFrame:
        """The table under its names. A cell that is not a number keeps its text."""
        import pandas as pd

        numbers = self.numbers
        whole = self.is_parsed and all(_is_whole(row) for row in numbers)
        if not self.is_parsed or (self.others is None and not np.isnan(numbers).any()):
            frame = pd.DataFrame(numbers.astype(np.int64) if whole else numbers, copy=False)
        else:
            columns: dict[int, Any] = dict(enumerate(numbers.T))
            for at in np.flatnonzero(whole & ~np.isnan(numbers).any(axis=0)).tolist():
                columns[at] = columns[at].astype(np.int64)
            frame = pd.DataFrame(columns | {at: self._mixed_column(at) for at in self.mixed})
        frame.index = axis_of(self.names, len(numbers)).rename(self.corner or None)
        frame.columns = axis_of(self.column_names, numbers.shape[1])
        return frame

    def _mixed_column(self, at: int) -> Any:
        import pandas as pd

        assert self.others is not None
        numbers, others = self.numbers[:, at], self.others[:, at]
        words = {str(cell).lower() for cell in set(others.tolist()) - {None}}
        if not np.isnan(numbers).all() and words <= UNKNOWN:
            return numbers
        if words <= {"true", "false"} and others.astype(bool).all():
            return np.array([cell.lower() == "true" for cell in others])
        return pd.Series(self.cells(at), dtype=object)


def to_values(parts: Parts, decimal: str | None, separator: str | None, notes: list[str]) -> Values:
    height = len(parts.body)
    if height * parts.width > max(_MOST_UNWRITTEN_CELLS, 100 * sum(map(len, parts.body))):
        raise InputError(
            f"The table is {height:,} × {parts.width:,}, and nearly all of it is empty. Delete any "
            "stray cells, or list the filled ones, each on a line with its row and its column."
        )
    numbers, others = _parsed(parts, decimal or _decimal_mark(parts.body, separator, notes))
    return Values(numbers, others, parts.names, parts.column_names, parts.corner, is_parsed=True)


def from_frame(frame: pd.DataFrame, options: Options, description: str) -> Sheet | Values:
    """A DataFrame, as rows where its layout or its names may still have to be found."""
    is_counted = frame.index.dtype.kind in "iu" and frame.index.name is None
    names = None if is_counted else [str(label) for label in frame.index]
    titles, corner = [str(label) for label in frame.columns], str(frame.index.name or "")
    is_numbers = len(set(frame.dtypes)) == 1 and str(frame.dtypes.iloc[0]).startswith(
        ("int", "float")
    )
    if is_numbers and len(titles) > LIST_COLUMNS and options == Options():
        check_shape(*frame.shape)
        return Values(frame.to_numpy(), None, names, titles, corner, description)
    header = frame.columns.dtype.kind not in "iu"
    sheet = Sheet(description, exact=True, header=header, index=not is_counted, names_within=True)
    if header:
        sheet.add_values(0, [corner] * (not is_counted) + titles, len(titles) + (not is_counted))
    cells = frame.astype(object).where(frame.notna(), None)
    for at, row in enumerate(cells.itertuples(index=not is_counted, name=None), 1):
        sheet.add_values(at, row, len(row))
    return sheet


def with_names_from_within(values: Values, notes: list[str]) -> Values:
    """Take the names from the one column of distinct words, or the one that is called a name."""
    titles = values.column_names or []
    found = [at for at in values.mixed if are_names(values.cells(at))]
    if len(found) > 1:
        found = [at for at in found if re.search(r"\bname\b", titles[at], re.IGNORECASE)]
    if len(found) != 1 or len(titles) == 1 or values.others is None:
        return values
    at = found[0]
    mend = Mend("If it holds values", "index", False)
    notes.append(Note(f"Column {quoted(titles[at])} was read as the names.", mend))
    others = np.delete(values.others, at, axis=1)
    return replace(
        values,
        numbers=np.delete(values.numbers, at, axis=1),
        others=others if others.astype(bool).any() else None,
        names=["" if cell is None else str(cell) for cell in values.cells(at)],
        column_names=titles[:at] + titles[at + 1 :],
        corner=titles[at],
    )


def axis_of(names: list[str] | None, length: int) -> pd.Index[Any]:
    import pandas as pd

    return pd.RangeIndex(length) if are_positions(names) else pd.Index(names or [])


def are_positions(names: list[str] | None) -> bool:
    """pandas writes 0, 1, 2 and so on for an axis that has no names."""
    return names is None or names == [str(position) for position in range(len(names))]


def _is_whole(row: Floats) -> bool:
    return bool(np.all(np.isnan(row) | ((np.abs(row) <= _EXACT_INTEGERS) & (row == np.rint(row)))))


def _parsed(parts: Parts, decimal: str | None) -> tuple[Floats, NDArray[Any] | None]:
    """The numbers, with NaN elsewhere, and all that a float can't hold, with None elsewhere."""
    numbers = np.full((len(parts.body), parts.width), np.nan)
    others = None
    parse = _parser(decimal)
    for at, text in enumerate(parts.body):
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
