"""The buttons, the sentence, the keys and the clock, all of which live in the browser."""

from __future__ import annotations

from typing import Any

import anywidget
import traitlets

from ..assets import script, stylesheet
from ..views.view import THEME_CSS


class Controls(anywidget.AnyWidget):
    """Sends commands as messages, each of which must get its ``answer``."""

    _esm = script("controls/controls.js")
    _css = THEME_CSS + stylesheet("controls/transport.css", "controls/widget.css")

    #: All that the bar shows: the ``Status`` of ``js/controls/transport.js``.
    status: traitlets.Dict[str, Any] = traitlets.Dict().tag(sync=True)
    #: The CSS that places the views.
    arrangement = traitlets.Unicode().tag(sync=True)
    answer: traitlets.Dict[str, Any] = traitlets.Dict().tag(sync=True)
    playing = traitlets.Bool().tag(sync=True)
    speed = traitlets.Float().tag(sync=True)
    presenting = traitlets.Bool().tag(sync=True)
