"""The two ways to draw a live widget, and which suits this host."""

from __future__ import annotations

import sys
from collections.abc import Callable
from importlib.util import find_spec
from typing import Any, NamedTuple

from ...model.errors import InputError
from ...views.canvas import CanvasMaker
from ...views.view import bqplot_canvas
from .canvas import SvgCanvas
from .hosting import PlayerHost, hosted, in_marimo


class Renderer(NamedTuple):
    canvas: CanvasMaker
    #: From a class of view to the class that is made.
    view_class: Callable[[Any], Any]


RENDERERS = {
    "bqplot": Renderer(bqplot_canvas, lambda view: view),
    "svg": Renderer(SvgCanvas, hosted),
}


def player_class(player: type, renderer: object) -> Any:
    """The class to make for ``renderer``. ``None`` is bqplot wherever that can be shown."""
    has_bqplot = find_spec("bqplot") is not None
    if renderer is None:
        is_plain = has_bqplot and not in_marimo() and sys.platform != "emscripten"
        renderer = "bqplot" if is_plain else "svg"
    if not isinstance(renderer, str) or renderer not in RENDERERS:
        raise InputError(f"renderer is {renderer!r}, and must be 'bqplot', 'svg' or None.")
    if renderer == "bqplot" and not has_bqplot:
        raise InputError("bqplot is not installed. Install it, or pass renderer='svg'.")
    return hosted(player, PlayerHost) if renderer == "svg" else player
