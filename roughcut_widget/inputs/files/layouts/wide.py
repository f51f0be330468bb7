"""A table as it stands, less what is no part of it: a line of sizes, and supply and demand."""

from __future__ import annotations

import re
from itertools import takewhile

from ....model.errors import Mend, Note
from ..cell_text import Kind, kind, quoted
from ..names_and_body import DEMAND, TOTALS, Parts, lay_out, split_cells
from ..options import Options
from ..rows import JOIN, Sheet
from ..special_cells import durations_as_numbers
from ..values import to_values, with_names_from_within
from .arranged import AS_IT_STANDS, Arranged

_SIZES = re.compile(r"([1-9]\d{0,5})(?:[\0 ,]+([1-9]\d{0,5}))?", re.ASCII)
_SUPPLY = re.compile(r"(total )?(supply|supplies|capacity|availab\w+|angebot|offre|oferta):?", re.I)


def read_wide(sheet: Sheet, options: Options) -> Arranged:
    if options.header is None and not sheet.exact:
        _drop_sizes(sheet)
    durations_as_numbers(sheet)
    parts = lay_out(sheet, options.header, options.index)
    capacity, doubt = (None, None) if options.layout else _drop_margins(parts, sheet.notes)
    values = to_values(parts, options.decimal, sheet.separator, sheet.notes)
    header, index = parts.column_names is not None, parts.names is not None
    if header and not index and (options.index is None or sheet.names_within):
        values = with_names_from_within(values, sheet.notes)
    return Arranged(values, "table", header, index, capacity, doubt)


def _drop_sizes(sheet: Sheet) -> None:
    titles = takewhile(lambda row: not re.search(r"\d", row.packed), sheet.rows[:4])
    start = min(len(list(titles)), len(sheet.rows) - 1)
    first, *rest = sheet.rows[start:]
    # Only a title stands above a size. A header would be as wide as the table.
    if start and sheet.rows[start - 1].filled >= first.filled == sheet.rows[-1].filled:
        return
    found = _SIZES.fullmatch(first.packed)
    if found is None or len(rest) < 2:
        return
    height, width = len(rest), max(row.end for row in rest)
    has_header = kind(rest[0].packed.rpartition(JOIN)[2]) is Kind.TEXT or not rest[0].first
    shape = (height - has_header, width - (kind(rest[-1].first) is Kind.TEXT))
    sizes = int(found[1]), int(found[2] or found[1])
    # Over two columns the line could be a row like the rest, so it has to fit in the usual order.
    if width > 1 and (sizes == shape or (sizes[::-1] == shape and width > 2)):
        sheet.rows = rest
        told = f"{sheet.unit.capitalize()} {first.line:,} ({first.shown()}) was read as the size."
        mend = Mend("If it holds values", "header", False) if first.end == width else ""
        sheet.notes.append(Note(told, mend))


def _drop_margins(parts: Parts, notes: list[str]) -> tuple[dict[str, int] | None, Note | None]:
    """Take out a row of demands, which are capacities, and a column of supplies that are all 1."""
    names, columns = parts.names, parts.column_names
    if not names or not columns or len(names) < 2:
        return None, None
    row = next((at for at in (len(names) - 1, 0) if DEMAND.fullmatch(names[at])), None)
    # A sheet made for Solver may call both margins totals, although they sum nothing here.
    is_totals = names[-1].lower() in TOTALS and columns[-1].lower() in TOTALS
    is_totals = is_totals and set(split_cells(parts.body[-1], parts.width - 1)) == {"1"}
    row = len(names) - 1 if is_totals else row
    is_supply = len(columns) > 1 and (is_totals or bool(_SUPPLY.fullmatch(columns[-1])))
    is_supply &= row is not None or columns[-1].lower().startswith("suppl")
    width = parts.width - is_supply
    demands = [] if row is None else split_cells(parts.body[row], width)
    if not all(map(_is_count, demands)):
        return None, None
    if is_supply:
        cells = [split_cells(text, parts.width) for text in parts.body]
        if any(line[-1].partition(".")[0] != "1" for at, line in enumerate(cells) if at != row):
            return None, Note(
                f"Column {quoted(columns[-1])} seems to give supplies, not all of them 1, and a "
                "row takes one column only. Repeat each row as often as its supply, and delete "
                "that column.",
                AS_IT_STANDS,
            )
        parts.body, parts.width = [JOIN.join(line[:-1]) for line in cells], width
        notes.append(f"Column {quoted(columns.pop())} gives a supply of 1 each, and was left out.")
    if row is None:
        return None, None
    del parts.body[row]
    told = f"Row {quoted(names.pop(row))} was read as how many rows each column takes."
    notes.append(Note(told, AS_IT_STANDS))
    counts = [int(float(cell)) for cell in demands]
    return (None if set(counts) == {1} else dict(zip(columns, counts, strict=True))), None


def _is_count(cell: str) -> bool:
    return re.fullmatch(r"\d{1,9}(\.0*)?", cell, re.ASCII) is not None
