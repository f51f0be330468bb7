"""The long layout: a row's name, a column's name and perhaps a value, on each line."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....model.arrays import Ints
from ....model.errors import InputError, Mend, Note
from ....model.grids import PLACEHOLDERS
from ....model.wording import counted, listed
from ...yes_no import YES
from ..cell_text import Kind, kind, name, quoted
from ..labels import ROW_TITLE, TITLE_END, doubt
from ..limits import LIST_COLUMNS
from ..margins import trim
from ..names_and_body import TOTALS, Parts
from ..options import Options
from ..rows import JOIN, Row, Sheet
from ..scattered import Scattered, coded
from ..special_cells import duration_converter
from ..values import to_values
from .arranged import AS_IT_STANDS, Arranged
from .spellings import usual_spellings

AS_LIST = Mend("If each line gives a row, a column and its value", "layout", "long")
DOUBT = Note("The first two columns look like pairs of names.", AS_LIST, AS_IT_STANDS)

_COLUMNS = (
    "job|task|project|shift|slot|role|position|course|topic|paper|route|site|room|seat|part|item"
    "|product|col|column|j|v|to|target|dst|dest|destination|attribute|tag|aufgabe|auftrag|teil|nach"
)
_VALUES = (
    r"(.*[ _])?(costs?|values?|weights?|scores?|time|hours|minutes|duration|distance|dist|profit"
    r"|gain|price|rank|ranking|preference|rating|utility|benefit|bid|km|kosten|wert)([ _(\[].*)?"
)
_ROLES = (ROW_TITLE, re.compile(f"({_COLUMNS}){TITLE_END}", re.I), re.compile(_VALUES, re.I))


class Listing(NamedTuple):
    """A list's lines, and its cells by role."""

    lines: list[int]
    titles: list[str] | None
    places: list[int]
    #: The rows' names, the columns' names and, if there are any, the values.
    cells: list[list[str]]
    notes: list[str]
    sure: bool = True


def list_places(head: Sheet, options: Options) -> list[int] | None:
    """Where the names stand, if these rows may start a list, which may be longer than a table."""
    is_asked = options.layout == "long"
    if not head.rows or not (is_asked or (options.layout is None and _is_narrow(head.rows))):
        return None
    if (listing := _listing(head, options)) is None:
        return None
    first, second = listing.cells[:2]
    is_pairs = len(set(first)) < len(first) == len(set(zip(first, second, strict=True)))
    return listing.places[:2] if is_asked or is_pairs or _by_titles(listing.titles) else None


def find_list(sheet: Sheet, options: Options) -> Listing | None:
    """The list that the sheet is, or may be. Asked for, it must be one."""
    if options.layout == "long":
        if (listing := _listing(sheet, options)) is None:
            raise InputError("A list needs lines of a row's name and a column's.", AS_IT_STANDS)
        return listing
    if not _is_narrow(sheet.rows) or (listing := _listing(sheet, options)) is None:
        return None
    sure = _verdict(listing)
    return None if sure is None else listing._replace(sure=sure)


def read_list(listing: Listing, sheet: Sheet, options: Options) -> Arranged:
    first, second, *rest = listing.cells
    lines, unit = listing.lines, sheet.unit
    sheet.notes += listing.notes
    if "" in first or (rest and "" in second):
        line = lines[first.index("") if "" in first else second.index("")]
        raise InputError(f"{unit.capitalize()} {line:,} lacks a name. Give each line both names.")
    (names, rows), (column_names, columns) = (
        _axis(cells, sheet.notes) for cells in (first, second)
    )
    values, absent = (
        _numbers(rest[0], lines, sheet, options) if rest else (np.ones(len(rows), np.int8), 0.0)
    )
    if "" in column_names:
        # A name on its own has no attribute.
        blank = column_names.index("")
        kept = columns != blank
        rows, columns, values = rows[kept], (columns - (columns > blank))[kept], values[kept]
        del column_names[blank]
    titles = listing.titles
    corner = titles[listing.places[0]] if titles else ""
    shape = len(names), len(column_names)
    table = Scattered(shape, rows, columns, values, names, column_names, corner, absent)
    if twice := table.first_repeat():
        pair = f"{quoted(names[rows[twice[0]]])} and {quoted(column_names[columns[twice[0]]])}"
        if rest:
            raise InputError(
                f"{unit.capitalize()}s {lines[twice[0]]:,} and {lines[twice[1]]:,} both give a "
                f"value for {pair}. Delete one of them.",
                "" if options.layout else AS_IT_STANDS,
            )
        sheet.notes.append(f"The pair {pair} is listed more than once. Repeats count once.")
        table = table.without_repeats()
    if rest:
        table = _among_themselves(table, sheet.notes)
    if options.layout is None:
        told = f"Read as a list of {counted(len(rows), 'pair')}, one a line."
        sheet.notes.append(Note(told, AS_IT_STANDS))
    if others := [quoted(t) for at, t in enumerate(titles or ()) if t and at not in listing.places]:
        taken = listed([quoted((titles or [])[at]) for at in listing.places])
        sheet.notes.append(f"The list was read from columns {taken}, without {listed(others)}.")
    return Arranged(table, "long", titles is not None)


def _among_themselves(table: Scattered, notes: list[str]) -> Scattered:
    """Where rows and columns are the same things, each axis has them all, as distances do."""
    names, others = table.names or [], table.column_names or []
    shared = set(names) & set(others)
    if 2 * len(shared) < min(table.shape) or any(each.isdecimal() for each in shared):
        return table
    both, codes = coded([*names, *others])
    rows, columns, values = codes[table.rows], codes[len(names) + table.columns], table.values
    apart, size = rows != columns, len(both)
    square = Scattered((size, size), rows, columns, values, both, both, table.corner, table.absent)
    whole = replace(
        square,
        rows=np.append(rows, columns[apart]),
        columns=np.append(columns, rows[apart]),
        values=np.append(values, values[apart]),
    )
    if size > 2 and 2 * apart.sum() == size * (size - 1) and not whole.first_repeat():
        notes.append("Each pair is listed one way round only, so its value was taken for both.")
        return whole
    return square if len(shared) > 1 else table


def _is_narrow(rows: list[Row]) -> bool:
    """Whether lines have a list's cells alone, or a few more under titles that say which."""
    filled = max(row.filled for row in rows[len(rows) // 2 :][:5])
    if 3 < filled <= LIST_COLUMNS:
        return any(_by_titles(row.cells(min(row.end, 50))) for row in rows[:40])
    return 2 <= filled <= 3


def _listing(sheet: Sheet, options: Options) -> Listing | None:
    scratch = replace(sheet, notes=[])
    rows = sheet.rows if sheet.exact else trim(scratch)[0]
    if len(rows) > 2 and rows[-1].first.lower().rstrip(":") in TOTALS and rows[-1].filled < 3:
        scratch.notes.append(f"The last line ({rows[-1].shown()}) was left out as a total.")
        rows = rows[:-1]
    width = max(row.end for row in rows)
    if len(rows) > 2 and not sheet.exact and options.header is not False:
        rows = _under_one_header(rows, width, scratch)
    top, header = rows[0].cells(width), options.header
    if width < 2 or (not options.layout and width > LIST_COLUMNS):
        return None
    if header is None:
        header = bool(_by_titles(top)) or (width > 2 and kind(top[2]) is Kind.TEXT)
        if not header and width == 2:
            below = set().union(*(row.cells(2) for row in rows[1:]))
            header = below.isdisjoint(top) and all(kind(cell) is Kind.TEXT for cell in top)
            if header and options.layout:
                scratch.notes.append(doubt("row", top, True))
    body = [row for row in rows if row.packed != rows[0].packed] if header else rows
    places = (_by_titles(top) if header else None) or list(range(min(width, 3)))
    if (
        not options.layout
        and width > len(places)
        and not (header and len(places) == 3 and _by_titles(top))
    ):
        return None
    if header and (long := next((row for row in body if row.end > rows[0].end), None)):
        if not options.layout:
            return None
        raise InputError(
            f"The list is ragged: {sheet.unit} {long.line:,} ({long.shown()}) has more cells than "
            "the header. Put a cell that holds the separator in quotation marks."
        )
    split = JOIN.join(row.packed + JOIN * (width - max(row.end, 1)) for row in body).split(JOIN)
    cells = [split[at::width] for at in places]
    lines = [row.line for row in body]
    return Listing(lines, top if header else None, places, cells, scratch.notes) if body else None


def _under_one_header(rows: list[Row], width: int, sheet: Sheet) -> list[Row]:
    """The rows less a line of sizes, a heading over the titles, or a line of units under them."""
    first, second, third = (row.cells(width) for row in rows[:3])
    is_counts = all(cell.isdecimal() for cell in rows[0].cells(rows[0].end))
    if is_counts and width == 3 and (rows[0].end < 3 or _are_sizes(first, rows[1:])):
        extra, what = 0, "the size"
    elif _by_titles(second) and not _by_titles(first):
        extra, what = 0, "a title"
    elif _by_titles(first) and not any(second[:2]) and kind(second[-1]) is not kind(third[-1]):
        extra, what = 1, "a row of units"
    else:
        return rows
    sheet.notes.append(f"{sheet.unit.capitalize()} {rows[extra].line:,} was left out as {what}.")
    return rows[:extra] + rows[extra + 1 :]


def _are_sizes(cells: list[str], rows: list[Row]) -> bool:
    """Whether they count the rows, the columns and the lines that follow."""
    if cells[2] != str(len(rows)) or len(rows) < 4:
        return False
    names = zip(*(row.cells(2) for row in rows), strict=True)
    return [str(len(set(axis))) for axis in names] == cells[:2]


def _by_titles(titles: list[str] | None) -> list[int] | None:
    """The places of the rows, the columns and any values, if the header names them."""
    if not titles:
        return None
    row, column, value = (
        next((at for at, title in enumerate(titles) if role.fullmatch(title)), None)
        for role in _ROLES
    )
    if row is None or column is None:
        return None
    rest = [at for at, title in enumerate(titles) if title and at not in (row, column)]
    if value is None and len(rest) > 1:
        return None
    return [row, column, *(rest if value is None else [value])]


def _verdict(listing: Listing) -> bool | None:
    """``True`` if it is surely a list, ``False`` if it may be one, and else ``None``."""
    first, second, *rest = listing.cells
    count, distinct, titles = len(first), (set(first), set(second)), listing.titles
    kinds = [{kind(cell) for cell in cells} for cells in distinct]
    repeats = count - len(set(zip(first, second, strict=True)))
    recur = len(distinct[0]) < count
    if rest:
        others = [cell for cell in set(rest[0]) if kind(cell) is Kind.TEXT and ":" not in cell]
        slips = count // 2 if _by_titles(titles) else count // 10
        if sum(cell.lower() not in PLACEHOLDERS for cell in others) > min(
            slips, len(set(rest[0])) // 2
        ):
            return None
    if titles and _by_titles(titles):
        is_valued = bool(rest and _ROLES[2].fullmatch(titles[listing.places[2]]))
        is_plain = len(titles) == 3 and titles[listing.places[0]].lower() != "name"
        often = 4 * len(distinct[0]) <= 3 * count or (recur and len(titles) <= 3)
        return True if often or (is_valued and is_plain) else None
    if count < 4 or 4 * len(distinct[0]) > 3 * count or (titles and not titles[0]):
        return None
    if any(Kind.BLANK in each or each <= {Kind.MARK, Kind.UNKNOWN} for each in kinds):
        return None
    is_full = len(distinct[0]) * len(distinct[1]) == count and min(map(len, distinct)) > 1
    are_words = all(Kind.TEXT in each for each in kinds)
    if not rest:
        is_varied = count > 4 and not is_full and len(distinct[1]) < count
        return True if titles and are_words and is_varied and not repeats else None
    if repeats > (max(1, count // 20) if are_words or count > 8 else 0):
        return None
    return not repeats if are_words else _verdict_on_numbers(listing, is_full and not repeats)


def _verdict_on_numbers(listing: Listing, is_full: bool) -> bool | None:
    """Names that are numbers could be costs. They give themselves away by their order."""
    keys = [set(cells) for cells in listing.cells[:2] if kind(cells[0]) is Kind.NUMBER]
    if not all(cell.isdecimal() and len(cell) < 19 for cells in keys for cell in cells):
        return None
    lines = list(zip(*listing.cells, strict=True))
    is_ranks = all(sorted(line) == ["1", "2", "3"] for line in lines)
    if is_ranks or all(cells <= {"0", "1"} for cells in (*keys, set(listing.cells[2]))):
        return None
    numbers = [set(map(int, cells)) for cells in keys]
    count_up = all(max(each) - min(each) + 1 == len(each) for each in numbers)
    if is_full and (count_up or len(lines) > 8):
        return True
    first = listing.cells[0]
    is_grouped = len(list(groupby(first))) == len(set(first)) > 1
    from_one = all(min(each) <= 1 for each in numbers)
    is_unlike = len(set(listing.cells[2]).difference(*keys)) > 2
    return False if is_grouped or (count_up and from_one and is_unlike and len(lines) > 7) else None


def _axis(cells: list[str], notes: list[str]) -> tuple[list[str], Ints]:
    names, codes = coded(map(usual_spellings(cells, notes).__getitem__, cells))
    return [name(each) for each in names], codes


def _numbers(
    cells: list[str], lines: list[int], sheet: Sheet, options: Options
) -> tuple[NDArray[Any], float]:
    """The values, and what stands for an absent pair."""
    if {Kind.MARK} == (kinds := {kind(cell) for cell in set(cells)} - {Kind.BLANK}) - {
        Kind.UNKNOWN
    } and kinds:
        return np.array([cell.lower() in YES for cell in cells], np.int8), 0
    packed = JOIN.join(cells)
    parts = Parts([duration_converter([packed], sheet)(packed)], len(cells), None, None)
    values = to_values(parts, options.decimal, sheet.separator, sheet.notes)
    if values.others is not None:
        for line, cell in zip(lines, values.others[0].tolist(), strict=True):
            if cell is not None and str(cell).lower() not in PLACEHOLDERS:
                raise InputError(
                    f"{sheet.unit.capitalize()} {line:,} has the value {quoted(str(cell))}, which "
                    "can't be held as a number. Correct it."
                )
    numbers = values.numbers[0]
    is_whole = (np.abs(numbers) < 2**53).all() and (numbers == np.rint(numbers)).all()
    return numbers.astype(np.int64) if is_whole else numbers, np.nan
