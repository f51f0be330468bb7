"""How many rows each column takes, as Python, a command or a form gives it."""

from __future__ import annotations

import numbers
from collections.abc import Iterable
from typing import Any

from ..model.errors import InputError
from ..model.grids import Grid
from ..model.wording import listed

#: Among capacities by name, this one stands for all the columns that are not named.
OTHERS = "*"


def places_of(capacity: Any, grid: Grid) -> tuple[int, ...]:
    """One count for each column. Places that no row could fill are not counted."""
    rows, columns = map(int, grid.values.shape)
    names = grid.column_names or tuple(map(str, range(columns)))
    if not hasattr(capacity, "items"):
        return (min(_count(capacity, ""), rows),) * columns
    given = {str(name): _count(count, f" of {name!r}") for name, count in capacity.items()}
    for name in given.keys() - {*names, OTHERS}:
        raise InputError(
            f"There is no column {name!r} to give a capacity. "
            f"The columns are {listed([repr(name) for name in names], 20)}."
        )
    return tuple(min(given.get(name, given.get(OTHERS, 1)), rows) for name in names)


def typed_capacity(words: Iterable[str]) -> int | dict[str, int] | None:
    """The capacity that words of the forms N and NAME=N give.

    >>> typed_capacity(["2"]), typed_capacity(["2", "Bees = 3"])
    (2, {'*': 2, 'Bees': 3})
    """
    given = {}
    for word in filter(str.strip, words):
        name, _, count = (part.strip() for part in word.rpartition("="))
        if not (count.isdecimal() and len(count) < 10):
            raise InputError(
                f"The capacity {word.strip()!r} must be a whole number, such as 2, or a column's "
                "name with one, such as Bees=2."
            )
        given[name or OTHERS] = int(count)
    return given[OTHERS] if list(given) == [OTHERS] else given or None


def _count(count: Any, whose: str) -> int:
    is_real = isinstance(count, numbers.Real) and not isinstance(count, bool)
    if not (is_real and 0 <= count < 1e18 and count == int(count)):
        raise InputError(
            f"The capacity{whose} is {count!r}, and must be a whole number from 0"
            + ("." if whose else ", or a mapping from the columns' names to such numbers.")
        )
    return int(count)
