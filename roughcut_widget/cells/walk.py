"""The opening of the search on a small shop: one change at a time, so that it can be followed."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..model.arrays import Bools, Ints
from .moves import Groupings


def dealt(table: Bools, machine_cells: Ints, *, residual: bool) -> Groupings:
    """These groups of machines, with the parts dealt out to them in turn. Every cell gets one."""
    parts = table.shape[1]
    count = min(int(machine_cells.max()) + 1, parts)
    row, column = np.nonzero(table)
    cells = machine_cells[None] % count, np.arange(parts)[None] % count
    return Groupings(table, (row, column), *cells, residual)


def walk(grouping: Groupings) -> Iterator[tuple[str, Groupings]]:
    """Make the best move of a part, or else of a machine, or else the best join, while any gains.

    Parts come first, or the machines would follow parts that were only dealt to them.
    """
    while True:
        if moved := _best_move(grouping.flipped()):
            kind, grouping = "parts", moved.flipped()
        elif moved := _best_move(grouping):
            kind, grouping = "machines", moved
        else:
            efficacy = grouping.efficacy()
            kind, grouping = "join", grouping.joined(efficacy, most=1).compacted()
            if grouping.efficacy() <= efficacy:
                return
        yield kind, grouping


def _best_move(grouping: Groupings) -> Groupings | None:
    """The grouping after the move of one row that gains most. No cell loses its last row."""
    rows, columns = grouping.rows[0], grouping.columns[0]
    members = columns[:, None] == np.arange(grouping.unused)
    ones = grouping.table.astype(np.intp) @ members
    zeros = members.sum(axis=0) - ones
    home = np.arange(len(rows)), rows
    (inside,), (total,) = grouping.efficacy_terms()
    efficacies = (inside + ones - ones[home][:, None]) / np.maximum(
        total + zeros - zeros[home][:, None], 1
    )
    efficacies[np.bincount(rows)[rows] == 1] = 0
    if efficacies.max() <= inside / total:
        return None
    row, cell = np.unravel_index(efficacies.argmax(), efficacies.shape)
    return replace(grouping, rows=np.where(home[0] == row, cell, rows)[None])
