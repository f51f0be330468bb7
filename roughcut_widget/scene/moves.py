"""Which rows change column at a step, for the views that draw that."""

from typing import Literal, NamedTuple

import numpy as np

from ..model.arrays import Ints
from ..model.state import State
from .scene import Scene

_MOST_ROWS = 24


class Moves(NamedTuple):
    """Rows with their old and their new columns. -1 is no column."""

    rows: Ints
    old: Ints
    new: Ints
    fate: Literal["made", "proposed", "declined"]

    def between_columns(self) -> "Moves":
        """Only the rows that have a column on both sides of the move."""
        both = (self.old >= 0) & (self.new >= 0)
        return Moves(self.rows[both], self.old[both], self.new[both], self.fate)


def moves_of(scene: Scene, state: State) -> Moves:
    assignment, rows = state.assignment, scene.moved
    if 0 < len(rows) <= _MOST_ROWS:
        assert isinstance(scene.before, State)
        return Moves(rows, scene.before.assignment[rows], assignment[rows], "made")
    rows = np.array(state.pair or (), int)
    mine, theirs = assignment[rows], assignment[rows[::-1]]
    # A state shown by itself has no state before it, but its phase says that the pair has moved.
    if state.increment is not None and state.phase in ("assign", "subtract"):
        return Moves(rows, theirs, mine, "made")
    return Moves(rows, mine, theirs, "declined" if state.stop else "proposed")
