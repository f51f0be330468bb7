"""A state's matrix as it is written on paper."""

import numpy as np

from ...model.arrays import Floats, Ints
from ...model.options import ROUNDING
from ...model.state import State

#: The name of ``hungarian(form="lines")`` in its states' ``method``.
LINES = "Hungarian method, by covering lines"
_AS_GIVEN = ("start", "dummies", "forbid")
_LARGEST_DUST = 1e-3


def is_by_lines(state: State) -> bool:
    return state.method is not None and state.method.name == LINES


def shows_regrets(state: State) -> bool:
    """Whether the textbooks show this state's matrix negated: maximising, by covering lines."""
    is_turned = state.pencil is not None and state.pencil.action not in _AS_GIVEN
    return is_turned and state.maximize and is_by_lines(state)


def tableau(state: State, rows: Ints | None = None, columns: Ints | None = None) -> Floats:
    """The working matrix or a block of it: as regrets where the method has them, with true zeros.

    >>> from roughcut_widget import hungarian
    >>> _, regrets, *_ = hungarian([[7, 9], [4, 8]], form="lines")
    >>> tableau(regrets).tolist()
    [[2.0, 0.0], [5.0, 1.0]]
    """
    everything = np.arange(len(state.problem))
    block = state.working_block(
        everything if rows is None else rows, everything if columns is None else columns
    )
    taken = np.abs(state.row_offsets).max() + np.abs(state.offsets).max()
    block[np.abs(block) <= min(ROUNDING * taken, _LARGEST_DUST)] = 0.0
    return (-block if shows_regrets(state) else block) + 0.0


def lines_over(state: State) -> Ints:
    """How many of a state's lines cover each cell: 0, 1 or 2."""
    at = np.arange(len(state.problem))
    rows, columns = np.isin(at, state.covered_rows), np.isin(at, state.covered_columns)
    return rows[:, None].astype(np.intp) + columns
