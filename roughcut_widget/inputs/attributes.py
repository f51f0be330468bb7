"""From a table as people write it to yes/no attributes."""

from __future__ import annotations

import math
import numbers
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..model.arrays import Bools, Ints, frozen
from ..model.attributes import Attributes
from ..model.checks import warn
from ..model.errors import InputError
from ..model.wording import counted, listed
from .attribute_tables import Table, as_table, is_sparse
from .yes_no import MARKS, TICKS, UNKNOWN, YES, are_marks

__all__ = ["MAX_VALUES", "Attributes", "are_names", "as_attributes", "kept_columns"]

MAX_VALUES = 12

_DECIMAL = re.compile(r"[+-]?(\d{0,15}\.\d+|\d{1,15}\.)([eE][+-]?\d{1,2})?")


def as_attributes(table: Any, drop: Any = ()) -> Attributes:
    """Check a table, and turn its marks and categories into yes/no attributes.

    Parameters
    ----------
    table
        Objects × attributes: a pandas, polars or Arrow frame, a sparse matrix, an array or lists.
    drop
        The name of a column to leave out, or several. Unnamed columns go by position.

    Warns
    -----
    InputWarning
        If a column became one attribute per value or the names, or cells were unknown.

    Examples
    --------
    >>> as_attributes([["x", "No"], ["", "yes"]]).values.tolist()
    [[True, False], [False, True]]
    """
    dropped = _drop_list(drop)
    if isinstance(table, Attributes):
        if not dropped:
            return table
        source = replace(as_table(table.values), names=table.names, column_names=table.column_names)
    else:
        source = as_table(table)
    rows, width = source.shape
    if rows == 0 or width == 0:
        raise InputError(
            f"The table is empty ({rows} × {width}). "
            "It needs a row per object and a column per attribute."
        )
    labels, kept = source.labels, kept_columns(source, dropped)
    report = _Report()
    if source.numbers is not None and _all_binary(source.numbers):
        values = source.numbers if len(kept) == width else source.numbers[:, kept]
        column_names = [labels[position] for position in kept]
        names = source.names
    else:
        values, names, column_names = _encode(source, labels, kept, report)
    for note in report.notes():
        warn(note)
    named = source.column_names is not None or len(kept) < width or bool(report.split)
    return Attributes(_boolean(values), names, tuple(column_names) if named else None)


@dataclass
class _Report:
    """What the user must be told."""

    names_from: str | None = None
    split: list[str] = field(default_factory=list)
    unknown: list[tuple[str, int]] = field(default_factory=list)

    def notes(self) -> Iterable[str]:
        if self.names_from is not None:
            yield f"Column {self.names_from!r} was read as the names, not as an attribute."
        if self.split:
            which = "Column" if len(self.split) == 1 else "Columns"
            yield f"{which} {listed(self.split, 8)} became one attribute per value."
        if self.unknown:
            total = sum(count for _, count in self.unknown)
            where = "column" if len(self.unknown) == 1 else "columns"
            yield (
                f"Counted {counted(total, 'unknown cell')} (?, NA or empty) as absent, in "
                f"{where} {listed([repr(label) for label, _ in self.unknown])}."
            )


@dataclass(frozen=True)
class _Column:
    """A column as its distinct words, and each row's position among them."""

    label: str
    spellings: dict[str, str]
    codes: Ints

    @property
    def known(self) -> set[str]:
        return self.spellings.keys() - UNKNOWN - {""}

    def holding(self, words: Iterable[str]) -> Bools:
        wanted = set(words)
        return np.array([word in wanted for word in self.spellings])[self.codes]


def _encode(
    source: Table, labels: Sequence[str], kept: list[int], report: _Report
) -> tuple[Any, tuple[str, ...] | None, list[str]]:
    names = source.names
    if source.column_names is None:
        _refuse_header_row(source, kept)
    if names is None and kept[0] == 0 and len(kept) > 1 and are_names(source.column(0)):
        names = tuple("" if _word(cell) == "" else str(cell) for cell in source.column(0))
        report.names_from, kept = labels[0], kept[1:]
    holders: list[Ints] = []
    column_names: list[str] = []
    blank_columns: list[tuple[str, int]] = []
    ticked = False
    for position in kept:
        column = _factorised(labels[position], source.column(position))
        known = column.known
        if are_marks(known):
            holders.append(np.flatnonzero(column.holding(YES)))
            column_names.append(column.label)
        else:
            _check_category(column, names)
            # A slip of the keys turns yes/no into three values, and listing them shows it.
            shown = f": {listed(sorted(known))}" if len(known) <= 4 else ""
            report.split.append(f"{column.label!r} ({counted(len(known), 'value')}{shown})")
            for word in sorted(known, key=_natural):
                holders.append(np.flatnonzero(column.holding([word])))
                column_names.append(f"{column.label}={column.spellings[word]}")
        # Beside an x, a blank is how "no" is written.
        ticks_only = bool(known) and known <= TICKS
        ticked |= ticks_only
        if column.spellings.keys() == {""}:
            blank_columns.append((column.label, source.shape[0]))
        elif count := int(column.holding(UNKNOWN if ticks_only else UNKNOWN | {""}).sum()):
            report.unknown.append((column.label, count))
    if not ticked:
        report.unknown += blank_columns
    return _assembled(holders, source), names, column_names


def _assembled(holders: list[Ints], source: Table) -> Any:
    shape = (source.shape[0], len(holders))
    if is_sparse(source.numbers):
        from scipy.sparse import csc_array

        starts = np.cumsum([0, *map(len, holders)])
        return csc_array((np.ones(starts[-1], bool), np.concatenate(holders), starts), shape=shape)
    values = np.zeros(shape, dtype=bool)
    for position, rows in enumerate(holders):
        values[rows, position] = True
    return values


def _factorised(label: str, cells: NDArray[Any]) -> _Column:
    if cells.dtype.kind in "biuf":
        unique, codes = np.unique(cells, return_inverse=True)
        distinct = unique.tolist()
    else:
        seen: dict[Any, int] = {}
        try:
            codes = np.array([seen.setdefault(cell, len(seen)) for cell in cells.tolist()])
        except TypeError:
            raise InputError(
                f"Column {label!r} holds lists or other objects. Give each cell one number or "
                f"word, or leave the column out with drop=[{label!r}]."
            ) from None
        distinct = list(seen)
    spellings: dict[str, str] = {}
    positions: dict[str, int] = {}
    merged = []
    for cell in distinct:
        spelling = _word(cell)
        spellings.setdefault(spelling.lower(), spelling)
        merged.append(positions.setdefault(spelling.lower(), len(positions)))
    return _Column(label, spellings, np.array(merged, dtype=np.intp)[codes])


def _word(cell: Any) -> str:
    """A cell as text, with one spelling for equal numbers and none for a blank."""
    if isinstance(cell, bytes):
        cell = cell.decode(errors="replace")
    if isinstance(cell, str):
        text = cell.strip()
        return _word(float(text)) if _DECIMAL.fullmatch(text) else text
    if isinstance(cell, numbers.Integral | np.bool_):
        return str(int(cell))
    if isinstance(cell, numbers.Real | Decimal):
        value = float(cell)
        return "" if math.isnan(value) else str(int(value)) if value.is_integer() else repr(value)
    if isinstance(cell, numbers.Complex):
        raise InputError(f"The table holds the complex number {cell}. Use 0 and 1, or words.")
    return "" if cell is None or type(cell).__name__ in ("NAType", "NaTType") else str(cell)


def _value(word: str) -> float | None:
    try:
        return float(word) if "_" not in word else None
    except ValueError:
        return None


def _natural(word: str) -> tuple[bool, float, str]:
    value = _value(word)
    return value is None, value or 0.0, word


def _check_category(column: _Column, names: tuple[str, ...] | None) -> None:
    label, known = column.label, column.known
    mend = f"Leave it out with drop=[{label!r}], or"
    for word in column.spellings:
        value = _value(word) if word in known else None
        if value is not None and not value.is_integer():
            row = int(column.holding([word]).argmax())
            raise InputError(
                f"Column {label!r} holds {word} in row {row if names is None else repr(names[row])}"
                f", and an attribute must be yes/no, a word or a whole number. {mend} cut it into "
                "ranges, such as low and high."
            )
    if len(known) > MAX_VALUES:
        raise InputError(
            f"Column {label!r} has {len(known):,} distinct values, and at most {MAX_VALUES} can "
            f"become attributes. {mend} group its values. If it holds names, make it the index."
        )


def _is_name(cell: Any) -> bool:
    return isinstance(cell, str) and bool(cell.strip()) and _value(cell) is None


def are_names(cells: NDArray[Any]) -> bool:
    """Whether a column is text that tells rows apart, and so is of no use as a category."""
    if cells.dtype.kind not in "OUT":
        return False
    words = {cell.strip().lower() for cell in cells.tolist() if _is_name(cell)}
    if words <= MARKS | UNKNOWN:
        return False
    return len(words) == len(cells) > 2 or len(words) > max(MAX_VALUES, len(cells) // 2)


def _refuse_header_row(source: Table, kept: list[int]) -> None:
    def titled(position: int) -> bool:
        first, *rest = (_word(cell).lower() for cell in source.column(position).tolist())
        return _is_name(first) and first not in MARKS | UNKNOWN and {""} < {"", *rest} <= allowed

    allowed = MARKS | {""}
    if source.numbers is None and len(kept) > 1 and all(map(titled, kept[-2:])):
        raise InputError(
            "The table's first row looks like column names. Leave it out, or pass "
            "pandas.DataFrame(rows[1:], columns=rows[0])."
        )


def _drop_list(drop: Any) -> list[str]:
    if drop is None:
        return []
    several = isinstance(drop, Iterable) and not isinstance(drop, str)
    return [str(name) for name in (drop if several else [drop])]


def kept_columns(table: Table, drop: Any) -> list[int]:
    """The positions of the columns that ``drop`` does not name."""
    labels, dropped = table.labels, _drop_list(drop)
    for name in dropped:
        if name not in labels and name not in table.index_labels:
            raise InputError(
                f"There is no column {name!r} to leave out. "
                f"The columns are {listed([repr(label) for label in labels], 20)}."
            )
    kept = [position for position, label in enumerate(labels) if label not in dropped]
    if not kept:
        raise InputError("Every column is left out. Keep at least one attribute.")
    return kept


def _all_binary(array: Any) -> bool:
    cells = array.data if is_sparse(array) else array
    return bool(cells.dtype == bool or np.count_nonzero(cells) == np.count_nonzero(cells == 1))


def _boolean(values: Any) -> Any:
    if not is_sparse(values):
        return frozen(np.array(values, dtype=bool, order="C"))
    rows = values.astype(bool).tocsr()
    rows.eliminate_zeros()
    return rows
