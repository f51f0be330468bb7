"""Conditions that pause a run."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ..model.errors import InputError
from ..model.state import Method, State
from .history import Step, moved_rows
from .lines import lit_lines, statement_start

#: Called with the state before and the state arrived at.
Condition = Callable[[Step, Step], object]


@dataclass(frozen=True, eq=False)
class Breakpoint:
    """A handle on one condition."""

    label: str
    condition: Condition
    _owner: Breakpoints

    def __repr__(self) -> str:
        return f"<Breakpoint: {self.label}>"

    def remove(self) -> None:
        """Stop pausing for this condition. Removing it twice is harmless."""
        self._owner.discard(self)


class Breakpoints:
    """The breakpoints of a session, in the order they were set."""

    def __init__(self, changed: Callable[[], None]) -> None:
        self._items: list[Breakpoint] = []
        self._changed = changed

    def __iter__(self) -> Iterator[Breakpoint]:
        return iter(tuple(self._items))

    def __len__(self) -> int:
        return len(self._items)

    def add(self, label: str, condition: Condition) -> Breakpoint:
        self._items.append(Breakpoint(label, condition, self))
        self._changed()
        return self._items[-1]

    def add_predicate(
        self, predicate: Callable[[Step], object], label: str | None = None
    ) -> Breakpoint:
        """Add a user's function of the state alone."""
        if not callable(predicate):
            raise TypeError(
                "A breakpoint needs a function of the state, such as lambda s: s.iteration == 3."
            )
        name = getattr(predicate, "__name__", "<lambda>")
        label = label or (f"your condition {len(self) + 1}" if name == "<lambda>" else name)
        return self.add(label, lambda _, state: predicate(state))

    def discard(self, item: Breakpoint) -> None:
        if item in self._items:
            self._items.remove(item)
            self._changed()

    def hit(self, before: Step, state: Step) -> list[str]:
        """The labels of those that hold on arriving at ``state``."""
        return [item.label for item in self if item.condition(before, state)]


# The ready-made conditions fire when something becomes true, so that Play can carry on past it.
# Breakpoints outlive an edit of the matrix, so a row that no longer exists never fires.


def at_exchange(number: int) -> Condition:
    return lambda before, state: before.iteration != number == state.iteration


def object_moves(row: int) -> Condition:
    def moved(before: Step, state: Step) -> bool:
        regrouped = isinstance(state, State) and state.regrouped and row in state.rows
        return regrouped or row in moved_rows(before, state)

    return moved


def objects_join(s: int, t: int) -> Condition:
    def together(state: Step) -> bool:
        labels = state.labels
        return max(s, t) < len(labels) and bool(labels[s] == labels[t])

    return lambda before, state: together(state) and not together(before)


def zero_increment(before: Step, state: Step) -> bool:
    return isinstance(state, State) and state.increment == 0 and state.iteration != before.iteration


def cluster_splits(before: Step, state: Step) -> bool:
    old, new = before.labels, state.labels
    return bool(len(np.unique(old * len(old) + new)) > old.max() + 1)


@dataclass(frozen=True)
class AtLine:
    """Holds at each step that ran a line. The line's text keeps it apart from another solver's."""

    line: int
    text: str
    label: str

    @classmethod
    def of(cls, method: Method | None, line: int) -> AtLine:
        """For an index in a method's pseudocode."""
        lines = method.pseudocode if method else ()
        text = lines[line].strip() if 0 <= line < len(lines) else ""
        if method is None or not text or text.startswith("#") or text in ("else:", "finally:"):
            raise InputError("Nothing runs on that line. Choose one with a statement.")
        if method.numbers:
            line = statement_start(lines, line)
        return cls(line, lines[line], f"line {_numbers(method)[line]}: {lines[line].strip()[:60]}")

    @classmethod
    def numbered(cls, method: Method | None, number: int) -> AtLine:
        """For the first line that is shown with this number. Pseudocode counts from 1."""
        if method is None or number not in _numbers(method):
            raise InputError(f"The listing has no line {number:,}. Inspect shows those it has.")
        return cls.of(method, _numbers(method).index(number))

    def is_in(self, state: Step) -> bool:
        lines = state.method.pseudocode if state.method else ()
        return lines[self.line : self.line + 1] == (self.text,)

    def __call__(self, before: Step, state: Step) -> bool:
        ran = state.lines_run if isinstance(state, State) else ()
        return (self.line in ran or self.line in lit_lines(state)) and self.is_in(state)


def _numbers(method: Method) -> tuple[int, ...]:
    return method.numbers or tuple(range(1, len(method.pseudocode) + 1))
