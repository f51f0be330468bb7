import io
import json
import re
import tracemalloc
import zipfile

import numpy as np
import openpyxl
import pytest
from numpy.lib import format as npy_format

from roughcut_widget import InputError, read_table
from roughcut_widget.inputs.files import limits, tables
from roughcut_widget.inputs.files.rows import Sheet
from roughcut_widget.inputs.files.tables import read_bytes


@pytest.mark.slow
def test_the_row_limit_itself_is_allowed():
    assert read_bytes(b"a,b\n" + b"1,0\n" * 20_000).frame.shape == (20_000, 2)


def layout(name, count):
    """The rows of a file whose table has ``count`` of them."""
    body = np.random.default_rng(0).integers(2, size=(count, 4)).tolist()
    named = [["name", *"abcd"], *([f"r{at}", *row] for at, row in enumerate(body))]
    return {
        "bare": body,
        "named": named,
        "numbered header": [[2021, 2022, 2023, 2024], *body],
        "framed": [["Survey"], ["Spring term"], [], *named, [], ["Source: our own count"]],
        "spaced": [part for row in named for part in (row, [])],
    }[name]


def as_text(rows):
    return "\r\n".join(",".join(map(str, row)) for row in rows)


def as_workbook(rows):
    """Written as text, since openpyxl takes seconds over so many rows."""

    def cell(value):
        if isinstance(value, str):
            return f'<c t="inlineStr"><is><t>{value}</t></is></c>'
        return f"<c><v>{value}</v></c>"

    body = "".join(
        f'<row r="{at}">{"".join(map(cell, row))}</row>' for at, row in enumerate(rows, 1)
    )
    empty, stream = io.BytesIO(), io.BytesIO()
    openpyxl.Workbook().save(empty)
    with zipfile.ZipFile(empty) as source, zipfile.ZipFile(stream, "w") as target:
        for name in source.namelist():
            filled = f"<sheetData>{body}</sheetData>".encode()
            target.writestr(
                name, re.sub(rb"<sheetData( ?/|></sheetData)>", filled, source.read(name))
            )
    return stream.getvalue()


WRITERS = {
    "csv": lambda rows: as_text(rows).encode(),
    "utf-16": lambda rows: as_text(rows).encode("utf-16"),
    "xlsx": as_workbook,
    "json": lambda rows: json.dumps(rows, indent=1).encode(),
    "json split": lambda rows: json.dumps({"data": rows}).encode(),
    "json records": lambda rows: json.dumps([{"a": row[0]} for row in rows]).encode(),
    "json columns": lambda rows: json.dumps({"a": [row[0] for row in rows]}).encode(),
}


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::roughcut_widget.InputWarning")
@pytest.mark.parametrize(
    ("form", "name"),
    [
        *((form, "bare") for form in WRITERS),
        *(("csv", name) for name in ("named", "numbered header", "framed", "spaced")),
        ("xlsx", "framed"),
    ],
)
def test_one_row_too_many_is_refused_from_the_ends_alone(form, name, tmp_path, monkeypatch):
    monkeypatch.setattr(tables, "_SLOW_TO_LOAD", 0)
    path = tmp_path / "table"
    path.write_bytes(WRITERS[form](layout(name, 20_000)))
    assert len(read_table(path)) == 20_000

    added, add = [], Sheet.add
    monkeypatch.setattr(Sheet, "add", lambda *given: added.append(add(*given)))
    path.write_bytes(WRITERS[form](layout(name, 20_001)))
    with pytest.raises(InputError, match="20,000"):
        read_table(path)
    assert len(added) < 1000


@pytest.mark.slow
def test_a_large_file_that_is_too_long_is_never_loaded(tmp_path):
    path = tmp_path / "long.csv"
    path.write_bytes((b"1,0," * 500 + b"1\n") * 20_001)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=r"long\.csv: .*20,000"):
            read_table(path)
        assert tracemalloc.get_traced_memory()[1] < path.stat().st_size / 4
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        ("150\n" + "7\n" * 150**2, (150, 150)),
        ("a,b\n" + '"two\nlines",1\n# remark\n"",""\n' * 15_000, (15_000, 2)),
        (json.dumps({f"c{at}": [1, 0] for at in range(21_000)}, indent=1), (2, 21_000)),
    ],
    ids=["a cost a line", "lines that are not rows", "many columns"],
)
@pytest.mark.filterwarnings("ignore::roughcut_widget.InputWarning")
@pytest.mark.slow
def test_many_lines_are_not_taken_for_many_rows(text, shape, tmp_path, monkeypatch):
    monkeypatch.setattr(tables, "_SLOW_TO_LOAD", 0)
    (tmp_path / "table").write_text(text)
    assert read_table(tmp_path / "table").shape == shape


def npy_header(shape):
    stream = io.BytesIO()
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    npy_format.write_array_header_1_0(stream, header)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("data", "limit"),
    [
        (b"1,0\n" * 20_001, "20,000"),
        (b"1,0\n" * 2_000_000, "20,000"),
        (b"1," * 200_000, "100,000"),
        (b"[" + b"[1]," * 30_000 + b"[1]]", "20,000"),
        (b"[" * 100_000, "nested deeper than the limit of 20"),
        (b"30000\n1 2 3\n", "20,000"),
        (b"2 900000000\n1 1 2\n2 3\n", "100,000"),
        (npy_header((10**6, 10**6)), "20,000"),
    ],
    ids=range(8),
)
@pytest.mark.slow
def test_a_table_past_a_limit_is_refused_before_it_is_built(data, limit):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=limit):
            read_bytes(data)
        assert tracemalloc.get_traced_memory()[1] < 30e6
    finally:
        tracemalloc.stop()


def test_a_huge_file_is_refused_by_its_size(tmp_path):
    path = tmp_path / "huge.csv"
    with path.open("wb") as file:
        file.truncate(1_100_000_000)
    with pytest.raises(InputError, match=r"1\.10 GB, and the limit is 1 GB"):
        read_table(path)


def test_a_workbook_is_refused_by_its_unpacked_size(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 10**6)
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", b" " * 3_000_000)
    with pytest.raises(InputError, match="unpacks to 3 MB"):
        read_bytes(stream.getvalue())
