"""The objective view: a step line against the exact optimum, with a chart for each stage."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Sequence

import numpy as np

from ..model.arrays import Floats
from ..model.state import State
from ..model.wording import number
from ..playback.history import Step, moved_rows
from . import shapes
from .chart import Chart
from .drawing import Box, Drawing, Hit, Layer, Paths, Size, Text, Texts, Zone, stroke
from .lettering import ems, shortened
from .palette import CLUSTERS
from .scene import Scene

_HEAD, _FOOT = 22, 30
_MOST_FLAGS = 400


def draw_objective(scene: Scene, size: Size) -> Drawing:
    if scene.lanes:
        return _draw_lanes(scene, size)
    history = scene.history
    states, span = history.wholes, max(1, history.span)
    drawing = Drawing(size, f"The objective is {number(scene.state.objective, 6)}.")
    turn = bisect_left(states, True, key=lambda state: isinstance(state, State) and state.regrouped)
    if 0 < turn < len(states):
        middle = size.width * 0.45
        _stage(drawing, scene, "", range(turn), turn - 1, Box(0, 0, middle, size.height))
        second = Box(middle, 0, size.width, size.height)
        _stage(drawing, scene, "second-", range(turn, len(states)), span, second)
    else:
        _stage(drawing, scene, "", range(len(states)), span, Box(0, 0, *size))
    return drawing


def _stage(drawing: Drawing, scene: Scene, prefix: str, steps: range, end: int, box: Box) -> None:
    states, now = scene.history.wholes, scene.time
    first = states[steps.start]
    assigning = isinstance(first, State) and not first.regrouped
    optimum = scene.optimum if assigning else None
    ghost = scene.ghost if steps.start == 0 else ()
    values = np.array([states[step].objective for step in steps])
    extra = [] if optimum is None else [optimum]
    chart = Chart(
        Box(box.left, box.top + _HEAD, box.right - 14, box.bottom - _FOOT),
        (steps.start, max(end, len(ghost) - 1)),
        np.concatenate([values, ghost, extra]),
    )
    here = steps.start <= now <= end and now > steps.start - 1
    past = values[: max(0, int(now) + 1 - steps.start)]
    spot = (chart.x(now), chart.y(scene.state.objective)) if here else (np.empty(0), np.empty(0))
    lead = (
        shapes.line(
            [chart.x(int(now)), spot[0], spot[0]], [chart.y(past[-1]), chart.y(past[-1]), spot[1]]
        )
        if here
        else np.empty((0, 2))
    )
    title = _title(first, scene.grouping) + (f" {number(scene.state.objective, 4)}" if here else "")
    layers = chart.axes("step") | _optimum(chart, optimum, box.width > 300)
    layers |= {
        "ghost": stroke([chart.stairs(0, ghost)], "alone", 1.5, opacity=0.6),
        "ahead": stroke([chart.stairs(steps.start, values)], "line", 1.5, opacity=0.35),
        "objective": stroke([chart.stairs(steps.start, past), lead], "line", 2.2),
        **_flags(chart, scene, steps),
        "selected": stroke([_moves_of_selected(chart, scene, steps)], "selected", 1.8),
        "now": stroke([shapes.dots(*spot)], "line", 10),
        "title": Texts([Text(chart.box.left, 9, title, "line")], 12, bold=True),
    }
    drawing.layers |= {prefix + name: layer for name, layer in layers.items()}

    def hit(_: int, at: int) -> Hit:
        step = chart.first + at
        if step not in steps:
            return Hit(f"Step {step:,} is not computed yet", time=step)
        flag = ", worse than the step before" if step in scene.history.setbacks else ""
        flag += ", where a breakpoint hit" if any(math.ceil(t) == step for t in scene.hits) else ""
        return Hit(f"Step {step:,}: {number(states[step].objective, 6)}{flag}", time=step)

    drawing.zones.append(Zone(chart.step_zone, 1, chart.last - chart.first + 1, hit))


def _title(state: Step, grouping: bool) -> str:
    if not isinstance(state, State):
        return "Grouping efficacy"
    return "Within clusters" if state.regrouped else "Rough cut" if grouping else "Total"


def _optimum(chart: Chart, optimum: float | None, labelled: bool = True) -> dict[str, Layer]:
    if optimum is None:
        return {"optimum": stroke([], "ink"), "optimum-label": Texts([])}
    box, y, label = chart.box, chart.y(optimum), f"exact optimum {number(optimum, 4)}"
    end = box.right - ems(label) * 11 - 6
    lines = [shapes.segments(box.left, y, box.right, y)]
    lines += [shapes.segments(end - 20, 9, end, 9)] if labelled else []
    return {
        "optimum": stroke(lines, "ink", 1.2, dashed=True),
        "optimum-label": Texts([Text(box.right, 9, label)] if labelled else [], 11, "end"),
    }


def _flags(chart: Chart, scene: Scene, steps: range) -> dict[str, Layer]:
    """Breakpoint hits, and the steps at which the objective got worse."""
    states = scene.history.wholes

    def spots(times: Sequence[float]) -> tuple[Floats, Floats]:
        mine = [time for time in times[-_MOST_FLAGS:] if round(time) in steps]
        return chart.x(mine), chart.y([states[round(time)].objective for time in mine])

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
    return shapes.rings(
        chart.x(mine), chart.y([states[step].objective for step in mine]), 10, 10, 5
    )


def _acted_on(before: Step, state: Step) -> set[int]:
    if state.phase == "stop":
        return set()
    if isinstance(state, State) and (state.pair or state.rows):
        return set(state.pair or state.rows)
    return set(moved_rows(before, state).tolist())


def _draw_lanes(scene: Scene, size: Size) -> Drawing:
    """Several runs on one chart. A line ends in its run's number, as a cue beside colour."""
    lanes, clock = scene.lanes, scene.clock
    series = [np.array([state.objective for state in lane.history.wholes]) for lane in lanes]
    colours = [CLUSTERS[at % len(CLUSTERS)] for at in range(len(lanes))]
    extra = [] if scene.optimum is None else [scene.optimum]
    legend_height = 16 * math.ceil(len(lanes) / 2)
    chart = Chart(
        Box(0, _HEAD, size.width - 20, size.height - _FOOT - legend_height),
        (0, max(1, *(lane.history.span for lane in lanes))),
        np.concatenate([*series, extra]),
    )
    past = [values[: clock + 1] for values in series]
    tips = [(float(chart.x(len(values) - 1)), float(chart.y(values[-1]))) for values in past]
    keys = [
        (10 + at % 2 * size.width / 2, size.height - legend_height + at // 2 * 16 + 7)
        for at in range(len(lanes))
    ]
    # Runs that stand at one point would hide each other's numbers.
    tips = [(x + 13 * tips[:at].count((x, y)), y) for at, (x, y) in enumerate(tips)]
    badges = [shapes.dots(*np.transpose(both)) for both in zip(tips, keys, strict=True)]
    digits = [
        Text(*spot, str(at % len(lanes) + 1), "#111111" if at % len(lanes) else "#ffffff")
        for at, spot in enumerate(tips + keys)
    ]
    legend = []
    for lane, values, (x, y) in zip(lanes, past, keys, strict=True):
        total = f": {number(values[-1], 4)}"
        name = shortened(lane.name, (size.width / 2 - 26) / 11 - ems(total))
        legend.append(Text(x + 11, y, name + total))
    drawing = Drawing(size, "The objectives: " + "; ".join(item.text for item in legend))
    drawing.layers = (
        chart.axes("step")
        | _optimum(chart, scene.optimum)
        | {
            "lanes": Paths([chart.stairs(0, values) for values in past], colours, 2.2),
            "badges": Paths(badges, colours, 14),
            "digits": Texts(digits, 10, "middle", bold=True),
            "legend": Texts(legend, 11),
        }
    )

    def hit(_: int, step: int) -> Hit:
        known = [
            f"{lane.name} {number(values[min(step, len(values) - 1)], 6)}"
            for lane, values in zip(lanes, series, strict=True)
            if step < len(values) or lane.history.done
        ]
        return Hit(f"Step {step:,}: {'; '.join(known) or 'not computed yet'}", time=step)

    drawing.zones = [Zone(chart.step_zone, 1, chart.last + 1, hit)]
    return drawing
