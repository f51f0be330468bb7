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
from ...model.state import Method, State, Stop
from ...model.wording import counted, number
from .board import Board
from .equilibrium import settled_prices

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


def auction(matrix: Any, *, maximize: bool = True, epsilon: float | None = None) -> Iterator[State]:
    """The steps of Bertsekas's auction, one bid a state.

    A row with no column takes the one that is best at today's prices, and raises its price by
    its lead over the next best, plus ε. Without ε, tied rows would oust each other for ever.
    A coarse ε is quick but rough, so after each round the assignment is tested exactly, and ε is
    cut only while a better one exists.

    A state's ``matrix`` shows the values net of prices, and ``iteration`` counts the bids.
    ``offsets`` holds the prices, negated when minimising, since a price then adds to a cost.
    The objective is the total of the rows assigned, so it falls as well as rises.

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
    finest = max(board.tolerance, math.ulp(0.0))
    epsilon = max(_round_down(_FIRST_SHARE * board.spread) if board.spread else 1.0, floor, finest)
    yield board.state(
        "start",
        _START,
        "No row has a column yet, and every price is 0. Rows bid in turn, and each bid raises a "
        f"price by at least ε = {number(epsilon)}, which makes that column "
        f"{board.word('worth less to', 'dearer for')} everyone.",
    )
    while True:
        waiting = deque(np.flatnonzero(board.column_of < 0).tolist())
        while waiting:
            yield _bid(board, waiting, epsilon)
        # Prices far above the values would drown them, and hide a better assignment.
        start = board.prices if epsilon <= board.spread else np.zeros_like(board.prices)
        prices = settled_prices(board, start)
        if prices is not None or epsilon <= board.tolerance:
            yield _optimal(board, board.prices if prices is None else prices)
            return
        if epsilon <= max(floor, finest):
            yield _close_enough(board, epsilon)
            return
        epsilon = max(_round_down(epsilon / _CUT), floor, finest)
        yield from _reopen(board, epsilon)


def _round_down(value: float) -> float:
    """The nearest 1, 2 or 5 times a power of ten, so that the prices are easy to follow."""
    digit, power = f"{value:.6e}".split("e")
    return float(f"{max(d for d in (0, 1, 2, 5) if d <= float(digit))}e{power}")


def _bid(board: Board, waiting: deque[int], epsilon: float) -> State:
    row = waiting.popleft()
    net = board.gains(row) - board.prices
    # Among equals a free column is taken, which spares a bidding war over ties.
    tied = net >= net.max() - min(board.tolerance, epsilon / 2)
    free = tied & (board.row_of < 0)
    column = int((free if free.any() else tied).argmax())
    best, net[column] = net[column], -np.inf
    second = int(net.argmax())
    lead = float(best - net[second]) if len(net) > 1 else 0.0
    amount = max(lead + epsilon, math.ulp(board.prices[column]))
    board.prices[column] += amount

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
        edge = board.word("lead over", "saving against")
        reason = f"its {edge} {rival}, {number(lead)}, plus ε = {number(epsilon)}"
    return board.state(
        "subtract",
        _BID,
        f"Bid {board.iteration:,}: {board.row_names([row])} {message}. "
        f"The price rises by {number(amount)}: {reason}.",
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
        if net.max() - net[own] > epsilon:
            freed.append(row)
            board.column_of[row] = board.row_of[own] = -1
    if not freed:
        return
    yield board.state(
        "select",
        _REOPEN,
        f"Every row had a column, but the total, {total}, can be bettered. Cut ε to "
        f"{number(epsilon)}, keep the prices, and free the {counted(len(freed), 'row')} "
        "more than ε from a best column.",
        rows=tuple(freed),
    )


def _optimal(board: Board, prices: Floats) -> State:
    moved = float(np.abs(prices - board.prices).max())
    board.prices = prices
    lead_in = f"With prices adjusted by at most {number(moved)}" if moved else "At these prices"
    return board.state(
        "stop",
        _STOP,
        f"{lead_in}, every row holds its best column. So the total, {board.total_text()}, is the "
        f"{board.word('largest', 'smallest')} possible.{board.caveats(True)}",
        stop=Stop.OPTIMAL,
    )


def _close_enough(board: Board, epsilon: float) -> State:
    return board.state(
        "stop",
        _STOP,
        f"Every row is within ε = {number(epsilon)} of its best column. The total, "
        f"{board.total_text()}, misses the optimum by at most "
        f"{number(len(board.problem) * epsilon)}; a smaller epsilon would reach it."
        f"{board.caveats(False)}",
        stop=Stop.CONVERGED,
    )
