"""A run as a table."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ..cells.state import Cells
from ..model.state import State

if TYPE_CHECKING:
    import pandas as pd

_WHOLE_NUMBERS = ("s", "t", "column")
_NUMBERS = ("d_s", "d_t", "increment", "amount")


def run_frame(states: Sequence[State | Cells]) -> pd.DataFrame:
    """A row per state, indexed by position. Cells that don't apply are missing."""
    import pandas as pd

    frame = pd.DataFrame([_row(state) for state in states]).rename_axis("position")
    if isinstance(states[0], State):
        return frame.astype(dict.fromkeys(_WHOLE_NUMBERS, "Int64") | dict.fromkeys(_NUMBERS, float))
    return frame


def _row(state: State | Cells) -> dict[str, Any]:
    row: dict[str, Any] = {
        "phase": state.phase,
        "iteration": state.iteration,
        "objective": state.objective,
        "clusters": int(state.labels.max()) + 1,
    }
    if isinstance(state, State):
        row["s"], row["t"] = state.pair or (None, None)
        row["d_s"], row["d_t"] = state.differences or (None, None)
        row.update(
            increment=state.increment, column=state.column, amount=state.amount, forced=state.forced
        )
    row.update(stop=None if state.stop is None else str(state.stop), message=state.message)
    return row
