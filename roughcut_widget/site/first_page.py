"""A site's ``index.html``: the paste box in JupyterLite's console, and links to the notebooks."""

from __future__ import annotations

import html
from collections.abc import Mapping, Sequence
from pathlib import Path
from string import Template
from urllib.parse import quote, urlencode

from .contents import Entry

#: The folder of a site that holds JupyterLite.
APP = "jupyter"
#: How a first page says who wrote it.
SIGNATURE = b'<meta name="generator" content="roughcut site">'

_CODE = """\
%pip install -q roughcut-widget
from roughcut_widget.site.paste_box import PasteBox
PasteBox().fetch_libraries()"""


def first_page(sections: Mapping[str, Sequence[Entry]]) -> str:
    lists = []
    for heading, entries in sections.items():
        links = [
            f'<li><a href="{APP}/lab/index.html?path={quote(name)}">{html.escape(title)}</a></li>'
            for name, _, title in entries
            if title is not None
        ]
        if links:
            lists += [f"<h2>{heading}</h2>", "<ul>", *links, "</ul>"]
    query = urlencode({"kernel": "python", "showBanner": 0, "hideCodeInput": 1, "code": _CODE})
    template = Template(Path(__file__).with_name("index.html").read_text(encoding="utf-8"))
    return template.substitute(
        console=html.escape(f"{APP}/repl/index.html?{query}"), notebooks="\n".join(lists)
    )
