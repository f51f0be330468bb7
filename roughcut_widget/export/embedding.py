"""A run's page inside a notebook's output, where it needs no kernel and no network."""

from __future__ import annotations

import os
import zlib
from dataclasses import dataclass, field

from ..scene.layout import LEAST_WIDTHS, NARROW, PHONE, WIDTH, height_of
from .page import page_of, title_of
from .presentation import Presentation
from .svg import escaped

#: What a page needs over its stage, at each width: for the tabs, the controls and the sentence.
_ROOM_FOR_WORDS = {PHONE: 260, NARROW: 215, WIDTH: 140}
_ROOM_FOR_A_REMARK = 28

# A slide is only just high enough for the page. So its code shrinks to a few lines that scroll, the
# prompt gives up its margin, and a slide that still holds too much scrolls too.
_ON_A_SLIDE = (
    ".reveal .jp-Cell:has(.NAME){padding-block:0}"
    ".reveal .jp-Cell:has(.NAME) .jp-Cell-inputWrapper{zoom:.55;max-height:72px;overflow:auto}"
    ".reveal .jp-OutputArea-child:has(.NAME)>.jp-OutputPrompt{display:none}"
    ".reveal .slides section>section:has(.NAME){padding:0;max-height:100%;overflow:hidden auto}"
)


def is_static() -> bool:
    """Whether ``ROUGHCUT_STATIC`` asks that every widget be shown as its ``embed()``."""
    return os.environ.get("ROUGHCUT_STATIC", "").strip().lower() not in ("", "0", "false", "no")


@dataclass(frozen=True)
class Embedded:
    """What ``embed()`` returns. Display it, or put its ``html`` in a page of your own."""

    title: str
    html: str = field(repr=False)

    def _repr_html_(self) -> str:
        return self.html


def embedded(presentation: Presentation) -> Embedded:
    """The page in a sandboxed iframe, which opens as the presentation stands."""
    page, limits = page_of(presentation, embedded=True)
    remarks = len(presentation.remarks) + len(limits) + bool(presentation.notes)
    heights = {
        least: height_of(presentation.places(width, panel=presentation.panel is not None))
        + _ROOM_FOR_WORDS[width]
        + _ROOM_FOR_A_REMARK * remarks
        for width, least in LEAST_WIDTHS.items()
    }
    # The height is set by style alone, since many hosts run no script from an output.
    name = f"roughcut-embed-{zlib.crc32(repr(heights).encode()):x}"
    rules = "".join(
        f"@container (min-width:{least}px){{.{name}>iframe{{height:{height}px}}}}"
        for least, height in heights.items()
    )
    title, sentence = title_of(presentation), presentation.scene.state.message
    source = page.replace("&", "&amp;").replace('"', "&quot;").replace("<", "&lt;")
    return Embedded(
        title,
        f'<div class="{name}" style="container-type:inline-size;width:100%">'
        f"<style>{rules}{_ON_A_SLIDE.replace('NAME', name)}.{name}>p{{display:none}}</style>"
        f'<iframe title="{escaped(title)}" sandbox="allow-scripts" allow="fullscreen" width="100%" '
        f'height="{heights[LEAST_WIDTHS[WIDTH]]}" style="display:block;border:0;margin:0;'
        f'max-width:none;max-height:none" srcdoc="{source}"></iframe>'
        # A notebook that is not trusted loses the style and the iframe, and shows this.
        f"<p>{escaped(sentence)} (To play this run here, trust the notebook.)</p></div>",
    )
