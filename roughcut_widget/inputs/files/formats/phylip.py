"""PHYLIP's distances: a count, then each name with its whole row or its part of a triangle."""

from __future__ import annotations

import re
from itertools import takewhile

from ..file import File
from ..layouts.triangle import mirrored, square_sheet
from ..limits import check_shape
from ..rows import Sheet

_START = re.compile(r"\s*([1-9]\d{0,8})[ \t]*[\r\n]\s*[^\W\d]")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")


def read(file: File) -> Sheet | None:
    found = _START.match(file.text[:1000])
    if found is None or file.options.header is not None or file.options.layout is not None:
        return None
    count = int(found[1])
    entries: list[list[str]] = []
    for words in [line.split() for line in file.lines if line.strip()][1:]:
        if entries and all(map(_NUMBER.fullmatch, words)):
            entries[-1] += words
        else:
            entries.append(words)
    if len(entries) != count or count < 2:
        return None
    check_shape(count, count)
    # A name may hold spaces and end in a number, so the values are counted from the right.
    most = [len(list(takewhile(_NUMBER.fullmatch, reversed(words[1:])))) for words in entries]
    rising = list(range(count + 1))
    for lengths in ([count] * count, rising[1:], rising[:0:-1], rising[:-1], rising[-2::-1]):
        if all(0 <= spare - length <= 1 for spare, length in zip(most, lengths, strict=True)):
            cuts = [(words, len(words) - n) for words, n in zip(entries, lengths, strict=True)]
            rows = [words[cut:] for words, cut in cuts]
            if lengths[0] != lengths[1]:
                rows = mirrored(rows, lengths[0] < lengths[1])
                # With no zeros on it, the diagonal's place was taken by the ends of the names.
                if max(lengths) == count and any(float(rows[at][at]) for at in range(count)):
                    continue
            sheet = square_sheet(rows, [" ".join(words[:cut]) for words, cut in cuts], "PHYLIP")
            sheet.separator = ","
            return sheet
    return None
