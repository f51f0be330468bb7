"""The layers of a ``Drawing`` as SVG, for pictures, the exported page and the svg renderer."""

from __future__ import annotations

import base64
import html
import re
import struct
import zlib
from collections import Counter
from collections.abc import Hashable, Mapping

import numpy as np

from ..model.arrays import Floats
from ..scene.drawing import Heat, Layer, Paths, Texts
from ..scene.palette import THEMES

#: The first three have the widths that the scenes allow for.
FONTS = "Helvetica, Arial, 'Liberation Sans', 'DejaVu Sans', 'Noto Sans', sans-serif"

# Drawing programs blur an embedded image, so cells are shapes while that is affordable.
_MOST_SHAPED_CELLS = 40 * 40
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_POINT_ZERO = re.compile(r"\.0(?!\d)")

Theme = Mapping[str, str]

#: The theme that leaves each colour to the page's style sheet.
CSS_COLOURS = {role: f"var(--rc-{role})" for role in THEMES["light"]}


def escaped(text: str) -> str:
    """Text that stays text in XML and HTML, in an element or an attribute."""
    return html.escape(_NOT_XML.sub("\ufffd", text))


def layer_svg(layer: Layer, theme: Theme) -> str:
    """One layer's elements. ``theme`` gives the colour of each role.

    >>> from roughcut_widget.scene.drawing import Text
    >>> layer_svg(Texts([Text(1, 2, "a<b")], 10), {"ink": "#000"})
    '<g font-size="10" fill="#000"><text x="1" y="5.5">a&lt;b</text></g>'
    """
    if isinstance(layer, Paths):
        return _paths(layer, theme)
    if isinstance(layer, Texts):
        return _texts(layer, theme)
    return _heat(layer)


def fingerprint(layer: Layer) -> Hashable:
    """Equal for equal layers, and much cheaper than their SVG."""
    if isinstance(layer, Heat):
        return layer.levels.shape, layer.levels.tobytes(), layer.palette, layer.box, layer.ruled
    if isinstance(layer, Paths):
        curves = tuple(curve.astype(np.float32).tobytes() for curve in layer.curves)
        return curves, tuple(layer.colours), layer.width, layer.dashed, layer.fill, layer.opacity
    return tuple(layer.items), layer.size, layer.anchor, layer.bold, layer.angle


def _n(value: float) -> str:
    return f"{round(value, 1) + 0.0:g}"


def _paths(paths: Paths, theme: Theme) -> str:
    shapes = []
    for curve, colour in zip(paths.curves, paths.colours, strict=False):
        # An empty curve keeps its place, since a motion names a curve by its index.
        paint = theme.get(colour, colour)
        fill = f' fill="{paint}"' * bool(paths.fill)
        shapes.append(f'<path stroke="{paint}"{fill} d="{_outline(curve)}"/>')
    style = f'stroke-width="{paths.width:.3g}" stroke-linecap="round" stroke-linejoin="round"'
    style += ' fill="none"' * (not paths.fill)
    style += ' stroke-dasharray="3 4"' * paths.dashed
    style += f' fill-opacity="{paths.fill:g}"' * (0 < paths.fill < 1)
    style += f' opacity="{paths.opacity:g}"' * (paths.opacity < 1)
    return f"<g {style}>{''.join(shapes)}</g>" if any(map(len, paths.curves)) else ""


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
    if not texts.items:
        return ""
    usual = Counter(item.colour for item in texts.items).most_common(1)[0][0]
    for x, y, text, colour in texts.items:
        turn = f' transform="rotate({texts.angle:g} {_n(x)} {_n(y)})"' if texts.angle else ""
        place = f'x="{_n(x)}" y="{_n(y + drop)}"{turn}'
        fill = f' fill="{theme.get(colour, colour)}"' * (colour != usual)
        items.append(f"<text {place}{fill}>{escaped(text)}</text>")
    style = f'font-size="{_n(texts.size)}"' + ' font-weight="bold"' * texts.bold
    style += f' text-anchor="{texts.anchor}"' * (texts.anchor != "start")
    return f'<g {style} fill="{theme.get(usual, usual)}">{"".join(items)}</g>'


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
    """A palette PNG in base 64. It is written here because JupyterLite may have no Pillow."""
    rows, columns = heat.levels.shape
    chunks = {
        b"IHDR": struct.pack(">2I5B", columns, rows, 8, 3, 0, 0, 0),
        b"PLTE": bytes.fromhex("".join(colour[1:] for colour in heat.palette)),
        # Each line starts with the number of its filter, which is none.
        b"IDAT": zlib.compress(np.pad(heat.levels, ((0, 0), (1, 0))).tobytes()),
        b"IEND": b"",
    }
    file = b"\x89PNG\r\n\x1a\n" + b"".join(
        len(data).to_bytes(4, "big") + kind + data + zlib.crc32(kind + data).to_bytes(4, "big")
        for kind, data in chunks.items()
    )
    return base64.b64encode(file).decode()
