"""Excel workbooks. openpyxl reads the cells; the limits and merges come from the raw XML."""

from __future__ import annotations

import datetime
import io
import posixpath
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from itertools import pairwise
from typing import Any, NamedTuple
from xml.etree import ElementTree

from openpyxl import load_workbook
from openpyxl.utils import range_boundaries

from ...model.checks import MAX_ROWS
from ...model.errors import InputError, Mend, Note
from ...model.wording import listed
from .length import check_ends
from .limits import END_ROWS, MAX_FILLED_LINES, MAX_LINES, MAX_UNPACKED_BYTES, too_many_rows
from .rows import Sheet

_CHUNK = 2**22
_GLANCE = 2**18
_VALUE = re.compile(rb"[^>]</(?:\w+:)?[vt]>")
_ROW_END = re.compile(rb"</(?:\w+:)?row>")
_ROW_NUMBER = re.compile(rb' r="\d+"')
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_MERGE = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_HIDDEN = re.compile(rb' hidden="(?:1|true)"')


class Workbook(NamedTuple):
    sheet: Sheet
    chosen: str
    names: tuple[str, ...]


class _Tab(NamedTuple):
    name: str
    path: str
    visible: bool


def read_xlsx(data: bytes, wanted: str | int | None, header: bool | None) -> Workbook:
    """One sheet's rows. With none wanted, the first that is on show and holds a table."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it would lose on saving.
            warnings.filterwarnings("ignore", module="openpyxl")
            return _read(data, archive, wanted, header)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # zipfile, zlib, the XML parser and openpyxl each have their own.
        raise InputError(
            "The workbook is damaged. Open it in a spreadsheet and save it again as .xlsx or CSV."
        ) from error


def _read(
    data: bytes, archive: zipfile.ZipFile, wanted: str | int | None, header: bool | None
) -> Workbook:
    # zipfile never unpacks more than an entry declares, so the declared sizes can be trusted.
    size = sum(entry.file_size for entry in archive.infolist())
    if size > MAX_UNPACKED_BYTES:
        raise InputError(
            f"The workbook unpacks to {size / 1e6:,.0f} MB, and the limit is "
            f"{MAX_UNPACKED_BYTES // 10**6} MB. Save the sheet as CSV."
        )
    if "xl/workbook.xml" not in archive.namelist():
        raise InputError(
            "The file is a zip archive, but not an .xlsx workbook. Unpack it, or save the table "
            "as .xlsx, CSV or .npy."
        )
    tabs = _tabs(archive)
    sheet = Sheet("Excel workbook")
    tab = _choose(archive, tabs, wanted, sheet.notes)
    xml = _unpacked(archive, tab.path)
    _check_length(archive, tab, xml, header)
    merges = [range_boundaries(found.decode()) for found in _MERGE.findall(xml)]
    has_formulas = _FORMULA.search(xml) is not None
    if _HIDDEN.search(xml):
        sheet.notes.append("The sheet has hidden rows or columns. They were read with the rest.")
    del xml
    if has_formulas:
        deferred = b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
        _check_formulas(data, tab.name, deferred)
    rows = ([_value(cell) for cell in row] for row in _rows(data, tab.name, results=True))
    for line, values in enumerate(_unmerged(rows, merges, sheet.notes), 1):
        if line > MAX_LINES:
            raise too_many_rows()
        sheet.add_values(line, values)
    return Workbook(sheet, tab.name, tuple(each.name for each in tabs))


def _tabs(archive: zipfile.ZipFile) -> list[_Tab]:
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    paths = {
        each.get("Id"): posixpath.normpath(posixpath.join("/xl", each.attrib["Target"]))[1:]
        for each in relations
        if each.attrib["Type"].endswith("/worksheet")
    }
    tabs = []
    for each in ElementTree.fromstring(archive.read("xl/workbook.xml")).findall(".//{*}sheet"):
        key = next(value for name, value in each.items() if name.endswith("}id"))
        if key in paths:
            visible = each.get("state", "visible") == "visible"
            tabs.append(_Tab(each.attrib["name"], paths[key], visible))
    return tabs


def _choose(
    archive: zipfile.ZipFile, tabs: list[_Tab], wanted: str | int | None, notes: list[str]
) -> _Tab:
    if wanted is not None:
        for position, tab in enumerate(tabs):
            if wanted in (tab.name, position):
                return tab
        raise InputError(
            f"The workbook has no sheet {wanted!r}. "
            f"It has {listed([repr(tab.name) for tab in tabs], 20)}."
        )
    fullness = {tab: _fullness(archive, tab.path) for tab in tabs}
    chosen = max(tabs, key=lambda tab: (tab.visible and fullness[tab] > 0, fullness[tab]))
    others = [tab.name for tab in tabs if tab != chosen and tab.visible and fullness[tab]]
    if others:
        also = f"The workbook also has {listed([repr(name) for name in others])}."
        mend = Mend(f"To read {others[0]!r}", "sheet", others[0])
        notes.append(Note(f"Sheet {chosen.name!r} was read.", also, mend))
    return chosen


def _fullness(archive: zipfile.ZipFile, path: str) -> int:
    """0 for an empty sheet, 1 for one with a few remarks, 2 for one that may hold a table."""
    with archive.open(path) as stream:
        start = stream.read(_GLANCE)
    counts = [len(_VALUE.findall(row)) for row in _ROW_END.split(start)]
    if len(start) == _GLANCE or sum(count > 1 for count in counts) > 1:
        return 2
    return int(any(counts))


def _unpacked(archive: zipfile.ZipFile, path: str) -> bytearray:
    xml, full_rows = bytearray(), 0
    with archive.open(path) as stream:
        while chunk := stream.read(_CHUNK):
            full_rows += chunk.count(b"</v></c></row>") + chunk.count(b"</is></c></row>")
            if full_rows > MAX_FILLED_LINES:
                raise too_many_rows()
            xml += chunk
    return xml


def _check_length(archive: zipfile.ZipFile, tab: _Tab, xml: bytearray, header: bool | None) -> None:
    """Have openpyxl, which is slow, read only the ends of a sheet that may be too long."""
    stops = [0, *(found.end() for found in _ROW_END.finditer(xml))]
    filled = [stop for start, stop in pairwise(stops) if _VALUE.search(xml, start, stop)]
    if len(filled) <= MAX_ROWS:
        return

    def read_ends() -> Sheet:
        # Without their numbers, the last rows follow straight on from the first.
        last = _ROW_NUMBER.sub(b"", xml[filled[-END_ROWS - 1] : filled[-1]])
        ends = xml[: filled[END_ROWS - 1]] + last + xml[stops[-1] :]
        copy, sheet = io.BytesIO(), Sheet("")
        with zipfile.ZipFile(copy, "w") as short:
            for name in dict.fromkeys(archive.namelist()):
                short.writestr(name, ends if name == tab.path else archive.read(name))
        for line, row in enumerate(_rows(copy.getvalue(), tab.name, results=True), 1):
            sheet.add_values(line, [_value(cell) for cell in row])
        return sheet

    check_ends(read_ends, len(filled) - 2 * END_ROWS, header)


def _rows(data: bytes, name: str, *, results: bool) -> Iterator[Any]:
    book = load_workbook(io.BytesIO(data), read_only=True, data_only=results, keep_links=False)
    with closing(book):
        worksheet = book[name]
        # Some programs declare the wrong extent, which would cut the table short.
        worksheet.reset_dimensions()
        yield from worksheet.iter_rows()


def _check_formulas(data: bytes, name: str, deferred: bool) -> None:
    """Refuse formulas that no spreadsheet has worked out. Scripts leave nothing there, or a 0."""
    first, all_zero = None, True
    both = zip(_rows(data, name, results=False), _rows(data, name, results=True), strict=True)
    for formulas, results in both:
        for formula, result in zip(formulas, results, strict=True):
            if formula.data_type == "f":
                first = first or formula.coordinate
                all_zero &= result.value == 0
                if result.value is None and result.data_type == "n":
                    raise _not_worked_out(formula.coordinate)
    if first and all_zero and deferred:
        raise _not_worked_out(first)


def _not_worked_out(cell: str) -> InputError:
    return InputError(
        f"Cell {cell} holds a formula whose result was not saved. Open the workbook in a "
        "spreadsheet, recalculate it and save it."
    )


def _value(cell: Any) -> Any:
    value = cell.value
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if type(value) is int and cell.has_style and re.fullmatch("00+", cell.number_format):
        return str(value).zfill(len(cell.number_format))
    return value


def _unmerged(
    rows: Iterator[list[Any]], merges: list[tuple[int, int, int, int]], notes: list[str]
) -> Iterator[list[Any]]:
    """Give a merged cell's value to all the cells that it covers, unless it is a title."""
    waiting = sorted(merges, key=lambda merge: -merge[1])
    open_merges: list[tuple[int, int, int, Any]] = []
    noted = False
    for line, values in enumerate(rows, 1):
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
            notes.append(
                f"Row {line:,} has merged cells. Each merged value was given to all that it covers."
            )
        yield values
