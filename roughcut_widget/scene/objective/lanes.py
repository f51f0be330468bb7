"""Several runs on one chart. A line ends in its run's number, as a cue beside colour."""

from __future__ import annotations

import math

import numpy as np

from ...model.arrays import Floats
from .. import shapes
from ..chart import FOOT, HEAD, Chart
from ..drawing import Box, Drawing, Hit, Paths, Size, Text, Texts, Zone
from ..lettering import ems, shortened
from ..palette import CLUSTERS, text_on
from ..scene import Scene
from .optimum_line import optimum_line
from .series import series_of, standing

_BADGE = 13


def draw_lanes(scene: Scene, size: Size) -> Drawing:
    lanes, now = scene.lanes, scene.clock + 1
    series = [series_of(lane.history) for lane in lanes]
    colours = [CLUSTERS[at % len(CLUSTERS)] for at in range(len(lanes))]
    across = max(1, min(len(lanes), int(size.width // 220), 4), len(lanes) // 3)
    legend_height = 15 * math.ceil(len(lanes) / across)
    chart = Chart(
        Box(0, HEAD, size.width - 20, max(HEAD + 12, size.height - FOOT - legend_height)),
        (0, max(1, *(lane.history.span for lane in lanes))),
        [*(values for run in series for values in run[:2]), scene.optimum],
    )
    keys = [
        (
            10 + at % across * size.width / across,
            size.height - legend_height + at // across * 15 + 6,
        )
        for at in range(len(lanes))
    ]
    badges, digits, legend = [], [], []
    tips = _tips(chart, [run.followed[:now] for run in series])
    for at, (lane, run, key) in enumerate(zip(lanes, series, keys, strict=True)):
        past, spots = run.followed[:now], [key, tips[at]] if at in tips else [key]
        badges.append(shapes.dots(*np.transpose(spots)))
        digits += [Text(*spot, str(at + 1), text_on(colours[at])) for spot in spots]
        words = f": {standing(lane.history.wholes[len(past) - 1])}"
        name = shortened(lane.name, max(3, (size.width / across - 24) / 11 - ems(words)))
        legend.append(Text(key[0] + 11, key[1], name + words))
    has_bounds = any(not np.isnan(run.bounds).all() for run in series)
    title = "thick: total · thin: bound" if has_bounds else "total"
    drawing = Drawing(size, "The objectives: " + "; ".join(item.text for item in legend))
    drawing.layers = chart.axes("step") | optimum_line(
        chart,
        scene.optimum,
        maximize=scene.history.maximize,
        has_bounds=has_bounds,
        free_from=chart.box.left + ems(title) * 11,
    )
    drawing.layers |= {
        "title": Texts([Text(chart.box.left, 9, title, "muted")], 11),
        "bounds": Paths([chart.stairs(0, run.bounds[:now]) for run in series], colours, 1.2),
        "lanes": Paths([chart.stairs(0, run.totals[:now]) for run in series], colours, 2.4),
        "badges": Paths(badges, colours, 14),
        "digits": Texts(digits, 10, "middle", bold=True),
        "legend": Texts(legend, 11),
    }

    def hit(_: int, step: int) -> Hit:
        known = [
            f"{name} {standing(history.wholes[min(step, len(history.wholes) - 1)])}"
            for name, history in lanes
            if step < len(history.wholes) or history.done
        ]
        return Hit(f"Step {step:,}: {'; '.join(known) or 'not computed yet'}", time=step)

    drawing.zones = [Zone(chart.step_zone, 1, chart.last + 1, hit)]
    return drawing


def _tips(chart: Chart, pasts: list[Floats]) -> dict[int, tuple[float, float]]:
    """Where each run's number stands. Those at about one point stand side by side around it."""
    crowds: list[dict[int, tuple[float, float]]] = []
    for at, past in enumerate(pasts):
        if not math.isnan(past[-1]):
            tip = float(chart.x(len(past) - 1)), float(chart.y(past[-1]))
            near = (c for c in crowds if any(math.dist(tip, it) < _BADGE for it in c.values()))
            if (crowd := next(near, None)) is None:
                crowds.append(crowd := {})
            crowd[at] = tip
    tips: dict[int, tuple[float, float]] = {}
    for crowd in crowds:
        width, (middle, _) = _BADGE * (len(crowd) - 1), next(iter(crowd.values()))
        left = max(
            chart.box.left - _BADGE / 2,
            min(middle - width / 2, chart.box.right + _BADGE / 2 - width),
        )
        tips |= {at: (left + _BADGE * place, y) for place, (at, (_, y)) in enumerate(crowd.items())}
    return tips
