"""The difference between two JSON values, which ``js/portable/patches.js`` applies."""

from __future__ import annotations

from typing import Any

#: ``[value]`` replaces. A dict goes deeper: ``in`` by key or index, and ``keys`` if those changed.
#: For a list of texts it has ``texts``: the new ones, and ``[start, end]`` for a run of old ones.
Patch = list[Any] | dict[str, Any]


def patch_between(old: Any, new: Any) -> Patch | None:
    """What turns ``old`` into ``new``, or ``None`` if they are alike.

    >>> patch_between({"a": [1, 2, 3], "b": 0}, {"a": [1, 5, 3], "b": 0})
    {'in': {'a': {'in': {'1': [5]}}}}
    >>> patch_between({"a": 1, "b": 2}, {"c": 3, "a": 1})
    {'in': {'c': [3]}, 'keys': ['c', 'a']}
    >>> patch_between(["a", "b", "c", "d"], ["new", "a", "b", "d"])
    {'texts': ['new', [0, 2], [3, 4]]}
    """
    if old is new:
        return None
    if isinstance(old, dict) and isinstance(new, dict):
        inside = {
            str(key): patch
            for key, value in new.items()
            if (patch := patch_between(old[key], value) if key in old else [value])
        }
        if list(old) != list(new):
            return {"in": inside, "keys": list(map(str, new))}
        return {"in": inside} if inside else None
    if _are_texts(old) and _are_texts(new):
        return None if old == new else {"texts": _reusing(old, new)}
    if isinstance(old, list | tuple) and isinstance(new, list | tuple) and len(old) == len(new):
        patches = enumerate(map(patch_between, old, new))
        inside = {str(at): patch for at, patch in patches if patch}
        return {"in": inside} if inside else None
    return None if type(old) is type(new) and old == new else [new]


def _are_texts(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(item, str) for item in value)


def _reusing(old: list[str], new: list[str]) -> list[Any]:
    places = {text: at for at, text in enumerate(old)}
    pieces: list[Any] = []
    for text in new:
        if (at := places.get(text)) is None:
            pieces.append(text)
        elif pieces and isinstance(pieces[-1], list) and pieces[-1][1] == at:
            pieces[-1][1] += 1
        else:
            pieces.append([at, at + 1])
    return pieces
