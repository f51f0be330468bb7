"""Many groupings of one machine × part table at once, and the moves that improve them.

Machines and parts play the same role in grouping efficacy, so the code speaks of rows and columns,
and ``flipped`` swaps the two. Scores are integers, so no choice depends on rounding.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from ..model.arrays import Bools, Floats, Ints

# Scores are multiples of this, which leaves room below them for a random tie-break.
_TIES = 64
_NEVER = 2**61


@dataclass(frozen=True, eq=False)
class Groupings:
    """A batch of groupings.

    Attributes
    ----------
    table
        Rows × columns.
    ones
        The rows and the columns of the table's ones.
    rows, columns
        The cell of each row and of each column, one grouping a line.
    residual
        Whether a cell may have only rows or only columns.
    """

    table: Bools
    ones: tuple[Ints, Ints]
    rows: Ints
    columns: Ints
    residual: bool

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def unused(self) -> int:
        """A cell number above all that are in use."""
        return int(max(self.rows.max(), self.columns.max())) + 1

    def flipped(self) -> Groupings:
        return Groupings(self.table.T, self.ones[::-1], self.columns, self.rows, self.residual)

    def take(self, lines: Ints | list[int]) -> Groupings:
        return replace(self, rows=self.rows[lines], columns=self.columns[lines])

    def updated(self, others: Groupings, where: Bools) -> Groupings:
        return replace(
            self,
            rows=np.where(where[:, None], others.rows, self.rows),
            columns=np.where(where[:, None], others.columns, self.columns),
        )

    def efficacy_terms(self) -> tuple[Ints, Ints]:
        """The numerator and the denominator of each grouping's efficacy."""
        (row, column), width = self.ones, self.unused
        inside = (self.rows[:, row] == self.columns[:, column]).sum(axis=1)
        area = (_sizes(self.rows, width) * _sizes(self.columns, width)).sum(axis=1)
        return inside, np.maximum(len(row) + area - inside, 1)

    def efficacies(self) -> Floats:
        inside, total = self.efficacy_terms()
        return inside / total

    def efficacy(self) -> Fraction:
        """The first grouping's efficacy, exactly."""
        inside, total = self.efficacy_terms()
        return Fraction(int(inside[0]), int(total[0]))

    def compacted(self) -> Groupings:
        """The same groupings with no gaps in the numbers, and one cell for each residual kind."""
        width = self.unused
        row_sizes, column_sizes = _sizes(self.rows, width), _sizes(self.columns, width)
        whole = (row_sizes > 0) & (column_sizes > 0)
        numbers, spare = whole.cumsum(axis=1) - 1, whole.sum(axis=1, keepdims=True)
        rows = np.take_along_axis(np.where(whole, numbers, spare), self.rows, axis=1)
        spare = rows.max(axis=1, keepdims=True) + 1
        columns = np.take_along_axis(np.where(whole, numbers, spare), self.columns, axis=1)
        return replace(self, rows=rows, columns=columns)

    def rows_placed(
        self, efficacy: Fraction, random: np.random.Generator, keep: Bools | bool = True
    ) -> Groupings:
        """Put each row in its best cell, with a one worth 1 and a zero worth ``-efficacy``.

        A grouping beats that efficacy just when its cells are worth more than ``efficacy`` times
        the number of ones. The worth is a sum over rows, so all of them can choose at once.

        Unless cells may be residual, rows go only to cells with columns, and in the groupings
        marked ``keep`` each such cell holds on to the row that loses least by staying. So placing
        the rows and then, with ``keep``, the columns makes any grouping lawful.
        """
        (count, height), width = self.rows.shape, self.unused + 1
        row, column = self.ones
        starts = np.arange(0, count * height * width, width).reshape(count, height)
        slots = starts[:, row] + self.columns[:, column]
        scores = np.bincount(slots.ravel(), minlength=count * height * width).astype(
            np.int64, copy=False
        )
        scores *= (efficacy.numerator + efficacy.denominator) * _TIES
        sizes = _sizes(self.columns, width)
        costs = random.integers(_TIES, size=sizes.shape) + sizes * np.int64(
            efficacy.numerator * _TIES
        )
        if not self.residual:
            costs[sizes == 0] = _NEVER
        by_cell = scores.reshape(count, height, width)
        by_cell -= costs[:, None, :]
        rows = by_cell.argmax(axis=2)
        if not self.residual:
            losses = scores[starts + rows] - scores[starts + self.rows]
            held = _least_in_each_cell(self.rows, losses, (sizes > 0) & np.reshape(keep, (-1, 1)))
            rows.flat[held] = self.rows.flat[held]
        return replace(self, rows=rows)

    def columns_placed(
        self, efficacy: Fraction, random: np.random.Generator, keep: Bools | bool = True
    ) -> Groupings:
        return self.flipped().rows_placed(efficacy, random, keep).flipped()

    def joined(self, efficacy: Fraction, most: int | None = None) -> Groupings:
        """The first grouping, with each pair of cells joined that is worth more as one.

        Moving members one at a time can't mend a large cell that was cut into two halves.
        """
        (row, column), width = self.ones, self.unused
        rows, columns = self.rows[0], self.columns[0]
        pairs, ones = np.unique(
            np.minimum(rows[row], columns[column]) * width + np.maximum(rows[row], columns[column]),
            return_counts=True,
        )
        first, second = np.divmod(pairs, width)
        heights, lengths = (np.bincount(cells, minlength=width) for cells in (rows, columns))
        area = heights[first] * lengths[second] + heights[second] * lengths[first]
        gains = (ones * efficacy.denominator - (area - ones) * efficacy.numerator) * (
            first < second
        )
        numbers, free = np.arange(width), np.ones(width, dtype=bool)
        for pair in np.argsort(-gains, kind="stable")[: np.count_nonzero(gains > 0)][:most]:
            both = [first[pair], second[pair]]
            if free[both].all():
                numbers[both], free[both] = both[0], False
        return replace(self, rows=numbers[rows][None], columns=numbers[columns][None])

    def shaken(self, random: np.random.Generator) -> Groupings:
        """Each grouping after a random few of four upsets. The result need not be lawful."""
        (count, height), length = self.rows.shape, self.columns.shape[1]
        lines, new = np.arange(count), self.unused

        def chance(share: float) -> Bools:
            return random.random((count, 1)) < share

        def any_of(cells: Ints) -> Ints:
            return np.take_along_axis(cells, random.integers(cells.shape[1], size=(count, 1)), 1)

        # Close a cell: its columns scatter, or all join one other cell.
        elsewhere = self.columns[lines[:, None], random.integers(length, size=(count, length))]
        closed = np.where(chance(0.5), any_of(self.columns), any_of(self.rows))
        heirs = np.where(chance(0.5), elsewhere, elsewhere[:, :1])
        columns = np.where(chance(0.3) & (self.columns == closed), heirs, self.columns)

        # Send a few columns astray.
        astray = random.random((count, length)) * length < random.uniform(1, 5, (count, 1))
        columns = np.where(chance(0.5) & astray, elsewhere, columns)

        # Copy a cell from another grouping.
        donors = self.take(random.choice(lines, size=count))
        copied = np.where(chance(0.3), any_of(donors.rows), -1)
        rows = np.where(donors.rows == copied, new + 1, self.rows)
        columns = np.where(donors.columns == copied, new + 1, columns)

        # Open a cell around a one, with a share of that row's other columns.
        pick = random.integers(len(self.ones[0]), size=count)
        row, column = self.ones[0][pick], self.ones[1][pick]
        taken = self.table[row] & (random.random((count, length)) < random.random((count, 1)))
        taken[lines, column] = True
        opened = chance(0.5)
        rows = np.where(opened & (np.arange(height) == row[:, None]), new, rows)
        return replace(self, rows=rows, columns=np.where(opened & taken, new, columns))


def _slots(cells: Ints, width: int) -> Ints:
    """A number for each member's cell that no other grouping shares."""
    return (cells + width * np.arange(len(cells))[:, None]).ravel()


def _sizes(cells: Ints, width: int) -> Ints:
    return np.bincount(_slots(cells, width), minlength=len(cells) * width).reshape(-1, width)


def _least_in_each_cell(cells: Ints, losses: Ints, wanted: Bools) -> Ints:
    """The flat position of one member with the least loss, for each wanted cell that has any."""
    slots, losses = _slots(cells, wanted.shape[1]), losses.ravel()
    least = np.full(wanted.size, _NEVER, dtype=np.int64)
    np.minimum.at(least, slots, losses)
    tied = np.flatnonzero((losses == least[slots]) & wanted.ravel()[slots])
    member = np.full(wanted.size, -1)
    np.maximum.at(member, slots[tied], tied)
    return member[member >= 0]
