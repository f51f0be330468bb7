"""A file as a format's reader gets it."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

from .decoding import decode
from .dialect import split_lines
from .options import Options


@dataclass
class File:
    """Its text is decoded when a reader first asks, and raises ``InputError`` if it is no text.

    Attributes
    ----------
    notes
        What the user must be told. A reader adds to it.
    sheet, sheets
        Set by the reader of a file that holds several tables: the one read, and all of them.
    """

    data: bytes
    name: str
    options: Options
    notes: list[str] = field(default_factory=list)
    sheet: str | None = None
    sheets: tuple[str, ...] = ()
    encoding: str | None = None

    @cached_property
    def text(self) -> str:
        text, self.encoding, notes = decode(self.data, self.options.encoding)
        self.notes += notes
        return text

    @cached_property
    def lines(self) -> list[str]:
        return split_lines(self.text)
