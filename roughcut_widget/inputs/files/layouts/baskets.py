"""A list of items on each line."""

from __future__ import annotations

import numpy as np

from ....model.errors import InputError
from ..cell_text import Kind, kind, name
from ..limits import check_shape
from ..options import Options
from ..rows import Sheet
from .arranged import Arranged
from .choices import scattered_items


def are_words(sheet: Sheet) -> bool:
    """Whether the first rows hold words, and no values."""
    kinds = {kind(cell) for row in sheet.rows[:50] for cell in row.cells(min(row.end, 50))}
    return Kind.TEXT in kinds and Kind.NUMBER not in kinds


def read_baskets(sheet: Sheet, options: Options) -> Arranged:
    """Any word can be an item, so there is a header or a name only if the user says so."""
    header = bool(sheet.header if options.header is None else options.header)
    index = bool(sheet.index if options.index is None else options.index)
    check_shape(len(sheet.rows) - header, 1)
    lines = [[name(cell) for cell in row.cells(row.end or 1)] for row in sheet.rows[header:]]
    baskets = [[(item, 1) for item in line[index:] if item] for line in lines]
    if not any(baskets):
        raise InputError("There are no items. List each basket's on a line of its own.")
    table = scattered_items(baskets, [line[0] for line in lines] if index else None, sheet.notes)
    table.values, table.absent = table.values.astype(np.int8), 0
    return Arranged(table.without_repeats(), "baskets", header, index)
