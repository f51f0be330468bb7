"""The exact optimum on a chart."""

from __future__ import annotations

from .. import shapes
from ..chart import Chart
from ..drawing import Layer, Text, Texts, stroke
from ..figures import figure
from ..lettering import ems


def optimum_line(
    chart: Chart, optimum: float | None, *, maximize: bool, has_bounds: bool, free_from: float
) -> dict[str, Layer]:
    """A dashed line, named over the chart if that is free from ``free_from``, or else beside it.

    Where bounds are drawn beyond it, that side is shaded as out of any assignment's reach.
    """
    lines, labels, beyond, notes = [], [], [], []
    if optimum is not None:
        box, y, label = chart.box, float(chart.y(optimum)), f"exact optimum {figure(optimum, 4)}"
        lines = [shapes.segments(box.left, y, box.right, y)]
        start = box.right - ems(label) * 11
        if start - 30 >= free_from:
            lines.append(shapes.segments(start - 26, 9, start - 6, 9))
            labels = [Text(box.right, 9, label)]
        else:
            # A run leaves the start of the line empty, on the side that it comes from.
            is_under = maximize != has_bounds
            labels = [Text(box.left + 4 + ems(label) * 11, y + (8 if is_under else -8), label)]
        if has_bounds:
            edge = box.top if maximize else box.bottom
            beyond = [shapes.boxes(box.left, y, box.right, edge)]
            if abs(edge - y) > 30:
                words = f"no total is this {'high' if maximize else 'low'}"
                notes = [Text(box.right - 3, edge + (8 if maximize else -8), words, "muted")]
    return {
        "beyond": stroke(beyond, "alone", 0.01, fill=0.13),
        "beyond-label": Texts(notes, 10, "end"),
        "optimum": stroke(lines, "ink", 1.2, dashed=True),
        "optimum-label": Texts(labels, 11, "end"),
    }
