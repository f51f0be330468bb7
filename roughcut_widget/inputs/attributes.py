"""From a table as people write it to yes/no attributes and measurements."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from ..model.arrays import Floats, Ints, frozen
from ..model.attributes import Attributes
from ..model.checks import warn
from ..model.errors import InputError, Mend
from ..model.wording import counted, listed
from .attribute_columns import (
    GAPS,
    MAX_VALUES,
    Column,
    are_ids,
    are_measured,
    are_names,
    are_times,
    factorised,
    is_name,
    ticked_boxes,
    value_of,
    word_of,
)
from .attribute_notes import Report
from .attribute_tables import Table, as_table, is_sparse
from .ratings import are_ratings
from .yes_no import MARKS, TICKS, UNKNOWN, YES, are_marks

__all__ = ["MAX_VALUES", "Attributes", "are_names", "as_attributes", "kept_columns"]

# A table of attributes with more cells than this is kept sparse.
_MOST_DENSE_CELLS = 2**25
# Reading column by column visits the empty cells too.
_MOST_READ_CELLS = 100_000_000


def as_attributes(table: Any, drop: Any = (), *, measurements: Any = False) -> Attributes:
    """Check a table, and turn its columns into yes/no attributes and measurements.

    Parameters
    ----------
    table
        Objects × columns: a pandas, polars or Arrow frame, a sparse matrix, an array or lists.
    drop
        The name of a column to leave out, or several. Unnamed columns go by position.
    measurements
        Whether columns of a few whole numbers are measurements or categories, or the names of
        those that are measurements. ``None`` works it out.

    Warns
    -----
    InputWarning
        For each column that was not plain yes and no, and if cells were unknown.

    Examples
    --------
    >>> as_attributes([["x", "No"], ["", "yes"]]).values.tolist()
    [[True, False], [False, True]]
    """
    if isinstance(table, Attributes):
        if not _label_list(drop):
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
    labels, kept = source.labels, kept_columns(source, drop)
    reader = _Reader(source, measurements)
    if source.numbers is None or not _all_binary(source.numbers) or reader.named:
        attributes = reader.read(kept)
        for note in reader.report.notes():
            warn(note)
        return attributes
    values = source.numbers if len(kept) == width else source.numbers[:, kept]
    named = source.column_names is not None or len(kept) < width
    column_names = tuple(labels[position] for position in kept) if named else None
    return Attributes(_boolean(values), source.names, column_names)


class _Reader:
    """Reads a table column by column."""

    def __init__(self, source: Table, measurements: Any) -> None:
        self.source, self.labels, self.names = source, source.labels, source.names
        is_flag = measurements is None or isinstance(measurements, bool | np.bool_)
        self.named = [] if is_flag else _label_list(measurements)
        _check_labels(self.named, self.labels, "read as a measurement")
        self.wholes_measure = measurements if is_flag else False
        self.report = Report(has_option=measurements is not False)
        #: For each column by position, its attributes and the rows that have them.
        self.holders: dict[int, dict[str, Ints]] = {}
        self.measured: dict[int, Floats] = {}
        self.categories: dict[int, Column] = {}
        self.wholes: dict[int, Floats] = {}

    def read(self, kept: list[int]) -> Attributes:
        source = self.source
        rows = source.shape[0]
        if rows * len(kept) > _MOST_READ_CELLS and not isinstance(source.numbers, np.ndarray):
            raise InputError(
                f"The table is {rows:,} × {len(kept):,}, and past {_MOST_READ_CELLS:,} cells it "
                "must hold only 0 and 1. Keep fewer columns, or write 1 wherever a cell is filled."
            )
        if source.column_names is None:
            _refuse_header_row(source, kept)
        for position in self._without_names(kept):
            self._read(position)
        self._settle_whole_numbers()
        for position, column in self.categories.items():
            self._split(position, column)
        if not self.holders and not self.measured:
            raise InputError(
                "No column is left to compare the rows by. Add columns of yes and no, words or "
                f"numbers. {' '.join(self.report.notes())}"
            )
        return self._attributes(is_whole=len(kept) == source.shape[1])

    def _without_names(self, kept: list[int]) -> list[int]:
        """Take the names from the column that holds them, if the table came with none."""
        source = self.source
        timed = self.names is not None and are_times(self.names)
        if len(kept) == 1 or (self.names is not None and not timed) or source.numbers is not None:
            return kept
        for position in kept:
            cells, label = source.column(position), self.labels[position]
            # Among a few rows, any category may happen to have no value twice.
            is_clear = len(cells) > MAX_VALUES or (position == 0 and not timed)
            is_first = position == kept[0] or (position == 1 and self._holds_times(0))
            if (is_clear or (is_first and "name" in label.lower())) and are_names(cells):
                self.names = tuple("" if word_of(cell) == "" else str(cell) for cell in cells)
                self.report.names_from = label
                if timed:
                    self.report.times += source.index_labels
                return [other for other in kept if other != position]
        if not timed and kept[0] == 0 and self._holds_times(0):
            self.names = tuple(map(word_of, source.column(0)))
            self.report.names_from = self.labels[0]
            return kept[1:]
        return kept

    def _holds_times(self, position: int) -> bool:
        return _is_time(factorised(self.labels[position], self.source.column(position)))

    def _read(self, position: int) -> None:
        label, cells = self.labels[position], self.source.column(position)
        if cells.dtype.kind in "iuf" and are_measured(values := cells.astype(float)):
            return self._measure(position, values)
        column = factorised(label, cells)
        if are_marks(column.known) and label not in self.named:
            self.holders[position] = {label: np.flatnonzero(column.holding(YES))}
            return self._count_unknown(column)
        values = column.numbers()
        words = ~(column.holding(GAPS) | ~np.isnan(values))
        mostly_numbers = words.sum() < np.count_nonzero(~np.isnan(values))
        if label in self.named or (mostly_numbers and are_measured(values)):
            if words.any() and (label in self.named or not are_ids(label, values)):
                row = int(words.argmax())
                self._refuse(label, row, repr(word_of(cells[row])))
            self._measure(position, values)
        elif _is_time(column):
            self.report.times.append(label)
        elif lists := ticked_boxes(column.known):
            self._split_lists(position, column, lists)
        elif len(column.known) > max(MAX_VALUES, int(np.count_nonzero(words)) // 2):
            self.report.texts.append(label)
        else:
            self.categories[position] = column
            if len(column.known) > 1 and not words.any():
                self.wholes[position] = values
        return None

    def _measure(self, position: int, values: Floats) -> None:
        label = self.labels[position]
        if np.isinf(values).any():
            row = int(np.isinf(values).argmax())
            self._refuse(label, row, str(values[row]))
        if not self._left_out_as_ids(label, values):
            self.measured[position] = values
            self.report.measured.append(label)
            self.report.count_unknown(label, int(np.isnan(values).sum()))

    def _left_out_as_ids(self, label: str, values: Floats) -> bool:
        is_id = len(self.labels) > 1 and label not in self.named and are_ids(label, values)
        self.report.ids += [label] * is_id
        return is_id

    def _refuse(self, label: str, row: int, cell: str) -> None:
        raise InputError(
            f"Column {label!r} holds {cell} in row "
            f"{row if self.names is None else repr(self.names[row])}, and a measurement must be a "
            "finite number. Correct that cell, or empty it if it is unknown.",
            Mend("To leave the column out", "drop", [label]),
        )

    def _settle_whole_numbers(self) -> None:
        """Columns of a few whole numbers may be codes, or counts and ratings."""
        if self.wholes_measure is False:
            return
        for position, values in list(self.wholes.items()):
            if self._left_out_as_ids(self.labels[position], values):
                del self.wholes[position], self.categories[position]
        chosen = list(self.wholes)
        if self.wholes_measure is None and chosen:
            marks = _assembled(self._holders(), self.source)
            found = are_ratings(list(self.wholes.values()), list(self.measured.values()), marks)
            chosen = [position for position, rated in zip(chosen, found, strict=True) if rated]
            self.report.ratings = [self.labels[position] for position in chosen]
            self.report.codes = any(
                len(self.categories[position].known) > 2 for position in self.wholes.keys() - chosen
            )
        for position in chosen:
            del self.categories[position]
            self._measure(position, self.wholes[position])

    def _split(self, position: int, column: Column) -> None:
        known, holders = column.known, column.holders()
        # A slip of the keys turns yes/no into three values, and listing them shows it.
        shown = f": {listed(sorted(known))}" if len(known) <= 4 else ""
        self.report.split.append(f"{column.label!r} ({counted(len(known), 'value')}{shown})")
        self.holders[position] = {
            f"{column.label}={column.spellings[word]}": holders[word]
            for word in sorted(known, key=_natural)
        }
        self._count_unknown(column)

    def _split_lists(self, position: int, column: Column, lists: dict[str, list[str]]) -> None:
        holders, rows = column.holders(), defaultdict(list)
        for word, items in lists.items():
            for item in set(items):
                rows[item].append(holders[word])
        self.report.lists.append(f"{column.label!r} ({counted(len(rows), 'item')})")
        self.holders[position] = {
            f"{column.label}: {item}": np.sort(np.concatenate(rows[item]))
            for item in sorted(rows, key=_natural)
        }
        self.report.count_unknown(column.label, int(column.holding(UNKNOWN).sum()))

    def _count_unknown(self, column: Column) -> None:
        # Beside an x, a blank is how "no" is written.
        ticks_only = bool(column.known) and column.known <= TICKS
        self.report.ticked |= ticks_only
        if column.spellings.keys() == {""}:
            self.report.blank.append((column.label, len(column.codes)))
        else:
            unknown = column.holding(UNKNOWN if ticks_only else UNKNOWN | {""})
            self.report.count_unknown(column.label, int(unknown.sum()))

    def _holders(self) -> list[Ints]:
        return [rows for at in sorted(self.holders) for rows in self.holders[at].values()]

    def _attributes(self, *, is_whole: bool) -> Attributes:
        origins = [(at, name) for at in sorted(self.holders) for name in self.holders[at]]
        column_names = tuple(name for _, name in origins)
        plain = is_whole and self.source.column_names is None and not self.categories
        plain &= len(self.holders) + bool(self.report.names_from) == len(self.labels)
        measured = sorted(self.measured)
        return Attributes(
            _boolean(_assembled(self._holders(), self.source)),
            self.names,
            None if plain and not self.report.lists else column_names,
            frozen(np.column_stack([self.measured[at] for at in measured])) if measured else None,
            tuple(self.labels[at] for at in measured),
            np.array([at if at in self.categories else -1 for at, _ in origins], dtype=np.intp),
        )


def _is_time(column: Column) -> bool:
    """Whether it says when each row was made. A few dates that recur are a category."""
    count, rows = len(column.known), len(column.codes)
    is_stamp = count > MAX_VALUES or count == rows > 2 or "timestamp" in column.label.lower()
    return is_stamp and are_times(column.known)


def _assembled(holders: list[Ints], source: Table) -> Any:
    shape = (source.shape[0], len(holders))
    if holders and (is_sparse(source.numbers) or shape[0] * shape[1] > _MOST_DENSE_CELLS):
        from scipy.sparse import csc_array

        starts = np.cumsum([0, *map(len, holders)])
        return csc_array((np.ones(starts[-1], bool), np.concatenate(holders), starts), shape=shape)
    values = np.zeros(shape, dtype=bool)
    for position, rows in enumerate(holders):
        values[rows, position] = True
    return values


def _natural(word: str) -> tuple[bool, float, str]:
    value = value_of(word)
    return value is None, value or 0.0, word


def _refuse_header_row(source: Table, kept: list[int]) -> None:
    def titled(position: int) -> bool:
        first, *rest = (word_of(cell).lower() for cell in source.column(position).tolist())
        return is_name(first) and first not in MARKS | UNKNOWN and {""} < {"", *rest} <= allowed

    allowed = MARKS | {""}
    if source.numbers is None and len(kept) > 1 and all(map(titled, kept[-2:])):
        raise InputError(
            "The table's first row looks like column names. Leave it out, or pass "
            "pandas.DataFrame(rows[1:], columns=rows[0])."
        )


def _label_list(drop: Any) -> list[str]:
    if drop is None:
        return []
    several = isinstance(drop, Iterable) and not isinstance(drop, str)
    return [str(name) for name in (drop if several else [drop])]


def _check_labels(wanted: list[str], labels: tuple[str, ...], purpose: str) -> None:
    for name in wanted:
        if name not in labels:
            raise InputError(
                f"There is no column {name!r} to {purpose}. "
                f"The columns are {listed([repr(label) for label in labels], 20)}."
            )


def kept_columns(table: Table, drop: Any) -> list[int]:
    """The positions of the columns that ``drop`` does not name."""
    labels, dropped = table.labels, _label_list(drop)
    _check_labels([name for name in dropped if name not in table.index_labels], labels, "leave out")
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
