"""From SVG to pixels, by resvg, with the fonts of this machine."""

from __future__ import annotations

import io
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from PIL import Image

from ..solver.errors import InputError
from .svg import FONTS

_PROBE = (
    '<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20">'
    f'<text y="15" font-family="{FONTS}">M</text></svg>'
)


def png_of(svg: str, scale: float = 1.0) -> bytes:
    """An SVG picture as a PNG, ``scale`` times as large."""
    folders = _font_folders()
    if folders is None:
        raise InputError(
            "This machine has no font to draw the words with. Install Liberation Sans or DejaVu "
            "Sans, or run `pip install matplotlib`, which brings one. An SVG needs no font."
        )
    return _render(svg, scale, folders)


def image_of(svg: str, scale: float = 1.0) -> Image.Image:
    """The same, as RGB pixels."""
    return Image.open(io.BytesIO(png_of(svg, scale))).convert("RGB")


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
