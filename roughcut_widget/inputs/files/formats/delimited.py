"""CSV and its kin."""

from __future__ import annotations

from ..dialect import read_delimited
from ..file import File
from ..length import check_lines
from ..rows import Sheet


def read(file: File) -> Sheet:
    check_lines(file.lines, file.options)
    return read_delimited(file.lines)
