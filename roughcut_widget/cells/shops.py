"""The checks on a machine × part table."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..inputs.attribute_tables import Table, as_table, is_sparse
from ..inputs.attributes import Attributes, as_attributes
from ..inputs.yes_no import MARKS, UNKNOWN
from ..model.checks import MAX_ROWS
from ..model.errors import InputError

MAX_ENTRIES = 25_000_000

_MEND = "Use 1 (or yes, or x) where a part visits a machine, and 0 or a blank elsewhere."


def as_shop(table: Any) -> Attributes:
    """A table of yes and no alone. Splitting a column by value would invent parts."""
    if isinstance(table, Attributes):
        _check_size(*table.values.shape)
        return table
    source = as_table(table)
    _check_size(*source.shape)
    for position in _suspects(source):
        _check_column(source, position)
    shop = as_attributes(table)
    names_taken = source.names is None and shop.names is not None
    if shop.values.shape[1] != source.shape[1] - names_taken:
        raise InputError(
            f"A column holds words that are not one way of writing yes and no. {_MEND} "
            "If it holds the machines' names, make it the index."
        )
    return shop


def _check_size(machines: int, parts: int) -> None:
    if machines > MAX_ROWS or machines * parts > MAX_ENTRIES:
        raise InputError(
            f"The table is {machines:,} × {parts:,}, and the limits are {MAX_ROWS:,} machines and "
            f"{MAX_ENTRIES:,} entries. Group one section of the shop at a time."
        )


def _suspects(source: Table) -> list[int]:
    """The columns that may hold something other than yes and no."""
    if source.numbers is not None:
        values = source.numbers.toarray() if is_sparse(source.numbers) else source.numbers
        return np.flatnonzero(((values != 0) & (values != 1)).any(axis=0)).tolist()
    may_be_names = (
        source.names is None
        and source.shape[1] > 1
        and all(isinstance(cell, str) for cell in source.column(0))
    )
    return list(range(int(may_be_names), source.shape[1]))


def _check_column(source: Table, position: int) -> None:
    for row, cell in enumerate(source.column(position).tolist()):
        if not _is_mark(cell):
            machine = row if source.names is None else repr(source.names[row])
            part = position if source.column_names is None else repr(source.labels[position])
            mend = "Names belong in a DataFrame's index and columns."
            if not isinstance(cell, str):
                mend = "For volumes or operation numbers, pass table > 0."
            raise InputError(f"Machine {machine}, part {part} is {cell!r}. {_MEND} {mend}")


def _is_mark(cell: Any) -> bool:
    word = (cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell)).strip().lower()
    if cell is None or not word or word in MARKS or word in UNKNOWN:
        return True
    try:
        return float(word) in (0, 1)
    except ValueError:
        return False
