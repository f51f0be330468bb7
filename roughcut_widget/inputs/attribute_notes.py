"""What the user is told about how each column of a table was read."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from ..model.errors import Mend, Note
from ..model.wording import counted, listed

_MOST_LISTED = 12


@dataclass
class Report:
    """The columns of each kind. ``has_option`` says whether the caller takes ``measurements``."""

    has_option: bool
    names_from: str | None = None
    ids: list[str] = field(default_factory=list)
    times: list[str] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)
    measured: list[str] = field(default_factory=list)
    #: Those of ``measured`` that hold a few whole numbers, and were judged by their order.
    ratings: list[str] = field(default_factory=list)
    #: Whether any such column was judged to be a category.
    codes: bool = False
    split: list[str] = field(default_factory=list)
    lists: list[str] = field(default_factory=list)
    unknown: list[tuple[str, int]] = field(default_factory=list)
    #: Empty columns, which are unknown unless the table is one of ticks.
    blank: list[tuple[str, int]] = field(default_factory=list)
    ticked: bool = False

    def count_unknown(self, label: str, count: int) -> None:
        if count:
            self.unknown.append((label, count))

    def notes(self) -> Iterator[Note]:
        if self.names_from is not None:
            yield Note(f"Column {self.names_from!r} was read as the names, not as an attribute.")
        if self.ids:
            mend = Mend("For a measurement", "measurements", self.ids)
            yield Note(f"{_were(self.ids)} left out as IDs.", *[mend] * self.has_option)
        if self.times:
            yield Note(f"{_were(self.times)} left out as dates or times.")
        if self.texts:
            yield Note(f"{_were(self.texts)} left out as IDs or free text: most rows differ.")
        if plain := [label for label in self.measured if label not in self.ratings]:
            yield Note(f"{_were(plain)} read as {_measurements(plain)}, scaled from 0 to 1.")
        if self.ratings:
            yield Note(
                f"{_were(self.ratings)} read as {_measurements(self.ratings)}, since the order of "
                "the whole numbers seems to matter.",
                Mend("If they are codes for categories", "measurements", False),
            )
        if self.split:
            mend = Mend("If the whole numbers are counts or ratings", "measurements", True)
            yield Note(
                f"{_which(self.split)} became one attribute per value.", *[mend] * self.codes
            )
        if self.lists:
            yield Note(f"{_which(self.lists)} held lists, and became one attribute per item.")
        if unknown := self.unknown + ([] if self.ticked else self.blank):
            total = sum(count for _, count in unknown)
            where = "column" if len(unknown) == 1 else "columns"
            yield Note(
                f"Counted {counted(total, 'unknown cell')} (?, NA or empty) as absent, in "
                f"{where} {listed([repr(label) for label, _ in unknown])}."
            )


def _which(columns: list[str]) -> str:
    return f"{'Column' if len(columns) == 1 else 'Columns'} {listed(columns, _MOST_LISTED)}"


def _were(labels: list[str]) -> str:
    return f"{_which([repr(label) for label in labels])} {'was' if len(labels) == 1 else 'were'}"


def _measurements(labels: list[str]) -> str:
    return "a measurement" if len(labels) == 1 else "measurements"
