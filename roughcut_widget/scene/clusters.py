"""The cluster view: every object by name, in a band per cluster, with arrows s -> c[s]."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..clustering.traits import sets_apart
from ..model.arrays import Floats, Ints
from ..model.state import State
from . import shapes
from .cluster_bars import draw_cluster_bars
from .drawing import Box, Drawing, Hit, Paths, Size, Slide, Text, Texts, Zone, joined, stroke
from .lettering import distinct, ems, shortened
from .membership import Membership
from .palette import CLUSTERS_AND_ALONE
from .scene import Scene

# From roomy to tight: the font size, and in font sizes the least of a name that is worth showing
# and the height of a line.
_STYLES = (
    (22, 30.0, 2.6),
    (18, 16.0, 2.6),
    (15, 12.0, 2.6),
    (13, 9.0, 2.6),
    (12, 8.2, 2.6),
    (11, 5.6, 2.2),
    (10, 4.4, 1.85),
    (9, 3.4, 1.85),
    (8, 3.0, 1.85),
)
_MARGIN, _TRAITS, _KEY = 8, 28, 14
_SMALLEST_WHOLE = 10
#: Of more names than this, only those that the step is about are seen to travel.
_MOST_TRAVELLING = 60


class _Slots(NamedTuple):
    """Equal places for the names, in lines."""

    font: float
    columns: int
    width: float
    gap: float


class _Seats(NamedTuple):
    """Where each item's name stands."""

    box: Box
    lines: int
    place_of: Ints
    x: Floats
    y: Floats


def draw_clusters(scene: Scene, size: Size) -> Drawing:
    """The clusters and, in a run that clusters a table, what sets the selected one apart."""
    has_traits = scene.grouping and isinstance(scene.state, State) and size.height >= 200
    members = Membership(scene)
    has_key = members.linked_ever and not has_traits and size.height >= 200
    room = Size(size.width, size.height - _TRAITS * has_traits - _KEY * has_key)
    slots = _slots(members.names, room, members.linked_ever)
    if slots is None:
        drawing = draw_cluster_bars(scene, members, room)
    else:
        drawing = _draw_names(scene, members, slots, room)
    drawing.size = size
    if has_key and slots is not None:
        ways = (
            "a → b: row a holds column b. Rows that form a loop are a cluster.",
            "a → b: row a holds column b.",
        )
        words = next((way for way in ways if ems(way) * 10.5 <= size.width - _MARGIN), ways[-1])
        drawing.layers["key"] = Texts([Text(_MARGIN, size.height - 9, words, "muted")], 10.5)
    if has_traits:
        drawing.layers["traits"] = _traits(scene, size)
    return drawing


def _traits(scene: Scene, size: Size) -> Texts:
    assert isinstance(scene.state, State)
    lines, colour = ["Select an object to see what sets its cluster apart."], "muted"
    if scene.selected:
        phrases = sets_apart(scene.state, scene.selected[-1], most=4)
        across = 1 + (size.width >= 500)
        lines = ["; ".join(phrases[at : at + across]) for at in range(0, len(phrases), across)][:2]
        colour = "selected"
    most, top = (size.width - 2 * _MARGIN) / 10.5, size.height - 13 * len(lines) + 3
    return Texts(
        [
            Text(_MARGIN, top + 13 * at, shortened(line, most), colour)
            for at, line in enumerate(lines)
        ],
        11,
    )


def _seated(chains: list[list[int]], slots: _Slots, size: Size) -> _Seats:
    count = sum(map(len, chains))
    places = _packed([len(chain) for chain in chains], slots.columns)
    place_of = np.empty(count, int)
    for start, chain in zip(places, chains, strict=True):
        place_of[chain] = range(start, start + len(chain))
    lines, usual = 1 + int(place_of.max()) // slots.columns, math.ceil(count / slots.columns)
    pitch = min((size.height - 4) / max(lines, usual), slots.font * 3.4)
    # Room for one more line keeps the top still when the clusters pack less tightly.
    top = 2 + max(0, size.height - 4 - max(lines, usual + (usual > 1)) * pitch) / 2
    left = (size.width - min(slots.columns, count) * slots.width) / 2
    box = Box(left, top, left + slots.columns * slots.width, top + lines * pitch)
    x = box.left + (place_of % slots.columns + 0.5) * slots.width
    return _Seats(box, lines, place_of, x, box.top + (place_of // slots.columns + 0.5) * pitch)


def _draw_names(scene: Scene, members: Membership, slots: _Slots, size: Size) -> Drawing:
    chains = members.chains()
    box, lines, place_of, x, y = _seated(chains, slots, size)
    pitch, chip = box.height / lines, slots.width - slots.gap
    height = min(slots.font * 1.75, pitch - 3.5)
    was = _Seats(box, lines, place_of, x, y)
    if scene.position:
        was = _seated(Membership(replace(scene, position=scene.position - 1)).chains(), slots, size)

    drawing = Drawing(size, f"The clusters: {scene.cluster_summary}.")
    bands = _bands(members, chains, x, y, chip + slots.gap * 0.55, height)
    drawing.layers["bands"] = Paths(bands, CLUSTERS_AND_ALONE, 1.2, fill=0.22)
    links = _arrows(members, x, y, chip, slots, pitch) if members.linked else []
    drawing.layers["arrows"] = stroke(links, "ink", max(1.1, slots.font / 12))
    chosen = list(scene.selected)
    outline = shapes.rings(x[chosen], y[chosen], chip + 2, height, height * 0.3)
    drawing.layers["selected"] = stroke([outline], "selected", 2.4)
    acting = [*scene.acting, *(len(scene.labels) + part for part in scene.moved_parts)]
    marked = dict.fromkeys(acting, "accent") | dict.fromkeys(chosen, "selected")
    plain: list[Text] = []
    bold: list[Text] = []
    for item, text in enumerate(distinct(members.names, chip / slots.font / 0.96)):
        colour = marked.get(item) or ("muted" if members.is_minor(item) else "ink")
        layer, texts = ("marked-names", bold) if item in marked else ("names", plain)
        if was.place_of[item] != place_of[item] and (item in marked or len(x) <= _MOST_TRAVELLING):
            away = round(was.x.item(item) - x.item(item)), round(was.y.item(item) - y.item(item))
            drawing.motions.append(Slide(layer, len(texts), *away))
        texts.append(Text(x[item], y[item], text, colour))
    drawing.layers["names"] = Texts(plain, slots.font, "middle")
    drawing.layers["marked-names"] = Texts(bold, slots.font, "middle", bold=True)
    item_at = dict(zip(place_of.tolist(), range(len(place_of)), strict=True))

    def hit(line: int, column: int) -> Hit | None:
        item = item_at.get(line * slots.columns + column)
        return None if item is None else members.hit(item)

    drawing.zones = [Zone(box, lines, slots.columns, hit)]
    return drawing


def _slots(names: Sequence[str], size: Size, arrows: bool) -> _Slots | None:
    """The largest type in which all the names fit. It depends on no step, so it stays put."""
    room = size.width - 2 * _MARGIN
    if len(names) > room * size.height / 300:
        return None
    longest = max(map(ems, names))
    for font, least, air in _STYLES:
        gap = font * (1.4 if arrows else 0.8) + 2
        # Most clusters are pairs, which an even number of places holds with none to spare.
        whole, most = (
            max(2, int(room // (width * font + gap)) // 2 * 2)
            for width in (max(longest, 2.4), max(min(longest, least), 1.2))
        )
        fewest = max(whole, 4 if len(names) > 4 else 2)
        for columns in range(fewest, most + 1, 2):
            if math.ceil(len(names) * 1.04 / columns) * font * air <= size.height - 4:
                # Whole names in smaller type read better than cut ones.
                fitting = (room / columns - gap) / longest / 0.96
                chosen = min(font, fitting) if fitting >= _SMALLEST_WHOLE else font
                return _Slots(chosen, columns, room / columns, gap)
    return None


def _packed(sizes: list[int], columns: int) -> list[int]:
    """Each cluster's first place: in the first line with room, or else on new lines."""
    used: list[int] = []
    starts = []
    for size in sizes:
        line = next((at for at, count in enumerate(used) if count + size <= columns), len(used))
        if line == len(used):
            starts.append(line * columns)
            used += [columns] * ((size - 1) // columns) + [(size - 1) % columns + 1]
        else:
            starts.append(line * columns + used[line])
            used[line] += size
    return starts


def _bands(
    members: Membership, chains: list[list[int]], x: Floats, y: Floats, width: float, height: float
) -> list[Floats]:
    """A band behind each cluster, gathered by colour. It is one shape even over several lines."""
    bands: list[list[Floats]] = [[] for _ in CLUSTERS_AND_ALONE]
    for chain in chains:
        left, right, end = (
            x[chain[0]] - width / 2,
            x[chain].max() + width / 2,
            x[chain[-1]] + width / 2,
        )
        top, bottom = y[chain[0]] - height / 2, y[chain[-1]] + height / 2
        corners = [(left, top), (right, top), (right, bottom), (left, bottom)]
        if end < right:
            ledge = y[chain][y[chain] < y[chain[-1]]].max() + height / 2
            corners[2:3] = [(right, ledge), (end, ledge), (end, bottom)]
        bands[members.colours[chain[0]]].append(shapes.rounded(tuple(corners), height * 0.3))
    return [joined(curves) for curves in bands]


def _arrows(
    members: Membership,
    x: Floats,
    y: Floats,
    chip: float,
    slots: _Slots,
    pitch: float,
) -> list[Floats]:
    assert isinstance(members.state, State)
    assignment, head = members.state.assignment, slots.font * 0.3
    source = np.flatnonzero((assignment >= 0) & (assignment != np.arange(len(assignment))))
    target = assignment[source]
    way = np.sign(x[target] - x[source])
    beside = (y[source] == y[target]) & (abs(x[target] - x[source]) < 1.5 * slots.width)
    start, end = (
        (x[source] + way * (chip / 2 + 2))[beside],
        (x[target] - way * (chip / 2 + 2))[beside],
    )
    level = y[source][beside]
    curves = [
        shapes.segments(start, level, end, level),
        shapes.heads(end, level, way[beside], 0, head),
    ]
    edge, drop = min(slots.font * 1.75, pitch - 3.5) / 2, min(pitch / 2, slots.font * 1.35)
    for s, t in zip(source[~beside], target[~beside], strict=True):
        under = y[s] + drop
        if y[t] < y[s]:
            # Back to the head of a cluster that spans lines, by way of the left margin.
            door = x[t] - chip / 2 - 2
            curves.append(
                shapes.line([x[s], x[s], 3, 3, door], [y[s] + edge, under, under, y[t], y[t]])
            )
            curves.append(shapes.heads(door, y[t], 1, 0, head))
        else:
            way_in = 1 if y[t] > y[s] else -1
            tip = y[t] - way_in * (edge - head * 0.6)
            curves.append(shapes.line([x[s], x[s], x[t], x[t]], [y[s] + edge, under, under, tip]))
            curves.append(shapes.heads(x[t], tip, 0, way_in, head))
    return curves
