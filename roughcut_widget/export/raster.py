"""From SVG to pixels, by resvg, with the fonts of this machine."""

from __future__ import annotations

import io
import re
from collections import Counter
from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from ..model.errors import InputError
from .svg import FONTS

Colours = NDArray[np.uint8]

_EXACT_COLOURS = 128
_PROBE = (
    '<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20">'
    f'<text y="15" font-family="{FONTS}">M</text></svg>'
)

# For a letter that a font lacks, resvg sets the whole line in the first font that has it, even a
# bold or a serif one. So a line in one of these scripts names its own fonts.
_SCRIPTS = {
    "\u0590-\u06ff": "Arial, 'DejaVu Sans'",
    "\u2196-\u21ff\u2713": "'DejaVu Sans', 'Segoe UI Symbol'",
    "\uac00-\ud7af": "'Noto Sans CJK KR', 'Apple SD Gothic Neo', 'Malgun Gothic'",
    "\u3040-\u30ff\u3400-\u9fff": "'Noto Sans CJK JP', 'Hiragino Sans', 'Microsoft YaHei'",
}
_LINE = re.compile(r"<text ([^>]*>([^<]*))")


def png_of(svg: str, scale: float = 1.0) -> bytes:
    """An SVG picture as a PNG, ``scale`` times as large."""
    folders = _font_folders()
    if folders is None:
        raise InputError(
            "This machine has no font to draw the words with. Install Liberation Sans or DejaVu "
            "Sans, or run `pip install matplotlib`, which brings one. An SVG needs no font."
        )
    return _render(_LINE.sub(_with_fonts, svg), scale, folders)


def image_of(svg: str, scale: float = 1.0) -> Image.Image:
    """The same, as RGB pixels."""
    return Image.open(io.BytesIO(png_of(svg, scale))).convert("RGB")


def palette_of(images: Sequence[Image.Image]) -> Colours:
    """255 colours for these images: the commonest exactly, and a spread that covers the rest.

    Pillow's own choices either tint the paper and the pale cells, or lose the thin accent lines.
    """
    counts: Counter[Any] = Counter()
    for image in images:
        counts.update({colour: count for count, colour in _counted(image)})
    colours = np.array([colour for colour, _ in counts.most_common()], np.int32)
    chosen = list(range(min(len(colours), _EXACT_COLOURS)))
    gaps = _distances(colours, colours[chosen]).min(axis=1)
    while len(chosen) < 255 and gaps.any():
        chosen.append(int(gaps.argmax()))
        gaps = np.minimum(gaps, _distances(colours, colours[chosen[-1:]])[:, 0])
    return np.asarray(colours[chosen], np.uint8)


def indexed(image: Image.Image, palette: Colours) -> Image.Image:
    """An image in the nearest colours of a palette, with no dithering."""
    colours = np.array([colour for _, colour in _counted(image)])
    nearest = np.zeros((256, 256, 256), np.uint8)
    nearest[tuple(colours.T)] = _distances(colours, palette).argmin(axis=1)
    result = Image.fromarray(nearest[tuple(np.asarray(image).transpose(2, 0, 1))])
    result.putpalette(palette.tobytes())
    return result


def _distances(colours: NDArray[Any], others: NDArray[Any]) -> NDArray[np.float32]:
    """Squared, from each colour to each other. They are whole numbers that float32 holds."""
    a, b = colours.astype(np.float32), others.astype(np.float32)
    return np.asarray((a * a).sum(axis=1)[:, None] - 2 * a @ b.T + (b * b).sum(axis=1))


def _counted(image: Image.Image) -> list[Any]:
    return image.getcolors(image.width * image.height) or []


def _with_fonts(line: re.Match[str]) -> str:
    for letters, fonts in _SCRIPTS.items():
        if re.search(f"[{letters}]", line[2]):
            return f'<text font-family="{fonts}, {FONTS}" {line[1]}'
    return line[0]


def _render(svg: str, scale: float, folders: list[str]) -> bytes:
    from resvg_py import svg_to_bytes

    return bytes(svg_to_bytes(svg_string=svg, zoom=scale, font_dirs=folders))


@cache
def _font_folders() -> list[str] | None:
    """Where to look besides the system's folders, or ``None`` if there is no font anywhere.

    A slim container has none, and resvg would then leave out every word without saying so.
    """
    choices: list[list[str]] = [[]]
    if (spec := find_spec("matplotlib")) and spec.origin:
        choices.append([str(Path(spec.origin).parent / "mpl-data/fonts/ttf")])
    for folders in choices:
        if Image.open(io.BytesIO(_render(_PROBE, 1, folders))).getbbox():
            return folders
    return None
