"""From a file's rows to names and a body of cells."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from ...model.errors import InputError, Mend
from ...model.wording import counted
from .cell_text import Kind, kind, name, number, quoted
from .labels import Edges, doubt
from .limits import check_shape
from .margins import Habit, trim
from .rows import JOIN, Row, Sheet

TOTALS = frozenset({"total", "totals", "grand total", "sum", "all", "summe", "gesamt", "σ"})
DEMAND = re.compile(
    r"(total )?(demands?|requirements?|required|capacity|capacities|places|seats|slots|quota"
    r"|bedarf|nachfrage|demande|demanda):?",
    re.IGNORECASE,
)


@dataclass
class Parts:
    """A table's parts. ``body`` holds one packed string a row, without the row's name."""

    body: list[str]
    width: int
    names: list[str] | None
    column_names: list[str] | None
    corner: str = ""


def lay_out(sheet: Sheet, header: bool | None, index: bool | None) -> Parts:
    """Part the names from the values. ``None`` means work it out; doubts go in ``sheet.notes``."""
    if sheet.exact:
        rows, width, ticked = list(sheet.rows), sheet.rows[0].width, False
    else:
        rows, width, ticked = _rectangle(sheet, may_lack_corner=False not in (header, index))
    check_shape(len(rows) - 1, width - 1)
    is_guessed = header is None
    header, index = _decide(Edges(rows, width), header, index, sheet.notes)
    heading = rows.pop(0) if header else None
    check_shape(len(rows), 1)
    if heading is not None:
        if is_guessed and _reads_as_title(heading, sheet):
            sheet.notes.append(_title_doubt(heading, sheet))
        rows = _without_repeats(heading, rows, sheet)
    if ticked and not index:
        rows = _with_blank_rows(rows, heading, sheet)
    if not rows or width == index:
        what, option = ("column", "index") if rows else ("row", "header")
        raise InputError(
            "The table has names but no values.",
            Mend(f"If its first {what} holds values", option, False),
        )
    check_shape(len(rows), width - index)
    labels = None if heading is None else [name(cell) for cell in heading.cells(width)]
    parts = Parts(
        body=[row.packed.partition(JOIN)[2] if index else row.packed for row in rows],
        width=width - index,
        names=[name(row.first) for row in rows] if index else None,
        column_names=labels and labels[index:],
        corner=labels[0] if labels and index else "",
    )
    if parts.column_names and "" in parts.column_names:
        place = parts.column_names.index("") + index + 1
        sheet.notes.append(f"The header has no name for column {place:,}, counting from 1.")
    _drop_totals(parts, sheet.notes)
    return parts


def _rectangle(sheet: Sheet, may_lack_corner: bool) -> tuple[list[Row], int, bool]:
    """The table's rows, its width, and whether it is one of ticks and blanks."""
    rows, habit = trim(sheet)
    if may_lack_corner and _lacks_corner(rows, habit, sheet.notes):
        first = rows[0]
        rows[0] = Row.of(first.line, JOIN + first.packed, first.width and first.width + 1, False)
    _check_widths(rows, habit, sheet)
    return rows, max(row.end for row in rows), habit.ticked


def _decide(
    edges: Edges, header: bool | None, index: bool | None, notes: list[str]
) -> tuple[bool, bool]:
    if header is None:
        header, sure = edges.header()
        if not sure:
            notes.append(doubt("row", [edges.corner, *edges.top], header))
    if index is None:
        index, sure = edges.index(header)
        if not sure:
            notes.append(doubt("column", [edges.corner, *edges.side][header:], index))
    return header, index


def _reads_as_title(heading: Row, sheet: Sheet) -> bool:
    """As "Costs, in euros, for May" does over three columns."""
    first, *rest = heading.cells(heading.end)
    runs_on = any(cell[:1].islower() and " " in cell for cell in rest)
    return heading.line in sheet.sentences and first[:1].isupper() and runs_on


def _title_doubt(heading: Row, sheet: Sheet) -> str:
    return (
        f"{sheet.unit.capitalize()} {heading.line:,} ({heading.shown()}) was read as the columns' "
        "names, though it reads like a title. If it is one, put # and a space before it."
    )


def _lacks_corner(rows: list[Row], habit: Habit, notes: list[str]) -> bool:
    first, width = rows[0], max(row.end for row in rows)
    if len(rows) < 2 or first.end != width - 1 or 0 < habit.width <= first.width:
        return False
    # One remark beside the table would make the header look short too.
    if not habit.ticked and 2 * sum(row.end == width for row in rows) < len(rows) - 1:
        return False
    lacks, sure = Edges(rows, width).lacks_corner()
    if not sure:
        notes.append(
            "The first row is one cell short, so it was read as the names of the columns after "
            "the first. If it has lost a cell, put that back."
        )
    return lacks


def _check_widths(rows: list[Row], habit: Habit, sheet: Sheet) -> None:
    """Refuse rows of text that are too long or too short, since their cells may have shifted."""
    if not rows[0].width or (habit.ticked and sheet.separator != " "):
        return
    usual = habit.width or habit.end
    needed = max(row.end for row in rows if row.end <= usual)
    for row in rows:
        # The corner where demand meets supply is often left off.
        is_short = row.width < needed - bool(DEMAND.fullmatch(row.first))
        if row.end > usual or is_short:
            model = next(other for other in rows if other.width >= needed and other.end <= usual)
            mend = "Give every row the same number"
            if sheet.separator == " ":
                mend += ", and put names that hold spaces in quotation marks"
            elif sheet.separator and row.end > usual:
                mend += f", and put a cell that holds {sheet.separator!r} in quotation marks"
            raise InputError(
                f"The table is ragged: {sheet.unit} {row.line:,} ({row.shown()}) has "
                f"{counted(row.end if row.end > usual else row.width, 'cell')}, and "
                f"{sheet.unit} {model.line:,} has {needed:,}. {mend}."
            )


def _without_repeats(heading: Row, rows: list[Row], sheet: Sheet) -> list[Row]:
    if not any(kind(cell) is Kind.TEXT for cell in heading.cells(heading.end)[1:]):
        return rows
    repeats = [row for row in rows if row.packed == heading.packed]
    if repeats:
        where = f"{sheet.unit} {repeats[0].line:,}"
        sheet.notes.append(f"The header is repeated at {where}. Repeats were left out.")
    return [row for row in rows if row.packed != heading.packed]


def _with_blank_rows(rows: list[Row], heading: Row | None, sheet: Sheet) -> list[Row]:
    """Among ticks with no names, an empty row is an object that has no attribute."""
    if not rows:
        return rows
    is_text = sheet.separator is not None
    after = heading.line if heading else 0 if is_text else rows[0].line
    before = math.inf if is_text else rows[-1].line
    lines = [line for line in sheet.blank_lines if after < line < before]
    if lines:
        sheet.notes.append(
            f"Read {counted(len(lines), 'empty row')}, from {sheet.unit} {lines[0]:,}, as having "
            "no attribute. Delete any that is only there for spacing."
        )
    if not is_text:
        sheet.notes.append(
            f"The table was read down to row {rows[-1].line:,}, the last with a tick. Any rows "
            "below it with no tick look like the empty sheet: to keep them, give the rows names."
        )
    return sorted([*rows, *(Row.of(line, "", 0, False) for line in lines)])


def _drop_totals(parts: Parts, notes: list[str]) -> None:
    """Leave out a last row or column that is called a total and is one."""
    names, columns = parts.names, parts.column_names
    if names and len(names) > 2 and names[-1].lower().rstrip(":") in TOTALS:
        cells = [split_cells(row, min(parts.width, 20)) for row in parts.body]
        if all(map(_ends_in_sum, zip(*cells, strict=True))):
            parts.body.pop()
            notes.append(f"The last row, {quoted(names.pop())}, sums the others and was left out.")
    if columns and len(columns) > 2 and columns[-1].lower().rstrip(":") in TOTALS:
        if not all(_ends_in_sum(split_cells(row, parts.width)) for row in parts.body[:20]):
            return
        parts.width -= 1
        parts.body = [JOIN.join(split_cells(row, parts.width)) for row in parts.body]
        notes.append(f"The last column, {quoted(columns.pop())}, sums the others and was left out.")


def split_cells(packed: str, count: int) -> list[str]:
    return Row.of(0, packed, 0, False).cells(count)


def _ends_in_sum(cells: Sequence[str]) -> bool:
    if not cells[-1]:
        return True
    for decimal in ".,":
        *terms, total = (number(cell, decimal) or float(kind(cell) is Kind.MARK) for cell in cells)
        # Each figure may have been rounded for display.
        if math.isclose(sum(terms), total, abs_tol=0.01 * sum(map(abs, terms))):
            return True
    return False
