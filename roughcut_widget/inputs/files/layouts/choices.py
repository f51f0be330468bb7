"""Each person's first, second and later choices, as forms and lists keep them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable

import numpy as np

from ....model.errors import InputError, Mend, Note
from ....model.grids import PLACEHOLDERS
from ....model.wording import ORDINALS, listed
from ..cell_text import name, quoted
from ..labels import ROW_TITLE, TIME
from ..margins import without_remarks
from ..options import Options
from ..rows import Sheet
from ..scattered import Scattered, coded
from ..values import Values
from .arranged import AS_IT_STANDS, Arranged
from .spellings import key_of, usual_spellings

AS_CHOICES = Mend("If each line has a name and its choices, best first", "layout", "choices")

_ORDINAL = re.compile(
    rf"\b({'|'.join(ORDINALS)})\b|(?<![\d.])(\d{{1,2}})(st|nd|rd|th|\.)?(?!\d)", re.I
)
_CHOICE = re.compile(r"choice|pref|wish|priorit|rank|pick|wahl|wunsch|choix|v[oœ]e?u", re.I)
_NAME = re.compile(r"name|student|pupil|person|participant|who\b", re.I)
_NO_CHOICE = (PLACEHOLDERS - {"m", "x"}) | {"no preference", "no choice"}

#: One row's choices with their ranks.
Ranked = list[tuple[str, int]]


def doubt_of(table: Values | Scattered) -> Note | None:
    """A warning for a table whose columns are called first choice, second choice and so on."""
    titles = table.column_names or []
    ranked = _titled(titles[:40])
    if len(ranked) < 2 or not isinstance(table, Values):
        return None
    cells = table.numbers[:, list(ranked)]
    if (np.diff(np.sort(cells), axis=1) == 0).any(axis=1).mean() > 0.2 or (cells % 1 > 0).any():
        return None
    shown = listed([quoted(titles[at]) for at in ranked], 3)
    return Note(f"Columns {shown} look like ranked choices.", AS_CHOICES, AS_IT_STANDS)


def read_choices(sheet: Sheet, options: Options) -> Arranged:
    rows = without_remarks(sheet)
    width = max(row.end for row in rows)
    lines = [[name(cell) for cell in row.cells(width)] for row in rows]
    header = _has_header(lines) if options.header is None else options.header
    titles = lines.pop(0) if header else [""] * width
    lines = [line for line in lines if line != titles]
    columns = [list(column) for column in zip(*lines, strict=True)]
    places, ranked = _ranked(titles, columns, skipped=bool(options.index)) if lines else ([], [])
    if not any(ranked):
        raise InputError(
            "No choices were found. Give each line a name, then its first choice, its second and "
            "so on.",
            AS_IT_STANDS,
        )
    rest = [at for at in range(width) if at not in places and any(columns[at])]
    named = [] if options.index is False else _name_columns(titles, columns, rest)
    names = (
        [" ".join(filter(None, (line[at] for at in named))) for line in lines] if named else None
    )
    if unused := [quoted(titles[at] or columns[at][0]) for at in rest if at not in named]:
        sheet.notes.append(f"Left out, as neither names nor choices: {listed(unused)}.")
    if again := [
        quoted(each) for each, count in Counter(names or ()).items() if count > 1 and each
    ]:
        sheet.notes.append(
            f"More than one line has the name {listed(again)}. Each line counts as a person, so "
            "delete any that a later one replaces."
        )
    table = scattered_items(ranked, names, sheet.notes)
    if twice := table.first_repeat():
        row, item = table.rows[twice[0]], (table.column_names or [])[table.columns[twice[0]]]
        who = quoted(names[row]) if names else f"Row {row}"
        sheet.notes.append(
            f"{who} chose {quoted(item)} twice. Of such repeats the best rank counts."
        )
    table.corner = titles[named[0]] if len(named) == 1 else ""
    return Arranged(table.without_repeats(), "choices", header, bool(named))


def scattered_items(ranked: list[Ranked], names: list[str] | None, notes: list[str]) -> Scattered:
    """A column for each item, holding the ranks."""
    spellings = usual_spellings((item for row in ranked for item, _ in row), notes)
    cells = [(at, rank) for at, row in enumerate(ranked) for _, rank in row]
    items, columns = coded(spellings[item] for row in ranked for item, _ in row)
    rows, ranks = np.array(cells, dtype=np.intp).reshape(-1, 2).T
    return Scattered((len(ranked), len(items)), rows, columns, ranks, names, items)


def _rank(text: str) -> int | None:
    """The rank that "2nd choice", "Choice 2" or "Second" gives."""
    found = _ORDINAL.search(text.replace("_", " "))
    if found is None or not (_CHOICE.search(text) or (found[0] == text and not text.isdecimal())):
        return None
    if found[1]:
        return ORDINALS.index(found[1].lower()) + 1
    return int(re.findall(r"\d+", text)[-1][-2:])


def _titled(titles: list[str]) -> dict[int, int]:
    """The places of the columns whose titles give a rank each, with that rank from 1."""
    ranks = {at: rank for at, title in enumerate(titles) if (rank := _rank(title)) is not None}
    order = sorted(ranks, key=ranks.__getitem__)
    is_distinct = len(set(ranks.values())) == len(ranks)
    return {at: rank for rank, at in enumerate(order, 1)} if is_distinct else {}


def _chosen(cells: Iterable[str]) -> list[str]:
    return [cell for cell in cells if cell.lower() not in _NO_CHOICE]


def _has_header(lines: list[list[str]]) -> bool:
    top, below = lines[0], [key_of(cell) for line in lines[1:] for cell in _chosen(line[1:])]
    if (
        len(_titled(top)) > 1
        or not top[0]
        or ROW_TITLE.fullmatch(top[0])
        or top[0].lower() in ("id", "timestamp")
    ):
        return True
    if len(lines) < 2 or not set(below).isdisjoint(map(key_of, _chosen(top))):
        return False
    # Where the same few items are chosen over and over, a line with none of them is no answer.
    if len(below) >= 3 * len(set(below)) or any(map(_CHOICE.search, top)):
        return True
    raise InputError(
        f"The first line ({quoted(', '.join(top))}) could be titles, or someone's choices.",
        Mend("If it holds titles", "header"),
        Mend("If it holds choices", "header", False),
    )


def _ranked(
    titles: list[str], columns: list[list[str]], skipped: bool
) -> tuple[list[int], list[Ranked]]:
    """The columns that hold the choices, and each row's choices, best first."""
    filled = {at: cells for at, column in enumerate(columns) if (cells := _chosen(column))}
    filled = {
        at: cells for at, cells in filled.items() if not TIME.fullmatch(cells[0]) and at >= skipped
    }
    # A form's grid has a column for each item, as in "Rank these [Bees]", with ranks in it.
    grid = {
        at: (item[1] if item else titles[at])
        for at, cells in filled.items()
        for item in [re.search(r"\[(.+)\]$", titles[at])]
        if titles[at] and all(_rank(cell) or (item and cell.isdecimal()) for cell in set(cells))
    }
    if len(grid) > 1 and len(_titled(list(grid.values()))) < 2:
        return list(grid), [
            sorted(
                (
                    (grid[at], _rank(line[at]) or int(line[at][:9]))
                    for at in grid
                    if _chosen([line[at]])
                ),
                key=lambda pair: pair[1],
            )
            for line in zip(*columns, strict=True)
        ]
    places = list(_titled(titles))
    if len(places) < 2:
        # A form's ranking question puts all the items in one cell, in order.
        for mark in ";,":
            for at, cells in filled.items():
                lists = [_chosen(map(str.strip, cell.split(mark))) for cell in columns[at]]
                items = [item for each in lists for item in each]
                if 2 * sum(mark in cell for cell in cells) > len(cells) and 3 * len(
                    set(items)
                ) <= 2 * len(items):
                    return [at], [[(item, n) for n, item in enumerate(each, 1)] for each in lists]
        places = _sharing(filled, has_titles=any(titles)) or places
    return places, [
        [(line[at], rank) for rank, at in enumerate(places, 1) if _chosen([line[at]])]
        for line in zip(*columns, strict=True)
    ]


def _sharing(filled: dict[int, list[str]], has_titles: bool) -> list[int]:
    """The columns after the names; under titles, only those that share an item with another."""
    items = {at: set(map(key_of, cells)) for at, cells in filled.items()}
    seen = Counter(item for each in items.values() for item in each)
    shared = [at for at, each in items.items() if any(seen[item] > 1 for item in each)]
    first = next(iter(filled), 0)
    if len(items.get(first, ())) == len(filled.get(first, ())) or first not in shared:
        shared = [at for at in shared if at != first]
    elif first in shared:
        return shared if has_titles else list(filled)
    return shared if has_titles and len(shared) > 1 else [at for at in filled if at != first]


def _name_columns(titles: list[str], columns: list[list[str]], rest: list[int]) -> list[int]:
    """A first name with a surname, or else the column most like one of names."""
    rest = [at for at in rest if not TIME.fullmatch(columns[at][0])]
    halves = [
        at
        for at in rest
        if re.search(r"(first|given|last|family|sur|fore)[ _]?name", titles[at], re.I)
    ]
    if len(halves) == 2:
        return halves

    def merit(at: int) -> tuple[bool, bool, bool]:
        is_varied = 2 * len(set(columns[at]) - {""}) > len(columns[at])
        return is_varied, "name" in titles[at].lower(), bool(_NAME.search(titles[at]))

    return [max(rest, key=merit)] if rest else []
