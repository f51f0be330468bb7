"""What a printed page holds, whatever its format. All text here is plain, and not yet escaped."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

TICK = "✓"


class Entry(NamedTuple):
    """One cell of a tableau."""

    text: str
    boxed: bool = False
    #: Underlined, as the step turns on it.
    stressed: bool = False
    shaded: bool = False
    #: Set small and high: a place on a path, or the sign of a forbidden cell.
    note: str = ""


class Margin(NamedTuple):
    """A column to the right of a tableau, or a row under it."""

    heading: str
    texts: Sequence[str]


class Tableau(NamedTuple):
    row_names: Sequence[str]
    column_names: Sequence[str]
    entries: Sequence[Sequence[Entry]]
    row_lines: Sequence[int] = ()
    column_lines: Sequence[int] = ()
    right: Sequence[Margin] = ()
    below: Sequence[Margin] = ()


class Section(NamedTuple):
    """A tableau with its reason, which a page break does not part."""

    heading: str
    text: str
    tableau: Tableau
    sums: Sequence[tuple[str, str]] = ()
    caption: str = ""

    def labelled_sums(self) -> list[tuple[str, str]]:
        """The sums, for a format that runs each on from its label."""
        return [(f"{label}{':' * (label[-1:] != '?')}", sum_) for label, sum_ in self.sums]


class Document(NamedTuple):
    title: str
    paragraphs: Sequence[str] = ()
    sections: Sequence[Section] = ()
    #: A plain table, with its headings first. It may run over many pages.
    listing: Sequence[Sequence[str]] = ()
    #: Empty grids to work in.
    blanks: Sequence[Tableau] = ()
