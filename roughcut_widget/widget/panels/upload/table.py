"""What the upload panel makes of a table by looking at it: a preview, and first choices."""

from __future__ import annotations

import io
import numbers
import zipfile
from typing import Any, NamedTuple
from xml.etree import ElementTree

import numpy as np
import pandas as pd

from ....inputs.yes_no import UNKNOWN
from ....model.arrays import Floats

_ROWS, _COLUMNS, _LETTERS = 5, 8, 60
_MOST_CATALOGUE_BYTES = 10**7


class Survey(NamedTuple):
    """The kinds of cell in a table."""

    #: ``"matrix"``, ``"attributes"``, or ``None`` where it could be either.
    kind: str | None
    #: The cells that are empty or hold text.
    gaps: int
    highs: int
    lows: int


def survey(frame: pd.DataFrame) -> Survey:
    """Count the odd cells, and say what the table is more likely to be."""
    values = numbers_of(frame)
    gaps = np.isnan(values)
    binary = ((values == 0) | (values == 1) | gaps).all(axis=0)
    worded = gaps.all(axis=0)
    rows, columns = values.shape
    highs, lows = int(np.isposinf(values).sum()), int(np.isneginf(values).sum())
    kind: str | None
    if rows == columns and binary.all() and not _has_words(frame):
        kind = None
    elif binary.all() or (not highs + lows and 2 * binary.sum() > columns and rows != columns):
        kind = "attributes"
    else:
        kind = "attributes" if 2 * worded.sum() >= columns else "matrix"
    return Survey(kind, int(gaps.sum()), highs, lows)


def numbers_of(frame: pd.DataFrame) -> Floats:
    """The cells as floats, with NaN for any that is not a number."""
    texts = text_columns(frame)
    if not texts:
        return frame.to_numpy(dtype=float)
    values = np.full(frame.shape, np.nan)
    for at, (_, column) in enumerate(frame.items()):
        if column.dtype.kind in "biuf":
            values[:, at] = column
        else:
            values[:, at] = [cell if isinstance(cell, numbers.Real) else np.nan for cell in column]
    return values


def text_columns(frame: pd.DataFrame) -> list[int]:
    return [at for at, dtype in enumerate(frame.dtypes) if dtype.kind not in "biuf"]


def with_gaps_as(frame: pd.DataFrame, value: float) -> pd.DataFrame:
    """The table with ``value`` in each cell that holds no number."""
    values = numbers_of(frame)
    return pd.DataFrame(np.where(np.isnan(values), value, values), frame.index, frame.columns)


def corner(frame: pd.DataFrame) -> dict[str, Any]:
    """The top left of a table as text, with ``None`` for an axis that has no names."""
    part = frame.iloc[:_ROWS, :_COLUMNS]
    return {
        "shape": list(frame.shape),
        "names": _names(part.index),
        "columns": _names(part.columns),
        "cells": [[shown(cell) for cell in row] for row in part.astype(object).to_numpy().tolist()],
    }


def shown(cell: Any) -> str:
    """A cell or a name, short enough for the page."""
    if pd.isna(cell):
        return ""
    text = f"{cell:.10g}" if isinstance(cell, float) else str(cell)
    return text if len(text) <= _LETTERS else f"{text[: _LETTERS - 1]}…"


def sheet_names(data: bytes) -> tuple[str, ...]:
    """A workbook's sheets, for when the one that was tried can't be read."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, archive.open("xl/workbook.xml") as file:
            catalogue = ElementTree.fromstring(file.read(_MOST_CATALOGUE_BYTES))
        return tuple(sheet.attrib["name"] for sheet in catalogue.findall(".//{*}sheet"))
    except Exception:  # The reader has already said what is wrong with the file.
        return ()


def _names(axis: pd.Index[Any]) -> list[str] | None:
    return None if axis.dtype.kind in "iu" else [shown(name) for name in axis]


def _has_words(frame: pd.DataFrame) -> bool:
    """Whether some column has no 0 or 1 but only words, which a matrix can't hold."""
    for at in text_columns(frame):
        cells = frame.iloc[:, at].dropna()
        if all(isinstance(cell, str) and cell.lower() not in UNKNOWN for cell in cells):
            return True
    return False
