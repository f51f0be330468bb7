"""Seating by ties: where rows have many best columns, those with the fewest choose first.

If the rows' sets of best columns are nested, as in a triangular matrix, this seats every row
that can be seated, where each path would have to read most of the matrix.
"""

import numpy as np

from ....model.arrays import Ints
from ...acceleration.jit import kernel, uint64
from .market import Market
from .vectors import LANES, lane_minima


@kernel
def count_ties(market: Market, counts: Ints, first: int, last: int) -> None:
    """Count each of these rows' best columns, and note in ``own`` what it would pay for one."""
    sign, prices, width = market.sign, market.prices, len(market.prices)
    for row in range(first, last):
        cells, best, count = market.values[row], np.inf, 0
        lane_minima(cells, sign, prices, 0, width // LANES, market.minima, 0)
        for lane in range(LANES):
            last_block = sign * cells[width - 1 - lane] + prices[width - 1 - lane]
            best = min(best, market.minima[lane], last_block)
        for column in range(uint64(width)):
            count += sign * cells[column] + prices[column] <= best
        market.own[row], counts[row] = best, count
