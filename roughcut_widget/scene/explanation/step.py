"""What explains one step, as plain data for ``js/panels/explanation.js``.

The Inspect panel and the exported page both show it.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from typing import Any

from ...model.state import State
from ...playback.findings import is_own
from ...playback.history import History, Step
from ...playback.lines import lit_lines
from .arithmetic import working_of
from .indices import Indices

Json = dict[str, Any]

_MOST_VARIABLES = 60
_MOST_EARLIER_STEPS = 20
_MOST_EARLIER_CHARACTERS = 1_000


def explanation_of(history: History, position: int, *, failed: bool = False) -> Json:
    """The pseudocode, the arithmetic, the variables and the output at one position.

    With ``failed``, a generator's line and variables are those at which it raised.

    >>> from roughcut_widget import steps
    >>> explanation_of(History(steps([[1, 5], [7, 2]])), 0)["working"]
    [['Total', '1 + 2 = 3']]
    """
    state, step = history[position], math.ceil(history.time(position))
    before = history.wholes[step - 1] if step else None
    is_last = position == len(history) - 1
    lines, caption = working_of(before, state, whole=not history.phases)[:2]
    if is_own(state) and _is_idle(before, state):
        lines, caption = [], ""
    if is_last and history.done and state.stop is None:
        lines = [*lines, ("Does the solver yield again?", "no, so stop")]
    epilogue = history.epilogue if is_last else None
    shown = epilogue if failed and epilogue is not None else state
    return {
        "code": _code(shown, history),
        "working": [list(line) for line in lines],
        "caption": caption,
        "variables": _variables(shown, " when it failed" * (shown is not state)),
        "output": _output(history, step, state, epilogue),
    }


def _is_idle(before: Step | None, state: Step) -> bool:
    """Whether a line of a user's solver has left nothing to add up."""
    assert isinstance(state, State)
    if not isinstance(before, State):
        return bool(state.assignment.max() < 0)
    vectors = ("assignment", "offsets", "row_offsets")
    return all((getattr(before, name) == getattr(state, name)).all() for name in vectors)


def _code(state: Step, history: History) -> Json:
    # A forced exchange or a finish is no line of a user's solver, but the listing stays.
    method = state.method or history[0].method
    near = [*state.callers, *state.lines_run] if isinstance(state, State) else []
    return {
        "name": method.name if method else "Your solver",
        "lines": list(method.pseudocode) if method else [],
        "numbers": list(method.numbers) if method else [],
        "lit": list(lit_lines(state)),
        "near": near[-200:],
    }


def _variables(state: Step, when: str) -> Json | None:
    if not isinstance(state, State) or not state.variables:
        return None
    variables, indices = state.variables, Indices(state)
    # Where there are too many to list, those that changed must not be the ones left out.
    names = list(dict.fromkeys([*variables.changed, *variables]))[:_MOST_VARIABLES]
    items = [
        {
            "name": name,
            "text": variables.text(name),
            "change": variables.change(name) or "",
            "point": indices.point_of(name),
        }
        for name in variables
        if name in names
    ]
    return {
        "title": f"Variables of {variables.function}{when}",
        "items": [*items, *indices.cells_read()],
        "more": len(variables) - len(items),
    }


def _output(history: History, step: int, state: Step, epilogue: State | None) -> Json | None:
    """What this step printed, after the last of what was printed before."""
    count = bisect_right(history.printed, step - 1)
    steps = history.printed[max(0, count - _MOST_EARLIER_STEPS) : count]
    earlier = "".join(getattr(history.wholes[at], "output", "") for at in steps)
    if len(steps) < count or len(earlier) > _MOST_EARLIER_CHARACTERS:
        earlier = "…\n" + earlier[-_MOST_EARLIER_CHARACTERS:].split("\n", 1)[-1]
    now = getattr(state, "output", "") + (epilogue.output if epilogue else "")
    return {"earlier": earlier, "now": now} if earlier or now else None
