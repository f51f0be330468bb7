"""The checks on a machine × part table."""

from __future__ import annotations

from typing import Any, NoReturn

import numpy as np

from ..inputs.attribute_columns import are_names, factorised, value_of, word_of
from ..inputs.attribute_tables import Table, as_table, is_sparse
from ..inputs.attributes import kept_columns
from ..inputs.yes_no import MARKS, TICKS, UNKNOWN, YES, are_marks
from ..model.arrays import Floats, frozen
from ..model.attributes import Attributes
from ..model.checks import MAX_ROWS, warn
from ..model.errors import InputError, Mend
from ..model.wording import counted

MAX_ENTRIES = 25_000_000


def as_shop(table: Any, drop: Any = ()) -> Attributes:
    """Which parts visit which machines. Splitting a column by value would invent parts.

    Volumes and the order of operations are visits too: any number but 0 is one.
    """
    if isinstance(table, Attributes):
        _check_size(*table.values.shape)
        return table
    source = as_table(table)
    _check_size(*source.shape)
    names, labels, kept = source.names, source.labels, kept_columns(source, drop)
    if source.numbers is not None:
        block = source.numbers[:, kept]
        values, unknown = block.toarray() if is_sparse(block) else block, None
    else:
        if names is None and len(kept) > 1 and are_names(cells := source.column(kept[0])):
            warn(f"Column {labels[kept[0]]!r} was read as the names, not as a part.")
            names, kept = tuple(map(word_of, cells)), kept[1:]
        values, unknown = _from_words(source, labels, kept)
    if np.isinf(values).any():
        row, at = np.argwhere(np.isinf(values))[0].tolist()
        _refuse(source, row, kept[at])
    blank = np.isnan(values)
    if unknown := int(blank.sum()) if unknown is None else unknown:
        warn(f"Counted {counted(unknown, 'unknown cell')} (?, NA or empty) as no visit.")
    visits = (values != 0) & ~blank
    if np.any(values[visits] != 1):
        warn("Any number but 0 was read as a visit. Volumes and the order of visits are not used.")
    named = source.column_names is not None or len(kept) + (names != source.names) < len(labels)
    column_names = tuple(labels[position] for position in kept) if named else None
    return Attributes(frozen(np.ascontiguousarray(visits)), names, column_names)


def _check_size(machines: int, parts: int) -> None:
    if machines == 0 or parts == 0:
        raise InputError("The table is empty. It needs a row per machine and a column per part.")
    if machines > MAX_ROWS or machines * parts > MAX_ENTRIES:
        raise InputError(
            f"The table is {machines:,} × {parts:,}, and the limits are {MAX_ROWS:,} machines and "
            f"{MAX_ENTRIES:,} entries. Group one section of the shop at a time."
        )


def _from_words(source: Table, labels: tuple[str, ...], kept: list[int]) -> tuple[Floats, int]:
    """Yes and no as 1 and 0 beside any numbers, and how many cells are unknown."""
    values = np.empty((source.shape[0], len(kept)))
    unknown = blanks = 0
    ticked = False
    for at, position in enumerate(kept):
        column = factorised(labels[position], source.column(position))
        words = {word for word in column.known if value_of(word) is None}
        if not are_marks(words):
            _refuse(source, int(column.holding(words - MARKS or words).argmax()), position)
        values[:, at] = np.where(column.holding(words), column.holding(YES), column.numbers())
        unknown += int(column.holding(UNKNOWN).sum())
        blanks += int(column.holding([""]).sum())
        ticked |= bool(words & TICKS)
    # Beside an x, a blank is how "no" is written.
    return values, unknown + blanks * (not ticked)


def _refuse(source: Table, row: int, position: int) -> NoReturn:
    label, cell = source.labels[position], source.column(position).tolist()[row]
    machine = row if source.names is None else repr(source.names[row])
    part = position if source.column_names is None else repr(label)
    as_names = Mend("If the column holds names", "index", call="frame.set_index(...)")
    call = f"frame.drop(columns={label!r})"
    leave_out = Mend("If the column is no part", "drop", [label], call=call)
    raise InputError(
        f"Machine {machine}, part {part} is {cell!r}. Write yes, x or a number where a part visits "
        "a machine, and no, 0 or a blank elsewhere.",
        *[as_names] * (position == 0 and source.names is None),
        *[leave_out] * (source.column_names is not None),
    )
