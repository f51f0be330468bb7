"""The plan: which stage runs when, and for how long. Importing this loads Numba.

0. If the first rows do not clash, give every row its first choice, and the few others their paths.
1. Else scan every row for its shortlist, and reduce the columns if the rows crowd on a few.
2. Let the rows bid, which seats nearly all of them. If ties leave many free, seat by ties.
3. Seat the rest by shortest paths. Most matrices end here.
4. If the paths prove long, the prices are far out: find better ones by an auction, and go to 2.

Every stage but the last search for paths has a budget, and that search seats a row each time. So
it ends on every input. Budgets are counted in passes over the matrix.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from ....model import checks
from ....model.arrays import Floats, frozen
from ...acceleration.row_blocks import in_bands
from . import sampling
from .bidding import bid, release
from .first_choices import choose, seat
from .market import BID_WORK, FREE, NONE, SCANS, WORK, Market, list_free, new_market, reopen
from .paths import augment, new_search
from .reduction import reduce_columns
from .scanning import copy_rows, scan_rows
from .ties import count_ties

KERNELS = (copy_rows, choose, scan_rows, reduce_columns, bid, release, count_ties, seat, augment)

# This many rows, times the root of the width, would clash eight times by chance.
TRIAL_ROWS = 4
# On a square. A wide rectangle may have more, as fewer rows are still to come.
TRIAL_CLASHES = 1.5
BIDS_PER_ROW = 6
BIDDING_PASSES = 0.25
MANY_FREE = 1 / 6
MANY_TIED = 1 / 16
PATH_PASSES = 2.5
PATH_PASSES_AFTER_AUCTION = 12.0
PHASE_PASSES = 20.0
PHASES = 24
TIED_SCANS_PER_ROW = 8.0
TIED_PASSES = 150.0
# Some tens of milliseconds' work, after which Python gets to see an interrupt.
WORK_PER_CALL = 2**25

_NO_COPY = np.empty((0, 0))


def begin(market: Market, copy: Floats = _NO_COPY) -> float:
    """Give every row a shortlist. If asked, copy the matrix too, and return its largest size."""
    height, width = market.values.shape
    tried, closed = min(height, TRIAL_ROWS * math.isqrt(width)), np.zeros(width)

    def seat_rows(first: int, last: int) -> None:
        starts = market.lists.columns[:, 0].astype(np.intp)
        seat(market, np.arange(first, last), starts, closed)

    def choose_band(first: int, last: int) -> float:
        return choose(market, copy, max(first, tried), last)

    size = choose(market, copy, 0, tried)
    seat_rows(0, tried)
    if np.count_nonzero(market.assignment[:tried] == NONE) > TRIAL_CLASHES * width / height:
        reopen(market, np.zeros(width))
        return _scan(market, copy)
    sizes = in_bands(choose_band, height, width)
    seat_rows(tried, height)
    list_free(market)
    return float(np.max([size, *sizes]))


def _scan(market: Market, copy: Floats = _NO_COPY) -> float:
    def scan_band(first: int, last: int) -> float:
        return scan_rows(market, np.empty_like(market.minima), copy, first, last)

    return float(np.max(in_bands(scan_band, *market.values.shape)))


def clear(market: Market) -> None:
    """Give every row of a market that has begun its column."""
    height, width = market.values.shape
    if market.tally[FREE] < height:
        if _after_first_choices(market):
            return
        reopen(market, np.zeros(width))
        _scan(market)
    rise = sampling.largest_rise(market)
    # A rectangle's spare columns must stay at a price of zero, which rules out some stages.
    is_square = height == width
    if is_square and sampling.is_crowded(market):
        _reduce(market)
    _bid(market, rise)
    if not market.tally[FREE]:
        return
    if sampling.is_flat(market):
        if is_square and market.tally[FREE] > height * MANY_TIED:
            _seat_by_ties(market)
        _paths(market, is_flat=True)
    elif not is_square:
        _paths(market)
    elif market.tally[FREE] > height * MANY_FREE or not _paths(market, PATH_PASSES):
        _auction(market, rise)


def _after_first_choices(market: Market) -> bool:
    """Whether the rows that lost their first choice were few, and soon seated."""
    few = len(market.assignment) * MANY_FREE
    if 0 < market.tally[FREE] <= few and sampling.is_flat(market):
        # Among ties a bid is cheaper than a path, and rows that bids can't seat have long paths.
        _bid(market, 0.0)
        few *= MANY_TIED
    return bool(market.tally[FREE] <= few) and _paths(market, PATH_PASSES)


def _reduce(market: Market) -> None:
    def reduce_band(first: int, last: int) -> Floats:
        prices = np.full_like(market.prices, -np.inf)
        reduce_columns(market, prices, first, last)
        return prices

    prices = np.max(in_bands(reduce_band, len(market.assignment)), axis=0)
    reopen(market, prices - prices.min())
    _scan(market)


def _bid(market: Market, rise: float) -> None:
    passes = BIDDING_PASSES + BIDS_PER_ROW * BID_WORK / len(market.prices)
    _run(market, partial(bid, market, 0.0, rise, 0), passes)


def _seat_by_ties(market: Market) -> None:
    """Seat all rows afresh at today's prices, and keep that if it leaves fewer of them free."""
    height = len(market.assignment)
    nobody, counts = np.full(height, NONE, np.intp), np.empty(height, np.intp)
    trial = market._replace(assignment=nobody, holder=nobody.copy(), own=np.empty(height))

    def count_band(first: int, last: int) -> None:
        count_ties(trial._replace(minima=np.empty_like(market.minima)), counts, first, last)

    in_bands(count_band, height)
    closed = market.prices.copy()
    for rows in np.array_split(np.argsort(counts, kind="stable"), 1 + height**2 // WORK_PER_CALL):
        seat(trial, rows, np.zeros(height, np.intp), closed)
    if np.count_nonzero(trial.assignment == NONE) < market.tally[FREE]:
        market.assignment[:], market.holder[:] = trial.assignment, trial.holder
        market.own[:] = trial.own
        list_free(market)


def _paths(market: Market, passes: float = math.inf, *, is_flat: bool = False) -> bool:
    if not market.tally[FREE]:
        return True
    search = new_search(*market.values.shape)
    if is_flat:
        search.twin[:] = sampling.twins(market.values)
    return _run(market, partial(augment, market, search, is_flat), passes)


def _auction(market: Market, rise: float) -> None:
    """Bertsekas's epsilon scaling, until the prices are near enough for short paths."""
    height = len(market.assignment)
    epsilon, passes = sampling.first_epsilon(market), PATH_PASSES_AFTER_AUCTION
    budget = PHASE_PASSES + 20 * BID_WORK / height
    # A phase leaves its last few rows free: they take the most bids, and change the prices least.
    enough, price_wars, tried_dense = height // 100, 0, False
    for phase in range(PHASES):
        release(market, epsilon)
        scans = int(market.tally[SCANS])
        price_wars += not _run(market, partial(bid, market, epsilon, rise, enough), budget, enough)
        if price_wars == 2:
            break
        headroom = sampling.headroom(market)
        # The first three phases can be long on any matrix.
        is_long = phase > 2 and market.tally[SCANS] - scans > height * TIED_SCANS_PER_ROW
        if is_long and headroom <= 0 and not tried_dense:
            # The shortlists are of no use yet, and the phases grow long: ties are the likely cause.
            if _dense_paths(market, rise, TIED_PASSES):
                return
            tried_dense = True
        if epsilon < 2 * headroom:
            enough = height // 500
        if epsilon < headroom / 20:
            release(market, 0.0)
            _bid(market, rise)
            if market.tally[FREE] > height * MANY_FREE:
                break
            if _paths(market, passes):
                return
            passes *= 2
        epsilon /= 5
    # What a smaller epsilon does not mend is a mass of ties.
    _dense_paths(market, rise, math.inf)


def _dense_paths(market: Market, rise: float, passes: float) -> bool:
    release(market, 0.0)
    _bid(market, rise)
    return _paths(market, passes, is_flat=True)


def _run(market: Market, stage: Callable[[int], None], passes: float, enough: int = 0) -> bool:
    """Run a stage until only ``enough`` rows are free. False if its budget ran out first."""
    tally = market.tally
    budget = int(tally[WORK]) + passes * market.values.size
    while tally[FREE] > enough and tally[WORK] < budget:
        stage(math.ceil(min(budget, int(tally[WORK]) + WORK_PER_CALL)))
    return bool(tally[FREE] <= enough)


def warm_up() -> None:
    """Call each kernel with the types of a real run, and nothing to do."""
    market = new_market(frozen(np.zeros((3, 3))), maximize=False)
    choose(market, _NO_COPY, 0, 0)
    scan_rows(market, market.minima, _NO_COPY, 0, 0)
    reduce_columns(market, market.prices, 0, 0)
    bid(market, 0.0, 0.0, 0, 0)
    release(market, 0.0)
    count_ties(market, market.free, 0, 0)
    seat(market, market.free[:0], market.free, market.prices)
    augment(market, new_search(3, 3), False, 0)
    copy_rows(market.values, np.empty((3, 3)))
    checks.compiled_copy = copy_rows
