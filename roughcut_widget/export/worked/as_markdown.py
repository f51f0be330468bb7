"""Documents as Markdown, with the tables of GitHub and Jupyter."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from .document import Document, Entry, Margin, Tableau

# Entities, since not every renderer takes a backslash before these.
_ENTITIES = {mark: f"&#{ord(mark)};" for mark in "&<>|~@"} | {"$": r"\$"}
_MARKUP = re.compile(r"[\\`*_\[\]{}#&<>|~@$]|:(?=//)|(?<=www)\.|^[-+]|(?<=\d)[.)](?= )")


def as_markdown(documents: Sequence[Document]) -> str:
    return "\n\n".join(block for document in documents for block in _blocks(document)) + "\n"


def _blocks(document: Document) -> Iterator[str]:
    yield f"# {_text(document.title)}"
    yield from map(_text, document.paragraphs)
    for section in document.sections:
        yield from (f"## {_text(section.heading)}", _text(section.text), _tableau(section.tableau))
        if section.sums:
            yield "\n".join(f"- {_text(a)} {_text(b)}" for a, b in section.labelled_sums())
        if section.caption:
            yield _text(section.caption)
    if document.listing:
        yield _table([[*map(_text, row)] for row in document.listing], ":--")
    yield from map(_tableau, document.blanks)


def _tableau(tableau: Tableau) -> str:
    right, below = [side for side in tableau.right if any(side.texts)], [*tableau.below]
    for margins, lines, names, mark in (
        (right, tableau.row_lines, tableau.row_names, "━"),
        (below, tableau.column_lines, tableau.column_names, "┃"),
    ):
        if lines:
            margins.insert(0, Margin("line", [mark * (at in lines) for at in range(len(names))]))
    rows = [["", *map(_text, [*tableau.column_names, *(side.heading for side in right)])]]
    for row, (name, entries) in enumerate(zip(tableau.row_names, tableau.entries, strict=True)):
        cells = (
            _entry(entry, row in tableau.row_lines or column in tableau.column_lines)
            for column, entry in enumerate(entries)
        )
        rows.append([_text(name), *cells, *(_text(side.texts[row]) for side in right)])
    rows += ([*map(_text, [side.heading, *side.texts]), *[""] * len(right)] for side in below)
    return _table(rows, ":-:")


def _entry(entry: Entry, covered: bool) -> str:
    text = _text(f"[{entry.text}]" if entry.boxed else entry.text)
    text = f"**{text}**" if entry.stressed or entry.shaded else text
    text = f"~~{text}~~" if covered else text
    return f"{text} ({_text(entry.note)})" if entry.note else text


def _table(rows: list[list[str]], alignment: str) -> str:
    head, *body = rows
    return "\n".join(map(_row, [head, [":--", *[alignment] * (len(head) - 1)], *body]))


def _row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _text(text: str) -> str:
    """Text that no renderer takes for markup, a link or mathematics.

    >>> print(_text("*a* | <b>\\n$1"))
    \\*a\\* &#124; &#60;b&#62; \\$1
    """

    def escaped(mark: re.Match[str]) -> str:
        return "&#58;" if mark[0] == ":" else _ENTITIES.get(mark[0], f"\\{mark[0]}")

    return _MARKUP.sub(escaped, " ".join(text.split()))
