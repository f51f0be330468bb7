"""The search for the best pair, in NumPy."""

from __future__ import annotations

import numpy as np

from ...model.arrays import Floats
from .run import Run


class PairSearch:
    """Finds the best pair with a few row scans for each exchange, in place of m of them.

    ``bound[s]`` is never below row s's best increment with a later row. An exchange changes only
    the pairs that hold one of its two rows, so those two are scanned and may raise other bounds.
    A bound left too high is put right only when it comes out on top.

    Parameters
    ----------
    run
        Its assignment is read as it changes. Call ``exchanged`` after each exchange.
    columns
        The transpose of the matrix. A copy is quicker to scan than the default, a view.
    bound
        Bounds that are already known.
    """

    def __init__(
        self, run: Run, columns: Floats | None = None, bound: Floats | None = None
    ) -> None:
        size = len(run.values)
        self.scans = 0
        self.own = run.values[np.arange(size), run.assignment]
        self._values, self._assignment = run.values, run.assignment
        self._columns = run.values.T if columns is None else columns
        self._maximize, self._tolerance = run.sign > 0, run.options.tolerance
        self.bound = np.full(size, -np.inf) if bound is None else bound
        if bound is None:
            for row in range(size - 1):
                self._rescan(row)

    def best(self) -> tuple[int, int, bool]:
        """The best pair by the tie rule, and whether there is any candidate."""
        bound, tolerance = self.bound, self._tolerance
        while True:
            # The largest increment lies between this pair's and the ceiling. Mostly that settles
            # the matter, so rows that tie but for rounding need not be scanned to find it.
            ceiling = bound.item(bound.argmax())
            floor = ceiling - 2 * tolerance
            if found := self._first_pair(floor):
                s, t, increment = found
                is_best = increment >= ceiling - tolerance and increment - tolerance >= floor
                if is_best and (increment >= -tolerance or ceiling < -tolerance):
                    return s, t, increment >= -tolerance
                return self._best_by_the_letter()

    def exchanged(self, s: int, t: int) -> None:
        """Take note that rows s and t have swapped their columns."""
        for row in (s, t):
            self.own[row] = self._values[row, self._assignment[row]]
        for row in (s, t):
            self._scan_all(row)

    def _best_by_the_letter(self) -> tuple[int, int, bool]:
        """Find the largest increment itself, and then the first pair within the tolerance."""
        while True:
            row = int(self.bound.argmax())
            largest = self.bound.item(row)
            self._rescan(row)
            if self.bound[row] == largest:
                break
        while not (found := self._first_pair(largest - self._tolerance)):
            pass
        return found[0], found[1], largest >= -self._tolerance

    def _first_pair(self, floor: float) -> tuple[int, int, float] | None:
        """The first pair that reaches ``floor``, or ``None`` after lowering a bound that misled."""
        s = int((self.bound >= floor).argmax())
        increments = self._rescan(s)
        if self.bound[s] < floor:
            return None
        ahead = int((increments >= floor).argmax())
        return s, s + 1 + ahead, increments.item(ahead)

    def _rescan(self, row: int) -> Floats:
        """A row's increments with the later rows. Its bound becomes the best of them."""
        increments = self._scan(row, row + 1)
        # On short rows argmax is several times as quick as max.
        self.bound[row] = increments[increments.argmax()]
        return increments

    def _scan_all(self, row: int) -> Floats:
        """As ``_rescan``, and raise the earlier rows' bounds to their pairs with this row."""
        increments = self._scan(row, 0)
        earlier, later = self.bound[:row], increments[row + 1 :]
        np.maximum(earlier, increments[:row], out=earlier)
        if len(later):
            self.bound[row] = later[later.argmax()]
        return later

    def _scan(self, row: int, first: int) -> Floats:
        """The increments of ``row`` with each row from ``first`` on."""
        self.scans += 1
        # Column offsets cancel in an increment, so the search reads the original matrix.
        # Subtracting before picking reads the row in order, which is twice as quick from memory.
        increments: Floats = (self._values[row] - self.own[row]).take(self._assignment[first:])
        increments += self._columns[self._assignment[row], first:] - self.own[first:]
        return increments if self._maximize else np.negative(increments, out=increments)
