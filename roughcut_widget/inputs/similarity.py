"""From attributes to the matrix: Jaccard, a zero diagonal, and double centring."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..model.arrays import Floats
from ..model.checks import MAX_ROWS
from ..model.errors import InputError
from .attribute_tables import is_sparse
from .attributes import Attributes, as_attributes

_BLOCK_CELLS = 2**19
_OVERLAP_ROWS = 128
# Above this share of ones, a dense product is quicker than a sparse one.
_DENSE_FROM = 0.03


def similarity(table: Any, *, drop: Any = ()) -> Any:
    """The centred similarity between each pair of objects.

    It is the Jaccard coefficient, with the diagonal set to 0, less each cell's row mean and
    column mean, plus the grand mean. A measurement is scaled from 0 to 1 and enters as the pair
    (x, 1 − x), and the coefficient is then the sum of minima over the sum of maxima.

    Parameters
    ----------
    table
        Objects × columns of yes and no, categories or measurements: a pandas, polars or Arrow
        frame, a sparse matrix, an array or lists. A warning says how each was read.
    drop
        The name of a column to leave out, or several.

    Returns
    -------
    DataFrame or ndarray
        The symmetric m × m matrix: a DataFrame if the objects have names.

    Examples
    --------
    >>> similarity([[1, 1, 0], [1, 0, 0]]).tolist()
    [[-0.25, 0.25], [0.25, -0.25]]
    """
    attributes = as_attributes(table, drop)
    matrix = centre(jaccard(attributes))
    if attributes.names is None:
        return matrix
    import pandas as pd

    names = list(attributes.names)
    return pd.DataFrame(matrix, index=names, columns=names, copy=False)


def jaccard(attributes: Attributes) -> Floats:
    """The Jaccard coefficients, with zeros on the diagonal."""
    size = len(attributes)
    check_rows(size)
    table = _countable(attributes.values)
    transposed = table.T.tocsr() if is_sparse(table) else table.T
    totals = np.asarray(table.sum(axis=1), dtype=np.float64).ravel()
    scaled = attributes.scaled()
    totals += np.count_nonzero(~np.isnan(scaled), axis=1)
    matrix = _measured_overlap(scaled) if scaled.size else np.empty((size, size))
    for rows in _blocks(size):
        both = table[rows] @ transposed
        both = both.toarray() if is_sparse(both) else both
        both = both + matrix[rows] if scaled.size else both
        either = np.add(totals[rows, None], totals, out=matrix[rows])
        either -= both
        np.divide(both, np.maximum(either, 1, out=either), out=either)
    np.fill_diagonal(matrix, 0)
    return matrix


def check_rows(size: int) -> None:
    if size > MAX_ROWS:
        raise InputError(
            f"The table has {size:,} rows, and the limit is {MAX_ROWS:,}. Use a sample of them."
        )


def centre(matrix: Floats) -> Floats:
    """Double-centre a symmetric matrix in place."""
    means = matrix.mean(axis=1)
    shifts = means - means.mean() / 2
    for rows in _blocks(len(matrix)):
        # Adding the two shifts first rounds cells (i, j) and (j, i) alike.
        matrix[rows] -= shifts[rows, None] + shifts
    return matrix


def _measured_overlap(scaled: Floats) -> Floats:
    """For each two objects, the sum of the minima of (x, 1 − x). An unknown x counts as (0, 0)."""
    from scipy.spatial.distance import cdist

    unknown = np.isnan(scaled)
    whole = ~unknown.any(axis=0)
    # The smaller of two numbers is half of their sum less their distance. Where x is always
    # known, 1 − x has the same distances as x, and need not be compared.
    patchy = scaled[:, ~whole]
    points = np.nan_to_num(np.hstack([scaled[:, whole], patchy / 2, (1 - patchy) / 2]))
    points = np.ascontiguousarray(points)
    halves = np.count_nonzero(~unknown, axis=1) / 2
    overlap = np.empty((len(points), len(points)))
    for start in range(0, len(points), _OVERLAP_ROWS):
        rows, rest = slice(start, start + _OVERLAP_ROWS), slice(start, None)
        block = halves[rows, None] + halves[rest] - cdist(points[rows], points[rest], "cityblock")
        overlap[rows, rest], overlap[rest, rows] = block, block.T
    return overlap


def _countable(values: Any) -> Any:
    """The table in the smallest floats whose products count exactly."""
    rows, columns = values.shape
    table = values.astype(np.float32 if columns <= 2**24 else np.float64)
    if is_sparse(table) and table.nnz > _DENSE_FROM * rows * columns and columns <= rows:
        return table.toarray()
    return table


def _blocks(size: int) -> list[slice]:
    height = max(64, _BLOCK_CELLS // size)
    return [slice(start, start + height) for start in range(0, size, height)]
