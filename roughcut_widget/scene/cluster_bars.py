"""The cluster view when names no longer fit: a bar per cluster, sorted into classes by size."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from ..model.arrays import Floats, Ints
from ..model.wording import counted
from . import shapes
from .drawing import Box, Drawing, Hit, Paths, Size, Text, Texts, Zone, stroke
from .lettering import shortened
from .membership import Membership
from .palette import CLUSTERS_AND_ALONE
from .scene import Scene

_CLASSES = ((10, math.inf), (3, 9), (2, 2), (1, 1))
_MARGIN, _CAPTION, _TOP = 8, 17, 20


def draw_cluster_bars(scene: Scene, members: Membership, size: Size) -> Drawing:
    labels, count = members.labels, len(members.labels)
    sizes = np.bincount(labels)[labels]
    room = size.width - 2 * _MARGIN
    columns = _columns(count, room, size.height - _TOP - len(_CLASSES) * _CAPTION)
    pitch = room / columns
    drawing = Drawing(size, f"The clusters: {scene.cluster_summary}.")
    x, y, captions, top = np.empty(count), np.empty(count), [], float(_TOP)
    ordered = np.lexsort((labels, -sizes))
    for least, most in _CLASSES:
        items = ordered[(sizes[ordered] >= least) & (sizes[ordered] <= most)]
        if not len(items):
            continue
        captions.append(Text(_MARGIN, top + _CAPTION / 2, _caption(sizes[items], least), "muted"))
        top += _CAPTION
        line, column = np.divmod(np.arange(len(items)), columns)
        x[items], y[items] = _MARGIN + (column + 0.5) * pitch, top + (line + 0.5) * pitch
        lines = int(line[-1]) + 1
        box = Box(_MARGIN, top, _MARGIN + room, top + lines * pitch)
        drawing.zones.append(Zone(box, lines, columns, _finder(members, items, columns)))
        top = box.bottom

    layers = drawing.layers
    layers["bars"] = Paths(_bars(members, ordered, x, y), CLUSTERS_AND_ALONE, pitch * 0.7)
    layers["members"] = stroke([shapes.dots(x, y)] if pitch >= 12 else [], "paper", pitch * 0.22)
    reach = max(pitch, 8.0)
    for name, colour, rows in (
        ("acting", "accent", scene.acting[:40]),
        ("selected", "selected", scene.selected),
    ):
        rings = shapes.rings(x[list(rows)], y[list(rows)], reach, reach, reach / 2)
        layers[name] = stroke([rings], colour, 2)
    layers["captions"] = Texts(captions, 11)
    layers["spotlight"] = Texts(_spotlight(scene, members, room), 12, bold=True)
    return drawing


def _columns(count: int, width: float, height: float) -> int:
    """The fewest places to a line, an even number, with a part-filled line for every class."""
    height = max(height, 20)
    columns = 2 * max(10, int(math.sqrt(count * width / height) / 2))
    while (count / columns + len(_CLASSES) - 1) * width / columns > height:
        columns += 2
    return columns


def _caption(sizes: Ints, least: int) -> str:
    clusters = round(float((1 / sizes).sum()))
    if least <= 2:
        return f"{clusters:,} alone" if least == 1 else counted(clusters, "pair")
    spread = f"{sizes[-1]:,}" if sizes[0] == sizes[-1] else f"{sizes[-1]:,} to {sizes[0]:,}"
    return f"{counted(clusters, 'cluster')} of {spread}"


def _bars(members: Membership, ordered: Ints, x: Floats, y: Floats) -> list[Floats]:
    breaks = (np.diff(members.labels[ordered]) != 0) | (np.diff(y[ordered]) != 0)
    first, last = ordered[np.append(True, breaks)], ordered[np.append(breaks, True)]
    colours = members.colours[first] % len(CLUSTERS_AND_ALONE)
    return [
        shapes.segments(x[first[mine]], y[first[mine]], x[last[mine]], y[last[mine]])
        for mine in (colours == colour for colour in range(len(CLUSTERS_AND_ALONE)))
    ]


def _finder(members: Membership, items: Ints, columns: int) -> Callable[[int, int], Hit | None]:
    def hit(line: int, column: int) -> Hit | None:
        place = line * columns + column
        return members.hit(int(items[place])) if place < len(items) else None

    return hit


def _spotlight(scene: Scene, members: Membership, room: float) -> list[Text]:
    """The cluster of the selected row, or else of the step's, by name."""
    rows = scene.selected[-1:] or scene.acting[:1]
    if not rows:
        return [Text(_MARGIN, 10, "Click an object to see its cluster by name.", "muted")]
    chain = members.chain(tuple(np.flatnonzero(members.labels == members.labels[rows[0]]).tolist()))
    names = [members.names[item] for item in chain[:30]]
    closed = members.linked and not members.is_minor(chain[-1])
    text = (" → " if members.linked else ", ").join(names + names[:1] * closed)
    colour = "selected" if scene.selected else "accent"
    return [Text(_MARGIN, 10, shortened(text, room / 13), colour)]
