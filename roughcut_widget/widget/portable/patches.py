"""The difference between two JSON values, which ``js/portable/patches.js`` applies."""

from __future__ import annotations

from typing import Any

#: ``[value]`` replaces. A dict goes deeper: ``in`` by key or index, and ``keys`` if those changed.
Patch = list[Any] | dict[str, Any]


def patch_between(old: Any, new: Any) -> Patch | None:
    """What turns ``old`` into ``new``, or ``None`` if they are alike.

    >>> patch_between({"a": [1, 2, 3], "b": 0}, {"a": [1, 5, 3], "b": 0})
    {'in': {'a': {'in': {'1': [5]}}}}
    >>> patch_between({"a": 1, "b": 2}, {"c": 3, "a": 1})
    {'in': {'c': [3]}, 'keys': ['c', 'a']}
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
    if isinstance(old, list | tuple) and isinstance(new, list | tuple) and len(old) == len(new):
        patches = enumerate(map(patch_between, old, new))
        inside = {str(at): patch for at, patch in patches if patch}
        return {"in": inside} if inside else None
    return None if type(old) is type(new) and old == new else [new]
