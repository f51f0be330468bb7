"""The layers of a ``Drawing`` as SVG, for pictures and the exported page alike."""

from __future__ import annotations

import base64
import html
import io
import re
from collections.abc import Mapping

import numpy as np
from PIL import Image

from ..model.arrays import Floats
from ..scene.drawing import Heat, Layer, Paths, Texts

#: The first three have the widths that the scenes allow for.
FONTS = "Helvetica, Arial, 'Liberation Sans', 'DejaVu Sans', 'Noto Sans', sans-serif"

# Drawing programs blur an embedded image, so cells are shapes while that is affordable.
_MOST_SHAPED_CELLS = 40 * 40
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_POINT_ZERO = re.compile(r"\.0(?!\d)")

Theme = Mapping[str, str]


def escaped(text: str) -> str:
    """Text that stays text in XML and HTML, in an element or an attribute."""
    return html.escape(_NOT_XML.sub("\ufffd", text))


def layer_svg(layer: Layer, theme: Theme) -> str:
    """One layer's elements. ``theme`` gives the colour of each role.

    >>> from roughcut_widget.scene.drawing import Text
    >>> layer_svg(Texts([Text(1, 2, "a<b")], 10), {"ink": "#000"})
    '<g font-size="10"><text x="1" y="5.5" fill="#000">a&lt;b</text></g>'
    """
    if isinstance(layer, Paths):
        return _paths(layer, theme)
    if isinstance(layer, Texts):
        return _texts(layer, theme)
    return _heat(layer)


def _n(value: float) -> str:
    return f"{round(value, 1) + 0.0:g}"


def _paths(paths: Paths, theme: Theme) -> str:
    shapes = []
    for curve, colour in zip(paths.curves, paths.colours, strict=False):
        if outline := _outline(curve):
            paint = theme.get(colour, colour)
            fill = paint if paths.fill else "none"
            shapes.append(f'<path stroke="{paint}" fill="{fill}" d="{outline}"/>')
    style = f'stroke-width="{paths.width:.3g}" stroke-linecap="round" stroke-linejoin="round"'
    style += ' stroke-dasharray="3 4"' * paths.dashed
    style += f' fill-opacity="{paths.fill:g}"' * (0 < paths.fill < 1)
    style += f' opacity="{paths.opacity:g}"' * (paths.opacity < 1)
    return f"<g {style}>{''.join(shapes)}</g>" if shapes else ""


def _outline(curve: Floats) -> str:
    """Path data. After a move all is relative, so that like shapes read alike and compress."""
    drawn = np.isfinite(curve[:, 0]) & np.isfinite(curve[:, 1])
    starts = (drawn & ~np.append(False, drawn[:-1]))[drawn]
    tenths = np.rint(curve[drawn] * 10)
    moves = np.where(starts[:, None], tenths, np.diff(tenths, axis=0, prepend=0)) / 10 + 0.0
    pattern = "".join(np.where(starts, "M%.1f %.1f", "l%.1f %.1f").tolist())
    return _POINT_ZERO.sub("", pattern % tuple(moves.ravel().tolist()))


def _texts(texts: Texts, theme: Theme) -> str:
    # Not dominant-baseline, which several drawing programs ignore.
    drop, items = texts.size * 0.35, []
    for x, y, text, colour in texts.items:
        turn = f' transform="rotate({texts.angle:g} {_n(x)} {_n(y)})"' if texts.angle else ""
        place = f'x="{_n(x)}" y="{_n(y + drop)}"{turn}'
        items.append(f'<text {place} fill="{theme.get(colour, colour)}">{escaped(text)}</text>')
    style = f'font-size="{_n(texts.size)}"' + ' font-weight="bold"' * texts.bold
    style += f' text-anchor="{texts.anchor}"' * (texts.anchor != "start")
    return f"<g {style}>{''.join(items)}</g>" if items else ""


def _heat(heat: Heat) -> str:
    (rows, columns), box = heat.levels.shape, heat.box
    if heat.levels.size <= _MOST_SHAPED_CELLS:
        scale = f"{box.width / columns:.4f} 0 0 {box.height / rows:.4f}"
        frame = f'transform="matrix({scale} {box.left:.2f} {box.top:.2f})"'
        cells = f'<g {frame} shape-rendering="crispEdges">{_cells(heat)}</g>'
    else:
        cells = (
            f'<image x="{_n(box.left)}" y="{_n(box.top)}" width="{_n(box.width)}" '
            f'height="{_n(box.height)}" preserveAspectRatio="none" image-rendering="optimizeSpeed" '
            f'style="image-rendering:pixelated" href="data:image/png;base64,{_png(heat)}"/>'
        )
    if not heat.ruled:
        return cells
    xs, ys = (
        np.linspace(box.left, box.right, columns + 1),
        np.linspace(box.top, box.bottom, rows + 1),
    )
    rules = [f"M{_n(x)} {_n(box.top)}v{_n(box.height)}" for x in xs[1:-1]]
    rules += [f"M{_n(box.left)} {_n(y)}h{_n(box.width)}" for y in ys[1:-1]]
    return f'{cells}<path stroke="#fff" stroke-opacity="0.8" fill="none" d="{"".join(rules)}"/>'


def _cells(heat: Heat) -> str:
    """A path for each shade, on a grid of unit squares."""
    outlines: dict[int, list[str]] = {}
    for y, levels in enumerate(heat.levels.tolist()):
        starts = [x for x, level in enumerate(levels) if x == 0 or level != levels[x - 1]]
        for x, end in zip(starts, [*starts[1:], len(levels)], strict=True):
            outlines.setdefault(levels[x], []).append(f"M{x} {y}h{end - x}v1H{x}z")
    return "".join(
        f'<path fill="{heat.palette[level]}" d="{"".join(outlines[level])}"/>'
        for level in sorted(outlines)
    )


def _png(heat: Heat) -> str:
    picture, file = Image.fromarray(heat.levels), io.BytesIO()
    picture.putpalette(bytes.fromhex("".join(colour[1:] for colour in heat.palette)))
    picture.save(file, "png")
    return base64.b64encode(file.getvalue()).decode()
