"""One run's objective: a step line against the exact optimum, with a chart for each stage."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from ...clustering.stages import RESULT, stage_of
from ...model.arrays import Floats
from ...model.state import State
from ...model.wording import number
from ...playback.history import Step, moved_rows
from .. import shapes
from ..chart import FOOT, HEAD, Chart
from ..drawing import Box, Drawing, Hit, Layer, Size, Text, Texts, Zone, stroke
from ..figures import figure
from ..lettering import ems
from ..scene import Scene
from .lanes import draw_lanes
from .optimum_line import optimum_line
from .series import Series, numbers_of, series_of, standing

_MOST_FLAGS = 400
_NARROWEST_CHART = 200
_PREFIXES = ("", "second-", "third-")


def draw_objective(scene: Scene, size: Size) -> Drawing:
    if scene.lanes:
        return draw_lanes(scene, size)
    drawing = Drawing(size, f"The objective: {standing(scene.state)}.")
    stages = _stages(scene)
    ends = [steps[-1] for steps in stages[:-1]] + [max(1, scene.history.span)]
    shown = list(zip(stages, ends, strict=True))
    if _title(scene.history.wholes[-1], scene) == RESULT and len(shown) > 1:
        shown.pop()
    if len(shown) > min(size.width / _NARROWEST_CHART, len(_PREFIXES)):
        shown = [next((stage for stage in shown if scene.time <= stage[1]), shown[-1])]
    for at, (steps, end) in enumerate(shown):
        left, right = (size.width * edge / len(shown) for edge in (at, at + 1))
        _stage(drawing, scene, _PREFIXES[at], steps, end, Box(left, 0, right, size.height))
    return drawing


def _stages(scene: Scene) -> list[range]:
    """The whole steps, in runs whose objectives can be compared."""
    states = scene.history.wholes
    if _title(states[0], scene) == _title(states[-1], scene):
        return [range(len(states))]
    runs = [[*at] for _, at in groupby(range(len(states)), lambda at: _title(states[at], scene))]
    return [range(steps[0], steps[-1] + 1) for steps in runs]


def _stage(drawing: Drawing, scene: Scene, prefix: str, steps: range, end: int, box: Box) -> None:
    states, now = scene.history.wholes, scene.time
    first = states[steps.start]
    optimum = scene.optimum if isinstance(first, State) and not first.regrouped else None
    run = Series(*(values[steps.start : steps.stop] for values in series_of(scene.history)))
    has_bounds, is_partial = not np.isnan(run.bounds).all(), bool((run.placed < 1).any())
    ghost = scene.ghost if steps.start == 0 and not is_partial else ()
    values = run.bounds if has_bounds else run.totals
    chart = Chart(
        Box(box.left, box.top + HEAD, box.right - 14, box.bottom - FOOT),
        (steps.start, max(end, len(ghost) - 1)),
        [run.totals, run.bounds, np.array(ghost), optimum],
    )
    here = steps.start <= now <= end
    count = max(0, int(now) + 1 - steps.start)
    level = numbers_of(scene.state)[has_bounds]
    spot, lead = np.empty((2, 0)), np.empty((0, 2))
    if here and not math.isnan(level):
        spot = np.array([[chart.x(now)], [chart.y(level)]])
        last = chart.y(values[count - 1])
        lead = shapes.line([chart.x(int(now)), *spot[0], *spot[0]], [last, last, *spot[1]])
    title = _heading(scene, has_bounds) if here else _title(first, scene)
    is_waiting = here and math.isnan(level) and not has_bounds
    middle = (chart.box.left + chart.box.right) / 2, chart.box.bottom - 12
    wait = Text(*middle, "no total until every row has a column", "muted")
    wholes = np.flatnonzero(~np.isnan(run.totals[:count]))[: _MOST_FLAGS * is_partial]
    layers = chart.axes("step") | optimum_line(
        chart,
        optimum,
        maximize=scene.history.maximize,
        has_bounds=has_bounds,
        free_from=chart.box.left + ems(title) * 12.6,
    )
    layers |= {
        "waiting": Texts([wait] * is_waiting, 11, "middle"),
        "ghost": stroke([chart.stairs(0, ghost)], "alone", 1.5, opacity=0.6),
        "ahead": stroke([chart.stairs(steps.start, values)], "line", 1.5, opacity=0.35),
        "objective": stroke([chart.stairs(steps.start, values[:count]), lead], "line", 2.2),
        **_flags(chart, scene, steps),
        "selected": stroke([_moves_of_selected(chart, scene, steps)], "selected", 1.8),
        "now": stroke([shapes.dots(*spot)], "line", 10),
        "totals": stroke(
            [shapes.dots(chart.x(steps.start + wholes), chart.y(run.totals[wholes]))], "ink", 5
        ),
        "title": Texts([Text(min(chart.box.left, box.left + 34), 9, title, "line")], 12, bold=True),
    }
    drawing.layers |= {prefix + name: layer for name, layer in layers.items()}

    def hit(_: int, at: int) -> Hit:
        step = chart.first + at
        if step not in steps:
            return Hit(f"Step {step:,} is not computed yet", time=step)
        flag = ", worse than the step before" if step in scene.history.setbacks else ""
        flag += ", where a breakpoint hit" if any(math.ceil(t) == step for t in scene.hits) else ""
        is_whole = run.placed[step - steps.start] == 1
        value = number(states[step].objective, 6) if is_whole else standing(states[step])
        return Hit(f"Step {step:,}: {value}{flag}", time=step)

    drawing.zones.append(Zone(chart.step_zone, 1, chart.last - chart.first + 1, hit))


def _title(state: Step, scene: Scene) -> str:
    if not isinstance(state, State):
        return "Grouping efficacy"
    return stage_of(state) if scene.grouping else "Total"


def _heading(scene: Scene, has_bounds: bool) -> str:
    """The numbers at the step on show."""
    total, bound, placed = numbers_of(scene.state)
    if has_bounds and not math.isnan(bound):
        return f"Bound {figure(bound, 4)}" + f" · total {figure(total, 4)}" * (placed == 1)
    return f"{_title(scene.state, scene)} " * (placed == 1) + standing(scene.state)


def _flags(chart: Chart, scene: Scene, steps: range) -> dict[str, Layer]:
    """Breakpoint hits, and the steps at which the objective got worse."""
    states = scene.history.wholes

    def spots(times: Sequence[float]) -> tuple[Floats, Floats]:
        mine = [time for time in times[-_MOST_FLAGS:] if round(time) in steps]
        return chart.x(mine), _heights(chart, scene, [round(time) for time in mine])

    setbacks = [step for step in scene.history.setbacks if step in steps]
    x, y = spots(setbacks)
    keys, labels = [], []
    causes = {getattr(states[step], "forced", False) for step in setbacks}
    if causes:
        text = {1: "your exchange" if True in causes else "worse", 2: "worse, or yours"}[
            len(causes)
        ]
        start = chart.box.left + chart.box.width * (0.3 if chart.box.width > 300 else 0.05)
        level = 9 if chart.box.width > 300 else chart.box.top + 6
        keys.append(shapes.triangles(start, level + 4, 8))
        labels.append(Text(start + 9, level, text, "warning"))
    return {
        "hits": stroke([shapes.diamonds(*spots(sorted(scene.hits)), 8)], "accent", 1.8),
        "setbacks": stroke([shapes.triangles(x, y - 6, 9)], "warning", 1, fill=1),
        "setback-key": stroke(keys, "warning", 1, fill=1),
        "setback-label": Texts(labels, 11, bold=True),
    }


def _moves_of_selected(chart: Chart, scene: Scene, steps: range) -> Floats:
    """A ring at each step that acted on a selected row."""
    states, chosen = scene.history.wholes, set(scene.selected)
    mine = (
        [step for step in steps if step and chosen & _acted_on(states[step - 1], states[step])]
        if chosen
        else []
    )
    mine = mine[-_MOST_FLAGS:]
    return shapes.rings(chart.x(mine), _heights(chart, scene, mine), 10, 10, 5)


def _heights(chart: Chart, scene: Scene, steps: Sequence[int]) -> Floats:
    """Where marks for these steps go: on the line, or on the axis where there is none."""
    values = series_of(scene.history).followed[list(steps)] if steps else np.empty(0)
    return np.nan_to_num(chart.y(values), nan=chart.box.bottom)


def _acted_on(before: Step, state: Step) -> set[int]:
    if state.phase == "stop":
        return set()
    if isinstance(state, State) and (state.pair or state.rows):
        return set(state.pair or state.rows)
    return set(moved_rows(before, state).tolist())
