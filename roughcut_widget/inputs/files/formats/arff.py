"""Weka's ARFF. SciPy's reader takes neither text attributes, which hold names, nor sparse rows."""

from __future__ import annotations

import re
from typing import Any

from ....model.errors import InputError
from ....model.wording import counted
from ..file import File
from ..limits import check_shape
from ..rows import Sheet

_START = re.compile(r"(\s*%.*\n)*\s*@relation\s", re.IGNORECASE)
_WORD = re.compile(r"""'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"|(%.*)|([^\s,{}]+)""")


def read(file: File) -> Sheet | None:
    if "@" not in file.text[:50_000] or not _START.match(file.text[:50_000]):
        return None
    lines = [(at, line.strip()) for at, line in enumerate(file.lines, 1)]
    lines = [(at, line) for at, line in lines if line and not line.startswith("%")]
    start = next((n for n, (_, line) in enumerate(lines) if line.lower() == "@data"), len(lines))
    declared = [line for _, line in lines[:start] if line.lower().startswith("@attribute")]
    attributes = [[*_words(line), "", ""][1:3] for line in declared]
    # A sparse row leaves out zeros, and the first value of each list.
    unsaid = [
        first if "{" in line else 0 for (_, first), line in zip(attributes, declared, strict=True)
    ]
    check_shape(len(lines) - start - 1, len(attributes))
    sheet = Sheet("ARFF", "line", exact=True, header=True, index=False, names_within=True)
    sheet.add_values(0, [name for name, _ in attributes], len(attributes))
    for at, line in lines[start + 1 :]:
        cells: list[Any] = _words(line)
        if line.startswith("{"):
            given = dict(zip(cells[::2], cells[1::2], strict=False))
            cells = [given.pop(str(n), cell) for n, cell in enumerate(unsaid)] + list(given)
        if len(cells) != len(attributes):
            raise InputError(
                f"Line {at:,} has {counted(len(cells), 'value')}, and the file declares "
                f"{counted(len(attributes), 'attribute')}. Give one value for each."
            )
        sheet.add_values(at, cells, len(cells))
    sheet.separator = ","
    return sheet


def _words(line: str) -> list[str]:
    return [
        bare or re.sub(r"\\(.)", r"\1", single or double)
        for single, double, comment, bare in _WORD.findall(line)
        if not comment
    ]
