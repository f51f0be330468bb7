"""A page's arrangements, from ``scene.layout``, and the sizes that its views are drawn at."""

from __future__ import annotations

import math
from dataclasses import astuple, replace
from typing import Any

from ..scene.drawing import Size
from ..scene.layout import GAP, LEAST_WIDTHS, PANEL, WIDTH, Places, arranged, height_of
from .presentation import Presentation

Sizes = dict[str, list[Size]]


def drawn_sizes(presentation: Presentation, *, embedded: bool) -> Sizes:
    """For each view, its size at each width of stage, with the widest last.

    Beside a panel, a view takes the nearest of these. But an embedded page that opens with a panel
    is mostly seen that way, and is drawn for that too.
    """
    stages = [presentation.places(width) for width in LEAST_WIDTHS]
    if embedded and presentation.panel:
        stages.insert(-1, presentation.places(panel=True))
    return {key: [places[key].size for places in stages] for key in stages[-1]}


def arrangements(presentation: Presentation, sizes: Sizes) -> list[dict[str, Any]]:
    """The ``Arrangement`` of ``js/page/stage.js`` for each width, from the narrowest up."""
    stages = [
        (least, width, presentation.places(width, panel=panel))
        for width, least in LEAST_WIDTHS.items()
        for panel in (False, True)
    ]
    if places := presentation.places():
        # A window is wider than a notebook's output: there the panel needs no room from the views.
        beside = arranged(["matrix"], panel=True)[PANEL]
        beside = replace(beside, left=WIDTH + GAP, height=height_of(places))
        width = beside.left + beside.width
        stages.append((width * LEAST_WIDTHS[WIDTH] // WIDTH, width, places | {PANEL: beside}))
    return [_arrangement(*stage, sizes) for stage in stages]


def _arrangement(least: int, width: int, places: Places, sizes: Sizes) -> dict[str, Any]:
    return {
        "least": least,
        "size": [width, height_of(places)],
        "places": {key: astuple(place) for key, place in places.items()},
        "drawings": [_nearest(drawn, places[key].size) for key, drawn in sizes.items()],
    }


def _nearest(sizes: list[Size], room: Size) -> int:
    """Which drawing suits the room best: one that fills it, and above all is not shrunk."""

    def misfit(at: int) -> float:
        least, most = sorted(
            math.log(has / needs) for has, needs in zip(room, sizes[at], strict=True)
        )
        return most - least + 3 * max(0, -least) + max(0, least)

    return min(range(len(sizes)), key=misfit)
