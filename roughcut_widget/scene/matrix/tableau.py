"""The numbers that the matrix shows at a step."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ...model.arrays import Floats, Ints
from ...model.options import ROUNDING
from ...model.state import State
from ...solvers.classics.tableau import shows_regrets
from ..scene import Scene
from .look import Values


class Tableau:
    """A choice is drawn on the values that it was made on, and any other step on its result.

    Attributes
    ----------
    basis
        The state whose values stand in the cells, or ``None`` for the original values.
    other
        The state on the other side of this step's subtraction, if it has one.
    is_before
        Whether ``basis`` comes before the subtraction.
    """

    def __init__(self, scene: Scene, state: State, values: Values) -> None:
        self.state = state
        self.is_before = state.amount is not None and not scene.has_zeros
        self.basis: State | None = None
        self.other: State | None = None
        if values != "working":
            return
        self.basis = state
        if self.is_before:
            self.basis, self.other = unsubtracted(state), state
        elif isinstance(scene.previous, State):
            self.other = scene.previous
            if state.differences is not None and len(scene.moved):
                self.basis, self.other, self.is_before = scene.previous, state, True

    def block(self, rows: Ints, columns: Ints) -> Floats:
        """The values that stand in these cells."""
        return _block(self.basis, self.state, rows, columns)

    def other_block(self, rows: Ints, columns: Ints) -> Floats:
        """Their values on the other side of the subtraction."""
        return _block(self.other or self.basis, self.state, rows, columns)


def unsubtracted(state: State) -> State:
    """A state as it was just before it lowered its column."""
    if state.column is None or not state.amount or state._offsets is None:
        return state
    before = state.offsets[state.column] - state.amount * (1 if state.maximize else -1)
    return state.replace(_offsets=state._offsets.changed([state.column], [before]))


def cells_of(basis: State | None, state: State, rows: ArrayLike, columns: ArrayLike) -> Floats:
    """The working values of ``basis`` in single cells, or else the original ones."""
    rows, columns = np.asarray(rows, np.intp), np.asarray(columns, np.intp)
    original = state.problem.values[rows, columns]
    if basis is None:
        return np.asarray(original)
    values = original if basis._working is None else basis._working[rows, columns]
    offsets, row_offsets = basis.offsets, basis.row_offsets
    values = values - offsets[columns] - row_offsets[rows]
    values = tidied(values, abs(offsets).max() + abs(row_offsets).max())
    return -values + 0.0 if shows_regrets(basis) else values


def tidied(values: Floats, beside: ArrayLike) -> Floats:
    """Zero in place of the rounding that is left when numbers as large as ``beside`` cancel."""
    return np.where(abs(values) <= np.minimum(ROUNDING * np.abs(beside), 1e-3), 0.0, values)


def _block(basis: State | None, state: State, rows: Ints, columns: Ints) -> Floats:
    return cells_of(basis, state, rows[:, None], columns[None, :])
