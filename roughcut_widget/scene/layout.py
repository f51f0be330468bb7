"""Where each view goes, and how large it is."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

from .catalogue import VIEW_NAMES
from .drawing import Size

WIDTH, HEAD, GAP = 936, 26, 6
_STAGE_HEIGHT, _TIMELINE_HEIGHT = 452, 262
_MATRIX_WIDTH = 478


@dataclass(frozen=True)
class Place:
    """A view's frame on the stage. Its title takes the top ``HEAD`` pixels."""

    left: int
    top: int
    width: int
    height: int

    @property
    def size(self) -> Size:
        return Size(self.width, self.height - HEAD)


def arranged(views: Collection[str]) -> dict[str, Place]:
    """The place of each view on the stage."""
    names = [name for name in VIEW_NAMES if name in views and name != "timeline"]
    left = _MATRIX_WIDTH + GAP
    right, upper = WIDTH - left, 268
    first = Place(0, 0, _MATRIX_WIDTH, _STAGE_HEIGHT)
    arrangements = [
        [],
        [Place(0, 0, WIDTH, _STAGE_HEIGHT)],
        [first, Place(left, 0, right, _STAGE_HEIGHT)],
        [
            first,
            Place(left, 0, right, upper),
            Place(left, upper + GAP, right, _STAGE_HEIGHT - upper - GAP),
        ],
    ]
    places = dict(zip(names, arrangements[len(names)], strict=True))
    if "timeline" in views:
        under = Place(0, _STAGE_HEIGHT + GAP, WIDTH, _TIMELINE_HEIGHT)
        places["timeline"] = under if names else arrangements[1][0]
    return places
