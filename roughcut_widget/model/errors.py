"""What the package raises and warns with: a cause, and the options that would mend it."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

_PACKAGE = os.path.dirname(os.path.dirname(__file__)) + os.sep


class Mend(NamedTuple):
    """An option to set. Python, the commands and the panels each say how in their own terms."""

    #: What it is for, as the start of a sentence: "If the first row holds names".
    purpose: str
    option: str
    value: Any = True
    #: What to pass in Python, where that is not ``option=value``: "balance(matrix)".
    call: str = ""


#: Words what to do, as it follows a mend's purpose. ``None`` is for an option not on offer.
Say = Callable[[Mend], str | None]


def in_python(mend: Mend) -> str:
    return f"pass {mend.call or f'{mend.option}={mend.value!r}'}"


class Note(str):
    """Something that the user must be told: sentences and mends. As text, it is for Python.

    >>> note = Note("Row 1 was read as values.", Mend("If it holds names", "header"))
    >>> print(note)
    Row 1 was read as values. If it holds names, pass header=True.
    >>> note.worded(lambda mend: f"add --{mend.option}")
    'Row 1 was read as values. If it holds names, add --header.'
    """

    parts: tuple[str | Mend, ...]

    def __new__(cls, *parts: str | Mend) -> Note:
        flat = [part.parts if isinstance(part, Note) else [part] for part in parts if part]
        parts = tuple(part for some in flat for part in some)
        note = super().__new__(cls, _worded(parts, in_python))
        note.parts = parts
        return note

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.parts

    @property
    def cause(self) -> str:
        return self.worded(lambda _: None)

    @property
    def mends(self) -> tuple[Mend, ...]:
        return tuple(part for part in self.parts if isinstance(part, Mend))

    def worded(self, say: Say) -> str:
        return _worded(self.parts, say)


def _worded(parts: tuple[str | Mend, ...], say: Say) -> str:
    def sentence(mend: Mend) -> str | None:
        return (how := say(mend)) and f"{mend.purpose}, {how}."

    return " ".join(filter(None, (sentence(p) if isinstance(p, Mend) else p for p in parts)))


class _Noted(Exception):
    """Takes what a ``Note`` takes."""

    def __init__(self, *parts: Any) -> None:
        is_note = parts and all(isinstance(part, str | Mend) for part in parts)
        super().__init__(*([Note(*parts)] if is_note else parts))

    @property
    def note(self) -> Note:
        return self.args[0] if self.args and isinstance(self.args[0], Note) else Note(str(self))


class InputError(_Noted, ValueError):
    """The input can't be used. The message names the place, the cause and the mend."""


class InputWarning(_Noted, UserWarning):
    """The input was used, but not quite as it stood, or not as the user may expect."""


def warn(*parts: str | Mend) -> None:
    """Give an ``InputWarning`` that points at the user's own line."""
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        level, frame = level + 1, frame.f_back
    warnings.warn(InputWarning(*parts), stacklevel=level)
