"""Where a table's rows and columns fall in a view, and the names along its edges."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..model.arrays import Bools, Floats, Ints
from .drawing import Box, Layer, Size, Text, Texts
from .lettering import ems, shortened

#: More rows than this are sampled, so that a picture's cost does not grow with the matrix.
MOST_SAMPLES = 256
#: Up to this many rows, the cells show their numbers.
MOST_NUMBERED = 16
_LARGEST_CELL = 116
_SMALLEST_FONT = 8.5
_SLANT = -55


@dataclass(frozen=True)
class Window:
    """The part of a table on show, as fractions of it."""

    top: float = 0.0
    left: float = 0.0
    span: float = 1.0

    def zoomed(self, factor: float, x: float, y: float, smallest: float) -> Window:
        """Magnified about the point at fractions ``(x, y)`` of the window."""
        span = min(1.0, max(smallest, self.span / factor))
        shrink = self.span - span
        return Window(self.top + y * shrink, self.left + x * shrink, span).panned(0, 0)

    def panned(self, x: float, y: float) -> Window:
        """Moved by fractions of its own size, but not past the table's edges."""
        top, left = (
            min(1 - self.span, max(0.0, start + by * self.span))
            for start, by in ((self.top, y), (self.left, x))
        )
        return Window(top, left, self.span)


class Axis:
    """The rows, or the columns, in the window: ``shown`` lists them in order."""

    def __init__(self, order: Ints, start: float, span: float) -> None:
        count = max(1, round(len(order) * span))
        self.first = min(round(len(order) * start), len(order) - count)
        self.shown = order[self.first : self.first + count]
        self._rank = np.argsort(order) - self.first
        self.origin, self.pitch = 0.0, 1.0

    def __len__(self) -> int:
        return len(self.shown)

    @property
    def sample(self) -> Ints:
        count = min(len(self), MOST_SAMPLES)
        return self.shown.take(((np.arange(count) + 0.5) * len(self) / count).astype(np.intp))

    def centre(self, index: ArrayLike) -> Floats:
        """Where rows lie, in pixels, whether in the window or not."""
        return np.asarray(self.origin + (self._rank[np.asarray(index, int)] + 0.5) * self.pitch)

    def sees(self, index: ArrayLike) -> Bools:
        rank = self._rank[np.asarray(index, int)]
        return np.asarray((rank >= 0) & (rank < len(self)))

    def clip(self, pixels: ArrayLike) -> Floats:
        return np.asarray(np.clip(pixels, self.origin, self.origin + len(self) * self.pitch))


class Grid:
    """A table laid out in ``size``, with room for its names and for ``right`` and ``bottom``."""

    def __init__(
        self,
        size: Size,
        rows: Axis,
        columns: Axis,
        names: tuple[Sequence[str], Sequence[str]],
        right: float,
        bottom: float,
    ) -> None:
        self.rows, self.columns = rows, columns
        self._names = names
        count = max(len(rows), len(columns))
        self.font = 15 if count <= 4 else 13 if count <= 10 else 11
        # Margins come from a sample of all the names, so that they stay put as the order changes.
        row_ems, column_ems = (max(map(ems, axis[:: 1 + len(axis) // 300])) for axis in names)
        self._row_ems = min(row_ems, size.width * 0.22 / self.font)
        left = self._row_ems * self.font * 1.06 + 10
        room = (size.width - left - right) / len(columns)
        self._slanted = not names[1][0].isdigit() or column_ems > 3
        self._slanted &= column_ems * self.font > min(room, _LARGEST_CELL) - 3
        self._column_ems = min(column_ems, size.height * 0.18 / self.font + 0.3)
        slant = math.sin(math.radians(-_SLANT))
        top = (self._column_ems * slant + 1.2 if self._slanted else 1.7) * self.font
        self._column_ems = self._column_ems if self._slanted else column_ems
        rows.pitch = min((size.height - top - bottom) / len(rows), _LARGEST_CELL, room * 2.5)
        columns.pitch = min(room, _LARGEST_CELL, rows.pitch * 1.5)
        width, height = columns.pitch * len(columns), rows.pitch * len(rows)
        columns.origin = left + (size.width - left - right - width) / 2
        rows.origin = top + (size.height - top - bottom - height) / 2
        self.box = Box(columns.origin, rows.origin, columns.origin + width, rows.origin + height)
        self.cell = min(rows.pitch, columns.pitch)
        self.numbered = len(rows) <= MOST_NUMBERED and self.cell >= 14

    def row_labels(self, acting: Collection[int], selected: Collection[int]) -> dict[str, Layer]:
        font = min(self.font, max(_SMALLEST_FONT, self.rows.pitch * 0.85))
        most = self._row_ems * self.font / font
        plain, bold = (
            [
                Text(self.box.left - 5, at, shortened(self._names[0][row], most), colour)
                for row, at, colour in labels
            ]
            for labels in _spaced(self.rows, font + 0.5, acting, selected)
        )
        return {
            "row-names": Texts(plain, font, "end"),
            "marked-row-names": Texts(bold, font, "end", bold=True),
        }

    def column_labels(self, acting: Collection[int], selected: Collection[int]) -> dict[str, Layer]:
        font = min(self.font, max(_SMALLEST_FONT, self.columns.pitch * 0.75))
        most = self._column_ems * self.font / font
        gap = font * 1.2 if self._slanted else self._column_ems * font + 1
        y = self.box.top - (6 if self._slanted else font * 0.8)
        plain, bold = (
            [
                Text(at, y, shortened(self._names[1][column], most), colour)
                for column, at, colour in labels
            ]
            for labels in _spaced(self.columns, gap, acting, selected)
        )
        names = Texts(plain, font, "start", angle=_SLANT)
        names = names if self._slanted else Texts(plain, font, "middle")
        return {"column-names": names, "marked-column-names": replace(names, items=bold, bold=True)}


Label = tuple[int, float, str]


def _spaced(
    axis: Axis, gap: float, acting: Collection[int], selected: Collection[int]
) -> tuple[list[Label], list[Label]]:
    """The plain and the marked labels that fit at least ``gap`` apart. Marked ones come first."""
    colours = dict.fromkeys(list(acting)[:40], "accent") | dict.fromkeys(selected, "selected")
    seen = sorted((float(axis.centre(index)), index) for index in colours if axis.sees(index))
    marked: list[Label] = []
    for at, index in seen:
        clear = max(at, marked[-1][1] + gap) if marked else at
        if clear - at <= gap:
            marked.append((index, clear, colours[index]))
    stride = math.ceil(gap / axis.pitch - 1e-9)
    if stride > 2:
        # Where most names must go, a few evenly spread ones read better than a solid wall.
        stride *= 2
    indices = axis.shown[::stride]
    plain = [
        (index, at, "ink" if stride == 1 else "muted")
        for index, at in zip(indices.tolist(), axis.centre(indices).tolist(), strict=True)
        if all(abs(at - taken) >= gap - 1e-6 for _, taken, _ in marked)
    ]
    return plain, marked
