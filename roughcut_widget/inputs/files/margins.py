"""Find the table among the titles, comments, footers and empty columns around it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from ..yes_no import TICKS
from .cell_text import Kind, kind
from .rows import JOIN, Row, Sheet

_MOST_TITLES = 40
_GLANCE = 60
_REMARK = re.compile(r"(sources?|notes?|key|legend)$|(generated|exported)\b|[*(©†]|.*:( |$)", re.I)
_VALUES = (Kind.NUMBER, Kind.MARK)


@dataclass(frozen=True)
class Habit:
    """What most rows are like.

    Attributes
    ----------
    end, width
        As on ``Row``. ``width`` is 0 where rows stop at their last filled cell.
    ticked
        Whether an empty cell means "no", as in a table of x and blank.
    """

    end: int
    width: int
    ticked: bool

    @classmethod
    def of(cls, rows: list[Row]) -> Habit:
        sample = rows[: 3 * _GLANCE]
        valued = [row for row in sample if _has_values(row)] or sample
        span = max(row.end for row in valued)
        cells = {cell.lower() for row in valued for cell in row.cells(min(span, _GLANCE))[1:]}
        cells |= {row.first.lower() for row in valued} & TICKS
        values = {cell for cell in cells if kind(cell) in _VALUES}
        blanks = any(row.filled < max(span, row.width - 1) for row in valued) or len(values) == 1
        ticked = blanks and (bool(values & TICKS) or (values == {"1"} and "" in cells))
        width = _usual(row.width for row in valued)
        if ticked and any(row.width != width for row in valued):
            width = 0
        return cls(span if ticked else _usual(row.end for row in valued), width, ticked)

    def fits(self, row: Row) -> bool:
        """Whether a row is as wide as the table, or one cell short like some headers."""
        return self.end - 1 <= row.end <= (self.width or row.end)


def trim(sheet: Sheet) -> tuple[list[Row], Habit]:
    """The table's own rows and columns. All that is left out and might be data gets a note."""
    rows = without_empty_columns(sheet.rows)
    habit = Habit.of(rows)
    rows = [row for row in rows if not _is_comment(row, habit)] or rows
    start, stop = 0, len(rows)
    while start < min(stop - 1, _MOST_TITLES) and (
        _is_title(rows, start, habit)
        or (rows[start].line in sheet.sentences and _is_split_title(rows, start, habit, sheet))
    ):
        start += 1
    while stop - 1 > max(start, len(rows) - _MOST_TITLES) and _is_footer(rows, stop - 1, habit):
        stop -= 1
    titles = rows[:start]
    if _is_heading(rows[start], habit):
        titles = [row for row in titles if row.filled > 1]
    _note(sheet, titles, "a title")
    _note(sheet, rows[stop:], "a footer")
    rows = rows[start:stop]
    if _is_units(rows, habit):
        _note(sheet, [rows.pop(1)], "a row of units")
    rows = without_empty_columns(rows)
    return rows, Habit.of(rows)


def without_remarks(sheet: Sheet) -> list[Row]:
    """The rows less lone titles and footers, for lines of words that may be of any length."""
    rows = without_empty_columns([row for row in sheet.rows if row.filled])
    wide = [at for at, row in enumerate(rows) if row.filled > 1]
    if sheet.exact or not wide:
        return rows
    stop = len(rows)
    while stop > wide[-1] + 1 and (rows[stop - 1].gap or _REMARK.match(rows[stop - 1].first)):
        stop -= 1
    start = wide[0]
    while (
        start < stop - 2
        and start < _MOST_TITLES
        and (
            rows[start].packed.startswith("#")
            or (_REMARK.match(rows[start].first) and rows[start].end < rows[start + 1].end)
            or (
                rows[start + 1].gap
                and not rows[start + 2].gap
                and rows[start].end < rows[start + 1].end
            )
        )
    ):
        start += 1
    _note(sheet, rows[:start], "a title")
    _note(sheet, rows[stop:], "a footer")
    return without_empty_columns(rows[start:stop])


def _usual(counts: Iterable[int]) -> int:
    """The commonest count. Later rows win a tie, since the first may be a header."""
    return Counter(reversed(list(counts))).most_common(1)[0][0]


def _kinds(row: Row) -> list[Kind]:
    return [kind(cell) for cell in row.cells(min(row.end, _GLANCE))]


def _has_values(row: Row) -> bool:
    kinds = _kinds(row)
    return sum(map(kinds.count, _VALUES)) >= max(1, kinds[1:].count(Kind.TEXT))


def _is_prose(row: Row) -> bool:
    kinds = [each for each in _kinds(row) if each is not Kind.BLANK]
    return 2 * kinds.count(Kind.TEXT) > len(kinds)


def _is_heading(row: Row, habit: Habit) -> bool:
    kinds = _kinds(row)
    if row.end < 2 or row.filled < habit.end - 1 or not habit.fits(row):
        return False
    if kinds[0] is Kind.BLANK and _all_differ(row):
        return Kind.TEXT in kinds or not habit.ticked or row.end > 2
    return Kind.TEXT in kinds[1:] and Kind.NUMBER not in kinds[1:]


def _is_comment(row: Row, habit: Habit) -> bool:
    """A name such as #1 or a header that starts with # is told apart by the row's width."""
    if not row.packed.startswith("#") or row.first.lower() == "#n/a":
        return False
    if row.filled == 1:
        return habit.end > 1 and not (habit.ticked and re.fullmatch(r"#\w+", row.first))
    return _is_prose(row) and not habit.fits(row)


def _is_title(rows: list[Row], at: int, habit: Habit) -> bool:
    row, below = rows[at], rows[at + 1]
    if habit.end < 2 and habit.width < 2:
        return row.filled > 1 and _is_prose(row)
    heading_follows = any(_is_heading(later, habit) for later in rows[at + 1 : _MOST_TITLES])
    if row.filled == 1:
        if _is_heading(row, habit) or kind(row.packed.lstrip(JOIN)) is not Kind.TEXT:
            return _is_heading(below, habit) and not _is_heading(row, habit)
        return heading_follows or not habit.ticked or _stands_apart(row, below.gap, rows, habit)
    if not habit.fits(row):
        starts_with_text = kind(row.packed.lstrip(JOIN).partition(JOIN)[0]) is Kind.TEXT
        return _is_prose(row) or (starts_with_text and heading_follows and not _has_ticks(row))
    # Of two rows of words above the values, the lower one names the columns.
    over_values = at + 2 < len(rows) and all(map(_has_values, rows[at + 2 : at + 5]))
    is_units = not below.first and row.filled >= habit.end - 1 and _all_differ(row)
    if over_values and not is_units and below.end > 2 and _is_heading(below, habit):
        two_of_words = _is_prose(row) and Kind.NUMBER not in _kinds(below) and _all_differ(below)
        return two_of_words and _over_values_only(below, rows[at + 2 :])
    return False


def _is_split_title(rows: list[Row], at: int, habit: Habit, sheet: Sheet) -> bool:
    """Whether a line of prose is a title, and not a header typed with spaces after its commas."""
    row, below = rows[at], rows[at + 1]
    if sheet.separator == " ":
        return True
    is_odd = row.end != habit.end or below.gap or not _has_values(below)
    return is_odd and _is_prose(row)


def _all_differ(row: Row) -> bool:
    return len(set(row.cells(row.end))) == row.end


def _is_units(rows: list[Row], habit: Habit) -> bool:
    """Whether the second row has no name and no value, unlike all the rows below it."""
    if len(rows) < 3 or rows[1].first or not _is_heading(rows[0], habit):
        return False
    body = rows[2:_GLANCE]
    named = all(row.first and _has_values(row) for row in body)
    return (
        named
        and {Kind.NUMBER, Kind.MARK}.isdisjoint(_kinds(rows[1]))
        and _over_values_only(rows[1], body)
    )


def _has_ticks(row: Row) -> bool:
    return not TICKS.isdisjoint(row.packed.lower().split(JOIN))


def _over_values_only(heading: Row, body: list[Row]) -> bool:
    """Whether no column below has words, so that ``heading`` can't be a row of categories."""
    below = {each for row in body[:_GLANCE] if _has_values(row) for each in _kinds(row)[1:]}
    is_marked = Kind.MARK in _kinds(heading) and below != {Kind.NUMBER}
    return Kind.TEXT not in below and not is_marked


def _is_footer(rows: list[Row], at: int, habit: Habit) -> bool:
    row = rows[at]
    if (habit.end < 2 and habit.width < 2) or _has_ticks(row):
        return False
    # Where every row has a gap before it, a gap says nothing.
    gaps = [index for index in range(2, at + 1) if rows[index].gap]
    apart = len(gaps) <= max(1, at // 4) and bool(gaps)
    apart = apart and not any(_has_values(later) for later in rows[gaps[-1] : at])
    if row.filled == 1:
        is_text = kind(row.packed.lstrip(JOIN)) is Kind.TEXT
        return is_text and _stands_apart(row, apart, rows[:at], habit)
    if _REMARK.match(row.first) and row.filled < habit.end and not _has_values(row):
        return True
    is_odd = not habit.fits(row) or (apart and row.end != habit.end)
    return is_odd and _is_prose(row) and any(map(_has_values, rows[:_GLANCE]))


def _stands_apart(row: Row, gap: bool, others: list[Row], habit: Habit) -> bool:
    """Whether a lone cell is a remark, and not the name of a row whose other cells are empty."""
    names = [other.cells(row.end)[-1] for other in others if other is not row and other.filled > 1]
    text = row.packed.lstrip(JOIN)
    return (
        gap
        or row.width < habit.width
        or (bool(_REMARK.match(text)) and not any(map(_REMARK.match, names[1:])))
        or all(kind(name) is not Kind.TEXT for name in names[1:_GLANCE] or names)
        or len(text) > max(map(len, names), default=0) + 15
    )


def without_empty_columns(rows: list[Row]) -> list[Row]:
    width = max(row.end for row in rows)
    empty = set(range(width))
    for row in sorted(rows, key=lambda row: -row.filled):
        cells = row.cells(row.end)
        empty -= {at for at in range(row.end) if cells[at]}
        if not empty:
            return rows
    if all(set(_kinds(row)) <= {Kind.BLANK, Kind.MARK} for row in rows[:_GLANCE]):
        # Among bare ticks, an empty column is an attribute that no object has.
        return rows
    return [
        Row.of(
            row.line,
            JOIN.join(cell for at, cell in enumerate(row.cells(row.end)) if at not in empty),
            row.width - sum(at < row.width for at in empty),
            row.gap,
        )
        for row in rows
    ]


def _note(sheet: Sheet, rows: list[Row], what: str) -> None:
    if not rows:
        return
    first, last = rows[0], rows[-1]
    unit = sheet.unit.capitalize()
    where = f"{unit}s {first.line:,} to {last.line:,} were"
    if first is last:
        where = f"{unit} {first.line:,} was"
    sheet.notes.append(f"{where} left out as {what}: {first.shown()}.")
