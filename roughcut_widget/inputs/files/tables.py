"""Tables from files: one path from bytes to a DataFrame, for every entry point."""

from __future__ import annotations

import io
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pandas as pd

from ...model.checks import checked_flag, warn
from ...model.errors import InputError, Mend, Note
from . import limits, npy
from .benchmarks import read_benchmark
from .decoding import decode
from .dialect import read_delimited, split_lines
from .json_tables import read_json
from .length import check_file, check_lines
from .names_and_body import lay_out
from .rows import Sheet
from .values import to_frame, with_names_from_within

_SLOW_TO_LOAD = 20 * 10**6
_ZIP = b"PK\x03\x04"
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or has a password. Save it as .xlsx, without one",
    b"\x1f\x8b": "compressed with gzip. Unpack it",
    b"%PDF-": "a PDF. Copy its table into a spreadsheet",
    b"PAR1\x15": "Parquet. Save it as CSV or .xlsx",
    b"\x80\x04\x95": "a pickle, which could run code. Save the table as CSV or .npy",
    b"\x80\x05\x95": "a pickle, which could run code. Save the table as CSV or .npy",
}
_JSON_START = re.compile(r'\s*(\[\s*[\[{\]]|\{\s*["}]|\[[-+\d.,eE\s]*\]\s*$)')
_MARKUP_START = re.compile(r"\s*<(\?xml|!doctype|html|table)\b", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Reading:
    """A table, and how it was read.

    Attributes
    ----------
    header, index
        Whether the first row, and the first column, were taken as names.
    format
        A few words on the format, such as "text with semicolons, UTF-8".
    sheet, sheets
        In a workbook, the sheet that was read and all that there are.
    notes
        What the user must be told: each guess, and all that was left out.
    """

    frame: pd.DataFrame
    header: bool
    index: bool
    format: str
    sheet: str | None = None
    sheets: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()


def read_table(
    path: str | os.PathLike[str],
    *,
    header: bool | None = None,
    index: bool | None = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> pd.DataFrame:
    """Read a matrix or an attribute table from CSV or other text, .xlsx, .npy or JSON.

    An option that is ``None`` is worked out from the file.

    Parameters
    ----------
    path
        The file. Its contents tell the format.
    header, index
        Whether the first row, and the first column, hold names.
    sheet
        A workbook's sheet, by name or by position from 0.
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
        path, header=header, index=index, sheet=sheet, decimal=decimal, encoding=encoding
    )
    for note in reading.notes:
        warn(note)
    return reading.frame


def read_file(path: str | os.PathLike[str], **options: Any) -> Reading:
    """As ``read_table``, but with all that was decided, and with notes in place of warnings."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path is of type {type(path).__name__}, and must be a file's name.")
    data = _contents(os.fspath(path), options.get("header"))
    return read_bytes(data, os.path.basename(path), **options)


def read_bytes(
    data: bytes | bytearray | memoryview,
    filename: str = "",
    *,
    header: bool | None = None,
    index: bool | None = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Reading:
    """Read a file's contents, as from an upload. ``filename`` is for the messages.

    >>> reading = read_bytes(b"a,b\\n1,2\\n3,4\\n")
    >>> reading.header, reading.index, reading.format
    (True, False, 'text with commas, UTF-8')
    """
    choices = _Choices.checked(header, index, decimal)
    with _naming(filename):
        is_npy = bytes(data[: len(npy.MAGIC)]) == npy.MAGIC
        limits.check_size(len(data), npy=is_npy)
        data = bytes(data)
        if data.startswith(_ZIP):
            return _from_workbook(data, sheet, choices)
        if sheet is not None:
            raise InputError("Only a workbook has sheets.", Mend("For this file", "sheet", None))
        if is_npy:
            return _from_npy(data, choices)
        for magic, what in _OTHER_FORMATS.items():
            if data.startswith(magic):
                raise InputError(f"The file is {what}.")
        text, encoding, notes = decode(data, encoding)
        reading = _from_text(text, choices, filename.lower().endswith(".json"))
        return replace(reading, format=f"{reading.format}, {encoding}", notes=notes + reading.notes)


def read_text(
    text: str, *, header: bool | None = None, index: bool | None = None, decimal: str | None = None
) -> Reading:
    """Read text, such as cells pasted from a spreadsheet.

    >>> read_text("4\\t5\\n4\\t5").frame.to_numpy().tolist()
    [[4, 5], [4, 5]]
    """
    limits.check_size(len(text), npy=False)
    data = text.encode(errors="replace")
    return _from_text(decode(data, "UTF-8").text, _Choices.checked(header, index, decimal), False)


@dataclass(frozen=True)
class _Choices:
    header: bool | None
    index: bool | None
    decimal: str | None

    @classmethod
    def checked(cls, header: Any, index: Any, decimal: Any) -> _Choices:
        # pandas takes header=0 to mean that there is one, so a number would be misunderstood.
        for option, value in (("header", header), ("index", index)):
            if type(value) is int:
                raise InputError(f"{option} is {value}, and must be True, False or None.")
        if decimal not in (None, ".", ","):
            raise InputError(f"decimal is {decimal!r}, and must be '.', ',' or None.")
        return cls(
            None if header is None else checked_flag("header", header),
            None if index is None else checked_flag("index", index),
            decimal,
        )

    def or_else(self, header: bool | None, index: bool | None) -> _Choices:
        return _Choices(
            header if self.header is None else self.header,
            index if self.index is None else self.index,
            self.decimal,
        )


@contextmanager
def _naming(filename: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if filename:
            first, *rest = error.note.parts
            error.args = (Note(f"{filename}: {first}", *rest),)
        raise


def _contents(name: str, header: Any) -> bytes:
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
                check_file(file, _Choices.checked(header, None, None).header)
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


def _from_workbook(data: bytes, sheet: str | int | None, choices: _Choices) -> Reading:
    from .xlsx import read_xlsx

    workbook = read_xlsx(data, sheet, choices.header)
    with _naming(f"Sheet {workbook.chosen!r}" if len(workbook.names) > 1 else ""):
        reading = _from_sheet(workbook.sheet, choices)
    return replace(reading, sheet=workbook.chosen, sheets=workbook.names)


def _from_npy(data: bytes, choices: _Choices) -> Reading:
    array, description = npy.read_npy(data), "NumPy array"
    if array.dtype.kind != "U":
        if not choices.header and not choices.index:
            native = array.astype(array.dtype.newbyteorder("="))
            return Reading(pd.DataFrame(native, copy=False), False, False, description)
        choices = choices.or_else(False, False)
    sheet = Sheet(description, exact=True)
    for at, row in enumerate(array):
        sheet.add_values(at, row.tolist(), len(row))
    return _from_sheet(sheet, choices)


def _from_text(text: str, choices: _Choices, named_json: bool) -> Reading:
    if _JSON_START.match(text) or (named_json and text.lstrip().startswith(("[", "{"))):
        table = read_json(text)
        return _from_sheet(table.sheet, choices.or_else(table.header, table.index))
    if _MARKUP_START.match(text):
        raise InputError("The file is a web page or XML. Save the table as CSV or as .xlsx.")
    lines = split_lines(text)
    notes: list[str] = []
    if not choices.header and (benchmark := read_benchmark(lines, notes)):
        frame, description = benchmark
        return Reading(frame, False, False, description, notes=tuple(notes))
    check_lines(lines, choices.header)
    return _from_sheet(read_delimited(lines), choices)


def _from_sheet(sheet: Sheet, choices: _Choices) -> Reading:
    layout = lay_out(sheet, choices.header, choices.index)
    frame = to_frame(layout, choices.decimal, sheet.separator, sheet.notes)
    header, index = layout.column_names is not None, layout.names is not None
    if header and not index and choices.index is None:
        frame = with_names_from_within(frame, sheet.notes)
    return Reading(frame, header, index, sheet.format, notes=tuple(sheet.notes))
