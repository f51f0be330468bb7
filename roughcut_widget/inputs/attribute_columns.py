"""One column of a table of objects, and what kind of thing it holds."""

from __future__ import annotations

import math
import numbers
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..model.arrays import Bools, Floats, Ints
from ..model.errors import InputError, Mend
from .yes_no import MARKS, UNKNOWN

#: Numbers with more distinct values than this are measurements, and not codes.
MAX_VALUES = 12
#: Among measurements, these can only mean that there is none.
GAPS = UNKNOWN | {"", "-", "–", "—", "."}

_DECIMAL = re.compile(r"[+-]?(\d{0,15}\.\d+|\d{1,15}\.)([eE][+-]?\d{1,2})?")
_DATE = r"(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](\d\d|\d{4}))"
_CLOCK = r"\d\d?:\d\d[\d:.]*\s?([ap]\.?m\.?)?\s?([a-z]{1,4})?([+-][\d:]+)?"
_TIME = re.compile(rf"{_DATE}(,?[ t]{_CLOCK})?")
_DIGIT_GROUPS = re.compile(r"[+-]?\d+(,\d+)?|[+-]?\d{1,3}(,\d{3})+(\.\d+)?")
_ID_LABEL = re.compile(
    r"(^|[\W_])(id|identifier|key|code|number|no|nr|serial)\W*$|^id[\W_]|^(#|index|row|unnamed.*)$",
    re.IGNORECASE,
)
_JOINED_ID_LABEL = re.compile(r"[a-z](Id|ID|No|Number|Code)$")


@dataclass(frozen=True)
class Column:
    """A column as its distinct words in lower case, and each row's position among them."""

    label: str
    spellings: dict[str, str]
    codes: Ints

    @cached_property
    def known(self) -> set[str]:
        return self.spellings.keys() - UNKNOWN - {""}

    def holding(self, words: Iterable[str]) -> Bools:
        wanted = set(words)
        return np.array([word in wanted for word in self.spellings])[self.codes]

    def holders(self) -> dict[str, Ints]:
        """The rows that hold each word."""
        ends = np.cumsum(np.bincount(self.codes))[:-1]
        rows = np.split(np.argsort(self.codes, kind="stable"), ends)
        return dict(zip(self.spellings, rows, strict=True))

    def numbers(self) -> Floats:
        """Each row's number, and NaN where it holds anything else."""
        return np.array([value_of(word) for word in self.spellings], dtype=float)[self.codes]


def factorised(label: str, cells: NDArray[Any]) -> Column:
    if cells.dtype.kind in "biuf":
        unique, codes = np.unique(cells, return_inverse=True)
        distinct = unique.tolist()
    else:
        seen: dict[Any, int] = {}
        try:
            codes = np.array([seen.setdefault(cell, len(seen)) for cell in cells.tolist()])
        except TypeError:
            raise InputError(
                f"Column {label!r} holds lists or other objects. Put one number or word in each.",
                Mend("To leave the column out", "drop", [label]),
            ) from None
        distinct = list(seen)
    spellings: dict[str, str] = {}
    positions: dict[str, int] = {}
    merged = []
    for cell in distinct:
        spelling = word_of(cell)
        spellings.setdefault(spelling.lower(), spelling)
        merged.append(positions.setdefault(spelling.lower(), len(positions)))
    return Column(label, spellings, np.array(merged, dtype=np.intp)[codes])


def word_of(cell: Any) -> str:
    """A cell as text, with one spelling for equal numbers and none for a blank."""
    if isinstance(cell, bytes):
        cell = cell.decode(errors="replace")
    if isinstance(cell, str):
        text = cell.strip()
        return word_of(float(text)) if _DECIMAL.fullmatch(text) else text
    if isinstance(cell, numbers.Integral | np.bool_):
        return str(int(cell))
    if isinstance(cell, numbers.Real | Decimal):
        value = float(cell)
        return "" if math.isnan(value) else str(int(value)) if value.is_integer() else repr(value)
    if isinstance(cell, numbers.Complex):
        raise InputError(f"The table holds the complex number {cell}. Use 0 and 1, or words.")
    return "" if cell is None or type(cell).__name__ in ("NAType", "NaTType") else str(cell)


def value_of(word: str) -> float | None:
    try:
        return float(word) if "_" not in word else None
    except ValueError:
        return None


def are_measured(values: Floats) -> bool:
    """Whether numbers are too fine or too many to be codes."""
    known = values[~np.isnan(values)]
    return not _are_whole(known) or len(np.unique(known)) > MAX_VALUES


def _are_whole(values: Floats) -> bool:
    return bool(np.all(np.isfinite(values) & (values == np.floor(values))))


def are_ids(label: str, values: Floats) -> bool:
    """Whether whole numbers only tell rows apart: they are headed so, or they count the rows."""
    distinct = np.unique(values[~np.isnan(values)])
    if len(distinct) <= max(2, len(values) // 2) or not _are_whole(distinct):
        return False
    if _ID_LABEL.search(label) or _JOINED_ID_LABEL.search(label):
        return True
    # A run from 18 or 40 is more likely to be ages or sizes.
    counts = len(distinct) == len(values) == distinct[-1] - distinct[0] + 1
    return bool(counts and (distinct[0] in (0, 1) or distinct[0] >= 100))


def are_times(words: Collection[str]) -> bool:
    """Whether these are all dates, with or without a time of day.

    >>> are_times(["3/14/2024 9:05:11", "2024/03/14 1:02:03 PM GMT+1"]), are_times(["1-2", "3-4"])
    (True, False)
    """
    return bool(words) and all(_TIME.fullmatch(word.lower()) for word in words)


def ticked_boxes(words: Collection[str]) -> dict[str, list[str]] | None:
    """The items in each distinct cell, if the cells are lists, as a form writes ticked boxes.

    An item of a list turns up in different places, or alone. The parts of "Smith, Ann", "Salem,
    Oregon" and "Yes, often" keep their places.

    >>> ticked_boxes(["tea; jam", "jam", "tea"])
    {'tea; jam': ['tea', 'jam'], 'jam': ['jam'], 'tea': ['tea']}
    >>> ticked_boxes(["salem, oregon", "bend, oregon", "salem, ohio"])
    """
    mark = next((mark for mark in ";|,\n" if any(mark in word for word in words)), None)
    if mark is None or all(map(_DIGIT_GROUPS.fullmatch, words)):
        return None
    lists = {word: [*filter(None, map(str.strip, word.split(mark)))] for word in words}
    places = defaultdict(set)
    for items in lists.values():
        for place, item in enumerate(items):
            places[item].add(place if len(items) > 1 else None)
    uses = Counter(item for items in lists.values() for item in items)
    roaming = [uses[item] for item, found in places.items() if len(found) > 1]
    several = sum(len(items) > 1 for items in lists.values())
    is_list = len(roaming) + several > 2 and 3 * sum(roaming) >= uses.total()
    return lists if is_list and not places.keys() & {"yes", "no"} else None


def is_name(cell: Any) -> bool:
    return isinstance(cell, str) and bool(cell.strip()) and value_of(cell) is None


def are_names(cells: NDArray[Any]) -> bool:
    """Whether a column is text that tells rows apart, and so is of no use as a category."""
    if cells.dtype.kind not in "OUT":
        return False
    words = {cell.strip().lower() for cell in cells.tolist() if is_name(cell)}
    if words <= MARKS | UNKNOWN:
        return False
    apart = len(words) == len(cells) > 2 or len(words) > max(MAX_VALUES, len(cells) // 2)
    return apart and not are_times(words) and ticked_boxes(words) is None
