"""Column reduction: prices at which every column is some row's best."""

import numpy as np

from ....model.arrays import Floats
from ...acceleration.intrinsics import larger
from ...acceleration.jit import kernel, uint64
from .market import Market


@kernel
def reduce_columns(market: Market, prices: Floats, first: int, last: int) -> None:
    """Raise ``prices`` until none of these rows pays less for a column than it now can."""
    lists, sign = market.lists, market.sign
    for row in range(first, last):
        best = np.inf
        for at in range(lists.lengths[row]):
            best = min(best, lists.costs[row, at])
        cells = market.values[row]
        for column in range(uint64(len(cells))):
            prices[column] = larger(prices[column], best - sign * cells[column])
