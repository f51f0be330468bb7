"""The local variables of a user's solver at one step, as values and as text."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

import numpy as np

from .patched import Patched

#: No variable's text is longer than this.
MOST_CHARACTERS = 240

_MOST_ITEMS = 16
_BRACKETS: dict[type, tuple[str, str]] = {
    list: ("[", "]"),
    tuple: ("(", ")"),
    set: ("{", "}"),
    frozenset: ("{", "}"),
    dict: ("{", "}"),
}


class Text(str):
    """Stands for a value that was not kept: a large one, an object, or any in a saved run."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(self)


class Variables(Mapping[str, Any]):
    """Each name's value as it was. A value is a fresh copy, so nothing can change the record.

    >>> variables = Variables("greedy", {"row": 1, "taken": [2, 0]}, {"taken": [2, -1]})
    >>> variables["row"], variables.text("taken"), variables.change("taken")
    (1, '[2, 0]', '[1] was -1')
    """

    __slots__ = ("_changed", "_kept", "function")

    #: In ``changed``, what a variable was before it existed.
    ABSENT = Text("new")

    def __init__(self, function: str, kept: dict[str, Any], changed: dict[str, Any]) -> None:
        #: The name of the function that the variables belong to.
        self.function = function
        self._kept, self._changed = kept, changed

    def __getitem__(self, name: str) -> Any:
        return _copied(self._kept[name])

    def __iter__(self) -> Iterator[str]:
        return iter(self._kept)

    def __len__(self) -> int:
        return len(self._kept)

    def __contains__(self, name: object) -> bool:
        return name in self._kept

    def __repr__(self) -> str:
        return "{" + ", ".join(f"{name!r}: {self.text(name)}" for name in self) + "}"

    @property
    def changed(self) -> tuple[str, ...]:
        """The names that are new at this step, or have another value."""
        return tuple(self._changed)

    def text(self, name: str) -> str:
        """A value on one line, cut short."""
        return text_of(self._kept[name])

    def change(self, name: str) -> str | None:
        """What this step did to a variable, in a few words, or ``None`` if nothing."""
        if name not in self._changed:
            return None
        old = self._changed[name]
        return str(old) if old is self.ABSENT else _change(old, self._kept[name])

    def shares(self, name: str, other: Variables) -> bool:
        """Whether ``other`` is known to hold the same value, which spares making its text."""
        return name in other._kept and other._kept[name] is self._kept[name]


class SavedVariables(Variables):
    """Variables from a file, where values and changes alike are text."""

    __slots__ = ()

    def change(self, name: str) -> str | None:
        return self._changed.get(name)


NO_VARIABLES = Variables("", {}, {})


def text_of(value: Any, room: int = MOST_CHARACTERS) -> str:
    """A kept value as Python would write it, less NumPy's wrappers, in at most ``room`` letters.

    >>> text_of({"a": (np.int64(1),), "b": np.eye(2)}), text_of(list(range(99)), 20)
    ("{'a': (1,), 'b': [[1.0, 0.0], [0.0, 1.0]]}", '[0, 1, 2, 3, 4, 5, …')
    """
    text = ""
    for piece in _pieces(value):
        text += piece
        if len(text) > room:
            return text[: room - 1] + "…"
    return text


def _pieces(value: Any) -> Iterator[str]:
    if isinstance(value, Patched):
        value = value.array()
    if isinstance(value, np.generic | np.ndarray) and value.ndim == 0:
        value = value.item()
    kind = list if isinstance(value, np.ndarray) else type(value)
    if kind not in _BRACKETS:
        yield _atom(value)
        return
    if kind in (set, frozenset) and not value:
        yield "set()"
        return
    yield _BRACKETS[kind][0]
    for at, item in enumerate(islice(value, _MOST_ITEMS)):
        yield ", " if at else ""
        yield from _pieces(item)
        if kind is dict:
            yield ": "
            yield from _pieces(value[item])
    if len(value) > _MOST_ITEMS:
        yield f", … {len(value) - _MOST_ITEMS:,} more"
    yield "," * (kind is tuple and len(value) == 1) + _BRACKETS[kind][1]


def _atom(value: Any) -> str:
    if type(value) is int and value.bit_length() > 700:
        return f"<a whole number of {value.bit_length():,} bits>"
    return repr(value[:MOST_CHARACTERS] if type(value) in (str, bytes) else value)


def _copied(value: Any) -> Any:
    if isinstance(value, Patched):
        return value.array()
    if type(value) is dict:
        return {key: _copied(item) for key, item in value.items()}
    return type(value)(map(_copied, value)) if type(value) in (list, tuple, set) else value


def _change(old: Any, new: Any) -> str:
    if type(old) is type(new) is set and len(old ^ new) <= 2:
        return ", ".join(f"{'gained' if x in new else 'lost'} {text_of(x, 30)}" for x in old ^ new)
    if type(old) is type(new) is list and len(new) == len(old) + 1 and new[:-1] == old:
        return f"gained {text_of(new[-1], 60)}"
    places = list(islice(_places(old, new), 3))
    if not 0 < len(places) < 3:
        places = [("", old)]
    return ", ".join(f"{place} was {text_of(was, 60)}".lstrip() for place, was in places)


def _places(old: Any, new: Any) -> Iterator[tuple[str, Any]]:
    """Where two values of one shape differ, with what was there."""
    if isinstance(old, Patched) and isinstance(new, Patched):
        before, after = old.array(), new.array()
        if before.shape == after.shape and before.ndim:
            for at in np.argwhere(before != after)[:3].tolist():
                yield str(at), before[tuple(at)]
            return
    if type(old) is type(new) is list and len(old) == len(new):
        keys: Any = range(len(old))
    elif type(old) is type(new) is dict and old.keys() == new.keys():
        keys = old
    else:
        yield "", old
        return
    for key in keys:
        if old[key] is not new[key] and old[key] != new[key]:
            for place, was in _places(old[key], new[key]):
                yield f"[{text_of(key, 30)}]{place}", was
