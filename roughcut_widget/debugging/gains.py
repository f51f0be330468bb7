"""The move of fewest rows that would still improve an assignment."""

from __future__ import annotations

import numpy as np

from ..model.options import ROUNDING
from ..model.state import State
from ..model.wording import number
from ..solvers.exact.optimum import Rotation
from ..solvers.rough_cut.moves import top_pairs

# The search for a rotation takes m³ steps for each length that it tries.
_MOST_ROWS = 100


def gaining_exchange(state: State) -> Rotation | None:
    """The exchange that gains most, if any gains."""
    for pair, _, increment in top_pairs(state, 1):
        if increment > 0:
            return Rotation(pair, increment)
    return None


def exchange_in_words(state: State, exchange: Rotation) -> str:
    both = " and ".join(map(state.problem.row_name, exchange.rows))
    verb = "gains" if state.maximize else "saves"
    return f"exchanging {both} still {verb} {number(exchange.gain, 4)}"


def smallest_move(state: State, most_rows: int) -> Rotation | None:
    """Of the gaining moves with the fewest rows, the best. Every row must have a column.

    Past 100 rows, only exchanges are tried.

    >>> smallest_move(State([[3, 5, 0], [0, 3, 5], [5, 0, 3]], [0, 1, 2]), 3)
    Rotation(rows=(0, 1, 2), gain=6.0)
    """
    exchange = gaining_exchange(state)
    if exchange is not None or len(state.problem) > _MOST_ROWS:
        return exchange
    cells = state.problem.values[:, state.assignment]
    # gains[s, t]: what row s gains by taking row t's column.
    gains = (cells - np.diag(cells)[:, None]) * (1 if state.maximize else -1)
    np.fill_diagonal(gains, -np.inf)
    walks = [gains]
    for count in range(2, most_rows + 1):
        walks.append((walks[-1][:, :, None] + gains).max(axis=1))
        first = int(np.diag(walks[-1]).argmax())
        gain = float(walks[-1][first, first])
        if count > 2 and gain > count * ROUNDING * state.problem.scale:
            # The shortest closed walk that gains can't pass through a row twice.
            rows = [first]
            for walk in reversed(walks[:-1]):
                rows.append(int((gains[rows[-1]] + walk[:, first]).argmax()))
            return Rotation(tuple(rows), gain)
    return None
