"""The proof of an optimum: a number for each row and each column, whose sums no cell betters."""

from __future__ import annotations

import numpy as np

from ...model.arrays import Floats, Ints, frozen
from ...model.problem import Problem

# Each comparison forgives this share of its numbers, or rounding could raise prices for ever.
_SLACK = 2.0**-48


class Duals:
    """What ``State.duals`` calls. Prices that the solver did not leave are found on first use.

    >>> from roughcut_widget.model.checks import as_problem
    >>> u, v = Duals(as_problem([[1, 5], [2, 9]]), np.array([1, 0]), maximize=False)()
    >>> u.tolist(), v.tolist()
    ([5.0, 6.0], [-4.0, 0.0])
    """

    def __init__(
        self, problem: Problem, assignment: Ints, maximize: bool, prices: Floats | None = None
    ) -> None:
        self._problem, self._assignment, self._prices = problem, assignment, prices
        self._sign = -1.0 if maximize else 1.0

    def __call__(self) -> tuple[Floats, Floats]:
        problem, assignment = self._problem, self._assignment
        if self._prices is None:
            # A spare column is left at a price of zero, so the dummy rows need no look.
            real = problem.block if problem.dummy_rows else problem.values
            self._prices = least_prices(real, assignment[: len(real)], self._sign)
        v = 0.0 - self._sign * self._prices
        return frozen(problem.cells(np.arange(len(v)), assignment) - v[assignment]), frozen(v)


def least_prices(values: Floats, assignment: Ints, sign: float) -> Floats:
    """The lowest prices at which no row of an optimal assignment would rather be elsewhere.

    A row pays ``sign * value + price``. This is Bellman and Ford's method: each row raises the
    columns that tempt it, and their holders then look again.
    """
    size = len(values)
    own = sign * values[np.arange(size), assignment]
    prices, is_due = np.zeros(values.shape[1]), np.ones(values.shape[1], bool)
    for sweep in range(size):
        # Should rounding still feed on itself round a cycle, a wider slack starves it.
        slack = _SLACK * 2 ** min(sweep // 16, 6)
        # Sweeping up and down the prices in turn carries a rise along a whole chain at once.
        rows = np.argsort(prices[assignment], kind="stable")[:: 1 if sweep % 2 else -1]
        for row, column in zip(rows.tolist(), assignment[rows].tolist(), strict=True):
            if is_due[column]:
                paid = own[row] + prices[column]
                needed = paid - values[row] if sign > 0 else paid + values[row]
                tempting = np.flatnonzero(needed > prices + slack * (abs(paid) + prices[column]))
                prices[tempting], is_due[tempting] = needed[tempting], True
                is_due[column] = False
        if not is_due[assignment].any():
            break
    return prices
