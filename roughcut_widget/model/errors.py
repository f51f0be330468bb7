"""What the package raises and warns with: a cause, and the options that would mend it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple


class Mend(NamedTuple):
    """An option to set. Python, the commands and the panels each say how in their own terms."""

    #: What it is for, as the start of a sentence: "If the first row holds names".
    purpose: str
    option: str
    value: Any = True


def in_python(mend: Mend) -> str:
    """What to do, as it follows a mend's purpose."""
    return f"pass {mend.option}={mend.value!r}"


class Note(str):
    """Something that the user must be told. As text, it is worded for Python.

    >>> note = Note("Row 1 was read as values.", Mend("If it holds names", "header"))
    >>> print(note)
    Row 1 was read as values. If it holds names, pass header=True.
    >>> note.worded(lambda mend: f"add --{mend.option}")
    'Row 1 was read as values. If it holds names, add --header.'
    """

    cause: str
    mends: tuple[Mend, ...]

    def __new__(cls, cause: str, *mends: Mend) -> Note:
        if isinstance(cause, Note):
            mends, cause = cause.mends + mends, cause.cause
        note = super().__new__(cls, _worded(cause, mends, in_python))
        note.cause, note.mends = cause, mends
        return note

    def __getnewargs__(self) -> tuple[Any, ...]:
        return (self.cause, *self.mends)

    def worded(self, say: Callable[[Mend], str | None]) -> str:
        """The note in other terms. ``say`` gives ``None`` for an option that is not on offer."""
        return _worded(self.cause, self.mends, say)


def _worded(cause: str, mends: tuple[Mend, ...], say: Callable[[Mend], str | None]) -> str:
    return " ".join([cause, *(f"{mend.purpose}, {how}." for mend in mends if (how := say(mend)))])


class _Noted(Exception):
    """``note`` has the cause and the mends."""

    def __init__(self, *arguments: Any) -> None:
        mends = [mend for mend in arguments if isinstance(mend, Mend)]
        cause = arguments[0] if arguments else ""
        self.note = Note(cause if isinstance(cause, str) else str(cause), *mends)
        super().__init__(*([self.note] if mends else arguments))


class InputError(_Noted, ValueError):
    """The input can't be used. The message names the place, the cause and the mend."""


class InputWarning(_Noted, UserWarning):
    """The input was used, but not quite as it stood, or not as the user may expect."""
