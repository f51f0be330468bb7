"""Reading a row of the matrix, to give it a new shortlist and floor.

A *block* is 32 columns side by side, and a *span* is eight blocks. A *strand* is one lane of a
span: columns j, j + 32, and so on. One sweep finds the minimum of each strand. Those give the
minimum of each lane, of which one of the lower is the floor, and tell which strands reach it.
"""

import numpy as np

from ....model.arrays import Floats
from ...acceleration.intrinsics import size_bits
from ...acceleration.jit import helper, inlined, kernel, uint64
from .market import NONE, ROOM, SCANS, WORK, Indices, Market
from .vectors import LANES, at_most, lane_minima, lowest_bit, ranked

# The floor is this lane's minimum, counting from the least. That lists about 18 columns.
_RANK = 14
# Of the columns that tie with the floor, this many are listed.
_TIES = 14
# Rows start their sweeps at unrelated columns, or all would list the same ties.
_STRIDE = 2654435761
# A scan takes about as long as reading its row and this many cells more.
_SCAN_WORK = 1500
_DEPTH = 8
_SPAN = _DEPTH * LANES


@kernel
def scan_rows(market: Market, minima: Floats, copy: Floats, first: int, last: int) -> float:
    """Scan the rows from ``first`` up to ``last``. They may be unchecked.

    If ``copy`` has rows, they are filled on the way. Returns the largest absolute value copied,
    or NaN if there is one.
    """
    largest = 0
    for row in range(first, last):
        cells = market.values[row]
        for left in range(0, len(cells), _SPAN):
            # Span by span, so that the arithmetic is done while the next cells are on their way.
            _fold(market, minima, row, left)
            if len(copy):
                for column in range(uint64(left), uint64(min(left + _SPAN, len(cells)))):
                    copy[uint64(row), column] = cells[column]
                    largest = max(largest, size_bits(cells[column]))
        _shortlist(market, minima, row, row)
    return np.int64(largest).view(np.float64)


@kernel
def copy_rows(values: Floats, copy: Floats) -> float:
    """Copy and measure as ``scan_rows`` does, for a matrix that is to be scanned later."""
    largest = 0
    for row in range(uint64(len(values))):
        for column in range(uint64(values.shape[1])):
            copy[row, column] = values[row, column]
            largest = max(largest, size_bits(values[row, column]))
    return np.int64(largest).view(np.float64)


@inlined
def rescan(market: Market, row: int) -> None:
    """Renew a row's shortlist at today's prices. Its best column is then on the list."""
    market.tally[SCANS] += 1
    market.tally[WORK] += len(market.prices) + _SCAN_WORK
    for left in range(0, len(market.prices), _SPAN):
        _fold(market, market.minima, row, left)
    _shortlist(market, market.minima, row, row + market.tally[SCANS] * 7919)


@inlined
def _fold(market: Market, minima: Floats, row: int, left: int) -> None:
    """Put in ``minima`` the least paid in each strand of the span that starts at ``left``."""
    cells, sign, prices = market.values[row], market.sign, market.prices
    depth, at = min(_DEPTH, (len(cells) - left) // LANES), left // _DEPTH
    lane_minima(cells, sign, prices, left, depth, minima, at)
    for column in range(left + depth * LANES, min(left + _SPAN, len(cells))):
        strand = at + column % LANES
        minima[strand] = min(minima[strand], sign * cells[column] + prices[column])


@helper
def _shortlist(market: Market, minima: Floats, row: int, seed: int) -> None:
    """Choose a row's floor from the minima of its strands, and list the columns below it."""
    cells, sign, prices, lists = market.values[row], market.sign, market.prices, market.lists
    columns, costs, zeros = lists.columns[row], lists.costs[row], market.zeros
    spans = (len(cells) + _SPAN - 1) // _SPAN
    lane_minima(minima, 1.0, zeros, 0, spans, costs, 0)
    floor = limit = ranked(costs, _RANK)
    least = np.inf
    for lane in range(LANES):
        least = min(least, costs[lane])

    # Only the strands that reach the floor are read again, and they are still in the cache.
    start = seed * _STRIDE % len(cells)
    span, later = start // _SPAN, -1 << start % LANES
    length = ties = 0
    for turn in range(spans + 1):
        strands = at_most(minima, 1.0, zeros, span * LANES, limit)
        strands &= later if turn == 0 else ~later if turn == spans else -1
        while strands and limit >= least:
            first = span * _SPAN + lowest_bit(strands)
            strands &= strands - 1
            found = 0
            for depth in range(_DEPTH):
                column = uint64(min(first + depth * LANES, len(cells) - 1))
                is_low = sign * cells[column] + prices[column] <= limit
                found |= (is_low & (first + depth * LANES < len(cells))) << depth
            while found:
                column = uint64(first + lowest_bit(found) * LANES)
                found &= found - 1
                if length == ROOM:
                    length, floor = _halved(cells, sign, prices, columns, costs)
                    limit, ties = floor, 0
                paid = sign * cells[column] + prices[column]
                if paid == floor:
                    ties += 1
                    # Where the best columns all tie, it is worth looking on for one that is free.
                    is_wanted = floor > least or market.holder[column] == NONE
                    if ties > _TIES and not is_wanted:
                        continue
                    if ties >= _TIES and is_wanted and limit == floor:
                        limit, paid = np.nextafter(floor, -np.inf), -np.inf
                columns[length] = column
                length += paid <= limit
        span = span + 1 if span + 1 < spans else 0
    for at in range(length):
        costs[at] = sign * cells[columns[at]]
    lists.lengths[row], lists.floors[row] = length, floor


@inlined
def _halved(
    cells: Floats, sign: float, prices: Floats, columns: Indices, paid: Floats
) -> tuple[int, float]:
    """Keep the cheaper half of a full shortlist. Returns its length and the new floor."""
    for at in range(ROOM):
        paid[at] = sign * cells[columns[at]] + prices[columns[at]]
    floor = ranked(paid, ROOM // 2)
    length = ties = 0
    for at in range(ROOM):
        ties += paid[at] == floor
        if paid[at] < floor or (paid[at] == floor and ties <= ROOM // 4):
            columns[length] = columns[at]
            length += 1
    return length, floor
