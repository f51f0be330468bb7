"""Seeded makers of matrices and tables of any size."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..model.arrays import Ints
from ..model.cycles import renumbered
from ..model.errors import InputError
from .draws import Draws, whole_number

if TYPE_CHECKING:
    import pandas as pd

_MOST = 20_000


def random_matrix(size: int, *, seed: int | str = 0) -> Ints:
    """A square matrix of whole numbers: 1 to 9 up to ten rows, and 1 to 99 beyond.

    Parameters
    ----------
    size
        The number of rows.
    seed
        A whole number or text. The same seed gives the same matrix on every machine.

    Examples
    --------
    >>> random_matrix(4, seed=1).shape
    (4, 4)
    """
    size = whole_number("size", size, 1, _MOST)
    draws = Draws(seed, "matrix")
    matrix = np.empty((size, size), dtype=np.intp)
    for row in matrix:
        # With single digits, nearly every step on a larger matrix would be a tie.
        row[:] = draws.integers(1, 9 if size <= 10 else 99, size)
    return matrix


def planted(
    objects: int = 30,
    attributes: int = 24,
    clusters: int = 3,
    *,
    noise: float = 0.1,
    seed: int | str = 0,
) -> pd.DataFrame:
    """A shuffled table of 0s and 1s with clusters hidden in it. ``planted_labels`` tells which.

    The objects and the attributes are shared evenly among the clusters. An object has just its
    own cluster's attributes, until noise flips some cells.

    Parameters
    ----------
    objects, attributes, clusters
        The number of rows, of columns and of clusters.
    noise
        The chance that a cell is flipped. At 0.5 no trace of the clusters is left.
    seed
        A whole number or text. The same seed gives the same table on every machine.

    Examples
    --------
    >>> planted(6, 4, 2, noise=0).sum(axis=1).tolist()
    [2, 2, 2, 2, 2, 2]
    """
    blocks = _Blocks(noise, seed, objects=objects, attributes=attributes, clusters=clusters)
    return blocks.table("Object {}", "A{}")


def planted_labels(
    objects: int = 30,
    attributes: int = 24,
    clusters: int = 3,
    *,
    noise: float = 0.1,
    seed: int | str = 0,
) -> Ints:
    """The true cluster of each row of ``planted`` with the same arguments.

    Clusters are numbered in order of first member, as in ``State.labels``.

    Examples
    --------
    >>> np.bincount(planted_labels(30, 24, 3)).tolist()
    [10, 10, 10]
    """
    blocks = _Blocks(noise, seed, objects=objects, attributes=attributes, clusters=clusters)
    return renumbered(blocks.of_rows)


def machine_shop(
    machines: int = 12,
    parts: int = 18,
    cells: int = 3,
    *,
    noise: float = 0.08,
    seed: int | str = 0,
) -> pd.DataFrame:
    """A shuffled machines × parts table, with a 1 where a part visits a machine.

    Parameters
    ----------
    machines, parts, cells
        The number of rows, of columns and of hidden cells.
    noise
        The chance that a part skips a machine of its own cell, or visits one of another.
    seed
        A whole number or text. The same seed gives the same table on every machine.

    Examples
    --------
    >>> shop = machine_shop()
    >>> shop.shape, shop.index[0], shop.columns[0]
    ((12, 18), 'Machine 1', 'Part 1')
    """
    blocks = _Blocks(noise, seed, machines=machines, parts=parts, cells=cells)
    return blocks.table("Machine {}", "Part {}")


class _Blocks:
    """Rows and columns dealt into blocks. ``counts`` come under the names that errors use."""

    def __init__(self, noise: float, seed: int | str, **counts: int) -> None:
        row_word, column_word, block_word = counts
        rows = whole_number(row_word, counts[row_word], 1, _MOST)
        columns = whole_number(column_word, counts[column_word], 1, _MOST)
        why = f", since there can't be more {block_word} than {row_word} or {column_word}"
        blocks = whole_number(block_word, counts[block_word], 1, min(rows, columns), why)
        if not isinstance(noise, int | float | np.floating) or not 0 <= noise <= 1:
            raise InputError(f"noise is {noise!r}. Pass the chance of a flip, from 0 to 1.")
        self._noise = noise
        self._draws = Draws(seed, block_word)
        self.of_rows = self._draws.order(rows) % blocks
        self.of_columns = self._draws.order(columns) % blocks

    def table(self, row_name: str, column_name: str) -> pd.DataFrame:
        cells = np.empty((len(self.of_rows), len(self.of_columns)), dtype=np.intp)
        for row, block in zip(cells, self.of_rows, strict=True):
            row[:] = (self.of_columns == block) ^ (self._draws.fractions(len(row)) < self._noise)
        import pandas as pd

        return pd.DataFrame(
            cells,
            index=[row_name.format(n + 1) for n in range(len(self.of_rows))],
            columns=[column_name.format(n + 1) for n in range(len(self.of_columns))],
            copy=False,
        )
