"""A random table, written in each layout and dialect, is read back."""

import csv
import io
import json

import numpy as np
import pandas as pd
import pytest
from openpyxl import Workbook

from roughcut_widget.inputs.files.tables import read_bytes

PEOPLE = ["Ida", "Zoë", "Jon Ash", "Kit, Jr", "東京", "O'Hare", 'Lu "Two"', "Max", "Noa"]
THINGS = ["Bees", "Moss", "Night owls", "Ferns, wild", "Café", "Tides", "Ants"]


def text(separator, encoding="utf-8", end="\n", quoting=csv.QUOTE_MINIMAL, mark="."):
    def write(rows):
        stream = io.StringIO()
        cells = [[str(c).replace(".", mark) if type(c) is float else c for c in r] for r in rows]
        csv.writer(stream, delimiter=separator, lineterminator=end, quoting=quoting).writerows(
            cells
        )
        return stream.getvalue().encode(encoding)

    return write


def padded(write):
    return lambda rows: write([row + [None] * (max(map(len, rows)) - len(row)) for row in rows])


def workbook(rows):
    book, stream = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(stream)
    return stream.getvalue()


DIALECTS = {
    "commas": text(","),
    "excel": padded(text(",", "utf-8-sig", "\r\n")),
    "continental": padded(text(";", mark=",")),
    "tabs": text("\t", "utf-16"),
    "quoted": text(",", quoting=csv.QUOTE_ALL),
    "json": padded(lambda rows: json.dumps(rows).encode()),
    "xlsx": workbook,
}


def costs(rng, share):
    """Every row and column has a value, and the first ones are full."""
    names, things = (
        rng.permutation(each)[: rng.integers(3, 8)].tolist() for each in (PEOPLE, THINGS)
    )
    frame = pd.DataFrame(rng.integers(1, 400, (len(names), len(things))) / 4, names, things)
    gone = rng.random(frame.shape) > share
    gone[0] = gone[:, 0] = False
    return frame.mask(gone)


def table(rng):
    frame = costs(rng, 0.7)
    cells = frame.astype(object).where(frame.notna(), None)
    return frame, [["Who", *frame], *map(list, cells.itertuples())]


def long(rng):
    frame = costs(rng, 0.7)
    lines = [[*pair, float(value)] for pair, value in frame.stack().dropna().items()]
    return frame, [["worker", "job", "cost"], *(lines[at] for at in rng.permutation(len(lines)))]


def choices(rng):
    picks = {name: rng.permutation(THINGS)[: rng.integers(2, 4)].tolist() for name in PEOPLE}
    ranks = {name: {item: at + 1 for at, item in enumerate(each)} for name, each in picks.items()}
    titles = ["Timestamp", "Name", "First choice", "2nd choice", "Choice 3"]
    lines = [[f"2025/03/0{at + 1} 9:00:00", name, *picks[name]] for at, name in enumerate(picks)]
    return pd.DataFrame(ranks).T, [titles, *lines]


def baskets(rng):
    lines = [rng.permutation(THINGS)[: rng.integers(2, 5)].tolist() for _ in range(6)]
    return pd.DataFrame([dict.fromkeys(line, 1) for line in lines]).fillna(0), lines


def triangle(rng):
    names = rng.permutation(PEOPLE)[: rng.integers(3, 8)].tolist()
    half = np.tril(rng.integers(1, 400, (len(names), len(names))) / 4, -1)
    square, is_lower, diagonal = (half + half.T).tolist(), *rng.integers(2, size=2).tolist()
    lines = [
        [
            name,
            *(
                row[: at + diagonal]
                if is_lower
                else [None] * (at + 1 - diagonal) + row[at + 1 - diagonal :]
            ),
        ]
        for at, (name, row) in enumerate(zip(names, square, strict=True))
    ]
    return pd.DataFrame(square, names, names), [[None, *names], *lines]


@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize("layout", [table, long, choices, baskets, triangle])
def test_what_is_written_is_read_back(layout, dialect):
    for seed in range(3 if dialect == "xlsx" else 10):
        expected, rows = layout(np.random.default_rng(seed))
        is_evident = layout in (table, long, triangle) and seed % 2
        frame = read_bytes(
            DIALECTS[dialect](rows), layout=None if is_evident else layout.__name__
        ).frame
        pd.testing.assert_frame_equal(
            frame, expected, check_like=True, check_dtype=False, check_names=False, obj=str(rows)
        )
