"""Axes for values against steps."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..model.arrays import Floats
from ..model.wording import number
from . import shapes
from .drawing import Box, Layer, Text, Texts, stroke
from .figures import figure
from .lettering import ems

#: The room for a title over a chart, and for its axis under it.
HEAD, FOOT = 22, 30
_MOST_STAIRS = 300


class Chart:
    """Fits ``steps`` (first and last) and ``values`` into a box, less room for the value labels."""

    def __init__(
        self, box: Box, steps: tuple[int, int], values: Iterable[ArrayLike | None]
    ) -> None:
        self.first, self.last = steps[0], max(steps[1], steps[0] + 1)
        known = np.concatenate([np.ravel(np.asarray(some, float)) for some in values])
        known = known[~np.isnan(known)]
        low, high = (float(known.min()), float(known.max())) if len(known) else (0.0, 0.0)
        flat = high - low <= 1e-9 * max(abs(low), abs(high))
        pad = (abs(high) * 0.1 or 1.0) if flat else (high - low) * 0.08
        self._low, self._high = low - pad, high + pad
        self._ticks = ticks(self._low, self._high, max(2, int(box.height / 24)))
        if len(self._ticks) < 2:
            self._ticks = ticks(self._low, self._high, 5)
        digits = next(
            (
                n
                for n in range(3, 12)
                if len({number(t, n) for t in self._ticks}) == len(self._ticks)
            ),
            12,
        )
        self._labels = [figure(tick, digits) for tick in self._ticks]
        margin = max([34.0, *(ems(label) * 10 + 10 for label in self._labels)])
        self.box = box._replace(left=box.left + margin)

    def x(self, step: ArrayLike) -> Floats:
        share = (np.asarray(step, float) - self.first) / (self.last - self.first)
        return np.asarray(self.box.left + share * self.box.width)

    def y(self, value: ArrayLike) -> Floats:
        share = (np.asarray(value, float) - self._low) / (self._high - self._low)
        return np.asarray(self.box.bottom - share * self.box.height)

    @property
    def step_zone(self) -> Box:
        """The box that, cut in equal columns, has each step in the middle of its own."""
        half = self.box.width / (self.last - self.first) / 2
        return Box(
            self.box.left - half, self.box.top - 6, self.box.right + half, self.box.bottom + 16
        )

    def stairs(self, start: int, values: Sequence[float] | Floats) -> Floats:
        """A line that holds each value until the next step. A long one is thinned."""
        keep = np.unique(
            np.linspace(0, len(values) - 1, min(len(values), _MOST_STAIRS)).round()
        ).astype(int)
        x, y = self.x(start + keep), self.y(np.asarray(values, float)[keep])
        points = shapes.line(np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1])
        points[np.isnan(points[:, 1])] = np.nan
        return points

    def axes(self, title: str) -> dict[str, Layer]:
        box, levels = self.box, self.y(self._ticks)
        return {
            "grid": stroke([shapes.segments(box.left, levels, box.right, levels)], "faint"),
            "values": Texts(
                [
                    Text(box.left - 6, y, text, "muted")
                    for y, text in zip(levels, self._labels, strict=True)
                ],
                10,
                "end",
            ),
            **step_axis(box, self.first, self.last, title),
        }


def step_axis(
    box: Box, first: float, last: float, title: str, *, is_low: bool = False
) -> dict[str, Layer]:
    """The axis under ``box``, which spans the steps ``first`` to ``last``.

    A low axis has its title beside its numbers, and not under them.
    """
    steps = [step for step in ticks(first, last, max(2, int(box.width / 48))) if step == int(step)]
    x = box.left + (np.array(steps) - first) / (last - first) * box.width
    lines = [
        shapes.segments(box.left, box.bottom, box.right, box.bottom),
        shapes.segments(x, box.bottom, x, box.bottom + 3),
    ]
    labels = [
        Text(at, box.bottom + 11, f"{step + 0.0:,.0f}", "muted")
        for at, step in zip(x, steps, strict=True)
    ]
    place = (box.left - 20, 11) if is_low else ((box.left + box.right) / 2, 23)
    labels.append(Text(place[0], box.bottom + place[1], title, "muted"))
    return {"axis": stroke(lines, "alone"), "steps": Texts(labels, 10, "middle")}


def ticks(low: float, high: float, most: int) -> list[float]:
    """At most about ``most`` round numbers from ``low`` to ``high``.

    >>> ticks(0, 10, 5), ticks(-0.5, 3.2, 3)
    ([0, 2, 4, 6, 8, 10], [0, 2])
    """
    least = (high - low) / most
    power = 10 ** math.floor(math.log10(least))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
    return [count * step for count in range(math.ceil(low / step), math.floor(high / step) + 1)]
