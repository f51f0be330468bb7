"""The sums and the key: under the matrix, or beside it where the view is wide and low."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...model.arrays import Floats
from .. import shapes
from ..drawing import Box, Layer, Paths, Size, Text, Texts, joined
from ..lettering import ems, wrapped
from ..palette import ONE, ZERO

_KEY_FONT, _KEY_LINE = 10.5, 16
_MOST_KEYS = 6
_SWATCHES = {"zero": ZERO, "one": ONE}
_INKS = ("ink", "accent", "answer", "muted", "line", "warning")


class Statement(NamedTuple):
    """One thing to say, from its longest wording to its shortest. Each is a list of clauses."""

    wordings: Sequence[Sequence[str]]
    colour: str = "ink"
    bold: bool = False


class Caption:
    """Shares a view between its table and the words about it, alike at every step."""

    def __init__(self, size: Size) -> None:
        width, height = size
        self._is_beside = width >= 500 and width >= 1.75 * height
        self._font = 12 if width >= 440 and height >= 400 else 11
        self._pitch = self._font * 1.3
        self._has_key = height >= 200
        #: The middle of the line that the colour scale ends, if there is room for one.
        self.scale_level = height - 9 if self._has_key else None
        if self._is_beside:
            left = width - min(250, width * 0.33)
            self.table = Size(left - 4, height - 2)
            self._box = Box(left, 4, width - 6, height - 20)
            self._lines = max(2, int((self._box.height - _MOST_KEYS * _KEY_LINE) / self._pitch))
        else:
            self._lines = 3 if height >= 300 else 2 if height >= 200 else 1
            top = height - self._lines * self._pitch - _KEY_LINE * self._has_key - 3
            self.table = Size(width, top - 2)
            self._box = Box(7, top, width - 5, height)

    def sums(self, statements: Sequence[Statement]) -> dict[str, Layer]:
        """Each statement in the longest wording that leaves room for the others."""
        most = self._box.width / self._font
        options = [
            [
                lines
                for clauses in wordings
                if (lines := _flowed(clauses, most / (0.98 + 0.06 * bold))) is not None
            ]
            for wordings, _, bold in statements
        ]
        plain: list[Text] = []
        strong: list[Text] = []
        left, y = self._lines, self._box.top + self._pitch / 2
        for at, (_, colour, bold) in enumerate(statements):
            needed = sum(min(map(len, later), default=0) for later in options[at + 1 :])
            fitting = [lines for lines in options[at] if len(lines) <= left - needed]
            fitting += [lines for lines in options[at] if len(lines) <= min(left, 1)]
            for line in fitting[0] if fitting else ():
                (strong if bold else plain).append(Text(self._box.left, y, line, colour))
                left, y = left - 1, y + self._pitch
            y += 5 * self._is_beside
        return {"sums": Texts(plain, self._font), "answer": Texts(strong, self._font, bold=True)}

    def key(self, entries: Mapping[str, str], right: float) -> dict[str, Layer]:
        """What each symbol means: as many entries as fit left of ``right``, or in the side."""
        lines: dict[str, list[Floats]] = {ink: [] for ink in _INKS}
        swatches: dict[str, list[Floats]] = {symbol: [] for symbol in _SWATCHES}
        texts = []
        shown = list(entries.items())[: _MOST_KEYS * self._has_key]
        x, y = self._box.left, self._box.bottom - 9
        y -= (len(shown) - 1) * _KEY_LINE * self._is_beside
        for symbol, text in shown:
            if not self._is_beside and x + 19 + ems(text) * _KEY_FONT > right:
                break
            ink, curves = _symbol(symbol, x + 7, y)
            lines[ink] += curves
            swatches.get(symbol, []).extend(curves)
            texts.append(Text(x + 19, y, text, "muted"))
            if self._is_beside:
                y += _KEY_LINE
            else:
                x += 27 + ems(text) * _KEY_FONT
        used = [ink for ink in _INKS if lines[ink]] or ["ink"]
        return {
            "key-swatch": Paths(
                [*map(joined, swatches.values())], [*_SWATCHES.values()], 1, fill=1
            ),
            "key-symbols": Paths([joined(lines[ink]) for ink in used], used, 1.5),
            "key": Texts(texts, _KEY_FONT),
        }


def _symbol(name: str, x: float, y: float) -> tuple[str, list[Floats]]:
    across = shapes.segments(x - 7, y, x + 7, y)
    if ink := {"ring": "ink", "answer": "answer", "new": "accent"}.get(name):
        return ink, [shapes.rings(x, y, 13, 10, 4)]
    if name in ("block", *_SWATCHES):
        return "ink" if name == "block" else "muted", [shapes.boxes(x - 6, y - 5, x + 6, y + 5)]
    return {
        "declined": ("muted", [shapes.crosses(x, y, 3.5)]),
        "dashed": ("accent", [_dashes(x, y)]),
        "planned": ("answer", [_dashes(x, y)]),
        "second": ("line", [shapes.boxes(x - 6, y - 5, x + 6, y + 5)]),
        "cover": ("line", [across]),
        "twice": ("line", [across, shapes.segments(x, y - 5, x, y + 5)]),
        "tick": ("line", [shapes.ticks(x, y, 5)]),
        "smallest": ("warning", [shapes.boxes(x - 6, y - 5, x + 6, y + 5)]),
        "cross": ("ink", [shapes.crosses(x, y, 3)]),
        "circle": ("ink", [shapes.rings(x, y, 7, 7, 3.5)]),
    }[name]


def _dashes(x: float, y: float) -> Floats:
    """A small dashed ring."""
    start = np.arange(7) * 2 * np.pi / 7
    (x0, x1), (y0, y1) = (
        reach * wave([start, start + 0.35]) for reach, wave in ((6.5, np.cos), (5, np.sin))
    )
    return shapes.segments(x + x0, y + y0, x + x1, y + y1)


def _flowed(clauses: Sequence[str], most: float) -> list[str] | None:
    """Lines that break between clauses, and inside one only where it needs a line of its own."""
    lines: list[str] = []
    for clause in clauses:
        if lines and ems(longer := f"{lines[-1]} {clause}") <= most:
            lines[-1] = longer
        elif (folded := wrapped(clause, most, 4)) is None:
            return None
        else:
            lines += folded
    return lines
