"""A run as one web page, which needs no Python and no network."""

from __future__ import annotations

import base64
import hashlib
import json
import zlib
from dataclasses import replace
from typing import Any

from ..assets import script, stylesheet
from ..model.problem import Problem
from ..model.state import State
from ..model.wording import counted
from ..model.writing import PathLike, checked_target, write_file
from ..playback.history import History
from ..playback.recipe import Recipe
from ..scene.matrix import Look
from ..scene.palette import theme_variables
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
:root{{{light}--rc-fonts:{fonts};}}
@media (prefers-color-scheme: dark){{:root{{{dark}}}}}
{style}</style>
</head>
<body>
<main class="roughcut">
<h1>{title}</h1>
<div class="roughcut-still"><p>The run plays where JavaScript is on, in a browser from 2023 or \
later. This is one step of it.</p>{still}</div>
</main>
<script type="application/octet-stream" id="roughcut-drawn">{frames}</script>
<script type="module">{code}</script>
</body>
</html>
"""


def export_source(source: Problem, path: PathLike, **options: Any) -> None:
    """Run the rough cut with ``options``, and write its page."""
    checked_target(path)
    write_file(path, page_bytes(Presentation.of(History(Recipe(source, None, options).start()))))


def page_bytes(presentation: Presentation) -> bytes:
    """The page of a presentation's whole run. It opens at the start."""
    ending = presentation.ending()
    # The page can't zoom or change the selection, so it would be stuck with them.
    scene = replace(presentation.scene, position=0, selected=())
    presentation = replace(
        presentation, scene=scene, look=Look(presentation.look.order, presentation.look.values)
    )
    frames = json.dumps(frames_of(presentation, ending), separators=(",", ":"))
    code = script("page/page.js")
    digest = base64.b64encode(hashlib.sha256(code.encode()).digest()).decode()
    return _PAGE.format(
        policy=(
            f"default-src 'none'; script-src 'sha256-{digest}'; style-src 'unsafe-inline'; "
            "img-src data:; base-uri 'none'; form-action 'none'"
        ),
        title=escaped(_title(presentation)),
        light=theme_variables("light"),
        dark=theme_variables("dark"),
        fonts=FONTS,
        style=stylesheet("controls/transport.css", "views/view.css", "page/page.css"),
        still=step_picture(presentation, scene, presentation.status(scene), "light"),
        frames=base64.b64encode(zlib.compress(frames.encode())).decode(),
        code=code,
    ).encode()


def _title(presentation: Presentation) -> str:
    state = presentation.scene.state
    name = "A run" if state.method is None else state.method.name
    if isinstance(state, State):
        return f"{name}: {len(state.problem):,} × {len(state.problem):,} matrix"
    machines, parts = state.table.shape
    return f"{name}: {counted(machines, 'machine')} × {counted(parts, 'part')}"
