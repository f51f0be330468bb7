"""The students of a class, from a list as teachers keep it."""

from __future__ import annotations

import csv
import hashlib
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..inputs.files.decoding import decode
from ..model.checks import warn
from ..model.errors import InputError

MOST_STUDENTS = 2000

_MOST_BYTES = 5 * 10**6
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_NAME = re.compile(
    r"(student|pupil|participant)s?|((student|pupil|full|first|last|given|family|fore|sur|vor|nach)"
    r"'?s? ?)?names?|nom|prénom|nombre|apellidos?"
)
_ID = re.compile(
    r"((student|sis|user|login) )*(id|id number|login|username)|student (number|no)"
    r"|(student )?e-?mail( address)?|matrikelnummer"
)


class Student(NamedTuple):
    """One line of the list. Nothing here changes when other students come or go."""

    #: As it is printed: the name, with an ID or with a count if the name is repeated.
    label: str
    #: What seeds the student's problem.
    identity: str

    @property
    def file_stem(self) -> str:
        """A name that every file system takes, and that differs from all others in any case.

        >>> Student("../Zoë O'Con", "zoë o'con").file_stem[:-9]
        'zoe-o-con'
        """
        letters = unicodedata.normalize("NFKD", self.label.casefold())
        words = re.findall("[a-z0-9]+", "".join(c for c in letters if not unicodedata.combining(c)))
        digest = hashlib.sha256(self.identity.encode(errors="replace")).hexdigest()[:8]
        return f"{'-'.join(words)[:40].rstrip('-') or 'student'}-{digest}"


def read_class_list(path: Path, encoding: str | None = None) -> list[Student]:
    """A name a line, or a CSV file or workbook whose first row says where the names are."""
    students, seen = [], Counter[str]()
    for label in _labels(_rows(path, encoding)):
        # Case, spacing and separators differ with the program that saved the list.
        words = " ".join(re.findall(r"[^\s,;]+", label.casefold()))
        seen[words] += 1
        count = seen[words]
        students.append(Student(label if count == 1 else f"{label} ({count})", f"{words}\n{count}"))
    if not students:
        raise InputError(f"{path.name} has no names. Write one on each line.")
    if len(students) > MOST_STUDENTS:
        raise InputError(
            f"{path.name} has {len(students):,} names, and the limit is {MOST_STUDENTS:,}. Split "
            "the list: that changes nobody's sheet."
        )
    return students


def _labels(rows: list[list[str]]) -> Iterator[str]:
    names, ids = _columns(rows[0]) if rows else ([], [])
    if rows and not (names or ids) and len(rows[0]) > 2:
        warn(
            "No column is headed Name, so each whole row stands for a student, the first included. "
            "Head the names' column Name to leave the other columns out."
        )
    for row in rows[1:] if names or ids else rows:
        name, mark = (
            " ".join(row[at] for at in side if at < len(row)) for side in (names, ids[:1])
        )
        name, mark = name.strip(), mark.strip()
        if not (names or ids) or len(rows[0]) == 1:
            name, mark = ", ".join(filter(None, row)), ""
        if name or mark:
            yield f"{name} ({mark})" if name and mark else name or mark


def _columns(headings: list[str]) -> tuple[list[int], list[int]]:
    """Where a row of headings has the parts of a name, and where an ID."""
    plain = [text.casefold().replace("_", " ").strip(" .:") for text in headings]
    names, ids = ([at for at, t in enumerate(plain) if kind.fullmatch(t)] for kind in (_NAME, _ID))
    return names, ids


def _rows(path: Path, encoding: str | None) -> list[list[str]]:
    try:
        with path.open("rb") as file:
            data = file.read(_MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path} can't be read: {error.strerror or error}.") from None
    if len(data) > _MOST_BYTES:
        raise InputError(f"{path.name} is over 5 MB. Save a list with just the names.")
    rows = _sheet_rows(data, path) if data.startswith(_WORKBOOKS) else _text_rows(data, encoding)
    tidied = (
        [unicodedata.normalize("NFC", " ".join(cell.split())) for cell in row] for row in rows
    )
    return [row for row in tidied if any(row)]


def _text_rows(data: bytes, encoding: str | None) -> list[list[str]]:
    text, _, notes = decode(data, encoding)
    for note in notes:
        warn(note)
    lines = [line for line in re.split(r"\r\n?|\n", text) if line.strip()]
    if lines and re.fullmatch("sep=.", lines[0]):
        del lines[0]
    separator = max(",;\t", key=lines[0].count) if lines else ","
    try:
        try:
            return list(
                csv.reader((f"{line}\n" for line in lines), delimiter=separator, strict=True)
            )
        except csv.Error:
            # A stray quotation mark must not swallow the students after it.
            return [next(csv.reader([line], delimiter=separator)) for line in lines]
    except csv.Error as error:
        raise InputError(f"The list can't be read: {error}. Write one name on each line.") from None


def _sheet_rows(data: bytes, path: Path) -> list[list[str]]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        sheet = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_index(0)
    except CalamineError:
        raise InputError(f"{path.name} can't be read as a workbook. Save it as CSV.") from None
    # A workbook keeps an ID as a float.
    return [
        [str(cell).removesuffix(".0" * isinstance(cell, float)) for cell in row]
        for row in sheet.to_python()
    ]
