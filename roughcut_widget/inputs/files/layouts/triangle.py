"""One triangle of a symmetric matrix, with or without its diagonal."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise, product

import numpy as np

from ....model.errors import InputError, Note
from ....model.grids import PLACEHOLDERS
from ..cell_text import Kind, kind, number
from ..margins import without_empty_columns
from ..options import Options
from ..rows import JOIN, Row, Sheet
from ..scattered import Scattered
from ..values import Values
from .arranged import AS_IT_STANDS

_MOST_REMARKS = 4


def read_triangle(sheet: Sheet, options: Options) -> Sheet | None:
    """The whole square, if the rows go up or down in steps and, unasked, show what they are."""
    middle = [row.filled for row in sheet.rows[max(len(sheet.rows) // 2 - 2, 0) :][:5]]
    if not any(abs(after - before) == 1 for before, after in pairwise(middle)):
        return None
    rows = without_empty_columns([row for row in sheet.rows if row.filled])
    remarks = [row.filled == 1 or row.line in sheet.sentences for row in rows]
    for start, cut, header, index in product(
        range([*remarks[:_MOST_REMARKS], False].index(False) + 1),
        range([*remarks[::-1][:_MOST_REMARKS], False].index(False) + 1),
        (True, False) if options.header is None else [options.header],
        (True, False) if options.index is None else [options.index],
    ):
        kept = rows[start : len(rows) - cut]
        if found := _triangle(kept, header, index, is_asked=options.layout is not None):
            steps, is_lower, names = found
            square = square_sheet(mirrored(steps, is_lower), names, sheet.format)
            square.separator, square.notes = sheet.separator, sheet.notes
            if not min(map(len, steps)):
                sheet.notes.append("The triangle has no diagonal, so zeros were put there.")
            if options.layout is None:
                sheet.notes.append(Note("One triangle was given, and was mirrored.", AS_IT_STANDS))
            return square
    return None


def completed(table: Values | Scattered) -> Values:
    """A square whose other triangle holds zeros or blanks, or mirrors the first already."""
    if isinstance(table, Values) and table.numbers.shape[0] == table.numbers.shape[1]:
        numbers = table.numbers
        lower, upper = np.tril(numbers, -1), np.triu(numbers, 1).T
        is_empty = [not np.nan_to_num(half).any() for half in (lower, upper)]
        if table.others is None and (any(is_empty) or np.array_equal(lower, upper, equal_nan=True)):
            half = upper if is_empty[0] else lower
            return replace(
                table, numbers=half + half.T + np.diag(np.nan_to_num(numbers.diagonal()))
            )
    raise InputError(
        "The table is not a triangle: each row must have one number more, or one fewer, than the "
        "row before, and any names above must be those at the side.",
        AS_IT_STANDS,
    )


def mirrored(steps: list[list[str]], is_lower: bool) -> list[list[str]]:
    """The square. A triangle with an empty row has no diagonal, and gets zeros.

    >>> mirrored([["4", "7"], ["2"], []], is_lower=False)
    [['0', '4', '7'], ['4', '0', '2'], ['7', '2', '0']]
    """
    if not is_lower:
        turned = mirrored([row[::-1] for row in reversed(steps)], is_lower=True)
        return [row[::-1] for row in reversed(turned)]
    steps = steps if steps[0] else [[*row, "0"] for row in steps]
    return [[*row, *(later[at] for later in steps[at + 1 :])] for at, row in enumerate(steps)]


def square_sheet(rows: list[list[str]], names: list[str] | None, description: str) -> Sheet:
    sheet = Sheet(description, exact=True, header=bool(names), index=bool(names))
    if names:
        rows = [["", *names], *([name, *row] for name, row in zip(names, rows, strict=True))]
    for at, row in enumerate(rows):
        sheet.add(at, JOIN.join(row), len(row))
    return sheet


def _triangle(
    rows: list[Row], header: bool, index: bool, is_asked: bool
) -> tuple[list[list[str]], bool, list[str] | None] | None:
    """The steps with any empty one put back, whether they rise, and the names."""
    steps = _steps(rows[header:], index)
    if steps is None:
        return None
    is_lower = len(steps[0]) < len(steps[-1])
    has_gap = not min(map(len, steps))
    edge = {number(row[-1 if is_lower else 0]) for row in steps if row}
    side = [row.first for row in rows[header:]] if index else None
    top = [cell for cell in rows[0].cells(rows[0].end) if cell] if header else None
    if top and side:
        names = _common_names(top, side, is_lower)
        if (
            names is None
            or len(names) < (2 if is_asked else 3)
            or (len(names) > len(side) and has_gap)
        ):
            return None
        lacks_row = len(names) > len(side)
    else:
        names = top or side
        is_named = names is None or all(kind(cell) is not Kind.NUMBER for cell in names)
        # A title would pass for the name of a first row with no values.
        if not is_named or (has_gap and edge == {0}):
            return None
        has_fractions = any((number(cell) or 0) % 1 for row in steps[:9] for cell in row)
        if not is_asked and (
            len(steps) < 3 or not (edge == {0} or (edge == {1} and has_fractions))
        ):
            return None
        lacks_row = not has_gap and (len(names) > len(steps) if names else len(edge) > 1)
        if names and len(names) != len(steps) + lacks_row:
            return None
    if lacks_row:
        steps = [[], *steps] if is_lower else [*steps, []]
    # Ticks written as ones can fall in a triangle by chance.
    is_flat = len({cell for row in steps for cell in row}) < 2
    return None if is_flat and not is_asked else (steps, is_lower, names)


def _steps(rows: list[Row], index: bool) -> list[list[str]] | None:
    steps: list[list[str]] = []
    for row in rows:
        cells = row.packed.split(JOIN)[index:]
        filled = [at for at, cell in enumerate(cells) if cell.lower() not in PLACEHOLDERS]
        steps.append(cells[filled[0] : filled[-1] + 1] if filled else [])
        rises = [len(after) - len(before) for before, after in pairwise(steps[-3:])]
        if set(rises) not in (set(), {1}, {-1}) or (
            filled and kind(steps[-1][0]) is not Kind.NUMBER
        ):
            return None
    return steps if len(steps) > 1 and min(map(len, steps)) <= 1 else None


def _common_names(top: list[str], side: list[str], is_lower: bool) -> list[str] | None:
    """All the names. R prints no row for the first, and no column for the last."""
    if side in (top, top[1:]):
        return side
    for names in (top, top[1:]):
        if names == (side[:-1] if is_lower else side[1:]):
            return side
        if len(names) == len(side) and is_lower and names[1:] == side[:-1]:
            return [names[0], *side]
        if len(names) == len(side) and not is_lower and names[:-1] == side[1:]:
            return [side[0], *names]
    return None
