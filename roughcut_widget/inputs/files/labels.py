"""Whether the first row and the first column hold names or values."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from ...model.errors import Mend, Note
from ..attributes import MAX_VALUES
from ..yes_no import are_marks
from .cell_text import Kind, kind, number, quoted
from .rows import Row

_GLANCE = 100
_CORNER = re.compile(
    r"(.*[ _.-])?(names?|ids?|labels?)|[a-z]+(?-i:ID|Id|Name)|unnamed: 0|#|no\.|nr\.?|index|key"
    r"|who|code|item|object|row|worker|person|agent|machine|from|.+\\.+|(worker|machine|from) ?/.+",
    re.IGNORECASE,
)
TIME = re.compile(r"(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{2,4}),?[ T]\d\d?[:.]\d\d.*")
TITLE_END = r"s?[ _.-]?(id|name|no\.?|nr|number|index)?"
#: What people call a column of rows' names.
ROW_TITLE = re.compile(
    "(worker|agent|person|people|student|pupil|employee|staff|driver|nurse|teacher|reviewer|name"
    "|applicant|candidate|user|customer|machine|vehicle|van|truck|crew|resource|row|i|u|w|from"
    f"|source|src|origin|object|basket|order|transaction|(mit)?arbeiter|maschine|von){TITLE_END}",
    re.IGNORECASE,
)
# Names that are numbers are at least this many times the largest value, or below the least.
_FAR = 5
_PADDED = re.compile(r"0\d+")


class Verdict(NamedTuple):
    names: bool
    sure: bool = True


class Edges:
    """The first row and column of a table, and a sample of the cells within them."""

    def __init__(self, rows: list[Row], width: int, unread: int = 0) -> None:
        self.height, self.width = len(rows) + unread, width
        self.corner, *self.top = rows[0].cells(width)
        self.side = [row.first for row in rows[1:]]
        self.glance = [row.cells(min(width, _GLANCE)) for row in rows[1:_GLANCE]]
        inner = [cells[1:] for cells in self.glance]
        self.columns = [set(column) - {""} for column in zip(*inner, strict=True)]
        if {cell for each in self.columns for cell in each if kind(cell) is Kind.TEXT} == {"M"}:
            self._without_big_m()
        self.blank_diagonal = all(not row[at] for at, row in enumerate(inner) if at < len(row))

    def _without_big_m(self) -> None:
        """Among numbers, M marks a forbidden cell and is no name."""
        if all(cell == "M" or kind(cell) is not Kind.TEXT for cell in self.top):
            self.corner, *self.top = ("?" if c == "M" else c for c in (self.corner, *self.top))
        if all(cell == "M" or kind(cell) is not Kind.TEXT for cell in self.side):
            self.side = ["?" if cell == "M" else cell for cell in self.side]
        self.columns = [column - {"M"} for column in self.columns]

    @cached_property
    def inner(self) -> set[str]:
        return set().union(*self.columns)

    @cached_property
    def binary(self) -> bool:
        return bool(self.inner) and all(map(_is_binary, self.inner))

    @cached_property
    def marks(self) -> set[str]:
        return {cell.lower() for cell in self.inner if kind(cell) is Kind.MARK}

    @property
    def labelled_corner(self) -> bool:
        return bool(_CORNER.fullmatch(self.corner))

    def is_word(self, cell: str) -> bool:
        """Whether a cell is unlike the values. Among numbers or yes and no, x and y are names."""
        if kind(cell) is not Kind.MARK or not self.inner:
            return kind(cell) is Kind.TEXT
        if len(cell) > 1:
            return not self.marks
        letters = {mark for mark in self.marks if len(mark) == 1}
        return not letters or not are_marks(letters | {cell.lower()})

    def header(self) -> Verdict:
        if self.height == 1 or self.width == 1:
            return Verdict(kind(self.top[-1] if self.top else self.corner) is Kind.TEXT)
        over_values = repeated = numbers = 0
        for cell, column in zip(self.top, self.columns, strict=False):
            numbers += kind(cell) is Kind.NUMBER
            if kind(cell) is not Kind.NUMBER and cell in column:
                repeated += 1
            elif self.is_word(cell):
                over_values += 2 * sum(kind(below) is Kind.TEXT for below in column) <= len(column)
        if not self.corner and self._is_axis(over_values > 0):
            plain = over_values or _count_up(self.top) or set(self.top) == set(self.side)
            return Verdict(True, bool(plain or self._named_side()))
        against = numbers + repeated
        if over_values:
            if self.binary or self.labelled_corner or set(self.top) == set(self.side):
                return Verdict(True)
            return Verdict(over_values >= against, sure=not against)
        if numbers == len(self.columns):
            return self._header_of_numbers()
        if self._only_corner_is_another_mark():
            return Verdict(True, sure=False)
        if self.side and TIME.fullmatch(self.side[0]) and not TIME.fullmatch(self.corner):
            return Verdict(True)
        if not any(kind(cell) is Kind.TEXT for cell in self.top):
            return Verdict(self.labelled_corner or self._only_corner_is_text(), sure=True)
        return Verdict(not against or self.labelled_corner, sure=self.labelled_corner)

    def _only_corner_is_text(self) -> bool:
        return kind(self.corner) is Kind.TEXT and all(map(_is_binary, self.side))

    def _only_corner_is_another_mark(self) -> bool:
        """As x is over a column of Y and N."""
        odd = kind(self.corner) is Kind.MARK and self.is_word(self.corner)
        return odd and all(_is_binary(cell) and not self.is_word(cell) for cell in self.side)

    def _named_side(self) -> bool:
        return 2 * sum(map(self.is_word, self.side)) > len(self.side)

    def _is_axis(self, has_words: bool) -> bool:
        """Whether an empty corner is where two axes meet, and not a value that is missing."""
        if has_words or self._named_side():
            return True
        if not all(self.top) or all(kind(cell) is Kind.MARK for cell in self.top):
            return False
        if self.blank_diagonal:
            return set(self.top) == set(self.side) and _distinct(self.top) and len(self.top) > 1
        whole = _whole(self.top) is not None or any(kind(cell) is Kind.TEXT for cell in self.top)
        return _distinct(self.top) and (whole or set(self.top) == set(self.side))

    def _apart(self, cells: Sequence[str], columns: list[set[str]]) -> float:
        """How many times larger, or smaller, distinct whole numbers are than all of these."""
        whole = _whole(cells)
        values = [number(cell) for column in columns for cell in column]
        sizes = [abs(value) for value in values if value is not None and abs(value) < math.inf]
        if not whole or len(whole) < 2 or not _distinct(cells) or min(whole) < 0 or not any(sizes):
            return 0
        return max(min(whole) / max(sizes), min(sizes) / max(whole) if len(whole) > 2 else 0)

    def _numbers_the_columns(self, line: list[str], has_corner: bool) -> bool:
        """Whether the first row counts up or, beside a word in the corner, is far from the rest."""
        if not _count_up(line):
            return has_corner and self._named_side() and self._apart(line, self.columns) >= _FAR
        # In a table of ranks, the first person may well choose the columns in their order.
        if len(line) < 2 or self.binary or self._is_ranks(line, has_corner):
            return False
        from_start = number(line[0]) in (0, 1)
        if not has_corner:
            return (
                from_start
                and len(line) > 2
                and self.height != len(line)
                and not _count_up(self.glance[0])
            )
        is_unusual = self.height != len(line) or self._apart(line, self.columns) > 1
        # Among small values a row counts up by chance, and then only its corner can tell.
        is_small = all(abs(number(cell) or 0) <= len(line) + 3 for cell in self.inner)
        is_label = (
            ROW_TITLE.fullmatch(self.corner) or self.corner.islower() != self.side[0].islower()
        )
        if not self._named_side() or (from_start and is_label):
            return self._named_side()
        return not is_small and (from_start or (len(line) > 2 and is_unusual))

    def _is_ranks(self, line: list[str], has_corner: bool) -> bool:
        """Whether each row below holds none but these numbers, and none of them twice."""
        rows = (
            [cell for cell in row[has_corner:] if kind(cell) is Kind.NUMBER] for row in self.glance
        )
        wanted = set(line)
        return all(_distinct(row) and wanted.issuperset(row) for row in rows)

    def _header_of_numbers(self) -> Verdict:
        has_corner = kind(self.corner) is not Kind.NUMBER
        line = self.top if has_corner else [self.corner, *self.top]
        counts = _count_up(line)
        if self.labelled_corner and _distinct(line):
            return Verdict(True)
        if self._numbers_the_columns(line, has_corner):
            return Verdict(True, sure=False)
        if kind(self.corner) is Kind.TEXT and not self._named_side():
            same = set(line) == set(self.side)
            return Verdict(same or counts or self._only_corner_is_text(), sure=same)
        values = _whole(line)
        if values is None or not _distinct(line):
            # The two edges also match in any symmetric matrix, and in most tables of 0s and 1s.
            is_scale = len(line) > 3 and set(self.top) == set(self.side) and _rise(self.top)
            return Verdict(False, sure=not is_scale)
        if any(map(_PADDED.fullmatch, line)) and not any(map(_PADDED.fullmatch, self.inner)):
            return Verdict(True, sure=False)
        if self.binary and len(line) > 2 and (has_corner or all(map(_is_binary, self.side))):
            is_square = self.height == len(line)
            return Verdict(counts or not is_square, sure=counts and not is_square)
        one_row_over = self.height == len(line) + 1
        if counts and (len(line) > 2 or (has_corner and one_row_over and line[0] == "1")):
            return Verdict(one_row_over, sure=False)
        mirrored = len(self.top) > 1 and set(self.top) == set(self.side)
        rising = len(line) > 2 and values == sorted(values) and has_corner
        return Verdict(False, sure=not (one_row_over or mirrored or rising))

    def index(self, header: bool) -> Verdict:
        column = self.side if header else [self.corner, *self.side]
        if self.width == 1 or not any(column):
            return Verdict(False)
        # A form's export starts with the time of each answer, and has the names further on.
        if header and TIME.fullmatch(column[0]) and any(map(_are_words, self.columns)):
            return Verdict(False)
        one_column_over = self.width == len(column) + 1
        varied = 2 * len(set(column)) > len(column)
        if header and set(column) == set(self.top) and varied:
            return Verdict(True)
        if header and (not self.corner or self.labelled_corner):
            if any(kind(cell) is Kind.TEXT for cell in column):
                return Verdict(True)
            if varied and (_distinct(column) or not all(map(_is_binary, column))):
                return Verdict(True)
        words = sum(kind(cell) is Kind.TEXT for cell in column)
        if _distinct(column):
            words = sum(map(self.is_word, column))
        if any(map(_PADDED.fullmatch, column)) and not any(map(_PADDED.fullmatch, self.inner)):
            return Verdict(varied, sure=words > 0)
        numbers = sum(kind(cell) is Kind.NUMBER for cell in column)
        if words and words <= numbers:
            # One word among numbers is more often a slip, which the checks will then point out.
            is_square = self.width == len(column)
            names = varied and not is_square and (one_column_over or self.binary)
            return Verdict(names, sure=is_square)
        if words:
            is_matrix = one_column_over and not self.binary
            clear = _distinct(column) or is_matrix or (varied and len(set(column)) > MAX_VALUES)
            return Verdict(varied or is_matrix, sure=clear)
        return self._index_of_numbers(column, header, one_column_over)

    def _index_of_numbers(self, column: list[str], header: bool, one_column_over: bool) -> Verdict:
        if _whole(column) is None or not _distinct(column):
            return Verdict(False)
        if header and kind(self.corner) is Kind.TEXT and _whole(self.top) is not None:
            return Verdict(True)
        apart, counts = self._apart(column, self.columns), len(column) > 2 and _count_up(column)
        # With nothing above it, the first column of a square is as much values as the others.
        may_name = header or self.width != len(column)
        if may_name and (apart >= _FAR or (counts and (apart > 1 or len(column) > 4))):
            return Verdict(True, sure=False)
        if counts:
            return Verdict(one_column_over or self.binary, sure=False)
        is_odd = apart >= 2 or (apart > 1 and header and len(column) > 2)
        return Verdict(False, sure=not (one_column_over and len(column) > 1) and not is_odd)

    def lacks_corner(self) -> Verdict:
        """Whether a first row that is one cell short names the columns after the first."""
        line = [self.corner, *self.top[:-1]]
        if not self.corner or self.labelled_corner:
            return Verdict(False)
        if set(line) == set(self.side) or (self._named_side() and not self.is_word(self.corner)):
            return Verdict(True)
        if len(line) > 1 and line[0] in ("0", "1") and _count_up(line):
            return Verdict(True, sure=False)
        words = self.is_word(line[-1]) and 2 * sum(map(self.is_word, line)) > len(line)
        return Verdict(words, sure=not words or self._named_side())


def doubt(what: str, cells: Sequence[str], names: bool) -> str:
    """The note for a first ``what`` (row or column) that could be read either way."""
    option = "header" if what == "row" else "index"
    shown = quoted(", ".join(filter(None, cells[:4])) + (", …" if len(cells) > 4 else ""))
    read, other = ("names", "values") if names else ("values", "names")
    return Note(
        f"The first {what} ({shown}) was read as {read}.",
        Mend(f"If it holds {other}", option, not names),
    )


def _are_words(cells: set[str]) -> bool:
    return len(cells) > 1 and all(kind(cell) is Kind.TEXT for cell in cells)


def _is_binary(cell: str) -> bool:
    return cell in ("0", "1") or kind(cell) in (Kind.BLANK, Kind.MARK, Kind.UNKNOWN)


def _distinct(cells: Sequence[str]) -> bool:
    return len(set(cells)) == len(cells)


def _whole(cells: Sequence[str]) -> list[int] | None:
    values = [number(cell) for cell in cells]
    whole = [int(value) for value in values if value is not None and value % 1 == 0]
    return whole if len(whole) == len(cells) else None


def _rise(cells: Sequence[str]) -> bool:
    values = [value for value in map(number, cells) if value is not None]
    return all(before < after for before, after in pairwise(values))


def _count_up(cells: Sequence[str]) -> bool:
    values = _whole(cells)
    return values is not None and all(after == before + 1 for before, after in pairwise(values))
