"""Excel workbooks. openpyxl reads the cells; the limits and merges come from the raw XML.

calamine is faster, but shows neither errors nor number formats, which tell 007 from 7.
"""

from __future__ import annotations

import datetime
import io
import posixpath
import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import cache
from itertools import islice, pairwise
from typing import Any, NamedTuple
from xml.etree import ElementTree

from ....model.checks import MAX_ROWS
from ....model.errors import InputError
from .. import limits
from ..file import File
from ..length import check_ends, starts_list
from ..limits import END_ROWS, LIST_COLUMNS, MAX_FILLED_LINES, too_many_rows
from ..rows import Sheet
from .containers import archive_with, cell_value, choose_sheet, damage_told, filled

_CATALOGUE = "xl/workbook.xml"
#: Strict Open XML differs, in all that is read here, by its namespaces alone.
_STRICT = {
    b"purl.oclc.org/ooxml/spreadsheetml/": b"schemas.openxmlformats.org/spreadsheetml/2006/",
    b"purl.oclc.org/ooxml/officeDocument/": b"schemas.openxmlformats.org/officeDocument/2006/",
}
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_CHUNK = 2**22
_GLANCE = 2**18
_VALUE = re.compile(rb"[^>]</(?:\w+:)?[vt]>")
_ROW_END = re.compile(rb"</(?:\w+:)?row>")
_ROW_NUMBER = re.compile(rb' r="\d+"')
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_MERGE = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_HIDDEN = re.compile(rb' hidden="(?:1|true)"')


class _Tab(NamedTuple):
    name: str
    path: str
    visible: bool


def read(file: File) -> Sheet | None:
    archive = archive_with(file, _CATALOGUE.__eq__, limits.MAX_UNPACKED_BYTES)
    if archive is None:
        return None
    with damage_told("workbook", "Open it in a spreadsheet and save it again as .xlsx or CSV"):
        if b"purl.oclc.org" not in archive.read(_CATALOGUE):
            return _read(file, file.data, archive)
        data = _rewritten(archive, lambda name: _transitional(archive.read(name)))
        return _read(file, data, zipfile.ZipFile(io.BytesIO(data)))


def _read(file: File, data: bytes, archive: zipfile.ZipFile) -> Sheet:
    from openpyxl.utils import range_boundaries

    tabs = {tab.name: tab for tab in _tabs(archive)}
    tab = tabs[
        choose_sheet(
            file, list(tabs), lambda name: (tabs[name].visible, _fullness(archive, tabs[name].path))
        )
    ]

    @cache
    def is_list() -> bool:
        head = islice(_values(data, tab.name), END_ROWS)
        return starts_list(lambda: filled(Sheet(""), head, []), file.options)

    xml = _unpacked(archive, tab.path, is_list)
    _check_length(archive, tab, xml, file.options.header, is_list)
    merges = [range_boundaries(found.decode()) for found in _MERGE.findall(xml)]
    has_formulas = _FORMULA.search(xml) is not None
    if _HIDDEN.search(xml):
        file.notes.append("The sheet has hidden rows or columns. They were read with the rest.")
    del xml
    if has_formulas:
        deferred = re.search(rb"fullCalcOnLoad=.(1|true)", archive.read(_CATALOGUE)) is not None
        _check_formulas(data, tab.name, deferred)
    return filled(Sheet("Excel workbook"), _values(data, tab.name), merges)


def _transitional(xml: bytes) -> bytes:
    for strict, usual in _STRICT.items():
        xml = xml.replace(strict, usual)
    return xml


def _rewritten(archive: zipfile.ZipFile, content: Callable[[str], bytes | bytearray]) -> bytes:
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as target:
        for name in dict.fromkeys(archive.namelist()):
            target.writestr(name, content(name))
    return copy.getvalue()


def _tabs(archive: zipfile.ZipFile) -> list[_Tab]:
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    paths = {
        each.get("Id"): posixpath.normpath(posixpath.join("/xl", each.attrib["Target"]))[1:]
        for each in relations
        if each.attrib["Type"].endswith("/worksheet")
    }
    tabs = []
    for each in ElementTree.fromstring(archive.read(_CATALOGUE)).findall(".//{*}sheet"):
        key = next(value for name, value in each.items() if name.endswith("}id"))
        if key in paths:
            visible = each.get("state", "visible") == "visible"
            tabs.append(_Tab(each.attrib["name"], paths[key], visible))
    return tabs


def _fullness(archive: zipfile.ZipFile, path: str) -> int:
    """0 for an empty sheet, 1 for one with a few remarks, 2 for one that may hold a table."""
    with archive.open(path) as stream:
        start = stream.read(_GLANCE)
    counts = [len(_VALUE.findall(row)) for row in _ROW_END.split(start)]
    if len(start) == _GLANCE or sum(count > 1 for count in counts) > 1:
        return 2
    return int(any(counts))


def _unpacked(archive: zipfile.ZipFile, path: str, is_list: Callable[[], bool]) -> bytearray:
    xml, full_rows = bytearray(), 0
    with archive.open(path) as stream:
        while chunk := stream.read(_CHUNK):
            full_rows += chunk.count(b"</v></c></row>") + chunk.count(b"</is></c></row>")
            xml += chunk
            if full_rows > MAX_FILLED_LINES and not (_is_narrow(xml) and is_list()):
                raise too_many_rows()
    return xml


def _is_narrow(xml: bytearray) -> bool:
    start = xml[:_GLANCE]
    return len(_VALUE.findall(start)) <= LIST_COLUMNS * (len(_ROW_END.findall(start)) + 1)


def _check_length(
    archive: zipfile.ZipFile,
    tab: _Tab,
    xml: bytearray,
    header: bool | None,
    is_list: Callable[[], bool],
) -> None:
    """Have openpyxl, which is slow, read only the ends of a sheet that may be too long."""
    stops = [0, *(found.end() for found in _ROW_END.finditer(xml))]
    full = [stop for start, stop in pairwise(stops) if _VALUE.search(xml, start, stop)]
    if len(full) <= MAX_ROWS or (_is_narrow(xml) and is_list()):
        return

    def read_ends() -> Sheet:
        # Without their numbers, the last rows follow straight on from the first.
        last = _ROW_NUMBER.sub(b"", xml[full[-END_ROWS - 1] : full[-1]])
        ends = xml[: full[END_ROWS - 1]] + last + xml[stops[-1] :]
        short = _rewritten(archive, lambda name: ends if name == tab.path else archive.read(name))
        return filled(Sheet(""), _values(short, tab.name), [])

    check_ends(read_ends, len(full) - 2 * END_ROWS, header)


def _values(data: bytes, name: str) -> Iterator[list[Any]]:
    return ([_value(cell) for cell in row] for row in _rows(data, name, results=True))


def _rows(data: bytes, name: str, *, results: bool) -> Iterator[Any]:
    from openpyxl import load_workbook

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
    if type(value) is str and "_x" in value:
        text = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), value).replace("\r\n", "\n")
        return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    if type(value) is int and cell.has_style and re.fullmatch("00+", cell.number_format):
        return str(value).zfill(len(cell.number_format))
    # A day or more, shown as a time of day, comes as a date early in 1900.
    if isinstance(value, datetime.datetime) and not re.search("[dy]", cell.number_format, re.I):
        value = value - datetime.datetime(1899, 12, 31) if value.year == 1900 else value
    return cell_value(value)
