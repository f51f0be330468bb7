"""A run's numbers at each whole step, worked out once."""

from __future__ import annotations

import math
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from ...model.arrays import Floats
from ...model.state import State
from ...playback.history import History, Step
from ..figures import figure

_KNOWN: WeakKeyDictionary[History, list[tuple[float, float, float]]] = WeakKeyDictionary()


class Series(NamedTuple):
    """NaN where a step has no such number."""

    #: Only whole assignments have a total: a part of one could seem to beat the optimum.
    totals: Floats
    bounds: Floats
    #: The share of the rows that have a column.
    placed: Floats

    @property
    def followed(self) -> Floats:
        """What the marker stands on: the total, or failing that the bound."""
        return np.where(np.isnan(self.totals), self.bounds, self.totals)


def series_of(history: History) -> Series:
    known = _KNOWN.setdefault(history, [])
    known += map(numbers_of, history.wholes[len(known) :])
    return Series(*np.array(known[: len(history.wholes)]).T)


def numbers_of(state: Step) -> tuple[float, float, float]:
    """One state's entry in each of a ``Series``."""
    if not isinstance(state, State):
        return state.objective, math.nan, 1.0
    placed = float((state.assignment >= 0).mean())
    bound = math.nan if state.bound is None else state.bound
    return state.objective if placed == 1 else math.nan, bound, placed


def standing(state: Step) -> str:
    """A state's total or, while it has none, how far it has come.

    >>> standing(State([[1, 5], [7, 2]], [1, 0])), standing(State([[1, 5], [7, 2]], [1, -1]))
    ('12', '1 of 2 placed')
    """
    total, bound, placed = numbers_of(state)
    if placed == 1:
        return figure(total, 4)
    rows = f"{round(placed * len(state.labels)):,} of {len(state.labels):,} placed"
    return rows if math.isnan(bound) else f"bound {figure(bound, 4)}, {rows}"
