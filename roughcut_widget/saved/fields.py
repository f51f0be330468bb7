"""Reading the values of a file that may be damaged, each checked and with its place known."""

from __future__ import annotations

import sys
from collections.abc import Collection
from typing import Any, NoReturn

import numpy as np

from ..model.arrays import Floats, Ints
from ..model.errors import InputError

_LARGEST = sys.float_info.max


def damaged(cause: str) -> InputError:
    return InputError(f"The saved run is damaged: {cause}. Use another copy, or save it again.")


class Field:
    """A value in the file. A key that is absent reads as ``None``."""

    def __init__(self, value: Any, place: str = "") -> None:
        self.value, self.place = value, place

    def __getitem__(self, key: str) -> Field:
        return Field(self.mapping().get(key), f"{self.place}.{key:.40}".lstrip("."))

    def __contains__(self, key: str) -> bool:
        return key in self.mapping()

    def __bool__(self) -> bool:
        return self.value is not None

    def refuse(self, complaint: str) -> NoReturn:
        raise damaged(f"{self.place or 'the file'} {complaint}")

    def mapping(self) -> dict[str, Any]:
        return dict(self._typed("an object", dict)) if type(self.value) is not dict else self.value

    def only(self, *keys: str) -> Field:
        """This object, if it has no other keys. A misspelt one would be a silent misread."""
        for key in self.mapping():
            if key not in keys:
                self.refuse(f"has the unknown key {key[:40]!r}")
        return self

    def items(self, length: int | None = None) -> list[Field]:
        return [Field(item, f"{self.place}[{at}]") for at, item in enumerate(self._list(length))]

    def text(self) -> str:
        return str(self._typed("text", str))

    def texts(self, length: int | None = None) -> tuple[str, ...]:
        return tuple(item.text() for item in self.items(length))

    def flag(self) -> bool:
        return bool(self._typed("true or false", bool))

    def choice(self, choices: Collection[str]) -> Any:
        if self.text() not in choices:
            self._must_be(f"one of {', '.join(choices)}")
        return self.value

    def whole(self, low: int, high: int) -> int:
        if type(self.value) is not int or not low <= self.value <= high:
            self._must_be(f"a whole number from {low:,} to {high:,}")
        return int(self.value)

    def number(self, largest: float = _LARGEST) -> float:
        if not abs(self._typed("a number", int, float)) <= largest:
            self._must_be(f"a number between -{largest:.3g} and {largest:.3g}")
        return float(self.value)

    def wholes(self, low: int, high: int, length: int | None = None) -> Ints:
        values = self._list(length)
        if values and (set(map(type, values)) != {int} or min(values) < low or max(values) > high):
            for at, value in enumerate(values):
                Field(value, f"{self.place}[{at}]").whole(low, high)
        return np.array(values, np.intp)

    def indices(self, count: int, length: int | None = None) -> tuple[int, ...]:
        """Positions among ``count`` things."""
        return tuple(self.wholes(0, count - 1, length).tolist())

    def numbers(self, length: int | None = None, largest: float = _LARGEST) -> Floats:
        values = self._list(length)
        is_plain = set(map(type, values)) <= {int, float}
        if values and not (is_plain and -largest <= min(values) and max(values) <= largest):
            for at, value in enumerate(values):
                Field(value, f"{self.place}[{at}]").number(largest)
        return np.array(values, np.float64)

    def _list(self, length: int | None) -> list[Any]:
        values: list[Any] = self._typed("a list", list)
        if length is not None and len(values) != length:
            self.refuse(f"has a length of {len(values):,}, and must have {length:,}")
        return values

    def _typed(self, wanted: str, *types: type) -> Any:
        if type(self.value) not in types:
            self._must_be(wanted)
        return self.value

    def _must_be(self, wanted: str) -> NoReturn:
        kinds = {type(None): "missing", list: "a list", dict: "an object"}
        is_long = type(self.value) is int and abs(self.value) > 10**40
        found = "huge" if is_long else kinds.get(type(self.value)) or f"{self.value!r:.40}"
        self.refuse(f"is {found}, and must be {wanted}")
