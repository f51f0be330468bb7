"""Conditions that pause a run."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ..model.state import State
from .history import Step, moved_rows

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
