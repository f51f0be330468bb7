"""Documents as one web page, which prints well and needs no script."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ...assets import stylesheet
from ..svg import escaped
from .document import Document, Entry, Section, Tableau

_PAGE = """\
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
<main>
{body}
</main>
</body>
</html>
"""
_WIDEST_BESIDE_TEXT = 8
_WIDEST_IN_FULL_SIZE = 12


def as_html(documents: Sequence[Document]) -> str:
    body = "\n".join(map(_document, documents))
    style = stylesheet("page/worked.css")
    return _PAGE.format(title=escaped(documents[0].title), style=style, body=body)


def _document(document: Document) -> str:
    parts = [_tag("h1", document.title), *(_tag("p", text) for text in document.paragraphs)]
    parts += map(_section, document.sections)
    if document.listing:
        headings, *rows = document.listing
        head = _row(_tag("th", text) for text in headings)
        body = "\n".join(_row(_tag("td", text) for text in row) for row in rows)
        parts.append(f'<table class="listing"><thead>{head}</thead>\n{body}</table>')
    if document.blanks:
        parts.append(f'<div class="blanks">{"".join(map(_tableau, document.blanks))}</div>')
    return "\n".join(["<article>", *parts, "</article>"])


def _section(section: Section) -> str:
    sums = "".join(_tag("dt", label) + _tag("dd", working) for label, working in section.sums)
    reason = _tag("p", section.text) + (f"<dl>{sums}</dl>" if sums else "")
    if section.caption:
        reason += _tag("p", section.caption, ' class="caption"')
    return (
        f'<section>{_tag("h2", section.heading)}\n<div class="step">{_tableau(section.tableau)}\n'
        f'<div class="reason">{reason}</div></div></section>'
    )


def _tableau(tableau: Tableau) -> str:
    margin = ' class="margin"'
    head = [f'<th scope="col">{_tag("span", name)}</th>' for name in tableau.column_names]
    rows = [
        _row(["<td></td>", *head, *(_tag("td", side.heading, margin) for side in tableau.right)])
    ]
    for row, (name, entries) in enumerate(zip(tableau.row_names, tableau.entries, strict=True)):
        cells = [
            _entry(entry, row in tableau.row_lines, column in tableau.column_lines)
            for column, entry in enumerate(entries)
        ]
        sides = (_tag("td", side.texts[row], margin) for side in tableau.right)
        rows.append(_row([_tag("th", name, ' scope="row"'), *cells, *sides]))
    rows += (
        _row(_tag("td", text, margin) for text in (side.heading, *side.texts))
        for side in tableau.below
    )
    count = len(tableau.column_names)
    kinds = {
        "tableau": True,
        "dense": count > _WIDEST_IN_FULL_SIZE,
        "upright": count > _WIDEST_BESIDE_TEXT and max(map(len, tableau.column_names)) > 3,
    }
    return "\n".join([f"<table{_classes(kinds)}>", *rows, "</table>"])


def _entry(entry: Entry, across: bool, down: bool) -> str:
    kinds = {"cell": True, "across": across, "down": down, "shaded": entry.shaded}
    text = _tag("u", entry.text) if entry.stressed else escaped(entry.text)
    text = f"<b>{text}</b>" if entry.boxed else text
    return f"<td{_classes(kinds)}>{text}{_tag('sup', entry.note) if entry.note else ''}</td>"


def _classes(kinds: dict[str, bool]) -> str:
    return f' class="{" ".join(kind for kind, applies in kinds.items() if applies)}"'


def _row(cells: Iterable[str]) -> str:
    return f"<tr>{''.join(cells)}</tr>"


def _tag(name: str, text: str, attributes: str = "") -> str:
    return f"<{name}{attributes}>{escaped(text)}</{name}>"
