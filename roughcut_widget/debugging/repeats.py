"""Knowing that a solver has come back to where it was, and so will never end.

The same line with the same variables is not enough: a ``for`` loop over equal values gives that.
So the turn of each ``for`` loop counts too, as do the globals that the code names. Where anything
can't be seen (an iterator, an object, chance, the clock), nothing is claimed.
"""

from __future__ import annotations

import random
import sys
from collections.abc import Hashable, Iterable
from types import CodeType, FrameType
from typing import Any

from ..model.faults import Fault
from ..model.patched import Patched
from ..model.variables import Text
from .keeping import Keeper, is_data
from .source import Source
from .users_code import place

_OUTSIDE_WORLD = {"time", "perf_counter", "monotonic", "process_time", "now", "input", "urandom"}


class _Unseen(Exception):
    """A value was kept only as text."""


class Turns:
    """How far each ``for`` loop of one call has got."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._turns: dict[int, int] = {}

    def visit(self, header: int) -> None:
        """Note that the first line of a block runs. The loops within it begin afresh."""
        block = self._source.blocks[header]
        if block.kind != "if":
            self._turns = {at: n for at, n in self._turns.items() if not header < at <= block.end}
            self._turns[header] = self._turns.get(header, 0) + 1

    def at(self, line: int) -> tuple[int, ...]:
        return tuple(self._turns.get(at, 0) for at in self._source.loops_around(line, "for"))


class Repeats:
    """Finds the first repeat of a run."""

    def __init__(self, keeper: Keeper) -> None:
        self._keeper = keeper
        self._is_over = False
        self._codes: set[CodeType] = set()
        self._globals: dict[tuple[int, str], tuple[dict[str, Any], Any]] = {}
        self._digests: dict[int, tuple[Any, Hashable]] = {}
        self._chance = _chance()

    def enter(self, frame: FrameType, source: Source | None = None) -> None:
        """Take note of what a function can read besides its variables."""
        code = frame.f_code
        if code not in self._codes:
            self._codes.add(code)
            is_blind = source is not None and not source.statements
            self._is_over |= is_blind or not _OUTSIDE_WORLD.isdisjoint(code.co_names)
            for name in code.co_names:
                self._globals.setdefault((id(frame.f_globals), name), (frame.f_globals, None))

    def check(
        self,
        seen: dict[Hashable, int],
        step: int,
        where: tuple[CodeType, int],
        position: Hashable,
        values: Iterable[Any],
    ) -> Fault | None:
        """Add a position with its kept values to ``seen``, and report if it was there."""
        if self._is_over:
            return None
        try:
            key = position, hash(tuple(map(self._digest, [*values, *self._kept_globals()])))
        except _Unseen:
            return None
        first = seen.setdefault(key, step)
        if first == step:
            return None
        if self._chance != (chance := _chance()):
            self._chance = chance
            seen.clear()
            return None
        self._is_over = True
        text = "The line and all the variables are the same, so the solver will go round for ever."
        return Fault("repeat", f"{text} {place(*where)}", step - first)

    def _kept_globals(self) -> Iterable[Any]:
        for key, (space, old) in self._globals.items():
            if key[1] in space and is_data(value := space[key[1]]) and not callable(value):
                self._globals[key] = space, (kept := self._keeper.keep(value, old))
                yield kept

    def _digest(self, kept: Any) -> Hashable:
        if type(kept) is Text:
            raise _Unseen
        if not isinstance(kept, Patched | list | tuple | set | dict):
            # Not the number itself, since -1 and -2 have the same hash.
            return hex(kept) if type(kept) is int else repr(kept)
        if id(kept) not in self._digests:
            if isinstance(kept, Patched):
                whole: Hashable = kept.array().tobytes()
            else:
                items = [*kept, *kept.values()] if isinstance(kept, dict) else kept
                whole = tuple(map(self._digest, items))
            self._digests[id(kept)] = kept, hash(whole)
        return self._digests[id(kept)][1]


def _chance() -> Hashable:
    """The state of the generators that are in no variable."""
    legacy = sys.modules.get("numpy.random")
    state = legacy.get_state() if legacy else ()
    return random.getstate(), tuple(getattr(part, "tobytes", part.__repr__)() for part in state)
