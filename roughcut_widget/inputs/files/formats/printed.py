"""A matrix as NumPy, MATLAB and their kin print it, or as it is typed into them."""

from __future__ import annotations

import re

from ....model.errors import InputError
from ....model.wording import counted
from ..cell_text import STORED, Kind, kind
from ..file import File
from ..rows import JOIN, Sheet

_NAME = r"\s*(?:[A-Za-z_][\w.]*\s*(?:=|<-)\s*)?"
_BRACKETED = re.compile(rf"{_NAME}(?P<call>[A-Za-z_][\w.]*\(\s*)?[\[{{][\s\[{{]*[-+.\dIiNn]")
_NOT_JSON = re.compile(r"[\d.]\s+[-+.\d]|\]\s*\[|[;{]|\binf\b|\bnan\b|\d\.[\s,\]]|,\s*\]|None")
_TAIL = re.compile(r"[\s;]*(,\s*(dtype|shape)\s*=.*)?\)?[\s;]*", re.DOTALL)
_SCALED = re.compile(rf"{_NAME}(1\.0+e[+-]\d+) \*\s*\n")
_NUMBER = re.compile(r"[-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d+)?|inf|infinity|nan)|none", re.IGNORECASE)
_TWO_NUMBERS = re.compile(rf"{_NAME}[-+.\w]+(,? +|\t|,[-+.\w]+,)[-+.\w][-+.\w, \t]*;")


def read(file: File) -> Sheet | None:
    text, start, scale = file.text, file.text[:2000], 1.0
    if '"' in start:
        return None
    if found := _BRACKETED.match(start):
        is_bare = start.lstrip().startswith("[")
        end = max(text.rfind("]"), text.rfind("}")) + 1
        if (is_bare and not _NOT_JSON.search(start)) or not _TAIL.fullmatch(text, end):
            return None
        body = text[len(found[0].rstrip("[{ \t\r\n-+.0123456789IiNn")) : end]
        is_nested = len(re.findall(r"[\[{]", found[0])) > 1
        if len(re.findall(r"[\[{]", found[0])) > 2:
            raise InputError("The printed array has three dimensions, and must have two.")
        lines = re.split(r"[\]}]" if is_nested else r"[;\r\n]", body)
    elif found := _SCALED.match(start):
        lines, scale = text[found.end() :].splitlines(), float(found[1])
    elif _TWO_NUMBERS.match(start) and kind(start.partition(";")[0].strip()) is not Kind.NUMBER:
        lines = re.split(r"[;\r\n]", text.rpartition("=")[2])
    else:
        return None
    rows = [words for line in lines if (words := re.findall(r"[^\s,\[\]{}]+", line))]
    if any("..." in row or "…" in row for row in rows):
        raise InputError(
            "The matrix was printed with ... in place of some of its values. Print all of it, or "
            "save it as CSV."
        )
    if not all(_NUMBER.fullmatch(word) for row in rows for word in row):
        return None
    return _sheet(rows, scale)


def _sheet(rows: list[list[str]], scale: float) -> Sheet:
    sheet = Sheet("a printed matrix", exact=True, header=False, index=False)
    for at, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise InputError(
                f"The matrix is ragged: row {at:,} has {counted(len(row), 'value')}, and row 1 has "
                f"{len(rows[0]):,}. Give every row the same number."
            )
        sheet.add(at, JOIN.join(_cell(word, scale) for word in row), len(row))
    return sheet


def _cell(word: str, scale: float) -> str:
    if word.lower().endswith(("nan", "none")):
        return ""
    if scale != 1:
        word = f"{float(word) * scale:.15g}"
    return word + STORED * ("." in word)
