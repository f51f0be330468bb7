"""TSPLIB, where the weights are written out."""

from __future__ import annotations

import re
from itertools import islice

from ....model.errors import InputError
from ..file import File
from ..layouts.triangle import mirrored, square_sheet
from ..limits import check_shape
from ..rows import Sheet

_START = re.compile(r"\s*(NAME|TYPE|COMMENT|DIMENSION) *:")
_SHAPE = re.compile(r"(UPPER|LOWER)(_DIAG)?_(ROW|COL)")


def read(file: File) -> Sheet | None:
    head = file.text[:20_000]
    size = _START.match(head) and re.search(r"DIMENSION *: *(\d{1,9})", head)
    if not size or "EDGE_WEIGHT_" not in head:
        return None
    count = int(size[1])
    check_shape(count, count)
    section = re.search(r"EDGE_WEIGHT_SECTION *:?([-+.\deE\s]*)(?<!E)", file.text)
    if section is None:
        raise InputError(
            "The TSPLIB file has no EDGE_WEIGHT_SECTION. If it gives coordinates, work out the "
            "distances and save those."
        )
    weights, shape = section[1].split(), _SHAPE.search(head)
    lengths = [count] * count
    # The columns of one triangle are the rows of the other.
    is_lower = bool(shape) and (shape[1] == "LOWER") == (shape[3] == "ROW")  # type: ignore[index]
    if shape:
        lengths = [at + bool(shape[2]) for at in range(count)][:: 1 if is_lower else -1]
    if len(weights) != sum(lengths):
        raise InputError(
            f"The TSPLIB file's DIMENSION and format call for {sum(lengths):,} weights, and it has "
            f"{len(weights):,}. Mend one or the other."
        )
    rest = iter(weights)
    rows = [list(islice(rest, length)) for length in lengths]
    sheet = square_sheet(mirrored(rows, is_lower) if shape else rows, None, "TSPLIB")
    sheet.separator = ","
    return sheet
