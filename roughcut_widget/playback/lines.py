"""Moving by the lines of a listing: which are lit, and where a loop or a call is over."""

from __future__ import annotations

import re
from collections.abc import Callable

from ..model.state import State
from ..solvers.rough_cut.pseudocode import ROUGH_CUT
from .history import Step

_WHOLE_EXCHANGE = [
    at
    for at, line in enumerate(ROUGH_CUT.pseudocode)
    if line.startswith(("select", "assign", "subtract"))
]
_LOOP = re.compile(r"\s*(for|while)\b")
_FUNCTION = re.compile(r"\s*def\b")
_TEXT_OR_COMMENT = re.compile(r"(['\"]).*?\1|#.*")
# Blank lines, comments, and the bracket that ends a long header.
_NO_STATEMENT = re.compile(r"\s*(#|$|[)\]])")


def lit_lines(state: Step) -> list[int]:
    """The lines of its own method that a step stands for."""
    if state.method is None or state.line is None:
        return []
    if isinstance(state, State) and state.method == ROUGH_CUT and state.phase == "subtract":
        return [state.line] if state.options and state.options.phases else _WHOLE_EXCHANGE
    return [state.line] if 0 <= state.line < len(state.method.pseudocode) else []


def loop_around(state: Step) -> range | None:
    """The lines of the innermost loop of a user's source that the step is in.

    It goes by indentation, since a saved run has the text alone.
    """
    if state.method is None or state.line is None or not state.method.numbers:
        return None
    lines = state.method.pseudocode
    for header in range(state.line, -1, -1):
        if _NO_STATEMENT.match(lines[header]) or state.line not in _block(lines, header):
            continue
        if _FUNCTION.match(lines[header]):
            return None
        if _LOOP.match(lines[header]) and statement_start(lines, header) == header:
            return _block(lines, header)
    return None


def past(start: Step) -> Callable[[Step], bool] | None:
    """A test for the first step after the loop that ``start`` is in, or else after its call."""
    if not isinstance(start, State):
        return None
    depth, loop = len(start.callers), loop_around(start)
    if loop is None and not depth:
        return None

    def is_past(state: Step) -> bool:
        if not isinstance(state, State) or state.callers[:depth] != start.callers:
            return True
        line = state.callers[depth] if len(state.callers) > depth else state.line
        return loop is not None and line not in loop

    return is_past


def statement_start(lines: tuple[str, ...], at: int) -> int:
    """The line that a statement of several begins on, which is the one that steps light."""
    start = depth = 0
    for index, line in enumerate(lines[: at + 1]):
        start = start if depth > 0 else index
        code = _TEXT_OR_COMMENT.sub("", line)
        depth = max(0, depth + sum(map(code.count, "([{")) - sum(map(code.count, ")]}")))
    return start


def _block(lines: tuple[str, ...], header: int) -> range:
    def indent(at: int) -> int:
        return len(lines[at]) - len(lines[at].lstrip())

    for at in range(header + 1, len(lines)):
        if not _NO_STATEMENT.match(lines[at]) and indent(at) <= indent(header):
            return range(header, at)
    return range(header, len(lines))
