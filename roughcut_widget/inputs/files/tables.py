"""Tables from files: one path from bytes to a DataFrame, for every entry point."""

from __future__ import annotations

import io
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...model.errors import InputError, Mend, Note, warn
from . import limits
from .file import File
from .formats import npy, read_format
from .layouts import arrange
from .layouts.arranged import Arranged
from .length import check_file
from .options import Options
from .rows import Sheet
from .scattered import Scattered
from .values import Values, from_frame

if TYPE_CHECKING:
    import pandas as pd

_SLOW_TO_LOAD = 20 * 10**6


@dataclass(frozen=True, eq=False)
class Reading(Arranged):
    """A table, and how it was read.

    Attributes
    ----------
    format
        A few words on the format, such as "text with semicolons, UTF-8".
    sheet, sheets
        In a file of several tables, the one that was read and all that there are.
    notes
        What the user must be told: each guess, and all that was left out.
    """

    format: str = ""
    sheet: str | None = None
    sheets: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    @cached_property
    def frame(self) -> pd.DataFrame:
        return self.table.to_frame()


def read_table(
    path: str | os.PathLike[str],
    *,
    layout: str | None = None,
    header: bool | None = None,
    index: bool | None = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> pd.DataFrame:
    """Read a matrix or an attribute table from text, a workbook, JSON or a file of arrays.

    An option that is ``None`` is worked out from the file.

    Parameters
    ----------
    path
        The file. Its contents tell the format.
    layout
        ``"table"``; ``"long"``, a row, a column and perhaps a value on each line; ``"choices"``,
        each row's first and later choices, which become ranks from 1; ``"baskets"``, a list of
        items on each line; or ``"triangle"``, which is mirrored. The result is the wide table.
    header, index
        Whether the first row, and the first column, hold names.
    sheet
        A workbook's sheet or an .npz or .mat file's matrix, by name or by position from 0.
    decimal
        ``"."`` or ``","``: the decimal mark, for cells such as 1,234 that can be read both ways.
    encoding
        A text file's encoding, such as ``"cp1250"``.

    Warns
    -----
    InputWarning
        If the file could be read in more than one way, or a part of it was left out.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "costs.csv")
    ...     _ = path.write_text(";Lift;Dig\\nCrane;1,5;4\\nDigger;3;2\\n")
    ...     read_table(path)
            Lift  Dig
    Crane    1.5  4.0
    Digger   3.0  2.0
    """
    reading = read_file(
        path,
        layout=layout,
        header=header,
        index=index,
        sheet=sheet,
        decimal=decimal,
        encoding=encoding,
    )
    for note in filter(None, (*reading.notes, reading.doubt)):
        warn(note)
    if reading.capacity:
        call = f"balance(table, capacity={reading.capacity!r})"
        warn(
            "The table holds no capacities.", Mend("To use those of the file", "python", call=call)
        )
    return reading.frame


def read_file(path: str | os.PathLike[str], **options: Any) -> Reading:
    """As ``read_table``, but with all that was decided, and with notes in place of warnings."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path is of type {type(path).__name__}, and must be a file's name.")
    data = _contents(os.fspath(path), Options.checked(**options))
    return read_bytes(data, os.path.basename(path), **options)


def read_bytes(data: bytes | bytearray | memoryview, filename: str = "", **options: Any) -> Reading:
    """Read a file's contents, as from an upload. ``filename`` is for the messages.

    >>> reading = read_bytes(b"a,b\\n1,2\\n3,4\\n")
    >>> reading.header, reading.index, reading.format
    (True, False, 'text with commas, UTF-8')
    """
    checked = Options.checked(**options)
    with _naming(filename):
        limits.check_size(len(data), npy=bytes(data[: len(npy.MAGIC)]) == npy.MAGIC)
        return read_opened(File(bytes(data), filename, checked))


def read_text(text: str, **options: Any) -> Reading:
    """Read text, such as cells pasted from a spreadsheet.

    >>> read_text("4\\t5\\n4\\t5").frame.to_numpy().tolist()
    [[4, 5], [4, 5]]
    """
    limits.check_size(len(text), npy=False)
    return read_bytes(text.encode(errors="replace"), encoding="UTF-8", **options)


def read_frame(frame: pd.DataFrame, layout: str) -> Reading:
    """The wide table of a DataFrame that is in another layout."""
    file = File(b"", "", Options.checked(layout=layout))
    return _reading(from_frame(frame, file.options, "DataFrame"), file)


def read_opened(file: File) -> Reading:
    """Read a file. Its ``sheets`` are known afterwards, even if this fails."""
    table = read_format(file)
    if file.options.sheet is not None and not file.sheets:
        raise InputError("Only a workbook has sheets.", Mend("For this file", "sheet", None))
    with _naming(f"Sheet {file.sheet!r}" if len(file.sheets) > 1 else ""):
        return _reading(table, file)


def _reading(table: Sheet | Values | Scattered, file: File) -> Reading:
    if isinstance(table, Sheet):
        arranged = arrange(table, file.options)
        file.notes += table.notes
    elif file.options.layout in (None, "table", "long"):
        arranged = Arranged(table)
    else:
        mend = Mend("For this file", "layout", None)
        raise InputError(f"The format ({table.format}) has a layout of its own.", mend)
    description = ", ".join(filter(None, [table.format, file.encoding]))
    about: dict[str, Any] = {"sheet": file.sheet, "sheets": file.sheets, "notes": tuple(file.notes)}
    return Reading(**vars(arranged) | about, format=description)


@contextmanager
def _naming(filename: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if filename:
            first, *rest = error.note.parts
            error.args = (Note(f"{filename}: {first}", *rest),)
        raise


def _contents(name: str, options: Options) -> bytes:
    if "\n" in name:
        raise InputError("The path has several lines. Save the text to a file, and name that.")
    if re.match(r"(https?|ftp)://", name):
        raise InputError(f"{name} is a web address. Download the file, and name the copy.")
    try:
        path = Path(os.path.expanduser(name))
        if path.is_dir():
            raise InputError(f"{name or '.'} is a folder. Name a file in it.")
        with io.BufferedReader(io.FileIO(path), 2**20) as file, _naming(path.name):
            is_npy = file.peek(len(npy.MAGIC)).startswith(npy.MAGIC)
            size = os.fstat(file.fileno()).st_size
            limits.check_size(size, npy=is_npy)
            if size > _SLOW_TO_LOAD:
                check_file(file, options)
            # A pipe has no size to check, so it is read only to just past the limit.
            return file.read(-1 if path.is_file() else limits.MAX_BYTES + 1)
    except FileNotFoundError:
        where = "" if os.path.isabs(name) else f" in {os.getcwd()}"
        raise InputError(f"There is no file {name}{where}. Check the name and folder.") from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{name} can't be read: {cause}.") from None
