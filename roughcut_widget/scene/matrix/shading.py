"""The colour scale of the matrix, and its legend."""

from __future__ import annotations

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from ...model.arrays import Floats
from ...model.problem import Problem
from .. import palette
from ..drawing import Box, Heat, Layer, Text, Texts
from ..figures import figure
from ..lettering import ems

_BAR = 60
_RANGES: WeakKeyDictionary[Problem, tuple[float, float]] = WeakKeyDictionary()


class Shading(NamedTuple):
    """Values from ``low`` to ``high`` spread over ``colours``. Those beyond take the end shades."""

    low: float
    high: float
    colours: tuple[str, ...]

    @classmethod
    def between(cls, low: float, high: float) -> Shading:
        if low < 0 < high:
            return cls(-max(-low, high), max(-low, high), palette.DIVERGING)
        return cls(low, high, palette.SEQUENTIAL)

    def levels(self, values: Floats) -> NDArray[np.uint8]:
        # A constant matrix takes a light shade, with room below for a lowered column.
        width = self.high - self.low or abs(self.high) or 1.0
        share = (values - self.low) / width + 0.3 * (self.high == self.low)
        levels = np.rint(np.clip(share, 0, 1) * (palette.LEVELS - 1))
        return np.where(np.isnan(levels), palette.BLANK, levels).astype(np.uint8)

    def legend(self, right: float, y: float, shown: Floats) -> tuple[dict[str, Layer], float]:
        """A colour bar that ends at ``right``, and where it begins."""
        low, high = figure(self.low, 2), figure(self.high, 2)
        low = "≤ " * bool((shown < self.low).any()) + low
        high = "≥ " * bool((shown > self.high).any()) + high
        end = right - ems(high) * 10 - 5
        bar = np.arange(palette.LEVELS, dtype=np.uint8)[None, :]
        labels = [
            Text(end - _BAR - 4 - ems(low) * 5, y, low, "muted"),
            Text(end + 4 + ems(high) * 5, y, high, "muted"),
        ]
        return {
            "scale": Heat(bar, self.colours, Box(end - _BAR, y - 4, end, y + 4)),
            "scale-ends": Texts(labels, 10, "middle"),
        }, end - _BAR - ems(low) * 10 - 8


def value_range(problem: Problem) -> tuple[float, float]:
    """The least and the greatest real value. Dummies and penalties would flatten the scale."""
    if problem not in _RANGES:
        rows = len(problem) - len(problem.dummy_rows)
        columns = len(problem) - len(problem.dummy_columns)
        values = problem.values[:rows, :columns]
        if problem.forbidden is not None:
            values = values[~problem.forbidden[:rows, :columns]]
        _RANGES[problem] = (float(values.min()), float(values.max())) if values.size else (0, 0)
    return _RANGES[problem]
