"""Refuse a table that is too long without reading its middle.

Only rows near a table's ends can be titles, a header or footers. So a reader counts the rest
cheaply, and hands over a sheet of the two ends.
"""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import BinaryIO

from ...model.checks import MAX_ROWS
from ...model.errors import InputError
from .dialect import may_be_passed_over, read_delimited
from .labels import Edges
from .layouts.long import list_places
from .limits import END_ROWS, MAX_FILLED_LINES, MAX_LINES, too_many_rows
from .margins import trim
from .options import Options
from .rows import Sheet

_OTHERS = ("[", "{", "<", "%", "@", "NAME", "PK", "PAR1", "MATLAB")
_SIZE_FIRST = re.compile(r"(\s*#.*\n)*\s*[1-9]\d{0,8}([ \t]+[1-9]\d{0,8})?[ \t]*[\r\n]")


def check_ends(read_ends: Callable[[], Sheet], between: int, header: bool | None) -> None:
    """Refuse a table if its ends, with ``between`` more rows, are surely past the limit."""
    count = 0
    # Any other fault is left to the full reading, which knows the true line numbers.
    with suppress(InputError):
        sheet = read_ends()
        if len(sheet.rows) >= END_ROWS:
            count = _fewest_rows(sheet, between, header)
    if count > MAX_ROWS:
        raise too_many_rows()


def check_lines(lines: Iterable[str], options: Options) -> None:
    """Refuse delimited text that has too many rows. Only its ends are kept in memory."""
    head: list[str] = []
    tail: deque[list[str]] = deque([head], maxlen=END_ROWS)
    count, within_quotes = 0, False
    lines = iter(lines)
    for at, line in enumerate(lines):
        if not within_quotes and not may_be_passed_over(line):
            count += 1
            if count == END_ROWS and starts_list(lambda: read_delimited(head[:100]), options):
                return _check_list(read_delimited(head[:100]), lines, options)
            if count > END_ROWS:
                tail.append([])
        if count > MAX_FILLED_LINES or at > MAX_LINES:
            raise too_many_rows()
        tail[-1].append(line)
        within_quotes ^= '"' in line and line.count('"') % 2 == 1
    if count > MAX_ROWS:
        ends = [line for part in (head, *tail) for line in part]
        check_ends(lambda: read_delimited(ends), count - 2 * END_ROWS, options.header)


def _check_list(head: Sheet, lines: Iterable[str], options: Options) -> None:
    """Refuse a list that names too many rows, as soon as it has."""
    if not head.rows[-1].first:
        return
    place, names = (list_places(head, options) or [0])[0], set[str]()
    separator = None if head.separator == " " else head.separator
    for at, line in enumerate(lines):
        if '"' not in line:
            names.update(line.lower().split(separator, place + 1)[place : place + 1])
        if len(names) > MAX_FILLED_LINES or at > MAX_LINES:
            raise too_many_rows()


def starts_list(read_head: Callable[[], Sheet], options: Options) -> bool:
    """Whether a file may be a list of pairs, whose lines are not the table's rows."""
    with suppress(InputError):
        return bool(list_places(read_head(), options))
    return False


def check_file(file: BinaryIO, options: Options) -> None:
    """As ``check_lines``, before a file is loaded. Only plain delimited text is judged."""
    start = file.read(2**16).decode("utf-8-sig", "replace")
    file.seek(0)
    is_other = "\0" in start or start.lstrip().startswith(_OTHERS)
    if not is_other and not _SIZE_FIRST.match(start):
        check_lines((line.decode("utf-8-sig", "replace").rstrip("\r\n") for line in file), options)
        file.seek(0)


def _fewest_rows(sheet: Sheet, between: int, header: bool | None) -> int:
    rows = trim(sheet)[0]
    if header is None:
        width = max(row.end for row in rows)
        edges = Edges(rows, width, between)
        # Names that are numbers may show only by matching the whole first column.
        may_match = width > MAX_ROWS and len(set(edges.top)) == len(edges.top)
        header = edges.header().names or may_match or rows[0].end < width
    return len(rows) + between - header
