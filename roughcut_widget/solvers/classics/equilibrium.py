"""The auction's exact test: are there prices at which every row holds its best column?"""

import numpy as np

from ...model.arrays import Floats, Ints
from .board import Board


def settled_prices(board: Board, start: Floats) -> Floats | None:
    """Such prices, which prove a full assignment optimal, or ``None`` if it can be bettered.

    A row that prefers another column has its own column's price cut until it no longer does,
    which may tempt other rows in turn. This is the Bellman-Ford method: the cuts die out unless
    some rows would gain by passing their columns round a ring.
    """
    size = len(board.problem)
    prices = start.copy()
    envied = np.full(size, -1, dtype=np.intp)
    for _ in range(size + 1):
        settled = True
        for row, own in enumerate(board.column_of.tolist()):
            net = board.gains(row) - prices
            best = int(net.argmax())
            if (regret := net[best] - net[own]) > board.tolerance:
                prices[own] -= regret
                envied[own], settled = best, False
        if settled:
            return prices
        if _has_ring(envied):
            break
    return None


def _has_ring(ahead: Ints) -> bool:
    # The last entry stands for -1, so a chain that ends stays there.
    ahead = np.append(ahead, -1)
    for _ in range(len(ahead).bit_length()):
        ahead = ahead[ahead]
    return bool((ahead >= 0).any())
