"""A file's rows, before anything is known of what they hold."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .cell_text import STORED, quoted
from .limits import MAX_LINES, check_shape, too_many_rows

#: Joins a row's cells. One string a row takes a tenth of the memory of one string a cell.
JOIN = "\0"

_INVISIBLE = dict.fromkeys(map(ord, "\0\ufeff\u200b\u2060"))


class Row(NamedTuple):
    """One row that is not empty.

    Attributes
    ----------
    line
        Where it starts in the file, from 1.
    packed
        The cells up to the last filled one.
    end, filled
        How many cells that is, and how many of them are filled.
    width
        How many cells were written, or 0 in a format that doesn't write empty ones.
    gap
        Whether an empty row comes just before it.
    """

    line: int
    packed: str
    end: int
    filled: int
    width: int
    gap: bool

    @classmethod
    def of(cls, line: int, packed: str, width: int, gap: bool) -> Row:
        packed = packed.rstrip(JOIN)
        end = packed.count(JOIN) + 1 if packed else 0
        holes = packed.startswith(JOIN) or JOIN * 2 in packed
        filled = end - packed.split(JOIN).count("") if holes else end
        return cls(line, packed, end, filled, width, gap)

    @property
    def first(self) -> str:
        return self.packed.partition(JOIN)[0]

    def cells(self, count: int) -> list[str]:
        """The first ``count`` cells, with empty ones where the row is shorter."""
        return self.packed.split(JOIN, count)[:count] + [""] * (count - max(self.end, 1))

    def shown(self) -> str:
        return quoted(" ".join(filter(None, self.cells(12))))


@dataclass
class Sheet:
    """The rows of a file, and what was noticed while reading them.

    Attributes
    ----------
    format
        A few words on the format.
    unit
        What a message calls a row's place: "line" or "row".
    separator
        What parted the cells, in a text file; a space stands for any run of spaces.
    exact
        Whether every row and column is the table's own, with no titles or spacing to look for.
    sentences
        The first few lines that read as prose, which the separator may have split by chance.
    blank_lines
        The rows that have cells, all of them empty.
    header, index
        Whether the format itself shows that the first row, and the first column, hold names.
    names_within
        Whether a column of distinct words may give the names although ``index`` is false.
    """

    format: str
    unit: str = "row"
    separator: str | None = None
    exact: bool = False
    header: bool | None = None
    index: bool | None = None
    names_within: bool = False
    rows: list[Row] = field(default_factory=list)
    sentences: set[int] = field(default_factory=set)
    blank_lines: list[int] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    _gap: bool = False

    def add(self, line: int, packed: str, width: int = 0) -> None:
        row = Row.of(line, packed, width, self._gap)
        self._gap = not row.filled
        if row.filled or self.exact:
            self.rows.append(row)
            check_shape(1, row.end - 1)
            if len(self.rows) > MAX_LINES:
                raise too_many_rows()
        elif width != 1:
            self.blank_lines.append(line)

    def add_values(self, line: int, values: Sequence[Any], width: int = 0) -> None:
        """Add a row from a format that has types of its own."""
        self.add(line, JOIN.join(map(_text, values)), width)


def packed(cells: Iterable[str]) -> str:
    return JOIN.join(map(_clean, cells))


def _clean(cell: str) -> str:
    if cell.isascii():
        return cell.strip()
    # macOS parts accents from their letters, and the name then differs from the one typed.
    return unicodedata.normalize("NFC", cell.translate(_INVISIBLE)).strip()


def _text(value: Any) -> str:
    if isinstance(value, float):
        if value.is_integer() and abs(value) < 1e15:
            return str(int(value))
        return "" if value != value else repr(value) + STORED
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    return "" if value is None else _clean(str(value).replace(JOIN, ""))
