"""The formats that a document can be written in."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from .as_html import as_html
from .as_latex import as_latex
from .as_markdown import as_markdown
from .document import Document

#: By the suffix of their files, less its dot.
FORMATS: dict[str, Callable[[Sequence[Document]], str]] = {
    "html": as_html,
    "tex": as_latex,
    "md": as_markdown,
}


def rendered(kind: str, *documents: Document) -> bytes:
    """A file in which each document starts a page."""
    return FORMATS[kind](documents).encode(errors="replace")
