"""The optimum when it has to take a cell so large that the small ones drown beside it.

Floats can't hold 1e18 + 1. So the costs are solved a few dozen bits at a time, from the top, as
whole numbers, on which every solver here is exact. This is cost scaling with a large base.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from ...model.arrays import Floats, Ints
from ...model.options import ROUNDING
from .duals import least_prices

# Whole numbers of this many bits can be added up, and priced, without any rounding.
_BITS = 38


def drowned_size(values: Floats, chosen: Floats) -> float | None:
    """The size of the ordinary cells, if a chosen one is over a million times as large."""
    largest = np.abs(chosen).max()
    if largest < 1000:
        return None
    sample = values[:: 1 + values.size // 2**15]
    sizes = np.abs(np.concatenate([chosen, sample.ravel()]))
    sizes = np.sort(sizes[(sizes > 0) & (sizes <= largest)])
    # A cell that stands for "forbidden" is set apart from the rest. A long tail is not.
    leaps = np.flatnonzero(sizes[1:] / 100 > sizes[:-1])
    ordinary = [sizes[leap // 2] for leap in leaps if sizes[leap // 2] < largest / 1e6]
    return float(ordinary[0]) if ordinary else None


def by_scaling(costs: Floats, ordinary: float, solve: Callable[[Floats], Ints]) -> Ints:
    """The cheapest assignment of a square, right to the rounding of an ``ordinary`` cell."""
    size = len(costs)
    # The best assignments of `reduced + rest` are always those of `costs`.
    reduced, rest = np.zeros_like(costs), costs
    while True:
        largest = reduced.max() + np.abs(rest).max()
        unit = math.ldexp(1.0, max(math.frexp(largest)[1] - _BITS, -1074))
        digits = np.rint(rest / unit)
        rest = rest - digits * unit
        digits += np.rint(reduced / unit)
        assignment = solve(digits)
        left = np.abs(rest).max()
        if left <= ROUNDING * ordinary / size:
            return assignment
        digits += least_prices(digits, assignment, 1.0)
        digits -= digits[np.arange(size), assignment, np.newaxis]
        # A cell that is worse by more than all the rest could make up is out, by however much.
        reduced = np.minimum(digits * unit, 4 * size * left)
