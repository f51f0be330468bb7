"""The words above the views, for the widget and the exported page alike."""

from collections.abc import Mapping
from typing import Any

from ..model.state import State
from ..model.wording import number
from ..playback.findings import gravest
from ..playback.session import Notice
from .lettering import shortened
from .objective.series import standing
from .scene import Scene


def status_of(
    scene: Scene, notes: Mapping[int, str], notice: Notice | None = None
) -> dict[str, Any]:
    """The ``Status`` of ``js/controls/transport.js`` for one step."""
    history, step = scene.history, -int(-scene.time // 1)
    first = history[0]
    flag = None if notice is None else notice._asdict()
    if flag is None and (finding := gravest(history, scene.position)):
        flag = {"kind": "fault", "text": finding.text}
    forced = isinstance(scene.state, State) and scene.state.forced
    if flag is None and scene.time in history.setbacks and not forced:
        loss = number(abs(scene.state.objective - scene.before.objective))
        flag = {"kind": "setback", "text": f"The objective got worse by {loss} at this step."}
    if flag is None and (aside := _penalty(scene) or _gap(scene)):
        flag = {"kind": "aside", "text": aside}
    return {
        "message": scene.state.message,
        "brief": _brief(scene),
        "label": scene.step_label,
        "position": scene.position,
        "extent": history.extent,
        "atEnd": scene.at_end,
        "phases": history.phases if isinstance(first, State) and first.options else None,
        "notice": flag,
        "note": notes.get(step, "") if notes else None,
    }


def _brief(scene: Scene) -> str:
    """The step in a few words, for when there is no time to read its sentence."""
    state, names = scene.state, [shortened(scene.row_title(row), 14) for row in scene.acting[:3]]
    numbers = standing(state)
    if isinstance(state, State) and not scene.grouping and state.assignment.min() >= 0:
        numbers = f"total {numbers}"
    if state.stop is not None or not scene.position:
        return f"{'Stop' if scene.position else 'Start'}: {numbers}"
    if isinstance(state, State) and state.pair is not None:
        return f"{' ⇄ '.join(names)}: {numbers}"
    if isinstance(state, State) and state.pencil is not None:
        action = state.pencil.action.replace("_", " ").capitalize()
        return f"{action}{f' by {names[0]}' if action == 'Bid' else ''}: {numbers}"
    return f"{names[0] if len(names) == 1 else scene.step_label.capitalize()}: {numbers}"


def _penalty(scene: Scene) -> str | None:
    """What a forbidden cell counts as, while the sentence's numbers depend on that."""
    state, before = scene.state, scene.before
    if not isinstance(state, State) or state.problem.forbidden is None:
        return None
    if state.feasible and (state.phase == "stop" or getattr(before, "feasible", True)):
        return None
    penalty = state.problem.values.flat[state.problem.forbidden.argmax()]
    return f"In these sums, a forbidden cell (×) counts as a penalty of {number(penalty)}."


def _gap(scene: Scene) -> str | None:
    """At the end of an assignment, how it stands to the optimum."""
    state = scene.state
    if not isinstance(state, State) or not scene.at_end or scene.optimum is None:
        return None
    if (
        state.stop == "optimal"
        or state.regrouped
        or (state.assignment < 0).any()
        or not state.feasible
    ):
        return None
    gap = abs(scene.optimum - state.objective)
    if gap <= len(state.problem) * 2**-44 * state.problem.scale:
        return "No assignment is better: this is the exact optimum."
    return f"The exact optimum is {number(scene.optimum, 4)}, which is {number(gap)} better."
