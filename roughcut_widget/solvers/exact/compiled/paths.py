"""Shortest augmenting paths: Dijkstra's search from a free row to the nearest free column.

It follows the shortlists. A row's floor stands in for all its other columns, and waits in a queue
of its own. Only if that comes up is the row scanned, and only if it comes up again are all the
row's columns followed.
"""

from typing import NamedTuple

import numpy as np

from ....model.arrays import Floats, Ints
from ...acceleration.jit import inlined, int64, kernel, uint64
from .heap import Heap, lift, new_heap, pop
from .market import FREE, NONE, WORK, Market
from .scanning import rescan
from .vectors import LANES, at_most, lowest_bit

# Settling a column takes about as long as reading this many cells of a row.
_COLUMN_WORK = 200
# A way that is shorter by this share of its numbers only ties. Ties can be most of a row.
_ROUNDING = 2.0**-51


class Search(NamedTuple):
    """Room for one search. Between searches every distance is infinite."""

    distance: Floats
    #: Price less distance, which lets one vector test find the columns that a row brings nearer.
    margin: Floats
    #: The row from which each column was reached.
    via: Ints
    reached: Ints
    #: For each row reached, the distance to a column less what the row pays for it.
    base: Floats
    columns: Heap
    #: Twice the row, plus one once it has been scanned in this search.
    floors: Heap
    #: For each row, the first that has the same cells, as far as is known.
    twin: Ints
    #: For each such first row, the last search that followed all the columns of one of its twins.
    followed: Ints


def new_search(height: int, width: int) -> Search:
    return Search(
        distance=np.full(width, np.inf),
        margin=np.full(width, -np.inf),
        via=np.zeros(width, np.intp),
        reached=np.zeros(width, np.intp),
        base=np.zeros(height),
        columns=new_heap(width),
        floors=new_heap(2 * height),
        twin=np.arange(height),
        followed=np.full(height, NONE, np.intp),
    )


class _Progress(NamedTuple):
    """The nearest free column so far and its distance, and the columns queued and reached."""

    end: int
    nearest: float
    queued: int
    reached: int


@kernel
def augment(market: Market, search: Search, is_flat: bool, until: int) -> None:
    """Give free rows their columns, until none is left or the work reaches ``until``.

    With ``is_flat``, ties are known to overflow the shortlists, so no row is scanned for a new one.
    """
    tally = market.tally
    while tally[FREE] and tally[WORK] < until:
        tally[FREE] -= 1
        end, nearest, _, reached = _search(market, search, is_flat, market.free[tally[FREE]])
        for column in search.reached[:reached]:
            market.prices[column] += max(nearest - search.distance[column], 0.0)
            search.distance[column], search.margin[column] = np.inf, -np.inf
        while end != NONE:
            row = market.holder[end] = search.via[end]
            market.own[row] = market.sign * market.values[row, end]
            market.assignment[row], end = end, market.assignment[row]


@inlined
def _search(market: Market, search: Search, is_flat: bool, row: int) -> _Progress:
    """Search from a free row. ``now`` is the distance that the search has come to."""
    lists, prices, columns, floors = market.lists, market.prices, search.columns, search.floors
    at = _Progress(NONE, np.inf, 0, 0)
    search.base[row], now = 0.0, -np.inf
    waiting, scans, stamp = 0, 0, market.tally[WORK]
    market.tally[WORK] += _COLUMN_WORK
    while True:
        base = search.base[row]
        if scans < 2:
            for place in range(lists.lengths[row]):
                column = lists.columns[row, place]
                paid = lists.costs[row, place] + prices[column]
                at = _reach(market, search, at, row, column, max(base + paid, now))
            if base + lists.floors[row] < at.nearest:
                lift(floors, waiting, 2 * row + scans, max(base + lists.floors[row], now))
                waiting += 1
        elif search.followed[search.twin[row]] != stamp:
            # Twins pay the same for everything, so the one that was reached first does best.
            search.followed[search.twin[row]] = stamp
            at = _follow_all(market, search, at, row, now)

        to_column = columns.keys[0] if at.queued else np.inf
        to_floor = floors.keys[0] if waiting else np.inf
        now = min(to_column, to_floor)
        if now + 4 * _ROUNDING * abs(base) >= at.nearest:
            return at
        if to_column <= to_floor:
            at = _Progress(at.end, at.nearest, at.queued - 1, at.reached)
            column = pop(columns, at.queued)
            row, scans = market.holder[column], 0
            search.base[row] = now - (market.own[row] + prices[column])
            market.tally[WORK] += _COLUMN_WORK
        else:
            waiting -= 1
            item = pop(floors, waiting)
            row, scans = item >> 1, 2 if is_flat else (item & 1) + 1
            if scans == 1:
                rescan(market, row)


@inlined
def _follow_all(market: Market, search: Search, at: _Progress, row: int, now: float) -> _Progress:
    cells, sign, prices, base = market.values[row], market.sign, market.prices, search.base[row]
    market.tally[WORK] += len(cells)
    for block in range(0, len(cells), LANES):
        # The last block overlaps the one before, which does no harm.
        first = min(block, len(cells) - LANES)
        bits = at_most(cells, sign, search.margin, first, -base - _ROUNDING * abs(base))
        bits &= at_most(cells, sign, prices, first, at.nearest - base - _ROUNDING * abs(base))
        while bits:
            column = uint64(first + lowest_bit(bits))
            bits &= bits - 1
            paid = sign * cells[column] + prices[column]
            at = _reach(market, search, at, row, column, max(base + paid, now))
    return at


@inlined
def _reach(
    market: Market, search: Search, at: _Progress, row: int, column: int, distance: float
) -> _Progress:
    """Note a way to a column, if it is the shortest so far and could still matter."""
    known = search.distance[column]
    if distance >= min(known, at.nearest):
        return at
    search.via[column] = row
    if market.holder[column] == NONE:
        return _Progress(int64(column), distance, at.queued, at.reached)
    price = market.prices[column]
    search.distance[column] = distance
    search.margin[column] = price - distance + _ROUNDING * (price + abs(distance))
    is_new = known == np.inf
    search.reached[at.reached] = column
    place = at.queued if is_new else int64(search.columns.places[column])
    lift(search.columns, place, column, distance)
    return _Progress(at.end, at.nearest, at.queued + is_new, at.reached + is_new)
