"""First choices: where rows seldom want the same column, each needs only its best one.

That is a shortlist of one, with the floor at the same height. It costs little more than the copy.
"""

import numpy as np

from ....model.arrays import Floats, Ints
from ...acceleration.intrinsics import larger, size_bits
from ...acceleration.jit import inlined, kernel, uint64
from .market import NONE, Market
from .vectors import LANES, at_most, lowest_bit

# A row is read in pieces, so that only the piece with the best cell need be read again.
_PIECE = 512


@kernel
def choose(market: Market, copy: Floats, first: int, last: int) -> float:
    """List each row's best column at zero prices. It copies and returns as ``scan_rows`` does."""
    largest, sign, lists = 0, market.sign, market.lists
    for row in range(first, last):
        cells, best, start = market.values[row], np.inf, 0
        for left in range(0, len(cells), _PIECE):
            gain = -np.inf
            for column in range(uint64(left), uint64(min(left + _PIECE, len(cells)))):
                cell = cells[column]
                gain, largest = larger(gain, -sign * cell), max(largest, size_bits(cell))
                if len(copy):
                    copy[uint64(row), column] = cell
            # Ties go to the diagonal, which keeps the rows apart.
            is_home = left <= row < left + _PIECE
            if -gain < best or (is_home and -gain == best):
                best, start = -gain, row if is_home else left
        lists.columns[row, 0] = max(_next_best(market, row, start, market.zeros, best), 0)
        lists.costs[row, 0] = lists.floors[row] = market.own[row] = best
        lists.lengths[row] = 1
    return np.int64(largest).view(np.float64)


@kernel
def seat(market: Market, rows: Ints, starts: Ints, closed: Floats) -> None:
    """Give each row the next free column from its start for which it pays ``own``, if there is one.

    ``closed`` is the prices, and becomes infinite for each column that is taken.
    """
    for row in rows:
        column = _next_best(market, row, starts[row], closed, market.own[row])
        if column != NONE:
            market.assignment[row], market.holder[column] = column, row
            market.own[row], closed[column] = market.sign * market.values[row, column], np.inf


@inlined
def _next_best(market: Market, row: int, start: int, prices: Floats, best: float) -> int:
    """A column for which the row pays at most ``best``, looking from ``start`` and round again."""
    cells, width = market.values[row], len(market.prices)
    if market.sign * cells[start] + prices[start] <= best:
        return start
    for low, high in ((start, width), (0, start)):
        for block in range(low, high, LANES):
            first = min(block, width - LANES)
            bits = at_most(cells, market.sign, prices, first, best)
            if bits != 0:
                return first + lowest_bit(bits)
    return NONE
