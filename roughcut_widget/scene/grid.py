"""Where a table's rows and columns fall in a view, and the names along its edges."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..model.arrays import Bools, Floats, Ints
from .drawing import Box, Layer, Size, Text, Texts
from .lettering import distinct, ems, wrapped

#: More rows than this are sampled, so that a picture's cost does not grow with the matrix.
MOST_SAMPLES = 256
#: Up to this many rows, the cells show their numbers.
MOST_NUMBERED = 16
_LARGEST_CELL, _ROOMY_CELL = 116, 48
#: In heights of a cell.
_WIDEST_CELL = 1.8
_LEADING = 1.15
#: In font sizes: how far a slanted name on two lines may reach, even in a low view.
_LONGEST_FOLD = 5.5
_SMALLEST_FONT = 8.5
#: Down to this size, whole names read better than larger ones that are cut.
_SMALLEST_WHOLE = 9.5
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
        #: What each index is a place of, where several may be places of one thing.
        self.owners: Ints | None = None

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

    def borders(self) -> Ints:
        """Where in ``shown`` each run of places of one thing begins, and where the last ends."""
        owners = self.shown if self.owners is None else self.owners[self.shown]
        return np.append(np.flatnonzero(np.diff(owners, prepend=-1)), len(self))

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
        least_left: float = 0,
    ) -> None:
        self.size, self.rows, self.columns = size, rows, columns
        self._names = names
        count = max(len(rows), len(columns))
        font = 15 if count <= 4 else 13 if count <= 10 else 11
        self.font = min(font, max(11, size.width / 33))
        # Margins come from a sample of all the names, so that they stay put as the order changes.
        row_names, column_names = (axis[:: 1 + len(axis) // 300] for axis in names)
        row_ems, column_ems = (max(map(ems, axis)) for axis in (row_names, column_names))
        # Names take all the width that square cells would leave empty.
        tallest = (size.height - bottom - 2 * self.font) / len(rows)
        spare = size.width - right - len(columns) * min(tallest * 0.9, _ROOMY_CELL)
        widest = max(size.width * 0.22, min(spare - 14, size.width * 0.42) / 1.06) / self.font
        self._row_ems, self._longest_row = min(row_ems, widest), max(row_ems, 1)
        if tallest >= 3 * self.font and row_ems > size.width * 0.22 / self.font:
            self._row_ems = _narrowest(row_names, self._row_ems)
        left = max(least_left, self._row_ems * self.font * 1.06 + 10)
        room = (size.width - left - right) / len(columns)
        fit = min(room, _LARGEST_CELL, tallest * _WIDEST_CELL) - 3
        self._column_font, folds = _upright(column_names, fit, self.font)
        is_numbered = names[1][0].isdigit() and column_ems <= 3
        self._slanted = not folds and not is_numbered
        if self._slanted:
            self._column_font = min(self.font, 12)
            spare = size.height - bottom - len(rows) * min(room, _ROOMY_CELL)
            longest = max(size.height * 0.18, min(spare, size.height * 0.3))
            self._column_ems = min(column_ems, longest / self._column_font + 0.3)
            if fit >= 3 * self._column_font and self._column_ems < column_ems:
                self._column_ems = _narrowest(column_names, max(self._column_ems, _LONGEST_FOLD))
            top = (self._column_ems * math.sin(math.radians(-_SLANT)) + 1.2) * self._column_font
        else:
            self._column_ems = column_ems if is_numbered else fit / self._column_font
            top = (max(folds, 1) * _LEADING + 0.6) * self._column_font
        rows.pitch = max(0.01, (size.height - top - bottom) / len(rows))
        rows.pitch = min(rows.pitch, _LARGEST_CELL, room * 2.5)
        upright = 0 if self._slanted or is_numbered else fit + 3
        columns.pitch = min(room, _LARGEST_CELL, max(upright, rows.pitch * _WIDEST_CELL))
        self._is_counted = is_numbered
        width, height = columns.pitch * len(columns), rows.pitch * len(rows)
        columns.origin = left + (size.width - left - right - width) / 2
        rows.origin = top + (size.height - top - bottom - height) / 2
        self.box = Box(columns.origin, rows.origin, columns.origin + width, rows.origin + height)
        self.cell = min(rows.pitch, columns.pitch)
        self.numbered = len(rows) <= MOST_NUMBERED and self.cell >= 12

    def row_labels(self, acting: Collection[int], selected: Collection[int]) -> dict[str, Layer]:
        font = min(self.font, max(_SMALLEST_FONT, self.rows.pitch * 0.85))
        lines, width = 2 if self.rows.pitch >= 2.4 * font else 1, self._row_ems * self.font
        if lines == 1 and width / self._longest_row >= _SMALLEST_WHOLE:
            font = min(font, width / self._longest_row)
        most = width / font + 1e-6
        plain, bold = (
            [
                Text(self.box.left - 5, at + (n - (len(fold) - 1) / 2) * font * _LEADING, *text)
                for at, fold in folds
                for n, text in enumerate(fold)
            ]
            for folds in _folded(
                _spaced(self.rows, font + 0.5, acting, selected), self._names[0], most, lines
            )
        )
        return {
            "row-names": Texts(plain, font, "end"),
            "marked-row-names": Texts(bold, font, "end", bold=True),
        }

    def column_labels(self, acting: Collection[int], selected: Collection[int]) -> dict[str, Layer]:
        font = min(self._column_font, max(_SMALLEST_FONT, self.columns.pitch * 0.75))
        most = self._column_ems * self._column_font / font
        gap = font * 1.2 if self._slanted else most * font + 1
        y = self.box.top - (6 if self._slanted else font * 0.8)
        lines = 1 if self._is_counted else 3
        # From one line of a name to the next.
        across, down = 0.0, font * _LEADING
        if self._slanted:
            lines = 1 + (self.columns.pitch >= 3 * font)
            across, down = down / math.sin(math.radians(-_SLANT)), 0.0
        plain, bold = (
            [
                Text(at + (n - (len(fold) - 1) / 2) * across, y - (len(fold) - 1 - n) * down, *text)
                for at, fold in folds
                for n, text in enumerate(fold)
            ]
            for folds in _folded(
                _spaced(self.columns, gap, acting, selected), self._names[1], most, lines
            )
        )
        names = Texts(plain, font, "start", angle=_SLANT)
        names = names if self._slanted else Texts(plain, font, "middle")
        return {"column-names": names, "marked-column-names": replace(names, items=bold, bold=True)}


Label = tuple[int, float, str]


def _upright(names: Sequence[str], width: float, largest: float) -> tuple[float, int]:
    """The type in which all names stand upright in that width, and their lines: 0 if none does."""
    for lines, smallest in ((1, 11), (2, 10), (3, 9)):
        for font in np.arange(largest, smallest - 0.1, -0.5).tolist():
            if all(wrapped(name, width / font, lines) for name in names):
                return font, lines
    return largest, 0


def _narrowest(names: Sequence[str], most: float) -> float:
    """About the least width, up to ``most``, at which each name takes two lines at the most."""
    widths = np.linspace(most / 2, most, 6).tolist()
    return float(next((at for at in widths if all(wrapped(name, at, 2) for name in names)), most))


def _folded(
    groups: Sequence[list[Label]], names: Sequence[str], most: float, lines: int
) -> list[list[tuple[float, list[tuple[str, str]]]]]:
    """Each label's place, and its lines with their colour: whole if they fit, else shortened."""
    shown = [index for labels in groups for index, _, _ in labels]
    short = dict(zip(shown, distinct([names[index] for index in shown], most + 1e-6), strict=True))
    return [
        [
            (at, [(line, colour) for line in wrapped(names[index], most, lines) or [short[index]]])
            for index, at, colour in labels
        ]
        for labels in groups
    ]


def _spaced(
    axis: Axis, gap: float, acting: Collection[int], selected: Collection[int]
) -> tuple[list[Label], list[Label]]:
    """The plain and the marked labels that fit at least ``gap`` apart. Marked ones come first."""
    if axis.owners is not None:
        return _spaced_runs(axis, gap, set(axis.owners[list(acting)].tolist()))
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
        power = 10 ** math.floor(math.log10(1.6 * stride))
        stride = next(power * by for by in (1, 2, 5, 10) if power * by >= 1.6 * stride)
    indices = axis.shown[::stride]
    plain = [
        (index, at, "ink" if stride == 1 else "muted")
        for index, at in zip(indices.tolist(), axis.centre(indices).tolist(), strict=True)
        if all(abs(at - taken) >= gap - 1e-6 for _, taken, _ in marked)
    ]
    return plain, marked


def _spaced_runs(axis: Axis, gap: float, acting: set[int]) -> tuple[list[Label], list[Label]]:
    """As ``_spaced``, with one label in the middle of each run of places."""
    assert axis.owners is not None
    borders, last = axis.borders(), -math.inf
    middles = axis.origin + (borders[:-1] + borders[1:]) / 2 * axis.pitch
    runs = list(zip(axis.shown[borders[:-1]].tolist(), middles.tolist(), strict=True))
    marked = [(index, at, "accent") for index, at in runs if axis.owners[index] in acting]
    plain = []
    for index, at in runs:
        if min(abs(at - taken) for taken in (last, *(label[1] for label in marked))) >= gap - 1e-6:
            plain.append((index, last := at, "ink"))
    return plain, marked
