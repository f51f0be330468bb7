"""Old Excel workbooks and OpenDocument spreadsheets, through python-calamine."""

from __future__ import annotations

import io
import re
from typing import Any

from ....model.errors import InputError
from .. import limits
from ..file import File
from ..rows import Sheet
from .containers import archive_with, cell_value, choose_sheet, damage_told, filled

_XLS = b"\xd0\xcf\x11\xe0"
_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)\b(?!-)([^>]*)>")
_REPEATED = re.compile(rb'-repeated="(\d+)"')
_MOST_CELLS = 2**24


def read(file: File) -> Sheet | None:
    archive = archive_with(file, "content.xml".__eq__, limits.MAX_UNPACKED_BYTES)
    if archive is None and not file.data.startswith(_XLS):
        return None
    what = "OpenDocument spreadsheet" if archive else "old .xls workbook"
    try:
        import python_calamine as calamine
    except ImportError:
        raise InputError(
            f"To read an {what}, install python-calamine, or save it as CSV."
        ) from None
    with damage_told(what, "Or it has a password. Save it again as .xlsx or CSV, without one"):
        if archive:
            _check_extent(archive.read("content.xml"))
        book = calamine.load_workbook(io.BytesIO(file.data))
        shown = {
            tab.name: tab.visible == calamine.SheetVisibleEnum.Visible
            for tab in book.sheets_metadata
            if tab.typ == calamine.SheetTypeEnum.WorkSheet
        }
        name = choose_sheet(
            file, list(shown), lambda name: (shown[name], _fullness(book.get_sheet_by_name(name)))
        )
        tab = book.get_sheet_by_name(name)
        rows = (
            [None if cell == "" else cell_value(cell) for cell in row]
            for row in tab.to_python(skip_empty_area=False)
        )
        merges = [
            (left + 1, top + 1, right + 1, bottom + 1)
            for (top, left), (bottom, right) in tab.merged_cell_ranges or ()
        ]
        return filled(Sheet(what), rows, merges)


def _fullness(tab: Any) -> int:
    counts = [len(row) - row.count("") for row in tab.to_python(nrows=limits.END_ROWS)]
    return 2 if sum(count > 1 for count in counts) > 1 else int(any(counts))


def _check_extent(xml: bytes) -> None:
    """A few bytes can repeat a row a million times, and calamine builds every cell."""
    row = column = height = width = 0
    for found in _TAG.finditer(xml):
        repeated = _REPEATED.search(found[2])
        count = int(repeated[1]) if repeated else 1
        if found[1] == b"table":
            row = height = width = 0
        elif found[1] == b"table-row":
            row, column = row + count, 0
        else:
            column += count
            if b"value-type" in found[2]:
                height, width = row, max(width, column)
                if height * width > _MOST_CELLS:
                    raise InputError(
                        f"A sheet's filled cells span {height:,} × {width:,}, and the limit is "
                        f"{_MOST_CELLS:,} cells. Delete any stray ones, or save it as CSV."
                    )
