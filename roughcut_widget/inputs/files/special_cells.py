"""Cells that a spreadsheet shows as something other than a number: errors and durations."""

from __future__ import annotations

import re
from collections.abc import Callable

from .cell_text import STORED, quoted
from .rows import JOIN, Row, Sheet

_ERROR = re.compile(
    r"(?<![^\0])#(?:DIV/0!|VALUE!|REF!|NAME\?|NUM!|NULL!|SPILL!|CALC!|WERT!|BEZUG!|ZAHL!|#{3,})"
    r"(?![^\0])"
)
_DURATION = re.compile(r"(?<![^\0])(-?)(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?![^\0])")


def blank_errors(sheet: Sheet) -> None:
    """Make each failed formula unknown, lest it turn its column into words, and name the first."""
    first, count = "", 0
    for at, row in enumerate(sheet.rows):
        if "#" in row.packed and (found := _ERROR.search(row.packed)):
            column = row.packed.count(JOIN, 0, found.start())
            place = f"Cell {_letters(column)}{row.line}"
            if sheet.separator or sheet.exact:
                place = f"Cell {column + 1:,} of {sheet.unit} {row.line:,}"
            first = first or f"{place} holds the error {found[0]}"
            packed, more = _ERROR.subn("#N/A", row.packed)
            sheet.rows[at], count = row._replace(packed=packed), count + more
    if first:
        which = f", the first of {count:,}. They were" if count > 1 else ". It was"
        sheet.notes.append(f"{first}{which} read as having no value: mend the formula.")


def durations_as_numbers(sheet: Sheet) -> None:
    """Turn times into numbers. Those of the first row or column alone are names, and stay."""
    timed = [
        at
        for at, row in enumerate(sheet.rows)
        if ":" in row.packed and _DURATION.search(row.packed.lstrip(JOIN).partition(JOIN)[2])
    ]
    if len(timed) < 2:
        return
    rows = [sheet.rows[at] for at in timed]
    has_names = all(_DURATION.fullmatch(row.first) for row in rows[1:]) and (
        not _DURATION.fullmatch(rows[0].first)
    )
    if has_names:
        timed, rows = timed[1:], rows[1:]
    starts = [len(row.first) * has_names for row in rows]
    convert = duration_converter(
        [row.packed[start:] for row, start in zip(rows, starts, strict=True)], sheet
    )
    for at, row, start in zip(timed, rows, starts, strict=True):
        packed = row.packed[:start] + convert(row.packed[start:])
        sheet.rows[at] = Row.of(row.line, packed, row.width, row.gap)


def duration_converter(packed: list[str], sheet: Sheet) -> Callable[[str], str]:
    """What turns these cells' durations into numbers, in the largest unit that keeps them whole."""
    found = {each[0]: each for text in packed if ":" in text for each in _DURATION.finditer(text)}
    if not found:
        return str
    seconds = {
        text: (-1 if each[1] else 1)
        * (3600 * int(each[2]) + 60 * int(each[3]) + float(each[4] or 0))
        for text, each in found.items()
    }
    unit, size = next(
        (unit, size)
        for unit, size in (("hours", 3600), ("minutes", 60), ("seconds", 1))
        if size == 1 or not any(value % size for value in seconds.values())
    )
    text, value = next(iter(seconds.items()))
    taken = "" if found[text][4] else ", taken as hours and minutes,"
    sheet.notes.append(f"Times were read in {unit}: {quoted(text)}{taken} is {value / size:.10g}.")
    return lambda cells: _DURATION.sub(lambda each: f"{seconds[each[0]] / size!r}{STORED}", cells)


def _letters(column: int) -> str:
    return ("" if column < 26 else _letters(column // 26 - 1)) + chr(ord("A") + column % 26)
