"""What a few rows tell of the whole matrix. A wrong guess costs time, and never the optimum."""

from __future__ import annotations

import numpy as np

from ....model.arrays import Bools, Floats, Ints
from .market import FREE, NONE, ROOM, Market

_ROWS = 16
# Amounts that differ by less than this share of their size are ties but for rounding.
_TIED = 2.0**-40


def is_crowded(market: Market) -> bool:
    """Whether the shortlists name fewer different columns than they would by chance."""
    width = len(market.prices)
    rows = np.random.default_rng(0).choice(width, width // 16, replace=False)
    columns = market.lists.columns[rows][_is_listed(market, rows)]
    by_chance = width * -np.expm1(-len(columns) / width)
    return bool(np.count_nonzero(np.bincount(columns)) < 0.88 * by_chance)


def largest_rise(market: Market) -> float:
    """More than any bid should raise a price by, and far less than a cell that means forbidden."""
    rows = np.arange(0, len(market.assignment), 1 + len(market.assignment) // 64)
    costs = np.where(_is_listed(market, rows), market.lists.costs[rows], np.inf)
    return 64 * float(_ordinary_regrets(costs).max(initial=0.0))


def first_epsilon(market: Market) -> float:
    """Half the lower quartile of what rows would pay beyond their best."""
    regrets = _ordinary_regrets(_paid(market, np.arange(len(market.assignment))))
    return float(regrets[len(regrets) // 4]) / 2 if len(regrets) else 0.0


def is_flat(market: Market) -> bool:
    """Whether most free rows have so many best columns that ties would fill their shortlists."""
    paid = _paid(market, market.free[: market.tally[FREE]])
    best = paid.min(axis=1, keepdims=True)
    ties = (paid <= best + _TIED * (np.abs(best) + market.prices)).sum(axis=1)
    return bool(2 * np.count_nonzero(ties >= 8) > len(ties))


def headroom(market: Market) -> float:
    """How far a typical row's floor is above what it pays."""
    gaps = market.lists.floors - market.own - market.prices[market.assignment]
    gaps = gaps[market.assignment != NONE]
    return float(np.partition(gaps, len(gaps) // 2)[len(gaps) // 2])


def twins(values: Floats) -> Ints:
    """For each row, an earlier one that has the same cells, or else itself."""
    found, seen = np.arange(len(values)), dict[bytes, int]()
    for row, cells in enumerate(values):
        first = seen.setdefault(cells[:: 1 + len(cells) // 32].tobytes(), row)
        if first != row and (cells == values[first]).all():
            found[row] = first
    return found


def _is_listed(market: Market, rows: Ints) -> Bools:
    return np.arange(ROOM) < market.lists.lengths[rows, np.newaxis]


def _paid(market: Market, rows: Ints) -> Floats:
    return market.sign * market.values[rows[:: 1 + len(rows) // _ROWS]] + market.prices


def _ordinary_regrets(paid: Floats) -> Floats:
    """What is paid beyond each row's best, sorted, less ties and all beyond a thousandfold leap."""
    best = paid.min(axis=1, keepdims=True)
    regrets = paid - best
    regrets = np.sort(regrets[(regrets > _TIED * np.abs(best)) & (regrets < np.inf)])
    leaps = np.flatnonzero(regrets[9:] / 1000 > regrets[8:-1])
    return regrets[: leaps[0] + 9] if len(leaps) else regrets
