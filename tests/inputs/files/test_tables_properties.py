import contextlib
import csv
import io
import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from roughcut_widget import InputError
from roughcut_widget.inputs.attributes import as_attributes
from roughcut_widget.inputs.files.tables import read_bytes
from roughcut_widget.inputs.sources import load_problem

pytestmark = pytest.mark.slow

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=80)

NAMES = st.builds(
    str.__add__,
    st.sampled_from(["Crane", "Zoë", "東京", "=SUM", "<b>", "Job 1", "o'k", "#tag", "7up"]),
    st.text(' ,;|"\nab1é', max_size=4),
).map(str.strip)
NUMBERS = st.sampled_from(
    [
        st.integers(-20, 2000),
        st.integers(0, 3),
        st.floats(allow_nan=False),
        st.integers(-5000, 5000).map(lambda value: value / 100),
    ]
)
MARKS = [("1", "0"), ("yes", "no"), ("Y", "N"), ("TRUE", "FALSE"), ("x", "")]


@st.composite
def tables(draw, cells, named=False):
    height, width = draw(st.integers(2, 5)), draw(st.integers(2, 5))
    cell = draw(cells)
    body = [[draw(cell) for _ in range(width)] for _ in range(height)]
    names = [f"{draw(NAMES)}{row}" for row in range(height)]
    columns = [f"{draw(NAMES)}{column}" for column in range(width)]
    return body, *(labels if named or draw(st.booleans()) else None for labels in (names, columns))


def laid_out(draw, body, names, columns):
    rows = [[name, *row] for name, row in zip(names, body, strict=True)] if names else body
    corner = draw(st.sampled_from([[""], ["Who"]])) if names else []
    return [corner + columns, *rows] if columns else rows


def as_text(draw, rows, separators=",;\t| "):
    separator = draw(st.sampled_from(separators))
    mark = "." if separator == "," else draw(st.sampled_from(".,"))
    ending = draw(st.sampled_from(["\n", "\r\n", "\r"]))
    trailing = [""] * (separator != " " and draw(st.booleans()))
    quoting = draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    lines = [draw(st.sampled_from(["", "\n", "# a comment\n", "Costs of the jobs\n\n"]))]
    for row in rows:
        cells = [cell if isinstance(cell, str) else repr(cell).replace(".", mark) for cell in row]
        # A run of spaces is one separator, so an empty cell must be quoted.
        style = csv.QUOTE_ALL if separator == " " and "" in cells else quoting
        line = io.StringIO()
        csv.writer(line, delimiter=separator, quoting=style).writerow(cells + trailing)
        lines.append(line.getvalue()[:-2] + ending)
    return "".join(lines).encode(draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]))), mark


def as_workbook(rows):
    book, stream = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
        for cell in book.active[book.active.max_row]:
            cell.data_type = "s" if cell.data_type == "f" else cell.data_type
    book.save(stream)
    return stream.getvalue()


def holds(reading, body, names, columns):
    frame = reading.frame
    return (
        frame.to_numpy().tolist() == body
        and list(frame.index) == (names or list(range(len(body))))
        and list(frame.columns) == (columns or list(range(len(body[0]))))
    )


@seeded
@given(tables(NUMBERS), st.data())
def test_a_matrix_in_any_dialect_reads_back_equal_or_says_what_was_guessed(table, data):
    _, names, columns = table
    text, mark = as_text(data.draw, laid_out(data.draw, *table))
    told = read_bytes(text, header=bool(columns), index=bool(names), decimal=mark)
    assert holds(told, *table)
    guessed = read_bytes(text)
    assert holds(guessed, *table) or any(" pass " in note for note in guessed.notes)


@seeded
@given(tables(st.just(st.booleans()), named=True), st.sampled_from(MARKS), st.data())
def test_attributes_in_any_dialect_read_back_equal(table, marks, data):
    body, names, columns = table
    body[-1][0] = True
    written = [[marks[not cell] for cell in row] for row in body]
    text, _ = as_text(data.draw, laid_out(data.draw, written, names, columns), ",;\t|")
    attributes = as_attributes(read_bytes(text).frame)
    assert attributes.values.tolist() == body
    assert (list(attributes.names), list(attributes.column_names)) == (names, columns)


@settings(seeded, max_examples=16)
@given(tables(st.just(st.integers(-9999, 9999).map(lambda value: value / 8))), st.data())
def test_a_matrix_in_a_workbook_or_json_reads_back_equal(table, data):
    _, names, columns = table
    rows = laid_out(data.draw, *table)
    for content in (as_workbook(rows), json.dumps(rows).encode()):
        assert holds(read_bytes(content, header=bool(columns), index=bool(names)), *table)
        guessed = read_bytes(content)
        assert holds(guessed, *table) or any(" pass " in note for note in guessed.notes)


def samples():
    rows = [["", "a", "b"], ["c", 1, 2.5], ["d", 3, 4]]
    array = io.BytesIO()
    np.save(array, np.eye(2))
    return [
        as_workbook(rows),
        array.getvalue(),
        json.dumps({"index": ["c"], "columns": ["a"], "data": [[1]]}).encode(),
        b"2 3\n1 1 2\n2 3\n",
        b"Title\n,a,b\nc,1,2\nd,3,4\nTotal,4,6\n",
    ]


PIECES = [
    *',;\t|"\n\n\n  #.-x01[]{}:\0',
    "ab",
    "Total",
    "inf",
    "1,234",
    "sep=",
    "é",
    "null",
    "9" * 20,
]
BYTES = st.one_of(
    st.binary(max_size=200),
    st.lists(st.sampled_from(PIECES), max_size=40).map(lambda pieces: "".join(pieces).encode()),
    st.builds(
        lambda data, at, new: data[: at % len(data)] + new + data[at % len(data) + 1 :],
        st.sampled_from(samples()),
        st.integers(0, 10**4),
        st.binary(max_size=2),
    ),
)


@settings(seeded, max_examples=250)
@given(BYTES, st.sampled_from([None, True, False]), st.sampled_from([None, True, False]))
def test_any_bytes_give_a_table_or_an_input_error(data, header, index):
    with contextlib.suppress(InputError):
        reading = read_bytes(data, header=header, index=index)
        assert reading.frame.size > 0
        for options in ({"attributes": True}, {"balanced": True}):
            with contextlib.suppress(InputError):
                assert np.isfinite(load_problem(reading, **options).problem.values).all()
