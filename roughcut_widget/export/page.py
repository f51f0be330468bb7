"""A run as one web page, which needs no Python and no network."""

from __future__ import annotations

import base64
import hashlib
import json
import re
import zlib
from dataclasses import replace
from typing import Any

from ..assets import script, stylesheet
from ..model.checks import warn
from ..model.state import State
from ..model.wording import counted
from ..scene.grid import Window
from ..scene.layout import HEAD
from ..scene.palette import theme_variables
from .arrangements import drawn_sizes
from .frames import frames_of
from .presentation import Presentation
from .step_picture import step_picture
from .svg import FONTS, escaped

_PAGE = """\
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<style>
:root{{{light}--rc-fonts:{fonts};--rc-head:{head}px}}
@media (prefers-color-scheme: dark){{:root{{{dark}}}}}
:root{{color-scheme:light dark}}
.roughcut-still>svg{{width:100%;max-height:90vh}}
</style>
</head>
<body>
<main class="{classes}">
<h1>{title}</h1>
<div class="roughcut-still"><p>The run plays where JavaScript is on, in a browser from 2023 or \
later.</p>{still}</div>
</main>
<script type="application/octet-stream" id="roughcut-drawn">{frames}</script>
<script type="module">{code}</script>
</body>
</html>
"""
_SHEETS = (
    *("controls/transport.css", "controls/widget.css", "views/view.css"),
    *("panels/explanation.css", "panels/predict.css", "page/figure.css", "page/page.css"),
)
_COMMENT_OR_INDENT = re.compile(r"^\s*(?:/\*(?s:.*?)\*/\s*|//.*\s*)*", re.MULTILINE)


def page_bytes(presentation: Presentation) -> bytes:
    """The page of a presentation's whole run, as a file. It opens at the start."""
    scene = replace(presentation.at(0), selected=())
    panel = presentation.panel or (None if scene.lanes else "inspect")
    page, limits = page_of(replace(presentation, scene=scene, panel=panel), embedded=False)
    for limit in limits:
        warn(limit)
    return page.encode()


def page_of(presentation: Presentation, *, embedded: bool) -> tuple[str, list[str]]:
    """A page that opens as the scene stands, and its sentences on what it had to leave out."""
    ending = presentation.ending()
    # The page can't zoom, so it would be stuck with a zoom.
    look = replace(presentation.look, window=Window(), cell=None)
    opening = presentation.scene.selected
    presentation = replace(presentation, scene=replace(presentation.scene, selected=()), look=look)
    frames, limits = frames_of(presentation, ending, drawn_sizes(presentation, embedded=embedded))
    frames["opening"]["selected"] = opening
    # Only the player needs the style sheet, so that is compressed with its data.
    frames["style"] = _COMMENT_OR_INDENT.sub("", stylesheet(*_SHEETS))
    packed = zlib.compress(json.dumps(frames, separators=(",", ":"), default=_plain).encode(), 9)
    code = _COMMENT_OR_INDENT.sub("", script("page/page.js"))
    digest = base64.b64encode(hashlib.sha256(code.encode()).digest()).decode()
    scene = presentation.scene
    page = _PAGE.format(
        policy=(
            f"default-src 'none'; script-src 'sha256-{digest}'; style-src 'unsafe-inline'; "
            "img-src data:; base-uri 'none'; form-action 'none'"
        ),
        title=escaped(title_of(presentation)),
        light=theme_variables("light"),
        dark=theme_variables("dark"),
        fonts=FONTS,
        head=HEAD,
        classes="roughcut" + " roughcut-embedded" * embedded,
        still=""
        if embedded
        else step_picture(presentation, scene, presentation.status(scene), "light"),
        frames=base64.b64encode(packed).decode(),
        code=code,
    )
    return page, limits


def _plain(number: Any) -> Any:
    """One of NumPy's numbers as Python's."""
    return number.item()


def title_of(presentation: Presentation) -> str:
    state = presentation.scene.state
    name = "A run" if state.method is None else state.method.name
    name = ", ".join(lane.name for lane in presentation.scene.lanes) or name
    if isinstance(state, State):
        return f"{name}: {len(state.problem):,} × {len(state.problem):,} matrix"
    machines, parts = state.table.shape
    return f"{name}: {counted(machines, 'machine')} × {counted(parts, 'part')}"
