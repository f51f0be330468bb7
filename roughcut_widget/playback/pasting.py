"""Numbers that are typed or pasted into the widget, read by the parser that reads files."""

from __future__ import annotations

import numbers
import re
from typing import NamedTuple

import numpy as np

from ..inputs.files.tables import Reading, read_text
from ..model.arrays import Floats
from ..model.checks import as_grid
from ..model.errors import InputError, Mend, Note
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
    if reading is None or reading.frame.shape != (1, 1) or _first_fault(reading):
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
        reading = _read(text, False, False)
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
    if fault := _first_fault(reading):
        raise InputError(
            f"{fault} Put a number there, or {_forbidden(maximize)} to forbid the cell. "
            "If it is a name, say so under Names."
        )
    return _pasted(reading, maximize, named=True)


def _read(text: str, header: bool | None, index: bool | None) -> Reading:
    try:
        return read_text(text, header=header, index=index)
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
        reading = read_text("\n".join([head, *body]), header=True, index=True)
    except InputError:
        return None
    return reading if reading.frame.shape == (len(lines), width) else None


def _first_fault(reading: Reading, *, words_only: bool = False) -> str | None:
    """A sentence on the first cell that holds no number."""
    frame = reading.frame
    faulty = np.zeros(frame.shape, dtype=bool) if words_only else frame.isna().to_numpy(copy=True)
    for at, dtype in enumerate(frame.dtypes):
        if dtype.kind not in "iuf":
            faulty[:, at] |= [_is_word(cell) for cell in frame.iloc[:, at].tolist()]
    if not faulty.any():
        return None
    row, column = divmod(int(faulty.argmax()), frame.shape[1])
    cell = frame.iloc[row, column]
    what = f"holds {_quoted(str(cell))}, not a number" if _is_word(cell) else "has no number"
    return f"Row {row + 1:,}, column {column + 1:,} of the pasted values (from 1) {what}."


def _is_word(cell: object) -> bool:
    return cell is not None and (isinstance(cell, bool) or not isinstance(cell, numbers.Real))


def _pasted(reading: Reading, maximize: bool, *, named: bool) -> Pasted:
    values, names, column_names = as_grid(
        reading.frame if named else reading.frame.to_numpy(object)
    )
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
