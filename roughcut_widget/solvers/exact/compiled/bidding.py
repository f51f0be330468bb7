"""Bidding: a free row takes its best column, and raises the price until another is as good.

With no epsilon this is Jonker and Volgenant's augmenting row reduction. With one it is a phase
of Bertsekas's auction.
"""

import numpy as np

from ...acceleration.jit import inlined, kernel
from .market import BID_WORK, BIDS, FREE, NONE, WORK, Market
from .scanning import rescan


@inlined
def _two_best(market: Market, row: int) -> tuple[int, float, float]:
    """The place on its shortlist of a row's best column, what it pays there, and at the next."""
    lists = market.lists
    place, best, second = 0, np.inf, np.inf
    for at in range(lists.lengths[row]):
        paid = lists.costs[row, at] + market.prices[lists.columns[row, at]]
        place = at if paid < best else place
        second = min(second, max(best, paid))
        best = min(best, paid)
    return place, best, second


@inlined
def _among_ties(market: Market, row: int, best: float) -> int:
    """The place of a best column that is free or else, so as not to go in circles, of any."""
    lists, place, luck = market.lists, 0, -1
    for at in range(lists.lengths[row]):
        column = lists.columns[row, at]
        if lists.costs[row, at] + market.prices[column] == best:
            if market.holder[column] == NONE:
                return at
            draw = (market.tally[BIDS] + 1) * (at + 17) * 2654435761 >> 12 & 1023
            if draw > luck:
                place, luck = at, draw
    return place


@kernel
def bid(market: Market, epsilon: float, largest_rise: float, enough: int, until: int) -> None:
    """Let the free rows bid in turn, until only ``enough`` are left or the work reaches ``until``.

    No price rises by over ``largest_rise`` at once, lest a forbidden cell make it huge.
    """
    lists, tally, free = market.lists, market.tally, market.free
    turn = -1
    while tally[FREE] > enough and tally[WORK] < until:
        turn = turn if turn >= 0 else tally[FREE] - 1
        row = free[turn]
        is_fresh = False
        while True:
            place, best, second = _two_best(market, row)
            floor = lists.floors[row]
            if best == second and best <= floor:
                place = _among_ties(market, row, best)
            if is_fresh or best < floor:
                break
            if best == floor and market.holder[lists.columns[row, place]] == NONE:
                break
            rescan(market, row)
            is_fresh = True
        column = lists.columns[row, place]
        rival = market.holder[column]
        market.prices[column] += min(min(second, floor) - best, largest_rise) + epsilon
        market.holder[column], market.assignment[row] = row, column
        market.own[row] = lists.costs[row, place]
        tally[BIDS] += 1
        tally[WORK] += BID_WORK
        if rival == NONE:
            tally[FREE] -= 1
            free[turn] = free[tally[FREE]]
        else:
            market.assignment[rival], free[turn] = NONE, rival
        turn -= 1


@kernel
def release(market: Market, epsilon: float) -> None:
    """Free each row that may pay over ``epsilon`` more than it has to."""
    for row in range(len(market.assignment)):
        column = market.assignment[row]
        if column != NONE:
            best = min(_two_best(market, row)[1], market.lists.floors[row])
            if market.own[row] + market.prices[column] > best + epsilon:
                market.assignment[row] = market.holder[column] = NONE
                market.free[market.tally[FREE]] = row
                market.tally[FREE] += 1
