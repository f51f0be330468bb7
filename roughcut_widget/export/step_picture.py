"""One step as a whole SVG picture: the sentence, and the views under it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from ..scene.drawing import Text, Texts
from ..scene.layout import HEAD, WIDTH, height_of
from ..scene.lettering import ems
from ..scene.palette import THEMES
from ..scene.scene import Scene
from .presentation import Presentation
from .svg import FONTS, escaped, layer_svg

_MARGIN = 8
_MOST_LINES = 4
_SENTENCE, _SMALL, _TITLE = 15, 13, 12
#: How much wider bold type is.
_BOLD = 1.08
_LEADING = 1.33

Status = Mapping[str, Any]


def words_height(status: Status) -> int:
    """The room that a step's words take. An animation gives every frame the most."""
    return _words(status)[1]


def step_picture(
    presentation: Presentation, scene: Scene, status: Status, theme: str, room: int = 0
) -> str:
    """The picture of one scene, with at least ``room`` pixels for its words."""
    colours, places = THEMES[theme], presentation.places()
    words, top = _words(status)
    top = max(top, room) + 6
    parts = [layer_svg(texts, colours) for texts in words]
    descriptions = []
    for name, place in places.items():
        title, drawing = presentation.draw(name, scene, place.size)
        descriptions.append(drawing.description)
        title = wrapped(title, (place.width - 16) / _TITLE / _BOLD, 1)[0]
        heading = Texts([Text(9, HEAD / 2 + 1, title)], _TITLE, bold=True)
        parts += [
            f'<g id="{name}" transform="translate({place.left} {place.top + top})">',
            f'<rect x="0.5" y="0.5" width="{place.width - 1}" height="{place.height - 1}" rx="6" '
            f'fill="none" stroke="{colours["faint"]}"/>',
            layer_svg(heading, colours),
            f'<g transform="translate(0 {HEAD})">',
            *(layer_svg(layer, colours) for layer in drawing.layers.values()),
            "</g></g>",
        ]
    width = WIDTH + 2 * _MARGIN
    height = top + height_of(places) + 2 * _MARGIN
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" role="img" font-family="{FONTS}" xml:space="preserve">'
        f"<title>{escaped(status['message'])}</title><desc>{escaped(' '.join(descriptions))}</desc>"
        f'<rect width="{width}" height="{height}" fill="{colours["paper"]}"/>'
        f'<g transform="translate({_MARGIN} {_MARGIN})">{"".join(parts)}</g></svg>'
    )


def _words(status: Status) -> tuple[list[Texts], int]:
    notice = status["notice"] or {"kind": "", "text": ""}
    alarm = {"breakpoint": "accent", "aside": "muted"}.get(notice["kind"], "warning")
    label = " · ".join(filter(None, [status.get("lane"), status["label"]]))
    blocks, y = [], 0.0
    for text, size, colour, bold in (
        (label, _SMALL, "line", True),
        (status["message"], _SENTENCE, "ink", False),
        (notice["text"], _SMALL, alarm, True),
        (status["note"] or "", _SENTENCE - 1, "line", False),
    ):
        lines = wrapped(text, (WIDTH - 8) / size / (_BOLD if bold else 1))
        pitch = size * _LEADING
        items = [Text(4, y + (at + 0.5) * pitch, line, colour) for at, line in enumerate(lines)]
        blocks.append(Texts(items, size, bold=bold))
        y += len(lines) * pitch + 2 * bool(lines)
    return blocks, round(y)


def wrapped(text: str, most: float, most_lines: int = _MOST_LINES) -> list[str]:
    """Lines of at most ``most`` font sizes. Text past the last line gives way to an ellipsis.

    >>> wrapped("one two three", 4), wrapped("東京東京東京", 4)
    (['one two', 'three'], ['東京東京', '東京'])
    """
    lines: list[str] = []
    for paragraph in text[:5000].strip().splitlines():
        line, width = "", 0.0
        for word in re.findall(r"\S+\s*", paragraph):
            for piece in [word] if ems(word) <= most else word:
                if width + ems(piece.rstrip()) > most:
                    lines.append(line.rstrip())
                    line, width = "", 0.0
                line, width = line + piece, width + ems(piece)
        lines.append(line.rstrip())
    if len(lines) > most_lines:
        lines[most_lines - 1 :] = [lines[most_lines - 1][:-2] + "…"]
    return lines
