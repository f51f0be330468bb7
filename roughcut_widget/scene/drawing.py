"""The shapes that a view is made of.

Lengths are in pixels from the top left corner. A colour is ``#rrggbb`` or a role of
``palette.THEMES``.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..model.arrays import Floats


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top


class Size(NamedTuple):
    width: float
    height: float


@dataclass(frozen=True, eq=False)
class Heat:
    """A grid of coloured cells that fills a box. ``levels`` indexes ``palette``."""

    levels: NDArray[np.uint8]
    palette: tuple[str, ...]
    box: Box
    #: Whether thin lines part the cells.
    ruled: bool = False


@dataclass(frozen=True, eq=False)
class Paths:
    """Lines with round ends: per colour, one n × 2 array in which a row of NaN lifts the pen.

    A line of no length is a dot. ``fill`` is the opacity of the inside.
    """

    curves: Sequence[Floats]
    colours: Sequence[str]
    width: float = 1.0
    dashed: bool = False
    fill: float = 0.0
    opacity: float = 1.0


class Text(NamedTuple):
    """Plain text, centred on ``y``."""

    x: float
    y: float
    text: str
    colour: str = "ink"


@dataclass(frozen=True)
class Texts:
    """Texts in one style. ``angle`` is in degrees, clockwise."""

    items: Sequence[Text]
    size: float = 11
    anchor: Literal["start", "middle", "end"] = "start"
    bold: bool = False
    angle: float = 0


Layer = Heat | Paths | Texts


class Slide(NamedTuple):
    """A curve or a text of a layer, by its index there, arrives from ``(dx, dy)`` away."""

    layer: str
    item: int
    dx: float
    dy: float


class Count(NamedTuple):
    """A text of a layer, by its index there, runs through ``texts`` on the way to its own."""

    layer: str
    item: int
    texts: tuple[str, ...]


class Hit(NamedTuple):
    """What lies under the pointer: its tooltip, and what a click on it picks."""

    text: str
    row: int | None = None
    column: int | None = None
    time: float | None = None


class Zone(NamedTuple):
    """A box cut into equal cells that answer the pointer."""

    box: Box
    rows: int
    columns: int
    hit: Callable[[int, int], Hit | None]


@dataclass(eq=False)
class Drawing:
    """One view of one step. Layers are drawn in order, and keep their names from step to step."""

    size: Size
    #: The picture in a sentence, for screen readers.
    description: str = ""
    layers: dict[str, Layer] = field(default_factory=dict)
    zones: list[Zone] = field(default_factory=list)
    #: How the picture arrives from that of the position before. Any other move is a cut.
    motions: list[Slide | Count] = field(default_factory=list)

    def hit(self, x: float, y: float) -> Hit | None:
        for box, rows, columns, hit in self.zones:
            if box.left <= x < box.right and box.top <= y < box.bottom:
                row = int((y - box.top) / box.height * rows)
                return hit(row, int((x - box.left) / box.width * columns))
        return None


def joined(curves: Iterable[Floats]) -> Floats:
    """Several curves as one. Each must end by lifting the pen, as those of ``shapes`` do."""
    return np.concatenate([np.empty((0, 2)), *curves])


def stroke(curves: Iterable[Floats], colour: str, width: float = 1.0, **style: float) -> Paths:
    """Curves in one colour."""
    dashed = bool(style.pop("dashed", False))
    return Paths([joined(curves)], [colour], width, dashed, **style)
