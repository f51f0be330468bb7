"""A canvas that shows a ``Drawing`` as the exported page does."""

from __future__ import annotations

import re
from collections.abc import Hashable
from typing import Any

import anywidget
import traitlets

from ...assets import script, stylesheet
from ...export.svg import CSS_COLOURS, FONTS, fingerprint, layer_svg
from ...scene.drawing import Drawing, Layer
from ...views.closing import close_all

# Before each shape, and before each long stretch of an outline, such as a ring's after its move.
_BEFORE_A_SHAPE = re.compile(r"(?=<path |<text )|(?=M[^M']{60})")


class Figure(anywidget.AnyWidget):
    _esm = script("portable/canvas.js")
    _css = f".roughcut-figure{{--rc-fonts:{FONTS}}}" + stylesheet("page/figure.css")

    #: ``size``, and ``layers``: each one's SVG cut at every shape, so that few need be sent again.
    picture: traitlets.Dict[str, Any] = traitlets.Dict().tag(sync=True)


class SvgCanvas:
    def __init__(self) -> None:
        self.figure = Figure()
        self._pieces: dict[Hashable, list[str]] = {}

    def draw(self, drawing: Drawing, zoom: float = 1.0) -> None:
        # The browser scales the drawing to its view, and that is the zoom.
        known, self._pieces, layers = self._pieces, {}, {}
        for name, layer in drawing.layers.items():
            key = fingerprint(layer)
            layers[name] = self._pieces[key] = known.get(key) or _pieces(layer)
        self.figure.picture = {"size": list(drawing.size), "layers": layers}

    def rehearse(self, drawing: Drawing, zoom: float) -> None:
        for layer in drawing.layers.values():
            if (key := fingerprint(layer)) not in self._pieces:
                self._pieces[key] = _pieces(layer)

    def close(self) -> None:
        close_all(self.figure)


def _pieces(layer: Layer) -> list[str]:
    # JSON would double each double quote. Both kinds are escaped in a user's text.
    return _BEFORE_A_SHAPE.split(layer_svg(layer, CSS_COLOURS).replace('"', "'"))
