"""Bertsekas's auction: rows bid for columns, and a price is a subtraction from a column."""

import math
from collections import deque
from collections.abc import Iterator
from numbers import Real
from typing import Any

import numpy as np

from ...model.arrays import Floats
from ...model.checks import as_problem
from ...model.errors import InputError
from ...model.pencil import Pencil
from ...model.state import Method, State, Stop
from ...model.wording import counted, number
from .board import Board
from .equilibrium import settled_prices
from .precision import WIDEST_RANGE

METHOD = Method(
    "Auction",
    (
        "start with no row assigned, every price 0 and a coarse ε",
        "while some row has no column:",
        "    it takes its best column at today's prices, ousting any holder",
        "    that price rises by the column's lead over the next best, plus ε",
        "if a better assignment exists: cut ε, free the rows over ε from their best, repeat",
        "stop",
    ),
)
_START, _, _, _BID, _REOPEN, _STOP = range(6)

_FIRST_SHARE = 0.1
_CUT = 4
_LARGEST_EPSILON = 1e300
_MOST_REVALUED = 40


def auction(matrix: Any, *, maximize: bool = True, epsilon: float | None = None) -> Iterator[State]:
    """The steps of Bertsekas's auction, one bid a state.

    A row with no column takes the one that is best at today's prices, and raises its price by
    its lead over the next best, plus ε. Without ε, tied rows would oust each other for ever.
    A coarse ε is quick but rough, so after each round the assignment is tested exactly, and ε is
    cut only while a better one exists.

    A state's ``matrix`` shows the values net of prices, and ``iteration`` counts the bids.
    ``offsets`` holds the prices, negated when minimising, since a price then adds to a cost.
    The objective is the total of the rows assigned, so it falls as well as rises.
    ``bound`` is the sum of the prices and of each row's best net value. A bid can overshoot by ε,
    so it is the closest such sum so far.

    Parameters
    ----------
    matrix
        A square matrix, as for ``steps``. It is checked at once; states are computed as needed.
    maximize
        Whether to seek the largest total, or the smallest.
    epsilon
        The finest ε to use. If that is too coarse to reach the optimum, the run stops as
        ``"converged"``, within ``len(matrix) * epsilon`` of it. By default only floating point
        sets a floor, and the run stops as ``"optimal"``.

    Examples
    --------
    >>> *_, last = auction([[7, 9, 2], [4, 8, 7], [9, 4, 5]])
    >>> last.assignment.tolist(), last.objective, last.stop
    ([1, 2, 0], 25.0, 'optimal')
    """
    is_number = isinstance(epsilon, Real) and not isinstance(epsilon, bool)
    if epsilon is not None and not (is_number and 0 < epsilon <= _LARGEST_EPSILON):
        raise InputError(
            f"epsilon is {epsilon!r}, and must be a number above 0 and at most 1e300. "
            "Leave it out to reach the optimum."
        )
    board = Board(as_problem(matrix), maximize, METHOD)
    return _run(board, 0.0 if epsilon is None else float(epsilon))


def _run(board: Board, floor: float) -> Iterator[State]:
    # Below this, a raise would be lost in rounding, and a row's regret is rounding too.
    finest = max(float(board.tolerance), math.ulp(0.0))
    spread = _contested_spread(board)
    epsilon = max(_round_down(_FIRST_SHARE * spread) if spread else 1.0, floor, finest)
    bests = _Bests(board)
    yield board.state(
        "start",
        _START,
        "No row has a column yet, and every price is 0. Rows bid in turn, and each bid raises a "
        f"price by at least ε = {number(epsilon)}, which makes that column "
        f"{board.word('worth less to', 'dearer for')} everyone.",
        Pencil("start", epsilon=epsilon),
    )
    while True:
        waiting = deque(np.flatnonzero(board.column_of < 0).tolist())
        while waiting:
            yield _bid(board, waiting, epsilon, bests)
        # Prices far above the values would drown them, and hide a better assignment.
        dwarfing = board.in_fractions and board.prices.max() > WIDEST_RANGE * board.fine_gap
        start = board.zeros() if dwarfing or epsilon > board.spread else board.prices
        prices = settled_prices(board, start)
        if prices is not None or epsilon <= float(board.tolerance):
            yield _optimal(board, board.prices if prices is None else prices, epsilon)
            return
        if epsilon <= max(floor, finest):
            yield _close_enough(board, epsilon)
            return
        epsilon = max(_round_down(epsilon / _CUT), floor, finest)
        yield from _reopen(board, epsilon)


def _contested_spread(board: Board) -> float:
    """The widest gap in a row, leaving out the cells that dwarf the rest if none is needed."""
    if not board.in_fractions:
        return board.spread
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import maximum_bipartite_matching

    gains = board.sign * board.problem.values
    regrets = gains.max(axis=1, keepdims=True) - gains
    modest = regrets <= WIDEST_RANGE * board.fine_gap
    if (maximum_bipartite_matching(csr_matrix(modest)) < 0).any():
        return board.spread
    return max(float(regrets[modest].max()), board.fine_gap)


class _Bests:
    """Each row's best net gain, for the bound. Prices only rise, so a stale one is still safe."""

    def __init__(self, board: Board) -> None:
        self._board = board
        self._gains = board.zeros()
        values = board.problem.values
        self._columns = values.argmax(axis=1) if board.maximize else values.argmin(axis=1)
        board.tighten(self._gains)

    def after_bid(self, bidder: int, column: int) -> None:
        board = self._board
        keen = np.flatnonzero(self._columns == column).tolist()
        for row in {bidder, *(keen if len(keen) <= _MOST_REVALUED else ())}:
            net = board.gains(row) - board.prices
            self._columns[row] = best = net.argmax()
            self._gains[row] = net[best]
        board.tighten(self._gains)


def _round_down(value: float) -> float:
    """The nearest 1, 2 or 5 times a power of ten, so that the prices are easy to follow."""
    digit, power = f"{value:.6e}".split("e")
    return float(f"{max(d for d in (0, 1, 2, 5) if d <= float(digit))}e{power}")


def _bid(board: Board, waiting: deque[int], epsilon: float, bests: _Bests) -> State:
    row = waiting.popleft()
    net = board.gains(row) - board.prices
    # Among equals a free column is taken, which spares a bidding war over ties.
    tied = net >= net.max() - min(board.tolerance, board.scalar(epsilon) / 2)
    free = tied & (board.row_of < 0)
    column = int((free if free.any() else tied).argmax())
    best, net[column] = net[column], -np.inf
    second = int(net.argmax())
    lead = best - net[second] if len(net) > 1 else 0
    least = 0 if board.in_fractions else math.ulp(board.prices[column])
    rise = max(lead + board.scalar(epsilon), least)
    board.prices[column] += rise
    bests.after_bid(row, column)
    amount, cells = float(rise), ((row, column), (row, second))[: len(net)]

    rows = [row]
    message = f"takes {board.column_names([column])}"
    if (ousted := int(board.row_of[column])) >= 0:
        board.column_of[ousted] = -1
        waiting.append(ousted)
        rows.append(ousted)
        message += f" from {board.row_names([ousted])}"
    board.give(row, column)
    board.iteration += 1

    rival = board.column_names([second])
    if len(net) == 1:
        reason = "just ε, as there is no other column"
    elif lead <= board.tolerance:
        reason = f"just ε, as {rival} is as good"
    else:
        edge = board.word("better", "cheaper")
        reason = (
            f"this cell was {number(float(lead))} {edge} than the next best, in {rival}, and "
            f"every bid adds an ε of {number(epsilon)}"
        )
    return board.state(
        "subtract",
        _BID,
        f"Bid {board.iteration:,}: {board.row_names([row])} {message}. "
        f"The price rises by {number(amount)}: {reason}.",
        Pencil("bid", cells=cells, amount=amount, epsilon=epsilon),
        rows=tuple(rows),
        column=column,
        amount=amount,
    )


def _reopen(board: Board, epsilon: float) -> Iterator[State]:
    """Free the rows that the finer ε no longer satisfies. If none is, there's nothing to show."""
    total = board.total_text()
    freed = []
    for row, own in enumerate(board.column_of.tolist()):
        net = board.gains(row) - board.prices
        if net.max() - net[own] > board.scalar(epsilon):
            freed.append((row, own))
            board.column_of[row] = board.row_of[own] = -1
    if not freed:
        return
    yield board.state(
        "select",
        _REOPEN,
        f"Every row had a column, but the total, {total}, can be bettered. Cut ε to "
        f"{number(epsilon)}, keep the prices, and free the {counted(len(freed), 'row')} "
        "more than ε from a best column.",
        Pencil("reopen", cells=tuple(freed), epsilon=epsilon),
        rows=tuple(row for row, _ in freed),
    )


def _optimal(board: Board, prices: Floats, epsilon: float) -> State:
    moved = float(np.abs(prices - board.prices).max())
    board.prices = prices
    lead_in = f"With prices adjusted by at most {number(moved)}" if moved else "At these prices"
    return board.optimal(
        _STOP,
        f"{lead_in}, every row holds its best column. So the total, {board.total_text()}, is the "
        f"{board.word('largest', 'smallest')} possible.",
        epsilon,
    )


def _close_enough(board: Board, epsilon: float) -> State:
    return board.state(
        "stop",
        _STOP,
        f"Every row is within ε = {number(epsilon)} of its best column. The total, "
        f"{board.total_text()}, misses the optimum by at most "
        f"{number(len(board.problem) * epsilon)}; a smaller epsilon would reach it."
        f"{board.caveats(False)}",
        Pencil("converged", epsilon=epsilon),
        stop=Stop.CONVERGED,
    )
