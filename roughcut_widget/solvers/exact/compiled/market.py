"""What the stages share, and the invariant that they keep.

A row *pays* ``sign * value + price`` for a column, and wants to pay least. It keeps a *shortlist*
of columns, and a *floor*.

**The invariant.** No row would pay less than its floor for a column off its shortlist, and a row
that holds a column would pay no less for any other (in the auction, no more than epsilon less).

Prices only rise, so a floor stays true however old it is, and the matrix need be read again only
for a row whose shortlist has become dearer than its floor. Once every row holds a column, the
invariant is the proof of the optimum, and the prices are the duals.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....model.arrays import Floats, Ints

Indices = NDArray[np.uint32]

#: The most columns on a shortlist.
ROOM = 32
#: What a free row holds, and who holds a free column.
NONE = -1
#: A bid is as much work as reading this many cells of a row.
BID_WORK = 100
#: The entries of ``Market.tally``. Work is counted in cells read, or as long as that takes.
FREE, WORK, BIDS, SCANS = range(4)


class Shortlists(NamedTuple):
    """For each row, ``lengths[row]`` columns with their signed values, and the floor."""

    columns: Indices
    costs: Floats
    lengths: Ints
    floors: Floats


class Market(NamedTuple):
    """A matrix with no more rows than columns, its prices, and who holds what."""

    values: Floats
    sign: float
    prices: Floats
    lists: Shortlists
    assignment: Ints
    holder: Ints
    #: The first ``tally[FREE]`` are the rows that hold no column. The last is served first.
    free: Ints
    #: The signed value of each row's own column.
    own: Floats
    tally: NDArray[np.int64]
    #: Room for a scan to work in, and as many zeros.
    minima: Floats
    zeros: Floats


def new_market(values: Floats, maximize: bool) -> Market:
    """Zero prices, empty shortlists, and every row free."""
    height, width = values.shape
    lists = Shortlists(
        np.empty((height, ROOM), np.uint32),
        np.empty((height, ROOM)),
        np.zeros(height, np.intp),
        np.full(height, -np.inf),
    )
    return Market(
        values,
        -1.0 if maximize else 1.0,
        np.zeros(width),
        lists,
        np.full(height, NONE, np.intp),
        np.full(width, NONE, np.intp),
        np.arange(height - 1, -1, -1),
        np.zeros(height),
        np.array([height, 0, 0, 0], np.int64),
        np.zeros(width + ROOM),
        np.zeros(width + ROOM),
    )


def reopen(market: Market, prices: Floats) -> None:
    """Begin again at other prices, which may be lower: so the shortlists are forgotten."""
    market.prices[:] = prices
    market.lists.lengths[:], market.lists.floors[:] = 0, -np.inf
    market.assignment[:], market.holder[:] = NONE, NONE
    market.free[:] = np.arange(len(market.free))[::-1]
    market.tally[FREE] = len(market.free)


def list_free(market: Market) -> None:
    """Bring ``free`` and its count in line with the assignment."""
    free = np.flatnonzero(market.assignment == NONE)
    market.free[: len(free)], market.tally[FREE] = free, len(free)
