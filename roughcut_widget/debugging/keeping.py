"""Copies of a solver's variables, which share all that has not changed since the last."""

from __future__ import annotations

import sys
from collections import deque
from collections.abc import Mapping
from fractions import Fraction
from itertools import islice
from types import BuiltinFunctionType, FunctionType, ModuleType
from typing import Any

import numpy as np

from ..model.patched import Patched
from ..model.state import State
from ..model.variables import MOST_CHARACTERS, Text, Variables, text_of

#: A list, tuple, set or dict with more items than this is kept as text, cut short.
MOST_ITEMS = 300

_DEEPEST = 5
_MOST_PARTS = 2_000
_REMEMBERED = 64
_NUMPY_ATOMS = {kind for kind in np.sctypeDict.values() if kind not in (np.void, np.object_)}
_ATOMS = {type(None), bool, int, float, complex, str, bytes, range, Fraction, *_NUMPY_ATOMS}
_NOT_DATA = (ModuleType, FunctionType, BuiltinFunctionType, type)
_ABSENT = Variables.ABSENT


class _WholeText(Text):
    """Text that leaves out nothing which a solver's next move depends on."""


def is_data(value: object) -> bool:
    """Whether a variable is worth showing: helpers and imports are not."""
    return not issubclass(type(value), _NOT_DATA)


class Keeper:
    """Keeps the values of one run.

    A kept value is an immutable atom, a ``Patched`` array, a ``Text``, or a plain list, tuple, set
    or dict of kept values that is never changed. Keeping an unchanged value returns the old copy.
    """

    def __init__(self) -> None:
        #: Must be raised whenever a value may have changed in place.
        self.epoch = 0
        # A helper's argument is a new variable, but seldom a new value.
        self._recent: dict[int, tuple[object, Any, int]] = {}
        self._parts = 0

    def keep(self, value: Any, old: Any = _ABSENT) -> Any:
        if type(value) in _ATOMS:
            return old if _is_same_atom(value, old) else value
        _, known, epoch = self._recent.pop(id(value), (None, old, -1))
        self._parts = 0
        kept = known if epoch == self.epoch else self._kept(value, known, 0)
        if kept is not old and known is not old and old is not _ABSENT:
            # The name has been given another object, which may still be equal to the old one.
            kept = old if _is_equal(kept, old) else kept
        self._recent[id(value)] = value, kept, self.epoch
        if len(self._recent) > _REMEMBERED:
            del self._recent[next(iter(self._recent))]
        return kept

    def _kept(self, value: Any, old: Any, depth: int) -> Any:
        if type(value) in _ATOMS:
            return old if _is_same_atom(value, old) else value
        self._parts += 1
        try:
            if depth > _DEEPEST or self._parts > _MOST_PARTS:
                text = "…"
            elif isinstance(value, list | tuple | set | frozenset | dict | deque):
                if len(value) <= MOST_ITEMS:
                    return self._container(value, old, depth + 1)
                text = self._head(value, depth + 1)
            elif isinstance(value, np.ndarray) or _is_table(value):
                array = np.asarray(value)
                if array.dtype.kind not in "biuf":
                    return self._kept(array.tolist(), old, depth + 1)
                return old.becoming(array) if isinstance(old, Patched) else Patched(array)
            elif isinstance(value, State):
                whole = _WholeText(f"State(assignment={value.assignment.tolist()})")
                return old if type(old) is _WholeText and old == whole else whole
            elif _has_bare_repr(type(value)) and hasattr(value, "__dict__"):
                fields = islice(vars(value).items(), 12)
                parts = (f"{key}={text_of(self._kept(it, None, depth + 2))}" for key, it in fields)
                text = f"{type(value).__name__}({', '.join(parts)})"
            else:
                text = " ".join(repr(value)[: 2 * MOST_CHARACTERS].split())
        # A user's object may fail in any way, and looking at it must not fail the run.
        except Exception as error:
            text = f"<{type(value).__name__}, whose repr raised {type(error).__name__}>"
        return old if type(old) is Text and old == text else Text(text)

    def _container(self, value: Any, old: Any, depth: int) -> Any:
        if isinstance(value, deque):
            value = list(value)
        kind: Any = next((k for k in (list, tuple, dict) if isinstance(value, k)), set)
        if type(old) is not kind:
            old = None
        elif _is_plainly_equal(old, value):
            return old
        if kind is dict:
            new: Any = {
                self._key(key, depth): self._kept(item, (old or {}).get(key), depth)
                for key, item in value.items()
            }
        elif _ATOMS.issuperset(map(type, value)):
            new = kind(value)
        elif kind is set:
            new = {self._key(item, depth) for item in value}
        else:
            olds = [*(old or ()), *[None] * len(value)]
            new = kind(self._kept(item, was, depth) for item, was in zip(value, olds, strict=False))
        return old if new == old else new

    def _key(self, key: Any, depth: int) -> Any:
        if type(key) in _ATOMS or (
            type(key) in (tuple, frozenset) and _ATOMS.issuperset(map(type, key))
        ):
            return key
        return Text(text_of(self._kept(key, None, depth)))

    def _head(self, value: Any, depth: int) -> str:
        items = [text_of(self._kept(item, None, depth), 40) for item in islice(value, 5)]
        return f"{type(value).__name__} of {len(value):,}: {', '.join(items)}, …"


class Locals:
    """The variables of one call, from step to step."""

    def __init__(self, keeper: Keeper, function: str) -> None:
        self._keeper, self._epoch = keeper, -1
        self.live: dict[str, Any] = {}
        self.kept: dict[str, Any] = {}
        self._steady = Variables(function, self.kept, {})

    def see(self, live: Mapping[str, Any]) -> Variables:
        """The variables as they are now, with what has changed since they were last seen."""
        keeper, olds, lives = self._keeper, self.kept, self.live
        is_fresh, self._epoch = self._epoch == keeper.epoch, keeper.epoch
        self.live = dict(live)
        kept, changed = {}, {}
        for name, value in self.live.items():
            old = olds.get(name, _ABSENT)
            if value is old or (is_fresh and old is not _ABSENT and value is lives[name]):
                kept[name] = old
            elif is_data(value) and name[0] != ".":
                kept[name] = new = keeper.keep(value, old)
                if new is not old:
                    changed[name] = old
        if not changed and len(kept) == len(olds):
            return self._steady
        self.kept, self._steady = kept, Variables(self._steady.function, kept, {})
        return Variables(self._steady.function, kept, changed)


def _is_same_atom(value: Any, old: Any) -> bool:
    return value is old or (type(value) is type(old) and bool(value == old))


def _is_equal(kept: Any, old: Any) -> bool:
    if isinstance(kept, Patched) and isinstance(old, Patched):
        return np.array_equal(kept.array(), old.array())
    return type(kept) is type(old) and _is_plainly_equal(kept, old)


def _is_plainly_equal(old: Any, value: Any) -> bool:
    """The quick test, which may miss: arrays and other objects inside can't be compared so."""
    try:
        return bool(old == value)
    except Exception:
        return False


def _has_bare_repr(kind: Any) -> bool:
    return kind.__repr__ is object.__repr__


def _is_table(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.DataFrame | pandas.Series)
