"""Numbers that are typed or pasted into the widget, read by the parser that reads files."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..inputs.capacity import places_of
from ..inputs.files.tables import Reading, read_text
from ..inputs.files.values import Values, are_positions
from ..inputs.yes_no import UNKNOWN
from ..model.arrays import Floats
from ..model.checks import as_grid
from ..model.errors import InputError, Mend, Note
from ..model.grids import Grid
from .editing import Draft

#: How someone at the form sets the parser's options.
_CONTROLS = {
    "header": "say so under Names",
    "index": "say so under Names",
    "decimal": "write it with no thousands mark, and not with three decimals",
}


class Pasted(NamedTuple):
    """What was read, and each guess that the user must be told of."""

    draft: Draft
    notes: tuple[str, ...]


def read_cell(text: str, *, maximize: bool) -> Pasted:
    """One number, as a 1 × 1 block. A comma in it never parts two cells.

    >>> read_cell("1,5", maximize=True).draft.values.tolist()
    [[1.5]]
    """
    text = text.strip()
    reading = _read_cells([text]) if text and not re.search(r"[\t\r\n]", text) else None
    if reading is None or _values(reading).numbers.shape != (1, 1) or _first_fault(reading):
        raise InputError(
            f"{_quoted(text) + ' is not a number' if text else 'The value is empty'}. Write one "
            f"such as 2.5 or 2,5, or {_forbidden(maximize)} to forbid the cell."
        )
    return _pasted(reading, maximize, named=False)


def read_block(text: str, *, maximize: bool) -> Pasted:
    """A rectangle of numbers with no names.

    >>> read_block("1,5\\n2,5", maximize=True).draft.values.tolist()
    [[1.5], [2.5]]
    """
    _refuse_blank(text)
    lines = text.strip("\r\n").splitlines()
    # A spreadsheet parts cells with tabs, so a line without one is a cell if it can be.
    reading = _read_cells(lines)
    if "\t" not in text and (reading is None or _first_fault(reading, words_only=True)):
        reading = None
    if reading is None:
        reading = _read(text, False, False, "table")
    if fault := _first_fault(reading):
        raise InputError(
            f"{fault} Copy a rectangle of numbers alone, or, if it has names, use it as the "
            "whole matrix."
        )
    pasted = _pasted(reading, maximize, named=False)
    if len(lines) > 1 and pasted.draft.values.shape[1] == 1 and "," in text:
        note = "Each line was read as one number. Part columns with tabs, spaces or semicolons."
        return pasted._replace(notes=(*pasted.notes, note))
    return pasted


def read_matrix(
    text: str, *, maximize: bool, header: bool | None = None, index: bool | None = None
) -> Pasted:
    """A whole matrix of any shape, with any names that it has.

    >>> read_matrix("\\tLift\\tDig\\nCrane\\t1\\t2", maximize=True).draft.names
    ('Crane',)
    """
    _refuse_blank(text)
    reading = _read(text, header, index)
    if reading.doubt:
        raise InputError(f"{reading.doubt.cause} Save it, and open it under Load a file.")
    if fault := _first_fault(reading):
        raise InputError(
            f"{fault} Put a number there, or {_forbidden(maximize)} to forbid the cell. "
            "If it is a name, say so under Names."
        )
    draft, notes = _pasted(reading, maximize, named=True)
    if reading.capacity:
        places = places_of(reading.capacity, Grid(draft.values, None, draft.column_names))
        draft = replace(draft, capacities=places)
    return Pasted(draft, notes)


def _read(text: str, header: bool | None, index: bool | None, layout: str | None = None) -> Reading:
    try:
        return read_text(text, header=header, index=index, layout=layout)
    except InputError as error:
        raise InputError(error.note.worded(_in_form)) from None


def _read_cells(lines: list[str]) -> Reading | None:
    """Tab-separated lines, or ``None`` if they are no rectangle.

    The made-up names keep the parser from taking a line for a title, a size or a blank.
    """
    width = max(line.rstrip().count("\t") for line in lines) + 1
    head = "".join(f"\tc{at}" for at in range(width))
    body = (
        f"r{at}\t{line.rstrip()}" + "\t" * (width - 1 - line.rstrip().count("\t"))
        for at, line in enumerate(lines)
    )
    try:
        reading = read_text("\n".join([head, *body]), header=True, index=True, layout="table")
    except InputError:
        return None
    return reading if _values(reading).numbers.shape == (len(lines), width) else None


def _values(reading: Reading) -> Values:
    table = reading.table
    if isinstance(table, Values):
        return table
    numbers = np.full(table.shape, table.absent, dtype=float)
    numbers[table.rows, table.columns] = table.values
    return Values(numbers, None, table.names, table.column_names)


def _first_fault(reading: Reading, *, words_only: bool = False) -> str | None:
    """A sentence on the first cell that holds no number."""
    values = _values(reading)
    others = np.full(values.numbers.shape, None) if values.others is None else values.others
    for row, column in np.argwhere(np.isnan(values.numbers)).tolist():
        cell = others[row, column]
        is_word = isinstance(cell, str) and cell.lower() not in UNKNOWN
        if not isinstance(cell, int) and (is_word or not words_only):
            what = f"holds {_quoted(cell)}, not a number" if is_word else "has no number"
            return f"Row {row + 1:,}, column {column + 1:,} of the pasted values (from 1) {what}."
    return None


def _pasted(reading: Reading, maximize: bool, *, named: bool) -> Pasted:
    table = _values(reading)
    if table.others is not None:
        # Only integers that a float would round are left, and the checks refuse those.
        as_grid(np.where(table.others.astype(bool), table.others, table.numbers))
    axes = [
        None if not named or are_positions(axis) else tuple(axis or ())
        for axis in (table.names, table.column_names)
    ]
    values, names, column_names = as_grid(Grid(table.numbers, axes[0], axes[1]))
    _check_infinities(values, maximize)
    notes = tuple(Note(note).worded(_in_form) for note in reading.notes)
    return Pasted(Draft(values, names, column_names), notes)


def _check_infinities(values: Floats, maximize: bool) -> None:
    if (values == (np.inf if maximize else -np.inf)).any():
        raise InputError(
            f"A cell of {_forbidden(not maximize)} would always be chosen when "
            f"{'maximising' if maximize else 'minimising'}. "
            f"Write {_forbidden(maximize)} to forbid a cell, or change the aim first."
        )


def _refuse_blank(text: str) -> None:
    if not text.strip():
        raise InputError("The box is empty. Copy some cells in a spreadsheet, and paste them in.")


def _forbidden(maximize: bool) -> str:
    return "-inf" if maximize else "inf"


def _quoted(text: str) -> str:
    return repr(text if len(text) <= 40 else f"{text[:39]}…")


def _in_form(mend: Mend) -> str | None:
    return _CONTROLS.get(mend.option)
