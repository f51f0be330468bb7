"""The user's choices on how the matrix is shown."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Literal

from ...model.state import State, Stop
from ..grid import MOST_NUMBERED, Window
from ..scene import Scene

Order = Literal["input", "cluster"]
Values = Literal["working", "original", "increments"]


@dataclass(frozen=True)
class Look:
    """How the matrix is shown."""

    order: Order = "input"
    values: Values = "working"
    window: Window = field(default_factory=Window)
    #: The cell that is picked for editing or pointed at. With no row, it is the whole column.
    cell: tuple[int | None, int] | None = None
    #: Whether the user asked for these values, so that they stay on the last frame too.
    is_chosen: bool = False

    @classmethod
    def suiting(cls, scene: Scene) -> Look:
        """The look that a run opens with."""
        if scene.grouping:
            return cls("cluster", "original")
        # Without numbers to read, lowered columns only flood the picture and hide the data.
        is_readable = len(scene.labels) <= MOST_NUMBERED
        return cls(values="working" if is_readable or scene.has_zeros else "original")

    def at(self, scene: Scene) -> Look:
        """The look of one step: the rough cut gives its answer on the original values."""
        state = scene.state
        if self.values != "working" or self.is_chosen or not isinstance(state, State):
            return self
        if state.options is None or state.stop is None:
            return self
        # A difference that the subtractions have made zero shows only in the working values.
        if state.stop == Stop.ZERO_DIFFERENCE and state.pair is not None:
            first, second = state.offsets[state.assignment[list(state.pair)]]
            if first != second:
                return self
        return replace(self, values="original")
