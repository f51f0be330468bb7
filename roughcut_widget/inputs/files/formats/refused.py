"""Files that people hand over by mistake, each told from its first bytes."""

from __future__ import annotations

import re

from ....model.errors import InputError
from ..file import File

_PICKLE = "a pickle, which could run code. Save the table as CSV or .npy"
_STARTS = {
    b"PK\x03\x04": "a zip archive, but no workbook and no .npz. Unpack it, or save it as .xlsx",
    b"\x1f\x8b": "compressed with gzip. Unpack it",
    b"%PDF-": "a PDF. Copy its table into a spreadsheet",
    b"\x80\x04\x95": _PICKLE,
    b"\x80\x05\x95": _PICKLE,
}
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|table)\b", re.IGNORECASE)


def read(file: File) -> None:
    for start, what in _STARTS.items():
        if file.data.startswith(start):
            raise InputError(f"The file is {what}.")
    if _MARKUP.match(file.text):
        raise InputError("The file is a web page or XML. Save the table as CSV or as .xlsx.")
