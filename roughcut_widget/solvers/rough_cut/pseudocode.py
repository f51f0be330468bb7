"""The rough cut's pseudocode, and the line that each phase lights."""

from typing import Any

from ...model.state import Method, Phase, State

ROUGH_CUT = Method(
    "Rough cut",
    (
        "start: every row has a column",
        "select the pair of rows with the largest increment",
        "stop if that increment is below zero",
        "stop if its larger difference is zero",
        "stop if the step limit is reached",
        "assign: exchange the two rows' columns",
        "subtract the larger difference from its column; repeat",
        "finish, if asked: rotate rows to the exact optimum",
    ),
)

_LINES = {
    "start": 0,
    "select": 1,
    "no_pair": 1,
    "negative_increment": 2,
    "zero_difference": 3,
    "step_limit": 4,
    "assign": 5,
    "subtract": 6,
    "rotate": 7,
    "optimal": 7,
}


def following(state: State, phase: Phase, **fields: Any) -> State:
    """A later state of the same run: the position carries over, and what last happened doesn't."""
    is_rough_cut = state.method == ROUGH_CUT
    carried = {
        "problem": state.problem,
        "objective": state.objective,
        "iteration": state.iteration,
        "maximize": state.maximize,
        "options": state.options,
        "method": ROUGH_CUT if is_rough_cut else None,
        "line": _LINES[str(fields.get("stop") or phase)] if is_rough_cut else None,
        "_assignment": state._assignment,
        "_offsets": state._offsets,
    }
    if state._row_offsets is not None:
        carried["_row_offsets"] = state._row_offsets
    return State.of(phase=phase, **(carried | fields))
