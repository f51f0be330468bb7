"""Telling a user's code from libraries', and naming places in it."""

from __future__ import annotations

import linecache
import sysconfig
import traceback
from functools import lru_cache
from pathlib import Path
from types import CodeType

from ..model.errors import InputError

_PACKAGE = str(Path(__file__).parents[1] / "_")[:-1]
_LIBRARIES = (
    _PACKAGE,
    "<frozen ",
    "<__array_function__",
    *(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")),
    # Pyodide keeps the standard library in a zip file, where sysconfig doesn't look.
    str(Path(linecache.__file__).parent / "_")[:-1],
)


@lru_cache(maxsize=1024)
def is_library(file: str) -> bool:
    """Whether a file belongs to Python, to an installed package or to this one."""
    return file.startswith(_LIBRARIES) or "site-packages" in file or "dist-packages" in file


def is_ours(code: CodeType) -> bool:
    return code.co_filename.startswith(_PACKAGE)


def place(code: CodeType, line: int) -> str:
    """The function, the line's number and its text, to end a message with."""
    source = linecache.getline(code.co_filename, line).strip()
    return f"In {code.co_name}, line {line}{': ' if source else '.'}{source[:200]}"


def headline(error: BaseException) -> str:
    """An error's kind and message, even if the message itself fails."""
    try:
        text = str(error)[:2000]
    except Exception:
        text = ""
    if isinstance(error, InputError):
        return text
    return f"{type(error).__name__}: {text}" if text else type(error).__name__


def describe(error: BaseException) -> str:
    """An error in one line, ending with the line of the user's code that led to it."""
    text, culprit, called = headline(error), None, False
    for frame, line in traceback.walk_tb(error.__traceback__):
        # Only frames inside the run count, and not the cell that asked for the step.
        if called and not is_library(frame.f_code.co_filename):
            culprit = frame.f_code, line
        called = called or is_ours(frame.f_code)
    return text if culprit is None else f"{text.rstrip('.')}. {place(*culprit)}"
