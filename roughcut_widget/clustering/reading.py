"""From what a user asks to have clustered to a similarity from 0 to 1."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..inputs.attribute_columns import GAPS, are_measured, factorised, is_name, word_of
from ..inputs.attribute_tables import Table, as_table, is_sparse
from ..inputs.attributes import as_attributes, kept_columns
from ..inputs.similarity import check_rows
from ..model.arrays import Floats
from ..model.attributes import Attributes
from ..model.checks import warn
from ..model.errors import InputError, Mend

_AS_SIMILARITY = Mend("If larger means more alike", "precomputed", "similarity")
_AS_DISTANCE = Mend("If larger means further apart", "precomputed", "distance")
_AS_TABLE = Mend("If it is objects × attributes", "precomputed", False)
# Past this many rows, a run that can find nothing is not worth its time and memory.
_MOST_STRANGERS = 2_000


class Likeness(NamedTuple):
    """A precomputed similarity: symmetric, from 0 to 1, with zeros on its diagonal."""

    values: Floats
    names: tuple[str, ...] | None


def read_for_clustering(
    table: Any, *, drop: Any = (), precomputed: Any = None, measurements: Any = None
) -> Attributes | Likeness:
    """Check and read the input of ``cluster``, which describes the arguments."""
    if isinstance(precomputed, str) and precomputed in ("similarity", "distance"):
        return _likeness(as_table(table), drop, is_distance=precomputed == "distance")
    if precomputed is not None and precomputed is not False:
        raise InputError(f"precomputed is {precomputed!r}.", _AS_SIMILARITY, _AS_DISTANCE)
    if precomputed is None and not isinstance(table, Attributes):
        _question_matrix(as_table(table), drop)
    attributes = as_attributes(table, drop, measurements=measurements)
    check_rows(len(attributes))
    is_large = len(attributes) > _MOST_STRANGERS and attributes.measurements is None
    if is_large and np.asarray(attributes.values.sum(axis=0)).max(initial=0) < 2:
        raise InputError(
            f"No two of the {len(attributes):,} rows share an attribute, so none is like another. "
            "Give the rows columns that they have in common."
        )
    return attributes


def _question_matrix(source: Table, drop: Any) -> None:
    """A square, symmetric table is far more likely to hold distances than measurements."""
    rows, width = source.shape
    if rows < 2 or not rows <= width <= rows + 8 or is_sparse(source.numbers):
        return
    try:
        values, _ = _square(source, drop)
    except InputError:
        return
    if not _is_symmetric(values) or np.all((values == 0) | (values == 1)):
        return
    cause = "The table is square and symmetric, as a matrix of similarities or distances is."
    if any(map(are_measured, values.T)):
        raise InputError(cause, _AS_SIMILARITY, _AS_DISTANCE, _AS_TABLE)
    warn(f"{cause} It was read as objects × attributes.", _AS_SIMILARITY, _AS_DISTANCE)


def _likeness(source: Table, drop: Any, *, is_distance: bool) -> Likeness:
    if is_distance and is_sparse(source.numbers):
        raise InputError(
            "The distances are a sparse matrix, whose absent cells would count as no distance at "
            "all. Give every distance, in a dense matrix."
        )
    values, names = _square(source, drop)
    size, diagonal = len(values), values.diagonal().copy()
    if size == 1:
        return Likeness(np.zeros((1, 1)), names)
    # The diagonal is not used, and must not stretch the range.
    np.fill_diagonal(values, values[0, 1])
    low, high = values.min(), values.max()
    if is_distance and low < 0:
        raise InputError(f"A distance is {low:g}, and can't be negative.", _AS_SIMILARITY)
    if is_distance and diagonal.min() >= high > low:
        raise InputError("Each object is furthest from itself in these distances.", _AS_SIMILARITY)
    if not is_distance and low > 0 and not diagonal.any():
        warn("Each object is least like itself in these similarities.", _AS_DISTANCE)
    if not _is_symmetric(values):
        warn("The matrix is not symmetric, so each pair got the mean of its two cells.")
    values /= 2
    values += values.T
    if is_distance:
        values /= -(values.max() or 1)
        values += 1
    elif low < 0 or high > 1:
        values /= max(-low, high)
        values -= min(values.min(), 0)
        values /= values.max() or 1
    np.fill_diagonal(values, 0)
    return Likeness(values, names)


def _square(source: Table, drop: Any) -> tuple[Floats, tuple[str, ...] | None]:
    """A fresh matrix with its columns in the rows' order. One triangle will do."""
    size, names, kept = source.shape[0], source.names, kept_columns(source, drop)
    if names is None and len(kept) == size + 1 and all(map(is_name, source.column(kept[0]))):
        names, kept = tuple(map(word_of, source.column(kept[0]))), kept[1:]
    if len(kept) != size:
        raise InputError(
            f"The table is {size:,} × {len(kept):,}, and a precomputed matrix must be square.",
            Mend("If it is objects × attributes", "precomputed", None),
        )
    check_rows(size)
    labels = source.labels
    places = {labels[position]: position for position in kept}
    if names is None and source.column_names is not None:
        names = tuple(labels[position] for position in kept)
    elif names is not None and len(places) == size and places.keys() == set(names):
        kept = [places[name] for name in names]
    if source.numbers is None:
        values = np.column_stack([_numbers(source, position) for position in kept])
    else:
        block = source.numbers[:, kept]
        values = np.ascontiguousarray(block.toarray() if is_sparse(block) else block, dtype=float)
    if (blank := np.isnan(values)).any():
        values[blank] = values.T[blank]
    unusable = ~np.isfinite(values)
    np.fill_diagonal(unusable, False)
    if unusable.any():
        row, column = divmod(int(unusable.argmax()), size)
        pair = f"{row} and {column}" if names is None else f"{names[row]!r} and {names[column]!r}"
        raise InputError(f"Rows {pair} have no finite number between them. Give one for each pair.")
    return values, names


def _numbers(source: Table, position: int) -> Floats:
    cells = source.column(position)
    if cells.dtype.kind in "biuf":
        return cells.astype(float)
    column = factorised(source.labels[position], cells)
    values = column.numbers()
    if (words := np.isnan(values) & ~column.holding(GAPS)).any():
        raise InputError(
            f"Column {column.label!r} holds {cells[words.argmax()]!r}, and a precomputed matrix "
            "must be numbers. Correct that cell."
        )
    return values


def _is_symmetric(values: Floats) -> bool:
    """Whether it is, but for rounding. Row by row, most tables are ruled out at once."""
    slack = 1e-6 * np.abs(values[0, 1:]).max()
    return all(
        np.all(np.abs(values[row, :row] / 2 - values[:row, row] / 2) <= slack)
        for row in range(1, len(values))
    )
