"""The membership timeline: objects × steps, coloured by cluster."""

import numpy as np

from . import shapes
from .chart import step_axis
from .colouring import ALONE, colours_at
from .drawing import Box, Drawing, Heat, Hit, Size, Text, Texts, Zone, stroke
from .grid import Axis
from .lettering import ems, shortened
from .palette import CLUSTERS
from .scene import Scene

_MOST_STEPS = 160
_COLOURS = (*CLUSTERS, "#d9dcdf")
_TOP, _BOTTOM, _SMALLEST_FONT = 4, 18, 8


def draw_timeline(scene: Scene, size: Size) -> Drawing:
    history = scene.history
    known, span = len(history.wholes), history.span + 1
    steps = np.linspace(0, known - 1, min(known, _MOST_STEPS)).round().astype(int)
    colours = np.array([colours_at(history, step) for step in steps.tolist()])
    # Sorted by the latest cluster, then by the earlier ones, so that streams run together.
    labels = history.wholes[-1].labels
    rows = Axis(np.lexsort((*colours[:: 1 + len(steps) // 24], labels)), 0, 1)
    font = min(11, (size.height - _TOP - _BOTTOM) / len(rows))
    is_named, font = font >= _SMALLEST_FONT, font if font >= _SMALLEST_FONT else 10
    longest = max(map(ems, scene.row_names[:100])) if is_named else 0
    left = min(max(longest * font + 7, 56), size.width * 0.4)
    box = Box(left, _TOP, size.width - 10, size.height - _BOTTOM)
    rows.origin, rows.pitch = box.top, box.height / len(rows)
    pitch = box.width / span
    levels = np.where(colours == ALONE, len(CLUSTERS), colours).T[rows.sample].astype(np.uint8)

    drawing = Drawing(size, "Each object's cluster at each step.")
    now = box.left + (scene.time + 0.5) * pitch
    y, reach = rows.centre(scene.selected), max(rows.pitch / 2, 1.5)
    edges = box.top + (np.flatnonzero(np.diff(labels[rows.shown])) + 1) * rows.pitch
    edges = edges if len(edges) <= box.height / 5 else edges[:0]
    drawn = box._replace(right=box.left + known * pitch)
    named = rows.shown.tolist() if is_named else scene.selected
    names = [
        Text(
            box.left - 5,
            float(rows.centre(row)),
            shortened(scene.row_names[row], (left - 6) / font),
            "selected" if row in scene.selected else "ink",
        )
        for row in named
    ]
    drawing.layers = {
        "membership": Heat(levels, _COLOURS, drawn),
        "borders": stroke([shapes.segments(drawn.left, edges, drawn.right, edges)], "paper", 1),
        "selected": stroke(
            [shapes.boxes(drawn.left, y - reach, drawn.right, y + reach)], "ink", 1.5
        ),
        "now": stroke(
            [shapes.segments(now, box.top, now, box.bottom), shapes.triangles(now, box.top, 5)],
            "ink",
            1.6,
        ),
        "names": Texts(
            names
            or [Text(box.left - 5, (box.top + box.bottom) / 2, f"{len(rows):,} rows", "muted")],
            font,
            "end",
        ),
        **step_axis(box, -0.5, span - 0.5, "step", is_low=True),
    }

    def hit(at: int, step: int) -> Hit:
        row, then = int(rows.shown[at]), history.wholes[step].labels
        size = int((then == then[row]).sum())
        company = "alone" if size == 1 else f"in a cluster of {size:,}"
        return Hit(f"{scene.row_title(row)} at step {step:,}: {company}", row, time=step)

    drawing.zones = [Zone(drawn, len(rows), known, hit)]
    return drawing
