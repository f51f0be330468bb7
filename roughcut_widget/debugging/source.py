"""A user's functions as text: the listing that Inspect shows, and what each statement is."""

from __future__ import annotations

import ast
import inspect
from types import CodeType
from typing import Literal, NamedTuple

from ..model.state import Method

# Calls that change none of their arguments.
_HARMLESS = {
    *("abs", "all", "any", "enumerate", "float", "int", "len", "max", "min", "print", "range"),
    *("reversed", "round", "sorted", "sum", "zip"),
}


class Block(NamedTuple):
    """A statement that decides whether the lines from ``body`` to ``end`` run."""

    kind: Literal["for", "while", "if"]
    body: int
    end: int


class Source:
    """One function. Lines are numbered as in its cell or file. It is empty if it can't be read."""

    def __init__(self, code: CodeType) -> None:
        self.lines: list[str] = []
        self.first = self.heading = code.co_firstlineno
        #: The line on which the statement begins, for each line of a statement or of its header.
        self.statements: dict[int, int] = {}
        self.blocks: dict[int, Block] = {}
        #: The statements that may give a name another value, but change no value in place.
        self.harmless: set[int] = set()
        try:
            self.lines, self.first = inspect.getsourcelines(code)
            text = "".join(self.lines)
            is_indented = text[0].isspace()
            tree = ast.parse("if 1:\n" * is_indented + text)
        # Reading a source that was edited since it ran can fail in the tokenizer in many ways.
        except Exception:
            return
        function = tree.body[0].body[0] if is_indented else tree.body[0]  # type: ignore[attr-defined]
        ast.increment_lineno(function, self.first - 1 - is_indented)
        self.heading = function.lineno
        self._read(function)

    def loops_around(self, line: int, kind: str) -> list[int]:
        """The headers of the loops of one kind that hold a line, outermost first."""
        blocks = self.blocks.items()
        return sorted(at for at, block in blocks if block.kind == kind and at <= line <= block.end)

    def _read(self, function: ast.AST) -> None:
        harmful: set[int] = set()
        for node in ast.walk(function):
            if not isinstance(node, ast.stmt):
                continue
            body = getattr(node, "body", None) or getattr(node, "cases", None)
            start = getattr(body[0], "lineno", node.lineno + 1) if body else None
            last = (node.end_lineno or node.lineno) if start is None else start - 1
            self.statements |= dict.fromkeys(range(node.lineno, last + 1), node.lineno)
            (self.harmless if _is_harmless(node) else harmful).add(node.lineno)
            if isinstance(node, ast.For | ast.While | ast.If):
                self.blocks[node.lineno] = _block(node)
        self.harmless -= harmful


def _block(node: ast.For | ast.While | ast.If) -> Block:
    span = node.body[0].lineno, node.body[-1].end_lineno or node.lineno
    if isinstance(node, ast.For):
        called = ast.unparse(node.iter.func) if isinstance(node.iter, ast.Call) else ""
        return Block("while" if called in ("cycle", "itertools.cycle") else "for", *span)
    return Block("while" if isinstance(node, ast.While) else "if", *span)


def _is_harmless(statement: ast.stmt) -> bool:
    if isinstance(statement, ast.AugAssign | ast.With | ast.Delete):
        return False
    parts = [part for part in ast.iter_child_nodes(statement) if isinstance(part, ast.expr)]
    for node in (node for part in parts for node in ast.walk(part)):
        if isinstance(node, ast.Call) and getattr(node.func, "id", None) not in _HARMLESS:
            return False
        if isinstance(node, ast.Subscript | ast.Attribute) and isinstance(node.ctx, ast.Store):
            return False
    return True


class Listing:
    """The functions that a run has entered, one under another, as one ``Method``."""

    def __init__(self, name: str) -> None:
        self.method = Method(name)
        self._sources: dict[tuple[str, int, str], Source] = {}
        self._positions: dict[tuple[str, int], int] = {}

    def source(self, code: CodeType) -> Source:
        """A function's source. It is listed, unless it lies within one that is."""
        key = code.co_filename, code.co_firstlineno, code.co_name
        if key not in self._sources:
            source = self._sources[key] = Source(code)
            if source.lines and (code.co_filename, source.first) not in self._positions:
                self._append(code.co_filename, source)
        return self._sources[key]

    def position(self, code: CodeType, line: int) -> int | None:
        """Where a line is in ``method.pseudocode``."""
        return self._positions.get((code.co_filename, line))

    def _append(self, file: str, source: Source) -> None:
        lines, numbers = list(self.method.pseudocode), list(self.method.numbers)
        if lines:
            lines.append("")
            numbers.append(0)
        indent = source.lines[0][: -len(source.lines[0].lstrip())]
        for number, line in enumerate(source.lines, source.first):
            self._positions[file, number] = len(lines)
            lines.append(line.removeprefix(indent).rstrip().expandtabs(4))
            numbers.append(number)
        self.method = Method(self.method.name, tuple(lines), tuple(numbers))
