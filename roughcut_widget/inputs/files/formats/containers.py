"""What the files that hold several tables share: workbooks, .npz and .mat."""

from __future__ import annotations

import datetime
import io
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from ....model.errors import InputError, Mend, Note
from ....model.wording import listed
from .. import limits
from ..file import File
from ..rows import Sheet

#: The left, top, right and bottom of a merged cell, from 1.
Merge = tuple[int, int, int, int]


@contextmanager
def damage_told(what: str, mend: str = "Save it again") -> Iterator[None]:
    """Libraries raise errors of every kind for a damaged file, and warn of what they pass over."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"The {what} is damaged. {mend}.") from error


def archive_with(file: File, wanted: Callable[[str], bool], limit: int) -> zipfile.ZipFile | None:
    """The file as a zip archive, if it is one and has such an entry."""
    if not file.data.startswith(b"PK\x03\x04"):
        return None
    with damage_told("workbook or archive"):
        archive = zipfile.ZipFile(io.BytesIO(file.data))
    if not any(map(wanted, archive.namelist())):
        return None
    # zipfile never unpacks more than an entry declares, so the declared sizes can be trusted.
    size = sum(entry.file_size for entry in archive.infolist())
    if size > limit:
        raise InputError(
            f"The file unpacks to {size / 1e6:,.0f} MB, and the limit is {limit // 10**6:,} MB. "
            "Save the table alone, as CSV or .npy."
        )
    return archive


def choose_sheet(file: File, names: Sequence[str], merit: Callable[[str], tuple[bool, int]]) -> str:
    """The sheet that is asked for, or else the first of most merit.

    ``merit`` says whether a sheet is on show, and gives 0 if it is empty, 1 if it has a few
    remarks and 2 if it may hold a table.
    """
    file.sheets, wanted = tuple(names), file.options.sheet
    if wanted is not None:
        for position, name in enumerate(names):
            if wanted in (name, position):
                file.sheet = name
                return name
        raise InputError(
            f"The file has no sheet {wanted!r}. It has {listed([repr(n) for n in names], 20)}."
        )
    merits = {name: (shown and full > 0, full) for name in names for shown, full in [merit(name)]}
    file.sheet = chosen = max(names, key=merits.__getitem__)
    if others := [name for name in names if name != chosen and merits[name][0]]:
        also = f"The workbook also has {listed([repr(name) for name in others])}."
        mend = Mend(f"To read {others[0]!r}", "sheet", others[0])
        file.notes.append(Note(f"Sheet {chosen!r} was read.", also, mend))
    return chosen


def choose_matrix(file: File, shapes: dict[str, tuple[int, ...]]) -> str:
    """The one matrix among a file's variables, or the one that ``sheet`` names."""
    shapes = {name: shape for name, shape in shapes.items() if len(shape) == 2}
    names = [name for name, shape in shapes.items() if min(shape) > 1] or list(shapes)
    if not names:
        raise InputError("The file holds no 2-D array of numbers. Save the matrix on its own.")
    if len(names) > 1 and file.options.sheet is None:
        file.sheets = tuple(names)
        raise InputError(
            f"The file holds the matrices {listed([repr(name) for name in names], 20)}.",
            Mend(f"To read {names[0]!r}", "sheet", names[0]),
        )
    chosen = choose_sheet(file, names, lambda _: (True, 2))
    limits.check_shape(*shapes[chosen])
    return chosen


def cell_value(value: Any) -> Any:
    """A date as text, and a time or a duration as hours:minutes:seconds."""
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(abs(value.total_seconds()), 3), 60)
        clock = f"{'-' * (value.days < 0)}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
        return clock.rstrip("0").rstrip(".")
    return value


def filled(sheet: Sheet, rows: Iterable[list[Any]], merges: list[Merge]) -> Sheet:
    """Add the rows. A merged cell's value goes to all that it covers, unless it is a title."""
    waiting = sorted(merges, key=lambda merge: -merge[1])
    open_merges: list[tuple[int, int, int, Any]] = []
    noted = False
    for line, values in enumerate(rows, 1):
        if line > limits.MAX_LINES:
            raise limits.too_many_rows()
        while waiting and waiting[-1][1] <= line:
            left, _, right, bottom = waiting.pop()
            value = values[left - 1] if left <= len(values) else None
            is_title = isinstance(value, str) and len(values) - values.count(None) == 1
            if value is not None and not is_title:
                open_merges.append((left, right, bottom, value))
        open_merges = [merge for merge in open_merges if merge[2] >= line]
        for left, right, _, value in open_merges:
            values += [None] * (right - len(values))
            values[left - 1 : right] = [value] * (right - left + 1)
        if open_merges and not noted:
            noted = True
            sheet.notes.append(
                f"Row {line:,} has merged cells. Each merged value was given to all that it covers."
            )
        sheet.add_values(line, values)
    return sheet
