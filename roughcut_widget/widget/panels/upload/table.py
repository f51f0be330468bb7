"""What the upload panel makes of a table by looking at it: a preview, and first choices."""

from __future__ import annotations

import numbers
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ....inputs.yes_no import UNKNOWN
from ....model.arrays import Floats

if TYPE_CHECKING:
    import pandas as pd

_ROWS, _COLUMNS, _LETTERS = 4, 8, 60
_SPARSE_SAMPLE = 500


class Survey(NamedTuple):
    """The kinds of cell in a table."""

    #: ``"matrix"``, ``"attributes"``, or ``None`` where it could be either.
    kind: str | None
    #: Whether any cell is empty, holds text or is left out of a sparse matrix.
    has_gaps: bool
    highs: int
    lows: int


def survey(frame: pd.DataFrame) -> Survey:
    """Count the odd cells, and say what the table is more likely to be."""
    is_sparse = any(hasattr(dtype, "fill_value") for dtype in frame.dtypes.iloc[:1])
    if is_sparse:
        frame = frame.iloc[:_SPARSE_SAMPLE, :_SPARSE_SAMPLE]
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
        is_mixed = worded.any() and rows > 3 * columns
        kind = "attributes" if 2 * worded.sum() >= columns or is_mixed else "matrix"
    return Survey(kind, is_sparse or bool(gaps.any()), highs, lows)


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
    import pandas as pd

    if pd.isna(cell):
        return ""
    text = f"{cell:.10g}" if isinstance(cell, float) else str(cell)
    return text if len(text) <= _LETTERS else f"{text[: _LETTERS - 1]}…"


def _names(axis: pd.Index[Any]) -> list[str] | None:
    return None if axis.dtype.kind in "iu" else [shown(name) for name in axis]


def _has_words(frame: pd.DataFrame) -> bool:
    """Whether some column has no 0 or 1 but only words, which a matrix can't hold."""
    for at in text_columns(frame):
        cells = frame.iloc[:, at].dropna()
        if all(isinstance(cell, str) and cell.lower() not in UNKNOWN for cell in cells):
            return True
    return False
