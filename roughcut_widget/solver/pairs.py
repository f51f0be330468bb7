"""The search for the best pair, in NumPy."""

from __future__ import annotations

import numpy as np

from .arrays import Floats, Ints


class PairSearch:
    """Keeps a bound on each row's best increment, so that an exchange costs a few row scans."""

    def __init__(self, values: Floats, assignment: Ints, sign: float, tolerance: float) -> None:
        size = len(values)
        self.scans = 0
        self._values, self._assignment = values, assignment
        self._sign, self._tolerance = sign, tolerance
        self._own = values[np.arange(size), assignment]
        self._bound = np.empty(size)
        for row in range(size):
            self._scan(row)

    def best(self) -> tuple[int, int, bool]:
        """The best pair by the tie rule, and whether there is any candidate."""
        bound = self._bound
        while True:
            row = int(bound.argmax())
            largest = bound[row]
            if self._scan(row).max() == largest:
                break
        enough = largest - self._tolerance
        while True:
            s = int((bound >= enough).argmax())
            increments = self._scan(s)
            if bound[s] >= enough:
                return s, int((increments >= enough).argmax()), bool(largest >= -self._tolerance)

    def exchanged(self, s: int, t: int) -> None:
        """Take note that rows s and t have swapped their columns in the assignment."""
        for row in (s, t):
            self._own[row] = self._values[row, self._assignment[row]]
        for row in (s, t):
            np.maximum(self._bound, self._scan(row), out=self._bound)

    def _scan(self, row: int) -> Floats:
        self.scans += 1
        increments: Floats = self._values[row].take(self._assignment) - self._own[row]
        increments += self._values[:, self._assignment[row]] - self._own
        increments *= self._sign
        increments[row] = -np.inf
        self._bound[row] = increments.max()
        return increments
