"""From the rows of a file, in whichever layout, to the wide table."""

from __future__ import annotations

from dataclasses import replace

from ....model.errors import InputError, Mend, Note
from ..options import Options
from ..rows import Sheet
from ..special_cells import blank_errors
from . import baskets, choices, long, triangle
from .arranged import AS_TRIANGLE, Arranged
from .wide import read_wide


def arrange(sheet: Sheet, options: Options) -> Arranged:
    """The table in the layout that is asked for, or else in the one that the contents show."""
    if not any(row.filled for row in sheet.rows):
        raise InputError("There is no table: it is empty, or holds only comments.")
    blank_errors(sheet)
    layout, doubt = options.layout, None
    if layout == "choices":
        return choices.read_choices(sheet, options.or_else(sheet.header, None))
    if layout == "baskets":
        return baskets.read_baskets(sheet, options)
    sheet.names_within &= options.index is None
    options = options.or_else(sheet.header, sheet.index)
    if layout == "long" or (layout is None and not options.index):
        listing = long.find_list(sheet, options)
        if listing is not None and listing.sure:
            return long.read_list(listing, sheet, options)
        doubt = listing and long.DOUBT
    if layout in (None, "triangle") and (square := triangle.read_triangle(sheet, options)):
        whole = replace(options, header=square.header, index=square.index, layout="table")
        return replace(read_wide(square, whole), layout="triangle")
    try:
        arranged = read_wide(sheet, options)
    except InputError as error:
        if layout is None and error.note.startswith("The table is ragged"):
            error.args = (Note(error.note, *_other_layouts(sheet)),)
        raise
    if layout == "triangle":
        return replace(arranged, table=triangle.completed(arranged.table), layout=layout)
    if layout is None:
        doubt = doubt or arranged.doubt or choices.doubt_of(arranged.table)
    return replace(arranged, doubt=doubt)


def _other_layouts(sheet: Sheet) -> list[Mend]:
    """Those that lines of different lengths may be in."""
    if triangle.read_triangle(replace(sheet, notes=[]), Options("triangle")):
        return [AS_TRIANGLE]
    if baskets.are_words(sheet):
        return [
            Mend("If each line lists the items of one basket", "layout", "baskets"),
            choices.AS_CHOICES,
        ]
    return []
